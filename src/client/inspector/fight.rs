//! A thing's part in the fighting: ways to poke it, its standing with its target, and the last blow that it took.

use bevy::prelude::*;
use bevy_egui::egui;

use super::Inspector;
use crate::client::session::Session;
use crate::sim::combat::blow::{Blow, Damage, Ledger};
use crate::sim::combat::dealing::{self, Manner};
use crate::sim::combat::rules::Pair;
use crate::sim::combat::weapon::Arms;
use crate::sim::combat::{Combat, Fighter, attack};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::{Access, Facing, Id, Knock, Tags};
use crate::sim::edit::Edit;
use crate::sim::statuses::cold::Freezable;
use crate::sim::statuses::fire::Flammable;
use crate::sim::statuses::shock::Shockable;
use crate::sim::statuses::{Affliction, haunting, weather};
use crate::sim::vitals::health;
use crate::sim::world::work::Workable;

pub fn show_pokes(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let afflict = |affliction| Edit::Afflict { id, affliction };
    let (is_alive, is_burning, walks) =
        (health::is_alive(world, id), world.is(id, Tags::FIRE | Tags::SMOLDER), world.has::<Walker>(id));
    let from = world.position(id).unwrap_or_default() + world.read::<Facing>(id).map_or(Vec2::X, |facing| facing.0);
    let player = world.resource::<Session>().player.filter(|player| *player != id && walks);
    let pokes = [
        ("Hit for 10", is_alive, Edit::Damage { id, amount: 10.0, by: None, is_electric: false }),
        (
            "Shock",
            is_alive && world.has::<Shockable>(id),
            Edit::Damage { id, amount: 10.0, by: None, is_electric: true },
        ),
        ("Ignite", world.has::<Flammable>(id) && !is_burning, afflict(Affliction::Ignite)),
        ("Put out", is_burning, afflict(Affliction::Extinguish)),
        ("Chill", world.has::<Freezable>(id), afflict(Affliction::Chill(1.0))),
        ("Dose", walks, afflict(Affliction::Dose(2.0, world.tuning().sleep.usual_dose))),
        ("Soak", is_alive, afflict(Affliction::Soak(weather::SOAKED))),
        (
            "Knock back",
            world.is(id, Tags::PLAYER),
            afflict(Affliction::Knock(Knock { from, radius: 2.0, strength: 1.0, lands: false })),
        ),
        ("Haunt", haunting::can_be_haunted(world, id), afflict(Affliction::Haunt)),
        ("Destroy", world.has::<Workable>(id), Edit::Destroy(id)),
        ("Target the player", player.is_some(), Edit::Target { id, target: player.unwrap_or(id) }),
    ];
    ui.horizontal_wrapped(|ui| {
        for (label, _, edit) in pokes.into_iter().filter(|(_, applies, _)| *applies) {
            if inspector.mark(label, ui.small_button(label)).clicked() {
                inspector.edits.push(edit);
            }
        }
    });
}

pub fn show(ui: &mut egui::Ui, world: &World, id: Id) {
    if !world.has::<Fighter>(id) {
        return;
    }
    egui::CollapsingHeader::new("Fight").default_open(true).show(ui, |ui| {
        ui.label(standing(world, id).unwrap_or_else(|| "No target.".into()));
        let Some(Ledger(steps)) = world.read(id) else { return };
        egui::Grid::new("ledger").striped(true).show(ui, |ui| {
            for heading in ["Last blow taken", "physical", "planar"] {
                ui.weak(heading);
            }
            ui.end_row();
            for (step, Damage { physical, planar }) in steps {
                for cell in [step.to_string(), format!("{physical:.2}"), format!("{planar:.2}")] {
                    ui.label(cell);
                }
                ui.end_row();
            }
        });
    });
}

fn standing(world: &World, id: Id) -> Option<String> {
    let combat = world.read::<Combat>(id)?;
    let pair = Pair::of(world, id, combat.target?).ok()?;
    let arms = Arms::wielded(world, id);
    let blank = Blow { by: Some(id), arms, stimulus: arms.and_then(|arms| arms.weapon.stimulus), ..default() };
    let Damage { physical, planar } = dealing::deal(world, id, pair.it.id, blank, Manner::Direct { swing: 1.0 }).damage;
    let verdict = attack::can_attack(world, id, pair.it.id).and_then(|()| pair.attackable());
    Some(format!(
        "Target {}, damage {:.1}, distance {:.1}, reach {:.1}, cooldown {} ticks. {}",
        pair.it.id,
        physical + planar,
        pair.distance(),
        pair.reach(),
        combat.ready_at.saturating_sub(world.now()),
        verdict.map_or_else(|refusal| format!("No attack: {refusal}."), |()| "It can attack.".into()),
    ))
}
