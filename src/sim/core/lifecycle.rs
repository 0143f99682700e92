//! Things entering, moving about in, and leaving the world.

use bevy::prelude::*;

use super::dormancy::Dormant;
use super::grid::Grid;
use super::id::{IdIndex, LastId};
use super::navigation::obstacles;
use super::{
    Access, Event, Facing, Id, Kind, Overlaid, Position, Tagged, Tags, brain, graph, overlay, physics, raise, set_tag,
    timers,
};
use crate::sim::core::definition::Definition;

pub fn spawn(world: &mut World, kind: Kind, at: Vec2) -> Id {
    spawn_with(world, kind, None, at)
}

pub fn spawn_with(world: &mut World, kind: Kind, overlay: Option<Overlaid>, at: Vec2) -> Id {
    let id = world.resource_mut::<LastId>().issue();
    make(world, id, kind, overlay, at, None);
    id
}

/// Spawns something that `maker` fires or summons, which has its numbers and its tint.
pub fn shoot(world: &mut World, maker: impl Into<Option<Id>>, kind: Kind, at: Vec2) -> Id {
    spawn_with(world, kind, maker.into().and_then(|maker| overlay::for_a_shot(world, maker)), at)
}

/// Makes a thing afresh as another kind, under the same id, so that whatever names it still does.
pub fn remake(world: &mut World, id: Id, kind: Kind) {
    if let (Some(entity), Some(at)) = (world.entity_of(id), world.position(id)) {
        let (state, overlay) = (world.read(id).copied(), overlay::copy_of(world, id));
        place(world, id, None);
        world.despawn(entity);
        make(world, id, kind, overlay, at, state);
    }
}

/// Makes a thing under an id that has been given out: one that it had before it left, or one that was kept for it.
pub fn bring_back(world: &mut World, id: Id, kind: Kind, overlay: Option<Overlaid>, at: Vec2) {
    if world.entity_of(id).is_none() && id.0 <= world.resource::<LastId>().0 {
        make(world, id, kind, overlay, at, None);
    }
}

fn make(
    world: &mut World,
    id: Id,
    kind: Kind,
    overlay: Option<Overlaid>,
    at: Vec2,
    state_before: Option<graph::InState>,
) {
    let definition = *Definition::of(world, kind);
    let entity = world.spawn((id, kind, Facing::default(), Tagged { own: definition.tags, ..default() })).id();
    world.resource_mut::<IdIndex>().set(id, Some(entity));
    place(world, id, Some(at));
    let tags = overlay.as_ref().map(|Overlaid(overlay)| (overlay.tags, overlay.lacks));
    overlay.into_iter().for_each(|overlay| world.attach(id, overlay));
    (definition.tune)(world, id);
    (definition.build)(world, id);
    overlay::apply_traits(world, id);
    raise(world, id, Event::Spawned);
    graph::start(world, id, state_before);
    brain::start(world, id);
    if let Some((added, lacked)) = tags {
        world.change(id, |tags: &mut Tagged| tags.own = (tags.own | added) - lacked);
    }
}

pub fn remove(world: &mut World, id: Id) {
    let Some(entity) = world.entity_of(id) else { return };
    raise(world, id, Event::Removed);
    place(world, id, None);
    world.resource_mut::<IdIndex>().set(id, None);
    world.despawn(entity);
}

/// Removes a creature that goes away of its own accord, unbeaten.
pub fn leave(world: &mut World, id: Id) {
    raise(world, id, Event::Left);
    remove(world, id);
}

pub fn teleport(world: &mut World, id: Id, to: Vec2) {
    if world.has::<Position>(id) && !physics::is_jointed(world, id) {
        place(world, id, Some(to));
        raise(world, id, Event::Teleported { to });
    }
}

/// Puts a thing at a point or, with `None`, takes it out of the world and of all searches.
pub fn place(world: &mut World, id: Id, at: Option<Vec2>) {
    match at {
        Some(at) => world.attach(id, Position(at)),
        None => world.detach::<Position>(id),
    }
    world.resource_mut::<Grid>().set(id, at);
    physics::rebuild(world, id);
}

/// Moves a thing that is borne along, which unlike a teleport is no news to anyone.
pub fn carry(world: &mut World, id: Id, to: Vec2) {
    if let Some(position) = world.write::<Position>(id).filter(|position| position.0 != to) {
        position.0 = to;
        world.resource_mut::<Grid>().set(id, Some(to));
        if world.has::<physics::Body>(id) {
            physics::rebuild(world, id);
        }
    }
}

/// Takes a thing out of the world without ending it: into a pocket, or under a rider.
pub fn enter_limbo(world: &mut World, id: Id) {
    place(world, id, None);
    world.detach::<Dormant>(id);
    set_tag(world, id, Tags::INLIMBO, true);
    raise(world, id, Event::EnterLimbo);
}

pub fn leave_limbo(world: &mut World, id: Id, at: Option<Vec2>) {
    set_tag(world, id, Tags::INLIMBO, false);
    place(world, id, at);
}

/// Files a thing in the indexes, after its components were written from outside the rules.
pub fn index(world: &mut World, id: Id) {
    locate(world, id);
    obstacles::index(world, id);
    timers::index(world, id);
    graph::index(world, id);
}

/// The entity of a thing that a server or a save tells of, which is made bare if it is new. No rule runs.
pub fn adopt(world: &mut World, id: Id) -> Entity {
    let entity = world.entity_of(id).unwrap_or_else(|| world.spawn(id).id());
    world.resource_mut::<IdIndex>().set(id, Some(entity));
    entity
}

/// Drops a thing that a server no longer tells of. No rule runs.
pub fn forget(world: &mut World, id: Id) {
    if let Some(entity) = world.entity_of(id) {
        world.despawn(entity);
        world.resource_mut::<IdIndex>().set(id, None);
        locate(world, id);
    }
}

/// Makes the grid agree with a position that was written from outside the rules.
pub fn locate(world: &mut World, id: Id) {
    let at = world.position(id);
    world.resource_mut::<Grid>().set(id, at);
}
