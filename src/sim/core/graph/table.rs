//! The words in which a kind's states are written down.

use bevy::prelude::*;

use super::{InState, StateName};
use crate::sim::core::{Access, Action, Effect, Event, EventKind, Id, Tagged, Tags, Ticks, raise};

/// What a handler makes of an event.
pub enum Reaction {
    /// Leave it to the graph-wide handler.
    Pass,
    Consume,
    Go(StateName),
}

impl Reaction {
    pub fn when(is_allowed: bool, state: StateName) -> Self {
        if is_allowed { Self::Go(state) } else { Self::Pass }
    }

    pub fn unless(is_refused: bool, state: StateName) -> Self {
        Self::when(!is_refused, state)
    }
}

type Step = Box<dyn Fn(&mut World, Id) + Send + Sync>;
type Length = Box<dyn Fn(&mut World, Id) -> Option<Ticks> + Send + Sync>;
type Handler = fn(&mut World, Id, &Event) -> Reaction;

#[derive(Default)]
pub(super) struct Handlers(Vec<(EventKind, Handler)>);

impl Handlers {
    pub fn get(&self, kind: EventKind) -> Option<Handler> {
        self.0.iter().find(|(handled, _)| *handled == kind).map(|(_, handler)| *handler)
    }
}

pub struct State {
    name: StateName,
    pub(super) tags: Tags,
    pub(super) lasts: Option<Length>,
    pub(super) then: Option<StateName>,
    loops: Option<Ticks>,
    pub(super) deaf: bool,
    pub(super) mindless: bool,
    pub(super) each_tick: Option<fn(&mut World, Id, Ticks)>,
    pub(super) on_enter: Vec<Step>,
    pub(super) on_exit: Vec<Step>,
    pub(super) on_timeout: Vec<Step>,
    timeline: Vec<(Ticks, &'static str, Step)>,
    pub(super) handlers: Handlers,
}

impl State {
    pub fn new(name: StateName) -> Self {
        Self {
            name,
            tags: Tags::empty(),
            lasts: None,
            then: None,
            loops: None,
            deaf: false,
            mindless: false,
            each_tick: None,
            on_enter: Vec::new(),
            on_exit: Vec::new(),
            on_timeout: Vec::new(),
            timeline: Vec::new(),
            handlers: Handlers::default(),
        }
    }

    pub fn tags(self, tags: Tags) -> Self {
        Self { tags, ..self }
    }

    pub fn lasts(self, ticks: Ticks) -> Self {
        self.lasts_for(move |_, _| Some(ticks))
    }

    /// A length that is looked up or rolled on entry.
    pub fn lasts_for(self, length: impl Fn(&mut World, Id) -> Option<Ticks> + Send + Sync + 'static) -> Self {
        Self { lasts: Some(Box::new(length)), ..self }
    }

    pub fn then(self, next: StateName) -> Self {
        Self { then: Some(next), ..self }
    }

    /// Repeats the timeline without leaving the state.
    pub fn loops(self, period: Ticks) -> Self {
        Self { loops: Some(period), ..self }
    }

    /// No event is handled in this state, not even by the graph-wide handlers.
    pub fn ignores_all(self) -> Self {
        Self { deaf: true, ..self }
    }

    /// The brain is stopped in this state, and starts afresh after it.
    pub fn mindless(self) -> Self {
        Self { mindless: true, ..self }
    }

    /// Work for every tick, after the timeline's. It is given the state's age.
    pub fn each_tick(self, work: fn(&mut World, Id, Ticks)) -> Self {
        Self { each_tick: Some(work), ..self }
    }

    pub fn on_enter(mut self, step: impl Fn(&mut World, Id) + Send + Sync + 'static) -> Self {
        self.on_enter.push(Box::new(step));
        self
    }

    pub fn on_exit(mut self, step: impl Fn(&mut World, Id) + Send + Sync + 'static) -> Self {
        self.on_exit.push(Box::new(step));
        self
    }

    pub fn on_timeout(mut self, step: impl Fn(&mut World, Id) + Send + Sync + 'static) -> Self {
        self.on_timeout.push(Box::new(step));
        self
    }

    pub fn at(mut self, tick: Ticks, step: impl Fn(&mut World, Id) + Send + Sync + 'static) -> Self {
        self.timeline.push((tick, name_of(&step), Box::new(step)));
        self
    }

    pub fn on(mut self, event: EventKind, handler: Handler) -> Self {
        self.handlers.0.push((event, handler));
        self
    }

    /// The state that follows its timeout.
    #[cfg(feature = "client")]
    pub fn successor(&self) -> Option<StateName> {
        self.then
    }

    /// The length of its timeline, if that repeats.
    #[cfg(feature = "client")]
    pub fn lap(&self) -> Option<Ticks> {
        self.loops
    }

    /// Each step of its timeline: its tick, and a word for what it does.
    #[cfg(feature = "client")]
    pub fn marks(&self) -> impl Iterator<Item = (Ticks, &'static str)> {
        self.timeline.iter().map(|(tick, name, _)| (*tick, *name))
    }

    /// Where in its timeline it is at this age.
    pub fn phase(&self, age: Ticks) -> Ticks {
        self.loops.map_or(age, |period| age % period)
    }

    pub(super) fn entries_at(&self, age: Ticks) -> impl Iterator<Item = &Step> {
        let phase = self.phase(age);
        self.timeline.iter().filter(move |(tick, ..)| *tick == phase).map(|(.., step)| step)
    }

    /// The first tick after `age` on which there is anything to do.
    pub(super) fn next_due(&self, place: &InState, age: Ticks) -> Option<Ticks> {
        let lap_start = age - self.phase(age);
        let next_lap = self.loops.map(|period| lap_start + period);
        let entries =
            self.timeline.iter().flat_map(|(tick, ..)| [Some(lap_start + tick), next_lap.map(|lap| lap + tick)]);
        let timeout = place.lasts.map(|lasts| lasts.max(1));
        entries
            .chain([timeout, self.each_tick.map(|_| age + 1)])
            .flatten()
            .filter(|due| *due > age)
            .min()
            .map(|due| place.tick_at(due))
    }
}

/// The function that a step is, or that made it. A closure written into a table has no name.
fn name_of<F>(_: &F) -> &'static str {
    let path = std::any::type_name::<F>();
    let name = path.trim_end_matches("::{{closure}}").rsplit("::").next().unwrap_or_default();
    if name.chars().all(|letter| letter.is_lowercase() || letter == '_') && !name.ends_with("graph") {
        name
    } else {
        "step"
    }
}

/// A step that adds tags for the rest of the state.
pub fn tag(tags: Tags) -> impl Fn(&mut World, Id) {
    move |world, id| world.change(id, |tagged: &mut Tagged| tagged.state |= tags)
}

pub fn untag(tags: Tags) -> impl Fn(&mut World, Id) {
    move |world, id| world.change(id, |tagged: &mut Tagged| tagged.state.remove(tags))
}

/// A step that is only seen or heard.
pub fn cue(effect: Effect) -> impl Fn(&mut World, Id) {
    move |world, id| raise(world, id, Event::Effect { effect })
}

pub struct Graph {
    states: Vec<State>,
    pub(super) handlers: Handlers,
    pub(super) on_every_entry: Vec<Step>,
    /// The state that performs an action. With none, the action takes effect at once.
    pub state_for: fn(&World, Id, Action) -> Option<StateName>,
}

impl Graph {
    /// A thing starts in the first state.
    pub fn new(states: impl Into<Vec<State>>) -> Self {
        Self { states: states.into(), handlers: default(), on_every_entry: Vec::new(), state_for: |_, _, _| None }
    }

    pub fn on(mut self, event: EventKind, handler: Handler) -> Self {
        self.handlers.0.push((event, handler));
        self
    }

    pub fn and(mut self, states: impl IntoIterator<Item = State>) -> Self {
        self.states.extend(states);
        self
    }

    pub fn has(&self, name: StateName) -> bool {
        self.state(name).is_some()
    }

    pub fn on_every_entry(mut self, step: impl Fn(&mut World, Id) + Send + Sync + 'static) -> Self {
        self.on_every_entry.push(Box::new(step));
        self
    }

    pub fn actions(self, state_for: fn(&World, Id, Action) -> Option<StateName>) -> Self {
        Self { state_for, ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = StateName> {
        self.states.iter().map(|state| state.name)
    }

    pub fn state(&self, name: StateName) -> Option<&State> {
        self.states.iter().find(|state| state.name == name)
    }

    pub fn handles(&self, event: EventKind) -> bool {
        self.handlers.get(event).is_some() || self.states.iter().any(|state| state.handlers.get(event).is_some())
    }
}
