//! Sanity: it drifts with the light and with the auras nearby.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::darkness::LightSense;
use super::health;
use crate::sim::core::limits::{FRACTION, Limit, SIGNED};
use crate::sim::core::{
    Access, Event, Id, Meter, Switches, TICK_SECS, TICKS_PER_SEC, Tagged, Tags, Tile, TileMap, Unit, grid, in_id_order,
    raise,
};
use crate::sim::rules::statuses::weather;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SanityTuning {
    #[reflect(@SIGNED)]
    pub rates: LightRates,
    #[reflect(@SIGNED)]
    pub lunacy_rates: LightRates,
    #[reflect(@SIGNED)]
    pub soaked_rate: f32,
    pub dark_below: f32,
    #[reflect(@FRACTION)]
    pub insane_at: f32,
    #[reflect(@FRACTION)]
    pub sane_at: f32,
    #[reflect(@FRACTION)]
    pub enlightened_at: f32,
    #[reflect(@FRACTION)]
    pub dimmed_at: f32,
    pub aura_range: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct LightRates {
    pub day: f32,
    pub lit: f32,
    pub dark: f32,
}

/// Its sanity, which drifts with the light and with the auras nearby.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Sanity {
    #[reflect(@Unit::Points)]
    pub meter: Meter,
    /// The drift, a second, as of this tick.
    #[reflect(@Limit(f32::MIN, f32::MAX), @Unit::Rate)]
    pub rate: f32,
    /// Whether it is in the mode of lunacy rather than of insanity.
    pub is_lunatic: bool,
    /// The value last given in a `sanitydelta`.
    #[reflect(@Unit::Points)]
    announced: f32,
}

/// Changes the sanity of those nearby by `strength / max(1, distance²)` a second.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Aura {
    #[reflect(@SIGNED, @Unit::Rate)]
    pub strength: f32,
    /// It has no aura while it has any of these tags.
    pub hidden_by: Tags,
    /// In place of the usual range.
    #[reflect(@AURA_RANGE, @Unit::Distance)]
    pub range: Option<f32>,
}

/// The bound that lets a search find an aura with a range of its own.
pub const AURA_RANGE: Limit = Limit(0.0, 15.0);

impl Sanity {
    pub fn new(meter: Meter) -> Self {
        Self { meter, rate: 0.0, is_lunatic: false, announced: meter.value }
    }
}

pub fn set_max(world: &mut World, id: Id, max: f32) {
    let old = world.read(id).copied().unwrap_or(Sanity::new(Meter::full(max)));
    world.attach(id, Sanity { meter: Meter::resized(Some(old.meter), max), ..old });
}

fn is_steady(world: &World, id: Id) -> bool {
    health::is_dead(world, id) || health::is_invincible(world, id) || world.is(id, Tags::SPAWNPROTECTION)
}

pub fn add(world: &mut World, id: Id, amount: f32) {
    if amount >= 0.0 || !is_steady(world, id) {
        world.change(id, |sanity: &mut Sanity| sanity.meter.add(amount));
        announce(world, id);
        judge(world, id);
    }
}

pub(super) fn drift(world: &mut World, minds: &mut QueryState<&Id, With<Sanity>>) {
    for id in in_id_order(minds.iter(world).copied()) {
        switch_mode(world, id);
        let damp_rate = world.tuning::<SanityTuning>(id).soaked_rate * weather::wetness(world, id);
        // Sleep stops the drift, but not a sudden loss.
        let is_at_rest = is_steady(world, id) || world.is(id, Tags::SLEEPING);
        let rate = if is_at_rest { 0.0 } else { light_rate(world, id) + aura_rate(world, id) + damp_rate };
        // Tick 0 sets the scene, and takes no time.
        let elapsed = if world.now() == 0 { 0.0 } else { TICK_SECS };
        world.change(id, |sanity: &mut Sanity| {
            sanity.rate = rate;
            sanity.meter.add(rate * elapsed);
        });
        if world.now().is_multiple_of(TICKS_PER_SEC) {
            announce(world, id);
        }
        judge(world, id);
    }
}

fn is_lunatic(world: &World, id: Id) -> bool {
    world.read::<Sanity>(id).is_some_and(|sanity| sanity.is_lunatic)
}

fn switch_mode(world: &mut World, id: Id) {
    let map = world.resource::<TileMap>();
    let is_on_the_moon =
        world.resource::<Switches>().lunar || world.position(id).is_some_and(|at| map.tile_at(at) == Tile::Moon);
    let lunacy = is_on_the_moon || world.is(id, Tags::LUNACY);
    if lunacy != is_lunatic(world, id) {
        world.change(id, |sanity: &mut Sanity| sanity.is_lunatic = lunacy);
        raise(world, id, Event::SanityModeChanged { lunacy });
    }
}

fn light_rate(world: &World, id: Id) -> f32 {
    let tuning = &world.tuning::<SanityTuning>(id);
    let rates = if is_lunatic(world, id) { tuning.lunacy_rates } else { tuning.rates };
    match world.read::<LightSense>(id).filter(|_| world.resource::<Switches>().dark) {
        Some(sense) if sense.level < tuning.dark_below => rates.dark,
        Some(_) => rates.lit,
        None => rates.day,
    }
}

fn aura_rate(world: &World, id: Id) -> f32 {
    let Some(at) = world.position(id) else { return 0.0 };
    let usual = world.tuning::<SanityTuning>(id).aura_range;
    let is_felt = |source, aura: &Aura| {
        !world.is(source, aura.hidden_by) && world.distance_to(source, at) <= aura.range.unwrap_or(usual)
    };
    let aura_of = |source| world.read::<Aura>(source).filter(|aura| is_felt(source, aura));
    grid::within(world, at, usual.max(AURA_RANGE.1), |source| source != id && aura_of(source).is_some())
        .into_iter()
        .filter_map(|source| Some(aura_of(source)?.strength / world.distance_to(source, at).powi(2).max(1.0)))
        .fold(0.0, |sum, rate| sum + rate)
}

fn announce(world: &mut World, id: Id) {
    let Some(sanity) = world.write::<Sanity>(id).filter(|sanity| sanity.announced != sanity.meter.value) else {
        return;
    };
    let event = Event::SanityDelta { old: sanity.announced, new: sanity.meter.value };
    sanity.announced = sanity.meter.value;
    raise(world, id, event);
}

/// The two thresholds differ, so that a mind on the edge does not flicker.
fn judge(world: &mut World, id: Id) {
    let Some(fraction) = world.read::<Sanity>(id).map(|sanity| sanity.meter.fraction()) else { return };
    let SanityTuning { insane_at, sane_at, enlightened_at, dimmed_at, .. } = world.tuning::<SanityTuning>(id);
    let was = world.tags(id) & (Tags::INSANE | Tags::ENLIGHTENED);
    let (now, event) = match is_lunatic(world, id) {
        false if fraction <= insane_at || was == Tags::INSANE && fraction < sane_at => (Tags::INSANE, Event::GoInsane),
        true if fraction >= enlightened_at || was == Tags::ENLIGHTENED && fraction > dimmed_at => {
            (Tags::ENLIGHTENED, Event::GoEnlightened)
        }
        _ => (Tags::empty(), Event::GoSane),
    };
    if now != was {
        world.change(id, |tags: &mut Tagged| tags.own = (tags.own - was) | now);
        raise(world, id, event);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;
    use crate::sim::core::set_tag;

    #[test]
    fn a_sleeping_mind_does_not_drift_but_takes_a_sudden_loss() {
        let mut simulation = Simulation::of("world.dark = true\nspawn = [{ kind = 'player' }]");
        set_tag(simulation.world_mut(), Id(1), Tags::SLEEPING, true);
        add(simulation.world_mut(), Id(1), -10.0);
        (0..30).for_each(|_| simulation.step());
        assert_eq!(simulation.world_mut().read::<Sanity>(Id(1)).unwrap().meter.value, 190.0);
    }
}
