//! Whole frames, drawn off screen one at a time, for the benchmarks and for `listen`.

use bevy::prelude::*;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::PollType;
use bevy::render::renderer::RenderDevice;
use bevy::time::TimeUpdateStrategy;

use super::{shot, start_engine};
use crate::Scenario;
use crate::client::Launch;
use crate::client::art::Art;
use crate::client::screens::Screen;
use crate::client::session::{Playback, Start};

pub struct Frames(App);

impl Frames {
    /// The error says what this machine lacks.
    pub fn of(scenario: Scenario) -> Result<Self, String> {
        let frames = Self::with(scenario, UVec2::new(1280, 720), |_| {})?;
        while frames.0.world().resource::<Art>().bake_one_more() {}
        Ok(frames)
    }

    pub(super) fn with(scenario: Scenario, size: UVec2, more: fn(&mut App)) -> Result<Self, String> {
        let mut app =
            start_engine(shot::without_window(super::engine_plugins()).disable::<PipelinedRenderingPlugin>())?;
        app.insert_resource(Launch { scenario: Some(scenario), invitation: None, inspector: false, editor: false })
            .add_plugins((crate::client::plugin, more))
            .add_systems(PostStartup, shot::draw_off_screen.with_input(size));
        app.finish();
        app.cleanup();
        while *app.world().resource::<State<Screen>>() != Screen::Playing {
            app.insert_resource(TimeUpdateStrategy::ManualDuration(default())).update();
        }
        app.insert_resource(TimeUpdateStrategy::Automatic);
        Ok(Self(app))
    }

    pub fn world_mut(&mut self) -> &mut World {
        self.0.world_mut()
    }

    pub fn start(&mut self, scenario: Scenario) {
        self.0.world_mut().write_message(Start::new_run(Some(scenario)));
        self.0.update();
    }

    /// Runs some ticks and one frame, and waits until the GPU has finished it.
    pub fn draw(&mut self, steps: u32) {
        self.0.insert_resource(Playback { paused: true, steps, ..default() }).update();
        self.0.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely()).ok();
    }
}
