//! The preview of an item that is about to be placed, and of the chains that a post would make.

use bevy::math::Affine2;
use bevy::prelude::*;

use super::canvas::{Brush, Canvas, Layer, Shading};
use super::puppet::Puppet;
use super::{rgb, to_stage};
use crate::client::Frame;
use crate::client::art::Art;
use crate::client::input::Focus;
use crate::sim::core::Access;
use crate::sim::core::action::Action;
use crate::sim::kinds::Kind;
use crate::sim::lanterns::post::{self, Post};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, plan.pipe(paint).in_set(Frame::Paint));
}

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
        stroke(at, half, rgb(0xff5a2a));
    }
    if let Some(drawing) = art.drawing_of(kind) {
        let brush = Brush { colour, alpha: 0.55, shading: Shading::Lit(0.9), ..Brush::new(Layer::Standing, foot) };
        let ghost = Puppet::posed(drawing, Affine2::from_translation(foot), drawing.clip("dark"), 0.0, &mut [], 0.0);
        ghost.paint(&mut canvas, &art, brush, &|_| None);
    }
}
