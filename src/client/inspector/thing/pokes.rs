//! Things to do to a thing.

use bevy::prelude::*;
use bevy_egui::egui;
use strum::VariantArray;

use crate::client::inspector::chooser::{Choice, choose};
use crate::client::inspector::{Click, Inspector, clipboard, spawning, theme};
use crate::client::session::Session;
use crate::sim::core::locomotion::Walker;
use crate::sim::core::{Access, Event, EventKind, Facing, Id, Knock, Tags};
use crate::sim::edit::{self, Edit};
use crate::sim::expedition::charms::Charm;
use crate::sim::rules::ground::work::Workable;
use crate::sim::rules::statuses::cold::Freezable;
use crate::sim::rules::statuses::fire::Flammable;
use crate::sim::rules::statuses::shock::Shockable;
use crate::sim::rules::statuses::sleep::SleepTuning;
use crate::sim::rules::statuses::{Affliction, haunting, weather};
use crate::sim::rules::vitals::health;

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    ui.horizontal_wrapped(|ui| {
        if world.position(id).is_some() {
            inspector.offer(ui, Click::Teleport);
        }
        inspector.offer(ui, Click::Clone);
        if inspector.button(ui, "Copy", "To paste here, or in another run (Ctrl+C)") {
            clipboard::copy(world, id, inspector);
        }
        if inspector.button(ui, "Remove", "With no death and no loot") {
            inspector.edits.push(Edit::Remove(id));
        }
        let gifts = spawning::all(world).filter(|item| edit::can_hold(world, id, item.kind));
        menu(ui, "Give…", gifts.map(|item| Choice::new(item, Edit::Give { id, item })).collect(), inspector);
        let charms = Charm::VARIANTS.iter().filter(|it| world.is(id, Tags::PLAYER) && !it.is_worn_by(world, id));
        menu(ui, "Charm…", charms.map(|&charm| Choice::new(charm, Edit::Charm { id, charm })).collect(), inspector);
        let send = |event: Event| {
            Choice::new(EventKind::from(event), Edit::Send { id, event: event.addressed(world, id, None) })
        };
        menu(ui, "Send an event…", Event::REQUESTS.map(send).into(), inspector);
    });
    theme::heading(ui, "Harm and help");
    ui.horizontal_wrapped(|ui| {
        for (label, _, edit) in pokes(world, id).into_iter().filter(|(_, applies, _)| *applies) {
            if inspector.mark(label, ui.button(label)).clicked() {
                inspector.edits.push(edit);
            }
        }
    });
    ui.add_space(6.0);
}

fn menu(ui: &mut egui::Ui, title: &'static str, choices: Vec<Choice<Edit>>, inspector: &mut Inspector) {
    if !choices.is_empty() {
        let button = inspector.mark(title, ui.button(title));
        inspector.edits.extend(choose(&button, || choices.into_iter()));
    }
}

/// Each with whether it applies.
fn pokes(world: &World, id: Id) -> [(&'static str, bool, Edit); 15] {
    let afflict = |affliction| Edit::Afflict { id, affliction };
    let hit = |amount, is_electric| Edit::Damage { id, amount, by: None, is_electric };
    let (is_alive, is_burning, walks) =
        (health::is_alive(world, id), world.is(id, Tags::FIRE | Tags::SMOLDER), world.has::<Walker>(id));
    let from = world.position(id).unwrap_or_default() + world.read::<Facing>(id).map_or(Vec2::X, |facing| facing.0);
    let knock = Knock { from, radius: 2.0, strength: 1.0, lands: false };
    let player = world.resource::<Session>().player.filter(|player| *player != id && walks);
    let resistance = world.read::<Freezable>(id).map(|cold| cold.tuning.resistance);
    [
        ("Hit for 10", is_alive, hit(10.0, false)),
        ("Hit for 100", is_alive, hit(100.0, false)),
        ("Heal", is_alive, Edit::Heal(id)),
        ("Kill", is_alive, Edit::Kill(id)),
        ("Shock", is_alive && world.has::<Shockable>(id), hit(10.0, true)),
        ("Ignite", world.has::<Flammable>(id) && !is_burning, afflict(Affliction::Ignite)),
        ("Put out", is_burning, afflict(Affliction::Extinguish)),
        ("Chill", resistance.is_some(), afflict(Affliction::Chill(1.0))),
        ("Freeze", resistance.is_some(), afflict(Affliction::Chill(resistance.unwrap_or(0.0)))),
        ("Dose", walks, afflict(Affliction::Dose(2.0, world.world_tuning::<SleepTuning>().usual_dose))),
        ("Soak", is_alive, afflict(Affliction::Soak(weather::SOAKED))),
        ("Knock back", world.is(id, Tags::PLAYER), afflict(Affliction::Knock(knock))),
        ("Haunt", haunting::can_be_haunted(world, id), afflict(Affliction::Haunt)),
        ("Destroy", world.has::<Workable>(id), Edit::Destroy(id)),
        ("Target the player", player.is_some(), Edit::Target { id, target: player.unwrap_or(id) }),
    ]
}
