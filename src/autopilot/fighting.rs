//! Whom to strike, and where to wait for the chance.

use bevy::prelude::*;

use super::danger::MARGIN;
use super::sight::Seen;
use super::{Mind, Wish};
use crate::sim::combat::weapon::Arms;
use crate::sim::core::action::Action;
use crate::sim::core::graph::StateName::{Death, Petrified, Rumble, Swell};
use crate::sim::core::{Access, Tags, Ticks};
use crate::sim::creatures::worm_boss::POUND_TICKS;
use crate::sim::kinds::Kind;
use crate::sim::world::TileMap;

/// How far from a foe's edge it stands to strike.
pub const REACH: f32 = 1.9;
/// It does not set out for a mound that is further off than this, since the chance will be gone.
const WORTH_A_DASH: f32 = 7.0;

pub(super) fn wish(mind: &Mind) -> Option<Wish> {
    fight_the_boss(mind)
        .or_else(|| fight_the_centipede(mind))
        .or_else(|| fight_the_guardian(mind))
        .or_else(|| fight_a_worm(mind))
        .or_else(|| fight_a_spirit(mind))
}

fn keeping(mind: &Mind, distance: f32, thing: &Seen) -> Wish {
    Wish::StandAt(thing.at + (mind.at - thing.at).normalize_or(Vec2::X) * distance)
}

fn fight_a_worm(mind: &Mind) -> Option<Wish> {
    let is_worm = |thing: &Seen| thing.is(Tags::WORM) && !thing.is_in(&[Death]);
    match mind.sight.nearest(|thing| is_worm(thing) && !thing.is(Tags::INVISIBLE)) {
        Some(worm) => Some(Wish::Do(Action::Attack(worm.id))),
        None => mind.sight.nearest(is_worm).map(|mound| keeping(mind, mound.at.distance(mind.at).min(3.0), mound)),
    }
}

fn fight_the_guardian(mind: &Mind) -> Option<Wish> {
    let guardian = mind.sight.nearest(|thing| thing.is(Tags::BRIGHTMAREBOSS))?;
    Some(match guardian.is(Tags::NOATTACK) || guardian.is_in(&[Death]) {
        true => keeping(mind, 3.0 + REACH, guardian),
        false => Wish::Do(Action::Attack(guardian.id)),
    })
}

/// With someone to defend, the foe that is nearest to them comes first, unless another is at hand.
fn fight_a_spirit(mind: &Mind) -> Option<Wish> {
    let ward = mind.sight.nearest(|thing| thing.is(Tags::RESEARCHER)).map_or(mind.at, |ward| ward.at);
    let is_foe =
        |thing: &&Seen| thing.tags.contains(Tags::BRIGHTMARE | Tags::HOSTILE) && !thing.is_in(&[Death, Petrified]);
    let urgency = |foe: &Seen| foe.at.distance(ward) + foe.at.distance(mind.at);
    let foe = mind.sight.things.iter().filter(is_foe).min_by(|a, b| urgency(a).total_cmp(&urgency(b)))?;
    Some(match foe.is(Tags::NOATTACK) {
        true => keeping(mind, REACH, foe),
        false => Wish::Do(Action::Attack(foe.id)),
    })
}

/// It waits just outside the pound, which is near enough to make the head stop, and then runs in.
fn fight_the_boss(mind: &Mind) -> Option<Wish> {
    let is_mound = |thing: &Seen| thing.kind == Kind::WormBossDirt;
    let is_open = |mound: &Seen| {
        is_mound(mound) && !mound.is(Tags::NOTARGET) && !mound.is_flowing && mound.at.distance(mind.at) < WORTH_A_DASH
    };
    if let Some(mound) = mind.sight.nearest(is_open) {
        return Some(Wish::Do(Action::Attack(mound.id)));
    }
    let pound = mind.world.tuning().worm_boss.pound.outer.1;
    match mind.sight.nearest(|thing| thing.is_in(&[Rumble, Swell])) {
        Some(mound) if mound.until.is_some_and(|burst| mind.world.now() > burst + POUND_TICKS) => {
            Some(keeping(mind, 3.0, mound))
        }
        Some(mound) => Some(keeping(mind, pound + 2.0 * MARGIN, mound)),
        None => {
            mind.sight.nearest(|mound| is_mound(mound) && !mound.is(Tags::NOTARGET))?;
            Some(Wish::StandAt(open_ground(mind)))
        }
    }
}

/// It needs a tough weapon, and then walks beside the body and strikes whichever piece is passing.
fn fight_the_centipede(mind: &Mind) -> Option<Wish> {
    const SWING: Ticks = 9;
    let pieces = || mind.sight.things.iter().filter(|thing| thing.is(Tags::SHADOWTHRALL) && !thing.is(Tags::DEAD));
    let away = |piece: &Seen, ticks| piece.heading_for(ticks).distance(mind.at);
    let passing = pieces().min_by(|a, b| away(a, SWING).total_cmp(&away(b, SWING)))?;
    if !passing.is(Tags::STRUGGLING) && !Arms::wielded(mind.world, mind.me).is_some_and(|arms| arms.weapon.tough) {
        return mind
            .sight
            .nearest(|thing| thing.kind == Kind::Pickaxe)
            .map(|pickaxe| Wish::Do(Action::Pickup(pickaxe.id)));
    }
    let reach = REACH + passing.radius;
    let at = passing.heading_for(SWING);
    Some(match away(passing, SWING).max(away(passing, 0)) <= reach {
        true => Wish::Do(Action::Attack(passing.id)),
        false => Wish::StandAt(at + (mind.at - at).normalize_or(Vec2::X) * (reach - 0.6)),
    })
}

/// A step away from the land's edges, so that it is not driven against one.
fn open_ground(mind: &Mind) -> Vec2 {
    const LOOKS: f32 = 9.0;
    let map = mind.world.resource::<TileMap>();
    let compass = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
    mind.at - compass.into_iter().filter(|way| !map.is_clear(mind.at, mind.at + way * LOOKS)).sum::<Vec2>()
}
