//! The camera: it follows softly, zooms, and shakes.

use bevy::camera::ScalingMode;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::ui::IsDefaultUiCamera;

use super::materials::Mood;
use super::{BossFocus, Figures, to_ground, to_stage};
use crate::client::Frame;
use crate::client::art::{self, Art};
use crate::client::session::{Jumped, SceneTime, Session, Staged};
use crate::client::settings::{Settings, Switch};
use crate::sim::core::Id;

pub fn plugin(app: &mut App) {
    app.init_resource::<CameraView>()
        .add_systems(Startup, spawn_camera)
        .add_systems(First, sharpen_the_art)
        .add_systems(
            Update,
            (follow, aim_cameras)
                .chain()
                .in_set(Frame::Follow)
                .after(super::figures::track)
                .after(super::boss_focus::find_boss),
        );
}

/// World units from the top of the picture to the bottom: 48 pixels each at 720p.
const VIEW_HEIGHT: f32 = 15.0;
/// On a narrow screen the camera pulls back until this much fits across.
const LEAST_WIDTH: f32 = 14.0;
/// How much further back it stands from something huge, how much higher it looks, and how far at most toward it.
const SHOWDOWN_ZOOM: f32 = 0.6;
const SHOWDOWN_LIFT: f32 = 0.5;
const SHOWDOWN_LEAN: f32 = 3.5;
/// How much lower it looks for a boss that is south of the player.
const SHOWDOWN_DIP: f32 = 2.0;
/// It looks higher still at a boss that is drawn taller than this.
const TALL: f32 = 5.0;
const VOID: Color = Color::srgb(0.016, 0.014, 0.032);

#[derive(Component)]
pub struct MainCamera;

/// A shake of the ground itself, which carries much further than a blow's jolt.
#[derive(Clone, Copy)]
pub struct Quake {
    /// Across the picture, and up it.
    pub strength: Vec2,
    pub seconds: f32,
    pub range: f32,
}

/// What the camera shows, and the way between stage and screen.
#[derive(Resource)]
pub struct CameraView {
    /// The stage point that it has settled on.
    pub focus: Vec2,
    /// Larger shows more.
    pub zoom: f32,
    /// Logical pixels at the right and at the bottom that something else covers. The focus is centred in the rest.
    pub covered: Vec2,
    /// What it follows in place of the player.
    subject: Option<Id>,
    /// A point on the ground that it goes to, whatever it was following.
    pub roams_to: Option<Vec2>,
    /// It is to be on its subject at once.
    cuts: bool,
    pub shake: f32,
    /// Those under way, each as strong as it is felt here, with its age in seconds.
    quakes: Vec<(Quake, f32)>,
    /// How far it has pulled back for a showdown, from 0 to 1.
    awe: f32,
    lean: Vec2,
    /// The whole picture, in logical pixels and on the stage.
    pub size: Vec2,
    pub view: Rect,
}

impl Default for CameraView {
    fn default() -> Self {
        let size = Vec2::new(1280.0, 720.0);
        Self {
            focus: Vec2::ZERO,
            zoom: 1.0,
            covered: Vec2::ZERO,
            subject: None,
            roams_to: None,
            cuts: false,
            shake: 0.0,
            quakes: Vec::new(),
            awe: 0.0,
            lean: Vec2::ZERO,
            size,
            view: Rect::from_center_size(Vec2::ZERO, size / 48.0),
        }
    }
}

impl CameraView {
    pub fn zoom_by(&mut self, factor: f32) {
        self.zoom = (self.zoom * factor).clamp(0.6, 1.5);
    }

    pub fn look_at(&mut self, subject: Option<Id>) {
        self.cuts |= std::mem::replace(&mut self.subject, subject) != subject;
    }

    pub fn to_screen(&self, stage: Vec2) -> Vec2 {
        Vec2::new(stage.x - self.view.min.x, self.view.max.y - stage.y) * self.size / self.view.size()
    }

    pub fn to_stage(&self, screen: Vec2) -> Vec2 {
        let offset = screen * self.view.size() / self.size;
        Vec2::new(self.view.min.x + offset.x, self.view.max.y - offset.y)
    }

    /// Shakes the picture, less for what happens further from its middle.
    pub fn jolt(&mut self, at: Vec2, strength: f32) {
        self.shake = self.shake.max(strength * (1.0 - at.distance(self.focus) / 15.0));
    }

    pub fn quake(&mut self, ground: Vec2, quake: Quake) {
        let nearness = 1.0 - ground.distance(to_ground(self.focus)) / quake.range;
        if nearness > 0.0 {
            self.quakes.push((Quake { strength: quake.strength * nearness, ..quake }, 0.0));
        }
    }

    fn settle(&mut self, seconds: f32) {
        self.shake.smooth_nudge(&0.0, 9.0, seconds);
        self.quakes.retain_mut(|(quake, age)| {
            *age += seconds;
            *age < quake.seconds
        });
    }

    /// How far the picture swings each way. Shakes do not add up: the strongest wins.
    fn swing(&self) -> Vec2 {
        let left = self.quakes.iter().map(|&(quake, age)| quake.strength * (1.0 - age / quake.seconds).powi(3));
        left.fold(Vec2::splat(self.shake), Vec2::max)
    }
}

/// Every camera that shows the stage.
pub fn stage_camera(camera: Camera) -> impl Bundle {
    (Camera2d, camera, Msaa::Off, Tonemapping::None, DebandDither::Disabled)
}

fn spawn_camera(mut commands: Commands) {
    commands.spawn((MainCamera, IsDefaultUiCamera, stage_camera(Camera { clear_color: VOID.into(), ..default() })));
}

fn follow(
    mut camera_view: ResMut<CameraView>,
    camera: Single<&Camera, With<MainCamera>>,
    session: Res<Session>,
    figures: Res<Figures>,
    time: Res<SceneTime>,
    mood: Res<Mood>,
    boss_focus: Res<BossFocus>,
    settings: Res<Settings>,
    mut staged: MessageReader<Staged>,
    mut jumps: MessageReader<Jumped>,
) {
    if staged.read().count() > 0 {
        *camera_view = CameraView { covered: camera_view.covered, ..default() };
    }
    let followed = camera_view.subject.into_iter().chain(session.player).find_map(|id| figures.ground_point(id));
    let player = camera_view.roams_to.or(followed).map(|at| to_stage(at) + Vec2::Y * 0.6);
    if std::mem::take(&mut camera_view.cuts) | (jumps.read().count() > 0) {
        (camera_view.focus, camera_view.shake) = (player.unwrap_or(camera_view.focus), 0.0);
        camera_view.quakes.clear();
    }
    camera_view.awe.smooth_nudge(&f32::from(boss_focus.boss.is_some()), 1.5, time.delta);
    let height = boss_focus.boss.and_then(|boss| figures.bounds(boss)).map_or(0.0, |bounds| bounds.height());
    let toward_its_head = Vec2::Y * (0.55 * (height - TALL)).clamp(0.0, SHOWDOWN_LEAN);
    // One that is south of the player has room above it already, and would go down behind the tray.
    let southness = (-boss_focus.offset.y / 6.0).clamp(0.0, 1.0);
    let upward = toward_its_head.lerp(-Vec2::Y * SHOWDOWN_DIP, southness);
    let lean = to_stage(boss_focus.offset * 0.3).clamp_length_max(SHOWDOWN_LEAN) + upward;
    camera_view.lean.smooth_nudge(&lean.with_y(lean.y.min(1.2 * SHOWDOWN_LEAN)), 0.8, time.delta);
    if let Some(player) = player {
        camera_view.focus.smooth_nudge(&player, 5.0, time.delta);
    }
    camera_view.settle(time.delta);
    camera_view.size =
        camera.logical_viewport_size().filter(|size| size.min_element() >= 1.0).unwrap_or(camera_view.size);

    let seconds = time.seconds();
    let tremor = Vec2::new((seconds * 71.0).sin(), (seconds * 53.0).cos()) * camera_view.swing();
    let reel = Vec2::new((seconds * 0.9).sin(), (seconds * 1.3).sin()) * mood.madness * 0.3;
    let zoom = camera_view.zoom * (1.0 + SHOWDOWN_ZOOM * camera_view.awe);
    let units_per_pixel = zoom * (VIEW_HEIGHT / camera_view.size.y).max(LEAST_WIDTH / camera_view.size.x);
    let aside =
        camera_view.covered * Vec2::new(0.5, -0.5) * units_per_pixel + Vec2::Y * SHOWDOWN_LIFT * camera_view.awe;
    let centre =
        camera_view.focus + (tremor + reel) * f32::from(settings.is_on(Switch::Shake)) + aside + camera_view.lean;
    camera_view.view = Rect::from_center_size(centre, camera_view.size * units_per_pixel);
}

/// Never the other way: the room has been taken, and the window may grow again.
fn sharpen_the_art(
    camera: Single<&Camera, With<MainCamera>>,
    gpu: Res<RenderDevice>,
    mut art: ResMut<Art>,
    mut images: ResMut<Assets<Image>>,
) -> Result {
    let size = camera.physical_viewport_size().unwrap_or_default().as_vec2();
    let pixels_to_a_unit = (size / Vec2::new(LEAST_WIDTH, VIEW_HEIGHT)).min_element();
    let wanted = art::sharpness_for(pixels_to_a_unit, gpu.limits().max_texture_dimension_2d);
    if wanted > art.sharpness() { art.sharpen(wanted, &mut images) } else { Ok(()) }
}

fn aim_cameras(camera_view: Res<CameraView>, mut cameras: Query<(&mut Transform, &mut Projection), With<Camera2d>>) {
    for (mut transform, mut projection) in &mut cameras {
        transform.translation = camera_view.view.center().extend(0.0);
        let scaling_mode = ScalingMode::Fixed { width: camera_view.view.width(), height: camera_view.view.height() };
        *projection = OrthographicProjection { scaling_mode, ..OrthographicProjection::default_2d() }.into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quake_is_felt_along_its_own_axis_within_its_range_until_it_ends() {
        let (mut camera_view, quake) = (CameraView::default(), Quake { strength: Vec2::X, seconds: 0.5, range: 30.0 });
        camera_view.quake(Vec2::X * 31.0, quake);
        assert_eq!(camera_view.swing(), Vec2::ZERO);
        camera_view.quake(Vec2::X * 15.0, quake);
        assert_eq!(camera_view.swing(), Vec2::X * 0.5);
        camera_view.settle(0.25);
        assert!(camera_view.swing().x > 0.0);
        camera_view.settle(0.25);
        assert_eq!(camera_view.swing(), Vec2::ZERO);
    }
}
