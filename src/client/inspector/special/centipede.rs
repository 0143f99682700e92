//! A centipede's lead, bids and links, shown for the controller and for any piece of it.

use bevy::prelude::*;
use bevy_egui::egui;

use super::part_row;
use crate::client::inspector::Inspector;
use crate::client::inspector::theme::ACCENT;
use crate::sim::core::physics::Link;
use crate::sim::core::{Access, Event, Id};
use crate::sim::creatures::centipede::{Appetite, CentipedeOrder, CentipedeTuning, Spine, Strain};
use crate::sim::edit::Edit;
use crate::sim::rules::parts;

pub fn show(ui: &mut egui::Ui, world: &World, selected: Id, inspector: &mut Inspector) {
    let id = parts::whole_or_self(world, selected);
    let (Some(spine), Some(Strain(strain))) = (world.read::<Spine>(id), world.read(id)) else { return };
    egui::CollapsingHeader::new("Orders").show(ui, |ui| {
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
            world.tuning::<CentipedeTuning>(id).flips_at
        ));
    });
    for (index, &piece) in spine.pieces.iter().enumerate() {
        show_piece(ui, world, spine, index, piece, inspector);
    }
}

fn show_piece(ui: &mut egui::Ui, world: &World, spine: &Spine, index: usize, piece: Id, inspector: &mut Inspector) {
    let name = match index {
        0 => "head A".into(),
        last if last + 1 == spine.pieces.len() && world.has::<Appetite>(piece) => "head B".into(),
        index if world.has::<Appetite>(piece) => format!("head {index}"),
        index => format!("torso {index}"),
    };
    part_row(ui, world, &name, piece, inspector);
    ui.indent(piece, |ui| {
        ui.horizontal_wrapped(|ui| {
            match world.read::<Link>(piece) {
                Some(Link { to, anchor }) => {
                    let (angle, length) = (anchor.to_angle().to_degrees(), world.distance(piece, *to));
                    ui.weak(format!("joint to {to}: {angle:.0}°, {length:.2} long"))
                }
                None => ui.colored_label(ACCENT, "leads"),
            };
            if let Some(appetite) = world.read::<Appetite>(piece) {
                ui.weak(format!("bids {}; {} meals", appetite.bid, appetite.meals));
            }
        });
    });
}
