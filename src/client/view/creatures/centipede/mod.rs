//! The centipede: a shell for each piece and a plate over each joint, with legs that ripple from the lead backward.

mod hull;

use std::f32::consts::TAU;

use bevy::prelude::*;

use self::hull::{Clip, Hull, project, stick};
use crate::client::view::canvas::{Brush, Layer, Shading};
use crate::client::view::composite::{self, Painter};
use crate::client::view::{CameraView, Figures, to_stage};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{StateName, state_of};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Facing, Id, Tags};
use crate::sim::creatures::centipede::{FADE, Gap, Piece, RIGHTING, ROLL, Spine};
use crate::sim::rules::parts::Part;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, composite::painting(paint));
}

const OWN_LIGHT: f32 = 0.78;
const LINK: f32 = 3.0;
/// How long after the lead the far end rolls. The pieces' own delays are random, and would wring the body.
const ROLL_LAG: f32 = 10.0;

/// One centipede, from head A to head B.
struct Train {
    pieces: Vec<Id>,
    centres: Vec<Vec2>,
    /// Toward head A: of each link, and at each piece.
    links: Vec<Vec2>,
    tangents: Vec<Vec2>,
    lead: Id,
    is_led_by_a: bool,
    alpha: f32,
}

fn paint(painter: &mut Painter) {
    let world = painter.world;
    // A long one can be in view while its middle is far off.
    let whole = painter.near_view(160.0, |id| world.has::<Spine>(id)).into_iter().filter_map(|id| {
        let left = timers::time_left(world, id, Timer::Vanish).map_or(1.0, |left| left as f32 / FADE as f32);
        Train::of(world, world.read(id)?, left.min(1.0))
    });
    let strays = painter.near_view(3.0, |id| world.has::<Piece>(id) && !world.has::<Part>(id));
    let strays = strays
        .into_iter()
        .filter_map(|id| Train::of(world, &Spine { pieces: vec![id], lead: Some(id), ..default() }, 1.0));
    let near_view = world.resource::<CameraView>().view.inflate(6.0);
    for train in whole.chain(strays) {
        for index in (0..train.pieces.len()).filter(|index| near_view.contains(to_stage(train.centres[*index]))) {
            train.paint_piece(painter, index);
            if index + 1 < train.pieces.len() {
                train.paint_joint(painter, index);
            }
        }
    }
}

impl Train {
    fn of(world: &World, spine: &Spine, alpha: f32) -> Option<Self> {
        let figures = world.resource::<Figures>();
        let centres: Vec<Vec2> =
            spine.pieces.iter().map(|piece| figures.ground_point(*piece)).collect::<Option<_>>()?;
        let direction =
            |(pair, gap): (&[Vec2], &Gap)| (pair[0] - pair[1] + gap.toward_a * 0.1).normalize_or(gap.toward_a);
        let links: Vec<Vec2> = centres.windows(2).zip(&spine.gaps).map(direction).collect();
        let facing = world.read::<Facing>(spine.lead?)?.0;
        let link = |index: usize| links.get(index.min(links.len().saturating_sub(1))).copied().unwrap_or(facing);
        let tangents = (0..centres.len())
            .map(|index| (link(index.saturating_sub(1)) + link(index)).normalize_or(link(index)))
            .collect();
        Some(Self {
            pieces: spine.pieces.clone(),
            centres,
            links,
            tangents,
            lead: spine.lead?,
            is_led_by_a: spine.is_led_by_a(),
            alpha,
        })
    }

    /// `place` counts pieces from head A, and may fall between two.
    fn behind_the_lead(&self, place: f32) -> f32 {
        if self.is_led_by_a { place } else { (self.pieces.len() - 1) as f32 - place }
    }

    fn roll(&self, painter: &Painter, place: f32) -> f32 {
        let (age, lag) = (painter.age(self.lead), ROLL_LAG * self.behind_the_lead(place) / self.pieces.len() as f32);
        let share = match state_of(painter.world, self.lead) {
            Some(StrugglePre) => (age - lag) / ROLL as f32,
            Some(StruggleLoop) => (age + ROLL as f32 - lag) / ROLL as f32,
            Some(StrugglePst) => 1.0 - (age - lag) / (RIGHTING as f32 - ROLL_LAG),
            Some(Death) => (age - lag) / ROLL as f32,
            _ => 0.0,
        };
        EaseFunction::SmoothStep.sample_clamped(share)
    }

    fn hull(&self, painter: &Painter, piece: Id, place: f32, at: Vec2, toward_a: Vec2, size: f32) -> Hull {
        let is_walking = painter.world.is(piece, Tags::MOVING);
        let bob = if is_walking { 0.03 * (TAU * (painter.time.ticks / 16.0 - 0.4 * place)).sin() } else { 0.0 };
        let outward = if place < self.pieces.len() as f32 / 2.0 { 1.0 } else { -1.0 };
        let is_focus = painter.focus == Some(piece);
        let figures = painter.world.resource::<Figures>();
        let brush = Brush {
            colour: painter.tint(piece) + figures.dazzle(piece, painter.time.ticks),
            alpha: self.alpha,
            shading: Shading::Lit(if is_focus { 0.95 } else { OWN_LIGHT }),
            flash: 0.7 * figures.sting(piece, painter.time.ticks),
            bloom: 0.35,
            ..Brush::new(Layer::Standing, to_stage(at))
        };
        Hull::new(at.extend(bob), toward_a, outward, size, self.roll(painter, place), brush)
    }

    /// The clip that a piece plays, and its tick.
    fn clip(&self, painter: &Painter, piece: Id) -> (&'static str, f32) {
        let state = state_of(painter.world, piece).unwrap_or(StateName::Idle);
        match state {
            Eat | Death => (state.into(), painter.age(piece)),
            _ if painter.world.is(piece, Tags::STRUGGLING) => ("flail", painter.time.ticks),
            _ if painter.world.is(piece, Tags::MOVING) => ("walk", painter.time.ticks),
            _ => ("idle", painter.time.ticks),
        }
    }

    /// The legs at `place`, which step a little after those ahead of them. The half that faces the rear steps backward.
    fn gait(&self, painter: &Painter, piece: Id, place: f32, outward: f32) -> impl Fn(f32) -> Clip + use<> {
        /// A whole number of every loop, so that a stride can run backward without its tick going below zero.
        const COMMON_PERIOD: f32 = 192.0;
        let ((clip, tick), behind, now) = (self.clip(painter, piece), self.behind_the_lead(place), painter.time.ticks);
        let sense = if self.is_led_by_a { outward } else { -outward };
        move |offset| {
            Some(match clip {
                "death" => (clip, tick),
                "flail" => (clip, (now - 15.0 * behind + offset).rem_euclid(COMMON_PERIOD)),
                "walk" => (clip, ((2.0 * now - 7.0 * behind + offset) * sense).rem_euclid(COMMON_PERIOD)),
                _ => ("idle", (now - 7.0 * behind + offset).rem_euclid(COMMON_PERIOD)),
            })
        }
    }

    fn paint_piece(&self, painter: &mut Painter, index: usize) {
        let (piece, at, place) = (self.pieces[index], self.centres[index], index as f32);
        let is_new = painter.world.is(piece, Tags::FORMING);
        let size =
            if is_new { (painter.age(piece) / 30.0).clamp(0.05, 1.0).sqrt() } else { 1.0 } * painter.scale(piece);
        let hull = self.hull(painter, piece, place, at, self.tangents[index], size);
        let shade = Brush { colour: Vec3::ZERO, alpha: 0.5 * self.alpha, ..Brush::new(Layer::Floor, to_stage(at)) };
        painter.canvas.blot(painter.art, to_stage(at), Vec2::new(2.3, 1.6) * size, &shade);

        let is_head = painter.world.is(piece, Tags::CENTIPEDE_HEAD);
        for ahead in [-0.5, 0.5].into_iter().take(if is_head { 1 } else { 2 }) {
            let gait = self.gait(painter, piece, place - ahead * hull.outward / LINK, hull.outward);
            hull.legs(painter, ahead, size, gait);
        }
        let clip = Some(self.clip(painter, piece));
        match is_head {
            true => paint_head(painter, &hull, clip),
            false => {
                paint_torso(painter, &hull, clip, painter.world.read::<Piece>(piece).map_or(0, |piece| piece.pattern))
            }
        }
        let half_size = Vec2::new(1.6, 1.7) * painter.scale(piece);
        painter.bounds.push((piece, Rect::from_center_half_size(project(hull.centre) + Vec2::Y * 0.4, half_size)));
    }

    /// The plate between a piece and the next, which lies under both.
    fn paint_joint(&self, painter: &mut Painter, index: usize) {
        let ([one, other], place) = ([self.centres[index], self.centres[index + 1]], index as f32 + 0.5);
        let (length, scale) = (one.distance(other), painter.scale(self.pieces[index]));
        let (grown, at) = (
            (length / (LINK * scale)).min(1.0),
            one.midpoint(other) + (self.tangents[index + 1] - self.tangents[index]) * length / 8.0,
        );
        let mut hull =
            self.hull(painter, self.pieces[index], place, at, self.links[index], (0.6 + 0.4 * grown) * scale);
        let gait = self.gait(painter, self.pieces[index], place, hull.outward);
        hull.legs(painter, 0.0, grown * scale, gait);
        hull.brush.foot.y = to_stage(one).y.max(to_stage(other).y) + 0.01;
        hull.shell(painter, ["fx/centipede-link", "fx/centipede-belly"], None, 0.0, 0.85);
    }
}

fn paint_torso(painter: &mut Painter, hull: &Hull, clip: Clip, pattern: u32) {
    let name = ["fx/centipede-spikes-1", "fx/centipede-spikes-2", "fx/centipede-spikes-3"][pattern as usize % 3];
    let (along, across) = stick(hull.up.normalize_or_zero() - 0.25 * hull.forward.normalize_or_zero());
    let size = 1.15 * hull.up.length() * (4.0 - 4.5 * hull.roll).clamp(0.0, 1.0);
    let root = hull.centre + hull.up * hull.ridge() + hull.forward * 0.1;
    let spikes = |painter: &mut Painter| hull.put(painter, name, None, root, (across * size, -along * size));
    if hull.shows_its_belly() {
        spikes(painter);
    }
    hull.shell(painter, ["fx/centipede-plate", "fx/centipede-belly"], clip, 0.0, 1.0);
    if !hull.shows_its_belly() {
        spikes(painter);
    }
}

fn paint_head(painter: &mut Painter, hull: &Hull, clip: Clip) {
    let (roll, up, forward) = (hull.roll, hull.up.normalize_or_zero(), hull.forward.normalize_or_zero());
    let (along, across) = stick(up * (1.0 - roll) + Vec3::Z * 0.5 * roll + forward * (0.3 + 0.6 * roll));
    let root = hull.centre + hull.forward * (0.1 + 0.9 * roll) + hull.up * 0.5 * (1.0 - roll);
    let feelers = |painter: &mut Painter| hull.put(painter, "fx/centipede-feelers", clip, root, (across, -along));
    if roll > 0.4 {
        feelers(painter);
    }
    hull.put(
        painter,
        "fx/centipede-jaws",
        clip,
        hull.centre + hull.up * 0.05,
        (project(hull.forward), project(hull.side)),
    );
    hull.shell(painter, ["fx/centipede-head", "fx/centipede-head-belly"], clip, 0.12, 1.0);
    if roll <= 0.4 {
        feelers(painter);
    }
}
