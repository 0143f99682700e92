//! What makes a kind: its names, tags, components, states and brain.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::brain::Tree;
use super::graph::Graph;
use super::{Id, Tags};
use crate::sim::combat::Tactics;
use crate::sim::combat::weapon::Knacks;
use crate::sim::kinds::Kind;
use crate::sim::statuses::haunting;

/// Something that a thing does, or has done to it.
pub type Verb = fn(&mut World, Id);

pub struct Blueprint {
    pub guise: Guise,
    /// What it passes for while it has these tags.
    pub disguises: &'static [(Tags, &'static Guise)],
    /// The kind of which this one is only another size.
    pub size_of: Option<Kind>,
    pub tags: Tags,
    /// Attaches what comes from the tuning. Runs on spawning, and again whenever the tuning changes.
    pub tune: Verb,
    /// Attaches everything else. Runs once, after `tune`.
    pub build: Verb,
    pub graph: Option<&'static LazyLock<Graph>>,
    pub brain: Option<&'static LazyLock<Tree>>,
    pub tactics: Tactics,
    pub knacks: Knacks,
    /// Its reaction to a ghost, if any. Returns whether anything happened.
    pub haunt: fn(&mut World, Id, Option<Id>) -> bool,
    pub deploy: Option<Deployment>,
    /// Whether it walks into this obstacle to break it, and so plans no way round.
    pub breaks_through: fn(&World, Id, Id) -> bool,
}

/// How an item is set down on purpose.
#[derive(Clone, Copy)]
pub struct Deployment {
    /// How far it must be from the middle of anything that stands still.
    pub clearance: f32,
    pub set_down: fn(&mut World, Id, Vec2),
}

/// What a player is told about a thing.
pub struct Guise {
    pub name: &'static str,
    pub description: &'static str,
}

impl Blueprint {
    /// A thing that has a name and does nothing.
    pub const fn new(name: &'static str, description: &'static str) -> Self {
        Self {
            guise: Guise { name, description },
            disguises: &[],
            size_of: None,
            tags: Tags::empty(),
            tune: |_, _| {},
            build: |_, _| {},
            graph: None,
            brain: None,
            tactics: Tactics::USUAL,
            knacks: Knacks::NONE,
            haunt: haunting::usual_reaction,
            deploy: None,
            breaks_through: |_, _, _| false,
        }
    }

    pub fn guise(&self, tags: Tags) -> &Guise {
        self.disguises.iter().find(|(when, _)| tags.contains(*when)).map_or(&self.guise, |(_, guise)| guise)
    }
}
