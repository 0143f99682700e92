//! The invaders' state graph, and the glob that a spitter lobs.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::Invasion;
use crate::sim::combat::blow::{Blow, Damage};
use crate::sim::combat::{Combat, attack, receiving, rules, targets};
use crate::sim::core::Effect::{
    GestaltMelt, GestaltTrail, GlobSplash, InvaderEmerge, InvaderSpit, InvaderSwing, Petrify, ShardShatter,
};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{Graph, Reaction, State, cue, untag};
use crate::sim::core::{
    Access, Altitude, Blueprint, Event, EventKind, Fleeting, Id, RegisterState, Secs, Tags, Ticks, Transient, Unit,
    grid, lifecycle, locomotion,
};
use crate::sim::creatures::common;
use crate::sim::creatures::gestalt::spirit::{self, MELTING};
use crate::sim::items::loot::{self, Loot};
use crate::sim::kinds::Kind;

pub fn plugin(app: &mut App) {
    app.state_component::<Glob>(Transient);
}

const FLIGHT: Ticks = 24;
const STRIKING: Tags = Tags::BUSY.union(Tags::ATTACK);

#[rustfmt::skip]
pub static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new(spirit::walking_states(|world, id| cue(GestaltTrail)(world, id))).and([
        State::new(Emerge).tags(MELTING).lasts(20).then(Idle)
            .at(0, cue(InvaderEmerge)),
        State::new(Swing).tags(STRIKING).lasts(40).then(Idle)
            .on_enter(attack::start).on_enter(hurry_at_a_wall)
            .at(27, cue(InvaderSwing))
            .at(30, attack::land).at(30, untag(STRIKING)),
        State::new(Spit).tags(STRIKING).lasts(36).then(Idle)
            .at(24, spit),
        State::new(Petrified).tags(Tags::BUSY | Tags::NOATTACK).mindless().lasts(60)
            .on_enter(locomotion::stop)
            .at(0, cue(Petrify))
            .on_timeout(cue(ShardShatter)).on_timeout(shatter),
        State::new(Death).tags(Tags::BUSY | Tags::NOATTACK).ignores_all().lasts(20)
            .on_enter(common::die)
            .at(0, cue(GestaltMelt))
            .on_timeout(lifecycle::remove),
    ])
    .on(EventKind::Locomote, spirit::locomote)
    .on(EventKind::DoAttack, start_swing)
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
});

fn start_swing(world: &mut World, id: Id, event: &Event) -> Reaction {
    let (&Event::DoAttack { target }, false) = (event, world.is(id, Tags::BUSY)) else { return Reaction::Pass };
    attack::aim(world, id, target);
    Reaction::Go(Swing)
}

fn hurry_at_a_wall(world: &mut World, id: Id) {
    if world.read::<Combat>(id).and_then(|combat| combat.aside).is_some_and(|aside| world.is(aside, Tags::WALL)) {
        attack::cool_down(world, id, Secs(0.0));
    }
}

fn shatter(world: &mut World, id: Id) {
    world.attach(id, Loot::sure(&[(Kind::MoonGlass, 1)]));
    loot::drop_loot(world, id);
    lifecycle::remove(world, id);
}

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
    build: |world, id| world.attach(id, (Fleeting, Altitude(1.0))),
    graph: Some(&GLOB_GRAPH),
    haunt: |_, _, _| false,
    ..Blueprint::new("Glob", "What goes up.")
};

static GLOB_GRAPH: LazyLock<Graph> =
    LazyLock::new(|| Graph::new([State::new(Moving).lasts(FLIGHT).each_tick(fly).on_timeout(splash)]));

fn spit(world: &mut World, id: Id) {
    let Some((from, to)) = world.position(id).zip(targets::of(world, id).and_then(|target| world.position(target)))
    else {
        return;
    };
    let cooldown = world.tuning().invader.spit_cooldown;
    let ready_at = world.now() + world.dice().ticks(cooldown);
    world.change(id, |invasion: &mut Invasion| invasion.spits_at = ready_at);
    let glob = lifecycle::spawn(world, Kind::Glob, from);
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
    let tuning = world.tuning().invader;
    let by = world.read::<Glob>(id).map(|glob| glob.spitter).filter(|spitter| world.entity_of(*spitter).is_some());
    let is_caught = |other| world.is(other, Tags::PLAYER | Tags::RESEARCHER) && rules::can_be_blasted(world, other);
    for victim in world.position(id).map_or(Vec::new(), |at| grid::within(world, at, tuning.spit_radius, is_caught)) {
        receiving::receive(world, victim, Blow::plain(by.or(Some(id)), Damage::physical(tuning.spit_damage), None));
    }
    cue(GlobSplash)(world, id);
    lifecycle::remove(world, id);
}
