//! Short-lived drawings that fly, fall and fade.

use std::f32::consts::TAU;

use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::Frame;
use crate::client::art::{Art, noise};
use crate::client::session::SceneTime;
use crate::client::view::canvas::{Brush, Canvas, Layer, Shading};
use crate::client::view::to_stage;

pub fn plugin(app: &mut App) {
    app.init_resource::<Particles>().add_systems(Update, paint_particles.in_set(Frame::Paint));
}

const MOST: usize = 2000;

/// A recipe for a handful of particles. Speeds, sizes and lives are the most that one may roll.
#[derive(Clone, Copy)]
pub struct Burst {
    pub drawings: &'static [&'static str],
    pub count: u32,
    pub height: f32,
    pub speed: f32,
    pub upward: f32,
    pub gravity: f32,
    pub life: f32,
    pub size: f32,
    /// How much larger it is at the end of its life.
    pub growth: f32,
    /// Multiplies the colours of its drawings.
    pub tint: Vec3,
    pub alpha: f32,
    pub least_light: f32,
    /// It is a mark on the ground, and rolls for neither its size nor its life.
    pub lies_flat: bool,
    /// The way that a mark points. Without one it lies at random.
    pub heading: Option<Vec2>,
}

impl Burst {
    pub const DEBRIS: Self = Self {
        drawings: &[],
        count: 1,
        height: 0.2,
        speed: 1.5,
        upward: 5.0,
        gravity: 24.0,
        life: 0.9,
        size: 1.2,
        growth: 0.0,
        tint: Vec3::ONE,
        alpha: 1.0,
        least_light: 0.35,
        lies_flat: false,
        heading: None,
    };
    pub const PUFF: Self = Self {
        speed: 0.0,
        upward: 0.6,
        gravity: 0.0,
        life: 0.6,
        size: 1.0,
        growth: 0.7,
        alpha: 0.4,
        least_light: 0.0,
        ..Self::DEBRIS
    };
}

struct Particle {
    burst: Burst,
    seed: i32,
    origin: Vec2,
    age: f32,
}

#[derive(Resource, Default)]
pub struct Particles {
    live: Vec<Particle>,
    emitted: i32,
}

impl Particles {
    pub fn emit(&mut self, burst: &Burst, origin: Vec2) {
        for _ in 0..(burst.count as usize).min(MOST - self.live.len()) {
            self.emitted = self.emitted.wrapping_add(1);
            self.live.push(Particle { burst: *burst, seed: self.emitted, origin, age: 0.0 });
        }
    }

    pub fn clear(&mut self) {
        self.live.clear();
    }
}

fn paint_particles(time: Res<SceneTime>, art: Res<Art>, mut particles: ResMut<Particles>, mut canvas: ResMut<Canvas>) {
    particles.live.retain_mut(|Particle { burst, seed, origin, age }| {
        let roll = |salt| noise(*seed, 0, salt);
        let some = |most: f32, salt| most * (0.55 + 0.45 * roll(salt));
        let life = if burst.lies_flat { burst.life } else { some(burst.life, 0) };
        let (along, upward) = (*age / life, some(burst.upward, 1));
        // It lies where it lands.
        let landing = (upward + (upward * upward + 2.0 * burst.gravity * burst.height).sqrt()) / burst.gravity;
        let flown = age.min(landing);
        let foot = to_stage(*origin + Vec2::from_angle(roll(2) * TAU) * some(burst.speed, 3) * flown) - Vec2::Y * 0.02;
        let height = burst.height + upward * flown - burst.gravity * flown * flown / 2.0;
        let size = Vec2::splat(some(burst.size, 4) * (1.0 + burst.growth * along));
        let turn = (roll(5) - 0.5) * (1.0 + burst.gravity * flown);

        let alpha = burst.alpha * (2.0 * (1.0 - along)).clamp(0.0, 1.0);
        let (transform, layer) = if burst.lies_flat {
            let flat = Affine2::from_scale_angle_translation(to_stage(Vec2::splat(burst.size)), 0.0, foot);
            let (mirror, angle) =
                burst.heading.map_or(((roll(6) - 0.5).signum(), roll(5) * TAU), |heading| (1.0, heading.to_angle()));
            (flat * Affine2::from_scale_angle_translation(Vec2::new(mirror, 1.0), angle, Vec2::ZERO), Layer::Floor)
        } else {
            (Affine2::from_scale_angle_translation(size, turn, foot + Vec2::Y * height), Layer::Standing)
        };
        let brush =
            Brush { colour: burst.tint, alpha, shading: Shading::Lit(burst.least_light), ..Brush::new(layer, foot) };
        canvas.stamp(&art, burst.drawings[*seed as usize % burst.drawings.len()], transform, brush);
        *age += time.delta;
        along < 1.0
    });
}
