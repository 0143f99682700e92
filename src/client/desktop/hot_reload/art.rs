//! Baking the art again.

use std::path::Path;

use bevy::prelude::*;
use walkdir::WalkDir;

use super::{AssetsFolder, announce, is_an_asset, on_saved};
use crate::client::Frame;
use crate::client::art::{Art, ArtFiles};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, reload.pipe(announce).run_if(on_saved("art")).in_set(Frame::Follow));
}

fn reload(folder: Res<AssetsFolder>, mut art: ResMut<Art>, images: Res<Assets<Image>>) -> Result<String, String> {
    art.reload(read_files(&folder.path.join("art"))?, &images)?;
    Ok("Art reloaded.".into())
}

fn read_files(folder: &Path) -> Result<ArtFiles, String> {
    let mut files = ArtFiles::new();
    for entry in WalkDir::new(folder).min_depth(2).max_depth(2) {
        let path = entry.map_err(|error| error.to_string())?.into_path();
        if let Some(name) = path.strip_prefix(folder).ok().filter(|name| is_an_asset(name)) {
            let bytes = std::fs::read(&path).map_err(|error| format!("{} cannot be read: {error}", path.display()))?;
            files.insert(name.to_string_lossy().replace('\\', "/"), bytes.into());
        }
    }
    Ok(files)
}
