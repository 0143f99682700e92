//! Saving the scenario file, or a tuning file that it uses, takes effect at once.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;

use super::Frame;
use super::messages::Notice;
use super::session::{Mode, Session, Start};
use crate::sim::edit::Edit;
use crate::tape::Tape;
use crate::{Scenario, history};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, watch.run_if(on_real_timer(Duration::from_millis(400))).in_set(Frame::Follow));
}

fn watch(world: &mut World, mut seen: Local<BTreeMap<PathBuf, SystemTime>>) {
    let files = world.resource::<Session>().latest().map(Scenario::files).unwrap_or_default();
    seen.retain(|path, _| files.contains(path));
    let mut is_saved = false;
    for path in files {
        // An editor may save by removing the file and writing another.
        if let Ok(stamp) = path.metadata().and_then(|file| file.modified()) {
            is_saved |= seen.insert(path, stamp).is_some_and(|before| before != stamp);
        }
    }
    if is_saved {
        let outcome = reload(world);
        world.write_message_batch(Notice::of_a_reload(outcome));
    }
}

/// Returns what to tell the player.
fn reload(world: &mut World) -> Result<String, String> {
    let session = world.resource::<Session>();
    let old = session.latest().ok_or("nothing is being played")?;
    let fresh = old.reloaded().map_err(|error| error.to_string())?;
    let has_the_same_setup = session.scenario.as_ref().is_some_and(|running| fresh.has_the_setup_of(running));
    let has_edits = world.resource::<Tape>().edits.values().flatten().count() > session.reloaded_edits;
    if !has_the_same_setup && !has_edits && session.mode == Mode::Alone {
        world.write_message(Start::again(Some(fresh)));
        return Ok("Reloaded, and started again.".into());
    }
    let numbers = fresh.tuning().changes_from(old.tuning());
    let variants = fresh.variants.0.iter().filter(|(name, variant)| old.variants.0.get(name) != Some(variant));
    let mut edits: Vec<Edit> =
        variants.map(|(name, it)| Edit::DefineVariant { name: name.to_string(), variant: it.clone().into() }).collect();
    let count = numbers.len() + edits.len();
    edits.extend((!numbers.is_empty()).then_some(Edit::Tune(numbers)));
    world.resource_mut::<Session>().retuned = Some(fresh);
    for (index, edit) in edits.into_iter().enumerate() {
        history::edit(world, edit, index > 0).map_err(|refusal| refusal.to_string())?;
        world.resource_mut::<Session>().reloaded_edits += 1;
    }
    Ok(match has_the_same_setup {
        true => format!("Reloaded: {count} changed."),
        // Starting again would throw away the inspector's edits, or other people's game.
        false => "Reloaded. The new setup comes when you start again.".into(),
    })
}
