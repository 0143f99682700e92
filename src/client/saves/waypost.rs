//! The save that a lit waypost makes, and going back to it.

use bevy::ecs::message::MessageCursor;
use bevy::prelude::*;

use super::{Shelf, Slot, read_save, take_save};
use crate::Simulation;
use crate::client::session::{Session, Start};
use crate::save::Save;
use crate::sim::core::{Access, Cue, Event};
use crate::sim::expedition::{Expedition, waypost};
use crate::sim::goal::has_a_survivor;

/// The last to be made, for when there is no storage to read it back from.
#[derive(Resource, Default)]
pub struct Checkpoint(Option<Save>);

/// As one is lit, and whenever the player comes to one.
pub fn save(world: &mut World, mut cues: Local<MessageCursor<Cue>>) {
    let Some(player) = world.resource::<Session>().player else {
        return;
    };
    let is_due = |cue: &&Cue| match cue.event {
        // The camp's own post has nothing to keep that starting again would lose.
        Event::Rested { .. } => cue.id == player && Expedition::of(world).is_some_and(|it| it.lit > 1),
        event => event == Event::WaypostLit,
    };
    if cues.read(world.resource()).filter(is_due).count() > 0
        && has_a_survivor(world)
        && let Some((save, doorstep)) = take_save(world).zip(waypost::doorstep(world))
    {
        let save = save.with_position(player, doorstep);
        world.insert_resource(Checkpoint(Some(save.clone())));
        world.resource_mut::<Shelf>().write(Slot::Waypost, save);
    }
}

/// With no waypost save from earlier in this cave, it goes back to where this sitting began.
pub fn retreat(world: &mut World) {
    let seed_of = |world: &World| Expedition::of(world).map(|expedition| expedition.seed);
    let remembered = world.resource::<Checkpoint>().0.as_ref().map(Save::write);
    let stored = std::iter::once_with(|| world.resource::<Shelf>().store().get(Slot::Waypost.name()).ok().flatten());
    let earlier = (remembered.into_iter().chain(stored.flatten()).filter_map(|text| read_save(&text).ok()))
        .find(|save| save.first_tick() <= world.now() && seed_of(Simulation::new(save).world_mut()) == seed_of(world));
    let start = Start(earlier.or(world.resource::<Session>().latest().cloned()));
    world.write_message(start);
}
