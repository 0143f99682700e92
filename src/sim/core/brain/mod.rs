//! The one behaviour-tree runner. A kind's tree is static; a thing holds only each node's memory.

mod saved;
mod tree;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::saved::SavedBrain;
pub use self::tree::{Node, Tree, Visit};
use super::dormancy::Dormant;
use super::limits::Limit;
use super::trace::{self, Note};
use super::{
    Access, Id, Phase, Position, RegisterState, RuleQueries, SavedApart, Sent, Tick, Ticks, Unit, in_id_order,
};
use crate::sim::core::definition::Definition;

pub fn plugin(app: &mut App) {
    app.state_component::<Brain>(SavedApart, Sent::never()).add_systems(Tick, think.in_set(Phase::Brains));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq, Default)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// Not visited since it was last reset.
    #[default]
    Ready,
    Running,
    Succeeded,
    Failed,
}

/// What one node keeps from visit to visit. Each kind of node gives the fields its own meaning.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Default)]
pub struct Memory {
    pub status: Status,
    #[reflect(@Unit::Tick)]
    pub deadline: Ticks,
    #[reflect(@Unit::Number)]
    pub step: u32,
}

/// Its place in its kind's behaviour tree.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone)]
pub struct Brain {
    /// One for each node of the tree, in the tree's order.
    pub memory: Vec<Memory>,
    /// The largest tick means never.
    #[reflect(@Unit::Tick, @Limit(0.0, Ticks::MAX as f32))]
    next_visit: Ticks,
}

pub fn tree_of(world: &World, id: Id) -> Option<&'static Tree> {
    Definition::of(world, world.kind(id)?).brain.map(|tree| &**tree)
}

pub fn start(world: &mut World, id: Id) {
    if let Some(tree) = tree_of(world, id) {
        world.attach(id, Brain { memory: vec![Memory::default(); tree.outline().count()], next_visit: 0 });
    }
}

/// Stops a brain or starts it again. Either way it forgets what it was doing.
pub(super) fn set_running(world: &mut World, id: Id, is_running: bool) {
    world.change(id, |brain: &mut Brain| {
        brain.memory.fill(Memory::default());
        brain.next_visit = if is_running { 0 } else { Ticks::MAX };
    });
}

fn think(world: &mut World, brains: &mut QueryState<(&Id, &Brain), (With<Position>, Without<Dormant>)>) {
    let (now, is_dead) = (world.now(), world.resource::<RuleQueries>().is_dead);
    for id in in_id_order(brains.iter(world).filter(|(_, brain)| brain.next_visit <= now).map(|(id, _)| *id)) {
        let Some(tree) = tree_of(world, id).filter(|_| !is_dead(world, id)) else { continue };
        let Some(mut memory) = world.write::<Brain>(id).map(|brain| std::mem::take(&mut brain.memory)) else {
            continue;
        };
        let before = trace::is_on(world).then(|| tree.winner(&memory));
        let next_visit = tree.run(world, id, &mut memory);
        if let Some((_, behaviour)) = before.and_then(|before| tree.winner(&memory).filter(|now| Some(*now) != before))
        {
            trace::note(world, id, |world| Note::Decision { behaviour, reasons: explain(tree, &memory, world, id) });
        }
        // What it did may have put it in a state that stops its brain.
        if world.read::<Brain>(id).is_some_and(|brain| brain.next_visit == Ticks::MAX) {
            memory.fill(Memory::default());
            world.change(id, |brain: &mut Brain| brain.memory = memory);
        } else {
            world.change(id, |brain: &mut Brain| *brain = Brain { memory, next_visit });
        }
    }
}

/// A line for each node that was asked on the last visit.
fn explain(tree: &Tree, memory: &[Memory], world: &World, id: Id) -> String {
    let asked = tree.outline().zip(memory).filter(|(_, memory)| memory.status != Status::Ready);
    let lines = asked.filter_map(|((_, node), memory)| {
        let verdict = if memory.status == Status::Failed { "no" } else { "yes" };
        Some(format!("{}: {verdict}; {}", node.label(), node.reason(world, id)?))
    });
    lines.collect::<Vec<_>>().join("\n")
}
