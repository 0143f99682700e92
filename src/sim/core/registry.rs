//! The list of everything that is simulation state. One registration feeds the hash, keyframes, saves and the inspector.

use std::any::TypeId;
use std::io;

use bevy::prelude::*;
use bevy::reflect::Reflectable;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Id, Verb};

pub fn plugin(app: &mut App) {
    app.init_resource::<Registry>().state_component::<Fleeting>(Keeping::Transient);
}

/// A save leaves this thing out altogether.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Fleeting;

#[derive(Resource, Default)]
pub struct Registry {
    pub components: Vec<ComponentType>,
    pub resources: Vec<fn(&World) -> Box<dyn StoredResource>>,
    /// The post-pass of loading. Each rule is run for every thing before the next begins.
    pub on_load: Vec<Verb>,
}

/// What a save does with a component.
#[derive(Clone, Copy, PartialEq)]
pub enum Keeping {
    /// Under this key. The key and the component's fields are part of the save format.
    Saved(&'static str),
    /// In a field of the thing's own record.
    SavedApart,
    /// Its kind, or a rule of the post-pass, makes it afresh.
    Transient,
}

pub struct ComponentType {
    pub name: &'static str,
    pub type_id: TypeId,
    pub copy: fn(EntityRef) -> Option<Box<dyn StoredComponent>>,
    pub parse: fn(Value) -> serde_json::Result<Box<dyn StoredComponent>>,
    /// False for bookkeeping, such as who holds what, of which an edit may change only the numbers and switches.
    pub is_editable: bool,
    pub keeping: Keeping,
    /// What a save writes for a thing: a copy of the component, or a [`Summary`].
    pub to_save: fn(&World, EntityRef) -> Option<Box<dyn StoredComponent>>,
}

/// A component that is made only for a save, in place of state that is too tangled to keep. A rule of the post-pass
/// takes it off again, and rebuilds that state from it.
pub trait Summary: State {
    fn of(world: &World, id: Id) -> Option<Self>;
}

/// A copy of one component, of any registered type.
pub trait StoredComponent: Send + Sync {
    fn insert_into(&self, entity: &mut EntityWorldMut);
    fn write_json(&self, writer: &mut dyn io::Write) -> serde_json::Result<()>;
    fn to_json(&self) -> serde_json::Result<Value>;
    fn reflected(&mut self) -> &mut dyn Reflect;
}

impl<C: Component + Reflect + Serialize + Clone> StoredComponent for C {
    fn insert_into(&self, entity: &mut EntityWorldMut) {
        entity.insert(self.clone());
    }

    fn write_json(&self, writer: &mut dyn io::Write) -> serde_json::Result<()> {
        serde_json::to_writer(writer, self)
    }

    fn to_json(&self) -> serde_json::Result<Value> {
        serde_json::to_value(self)
    }

    fn reflected(&mut self) -> &mut dyn Reflect {
        self
    }
}

/// A copy of one resource, of any registered type.
pub trait StoredResource: Send + Sync {
    fn insert_into(&self, world: &mut World);
    fn write_json(&self, writer: &mut dyn io::Write) -> serde_json::Result<()>;
}

impl<R: Resource + Serialize + Clone> StoredResource for R {
    fn insert_into(&self, world: &mut World) {
        world.insert_resource(self.clone());
    }

    fn write_json(&self, writer: &mut dyn io::Write) -> serde_json::Result<()> {
        serde_json::to_writer(writer, self)
    }
}

pub trait State: Component + Reflectable + Serialize + DeserializeOwned + Clone {}

impl<C: Component + Reflectable + Serialize + DeserializeOwned + Clone> State for C {}

pub trait RegisterState {
    /// State whose links, names and lists only the rules may change.
    fn state_component<C: State>(&mut self, keeping: Keeping) -> &mut Self;
    /// State that is safe with any value inside its [limits](super::limits).
    fn editable_component<C: State>(&mut self, keeping: Keeping) -> &mut Self;
    fn state_resource<R: Resource + Serialize + Clone + Default>(&mut self) -> &mut Self;
    fn summary<C: Summary>(&mut self, key: &'static str) -> &mut Self;
    fn on_load(&mut self, rule: Verb) -> &mut Self;
}

impl RegisterState for App {
    fn state_component<C: State>(&mut self, keeping: Keeping) -> &mut Self {
        register::<C>(self, false, keeping)
    }

    fn editable_component<C: State>(&mut self, keeping: Keeping) -> &mut Self {
        register::<C>(self, true, keeping)
    }

    fn state_resource<R: Resource + Serialize + Clone + Default>(&mut self) -> &mut Self {
        self.world_mut().resource_mut::<Registry>().resources.push(|world| Box::new(world.resource::<R>().clone()));
        self.init_resource::<R>()
    }

    fn summary<C: Summary>(&mut self, key: &'static str) -> &mut Self {
        register::<C>(self, false, Keeping::Saved(key));
        if let Some(component) = self.world_mut().resource_mut::<Registry>().components.last_mut() {
            component.to_save = |world, entity| Some(Box::new(C::of(world, *entity.get()?)?));
        }
        self
    }

    fn on_load(&mut self, rule: Verb) -> &mut Self {
        self.world_mut().resource_mut::<Registry>().on_load.push(rule);
        self
    }
}

fn register<C: State>(app: &mut App, is_editable: bool, keeping: Keeping) -> &mut App {
    app.world_mut().resource_mut::<Registry>().components.push(ComponentType {
        name: C::short_type_path(),
        type_id: TypeId::of::<C>(),
        copy: |entity| Some(Box::new(entity.get::<C>()?.clone())),
        parse: |json| Ok(Box::new(serde_json::from_value::<C>(json)?)),
        is_editable,
        keeping,
        to_save: |_, entity| Some(Box::new(entity.get::<C>()?.clone())),
    });
    app.register_type::<C>()
}
