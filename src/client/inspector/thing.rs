//! One thing, opened up: its state, brain and components.

use bevy::prelude::*;
use bevy_egui::egui;

use super::{ACCENT, Click, Inspector, centipede, editor, fight, guardian, post, worm_boss};
use crate::scenario::Labels;
use crate::sim::combat::{allies, targets};
use crate::sim::core::brain::{self, Brain, Status};
use crate::sim::core::graph::{self, Cause, InState};
use crate::sim::core::registry::Registry;
use crate::sim::core::{Access, Event, EventKind, Id};
use crate::sim::creatures::evolved_guard::Bond;
use crate::sim::creatures::gestalt::Tracking;
use crate::sim::creatures::{invader, parts, riding};
use crate::sim::edit::Edit;
use crate::sim::items::{Held, inventory};
use crate::sim::statuses::devoured;
use crate::sim::vitals::health;

/// Components that the sections above the list already show.
const SHOWN_ABOVE: [&str; 5] = ["Id", "Kind", "InState", "Brain", "Ledger"];

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    let Some((id, kind)) = inspector.selected.and_then(|id| Some((id, world.kind(id)?))) else {
        ui.weak("Click anything in the cave, or in the list.");
        return;
    };
    ui.horizontal(|ui| {
        ui.heading(egui::RichText::new(kind.blueprint().guise.name).color(ACCENT));
        ui.weak(id.to_string());
        if health::is_alive(world, id) && ui.button("Kill").clicked() {
            inspector.edits.push(Edit::Kill(id));
        }
        if world.position(id).is_some() {
            inspector.offer(ui, Click::Teleport);
        }
        if ui.button("Remove").clicked() {
            inspector.edits.push(Edit::Remove(id));
        }
    });
    ui.label(world.tags(id).names().join("  "));
    show_links(ui, world, id, inspector);
    fight::show_pokes(ui, world, id, inspector);
    ui.push_id(id.0, |ui| {
        show_state(ui, world, id, inspector);
        show_brain(ui, world, id);
        worm_boss::show(ui, world, id, inspector);
        centipede::show(ui, world, id, inspector);
        guardian::show(ui, world, id, inspector);
        fight::show(ui, world, id);
        post::show(ui, world, id, inspector);
    });
    show_components(ui, world, id, inspector);
}

fn show_links(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let groups = [
        ("Target", Vec::from_iter(targets::of(world, id))),
        ("Held by", Vec::from_iter(world.read::<Held>(id).map(|held| held.0))),
        ("Part of", Vec::from_iter(parts::whole_of(world, id))),
        ("Inside", Vec::from_iter(devoured::devourer_of(world, id))),
        ("Tracks", Vec::from_iter(world.read::<Tracking>(id).and_then(|tracking| tracking.player))),
        ("Bound to", Vec::from_iter(world.read::<Bond>(id).and_then(|bond| bond.summoner))),
        ("Invades", Vec::from_iter(invader::quarry(world, id))),
        ("Follows", Vec::from_iter(allies::leader_of(world, id))),
        ("Rides", Vec::from_iter(riding::mount_of(world, id))),
        ("Holds", inventory::items_of(world, id)),
    ];
    for (label, others) in groups.into_iter().filter(|(_, others)| !others.is_empty()) {
        ui.horizontal_wrapped(|ui| {
            ui.weak(label);
            for other in others {
                let name =
                    format!("{} {}", world.kind(other).map_or("", Into::into), world.resource::<Labels>().name(other));
                if ui.link(name).clicked() {
                    inspector.select(other);
                }
            }
        });
    }
}

fn show_state(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let (Some(graph), Some(state)) = (graph::graph_of(world, id), world.read::<InState>(id)) else { return };
    egui::CollapsingHeader::new("State").default_open(true).show(ui, |ui| {
        let age = world.now() - state.since;
        let (along, length) = state
            .lasts
            .map_or((0.0, String::new()), |lasts| (age as f32 / lasts.max(1) as f32, format!(" of {lasts}")));
        let cause = match state.cause {
            Cause::Event(event) => format!("on {event}"),
            Cause::Spawned => "since spawning".into(),
            Cause::Timeout => "after a timeout".into(),
            Cause::Action => "for an action".into(),
            Cause::Forced => "forced".into(),
            Cause::Loaded => "since loading".into(),
            Cause::Hatched => "since hatching".into(),
            Cause::Rule => "by its creature's rules".into(),
        };
        ui.add(
            egui::ProgressBar::new(along).corner_radius(2).text(format!("{}, {cause}: tick {age}{length}", state.name)),
        );
        ui.horizontal_wrapped(|ui| {
            for name in graph.names() {
                let button = ui.add(egui::Button::new(name.to_string()).small().selected(name == state.name));
                if inspector.mark(name.into(), button).on_hover_text("Force this state").clicked() {
                    inspector.edits.push(Edit::ForceState { id, state: name });
                }
            }
        });
        ui.menu_button("Send an event…", |ui| {
            for event in Event::REQUESTS {
                if ui.button(EventKind::from(event).to_string()).clicked() {
                    inspector.edits.push(Edit::Send { id, event: event.addressed(world, id, None) });
                }
            }
        });
    });
}

fn show_brain(ui: &mut egui::Ui, world: &World, id: Id) {
    let (Some(tree), Some(brain)) = (brain::tree_of(world, id), world.read::<Brain>(id)) else { return };
    let nodes = || tree.outline().zip(&brain.memory);
    let running = nodes()
        .filter(|(_, memory)| memory.status == Status::Running)
        .last()
        .map_or("resting", |((_, label), _)| label);
    egui::CollapsingHeader::new(format!("Brain: {running}")).id_salt("brain").show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for ((depth, label), memory) in nodes() {
            let line = |mark: &str| egui::RichText::new(format!("{}{mark} {label}", "     ".repeat(depth)));
            ui.label(match memory.status {
                Status::Running => line("▶").color(ACCENT),
                Status::Succeeded => line("✔"),
                Status::Failed => line("✖").weak(),
                Status::Ready => line("·").weak(),
            });
        }
    });
}

fn show_components(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let Some(entity) = world.entity_of(id).map(|entity| world.entity(entity)) else { return };
    let types = world.resource::<AppTypeRegistry>().read();
    let mut components: Vec<_> = world
        .resource::<Registry>()
        .components
        .iter()
        .filter(|component| !SHOWN_ABOVE.contains(&component.name))
        .collect();
    components.sort_by_key(|component| (!component.is_editable, component.name != "Health", component.name));
    for component in components {
        let Some(mut copy) = (component.copy)(entity) else { continue };
        let is_editable = component.is_editable;
        let title = format!("{}{}", component.name, if is_editable { "" } else { "  (kept by the rules)" });
        let section = egui::CollapsingHeader::new(title).default_open(component.name == "Health").show(ui, |ui| {
            ui.add_enabled_ui(is_editable, |ui| editor::edit(ui, copy.reflected().as_partial_reflect_mut(), &types))
                .inner
        });
        if let Some(docs) = types.get_type_info(component.type_id).and_then(|info| info.docs()) {
            section.header_response.on_hover_text(docs.trim());
        }
        if let (Some(true), Ok(value)) = (section.body_returned, copy.to_json()) {
            inspector.edits.push(Edit::SetComponent { id, name: component.name.into(), value });
        }
    }
}
