//! Keeping the window at home on a desktop.

use bevy::prelude::*;
use bevy::window::{Monitor, OnMonitor, PresentMode, PrimaryMonitor};

use crate::net::host::Host;

pub fn plugin(app: &mut App) {
    #[cfg(windows)]
    close_a_console_of_our_own();
    app.add_observer(outlive_the_monitor).add_systems(Update, (fit_the_monitor, host_while_hidden));
}

/// Of a monitor's sides, leaving room for a title bar and a task bar.
const MOST_OF_A_MONITOR: f32 = 0.85;

/// Windows opens one for a program that is double-clicked. One that was typed into has a shell on it too, and stays.
#[cfg(windows)]
fn close_a_console_of_our_own() {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

    let mut ids = [0; 2];
    // SAFETY: the list is as long as it is said to be, and Rust's output ignores a console that has gone.
    unsafe {
        if GetConsoleProcessList(ids.as_mut_ptr(), 2) == 1 {
            FreeConsole();
        }
    }
}

/// Bevy despawns a monitor's windows with it, so unplugging one would quit the game.
fn outlive_the_monitor(placed: On<Insert, OnMonitor>, mut commands: Commands) {
    commands.entity(placed.entity).try_remove::<OnMonitor>();
}

/// Once, as the game starts. A screen no wider than the usual window is best filled.
fn fit_the_monitor(
    monitors: Populated<(&Monitor, Has<PrimaryMonitor>)>,
    mut window: Single<&mut Window>,
    mut is_done: Local<bool>,
) {
    let Some((monitor, _)) = monitors.iter().max_by_key(|(_, is_primary)| *is_primary) else { return };
    let (screen, size) = (monitor.physical_size().as_vec2(), window.size());
    let shrink = (MOST_OF_A_MONITOR * screen / monitor.scale_factor as f32 / size).min_element();
    if !std::mem::replace(&mut *is_done, true) && shrink < 1.0 && screen.x > size.x {
        let fitted = (size * shrink).round();
        window.resolution.set(fitted.x, fitted.y);
    }
}

/// Wayland holds a hidden window's frame back until it is shown, and the guests would wait for it too.
fn host_while_hidden(host: Option<Res<Host>>, window: Single<&mut Window>) {
    let mode = if host.is_some() && !window.focused { PresentMode::AutoNoVsync } else { default() };
    window.into_inner().map_unchanged(|window| &mut window.present_mode).set_if_neq(mode);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_outlives_its_monitor() {
        let mut app = App::new();
        let world = app.add_plugins(plugin).world_mut();
        let monitor = world.spawn_empty().id();
        let window = world.spawn((Window::default(), OnMonitor(monitor))).id();
        world.flush();
        world.despawn(monitor);
        assert!(world.get::<Window>(window).is_some());
    }

    #[test]
    fn the_window_shrinks_only_for_a_monitor_that_has_no_room_for_it() {
        let opened_on = |physical_width, physical_height, scale_factor| {
            let (name, physical_position, refresh_rate_millihertz, video_modes) = default();
            let mut app = App::new();
            app.add_plugins(plugin).world_mut().spawn(Monitor {
                name,
                physical_height,
                physical_width,
                physical_position,
                refresh_rate_millihertz,
                scale_factor,
                video_modes,
            });
            let window = app.world_mut().spawn(Window::default()).id();
            app.update();
            app.world().get::<Window>(window).unwrap().size().to_array()
        };
        assert_eq!([opened_on(1920, 1080, 1.5), opened_on(1920, 1080, 1.0)], [[1088.0, 612.0], [1280.0, 720.0]]);
    }
}
