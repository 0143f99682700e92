//! A worm's search for a patch of plants to hide among.

use bevy::math::ops;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::{COUNT, Limit};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{Access, Event, EventKind, Id, Listen, Secs, Tags, TileMap, grid, raise};
use crate::sim::creatures::worm::WormTuning;
use crate::sim::rules::home::Home;
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.on_timer(Timer::FindHome, look_for_home).listen(EventKind::LookForHome, |world, id, _| {
        if world.has::<super::Lure>(id) {
            look_for_home(world, id);
        }
    });
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct HomeTuning {
    pub period: Secs,
    #[reflect(@Limit(0.0, 1000.0))]
    pub range: f32,
    #[reflect(@COUNT)]
    pub plants: u32,
    pub plant_range: f32,
    pub rival_range: f32,
}

pub fn start(world: &mut World, id: Id) {
    timers::start(world, id, Timer::FindHome, world.tuning::<WormTuning>(id).home.period.ticks());
}

fn look_for_home(world: &mut World, id: Id) {
    let Some(centre) = world.position(id).filter(|_| !world.has::<Home>(id) && !health::is_dead(world, id)) else {
        return;
    };
    let tuning = world.tuning::<WormTuning>(id).home;
    let is_plant = |other| other != id && world.is(other, Tags::PICKABLE);
    let is_rival = |other| other != id && world.is(other, Tags::WORM);
    // A rival found near one point rules out its neighbours too, with no further search.
    let mut rivals: Vec<Vec2> = Vec::new();
    let suits = |point: &Vec2| {
        if rivals.iter().any(|rival| rival.distance_squared(*point) <= tuning.rival_range * tuning.rival_range) {
            return false;
        }
        let rival = grid::any(world, *point, tuning.rival_range, is_rival);
        rivals.extend(rival);
        rival.is_none()
            && world.resource::<TileMap>().is_land(*point)
            && grid::at_least(world, tuning.plants, *point, tuning.plant_range, is_plant)
    };
    match spiral(tuning.range).map(|offset| centre + offset).find(suits) {
        Some(at) => {
            world.attach(id, Home(at));
            raise(world, id, Event::FoundHome { at });
        }
        None => start(world, id),
    }
}

/// Thirty points that cover a disc evenly, from its middle outward.
fn spiral(radius: f32) -> impl Iterator<Item = Vec2> {
    (1..=30_u8).map(f32::from).map(move |n| Vec2::from(ops::sin_cos(4.0 * n.sqrt())) * radius * (n / 32.0).sqrt())
}
