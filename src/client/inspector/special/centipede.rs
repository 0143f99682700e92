//! A centipede's lead, bids and links, shown for the controller and for any piece of it.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::Inspector;
use crate::client::inspector::theme::ACCENT;
use crate::sim::core::graph::state_of;
use crate::sim::core::physics::Link;
use crate::sim::core::{Access, Event, Id};
use crate::sim::creatures::centipede::{Appetite, CentipedeOrder, CentipedeTuning, Spine, Strain};
use crate::sim::edit::Edit;
use crate::sim::rules::parts;

pub fn show(ui: &mut egui::Ui, world: &World, selected: Id, inspector: &mut Inspector) {
    let id = parts::whole_of(world, selected).unwrap_or(selected);
    let (Some(spine), Some(Strain(strain))) = (world.read::<Spine>(id), world.read(id)) else { return };
    egui::CollapsingHeader::new("Centipede").default_open(true).show(ui, |ui| {
        let place = spine.pieces.iter().position(|piece| *piece == selected).map(|place| place as u32);
        ui.horizontal_wrapped(|ui| {
            for (label, hover, edit) in [
                ("Hand over", "To the other head", Edit::Order { id, order: CentipedeOrder::HandOver(None) }),
                ("Random hand-over", "To either head", Edit::Order { id, order: CentipedeOrder::RandomHandOver }),
                ("Add a head", "Behind the last piece", Edit::Order { id, order: CentipedeOrder::AddHead }),
                ("Add a torso", "Behind the last piece", Edit::Order { id, order: CentipedeOrder::AddTorso }),
                (
                    "Grow",
                    "After the selected piece, or else anywhere",
                    Edit::Order { id, order: CentipedeOrder::Grow(place) },
                ),
                ("Flip", "Onto its back", Edit::Send { id, event: Event::StartStruggle }),
                (
                    "Force an update",
                    "Sets each link angle to its goal",
                    Edit::Order { id, order: CentipedeOrder::ForceUpdate },
                ),
            ] {
                if inspector.mark(label, ui.button(label)).on_hover_text(hover).clicked() {
                    inspector.edits.push(edit);
                }
            }
        });
        let halted = if spine.is_halted { "Halted. " } else { "" };
        ui.weak(format!(
            "{halted}Lost {strain:.1} of the {} that flips it.",
            world.world_tuning::<CentipedeTuning>().flips_at
        ));
        egui::Grid::new("pieces").striped(true).show(ui, |ui| {
            for (index, &piece) in spine.pieces.iter().enumerate() {
                show_piece(ui, world, spine, index, piece, inspector);
                ui.end_row();
            }
        });
    });
}

fn show_piece(ui: &mut egui::Ui, world: &World, spine: &Spine, index: usize, piece: Id, inspector: &mut Inspector) {
    let name = match index {
        0 => "head A".into(),
        last if last + 1 == spine.pieces.len() && world.has::<Appetite>(piece) => "head B".into(),
        index if world.has::<Appetite>(piece) => format!("head {index}"),
        index => format!("torso {index}"),
    };
    if ui.link(name).clicked() {
        inspector.select(piece);
    }
    ui.label(state_of(world, piece).map_or("", Into::into));
    match world.read::<Link>(piece) {
        Some(link) => {
            ui.label(format!("{:.0}°, {:.2} long", link.anchor.to_angle().to_degrees(), world.distance(piece, link.to)))
        }
        None => ui.colored_label(ACCENT, "leads"),
    };
    if let Some(appetite) = world.read::<Appetite>(piece) {
        ui.weak(format!("bids {}; {} meals", appetite.bid, appetite.meals));
    }
}
