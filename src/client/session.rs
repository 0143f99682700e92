//! One run of one scenario: starting it, and letting its time pass.

use bevy::prelude::*;

use super::ui::Menu;
use super::{Frame, Launch, Screen};
use crate::scenario::{self, Scenario};
use crate::sim::core::{Clock, Cue, Id, TICK_SECS, TICKS_PER_SEC, step};
use crate::sim::player::Controls;

pub fn plugin(app: &mut App) {
    app.insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SEC.into()))
        .init_resource::<Playback>()
        .init_resource::<SceneTime>()
        .init_resource::<Session>()
        .add_message::<Start>()
        .add_message::<Staged>()
        .add_systems(OnExit(Screen::Loading), open_first_scene)
        .add_systems(FixedUpdate, tick.run_if(is_running))
        .add_systems(
            Update,
            (start_scenario, step_by_hand, keep_scene_time, apply_speed).chain().in_set(Frame::Session),
        );
}

const TITLE_SCENE: &str = include_str!("../../assets/scenarios/title.toml");

/// Asks for a scenario to be played or, with `None`, for the title screen.
#[derive(Message)]
pub struct Start(pub Option<Scenario>);

/// The world has been replaced, and whatever was derived from the old one is stale.
#[derive(Message)]
pub struct Staged;

/// Raised just before each tick, for whoever interpolates.
#[derive(Event)]
pub struct BeforeTick;

#[derive(Resource, Default)]
pub struct Session {
    /// `None` on the title screen.
    pub scenario: Option<Scenario>,
    /// The player at these controls.
    pub player: Option<Id>,
}

/// The inspector's hold on time.
#[derive(Resource)]
pub struct Playback {
    pub paused: bool,
    pub speed: f32,
    /// Ticks to run on this frame, paused or not.
    pub steps: u32,
}

impl Default for Playback {
    fn default() -> Self {
        Self { paused: false, speed: 1.0, steps: 0 }
    }
}

/// The moment being shown. It stops, slows and steps with the simulation, and so does all that is drawn by it.
#[derive(Resource, Default)]
pub struct SceneTime {
    /// In ticks: between the last two that ran.
    pub ticks: f32,
    /// How far it is from the one before to the last, from 0 to 1.
    pub blend: f32,
    /// Seconds since the frame before.
    pub delta: f32,
}

impl SceneTime {
    pub fn seconds(&self) -> f32 {
        self.ticks * TICK_SECS
    }
}

fn is_running(playback: Res<Playback>, screen: Res<State<Screen>>, menu: Res<State<Menu>>) -> bool {
    !playback.paused && (*screen == Screen::Title || *screen == Screen::Playing && !menu.stops_time())
}

fn tick(world: &mut World) {
    world.trigger(BeforeTick);
    step(world);
}

fn open_first_scene(mut launch: ResMut<Launch>, mut start: MessageWriter<Start>) {
    start.write(Start(launch.scenario.take()));
}

fn start_scenario(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    let Some(Start(scenario)) = world.resource_mut::<Messages<Start>>().drain().last() else { return };
    world.resource_mut::<Messages<Cue>>().clear();
    let (screen, menu) = match &scenario {
        Some(scenario) => {
            scenario::stage(world, scenario);
            (Screen::Playing, Menu::None)
        }
        None => {
            scenario::stage(world, &Scenario::parse("title", TITLE_SCENE).expect("the built-in scenarios are valid"));
            (Screen::Title, Menu::Title)
        }
    };
    let player = players.iter(world).min().copied().filter(|_| scenario.is_some());
    world.insert_resource(Session { scenario, player });
    world.insert_resource(Playback::default());
    world.insert_resource(SceneTime { ticks: world.resource::<Clock>().0 as f32, blend: 1.0, delta: 0.0 });
    world.resource_mut::<NextState<Screen>>().set(screen);
    world.resource_mut::<NextState<Menu>>().set(menu);
    world.write_message(Staged);
}

pub fn step_by_hand(world: &mut World) {
    for _ in 0..std::mem::take(&mut world.resource_mut::<Playback>().steps) {
        tick(world);
    }
}

fn keep_scene_time(
    mut time: ResMut<SceneTime>,
    clock: Res<Clock>,
    fixed: Res<Time<Fixed>>,
    playback: Res<Playback>,
    menu: Res<State<Menu>>,
    screen: Res<State<Screen>>,
) {
    let blend = if is_running(playback, screen, menu) { fixed.overstep_fraction() } else { 1.0 };
    // It never runs backwards, even when a pause ends part-way through a tick.
    let ticks = (clock.0 as f32 - 1.0 + blend).max(time.ticks);
    *time =
        SceneTime { ticks, blend: (ticks + 1.0 - clock.0 as f32).min(1.0), delta: (ticks - time.ticks) * TICK_SECS };
}

fn apply_speed(playback: Res<Playback>, mut time: ResMut<Time<Virtual>>) {
    time.set_relative_speed(playback.speed);
}
