//! From the files in `assets/art` to textures and drawings. A file is baked when it is first asked for.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use include_dir::{Dir, File, include_dir};
use resvg::tiny_skia::Pixmap;

use super::atlas::{Atlas, LEAST_SHARPNESS};
use super::upload::Upload;
use super::{Drawing, Look, Patch, raster};
use crate::sim::core::{Kind, Tile};

/// In the order of the turf texture's layers.
const TURFS: [(Tile, &str); 6] = [
    (Tile::Mud, "turf/mud"),
    (Tile::Moss, "turf/moss"),
    (Tile::Moon, "turf/moon"),
    (Tile::Ash, "turf/ash"),
    (Tile::Clay, "turf/clay"),
    (Tile::Paving, "turf/paving"),
];

/// The contents of each file, by its path from `assets/art`, such as `figures/worm.svg`.
pub type ArtFiles = BTreeMap<String, Cow<'static, [u8]>>;

pub fn built_in_files() -> ArtFiles {
    static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/art");
    let entry = |file: &'static File| (file.path().to_string_lossy().replace('\\', "/"), file.contents().into());
    FILES.dirs().flat_map(Dir::files).map(entry).collect()
}

/// All the art. Names are paths without their ending, such as `figures/worm`.
#[derive(Resource)]
pub struct Art {
    files: ArtFiles,
    /// A picture and a turf leave no drawing. Nor does a file that cannot be drawn.
    baked: HashMap<String, OnceLock<Option<Drawing>>>,
    pictures: HashMap<String, Handle<Image>>,
    pixels: Mutex<Pixels>,
    /// Holds every piece of every drawing.
    pub atlas: Handle<Image>,
    pub turfs: Handle<Image>,
    /// A white disc with a soft edge, for shadows, halos and motes.
    pub blot: Patch,
}

/// What baking makes for the GPU, until it is handed over.
#[derive(Clone)]
struct Pixels {
    atlas: Atlas,
    pictures: Vec<(AssetId<Image>, Image)>,
    turfs: Vec<(u32, Pixmap)>,
}

impl Pixels {
    /// With nothing in its atlas but the blot.
    fn new(sharpness: f32) -> (Self, Patch) {
        let mut atlas = Atlas::new(sharpness);
        let blot = atlas.add(raster::blot(), Rect::new(-1.0, -1.0, 1.0, 1.0)).expect("the atlas is empty");
        (Self { atlas, pictures: Vec::new(), turfs: Vec::new() }, blot)
    }
}

impl FromWorld for Art {
    fn from_world(world: &mut World) -> Self {
        let mut images = world.resource_mut::<Assets<Image>>();
        let (pixels, blot) = Pixels::new(LEAST_SHARPNESS);
        let atlas = images.add(raster::blank(Atlas::side(LEAST_SHARPNESS), 1));
        let turfs = images.add(raster::blank_turfs(TURFS.len() as u32));
        let (files, baked, pictures) = (built_in_files(), default(), default());
        let mut art = Self { files, baked, pictures, pixels: pixels.into(), atlas, turfs, blot };
        art.list_the_files(&images);
        art
    }
}

/// `None` for clips, and for an editor's backups.
fn name_of(path: &str) -> Option<&str> {
    path.strip_suffix(".svg").or(path.strip_suffix(".jpg"))
}

impl Art {
    pub fn drawing(&self, name: &str) -> Option<&Drawing> {
        let bake = || self.bake(name).inspect_err(|cause| error!("{cause}")).ok().flatten();
        self.baked.get(name)?.get_or_init(bake).as_ref()
    }

    /// A kind as it stands or lies in the world. One size of a thing may borrow another's drawing.
    pub fn drawing_of(&self, kind: Kind) -> Option<&Drawing> {
        let own = |kind| self.drawing(&format!("figures/{kind}")).or_else(|| self.drawing(&format!("items/{kind}")));
        own(Look::of(kind).drawn_as.unwrap_or(kind)).or_else(|| own(kind.listed()))
    }

    /// A picture for the interface: one of `hud/` or `cards/`, or an item's icon. It has `UI_SCALE` texels to a pixel.
    pub fn picture(&self, name: &str) -> Handle<Image> {
        self.drawing(name);
        self.pictures.get(name).cloned().unwrap_or_default()
    }

    /// The texture of turfs, with at least the wanted ones in it. Mud lies under all the others.
    pub fn turfs_for(&self, is_wanted: impl Fn(Tile) -> bool) -> Handle<Image> {
        for (_, name) in TURFS.into_iter().filter(|(tile, _)| *tile == Tile::Mud || is_wanted(*tile)) {
            self.drawing(name);
        }
        self.turfs.clone()
    }

    /// Bakes a file that nothing has asked for yet, and says whether there was one.
    pub fn bake_one_more(&self) -> bool {
        let waiting = self.baked.iter().filter(|(_, baked)| baked.get().is_none()).map(|(name, _)| name);
        waiting.min().map(|name| self.drawing(name)).is_some()
    }

    pub fn sharpness(&self) -> f32 {
        self.pixels.lock().unwrap_or_else(PoisonError::into_inner).atlas.sharpness
    }

    /// Starts an empty atlas, into which the drawings are baked again as they are wanted.
    pub fn sharpen(&mut self, sharpness: f32, images: &mut Assets<Image>) -> Result {
        let (pixels, blot) = Pixels::new(sharpness);
        (self.pixels().atlas, self.blot) = (pixels.atlas, blot);
        self.baked.values_mut().filter(|baked| matches!(baked.get(), Some(Some(_)))).for_each(|it| drop(it.take()));
        Ok(images.insert(&self.atlas, raster::blank(Atlas::side(sharpness), 1))?)
    }

    /// Bakes those of these files that have changed. The error names one that cannot be drawn, and leaves all as it was.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn reload(&mut self, files: ArtFiles, images: &Assets<Image>) -> Result<(), String> {
        let differs = |path: &str| self.files.get(path) != files.get(path);
        let changed = files.keys().filter(|path| differs(path) || differs(&path.replace(".svg", ".toml")));
        let changed: Vec<&str> = changed.filter_map(|path| name_of(path)).collect();
        let bake_into = |(pixels, blot): (Pixels, Patch)| {
            let (atlas, turfs, pictures) = (self.atlas.clone(), self.turfs.clone(), self.pictures.clone());
            let mut next =
                Self { files: files.clone(), baked: default(), pictures, pixels: pixels.into(), atlas, turfs, blot };
            next.list_the_files(images);
            for &name in &changed {
                next.baked.insert(name.into(), next.bake(name)?.into());
            }
            Ok::<_, String>(next)
        };
        let pixels = self.pixels.lock().unwrap_or_else(PoisonError::into_inner).clone();
        *self = match bake_into((pixels, self.blot)) {
            // The pieces that have been replaced still take up room.
            Err(cause) if cause.ends_with(super::atlas::FULL) => bake_into(Pixels::new(self.sharpness()))?,
            outcome => {
                let mut next = outcome?;
                next.baked.extend(self.baked.drain().filter(|(name, _)| !changed.contains(&name.as_str())));
                next
            }
        };
        Ok(())
    }

    /// Puts the new pictures among the images, and returns what is to be written into the atlas and the turfs.
    pub fn hand_over(&mut self, images: &mut Assets<Image>) -> Result<Vec<Upload>> {
        let (atlas, turfs, new) = (self.atlas.id(), self.turfs.id(), self.pixels());
        new.pictures.drain(..).try_for_each(|(id, picture)| images.insert(id, picture))?;
        let pieces = new.atlas.unsent.drain(..).map(|(corner, pixels)| (atlas, corner.extend(0), pixels));
        let layers = new.turfs.drain(..).map(|(layer, pixels)| (turfs, UVec3::Z * layer, pixels));
        Ok(pieces.chain(layers).map(|(texture, corner, pixels)| Upload { texture, corner, pixels }).collect())
    }

    fn pixels(&mut self) -> &mut Pixels {
        self.pixels.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    /// A picture keeps its handle, so whatever already shows it shows a new one.
    fn list_the_files(&mut self, images: &Assets<Image>) {
        for name in self.files.keys().filter_map(|path| name_of(path)) {
            self.baked.entry(name.into()).or_default();
            if ["cards/", "hud/", "items/"].iter().any(|folder| name.starts_with(folder)) {
                self.pictures.entry(name.into()).or_insert_with(|| images.reserve_handle());
            }
        }
    }

    /// The error names the file.
    fn bake(&self, name: &str) -> Result<Option<Drawing>, String> {
        let path = format!("{name}.{}", if name.starts_with("cards/") { "jpg" } else { "svg" });
        // Bevy's errors carry a backtrace after their first line.
        let first_line = |cause: BevyError| cause.to_string().lines().next().unwrap_or_default().to_owned();
        self.draw(name, &path).map_err(|cause| format!("assets/art/{path} cannot be drawn: {}", first_line(cause)))
    }

    fn draw(&self, name: &str, path: &str) -> Result<Option<Drawing>> {
        let bytes = |path: &str| self.files.get(path).map_or(&[][..], |bytes| bytes);
        let text = |path: &str| str::from_utf8(bytes(path));
        let mut pixels = self.pixels.lock().unwrap_or_else(PoisonError::into_inner);
        let mut hang = |picture| pixels.pictures.push((self.pictures[name].id(), picture));
        match name.split_once('/').unwrap_or_default().0 {
            "cards" => hang(raster::photograph(bytes(path))?),
            "hud" => hang(raster::picture(text(path)?)?),
            "turf" => {
                let layer = TURFS.iter().position(|(_, turf)| *turf == name).ok_or("no tile has this turf")?;
                pixels.turfs.push((layer as u32, raster::turf(text(path)?)?));
            }
            folder => {
                if folder == "items" {
                    hang(raster::icon(text(path)?)?);
                }
                return Drawing::bake(text(path)?, text(&format!("{name}.toml"))?, &mut pixels.atlas).map(Some);
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;
    use crate::Scenario;
    use crate::sim::catalog::KindExt;
    use crate::sim::core::Tags;
    use crate::sim::core::graph::StateName;

    fn unbaked() -> (Art, Assets<Image>) {
        let mut world = World::new();
        world.init_resource::<Assets<Image>>();
        (Art::from_world(&mut world), world.remove_resource().unwrap())
    }

    #[test]
    fn only_what_is_asked_for_is_baked_and_it_is_handed_over_once() {
        let (mut art, mut images) = unbaked();
        let pieces = art.drawing("figures/worm").unwrap().marks.len();
        let (plate, _) = (art.picture("hud/plate"), art.turfs_for(|tile| tile == Tile::Ash));
        let uploads = art.hand_over(&mut images).unwrap();
        let layers: Vec<_> = uploads.iter().filter(|it| it.texture == art.turfs.id()).map(|it| it.corner.z).collect();
        assert_eq!((layers, uploads.len(), images.contains(&plate)), (vec![0, 3], 1 + pieces + 2, true));
        assert_eq!(images.get(&art.turfs).unwrap().texture_descriptor.array_layer_count(), 7, "six would be a cube");

        art.drawing("figures/worm");
        assert_eq!(art.hand_over(&mut images).unwrap().len(), 0);
    }

    #[test]
    fn a_sharper_atlas_has_the_same_drawings_in_more_texels() {
        let (mut art, mut images) = unbaked();
        let first_piece = |art: &Art| {
            let mut marks = art.drawing("figures/worm").unwrap().marks.iter();
            marks.find_map(|(_, mark)| if let super::super::Mark::Piece(it) = mark { Some(it.patch) } else { None })
        };
        let usual = first_piece(&art).unwrap();
        art.sharpen(1.5 * LEAST_SHARPNESS, &mut images).unwrap();
        let sharp = first_piece(&art).unwrap();
        assert!(sharp.area.size().abs_diff_eq(usual.area.size(), 0.02));
        assert!(sharp.texels.size().abs_diff_eq(1.5 * usual.texels.size(), 2.0));
    }

    #[test]
    fn every_file_bakes_into_the_atlas_in_any_order() {
        let (art, _) = unbaked();
        let mut files: Vec<Vec<Pixmap>> = Vec::new();
        for name in art.baked.keys() {
            art.bake(name).unwrap();
            let mut pixels = art.pixels.lock().unwrap();
            files.push(
                std::mem::replace(&mut pixels.atlas, Atlas::new(LEAST_SHARPNESS))
                    .unsent
                    .into_iter()
                    .map(|it| it.1)
                    .collect(),
            );
        }
        for seed in 0..20 {
            let (mut atlas, mut order) = (Atlas::new(LEAST_SHARPNESS), Vec::from_iter(0..files.len()));
            order.sort_by_key(|file| raster::noise(*file as i32, 0, seed).to_bits());
            order.iter().flat_map(|file| &files[*file]).for_each(|it| _ = atlas.add(it.clone(), default()).unwrap());
            assert!(atlas.share_used() < 0.97, "order {seed} fills {} of it", atlas.share_used());
        }
    }

    #[test]
    fn every_kind_and_state_is_drawn_and_every_encounter_has_a_card() {
        let (art, _) = unbaked();
        for name in Scenario::built_in().filter(|name| Scenario::open(name).unwrap().goal.is_some()) {
            assert!(art.pictures.contains_key(&format!("cards/{name}")), "{name} has no card");
        }

        // A chain is drawn link by link, a spawner is never seen, and a composite is painted from named drawings.
        let is_figure = |kind: &&Kind| match kind {
            Kind::WormBossHead | Kind::WormBossTail => true,
            kind => !kind.blueprint().tags.contains(Tags::FX) && !Look::of(**kind).is_composite,
        };
        for kind in Kind::VARIANTS.iter().filter(is_figure) {
            let drawing = art.drawing_of(*kind).unwrap_or_else(|| panic!("{kind} has no drawing"));
            let states = kind.graph().into_iter().flat_map(|graph| graph.names());
            // The devoured are out of sight, and a missile does not change as it flies.
            for state in states.filter(|state| !matches!(state, StateName::Devoured | StateName::Moving)) {
                let by_its_ghost =
                    art.drawing("figures/ghost").filter(|_| *kind == Kind::Player && state == StateName::Haunt);
                assert!(by_its_ghost.unwrap_or(drawing).clip(state.into()).is_some(), "{kind} has no clip for {state}");
            }
        }
    }
}
