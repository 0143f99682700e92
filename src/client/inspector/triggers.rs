//! The scenario's triggers, and what each is waiting for.

use bevy::prelude::*;
use bevy_egui::egui;

use super::{Inspector, theme, why};
use crate::sim::core::{Access, Id, Labels, Ticks};
use crate::sim::goal;
use crate::sim::rules::vitals::health::Health;
use crate::sim::script::{Condition, Deed, Trigger, Triggers};

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    let triggers = &world.resource::<Triggers>().0;
    if !triggers.is_empty() {
        theme::heading(ui, "Triggers");
    }
    for trigger in triggers {
        ui.horizontal_wrapped(|ui| {
            let colour = if trigger.is_spent() { theme::FAINT } else { theme::TEXT };
            ui.colored_label(colour, title(trigger));
            for &id in trigger.kept_ids.iter().filter(|id| world.kind(**id).is_some()).take(MOST_NAMED) {
                if ui.link(world.resource::<Labels>().name(id)).clicked() {
                    inspector.select(id);
                }
            }
        });
        ui.weak(status(world, trigger));
    }
}

const MOST_NAMED: usize = 6;

fn title(trigger: &Trigger) -> String {
    match &*trigger.deed {
        Deed::Spawn(spawn) => format!("Spawn {} × {}", spawn.count, spawn.kind),
        Deed::Act(act) => format!("Act on {}: {}", act.who, act.verb),
    }
}

fn status(world: &World, trigger: &Trigger) -> String {
    let so_far = if trigger.times > 0 { format!(" Times so far: {}.", trigger.times) } else { String::new() };
    match trigger.due {
        _ if trigger.is_spent() => "Done.".into(),
        Some(due) => format!("Set off, and due in {:.1} s.{so_far}", why::seconds_until(world, due)),
        None if trigger.is_holding => format!("Waits for its condition to lapse, and then to hold again.{so_far}"),
        None => format!("Waits for {}.{so_far}", awaited(world, trigger)),
    }
}

fn awaited(world: &World, trigger: &Trigger) -> String {
    let name = |id: &Id| world.resource::<Labels>().name(*id);
    let next_multiple = |period: Ticks| (world.now() + 1).next_multiple_of(period.max(1));
    match &trigger.when {
        Condition::Tick(tick) => format!("tick {}", if trigger.repeats { next_multiple(*tick) } else { *tick }),
        Condition::Dead { things, kinds } => {
            let stands = |id: &&Id| goal::is_yet_to_be_beaten(world, **id);
            let things = things.iter().filter(stands).take(MOST_NAMED).map(name);
            let foes: Vec<String> = things.chain(kinds.iter().map(|kind| format!("every {kind}"))).collect();
            format!("{} to be beaten", foes.join(", "))
        }
        Condition::Near { at, within } => format!("a player within {within} of {}, {}", at.x, at.y),
        Condition::HealthBelow { who, share } => {
            let now = world.read::<Health>(*who).map(|health| format!("at {:.0}%", 100.0 * health.meter.fraction()));
            format!(
                "{} to fall under {:.0}% health; it is {}",
                name(who),
                100.0 * share,
                now.unwrap_or("not here".into())
            )
        }
        Condition::Event { who, event } => format!("{} to raise {event}", name(who)),
    }
}
