//! One thing, opened up.

mod brain;
pub mod components;
pub mod design;
mod pokes;
mod states;

use bevy::prelude::*;
use bevy_egui::egui;
use strum::VariantArray;

use super::theme::{self, ACCENT};
use super::{Inspector, breakpoints, log, scrolling, special, why};
use crate::client::session::{Mode, Session};
use crate::client::wording::true_name;
use crate::sim::core::brain::Brain;
use crate::sim::core::graph::InState;
use crate::sim::core::{Access, Id};
use crate::sim::rules::combat::weapon::WieldedWeapon;
use crate::sim::rules::combat::{Combat, Fighter, allies, chase, targets};
use crate::sim::rules::items::{Held, inventory};
use crate::sim::rules::statuses::devoured;
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::{parts, riding};

/// The timeline has room for this many tracks besides the selected thing's.
const MOST_PINS: usize = 4;

#[derive(strum::IntoStaticStr, strum::VariantArray, Clone, Copy, PartialEq, Default)]
pub enum Page {
    #[default]
    Why,
    State,
    Brain,
    Parts,
    Poke,
    Design,
    Data,
}

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    let Some((id, kind)) = inspector.selected.and_then(|id| Some((id, world.kind(id)?))) else {
        ui.weak(match inspector.selected {
            Some(gone) => format!("{gone} does not exist at this tick."),
            None => "Click anything in the cave, or in the list.".into(),
        });
        return;
    };
    ui.horizontal(|ui| {
        ui.scope(|ui| {
            ui.set_max_width((ui.available_width() - 190.0).max(60.0));
            let name = egui::RichText::new(true_name(world, id).unwrap_or_default()).heading().color(ACCENT);
            ui.add(egui::Label::new(name).truncate());
        });
        let health = world.read::<Health>(id).map(|it| format!("  {:.0} of {:.0}", it.meter.value, it.meter.max));
        ui.weak(format!("{id}{}", health.unwrap_or_default()));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| show_holds(ui, id, inspector));
    });
    let applies = |page: &Page| match page {
        Page::State => world.has::<InState>(id),
        Page::Brain => world.has::<Brain>(id),
        Page::Parts => world.has::<parts::Parts>(parts::whole_or_self(world, id)),
        Page::Poke => world.resource::<Session>().mode != Mode::Guest,
        _ => true,
    };
    let pages: Vec<Page> = Page::VARIANTS.iter().copied().filter(applies).collect();
    let shown = if applies(&inspector.page) { inspector.page } else { Page::Why };
    let page = inspector.tabs(ui, &pages, shown);
    if page != shown {
        inspector.page = page;
    }
    scrolling(ui, page.into(), |ui| {
        ui.push_id(kind, |ui| match page {
            Page::Why => show_overview(ui, world, id, inspector),
            Page::State => states::show(ui, world, id, inspector),
            Page::Brain => brain::show(ui, world, id),
            Page::Poke => {
                pokes::show(ui, world, id, inspector);
                breakpoints::offer_on_health(ui, world, id, inspector);
                special::show(ui, world, id, inspector);
            }
            Page::Parts => special::show_parts(ui, world, id, inspector),
            Page::Design => design::show(ui, world, id, inspector),
            Page::Data => components::show(ui, world, id, inspector),
        });
    });
}

fn show_holds(ui: &mut egui::Ui, id: Id, inspector: &mut Inspector) {
    let follow = ui.toggle_value(&mut inspector.is_following, "Follow");
    inspector.mark("Follow", follow).on_hover_text("The camera stays on what is selected");
    let was_pinned = inspector.pinned.contains(&id);
    let pin = ui.selectable_label(was_pinned, "Pin").on_hover_text("It keeps its track on the timeline");
    if inspector.mark("Pin", pin).clicked() {
        inspector.pinned.retain(|other| *other != id);
        inspector.pinned.extend((!was_pinned).then_some(id));
        inspector.pinned.drain(..inspector.pinned.len().saturating_sub(MOST_PINS));
    }
}

fn show_overview(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    ui.weak(world.tags(id).names().join("  "));
    show_links(ui, world, id, inspector);
    if let Some(numbers) = targets::of(world, id).and_then(|_| damage_and_cooldown(world, id)) {
        ui.label(format!("{}; {numbers}", chase::standing(world, id)));
    }
    brain::show_winner(ui, world, id);
    if let Some((tick, choice)) = why::choices(world, id).next() {
        ui.horizontal_wrapped(|ui| {
            ui.weak(format!("On tick {tick}"));
            ui.colored_label(theme::CALM, format!("it chose to {}", choice.course));
        });
        ui.label(egui::RichText::new(&choice.reasons).size(11.0).weak());
    }
    theme::heading(ui, "Lately: click a line to see why");
    log::show_about(ui, world, id, inspector, log::Sort::is_telling);
}

/// The damage is physical, and before any factor: the log has the arithmetic of each blow.
fn damage_and_cooldown(world: &World, id: Id) -> Option<String> {
    let unarmed = world.read::<Fighter>(riding::mount_of(world, id).unwrap_or(id))?.damage;
    let damage = WieldedWeapon::wielded(world, id).map_or(unarmed, |arms| arms.weapon.damage);
    let cooldown = why::seconds_until(world, world.read::<Combat>(id)?.ready_at);
    Some(format!("damage {}, cooldown {cooldown:.1} s", why::number(damage)))
}

fn show_links(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let groups = [
        ("Target", Vec::from_iter(targets::of(world, id))),
        ("Held by", Vec::from_iter(world.read::<Held>(id).map(|held| held.0))),
        ("Part of", Vec::from_iter(parts::whole_of(world, id))),
        ("Inside", Vec::from_iter(devoured::devourer_of(world, id))),
        ("Follows", Vec::from_iter(allies::leader_of(world, id))),
        ("Rides", Vec::from_iter(riding::mount_of(world, id))),
        ("Chained to", special::partners(world, id)),
        ("Holds", inventory::items_of(world, id)),
    ];
    for (label, others) in
        groups.into_iter().chain(special::overlays::links(world, id)).filter(|(_, others)| !others.is_empty())
    {
        ui.horizontal_wrapped(|ui| {
            ui.weak(label);
            for other in others {
                if ui.link(why::name(world, other)).clicked() {
                    inspector.select(other);
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn the_combat_line_gives_the_damage_and_what_is_left_of_the_cooldown() {
        let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
        let world = simulation.world_mut();
        let ready_at = world.now() + 45;
        world.change(Id(1), |fighter: &mut Fighter| fighter.damage = 12.5);
        world.change(Id(1), |combat: &mut Combat| combat.ready_at = ready_at);
        assert_eq!(damage_and_cooldown(world, Id(1)).as_deref(), Some("damage 12.5, cooldown 1.5 s"));
    }
}
