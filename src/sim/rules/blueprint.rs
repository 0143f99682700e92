//! What makes a kind: its names, tags, components, states and brain.

use std::sync::LazyLock;

use bevy::prelude::*;
use strum::VariantArray;

use crate::sim::core::brain::Tree;
use crate::sim::core::definition::{Definition, Definitions};
use crate::sim::core::graph::Graph;
use crate::sim::core::{Access, Hook, Id, Kind, Tags};
use crate::sim::rules::combat::Tactics;
use crate::sim::rules::combat::weapon::WeaponHooks;
use crate::sim::rules::statuses::haunting;

pub fn plugin(app: &mut App) {
    app.init_resource::<Blueprints>();
}

pub struct Blueprint {
    pub text: DisplayText,
    /// What it passes for while it has these tags.
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub disguises: &'static [(Tags, &'static DisplayText)],
    pub tags: Tags,
    /// Attaches what comes from the tuning. Runs on spawning, and again whenever the tuning changes.
    pub tune: Hook,
    /// Attaches everything else. Runs once, after `tune`.
    pub build: Hook,
    /// The other kinds that it is made of or turns into, which share its overlay.
    pub parts: &'static [Kind],
    /// Makes the parts that its first tick would, for one that is spawned while time stands still.
    pub assemble: Hook,
    pub graph: Option<&'static LazyLock<Graph>>,
    pub brain: Option<&'static LazyLock<Tree>>,
    pub tactics: Tactics,
    pub weapon_hooks: WeaponHooks,
    /// Its reaction to a ghost, if any. Returns whether anything happened.
    pub haunt: fn(&mut World, Id, Option<Id>) -> bool,
    pub deploy: Option<Deployment>,
    /// What it takes when a player gives it an item.
    pub gifts: Option<Gifts>,
    /// How near someone must come to act on it, where that is not the usual reach.
    pub reach: Option<fn(&World, Id, Id) -> f32>,
    /// Whether whoever strikes it just now is hurt for it, so that the attack key prefers another foe.
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub hurts_to_strike: fn(&World, Id) -> bool,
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

/// How a kind takes the items that it is given. The functions are given the receiver, and then the item.
#[derive(Clone, Copy)]
pub struct Gifts {
    /// How a prompt names the giving.
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub verb: &'static str,
    pub accepts: fn(&World, Id, Id) -> bool,
    pub receive: fn(&mut World, Id, Id),
    /// Whether a click on it gives it whatever it accepts, with no item selected.
    pub is_given_by_a_click: bool,
}

/// What a player is told about a thing.
pub struct DisplayText {
    pub name: &'static str,
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub description: &'static str,
}

impl Blueprint {
    /// A thing that has a name and does nothing.
    pub const fn new(name: &'static str, description: &'static str) -> Self {
        Self {
            text: DisplayText { name, description },
            disguises: &[],
            tags: Tags::empty(),
            tune: |_, _| {},
            build: |_, _| {},
            parts: &[],
            assemble: |_, _| {},
            graph: None,
            brain: None,
            tactics: Tactics::USUAL,
            weapon_hooks: WeaponHooks::NONE,
            haunt: haunting::usual_reaction,
            deploy: None,
            gifts: None,
            reach: None,
            hurts_to_strike: |_, _| false,
            breaks_through: |_, _, _| false,
        }
    }

    /// Layers above the simulation have `KindExt::blueprint`, which needs no world.
    #[inline]
    pub fn of(world: &World, kind: Kind) -> &'static Self {
        world.resource::<Blueprints>().get(kind)
    }

    pub fn of_thing(world: &World, id: Id) -> Option<&'static Self> {
        Some(Self::of(world, world.kind(id)?))
    }

    #[cfg(feature = "client")]
    pub fn text(&self, tags: Tags) -> &DisplayText {
        self.disguises.iter().find(|(when, _)| tags.contains(*when)).map_or(&self.text, |(_, text)| text)
    }
}

/// In the order of [`Kind`].
#[derive(Resource, Clone)]
pub struct Blueprints(Vec<Option<&'static Blueprint>>);

impl Default for Blueprints {
    fn default() -> Self {
        Self(vec![None; Kind::VARIANTS.len()])
    }
}

impl Blueprints {
    #[inline]
    pub fn get(&self, kind: Kind) -> &'static Blueprint {
        self.0[kind as usize].unwrap_or_else(|| panic!("no plugin registers a blueprint for `{kind}`"))
    }
}

pub trait RegisterBlueprint {
    fn blueprint(&mut self, kind: Kind, blueprint: &'static Blueprint) -> &mut Self;
    /// For a feature that gives a kind from a lower layer more states.
    fn replace_graph(&mut self, kind: Kind, graph: &'static LazyLock<Graph>) -> &mut Self;
}

impl RegisterBlueprint for App {
    fn blueprint(&mut self, kind: Kind, blueprint: &'static Blueprint) -> &mut Self {
        let earlier = self.world_mut().resource_mut::<Blueprints>().0[kind as usize].replace(blueprint);
        assert!(earlier.is_none(), "two plugins register a blueprint for `{kind}`");
        let &Blueprint { tags, tune, build, graph, brain, breaks_through, .. } = blueprint;
        let definition = Definition { tags, tune, build, graph, brain, breaks_through };
        self.world_mut().resource_mut::<Definitions>().set(kind, definition);
        self
    }

    fn replace_graph(&mut self, kind: Kind, graph: &'static LazyLock<Graph>) -> &mut Self {
        let definition = Definition { graph: Some(graph), ..*Definition::of(self.world(), kind) };
        self.world_mut().resource_mut::<Definitions>().set(kind, definition);
        self
    }
}
