//! The controller's list of pieces: assembling it, growing it, and handing the lead from one end to the other.

use std::f32::consts::FRAC_PI_8;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::shying::Bolting;
use super::{Build, CentipedeTuning, brains, following, piece};
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::locomotion::{self, Walker};
use crate::sim::core::physics::Velocity;
use crate::sim::core::timers::{OnTimer, Timer};
use crate::sim::core::{
    Access, Event, EventKind, Facing, Id, Kind, Listen, RegisterState, Saved, Sent, Span, Tags, Ticks, TileMap, Unit,
    lifecycle, overlay, raise,
};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, parts};

pub fn plugin(app: &mut App) {
    app.state_component::<Spine>(Saved("spine"), Sent::to_all())
        .on_load(mend)
        .on_timer(Timer::Assemble, assemble)
        .listen(EventKind::Teleported, move_whole);
}

/// How long a new link takes to reach its length.
pub const FORMING: Ticks = 30;

/// A centipede's pieces, the gaps between them, and the head that leads.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Spine {
    /// From head A to head B, whichever leads.
    pub pieces: Vec<Id>,
    /// Each lies between the piece of its index and the next.
    pub gaps: Vec<Gap>,
    pub lead: Option<Id>,
    pub is_halted: bool,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Gap {
    /// The link angle, as a direction toward head A.
    #[reflect(@Unit::Direction)]
    pub toward_a: Vec2,
    /// Out of [`FORMING`].
    #[reflect(@Unit::Ticks)]
    pub formed: Ticks,
}

/// What the inspector or a scenario may ask of a centipede.
#[derive(Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(rename_all = "snake_case")]
pub enum CentipedeOrder {
    /// To this head, or else to the other one.
    HandOver(Option<Id>),
    /// To either head, which may be the one that leads already.
    RandomHandOver,
    /// Behind the last piece.
    AddHead,
    AddTorso,
    /// After the piece at this index from A, or else after any but the last.
    Grow(Option<u32>),
    /// Every link angle goes straight to its goal.
    ForceUpdate,
}

impl CentipedeOrder {
    /// `id` may be the controller or any piece. Returns whether that is a living centipede.
    pub fn give(self, world: &mut World, id: Id) -> bool {
        let id = parts::whole_or_self(world, id);
        let Some(spine) = world.read::<Spine>(id).filter(|_| health::is_alive(world, id)) else { return false };
        match self {
            Self::HandOver(head) => {
                head.or(spine.trailing_head()).into_iter().for_each(|head| hand_over(world, id, head))
            }
            Self::RandomHandOver => {
                let heads = spine.heads();
                let head = heads.map(|heads| heads[usize::from(world.dice().chance(0.5))]);
                head.into_iter().for_each(|head| hand_over(world, id, head));
            }
            Self::AddHead => drop(extend(world, id, true)),
            Self::AddTorso => drop(extend(world, id, false)),
            Self::Grow(index) => drop(grow(world, id, index.map(|index| index as usize))),
            Self::ForceUpdate => following::force_update(world, id),
        }
        true
    }
}

impl Spine {
    pub fn heads(&self) -> Option<[Id; 2]> {
        Some([*self.pieces.first()?, *self.pieces.last()?])
    }

    pub fn is_led_by_a(&self) -> bool {
        self.lead == self.pieces.first().copied()
    }

    pub fn trailing_head(&self) -> Option<Id> {
        self.heads().map(|heads| heads[usize::from(self.is_led_by_a())])
    }

    /// The place of each gap, from the lead backward.
    pub fn gaps_from_lead(&self) -> impl Iterator<Item = usize> + use<> {
        let (count, is_led_by_a) = (self.gaps.len(), self.is_led_by_a());
        (0..count).map(move |step| if is_led_by_a { step } else { count - 1 - step })
    }

    /// The piece ahead of a gap, and its follower.
    pub fn across(&self, gap: usize) -> [Id; 2] {
        let [near_a, near_b] = [self.pieces[gap], self.pieces[gap + 1]];
        if self.is_led_by_a() { [near_a, near_b] } else { [near_b, near_a] }
    }

    /// Turns a direction toward A into one toward the lead, and back.
    pub fn sense(&self) -> f32 {
        if self.is_led_by_a() { 1.0 } else { -1.0 }
    }
}

/// The lead of the centipede that a piece belongs to.
pub fn lead_of(world: &World, piece: Id) -> Option<Id> {
    world.read::<Spine>(parts::whole_of(world, piece)?)?.lead
}

pub fn link_length(world: &World, id: Id) -> f32 {
    world.tuning::<CentipedeTuning>(id).link_length * overlay::scale_of(world, id)
}

fn kind_for(world: &World, id: Id, is_head: bool) -> Kind {
    let chosen = world.read::<Build>(id).map(|build| if is_head { build.head_kind } else { build.torso_kind });
    let usual = if is_head { Kind::CentipedeHead } else { Kind::CentipedeTorso };
    let role = |kind: Kind| Blueprint::of(world, kind).tags & (Tags::SHADOWTHRALL | Tags::CENTIPEDE_HEAD);
    chosen.filter(|kind| role(*kind) == role(usual)).unwrap_or(usual)
}

pub(super) fn assemble(world: &mut World, id: Id) {
    let Some(build) = world.read::<Build>(id).copied() else { return };
    if world.read::<Spine>(id).is_some_and(|spine| spine.pieces.is_empty()) {
        let torsos = build.torsos.min(build.most_pieces - 2);
        let first = append(world, id, true);
        (0..torsos).for_each(|_| _ = append(world, id, false));
        append(world, id, true);
        first.into_iter().for_each(|first| hand_over(world, id, first));
    }
}

/// Appends a piece to a body that has been assembled, and has room. The lead must stay at an end, so head A takes it.
fn extend(world: &mut World, id: Id, is_head: bool) -> Option<Id> {
    let most = world.read::<Build>(id)?.most_pieces as usize;
    let [first, _] = world.read::<Spine>(id).filter(|spine| spine.pieces.len() < most)?.heads()?;
    hand_over(world, id, first);
    let piece = append(world, id, is_head);
    following::pose(world, id);
    piece
}

/// Adds a head or a torso behind the last piece, and returns it. It bends the body only to keep it on land.
pub fn append(world: &mut World, id: Id, is_head: bool) -> Option<Id> {
    let (spine, tuning) = (world.read::<Spine>(id)?, world.tuning::<CentipedeTuning>(id));
    let Some(last) = spine.pieces.last() else {
        return Some(attach(world, id, kind_for(world, id, is_head), world.position(id)?));
    };
    let (from, straight) =
        (world.position(*last)?, spine.gaps.last().map_or(world.read::<Facing>(id)?.0, |gap| gap.toward_a));
    let length = link_length(world, id);
    let bends = (0..16_u8).map(|turn| f32::from(turn.div_ceil(2)) * if turn % 2 == 0 { -FRAC_PI_8 } else { FRAC_PI_8 });
    let mut places = bends.map(|bend| from - Vec2::from_angle(bend).rotate(straight) * length);
    let has_room = |at: &Vec2| {
        world.resource::<TileMap>().has_room(*at, tuning.torso.radius)
            && spine.pieces.iter().all(|piece| world.distance_to(*piece, *at) > length * 0.99)
    };
    let at = places.find(has_room).unwrap_or(from - straight * length);
    Some(attach(world, id, kind_for(world, id, is_head), at))
}

/// Adds a piece to the end of the list, wherever it is.
pub fn attach(world: &mut World, id: Id, kind: Kind, at: Vec2) -> Id {
    let piece = piece::spawn(world, id, kind, at);
    let last = world.read::<Spine>(id).and_then(|spine| world.position(*spine.pieces.last()?));
    world.attach(piece, world.read::<Facing>(id).copied().unwrap_or_default());
    world.change(id, |spine: &mut Spine| {
        spine.gaps.extend(last.map(|last| Gap { toward_a: (last - at).normalize_or(Vec2::X), formed: FORMING }));
        spine.pieces.push(piece);
    });
    piece
}

/// Inserts a torso, and returns it. It appears on the piece ahead, and its link lengthens from nothing.
pub fn grow(world: &mut World, id: Id, after: Option<usize>) -> Option<Id> {
    let most = world.read::<Build>(id)?.most_pieces as usize;
    let gaps = world.read::<Spine>(id).filter(|spine| (2..most).contains(&spine.pieces.len()))?.gaps.len();
    let gap = after.unwrap_or_else(|| world.dice().roll(Span(0.0, gaps as f32)) as usize).min(gaps - 1);
    let [ahead, _] = world.read::<Spine>(id)?.across(gap);
    let torso = piece::spawn(world, id, kind_for(world, id, false), world.position(ahead)?);
    let spine = world.write::<Spine>(id)?;
    let new = Gap { formed: 0, ..spine.gaps[gap] };
    spine.gaps.insert(gap + usize::from(!spine.is_led_by_a()), new);
    spine.pieces.insert(gap + 1, torso);
    following::pose(world, id);
    raise(world, torso, Event::GrowSegment);
    Some(torso)
}

/// Naming the present lead, or anything but a head at an end, changes nothing.
pub fn hand_over(world: &mut World, id: Id, head: Id) {
    let is_at_an_end = |spine: &Spine| spine.heads().is_some_and(|heads| heads.contains(&head));
    let is_new =
        |spine: &&Spine| spine.lead != Some(head) && is_at_an_end(spine) && world.is(head, Tags::CENTIPEDE_HEAD);
    let Some(Spine { pieces, lead: old, .. }) = world.read::<Spine>(id).filter(is_new).cloned() else { return };
    world.change(id, |spine: &mut Spine| spine.lead = Some(head));
    world.attach(id, brains::TiedBids::default());
    if let Some(old) = old {
        locomotion::stop(world, old);
        world.detach::<(Walker, Bolting)>(old);
    }
    piece::tune(world, head);
    for piece in pieces {
        world.attach(piece, Velocity::default());
        if world.is(piece, Tags::MOVING) {
            graph::enter(world, piece, StateName::WalkStop, Cause::Rule);
        }
    }
    following::read_back(world, id);
    following::pose(world, id);
    raise(world, id, Event::HandOver { lead: head });
}

/// A save that was edited by hand may list no pieces, or the wrong number of gaps between them.
fn mend(world: &mut World, id: Id) {
    let parts = parts::of(world, id);
    world.change(id, |spine: &mut Spine| {
        if spine.pieces.is_empty() {
            spine.pieces = parts;
        }
        spine.gaps.resize(spine.pieces.len().saturating_sub(1), Gap { toward_a: Vec2::X, formed: FORMING });
    });
}

/// The controller stays on the middle piece.
pub fn middle(world: &World, id: Id) -> Option<Vec2> {
    let pieces = &world.read::<Spine>(id)?.pieces;
    world.position(*pieces.get(pieces.len() / 2)?)
}

/// No piece can be teleported by itself, but the controller takes the whole body along.
fn move_whole(world: &mut World, id: Id, event: &Event) {
    if let (&Event::Teleported { to }, Some(from)) = (event, middle(world, id)) {
        for piece in parts::of(world, id) {
            lifecycle::place(world, piece, world.position(piece).map(|at| at + to - from));
        }
    }
}
