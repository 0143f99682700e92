//! A laser: one blast at one point, and the scorch that it leaves.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::StateName::{Armed, Fired, Idle};
use crate::sim::core::graph::{self, Cause, Graph, State};
use crate::sim::core::limits::Limit;
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::Body;
use crate::sim::core::{
    Access, Event, Id, Kind, Knock, LastId, Phase, RegisterState, Saved, Sent, Tags, Tick, Ticks, TileMap, Unit, grid,
    lifecycle, raise,
};
use crate::sim::creatures::guardian::GuardianTuning;
use crate::sim::rules::combat::blow::{self, DamageOverride, Strike};
use crate::sim::rules::combat::{Fighter, rules};
use crate::sim::rules::ground::light::{self, Source};
use crate::sim::rules::ground::picking;
use crate::sim::rules::ground::work::{self, Workable};
use crate::sim::rules::items::{inventory, loot};
use crate::sim::rules::statuses::weather::Temperature;
use crate::sim::rules::statuses::{cold, knockback};
use crate::sim::rules::vitals::{health, sanity};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::Laser, &LASER).blueprint(Kind::Scorch, &SCORCH);
    app.editable_component::<Laser>(Saved("laser"), Sent::to_all())
        .state_component::<Scorch>(Saved("scorch"), Sent::to_all())
        .state_resource::<LaserLists>("laser_waves")
        .add_systems(Tick, forget_spent_lists.in_set(Phase::RunPatterns).after(super::crown::plant));
}

/// How one blast differs from the rest.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Laser {
    pub caster: Option<Id>,
    /// The lists that it shares with others. With none, it has a fresh pair.
    #[reflect(@Unit::Number)]
    pub lists: Option<u32>,
    /// It does all the same, unseen.
    pub is_empty: bool,
    pub scorches: bool,
    #[reflect(@Scales::LIMIT, @Unit::Factor)]
    pub scales: Scales,
    pub shove: Option<Shove>,
    pub instead: DamageOverride,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Scales {
    pub sparks: f32,
    pub scorch: f32,
    pub radius: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Shove {
    #[reflect(@Knock::STRENGTH, @Unit::Factor)]
    pub strength: f32,
    /// The strength for a heavy victim, if that differs.
    #[reflect(@Knock::STRENGTH, @Unit::Factor)]
    pub heavy: Option<f32>,
    pub lands: bool,
}

impl Scales {
    pub const LIMIT: Limit = Limit(0.0, 10.0);
}

impl Default for Scales {
    fn default() -> Self {
        Self { sparks: 1.0, scorch: 1.0, radius: 1.0 }
    }
}

impl Default for Laser {
    fn default() -> Self {
        Self {
            caster: None,
            lists: None,
            is_empty: false,
            scorches: true,
            scales: default(),
            shove: None,
            instead: default(),
        }
    }
}

/// A scorch's scale.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Scorch(#[reflect(@Unit::Factor)] pub f32);

/// What each wave of lasers has struck and tossed, so that it does neither twice.
#[derive(Resource, Serialize, Deserialize, Clone, Default)]
pub struct LaserLists {
    pub waves: BTreeMap<u32, Lists>,
    issued: u32,
}

#[derive(Serialize, Deserialize, Clone, Default)]
pub struct Lists {
    pub hit: BTreeSet<Id>,
    pub tossed: BTreeSet<Id>,
}

pub const SPARKS: Ticks = 15;
pub const SCORCH_LASTS: Ticks = 25;

pub const LASER: Blueprint = Blueprint {
    tags: Tags::of(&[Tags::HOSTILE, Tags::NOTARGET, Tags::NOCLICK, Tags::HIDDEN]),
    tune: |world, id| {
        world.attach(id, Fighter { damage: world.tuning::<GuardianTuning>(id).laser.damage, ..default() })
    },
    build: |world, id| world.attach(id, Laser::default()),
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    ..Blueprint::new("Laser", "It comes twice.")
};

pub const SCORCH: Blueprint = Blueprint {
    tags: Tags::of(&[Tags::FX, Tags::NOCLICK, Tags::NOBLOCK]),
    build: |world, id| world.attach(id, Scorch(1.0)),
    graph: Some(&FADING),
    haunt: |_, _, _| false,
    ..Blueprint::new("Scorch", "The stone is still ringing.")
};

#[rustfmt::skip]
static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let shine = |radius| move |world: &mut World, id| if is_full(world, id) { light::set(world, id, Source::Laser, radius) };
    Graph::new([
        State::new(Idle).lasts(1).on_timeout(lifecycle::remove),
        State::new(Armed).lasts(1).then(Fired),
        State::new(Fired).lasts_for(|world, id| Some(if is_full(world, id) { SPARKS + 2 } else { 2 }))
            .at(0, shine(1.0)).at(0, blast)
            .at(4, shine(0.5))
            .at(5, shine(0.0))
            .on_timeout(lifecycle::remove),
    ])
});

static FADING: LazyLock<Graph> =
    LazyLock::new(|| Graph::new([State::new(Idle).lasts(SCORCH_LASTS).on_timeout(lifecycle::remove)]));

fn is_full(world: &World, id: Id) -> bool {
    world.read::<Laser>(id).is_some_and(|laser| !laser.is_empty)
}

pub fn new_lists(world: &mut World) -> u32 {
    let all = world.resource_mut::<LaserLists>().into_inner();
    all.issued += 1;
    all.issued
}

fn forget_spent_lists(lasers: Query<&Laser>, mut all: ResMut<LaserLists>) {
    all.waves.retain(|wave, _| lasers.iter().any(|laser| laser.lists == Some(*wave)));
}

pub fn fire(world: &mut World, at: Vec2, laser: Laser, delay: Ticks) -> Id {
    let id = lifecycle::shoot(world, laser.caster, Kind::Laser, at);
    world.attach(id, laser);
    trigger(world, id, delay);
    id
}

/// Replaces any trigger that is pending. Does nothing once it has fired.
pub fn trigger(world: &mut World, id: Id, delay: Ticks) {
    match (graph::state_of(world, id), delay) {
        (Some(Fired) | None, _) => {}
        (_, 0) => graph::enter(world, id, Fired, Cause::Rule),
        _ => {
            graph::enter(world, id, Armed, Cause::Rule);
            graph::end_in(world, id, delay);
        }
    }
}

/// What has no body is as wide as a player.
pub(super) fn girth(world: &World, id: Id) -> f32 {
    world.read::<Body>(id).map_or(0.5, |body| body.radius)
}

struct Blast {
    id: Id,
    at: Vec2,
    radius: f32,
    laser: Laser,
    lists: Lists,
}

fn blast(world: &mut World, id: Id) {
    const SPARED: Tags = Tags::of(&[Tags::ANY_GESTALT, Tags::GESTALT_BOSS, Tags::PLAYERGHOST, Tags::FX, Tags::DECOR]);
    let (Some(&laser), Some(at)) = (world.read::<Laser>(id), world.position(id)) else { return };
    let shared = laser.lists.and_then(|wave| world.resource_mut::<LaserLists>().waves.remove(&wave));
    let laser = Laser { caster: laser.caster.filter(|caster| world.has::<Fighter>(*caster)), ..laser };
    let radius = world.tuning::<GuardianTuning>(id).laser.radius * laser.scales.radius;
    let mut blast = Blast { id, at, radius, laser, lists: shared.unwrap_or_default() };

    if !laser.is_empty {
        raise(world, id, Event::Blast);
        if laser.scorches && world.resource::<TileMap>().is_land(at) {
            let scorch = lifecycle::spawn(world, Kind::Scorch, at);
            world.attach(scorch, Scorch(laser.scales.scorch));
        }
    }
    let can_be_struck = |other| {
        (world.has::<Fighter>(other) || world.has::<Workable>(other) || picking::is_ready(world, other))
            && !(world.is(other, SPARED) || world.has::<Laser>(other) || health::is_dead(world, other))
            && !blast.lists.hit.contains(&other)
    };
    for victim in blast.reach(world, can_be_struck) {
        raise(world, victim, Event::OnAlterGuardianLasered);
        blast.strike(world, victim);
    }
    for item in blast.reach(world, |item| inventory::is_loose(world, item) && !world.has::<Walker>(item)) {
        blast.toss(world, item);
    }
    if let Some(wave) = laser.lists {
        world.resource_mut::<LaserLists>().waves.insert(wave, blast.lists);
    }
}

impl Blast {
    fn reach(&self, world: &World, filter: impl Fn(Id) -> bool) -> Vec<Id> {
        const WIDEST_BODY: f32 = 4.0;
        let is_touched = |other| world.distance(self.id, other) < self.radius + girth(world, other);
        grid::within(world, self.at, self.radius + WIDEST_BODY, |other| filter(other) && is_touched(other))
    }

    fn strike(&mut self, world: &mut World, victim: Id) {
        if let Some(&Workable { leaves, .. }) = world.read(victim) {
            let leaves = leaves.filter(|remains| !Blueprint::of(world, *remains).tags.contains(Tags::STUMP));
            world.change(victim, |workable: &mut Workable| workable.leaves = leaves);
            work::destroy(world, victim, self.laser.caster);
        } else if picking::is_ready(world, victim) && !world.is(victim, Tags::INTENSE) {
            let newest = world.resource::<LastId>().0;
            picking::pick(world, self.id, victim);
            (newest + 1..=world.resource::<LastId>().0).for_each(|produce| self.toss(world, Id(produce)));
        } else if rules::targetable(world, self.id, victim).is_ok() {
            self.burn(world, victim);
        } else {
            return;
        }
        self.lists.hit.insert(victim);
    }

    fn burn(&self, world: &mut World, victim: Id) {
        const WARMTH: f32 = 10.0;
        let source = self.laser.caster.unwrap_or(self.id);
        blow::strike(world, source, victim, Strike { instead: self.laser.instead, ..Strike::SURE });
        if let (Some(Shove { strength, heavy, lands }), Some(from)) = (self.laser.shove, world.position(source)) {
            let strength = heavy.filter(|_| knockback::is_heavy(world, victim)).unwrap_or(strength);
            let radius = self.radius + from.distance(self.at);
            raise(world, victim, Event::Knockback(Knock { from, radius, strength, lands }));
        }
        if health::is_alive(world, victim) {
            match world.is(victim, Tags::FROZEN) {
                true => raise(world, victim, Event::Unfreeze),
                false => cold::chill(world, victim, -2.0),
            }
            world.change(victim, |heat: &mut Temperature| {
                heat.value = heat.value.max((heat.value + WARMTH).min(WARMTH))
            });
            sanity::add(world, victim, -world.tuning::<GuardianTuning>(self.id).laser.sanity);
        }
    }

    fn toss(&mut self, world: &mut World, item: Id) {
        if !inventory::is_loose(world, item) || !self.lists.tossed.insert(item) {
            return;
        }
        self.lists.hit.insert(item);
        match graph::state_of(world, item) {
            Some(Armed) if world.is(item, Tags::TRAP) => graph::enter(world, item, Idle, Cause::Rule),
            _ => loot::toss(world, item, self.id, 0.2),
        }
    }
}
