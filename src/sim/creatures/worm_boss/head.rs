//! The head, which stands in the newest mound during a halt.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::chunk::{self, Flow, InChunk};
use super::eating::{self, Stomach};
use super::{NAME, PIECE, WormBossTuning, cycle, death, is_in, living_worm, turn, wounds};
use crate::sim::core::Effect::{BossChew, BossDeath, BossHurt, BossSpit, BossSwallow, BossTaunt};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, StateName, cue, tag, untag};
use crate::sim::core::{
    Access, Effect, Event, EventKind, Facing, Hook, Id, Kind, RegisterState, Saved, Sent, Tags, Ticks, Unit,
};
use crate::sim::rules::combat::targets;
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint, parts};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::WormBossHead, &WORM_BOSS_HEAD);
    app.state_component::<Head>(Saved("worm_boss_head"), Sent::to_all());
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Default)]
pub enum Arrival {
    #[default]
    Empty,
    /// With what it took at the last dive.
    Full,
    Biting,
    /// It died on the way, and comes only half way up.
    Buried,
}

/// The worm boss's head, which stands in the newest mound during a halt.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Head {
    pub arrival: Arrival,
    /// It is to stand dazed, once it is up.
    #[serde(default)]
    pub is_dazzled: bool,
    /// The ticks of its recent flinches.
    #[reflect(@Unit::Tick)]
    hits: Vec<Ticks>,
    /// The `eat` states of this meal so far.
    #[reflect(@Unit::Count)]
    mouthfuls: u32,
}

pub const WORM_BOSS_HEAD: Blueprint = Blueprint {
    tags: PIECE.union(Tags::WORM_BOSS_HEAD),
    build: |world, id| world.attach(id, Head::default()),
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    hurts_to_strike: InChunk::is_thorny,
    ..Blueprint::new(NAME, "Its belly is empty. Anything dropped where it rises would keep it busy.")
};

#[rustfmt::skip]
static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let (chew, spit_in_place) = (for_the_worm(eating::chew), for_the_worm(death::disgorge));
    let dying = |name| State::new(name).tags(Tags::DEAD | Tags::CANROTATE | Tags::BUSY).on_enter(for_the_worm(health::kill));
    Graph::new([
        State::new(Idle).tags(Tags::IDLE | Tags::CANROTATE).each_tick(resume_eating),
        State::new(Emerge).tags(Tags::IDLE | Tags::CANROTATE | Tags::BUSY).lasts_for(emerge_length)
            .at(8, open_to_shock_if_empty)
            .on(EventKind::SyncElectrocute, shock_late_in_emerging)
            .on_timeout(go(after_emerging)),

        State::new(Dazed).tags(Tags::BUSY).then(Idle)
            .lasts_for(|world, id| Some(world.tuning::<WormBossTuning>(id).dazed_for.ticks()))
            .at(0, cue(Effect::Dazed)),

        State::new(Eat).tags(Tags::BUSY).lasts(24)
            .at(12, cue(BossChew)).at(12, for_the_worm(eating::munch))
            .on(EventKind::SyncElectrocute, shock_in_place)
            .on_timeout(go(after_eating)),
        State::new(Swallow).tags(Tags::BUSY).lasts(30).then(Idle)
            .at(0, cue(BossSwallow))
            .at(13, chew).at(16, chew).at(18, chew).at(20, chew)
            .at(20, tag(Tags::CANELECTROCUTE))
            .on_exit(for_the_worm(start_digesting)),
        State::new(Spit).tags(Tags::BUSY).lasts(36).then(Taunt)
            .at(20, cue(BossSpit))
            .at(22, spit).at(22, tag(Tags::CANELECTROCUTE)),
        State::new(Taunt).tags(Tags::CANROTATE | Tags::BUSY | Tags::CANELECTROCUTE).lasts(45).then(Idle)
            .at(0, cue(BossTaunt))
            .on_exit(for_the_worm(settle)),
        State::new(Move).tags(Tags::MOVE | Tags::CANROTATE | Tags::NOELECTROCUTE).lasts(7)
            .on_enter(face_its_way)
            .on_enter(set_flow(Flow::TransitionToSegmented))
            .on_exit(set_flow(Flow::Idle))
            .on_timeout(cycle::leave),

        State::new(Hit).tags(Tags::HIT | Tags::BUSY | Tags::CANROTATE).lasts(12).then(Idle)
            .on_enter(count_hit)
            .on_enter(flee_if_harried)
            .at(0, cue(BossHurt)),
        State::new(SyncElectrocute).tags(SHOCKED).lasts_for(wounds::shock_length).then(Idle)
            .on_enter(count_hit),

        dying(Death).lasts(30).then(DeathLoop)
            .at(0, spit_in_place).at(0, cue(BossDeath)),
        dying(DeathLoop).lasts(30).on_timeout(go(after_thrashing)),
        dying(DeathUnderground)
            .at(0, cue(BossDeath)),
        dying(DeathEnded).lasts(40).on_timeout(death::finish),
    ])
    .on(EventKind::Attacked, |world, id, _| Reaction::unless(world.is(id, Tags::BUSY), Hit))
    .on(EventKind::WormBossMove, |world, id, _| Reaction::unless(world.is(id, Tags::BUSY | Tags::MOVE), Move))
    .on(EventKind::Taunt, |world, id, _| Reaction::unless(world.is(id, Tags::DEAD), Taunt))
    .on(EventKind::Death, |world, id, _| Reaction::unless(world.is(id, Tags::DEAD), Death))
    .on(EventKind::DeathUnderground, |world, id, _| Reaction::unless(world.is(id, Tags::DEAD), DeathUnderground))
    .on(EventKind::DeathEnded, |world, id, _| Reaction::unless(is_in(world, id, DeathEnded), DeathEnded))
    .on(EventKind::SyncElectrocute, shock)
});

pub(super) const SHOCKED: Tags = Tags::ELECTROCUTE.union(Tags::HIT).union(Tags::BUSY).union(Tags::NOELECTROCUTE);

/// A step that is done to the whole worm.
fn for_the_worm(verb: Hook) -> impl Fn(&mut World, Id) + Copy {
    move |world, id| parts::whole_of(world, id).into_iter().for_each(|worm| verb(world, worm))
}

/// A step that goes on to whichever state is chosen. A head with no worm only idles.
fn go(choose: fn(&mut World, Id, Id) -> StateName) -> impl Fn(&mut World, Id) {
    move |world, id| {
        let next = parts::whole_of(world, id).map_or(Idle, |worm| choose(world, id, worm));
        graph::enter(world, id, next, Cause::Timeout);
    }
}

fn set_flow(flow: Flow) -> impl Fn(&mut World, Id) {
    move |world, id| _ = InChunk::of(world, id).and_then(|link| link.change(world, |chunk| chunk.flow = flow))
}

pub(super) fn raise(world: &mut World, link: InChunk, arrival: Arrival) -> Option<Id> {
    let at = link.get(world)?.start;
    let id = link.spawn(world, Kind::WormBossHead, at);
    link.change(world, |chunk| chunk.head = Some(id));
    let behind = chunk::list(world, link.worm).iter().rev().nth(1).and_then(|chunk| chunk.end);
    let heading = toward_target(world, id).or_else(|| (at - behind?).try_normalize());
    let facing = Facing(heading.unwrap_or_else(|| world.dice().heading()));
    world.attach(id, (Head { arrival, ..default() }, facing));
    graph::enter(world, id, Emerge, Cause::Rule);
    Some(id)
}

fn toward_target(world: &World, id: Id) -> Option<Vec2> {
    (world.position(targets::of(world, parts::whole_of(world, id)?)?)? - world.position(id)?).try_normalize()
}

fn face_its_way(world: &mut World, id: Id) {
    if let Some(heading) = toward_target(world, id) {
        world.attach(id, Facing(heading));
    }
}

fn arrival_of(world: &World, id: Id) -> Arrival {
    world.read::<Head>(id).map_or(default(), |head| head.arrival)
}

fn emerge_length(world: &mut World, id: Id) -> Option<Ticks> {
    Some(match arrival_of(world, id) {
        Arrival::Biting => 40,
        Arrival::Full => 24,
        Arrival::Empty | Arrival::Buried => 20,
    })
}

fn open_to_shock_if_empty(world: &mut World, id: Id) {
    if arrival_of(world, id) == Arrival::Empty {
        tag(Tags::CANELECTROCUTE)(world, id);
    }
}

fn after_emerging(world: &mut World, id: Id, worm: Id) -> StateName {
    match eating::has_food(world, worm) {
        _ if health::is_dead(world, worm) => Death,
        _ if world.read::<Head>(id).is_some_and(|head| head.is_dazzled) && !eating::has_listed(world, worm) => Dazed,
        true => Eat,
        false => Idle,
    }
}

fn resume_eating(world: &mut World, id: Id, _: Ticks) {
    if living_worm(world, id).is_some_and(|worm| eating::has_food(world, worm) && !is_in(world, worm, Digesting)) {
        graph::enter(world, id, Eat, Cause::Rule);
    }
}

fn after_eating(world: &mut World, id: Id, worm: Id) -> StateName {
    let eaten = world.read::<Head>(id).map_or(0, |head| head.mouthfuls) + 1;
    let next = match eating::has_listed(world, worm) {
        true if eaten < world.tuning::<WormBossTuning>(worm).chews => Eat,
        true if chunk::tail_of(world, worm).is_some() => Swallow,
        true => Spit,
        false if eating::has_items(world, worm) => Spit,
        false if world.read::<Stomach>(worm).is_some_and(|stomach| stomach.unchewed > 0.0) => Eat,
        false if world.dice().chance(0.5) => Taunt,
        false => Idle,
    };
    world.change(id, |head: &mut Head| head.mouthfuls = if next == Eat { eaten } else { 0 });
    next
}

fn start_digesting(world: &mut World, worm: Id) {
    if eating::has_listed(world, worm) {
        turn(world, worm, Digesting);
    }
}

fn spit(world: &mut World, id: Id) {
    if let Some(worm) = parts::whole_of(world, id) {
        eating::spit(world, worm, Some(id));
    }
}

fn settle(world: &mut World, worm: Id) {
    if !is_in(world, worm, Digesting) {
        turn(world, worm, Idle);
    }
}

fn count_hit(world: &mut World, id: Id) {
    let now = world.now();
    let memory = world.tuning::<WormBossTuning>(id).hit_memory.ticks();
    world.change(id, |head: &mut Head| {
        head.hits.retain(|tick| now < tick + memory);
        head.hits.push(now);
    });
}

fn flee_if_harried(world: &mut World, id: Id) {
    if world
        .read::<Head>(id)
        .is_some_and(|head| head.hits.len() >= world.tuning::<WormBossTuning>(id).hits_to_flee as usize)
    {
        untag(Tags::BUSY)(world, id);
    }
}

fn shock(world: &mut World, id: Id, _: &Event) -> Reaction {
    let is_open = world.is(id, Tags::HIT | Tags::CANELECTROCUTE) && !world.is(id, Tags::ELECTROCUTE);
    if is_open { Reaction::Go(SyncElectrocute) } else { Reaction::unless(world.is(id, Tags::BUSY), SyncElectrocute) }
}

fn shock_late_in_emerging(world: &mut World, id: Id, event: &Event) -> Reaction {
    match (arrival_of(world, id), graph::age(world, id)) {
        (Arrival::Biting, 28..) | (Arrival::Full, 12..) => shock_in_place(world, id, event),
        _ => Reaction::Pass,
    }
}

/// Once in a state: it goes on with what it was doing, and takes longer over it.
fn shock_in_place(world: &mut World, id: Id, _: &Event) -> Reaction {
    if let Some(ticks) = wounds::shock_length(world, id).filter(|_| !world.is(id, Tags::ELECTROCUTE)) {
        tag(Tags::ELECTROCUTE)(world, id);
        graph::end_in(world, id, ticks);
    }
    Reaction::Consume
}

fn after_thrashing(world: &mut World, _: Id, worm: Id) -> StateName {
    if chunk::list(world, worm).len() > 1 { DeathLoop } else { DeathEnded }
}
