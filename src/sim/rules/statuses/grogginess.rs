//! A player's grogginess, and being knocked out by it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::fire::Scorched;
use super::override_state;
use crate::sim::core::graph::StateName::{Idle, Knockout, Waking};
use crate::sim::core::graph::{Graph, Reaction, State, tag};
use crate::sim::core::limits::{FRACTION, POSITIVE, TICK};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Event, EventKind, Id, RegisterState, Saved, Secs, Sent, TICK_SECS, Tags, Ticks, Unit, in_id_order,
    locomotion, raise, set_tag,
};
use crate::sim::rules::statuses::sleep::SleepTuning;
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.tuning_table::<GrogginessTuning>("grogginess");
    app.editable_component::<Grogginess>(Saved("grogginess"), Sent::to_owner());
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct GrogginessTuning {
    pub decay: f32,
    #[reflect(@POSITIVE)]
    pub knocks_out_at: f32,
    #[reflect(@FRACTION)]
    pub least_slowed: f32,
    #[reflect(@FRACTION)]
    pub most_slowed: f32,
    #[reflect(@POSITIVE)]
    pub recovery: Secs,
}

/// How groggy a player is. It slows them, and enough of it knocks them out.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Grogginess {
    #[reflect(@Unit::Points)]
    pub meter: f32,
    #[reflect(@FRACTION, @Unit::Factor)]
    pub speed_factor: f32,
    #[reflect(@TICK, @Unit::Tick)]
    out_until: Ticks,
    /// A knock-out that waits for it to land.
    owed: Option<Secs>,
}

impl Default for Grogginess {
    fn default() -> Self {
        Self { meter: 0.0, speed_factor: 1.0, out_until: 0, owed: None }
    }
}

impl Grogginess {
    pub fn is_going_under(&self) -> bool {
        self.owed.is_some()
    }
}

pub(super) fn dose(world: &mut World, id: Id, amount: f32, time: Secs) {
    let (limit, is_on_fire) =
        (world.tuning::<GrogginessTuning>(id).knocks_out_at, world.is(id, Tags::FIRE) || world.has::<Scorched>(id));
    let is_alive = health::is_alive(world, id);
    let Some(groggy) = world.write::<Grogginess>(id).filter(|_| is_alive) else { return };
    groggy.meter += amount;
    if groggy.meter >= limit && !is_on_fire {
        groggy.owed = Some(Secs(groggy.owed.map_or(0.0, |owed| owed.0).max(time.0)));
    }
}

pub fn wear_off(world: &mut World, players: &mut QueryState<&Id, With<Grogginess>>) {
    for id in in_id_order(players.iter(world).copied()) {
        let (tuning, now) = (world.tuning::<GrogginessTuning>(id), world.now());
        let (tags, is_scorched) = (world.tags(id), world.has::<Scorched>(id));
        let Some(groggy) = world.write::<Grogginess>(id) else { continue };
        groggy.speed_factor = match groggy.meter {
            0.0 => (groggy.speed_factor + (1.0 - tuning.least_slowed) * TICK_SECS / tuning.recovery.0).min(1.0),
            meter => tuning.least_slowed.lerp(tuning.most_slowed, (meter / tuning.knocks_out_at).min(1.0)),
        };
        groggy.meter = (groggy.meter - tuning.decay * TICK_SECS).max(0.0);
        let is_groggy = groggy.meter > 0.0;

        if let Some(time) = groggy.owed.take_if(|_| !tags.intersects(Tags::JUMPING | Tags::FALLING)) {
            groggy.out_until =
                (now + time.ticks()).max(if tags.contains(Tags::KNOCKOUT) { groggy.out_until } else { 0 });
            if !tags.contains(Tags::KNOCKOUT) {
                raise(world, id, Event::KnockedOut);
            }
        } else if tags.contains(Tags::KNOCKOUT) && now > groggy.out_until && groggy.meter < tuning.knocks_out_at {
            groggy.meter = tuning.knocks_out_at;
            raise(world, id, Event::OnWakeUp { by_a_blow: false });
        } else if tags.contains(Tags::KNOCKOUT) && is_scorched {
            raise(world, id, Event::OnWakeUp { by_a_blow: false });
        }
        set_tag(world, id, Tags::GROGGY, is_groggy);
    }
}

/// A knock-out that no dose has timed lasts the usual time.
fn go_under(world: &mut World, id: Id) {
    let (now, usual) = (world.now(), world.tuning::<SleepTuning>(id).usual_dose.ticks());
    if let Some(groggy) = world.write::<Grogginess>(id).filter(|groggy| groggy.out_until < now.max(1)) {
        groggy.out_until = now + usual;
    }
}

impl Graph {
    pub fn with_knockout(self) -> Self {
        let cap = |world: &mut World, id| {
            let limit = world.tuning::<GrogginessTuning>(id).knocks_out_at;
            world.change(id, |groggy: &mut Grogginess| groggy.meter = groggy.meter.min(limit));
        };
        self.and([
            State::new(Knockout)
                .tags(Tags::BUSY | Tags::KNOCKOUT)
                .on_enter(locomotion::stop)
                .on_enter(go_under)
                .at(30, tag(Tags::SLEEPING))
                .on_exit(cap),
            State::new(Waking).tags(Tags::BUSY | Tags::WAKING).lasts(45).then(Idle),
        ])
        .on(EventKind::KnockedOut, |world, id, _| override_state(world, id, Knockout))
        .on(EventKind::OnWakeUp, |world, id, _| Reaction::when(world.is(id, Tags::KNOCKOUT), Waking))
    }
}
