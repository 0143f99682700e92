//! The numbered slots of a multi-shackle post. Anyone may ask about them; only the server may change them.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::post::Post;
use crate::sim::core::{
    Access, Event, EventKind, Id, Lasting, Listen, RegisterState, Role, Saved, Sent, Tags, Turn, Unit, in_id_order,
};

pub fn plugin(app: &mut App) {
    app.state_component::<Slots>(Lasting("slots"), Sent::to_all())
        .state_component::<Shackled>(Saved("shackled"), Sent::never())
        .listen_in(Turn::Parts, EventKind::Removed, vacate)
        .on_load(restore);
}

/// The occupied slots, by number. A post with none occupied does not have this.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Slots(#[reflect(@Unit::Number)] Vec<(u32, Id)>);

/// It is, or has been, in a slot. In two, it records only the latest number.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Shackled {
    #[reflect(@Unit::Number)]
    number: Option<u32>,
}

#[derive(thiserror::Error, Debug, PartialEq)]
pub enum Unfit {
    #[error("only the server may change a shackle")]
    NotTheServer,
    #[error("{0} has no free slot")]
    NoFreeSlot(Id),
    #[error("{0} has no slot {1}")]
    NoSuchSlot(Id, u32),
    #[error("{0} cannot be shackled there")]
    NoPartner(Id),
}

/// Each slot's number, and its partner if it has one.
pub fn slots(world: &World, id: Id) -> impl Iterator<Item = (u32, Option<Id>)> {
    let occupied = world.read::<Slots>(id).map_or(&[][..], |slots| &slots.0);
    let partner_in = |number| occupied.iter().find(|(other, _)| *other == number).map(|(_, partner)| *partner);
    (1..=world.read::<Post>(id).map_or(0, |post| post.slot_count)).map(move |number| (number, partner_in(number)))
}

#[cfg(any(feature = "client", test))]
pub fn slot_of(world: &World, id: Id, partner: Id) -> Option<u32> {
    slots(world, id).find(|(_, occupant)| *occupant == Some(partner)).map(|(number, _)| number)
}

pub fn next_free_slot(world: &World, id: Id) -> Option<u32> {
    slots(world, id).find(|(_, occupant)| occupant.is_none()).map(|(number, _)| number)
}

pub fn number_of(world: &World, partner: Id) -> Option<u32> {
    world.read::<Shackled>(partner)?.number
}

/// Into the given slot, displacing whoever is there, or else into the next free one.
pub fn shackle(world: &mut World, id: Id, partner: Id, slot: Option<u32>) -> Result<(), Unfit> {
    if *world.resource::<Role>() != Role::Server {
        return Err(Unfit::NotTheServer);
    }
    let number = slot.or_else(|| next_free_slot(world, id)).ok_or(Unfit::NoFreeSlot(id))?;
    slots(world, id).find(|(other, _)| *other == number).ok_or(Unfit::NoSuchSlot(id, number))?;
    world.entity_of(partner).filter(|_| partner != id).ok_or(Unfit::NoPartner(partner))?;

    release(world, id, |(other, occupant)| other == number || occupant == partner);
    let mut occupied = world.read::<Slots>(id).cloned().unwrap_or_default();
    occupied.0.push((number, partner));
    occupied.0.sort_unstable();
    world.attach(id, occupied);
    world.attach(partner, Shackled { number: Some(number) });
    Ok(())
}

pub fn unshackle_all(world: &mut World, id: Id) {
    release(world, id, |_| true);
}

/// Empties the slots that `is_meant` picks. Their partners lose their numbers.
pub(super) fn release(world: &mut World, id: Id, is_meant: impl Fn((u32, Id)) -> bool) {
    let Some(Slots(occupied)) = world.read(id).filter(|_| *world.resource::<Role>() == Role::Server) else { return };
    let (freed, kept): (Vec<_>, Vec<_>) = occupied.iter().partition(|slot| is_meant(**slot));
    for (_, partner) in freed {
        world.change(partner, |shackled: &mut Shackled| shackled.number = None);
    }
    match kept.is_empty() {
        true => world.detach::<Slots>(id),
        false => world.attach(id, Slots(kept)),
    }
}

fn vacate(world: &mut World, removed: Id, _: &Event) {
    if world.has::<Shackled>(removed) {
        for id in in_id_order(world.query_filtered::<&Id, With<Slots>>().iter(world).copied()) {
            release(world, id, |(_, partner)| partner == removed);
        }
    }
}

/// Leaves each saved partner in its own slot, and skips any that is missing or burnt.
fn restore(world: &mut World, id: Id) {
    let Some(Slots(saved)) = world.read(id).cloned() else { return };
    world.detach::<Slots>(id);
    for (number, partner) in saved {
        let shackled = world.read::<Shackled>(partner).copied();
        if !world.is(id, Tags::BURNT) && !world.is(partner, Tags::BURNT) {
            shackle(world, id, partner, Some(number)).ok();
        }
        // In two slots, it knows which was the later.
        shackled.into_iter().for_each(|shackled| world.attach(partner, shackled));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn a_client_can_ask_about_shackles_but_not_change_them() {
        let posts = "{ kind = 'lantern_post', slots = 3 }, { kind = 'lantern_post', at = [5, 0], deployed = true }";
        let mut simulation = Simulation::of(&format!("spawn = [{posts}]"));
        let (world, waypost, partner) = (simulation.world_mut(), Id(1), Id(2));
        world.insert_resource(Role::Client);

        assert_eq!(shackle(world, waypost, partner, Some(3)), Err(Unfit::NotTheServer));
        unshackle_all(world, waypost);

        assert_eq!(
            [slot_of(world, waypost, partner), next_free_slot(world, waypost), next_free_slot(world, partner)],
            [Some(1), Some(2), None]
        );
    }
}
