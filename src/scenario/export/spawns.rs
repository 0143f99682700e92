//! Spawns and variants, as tables of a scenario file.

use serde_json::Value as Json;
use toml::{Table, Value};

use super::{point, table};
use crate::files::tuning::write_overlay;
use crate::scenario::report::round;
use crate::sim::core::{Overlay, Prefab, Variants};
use crate::sim::lanterns::post::Post;
use crate::sim::spawn::Spawn;

pub(super) fn write_variants(variants: &Variants) -> String {
    let write = |prefab: Prefab| {
        // The key, in quotes only if it needs them.
        let key = Table::from_iter([(prefab.to_string(), 0.into())]).to_string();
        let (key, overlay) = (key.trim_end_matches(" = 0\n"), variants.overlay(prefab.variant));
        format!("\n[variants.{key}]\nbase = \"{}\"\n{}", prefab.kind, overlay_keys(&overlay, variants))
    };
    variants.prefabs().map(write).collect()
}

pub(super) fn write(spawn: &Spawn, variants: &Variants) -> String {
    let base = spawn.kind.variant.and_then(|name| variants.0.get(&name)).map_or(spawn.kind.kind, |it| it.base);
    let post = spawn.post.as_ref();
    let keys = table([
        ("id", spawn.name.clone().map(Into::into)),
        ("kind", Some(name(spawn.kind, variants))),
        ("form", (base != spawn.kind.kind).then(|| spawn.kind.kind.form().into())),
        ("at", Some(point(spawn.at))),
        ("count", (spawn.count != 1).then(|| spawn.count.into())),
        ("radius", (spawn.radius > 0.0).then(|| round(spawn.radius).into())),
        ("facing", spawn.facing.map(|facing| ((round(facing.to_angle().to_degrees()) * 10.0).round() / 10.0).into())),
        ("state", spawn.state.map(|state| state.to_string().into())),
        ("health", spawn.health.map(|health| round(health).max(0.001).into())),
        ("sanity", spawn.sanity.map(|sanity| round(sanity).into())),
        ("invincible", Some(spawn.invincible.into())),
        ("slots", post.filter(|post| post.slot_count > 0).map(|post| post.slot_count.into())),
        (
            "post_type",
            post.filter(|it| it.post_type != Post::default().post_type).map(|it| it.post_type.clone().into()),
        ),
        ("deployed", Some(spawn.is_deployed.into())),
        ("equip", Some(names(&spawn.equip, variants))),
        ("carry", Some(names(&spawn.carry, variants))),
    ]);
    let overlay = Overlay { tags: spawn.overlay.tags | spawn.tags, ..spawn.overlay.clone() };
    format!("{keys}{}", overlay_keys(&overlay, variants))
}

/// A variant that this world does not define is written as its kind.
pub(super) fn name(prefab: Prefab, variants: &Variants) -> Value {
    Prefab { variant: prefab.variant.filter(|name| variants.0.contains_key(name)), ..prefab }.to_string().into()
}

fn names(prefabs: &[Prefab], variants: &Variants) -> Value {
    prefabs.iter().map(|prefab| name(*prefab, variants)).collect::<Vec<_>>().into()
}

/// As dotted keys, which can stand in any table.
fn overlay_keys(overlay: &Overlay, variants: &Variants) -> String {
    let keys = table([
        ("name", overlay.name.clone().map(Into::into)),
        ("tint", overlay.tint.map(|tint| String::from(tint).into())),
        ("scale", overlay.scale.map(as_typed)),
        ("tags", Some(overlay.tags.names().into())),
        ("lacks", Some(overlay.lacks.names().into())),
    ]);
    let loot = overlay.loot.iter().map(|loot| format!("loot = {}\n", names(loot, variants)));
    let pace = overlay.pace.iter().map(|(state, pace)| format!("pace.{state} = {}\n", as_typed(*pace)));
    let components = overlay.components.iter().map(|(key, it)| format!("components.{key} = {}\n", to_toml(it)));
    let numbers = write_overlay(&overlay.numbers).lines().map(|line| format!("numbers.{line}\n")).collect();
    [keys.to_string()].into_iter().chain(loot).chain(pace).chain([numbers]).chain(components).collect()
}

/// As short as it was typed, and not as a widened `f32` prints.
fn as_typed(number: f32) -> Value {
    number.to_string().parse::<f64>().unwrap_or_default().into()
}

/// TOML has no null, so an empty table stands for a field that is not set.
fn to_toml(json: &Json) -> Value {
    match json {
        Json::Null => Table::new().into(),
        Json::Object(fields) => fields.iter().map(|(key, it)| (key.clone(), to_toml(it))).collect::<Table>().into(),
        Json::Array(items) => items.iter().map(to_toml).collect::<Vec<_>>().into(),
        Json::Number(number) if number.is_f64() => as_typed(number.as_f64().unwrap_or_default() as f32),
        other => Value::try_from(other).unwrap_or_else(|_| Table::new().into()),
    }
}
