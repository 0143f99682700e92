//! Reading the sound recipes again.

use bevy::prelude::*;

use super::{AssetsFolder, announce, on_saved};
use crate::client::Frame;
use crate::client::audio::{Mixer, Sounds};
use crate::client::settings::Settings;
use crate::files::Source;

const FILE: &str = "sounds.toml";

pub fn plugin(app: &mut App) {
    app.add_systems(Update, reload.pipe(announce).run_if(on_saved(FILE)).in_set(Frame::Follow));
}

fn reload(
    folder: Res<AssetsFolder>,
    mut sounds: ResMut<Sounds>,
    mixer: Res<Mixer>,
    settings: Res<Settings>,
) -> Result<String, String> {
    let fresh = Source::read(&folder.path.join(FILE)).and_then(|source| Sounds::read(&source));
    let changed = sounds.replace(fresh.map_err(|error| error.to_string())?, &mixer, &settings);
    Ok(format!("Sounds reloaded: {} changed.", changed.len()))
}
