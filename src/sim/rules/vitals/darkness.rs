//! The dark, which warns and then strikes whoever stands in it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{health, sanity};
use crate::sim::core::limits::{FRACTION, SIGNED};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Damage, Effect, Event, Id, Secs, Span, Stimulus, Tags, Unit, in_id_order, raise};
use crate::sim::rules::combat::blow::Blow;
use crate::sim::rules::combat::receiving;
use crate::sim::rules::ground::light;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct DarknessTuning {
    pub enter_below: f32,
    pub leave_above: f32,
    pub first_wait: Span,
    pub later_wait: Span,
    #[reflect(@FRACTION)]
    pub warning: Span,
    pub damage: f32,
    #[reflect(@SIGNED)]
    pub sanity: f32,
}

/// How much light falls on it. Whoever has this can be struck by the dark.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct LightSense {
    #[reflect(@Unit::Points)]
    pub level: f32,
    pub in_dark: bool,
}

pub(super) fn watch_the_light(world: &mut World, watchers: &mut QueryState<&Id, With<LightSense>>) {
    for id in in_id_order(watchers.iter(world).copied()) {
        let tuning = world.tuning::<DarknessTuning>(id);
        let (Some(at), Some(&was)) = (world.position(id), world.read::<LightSense>(id)) else { continue };
        let level = light::level_at(world, at);
        let in_dark = if was.in_dark { level <= tuning.leave_above } else { level < tuning.enter_below };
        world.change(id, |sense: &mut LightSense| *sense = LightSense { level, in_dark });
        if in_dark != was.in_dark {
            raise(world, id, if in_dark { Event::EnterDark } else { Event::EnterLight });
        }

        let is_stalked = timers::is_running(world, id, Timer::DarknessStrike);
        let is_spared =
            health::is_invincible(world, id) || world.is(id, Tags::NIGHTVISION | Tags::SLEEPING | Tags::DEVOURED);
        let is_prey = in_dark && health::is_alive(world, id) && !is_spared;
        if is_prey && !is_stalked {
            stalk(world, id, tuning.first_wait);
        } else if is_stalked && !is_prey {
            timers::cancel(world, id, Timer::DarknessWarning);
            timers::cancel(world, id, Timer::DarknessStrike);
        }
    }
}

fn stalk(world: &mut World, id: Id, wait: Span) {
    let warning = world.tuning::<DarknessTuning>(id).warning;
    let (wait, warning) = (world.dice().roll(wait), world.dice().roll(warning));
    timers::start(world, id, Timer::DarknessWarning, Secs(wait * warning).ticks());
    timers::start(world, id, Timer::DarknessStrike, Secs(wait).ticks());
}

pub(super) fn warn(world: &mut World, id: Id) {
    raise(world, id, Event::Effect { effect: Effect::DarknessWarning });
}

pub(super) fn strike(world: &mut World, id: Id) {
    let tuning = world.tuning::<DarknessTuning>(id);
    sanity::add(world, id, tuning.sanity);
    receiving::receive(world, id, Blow::plain(None, Damage::physical(tuning.damage), Some(Stimulus::Darkness)));
    stalk(world, id, tuning.later_wait);
}
