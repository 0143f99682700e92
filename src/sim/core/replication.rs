//! How a component is sent to the guests of a co-op game. `net` does the sending.

use std::marker::PhantomData;
use std::sync::Arc;

use bevy::prelude::*;
use bevy::reflect::TypeInfo;
use bevy_replicon::{postcard, postcard_utils};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Id;
use super::registry::State;

/// Who a thing is being described to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Audience {
    Public,
    /// The guest whose player it is.
    Owner,
}

/// The part of a component's registration that says who is told of it. Guests run no rules, so they need only what the
/// view, the sound, the prompts and prediction read.
pub struct Sent<C>(pub(super) Option<ReplicatedComponent>, PhantomData<C>);

/// Writes the component, and returns whether this audience is told of it at all.
type Encode = dyn Fn(EntityRef, Audience, &mut Vec<u8>) -> bool + Send + Sync;

#[derive(Clone)]
pub struct ReplicatedComponent {
    pub type_info: &'static TypeInfo,
    #[cfg_attr(target_arch = "wasm32", expect(dead_code))]
    pub encode: Arc<Encode>,
    pub decode: fn(&mut EntityWorldMut, &mut &[u8]) -> Result<(), String>,
    pub remove: fn(&mut EntityWorldMut),
    /// The other things that it makes no sense without, which are sent however far away they are.
    pub companions: Option<fn(EntityRef, Audience) -> Vec<Id>>,
    /// What is sent of it may rest on the thing's other components.
    pub is_in_part: bool,
    changes_often: bool,
}

/// A component is sent under its place in this list. Those that change often come first and together, which keeps
/// patches short.
#[derive(Resource, Clone, Default)]
pub struct Replicated(pub Vec<ReplicatedComponent>);

impl Replicated {
    pub(super) fn add(&mut self, component: ReplicatedComponent) {
        assert!(self.0.len() <= usize::from(u8::MAX), "a replicated component's number is sent as one byte");
        self.0.push(component);
        self.0.sort_by_key(|component| !component.changes_often);
    }
}

impl<C: State> Sent<C> {
    pub fn never() -> Self {
        Self(None, PhantomData)
    }

    pub fn to_all() -> Self {
        Self::encoded_by(Arc::new(|thing, _, bytes| write_any(thing.get::<C>(), bytes)))
    }

    /// To all, for one that changes on most ticks.
    pub fn often() -> Self {
        Self::to_all().with(|component| component.changes_often = true)
    }

    /// Only to the guest whose player has it.
    pub fn to_owner() -> Self {
        Self::encoded_by(Arc::new(|thing, audience, bytes| {
            write_any(thing.get::<C>().filter(|_| audience == Audience::Owner), bytes)
        }))
    }

    /// Each audience is sent what `share` makes of it, if anything.
    pub fn in_part(share: fn(&C, EntityRef, Audience) -> Option<C>) -> Self {
        Self::encoded_by(Arc::new(move |thing, audience, bytes| {
            write_any(thing.get::<C>().and_then(|component| share(component, thing, audience)).as_ref(), bytes)
        }))
        .with(|component| component.is_in_part = true)
    }

    /// Sends the things that it names too.
    pub fn with_companions(self) -> Self
    where
        C: Companions,
    {
        self.with(|component| {
            component.companions =
                Some(|thing, audience| thing.get::<C>().map_or(Vec::new(), |it| it.companions(thing, audience)));
        })
    }

    fn with(mut self, change: fn(&mut ReplicatedComponent)) -> Self {
        self.0.iter_mut().for_each(change);
        self
    }

    fn encoded_by(encode: Arc<Encode>) -> Self {
        let component = ReplicatedComponent {
            type_info: C::type_info(),
            encode,
            decode: |thing, bytes| read::<C>(bytes).map(|component| _ = thing.insert(component)),
            remove: |thing| _ = thing.remove::<C>(),
            companions: None,
            is_in_part: false,
            changes_often: false,
        };
        Self(Some(component), PhantomData)
    }
}

/// A component that names other things, which a guest must also be sent.
pub trait Companions {
    fn companions(&self, thing: EntityRef, audience: Audience) -> Vec<Id>;
}

fn write_any<C: State>(component: Option<&C>, bytes: &mut Vec<u8>) -> bool {
    component.inspect(|component| write(*component, bytes)).is_some()
}

pub fn write(value: &impl Serialize, bytes: &mut Vec<u8>) {
    postcard_utils::to_extend_mut(value, bytes).expect("what is sent is plain data, and a vector takes any bytes");
}

pub fn read<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, String> {
    let (value, rest) = postcard::take_from_bytes(bytes).map_err(|error| error.to_string())?;
    *bytes = rest;
    Ok(value)
}
