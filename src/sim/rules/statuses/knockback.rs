//! A player thrown off their feet, or shoved along on them.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::StateName::{Idle, Knockback, KnockbackLanded};
use crate::sim::core::graph::{Graph, Reaction, State, cue, untag};
use crate::sim::core::limits::SPEED;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Effect, Event, EventKind, Facing, Id, RegisterState, Saved, Sent, Tags, Ticks, TileMap, Unit, lifecycle,
    locomotion,
};
use crate::sim::rules::items::inventory;
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.tuning_table::<KnockbackTuning>("knockback");
    app.state_component::<Knocked>(Saved("knocked"), Sent::never());
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct KnockbackTuning {
    #[reflect(@SPEED)]
    pub thrown: f32,
    #[reflect(@SPEED)]
    pub landed: f32,
    pub slowing: f32,
}

/// The share of its speed that a knock loses at the rim of its radius, and beyond.
const RIM_LOSS: f32 = 0.3;
const TOUCHDOWN: Ticks = 10;

/// It is being knocked back.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Knocked {
    #[reflect(@Unit::Direction)]
    heading: Vec2,
    #[reflect(@Unit::Speed)]
    speed: f32,
    #[reflect(@Unit::Distance)]
    last_safe: Vec2,
}

impl Graph {
    pub fn with_knockback(self) -> Self {
        let airborne = Tags::NOINTERRUPT | Tags::JUMPING;
        let knocked = |name, ticks| {
            let state = State::new(name).tags(Tags::BUSY | Tags::KNOCKBACK | airborne).lasts(ticks).then(Idle);
            state
                .on_enter(locomotion::stop)
                .at(8, cue(Effect::BodyFall))
                .at(TOUCHDOWN, untag(airborne))
                .each_tick(slide)
                .on_exit(stop_sliding)
        };
        self.and([knocked(Knockback, 47), knocked(KnockbackLanded, 11)]).on(EventKind::Knockback, knock)
    }
}

pub fn is_heavy(world: &World, id: Id) -> bool {
    world.is(id, Tags::HEAVYBODY)
        || inventory::equipment(world, id).iter().any(|piece| world.is(*piece, Tags::HEAVYARMOR))
}

fn knock(world: &mut World, id: Id, event: &Event) -> Reaction {
    let (&Event::Knockback(knock), Some(at), Some(&Facing(facing))) = (event, world.position(id), world.read(id))
    else {
        return Reaction::Pass;
    };
    if health::is_dead(world, id) || world.is(id, Tags::FALLING | Tags::DEVOURED) {
        return Reaction::Pass;
    }
    let (tuning, distance) = (world.tuning::<KnockbackTuning>(id), at.distance(knock.from));
    let (state, base) =
        if knock.lands || is_heavy(world, id) { (KnockbackLanded, tuning.landed) } else { (Knockback, tuning.thrown) };
    let falloff = 1.0 - RIM_LOSS * if distance < knock.radius { (distance / knock.radius).powi(2) } else { 1.0 };
    let heading = (at - knock.from).normalize_or(-facing);
    world.attach(
        id,
        (Facing(-heading), Knocked { heading, speed: (base * knock.strength * falloff).min(SPEED.1), last_safe: at }),
    );
    Reaction::Go(state)
}

fn slide(world: &mut World, id: Id, age: Ticks) {
    let (Some(at), Some(mut knocked)) = (world.position(id), world.read::<Knocked>(id).copied()) else { return };
    knocked.speed = (knocked.speed - world.tuning::<KnockbackTuning>(id).slowing * age as f32).max(0.0);
    if world.resource::<TileMap>().is_land(at) {
        knocked.last_safe = at;
    } else if age >= TOUCHDOWN && at != knocked.last_safe {
        knocked.speed = 0.0;
        lifecycle::teleport(world, id, knocked.last_safe);
    }
    world.attach(id, knocked);
    locomotion::shove(world, id, knocked.heading * knocked.speed);
}

fn stop_sliding(world: &mut World, id: Id) {
    locomotion::shove(world, id, Vec2::ZERO);
}
