//! A brain as a save holds it: by the names of its nodes, so that it outlives changes to the tree.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Brain, Memory, Status, Tree};
use crate::sim::core::Ticks;
use crate::sim::core::limits::{self, TICK};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedBrain {
    /// `None` while its state stops it.
    next_visit: Option<Ticks>,
    /// The status, deadline and step of each node that remembers anything.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    nodes: BTreeMap<String, (Status, Ticks, u32)>,
}

impl SavedBrain {
    pub fn of(brain: &Brain, tree: &Tree) -> Self {
        let remembered = node_names(tree).zip(&brain.memory).filter(|(_, memory)| **memory != Memory::default());
        Self {
            next_visit: Some(brain.next_visit).filter(|tick| *tick != Ticks::MAX),
            nodes: remembered.map(|(name, memory)| (name, (memory.status, memory.deadline, memory.step))).collect(),
        }
    }

    /// One that was running a node which this tree lacks chooses afresh.
    pub fn brain(mut self, tree: &Tree) -> Result<Brain, String> {
        let recall = |name| self.nodes.remove(&name).map(|(status, deadline, step)| Memory { status, deadline, step });
        let mut memory: Vec<Memory> = node_names(tree).map(recall).map(Option::unwrap_or_default).collect();
        if self.nodes.values().any(|(status, ..)| *status == Status::Running) {
            memory.fill(Memory::default());
        }
        find_running_children(tree, &mut memory);
        memory.iter().try_for_each(|node| limits::check(&node.deadline, TICK, "brain.nodes"))?;
        Ok(Brain { memory, next_visit: self.next_visit.unwrap_or(Ticks::MAX) })
    }
}

/// Each node's label, in the order of a brain's memory. A label that is used again is numbered.
fn node_names(tree: &Tree) -> impl Iterator<Item = String> {
    let mut uses = BTreeMap::new();
    tree.outline().map(move |(_, node)| match *uses.entry(node.label()).and_modify(|count| *count += 1).or_insert(1) {
        1 => node.label().to_owned(),
        count => format!("{} {count}", node.label()),
    })
}

/// A node that chooses knows its running child by number, and the numbers move when a node is added.
fn find_running_children(tree: &Tree, memory: &mut [Memory]) {
    // The place of each ancestor of the present node, and how many of its children have come so far.
    let mut ancestors: Vec<(usize, u32)> = Vec::new();
    for (place, (depth, _)) in tree.outline().enumerate() {
        ancestors.truncate(depth);
        if let Some((parent, children)) = ancestors.last_mut() {
            if memory[place].status == Status::Running && memory[*parent].status == Status::Running {
                memory[*parent].step = *children;
            }
            *children += 1;
        }
        ancestors.push((place, 0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::Secs;
    use crate::sim::core::brain::Node;

    fn tree(labels: &[&'static str]) -> Tree {
        let leaves: Vec<Node> = labels.iter().map(|label| Node::leaf(label, |_, _| Status::Running)).collect();
        Tree(Node::priority(Secs(1.0), leaves))
    }

    #[test]
    fn a_running_node_is_found_by_its_name_and_one_that_is_gone_starts_the_brain_afresh() {
        let running = |step| Memory { status: Status::Running, deadline: 90, step };
        let brain = Brain { memory: vec![running(1), Memory::default(), running(7)], next_visit: 60 };
        let loaded_into =
            |labels| SavedBrain::of(&brain, &tree(&["flee", "wander"])).brain(&tree(labels)).unwrap().memory;

        assert_eq!(loaded_into(&["flee", "wander"]), brain.memory);
        assert_eq!(
            loaded_into(&["flee", "eat", "wander"]),
            [running(2), Memory::default(), Memory::default(), running(7)]
        );
        assert_eq!(loaded_into(&["flee", "roam"]), [Memory::default(); 3]);
    }
}
