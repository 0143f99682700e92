//! The log: what happened, newest first. Any line opens into its causes, and a blow into its arithmetic.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, text::LayoutJob};
use strum::VariantArray;

use super::theme::{self, ACCENT, ALARM, CALM, FAINT, TEXT};
use super::{Inspector, Travel, breakpoints, scrolling, search_words, why};
use crate::client::breakpoints::Happening;
use crate::history::Journal;
use crate::sim::core::damage::DamageLedger;
use crate::sim::core::trace::{Choice, Entry, Note};
use crate::sim::core::{Access, Damage, EventKind, Id, Labels, Ticks};

const MOST_PAST: usize = 80;
/// After a rewind, a little of what is still to come is shown too.
const MOST_AHEAD: usize = 10;

#[derive(strum::IntoStaticStr, strum::VariantArray, Clone, Copy, PartialEq)]
pub enum Sort {
    Blows,
    States,
    Decisions,
    Refusals,
    Events,
}

#[derive(Default)]
pub struct Filter {
    text: String,
    /// With none, every sort is shown.
    sorts: Vec<Sort>,
    is_about_the_selection: bool,
    /// The line that is open: its tick, and its place among that tick's.
    open: Option<(Ticks, usize)>,
}

impl Filter {
    /// The line that is open, if it is a choice.
    pub fn open_choice<'a>(&self, journal: &'a Journal) -> Option<&'a Choice> {
        let (tick, place) = self.open?;
        match &journal.entries.get(tick.checked_sub(1).map_or(0, |before| journal.count_until(before)) + place)?.note {
            Note::Choice(choice) => Some(choice),
            _ => None,
        }
    }
}

impl Sort {
    fn of(note: &Note) -> Self {
        match note {
            Note::Blow { .. } => Self::Blows,
            Note::Transition { .. } => Self::States,
            Note::Decision { .. } | Note::Choice(_) => Self::Decisions,
            Note::Refused { .. } => Self::Refusals,
            Note::Event(_) => Self::Events,
        }
    }

    /// Events are many, and the rest lead back to those that mattered.
    pub fn is_telling(self) -> bool {
        self != Self::Events
    }

    fn colour(self) -> Color32 {
        match self {
            Self::Blows => ALARM,
            Self::States => TEXT,
            Self::Decisions => CALM,
            Self::Refusals => Color32::from_rgb(0xc6, 0x9c, 0xd8),
            Self::Events => Color32::from_rgb(0xb0, 0xa4, 0x94),
        }
    }
}

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    breakpoints::list(ui, world, inspector);
    inspector.search_box(ui, "Filter by name, kind, event or state", |inspector| &mut inspector.log.text);
    ui.horizontal_wrapped(|ui| {
        for &sort in Sort::VARIANTS {
            let (label, was_on) = (<&str>::from(sort), inspector.log.sorts.contains(&sort));
            if inspector.mark(label, ui.selectable_label(was_on, RichText::new(label).color(sort.colour()))).clicked() {
                inspector.log.sorts.retain(|other| *other != sort);
                inspector.log.sorts.extend((!was_on).then_some(sort));
            }
        }
    });
    ui.checkbox(&mut inspector.log.is_about_the_selection, "Only about the selected thing");
    ui.separator();
    let Filter { text, sorts, is_about_the_selection, .. } = &inspector.log;
    let (words, sorts) = (search_words(text), sorts.clone());
    let subject = inspector.selected.filter(|_| *is_about_the_selection);
    let passes = |entry: &Entry| {
        (sorts.is_empty() || sorts.contains(&Sort::of(&entry.note)))
            && subject.is_none_or(|id| is_about(entry, id))
            && words.iter().all(|word| mentions(world, entry, word))
    };
    scrolling(ui, "log", |ui| show_lines(ui, world, None, inspector, passes));
}

pub fn show_about(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector, is_wanted: fn(Sort) -> bool) {
    show_lines(ui, world, Some(id), inspector, |entry| is_about(entry, id) && is_wanted(Sort::of(&entry.note)));
}

fn is_about(entry: &Entry, id: Id) -> bool {
    entry.id == id || matches!(entry.note, Note::Blow { by: Some(by), .. } if by == id)
}

/// Goes by names alone, since wording every entry on every frame would be slow.
fn mentions(world: &World, entry: &Entry, word: &str) -> bool {
    let topic: &str = match &entry.note {
        Note::Event(event) => EventKind::from(event).into(),
        Note::Transition { to, .. } => to.into(),
        Note::Decision { behaviour, .. } => behaviour,
        Note::Choice(choice) => choice.course,
        Note::Blow { .. } => "blow",
        Note::Refused { .. } => "refused",
    };
    let label = world.resource::<Labels>().0.get(&entry.id).map_or("", String::as_str);
    Id::parse(word) == Some(entry.id) || [topic, entry.kind.into(), label].iter().any(|name| name.contains(word))
}

/// The lines that are about `subject` itself do not name it.
fn show_lines(
    ui: &mut egui::Ui,
    world: &World,
    subject: Option<Id>,
    inspector: &mut Inspector,
    passes: impl Fn(&Entry) -> bool,
) {
    let journal = world.resource::<Journal>();
    let (present, passes) = (journal.count_until(world.now()), |index: &usize| passes(&journal.entries[*index]));
    let ahead: Vec<usize> = (present..journal.entries.len()).filter(passes).take(MOST_AHEAD).collect();
    let past: Vec<usize> = (0..present).rev().filter(passes).take(MOST_PAST).collect();
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
        ahead.iter().rev().for_each(|index| show_line(ui, world, *index, subject, inspector));
        if !ahead.is_empty() {
            ui.label(RichText::new(format!("⏶ still to come   ⏷ up to tick {}", world.now())).size(11.0).color(ACCENT));
        }
        past.iter().for_each(|index| show_line(ui, world, *index, subject, inspector));
    });
    if ahead.is_empty() && past.is_empty() {
        ui.weak("Nothing yet.");
    }
}

fn sentence(world: &World, entry: &Entry, subject: Option<Id>) -> LayoutJob {
    let mut job = LayoutJob::default();
    let format =
        |font, colour| egui::TextFormat { valign: egui::Align::Center, ..egui::TextFormat::simple(font, colour) };
    let body = egui::FontId::proportional(12.5);
    job.append(&format!("{:>5} ", entry.tick), 0.0, format(egui::FontId::monospace(10.0), FAINT));
    if subject != Some(entry.id) {
        let name = world.resource::<Labels>().0.get(&entry.id).cloned();
        job.append(&name.unwrap_or_else(|| format!("{} {}", entry.kind, entry.id)), 0.0, format(body.clone(), ACCENT));
    }
    job.append(&why::line(world, entry), 4.0, format(body, Sort::of(&entry.note).colour()));
    job
}

fn show_line(ui: &mut egui::Ui, world: &World, index: usize, subject: Option<Id>, inspector: &mut Inspector) {
    let journal = world.resource::<Journal>();
    let entry = &journal.entries[index];
    let key = (entry.tick, index - entry.tick.checked_sub(1).map_or(0, |before| journal.count_until(before)));
    let is_open = inspector.log.open == Some(key);
    // The usual fill of a selection is too near to the colours of the lines.
    let button = egui::Button::selectable(is_open, sentence(world, entry, subject)).wrap();
    let row = ui.add(if is_open { button.fill(theme::WELL) } else { button });
    if inspector.mark(format!("{} {}", entry.tick, why::line(world, entry)), row).clicked() {
        inspector.log.open = (!is_open).then_some(key);
    }
    if is_open {
        let card = egui::Frame::new().fill(theme::WELL).corner_radius(4).inner_margin(8);
        card.show(ui, |ui| ui.vertical(|ui| show_details(ui, world, index, inspector)));
    }
}

fn show_details(ui: &mut egui::Ui, world: &World, index: usize, inspector: &mut Inspector) {
    let journal = world.resource::<Journal>();
    let entry = &journal.entries[index];
    ui.set_width(ui.available_width());
    ui.spacing_mut().item_spacing.y = 3.0;
    if let Note::Blow { ledger, lost, left, passed_to: None, .. } = &entry.note {
        show_arithmetic(ui, ledger, *lost, *left);
    }
    show_grounds(ui, world, entry);
    for (depth, cause) in why::chain(journal, index).enumerate() {
        if depth == 0 {
            theme::heading(ui, "Because");
        }
        ui.add(egui::Label::new(sentence(world, cause, None)).wrap());
        show_grounds(ui, world, cause);
    }
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        if inspector.button(ui, "Go to this tick", "Rewinds, or winds on") {
            inspector.travel = Some(Travel::To(entry.tick));
        }
        if inspector.button(ui, "Select it", "Opens the thing that this happened to") {
            inspector.select(entry.id);
        }
    });
    ui.weak("Pause when this happens again");
    ui.horizontal_wrapped(|ui| {
        breakpoints::offer(ui, world, (entry.id, entry.kind), Happening::like(&entry.note), inspector)
    });
}

fn show_grounds(ui: &mut egui::Ui, world: &World, entry: &Entry) {
    let grounds = match &entry.note {
        Note::Decision { reasons, .. } => Some(reasons.clone()),
        Note::Choice(choice) => Some(choice.reasons.clone()),
        _ => why::circumstance(world, entry),
    };
    if let Some(grounds) = grounds {
        ui.horizontal(|ui| {
            ui.add_space(40.0);
            ui.add(egui::Label::new(RichText::new(grounds).size(11.0).weak()).wrap());
        });
    }
}

fn show_arithmetic(ui: &mut egui::Ui, DamageLedger(steps): &DamageLedger, lost: Option<f32>, left: f32) {
    egui::Grid::new("ledger").striped(true).show(ui, |ui| {
        for heading in ["Step", "change", "physical", "planar"] {
            ui.weak(heading);
        }
        ui.end_row();
        let total = |damage: Damage| damage.physical + damage.planar;
        let befores = std::iter::once(None).chain(steps.iter().map(|(_, damage)| Some(total(*damage))));
        for (before, &(step, damage)) in befores.zip(steps) {
            let change = before.map(|before| format!("{:+.2}", total(damage) - before)).unwrap_or_default();
            for cell in [step.to_string(), change, why::number(damage.physical), why::number(damage.planar)] {
                ui.label(cell);
            }
            ui.end_row();
        }
    });
    ui.colored_label(
        ALARM,
        match lost {
            Some(lost) => {
                format!("Health {} less {} leaves {}", why::number(left + lost), why::number(lost), why::number(left))
            }
            None => "Blocked: no health is lost".into(),
        },
    );
}
