//! The words in which nodes say what their choice rests on.

use bevy::prelude::*;

use crate::sim::core::{Access, Id, TICK_SECS, Tags, Ticks, grid};
use crate::sim::rules::combat::targets;
use crate::sim::rules::home;

pub fn name(world: &World, id: Id) -> String {
    format!("{} {id}", world.kind(id).map_or("the vanished", Into::into))
}

/// "player #1 is 3.2 away", or that there is no such `role`.
pub fn away(world: &World, id: Id, role: &str, other: Option<Id>) -> String {
    match other {
        Some(other) => format!("{} is {:.1} away", name(world, other), world.distance(id, other)),
        None => format!("no {role}"),
    }
}

pub fn target(world: &World, id: Id) -> String {
    away(world, id, "target", targets::of(world, id))
}

/// Looks further than any node does, so as to say by how much a test failed.
pub fn nearest(world: &World, id: Id, role: &str, filter: impl Fn(Id) -> bool) -> String {
    const SIGHT: f32 = 40.0;
    let found = world.position(id).and_then(|at| grid::nearest(world, at, SIGHT, |other| other != id && filter(other)));
    away(world, id, role, found)
}

pub fn home(world: &World, id: Id) -> String {
    home::distance(world, id).map_or("no home".into(), |away| format!("{away:.1} from home"))
}

pub fn wait(world: &World, until: Ticks) -> String {
    match until.saturating_sub(world.now()) {
        0 => "ready".into(),
        left => format!("ready in {:.1} s", left as f32 * TICK_SECS),
    }
}

pub fn tagged(world: &World, id: Id, tag: Tags) -> String {
    format!("{}tagged {}", if world.is(id, tag) { "" } else { "not " }, tag.names().join(" or "))
}

pub fn yes_or_no(truth: bool) -> &'static str {
    if truth { "yes" } else { "no" }
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;
    use crate::Simulation;
    use crate::sim::core::brain::{Tree, tree_of};
    use crate::sim::core::{Kind, lifecycle};

    #[test]
    fn every_behaviour_and_condition_of_every_brain_gives_its_reason() {
        let mut simulation = Simulation::of("");
        let (world, mut silent) = (simulation.world_mut(), Vec::new());
        for &kind in Kind::VARIANTS {
            let id = lifecycle::spawn(world, kind, Vec2::ZERO);
            for (_, node) in tree_of(world, id).into_iter().flat_map(Tree::outline) {
                if node.reason(world, id).is_none() && !["first that applies", "in turn"].contains(&node.label()) {
                    silent.push(format!("{kind}: {}", node.label()));
                }
            }
        }
        assert_eq!(silent, [""; 0]);
    }

    #[test]
    fn a_leash_says_how_far_from_home_it_is_and_how_far_it_may_go() {
        let mut simulation = Simulation::of("spawn = [{ kind = 'worm', at = [31.2, 0] }]");
        let world = simulation.world_mut();
        world.attach(Id(1), home::Home(Vec2::ZERO));
        let (_, leash) = tree_of(world, Id(1)).unwrap().outline().find(|(_, node)| node.label() == "leash").unwrap();
        assert_eq!(leash.reason(world, Id(1)).unwrap(), "31.2 from home, needs 50; stops within 35");
    }
}
