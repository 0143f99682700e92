//! The first form: it walks its target down, chops, sends spike trails and raises wedges of guards.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{ATTACKING, Guardian, GuardianTuning, spikes};
use crate::sim::core::Effect::{GuardianSlam, GuardianStep, GuardianWindUp, SpireCollapse};
use crate::sim::core::brain::{Node, Tree};
use crate::sim::core::graph::StateName::{Chop, Death, Idle, Spawn, Spikes, Summon};
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, StateName, cue};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::physics::{self, Body, Layers};
use crate::sim::core::{
    Access, Event, EventKind, Facing, Id, Kind, RegisterState, Saved, Secs, Sent, Span, Tags, Ticks, Unit, grid,
    lifecycle, trace,
};
use crate::sim::creatures::gestalt::{lunacy, projectile};
use crate::sim::rules::behaviours::follow::face;
use crate::sim::rules::behaviours::{reasons, wander};
use crate::sim::rules::combat::flinch::Flinch;
use crate::sim::rules::combat::{Fighter, Find, Tactics, attack, chase, targets};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::Guardian, &SPIRE);
    app.state_component::<Spire>(Saved("spire"), Sent::never());
}

/// What the guardian's first form remembers.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
struct Spire {
    /// The trails and guards that have been aimed, and have yet to leave.
    waiting: Vec<QueuedAttack>,
    /// Its target when it fell, which the prism takes up.
    nemesis: Option<Id>,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct QueuedAttack {
    /// The tick of the state on which it leaves.
    #[reflect(@Unit::Ticks)]
    age: Ticks,
    #[reflect(@Unit::Distance)]
    from: Vec2,
    #[reflect(@Unit::Direction)]
    heading: Vec2,
}

pub const SPIRE: Blueprint = Blueprint {
    tags: super::TAGS,
    tune: |world, id| {
        super::tune(world, id);
        fit_body(world, id);
    },
    build: |world, id| {
        super::build(world, id, Flinch::default());
        world.attach(id, Spire::default());
    },
    parts: &[Kind::Prism],
    graph: Some(&GRAPH),
    brain: Some(&TREE),
    tactics: Tactics { scan: Some(scan), keep: Some(super::keeps), ..Tactics::USUAL },
    haunt: |_, _, _| false,
    ..Blueprint::new("The Spire", "Its glass comes up far from it. The safest ground is at its feet, between blows.")
};

/// From a blow of a summons to its wedge.
const WEDGE_DELAY: Ticks = 5;

/// The ticks of a state on which it strikes at close quarters.
pub(super) fn blows(state: StateName) -> &'static [Ticks] {
    match state {
        Chop => &[23],
        Spikes => &[28],
        Summon => &[23, 55, 87],
        _ => &[],
    }
}

#[rustfmt::skip]
static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let attacking = |name| {
        let state = State::new(name).tags(ATTACKING).then(Idle)
            .on_enter(locomotion::stop).on_enter(attack::start)
            .on_exit(|world, id| world.change(id, |spire: &mut Spire| spire.waiting.clear()));
        blows(name).iter().fold(state, |state, &tick| {
            state.at(tick - 22, cue(GuardianWindUp)).at(tick - Ticks::from(name != Spikes), cue(GuardianSlam)).at(tick, attack::land)
        })
    };
    let summoning = attacking(Summon).lasts(32 + 32 + 45)
        .on_enter(|world, id| rest(world, id, Summon))
        .each_tick(send_guard);
    super::graph(100, |world, id| cue(GuardianStep)(world, id)).and([
        attacking(Chop).lasts(45),
        attacking(Spikes).lasts_for(|world, _| Some(world.dice().ticks(Span(2.25, 2.5)) + 20))
            .on_enter(|world, id| rest(world, id, Spikes))
            .at(32, aim_volley)
            .each_tick(send_trail),
        blows(Summon).iter().fold(summoning, |state, tick| state.at(tick + WEDGE_DELAY, aim_wedge)),
        State::new(Death).tags(Tags::BUSY | Tags::DEAD).ignores_all().mindless().lasts(300)
            .on_enter(fall)
            .at(0, cue(SpireCollapse))
            .at(44, cue(GuardianSlam)).at(44, |world, id| super::drop_loot_once(world, id, Some(Kind::GuardianCrown)))
            .on_timeout(become_the_prism),
    ])
    .on(EventKind::DoAttack, choose_attack)
});

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    Tree(Node::priority(
        Secs(0.25),
        [
            chase::fight("chase and attack", |tuning: &GuardianTuning| tuning.chase, walk_up),
            face(
                |world, id| {
                    grid::nearest(world, world.position(id)?, world.tuning::<GuardianTuning>(id).notices_within, |it| {
                        lunacy::is_present(world, it)
                    })
                },
                |world, id, player| {
                    lunacy::is_present(world, player)
                        && world.distance(id, player) <= world.tuning::<GuardianTuning>(id).watches_within
                },
            ),
            wander(|tuning: &GuardianTuning| tuning.tether),
        ],
    ))
});

/// Its wreck blocks nothing.
fn fit_body(world: &mut World, id: Id) {
    let body = Body::giant(world.tuning::<GuardianTuning>(id).spire.body);
    physics::set_body(
        world,
        id,
        if health::is_dead(world, id) { Body { mask: Layers::empty(), ..body } } else { body },
    );
}

fn scan(world: &World, id: Id) -> Option<Find> {
    let target = *super::quarry(world, id, world.tuning::<GuardianTuning>(id).spire.picks_within).first()?;
    Some(Find { target, is_forced: true })
}

fn is_within_a_chop(world: &World, id: Id, target: Id) -> bool {
    world.read::<Fighter>(id).is_some_and(|fighter| world.distance(id, target) <= fighter.hit_range)
}

fn walk_up(world: &mut World, id: Id, target: Id) {
    match is_within_a_chop(world, id, target) {
        true => chase::stop_and_face(world, id, target),
        false => locomotion::go(world, id, Goal::Thing(target)),
    }
}

fn choose_attack(world: &mut World, id: Id, _: &Event) -> Reaction {
    let (Some(target), Some(&Guardian { summon_at, spikes_at, .. })) =
        (super::free_to_attack(world, id), world.read(id))
    else {
        return Reaction::Pass;
    };
    let (attack, course) = match world.now() {
        now if now >= summon_at => (Summon, "summon guards"),
        now if now >= spikes_at => (Spikes, "send spikes"),
        _ if is_within_a_chop(world, id, target) => (Chop, "chop"),
        _ => return Reaction::Pass,
    };
    trace::explain(world, id, course, |world| {
        let (summons, spikes) = (reasons::wait(world, summon_at), reasons::wait(world, spikes_at));
        let (away, reach) = (world.distance(id, target), world.read::<Fighter>(id).map_or(0.0, |it| it.hit_range));
        format!(
            "first, a summons: {summons}\nthen spikes: {spikes}\nthen a chop: {away:.1} away, needs {reach} or less"
        )
    });
    Reaction::Go(attack)
}

/// Starts an attack's own cooldown.
fn rest(world: &mut World, id: Id, attack: StateName) {
    let (tuning, now) = (world.tuning::<GuardianTuning>(id), world.now());
    world.change(id, |guardian: &mut Guardian| match attack {
        Summon => guardian.summon_at = now + tuning.spire.summon_cooldown.ticks(),
        _ => guardian.spikes_at = now + tuning.spikes.cooldown.ticks(),
    });
}

/// Has these leave one after another, the first at once.
fn queue(world: &mut World, id: Id, gap: Ticks, sendings: impl Iterator<Item = (Vec2, Vec2)>) {
    let ages = (0..).map(|turn| graph::age(world, id) + turn * gap);
    let sendings: Vec<_> =
        sendings.zip(ages).map(|((from, heading), age)| QueuedAttack { age, from, heading }).collect();
    world.change(id, |spire: &mut Spire| spire.waiting.extend(sendings));
}

fn next_due(world: &mut World, id: Id, age: Ticks) -> Option<QueuedAttack> {
    let waiting = &mut world.write::<Spire>(id)?.waiting;
    Some(waiting.remove(waiting.iter().position(|sending| sending.age <= age)?))
}

fn aim_volley(world: &mut World, id: Id) {
    let tuning = world.tuning::<GuardianTuning>(id).volley;
    let Some(at) = world.position(id) else { return };
    let mut marks = super::quarry(world, id, world.tuning::<GuardianTuning>(id).spikes.aims_within);
    marks.sort_by_key(|mark| !world.is(*mark, Tags::PLAYER));
    let mut headings: Vec<Vec2> = marks
        .into_iter()
        .filter_map(|mark| (world.position(mark)? - at).try_normalize())
        .take(tuning.most as usize)
        .collect();
    while headings.len() < tuning.fewest as usize {
        let heading = world.dice().heading();
        if headings.iter().all(|other| other.angle_to(heading).abs() >= tuning.apart.to_radians()) {
            headings.push(heading);
        }
    }
    queue(world, id, tuning.gap.ticks(), headings.into_iter().map(|heading| (at, heading)));
}

fn send_trail(world: &mut World, id: Id, age: Ticks) {
    if let Some(QueuedAttack { from, heading, .. }) = next_due(world, id, age) {
        spikes::send_trail(world, Some(id), from, heading);
    }
}

fn aim_wedge(world: &mut World, id: Id) {
    let tuning = world.tuning::<GuardianTuning>(id).wedge;
    let (Some(at), Some(aim)) = (world.position(id), targets::of(world, id).and_then(|it| world.position(it))) else {
        return;
    };
    let heading = (aim - at).normalize_or(Vec2::X);
    let point = at + heading * (at.distance(aim) - tuning.short_of_the_target).max(tuning.clear_of_itself);
    let sway = world.dice().roll(tuning.sway);
    let ranks =
        [0.0, 1.0, -1.0, 2.0, -2.0].map(|rank: f32| (-rank.abs() * tuning.rank_behind, rank * tuning.rank_aside));
    queue(
        world,
        id,
        tuning.gap.ticks(),
        ranks.into_iter().map(|(x, y)| (point + heading.rotate(Vec2::new(x, y + sway)), heading)),
    );
}

fn send_guard(world: &mut World, id: Id, age: Ticks) {
    if let Some(QueuedAttack { from, heading, .. }) = next_due(world, id, age) {
        projectile::send(world, id, Kind::SmallGuard, from, from + heading);
    }
}

fn fall(world: &mut World, id: Id) {
    let nemesis = targets::of(world, id);
    world.change(id, |spire: &mut Spire| spire.nemesis = nemesis);
    super::start_dying(world, id);
    fit_body(world, id);
}

fn become_the_prism(world: &mut World, id: Id) {
    let (Some(&Spire { nemesis, .. }), Some(&facing)) = (world.read(id), world.read::<Facing>(id)) else { return };
    lifecycle::remake(world, id, Kind::Prism);
    world.attach(id, facing);
    graph::enter(world, id, Spawn, Cause::Rule);
    if let Some(target) = nemesis {
        targets::set(world, id, target);
    }
}
