//! Starting an attack: reach, cooldown and blanking.

use bevy::prelude::*;

use super::profile::Facts;
use super::rules::{Pair, Verdict, refuse_if};
use super::{Combat, EngagementRules, Fighter, blow, targets};
use crate::sim::core::trace::{self, Attempt};
use crate::sim::core::{Access, Event, Id, Refusal, Secs, Tags, TileMap, grid, raise};

/// A player with a longer reach than this could otherwise stab across a chasm.
const LONGEST_SHORT_REACH: f32 = 2.0;

impl<F: Facts> Pair<'_, F> {
    /// Whether a walker with this reach may stop and attack.
    pub fn has_arrived(&self, reach: f32, map: &TileMap) -> bool {
        let (Some(from), Some(to)) = (self.me.at, self.it.at) else { return false };
        let range = reach - self.it.radius;
        let halfway = from.xy() + (to - from).xy().normalize_or_zero() * range / 2.0;
        let is_across_void = self.me.is(Tags::PLAYER)
            && reach > LONGEST_SHORT_REACH
            && !self.me.has_ranged_weapon()
            && map.is_void(halfway)
            && map.is_land(to.xy());
        self.distance() <= reach && !is_across_void
    }
}

pub fn has_arrived(world: &World, id: Id, target: Id) -> bool {
    Pair::of(world, id, target).is_ok_and(|pair| pair.has_arrived(pair.reach(), world.resource()))
}

pub fn ignores_range(world: &World, id: Id) -> bool {
    world.read::<EngagementRules>(id).is_some_and(|temper| temper.ignores_range)
}

/// Whether time allows it to attack.
pub fn is_ready(world: &World, id: Id) -> Verdict {
    let combat = world.read::<Combat>(id).ok_or(Refusal::NotALivingFighter)?;
    refuse_if(world.now() < combat.blanked_until, Refusal::Blanked)?;
    refuse_if(world.now() < combat.ready_at, Refusal::Cooldown)
}

/// Has its cooldown end after this long, be that sooner or later than it would have.
pub fn cool_down(world: &mut World, id: Id, time: Secs) {
    let ready_at = world.now() + time.ticks();
    world.change(id, |combat: &mut Combat| combat.ready_at = ready_at);
}

/// Forbids attacks for a time, in place of any earlier ban.
pub fn blank(world: &mut World, id: Id, time: Secs) {
    let until = world.now() + time.ticks();
    world.change(id, |combat: &mut Combat| combat.blanked_until = until);
}

pub fn can_attack(world: &World, id: Id, target: Id) -> Verdict {
    is_ready(world, id)?;
    let pair = Pair::of(world, id, target)?;
    pair.valid()?;
    refuse_if(pair.me.is(Tags::BUSY) && !pair.me.is(Tags::HIT), Refusal::Busy)?;
    refuse_if(pair.distance() > pair.reach() && !ignores_range(world, id), Refusal::OutOfReach)
}

/// Asks its state graph to attack, if it can. Returns whether it now is attacking or is about to.
pub fn try_attack(world: &mut World, id: Id, target: Id) -> bool {
    let is_attacking = world.is(id, Tags::ATTACK);
    let starts = !is_attacking && trace::allows(world, id, Attempt::Attack, target, can_attack(world, id, target));
    if starts {
        raise(world, id, Event::DoAttack { target: Some(target) });
    }
    is_attacking || starts
}

/// Attacks its target if it can, and otherwise the air.
pub fn force_attack(world: &mut World, id: Id) {
    if !targets::of(world, id).is_some_and(|target| try_attack(world, id, target)) {
        raise(world, id, Event::DoAttack { target: None });
    }
}

/// Notes whom the attack that is about to start is for, when that is not its target.
pub fn aim(world: &mut World, id: Id, at: Option<Id>) {
    let aside = at.filter(|at| Some(*at) != targets::of(world, id));
    world.change(id, |combat: &mut Combat| combat.aside = aside);
}

fn aimed_at(world: &World, id: Id) -> Option<Id> {
    world.read::<Combat>(id).and_then(|combat| combat.aside.or(combat.target))
}

/// Faces what it is aimed at and starts the cooldown.
pub fn start(world: &mut World, id: Id) {
    if let Some(target) =
        aimed_at(world, id).filter(|_| world.read::<EngagementRules>(id).is_some_and(|temper| !temper.keeps_its_facing))
    {
        grid::face(world, id, target);
    }
    cool_down(world, id, world.read::<Fighter>(id).map_or(default(), |fighter| fighter.period));
}

/// The timeline step at which a creature's attack lands.
pub fn land(world: &mut World, id: Id) {
    if let Some(target) = aimed_at(world, id) {
        blow::strike(world, id, target, default());
    }
}
