//! What a client is told of a server's scenario: its words, ground and numbers, and none of its things.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Scenario, stage};
use crate::save::Heading;
use crate::sim::catalog;
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Id, Labels, TileMap};

#[derive(Reflect, Serialize, Deserialize)]
pub struct Backdrop {
    heading: Heading,
    map: Vec<String>,
    #[serde(deserialize_with = "catalog::read_tuning")]
    #[reflect(ignore)]
    tuning: Tuning,
    labels: BTreeMap<Id, String>,
}

impl Backdrop {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn of(world: &World, scenario: &Scenario) -> Self {
        Self {
            heading: Heading { origin: None, arena: None, seed: None, overlay: default(), ..scenario.heading() },
            map: world.resource::<TileMap>().to_rows(),
            tuning: world.resource::<Tuning>().clone(),
            labels: world.resource::<Labels>().0.clone(),
        }
    }

    /// Empties the world, and lays this in it. The error is its cause.
    pub fn stage(self, world: &mut World) -> Result<Scenario, String> {
        self.tuning.check_limits()?;
        let blank = Scenario::blank(self.heading, &self.tuning).map_err(|error| error.to_string())?;
        let scenario = Scenario { map: TileMap::from_letters(&self.map)?, ..blank };
        stage(world, &scenario);
        world.insert_resource(Labels(self.labels));
        Ok(scenario)
    }
}
