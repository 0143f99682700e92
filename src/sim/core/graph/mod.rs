//! The one state-graph runner. A kind's graph is a static table; a thing holds only its place in it.

mod names;
mod pace;
mod saved;
mod table;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::names::StateName;
pub use self::saved::SavedState;
pub use self::table::{Graph, Reaction, State, cue, tag, untag};
use super::agenda::Agenda;
use super::event::announce;
use super::trace::{self, Note, Origin};
use super::{
    Access, Event, EventKind, Id, Overlay, Phase, RegisterState, SavedApart, Sent, Tagged, Tick, Ticks, Unit, brain,
    overlay, raise,
};
use crate::sim::core::definition::Definition;

pub fn plugin(app: &mut App) {
    app.init_resource::<StateAgenda>()
        .state_resource::<EventQueue>("event_queue")
        .state_component::<InState>(SavedApart, Sent::to_all())
        .add_systems(Tick, (update_due_states.in_set(Phase::States), handle_queued_events.in_set(Phase::Events)));
}

/// Its place in its kind's state graph.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct InState {
    pub name: StateName,
    /// The tick on which it entered.
    #[reflect(@Unit::Tick)]
    pub since: Ticks,
    /// How many of the state's own ticks pass in one of the world's.
    #[serde(default = "pace::usual")]
    #[reflect(@Overlay::PACE, @Unit::Factor)]
    pub pace: f32,
    /// How many of its own ticks it stays, if that is limited.
    #[reflect(@Unit::Ticks)]
    pub lasts: Option<Ticks>,
    pub cause: Cause,
    /// Counts entries, which tells two visits to one state apart.
    #[reflect(@Unit::Count)]
    visit: u32,
    /// The next tick with a timeout or a timeline entry.
    #[reflect(@Unit::Tick)]
    due: Option<Ticks>,
}

/// Why a state was entered.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    Spawned,
    Timeout,
    Event(EventKind),
    Action,
    Forced,
    Loaded,
    Hatched,
    /// A rule of the creature that it is, or is part of.
    Rule,
}

#[derive(Resource, Default)]
pub(super) struct StateAgenda(Agenda);

/// Events waiting for their graphs, each with the visit during which it was raised.
#[derive(Resource, Serialize, Deserialize, Clone, Default)]
struct EventQueue(Vec<(Id, u32, Event)>);

pub fn graph_of(world: &World, id: Id) -> Option<&'static Graph> {
    Definition::of(world, world.kind(id)?).graph.map(|graph| &**graph)
}

pub fn state_of(world: &World, id: Id) -> Option<StateName> {
    world.read::<InState>(id).map(|place| place.name)
}

/// How far it is into its state, in that state's own ticks.
pub fn age(world: &World, id: Id) -> Ticks {
    world.read::<InState>(id).map_or(0, |place| place.age_at(world.now()))
}

/// Has the present state time out this many ticks from now. Its timeline is kept.
pub fn end_in(world: &mut World, id: Id, ticks: Ticks) {
    if let Some(&place) = world.read::<InState>(id) {
        set_times(world, id, place.since, Some(place.age_at(world.now()) + ticks));
    }
}

/// Makes its next tick of work agree with times that were edited.
pub fn reschedule(world: &mut World, id: Id) {
    if let Some(&InState { since, lasts, .. }) = world.read(id) {
        set_times(world, id, since.min(world.now()), lasts);
    }
}

/// Enters the first state of its graph. `before` is its place in the graph of the kind that it was until now, if any.
pub fn start(world: &mut World, id: Id, before: Option<InState>) {
    if let Some(first) = graph_of(world, id).and_then(|graph| graph.names().next()) {
        // The count of visits goes on, or what was due or queued for the old state would be taken for the new one's.
        enter_on_visit(world, id, first, Cause::Spawned, before.map_or(0, |place| place.visit.wrapping_add(1)));
    }
}

/// Leaves the present state and enters `name`, even if they are the same. A state that the graph lacks is ignored.
pub fn enter(world: &mut World, id: Id, name: StateName, cause: Cause) {
    let visit = world.read::<InState>(id).map_or(0, |old| old.visit.wrapping_add(1));
    enter_on_visit(world, id, name, cause, visit);
}

fn enter_on_visit(world: &mut World, id: Id, name: StateName, cause: Cause, visit: u32) {
    let Some(graph) = graph_of(world, id) else { return };
    let Some(state) = graph.state(name) else { return };
    let old = world.read::<InState>(id).copied();
    for verb in old.and_then(|old| graph.state(old.name)).map_or(&[][..], |old| &old.on_exit) {
        verb(world, id);
    }

    trace::note(world, id, |_| Note::Transition { from: old.map(|old| old.name), to: name, cause });
    let lasts = state.lasts.as_ref().and_then(|lasts| lasts(world, id));
    let pace = overlay::pace_of(world, id, name);
    let mut place = InState { name, since: world.now(), pace, lasts, cause, visit, due: None };
    place.due = state.next_due(&place, 0);
    match world.write(id) {
        Some(slot) => *slot = place,
        None => world.attach(id, place),
    }
    index(world, id);
    world.change(id, |tags: &mut Tagged| tags.state = state.tags);

    if state.mindless != old.and_then(|old| graph.state(old.name)).is_some_and(|old| old.mindless) {
        brain::set_running(world, id, !state.mindless);
    }

    trace::during(world, Origin::State(id, name, 0), |world| {
        for verb in graph.on_every_entry.iter().chain(&state.on_enter) {
            verb(world, id);
        }
        raise(world, id, Event::NewState { state: name });
        run_timeline(world, id, state, visit, 0);
    });
}

/// Enters a state as if it had been in it for `age` ticks, of `lasts`.
pub fn resume(world: &mut World, id: Id, name: StateName, age: Ticks, lasts: Option<Ticks>) {
    enter(world, id, name, Cause::Loaded);
    if let Some(&place) = world.read::<InState>(id).filter(|place| place.name == name) {
        set_times(world, id, world.now().saturating_sub(place.tick_at(age) - place.since), lasts);
    }
}

/// Shows a thing in a state, with that state's tags, and runs none of its rules. Returns the tick on which it ends.
pub fn pose(world: &mut World, id: Id, name: StateName, since: Ticks) -> Option<Ticks> {
    let state = graph_of(world, id)?.state(name)?;
    let lasts = state.lasts.as_ref().and_then(|lasts| lasts(world, id));
    let place = InState { name, since, lasts, pace: overlay::pace_of(world, id, name), ..*world.read(id)? };
    world.attach(id, place);
    world.change(id, |tags: &mut Tagged| tags.state = state.tags);
    place.ends_at()
}

fn set_times(world: &mut World, id: Id, since: Ticks, lasts: Option<Ticks>) {
    let state = graph_of(world, id).zip(state_of(world, id)).and_then(|(graph, name)| graph.state(name));
    let (Some(state), now) = (state, world.now()) else { return };
    world.change(id, |place: &mut InState| {
        place.since = since;
        let age = place.age_at(now);
        place.lasts = lasts.map(|lasts| lasts.max(age + 1));
        place.due = state.next_due(place, age);
    });
    index(world, id);
}

pub(super) fn index(world: &mut World, id: Id) {
    if let Some(due) = world.read::<InState>(id).and_then(|place| place.due) {
        world.resource_mut::<StateAgenda>().0.book(due, id);
    }
}

fn is_on_visit(world: &World, id: Id, visit: u32) -> bool {
    world.read::<InState>(id).is_some_and(|place| place.visit == visit)
}

fn update_due_states(world: &mut World) {
    let now = world.now();
    for id in world.resource_mut::<StateAgenda>().0.take_due(now) {
        let Some(&place) = world.read::<InState>(id).filter(|place| place.due == Some(now)) else { continue };
        let Some(state) = graph_of(world, id).and_then(|graph| graph.state(place.name)) else { continue };
        let reached = place.age_at(now);
        // A state that runs fast may pass several of its own ticks in one of the world's, and skips none.
        for age in place.age_at(now - 1) + 1..=reached {
            if is_on_visit(world, id, place.visit) {
                trace::during(world, Origin::State(id, place.name, age), |world| advance(world, id, state, place, age));
            }
        }
        if let Some(present) = world.write::<InState>(id).filter(|present| present.visit == place.visit) {
            present.due = state.next_due(&place, reached);
            index(world, id);
        }
    }
}

/// The timeout goes first, and a change of state drops the rest.
fn advance(world: &mut World, id: Id, state: &State, place: InState, age: Ticks) {
    if place.lasts.is_some_and(|lasts| age == lasts.max(1)) {
        time_out(world, id, state, place.visit);
    }
    run_timeline(world, id, state, place.visit, age);
}

fn time_out(world: &mut World, id: Id, state: &State, visit: u32) {
    for verb in &state.on_timeout {
        verb(world, id);
    }
    if let Some(next) = state.then.filter(|_| is_on_visit(world, id, visit)) {
        enter(world, id, next, Cause::Timeout);
    }
}

fn run_timeline(world: &mut World, id: Id, state: &State, visit: u32, age: Ticks) {
    for verb in state.entries_at(age) {
        if is_on_visit(world, id, visit) {
            verb(world, id);
        }
    }
    if let Some(work) = state.each_tick.filter(|_| is_on_visit(world, id, visit)) {
        work(world, id, age);
    }
}

pub(super) fn enqueue(world: &mut World, id: Id, event: Event) {
    if graph_of(world, id).is_some_and(|graph| graph.handles(event.into()))
        && let Some(visit) = world.read::<InState>(id).map(|place| place.visit)
    {
        world.resource_mut::<EventQueue>().0.push((id, visit, event));
    }
}

/// Raises an event that the graph handles at once, out of turn.
pub(super) fn raise_now(world: &mut World, id: Id, event: Event) {
    announce(world, id, event);
    if let Some(visit) = world.read::<InState>(id).map(|place| place.visit) {
        handle(world, id, visit, &event);
    }
}

/// What the handlers raise in turn waits for the next tick, so no chain of events can hang this one.
fn handle_queued_events(world: &mut World) {
    for (id, visit, event) in std::mem::take(&mut world.resource_mut::<EventQueue>().0) {
        handle(world, id, visit, &event);
    }
}

fn handle(world: &mut World, id: Id, raised_during: u32, event: &Event) {
    let (Some(graph), Some(&place)) = (graph_of(world, id), world.read::<InState>(id)) else { return };
    let Some(state) = graph.state(place.name).filter(|state| !state.deaf) else { return };
    let kind = EventKind::from(event);
    let own = state.handlers.get(kind).filter(|_| place.visit == raised_during);
    for handler in own.into_iter().chain(graph.handlers.get(kind)) {
        match handler(world, id, event) {
            Reaction::Pass => {}
            Reaction::Consume => return,
            Reaction::Go(next) => return enter(world, id, next, Cause::Event(kind)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::Tags;

    #[test]
    fn a_timeline_entry_on_the_tick_of_a_timeout_runs_only_if_the_state_stays() {
        for (then, runs) in [(Some(StateName::Idle), false), (None, true)] {
            let mut simulation = crate::Simulation::of("[[spawn]]\nkind = 'worm'\nat = [0, 0]");
            let (world, worm) = (simulation.world_mut(), Id(1));
            let mut state = State::new(StateName::Idle).lasts(5).at(5, tag(Tags::NOHIT));
            state.then = then;
            let place = InState { lasts: Some(5), ..*world.read(worm).unwrap() };

            advance(world, worm, &state, place, 5);

            assert_eq!(world.is(worm, Tags::NOHIT), runs);
        }
    }
}
