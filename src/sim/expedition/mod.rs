//! The expedition: one cave, one road through it, and the tasks along the way.
//!
//! All its state is on one unseen thing, so that saves, keyframes and the inspector take it as they take any other.

pub mod aim;
pub mod charms;
mod difficulty;
pub mod fork;
mod gloom;
mod gossip;
pub mod kit;
mod litter;
pub mod offering;
pub mod patrol;
mod pool;
mod rain;
pub mod region;
pub mod road;
pub mod stall;
mod tally;
pub mod tasks;
#[cfg(test)]
pub mod tests;
pub mod waypost;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use self::fork::{Fork, Place};
pub use self::tally::Tally;
use self::tasks::Task;
use super::core::limits::{COORDINATE, COUNT, FRACTION, Limit};
use super::core::{
    Access, Controls, Id, Kind, Lasting, Phase, Prefab, Region, RegisterState, Secs, Sent, Tags, Tick, Ticks, Unit,
    in_id_order,
};
use super::goal::Progress;
use super::rules::vitals::health;
use super::rules::{Blueprint, RegisterBlueprint};
use crate::sim::core::replication::{Audience, Companions};
use crate::sim::core::tuning::RegisterTuning;

pub fn plugin(app: &mut App) {
    app.add_plugins((stall::plugin, charms::plugin, offering::plugin, patrol::plugin, difficulty::plugin));
    app.tuning_table::<ExpeditionTuning>("expedition").blueprint(Kind::Road, &ROAD);
    app.state_component::<Expedition>(Lasting("expedition"), Sent::to_all().with_companions())
        .add_plugins((tasks::plugin, tally::plugin, gloom::plugin, gossip::plugin))
        .add_systems(Tick, (patrol::move_homes, charms::work, go_on, offering::fill).chain().in_set(Phase::Tasks));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ExpeditionTuning {
    pub waypost_range: f32,
    pub waypost_health: f32,
    pub waypost_sanity: f32,
    pub ripple: Secs,
    #[reflect(@COUNT)]
    pub search: f32,
    pub pool_range: f32,
    #[reflect(@FRACTION)]
    pub pool_sanity: f32,
    pub rain_gap: Secs,
    pub rain_warning: Secs,
    pub rain_lasts: Secs,
    pub appears_within: tasks::EntranceTuning,
    pub gathers_within: f32,
    pub waypost_fuel: f32,
    #[reflect(@Limit(0.1, 10.0))]
    pub road_speed: f32,
    pub gloom: f32,
    pub shades: gloom::ShadeTuning,
    pub harm: f32,
    #[reflect(@Limit(0.0, 10.0))]
    pub growth: f32,
    pub litter_lasts: Secs,
    #[reflect(@Limit(0.0, 3.0))]
    pub kit: u32,
}

/// The road through the cave, and how far along it the run has come.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Expedition {
    /// What the cave was made from.
    #[reflect(@Unit::Number)]
    pub seed: u64,
    /// From the camp on. The first is only the camp's own post.
    pub legs: Vec<Leg>,
    /// How many legs, from the first, end at a lit waypost.
    #[reflect(@Unit::Count)]
    pub lit: u32,
    /// The posts that a ripple of light has yet to reach, the last first.
    ripple: Vec<Id>,
    pub tasks: Vec<Task>,
    /// How many tasks, from the first, are done.
    #[reflect(@Unit::Count)]
    pub done: u32,
    /// The foe or the ward of the present task, once it has appeared.
    pub subject: Option<Id>,
    /// That foe has fallen, or that ward has been kept safe.
    is_won: bool,
    /// The pieces of the gates that still bar the road.
    pub gate: Vec<Id>,
    pub places: Vec<Place>,
    /// What comes for a player whose sanity is low.
    #[reflect(ignore)]
    pub shade: Option<Prefab>,
    /// The players who are beside a lit waypost.
    pub resting: Vec<Id>,
    /// When the next spell of acid rain is announced, or the present one was.
    #[reflect(@Unit::Tick)]
    rain: Option<Ticks>,
    /// Where the players have been, which the map shows.
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub trail: Vec<Vec2>,
    pub tally: Tally,
}

impl Companions for Expedition {
    fn companions(&self, _: EntityRef, _: Audience) -> Vec<Id> {
        Vec::from_iter(self.subject)
    }
}

/// The road from one waypost to the next.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Leg {
    pub region: Region,
    pub waypost: Id,
    /// Where its posts stand, or should. The last is the waypost's place.
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub spots: Vec<Vec2>,
    #[serde(default)]
    pub fork: Option<Fork>,
    /// What its waypost offers, beside two charms.
    #[serde(default)]
    pub prize: Vec<Kind>,
}

pub const ROAD: Blueprint = Blueprint {
    tags: Tags::FX,
    build: |world, id| world.attach(id, Expedition::default()),
    haunt: |_, _, _| false,
    ..Blueprint::new("Lantern Road", "It goes all the way to the moon dais.")
};

impl Expedition {
    /// One that has yet to begin. Its first leg, which is only the camp's post, is lit.
    pub fn new(seed: u64, legs: Vec<Leg>) -> Self {
        Self { seed, legs, lit: 1, ..default() }
    }

    /// `None` in any other scenario.
    pub fn of(world: &World) -> Option<&Self> {
        world.read(world.resource::<Progress>().expedition?)
    }

    fn change<T>(world: &mut World, change: impl FnOnce(&mut Self) -> T) -> Option<T> {
        world.write(world.resource::<Progress>().expedition?).map(change)
    }

    pub fn task(&self) -> Option<&Task> {
        self.tasks.get(self.done as usize)
    }

    pub fn lit_legs(&self) -> impl DoubleEndedIterator<Item = &Leg> {
        self.legs.iter().take(self.lit as usize)
    }

    /// The first whose waypost is not yet lit.
    pub fn dark_leg(&self) -> Option<&Leg> {
        self.legs.get(self.lit as usize)
    }

    /// Where the posts stand, or should, in order along the ways that have been taken.
    pub fn spots(&self) -> impl Iterator<Item = Vec2> {
        self.legs.iter().flat_map(Leg::route)
    }

    /// The place to head for first. A far one is come to by the road, a few posts at a time.
    pub fn way(&self, from: Vec2, to: Vec2) -> Vec2 {
        const POSTS_AHEAD: usize = 2;
        /// Beside the posts, and not into them.
        const KERB: Vec2 = Vec2::new(0.0, -1.0);
        let spots: Vec<Vec2> = self.spots().collect();
        let nearest = |point: Vec2| {
            (0..spots.len()).min_by(|a, b| spots[*a].distance(point).total_cmp(&spots[*b].distance(point)))
        };
        match nearest(from).zip(nearest(to)) {
            Some((here, there)) if there > here + POSTS_AHEAD => spots[here + POSTS_AHEAD] + KERB,
            Some((here, there)) if here > there + POSTS_AHEAD => spots[here - POSTS_AHEAD] + KERB,
            _ => to,
        }
    }

    pub fn region_at(&self, point: Vec2) -> Option<Region> {
        region::at(self.legs.iter().map(|leg| (leg.region, leg.every_spot())), point)
    }
}

/// What needs no finer time is looked at this often.
const BEAT: Ticks = 10;
/// The trail has a point for about every so many units walked.
const STRIDE: f32 = 9.0;

fn go_on(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    if Expedition::of(world).is_none() {
        return;
    }
    let has_lit_a_waypost = road::ripple(world).is_some();
    if !has_lit_a_waypost && !world.now().is_multiple_of(BEAT) {
        return;
    }
    let players = in_id_order(players.iter(world).copied());
    let living: Vec<Id> = players.iter().copied().filter(|player| health::is_alive(world, *player)).collect();
    // At once, so that the waypost's save holds the reward.
    if has_lit_a_waypost {
        tasks::pursue(world, &living);
    }
    if world.now().is_multiple_of(BEAT) {
        waypost::tend(world, &players);
        difficulty::apply(world, &players);
        fork::note_the_way(world, &living);
        road::join(world);
        tasks::pursue(world, &living);
        rain::pass(world, &living);
        leave_a_trail(world, &living);
        for player in living {
            gloom::weigh_on(world, player);
            litter::sweep_round(world, player);
            gossip::speak_to(world, player);
        }
    }
}

fn leave_a_trail(world: &mut World, players: &[Id]) {
    for at in players.iter().filter_map(|player| world.position(*player)).collect::<Vec<_>>() {
        Expedition::change(world, |Expedition { trail, .. }| {
            let is_new = trail.iter().all(|point| point.distance(at) > STRIDE);
            trail.extend(is_new.then_some(at.round()));
        });
    }
}
