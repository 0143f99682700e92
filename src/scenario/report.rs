//! What `lurelight sim` prints: records of events, and snapshots. The fields are a contract.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::sim::core::graph::InState;
use crate::sim::core::{Access, Cue, Event, EventKind, Id, Labels, Tags, keyframe, overlay};
use crate::sim::creatures::centipede::Spine;
use crate::sim::creatures::gestalt::projectile::GestaltShot;
use crate::sim::creatures::gestalt::{self, Tracking};
use crate::sim::creatures::invader::researcher::Experiment;
use crate::sim::goal::Progress;
use crate::sim::lanterns::chain::Chain;
use crate::sim::lanterns::shackles;
use crate::sim::rules::combat::{allies, targets};
use crate::sim::rules::ground::light::Lights;
use crate::sim::rules::items;
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::items::{Held, Item};
use crate::sim::rules::statuses::weather::{Temperature, Wetness};
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::Sanity;
use crate::sim::rules::{home, riding};

/// One thing that happened.
#[derive(Serialize, Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Record {
    pub tick: u32,
    pub event: String,
    /// The scenario's `id` for it, or `#` and its stable number.
    pub entity: String,
    pub kind: String,
    /// The variant of its kind that it is, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variant: Option<String>,
    /// The event's own fields, such as `by` and `damage`.
    #[serde(flatten)]
    pub details: Map<String, Value>,
}

/// The world at one tick.
#[derive(Serialize, Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    pub tick: u32,
    event: &'static str,
    /// Covers all simulation state, not only what is listed.
    pub hash: String,
    /// `victory` or `defeat`, once the goal is decided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outcome: Option<String>,
    /// By stable number. Held items appear only in their holder's `items`.
    pub entities: Vec<EntitySnapshot>,
}

/// One thing in the world. A field that does not apply to it is `None`. Numbers are rounded to four decimals.
#[derive(Serialize, Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct EntitySnapshot {
    pub id: String,
    pub kind: String,
    /// The variant of its kind that it is, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variant: Option<String>,
    pub at: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<String>,
    pub tags: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub health: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sanity: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// The radius of its widest light.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub light: Option<f64>,
    /// A kind for each item that it wears or carries, so a stack of three appears three times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub items: Option<Vec<String>>,
    /// The variant of each of those items that is of one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub item_variants: Vec<String>,
    /// The size of a stack of more than one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub home: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_health: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leader: Option<String>,
    /// What it rides, which is listed at its rider's place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mount: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wetness: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub temperature: Option<f64>,
    /// The partner in each slot of a multi-shackle post.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub slots: Vec<Option<String>>,
    /// The slot that it was last shackled to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shackle: Option<u32>,
    /// A chain's two posts, the newer first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ends: Option<[String; 2]>,
    /// A gestalt's or a guard's behaviour level, or the level of what a cage holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<u32>,
    /// Which form of its kind it is, for a guardian or a gestalt projectile.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub form: Option<String>,
    /// The player whom a gestalt tracks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tracks: Option<String>,
    /// How far a researcher's work has come.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub progress: Option<u32>,
    /// A centipede's pieces, from head A to head B.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pieces: Vec<String>,
    /// The head that leads a centipede.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lead: Option<String>,
    /// The uses, condition or ticks of fuel left in each thing that it wears or wields, by kind.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub wear_left: BTreeMap<String, f64>,
}

/// Four decimals hide the noise of widening an `f32`. Adding zero turns -0 into 0.
pub(crate) fn round(number: impl Into<f64>) -> f64 {
    (number.into() * 1e4).round() / 1e4 + 0.0
}

impl Record {
    pub(crate) fn of(world: &World, cue: &Cue) -> Option<Self> {
        if matches!(cue.event, Event::Effect { .. } | Event::Impact { .. }) {
            return None;
        }
        let labels = world.resource::<Labels>();
        let Ok(Value::Object(mut details)) = serde_json::to_value(cue.event) else { return None };
        details.retain(|key, value| key != "event" && !value.is_null());
        // What is said is text, even if it looks like an id.
        details.iter_mut().filter(|(key, _)| *key != "line").for_each(|(_, value)| tidy(value, labels));
        Some(Self {
            tick: cue.tick,
            event: EventKind::from(cue.event).to_string(),
            entity: labels.name(cue.id),
            kind: cue.kind.listed().to_string(),
            variant: cue.variant.map(|name| name.to_string()),
            details,
        })
    }
}

fn tidy(value: &mut Value, labels: &Labels) {
    match value {
        Value::String(text) => *text = Id::parse(text).map_or(text.clone(), |id| labels.name(id)),
        Value::Number(number) if number.is_f64() => *value = number.as_f64().map(round).into(),
        Value::Array(values) => values.iter_mut().for_each(|value| tidy(value, labels)),
        _ => {}
    }
}

impl Snapshot {
    pub(crate) fn of(world: &World) -> Self {
        Self {
            tick: world.now(),
            event: "snapshot",
            hash: format!("{:016x}", keyframe::hash(world)),
            outcome: world.resource::<Progress>().outcome.map(|outcome| outcome.to_string()),
            entities: EntitySnapshot::all(world),
        }
    }

    /// The thing with this `id`, if it is in the world.
    pub fn entity(&self, id: &str) -> Option<&EntitySnapshot> {
        self.entities.iter().find(|entity| entity.id == id)
    }

    /// How many of a kind or a variant are in the world, counting each item of a stack.
    pub fn count(&self, kind: &str) -> u32 {
        // The parts of a whole have its variant, and are made after it.
        let base =
            self.entities.iter().find(|entity| entity.variant.as_deref() == Some(kind)).map(|entity| &entity.kind);
        let is_one =
            |it: &&EntitySnapshot| it.kind == kind || it.variant.as_deref() == Some(kind) && Some(&it.kind) == base;
        self.entities.iter().filter(is_one).map(|entity| entity.count.unwrap_or(1)).sum()
    }
}

impl EntitySnapshot {
    pub(crate) fn all(world: &World) -> Vec<Self> {
        world.ids().into_iter().filter_map(|id| Self::of(world, id)).collect()
    }

    pub(crate) fn of(world: &World, id: Id) -> Option<Self> {
        let labels = world.resource::<Labels>();
        let count = |item| world.read::<Item>(item).map_or(1, |item| item.count);
        let listed = |thing| Some(world.kind(thing)?.listed().to_string());
        let units = |item| std::iter::repeat_n(listed(item), count(item) as usize).flatten();
        let variant = |thing| overlay::variant_of(world, thing).map(|name| name.to_string());
        let variants = |item| std::iter::repeat_n(variant(item), count(item) as usize).flatten();
        Some(Self {
            at: world.whereabouts(id).filter(|_| !world.has::<Held>(id))?.to_array().map(round),
            id: labels.name(id),
            kind: listed(id)?,
            variant: variant(id),
            item_variants: inventory::items_of(world, id).into_iter().flat_map(variants).collect(),
            state: world.read::<InState>(id).map(|state| state.name.to_string()),
            tags: world.tags(id).names(),
            health: world.read::<Health>(id).map(|health| round(health.meter.value)),
            sanity: world.read::<Sanity>(id).map(|sanity| round(sanity.meter.value)),
            target: targets::of(world, id).map(|target| labels.name(target)),
            light: world.read::<Lights>(id).map(|lights| round(lights.radius())),
            items: world.read::<Inventory>(id).map(|inventory| inventory.items().flat_map(units).collect()),
            slots: shackles::slots(world, id).map(|(_, partner)| partner.map(|partner| labels.name(partner))).collect(),
            shackle: shackles::number_of(world, id),
            ends: world.read::<Chain>(id).map(|chain| chain.ends.map(|end| labels.name(end))),
            pieces: world
                .read::<Spine>(id)
                .iter()
                .flat_map(|spine| &spine.pieces)
                .map(|piece| labels.name(*piece))
                .collect(),
            lead: world.read::<Spine>(id).and_then(|spine| spine.lead).map(|lead| labels.name(lead)),
            level: gestalt::level_of(world, id),
            form: world
                .kind(id)
                .filter(|_| world.has::<GestaltShot>(id) || world.is(id, Tags::GESTALT_BOSS))
                .map(|kind| kind.form().into()),
            tracks: world.read::<Tracking>(id).and_then(|tracking| tracking.player).map(|player| labels.name(player)),
            progress: world.read::<Experiment>(id).map(|experiment| experiment.progress),
            max_health: world.read::<Health>(id).map(|health| round(health.meter.max)),
            leader: allies::leader_of(world, id).map(|leader| labels.name(leader)),
            mount: riding::mount_of(world, id).map(|mount| labels.name(mount)),
            wetness: world.read::<Wetness>(id).map(|wetness| round(wetness.value)),
            temperature: world.read::<Temperature>(id).map(|temperature| round(temperature.value)),
            wear_left: (inventory::equipment(world, id).into_iter())
                .filter_map(|item| Some((listed(item)?, round(items::what_is_left(world, item)?.value))))
                .collect(),
            count: Some(count(id)).filter(|count| *count > 1),
            home: home::of(world, id).map(|home| home.to_array().map(round)),
        })
    }
}
