//! A weapon's own electric multipliers and its shot's offset, shown for the weapon and for whoever wields it.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::Inspector;
use crate::sim::core::limits::PLAIN;
use crate::sim::core::{Access, Id, Stimulus};
use crate::sim::edit::Edit;
use crate::sim::rules::combat::CombatTuning;
use crate::sim::rules::combat::weapon::{Delivery, Weapon};
use crate::sim::rules::items::{WornSlot, inventory};

pub fn show(ui: &mut egui::Ui, world: &World, selected: Id, inspector: &mut Inspector) {
    let id = inventory::worn(world, selected, WornSlot::Hand).unwrap_or(selected);
    let Some(&weapon) = world.read::<Weapon>(id) else { return };
    let drag = |ui: &mut egui::Ui, label: &str, number: &mut f32| {
        ui.label(label);
        ui.add(egui::DragValue::new(number).speed(0.02).range(PLAIN.0..=PLAIN.1)).changed()
    };
    egui::CollapsingHeader::new("Weapon").default_open(id == selected).show(ui, |ui| {
        let mut voltage = weapon.voltage.unwrap_or(world.world_tuning::<CombatTuning>().electric);
        let row = ui.horizontal(|ui| match weapon.stimulus {
            Some(Stimulus::Electric) => {
                drag(ui, "Electric, times", &mut voltage.dry) | drag(ui, "plus wetness times", &mut voltage.wet)
            }
            _ => inspector.button(ui, "Make it electric", "With multipliers of its own"),
        });
        if row.inner {
            inspector.edits.push(Edit::SetWeapon { id, voltage: Some(voltage), head_start: None });
        }
        if let Delivery::Thrown(mut missile) | Delivery::Shoots(_, mut missile) = weapon.delivery
            && ui.horizontal(|ui| drag(ui, "Its shot starts this far ahead", &mut missile.head_start)).inner
        {
            inspector.edits.push(Edit::SetWeapon { id, voltage: None, head_start: Some(missile.head_start) });
        }
    });
}
