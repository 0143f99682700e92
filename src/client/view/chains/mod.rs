//! Chains: links and lanterns that sag and sway, and fall in a ripple from a lost post.

mod shape;

use std::f32::consts::PI;

use bevy::math::Affine2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use self::shape::Shape;
use super::canvas::{Brush, Canvas, Layer, Shading};
use super::{CameraView, Figures, to_ground, to_stage};
use crate::client::Frame;
use crate::client::art::{Art, noise};
use crate::client::session::{Jumped, SceneTime, Session};
use crate::sim::core::{Access, Cue, Event, Id, Position, TICK_SECS};
use crate::sim::lanterns::chain::Chain;
use crate::sim::lanterns::post::Post;
use crate::sim::lanterns::shackles;

pub fn plugin(app: &mut App) {
    app.init_resource::<Strands>()
        .add_systems(Update, (notice_breaks, read_chains.pipe(hang), paint).chain().in_set(Frame::Paint));
}

const HOOK_HEIGHT: f32 = 3.0;
const HOOK_GAP: f32 = 0.4;
const BUILT_WITHIN: f32 = 39.0;
const DROPPED_BEYOND: f32 = 41.0;
/// In seconds: for the break to run the chain's length, for a piece to fall, and for a new chain to be thrown.
const RIPPLE_TIME: f32 = 0.2;
const FALL_TIME: f32 = 20.0 * TICK_SECS;
const THROW_TIME: f32 = 0.5;

#[derive(Resource, Default)]
struct Strands(HashMap<Id, Strand>);

#[derive(Clone, Copy)]
struct Strand {
    ends: [Id; 2],
    shape: Shape,
    /// Its rounded position, so that every client draws it alike.
    seed: IVec2,
    is_lit: bool,
    /// When it was thrown, if that was seen.
    thrown: Option<f32>,
    /// When it broke, and how far along it the lost end is: 0 or 1.
    broken: Option<(f32, f32)>,
}

fn hook(world: &World, post: Id, partner: Id) -> Option<Vec3> {
    let middle = (world.read::<Post>(post)?.slot_count + 1) as f32 / 2.0;
    let offset = shackles::slot_of(world, post, partner).map_or(0.0, |slot| (slot as f32 - middle) * HOOK_GAP);
    Some((world.position(post)? + Vec2::X * offset).extend(HOOK_HEIGHT))
}

/// The chains that are near enough to have pieces, and whose posts are both known.
fn read_chains(world: &World, chains: Query<(&Id, &Chain, &Position)>) -> Vec<(Id, Strand)> {
    let player = world.resource::<Session>().player.and_then(|player| world.resource::<Figures>().ground_point(player));
    let camera_view = world.resource::<CameraView>();
    let (viewer, built) =
        (camera_view.roams_to.or(player).unwrap_or(to_ground(camera_view.focus)), &world.resource::<Strands>().0);
    let read = |(&id, &chain, &Position(at)): (&Id, &Chain, &Position)| {
        let (range, [new, old]) = (if built.contains_key(&id) { DROPPED_BEYOND } else { BUILT_WITHIN }, chain.ends);
        (at.distance(viewer) <= range).then_some(())?;
        let shape = Shape::new([hook(world, new, old)?, hook(world, old, new)?], world.distance(new, old));
        Some((
            id,
            Strand {
                ends: chain.ends,
                shape,
                seed: at.round().as_ivec2(),
                is_lit: chain.is_lit(world),
                thrown: None,
                broken: None,
            },
        ))
    };
    chains.iter().filter_map(read).collect()
}

fn notice_breaks(
    mut cues: MessageReader<Cue>,
    mut jumps: MessageReader<Jumped>,
    time: Res<SceneTime>,
    mut strands: ResMut<Strands>,
) {
    if jumps.read().count() > 0 {
        strands.0.clear();
    }
    for cue in cues.read() {
        if let (Event::Unlinked { lost }, Some(strand)) = (cue.event, strands.0.get_mut(&cue.id)) {
            (strand.broken, strand.is_lit) = (Some((time.seconds(), f32::from(strand.ends[1] == lost))), false);
        }
    }
}

fn hang(
    In(present): In<Vec<(Id, Strand)>>,
    mut cues: MessageReader<Cue>,
    time: Res<SceneTime>,
    mut strands: ResMut<Strands>,
) {
    let new: Vec<Id> =
        cues.read().filter(|cue| cue.tick > 0 && cue.event == Event::Spawned).map(|cue| cue.id).collect();
    let mut old = std::mem::take(&mut strands.0);
    for (id, strand) in present {
        let thrown = old.remove(&id).and_then(|old| old.thrown).or(new.contains(&id).then_some(time.seconds()));
        strands.0.insert(id, Strand { thrown, ..strand });
    }
    let is_falling =
        |strand: &Strand| strand.broken.is_some_and(|(when, _)| time.seconds() < when + RIPPLE_TIME + FALL_TIME);
    strands.0.extend(old.into_iter().filter(|(_, strand)| is_falling(strand)));
}

impl Strand {
    fn swung(self, seconds: f32) -> Shape {
        let roll = |salt| noise(self.seed.x, self.seed.y, salt);
        let phase = 2.0 * roll(80) + (0.30 + 0.08 * roll(81)) * seconds;
        Shape { sway: (0.35 + 0.06 * roll(82)) * (PI * phase).sin(), ..self.shape }
    }

    /// How far the piece at `along` has fallen, and how solid it is.
    fn fate(self, along: f32, seconds: f32) -> (f32, f32) {
        let arrived = self.thrown.map_or(1.0, |when| (((seconds - when) / THROW_TIME - along) * 8.0).clamp(0.0, 1.0));
        let falling =
            self.broken.map_or(0.0, |(when, lost)| (seconds - when - RIPPLE_TIME * (along - lost).abs()).max(0.0));
        (11.0 * falling * falling, arrived * (4.0 * (1.0 - falling / FALL_TIME)).clamp(0.0, 1.0))
    }
}

fn on_stage(point: Vec3, fallen: f32) -> Vec2 {
    to_stage(point.xy()) + Vec2::Y * (point.z - fallen).max(0.1)
}

fn paint(
    strands: Res<Strands>,
    art: Res<Art>,
    time: Res<SceneTime>,
    camera_view: Res<CameraView>,
    mut canvas: ResMut<Canvas>,
) {
    /// The length of a link's drawing.
    const LINK: f32 = 0.6;
    let seconds = time.seconds();
    for strand in strands.0.values().filter(|strand| {
        strand.shape.hooks.iter().any(|hook| camera_view.view.inflate(6.0).contains(on_stage(*hook, 0.0)))
    }) {
        let shape = strand.swung(seconds);
        let mut piece = |name, along: f32, axes: &dyn Fn(f32) -> Mat2| {
            let ((fallen, alpha), point) = (strand.fate(along, seconds), shape.point(along));
            // A little behind, so that a chain leaves its hook from behind the post.
            let foot = to_stage(point.xy()) + Vec2::Y * 0.3;
            let brush = Brush {
                alpha,
                shading: Shading::Lit(if strand.is_lit { 0.8 } else { 0.25 }),
                ..Brush::new(Layer::Standing, foot)
            };
            if alpha > 0.0 {
                let root = Affine2::from_mat2_translation(axes(fallen), on_stage(point, fallen));
                canvas.stamp(&art, name, root, brush);
            }
        };

        let step = 1.0 / (shape.links + 1) as f32;
        for (index, along) in (0..).zip(shape.link_places()) {
            // The end links are longer, to reach the hooks.
            let reach = if index == 0 || index + 1 == shape.links as i32 { step } else { step * 0.55 };
            let chord = on_stage(shape.point(along + reach), 0.0) - on_stage(shape.point(along - reach), 0.0);
            let mirror = if noise(strand.seed.x + index, strand.seed.y, 83) < 0.5 { -1.0 } else { 1.0 };
            let axes = Mat2::from_cols(chord * mirror / LINK, chord.perp().normalize_or_zero());
            piece(["fx/link-1", "fx/link-2"][index as usize % 2], along, &|fallen| {
                Mat2::from_angle(fallen * 0.3 * mirror) * axes
            });
        }
        for (index, along) in (0_u8..).zip(shape.lantern_places()) {
            let name = if strand.is_lit {
                ["fx/string-lantern-1", "fx/string-lantern-2"][usize::from(index % 2)]
            } else {
                "fx/string-lantern-dark"
            };
            let swing = 0.12 * (seconds * 2.1 + f32::from(index) * 0.9 + strand.seed.x as f32).sin();
            piece(name, along, &|fallen| Mat2::from_angle(swing + fallen * 0.5));
        }
    }
}
