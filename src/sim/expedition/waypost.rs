//! Wayposts: they cannot be lost, and the lit ones heal, revive and resupply.

use bevy::prelude::*;

use super::aim::{self, Lack};
use super::{BEAT, Expedition, ExpeditionTuning, pool, road};
use crate::sim::core::{Access, Effect, Event, Id, Kind, TICK_SECS, Tags, lifecycle, raise, set_tag};
use crate::sim::lanterns::post::Post;
use crate::sim::rules::ground::work::Workable;
use crate::sim::rules::items::{lantern, loot};
use crate::sim::rules::player::revival;
use crate::sim::rules::statuses::fire::Flammable;
use crate::sim::rules::vitals::{health, sanity};

const SLOTS: u32 = 3;
/// Just in front of it, where the two can both be seen.
const DOORSTEP: Vec2 = Vec2::new(-1.0, -1.5);

pub fn raise_at(world: &mut World, at: Vec2) -> Id {
    let id = lifecycle::spawn(world, Kind::LanternPost, at);
    world.attach(id, Post { slot_count: SLOTS, ..default() });
    set_tag(world, id, Tags::WAYPOST, true);
    harden(world, id);
    id
}

/// Neither hammer nor fire harms a waypost.
pub fn harden(world: &mut World, id: Id) {
    if world.is(id, Tags::WAYPOST) {
        world.detach::<(Workable, Flammable)>(id);
        set_tag(world, id, Tags::CANLIGHT, false);
    }
}

pub fn last_lit(world: &World) -> Option<Id> {
    Expedition::of(world)?.lit_legs().next_back().map(|leg| leg.waypost)
}

/// Where a player who tries again starts.
pub fn doorstep(world: &World) -> Option<Vec2> {
    Some(world.position(last_lit(world)?)? + DOORSTEP)
}

pub(super) fn tend(world: &mut World, players: &[Id]) -> Option<()> {
    let Expedition { legs, lit, resting, .. } = Expedition::of(world)?;
    let standing: Vec<_> = legs.iter().map(|leg| (leg.waypost, leg.spots.last().copied())).collect();
    let (lit, were_resting) = (*lit as usize, resting.clone());
    let wayposts: Vec<Id> = standing.into_iter().map(|(id, spot)| keep_standing(world, id, spot)).collect();
    wayposts.iter().take(lit).for_each(|id| road::light_for_good(world, *id));

    let mut resting = Vec::new();
    for &player in players {
        pool::bathe(world, player);
        let range = world.world_tuning::<ExpeditionTuning>().waypost_range;
        if let Some(&waypost) = wayposts.iter().take(lit).find(|id| world.distance(player, **id) <= range) {
            shelter(world, player, waypost);
            resting.extend(health::is_alive(world, player).then_some(player));
            if resting.contains(&player) && !were_resting.contains(&player) {
                raise(world, player, Event::Rested { at: waypost });
            }
        }
    }
    Expedition::change(world, |expedition| {
        expedition.legs.iter_mut().zip(wayposts).for_each(|(leg, id)| leg.waypost = id);
        expedition.resting = resting;
    })
}

/// One that an edit has done away with is put up again.
fn keep_standing(world: &mut World, id: Id, spot: Option<Vec2>) -> Id {
    let Some(spot) = spot.filter(|_| !world.has::<Post>(id) || world.is(id, Tags::BURNT)) else { return id };
    lifecycle::remove(world, id);
    raise_at(world, spot)
}

fn shelter(world: &mut World, player: Id, waypost: Id) {
    let (tuning, seconds) = (world.world_tuning::<ExpeditionTuning>(), BEAT as f32 * TICK_SECS);
    revival::revive(world, player, waypost, 0.0);
    if health::is_dead(world, player) {
        return;
    }
    health::add(world, player, tuning.waypost_health * seconds, default());
    sanity::add(world, player, tuning.waypost_sanity * seconds);
    lantern::spend(world, player, -tuning.waypost_fuel * seconds);
    if let (Some(Lack { kind, lying: None }), Some(at)) = (aim::lack(world, player), world.position(waypost)) {
        let spare = lifecycle::spawn(world, kind, at);
        loot::fling(world, spare, waypost);
        raise(world, waypost, Event::Effect { effect: Effect::Reward });
    }
}
