//! The lightmap: a second camera adds every light into a small texture, over the cave's ambient colour.

use bevy::camera::RenderTarget;
use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use super::camera::stage_camera;
use super::canvas::{Brush, Canvas, Corner, corners, quad_mesh, sheet};
use super::materials::LightMaterial;
use super::{CameraView, DEPTH, Figures, rgb, to_ground, to_stage};
use crate::client::Frame;
use crate::client::art::{self, Art, noise};
use crate::client::session::SceneTime;
use crate::client::settings::{Settings, Slider, Switch};
use crate::sim::core::{Id, Region, Switches};
use crate::sim::expedition::Expedition;
use crate::sim::rules::ground::light::{Lights, Source};

pub fn plugin(app: &mut App) {
    app.init_resource::<Lightmap>()
        .add_systems(Startup, spawn_light_camera)
        .add_systems(Update, (set_ambient, paint_lights).in_set(Frame::Paint));
}

/// The lightmap's sizes. Where lights pile deep, their edges are lost anyway, so a coarser one is used: the cost of a
/// frame's lights is then bounded, however many there are.
const SIZES: [UVec2; 4] = [UVec2::new(320, 180), UVec2::new(160, 90), UVec2::new(80, 45), UVec2::new(48, 27)];
/// The most texels of light to draw in a frame.
const FILL_BUDGET: f32 = 400_000.0;
/// The most lights that get motes.
const MOTE_BUDGET: usize = 32;
const LAYER: RenderLayers = RenderLayers::layer(1);
const FULL_LIGHT: Vec3 = rgb(0xffeee0);

#[derive(Resource)]
pub struct Lightmap {
    images: [Handle<Image>; SIZES.len()],
    in_use: usize,
    /// White noise, which filtering turns into the wobble of borders and of pools of light.
    pub noise: Handle<Image>,
}

impl FromWorld for Lightmap {
    fn from_world(world: &mut World) -> Self {
        const NOISE_SIDE: i32 = 256;
        let texels = (0..NOISE_SIDE * NOISE_SIDE * 4).map(|index| (noise(index, 0, 7) * 256.0) as u8).collect();
        let noise = art::repeating(art::texture(UVec2::splat(NOISE_SIDE as u32), texels, TextureFormat::Rgba8Unorm));
        let images = SIZES.map(|size| {
            world.add_asset(Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None))
        });
        Self { images, in_use: 0, noise: world.add_asset(noise) }
    }
}

impl Lightmap {
    pub fn image(&self) -> Handle<Image> {
        self.images[self.in_use].clone()
    }
}

/// How a source's light looks. Its spill is a multiple of the radius that the rules give it.
struct Palette {
    colour: Vec3,
    gain: f32,
    spill: f32,
    flicker: f32,
    motes: u32,
}

fn look(source: Source) -> Palette {
    let (colour, gain, spill, flicker, motes) = match source {
        Source::Lantern => (0xffc088, 0.9, 1.65, 0.05, 9),
        Source::Flare => (0xffd9a0, 1.2, 1.5, 0.0, 0),
        Source::Lamp => (0xffb870, 0.9, 1.6, 0.05, 12),
        Source::Berry => (0x4f9cff, 0.95, 2.5, 0.03, 4),
        Source::Bulb => (0xededd1, 0.6, 3.0, 0.0, 1),
        Source::Glow => (0x8fd4f5, 0.8, 1.9, 0.02, 4),
        Source::Fire => (0xff8a48, 0.85, 1.6, 0.14, 6),
        Source::Torch => (0xb4c396, 0.9, 1.9, 0.12, 3),
        Source::Spark => (0xfcfbed, 0.6, 1.5, 0.08, 4),
        Source::Portal => (0xa9d8f0, 0.7, 1.6, 0.02, 14),
        Source::Paper => (0xffa878, 0.8, 1.75, 0.0, 6),
        Source::Chain => (0xffb880, 0.5, 1.6, 0.0, 6),
        Source::Moon => (0x8fd0e0, 0.72, 1.7, 0.04, 5),
        Source::Guardian => (0x5a96ff, 0.9, 2.2, 0.03, 12),
        Source::Laser => (0x4f9cff, 0.5, 5.0, 0.1, 0),
        Source::Ghost => (0xa9c8f0, 0.7, 6.0, 0.05, 3),
    };
    Palette { colour: rgb(colour), gain, spill, flicker, motes }
}

#[derive(Component)]
struct LightCamera;

#[derive(Component)]
struct LightSheet;

fn spawn_light_camera(
    mut commands: Commands,
    lightmap: Res<Lightmap>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<LightMaterial>>,
) {
    let target = RenderTarget::Image(lightmap.image().into());
    commands.spawn((LightCamera, stage_camera(Camera { order: -1, ..default() }), target, LAYER));
    let material = materials.add(LightMaterial { noise: lightmap.noise.clone() });
    commands.spawn((LightSheet, sheet(&mut meshes, 0.0), MeshMaterial2d(material), LAYER));
}

/// Each region's dark has a colour of its own.
fn ambient(region: Option<Region>) -> Vec3 {
    rgb(match region {
        None | Some(Region::Camp) => 0x383a5a,
        Some(Region::Grove) => 0x32485c,
        Some(Region::Burrow) => 0x504858,
        Some(Region::Rift) => 0x6c4c58,
        Some(Region::Grotto) => 0x2c4060,
        Some(Region::Dais) => 0x403e68,
    })
}

fn set_ambient(
    switches: Res<Switches>,
    settings: Res<Settings>,
    camera_view: Res<CameraView>,
    roads: Query<&Expedition>,
    mut camera: Single<&mut Camera, With<LightCamera>>,
) {
    // The mean over the picture's width, so that one region's shades into the next as the camera moves.
    const SAMPLES: u8 = 15;
    let sample = |nth| {
        let at = to_ground(camera_view.focus) + Vec2::X * 2.0 * (f32::from(nth) - f32::from(SAMPLES / 2));
        ambient(roads.iter().find_map(|road| road.region_at(at)))
    };
    let dark = (0..SAMPLES).map(sample).sum::<Vec3>() / f32::from(SAMPLES);
    let half = if switches.dark { dark * settings.factor(Slider::Brightness) } else { FULL_LIGHT } / 2.0;
    camera.clear_color = Color::linear_rgb(half.x, half.y, half.z).into();
}

fn paint_lights(
    things: Query<(&Id, &Lights)>,
    figures: Res<Figures>,
    switches: Res<Switches>,
    camera_view: Res<CameraView>,
    time: Res<SceneTime>,
    art: Res<Art>,
    settings: Res<Settings>,
    mesh: Single<&Mesh2d, With<LightSheet>>,
    mut canvas: ResMut<Canvas>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut lightmap: ResMut<Lightmap>,
    mut target: Single<&mut RenderTarget, With<LightCamera>>,
) -> Result {
    let (mut quads, mut screens_covered) = (Vec::new(), 0.0);
    for (id, lights) in &things {
        let Some(centre) = figures.ground_point(*id).map(to_stage) else { continue };
        for light in &lights.0 {
            let look = look(light.source);
            let flutter = if matches!(light.source, Source::Paper | Source::Chain) {
                flutter(time.seconds() + id.0 as f32)
            } else {
                0.0
            };
            let area =
                Rect::from_center_half_size(centre, Vec2::new(1.0, DEPTH) * (light.radius + flutter) * look.spill);
            if area.inflate(2.0).intersect(camera_view.view).is_empty() {
                continue;
            }
            let phase = time.seconds() * 9.0 + id.0 as f32 * 2.4;
            let flicker = 1.0 + look.flicker * (phase.sin() + (phase * 1.7).sin()) / 2.0;
            // In full light a lamp only tints the ground.
            let is_softened = light.source == Source::Flare && !settings.is_on(Switch::Flashes);
            let gain = look.gain * flicker * if switches.dark && !is_softened { 1.0 } else { 0.2 };
            let (places, uvs) = (corners(area), corners(Rect::new(-1.0, -1.0, 1.0, 1.0)));
            quads.push(std::array::from_fn(|index| Corner {
                place: places[index].extend(0.0),
                uv: uvs[index],
                tint: (look.colour * gain).extend(1.0),
                style: Vec4::X / look.spill,
            }));
            screens_covered += (area.intersect(camera_view.view).size() / camera_view.view.size()).element_product();
            if quads.len() <= MOTE_BUDGET {
                paint_motes(&mut canvas, &art, *id, centre, light.radius, &look, time.seconds());
            }
        }
    }
    let fits = SIZES
        .iter()
        .position(|size| screens_covered * size.element_product() as f32 <= FILL_BUDGET)
        .unwrap_or(SIZES.len() - 1);
    if std::mem::replace(&mut lightmap.in_use, fits) != fits {
        **target = RenderTarget::Image(lightmap.image().into());
    }
    Ok(meshes.insert(&mesh.0, quad_mesh(quads))?)
}

/// How far a paper lantern's radius is from its mean: three sines, resampled ten times a second.
fn flutter(age: f32) -> f32 {
    let u = 1.5 * (age * 10.0).floor();
    0.1 * (u.sin() + (u + 2.0).sin() + (u + 0.7777).sin()) / 4.0
}

/// Dust that hangs in the air of the cave, and shows only where a light catches it.
fn paint_motes(canvas: &mut Canvas, art: &Art, id: Id, centre: Vec2, radius: f32, look: &Palette, seconds: f32) {
    for mote in 0..look.motes as i32 {
        let roll = |salt| noise(id.0 as i32, mote, salt);
        let life = (seconds * (0.1 + 0.08 * roll(0)) + roll(1)).fract();
        // Each is anchored to the cave, on a lattice as wide as the light, so that a carried lantern moves through them.
        let span = Vec2::new(2.6, 1.9) * radius.max(1.5);
        let drift = Vec2::new((seconds * 0.6 + roll(2) * 9.0).sin() * 0.35, life * 1.6);
        let offset = (Vec2::new(roll(3), roll(4)) * span + drift - centre).rem_euclid(span) - span / 2.0;
        let caught = (1.0 - (2.0 * offset / span).length_squared()).max(0.0);
        let brush = Brush::glow(
            look.colour.lerp(Vec3::ONE, 0.4),
            caught * (life * std::f32::consts::PI).sin() * radius.min(1.0),
        );
        canvas.blot(art, centre + offset + Vec2::Y, Vec2::splat(0.035 + 0.03 * roll(5)), &brush);
    }
}
