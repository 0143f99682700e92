//! Area attacks.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::blow::Blow;
use super::dealing::{self, Manner};
use super::receiving;
use super::rules::Pair;
use crate::sim::core::{Access, Event, Id, Swing, Tags, Unit, grid, raise};

/// On a fighter or its weapon: each blow, hit or miss, also strikes all around.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct AreaAttack {
    pub is_on: bool,
    #[reflect(@Unit::Distance)]
    pub radius: f32,
    /// The share of the physical damage that it deals.
    #[reflect(@Unit::Fraction)]
    pub percent: f32,
    pub spares_allies: bool,
    /// It strikes the one at the centre, whom it would otherwise spare, and nobody else.
    pub centre_only: bool,
}

impl AreaAttack {
    pub fn new(radius: f32, percent: f32) -> Self {
        Self { is_on: true, radius, percent, spares_allies: false, centre_only: false }
    }
}

const SPARED: Tags =
    Tags::of(&[Tags::INLIMBO, Tags::NOTARGET, Tags::NOATTACK, Tags::FLIGHT, Tags::INVISIBLE, Tags::PLAYERGHOST]);

pub(super) fn sweep_around(world: &mut World, attacker: Id, centre: Id, blank: &Blow, swing: Swing) {
    if let Some(area) =
        blank.arms.and_then(|arms| arms.area).or(world.read(attacker).copied()).filter(|area| area.is_on)
    {
        sweep(world, attacker, centre, area, blank, swing);
    }
}

/// Returns how many it struck. Attackability is not asked.
pub fn sweep(world: &mut World, attacker: Id, centre: Id, area: AreaAttack, blank: &Blow, swing: Swing) -> usize {
    let Some(at) = world.position(centre) else { return 0 };
    let is_caught = |mut pair: Pair<World>| {
        pair.me.weapon = blank.arms.map(Into::into);
        pair.it.is_fighter && !pair.it.is(SPARED) && pair.valid().is_ok() && !(area.spares_allies && pair.is_ally())
    };
    let victims = grid::within(world, at, area.radius, |id| {
        (id == centre) == area.centre_only && Pair::of(&*world, attacker, id).is_ok_and(is_caught)
    });
    for &target in &victims {
        raise(world, attacker, Event::OnAreaAttackOther { target, swing });
        let blow = dealing::deal(world, attacker, target, blank.clone(), Manner::Area { percent: area.percent });
        receiving::receive(world, target, blow);
    }
    victims.len()
}
