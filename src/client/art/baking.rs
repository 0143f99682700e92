//! From the files in `assets/art` to textures and drawings.

use std::borrow::Cow;
use std::collections::BTreeMap;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use include_dir::{Dir, File, include_dir};

#[cfg(not(target_arch = "wasm32"))]
use super::atlas;
use super::atlas::AtlasBuilder;
use super::{Art, Drawing, Patch, raster};

/// In the order of the turf texture's layers.
const TURFS: [&str; 6] = ["mud", "moss", "moon", "ash", "clay", "paving"];

/// The contents of each file, by its path from `assets/art`, such as `figures/worm.svg`.
pub type ArtFiles = BTreeMap<String, Cow<'static, [u8]>>;

pub fn built_in_files() -> ArtFiles {
    static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/art");
    let entry = |file: &'static File| (file.path().to_string_lossy().replace('\\', "/"), file.contents().into());
    FILES.dirs().flat_map(Dir::files).map(entry).collect()
}

/// Art that is part-way baked.
#[derive(Resource, Default)]
pub struct ArtBaker {
    /// It will be asked to bake again, and so holds on to the atlas.
    pub is_kept: bool,
    files: ArtFiles,
    waiting: Vec<String>,
    baked: usize,
    drawings: HashMap<String, Drawing>,
    pictures: Vec<(String, Image)>,
    atlas: AtlasBuilder,
    blot: Option<Patch>,
    turfs: [Vec<u8>; TURFS.len()],
}

impl ArtBaker {
    pub fn new(files: ArtFiles) -> Self {
        // An editor's backups are not art.
        let is_a_picture = |path: &&String| path.ends_with(".svg") || path.ends_with(".jpg");
        Self { waiting: files.keys().filter(is_a_picture).cloned().collect(), files, ..default() }
    }

    /// Bakes those of these files that have changed. The error names one that cannot be drawn, and leaves all as it was.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn rebake(&mut self, files: ArtFiles) -> Result<(), String> {
        let mut next = Self {
            is_kept: self.is_kept,
            atlas: self.atlas.clone(),
            blot: self.blot,
            turfs: self.turfs.clone(),
            ..Self::new(files)
        };
        let has_changed = |path: &str| self.files.get(path) != next.files.get(path);
        next.waiting.retain(|path| has_changed(path) || has_changed(&path.replace(".svg", ".toml")));
        let mut outcome = next.bake_the_rest();
        // The pieces that have been replaced still take up room.
        if outcome.as_ref().is_err_and(|cause| cause.ends_with(atlas::FULL)) {
            next = Self { is_kept: self.is_kept, ..Self::new(next.files) };
            outcome = next.bake_the_rest();
        }
        outcome.map(|()| *self = next)
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn bake_the_rest(&mut self) -> Result<(), String> {
        std::iter::from_fn(|| self.bake_next()).collect()
    }

    /// Bakes one more file, if any is left. The error names the file.
    pub fn bake_next(&mut self) -> Option<Result<(), String>> {
        let path = self.waiting.pop()?;
        self.baked += 1;
        // Bevy's errors carry a backtrace after their first line.
        let first_line = |cause: BevyError| cause.to_string().lines().next().unwrap_or_default().to_owned();
        Some(self.bake(&path).map_err(|cause| format!("assets/art/{path} cannot be drawn: {}", first_line(cause))))
    }

    /// From 0 to just under 1.
    pub fn progress(&self) -> f32 {
        self.baked as f32 / (self.baked + self.waiting.len() + 1) as f32
    }

    fn bake(&mut self, path: &str) -> Result {
        let (name, _) = path.rsplit_once('.').unwrap_or_default();
        let (folder, stem) = name.split_once('/').unwrap_or_default();
        let text = |path: &str| self.files.get(path).map_or(Ok(""), |bytes| str::from_utf8(bytes));
        match folder {
            "turf" => {
                let layer = TURFS.iter().position(|turf| *turf == stem).ok_or("no tile has this turf")?;
                self.turfs[layer] = raster::turf(text(path)?)?;
            }
            "cards" => self.pictures.push((name.into(), raster::photograph(&self.files[path])?)),
            "hud" => self.pictures.push((name.into(), raster::picture(text(path)?)?)),
            _ => {
                if folder == "items" {
                    self.pictures.push((name.into(), raster::icon(text(path)?)?));
                }
                let drawing = Drawing::bake(text(path)?, text(&format!("{name}.toml"))?, &mut self.atlas)?;
                self.drawings.insert(name.into(), drawing);
            }
        }
        Ok(())
    }

    /// Each texture keeps the handle that it has in `art`, so whatever already shows it shows the new one.
    pub fn install(&mut self, art: &mut Art, images: &mut Assets<Image>) -> Result {
        art.blot = match self.blot {
            Some(blot) => blot,
            None => *self.blot.insert(self.atlas.add(&raster::blot(), Rect::new(-1.0, -1.0, 1.0, 1.0))?),
        };
        art.drawings.extend(self.drawings.drain());
        let atlas = if self.is_kept { self.atlas.clone() } else { std::mem::take(&mut self.atlas) };
        let mut replace = |handle: &mut Handle<Image>, image| {
            if *handle == Handle::default() {
                *handle = images.reserve_handle();
            }
            images.insert(handle.id(), image)
        };
        replace(&mut art.atlas, atlas.into_image())?;
        replace(&mut art.turfs, raster::turf_layers(&self.turfs))?;
        for (name, picture) in self.pictures.drain(..) {
            replace(art.pictures.entry(name).or_default(), picture)?;
        }
        Ok(())
    }
}
