//! How rules reach things: by `Id`, and always allowing that the thing may be gone.

use bevy::ecs::component::Mutable;
use bevy::prelude::*;

use super::id::IdIndex;
use super::{Clock, Dice, Id, Kind, Position, RuleQueries, Tagged, Tags, Ticks, overlay};
use crate::sim::core::tuning::{Tuning, TuningTable, numbers};

pub trait Access {
    fn entity_of(&self, id: Id) -> Option<Entity>;
    fn read<C: Component>(&self, id: Id) -> Option<&C>;
    fn write<C: Component<Mutability = Mutable>>(&mut self, id: Id) -> Option<&mut C>;
    fn attach(&mut self, id: Id, bundle: impl Bundle);
    fn detach<B: Bundle>(&mut self, id: Id);
    /// Everything that exists, held things included, in order.
    fn ids(&self) -> Vec<Id>;
    fn now(&self) -> Ticks;
    /// A table of the tuning, with this thing's overlay. A table that several kinds have is found by its kind.
    fn tuning<T: TuningTable>(&self, id: Id) -> T;
    /// A table of the tuning, for a rule that is about no one thing.
    fn world_tuning<T: TuningTable>(&self) -> T;
    /// Its position, or that of whoever holds or rides it.
    fn whereabouts(&self, id: Id) -> Option<Vec2>;
    fn dice(&mut self) -> &mut Dice;

    fn has<C: Component>(&self, id: Id) -> bool {
        self.read::<C>(id).is_some()
    }

    /// Changes a component, if the thing exists and has it.
    fn change<C: Component<Mutability = Mutable>>(&mut self, id: Id, change: impl FnOnce(&mut C)) {
        if let Some(component) = self.write(id) {
            change(component);
        }
    }

    fn kind(&self, id: Id) -> Option<Kind> {
        self.read(id).copied()
    }

    /// `None` for what is gone or held.
    fn position(&self, id: Id) -> Option<Vec2> {
        self.read::<Position>(id).map(|position| position.0)
    }

    /// Infinite if either is out of the world, so that every range test fails.
    fn distance(&self, a: Id, b: Id) -> f32 {
        self.position(b).map_or(f32::INFINITY, |point| self.distance_to(a, point))
    }

    fn distance_to(&self, id: Id, point: Vec2) -> f32 {
        self.position(id).map_or(f32::INFINITY, |at| at.distance(point))
    }

    #[inline]
    fn tags(&self, id: Id) -> Tags {
        self.read::<Tagged>(id).map_or(Tags::empty(), Tagged::all)
    }

    /// Whether it has any of these tags.
    fn is(&self, id: Id, any: Tags) -> bool {
        self.tags(id).intersects(any)
    }
}

impl Access for World {
    #[inline]
    fn entity_of(&self, id: Id) -> Option<Entity> {
        self.resource::<IdIndex>().get(id)
    }

    #[inline]
    fn read<C: Component>(&self, id: Id) -> Option<&C> {
        self.get(self.entity_of(id)?)
    }

    #[inline]
    fn write<C: Component<Mutability = Mutable>>(&mut self, id: Id) -> Option<&mut C> {
        self.get_mut(self.entity_of(id)?).map(Mut::into_inner)
    }

    fn attach(&mut self, id: Id, bundle: impl Bundle) {
        if let Some(entity) = self.entity_of(id) {
            self.entity_mut(entity).insert(bundle);
        }
    }

    fn detach<B: Bundle>(&mut self, id: Id) {
        if let Some(entity) = self.entity_of(id) {
            self.entity_mut(entity).remove::<B>();
        }
    }

    fn ids(&self) -> Vec<Id> {
        self.resource::<IdIndex>().ids().collect()
    }

    fn now(&self) -> Ticks {
        self.resource::<Clock>().0
    }

    #[inline]
    fn tuning<T: TuningTable>(&self, id: Id) -> T {
        let (key, &(mut table)) = self.resource::<Tuning>().table_for::<T>(|| self.kind(id));
        if let Some(own) = overlay::numbers_of(self, id) {
            numbers::lay_over(&mut table, key, own);
        }
        table
    }

    #[inline]
    fn world_tuning<T: TuningTable>(&self) -> T {
        *self.resource::<Tuning>().table()
    }

    fn whereabouts(&self, id: Id) -> Option<Vec2> {
        self.position(id).or_else(|| self.whereabouts((self.resource::<RuleQueries>().carrier_of)(self, id)?))
    }

    fn dice(&mut self) -> &mut Dice {
        self.resource_mut::<Dice>().into_inner()
    }
}
