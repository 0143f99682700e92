//! The gestalt spawner's view of each player.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::{Inspector, why};
use crate::sim::core::{Access, Labels};
use crate::sim::creatures::gestalt::spawner::Spawner;
use crate::sim::creatures::gestalt::{Tracking, lunacy};

pub fn show_spawner(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    let (spawner, labels) = (world.resource::<Spawner>(), world.resource::<Labels>());
    let Some(next_round) = spawner.next_round else {
        ui.weak("Nobody is under lunacy.");
        return;
    };
    let gestalts: Vec<_> =
        world.ids().into_iter().filter_map(|id| Some((id, world.read::<Tracking>(id)?.player))).collect();
    ui.label(format!("{} gestalts. Next round in {:.1} s.", gestalts.len(), why::seconds_until(world, next_round)));
    for watch in &spawner.watched {
        ui.group(|ui| {
            let lunacy = lunacy::fraction(world, watch.player);
            ui.label(format!("{}: lunacy {lunacy:.2}, level {}", labels.name(watch.player), watch.level));
            ui.label(format!(
                "Crowd {} of {}; a round's chance is {:.0}%",
                watch.crowd,
                watch.cap,
                100.0 * watch.chance(world)
            ));
            ui.horizontal_wrapped(|ui| {
                ui.weak("Tracked by");
                for &(id, _) in gestalts.iter().filter(|(_, tracked)| *tracked == Some(watch.player)) {
                    if ui.link(labels.name(id)).clicked() {
                        inspector.select(id);
                    }
                }
            });
        });
    }
}
