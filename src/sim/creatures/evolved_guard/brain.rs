//! Choosing an attack by distance, and when to blink away.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::brain::{Node, Status, Tree};
use crate::sim::core::limits::{COORDINATE, TICK};
use crate::sim::core::{
    Access, Event, EventKind, Id, Lasting, Listen, RegisterState, Secs, Sent, Tags, Ticks, Unit, raise,
};
use crate::sim::creatures::evolved_guard::EvolvedGuardTuning;
use crate::sim::creatures::gestalt::family;
use crate::sim::rules::behaviours::reasons;
use crate::sim::rules::combat::{allies, attack, chase, targets};

pub fn plugin(app: &mut App) {
    app.editable_component::<GuardCooldowns>(Lasting("duel"), Sent::never()).listen(
        EventKind::Attacked,
        |world, id, _| {
            world.change(id, |cooldowns: &mut GuardCooldowns| cooldowns.hits = cooldowns.hits.saturating_add(1));
        },
    );
}

/// Its cooldowns, each as the tick on which it ends, and its reasons to teleport.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct GuardCooldowns {
    #[reflect(@TICK, @Unit::Tick)]
    pub summon_at: Ticks,
    #[reflect(@TICK, @Unit::Tick)]
    pub burst_at: Ticks,
    #[reflect(@TICK, @Unit::Tick)]
    pub evade_at: Ticks,
    /// Since its last teleport.
    #[reflect(@Unit::Count)]
    pub hits: u32,
    pub is_crowded: bool,
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub(super) destination: Option<Vec2>,
    /// This charge has had its one victim.
    pub(super) has_struck: bool,
}

pub static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let must_evade = |world: &World, id| {
        world.read::<GuardCooldowns>(id).is_some_and(|cooldowns| {
            cooldowns.hits >= world.tuning::<EvolvedGuardTuning>(id).evades_after && world.now() >= cooldowns.evade_at
        })
    };
    let is_crowded = |world: &World, id| cooldowns(world, id).is_crowded;
    let fight = Node::priority(
        Secs(0.5),
        [
            Node::when("if crowded", is_crowded, decide("teleport", teleport))
                .because(move |world, id| format!("crowded: {}", reasons::yes_or_no(is_crowded(world, id)))),
            Node::when("if hit three times", must_evade, decide("evade", evade)).because(|world, id| {
                let (cooldowns, needed) = (cooldowns(world, id), world.tuning::<EvolvedGuardTuning>(id).evades_after);
                format!("{} hits, needs {needed}; {}", cooldowns.hits, reasons::wait(world, cooldowns.evade_at))
            }),
            Node::when(
                "if near",
                |world, id| distance(world, id) < world.tuning::<EvolvedGuardTuning>(id).charge.under,
                decide("charge", charge).because(chase::standing),
            )
            .because(|world, id| band(world, id, world.tuning::<EvolvedGuardTuning>(id).charge.under)),
            Node::when(
                "at mid range",
                |world, id| distance(world, id) < world.tuning::<EvolvedGuardTuning>(id).summon.under,
                decide("summon", summon).because(|world, id| reasons::wait(world, cooldowns(world, id).summon_at)),
            )
            .because(|world, id| band(world, id, world.tuning::<EvolvedGuardTuning>(id).summon.under)),
            Node::when(
                "if far",
                |world, id| distance(world, id) < world.tuning::<EvolvedGuardTuning>(id).burst.under,
                decide("burst", burst).because(|world, id| reasons::wait(world, cooldowns(world, id).burst_at)),
            )
            .because(|world, id| band(world, id, world.tuning::<EvolvedGuardTuning>(id).burst.under)),
            decide("teleport closer", teleport),
        ],
    );
    let is_left_behind = |world: &World, id| {
        let range = world.tuning::<EvolvedGuardTuning>(id).teleport.1;
        !world.is(id, Tags::BUSY)
            && allies::leader_of(world, id).is_some_and(|leader| world.distance(id, leader) > range + 2.0)
    };
    Tree(Node::priority(
        Secs(0.5),
        [
            Node::when(
                "with a target",
                |world, id| targets::of(world, id).is_some() && !world.is(id, Tags::BUSY),
                fight,
            )
            .because(|world, id| format!("{}; {}", reasons::target(world, id), reasons::tagged(world, id, Tags::BUSY))),
            Node::when("if its leader has gone on", is_left_behind, decide("rejoin", teleport)).because(|world, id| {
                let leader = reasons::away(world, id, "leader", allies::leader_of(world, id));
                format!("{leader}, needs over {}", world.tuning::<EvolvedGuardTuning>(id).teleport.1 + 2.0)
            }),
            decide("stand still", |_, _| {}),
        ],
    ))
});

/// A decision that is made on the spot, and stands until the next is due.
fn decide(label: &'static str, act: fn(&mut World, Id)) -> Node {
    Node::leaf(label, move |visit, _| {
        if let Some(target) = targets::of(visit.world, visit.id) {
            chase::stop_and_face(visit.world, visit.id, target);
        }
        act(visit.world, visit.id);
        visit.rest_for(Secs(0.5).ticks());
        Status::Succeeded
    })
    .because(|_, _| "always applies".into())
}

fn cooldowns(world: &World, id: Id) -> GuardCooldowns {
    world.read(id).copied().unwrap_or_default()
}

fn band(world: &World, id: Id, under: f32) -> String {
    format!("{}, needs under {under}", reasons::target(world, id))
}

fn distance(world: &World, id: Id) -> f32 {
    targets::of(world, id).map_or(f32::INFINITY, |target| world.distance(id, target))
}

fn charge(world: &mut World, id: Id) {
    if attack::is_ready(world, id).is_ok() {
        raise(world, id, Event::DoAttack { target: targets::of(world, id) });
    }
}

fn summon(world: &mut World, id: Id) {
    if world.read::<GuardCooldowns>(id).is_some_and(|cooldowns| world.now() >= cooldowns.summon_at) {
        raise(world, id, Event::DoAttackMid);
    }
}

fn burst(world: &mut World, id: Id) {
    if world.read::<GuardCooldowns>(id).is_some_and(|cooldowns| world.now() >= cooldowns.burst_at) {
        raise(world, id, Event::DoAttackFar);
    }
}

fn evade(world: &mut World, id: Id) {
    let next = world.now() + world.tuning::<EvolvedGuardTuning>(id).evasion_gap.ticks();
    world.change(id, |cooldowns: &mut GuardCooldowns| cooldowns.evade_at = next);
    teleport(world, id);
}

fn teleport(world: &mut World, id: Id) {
    const RADII: usize = 10;
    const BEARINGS: u8 = 12;
    let centre = targets::of(world, id).or(allies::leader_of(world, id)).and_then(|other| world.position(other));
    let (Some(centre), radii) = (centre, world.tuning::<EvolvedGuardTuning>(id).teleport) else { return };
    if let Some(to) = (0..RADII).find_map(|_| family::land_around(world, centre, radii, BEARINGS)) {
        world.change(id, |cooldowns: &mut GuardCooldowns| cooldowns.hits = 0);
        raise(world, id, Event::Teleport { to });
    }
}
