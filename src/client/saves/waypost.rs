//! The save that a lit waypost makes, and going back to it.

use bevy::ecs::message::MessageCursor;
use bevy::prelude::*;

use super::requests::{Confirmed, ask};
use super::{SaveStore, autosave, take_save};
use crate::Scenario;
use crate::client::session::{Session, Start};
use crate::client::wording::clock_time;
use crate::save::Save;
use crate::save::runs::{SaveName, Slot};
use crate::sim::core::{Access, Cue, Event, Id, Meter};
use crate::sim::expedition::{Expedition, waypost};
use crate::sim::goal::has_a_survivor;
use crate::sim::rules::items::lantern::Lantern;
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::vitals::sanity::Sanity;

/// The last to be made in this run, for when there is no storage to read it back from.
#[derive(Resource, Default)]
pub struct Checkpoint(Option<Save>);

/// As one is lit, and whenever the player comes to one.
pub fn save(world: &mut World, mut cues: Local<MessageCursor<Cue>>) {
    let Some(player) = world.resource::<Session>().player else {
        return;
    };
    let is_due = |cue: &&Cue| match cue.event {
        // The camp's own post has nothing to keep that starting again would lose.
        Event::Rested { .. } => cue.id == player && Expedition::of(world).is_some_and(|it| it.lit > 1),
        event => event == Event::WaypostLit,
    };
    if cues.read(world.resource()).filter(is_due).count() > 0
        && has_a_survivor(world)
        && let Some((save, doorstep)) = take_save(world).zip(waypost::doorstep(world))
    {
        let save = made_whole(world, save, player).with_position(player, doorstep);
        world.insert_resource(Checkpoint(Some(save.clone())));
        autosave::write_now(world);
        world.resource::<SaveStore>().write(Slot::Waypost, save);
    }
}

/// A retry starts with full meters, however the player came in.
fn made_whole(world: &World, save: Save, player: Id) -> Save {
    if !health::is_alive(world, player) {
        return save;
    }
    let full = |meter: Meter| Meter::full(meter.max);
    let save = save.with_changed(player, |health: &Health| Health { meter: full(health.meter), ..*health });
    let save = save.with_changed(player, |sanity: &Sanity| Sanity::new(full(sanity.meter)));
    let lantern = inventory::worn(world, player, WornSlot::Belt).unwrap_or(player);
    save.with_changed(lantern, |lantern: &Lantern| Lantern { fuel: full(lantern.fuel) })
}

/// It asks first, unless the run is lost and there is a waypost to go back to.
pub fn retreat(world: &mut World) {
    let Some(scenario) = world.resource::<Session>().latest() else { return };
    let lost = |target: &Scenario| clock_time(world.now().saturating_sub(target.first_tick()));
    let (question, words, target) = match last_waypost(world) {
        Some(save) if !has_a_survivor(world) => {
            world.write_message(Start::again(Some(save)));
            return;
        }
        Some(save) => {
            let words = format!("You will lose your last {} of play.", lost(&save));
            (["Back to the waypost?", "Go back"], words, save)
        }
        None => {
            let start = scenario.afresh();
            let words = format!("There is no waypost save yet.\nYou will lose {} of play.", lost(&start));
            (["Start this cave again?", "Start again"], words, start)
        }
    };
    ask(world, question, words, Confirmed::Start(Box::new(Start::again(Some(target)))));
}

/// Not one from a future that the player has gone back from.
fn last_waypost(world: &World) -> Option<Scenario> {
    let save_store = world.resource::<SaveStore>();
    let remembered = world.resource::<Checkpoint>().0.iter().filter_map(|it| Scenario::parse("save", &it.write()).ok());
    let names = SaveName::all().filter(|name| name.slot == Slot::Waypost);
    let stored = names.filter_map(|name| Scenario::stored(save_store.present_run()?, &*save_store.store(), name)?.ok());
    remembered.chain(stored).find(|save| save.first_tick() <= world.now())
}
