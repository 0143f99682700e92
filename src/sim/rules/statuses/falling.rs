//! Sinking in water and falling into the void, and coming ashore again.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{fire, override_state, weather};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::graph::StateName::{Falling, Idle, Landing};
use crate::sim::core::graph::{Graph, State};
use crate::sim::core::limits::FRACTION;
use crate::sim::core::locomotion::{self, Walker};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Event, EventKind, Id, Position, RegisterState, Saved, Secs, Sent, Span, Tags, Tile, TileMap, in_id_order,
    lifecycle, physics, raise,
};
use crate::sim::rules::combat::targets;
use crate::sim::rules::items::WornSlot;
use crate::sim::rules::items::inventory::Inventory;
use crate::sim::rules::vitals::health::{self, Harm, Health};
use crate::sim::rules::vitals::sanity::{self, Sanity};

pub fn plugin(app: &mut App) {
    app.tuning_table::<FallTuning>("falling");
    app.state_component::<Sunk>(Saved("sunk"), Sent::never());
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FallTuning {
    pub time: Secs,
    pub from_shore: Span,
    pub cost: f32,
    pub cost_floor: f32,
    #[reflect(@FRACTION)]
    pub items_lost: f32,
}

/// It is under water, and will pay for it when it comes ashore.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Sunk;

pub fn look_down(world: &mut World, walkers: &mut QueryState<(&Id, &Position), (With<Walker>, Without<Dormant>)>) {
    let map = world.resource::<TileMap>();
    for id in in_id_order(walkers.iter(world).filter(|(_, at)| !map.is_land(at.0)).map(|(id, _)| *id)) {
        // A knockback has its own way of putting a player back.
        let is_borne_up = world.is(id, Tags::FALLING | Tags::FLIGHT | Tags::KNOCKBACK | Tags::DEVOURED)
            || health::is_invincible(world, id)
            || physics::flies(world, id);
        if health::is_alive(world, id) && !is_borne_up {
            raise(world, id, if is_over_water(world, id) { Event::OnSink } else { Event::OnFallInVoid });
        }
    }
}

fn is_over_water(world: &World, id: Id) -> bool {
    let map = world.resource::<TileMap>();
    world.position(id).is_some_and(|at| map.tile_at(at) == Tile::Water)
}

impl Graph {
    pub fn with_falling(self) -> Self {
        let tags = Tags::BUSY | Tags::FALLING | Tags::NOATTACK | Tags::INVISIBLE | Tags::NOELECTROCUTE;
        let falling = State::new(Falling)
            .tags(tags)
            .mindless()
            .lasts_for(|world, id| Some(world.tuning::<FallTuning>(id).time.ticks()));
        self.and([
            falling.then(Landing).on_enter(lose_footing).on_timeout(come_ashore).on_exit(physics::rebuild),
            State::new(Landing).tags(Tags::BUSY).mindless().lasts(40).then(Idle).on_enter(wring_out),
        ])
        .on(EventKind::OnSink, |world, id, _| override_state(world, id, Falling))
        .on(EventKind::OnFallInVoid, |world, id, _| override_state(world, id, Falling))
    }
}

fn lose_footing(world: &mut World, id: Id) {
    locomotion::stop(world, id);
    targets::drop_target(world, id);
    physics::rebuild(world, id);
    if is_over_water(world, id) {
        fire::extinguish(world, id);
        world.attach(id, Sunk);
    }
}

fn come_ashore(world: &mut World, id: Id) {
    if let Some(point) = world.position(id).and_then(|at| landing_point(world, id, at)) {
        lifecycle::teleport(world, id, point);
    }
}

fn wring_out(world: &mut World, id: Id) {
    if world.has::<Sunk>(id) {
        world.detach::<Sunk>(id);
        weather::soak(world, id, weather::SOAKED);
        if world.is(id, Tags::PLAYER) {
            pay_the_water(world, id);
        }
    }
}

fn landing_point(world: &mut World, id: Id, from: Vec2) -> Option<Vec2> {
    const BEARINGS: usize = 24;
    let (cell, shore) = world.resource::<TileMap>().nearest_land(from)?;
    let from_shore = world.tuning::<FallTuning>(id).from_shore;
    let mut tries = (0..BEARINGS).filter_map(|_| {
        let point = shore + world.dice().heading() * world.dice().roll(from_shore);
        // Not on the very brink, where the land's edge would push it about.
        world.resource::<TileMap>().has_room(point, 0.6).then_some(point)
    });
    Some(tries.next().unwrap_or(world.resource::<TileMap>().centre_of(cell)))
}

fn pay_the_water(world: &mut World, id: Id) {
    let tuning = world.tuning::<FallTuning>(id);
    let cost = |value: Option<f32>| (value.unwrap_or(0.0) - tuning.cost_floor).clamp(0.0, tuning.cost);
    health::add(world, id, -cost(world.read::<Health>(id).map(|health| health.meter.value)), Harm::default());
    sanity::add(world, id, -cost(world.read::<Sanity>(id).map(|sanity| sanity.meter.value)));

    let Some(inventory) = world.read::<Inventory>(id).cloned() else { return };
    let mut carried: Vec<Id> = inventory.slots.iter().flatten().copied().collect();
    let count = (carried.len() as f32 * tuning.items_lost) as usize;
    carried.retain(|item| !world.is(*item, Tags::IRREPLACEABLE));
    let mut lost = Vec::from_iter(inventory.worn(WornSlot::Hand).filter(|item| !world.is(*item, Tags::IRREPLACEABLE)));
    for _ in 0..count.min(carried.len()) {
        let index = world.dice().roll(Span(0.0, carried.len() as f32)) as usize;
        lost.push(carried.remove(index.min(carried.len() - 1)));
    }
    for item in lost {
        lifecycle::remove(world, item);
    }
}
