//! Setting a scenario up in a world, and playing its acts.

use std::collections::BTreeMap;

use bevy::prelude::*;

use super::act::Act;
use super::{GoalPlan, Scenario, Spawn};
use crate::autopilot;
use crate::save::Company;
use crate::sim::core::graph::{self, Cause};
use crate::sim::core::keyframe::Keyframe;
use crate::sim::core::{Access, Dice, Facing, Id, Meter, Phase, Tagged, Tags, Tick, Ticks, grid, lifecycle};
use crate::sim::creatures::gestalt::projectile;
use crate::sim::expedition::cave;
use crate::sim::goal::{Goal, Progress};
use crate::sim::items::inventory;
use crate::sim::lanterns::post;
use crate::sim::player::Controls;
use crate::sim::vitals::health::{self, Health};
use crate::sim::vitals::sanity::Sanity;
use crate::sim::world::{TileMap, lay_ground};

/// Add it after the simulation's plugin.
pub fn plugin(app: &mut App) {
    app.add_plugins(autopilot::plugin);
    let empty = EmptyWorld(Keyframe::take(app.world()));
    app.insert_resource(empty)
        .init_resource::<Labels>()
        .init_resource::<Script>()
        .init_resource::<Company>()
        .add_systems(Tick, play_acts.in_set(Phase::Script));
}

/// The `id` of an expedition's player.
pub(super) const LAMPLIGHTER: &str = "player";

#[derive(Resource)]
struct EmptyWorld(Keyframe);

/// The acts by tick. Like the labels it never changes during a run, so it is no part of a keyframe.
#[derive(Resource, Default)]
struct Script(BTreeMap<Ticks, Vec<Act>>);

/// The `id`s that the scenario gave.
#[derive(Resource, Default)]
pub struct Labels(pub BTreeMap<Id, String>);

impl Labels {
    pub fn id(&self, label: &str) -> Option<Id> {
        Id::parse(label).or_else(|| self.iter().find(|(_, other)| *other == label).map(|(id, _)| id))
    }

    /// Its label, or else its stable number.
    pub fn name(&self, id: Id) -> String {
        self.0.get(&id).cloned().unwrap_or_else(|| id.to_string())
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id, &str)> {
        self.0.iter().map(|(id, label)| (*id, label.as_str()))
    }
}

/// A world with the rules and nothing else.
pub fn empty_world() -> World {
    std::mem::take(App::new().add_plugins((crate::sim::plugin, plugin)).world_mut())
}

/// Empties the world, sets the scenario up, and runs tick 0. A save is loaded as it stood, and no tick is run.
pub fn stage(world: &mut World, scenario: &Scenario) {
    world.resource_scope(|world, empty: Mut<EmptyWorld>| empty.0.restore(world));
    world.insert_resource(Script::default());
    world.insert_resource(Company::default());
    match &scenario.save {
        Some(save) => save.load_tuned(world, &scenario.tuning),
        None => set_up(world, scenario),
    }
    if scenario.has_autopilot {
        autopilot::engage(world);
    }
}

fn set_up(world: &mut World, scenario: &Scenario) {
    world.insert_resource(scenario.tuning.clone());
    world.insert_resource(scenario.switches);
    world.insert_resource(Dice::seeded(scenario.seed));
    let mut labels = Labels::default();
    if scenario.is_an_expedition {
        labels.0.insert(cave::dig(world, scenario.seed), LAMPLIGHTER.into());
    } else {
        lay_ground(world, scenario.map.clone());
    }
    for spawn in &scenario.spawns {
        for label in &spawn.labels {
            let id = spawn.place(world);
            labels.0.extend(label.clone().map(|label| (id, label)));
        }
    }
    let goal = scenario.goal.as_ref().map(|plan| plan.resolve(world, &labels));
    let mut script = Script::default();
    for (tick, act) in &scenario.acts {
        script.0.entry(*tick).or_default().push(act.clone());
    }
    world.resource_mut::<Progress>().goal = goal;
    world.insert_resource(labels);
    world.insert_resource(script);
    world.run_schedule(Tick);
}

fn play_acts(world: &mut World) {
    for act in world.resource::<Script>().0.get(&world.now()).cloned().unwrap_or_default() {
        act.perform(world);
    }
}

/// A gestalt projectile that is given a facing aims this far along it.
const PROJECTILE_AIM: f32 = 4.0;

impl Spawn {
    fn place(&self, world: &mut World) -> Id {
        let at = self.scatter(world);
        let id = lifecycle::spawn(world, self.kind, at);
        world.change(id, |tags: &mut Tagged| tags.own |= self.tags);
        world.change(id, |facing: &mut Facing| facing.0 = self.facing.unwrap_or(facing.0));
        world.change(id, |Health { meter, invincible, .. }: &mut Health| {
            *invincible = self.invincible;
            meter.value = self.health.unwrap_or(meter.value);
            meter.max = meter.max.max(meter.value);
        });
        if let Some(value) = self.sanity {
            world.change(id, |sanity: &mut Sanity| {
                *sanity = Sanity::new(Meter { value: value.min(sanity.meter.max), ..sanity.meter })
            });
        }
        for (index, &kind) in self.equip.iter().chain(&self.carry).enumerate() {
            let item = lifecycle::spawn(world, kind, at);
            inventory::pick_up(world, id, item);
            if index < self.equip.len() {
                inventory::equip(world, id, item);
            }
        }
        if self.tags.contains(Tags::PLAYERGHOST) && world.has::<Controls>(id) {
            health::expire(world, id);
            (self.kind.blueprint().tune)(world, id);
        }
        if let Some(post) = &self.post {
            world.attach(id, post.clone());
        }
        if let Some(facing) = self.facing {
            projectile::set_aim(world, id, at + facing * PROJECTILE_AIM);
        }
        if self.is_deployed {
            post::set_up(world, id);
        }
        if let Some(state) = self.state {
            graph::enter(world, id, state, Cause::Forced);
        }
        id
    }

    /// A point on its disc: on land, and clear of other things, if a few tries can find one.
    fn scatter(&self, world: &mut World) -> Vec2 {
        const TRIES: usize = 12;
        const ELBOW_ROOM: f32 = 1.8;
        let tries = if self.radius > 0.0 { TRIES } else { 0 };
        let mut best = self.at;
        for _ in 0..tries {
            let point = self.at + world.dice().on_disc(self.radius);
            if world.resource::<TileMap>().is_land(point) {
                best = point;
                if !grid::at_least(world, 1, point, ELBOW_ROOM, |_| true) {
                    break;
                }
            }
        }
        best
    }
}

impl GoalPlan {
    fn resolve(&self, world: &World, labels: &Labels) -> Goal {
        let is_marked = |id: &Id| {
            self.kill_labels.contains(&labels.name(*id))
                || world.kind(*id).is_some_and(|kind| self.kill_kinds.contains(&kind))
        };
        Goal {
            kill: world.ids().into_iter().filter(is_marked).collect(),
            reach: self.reach,
            light: self.light.iter().filter_map(|label| labels.id(label)).collect(),
            gather: self.gather,
            cage: self.cage,
            defend: self.defend.as_ref().and_then(|label| labels.id(label)),
        }
    }
}
