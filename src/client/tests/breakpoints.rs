//! Time stops on the very tick that a breakpoint waits for.

use super::*;
use crate::client::breakpoints::{Breakpoint, Breakpoints, Happening, Subject};
use crate::client::session::{self, Playback};
use crate::history;
use crate::sim::core::graph::StateName;
use crate::sim::core::{EventKind, Id, Kind};

const POTS: &str = "
    spawn = [{ id = 'p', kind = 'player' }, { id = 'a', kind = 'pot', at = [9, 0] }, { id = 'b', kind = 'pot', at = [0, 9] }]
    act = [
        { tick = 21, who = 'p', do = 'damage', amount = 30 },
        { tick = 37, who = 'a', do = 'kill' },
        { tick = 45, who = 'p', do = 'damage', amount = 30 },
        { tick = 53, who = 'b', do = 'kill' },
        { tick = 70, who = 'p', do = 'damage', amount = 30 },
    ]";

fn waiting_for(subject: Subject, happening: Happening) -> Window {
    let mut window = Window::open(&MemoryStore::default());
    window.play_text(POTS).0.world_mut().resource_mut::<Breakpoints>().toggle(Breakpoint { subject, happening });
    window
}

/// Plays on at eight ticks a frame, and returns the tick on which it pauses.
fn next_stop(window: &mut Window) -> Option<Ticks> {
    window.0.insert_resource(Playback { speed: 8.0, ..default() });
    Some(window.frames(30).now()).filter(|_| window.world().resource::<Playback>().paused)
}

#[test]
fn it_stops_for_one_thing_or_for_its_kind_however_fast_time_runs() {
    let (player, death) = (Subject::Thing(Id(1)), Happening::Event(EventKind::Death));
    for (subject, happening, stops) in [
        (Subject::Any(Kind::Pot), death, vec![37, 53]),
        (Subject::Thing(Id(3)), death, vec![53]),
        (player, Happening::Blow, vec![21, 45, 70]),
        (player, Happening::State(StateName::Hit), vec![21, 45, 70]),
        (player, Happening::HealthUnder(100.0), vec![45]),
    ] {
        let mut window = waiting_for(subject, happening);
        assert_eq!(std::iter::from_fn(|| next_stop(&mut window)).collect::<Vec<_>>(), stops, "{happening:?}");
    }
}

#[test]
fn it_cuts_a_step_short_and_stops_again_after_a_rewind_and_a_retry() {
    let mut window = waiting_for(Subject::Thing(Id(1)), Happening::Blow);
    window.0.insert_resource(Playback { paused: true, steps: 30, ..default() });
    assert_eq!(window.frames(5).now(), 21);

    session::jump(window.0.world_mut(), |world| history::seek(world, 10));
    assert_eq!(next_stop(&mut window), Some(21));
    assert_eq!(next_stop(window.send(Start::again(Scenario::parse("test", POTS).ok()))), Some(21));
    assert_eq!(next_stop(window.play_text(POTS)), None);
}
