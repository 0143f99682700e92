//! Starting on a desktop: in a window, or off screen for one picture.

pub mod frames;
mod hot_reload;
pub mod listen;
mod shot;
mod window;

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use bevy::app::PluginGroupBuilder;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::settings::{MemoryHints, WgpuSettings};

pub use self::shot::Shot;
use super::{Launch, saves};

/// The error says what this machine lacks.
pub fn run(launch: Launch, shot: Option<Shot>) -> Result<ExitCode, String> {
    let window = Window { title: "Lurelight".into(), name: Some("lurelight".into()), ..default() };
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    give_large_blocks_back();
    let plugins = engine_plugins();
    let mut app = match shot {
        Some(_) => start_engine(shot::without_window(plugins))?,
        None => start_engine(plugins.set(WindowPlugin { primary_window: Some(window), ..default() }))?,
    };
    app.insert_resource(launch).add_plugins(super::plugin);
    match shot {
        Some(shot) => app.insert_resource(shot).add_plugins(shot::plugin),
        None => app.insert_resource(saves::open_store()).add_plugins((window::plugin, hot_reload::plugin)),
    };
    Ok(match app.run() {
        AppExit::Success => ExitCode::SUCCESS,
        AppExit::Error(code) => code.get().into(),
    })
}

/// Once it has freed one large block, glibc keeps such blocks in its heaps, and so never returns what baking took.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn give_large_blocks_back() {
    // SAFETY: it only sets a parameter, and no other thread has been started.
    unsafe { libc::mallopt(libc::M_MMAP_THRESHOLD, 512 << 10) };
}

fn engine_plugins() -> PluginGroupBuilder {
    // The art is uploaded once. With its usual, larger blocks, wgpu would keep the room that this took for good.
    let memory_hints = MemoryHints::Manual { suballocated_device_memory_block_size: 4 << 20..4 << 20 };
    let settings = WgpuSettings { memory_hints, ..default() };
    // A frame waits for its shaders, or the first few would be drawn with parts missing.
    let renderer =
        RenderPlugin { render_creation: settings.into(), synchronous_pipeline_compilation: true, ..default() };
    DefaultPlugins.set(super::logging()).set(renderer)
}

/// Bevy panics when it finds no display or GPU, and offers no way to ask first.
fn start_engine(plugins: PluginGroupBuilder) -> Result<App, String> {
    let mut app = App::new();
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        app.add_plugins(plugins);
    }));
    panic::set_hook(usual_hook);

    let Err(payload) = outcome else { return Ok(app) };
    let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Err(match message.unwrap_or_default() {
        message if message.contains("event loop") => "no display was found".into(),
        message if message.contains("GPU") => "no GPU or Vulkan driver was found".into(),
        message => format!("the graphics could not start ({})", message.lines().next().unwrap_or("no cause given")),
    })
}
