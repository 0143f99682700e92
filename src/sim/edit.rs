//! Changes from outside the rules: the inspector's, and a scenario's acts of the world. Applied between ticks.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::combat::blow::{Blow, Damage, Step};
use super::combat::rules::Refusal;
use super::combat::{allies, attack, dealing, receiving, targets};
use super::core::graph::{self, Cause, StateName};
use super::core::limits::{self, COORDINATE, PLAIN};
use super::core::registry::Registry;
use super::core::{Access, Event, Id, Position, Stimulus, lifecycle, physics, raise};
use super::creatures::centipede::Order;
use super::creatures::guardian::laser::{self, Laser};
use super::creatures::guardian::spikes;
use super::kinds::Kind;
use super::lanterns::shackles;
use super::statuses::Affliction;
use super::tuning::{self, Tuning};
use super::vitals::health::{self, Health};
use super::world::Switches;
use super::world::work;

#[derive(Serialize, Deserialize, Debug, Clone)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Spawn {
        kind: Kind,
        at: Vec2,
    },
    Remove(Id),
    Teleport {
        id: Id,
        to: Vec2,
    },
    Damage {
        id: Id,
        amount: f32,
        by: Option<Id>,
        is_electric: bool,
    },
    Afflict {
        id: Id,
        affliction: Affliction,
    },
    Destroy(Id),
    /// To a centipede, or any piece of one.
    Order {
        id: Id,
        order: Order,
    },
    Laser {
        caster: Id,
        at: Vec2,
    },
    SpikeTrail {
        owner: Id,
        toward: Vec2,
    },
    /// With no slot, into the next free one.
    Shackle {
        id: Id,
        partner: Id,
        slot: Option<u32>,
    },
    UnshackleAll(Id),
    Target {
        id: Id,
        target: Id,
    },
    Follow {
        id: Id,
        leader: Id,
    },
    Kill(Id),
    Send {
        id: Id,
        event: Event,
    },
    ForceState {
        id: Id,
        state: StateName,
    },
    SetComponent {
        id: Id,
        name: String,
        value: serde_json::Value,
    },
    SetSwitches(Switches),
    SetTuning(Box<Tuning>),
}

/// Why an edit was not applied. The world is as it was.
#[derive(thiserror::Error, Debug, PartialEq)]
pub enum Refused {
    #[error("{0} no longer exists")]
    Gone(Id),
    #[error("{0}")]
    OutOfRange(String),
    #[error("{0} has no `{1}` that can be edited")]
    NotEditable(Id, String),
    #[error("{0} has no state `{1}`")]
    NoSuchState(Id, StateName),
    #[error("{0} is jointed to others, and cannot be moved by itself: move what it is part of")]
    Jointed(Id),
    #[error("{0} is no part of a living centipede")]
    NoCentipede(Id),
    #[error("{0} is dead")]
    Dead(Id),
    #[error("it cannot be targeted: {0}")]
    Target(#[from] Refusal),
    #[error(transparent)]
    Shackle(#[from] shackles::Unfit),
    #[error("health cannot be edited to or from 0: use Kill")]
    LifeOrDeath,
}

impl Edit {
    pub fn apply(self, world: &mut World) -> Result<(), Refused> {
        if let Some(id) = self.subject().filter(|id| world.entity_of(*id).is_none()) {
            return Err(Refused::Gone(id));
        }
        let check =
            |value: &dyn PartialReflect, limit, name| limits::check(value, limit, name).map_err(Refused::OutOfRange);
        match self {
            Self::Spawn { kind, at } => {
                check(&at, COORDINATE, "at")?;
                lifecycle::spawn(world, kind, at);
            }
            Self::Remove(id) => lifecycle::remove(world, id),
            Self::Teleport { id, to } => {
                check(&to, COORDINATE, "to")?;
                teleport(world, id, to)?;
            }
            Self::Order { id, order } => order.give(world, id).then_some(()).ok_or(Refused::NoCentipede(id))?,
            Self::Laser { caster, at } => {
                check(&at, COORDINATE, "at")?;
                laser::fire(world, at, Laser { caster: Some(caster), ..default() }, 0);
            }
            Self::SpikeTrail { owner, toward } => {
                check(&toward, COORDINATE, "toward")?;
                let from = world.whereabouts(owner).ok_or(Refused::Gone(owner))?;
                spikes::send_trail(world, Some(owner), from, (toward - from).normalize_or(Vec2::X));
            }
            Self::Afflict { id, affliction } => {
                check(&affliction, PLAIN, "affliction")?;
                affliction.lay_on(world, id);
            }
            Self::Shackle { id, partner, slot } => shackles::shackle(world, id, partner, slot)?,
            Self::UnshackleAll(id) => shackles::unshackle_all(world, id),
            Self::Destroy(id) => work::destroy(world, id, None),
            Self::Target { id, target } => {
                targets::can_set(world, id, target)?;
                targets::set(world, id, target);
            }
            Self::Follow { id, leader } => allies::follow(world, id, world.entity_of(leader).map(|_| leader)),
            Self::Send { id, event: Event::DoAttack { .. } } => attack::force_attack(world, id),
            Self::Damage { id, amount, by, is_electric } => {
                check(&amount, PLAIN, "amount")?;
                let mut blow = Blow::plain(by, Damage::physical(amount), is_electric.then_some(Stimulus::Electric));
                blow.scale_physical(Step::Electric, dealing::electric_factor(world, id, &blow));
                receiving::receive(world, id, blow);
            }
            Self::Kill(id) => health::kill(world, id),
            Self::Send { id, event } => raise(world, id, event),
            Self::ForceState { id, state } => force_state(world, id, state)?,
            Self::SetComponent { id, name, value } => set_component(world, id, name, value)?,
            Self::SetSwitches(switches) => world.insert_resource(switches),
            Self::SetTuning(tuning) => {
                check(&*tuning, PLAIN, "tuning")?;
                tuning::retune(world, *tuning);
            }
        }
        Ok(())
    }

    fn subject(&self) -> Option<Id> {
        match *self {
            Self::Remove(id)
            | Self::Kill(id)
            | Self::Destroy(id)
            | Self::UnshackleAll(id)
            | Self::Order { id, .. }
            | Self::Laser { caster: id, .. }
            | Self::SpikeTrail { owner: id, .. }
            | Self::Shackle { id, .. }
            | Self::Afflict { id, .. }
            | Self::Target { id, .. }
            | Self::Follow { id, .. }
            | Self::Teleport { id, .. }
            | Self::Damage { id, .. }
            | Self::Send { id, .. }
            | Self::ForceState { id, .. }
            | Self::SetComponent { id, .. } => Some(id),
            Self::Spawn { .. } | Self::SetSwitches(_) | Self::SetTuning(_) => None,
        }
    }
}

fn teleport(world: &mut World, id: Id, to: Vec2) -> Result<(), Refused> {
    if physics::is_jointed(world, id) {
        return Err(Refused::Jointed(id));
    }
    lifecycle::teleport(world, id, to);
    Ok(())
}

fn force_state(world: &mut World, id: Id, state: StateName) -> Result<(), Refused> {
    if !graph::graph_of(world, id).is_some_and(|graph| graph.has(state)) {
        return Err(Refused::NoSuchState(id, state));
    }
    if health::is_dead(world, id) {
        return Err(Refused::Dead(id));
    }
    graph::enter(world, id, state, Cause::Forced);
    Ok(())
}

fn set_component(world: &mut World, id: Id, name: String, value: serde_json::Value) -> Result<(), Refused> {
    let entity = world.entity_of(id).ok_or(Refused::Gone(id))?;
    let parse = (world.resource::<Registry>().components.iter())
        .find(|component| component.name == name && (component.copy)(world.entity(entity)).is_some())
        .and_then(|component| component.is_editable.then_some(component.parse))
        .ok_or_else(|| Refused::NotEditable(id, name.clone()))?;
    // JSON has no NaN or infinity: they arrive as `null`.
    let mut component = parse(value).map_err(|cause| {
        Refused::OutOfRange(format!(
            "`{name}`: {}",
            cause.to_string().replace("invalid type: null, expected f32", "not a number")
        ))
    })?;
    let reflected = component.reflected();
    limits::check(reflected.as_partial_reflect(), PLAIN, &name).map_err(Refused::OutOfRange)?;
    if reflected.downcast_ref::<Health>().is_some_and(|new| new.meter.is_empty() != health::is_dead(world, id)) {
        return Err(Refused::LifeOrDeath);
    }
    if let Some(&Position(to)) = reflected.downcast_ref() {
        teleport(world, id, to)?;
    } else {
        component.insert_into(&mut world.entity_mut(entity));
        physics::rebuild(world, id);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::Simulation;

    const WORM: Id = Id(1);

    fn set(name: &str, value: serde_json::Value) -> Edit {
        Edit::SetComponent { id: WORM, name: name.into(), value }
    }

    fn set_health(value: f32) -> Edit {
        set("Health", json!({ "meter": { "value": value, "max": 900 }, "invincible": false }))
    }

    #[test]
    fn a_bad_edit_is_refused_by_name_and_changes_nothing() {
        let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
        let mut tuning = Tuning::default();
        tuning.worm.speed = f32::NAN;
        for (edit, cause) in [
            (set_health(f32::NAN), "`Health`: not a number"),
            (set_health(-5.0), "`Health.meter.value` must be between 0 and 1000000, not -5"),
            (set_health(901.0), "`Health.meter` is 901, above its maximum of 900"),
            (set_health(0.0), "health cannot be edited to or from 0: use Kill"),
            (set("Position", json!([1e9, 0])), "`Position.x` must be between -10000 and 10000, not 1000000000"),
            (set("Inventory", json!({})), "#1 has no `Inventory` that can be edited"),
            (Edit::ForceState { id: WORM, state: StateName::Ripe }, "#1 has no state `ripe`"),
            (Edit::Kill(Id(9)), "#9 no longer exists"),
            (Edit::SetTuning(Box::new(tuning)), "`tuning.worm.speed` is not a number"),
        ] {
            let before = simulation.snapshot();
            assert_eq!(edit.apply(simulation.world_mut()).unwrap_err().to_string(), cause);
            assert_eq!(simulation.snapshot(), before);
        }
    }

    #[test]
    fn edits_take_effect_at_once() {
        let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
        let mut tuning = Tuning::default();
        tuning.worm.health = 90.0;
        for edit in [set_health(450.0), set("Position", json!([3, 4])), Edit::SetTuning(Box::new(tuning))] {
            edit.apply(simulation.world_mut()).unwrap();
        }
        let worm = &simulation.snapshot().entities[0];
        assert_eq!((worm.health, worm.at), (Some(45.0), [3.0, 4.0]));
    }
}
