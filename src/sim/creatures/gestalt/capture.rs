//! Being capturable: who is aiming a cage at it, and whether a cage would hold it now.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{self, Graph, Reaction, State};
use crate::sim::core::{
    Access, Event, EventKind, Id, Listen, RegisterState, Saved, Sent, Tags, Unit, locomotion, raise, set_tag,
};
use crate::sim::rules::vitals::health::Health;

pub fn plugin(app: &mut App) {
    app.state_component::<Capturable>(Saved("capturable"), Sent::to_all())
        .listen(EventKind::HealthDelta, |world, id, _| refresh(world, id));
}

/// It is enabled exactly while it has the tag `gestaltcapturable`.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone)]
pub struct Capturable {
    /// Picks the filled cage, from 1 to 3.
    #[reflect(@Unit::Points)]
    pub level: u32,
    /// It is too strong to hold with more health than this.
    #[reflect(@Unit::Health)]
    pub most_health: Option<f32>,
    /// No cage holds it, whatever its state and health.
    #[serde(default)]
    pub is_switched_off: bool,
    /// The cages that are aimed at it.
    cages: Vec<Id>,
}

impl Capturable {
    pub fn new(level: u32) -> Self {
        Self { level, most_health: None, is_switched_off: false, cages: Vec::new() }
    }
}

impl Graph {
    pub fn with_capture(self) -> Self {
        let tags = Tags::BUSY | Tags::NOATTACK | Tags::NOINTERRUPT | Tags::NOCLICK;
        self.and([State::new(Captured).tags(tags).mindless().lasts(10).then(Emerge).on_enter(locomotion::stop)])
            .on_every_entry(refresh)
            .on(EventKind::Captured, hold)
            .on(EventKind::GestaltCapturableTargeted, |world, id, _| {
                Reaction::unless(!world.is(id, Tags::MOVING), WalkStop)
            })
    }
}

/// One that has a limit of health is held only while it could be caged. The rest are held whatever they are doing.
fn hold(world: &mut World, id: Id, _: &Event) -> Reaction {
    let is_choosy = world.read::<Capturable>(id).is_some_and(|it| it.most_health.is_some());
    Reaction::unless(is_choosy && !world.is(id, Tags::GESTALTCAPTURABLE), Captured)
}

pub fn refresh(world: &mut World, id: Id) {
    let Some(capturable) = world.read::<Capturable>(id) else { return };
    let is_away = matches!(
        graph::state_of(world, id),
        Some(Spawned | Relocate | Relocating | Teleport | Teleporting | Emerge | Death)
    );
    let is_too_strong =
        capturable.most_health.zip(world.read::<Health>(id)).is_some_and(|(most, health)| health.meter.value > most);
    set_tag(world, id, Tags::GESTALTCAPTURABLE, !is_away && !is_too_strong && !capturable.is_switched_off);
}

pub fn switch(world: &mut World, id: Id, is_on: bool) {
    world.change(id, |capturable: &mut Capturable| capturable.is_switched_off = !is_on);
    refresh(world, id);
}

pub fn is_targeted(world: &World, id: Id) -> bool {
    world.read::<Capturable>(id).is_some_and(|capturable| !capturable.cages.is_empty())
}

/// Only the first cage to aim and the last to let go raise anything.
pub(super) fn set_aimed_at(world: &mut World, id: Id, cage: Id, is_aimed: bool) {
    let was_targeted = is_targeted(world, id);
    world.change(id, |capturable: &mut Capturable| {
        capturable.cages.retain(|other| *other != cage);
        capturable.cages.extend(is_aimed.then_some(cage));
    });
    match (was_targeted, is_targeted(world, id)) {
        (false, true) => raise(world, id, Event::GestaltCapturableTargeted),
        (true, false) => raise(world, id, Event::GestaltCapturableUntargeted),
        _ => {}
    }
}
