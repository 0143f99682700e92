//! The guardian: a spire that walks and sows glass, and then the prism that rises from its wreck.
//!
//! Each form is a kind, and the one is remade as the other under the same id.

pub mod crown;
pub mod laser;
pub mod patterns;
pub mod prism;
pub mod spikes;
mod spire;
#[cfg(test)]
mod tests;
mod tuning;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use self::tuning::FormTuning;
pub use self::tuning::GuardianTuning;
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::graph::StateName::{Death, Idle, Run, Spawn, Walk};
use crate::sim::core::graph::{self, Graph, Reaction, State, StateName, cue};
use crate::sim::core::limits::TICK;
use crate::sim::core::locomotion::Walker;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Effect, EventKind, Id, Kind, Lasting, Listen, Material, Phase, RegisterState, Sent, Size, Span, TICK_SECS,
    Tags, Tick, Ticks, Unit, grid, in_id_order,
};
use crate::sim::creatures::gestalt::projectile;
use crate::sim::rules::combat::flinch::{self, Flinch};
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::modifiers::AttackModifiers;
use crate::sim::rules::combat::warnings::{ComingBlow, Warn};
use crate::sim::rules::combat::{EngagementRules, Fighter, rules, targets};
use crate::sim::rules::common::{self, start_dying};
use crate::sim::rules::ground::light::{self, Source};
use crate::sim::rules::home::Home;
use crate::sim::rules::items::loot::{self, Loot, Prize};
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::vitals::sanity::Aura;

pub fn plugin(app: &mut App) {
    app.tuning_table::<GuardianTuning>("guardian").warn_of_blow(coming_blow);
    app.add_plugins((spire::plugin, prism::plugin, spikes::plugin, laser::plugin, crown::plugin))
        .editable_component::<Guardian>(Lasting("guardian"), Sent::to_all())
        .add_systems(Tick, live.in_set(Phase::RunPatterns))
        .listen(EventKind::Attacked, common::suggest_the_attacker::<Guardian>);
}

/// What either form remembers. Each cooldown is the tick on which it ends.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Guardian {
    #[reflect(@TICK, @Unit::Tick)]
    pub summon_at: Ticks,
    #[reflect(@TICK, @Unit::Tick)]
    pub spikes_at: Ticks,
    /// What its maximum health has gained while it was dormant.
    #[reflect(@Unit::Health)]
    pub grown: f32,
    pub has_dropped_loot: bool,
}

const TAGS: Tags = Tags::of(&[
    Tags::GESTALT_BOSS,
    Tags::EPIC,
    Tags::HOSTILE,
    Tags::MONSTER,
    Tags::LARGECREATURE,
    Tags::SCARYTOPREY,
    Tags::LUNAR_ALIGNED,
]);
const ATTACKING: Tags = Tags::ATTACK.union(Tags::BUSY);

fn form_of(world: &World, id: Id) -> FormTuning {
    let tuning = &world.tuning::<GuardianTuning>(id);
    if world.kind(id) == Some(Kind::Prism) { tuning.prism } else { tuning.spire }
}

fn tune(world: &mut World, id: Id) {
    let (form, player_share) = (form_of(world, id), world.tuning::<GuardianTuning>(id).player_share);
    world.attach(id, (form.fighter, AttackModifiers { player_share, ..default() }));
    world.attach(id, Walker { speed: form.speed, impatient: false });
    let grown = world.read::<Guardian>(id).map_or(0.0, |guardian| guardian.grown);
    health::set_max(world, id, form.health + grown);
}

fn build(world: &mut World, id: Id, flinch: Flinch) {
    let substance = Substance { material: Material::Moon, size: Size::Large, is_silent: false };
    world.attach(id, (Guardian::default(), flinch, substance, EngagementRules { never_cries: true, ..default() }));
    world.attach(id, Home::where_it_stands(world, id));
    let period = form_of(world, id).scan_period.0;
    targets::start_scanning(world, id, Span(period, period));
}

/// The states and answers that both forms have.
#[rustfmt::skip]
fn graph(rising: Ticks, each_stride: fn(&mut World, Id)) -> Graph {
    Graph::new([
        State::new(Idle).tags(Tags::IDLE | Tags::CANROTATE),
        State::new(Walk).tags(Tags::MOVING | Tags::CANROTATE).loops(14).at(2, each_stride),
        State::new(StateName::Hit).tags(Tags::BUSY | Tags::HIT).lasts(12).then(Idle)
            .at(0, cue(Effect::GuardianHurt)),
        State::new(Spawn).tags(Tags::BUSY | Tags::NOATTACK | Tags::INVINCIBLE).lasts(rising).then(Idle)
            .at(1, cue(Effect::GuardianRise)),
    ])
    .on(EventKind::Locomote, |world, id, event| match common::locomote(world, id, event) {
        Reaction::Go(Run) => Reaction::Go(Walk),
        reaction => reaction,
    })
    .on(EventKind::Attacked, flinch::flinch)
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
}

/// Its target, if it is free to begin an attack.
fn free_to_attack(world: &World, id: Id) -> Option<Id> {
    let may_cut_a_flinch_short = world.tuning::<GuardianTuning>(id).attacks_while_flinching;
    targets::of(world, id).filter(|_| !world.is(id, Tags::BUSY) || may_cut_a_flinch_short && world.is(id, Tags::HIT))
}

/// The characters and monsters that it could turn on, the nearest first.
fn quarry(world: &World, id: Id, range: f32) -> Vec<Id> {
    let is_quarry =
        |other| world.is(other, Tags::CHARACTER | Tags::MONSTER) && rules::targetable(world, id, other).is_ok();
    world.position(id).map_or(Vec::new(), |at| grid::within(world, at, range, is_quarry))
}

fn keeps(world: &World, id: Id, target: Id) -> bool {
    world.distance(id, target) <= form_of(world, id).keeps_within
}

/// A death that a save of version 1 cut short begins again, so this may be reached twice.
fn drop_loot_once(world: &mut World, id: Id, trophy: Option<Kind>) {
    if world.write::<Guardian>(id).is_some_and(|guardian| !std::mem::replace(&mut guardian.has_dropped_loot, true)) {
        // An overlay's loot is for the last form to drop.
        if world.kind(id) == Some(Kind::Guardian) && loot::is_replaced(world, id) {
            return;
        }
        let glass = form_of(world, id).glass.into_iter().zip([1.0, 0.66, 0.33]);
        let glass = glass.map(|(count, chance)| Prize { kind: Kind::MoonGlass, count, chance });
        world.attach(id, Loot(glass.chain(trophy.map(|kind| Prize { kind, count: 1, chance: 1.0 })).collect()));
        loot::scatter_loot(world, id, world.tuning::<GuardianTuning>(id).loot_speed);
    }
}

fn live(world: &mut World, guardians: &mut QueryState<&Id, With<Guardian>>) {
    for id in in_id_order(guardians.iter(world).copied()) {
        let tuning = world.tuning::<GuardianTuning>(id);
        let strength = if targets::of(world, id).is_some() { tuning.aura_in_a_fight } else { tuning.aura };
        world.attach(id, Aura { strength, hidden_by: Tags::DEAD, range: Some(tuning.aura_range) });
        light::set(world, id, Source::Guardian, prism::dimmed(world, id, form_of(world, id).light));
        if world.has::<Dormant>(id) && health::is_alive(world, id) && world.now() > 0 {
            regrow(world, id);
        } else if tuning.escort.count > 0 && world.now().is_multiple_of(tuning.escort.period.ticks()) {
            send_escort(world, id);
        }
    }
}

/// A ring of guards closes on where its target stands.
fn send_escort(world: &mut World, id: Id) -> Option<()> {
    let escort = world.tuning::<GuardianTuning>(id).escort;
    let aim = world.position(targets::of(world, id).filter(|_| !world.is(id, Tags::INVINCIBLE))?)?;
    let first = world.dice().heading() * escort.distance;
    for offset in grid::ring(first, escort.count) {
        projectile::send(world, id, Kind::LargeGuard, aim + offset, aim);
    }
    Some(())
}

fn regrow(world: &mut World, id: Id) {
    let form = form_of(world, id);
    let Some(Health { meter, .. }) = world.write::<Health>(id) else { return };
    meter.value = (meter.value + form.regrowth * TICK_SECS).min(form.most_health.max(meter.max));
    meter.max = meter.max.max(meter.value);
    let grown = (meter.max - form.health).max(0.0);
    world.change(id, |guardian: &mut Guardian| guardian.grown = grown);
}

fn coming_blow(world: &World, id: Id) -> Option<ComingBlow> {
    let place = world.read::<graph::InState>(id).filter(|_| world.has::<Guardian>(id))?;
    let blows = spire::blows(place.name).iter().chain(prism::blows(place.name));
    let lands_in = blows.map(|age| place.tick_at(*age)).find_map(|tick| tick.checked_sub(world.now()))?;
    let splash =
        if world.kind(id) == Some(Kind::Prism) { world.tuning::<GuardianTuning>(id).splash.radius } else { 0.0 };
    let reach = splash.max(world.read::<Fighter>(id)?.hit_range + world.world_tuning::<PlayerTuning>().body.radius);
    Some(ComingBlow { reach, lands_in })
}
