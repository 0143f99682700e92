//! Saves: a world as versioned JSON that every later release opens. The format is in `docs/saves.md`.

pub mod company;
mod envelope;
mod loading;
pub mod store;
mod writing;

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use self::company::Company;
use crate::sim::core::graph::StateName;
use crate::sim::core::timers::Timer;
use crate::sim::core::{Dice, Id, Ticks};
use crate::sim::goal::Progress;
use crate::sim::kinds::Kind;
use crate::sim::tuning::Tuning;
use crate::sim::world::Switches;

#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Save {
    pub heading: Heading,
    pub tick: Ticks,
    last_id: u32,
    dice: Dice,
    switches: Switches,
    progress: Progress,
    /// Rows of tile letters, or none for the default map.
    map: Vec<String>,
    tuning: Tuning,
    things: Vec<Thing>,
    #[serde(default, skip_serializing_if = "Company::is_empty")]
    company: Company,
}

/// What a save says of the run that it is from.
#[derive(Reflect, Serialize, Deserialize, Clone, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Heading {
    pub name: String,
    pub goal_text: Option<String>,
    /// The built-in scenario that the run began as.
    pub origin: Option<String>,
}

#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
struct Thing {
    id: Id,
    kind: Kind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    /// None for what is held or ridden.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    at: Option<Vec2>,
    /// The tags that it has beyond its kind's, and those of its kind's that it has lost.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tags: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    lacks: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    state: Option<SavedState>,
    /// The ticks left on each.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    timers: BTreeMap<Timer, Ticks>,
    #[serde(default)]
    components: BTreeMap<String, Value>,
}

#[derive(Serialize, Deserialize, Clone, Copy)]
#[serde(deny_unknown_fields)]
struct SavedState {
    name: StateName,
    age: Ticks,
    lasts: Option<Ticks>,
}

impl Save {
    /// A scenario is TOML, which cannot begin as JSON does.
    pub fn is_one(text: &str) -> bool {
        text.trim_start().starts_with('{')
    }

    /// Reads a save, and loads it on trial, so that one that is returned is sure to load. The error is its cause.
    pub fn read(text: &str) -> Result<Self, String> {
        let mut body = serde_json::json!({ "tuning": Tuning::default(), "switches": Switches::default() });
        merge(&mut body, envelope::open(text)?);
        let damaged = |cause| format!("the save is damaged: {cause}");
        let save: Self =
            serde_path_to_error::deserialize(body).map_err(|error| damaged(crate::files::explain_at(&error)))?;
        let mut trial = crate::scenario::empty_world();
        save.load(&mut trial).and_then(|()| company::try_out(&mut trial)).map_err(damaged)?;
        Ok(save)
    }

    pub fn write(&self) -> String {
        envelope::seal(self)
    }

    pub fn tuning(&self) -> &Tuning {
        &self.tuning
    }

    pub fn with_position(mut self, id: Id, at: Vec2) -> Self {
        self.things.iter_mut().filter(|thing| thing.id == id).for_each(|thing| thing.at = Some(at));
        self
    }

    pub fn with_seed(self, seed: u64) -> Self {
        Self { dice: Dice::seeded(seed), ..self }
    }
}

/// Lays saved values over today's defaults, which stand wherever the save is older than a field.
fn merge(defaults: &mut Value, saved: Value) {
    match (defaults, saved) {
        (Value::Object(defaults), Value::Object(saved)) => {
            for (key, value) in saved {
                merge(defaults.entry(key).or_insert(Value::Null), value);
            }
        }
        (default, saved) => *default = saved,
    }
}

#[cfg(test)]
mod tests {
    use std::any::TypeId;

    use strum::VariantArray;

    use super::*;
    use crate::sim::core::registry::Registry;
    use crate::sim::core::{Access, Saved, lifecycle};
    use crate::{Scenario, Simulation};

    /// Registering a component declares it saved or transient, so one that is unregistered is neither.
    fn undeclared(world: &World) -> Vec<String> {
        let declared: Vec<TypeId> =
            world.resource::<Registry>().components.iter().map(|component| component.type_id).collect();
        let of_things = world
            .archetypes()
            .iter()
            .filter(|archetype| world.component_id::<Id>().is_some_and(|id| archetype.contains(id)));
        let components =
            of_things.flat_map(|archetype| archetype.components()).filter_map(|id| world.components().get_info(*id));
        components
            .filter(|info| info.type_id().is_none_or(|id| !declared.contains(&id)))
            .map(|info| format!("{:?}", info.id()))
            .collect()
    }

    #[test]
    fn every_component_that_a_thing_ever_has_is_saved_or_declared_transient() {
        for name in Scenario::built_in() {
            let mut simulation = Simulation::new(&Scenario::open(name).unwrap());
            for (x, kind) in (0_u8..).zip(Kind::VARIANTS) {
                lifecycle::spawn(simulation.world_mut(), *kind, Vec2::new(f32::from(x % 9), f32::from(x / 9)));
            }
            (0..300).for_each(|_| simulation.step());
            assert_eq!(undeclared(simulation.world_mut()), [""; 0], "in {name}");
        }

        #[derive(Component)]
        struct Forgotten;
        let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
        simulation.world_mut().attach(Id(1), Forgotten);
        assert_eq!(undeclared(simulation.world_mut()).len(), 1);
    }

    #[test]
    fn every_saved_component_is_in_the_documented_format() {
        let (world, page) = (crate::scenario::empty_world(), include_str!("../../docs/saves.md"));
        for component in &world.resource::<Registry>().components {
            if let Saved(key) = component.keeping {
                assert!(page.contains(format!("`{key}`").as_str()), "docs/saves.md does not list `{key}`");
            }
        }
    }

    /// Covers the components that only rare events attach, which no run can be relied on to meet.
    #[test]
    fn every_component_type_in_the_simulations_source_is_registered() {
        let (world, texts) = (crate::scenario::empty_world(), crate::own_source::texts_under("src/sim"));
        let mut found = 0;
        for declaration in texts.iter().flat_map(|text| text.split("#[derive(Component").skip(1)) {
            let mut words = declaration.split(|letter: char| !letter.is_alphanumeric());
            let name = words.find(|word| ["struct", "enum"].contains(word)).and(words.next()).unwrap();
            assert!(
                world.resource::<Registry>().components.iter().any(|component| component.name == name),
                "{name} is not registered"
            );
            found += 1;
        }
        assert_eq!(found, world.resource::<Registry>().components.len());
    }
}
