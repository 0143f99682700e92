//! Coldness, freezing and thawing.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::StateName::{Frozen, Idle, Thawing};
use crate::sim::core::graph::{self, State};
use crate::sim::core::limits::POSITIVE;
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{Access, Effect, Event, Id, RegisterState, Secs, Sent, Tags, Ticks, Unit, locomotion, raise};
use crate::sim::rules::combat::{attack, targets};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.trait_component::<Freezable>("freezable", Sent::to_all()).on_timer(Timer::Warm, |world, id| {
        if !world.is(id, Tags::FROZEN) {
            chill(world, id, -1.0);
        }
    });
}

/// How long it cannot attack after it is freed.
const NUMB: Secs = Secs(0.3);

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ColdTuning {
    /// The coldness at which it freezes.
    #[reflect(@POSITIVE, @Unit::Points)]
    pub resistance: f32,
    /// How long it is frozen, how long it thaws, and how long it takes to lose 1 coldness.
    pub time: Secs,
}

/// Enough coldness freezes it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Freezable {
    pub tuning: ColdTuning,
    #[reflect(@Unit::Points)]
    pub coldness: f32,
    is_iced: bool,
}

pub fn tune(world: &mut World, id: Id, tuning: ColdTuning) {
    let old = world.read(id).copied().unwrap_or(Freezable { tuning, coldness: 0.0, is_iced: false });
    world.attach(id, Freezable { tuning, ..old });
}

/// Adds coldness or, with less than 0, removes it.
pub fn chill(world: &mut World, id: Id, amount: f32) {
    let (tags, is_dead) = (world.tags(id), health::is_dead(world, id));
    let Some(Freezable { tuning, coldness, .. }) =
        world.write::<Freezable>(id).filter(|cold| !is_dead && (amount > 0.0 || cold.coldness > 0.0))
    else {
        return;
    };
    let most = if tags.contains(Tags::NOFREEZE) { tuning.resistance } else { f32::MAX };
    *coldness = (*coldness + amount).clamp(0.0, most);
    let (coldness, tuning) = (*coldness, *tuning);
    timers::start(world, id, Timer::Warm, tuning.time.ticks());
    if amount > 0.0 && !tags.contains(Tags::NOFREEZE) && (coldness >= tuning.resistance || tags.contains(Tags::FROZEN))
    {
        raise(world, id, Event::Freeze);
    } else if coldness == 0.0 && tags.contains(Tags::FROZEN) {
        raise(world, id, Event::Unfreeze);
    }
}

pub(super) fn states() -> [State; 2] {
    let iced = |name, tags| {
        State::new(name).tags(Tags::BUSY | Tags::FROZEN | tags).mindless().lasts_for(time).on_enter(ice_over)
    };
    [iced(Frozen, Tags::empty()).then(Thawing), iced(Thawing, Tags::THAWING).then(Idle)]
}

fn time(world: &mut World, id: Id) -> Option<Ticks> {
    Some(world.read::<Freezable>(id)?.tuning.time.ticks())
}

fn ice_over(world: &mut World, id: Id) {
    world.change(id, |cold: &mut Freezable| {
        (cold.is_iced, cold.coldness) = (true, cold.coldness.max(cold.tuning.resistance))
    });
    locomotion::stop(world, id);
    targets::drop_target(world, id);
}

pub(super) fn notice_release(world: &mut World, id: Id) {
    if world.read::<Freezable>(id).is_some_and(|cold| cold.is_iced)
        && !matches!(graph::state_of(world, id), Some(Frozen | Thawing))
    {
        world.change(id, |cold: &mut Freezable| (cold.is_iced, cold.coldness) = (false, 0.0));
        attack::blank(world, id, NUMB);
        raise(world, id, Event::Effect { effect: Effect::Shatter });
    }
}
