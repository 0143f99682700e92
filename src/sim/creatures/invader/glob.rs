//! The glob that a spitter lobs.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{InvaderTuning, Invasion};
use crate::sim::core::Effect::{GlobSplash, InvaderSpit};
use crate::sim::core::graph::StateName::Moving;
use crate::sim::core::graph::{Graph, State, cue};
use crate::sim::core::{
    Access, Altitude, Damage, Id, Kind, RegisterState, Saved, Sent, Tags, Ticks, Unit, grid, lifecycle,
};
use crate::sim::rules::combat::blow::Blow;
use crate::sim::rules::combat::{receiving, rules, targets};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::Glob, &GLOB);
    app.state_component::<Glob>(Saved("glob"), Sent::to_all());
}

const FLIGHT: Ticks = 24;

/// A spitter has lobbed it from one point to another.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Glob {
    spitter: Id,
    #[reflect(@Unit::Distance)]
    from: Vec2,
    #[reflect(@Unit::Distance)]
    pub to: Vec2,
}

pub const GLOB: Blueprint = Blueprint {
    tags: Tags::of(&[Tags::NOCLICK, Tags::PSEUDOPROJECTILE, Tags::LUNAR_ALIGNED]),
    build: |world, id| world.attach(id, Altitude(1.0)),
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    ..Blueprint::new("Glob", "What goes up.")
};

static GRAPH: LazyLock<Graph> =
    LazyLock::new(|| Graph::new([State::new(Moving).lasts(FLIGHT).each_tick(fly).on_timeout(splash)]));

pub fn spit(world: &mut World, id: Id) {
    let Some((from, to)) = world.position(id).zip(targets::of(world, id).and_then(|target| world.position(target)))
    else {
        return;
    };
    let cooldown = world.tuning::<InvaderTuning>(id).spit_cooldown;
    let ready_at = world.now() + world.dice().ticks(cooldown);
    world.change(id, |invasion: &mut Invasion| invasion.spits_at = ready_at);
    let glob = lifecycle::shoot(world, id, Kind::Glob, from);
    world.attach(glob, Glob { spitter: id, from, to });
    cue(InvaderSpit)(world, id);
}

fn fly(world: &mut World, id: Id, age: Ticks) {
    let along = age as f32 / FLIGHT as f32;
    if let Some(&Glob { from, to, .. }) = world.read(id) {
        lifecycle::carry(world, id, from.lerp(to, along));
    }
    world.attach(id, Altitude((1.0 - along) * (1.0 + 10.0 * along)));
}

fn splash(world: &mut World, id: Id) {
    fly(world, id, FLIGHT);
    let tuning = world.tuning::<InvaderTuning>(id);
    let by = world.read::<Glob>(id).map(|glob| glob.spitter).filter(|spitter| world.entity_of(*spitter).is_some());
    let is_caught = |other| world.is(other, Tags::PLAYER | Tags::RESEARCHER) && rules::can_be_blasted(world, other);
    for victim in world.position(id).map_or(Vec::new(), |at| grid::within(world, at, tuning.spit_radius, is_caught)) {
        receiving::receive(world, victim, Blow::plain(by.or(Some(id)), Damage::physical(tuning.spit_damage), None));
    }
    cue(GlobSplash)(world, id);
    lifecycle::remove(world, id);
}
