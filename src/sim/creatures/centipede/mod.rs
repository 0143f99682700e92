//! The shadow centipede: a train of shells with a head at each end, held together by Rapier's joints.
//!
//! The controller is unseen. It owns the health and the order of the pieces, and says which head leads.

mod brains;
mod ending;
mod feeding;
mod flip;
mod following;
mod hunting;
pub mod piece;
pub mod shying;
pub mod spine;
mod states;
#[cfg(test)]
mod tests;
mod trampling;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

#[cfg(feature = "client")]
pub use self::ending::FADE;
pub use self::feeding::Appetite;
#[cfg(feature = "client")]
pub use self::flip::Strain;
pub use self::piece::Piece;
#[cfg(feature = "client")]
pub use self::spine::Gap;
pub use self::spine::{CentipedeOrder, Spine};
#[cfg(feature = "client")]
pub use self::states::{RIGHTING, ROLL};
use crate::sim::core::dormancy::Sleepless;
use crate::sim::core::limits::{COUNT, FRACTION, Limit, POSITIVE, SIGNED, SPEED};
use crate::sim::core::physics::BodyTuning;
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Id, Kind, Knock, Phase, RegisterState, Secs, Sent, Span, Tags, Tick, Unit, in_id_order,
};
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::modifiers::BodyDefence;
use crate::sim::rules::parts::Parts;
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<CentipedeTuning>("centipede").blueprint(Kind::Centipede, &CENTIPEDE);
    app.add_systems(Tick, live.in_set(Phase::PullJoints));
    app.trait_component::<Build>("centipede_build", Sent::never())
        .add_plugins((spine::plugin, piece::plugin, feeding::plugin, brains::plugin, trampling::plugin))
        .add_plugins((flip::plugin, shying::plugin, ending::plugin));
}

const PIECES: Limit = Limit(2.0, 100.0);
const TURN: Limit = Limit(0.0, 30.0);

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct CentipedeTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@COUNT)]
    pub torsos: u32,
    #[reflect(@PIECES)]
    pub most_pieces: u32,
    #[reflect(@Limit(0.1, 40.0))]
    pub link_length: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    #[reflect(@TURN)]
    pub turn_speed: f32,
    pub head: BodyTuning,
    pub torso: BodyTuning,
    #[reflect(@SIGNED)]
    pub aura: f32,
    pub flips_at: f32,
    pub bolts_for: Secs,
    pub hunt: hunting::HuntTuning,
    pub trample: TrampleTuning,
    pub wander: WanderTuning,
    pub feed: FeedTuning,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct TrampleTuning {
    pub damage: f32,
    pub planar: f32,
    pub player_share: f32,
    pub after_moving: Secs,
    pub least_speed: f32,
    pub knock_radius: f32,
    #[reflect(@Knock::STRENGTH)]
    pub knock_strength: f32,
    pub respite: Secs,
    pub player_respite: Secs,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct WanderTuning {
    #[reflect(@COUNT)]
    pub stride: f32,
    pub clearance: f32,
    pub gives_up: Span,
    pub council: Secs,
    #[reflect(@FRACTION)]
    pub switch_odds: [f32; 6],
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FeedTuning {
    pub range: f32,
    pub min_age: Secs,
    pub reach: f32,
    #[reflect(@COUNT)]
    pub meals: u32,
    pub sated: Secs,
}

/// What this centipede is made of.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Build {
    /// A kind that is no centipede piece is passed over for the usual one.
    pub head_kind: Kind,
    pub torso_kind: Kind,
    #[reflect(@COUNT, @Unit::Count)]
    pub torsos: u32,
    #[reflect(@PIECES, @Unit::Count)]
    pub most_pieces: u32,
    /// The share of the gap to its goal that a link closes in a second.
    #[reflect(@TURN, @Unit::Rate)]
    pub turn_speed: f32,
}

const NAME: &str = "Shadow Centipede";

pub const CENTIPEDE: Blueprint = Blueprint {
    tags: Tags::NOTARGET.union(Tags::NOATTACK).union(Tags::SHADOW_ALIGNED).union(Tags::ELECTRICDAMAGEIMMUNE),
    tune: |world, id| {
        let CentipedeTuning { health, torsos, most_pieces, turn_speed, .. } = world.tuning::<CentipedeTuning>(id);
        let (head_kind, torso_kind) = (Kind::CentipedeHead, Kind::CentipedeTorso);
        world.attach(id, Build { head_kind, torso_kind, torsos, most_pieces, turn_speed });
        health::set_max(world, id, health);
    },
    build: |world, id| {
        // A blow is heard at the piece that took it.
        let (hide, unheard) =
            (BodyDefence { planar_entity: true, ..default() }, Substance { is_silent: true, ..default() });
        world.attach(id, (Parts::default(), Spine::default(), Sleepless, hide, unheard));
        world.attach(id, (trampling::Trampling::default(), flip::Strain::default(), brains::TiedBids::default()));
        timers::start(world, id, Timer::Assemble, 1);
    },
    parts: &[Kind::CentipedeHead, Kind::CentipedeTorso],
    assemble: spine::assemble,
    brain: Some(&brains::CONTROLLER),
    haunt: |_, _, _| false,
    ..Blueprint::new(NAME, "It cannot agree with itself which way to go.")
};

/// It runs once the lead has been steered, so that the rest set off on the same tick.
fn live(world: &mut World, centipedes: &mut QueryState<&Id, With<Spine>>) {
    for id in in_id_order(centipedes.iter(world).copied()) {
        if let Some(lead) = world.read::<Spine>(id).and_then(|spine| spine.lead) {
            shying::bolt(world, lead);
        }
        following::follow(world, id);
        trampling::trample(world, id);
    }
}
