//! The preview of an item that is about to be placed and of the chains that it would make, and the marks of the road's gaps.

use bevy::math::Affine2;
use bevy::prelude::*;

use super::canvas::{Brush, Canvas, Layer, Shading};
use super::posing::PosedDrawing;
use super::{WARNING, rgb, to_stage};
use crate::client::Frame;
use crate::client::art::Art;
use crate::client::focus::{Focus, Gaps};
use crate::client::session::SceneTime;
use crate::sim::core::{Access, Action, Kind};
use crate::sim::lanterns::post::{self, Post};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (plan.pipe(paint), mark_the_gaps).in_set(Frame::Paint));
}

/// The radius of the ring on a gap.
pub const GAP_MARK: f32 = 1.3;
const DASH_PITCH: f32 = 0.73;

struct Plan {
    kind: Kind,
    at: Vec2,
    fits: bool,
    partners: Vec<Vec2>,
}

fn plan(world: &World) -> Option<Plan> {
    let focus = world.resource::<Focus>();
    let (item, at) = focus.placing?;
    let fits = matches!(focus.usage, Some(Action::Deploy { .. }));
    let kind = match item {
        Kind::LanternPostKit => Kind::LanternPost,
        Kind::FenceKit => Kind::FencePost,
        itself => itself,
    };
    let partners = if kind == Kind::LanternPost && fits {
        post::partners_for(world, at, &Post::default().post_type, None)
    } else {
        Vec::new()
    };
    Some(Plan {
        kind,
        at,
        fits,
        partners: partners.into_iter().filter_map(|partner| world.position(partner)).collect(),
    })
}

fn paint(In(plan): In<Option<Plan>>, art: Res<Art>, mut canvas: ResMut<Canvas>) {
    let Some(Plan { kind, at, fits, partners }) = plan else { return };
    let (foot, colour) = (to_stage(at), if fits { Vec3::splat(1.3) } else { Vec3::new(1.5, 0.45, 0.4) });
    let mut stroke = |centre: Vec2, half: Vec2, colour| {
        let transform =
            Affine2::from_cols(to_stage(half), to_stage(half).perp().normalize_or_zero() * 0.08, to_stage(centre));
        canvas.paint(&art.blot, transform, &Brush { layer: Layer::Floor, ..Brush::glow(colour, 1.0) });
    };
    for partner in partners {
        let dashes = (at.distance(partner) / DASH_PITCH).floor() + 1.0;
        for dash in 0..dashes as u32 {
            stroke(at.lerp(partner, (dash as f32 + 0.5) / dashes), (partner - at) / dashes * 0.42, rgb(0xffe08a));
        }
    }
    // A cross says "not here" without the help of colour.
    for half in [Vec2::new(0.7, 0.7), Vec2::new(0.7, -0.7)].into_iter().filter(|_| !fits) {
        stroke(at, half, WARNING);
    }
    if let Some(drawing) = art.drawing_of(kind) {
        let brush = Brush { colour, alpha: 0.55, shading: Shading::Lit(0.9), ..Brush::new(Layer::Standing, foot) };
        let ghost =
            PosedDrawing::posed(drawing, Affine2::from_translation(foot), drawing.clip("dark"), 0.0, &mut [], 0.0);
        ghost.paint(&mut canvas, &art, brush, &|_| None);
    }
}

fn mark_the_gaps(gaps: Res<Gaps>, time: Res<SceneTime>, art: Res<Art>, mut canvas: ResMut<Canvas>) {
    gaps.0.iter().for_each(|gap| mark_the_gap(*gap, &time, &art, &mut canvas));
}

/// A ring of sparks that turns, and motes that rise where the post should stand.
fn mark_the_gap(gap: Vec2, time: &SceneTime, art: &Art, canvas: &mut Canvas) {
    const SPARKS: u8 = 14;
    let gold = |alpha| Brush { layer: Layer::Floor, ..Brush::glow(rgb(0xffd070), alpha) };
    canvas.blot(art, to_stage(gap), to_stage(Vec2::splat(2.0)), &gold(0.16 + 0.05 * (time.seconds() * 3.0).sin()));
    for share in (0..SPARKS).map(|nth| f32::from(nth) / f32::from(SPARKS)) {
        let outward = Vec2::from_angle(std::f32::consts::TAU * (share + time.seconds() * 0.05));
        canvas.blot(art, to_stage(gap + outward * GAP_MARK), Vec2::new(0.13, 0.1), &gold(1.0));
        let rise = (share * 5.0 + time.seconds() * 0.35).fract();
        let mote = to_stage(gap + outward * 0.35) + Vec2::Y * rise * 3.2;
        canvas.blot(art, mote, Vec2::splat(0.07), &Brush { layer: Layer::Air, ..gold(1.0 - rise) });
    }
}
