//! Starting runs and ticking them, whether alone, as a host or as a guest.

use bevy::prelude::*;

use super::breakpoints::Breakpoints;
use super::editor::EditorRequest;
use super::messages::Notice;
use super::screens::{Menu, Screen};
use super::session::{
    Advance, BeforeTick, EditACopy, Mode, Playback, RunChoice, Session, ShowScene, Start, begin, is_running,
};
use super::{Frame, Launch, coop, saves};
use crate::history::{self, History, Journal};
use crate::net::guest;
use crate::scenario::replay::Replay;
use crate::scenario::{self, Scenario};
use crate::sim::core::{Access, Controls, Cue, Id};
use crate::sim::goal::Progress;
use crate::tape::Tape;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), open_first_scene)
        .add_systems(FixedUpdate, tick.run_if(is_running))
        .add_systems(
            Update,
            (start_scenario, show_scene, coop::attend, step_by_hand).chain().in_set(Advance).in_set(Frame::Session),
        );
}

const TITLE_SCENE: &str = include_str!("../../assets/scenarios/title.toml");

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
            return;
        }
    }
    if let Some(entry) = world.resource::<Breakpoints>().first_hit(world.resource::<Journal>(), world.now()) {
        world.resource_mut::<Breakpoints>().hit = Some(entry);
        let mut playback = world.resource_mut::<Playback>();
        (playback.paused, playback.steps) = (true, 0);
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
        world.write_message(Notice::News(format!("{words} Play on from the inspector (F1).")));
        world.resource_mut::<Session>().verdict = Some(verdict);
        world.resource_mut::<Playback>().paused = true;
    }
}

fn open_first_scene(mut launch: ResMut<Launch>, mut commands: Commands) {
    let (scenario, is_to_be_edited) = (launch.scenario.take(), launch.editor);
    commands.write_message(Start::new_run(scenario.clone().filter(|_| !is_to_be_edited)));
    match scenario {
        _ if !is_to_be_edited || saves::noted_arena().is_some() => {}
        Some(scenario) => _ = commands.write_message(EditACopy(scenario)),
        None => _ = commands.write_message(EditorRequest::NEW),
    }
}

pub fn start_scenario(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    let Some(Start { scenario, run, is_paused }) = world.resource_mut::<Messages<Start>>().drain().last() else {
        return;
    };
    saves::leave_run(world);
    if let Err(cause) = coop::hosting::prepare(world, scenario.as_ref()) {
        world.write_message(Notice::Fault(format!("Not hosted: {cause}.")));
        return;
    }
    coop::leave(world);
    // Those of a run still serve when it is tried again.
    if !matches!(run, RunChoice::Same) {
        world.insert_resource(Breakpoints::default());
    }
    world.resource_mut::<Messages<Cue>>().clear();
    let title = || Scenario::parse("title", TITLE_SCENE).expect("the built-in scenarios are valid");
    let scene = scenario.clone().unwrap_or_else(title);
    scenario::stage(world, &scene);
    world.write_message_batch(
        scene.replay().and_then(Replay::doubt).map(|doubt| Notice::News(format!("Note: {doubt}."))),
    );
    let (mode, player) = match coop::hosting::convene(world, &scene) {
        Some(player) => (Mode::Host, Some(player)),
        None => (Mode::Alone, players.iter(world).min().copied().filter(|_| scenario.is_some())),
    };
    // One that is loaded waits too, since it may be in the thick of things.
    let is_a_fight = scene.goal.is_some() && !scene.briefing.is_empty() && !is_paused;
    let is_briefing = is_a_fight
        && world.resource::<Progress>().outcome.is_none()
        && mode == Mode::Alone
        && scene.is_played_by_hand();
    begin(world, &scene, Session { scenario, player, mode, is_briefing, ..default() });
    saves::enter_run(world, run);
    if is_paused {
        world.resource_mut::<NextState<Menu>>().set(Menu::Pause);
    }
}

fn show_scene(world: &mut World) {
    if let Some(ShowScene { scene, under }) = world.resource_mut::<Messages<ShowScene>>().drain().last() {
        world.resource_mut::<Messages<Cue>>().clear();
        scenario::stage(world, &scene);
        begin(world, &scene, Session::default());
        world.resource_mut::<NextState<Menu>>().set(under);
    }
}

pub fn step_by_hand(world: &mut World) {
    // One at a time, since a breakpoint may cancel the rest.
    while let Some(left) = world.resource::<Playback>().steps.checked_sub(1) {
        world.resource_mut::<Playback>().steps = left;
        world.resource_mut::<Session>().is_briefing = false;
        tick(world);
    }
}
