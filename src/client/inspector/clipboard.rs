//! Copying a thing or a component. The copy outlasts rewinds, and can be pasted into another run.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers};
use serde_json::Value;

use super::{Inspector, why};
use crate::client::input::Pointer;
use crate::client::view::{CameraView, to_ground};
use crate::sim::core::{Id, Variants};
use crate::sim::edit::Edit;
use crate::sim::rules::parts;
use crate::sim::spawn::Spawn;

#[derive(Default)]
pub struct Clipboard {
    /// With the variants that it names.
    pub thing: Option<(Spawn, Variants)>,
    /// With the name of its type.
    pub component: Option<(&'static str, Value)>,
}

/// A part stands for its whole.
pub fn copy(world: &World, id: Id, inspector: &mut Inspector) {
    let (id, mut variants) = (parts::whole_or_self(world, id), world.resource::<Variants>().clone());
    let Some(spawn) = Spawn::of(world, id, &mut variants) else { return };
    let loot = spawn.overlay.clone().over(&variants.overlay(spawn.kind.variant)).loot.unwrap_or_default();
    let named = || [&spawn.kind].into_iter().chain(&spawn.equip).chain(&spawn.carry).chain(&loot);
    variants.0.retain(|name, _| named().any(|prefab| prefab.variant == Some(*name)));
    inspector.clipboard.thing = Some((spawn, variants));
    inspector.news = Some(Ok(format!("Copied {}. Ctrl+V pastes it at the pointer.", why::name(world, id))));
}

impl Clipboard {
    /// A variant that is defined already is left as it is.
    pub fn paste(&self, defined: &Variants, at: Vec2) -> Vec<Edit> {
        let Some((spawn, variants)) = &self.thing else { return Vec::new() };
        let missing = variants.0.iter().filter(|(name, _)| !defined.0.contains_key(name));
        let missing =
            missing.map(|(name, it)| Edit::DefineVariant { name: name.to_string(), variant: it.clone().into() });
        missing.chain([Edit::Place(Spawn { at, ..spawn.clone() }.into())]).collect()
    }
}

pub fn take_keys(context: &egui::Context, world: &World, inspector: &mut Inspector) {
    let is_typing = context.egui_wants_keyboard_input();
    let pressed = |key| !is_typing && context.input_mut(|input| input.consume_key(Modifiers::COMMAND, key));
    if let Some(id) = inspector.selected.filter(|_| pressed(Key::C)) {
        copy(world, id, inspector);
    }
    if let Some(pixel) = world.resource::<Pointer>().at.filter(|_| pressed(Key::V)) {
        let at = to_ground(world.resource::<CameraView>().to_stage(pixel));
        inspector.edits.extend(inspector.clipboard.paste(world.resource(), at));
    }
}
