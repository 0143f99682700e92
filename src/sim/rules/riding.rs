//! Riding. A ridden mount is out of the world: its rider stands for it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::replication::{Audience, Companions};
use crate::sim::core::{
    Access, Event, EventKind, Facing, Id, Lasting, Listen, Position, RegisterState, Saved, Sent, Tags, Turn, Unit,
    lifecycle, locomotion, raise, set_tag,
};
use crate::sim::rules::combat::targets;
use crate::sim::rules::ground::arrivals;
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.state_component::<Mount>(Saved("mount"), Sent::to_all())
        .state_component::<Riding>(Lasting("riding"), Sent::to_all().with_companions())
        .trait_component::<Saddle>("saddle", Sent::to_all())
        .listen_in(Turn::Riding, EventKind::Equipped, notice_saddle)
        .listen_in(Turn::Riding, EventKind::Death, throw_rider)
        .listen_in(Turn::Riding, EventKind::Removed, part);
}

/// It can be ridden.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Mount {
    pub rider: Option<Id>,
}

/// What it rides.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Riding(pub Id);

impl Companions for Riding {
    fn companions(&self, _: EntityRef, _: Audience) -> Vec<Id> {
        vec![self.0]
    }
}

/// What a saddle does for the mount that wears it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Saddle {
    /// Added to the mount's damage while it is ridden.
    #[reflect(@Unit::Health)]
    pub damage: f32,
}

pub fn mount_of(world: &World, rider: Id) -> Option<Id> {
    world.read::<Riding>(rider).map(|riding| riding.0)
}

pub fn saddle_of(world: &World, mount: Id) -> Option<Id> {
    inventory::equipment(world, mount).into_iter().find(|item| world.has::<Saddle>(*item))
}

pub fn can_be_mounted(world: &World, id: Id) -> bool {
    let is_willing = targets::of(world, id).is_none_or(|target| !world.is(target, Tags::PLAYER))
        && !world.is(id, Tags::FIRE | Tags::FROZEN | Tags::FALLING);
    world.has::<Mount>(id) && world.has::<Position>(id) && health::is_alive(world, id) && is_willing
}

pub fn mount(world: &mut World, rider: Id, mount: Id) {
    graph::enter(world, mount, StateName::Idle, Cause::Event(EventKind::Mounted));
    locomotion::stop(world, mount);
    targets::drop_target(world, mount);
    targets::avoid(world, mount, rider);
    world.attach(mount, Mount { rider: Some(rider) });
    world.attach(rider, Riding(mount));
    lifecycle::enter_limbo(world, mount);
    raise(world, rider, Event::Mounted { mount });
}

pub fn dismount(world: &mut World, rider: Id) {
    let (Some(mount), Some(&facing)) = (mount_of(world, rider), world.read::<Facing>(rider)) else { return };
    world.detach::<Riding>(rider);
    world.attach(mount, (Mount::default(), facing));
    targets::stop_avoiding(world, mount, rider);
    // A hair behind, so that the two bodies know which way to part and the rider is drawn in front.
    lifecycle::leave_limbo(world, mount, world.position(rider).map(|at| at + Vec2::Y * 0.1));
    arrivals::put_ashore(world, mount);
    raise(world, rider, Event::Dismounted { mount });
}

/// A rider who dies gets off in the death state, so that the killing blow's area attack cannot catch the mount.
fn throw_rider(world: &mut World, id: Id, _: &Event) {
    if let Some(rider) = world.read::<Mount>(id).and_then(|mount| mount.rider) {
        dismount(world, rider);
    }
}

fn part(world: &mut World, id: Id, _: &Event) {
    dismount(world, world.read::<Mount>(id).and_then(|mount| mount.rider).unwrap_or(id));
}

fn notice_saddle(world: &mut World, id: Id, _: &Event) {
    if world.has::<Mount>(id)
        && inventory::worn(world, id, WornSlot::Body).is_some_and(|item| world.has::<Saddle>(item))
    {
        set_tag(world, id, Tags::PEACEFULMOUNT, false);
        set_tag(world, id, Tags::DOMESTICATED, true);
    }
}
