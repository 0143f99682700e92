//! Changes from outside the rules: the inspector's, and a scenario's acts of the world. Applied between ticks.

mod component;
mod copying;
mod overlays;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

#[cfg(feature = "client")]
pub use self::copying::can_hold;
use super::core::damage::DamageStep;
use super::core::graph::{self, Cause, StateName};
use super::core::limits::{self, COORDINATE, Limit, PLAIN};
use super::core::trace::{self, Origin};
use super::core::tuning::{self, Numbers, Tuning};
use super::core::{
    Access, Controls, Damage, Event, EventKind, Id, Kind, Overlay, Prefab, Refusal, Stimulus, Switches, Symbol,
    Variant, lifecycle, physics, raise,
};
use super::creatures::centipede::CentipedeOrder;
use super::creatures::gestalt::capture::{self, Capturable};
use super::creatures::guardian::laser::{self, Laser, Scales};
use super::creatures::guardian::spikes;
use super::expedition::charms::Charm;
use super::lanterns::shackles;
use super::rules::Blueprint;
use super::rules::combat::blow::{Blow, DamageOverride};
use super::rules::combat::weapon::{Delivery, Voltage, Weapon};
use super::rules::combat::{allies, attack, dealing, receiving, targets};
use super::rules::ground::work;
use super::rules::items::{WornSlot, inventory};
use super::rules::statuses::Affliction;
use super::rules::vitals::health::{self, Harm};
use super::spawn::{MAX_THINGS, Spawn};

#[derive(Serialize, Deserialize, Debug, Clone)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Spawn {
        kind: Prefab,
        at: Vec2,
    },
    /// The things of a scenario's spawn, which is how one is pasted.
    Place(Box<Spawn>),
    /// Another of its kind, with its meters and its belongings.
    Clone {
        id: Id,
        at: Vec2,
    },
    Give {
        id: Id,
        item: Prefab,
    },
    Charm {
        id: Id,
        charm: Charm,
    },
    Heal(Id),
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
        order: CentipedeOrder,
    },
    Laser {
        caster: Id,
        at: Vec2,
        #[serde(default)]
        scales: Scales,
        #[serde(default)]
        instead: DamageOverride,
    },
    SwitchCapturable {
        id: Id,
        is_on: bool,
    },
    /// Of a weapon, or of the one in a hand. A voltage makes it electric.
    SetWeapon {
        id: Id,
        voltage: Option<Voltage>,
        head_start: Option<f32>,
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
    Say {
        id: Id,
        line: Symbol,
    },
    /// Another variant of its kind, with a line to announce it.
    Become {
        id: Id,
        variant: Symbol,
        line: Option<Symbol>,
    },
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
    /// Of a part, its whole's. It is the whole overlay, with all that comes from a variant.
    SetOverlay {
        id: Id,
        overlay: Box<Overlay>,
    },
    /// Adds a variant, or changes one and all its things.
    DefineVariant {
        name: String,
        variant: Box<Variant>,
    },
    SetSwitches(Switches),
    Tune(Numbers),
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
    #[error("{0} shoots nothing that flies straight, and so has no offset")]
    NoProjectile(Id),
    #[error("`{1}` is no variant of what {0} is")]
    NotItsVariant(Id, Symbol),
    #[error("{0} is dead")]
    Dead(Id),
    #[error("it cannot be targeted: {0}")]
    Target(#[from] Refusal),
    #[error(transparent)]
    Shackle(#[from] shackles::Unfit),
    #[error("health cannot be edited to or from 0: use Kill")]
    LifeOrDeath,
    #[error("only the numbers and switches of `{0}` can be edited: the rules keep its links, names and lists")]
    Reshaped(String),
    #[error("`{0}` is news, not a request, and cannot be sent")]
    NotARequest(EventKind),
    #[error("{0} cannot hold a {1}")]
    CannotHold(Id, Kind),
    #[error("{0} is made by something else, and cannot be cloned by itself")]
    NotCloneable(Id),
}

impl Edit {
    pub fn apply(self, world: &mut World) -> Result<(), Refused> {
        trace::during(world, Origin::Edit, |world| self.carry_out(world))
    }

    fn carry_out(self, world: &mut World) -> Result<(), Refused> {
        if let Some(id) = self.subject().filter(|id| world.entity_of(*id).is_none()) {
            return Err(Refused::Gone(id));
        }
        match self {
            Self::Spawn { kind, at } => {
                check(&at, COORDINATE, "at")?;
                let id = kind.spawn(world, at);
                assemble(world, id);
            }
            Self::Place(spawn) => {
                spawn.check_limits().map_err(Refused::OutOfRange)?;
                overlays::check(world, spawn.kind.kind, &spawn.overlay)?;
                if !spawn.fits_in(world) {
                    return Err(Refused::OutOfRange(format!("a world may hold at most {MAX_THINGS} things")));
                }
                for _ in 0..spawn.count {
                    let id = spawn.place(world, None);
                    assemble(world, id);
                }
            }
            Self::Clone { id, at } => {
                check(&at, COORDINATE, "at")?;
                let twin = copying::clone(world, id, at)?;
                assemble(world, twin);
            }
            Self::Give { id, item } if !copying::can_hold(world, id, item.kind) => {
                return Err(Refused::CannotHold(id, item.kind));
            }
            Self::Give { id, item } => {
                let item = item.spawn(world, world.whereabouts(id).unwrap_or_default());
                inventory::pick_up(world, id, item);
            }
            Self::Charm { id, .. } if !world.has::<Controls>(id) => {
                return Err(Refused::NotEditable(id, "Charms".into()));
            }
            Self::Charm { id, charm } => charm.give_to(world, id),
            Self::Heal(id) if health::is_dead(world, id) => return Err(Refused::Dead(id)),
            Self::Heal(id) => _ = health::add(world, id, PLAIN.1, Harm::default()),
            Self::Remove(id) => lifecycle::remove(world, id),
            Self::Teleport { id, to } => {
                check(&to, COORDINATE, "to")?;
                teleport(world, id, to)?;
            }
            Self::Order { id, order } => order.give(world, id).then_some(()).ok_or(Refused::NoCentipede(id))?,
            Self::Laser { caster, at, scales, instead } => {
                check(&at, COORDINATE, "at")?;
                let laser = Laser { caster: Some(caster), scales, instead, ..default() };
                check(&laser, PLAIN, "laser")?;
                laser::fire(world, at, laser, 0);
            }
            Self::SwitchCapturable { id, .. } if !world.has::<Capturable>(id) => {
                return Err(Refused::NotEditable(id, "Capturable".into()));
            }
            Self::SwitchCapturable { id, is_on } => capture::switch(world, id, is_on),
            Self::SetWeapon { id, voltage, head_start } => set_weapon(world, id, voltage, head_start)?,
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
                blow.scale_physical(DamageStep::Electric, dealing::electric_factor(world, id, &blow));
                receiving::receive(world, id, blow);
            }
            Self::Kill(id) => health::kill(world, id),
            Self::Send { id, event } => send(world, id, event)?,
            Self::ForceState { id, state } => force_state(world, id, state)?,
            Self::SetComponent { id, name, value } => component::set(world, id, name, value)?,
            Self::SetOverlay { id, overlay } => overlays::set(world, id, *overlay)?,
            Self::DefineVariant { name, variant } => overlays::define(world, &name, *variant)?,
            Self::Say { id, line } => raise(world, id, Event::Said { line: line.as_str() }),
            Self::Become { id, variant, line } => overlays::turn_into(world, id, variant, line)?,
            Self::SetSwitches(switches) => world.insert_resource(switches),
            Self::Tune(changes) => {
                tuning::retune(world, world.resource::<Tuning>().with(&changes).map_err(Refused::OutOfRange)?)
            }
        }
        Ok(())
    }

    fn subject(&self) -> Option<Id> {
        match *self {
            Self::Remove(id)
            | Self::Kill(id)
            | Self::Heal(id)
            | Self::Clone { id, .. }
            | Self::Give { id, .. }
            | Self::Charm { id, .. }
            | Self::Destroy(id)
            | Self::UnshackleAll(id)
            | Self::Order { id, .. }
            | Self::Laser { caster: id, .. }
            | Self::SwitchCapturable { id, .. }
            | Self::SetWeapon { id, .. }
            | Self::SpikeTrail { owner: id, .. }
            | Self::Shackle { id, .. }
            | Self::Afflict { id, .. }
            | Self::Target { id, .. }
            | Self::Follow { id, .. }
            | Self::Teleport { id, .. }
            | Self::Damage { id, .. }
            | Self::Send { id, .. }
            | Self::ForceState { id, .. }
            | Self::SetOverlay { id, .. }
            | Self::Say { id, .. }
            | Self::Become { id, .. }
            | Self::SetComponent { id, .. } => Some(id),
            Self::Spawn { .. } | Self::Place(_) | Self::DefineVariant { .. } | Self::SetSwitches(_) | Self::Tune(_) => {
                None
            }
        }
    }
}

pub fn assemble(world: &mut World, id: Id) {
    if let Some(blueprint) = Blueprint::of_thing(world, id) {
        (blueprint.assemble)(world, id);
    }
}

fn check(value: &dyn PartialReflect, limit: Limit, name: &str) -> Result<(), Refused> {
    limits::check(value, limit, name).map_err(Refused::OutOfRange)
}

fn teleport(world: &mut World, id: Id, to: Vec2) -> Result<(), Refused> {
    if physics::is_jointed(world, id) {
        return Err(Refused::Jointed(id));
    }
    lifecycle::teleport(world, id, to);
    Ok(())
}

fn set_weapon(world: &mut World, id: Id, voltage: Option<Voltage>, head_start: Option<f32>) -> Result<(), Refused> {
    let id = inventory::worn(world, id, WornSlot::Hand).unwrap_or(id);
    let mut weapon = *world.read::<Weapon>(id).ok_or_else(|| Refused::NotEditable(id, "Weapon".into()))?;
    if voltage.is_some() {
        (weapon.voltage, weapon.stimulus) = (voltage, Some(Stimulus::Electric));
    }
    match (&mut weapon.delivery, head_start) {
        (Delivery::Thrown(missile) | Delivery::Shoots(_, missile), Some(distance)) => missile.head_start = distance,
        (_, Some(_)) => return Err(Refused::NoProjectile(id)),
        (_, None) => {}
    }
    check(&weapon, PLAIN, "weapon")?;
    world.attach(id, weapon);
    Ok(())
}

/// A replay is a file, and so may ask for any event at all.
fn send(world: &mut World, id: Id, event: Event) -> Result<(), Refused> {
    let kind = EventKind::from(event);
    if kind != EventKind::TransferCombatTarget && !Event::REQUESTS.map(EventKind::from).contains(&kind) {
        return Err(Refused::NotARequest(kind));
    }
    match event {
        Event::Knockback(knock) => check(&knock, PLAIN, "knockback")?,
        Event::Teleported { to } => check(&to, COORDINATE, "to")?,
        Event::Electrocute { duration } => check(&duration, PLAIN, "duration")?,
        _ => {}
    }
    raise(world, id, event);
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

#[cfg(test)]
mod tests;
