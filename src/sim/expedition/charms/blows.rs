//! Whom a charm may strike, and its blow.

use bevy::prelude::*;

use crate::sim::core::{Access, Damage, Effect, Event, Id, Stimulus, Tags, grid, raise};
use crate::sim::rules::combat::blow::Blow;
use crate::sim::rules::combat::receiving;
use crate::sim::rules::combat::rules::Pair;
use crate::sim::rules::parts;

/// The nearest first. A giant counts once, by its nearest part.
pub fn foes_near(world: &World, player: Id, at: Vec2, range: f32) -> Vec<Id> {
    let is_foe = |id| {
        (world.is(id, Tags::HOSTILE) || parts::giant_of(world, id).is_some())
            && Pair::of(world, player, id).is_ok_and(|it| it.it.is_fighter && it.targetable().is_ok() && !it.is_ally())
    };
    let (mut foes, mut wholes) = (grid::within(world, at, range, is_foe), Vec::new());
    foes.retain(|foe| {
        let whole = parts::whole_or_self(world, *foe);
        let is_new = !wholes.contains(&whole);
        wholes.push(whole);
        is_new
    });
    foes
}

/// Its damage is planar, so that it is as much against any hide as the charm's words say.
pub fn smite(world: &mut World, player: Id, foe: Id, damage: f32, stimulus: Option<Stimulus>) {
    let blow = Blow::plain(Some(player), Damage { physical: 0.0, planar: damage }, stimulus);
    raise(world, foe, Event::Effect { effect: Effect::CharmSpark });
    receiving::receive(world, foe, Blow { is_muffled: true, ..blow });
}
