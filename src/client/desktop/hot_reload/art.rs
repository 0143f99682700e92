//! Baking the art again. The pieces of all drawings share one atlas, so all are baked, on another thread.

use std::path::Path;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use walkdir::WalkDir;

use super::{AssetsFolder, announce, is_an_asset, on_saved};
use crate::client::Frame;
use crate::client::art::{Art, ArtFiles, Oven};

pub fn plugin(app: &mut App) {
    app.init_resource::<Baking>()
        .add_systems(Update, (start.run_if(on_saved("art")), finish.pipe(announce)).chain().in_set(Frame::Follow));
}

#[derive(Resource, Default)]
struct Baking(Option<Task<Result<Oven, String>>>);

fn start(folder: Res<AssetsFolder>, mut baking: ResMut<Baking>) {
    let folder = folder.path.join("art");
    baking.0 = Some(AsyncComputeTaskPool::get().spawn(async move { Oven::bake_all(read_files(&folder)?) }));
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

fn finish(
    mut baking: ResMut<Baking>,
    mut art: ResMut<Art>,
    mut images: ResMut<Assets<Image>>,
) -> Result<Option<String>, String> {
    let Some(baked) = baking.0.as_mut().and_then(check_ready) else { return Ok(None) };
    baking.0 = None;
    baked?.install(&mut art, &mut images).map_err(|cause| cause.to_string())?;
    Ok(Some("Art reloaded.".into()))
}
