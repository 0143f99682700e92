//! Making edits last: changing the overlays of things, and the variants that those begin as.

use std::collections::BTreeSet;

use bevy::prelude::*;
use serde_json::{Map, Value};

use super::Refused;
use crate::sim::catalog::{self, KindExt, Specimen, Traits};
use crate::sim::core::overlay::{self, patched};
use crate::sim::core::registry::{ComponentType, Editing};
use crate::sim::core::{
    Access, Event, Id, Kind, Overlaid, Overlay, Symbol, Tagged, Tags, Variant, Variants, physics, raise, tuning,
};
use crate::sim::rules::parts;
use crate::sim::rules::vitals::health;

/// For an overlay that is to go on this kind.
pub fn check(world: &World, kind: Kind, overlay: &Overlay) -> Result<(), Refused> {
    overlay.check(world).map_err(Refused::OutOfRange)?;
    if let Some(prize) = overlay.loot.iter().flatten().find(|prize| !Traits::of(prize.kind).is_item) {
        return Err(Refused::OutOfRange(format!("`loot` holds only items, and a {prize} is none")));
    }
    for (key, component) in catalog::traits() {
        if let Some(change) = overlay.components.get(*key).filter(|change| **change != false) {
            let whole = patched(Specimen::of(kind).components.get(key).cloned(), change.clone());
            component.checked(&whole, key).map_err(Refused::OutOfRange)?;
        }
    }
    Ok(())
}

/// A part has no overlay but its whole's.
pub fn set(world: &mut World, id: Id, overlay: Overlay) -> Result<(), Refused> {
    let id = parts::whole_or_self(world, id);
    check(world, world.kind(id).ok_or(Refused::Gone(id))?, &overlay)?;
    replace(world, id, overlay);
    Ok(())
}

/// It keeps whatever has been changed on it alone.
pub fn turn_into(world: &mut World, id: Id, variant: Symbol, line: Option<Symbol>) -> Result<(), Refused> {
    let (id, variants) = (parts::whole_or_self(world, id), world.resource::<Variants>());
    if variants.0.get(&variant).map(|it| it.base) != world.kind(id) {
        return Err(Refused::NotItsVariant(id, variant));
    }
    if health::is_dead(world, id) {
        return Err(Refused::Dead(id));
    }
    let own = Overlay::to_edit(world, id).beyond(&variants.overlay(overlay::variant_of(world, id)));
    replace(world, id, own.over(&variants.overlay(Some(variant))));
    raise(world, id, Event::Became);
    if let Some(line) = line {
        raise(world, id, Event::Said { line: line.as_str() });
    }
    Ok(())
}

/// Things of the variant follow it, but for what has been changed on each alone.
pub fn define(world: &mut World, name: &str, Variant { base, overlay }: Variant) -> Result<(), Refused> {
    let name = Variants::check_name(name).map_err(Refused::OutOfRange)?;
    check(world, base, &overlay)?;
    let variants = world.resource_mut::<Variants>().into_inner();
    if variants.0.len() >= Variants::MOST && !variants.0.contains_key(&name) {
        return Err(Refused::OutOfRange(format!("there may be at most {} variants", Variants::MOST)));
    }
    let before = variants.overlay(Some(name));
    variants.0.insert(name, Variant { base, overlay: Overlay { variant: None, ..overlay } });
    let after = variants.overlay(Some(name));
    for id in things_of(world, name, base) {
        let own = Overlay::to_edit(world, id).beyond(&before);
        replace(world, id, own.over(&after));
    }
    Ok(())
}

fn things_of(world: &World, variant: Symbol, base: Kind) -> Vec<Id> {
    let is_one = |id: &Id| {
        overlay::variant_of(world, *id) == Some(variant)
            && world.kind(*id).is_some_and(|it| it.listed() == base.listed())
    };
    world.ids().into_iter().filter(is_one).collect()
}

/// Gives a thing and its parts an overlay that has been checked.
pub(super) fn replace(world: &mut World, id: Id, new: Overlay) {
    let old = Overlay::to_edit(world, id);
    let Some(kind) = world.kind(id).filter(|_| new != old) else { return };
    let changed = (new.tags | new.lacks | old.tags | old.lacks) - (new.tags & old.tags) - (new.lacks & old.lacks);
    let wanted = (kind.blueprint().tags | new.tags) - new.lacks;
    world.change(id, |tags: &mut Tagged| tags.own = (tags.own - changed) | (wanted & changed));
    let stale: BTreeSet<&String> =
        old.components.keys().filter(|key| new.components.get(*key) != old.components.get(*key)).collect();
    for (key, component) in catalog::traits().iter().filter(|(key, _)| stale.iter().any(|stale| stale == key)) {
        restore(world, id, component, Specimen::of(kind).components.get(key));
    }
    wear(world, id, new.into_component());
    for part in parts::of(world, id) {
        wear(world, part, overlay::for_a_part(world, id));
    }
}

fn restore(world: &mut World, id: Id, component: &ComponentType, usual: Option<&Value>) {
    let Some(entity) = world.entity_of(id) else { return };
    match usual.and_then(|usual| (component.parse)(usual).ok()) {
        Some(usual) => usual.insert_into(&mut world.entity_mut(entity)),
        None => (component.remove)(&mut world.entity_mut(entity)),
    }
    physics::rebuild(world, id);
}

fn wear(world: &mut World, id: Id, overlay: Option<Overlaid>) {
    // Some bodies are made once and not by `tune`, and would keep their old size.
    let before = overlay::scale_of(world, id);
    match overlay {
        Some(overlay) => world.attach(id, overlay),
        None => world.detach::<Overlaid>(id),
    }
    physics::rescale(world, id, overlay::scale_of(world, id) / before);
    tuning::tune(world, id);
}

/// The overlay that would keep these as its own tags. `None` for a part, whose tags do not last.
pub(super) fn with_tags(world: &World, id: Id, own: Tags) -> Option<(Id, Overlay)> {
    let (before, mut overlay) = (world.read::<Tagged>(id)?.own, Overlay::to_edit(world, id));
    let (added, dropped) = (own - before, before - own);
    (overlay.tags, overlay.lacks) =
        ((overlay.tags - dropped) | (added - overlay.lacks), (overlay.lacks - added) | (dropped - overlay.tags));
    (parts::whole_or_self(world, id) == id).then_some((id, overlay))
}

/// The overlay that would keep this change to a component, and the thing that is to have it. A field that comes from
/// the tuning is kept as that number. Any other lasts only in a trait.
pub(super) fn with_component(
    world: &World,
    id: Id,
    component: &ComponentType,
    old: &Value,
    new: &Value,
) -> Option<(Id, Overlay)> {
    let (key, owner) = (component.persistence.key()?, parts::whole_or_self(world, id));
    let (mut overlay, sources) = (Overlay::to_edit(world, owner), &Specimen::of(world.kind(id)?).sources);
    let (before, after) = (Specimen::fields(old), Specimen::fields(new));
    // A list that has grown or shrunk no longer lines up with its numbers.
    let lines_up = before.keys().eq(after.keys());
    let patch = overlay.components.get(key).cloned().filter(|_| owner == id);
    let mut own_fields = BTreeSet::new();
    for pointer in before.keys().chain(after.keys()).filter(|pointer| before.get(*pointer) != after.get(*pointer)) {
        let field = pointer.split('/').nth(1).unwrap_or_default();
        let is_patched = patch.as_ref().is_some_and(|patch| !patch.is_object() || patch.get(field).is_some());
        match sources.get(&format!("/{key}{pointer}")).filter(|_| lines_up && !is_patched).zip(after.get(pointer)) {
            Some((path, number)) if (key, field) == ("body", "radius") => {
                let unscaled = number.as_f64()? as f32 / overlay::scale_of(world, id);
                overlay.numbers.insert(path.clone(), unscaled.into());
            }
            Some((path, number)) => drop(overlay.numbers.insert(path.clone(), number.clone())),
            None => drop(own_fields.insert(field)),
        }
    }
    if component.editing == Editing::Trait && owner == id && !own_fields.is_empty() {
        let own = |fields: &Map<String, Value>| {
            fields.clone().into_iter().filter(|(field, _)| own_fields.contains(field.as_str())).collect()
        };
        overlay.components.insert(key.into(), patched(patch, new.as_object().map_or(new.clone(), own)));
    }
    Some((owner, overlay))
}
