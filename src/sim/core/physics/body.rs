//! Bodies and collision layers, as plain data.

use bevy::prelude::*;
use bevy_rapier2d::rapier::prelude as rapier;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::{BODY_RADIUS, Limit, POSITIVE};
use crate::sim::core::{Tags, Unit};

/// Two bodies collide only if each one's mask holds the other's layer.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
#[reflect(opaque, Clone, PartialEq)]
pub struct Layers(u32);

bitflags::bitflags! {
    impl Layers: u32 {
        const GROUND = 1;
        const LAND_EDGE = 1 << 1;
        const OBSTACLES = 1 << 2;
        const SMALLOBSTACLES = 1 << 3;
        const CHARACTERS = 1 << 4;
        const GIANTS = 1 << 5;
        const ITEMS = 1 << 6;
        const FLYERS = 1 << 7;
    }
}

impl Layers {
    /// A mask with `GROUND` alone crosses water and void.
    pub const WORLD: Self = Self::GROUND.union(Self::LAND_EDGE);
    /// Everything that stands still.
    pub const SCENERY: Self = Self::WORLD.union(Self::OBSTACLES).union(Self::SMALLOBSTACLES);
    pub const STANDARD: Self = Self::SCENERY.union(Self::CHARACTERS).union(Self::GIANTS);

    pub fn colliding_with(self, mask: Self) -> rapier::InteractionGroups {
        let group = |layers: Self| rapier::Group::from_bits_retain(layers.bits());
        rapier::InteractionGroups::new(group(self), group(mask), rapier::InteractionTestMode::And)
    }
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Motion {
    Fixed,
    /// No inertia: its velocity is written every tick.
    Walker,
    /// A walker that is held to others, and so needs more of the solver.
    Jointed,
    /// Slides and bounces.
    Loose,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct BodyTuning {
    #[reflect(@BODY_RADIUS)]
    pub radius: f32,
    #[reflect(@POSITIVE)]
    pub mass: f32,
}

/// A disc that takes up room.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[require(Velocity)]
pub struct Body {
    #[reflect(@BODY_RADIUS, @Unit::Distance)]
    pub radius: f32,
    #[reflect(@POSITIVE, @Unit::Mass)]
    pub mass: f32,
    pub layer: Layers,
    pub mask: Layers,
    pub motion: Motion,
}

/// Units a second.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Velocity(#[reflect(@Limit(-100.0, 100.0), @Unit::Speed)] pub Vec2);

impl Body {
    const fn new(BodyTuning { radius, mass }: BodyTuning, layer: Layers, mask: Layers, motion: Motion) -> Self {
        Self { radius, mass, layer, mask, motion }
    }

    pub const fn character(size: BodyTuning) -> Self {
        Self::new(size, Layers::CHARACTERS, Layers::STANDARD, Motion::Walker)
    }

    pub const fn flyer(size: BodyTuning) -> Self {
        Self::new(size, Layers::FLYERS, Layers::GROUND, Motion::Walker)
    }

    pub const fn giant(size: BodyTuning) -> Self {
        Self::new(size, Layers::GIANTS, Layers::STANDARD.difference(Layers::SMALLOBSTACLES), Motion::Walker)
    }

    pub const fn jointed_giant(size: BodyTuning) -> Self {
        Self { motion: Motion::Jointed, ..Self::giant(size) }
    }

    pub fn collides_with(self, other: Self) -> bool {
        self.mask.intersects(other.layer) && other.mask.intersects(self.layer)
    }

    pub const fn ghost(size: BodyTuning) -> Self {
        Self { mask: Layers::GROUND.union(Layers::CHARACTERS).union(Layers::GIANTS), ..Self::character(size) }
    }

    pub const fn item(size: BodyTuning) -> Self {
        Self::new(size, Layers::ITEMS, Layers::SCENERY, Motion::Loose)
    }

    pub const fn obstacle(radius: f32) -> Self {
        let mask = Layers::ITEMS.union(Layers::CHARACTERS).union(Layers::GIANTS);
        Self::new(BodyTuning { radius, mass: 1.0 }, Layers::OBSTACLES, mask, Motion::Fixed)
    }

    pub const fn small_obstacle(radius: f32) -> Self {
        Self { layer: Layers::SMALLOBSTACLES, mask: Layers::ITEMS.union(Layers::CHARACTERS), ..Self::obstacle(radius) }
    }

    /// What falls or is devoured touches nothing, and what is protected touches only the land's edge.
    pub fn while_tagged(self, tags: Tags) -> Self {
        match tags {
            _ if tags.intersects(Tags::FALLING | Tags::DEVOURED) => Self { mask: Layers::empty(), ..self },
            _ if tags.contains(Tags::SPAWNPROTECTION) => Self { mask: self.mask & Layers::WORLD, ..self },
            _ => self,
        }
    }

    pub fn to_rapier(self, at: Vec2) -> (rapier::RigidBody, rapier::Collider) {
        let disc = rapier::ColliderBuilder::ball(self.radius)
            .mass(self.mass)
            .collision_groups(self.layer.colliding_with(self.mask));
        let dynamic = rapier::RigidBodyBuilder::dynamic().lock_rotations();
        let (body, disc) = match self.motion {
            Motion::Fixed => (rapier::RigidBodyBuilder::fixed(), disc),
            Motion::Walker | Motion::Jointed => (
                dynamic.can_sleep(false).additional_solver_iterations(if self.motion == Motion::Jointed {
                    8
                } else {
                    0
                }),
                disc.friction(0.0).friction_combine_rule(rapier::CoefficientCombineRule::Min),
            ),
            Motion::Loose => (
                dynamic,
                disc.friction(0.1).restitution(0.5).restitution_combine_rule(rapier::CoefficientCombineRule::Max),
            ),
        };
        (body.translation(at).build(), disc.build())
    }
}
