//! The list of everything that is simulation state. One registration feeds the hash, keyframes, saves, co-op and
//! the inspector.

#[cfg(any(feature = "client", test))]
use std::any::Any;
use std::any::TypeId;
use std::io;

use bevy::ecs::archetype::ArchetypeId;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::reflect::Reflectable;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Access, Hook, Id, Sent, limits};
use crate::sim::core::replication::Replicated;

pub fn plugin(app: &mut App) {
    app.init_resource::<Registry>().init_resource::<Replicated>();
}

#[derive(Resource, Default)]
pub struct Registry {
    pub components: Vec<ComponentType>,
    pub resources: Vec<ResourceType>,
    /// The post-pass of loading, which mends links to things that are missing. Each rule is run for every thing before
    /// the next begins, and must leave a whole world as it is.
    pub on_load: Vec<Hook>,
}

/// How a save holds a component. The key and the component's fields are part of the save format.
#[derive(Clone, Copy, PartialEq)]
pub enum Persistence {
    Saved(&'static str),
    /// Saved, and also carried over when its thing is made afresh: as a clone, or for a co-op player who comes back.
    Lasting(&'static str),
    /// In a field of the thing's own record.
    SavedApart,
}

impl Persistence {
    pub fn key(self) -> Option<&'static str> {
        match self {
            Self::Saved(key) | Self::Lasting(key) => Some(key),
            Self::SavedApart => None,
        }
    }
}

/// What an edit may do to a component.
#[derive(Clone, Copy, PartialEq)]
pub enum Editing {
    /// It is bookkeeping, such as who holds what, of which only the numbers and switches may change.
    NumbersOnly,
    Free,
    /// It may also be added or removed, and an edit of it goes into the thing's overlay.
    Trait,
}

impl Registry {
    /// The components that say what a thing is like, each with its key.
    pub fn traits(&self) -> impl Iterator<Item = (&'static str, &ComponentType)> {
        let traits = self.components.iter().filter(|component| component.editing == Editing::Trait);
        traits.filter_map(|component| Some((component.persistence.key()?, component)))
    }
}

#[derive(Clone, Copy)]
pub struct ComponentType {
    pub name: &'static str,
    pub type_id: TypeId,
    pub copy: fn(EntityRef) -> Option<Box<dyn StoredComponent>>,
    pub parse: fn(&Value) -> serde_json::Result<Box<dyn StoredComponent>>,
    pub remove: fn(&mut EntityWorldMut),
    pub editing: Editing,
    pub persistence: Persistence,
}

impl ComponentType {
    pub fn json(&self, entity: EntityRef) -> Option<Value> {
        (self.copy)(entity)?.to_json().ok()
    }

    /// Parses one, and checks it against its limits. The error calls it `name`.
    pub fn checked(&self, value: &Value, name: &str) -> Result<Box<dyn StoredComponent>, String> {
        // JSON has no NaN or infinity: they arrive as `null`.
        let explain =
            |cause: serde_json::Error| cause.to_string().replace("invalid type: null, expected f32", "not a number");
        let mut component = (self.parse)(value).map_err(|cause| format!("`{name}`: {}", explain(cause)))?;
        limits::check(component.reflected().as_partial_reflect(), limits::PLAIN, name).map(|()| component)
    }

    /// An edit names it by its type or by its key, which unlike the type's name never changes.
    pub fn answers_to(&self, name: &str) -> bool {
        self.name == name
            || self
                .persistence
                .key()
                .is_some_and(|key| key.replace('_', "").eq_ignore_ascii_case(&name.replace('_', "")))
    }
}

pub struct ResourceType {
    pub copy: fn(&World) -> Box<dyn StoredResource>,
    /// `None` for one that has a field of its own in a save.
    pub saved: Option<SavedResource>,
}

#[derive(Clone, Copy)]
pub struct SavedResource {
    pub key: &'static str,
    pub parse: fn(&Value) -> serde_json::Result<Box<dyn StoredResource>>,
}

/// A copy of one component, of any registered type.
pub trait StoredComponent: Send + Sync {
    fn insert_into(&self, entity: &mut EntityWorldMut);
    fn write_json(&self, writer: &mut dyn io::Write) -> serde_json::Result<()>;
    fn to_json(&self) -> serde_json::Result<Value>;
    fn reflected(&mut self) -> &mut dyn Reflect;
    #[cfg(any(feature = "client", test))]
    fn as_any(&self) -> &dyn Any;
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

    #[cfg(any(feature = "client", test))]
    fn as_any(&self) -> &dyn Any {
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

pub trait ResourceState: Resource + Serialize + Clone + Default {}

impl<R: Resource + Serialize + Clone + Default> ResourceState for R {}

pub trait RegisterState {
    /// State whose links, names and lists only the rules may change.
    fn state_component<C: State>(&mut self, persistence: Persistence, sent: Sent<C>) -> &mut Self;
    /// State that is safe with any value inside its [limits](super::limits).
    fn editable_component<C: State>(&mut self, persistence: Persistence, sent: Sent<C>) -> &mut Self;
    /// State that says what a thing is like, and not what it is doing. Any thing is safe with it or without it.
    fn trait_component<C: State>(&mut self, key: &'static str, sent: Sent<C>) -> &mut Self;
    /// A save holds it under this key.
    fn state_resource<R: ResourceState + DeserializeOwned>(&mut self, key: &'static str) -> &mut Self;
    /// One that has a field of its own in a save.
    fn state_resource_saved_apart<R: ResourceState>(&mut self) -> &mut Self;
    fn on_load(&mut self, rule: Hook) -> &mut Self;
}

impl RegisterState for App {
    fn state_component<C: State>(&mut self, persistence: Persistence, sent: Sent<C>) -> &mut Self {
        register::<C>(self, Editing::NumbersOnly, persistence, sent)
    }

    fn editable_component<C: State>(&mut self, persistence: Persistence, sent: Sent<C>) -> &mut Self {
        register::<C>(self, Editing::Free, persistence, sent)
    }

    fn trait_component<C: State>(&mut self, key: &'static str, sent: Sent<C>) -> &mut Self {
        register::<C>(self, Editing::Trait, Persistence::Saved(key), sent)
    }

    fn state_resource<R: ResourceState + DeserializeOwned>(&mut self, key: &'static str) -> &mut Self {
        register_resource::<R>(self, Some(SavedResource { key, parse: |json| Ok(Box::new(R::deserialize(json)?)) }))
    }

    fn state_resource_saved_apart<R: ResourceState>(&mut self) -> &mut Self {
        register_resource::<R>(self, None)
    }

    fn on_load(&mut self, rule: Hook) -> &mut Self {
        self.world_mut().resource_mut::<Registry>().on_load.push(rule);
        self
    }
}

fn register<C: State>(app: &mut App, editing: Editing, persistence: Persistence, sent: Sent<C>) -> &mut App {
    if let Some(replicated) = sent.0 {
        app.world_mut().resource_mut::<Replicated>().add(replicated);
    }
    app.world_mut().resource_mut::<Registry>().components.push(ComponentType {
        name: C::short_type_path(),
        type_id: TypeId::of::<C>(),
        copy: |entity| Some(Box::new(entity.get::<C>()?.clone())),
        parse: |json| Ok(Box::new(C::deserialize(json)?)),
        remove: |entity| _ = entity.remove::<C>(),
        editing,
        persistence,
    });
    app.register_type::<C>()
}

fn register_resource<R: ResourceState>(app: &mut App, saved: Option<SavedResource>) -> &mut App {
    let resource = ResourceType { copy: |world| Box::new(world.resource::<R>().clone()), saved };
    app.world_mut().resource_mut::<Registry>().resources.push(resource);
    app.init_resource::<R>()
}

/// Panics if a thing has ever had a component that is not registered, which saves and rewinds would lose. `checked` is
/// how many of the world's archetypes have passed already.
pub fn refuse_strays(world: &World, checked: &mut usize) {
    let (registry, id) = (world.resource::<Registry>(), world.component_id::<Id>());
    let new = world.archetypes().iter().skip(std::mem::replace(checked, world.archetypes().len()));
    for archetype in new.filter(|archetype| id.is_some_and(|id| archetype.contains(id))) {
        let registered = registry.components.iter().filter_map(|it| world.components().get_id(it.type_id));
        let known = registered.filter(|component| archetype.contains(*component));
        assert!(
            known.count() == archetype.component_count(),
            "a thing has a component that no plugin registers as state: add it with `state_component`"
        );
    }
}

/// Finds the registered components of things. Few types are on any one thing, and which they are goes by its archetype.
pub struct ComponentFinder<'w> {
    world: &'w World,
    by_archetype: HashMap<ArchetypeId, Vec<&'w ComponentType>>,
}

impl<'w> ComponentFinder<'w> {
    pub fn new(world: &'w World) -> Self {
        Self { world, by_archetype: HashMap::new() }
    }

    pub fn find(&mut self, id: Id) -> Option<(EntityRef<'w>, &[&'w ComponentType])> {
        let (world, entity) = (self.world, self.world.entity(self.world.entity_of(id)?));
        let types = self.by_archetype.entry(entity.archetype().id()).or_insert_with(|| {
            world.resource::<Registry>().components.iter().filter(|it| entity.contains_type_id(it.type_id)).collect()
        });
        Some((entity, types))
    }
}
