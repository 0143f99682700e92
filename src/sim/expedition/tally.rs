//! The run's figures, for the ending.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::Expedition;
use crate::sim::core::{Access, Event, EventKind, Id, Kind, Listen, Tags, Turn, Unit};

pub fn plugin(app: &mut App) {
    for event in [EventKind::Deployed, EventKind::Death, EventKind::Attacked, EventKind::Picked, EventKind::Hatched] {
        app.listen_in(Turn::Game, event, count);
    }
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Tally {
    #[reflect(@Unit::Count)]
    pub posts_set: u32,
    #[reflect(@Unit::Count)]
    pub foes_fallen: u32,
    /// Lures picked, and false lanterns hatched.
    #[reflect(@Unit::Count)]
    pub baits_sprung: u32,
    #[reflect(@Unit::Count)]
    pub blows_taken: u32,
}

fn count(world: &mut World, id: Id, event: &Event) {
    let tags = world.tags(id);
    let figure: fn(&mut Tally) -> &mut u32 = match *event {
        Event::Deployed { item: Kind::LanternPostKit } => |tally| &mut tally.posts_set,
        Event::Attacked { .. } if tags.contains(Tags::PLAYER) => |tally| &mut tally.blows_taken,
        Event::Death { by: Some(Kind::Player), .. } if !tags.contains(Tags::SMASHABLE) => |it| &mut it.foes_fallen,
        Event::Picked { .. } if tags.contains(Tags::WORM) => |tally| &mut tally.baits_sprung,
        Event::Hatched { .. } => |tally| &mut tally.baits_sprung,
        _ => return,
    };
    Expedition::change(world, |expedition| *figure(&mut expedition.tally) += 1);
}
