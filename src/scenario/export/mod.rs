//! The present world as a scenario file: who and what stands where. Unlike a save it is for editing, and is not exact.

mod script;
mod spawns;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use bevy::prelude::*;
use toml::{Table, Value};

use super::Scenario;
use super::report::round;
use crate::files::tuning;
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Access, Id, Kind, Labels, Switches, Tags, TileMap, Variants};
use crate::sim::goal::{Goal, Progress};
use crate::sim::rules::combat::projectile;
use crate::sim::rules::items::Held;
use crate::sim::rules::parts::Part;
use crate::sim::rules::vitals::health;
use crate::sim::spawn::Spawn;

/// What others make as they go.
const BY_PRODUCTS: [Kind; 6] =
    [Kind::Road, Kind::LanternChain, Kind::SpikeTrail, Kind::Laser, Kind::Scorch, Kind::Glob];

/// Its ticks are counted from the present.
pub fn write(world: &World, scenario: &Scenario) -> String {
    let (name, goal_text) = (&*scenario.name, scenario.goal.as_ref().map_or("", |goal| &goal.text));
    let (preset, base) = tuning::nearest_preset(world.resource::<Tuning>());
    let things: Vec<Id> = world.ids().into_iter().filter(|id| is_worth_placing(world, *id)).collect();
    let mut labels = labels(world);
    labels.retain(|id, _| things.binary_search(id).is_ok());
    labels.extend(script::labels_to_come(world));
    let goal = world.resource::<Progress>().goal.as_ref().map(|goal| goal_table(world, goal, &labels));

    let mut ground = Table::try_from(world.resource::<Switches>()).unwrap_or_default();
    let rows = world.resource::<TileMap>().to_rows();
    ground.extend((!rows.is_empty()).then(|| ("map".into(), format!("{}\n", rows.join("\n")).into())));
    let heading = table([
        ("briefing", Some(scenario.briefing.clone()).filter(|words| !words.is_empty()).map(Into::into)),
        ("seed", i64::try_from(scenario.seed).ok().filter(|seed| *seed != 0).map(Into::into)),
    ]);
    let mut text = format!("name = {}\ntuning = \"{preset}\"\n{heading}\n[world]\n{ground}", Value::from(name));
    let numbers = tuning::write_overlay(&world.resource::<Tuning>().changes_from(&base));
    if !numbers.is_empty() {
        text += &format!("\n[numbers]\n{numbers}");
    }
    if let Some(goal) = goal.filter(|goal| !goal.is_empty()) {
        text += &format!("\n[goal]\ntext = {}\n{goal}", Value::from(goal_text));
    }
    let mut variants = world.resource::<Variants>().clone();
    let described = |id: &Id| {
        let spawn = Spawn::of(world, *id, &mut variants)?;
        Some(Spawn { name: labels.get(id).cloned().filter(|_| spawn.count == 1), ..spawn })
    };
    let present: Vec<Spawn> = things.iter().filter_map(described).collect();
    text += &spawns::write_variants(&variants);
    text.extend(present.iter().map(|spawn| format!("\n[[spawn]]\n{}", spawns::write(spawn, &variants))));
    text + &script::write(world, &labels)
}

fn is_worth_placing(world: &World, id: Id) -> bool {
    world.whereabouts(id).is_some()
        && !(world.has::<Held>(id) || world.has::<Part>(id) || projectile::is_in_flight(world, id))
        && (!health::is_dead(world, id) || world.is(id, Tags::PLAYER))
        && world.kind(id).is_some_and(|kind| !BY_PRODUCTS.contains(&kind))
}

/// The scenario's labels, and one made up for each other thing that the goal or the script names.
fn labels(world: &World) -> BTreeMap<Id, String> {
    let goal = world.resource::<Progress>().goal.iter();
    let named = goal.flat_map(|goal| goal.kill.iter().chain(&goal.light).chain(&goal.defend));
    let scripted = script::things_named(world).into_iter().map(|id| (id, format!("thing_{}", id.0)));
    scripted
        .chain(named.map(|id| (*id, format!("goal_{}", id.0))))
        .chain(world.resource::<Labels>().0.clone())
        .collect()
}

fn point(at: Vec2) -> Value {
    at.to_array().map(round).to_vec().into()
}

/// Keeps the keys that have something to say.
fn table<const N: usize>(keys: [(&str, Option<Value>); N]) -> Table {
    let is_said =
        |value: &Value| value.as_array().is_none_or(|list| !list.is_empty()) && value.as_bool() != Some(false);
    keys.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value.filter(is_said)?))).collect()
}

/// What is left of a goal.
fn goal_table(world: &World, goal: &Goal, labels: &BTreeMap<Id, String>) -> Table {
    let labels = |ids: &[Id]| -> Vec<String> { ids.iter().filter_map(|id| labels.get(id).cloned()).collect() };
    let to_cage = goal.cage.saturating_sub(world.resource::<Progress>().caged);
    table([
        ("kill", Some(labels(&goal.kill).into())),
        ("light", Some(labels(&goal.light).into())),
        ("defend", labels(goal.defend.as_slice()).pop().map(Into::into)),
        ("reach", goal.reach.map(|(at, _)| point(at))),
        ("within", goal.reach.map(|(_, near)| round(near).into())),
        ("gather", goal.gather.map(|(kind, _)| kind.to_string().into())),
        ("count", goal.gather.map(|(_, count)| count.into())),
        ("cage", (to_cage > 0).then(|| to_cage.into())),
    ])
}
