//! The gestalt: it follows a player under lunacy, shy or bold by how far gone they are.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::capture::Capturable;
use super::lunacy::{self, RESTING};
use super::spawner::{self, Spawner, Watch};
use super::{GestaltTuning, family, states};
use crate::sim::core::brain::{Node, Tree};
use crate::sim::core::graph::cue;
use crate::sim::core::{
    Access, Effect, Event, EventKind, Id, Kind, Listen, Position, RegisterState, Saved, Secs, Sent, Tags, Ticks, Unit,
    grid, overlay, set_tag,
};
use crate::sim::rules::behaviours::flee::run_away;
use crate::sim::rules::behaviours::{reasons, stroll};
use crate::sim::rules::combat::chase::{ChaseTuning, chase_and_attack, stand_and_attack};
use crate::sim::rules::combat::{Combat, EngagementRules, Fighter, Find, Tactics, attack, targets};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::Gestalt, &GESTALT);
    app.state_component::<Tracking>(Saved("tracking"), Sent::never()).listen(EventKind::DroppedTarget, cool_off);
    for event in [EventKind::NewCombatTarget, EventKind::DroppedTarget] {
        app.listen(event, bristle);
    }
}

/// The player whom a gestalt follows, and how boldly.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Tracking {
    pub player: Option<Id>,
    /// How bold it is, from 0 to 3.
    #[reflect(@Unit::Points)]
    pub level: u32,
    #[reflect(@Unit::Tick)]
    born: Ticks,
}

pub const GESTALT: Blueprint = Blueprint {
    tags: family::TAGS.union(Tags::PLAIN_GESTALT),
    tune: |world, id| {
        let tuning = world.tuning::<GestaltTuning>(id);
        family::tune(world, id, tuning.speed);
        world.attach(id, (tuning.fighter, EngagementRules { never_cries: true, ..default() }));
    },
    build: |world, id| {
        world.attach(id, (Tracking { player: None, level: 1, born: world.now() }, Capturable::new(1)));
        targets::start_scanning(world, id, world.tuning::<GestaltTuning>(id).scan_period);
        cue(Effect::GestaltTrail)(world, id);
    },
    graph: Some(&states::GESTALT),
    brain: Some(&TREE),
    tactics: Tactics { scan: Some(scan), ..Tactics::USUAL },
    haunt: |_, _, _| false,
    ..Blueprint::new("Gestalt", "It only wants me to lie down. I must not.")
};

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let is_player = |world: &World, _, other| lunacy::is_present(world, other);
    let is_shadow = |world: &World, _, other| lunacy::is_a_shadow_thing(world, other);
    let is_kin = |world: &World, _, other| world.is(other, Tags::ANY_GESTALT);
    let stand = |tuning: &GestaltTuning| ChaseTuning { distance: f32::INFINITY, ..tuning.chase };
    let is_spent = |world: &World, id| level(world, id) >= 2 && attack::is_ready(world, id).is_err();
    let its_level = |world: &World, id| format!("level {}", level(world, id));
    Tree(Node::priority(
        Secs(0.1),
        [
            Node::when("if it is lonely", is_lonely, states::relocate())
                .because(|world, id| reasons::away(world, id, "player to track", tracked(world, id))),
            run_away(is_shadow, |tuning: &GestaltTuning| tuning.flee_shadows).and_then(targets::drop_target),
            Node::during(
                "at level 1",
                |world, id| level(world, id) == 1,
                run_away(is_player, |tuning: &GestaltTuning| tuning.flee_while_shy),
            )
            .because(its_level),
            Node::during("at level 2", |world, id| level(world, id) == 2, stand_and_attack(stand)).because(its_level),
            Node::during(
                "at level 3",
                |world, id| level(world, id) == 3,
                chase_and_attack(|tuning: &GestaltTuning| tuning.chase),
            )
            .because(its_level),
            Node::during(
                "while it cools down",
                is_spent,
                run_away(is_player, |tuning: &GestaltTuning| tuning.flee_while_spent),
            )
            .because(move |world, id| {
                let ready_at = world.read::<Combat>(id).map_or(0, |combat| combat.ready_at);
                format!("{}, needs 2; {}", its_level(world, id), reasons::wait(world, ready_at))
            }),
            run_away(is_kin, |tuning: &GestaltTuning| tuning.flee_kin),
            stroll(|tuning: &GestaltTuning| tuning.stroll),
        ],
    ))
});

fn level(world: &World, id: Id) -> u32 {
    world.read::<Tracking>(id).map_or(0, |tracking| tracking.level)
}

pub(super) fn tracked(world: &World, id: Id) -> Option<Id> {
    world.read::<Tracking>(id)?.player.filter(|player| lunacy::is_present(world, *player))
}

/// It touches no other thing and rolls no dice, so the order of the gestalts does not matter.
pub(super) fn track(world: &mut World, gestalts: &mut QueryState<(&Id, &Position, &Tracking)>) {
    let (watched, now) = (&world.resource::<Spawner>().watched, world.now());
    // Every gestalt comes by on every tick, so they share one table while they can.
    let shared = (!overlay::may_have_numbers(world)).then(|| world.world_tuning::<GestaltTuning>());
    let pick = |(&id, at, tracking): (&Id, &Position, &Tracking)| {
        let GestaltTuning { track_period, tracks_within, .. } = shared.unwrap_or_else(|| world.tuning(id));
        let has_lost_them =
            tracking.player.is_some_and(|id| !watched.iter().any(|it| it.player == id && it.is_present));
        (has_lost_them || now.saturating_sub(tracking.born).is_multiple_of(track_period.ticks().max(1))).then(|| {
            let away = |watch: &&Watch| watch.at.distance(at.0);
            let open =
                watched.iter().filter(|watch| watch.is_present && watch.level > 0 && watch.crowd <= watch.cap + 1);
            let pick = open.filter(|watch| away(watch) < tracks_within).min_by(|a, b| away(a).total_cmp(&away(b)));
            (id, pick.map_or((None, 0), |watch| (Some(watch.player), watch.level)))
        })
    };
    for (id, pick) in gestalts.iter(world).filter_map(pick).collect::<Vec<_>>() {
        world.change(id, |tracking: &mut Tracking| (tracking.player, tracking.level) = pick);
    }
}

fn scan(world: &World, id: Id) -> Option<Find> {
    let is_open = |player: &Id| {
        world.distance(id, *player) <= world.tuning::<GestaltTuning>(id).targets_within
            && !world.is(*player, RESTING)
            && !lunacy::is_protected(world, *player)
            && attack::is_ready(world, id).is_ok()
    };
    tracked(world, id).filter(is_open).map(|target| Find { target, is_forced: false })
}

fn is_lonely(world: &World, id: Id) -> bool {
    let has_company = || {
        let range = world.tuning::<GestaltTuning>(id).lonely_beyond;
        world
            .position(id)
            .is_some_and(|at| grid::at_least(world, 1, at, range, |other| lunacy::is_present(world, other)))
    };
    !world.is(id, Tags::BUSY | Tags::ANCHORED) && (tracked(world, id).is_none() || !has_company())
}

/// Where it comes up again, unless it has had its day.
pub(super) fn next_haunt(world: &mut World, id: Id) -> Option<Vec2> {
    let is_young = world.now() < world.read::<Tracking>(id)?.born + world.tuning::<GestaltTuning>(id).lifetime.ticks();
    spawner::spawn_point(world, tracked(world, id).filter(|_| is_young)?)
}

fn cool_off(world: &mut World, id: Id, _: &Event) {
    if let Some(&Fighter { period, .. }) = world.read(id).filter(|_| world.has::<Tracking>(id)) {
        attack::cool_down(world, id, period);
    }
}

/// A gestalt or a guard frightens prey only while it has a target.
fn bristle(world: &mut World, id: Id, _: &Event) {
    if world.has::<Capturable>(id)
        && !world.kind(id).is_some_and(|kind| Blueprint::of(world, kind).tags.contains(Tags::SCARYTOPREY))
    {
        set_tag(world, id, Tags::SCARYTOPREY, targets::of(world, id).is_some());
    }
}
