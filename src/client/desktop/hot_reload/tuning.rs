//! Reading the tuning presets again, for the run that is being played and for those that start later.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use walkdir::{DirEntry, WalkDir};

use super::{AssetsFolder, announce, on_saved};
use crate::client::Frame;
use crate::client::driver::start_scenario;
use crate::client::session::{Mode, Session, Start};
use crate::files::tuning::{PRESETS, Presets};
use crate::files::{InputError, Source};
use crate::history;
use crate::sim::core::tuning::Tuning;
use crate::sim::edit::Edit;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            retune_new_runs.run_if(resource_exists::<EditedPresets>).before(start_scenario).in_set(Frame::Session),
            reload.pipe(announce).run_if(on_saved("tuning")).in_set(Frame::Follow),
        ),
    );
}

/// The presets as their files were when last read.
#[derive(Resource)]
struct EditedPresets(Presets);

fn reload(world: &mut World) -> Result<String, String> {
    let folder = world.resource::<AssetsFolder>().path.join("tuning");
    let edited = read_presets(&folder).map_err(|error| error.to_string())?;
    let before = world.remove_resource::<EditedPresets>().map_or_else(Presets::built_in, |presets| presets.0);
    world.insert_resource(EditedPresets(edited.clone()));

    let mut session = world.resource_mut::<Session>();
    if session.mode == Mode::Guest {
        return Ok("Tuning reloaded, but this game plays by the server's.".into());
    }
    session.retuned = session.latest().map(|scenario| scenario.with_edited_presets(&before, &edited));
    let changes = before.changes_to_follow(&edited, world.resource::<Tuning>());
    let count = changes.len();
    if count > 0 {
        history::edit(world, Edit::Tune(changes), false).map_err(|refusal| refusal.to_string())?;
    }
    Ok(format!("Tuning reloaded: {count} changed in this run."))
}

fn read_presets(folder: &Path) -> Result<Presets, InputError> {
    let [mut classic, lamplighter] = PRESETS.map(|(name, _)| vec![folder.join(format!("{name}.toml"))]);
    let creatures = WalkDir::new(folder.join("creatures")).into_iter().flatten().map(DirEntry::into_path);
    classic.extend(creatures.filter(|path| path.extension().is_some_and(|ending| ending == "toml")));
    let read = |paths: Vec<PathBuf>| paths.iter().map(|path| Source::read(path)).collect::<Result<_, _>>();
    Presets::read([read(classic)?, read(lamplighter)?])
}

fn retune_new_runs(mut starts: MessageMutator<Start>, edited: Res<EditedPresets>) {
    for scenario in starts.read().filter_map(|start| start.scenario.as_mut()) {
        *scenario = scenario.with_edited_presets(&Presets::built_in(), &edited.0);
    }
}
