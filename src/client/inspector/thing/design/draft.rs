//! A thing's overlay while it is being edited.

use bevy::prelude::*;
use serde_json::Value;

use crate::client::inspector::Inspector;
use crate::sim::catalog::Specimen;
use crate::sim::core::{Access, Id, Kind, Overlay, Variants};
use crate::sim::edit::Edit;
use crate::sim::rules::parts;

pub struct Draft {
    /// For a part, its whole.
    pub owner: Id,
    pub kind: Kind,
    pub overlay: Overlay,
    /// What a reset goes back to: its variant's overlay, or an empty one.
    pub base: Overlay,
}

impl Draft {
    pub fn of(world: &World, id: Id) -> Option<Self> {
        let owner = parts::whole_or_self(world, id);
        let overlay = Overlay::to_edit(world, owner);
        let base = Overlay { variant: overlay.variant, ..world.resource::<Variants>().overlay(overlay.variant) };
        Some(Self { owner, kind: world.kind(owner)?, overlay, base })
    }

    pub fn submit(self, world: &World, inspector: &mut Inspector) {
        if Overlay::of(world, self.owner).map_or(!self.overlay.is_empty(), |before| *before != self.overlay) {
            inspector.edits.push(Edit::SetOverlay { id: self.owner, overlay: self.overlay.into() });
        }
    }

    /// Whether one of a thing's components differs from its variant's, or its kind's.
    pub fn has_changed(&self, world: &World, id: Id, key: &str) -> bool {
        self.overlay.components.get(key) != self.base.components.get(key)
            || numbers_behind(world, id, key).any(|path| self.overlay.numbers.get(path) != self.base.numbers.get(path))
    }

    /// `false` removes it. Removing one that was added, or adding one that was removed, only undoes that.
    pub fn set_component(&mut self, key: &str, change: Value) {
        let is_usual = Specimen::of(self.kind).components.contains_key(key);
        match self.overlay.components.contains_key(key)
            && !self.base.components.contains_key(key)
            && is_usual != (change == false)
        {
            true => self.overlay.components.remove(key),
            false => self.overlay.components.insert(key.into(), change),
        };
    }

    pub fn reset_component(&mut self, world: &World, id: Id, key: &str) {
        self.overlay.components.remove(key);
        self.overlay.components.extend(self.base.components.get(key).map(|change| (key.to_owned(), change.clone())));
        numbers_behind(world, id, key).for_each(|path| self.reset_number(path));
    }

    pub fn reset_number(&mut self, path: &str) {
        self.overlay.numbers.remove(path);
        self.overlay.numbers.extend(self.base.numbers.get(path).map(|number| (path.to_owned(), number.clone())));
    }
}

fn numbers_behind(world: &World, id: Id, key: &str) -> impl Iterator<Item = &'static String> {
    let sources = world.kind(id).into_iter().flat_map(|kind| &Specimen::of(kind).sources);
    sources.filter(move |(pointer, _)| pointer.split('/').nth(1) == Some(key)).map(|(_, path)| path)
}
