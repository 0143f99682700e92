//! What a fire does to its surroundings: it heats, thaws and hurts them.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{FireTuning, Flammable, Nature, can_ignite, smoulder};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Id, Secs, Stimulus, TICK_SECS, Tags, Ticks, Unit, grid, in_id_order};
use crate::sim::rules::statuses::{cold, sleep};
use crate::sim::rules::vitals::health::{self, Harm};

const PULSE: Secs = Secs(0.5);
/// Within its range, a fire gives at least this share of its heat.
const LEAST_SHARE: f32 = 0.1;
/// The coldness that a unit of heat removes.
const THAWING: f32 = 0.25;

/// The heat that it held at a tick. It has been cooling since.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Heated {
    #[reflect(@Unit::Points)]
    heat: f32,
    #[reflect(@Unit::Tick)]
    at: Ticks,
}

/// It is taking fire damage.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone)]
pub struct Scorched {
    #[reflect(@Unit::Tick)]
    since: Ticks,
    flames: Vec<Flame>,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Flame {
    fire: Id,
    #[reflect(@Unit::Rate)]
    heat: f32,
    #[reflect(@Unit::Tick)]
    until: Ticks,
}

pub(super) fn pulse(world: &mut World, fire: Id) {
    let (Some(at), Some(&Flammable { heat, heat_range, damage_range, .. })) = (world.position(fire), world.read(fire))
    else {
        return;
    };
    timers::start(world, fire, Timer::FirePulse, PULSE.ticks());
    for id in grid::within(world, at, heat_range.max(damage_range), |_| true) {
        let distance = world.distance_to(id, at);
        if distance <= heat_range {
            let share = (1.0 - (distance / heat_range).powi(2)).max(LEAST_SHARE);
            warm(world, id, heat * share * PULSE.0);
            cold::chill(world, id, -THAWING * heat * PULSE.0);
        }
        if distance <= damage_range
            && world.has::<Flammable>(id)
            && health::is_alive(world, id)
            && !world.is(id, Tags::FIREIMMUNE)
        {
            lick(world, id, Flame { fire, heat, until: world.now() + PULSE.ticks() });
        }
    }
}

fn warm(world: &mut World, id: Id, added: f32) {
    let takes_heat = |flammable: &&Flammable| {
        flammable.nature == Nature::Object && can_ignite(world, id) && !world.is(id, Tags::SMOLDER)
    };
    let Some(&Flammable { flash_point, .. }) = world.read::<Flammable>(id).filter(takes_heat) else { return };
    let (now, cooling) = (world.now(), world.tuning::<FireTuning>(id).cooling);
    let kept = world
        .read::<Heated>(id)
        .map_or(0.0, |old| (old.heat - cooling * now.saturating_sub(old.at) as f32 * TICK_SECS).max(0.0));
    world.attach(id, Heated { heat: kept + added, at: now });
    if kept + added > flash_point {
        smoulder(world, id, flash_point);
    }
}

fn lick(world: &mut World, id: Id, flame: Flame) {
    let mut scorched =
        world.read::<Scorched>(id).cloned().unwrap_or(Scorched { since: world.now(), flames: Vec::new() });
    scorched.flames.retain(|other| other.fire != flame.fire);
    scorched.flames.push(flame);
    world.attach(id, scorched);
    sleep::wake(world, id);
}

pub fn scorch(world: &mut World, victims: &mut QueryState<&Id, With<Scorched>>) {
    for id in in_id_order(victims.iter(world).copied()) {
        let (now, tuning) = (world.now(), world.tuning::<FireTuning>(id));
        let Some(Scorched { since, flames }) = world.write(id) else { continue };
        flames.retain(|flame| now <= flame.until);
        let rate = flames.iter().map(|flame| flame.heat).sum::<f32>().min(tuning.most_damage);
        if flames.is_empty() {
            world.detach::<Scorched>(id);
        } else if now > *since + tuning.grace.ticks() {
            health::drain(world, id, rate * TICK_SECS, Harm { by: None, stimulus: Some(Stimulus::Fire) });
        }
    }
}
