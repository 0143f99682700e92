//! A guardian's cooldowns and its lasers' lists, and its attacks at a clicked point.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::{Click, Inspector, why};
use crate::sim::core::limits::PLAIN;
use crate::sim::core::{Access, Id, Labels};
use crate::sim::creatures::guardian::Guardian;
use crate::sim::creatures::guardian::laser::{LaserLists, Scales};
use crate::sim::rules::combat::blow::DamageOverride;

/// How the next laser that is fired by a click differs from the guardian's own.
#[derive(Clone, Copy, Default)]
pub struct LaserOptions {
    pub scales: Scales,
    pub instead: DamageOverride,
}

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let Some(guardian) = world.read::<Guardian>(id) else { return };
    egui::CollapsingHeader::new("Guardian").default_open(true).show(ui, |ui| {
        ui.horizontal(|ui| {
            inspector.offer(ui, Click::Laser);
            inspector.offer(ui, Click::Trail);
        });
        ui.collapsing("Laser options", |ui| edit_options(ui, &mut inspector.laser));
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

fn edit_options(ui: &mut egui::Ui, LaserOptions { scales, instead }: &mut LaserOptions) {
    egui::Grid::new("laser options").show(ui, |ui| {
        let overrides =
            [("Own damage", &mut instead.damage, 50.0), ("Own share to players", &mut instead.player_share, 1.0)];
        for (label, number, first) in overrides {
            let mut is_on = number.is_some();
            ui.checkbox(&mut is_on, label);
            *number = is_on.then(|| number.unwrap_or(first));
            if let Some(number) = number {
                ui.add(egui::DragValue::new(number).speed(first / 50.0).range(PLAIN.0..=PLAIN.1));
            }
            ui.end_row();
        }
        let Scales { sparks, scorch, radius } = scales;
        for (label, scale) in [("Sparks' scale", sparks), ("Scorch's scale", scorch), ("Radius's scale", radius)] {
            ui.label(label);
            ui.add(egui::DragValue::new(scale).speed(0.02).range(Scales::LIMIT.0..=Scales::LIMIT.1));
            ui.end_row();
        }
    });
}
