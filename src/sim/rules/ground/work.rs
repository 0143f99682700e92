//! Chopping, mining, hammering and digging.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::COUNT;
use crate::sim::core::{Access, Event, Id, Kind, Lasting, Position, RegisterState, Sent, Unit, Work, lifecycle, raise};
use crate::sim::rules::items::{WornSlot, durability, inventory, loot};

pub fn plugin(app: &mut App) {
    app.editable_component::<Workable>(Lasting("work"), Sent::to_all()).trait_component::<Tool>("tool", Sent::to_all());
}

impl Work {
    pub fn verb(self) -> &'static str {
        match self {
            Self::Chop => "Chop",
            Self::Mine => "Mine",
            Self::Hammer => "Hammer",
            Self::Dig => "Dig up",
        }
    }
}

/// It can be chopped, mined, hammered or dug.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Workable {
    pub work: Work,
    /// Blows.
    #[reflect(@COUNT, @Unit::Count)]
    pub left: u32,
    /// What stands in its place afterwards.
    pub leaves: Option<Kind>,
}

impl Workable {
    pub fn new(work: Work, left: u32) -> Self {
        Self { work, left, leaves: None }
    }
}

/// In hand, it does this work.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Tool(pub Work);

/// The tool in the actor's hand, if it is the one that the thing needs.
pub fn tool_for(world: &World, actor: Id, id: Id) -> Option<Id> {
    let needed = world.read::<Workable>(id).filter(|_| world.has::<Position>(id))?.work;
    inventory::worn(world, actor, WornSlot::Hand)
        .filter(|item| world.read::<Tool>(*item).is_some_and(|tool| tool.0 == needed))
}

pub fn strike(world: &mut World, actor: Id, id: Id) {
    if let Some(tool) = tool_for(world, actor, id) {
        work(world, id, Some(actor), 1);
        durability::wear_in_use(world, tool, actor, 1.0);
    }
}

/// Does all the work that is left.
pub fn destroy(world: &mut World, id: Id, by: Option<Id>) {
    work(world, id, by, u32::MAX);
}

pub fn work(world: &mut World, id: Id, by: Option<Id>, blows: u32) {
    let (Some(at), Some(workable)) = (world.position(id), world.write::<Workable>(id)) else { return };
    workable.left = workable.left.saturating_sub(blows);
    let Workable { work, left, leaves } = *workable;
    raise(world, id, Event::Worked { by, work, left });
    if left > 0 {
        return;
    }
    raise(world, id, Event::WorkFinished { by });
    // What has stopped being workable on hearing that sees to its own end.
    if !world.has::<Workable>(id) {
        return;
    }
    loot::drop_loot(world, id);
    inventory::spill(world, id);
    lifecycle::remove(world, id);
    if let Some(kind) = leaves {
        lifecycle::spawn(world, kind, at);
    }
}
