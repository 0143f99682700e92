//! What wins a scenario, and what loses it.

use bevy::prelude::*;
use serde::Serialize;

use super::core::{Access, Event, Id, Phase, RegisterState, Tick, in_id_order, raise};
use super::player::Controls;
use super::vitals::health;

pub fn plugin(app: &mut App) {
    app.state_resource::<Progress>().add_systems(Tick, judge.in_set(Phase::Goal));
}

/// All of it must hold at once.
#[derive(Serialize, Debug, Clone)]
pub struct Goal {
    pub kill: Vec<Id>,
    /// A point, and how near to it a living player must come.
    pub reach: Option<(Vec2, f32)>,
}

#[derive(Serialize, Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Victory,
    Defeat,
}

#[derive(Resource, Serialize, Debug, Clone, Default)]
pub struct Progress {
    pub goal: Option<Goal>,
    pub outcome: Option<Outcome>,
}

fn judge(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    let players = in_id_order(players.iter(world).copied());
    // A revival takes a defeat back.
    let has_survivor = players.iter().any(|player| health::is_alive(world, *player));
    world.resource_mut::<Progress>().outcome.take_if(|outcome| *outcome == Outcome::Defeat && has_survivor);
    let Progress { goal: Some(goal), outcome: None } = world.resource::<Progress>() else { return };
    let mut living = players.iter().filter(|player| !health::is_dead(world, **player)).peekable();
    let (outcome, event) = if !players.is_empty() && living.peek().is_none() {
        (Outcome::Defeat, Event::Defeat)
    } else if goal.kill.iter().all(|foe| !health::is_alive(world, *foe))
        && goal.reach.is_none_or(|(point, near)| living.any(|player| world.distance_to(*player, point) <= near))
    {
        (Outcome::Victory, Event::Victory)
    } else {
        return;
    };
    // Every event has a subject. Without a player, the last foe serves.
    let subject = players.first().or(goal.kill.last()).copied();
    world.resource_mut::<Progress>().outcome = Some(outcome);
    if let Some(subject) = subject {
        raise(world, subject, event);
    }
}
