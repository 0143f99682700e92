//! Who may fight whom. Every "no" names its rule.

use bevy::prelude::*;

use super::{Fighter, targets};
use crate::sim::core::{Access, Id, Position, Tags};
use crate::sim::vitals::health;
use crate::sim::world::Switches;

#[derive(thiserror::Error, Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refusal {
    #[error("it is not in the world")]
    Gone,
    #[error("it is the attacker itself")]
    Oneself,
    #[error("it is not a living fighter")]
    NotALivingFighter,
    #[error("it is tagged {}", .0.names().join(" and "))]
    Tagged(Tags),
    #[error("players cannot strike each other while PvP is off")]
    NoPvp,
    #[error("a shadow can be struck only by its own target, or by the insane")]
    Shadow,
    #[error("the attacker is busy")]
    Busy,
    #[error("the attacker's cooldown has not ended")]
    Cooldown,
    #[error("it is out of reach")]
    OutOfReach,
}

pub fn refuse_if(condition: bool, refusal: Refusal) -> Result<(), Refusal> {
    if condition { Err(refusal) } else { Ok(()) }
}

fn refuse_tags(world: &World, target: Id, forbidden: Tags) -> Result<(), Refusal> {
    let found = world.tags(target) & forbidden;
    refuse_if(!found.is_empty(), Refusal::Tagged(found))
}

fn refuse_fellow_player(world: &World, attacker: Id, target: Id) -> Result<(), Refusal> {
    let both_play = world.is(attacker, Tags::PLAYER) && world.is(target, Tags::PLAYER);
    refuse_if(both_play && !world.resource::<Switches>().pvp, Refusal::NoPvp)
}

/// Whether it may be held as a target at all.
pub fn valid(world: &World, attacker: Id, target: Id) -> Result<(), Refusal> {
    refuse_if(!world.has::<Position>(target), Refusal::Gone)?;
    refuse_if(attacker == target, Refusal::Oneself)?;
    refuse_if(!world.has::<Fighter>(target) || !health::is_alive(world, target), Refusal::NotALivingFighter)?;
    let mut forbidden = Tags::SPAWNPROTECTION;
    forbidden.set(Tags::SHADOW, !world.is(attacker, Tags::PLAYER | Tags::CRAZY));
    forbidden.set(Tags::PLAYERGHOST, !world.is(attacker, Tags::INSANE | Tags::CRAZY));
    refuse_tags(world, target, forbidden)?;
    refuse_fellow_player(world, attacker, target)
}

/// Whether a blow could land on it now.
pub fn attackable(world: &World, attacker: Id, target: Id) -> Result<(), Refusal> {
    attackable_but_for(world, attacker, target, Tags::empty())
}

pub(super) fn attackable_but_for(world: &World, attacker: Id, target: Id, excused: Tags) -> Result<(), Refusal> {
    let mut forbidden = Tags::PLAYERGHOST | Tags::FLIGHT | Tags::NOATTACK | Tags::INVISIBLE;
    forbidden.set(Tags::NOPLAYERTARGET, world.is(attacker, Tags::PLAYER));
    refuse_tags(world, target, forbidden - excused)?;
    refuse_fellow_player(world, attacker, target)?;
    let is_hidden_shadow = world.is(target, Tags::SHADOWCREATURE | Tags::NIGHTMARECREATURE)
        && !world.is(attacker, Tags::INSANE | Tags::CRAZY)
        && targets::of(world, target) != Some(attacker);
    refuse_if(is_hidden_shadow, Refusal::Shadow)
}

/// Whether it may be chosen as a target now.
pub fn targetable(world: &World, attacker: Id, target: Id) -> Result<(), Refusal> {
    valid(world, attacker, target)?;
    attackable(world, attacker, target)?;
    refuse_tags(world, target, Tags::NOTARGET | Tags::DEBUGNOATTACK)
}

/// Whether anyone would turn on it.
pub fn draws_aggro(world: &World, target: Id) -> Result<(), Refusal> {
    let hiding = if world.is(target, Tags::PLAYER) { Tags::HIDING } else { Tags::empty() };
    refuse_tags(world, target, Tags::STEALTH | hiding)
}
