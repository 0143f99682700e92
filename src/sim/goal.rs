//! What wins a scenario, and what loses it.

use std::collections::BTreeSet;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::core::limits::COORDINATE;
use super::core::{
    Access, Controls, Event, EventKind, Id, Kind, Labels, Listen, Overlaid, Phase, Prefab, RegisterState, Secs, Tags,
    Tick, Ticks, TileMap, Turn, grid, in_id_order, lifecycle, overlay, raise,
};
use super::lanterns::chain;
use super::rules::items::inventory;
use super::rules::parts::Parts;
use super::rules::vitals::health::{self, Health};
use crate::sim::core::tuning::RegisterTuning;

pub fn plugin(app: &mut App) {
    app.tuning_table::<GoalTuning>("goal");
    app.state_resource_saved_apart::<Progress>()
        .add_systems(Tick, (bring_foes_back, judge).chain().in_set(Phase::Goal))
        .listen_in(Turn::Game, EventKind::Left, await_return)
        .listen_in(Turn::Game, EventKind::GestaltCaptured, |world, _, _| world.resource_mut::<Progress>().caged += 1)
        .listen_in(Turn::Game, EventKind::Defended, |world, id, _| {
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
    pub gather: Option<(Prefab, u32)>,
    pub kill: Vec<Id>,
    /// How many gestalts must be caged.
    pub cage: u32,
    /// A researcher whose work must succeed. It is lost if they are downed.
    pub defend: Option<Id>,
    /// A point, and how near to it a living player must come.
    pub reach: Option<(Vec2, f32)>,
}

#[derive(Reflect, Serialize, Deserialize, strum::Display, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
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
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub absent: Vec<AbsentFoe>,
    /// The things that triggers have yet to spawn.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub to_come: BTreeSet<Id>,
}

/// A foe of the goal that has left unbeaten. It comes back whole, when a player is near where it was.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, PartialEq)]
pub struct AbsentFoe {
    id: Id,
    label: Option<String>,
    kind: Kind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    overlay: Option<Overlaid>,
    #[reflect(@COORDINATE)]
    at: Vec2,
    max_health: f32,
    left_at: Ticks,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct GoalTuning {
    pub foe_returns_within: f32,
    pub foe_returns_after: Secs,
}

fn await_return(world: &mut World, id: Id, _: &Event) {
    let is_a_foe = world.resource::<Progress>().goal.as_ref().is_some_and(|goal| goal.kill.contains(&id));
    let living = world.read::<Health>(id).filter(|health| is_a_foe && !health.meter.is_empty());
    if let (Some(kind), Some(at), Some(health)) = (world.kind(id), world.position(id), living) {
        let at = world.resource::<TileMap>().ashore(at);
        let label = world.resource::<Labels>().0.get(&id).cloned();
        let foe = AbsentFoe {
            id,
            label,
            kind,
            overlay: overlay::copy_of(world, id),
            at,
            max_health: health.meter.max,
            left_at: world.now(),
        };
        world.resource_mut::<Progress>().absent.push(foe);
    }
}

fn bring_foes_back(world: &mut World) {
    let (tuning, now) = (world.world_tuning::<GoalTuning>(), world.now());
    let is_due = |foe: &&AbsentFoe| {
        let is_a_visitor = |id| world.is(id, Tags::PLAYER) && health::is_alive(world, id);
        now.saturating_sub(foe.left_at) >= tuning.foe_returns_after.ticks()
            && grid::at_least(world, 1, foe.at, tuning.foe_returns_within, is_a_visitor)
    };
    let due: Vec<AbsentFoe> = world.resource::<Progress>().absent.iter().filter(is_due).cloned().collect();
    for AbsentFoe { id, label, kind, overlay, at, max_health, .. } in due {
        world.resource_mut::<Progress>().absent.retain(|foe| foe.id != id);
        // A save keeps the labels of only the things that are in it.
        world.resource_mut::<Labels>().0.extend(label.map(|label| (id, label)));
        lifecycle::bring_back(world, id, kind, overlay, at);
        health::set_max(world, id, max_health);
    }
}

/// A giant is long in dying, which is worth waiting for, and the guardian rises again.
pub fn is_beaten(world: &World, foe: Id) -> bool {
    !health::is_alive(world, foe) && !world.has::<Parts>(foe) && !world.is(foe, Tags::EPIC)
}

/// That includes one that has yet to come, or to come back.
pub fn is_yet_to_be_beaten(world: &World, foe: Id) -> bool {
    let Progress { to_come, absent, .. } = world.resource();
    !is_beaten(world, foe) || to_come.contains(&foe) || absent.iter().any(|away| away.id == foe)
}

#[cfg(feature = "client")]
pub fn has_a_survivor(world: &World) -> bool {
    survivors(world, &world.ids()).any(|id| world.is(id, Tags::PLAYER))
}

fn survivors(world: &World, among: &[Id]) -> impl Iterator<Item = Id> {
    among.iter().copied().filter(move |id| health::is_alive(world, *id))
}

impl Progress {
    pub fn absent_kinds(&self) -> impl Iterator<Item = Prefab> {
        self.absent
            .iter()
            .map(|foe| Prefab { kind: foe.kind, variant: foe.overlay.as_ref().and_then(|it| it.0.variant) })
    }

    /// For one that comes from a save.
    pub fn check_overlays(&self, world: &World) -> Result<(), String> {
        self.absent.iter().flat_map(|foe| &foe.overlay).try_for_each(|overlay| overlay.0.check(world))
    }

    fn has_met(&self, goal: &Goal, world: &World, players: &[Id]) -> bool {
        let is_reached = |(point, near): (Vec2, f32)| {
            survivors(world, players).any(|player| world.distance_to(player, point) <= near)
        };
        let is_gathered = |(kind, count): (Prefab, u32)| {
            survivors(world, players).any(|player| inventory::count_of(world, player, kind) >= count)
        };
        self.absent.is_empty()
            && goal.kill.iter().all(|foe| !is_yet_to_be_beaten(world, *foe))
            && goal.reach.is_none_or(is_reached)
            && goal.gather.is_none_or(is_gathered)
            && self.caged >= goal.cage
            && (goal.defend.is_none() || self.is_defended)
            && chain::are_lit_and_joined(world, &goal.light)
    }
}

impl Progress {
    /// No new post can take the place of one that the goal names.
    pub fn has_lost_a_post(&self, exists: impl Fn(Id) -> bool) -> bool {
        self.goal.iter().flat_map(|goal| &goal.light).any(|post| !exists(*post) && !self.to_come.contains(post))
    }
}

fn judge(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    let players = in_id_order(players.iter(world).copied());
    // A revival takes a defeat back.
    let has_survivor = survivors(world, &players).next().is_some();
    let ward = world.resource::<Progress>().goal.as_ref().and_then(|goal| goal.defend);
    let ward = ward.filter(|ward| !world.resource::<Progress>().to_come.contains(ward));
    let is_lost = !players.is_empty() && !has_survivor
        || ward.is_some_and(|ward| !health::is_alive(world, ward))
        || world.resource::<Progress>().has_lost_a_post(|post| world.kind(post).is_some());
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
