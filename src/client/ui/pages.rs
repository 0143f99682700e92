//! What each menu says and offers.

use bevy::prelude::*;
use strum::VariantArray;

use super::ending::Ending;
use super::fit::Fit;
use super::menu::Choice;
use super::{arena_pages, field_guide, prizes, run_pages, setting_out};
use crate::Scenario;
use crate::client::controls::{Binding, Device};
use crate::client::coop::{CutOff, Field, Term, hosting};
use crate::client::editor::{self, EditorRequest};
use crate::client::page::{self, IS_WEB};
use crate::client::saves::{SaveRequest, SaveStore};
use crate::client::screens::Menu;
use crate::client::session::{Mode, Session};
use crate::client::settings::{Slider, Switch};
use crate::client::wording::clock_time;
use crate::sim::core::Access;
use crate::sim::expedition::{Expedition, Tally};
use crate::sim::rules::player::PlayerName;

/// A page in words.
#[derive(Default)]
pub struct Contents {
    pub heading: String,
    pub lines: Vec<String>,
    pub figures: Vec<(&'static str, String)>,
    /// These stand side by side, above the rest.
    pub tiles: Vec<(String, Choice)>,
    pub choices: Vec<(String, Choice)>,
    /// Smaller words under the labels of some choices.
    pub details: Vec<(Choice, String)>,
}

impl Contents {
    pub fn new(heading: &str) -> Self {
        Self { heading: heading.into(), ..default() }
    }

    pub fn say(mut self, line: impl Into<String>) -> Self {
        self.lines.extend(Some(line.into()).filter(|line| !line.is_empty()));
        self
    }

    pub fn tile(mut self, tiles: impl IntoIterator<Item = (String, Choice)>) -> Self {
        self.tiles.extend(tiles);
        self
    }

    pub fn offer(self, label: &str, choice: Choice) -> Self {
        self.offer_if(true, label, choice)
    }

    pub fn offer_if(mut self, is_offered: bool, label: &str, choice: Choice) -> Self {
        self.choices.extend(is_offered.then(|| (label.into(), choice)));
        self
    }

    pub fn offer_in_detail(mut self, label: &str, detail: String, choice: Choice) -> Self {
        self.details.push((choice, detail));
        self.offer(label, choice)
    }
}

pub fn compose(world: &World) -> Option<Contents> {
    let name = world.resource::<Session>().scenario.as_ref().map_or("", |scenario| &scenario.name);
    let (save_store, ending) = (world.get_resource::<SaveStore>(), world.resource::<Ending>());
    let mode = world.resource::<Session>().mode;
    let (is_ours, leave) = if mode == Mode::Guest { (false, "Leave") } else { (true, "Title screen") };
    let has_saves = || is_ours && !run_pages::runs(world).is_ok_and(|runs| runs.is_empty());
    let list = Choice::Saves(SaveRequest::List(0));
    let may_retry = is_ours || Expedition::of(world).is_none();
    let (again, retry) = match Expedition::of(world) {
        Some(_) => ("Back to the waypost", Choice::Saves(SaveRequest::Retreat)),
        None => ("Try again", Choice::Retry),
    };
    let (is_tried, arenas) = (editor::is_being_tried(world), Choice::Saves(SaveRequest::ListArenas(0)));
    let (edit, to_the_editor) = match is_tried {
        true => ("Back to the editor", Choice::Editor(EditorRequest::Stop)),
        false => ("Edit a copy", Choice::Editor(EditorRequest::EditACopy)),
    };
    let has_a_text =
        |it: &Scenario| !it.is_a_save() && it.replay().is_none() || it.arena.is_some() || it.origin.is_some();
    let may_edit = mode == Mode::Alone
        && Expedition::of(world).is_none()
        && world.resource::<Session>().scenario.as_ref().is_some_and(has_a_text);
    let may_save = is_ours && !is_tried;
    let fields = |fields: [Field; 3]| fields.map(|field| (field.to_string(), Choice::Type(field)));
    let record = if ending.is_a_record { "Your best yet." } else { "" };
    Some(match **world.resource::<State<Menu>>() {
        Menu::None => return None,
        Menu::Title => run_pages::offer_to_continue(world)
            .offer_if(world.contains_resource::<CutOff>(), "Rejoin", Choice::Join)
            .offer("Expedition", Choice::Open(Menu::SetOut))
            .offer("Encounters", Choice::Open(Menu::Encounters))
            .offer("My arenas", arenas)
            .offer("Field guide", Choice::Open(Menu::FieldGuide))
            .offer("Sandbox", Choice::Play("sandbox"))
            .offer("Co-op", Choice::Open(Menu::Coop))
            .offer_if(IS_WEB || has_saves(), "Load", list)
            .offer("Settings", Choice::Open(Menu::Settings))
            .offer_if(!IS_WEB, "Quit", Choice::Quit),
        Menu::SetOut => setting_out::page(),
        Menu::FieldGuide => field_guide::list(world),
        Menu::Creature => field_guide::page(world).unwrap_or_else(|| Contents::default().offer("Back", Choice::Back)),
        Menu::Charms => charms(world).offer("Back", Choice::Back),
        Menu::Encounters => Contents::new("Encounters").tile(encounters()).offer("Back", Choice::Back),
        Menu::Arenas => arena_pages::list(world).offer("Back", Choice::Back),
        Menu::Arena => arena_pages::one_arena(world).unwrap_or_default().offer("Back", Choice::Back),
        Menu::Coop => (Contents::new("Co-op").say("Up to six lamplighters, on desktops and in browsers."))
            .tile(fields([Field::Name, Field::Address, Field::Password]))
            .offer("Join", Choice::Join)
            .offer_if(!IS_WEB, "Host a game", Choice::Open(Menu::Host))
            .offer("Back", Choice::Back),
        Menu::Host => (Contents::new("Host a game").tile(fields([Field::Name, Field::Port, Field::Password])))
            .tile([Term::Public, Term::Pvp].map(|term| (term.to_string(), Choice::Agree(term))))
            .offer("Expedition", Choice::Open(Menu::SetOut))
            .offer("Encounters", Choice::Open(Menu::Encounters))
            .offer("My arenas", arenas)
            .offer_if(has_saves(), "Load", list)
            .offer("Back", Choice::Back),
        Menu::Pause => (if mode == Mode::Alone { Contents::new("Paused").say(name) } else { company(world) })
            .offer("Resume", Choice::Back)
            .offer_if(!prizes::worn(world).is_empty(), "Charms", Choice::Open(Menu::Charms))
            .offer_if(may_save, "Save", Choice::Saves(SaveRequest::Save))
            .offer_if(may_save, "Load", list)
            .offer_if(may_save && IS_WEB, "Export a save", Choice::Saves(SaveRequest::Export))
            .offer_if(may_retry, again, retry)
            .offer_if(may_edit, edit, to_the_editor)
            .offer_if(*world.resource::<Device>() == Device::Touch, "Inspector", Choice::Inspect)
            .offer("Settings", Choice::Open(Menu::Settings))
            .offer(leave, Choice::ToTitle),
        Menu::Load => run_pages::list(world)
            .offer_if(IS_WEB, "Import a save", Choice::Saves(SaveRequest::Import))
            .offer("Back", Choice::Back),
        Menu::Run => run_pages::one_run(world).unwrap_or_default().offer("Back", Choice::Back),
        Menu::Question => run_pages::question(world)?,
        Menu::Settings => Contents::new("Settings")
            .tile(
                Slider::VARIANTS
                    .iter()
                    .filter(|dial| **dial != Slider::UiScale || !world.resource::<Fit>().is_a_phone())
                    .map(|dial| (dial.to_string(), Choice::Turn(*dial))),
            )
            .tile(
                Switch::VARIANTS
                    .iter()
                    .filter(|switch| **switch != Switch::Fullscreen || !page::has_no_full_screen())
                    .map(|switch| (switch.to_string(), Choice::Flip(*switch))),
            )
            .offer("Controls", Choice::Open(Menu::Controls))
            .offer("Back", Choice::Back),
        Menu::Controls => Contents::new("Controls")
            .say("Choose one, then press its new key or button. A click walks, acts and attacks; the wheel zooms.")
            .tile(Binding::VARIANTS.iter().map(|order| (order.to_string(), Choice::Rebind(*order))))
            .offer("Restore the usual", Choice::Unbind)
            .offer("Back", Choice::Back),
        Menu::Map => Contents::new(name).offer("Back", Choice::Back),
        Menu::Victory => (Contents::new("The light holds").say(format!("{name}, in {}.", clock_time(ending.won_at))))
            .say(record)
            .offer("Keep exploring", Choice::Back)
            .offer("Play again", Choice::Retry)
            .offer_if(may_edit, edit, to_the_editor)
            .offer(leave, Choice::ToTitle),
        Menu::Defeat => {
            (Contents::new("Your light went out").say(&ending.cause).say(ending.advice).offer(again, retry))
                .offer_if(
                    may_save,
                    "Load",
                    save_store.and_then(SaveStore::present_run).map_or(list, |id| Choice::Saves(SaveRequest::Show(id))),
                )
                .offer_if(may_edit, edit, to_the_editor)
                .offer("Linger as a ghost", Choice::Back)
                .offer(leave, Choice::ToTitle)
        }
        Menu::Ending => Contents { figures: figures(world)?, ..Contents::new("The road is alight") }
            .say("From the camp to the moon dais,\nnobody need walk in the dark again.")
            .say(record)
            .offer("Keep exploring", Choice::Back)
            .offer_if(is_ours, "Another cave", Choice::Open(Menu::SetOut))
            .offer(leave, Choice::ToTitle),
    })
}

fn company(world: &World) -> Contents {
    let names: Vec<&str> =
        world.ids().into_iter().filter_map(|id| Some(&*world.read::<PlayerName>(id)?.name)).collect();
    Contents::new("The game goes on").say(names.join(", ")).say(hosting::whereabouts(world).unwrap_or_default())
}

fn charms(world: &World) -> Contents {
    let tuning = world.world_tuning();
    let lines = prizes::worn(world).into_iter().map(|charm| format!("{}: {}", charm.name(), charm.describe(&tuning)));
    Contents::new("Charms").say(lines.collect::<Vec<_>>().join("\n"))
}

fn encounters() -> impl Iterator<Item = (String, Choice)> {
    let card = |key| Scenario::open(key).ok().filter(|it| it.goal.is_some()).map(|it| (it.name, Choice::Play(key)));
    Scenario::built_in().filter_map(card)
}

fn figures(world: &World) -> Option<Vec<(&'static str, String)>> {
    let Expedition { seed, tally, .. } = Expedition::of(world)?;
    let Tally { posts_set, foes_fallen, baits_sprung, blows_taken } = *tally;
    Some(vec![
        ("Time", clock_time(world.resource::<Ending>().won_at)),
        ("Posts set", posts_set.to_string()),
        ("Foes slain", foes_fallen.to_string()),
        ("Baits sprung", baits_sprung.to_string()),
        ("Blows taken", blows_taken.to_string()),
        ("The cave's seed", seed.to_string()),
    ])
}
