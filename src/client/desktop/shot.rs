//! `lurelight shot`: one tick, or several, drawn off screen and written to files.

use std::path::PathBuf;
use std::time::Duration;

use bevy::app::{PluginGroupBuilder, ScheduleRunnerPlugin};
use bevy::audio::AudioPlugin;
use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;

use crate::InputError;
use crate::client::Frame;
use crate::client::controls::Device;
use crate::client::driver::step_by_hand;
use crate::client::screens::Screen;
use crate::client::session::Playback;
use crate::client::view::MainCamera;
use crate::sim::core::{Clock, Cue, Ticks};

pub fn plugin(app: &mut App) {
    let size = app.world().resource::<Shot>().size;
    if size.min_element() < PHONE && size.max_element() > 2 * size.min_element() {
        app.insert_resource(Device::Touch);
    }
    app.add_systems(PostStartup, (draw_off_screen.with_input(size), strip.run_if(|shot: Res<Shot>| shot.is_bare)))
        .add_systems(
            Update,
            run_to_the_tick.in_set(Frame::Session).after(step_by_hand).run_if(not(in_state(Screen::Loading))),
        );
}

/// A picture with a shorter side than this, and the other over twice as long, is of a phone and has its buttons.
const PHONE: u32 = 480;
/// The last ticks get a frame each, so that springs, particles and the camera are as a player would find them.
const TICKS_DRAWN: Ticks = 16;
/// Events pile up until a frame ends.
pub const MOST_TICKS_A_FRAME: Ticks = 6000;
/// From one of several frames to the next: the rate at which figures are posed.
const TICKS_A_FRAME: Ticks = 2;
/// Layout, glyphs and the inspector each take a frame or two to settle.
const SETTLING_FRAMES: u32 = 5;

#[derive(Resource)]
pub struct Shot {
    tick: Ticks,
    out: PathBuf,
    size: UVec2,
    frames: u32,
    is_bare: bool,
    taken: u32,
}

impl Shot {
    pub fn new(tick: Ticks, out: PathBuf, size: UVec2, frames: u32, is_bare: bool) -> Result<Self, InputError> {
        if !out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Err(InputError::new(out.display(), "the picture's name must end in .png"));
        }
        if out.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
            return Err(InputError::new(out.display(), "its folder does not exist"));
        }
        Ok(Self { tick, out, size, frames, is_bare, taken: 0 })
    }

    fn next_path(&self) -> PathBuf {
        if self.frames == 1 { self.out.clone() } else { self.out.with_extension(format!("{:04}.png", self.taken)) }
    }
}

pub fn without_window(plugins: PluginGroupBuilder) -> PluginGroupBuilder {
    plugins
        .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
        .disable::<WinitPlugin>()
        .disable::<AudioPlugin>()
        .add(ScheduleRunnerPlugin::run_loop(Duration::ZERO))
}

pub fn draw_off_screen(
    InMut(size): InMut<UVec2>,
    mut target: Single<&mut RenderTarget, With<MainCamera>>,
    mut images: ResMut<Assets<Image>>,
) {
    let image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
    **target = RenderTarget::Image(images.add(image).into());
}

fn strip(mut interface: Query<&mut Visibility, (With<Node>, Without<ChildOf>)>) {
    interface.iter_mut().for_each(|mut root| *root = Visibility::Hidden);
}

fn run_to_the_tick(
    mut commands: Commands,
    mut shot: ResMut<Shot>,
    clock: Res<Clock>,
    target: Single<&RenderTarget, With<MainCamera>>,
    mut playback: ResMut<Playback>,
    mut cues: ResMut<Messages<Cue>>,
    mut settled: Local<u32>,
) {
    // A save may start after the tick that was asked for.
    if shot.taken == 0 {
        shot.tick = shot.tick.max(clock.0);
    }
    let left = (shot.tick + shot.taken * TICKS_A_FRAME).saturating_sub(clock.0);
    playback.paused = true;
    playback.steps = left.saturating_sub(TICKS_DRAWN).clamp(left.min(1), MOST_TICKS_A_FRAME);
    if left >= TICKS_DRAWN {
        cues.clear();
    }
    *settled = if left == 0 { *settled + 1 } else { 0 };
    if *settled == if shot.taken == 0 { SETTLING_FRAMES } else { 1 } {
        commands.spawn(Screenshot(target.clone())).observe(save);
    }
}

fn save(captured: On<ScreenshotCaptured>, mut shot: ResMut<Shot>, mut exit: MessageWriter<AppExit>) {
    let (path, picture) = (shot.next_path(), captured.image.clone().try_into_dynamic().map_err(|it| it.to_string()));
    shot.taken += 1;
    match picture.and_then(|picture| picture.to_rgb8().save(&path).map_err(|cause| cause.to_string())) {
        Ok(()) if shot.taken < shot.frames => {}
        Ok(()) => drop(exit.write(AppExit::Success)),
        Err(cause) => {
            eprintln!("error: {}: cannot be written: {cause}", path.display());
            exit.write(AppExit::from_code(2));
        }
    }
}
