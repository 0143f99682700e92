//! The gestalt guard: it stares at strangers, and hurls itself at anything of the shadow.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::capture::Capturable;
use super::{GuardTuning, family, lunacy, states};
use crate::sim::core::brain::{Node, Tree};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{Access, Id, Kind, Secs, Span, TICKS_PER_SEC, Tags, grid};
use crate::sim::rules::behaviours::follow::face;
use crate::sim::rules::behaviours::{reasons, stroll};
use crate::sim::rules::combat::chase::chase_and_attack;
use crate::sim::rules::combat::{EngagementRules, rules, targets};
use crate::sim::rules::home::{self, Home};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::GestaltGuard, &GESTALT_GUARD);
    app.on_timer(Timer::Appraise, appraise);
}

pub const GESTALT_GUARD: Blueprint = Blueprint {
    tags: family::GUARD_TAGS,
    tune: |world, id| {
        let tuning = world.tuning::<GuardTuning>(id);
        family::tune(world, id, tuning.speed);
        world.attach(id, (tuning.fighter, EngagementRules { never_cries: true, ..default() }));
        health::set_max(world, id, tuning.health);
    },
    build: |world, id| {
        world.attach(id, (Capturable::new(2), Home::where_it_stands(world, id)));
        let first = world.dice().ticks(Span(0.0, 1.0));
        timers::start(world, id, Timer::Appraise, first);
    },
    graph: Some(&states::GUARD),
    brain: Some(&TREE),
    haunt: |_, _, _| false,
    ..Blueprint::new("Gestalt Guard", "It only stares, so long as I hold nothing of the shadow.")
};

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let is_crowded = |world: &World, id| {
        let range = world.tuning::<GuardTuning>(id).shy_within;
        let is_too_near = |other| lunacy::is_present(world, other) && world.distance(id, other) < range;
        !world.is(id, Tags::BUSY)
            && world.position(id).is_some_and(|at| grid::at_least(world, 1, at, range, is_too_near))
    };
    let is_watched = |world: &World, id, other| {
        targets::of(world, id) == Some(other)
            && world.distance(id, other) <= world.tuning::<GuardTuning>(id).watches_within
    };
    let its_level = |world: &World, id| format!("level {}; {}", level(world, id), reasons::target(world, id));
    Tree(Node::priority(
        Secs(0.1),
        [
            Node::during(
                "at level 3",
                |world, id| level(world, id) == 3,
                chase_and_attack(|tuning: &GuardTuning| tuning.chase),
            )
            .because(its_level),
            Node::when("if a player is too near", is_crowded, states::relocate()).because(|world, id| {
                let player = reasons::nearest(world, id, "player", |other| lunacy::is_present(world, other));
                format!("{player}, needs under {}", world.tuning::<GuardTuning>(id).shy_within)
            }),
            Node::during("at level 2", |world, id| level(world, id) == 2, face(targets::of, is_watched))
                .because(its_level),
            stroll(|tuning: &GuardTuning| tuning.stroll),
        ],
    ))
});

/// As [`threat_level`], but that a guard may also hunt a mind that is too clear.
fn threat_to(world: &World, guard: Id, other: Id) -> u32 {
    let is_too_clear = world.is(other, Tags::PLAYER)
        && lunacy::fraction(world, other) > world.tuning::<GuardTuning>(guard).hunts_above;
    if is_too_clear { 3 } else { threat_level(world, other) }
}

/// 3 for what it attacks, 2 for what it watches, and 1 for the rest.
pub fn threat_level(world: &World, id: Id) -> u32 {
    if lunacy::is_a_shadow_thing(world, id) || world.is(id, Tags::POSSESSABLE) || lunacy::has_a_shadow_item(world, id) {
        3
    } else if world.is(id, Tags::PLAYER)
        && lunacy::fraction(world, id) <= world.tuning::<GuardTuning>(id).stranger_below
    {
        2
    } else {
        1
    }
}

pub(super) fn level(world: &World, id: Id) -> u32 {
    targets::of(world, id).map_or(1, |target| threat_to(world, id, target))
}

fn appraise(world: &mut World, id: Id) {
    timers::start(world, id, Timer::Appraise, TICKS_PER_SEC);
    let is_minding = !world.has::<Dormant>(id) && !world.is(id, Tags::JUMPING) && health::is_alive(world, id);
    let (Some(at), tuning) = (world.position(id).filter(|_| is_minding), world.tuning::<GuardTuning>(id)) else {
        return;
    };
    let nearest = |level, range| {
        let is_it = |other| {
            threat_to(world, id, other) == level
                && !lunacy::is_protected(world, other)
                && rules::targetable(world, id, other).is_ok()
        };
        grid::nearest(world, at, range, is_it)
    };
    match nearest(3, tuning.hunts_within).or_else(|| nearest(2, tuning.watches_within)) {
        Some(threat) => targets::set(world, id, threat),
        None => targets::drop_target(world, id),
    }
}

pub(super) fn next_post(world: &mut World, id: Id) -> Option<Vec2> {
    let at = world.position(id)?;
    let far_home = home::of(world, id).filter(|home| home.distance(at) >= world.tuning::<GuardTuning>(id).home_beyond);
    let centre = far_home.unwrap_or(at);
    let ring = |(radii, bearings): (Span, u8)| family::land_around(world, centre, radii, bearings);
    [(Span(10.0, 13.0), 16), (Span(6.0, 9.0), 12), (Span(3.0, 6.0), 12)].into_iter().find_map(ring).or(Some(centre))
}
