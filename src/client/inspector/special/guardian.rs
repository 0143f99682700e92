//! A guardian's cooldowns and its lasers' lists, and its attacks at a clicked point.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::{Click, Inspector, why};
use crate::scenario::Labels;
use crate::sim::core::{Access, Id};
use crate::sim::creatures::guardian::Guardian;
use crate::sim::creatures::guardian::laser::LaserLists;

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let Some(guardian) = world.read::<Guardian>(id) else { return };
    egui::CollapsingHeader::new("Guardian").default_open(true).show(ui, |ui| {
        ui.horizontal(|ui| {
            inspector.offer(ui, Click::Laser);
            inspector.offer(ui, Click::Trail);
        });
        let wait = |tick| why::seconds_until(world, tick);
        ui.weak(format!("Summons in {:.1} s; spikes in {:.1} s.", wait(guardian.summon_at), wait(guardian.spikes_at)));
        let names = |ids: &BTreeSet<Id>| match ids.is_empty() {
            true => "nothing".into(),
            false => ids.iter().map(|id| world.resource::<Labels>().name(*id)).collect::<Vec<_>>().join(", "),
        };
        for (wave, lists) in &world.resource::<LaserLists>().waves {
            ui.label(format!("Wave {wave} has hit {} and tossed {}", names(&lists.hit), names(&lists.tossed)));
        }
    });
}
