//! Lights, and how much of their light falls on a point.

use bevy::ecs::lifecycle::HookContext;
use bevy::ecs::world::DeferredWorld;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::Limit;
use crate::sim::core::{Access, Id, RegisterState, Saved, Sent, Switches, Unit, grid};

pub fn plugin(app: &mut App) {
    app.init_resource::<Widest>();
    app.editable_component::<Lights>(Saved("lights"), Sent::often());
}

/// The bound that keeps a search for lights short.
pub const LIGHT_RADIUS: Limit = Limit(0.0, 24.0);
const LEVEL_AT_RADIUS: f32 = 0.05;

/// What gives a light. The view picks its colour by this.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Lantern,
    Lamp,
    Berry,
    Bulb,
    Glow,
    Ghost,
    Fire,
    Torch,
    Spark,
    Portal,
    /// A red paper lantern: in a hand, on the ground, or on a post.
    Paper,
    Chain,
    Moon,
    Guardian,
    Laser,
    Flare,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Light {
    pub source: Source,
    /// A player is safe from the dark within this distance.
    #[reflect(@LIGHT_RADIUS, @Unit::Distance)]
    pub radius: f32,
}

/// The lights that it has on, one for each source.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
#[component(on_insert = note_the_widest)]
pub struct Lights(pub Vec<Light>);

/// The widest light that this world has ever had, and so how far a search for lights must go. An index, not state.
#[derive(Resource, Default)]
struct Widest(f32);

fn note_the_widest(mut world: DeferredWorld, context: HookContext) {
    let radius = world.get::<Lights>(context.entity).map_or(0.0, Lights::radius);
    let mut widest = world.resource_mut::<Widest>();
    widest.0 = widest.0.max(radius);
}

impl Lights {
    /// A radius of 0 puts the light out.
    fn set(&mut self, source: Source, radius: f32) {
        match self.0.iter_mut().find(|light| light.source == source) {
            Some(light) => light.radius = radius,
            None => self.0.push(Light { source, radius }),
        }
        self.0.retain(|light| light.radius > 0.0);
    }

    pub fn radius(&self) -> f32 {
        self.0.iter().map(|light| light.radius).fold(0.0, f32::max)
    }
}

pub fn set(world: &mut World, id: Id, source: Source, radius: f32) {
    if radius > 0.0 && !world.has::<Lights>(id) {
        world.attach(id, Lights::default());
    }
    world.change(id, |lights: &mut Lights| lights.set(source, radius));
    let mut widest = world.resource_mut::<Widest>();
    widest.0 = widest.0.max(radius);
}

/// Each light gives 1 at its centre, falling linearly to 0.05 at its radius, and lights add.
pub fn level_at(world: &World, point: Vec2) -> f32 {
    if !world.resource::<Switches>().dark {
        return 1.0;
    }
    let mut level = 0.0;
    for id in grid::within(world, point, world.resource::<Widest>().0 + 0.01, |id| world.has::<Lights>(id)) {
        let distance = world.distance_to(id, point);
        let lights = world.read::<Lights>(id).into_iter().flat_map(|lights| &lights.0);
        for light in lights.filter(|light| distance <= light.radius && light.radius > 0.0) {
            level += 1.0 - (1.0 - LEVEL_AT_RADIUS) * distance / light.radius;
        }
    }
    level
}
