//! Following: turning the joints' anchors and setting each piece walking. Only Rapier ever moves a piece.

use bevy::prelude::*;

use super::spine::{self, FORMING, Spine};
use super::{Build, piece};
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::physics::{Link, Velocity};
use crate::sim::core::{Access, Facing, Id, TICK_SECS, Tags, lifecycle};
use crate::sim::rules::vitals::health;

pub fn follow(world: &mut World, id: Id) {
    let Some(Spine { lead: Some(lead), is_halted, pieces, .. }) = world.read::<Spine>(id).cloned() else { return };
    if let Some(middle) = spine::middle(world, id) {
        lifecycle::carry(world, id, middle);
    }
    let can_move = !is_halted && health::is_alive(world, id);
    let is_moving = can_move && world.is(lead, Tags::MOVING);
    if is_moving {
        read_back(world, id);
        turn(world, id, world.read::<Build>(id).map_or(0.0, |build| build.turn_speed) * TICK_SECS);
    }
    if can_move {
        world.change(id, |spine: &mut Spine| {
            spine.gaps.iter_mut().for_each(|gap| gap.formed = (gap.formed + 1).min(FORMING))
        });
        pose(world, id);
    }
    let pace = world.read::<Velocity>(lead).filter(|_| is_moving).map_or(0.0, |velocity| velocity.0.length());
    for piece in pieces.into_iter().filter(|piece| *piece != lead || !is_moving) {
        let heading = world.read::<Link>(piece).map_or(Vec2::ZERO, |link| link.anchor.normalize_or_zero());
        let is_flinching = graph::state_of(world, piece) == Some(StateName::Hit);
        world.change(piece, |velocity: &mut Velocity| {
            velocity.0 = if is_flinching { Vec2::ZERO } else { heading * pace }
        });
        if piece != lead {
            piece::keep_step(world, piece, is_moving);
        }
    }
}

pub fn force_update(world: &mut World, id: Id) {
    turn(world, id, 1.0);
    pose(world, id);
}

/// Takes each link's angle from where its pieces really are, so that a shove bends the body and does not tear it.
pub fn read_back(world: &mut World, id: Id) {
    const TOO_SHORT_TO_POINT: f32 = 0.3;
    /// Less than this is only the solver's slack, which would add up and hurry every turn.
    const SLACK: f32 = 1_f32.to_radians();
    let Some(spine) = world.read::<Spine>(id) else { return };
    let places: Vec<Vec2> = spine.pieces.iter().filter_map(|piece| world.position(*piece)).collect();
    world.change(id, |spine: &mut Spine| {
        for (gap, pair) in spine.gaps.iter_mut().zip(places.windows(2)) {
            if pair[0].distance(pair[1]) > TOO_SHORT_TO_POINT && gap.toward_a.angle_to(pair[0] - pair[1]).abs() > SLACK
            {
                gap.toward_a = (pair[0] - pair[1]).normalize();
            }
        }
    });
}

/// Each link closes this share of the way to its goal: the lead's facing, or the link ahead as it was.
fn turn(world: &mut World, id: Id, share: f32) {
    let Some(&Facing(facing)) = world.read::<Spine>(id).and_then(|spine| world.read(spine.lead?)) else { return };
    world.change(id, |spine: &mut Spine| {
        let mut goal = facing * spine.sense();
        for index in spine.gaps_from_lead() {
            let present = spine.gaps[index].toward_a;
            let turned = Vec2::from_angle(present.perp_dot(goal).atan2(present.dot(goal)) * share).rotate(present);
            (spine.gaps[index].toward_a, goal) = (turned.normalize_or(present), present);
        }
    });
}

/// Writes the link angles into the joints' anchors and the pieces' facings.
pub fn pose(world: &mut World, id: Id) {
    let Some(spine @ Spine { lead: Some(lead), .. }) = world.read::<Spine>(id).cloned() else { return };
    let length = super::spine::link_length(world, id);
    if world.has::<Link>(lead) {
        world.detach::<Link>(lead);
    }
    for (index, gap) in spine.gaps.iter().enumerate() {
        let [to, follower] = spine.across(index);
        let link = Link { to, anchor: gap.toward_a * spine.sense() * length * gap.formed as f32 / FORMING as f32 };
        match world.write::<Link>(follower) {
            Some(old) => *old = link,
            None => world.attach(follower, link),
        }
    }
    for (index, &piece) in spine.pieces.iter().enumerate() {
        let (before, after) = (index.checked_sub(1).and_then(|index| spine.gaps.get(index)), spine.gaps.get(index));
        piece::fit_body(world, piece, before.into_iter().chain(after).any(|gap| gap.formed < FORMING));
        let facing = match (before, after) {
            (Some(gap), None) => -gap.toward_a,
            (Some(gap), _) | (None, Some(gap)) => gap.toward_a,
            (None, None) => continue,
        };
        if piece != lead {
            world.change(piece, |own: &mut Facing| own.0 = facing);
        }
    }
}
