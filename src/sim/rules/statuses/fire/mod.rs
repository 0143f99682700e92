//! Catching fire, burning, and what is left.

mod heat;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::heat::{Scorched, scorch};
use super::sleep;
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Event, Id, Kind, Lasting, Position, RegisterState, Saved, Secs, Sent, Span, Stimulus, Tags, Unit,
    lifecycle, raise, set_tag,
};
use crate::sim::rules::combat::Fighter;
use crate::sim::rules::ground::light::{self, LIGHT_RADIUS, Lights, Source};
use crate::sim::rules::ground::work::Workable;
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::vitals::health::{self, Harm, Health};

pub fn plugin(app: &mut App) {
    app.tuning_table::<FireTuning>("fire");
    app.editable_component::<Flammable>(Lasting("flammable"), Sent::to_all())
        .trait_component::<Lighter>("lighter", Sent::to_all())
        .trait_component::<Firewood>("firewood", Sent::to_all())
        .state_component::<heat::Heated>(Saved("heated"), Sent::never())
        .state_component::<Scorched>(Saved("scorched"), Sent::never())
        .on_timer(Timer::FirePulse, heat::pulse)
        .on_timer(Timer::CatchFire, ignite)
        .on_timer(Timer::BurnOut, burn_out);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FireTuning {
    pub small: SizeTuning,
    pub medium: SizeTuning,
    pub large: SizeTuning,
    pub player_burns: Secs,
    pub cooling: f32,
    pub smoulder_step: Secs,
    pub smoulder_otherwise: Span,
    pub grace: Secs,
    pub most_damage: f32,
    pub smother_cost: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SizeTuning {
    pub object_burns: Secs,
    pub creature_burns: Secs,
    pub flash_point: Span,
    pub heat: Span,
    pub heat_range: Span,
    pub damage_range: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FireSize {
    Small,
    Medium,
    Large,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Nature {
    /// Heat or a flame lights it, and the fire consumes it.
    Object,
    /// Only a fiery attack lights it, and it outlives the fire.
    Creature,
    /// A creature that passes for an object: a flame will light it, but heat will not.
    Bait,
}

/// Given to something that burns, it keeps the fire going this much longer.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Firewood(pub Secs);

/// It can burn.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Flammable {
    pub burns: Secs,
    pub nature: Nature,
    /// The stored heat at which it smoulders. With 0, it does at any.
    #[reflect(@Unit::Points)]
    pub flash_point: f32,
    /// A second, both as heat and as damage.
    #[reflect(@Unit::Rate)]
    pub heat: f32,
    #[reflect(@Unit::Distance)]
    pub heat_range: f32,
    #[reflect(@Unit::Distance)]
    pub damage_range: f32,
    #[reflect(@LIGHT_RADIUS, @Unit::Distance)]
    pub light: f32,
}

/// In hand, it can set things alight.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Lighter;

/// Rolls its figures, once.
pub fn make_flammable(world: &mut World, id: Id, size: FireSize, nature: Nature) {
    let is_creature = nature == Nature::Creature;
    let tuning = world.tuning::<FireTuning>(id);
    let own = match size {
        FireSize::Small => tuning.small,
        FireSize::Medium => tuning.medium,
        FireSize::Large => tuning.large,
    };
    let burns = match is_creature {
        true if world.is(id, Tags::PLAYER) => tuning.player_burns,
        true => own.creature_burns,
        false => own.object_burns,
    };
    let heat = if is_creature && size == FireSize::Medium { tuning.small } else { own };
    let [flash_point, strength, heat_range] =
        [heat.flash_point, heat.heat, heat.heat_range].map(|span| world.dice().roll(span));
    world.attach(
        id,
        Flammable {
            burns,
            nature,
            flash_point,
            heat: strength,
            heat_range,
            damage_range: heat.damage_range,
            light: heat.light,
        },
    );
    set_tag(world, id, Tags::CANLIGHT, true);
}

fn can_ignite(world: &World, id: Id) -> bool {
    let is_out_of_harms_way =
        world.is(id, Tags::FIRE | Tags::FIREIMMUNE | Tags::BURNT | Tags::FALLING) || health::is_dead(world, id);
    let may_burn = |it: &Flammable| it.nature != Nature::Object || !world.is(id, Tags::IRREPLACEABLE);
    world.read(id).is_some_and(may_burn) && world.has::<Position>(id) && !is_out_of_harms_way
}

pub fn can_light_by_hand(world: &World, actor: Id, id: Id) -> bool {
    let has_a_flame = inventory::worn(world, actor, WornSlot::Hand).is_some_and(|item| world.has::<Lighter>(item));
    has_a_flame
        && can_ignite(world, id)
        && world.read::<Flammable>(id).is_some_and(|flammable| flammable.nature != Nature::Creature)
}

pub fn ignite(world: &mut World, id: Id) {
    stop_smouldering(world, id);
    if can_ignite(world, id) {
        kindle(world, id);
    }
}

/// Sets it burning even if it is immune.
pub fn kindle(world: &mut World, id: Id) {
    let Some(&flammable) = world.read::<Flammable>(id) else { return };
    set_tag(world, id, Tags::FIRE, true);
    light::set(world, id, Source::Fire, flammable.light);
    timers::start(world, id, Timer::BurnOut, flammable.burns.ticks());
    raise(world, id, Event::OnIgnite);
    sleep::wake(world, id);
    heat::pulse(world, id);
}

fn smoulder(world: &mut World, id: Id, flash_point: f32) {
    let FireTuning { smoulder_step, smoulder_otherwise, .. } = world.tuning::<FireTuning>(id);
    let ticks = if flash_point > 0.0 { Secs(flash_point).ticks() } else { world.dice().ticks(smoulder_otherwise) };
    set_tag(world, id, Tags::SMOLDER, true);
    timers::start(world, id, Timer::CatchFire, ticks.next_multiple_of(smoulder_step.ticks().max(1)));
    raise(world, id, Event::OnSmolder);
}

fn stop_smouldering(world: &mut World, id: Id) {
    set_tag(world, id, Tags::SMOLDER, false);
    timers::cancel(world, id, Timer::CatchFire);
    world.detach::<heat::Heated>(id);
}

/// Ends burning or smouldering, and spares the thing.
pub fn extinguish(world: &mut World, id: Id) {
    if world.is(id, Tags::FIRE | Tags::SMOLDER) {
        stop_smouldering(world, id);
        set_tag(world, id, Tags::FIRE, false);
        light::set(world, id, Source::Fire, 0.0);
        timers::cancel(world, id, Timer::FirePulse);
        timers::cancel(world, id, Timer::BurnOut);
        raise(world, id, Event::OnExtinguish);
    }
}

pub fn feed(world: &mut World, id: Id, Firewood(time): Firewood) {
    if let Some(left) = timers::time_left(world, id, Timer::BurnOut) {
        timers::start(world, id, Timer::BurnOut, left + time.ticks());
    }
}

pub fn smother(world: &mut World, actor: Id, id: Id) {
    extinguish(world, id);
    health::add(
        world,
        actor,
        -world.tuning::<FireTuning>(id).smother_cost,
        Harm { by: None, stimulus: Some(Stimulus::Fire) },
    );
}

pub fn burn_out(world: &mut World, id: Id) {
    let is_consumed = world.read::<Flammable>(id).is_some_and(|flammable| flammable.nature == Nature::Object);
    let leaves_a_shell = is_consumed && world.is(id, Tags::STRUCTURE);
    extinguish(world, id);
    if leaves_a_shell {
        char_through(world, id);
    }
    raise(world, id, Event::OnBurnt);
    if let Some(at) = world.position(id).filter(|_| is_consumed && !leaves_a_shell) {
        lifecycle::remove(world, id);
        lifecycle::spawn(world, Kind::Ash, at);
    }
}

pub fn char_through(world: &mut World, id: Id) {
    set_tag(world, id, Tags::BURNT, true);
    set_tag(world, id, Tags::CANLIGHT, false);
    world.detach::<(Flammable, Lights, Loot, Fighter, Health)>(id);
    world.change(id, |workable: &mut Workable| workable.left = 1);
}
