//! What a status looks like on its victim, and the two hazards that have no figure: acid rain and a fence's arc.

use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::Frame;
use crate::client::art::{Art, noise};
use crate::client::session::SceneTime;
use crate::client::view::canvas::{Brush, Canvas, Layer, Shading};
use crate::client::view::composite::Composites;
use crate::client::view::{CameraView, Figures, to_stage};
use crate::sim::core::{Access, Id, Switches, Tags};
use crate::sim::rules::ground::fence;
use crate::sim::rules::statuses::cold::Freezable;
use crate::sim::rules::statuses::weather;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, paint.in_set(Frame::Paint).after(Composites));
}

/// Paints in front of one figure.
struct Painter<'a> {
    canvas: &'a mut Canvas,
    art: &'a Art,
    seconds: f32,
    seed: i32,
    foot: Vec2,
}

impl Painter<'_> {
    fn stamp(&mut self, name: &str, transform: Affine2, alpha: f32) {
        let brush =
            Brush { alpha, shading: Shading::Lit(0.85), ..Brush::new(Layer::Standing, self.foot - Vec2::Y * 0.01) };
        self.canvas.stamp(self.art, name, transform, brush);
    }

    /// A few copies that each set off from a point, travel by `way`, and fade.
    fn stream(&mut self, name: &str, count: i32, from: Rect, way: Vec2, period: f32, size: f32) {
        for index in 0..count {
            let time = self.seconds / period + index as f32 / count as f32 + noise(self.seed, 0, 70);
            let (along, roll) = (time.fract(), |salt| noise(self.seed + index, time as i32, salt));
            let at = from.min + from.size() * Vec2::new(roll(71), roll(72)) + way * along;
            let scale = Vec2::splat(size * (0.7 + 0.5 * along));
            self.stamp(
                name,
                Affine2::from_scale_angle_translation(scale, 0.0, at),
                (4.0 * along * (1.0 - along)).min(0.9),
            );
        }
    }

    fn flames(&mut self, body: Rect) {
        let (size, frame) = ((body.height() * 0.45).clamp(0.7, 1.5), (self.seconds * 12.0) as i32);
        for (index, place) in (0..).zip([Vec2::new(0.5, 0.42), Vec2::new(0.25, 0.12), Vec2::new(0.72, 0.05)]) {
            let scale = Vec2::new(
                if index == 1 { -size } else { size },
                size * (0.85 + 0.3 * noise(self.seed + index, frame, 73)),
            );
            let name = ["fx/flame-1", "fx/flame-2", "fx/flame-3"][(frame + index + self.seed).rem_euclid(3) as usize];
            self.stamp(name, Affine2::from_scale_angle_translation(scale, 0.0, body.min + body.size() * place), 0.92);
        }
    }

    fn bolt(&mut self, from: Vec2, to: Vec2, index: i32) {
        let roll = |salt| noise(self.seed + index, (self.seconds * 15.0) as i32, salt);
        let across = (to - from).perp().normalize_or_zero() * if roll(74) < 0.5 { 0.8 } else { -0.8 };
        self.stamp(
            if roll(75) < 0.5 { "fx/bolt-1" } else { "fx/bolt-2" },
            Affine2::from_cols(to - from, across, from),
            0.6 + 0.4 * roll(76),
        );
    }

    fn ailments(&mut self, world: &World, id: Id, body: Rect) {
        let (tags, crown) =
            (world.tags(id), Rect::from_center_size(Vec2::new(body.center().x, body.max.y - 0.2), Vec2::splat(0.3)));
        let trunk = Rect::from_center_size(body.center(), body.size() * 0.55);
        if tags.contains(Tags::FIRE) {
            self.flames(body);
            self.stream("fx/ember", 4, trunk, Vec2::new(0.3, 2.0), 0.9, 1.0);
        }
        if tags.intersects(Tags::FIRE | Tags::SMOLDER) || tags.contains(Tags::ACIDINFUSED) && !tags.contains(Tags::LURE)
        {
            self.stream(
                "fx/smoke",
                3,
                crown,
                Vec2::new(0.35, 1.5),
                1.8,
                if tags.contains(Tags::ACIDINFUSED) { 0.5 } else { 0.9 },
            );
        }
        if tags.contains(Tags::FROZEN) {
            let casing = Affine2::from_scale_angle_translation(
                body.size() / Vec2::new(1.45, 2.0),
                0.0,
                Vec2::new(body.center().x, self.foot.y - 0.12),
            );
            self.stamp("fx/ice-block", casing, if tags.contains(Tags::THAWING) { 0.4 } else { 0.62 });
        } else if world.read::<Freezable>(id).is_some_and(|cold| cold.coldness > 0.0) {
            self.stream("fx/shard", 3, trunk, Vec2::NEG_Y * 0.4, 1.3, 0.7);
        }
        if tags.contains(Tags::THAWING)
            || weather::is_wet(world, id) && !tags.intersects(Tags::INVISIBLE | Tags::NOTARGET)
        {
            self.stream("fx/water-drop", 3, trunk, Vec2::NEG_Y * 0.6, 0.7, 0.7);
        }
        if tags.contains(Tags::SLEEPING) {
            self.stream("fx/sleep", 3, crown, Vec2::new(0.6, 1.2), 2.4, 0.9);
        } else if tags.contains(Tags::GROGGY) {
            self.stream("fx/star", 3, crown.inflate(0.3), Vec2::X * 0.4, 1.0, 0.8);
        }
        let is_sparking = tags.contains(Tags::ELECTROCUTE) || world.resource::<Figures>().overrides(id).is_sparking;
        for index in (0..3).filter(|_| is_sparking) {
            let roll = |salt| noise(self.seed + index, (self.seconds * 15.0) as i32, salt);
            let (middle, arm) =
                (trunk.min + trunk.size() * Vec2::new(roll(77), roll(78)), Vec2::from_angle(roll(79) * 6.0) * 0.7);
            self.bolt(middle - arm, middle + arm, index);
        }
    }

    fn arc(&mut self, one: Vec2, other: Vec2) {
        let links = (one.distance(other) / 1.2).ceil().max(1.0);
        for link in 0..links as i32 {
            let [from, to] = [link, link + 1].map(|end| one.lerp(other, end as f32 / links));
            self.foot = from.midpoint(to);
            self.bolt(from + Vec2::Y * 1.15, to + Vec2::Y * 1.15, link);
        }
    }
}

fn paint(world: &mut World) {
    world.resource_scope(|world, mut canvas: Mut<Canvas>| {
        let (figures, view) = (world.resource::<Figures>(), world.resource::<CameraView>().view);
        let seconds = world.resource::<SceneTime>().seconds();
        let mut painter =
            Painter { canvas: &mut canvas, art: world.resource(), seconds, seed: 0, foot: view.min - 9.0 };
        if world.resource::<Switches>().acid_rain {
            painter.stream("fx/rain", 110, view.inflate(2.0), Vec2::new(-1.0, -4.0), 0.4, 1.0);
        }
        for (id, at, body) in figures.in_view() {
            (painter.seed, painter.foot) = (id.0 as i32 * 8, to_stage(at));
            painter.ailments(world, id, body);
            // Whichever post is in view draws the arc.
            let partner =
                fence::partner_of(world, id).filter(|partner| id < *partner || figures.bounds(*partner).is_none());
            if let Some(other) = partner.and_then(|partner| figures.ground_point(partner)) {
                painter.arc(to_stage(at), to_stage(other));
            }
        }
    });
}
