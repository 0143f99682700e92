//! Tipping it onto its back, where anything hurts it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::spine::Spine;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Event, EventKind, Id, Listen, RegisterState, Saved, Sent, Tags, Unit, raise};
use crate::sim::creatures::centipede::CentipedeTuning;
use crate::sim::rules::combat::modifiers::BodyDefence;
use crate::sim::rules::parts;

pub fn plugin(app: &mut App) {
    app.editable_component::<Strain>(Saved("strain"), Sent::never())
        .listen(EventKind::HealthDelta, take_strain)
        .listen(EventKind::StartStruggle, pass_to_the_lead);
}

/// The health that it has lost since it last stood up.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Strain(#[reflect(@Unit::Health)] pub f32);

fn lead(world: &World, id: Id) -> Option<Id> {
    world.read::<Spine>(id)?.lead
}

pub fn is_on_its_back(world: &World, id: Id) -> bool {
    let state = lead(world, id).and_then(|lead| graph::state_of(world, lead));
    matches!(state, Some(StateName::StrugglePre | StateName::StruggleLoop))
}

/// Every piece is tough, or none is, by what the lead is doing.
pub fn fit_hides(world: &mut World, piece: Id) {
    let Some(whole) = parts::whole_of(world, piece) else { return };
    let is_tough = !is_on_its_back(world, whole);
    if world.read::<BodyDefence>(piece).is_some_and(|hide| hide.tough != is_tough) {
        for piece in parts::of(world, whole) {
            world.change(piece, |hide: &mut BodyDefence| hide.tough = is_tough);
        }
    }
}

fn take_strain(world: &mut World, id: Id, event: &Event) {
    let is_upright = lead(world, id).is_some_and(|lead| !world.is(lead, Tags::STRUGGLING));
    let (&Event::HealthDelta { old, new }, true, Some(&Strain(before))) = (event, is_upright, world.read(id)) else {
        return;
    };
    let strain = before + (old - new).max(0.0);
    let flips = strain >= world.tuning::<CentipedeTuning>(id).flips_at && new > 0.0;
    world.attach(id, Strain(if flips { 0.0 } else { strain }));
    if flips {
        pass_to_the_lead(world, id, &Event::StartStruggle);
    }
}

fn pass_to_the_lead(world: &mut World, id: Id, event: &Event) {
    if let Some(lead) = lead(world, id) {
        raise(world, lead, *event);
    }
}
