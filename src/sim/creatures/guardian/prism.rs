//! The second form: it hovers near its home, backs off, stabs, fires lasers and calls gestalts.

use std::f32::consts::FRAC_PI_4;
use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::patterns::{self, Aim};
use super::{ATTACKING, Guardian, GuardianTuning};
use crate::sim::core::Effect::{
    GuardianSlam, GuardianWindUp, LaserCharge, LaserFire, PrismCall, PrismDeath, PrismStab,
};
use crate::sim::core::brain::{Node, Status, Tree};
use crate::sim::core::graph::StateName::{Beam, Death, Idle, Stab, SummonEnd, SummonLoop, SummonStart, Sweep};
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, StateName, cue, untag};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{
    Access, Event, EventKind, Facing, Id, Kind, RegisterState, Saved, Secs, Sent, Switches, Tags, Ticks, Unit, grid,
    lifecycle, locomotion, trace,
};
use crate::sim::creatures::gestalt::{lunacy, projectile};
use crate::sim::rules::behaviours::flee::run_away;
use crate::sim::rules::behaviours::follow::face;
use crate::sim::rules::behaviours::{reasons, stand_still, walk_home};
use crate::sim::rules::combat::area::AreaAttack;
use crate::sim::rules::combat::chase::{self, ChaseTuning};
use crate::sim::rules::combat::flinch::Flinch;
use crate::sim::rules::combat::{Fighter, Find, Tactics, attack, targets};
use crate::sim::rules::{Blueprint, RegisterBlueprint, home};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::Prism, &PRISM);
    app.state_component::<Prism>(Saved("prism"), Sent::to_all());
}

/// What the guardian's second form remembers.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Prism {
    /// From the lock to the end of a beam or a sweep.
    pub aim: Option<Aim>,
    /// It does not back off before this tick.
    #[reflect(@Unit::Tick)]
    dodges_at: Ticks,
    #[reflect(@Unit::Count)]
    loops_left: u32,
}

pub const PRISM: Blueprint = Blueprint {
    tags: super::TAGS.union(Tags::FLYING),
    tune: |world, id| {
        super::tune(world, id);
        let tuning = world.tuning::<GuardianTuning>(id);
        world.attach(id, AreaAttack::new(tuning.splash.radius, tuning.splash.share));
        physics::set_body(world, id, Body::flyer(tuning.prism.body));
    },
    build: |world, id| {
        super::build(world, id, Flinch::chained(5));
        let summon_at = world.now() + world.tuning::<GuardianTuning>(id).call.first_after.ticks();
        world.attach(id, (Prism::default(), Guardian { summon_at, ..default() }));
    },
    graph: Some(&GRAPH),
    brain: Some(&TREE),
    tactics: Tactics { scan: Some(scan), keep: Some(super::keeps), ..Tactics::USUAL },
    haunt: |_, _, _| false,
    ..Blueprint::new("The Prism", "It burns every line twice. While it does, it cannot back away.")
};

const LOCK: Ticks = 21;
const LOOP: Ticks = 18;

/// The tick of a state on which its lasers start.
pub fn fires_at(state: StateName) -> Option<Ticks> {
    match state {
        Beam => Some(35),
        Sweep => Some(37),
        _ => None,
    }
}

/// The ticks on which it strikes at close quarters. Those past a state's end belong to the loop that follows.
pub(super) fn blows(state: StateName) -> &'static [Ticks] {
    match state {
        Stab => &[29, 45],
        SummonStart => &[26],
        SummonLoop => &[1, LOOP + 1],
        _ => &[],
    }
}

#[rustfmt::skip]
static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let attacking = |name, tags, ticks| {
        State::new(name).tags(tags).lasts(ticks)
            .on_enter(locomotion::stop).on_enter(attack::start).on_exit(block_dodging)
    };
    let lasering = |name| {
        let start = fires_at(name).unwrap_or(LOCK);
        attacking(name, Tags::BUSY | Tags::CANROTATE, 75).then(Idle)
            .at(0, cue(LaserCharge))
            .each_tick(follow_target)
            .at(LOCK, lock).at(LOCK, untag(Tags::CANROTATE))
            .at(start, patterns::fire).at(start, cue(LaserFire)).at(start + patterns::SECOND_WAVE, cue(LaserFire))
            .on_exit(|world, id| world.change(id, |prism: &mut Prism| prism.aim = None))
    };
    let stabbing = attacking(Stab, ATTACKING, 65).then(Idle).at(1, cue(GuardianWindUp));
    super::graph(135, |_, _| {}).and([
        blows(Stab).iter().fold(stabbing, |state, &tick| state.at(tick, cue(PrismStab)).at(tick, attack::land)),
        lasering(Beam),
        lasering(Sweep),
        attacking(SummonStart, ATTACKING, 25).then(SummonLoop)
            .on_enter(|world, id| set_loops(world, id, world.tuning::<GuardianTuning>(id).call.loops))
            .at(0, cue(PrismCall)),
        attacking(SummonLoop, ATTACKING, LOOP)
            .at(1, attack::land)
            .at(8, call).at(16, call)
            .on_timeout(loop_or_end),
        attacking(SummonEnd, ATTACKING, 20).then(Idle).on_enter(rest_from_calling),
        State::new(Death).tags(Tags::BUSY).ignores_all().mindless().lasts(120)
            .on_enter(super::start_dying)
            .on_enter(|world, _| world.resource_mut::<Switches>().guardian_defeated = true)
            .at(0, cue(PrismDeath))
            .at(65, |world, id| super::drop_loot_once(world, id, None))
            .at(87, cue(GuardianSlam))
            .on_timeout(lifecycle::remove),
    ])
    .on(EventKind::DoAttack, choose_attack)
});

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let can_attack =
        |world: &World, id| targets::of(world, id).is_some_and(|it| attack::can_attack(world, id, it).is_ok());
    let attack = chase::stand_and_attack(|_: &GuardianTuning| ChaseTuning { time: Secs(1.0), distance: f32::INFINITY });
    let is_threat = |world: &World, _, other| {
        world.is(other, Tags::CHARACTER | Tags::MONSTER)
            && world.has::<Fighter>(other)
            && !world.is(other, Tags::PLAYERGHOST | Tags::GHOST)
    };
    let stays_in_view = |world: &World, id, other| {
        !world.is(other, Tags::NOTARGET)
            && world.distance(id, other) <= world.tuning::<GuardianTuning>(id).prism_watches_within
    };
    let settle = Node::leaf("stop dodging", |visit, _| {
        set_dodging(visit.world, visit.id, false);
        Status::Succeeded
    })
    .because(|_, _| "always applies".into());
    let may_dodge = Node::leaf("unless it has just attacked", |visit, _| {
        let is_free = visit.world.read::<Prism>(visit.id).is_some_and(|prism| visit.now >= prism.dodges_at);
        if set_dodging(visit.world, visit.id, is_free) { Status::Succeeded } else { Status::Failed }
    })
    .because(|world, id| reasons::wait(world, world.read::<Prism>(id).map_or(0, |prism| prism.dodges_at)));
    // A dodge that began during an attack would still be running as the attack ends, and so get round the block.
    let is_between_attacks = |world: &World, id| !world.is(id, Tags::BUSY) || world.is(id, Tags::HIT);
    let dodge = Node::during(
        "between attacks",
        is_between_attacks,
        run_away(is_threat, |tuning: &GuardianTuning| tuning.dodge),
    )
    .because(move |world, id| format!("attacking: {}", reasons::yes_or_no(!is_between_attacks(world, id))));
    Tree(Node::priority(
        Secs(0.25),
        [
            Node::sequence([settle, Node::during("while it can attack", can_attack, attack).because(chase::standing)]),
            go_home(),
            Node::sequence([may_dodge, dodge]),
            face(most_worth_watching, stays_in_view).and_then(|world, id| _ = set_dodging(world, id, false)),
            stand_still(),
        ],
    ))
});

/// Returns what it was given.
fn set_dodging(world: &mut World, id: Id, is_dodging: bool) -> bool {
    world.change(id, |flinch: &mut Flinch| flinch.is_dodging = is_dodging);
    is_dodging
}

fn go_home() -> Node {
    Node::leaf("go home", |visit, memory| {
        let leash = visit.world.tuning::<GuardianTuning>(visit.id).hovering.leash;
        let has_strayed = home::distance(visit.world, visit.id).is_some_and(|away| away > leash);
        match set_dodging(visit.world, visit.id, has_strayed || memory.status == Status::Running) {
            true => walk_home(visit, 1.0),
            false => Status::Failed,
        }
    })
    .because(|world, id| {
        format!("{}, needs over {}", reasons::home(world, id), world.tuning::<GuardianTuning>(id).hovering.leash)
    })
}

fn most_worth_watching(world: &World, id: Id) -> Option<Id> {
    let nearest = |tags| {
        let is_it = |other| world.is(other, tags) && !world.is(other, Tags::NOTARGET);
        grid::nearest(world, world.position(id)?, world.tuning::<GuardianTuning>(id).prism_notices_within, is_it)
    };
    targets::of(world, id).or_else(|| nearest(Tags::PLAYER)).or_else(|| nearest(Tags::CHARACTER))
}

fn scan(world: &World, id: Id) -> Option<Find> {
    let tuning = &world.tuning::<GuardianTuning>(id);
    home::distance(world, id).filter(|away| *away < tuning.hovering.picks_nobody_beyond)?;
    Some(Find { target: *super::quarry(world, id, tuning.prism.picks_within).first()?, is_forced: false })
}

fn choose_attack(world: &mut World, id: Id, _: &Event) -> Reaction {
    let (Some(target), Some(&Guardian { summon_at, .. })) = (super::free_to_attack(world, id), world.read(id)) else {
        return Reaction::Pass;
    };
    let (GuardianTuning { call, hovering, .. }, away) = (world.tuning(id), world.distance(id, target));
    let (attack, course) = match away {
        _ if world.now() >= summon_at && away <= call.starts_within => (SummonStart, "call gestalts"),
        _ if away <= hovering.stabs_within => (Stab, "stab"),
        _ if world.dice().chance(0.5) => (Beam, "fire a beam"),
        _ => (Sweep, "sweep"),
    };
    trace::explain(world, id, course, |world| {
        let call = format!("first, a call: needs {} or less; {}", call.starts_within, reasons::wait(world, summon_at));
        let stab = format!("then a stab: needs {} or less", hovering.stabs_within);
        format!("its target is {away:.1} away\n{call}\n{stab}\nthen a beam or a sweep, by a coin")
    });
    Reaction::Go(attack)
}

fn block_dodging(world: &mut World, id: Id) {
    let until = world.now() + world.tuning::<GuardianTuning>(id).hovering.dodge_block.ticks();
    world.change(id, |prism: &mut Prism| prism.dodges_at = until);
}

fn offset_to_target(world: &World, id: Id) -> Option<Vec2> {
    Some(world.position(targets::of(world, id)?)? - world.position(id)?)
}

fn follow_target(world: &mut World, id: Id, age: Ticks) {
    let range = world.tuning::<GuardianTuning>(id).aim_follows_within;
    if let (Some(offset), Some(Facing(facing))) = (offset_to_target(world, id), world.write::<Facing>(id))
        && age <= LOCK
        && offset.length() <= range
        && facing.angle_to(offset).abs() <= FRAC_PI_4
    {
        *facing = offset.normalize_or(*facing);
    }
}

fn lock(world: &mut World, id: Id) {
    let (Some(from), Some(&Facing(facing))) = (world.position(id), world.read(id)) else { return };
    let offset = offset_to_target(world, id);
    let heading = offset.map_or(facing, |offset| offset.normalize_or(facing));
    world.change(id, |prism: &mut Prism| prism.aim = Some(Aim { from, heading, distance: offset.map(Vec2::length) }));
}

/// Its light, which it draws in as it winds up a laser.
pub(super) fn dimmed(world: &World, id: Id, radius: f32) -> f32 {
    const DIMMEST: f32 = 2.5 / 4.5;
    let age = graph::age(world, id);
    match graph::state_of(world, id).and_then(fires_at) {
        Some(start) if age < start => radius * 1.0.lerp(DIMMEST, (age as f32 / LOCK as f32).min(1.0)),
        _ => radius,
    }
}

fn set_loops(world: &mut World, id: Id, loops: u32) {
    world.change(id, |prism: &mut Prism| prism.loops_left = loops);
}

fn call(world: &mut World, id: Id) {
    let (Some(at), tuning) = (world.position(id), world.tuning::<GuardianTuning>(id).call) else { return };
    let is_up = |other| lunacy::is_present(world, other) && !world.is(other, Tags::KNOCKOUT);
    let players = grid::within(world, at, tuning.range, is_up);
    if players.is_empty() {
        set_loops(world, id, 0);
    }
    for player in players {
        let kind = if world.dice().chance(tuning.guard_chance) { Kind::LargeGuard } else { Kind::GestaltProjectile };
        projectile::ambush(world, id, kind, player, world.position(player).unwrap_or(at) - at);
    }
}

fn loop_or_end(world: &mut World, id: Id) {
    let left = world.read::<Prism>(id).map_or(0, |prism| prism.loops_left.saturating_sub(1));
    set_loops(world, id, left);
    graph::enter(world, id, if left > 0 { SummonLoop } else { SummonEnd }, Cause::Timeout);
}

fn rest_from_calling(world: &mut World, id: Id) {
    let ready = world.now() + world.tuning::<GuardianTuning>(id).prism.summon_cooldown.ticks();
    world.change(id, |guardian: &mut Guardian| guardian.summon_at = ready);
}
