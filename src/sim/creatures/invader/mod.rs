//! Invaders and spitters, which come in waves for a researcher at work, or else roam.

mod brain;
mod camp;
mod glob;
pub mod researcher;
mod roaming;
mod states;
mod waves;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::glob::Glob;
use super::gestalt::lunacy;
use crate::sim::core::limits::{POSITIVE, SPEED};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, BodyTuning, Layers};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Event, EventKind, Id, Kind, Listen, RegisterState, Saved, Secs, Sent, Span, Tags, Ticks, Unit, grid,
};
use crate::sim::rules::blueprint::DisplayText;
use crate::sim::rules::combat::rules::Pair;
use crate::sim::rules::combat::warnings::Warn;
use crate::sim::rules::combat::{EngagementRules, Fighter, Find, Tactics, targets};
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint, home};

pub fn plugin(app: &mut App) {
    app.tuning_table::<InvaderTuning>("invader")
        .blueprint(Kind::Invader, &INVADER)
        .blueprint(Kind::InvaderSpitter, &INVADER_SPITTER);
    app.state_component::<Invasion>(Saved("invasion"), Sent::never())
        .add_plugins((glob::plugin, researcher::plugin))
        .warn_of_blow(states::coming_blow)
        .listen(EventKind::Attacked, turn_on);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct InvaderTuning {
    pub brute: Breed,
    pub spitter: Breed,
    pub body: BodyTuning,
    pub spit_range: f32,
    pub spit_cooldown: Span,
    pub spit_damage: f32,
    pub spit_radius: f32,
    pub spitter_sees: f32,
    pub waits_within: f32,
    pub distracted_for: Secs,
    pub arrives_within: f32,
    pub drops_beyond: f32,
    pub lost_beyond: f32,
    pub lost_for: Secs,
    pub petrifies: Span,
    pub chase: Secs,
    pub leash: Span,
    pub bones_reach: f32,
    pub roam: roaming::RoamTuning,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct Breed {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    pub fighter: Fighter,
}

/// It has come for a researcher.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Invasion {
    /// Whom it was sent for. One that the world placed takes the nearest researcher.
    pub target: Option<Id>,
    has_looked: bool,
    #[reflect(@Unit::Tick)]
    lost_since: Option<Ticks>,
    #[reflect(@Unit::Tick)]
    petrifies_at: Option<Ticks>,
    #[reflect(@Unit::Tick)]
    spits_at: Ticks,
}

pub const INVADER: Blueprint = Blueprint {
    tags: Tags::of(&[Tags::ANY_GESTALT, Tags::LUNAR_ALIGNED, Tags::HOSTILE]),
    tune: |world, id| tune(world, id, world.tuning::<InvaderTuning>(id).brute),
    build,
    graph: Some(&states::GRAPH),
    brain: Some(&brain::TREE),
    tactics: Tactics { scan: Some(scan), keep: Some(keep), ..Tactics::USUAL },
    haunt: |_, _, _| false,
    breaks_through: |world, _, obstacle| world.is(obstacle, Tags::WALL | Tags::PLAYERSKELETON),
    ..Blueprint::new("Invader", "It wants the researcher. One blow, and it will want me instead.")
};

pub const INVADER_SPITTER: Blueprint = Blueprint {
    text: DisplayText { name: "Spitter", description: "Its spit lands where I stood, walls or no." },
    tags: INVADER.tags.union(Tags::GESTALT_INVADER_SPITTER),
    tune: |world, id| tune(world, id, world.tuning::<InvaderTuning>(id).spitter),
    ..INVADER
};

fn tune(world: &mut World, id: Id, breed: Breed) {
    let body = Body::character(world.tuning::<InvaderTuning>(id).body);
    let temper = EngagementRules { never_cries: true, ..default() };
    world.attach(id, (breed.fighter, temper, Walker { speed: breed.speed, impatient: false }));
    health::set_max(world, id, breed.health);
    physics::set_body(world, id, Body { mask: body.mask - Layers::GIANTS, ..body });
    roaming::tune(world, id);
}

fn build(world: &mut World, id: Id) {
    world.attach(id, Invasion::default());
    fire::make_flammable(world, id, FireSize::Medium, Nature::Creature);
    if world.is(id, Tags::GESTALT_INVADER_SPITTER) || roaming::roams(world, id) {
        targets::start_scanning(world, id, Span(1.0, 1.0));
    }
}

/// Its invade target, for as long as that is there.
pub fn quarry(world: &World, id: Id) -> Option<Id> {
    world.read::<Invasion>(id)?.target.filter(|target| health::is_alive(world, *target))
}

fn scan(world: &World, id: Id) -> Option<Find> {
    let (at, tuning) =
        (world.position(id).filter(|_| targets::of(world, id).is_none())?, world.tuning::<InvaderTuning>(id));
    let range = if roaming::roams(world, id) { tuning.roam.hunts_within } else { tuning.spitter_sees };
    let player = grid::nearest(world, at, range, |other| lunacy::is_present(world, other));
    let target = player.or(quarry(world, id).filter(|quarry| world.distance(id, *quarry) <= range))?;
    Some(Find { target, is_forced: false })
}

fn keep(world: &World, id: Id, target: Id) -> bool {
    let tuning = world.tuning::<InvaderTuning>(id);
    Pair::of(world, id, target).is_ok_and(|pair| pair.targetable().is_ok())
        && quarry(world, id).is_none_or(|quarry| world.distance(id, quarry) <= tuning.drops_beyond)
        && home::of(world, id).is_none_or(|home| world.distance_to(target, home) <= tuning.roam.gives_up_beyond)
}

fn turn_on(world: &mut World, id: Id, event: &Event) {
    if let (&Event::Attacked { by: Some(attacker), .. }, true) = (event, world.has::<Invasion>(id)) {
        targets::set(world, id, attacker);
    }
}
