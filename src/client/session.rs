//! One run of one scenario: starting it, and letting its time pass.

use bevy::prelude::*;

use super::ui::{Menu, Notice};
use super::{Frame, Launch, Screen, coop, saves};
use crate::history::replay::Replay;
use crate::history::{self, History, Tape};
use crate::net::guest;
use crate::save::runs::Claim;
use crate::scenario::{self, Scenario};
use crate::sim::core::{Access, Clock, Cue, Id, TICK_SECS, TICKS_PER_SEC};
use crate::sim::player::Controls;

pub fn plugin(app: &mut App) {
    history::begin(app.world_mut(), &Scenario::parse("nothing", "").expect("an empty scenario is valid"));
    app.insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SEC.into()))
        .init_resource::<Playback>()
        .init_resource::<SceneTime>()
        .init_resource::<Session>()
        .add_message::<Start>()
        .add_message::<Staged>()
        .add_message::<Jumped>()
        .add_systems(OnExit(Screen::Loading), open_first_scene)
        .add_systems(FixedUpdate, tick.run_if(is_running))
        .add_systems(
            Update,
            (start_scenario, coop::attend, step_by_hand, keep_scene_time, apply_speed).chain().in_set(Frame::Session),
        );
}

const TITLE_SCENE: &str = include_str!("../../assets/scenarios/title.toml");

/// Asks for a scenario to be played.
#[derive(Message)]
pub struct Start {
    /// `None` for the title screen.
    pub scenario: Option<Scenario>,
    pub run: RunChoice,
    pub is_paused: bool,
}

/// Where its saves are to go.
pub enum RunChoice {
    New,
    Same,
    Stored {
        claim: Claim,
        /// It starts from that run's newest save.
        is_newest: bool,
    },
}

impl Start {
    pub const TITLE: Self = Self::new_run(None);

    pub const fn new_run(scenario: Option<Scenario>) -> Self {
        Self { scenario, run: RunChoice::New, is_paused: false }
    }

    pub const fn again(scenario: Option<Scenario>) -> Self {
        Self { scenario, run: RunChoice::Same, is_paused: false }
    }
}

/// Another scenario has begun. Time has also [`Jumped`].
#[derive(Message)]
pub struct Staged;

/// The present does not follow from the last frame, and whatever was derived from that is stale.
#[derive(Message)]
pub struct Jumped;

/// Raised just before each tick, for whoever interpolates.
#[derive(Event)]
pub struct BeforeTick;

#[derive(Resource, Default)]
pub struct Session {
    /// `None` on the title screen.
    pub scenario: Option<Scenario>,
    /// The player at these controls.
    pub player: Option<Id>,
    pub mode: Mode,
    /// The scenario with its tuning files as they are now, if they have changed.
    pub retuned: Option<Scenario>,
    /// Whether a replay went as it was recorded, once that is known.
    pub verdict: Option<Result<(), String>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Mode {
    #[default]
    Alone,
    Host,
    /// The world is a copy of a server's, and no rule runs in it.
    Guest,
}

impl Session {
    /// No menu stops the time that others share.
    pub fn is_held_by(&self, menu: &Menu) -> bool {
        menu.stops_time() && self.mode == Mode::Alone
    }

    pub fn latest(&self) -> Option<&Scenario> {
        self.retuned.as_ref().or(self.scenario.as_ref())
    }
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

fn is_running(
    playback: Res<Playback>,
    session: Res<Session>,
    screen: Res<State<Screen>>,
    menu: Res<State<Menu>>,
) -> bool {
    !playback.paused && (*screen == Screen::Title || *screen == Screen::Playing && !session.is_held_by(&menu))
}

fn tick(world: &mut World) {
    world.trigger(BeforeTick);
    match world.resource::<Session>().mode {
        Mode::Alone => {
            history::advance(world);
            check_replay(world);
        }
        Mode::Host => coop::hosting::tick(world),
        Mode::Guest => {
            let intents = world.resource_mut::<History>().take_offered();
            history::witness(world, |world| guest::advance(world, intents));
        }
    }
}

/// A replay stops at its end, or at the first tick that differs, and says which.
fn check_replay(world: &mut World) {
    let session = world.resource::<Session>();
    let Some(replay) = session.scenario.as_ref().and_then(Scenario::replay).filter(|_| session.verdict.is_none())
    else {
        return;
    };
    let (tape, is_untouched) = (world.resource::<Tape>(), !world.resource::<History>().has_branched);
    if is_untouched && (tape.divergence.is_some() || world.now() == replay.tape.last_tick) {
        let verdict = replay.departure(world).map_or(Ok(()), Err);
        let words = verdict.clone().map_or_else(
            |cause| format!("Paused: {cause}."),
            |()| "The replay has ended, exactly as it was recorded.".into(),
        );
        world.write_message(Notice(format!("{words} Play on from the inspector (F1).")));
        world.resource_mut::<Session>().verdict = Some(verdict);
        world.resource_mut::<Playback>().paused = true;
    }
}

/// Pauses, and lets `travel` move the world to another tick.
pub fn jump(world: &mut World, travel: impl FnOnce(&mut World)) {
    travel(world);
    world.resource_mut::<Playback>().paused = true;
    if world.resource::<State<Menu>>().is_an_outcome() {
        world.resource_mut::<NextState<Menu>>().set(Menu::None);
    }
    show_the_present(world);
}

fn show_the_present(world: &mut World) {
    world.insert_resource(SceneTime { ticks: world.now() as f32, blend: 1.0, delta: 0.0 });
    world.write_message(Jumped);
}

fn open_first_scene(mut launch: ResMut<Launch>, mut start: MessageWriter<Start>) {
    start.write(Start::new_run(launch.scenario.take()));
}

pub fn start_scenario(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    let Some(Start { scenario, run, is_paused }) = world.resource_mut::<Messages<Start>>().drain().last() else {
        return;
    };
    saves::leave_run(world);
    if let Err(cause) = coop::hosting::prepare(world, scenario.as_ref()) {
        world.write_message(Notice(format!("Not hosted: {cause}.")));
        return;
    }
    guest::leave(world);
    world.resource_mut::<Messages<Cue>>().clear();
    let title = || Scenario::parse("title", TITLE_SCENE).expect("the built-in scenarios are valid");
    let scene = scenario.clone().unwrap_or_else(title);
    scenario::stage(world, &scene);
    world.write_message_batch(scene.replay().and_then(Replay::doubt).map(|doubt| Notice(format!("Note: {doubt}."))));
    let (mode, player) = match coop::hosting::convene(world, &scene) {
        Some(player) => (Mode::Host, Some(player)),
        None => (Mode::Alone, players.iter(world).min().copied().filter(|_| scenario.is_some())),
    };
    begin(world, &scene, Session { scenario, player, mode, ..default() });
    saves::enter_run(world, run);
    if is_paused {
        world.resource_mut::<NextState<Menu>>().set(Menu::Pause);
    }
}

/// Starts to show a scene that has been staged.
pub fn begin(world: &mut World, scene: &Scenario, session: Session) {
    let (screen, menu) =
        if session.scenario.is_some() { (Screen::Playing, Menu::None) } else { (Screen::Title, Menu::Title) };
    history::begin(world, scene);
    world.insert_resource(session);
    world.insert_resource(Playback::default());
    show_the_present(world);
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
    session: Res<Session>,
    menu: Res<State<Menu>>,
    screen: Res<State<Screen>>,
) {
    let blend = if is_running(playback, session, screen, menu) { fixed.overstep_fraction() } else { 1.0 };
    // It never runs backwards, even when a pause ends part-way through a tick.
    let ticks = (clock.0 as f32 - 1.0 + blend).max(time.ticks);
    *time =
        SceneTime { ticks, blend: (ticks + 1.0 - clock.0 as f32).min(1.0), delta: (ticks - time.ticks) * TICK_SECS };
}

fn apply_speed(playback: Res<Playback>, mut time: ResMut<Time<Virtual>>) {
    time.set_relative_speed(playback.speed);
}
