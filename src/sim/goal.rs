//! What wins a scenario, and what loses it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::core::{Access, Event, EventKind, Id, Listen, Phase, RegisterState, Tags, Tick, in_id_order, raise};
use super::creatures::parts::Parts;
use super::items::inventory;
use super::kinds::Kind;
use super::lanterns::chain;
use super::player::Controls;
use super::vitals::health;

pub fn plugin(app: &mut App) {
    app.state_resource_saved_apart::<Progress>()
        .add_systems(Tick, judge.in_set(Phase::Goal))
        .listen(EventKind::GestaltCaptured, |world, _, _| world.resource_mut::<Progress>().caged += 1)
        .listen(EventKind::Defended, |world, id, _| {
            let progress = world.resource_mut::<Progress>().into_inner();
            progress.is_defended |= progress.goal.as_ref().is_some_and(|goal| goal.defend == Some(id));
        });
}

/// All of it must hold at once.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, PartialEq, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Goal {
    /// Posts that lit chains must join, or one that must be lit.
    pub light: Vec<Id>,
    /// A kind, and how many of it a living player must hold.
    pub gather: Option<(Kind, u32)>,
    pub kill: Vec<Id>,
    /// How many spirits must be caged.
    pub cage: u32,
    /// A researcher whose work must succeed. It is lost if they are downed.
    pub defend: Option<Id>,
    /// A point, and how near to it a living player must come.
    pub reach: Option<(Vec2, f32)>,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Victory,
    Defeat,
}

#[derive(Resource, Reflect, Serialize, Deserialize, Debug, Clone, PartialEq, Default)]
pub struct Progress {
    pub goal: Option<Goal>,
    pub outcome: Option<Outcome>,
    #[serde(default)]
    pub caged: u32,
    #[serde(default)]
    pub is_defended: bool,
    /// The road, in an expedition, which has tasks in place of a goal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expedition: Option<Id>,
}

/// A giant is long in dying, which is worth waiting for, and the guardian rises again.
pub fn is_beaten(world: &World, foe: Id) -> bool {
    !health::is_alive(world, foe) && !world.has::<Parts>(foe) && !world.is(foe, Tags::EPIC)
}

pub fn has_a_survivor(world: &World) -> bool {
    survivors(world, &world.ids()).any(|id| world.is(id, Tags::PLAYER))
}

fn survivors(world: &World, among: &[Id]) -> impl Iterator<Item = Id> {
    among.iter().copied().filter(move |id| health::is_alive(world, *id))
}

impl Progress {
    fn has_met(&self, goal: &Goal, world: &World, players: &[Id]) -> bool {
        let is_reached = |(point, near): (Vec2, f32)| {
            survivors(world, players).any(|player| world.distance_to(player, point) <= near)
        };
        let is_gathered = |(kind, count): (Kind, u32)| {
            survivors(world, players).any(|player| inventory::count_of(world, player, kind) >= count)
        };
        goal.kill.iter().all(|foe| is_beaten(world, *foe))
            && goal.reach.is_none_or(is_reached)
            && goal.gather.is_none_or(is_gathered)
            && self.caged >= goal.cage
            && (goal.defend.is_none() || self.is_defended)
            && chain::are_lit_and_joined(world, &goal.light)
    }
}

fn judge(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    let players = in_id_order(players.iter(world).copied());
    // A revival takes a defeat back.
    let has_survivor = survivors(world, &players).next().is_some();
    let ward = world.resource::<Progress>().goal.as_ref().and_then(|goal| goal.defend);
    let is_lost = !players.is_empty() && !has_survivor || ward.is_some_and(|ward| !health::is_alive(world, ward));
    world.resource_mut::<Progress>().outcome.take_if(|outcome| *outcome == Outcome::Defeat && !is_lost);
    let progress = world.resource::<Progress>();
    let Progress { goal: Some(goal), outcome: None, .. } = progress else {
        return;
    };
    let (outcome, event) = if is_lost {
        (Outcome::Defeat, Event::Defeat)
    } else if progress.has_met(goal, world, &players) {
        (Outcome::Victory, Event::Victory)
    } else {
        return;
    };
    // Every event has a subject. Without a player, the last foe or post serves.
    let subject = players.first().or(goal.kill.last()).or(goal.light.last()).copied().or(goal.defend);
    world.resource_mut::<Progress>().outcome = Some(outcome);
    if let Some(subject) = subject {
        raise(world, subject, event);
    }
}
