//! Saving, autosaving and loading, wherever this platform keeps saves.

mod autosave;
#[cfg(target_arch = "wasm32")]
#[path = "browser.rs"]
mod platform;
#[cfg(not(target_arch = "wasm32"))]
#[path = "desktop.rs"]
mod platform;
mod requests;
mod save_store;
mod waypost;

use bevy::prelude::*;

pub use self::autosave::{enter_run, leave_run};
#[cfg(target_arch = "wasm32")]
pub use self::platform::noted_visit;
pub use self::platform::{export, import, note_arena, note_visit, noted_arena, now, open_store, whereabouts};
pub use self::requests::{Browsing, SaveRequest};
pub use self::save_store::SaveStore;
use super::Frame;
use super::messages::{Notice, Play};
use super::screens::{Menu, Screen};
use super::session::{EditACopy, Mode, Session, Start};
use crate::Scenario;
use crate::save::Save;
use crate::save::runs::{Kept, Slot};

pub fn plugin(app: &mut App) {
    app.init_resource::<autosave::Marks>()
        .init_resource::<waypost::Checkpoint>()
        .init_resource::<Browsing>()
        .add_message::<SaveRequest>()
        .add_plugins(platform::plugin)
        .add_systems(
            Update,
            (autosave::keep_up, waypost::save, requests::run, report)
                .chain()
                .run_if(resource_exists::<SaveStore>)
                .after(Frame::Input)
                .before(Frame::Session),
        );
}

/// A guest has only a part of the world.
fn take_save(world: &World) -> Option<Save> {
    let session = world.resource::<Session>();
    Some(Save::of(world, session.latest().filter(|_| session.mode != Mode::Guest)?.heading()))
}

/// Opens what has come from outside: an imported file, or one dropped on the window. It is played as a run of its own,
/// unless the editor is open.
fn open_foreign(reading: Result<Scenario, String>, screen: &State<Screen>, commands: &mut Commands) {
    match reading {
        Ok(scenario) if *screen == Screen::Editing => _ = commands.write_message(EditACopy(scenario)),
        Ok(scenario) => _ = commands.write_message(Start::new_run(Some(scenario))),
        Err(cause) => _ = commands.write_message(Notice::Fault(format!("Not opened: {cause}"))),
    }
}

fn report(
    save_store: Res<SaveStore>,
    menu: Res<State<Menu>>,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<Play>,
    mut was_failing: Local<bool>,
) {
    notices.write_batch(save_store.take_trouble().map(Notice::Fault));
    for (slot, outcome) in save_store.take_outcomes() {
        // A failing autosave is not reported every few seconds, but it is to one who may be about to leave.
        let is_news =
            !std::mem::replace(&mut *was_failing, outcome.is_err()) || slot != Slot::Auto || *menu != Menu::None;
        let notice = match (outcome, slot) {
            (Err(cause), _) if is_news => Notice::Fault(format!("Not saved: {cause}.")),
            (Ok(Kept::InACopy), _) => {
                Notice::News("This run is also being played elsewhere, so this one is saved as a copy.".into())
            }
            (Err(_), _) | (Ok(_), Slot::Auto) => continue,
            (Ok(_), slot) => {
                sounds.write(Play::here("saved"));
                Notice::News(if slot == Slot::Manual { "Saved." } else { "Saved at the waypost." }.into())
            }
        };
        notices.write(notice);
    }
}
