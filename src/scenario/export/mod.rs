//! The present world as a scenario file: who and what stands where. Unlike a save it is for editing, and is not exact.

mod script;

use std::collections::BTreeMap;

use bevy::prelude::*;
use toml::{Table, Value};

use super::Scenario;
use super::report::round;
use crate::files::tuning;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Access, Facing, Id, Kind, Labels, Switches, Tags, TileMap};
use crate::sim::goal::{Goal, Progress};
use crate::sim::lanterns::post::Post;
use crate::sim::rules::combat::projectile;
use crate::sim::rules::items::{Held, Item, inventory};
use crate::sim::rules::parts::Part;
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::vitals::sanity::Sanity;

/// The states that are a way of being, and not a step of something.
const LASTING: [StateName; 5] =
    [StateName::Lure, StateName::Picked, StateName::Growing, StateName::Armed, StateName::Sprung];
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
    text.extend(things.iter().map(|id| format!("\n[[spawn]]\n{}", spawn_table(world, *id, labels.get(id)))));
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

fn spawn_table(world: &World, id: Id, label: Option<&String>) -> Table {
    let count = |item| world.read::<Item>(item).map_or(1, |item| item.count);
    let post = world.read::<Post>(id);
    let items = |is_worn: bool| {
        let items =
            inventory::items_of(world, id).into_iter().filter(|item| inventory::wears(world, id, *item) == is_worn);
        let names =
            items.filter_map(|item| Some(std::iter::repeat_n(world.kind(item)?.to_string(), count(item) as usize)));
        post.is_none().then(|| names.flatten().collect::<Vec<_>>().into())
    };
    let health = world.read::<Health>(id);
    let wounded = health.map(|health| health.meter).filter(|meter| !meter.is_empty() && meter.value < meter.max);
    let sanity = world
        .read::<Sanity>(id)
        .map(|sanity| sanity.meter.value.min(world.world_tuning::<PlayerTuning>().sanity).floor());
    let facing = world.read::<Facing>(id).map(|facing| facing.0.to_angle().to_degrees().round() as i64);
    table([
        ("id", label.cloned().filter(|_| count(id) == 1).map(Into::into)),
        ("kind", world.kind(id).map(|kind| kind.to_string().into())),
        ("at", world.whereabouts(id).map(point)),
        ("count", (count(id) > 1).then(|| count(id).into())),
        ("facing", facing.filter(|degrees| *degrees != 0).map(Into::into)),
        ("state", graph::state_of(world, id).filter(|state| LASTING.contains(state)).map(|it| it.to_string().into())),
        ("health", wounded.map(|meter| round(meter.value).max(0.001).into())),
        ("invincible", health.map(|health| health.invincible.into())),
        ("sanity", sanity.map(|sanity| round(sanity).into())),
        ("equip", items(true)),
        ("carry", items(false)),
        ("slots", post.filter(|post| post.slot_count > 0).map(|post| post.slot_count.into())),
        (
            "post_type",
            post.filter(|it| it.post_type != Post::default().post_type).map(|it| it.post_type.clone().into()),
        ),
        ("deployed", post.map(|_| (!inventory::items_of(world, id).is_empty()).into())),
    ])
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
