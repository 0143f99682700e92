//! The drawings in `assets/art`, baked into textures a few at a time so that loading never freezes the window.

mod atlas;
mod baking;
mod clip;
mod drawing;
mod looks;
mod raster;
pub mod thumbnails;

use std::time::Duration;

use bevy::platform::collections::HashMap;
use bevy::platform::time::Instant;
use bevy::prelude::*;

pub use self::atlas::Patch;
pub use self::baking::ArtBaker;
#[cfg(not(target_arch = "wasm32"))]
pub use self::baking::ArtFiles;
pub use self::clip::{Clip, Pose};
pub use self::drawing::{Drawing, Mark, Part, Piece};
pub use self::looks::Look;
pub use self::raster::{UI_SCALE, noise, repeating, texture};
use super::screens::Screen;
use crate::sim::core::Kind;

pub fn plugin(app: &mut App) {
    app.init_resource::<Progress>()
        .insert_resource(ArtBaker::new(baking::built_in_files()))
        .add_systems(Update, bake.run_if(in_state(Screen::Loading)));
}

const FRAME_BUDGET: Duration = Duration::from_millis(40);

/// How much of the art is baked, from 0 to 1.
#[derive(Resource, Default)]
pub struct Progress(pub f32);

/// All the art. It exists once loading is over. Names are paths without their ending, such as `figures/worm`.
#[derive(Resource, Default)]
pub struct Art {
    drawings: HashMap<String, Drawing>,
    pictures: HashMap<String, Handle<Image>>,
    /// Holds every piece of every drawing.
    pub atlas: Handle<Image>,
    pub turfs: Handle<Image>,
    /// A white disc with a soft edge, for shadows, halos and motes.
    pub blot: Patch,
}

impl Art {
    pub fn drawing(&self, name: &str) -> Option<&Drawing> {
        self.drawings.get(name)
    }

    /// A kind as it stands or lies in the world. One size of a thing may borrow another's drawing.
    pub fn drawing_of(&self, kind: Kind) -> Option<&Drawing> {
        let own = |kind| self.drawing(&format!("figures/{kind}")).or_else(|| self.drawing(&format!("items/{kind}")));
        own(Look::of(kind).drawn_as.unwrap_or(kind)).or_else(|| own(kind.listed()))
    }

    /// A picture for the interface: one of `hud/` or `cards/`, or an item's icon. It has [`UI_SCALE`] texels to a pixel.
    pub fn picture(&self, name: &str) -> Handle<Image> {
        self.pictures.get(name).cloned().unwrap_or_default()
    }
}

fn bake(
    mut commands: Commands,
    mut baker: ResMut<ArtBaker>,
    mut progress: ResMut<Progress>,
    mut images: ResMut<Assets<Image>>,
    mut screen: ResMut<NextState<Screen>>,
) -> Result {
    let start = Instant::now();
    while let Some(outcome) = baker.bake_next() {
        if let Err(cause) = outcome {
            error!("{cause}");
        }
        if start.elapsed() > FRAME_BUDGET {
            progress.0 = baker.progress();
            return Ok(());
        }
    }
    let mut art = Art::default();
    baker.install(&mut art, &mut images)?;
    commands.insert_resource(art);
    if !baker.is_kept {
        commands.remove_resource::<ArtBaker>();
    }
    progress.0 = 1.0;
    screen.set(Screen::Title);
    Ok(())
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;
    use crate::Scenario;
    use crate::sim::catalog::KindExt;
    use crate::sim::core::Tags;
    use crate::sim::core::graph::StateName;

    #[test]
    fn every_file_bakes_and_every_kind_and_state_is_drawn() {
        let (mut art, mut images) = (Art::default(), Assets::default());
        let mut baker = ArtBaker::default();
        baker.rebake(baking::built_in_files()).unwrap();
        baker.install(&mut art, &mut images).unwrap();
        assert_eq!(images.get(&art.turfs).unwrap().texture_descriptor.array_layer_count(), 7, "six would be a cube");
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
