//! Setting breakpoints, listing them, and showing what one has stopped for.

use bevy::prelude::*;
use bevy_egui::egui;

use super::{Inspector, editor, theme, why};
use crate::client::breakpoints::{Breakpoint, Breakpoints, Happening, Subject};
use crate::client::session::{Mode, Session};
use crate::sim::core::{Access, Id, Kind};
use crate::sim::rules::vitals::health::Health;

/// Two switches: one for this thing, and one for all of its kind.
pub fn offer(
    ui: &mut egui::Ui,
    world: &World,
    (id, kind): (Id, Kind),
    happening: Happening,
    inspector: &mut Inspector,
) {
    if world.resource::<Session>().mode == Mode::Guest {
        return;
    }
    for (subject, label) in
        [(Subject::Thing(id), "to this one".to_owned()), (Subject::Any(kind), format!("to any {kind}"))]
    {
        let breakpoint = Breakpoint { subject, happening };
        let switch = egui::Button::new(&label).selected(world.resource::<Breakpoints>().all.contains(&breakpoint));
        if inspector.mark(label, ui.add(switch)).clicked() {
            inspector.toggled.push(breakpoint);
        }
    }
}

pub fn offer_on_health(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let (Some(kind), Some(health)) = (world.kind(id), world.read::<Health>(id)) else { return };
    theme::heading(ui, "Pause when this happens");
    ui.horizontal_wrapped(|ui| {
        let key = ui.id().with("health to pause under");
        let mut limit = ui.data(|data| data.get_temp(key)).unwrap_or((health.meter.max / 2.0).ceil());
        ui.label("Health falls under");
        ui.add(editor::number_field(&mut limit));
        ui.data_mut(|data| data.insert_temp(key, limit));
        if limit.is_finite() {
            offer(ui, world, (id, kind), Happening::HealthUnder(limit), inspector);
        }
    });
}

pub fn list(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    for &breakpoint in &world.resource::<Breakpoints>().all {
        ui.horizontal(|ui| {
            if inspector.button(ui, "Remove", "Time no longer stops for this") {
                inspector.toggled.push(breakpoint);
            }
            ui.add(egui::Label::new(format!("Pause when {}", describe(world, breakpoint))).truncate());
        });
    }
}

fn describe(world: &World, Breakpoint { subject, happening }: Breakpoint) -> String {
    let who = match subject {
        Subject::Thing(id) => why::name(world, id),
        Subject::Any(kind) => format!("any {kind}"),
    };
    match happening {
        Happening::Event(event) => format!("{who} raises {event}"),
        Happening::State(state) => format!("{who} enters {state}"),
        Happening::Decision(behaviour) => format!("{who} chooses \"{behaviour}\""),
        Happening::Blow => format!("{who} is struck"),
        Happening::Refusal(attempt) => format!("{who} may not {attempt}"),
        Happening::HealthUnder(limit) => format!("{who} falls under {limit} health"),
    }
}

/// It opens the inspector if that is closed, or the game would seem to have frozen.
pub fn show_the_hit(world: &mut World) {
    if let Some(entry) = world.resource_mut::<Breakpoints>().hit.take() {
        let (name, what) = (why::name(world, entry.id), why::line(world, &entry));
        let mut inspector = world.resource_mut::<Inspector>();
        inspector.select(entry.id);
        inspector.is_open = true;
        inspector.news =
            Some(Ok(format!("Paused at tick {}: {name} {what}. The Log tab lists the breakpoints.", entry.tick)));
    }
}
