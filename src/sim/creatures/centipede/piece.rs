//! The heads and torsos, and how each takes up what the lead does.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::feeding::Appetite;
use super::spine::{self, Spine};
use super::{CentipedeTuning, NAME, brains, states, trampling};
use crate::sim::core::graph::StateName::{Death, Eat, StrugglePre, WalkStart, WalkStop};
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, Layers};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{Access, Id, Kind, Material, RegisterState, Saved, Sent, Size, Span, Tags, Ticks, Unit};
use crate::sim::rules::blueprint::DisplayText;
use crate::sim::rules::combat::flinch::Flinch;
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::modifiers::{AttackModifiers, BodyDefence, DamageBonus};
use crate::sim::rules::combat::{EngagementRules, Fighter, Tactics};
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::vitals::health;
use crate::sim::rules::vitals::sanity::Aura;
use crate::sim::rules::{Blueprint, RegisterBlueprint, parts};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::CentipedeHead, &CENTIPEDE_HEAD).blueprint(Kind::CentipedeTorso, &CENTIPEDE_TORSO);
    app.state_component::<Piece>(Saved("centipede_piece"), Sent::often()).on_timer(Timer::Echo, echo);
}

pub const PATTERNS: u32 = 3;

/// A head or a torso of a centipede.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Piece {
    /// Which spikes it has.
    #[reflect(@Unit::Number)]
    pub pattern: u32,
    /// The state that it is about to take up from the lead.
    echo: Option<StateName>,
    /// How many ticks it has been moving for.
    #[reflect(@Unit::Ticks)]
    pub(super) under_way: Ticks,
}

const TAGS: Tags = (Tags::LARGECREATURE.union(Tags::GROUNDPOUND_IMMUNE).union(Tags::ELECTRICDAMAGEIMMUNE))
    .union(Tags::SHADOW_ALIGNED.union(Tags::SHADOWTHRALL).union(Tags::HOSTILE));

pub const CENTIPEDE_TORSO: Blueprint = Blueprint {
    tags: TAGS,
    tune,
    build,
    graph: Some(&states::GRAPH),
    tactics: Tactics { takes_suggestion: |_, _, _| false, ..Tactics::USUAL },
    haunt: |_, _, _| false,
    breaks_through: |world, _, obstacle| trampling::would_destroy(world, obstacle),
    ..Blueprint::new(NAME, "Plate like bedrock. It would take a pickaxe to tip it over.")
};

pub const CENTIPEDE_HEAD: Blueprint = Blueprint {
    text: DisplayText { name: NAME, description: "It would turn aside for meat or a berry, and grow on them." },
    tags: TAGS.union(Tags::CENTIPEDE_HEAD),
    build: |world, id| {
        build(world, id);
        world.attach(id, Appetite::default());
    },
    brain: Some(&brains::HEAD),
    ..CENTIPEDE_TORSO
};

pub fn tune(world: &mut World, id: Id) {
    let (tuning, is_head) = (world.tuning::<CentipedeTuning>(id), world.is(id, Tags::CENTIPEDE_HEAD));
    let loot = Loot::sure(&[(Kind::MonsterMeat, 1), (Kind::GlowBerry, is_head.into())]);
    let blow = (
        Fighter { damage: tuning.trample.damage, ..default() },
        DamageBonus { planar: tuning.trample.planar, ..default() },
        AttackModifiers { player_share: tuning.trample.player_share, ..default() },
    );
    world.attach(id, (blow, loot, Aura { strength: tuning.aura, hidden_by: Tags::DEAD, range: None }));
    health::set_max(world, id, tuning.health);
    fit_body(world, id, false);
    // Only the lead is steered. The rest are told their velocity.
    if spine::lead_of(world, id) == Some(id) {
        world.attach(id, Walker { speed: tuning.speed, impatient: false });
    }
}

fn build(world: &mut World, id: Id) {
    let pattern = (world.dice().roll(Span(0.0, PATTERNS as f32)) as u32).min(PATTERNS - 1);
    let (hide, shell) = (
        BodyDefence { tough: true, planar_entity: true, ..default() },
        Substance { material: Material::Shell, size: Size::Large, ..default() },
    );
    let temper = EngagementRules { never_cries: true, ..default() };
    world.attach(id, (Piece { pattern, ..default() }, Flinch::default(), hide, shell, temper));
}

pub fn spawn(world: &mut World, centipede: Id, kind: Kind, at: Vec2) -> Id {
    let id = parts::spawn(world, centipede, kind, at);
    super::flip::fit_hides(world, id);
    id
}

/// One at either end of a link that is still growing overlaps its fellows, and must not be thrown off them.
pub fn fit_body(world: &mut World, id: Id, is_crowded: bool) {
    let tuning = &world.tuning::<CentipedeTuning>(id);
    let body = Body::jointed_giant(if world.is(id, Tags::CENTIPEDE_HEAD) { tuning.head } else { tuning.torso });
    let mask = match is_crowded {
        _ if health::is_dead(world, id) => Layers::empty(),
        true => body.mask - Layers::GIANTS,
        false => body.mask,
    };
    physics::set_body(world, id, Body { mask, ..body });
}

fn echo_later(world: &mut World, id: Id, state: StateName, most_ticks: f32) {
    let delay = world.dice().roll(Span(0.0, most_ticks)).round() as Ticks;
    world.change(id, |piece: &mut Piece| piece.echo = Some(state));
    match delay {
        0 => echo(world, id),
        delay => timers::start(world, id, Timer::Echo, delay),
    }
}

/// Starts or stops its legs a moment after the lead's.
pub fn keep_step(world: &mut World, id: Id, lead_is_moving: bool) {
    if world.read::<Piece>(id).is_some_and(|piece| piece.echo.is_none())
        && world.is(id, if lead_is_moving { Tags::IDLE } else { Tags::MOVING })
    {
        echo_later(world, id, if lead_is_moving { WalkStart } else { WalkStop }, 12.0);
    }
}

/// If this is the lead, each other piece enters its state a moment later.
pub fn spread(world: &mut World, id: Id) {
    let spine = parts::whole_of(world, id).and_then(|whole| world.read::<Spine>(whole));
    if let (Some(spine), Some(state)) = (spine.filter(|spine| spine.lead == Some(id)), graph::state_of(world, id)) {
        for other in spine.pieces.clone().into_iter().filter(|other| *other != id) {
            echo_later(world, other, state, 10.0);
        }
    }
}

fn echo(world: &mut World, id: Id) {
    let Some(state) = world.write::<Piece>(id).and_then(|piece| piece.echo.take()) else { return };
    let is_free = match state {
        WalkStart => world.is(id, Tags::IDLE),
        WalkStop => world.is(id, Tags::MOVING),
        Eat => !world.is(id, Tags::BUSY),
        StrugglePre => !world.is(id, Tags::STRUGGLING | Tags::DEAD),
        _ => state == Death && !world.is(id, Tags::DEAD),
    };
    if is_free {
        graph::enter(world, id, state, Cause::Rule);
    }
}
