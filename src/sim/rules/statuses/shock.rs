//! Electrocution.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::fire;
use crate::sim::core::graph::{State, StateName};
use crate::sim::core::limits::TICK;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Id, RegisterState, Secs, Sent, Span, Tags, Ticks, Unit, locomotion};
use crate::sim::rules::combat::modifiers::Armour;
use crate::sim::rules::items::inventory;
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.tuning_table::<ShockTuning>("shock");
    app.trait_component::<Shockable>("shockable", Sent::never());
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ShockTuning {
    pub stun: Secs,
    pub stun_alight: Secs,
    pub resist: Span,
    pub epic_resist: Secs,
    pub recent: Secs,
}

/// It can be electrocuted.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Shockable {
    /// A shock stuns it for less, and sets it alight.
    pub catches_fire: bool,
    #[reflect(@TICK, @Unit::Tick)]
    pub resists_until: Ticks,
    #[reflect(@Unit::Count)]
    recent_shocks: u32,
}

impl Shockable {
    pub fn tinder() -> Self {
        Self { catches_fire: true, ..default() }
    }
}

pub fn is_insulated(world: &World, id: Id) -> bool {
    let insulates = |piece: &Id| world.read::<Armour>(*piece).is_some_and(|armour| armour.insulates);
    world.is(id, Tags::ELECTRICDAMAGEIMMUNE) || inventory::equipment(world, id).iter().any(insulates)
}

pub fn can_be_shocked(world: &World, id: Id) -> bool {
    let state_allows =
        world.is(id, Tags::CANELECTROCUTE) || !world.is(id, Tags::NOELECTROCUTE | Tags::NOINTERRUPT | Tags::FALLING);
    let has_recovered = world.read::<Shockable>(id).is_some_and(|shockable| world.now() >= shockable.resists_until);
    state_allows && has_recovered && health::is_alive(world, id) && !is_insulated(world, id)
}

pub(super) fn state(recovery: Ticks) -> State {
    let length = move |world: &mut World, id| {
        let ShockTuning { stun, stun_alight, .. } = world.tuning::<ShockTuning>(id);
        Some(if world.read::<Shockable>(id)?.catches_fire { stun_alight } else { stun }.ticks() + recovery)
    };
    let tags = Tags::BUSY | Tags::HIT | Tags::ELECTROCUTE | Tags::NOELECTROCUTE;
    State::new(StateName::Shocked)
        .tags(tags)
        .lasts_for(length)
        .then(StateName::Idle)
        .on_enter(locomotion::stop)
        .on_enter(take_shock)
}

fn take_shock(world: &mut World, id: Id) {
    let (tuning, now, tags) = (world.tuning::<ShockTuning>(id), world.now(), world.tags(id));
    let resist = if tags.contains(Tags::PLAYER) { 0 } else { world.dice().ticks(tuning.resist) };
    let Some(shockable) = world.write::<Shockable>(id) else { return };
    let earlier =
        if now < shockable.resists_until + tuning.recent.ticks() { shockable.recent_shocks.min(100) } else { 0 };
    let hardened = if tags.contains(Tags::EPIC) { earlier * tuning.epic_resist.ticks() } else { 0 };
    (shockable.resists_until, shockable.recent_shocks) = (now + resist + hardened, earlier + 1);
    if shockable.catches_fire {
        fire::ignite(world, id);
    }
}
