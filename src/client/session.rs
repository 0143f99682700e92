//! The run that is being played, and the moment of it that is shown. `driver` starts runs and ticks them.

use bevy::prelude::*;

use super::Frame;
use super::screens::{Menu, Screen};
use crate::history;
use crate::save::runs::Claim;
use crate::scenario::Scenario;
use crate::sim::core::{Access, Clock, Id, TICK_SECS, TICKS_PER_SEC};

pub fn plugin(app: &mut App) {
    history::begin(app.world_mut(), &Scenario::parse("nothing", "").expect("an empty scenario is valid"));
    app.insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SEC.into()))
        .init_resource::<Playback>()
        .init_resource::<SceneTime>()
        .init_resource::<Session>()
        .add_message::<Start>()
        .add_message::<ShowScene>()
        .add_message::<EditACopy>()
        .add_message::<Staged>()
        .add_message::<Jumped>()
        .add_systems(Update, (keep_scene_time, apply_speed).chain().after(Advance).in_set(Frame::Session));
}

/// The part of [`Frame::Session`] in which runs start and ticks are stepped by hand.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Advance;

/// Asks for a scenario to be played.
#[derive(Message)]
pub struct Start {
    /// `None` for the title screen.
    pub scenario: Option<Scenario>,
    pub run: RunChoice,
    pub is_paused: bool,
}

/// Asks for another scene to play behind a page of the title screen.
#[derive(Message)]
pub struct ShowScene {
    pub scene: Scenario,
    pub under: Menu,
}

/// Asks for a scenario to be opened in the editor, as a new arena.
#[derive(Message)]
pub struct EditACopy(pub Scenario);

/// Where its saves are to go.
pub enum RunChoice {
    New,
    Same,
    /// A trial of an arena from the editor, which has no saves.
    Unsaved,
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
    /// The scenario as its files are now, if they have changed.
    pub retuned: Option<Scenario>,
    /// How many of the run's edits came from those files.
    pub reloaded_edits: usize,
    /// The briefing is up, and time waits for the player.
    pub is_briefing: bool,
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

pub fn is_running(
    playback: Res<Playback>,
    session: Res<Session>,
    screen: Res<State<Screen>>,
    menu: Res<State<Menu>>,
) -> bool {
    !playback.paused
        && (*screen == Screen::Title
            || *screen == Screen::Playing && !session.is_held_by(&menu) && !session.is_briefing)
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

/// Whether another screen has been asked for, whose scene is already in the world.
pub fn is_leaving(world: &World) -> bool {
    let present = world.resource::<State<Screen>>().get();
    matches!(world.resource::<NextState<Screen>>(), NextState::Pending(next) if next != present)
}

pub fn show_the_present(world: &mut World) {
    world.insert_resource(SceneTime { ticks: world.now() as f32, blend: 1.0, delta: 0.0 });
    world.write_message(Jumped);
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
