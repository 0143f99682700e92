//! Scenarios: one file sets up a world, and is an encounter, a test and a bug report all at once.

mod act;
pub mod arena;
#[cfg(feature = "client")]
pub mod at_rest;
mod backdrop;
mod cave;
#[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "a page reads expectations, but never checks them"))]
pub mod expect;
#[cfg(any(feature = "client", test))]
pub mod export;
mod format;
mod goal;
pub mod keys;
pub mod link;
mod parse;
#[cfg(feature = "client")]
mod portrait;
mod recipe;
#[cfg(all(feature = "client", not(target_arch = "wasm32")))]
mod reloading;
pub mod replay;
pub mod report;
mod spawn;
mod staging;
mod trigger;
mod variant;
pub mod vocabulary;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use self::act::act_now;
pub use self::backdrop::Backdrop;
#[cfg(feature = "client")]
pub use self::cave::built_in_rooms;
use self::goal::GoalPlan;
pub use self::recipe::Recipe;
pub use self::staging::stage;
use crate::autopilot::Style;
use crate::files::{InputError, Source, tuning};
use crate::names;
#[cfg(any(feature = "client", test))]
use crate::save::runs::{RunId, SaveName};
#[cfg(any(feature = "client", test))]
use crate::save::store::Store;
use crate::save::{Heading, Save};
use crate::scenario::replay::Replay;
use crate::sim::core::tuning::{Numbers, Tuning};
use crate::sim::core::{Switches, Ticks, TileMap, Variants};
use crate::sim::script::{Act, Deed};
use crate::sim::spawn::Spawn;

const BUILT_IN: [(&str, &str); 15] = [
    ("expedition", include_str!("../../assets/scenarios/expedition.toml")),
    ("lure_grove", include_str!("../../assets/scenarios/lure_grove.toml")),
    ("lantern_festival", include_str!("../../assets/scenarios/lantern_festival.toml")),
    ("lantern_road", include_str!("../../assets/scenarios/lantern_road.toml")),
    ("worm_boss", include_str!("../../assets/scenarios/worm_boss.toml")),
    ("centipede", include_str!("../../assets/scenarios/centipede.toml")),
    ("gestalt_hunt", include_str!("../../assets/scenarios/gestalt_hunt.toml")),
    ("evolved_guard", include_str!("../../assets/scenarios/evolved_guard.toml")),
    ("researcher", include_str!("../../assets/scenarios/researcher.toml")),
    ("guardian", include_str!("../../assets/scenarios/guardian.toml")),
    ("three_sisters", include_str!("../../assets/scenarios/three_sisters.toml")),
    ("last_stand", include_str!("../../assets/scenarios/last_stand.toml")),
    ("broken_ring", include_str!("../../assets/scenarios/broken_ring.toml")),
    ("armoury", include_str!("../../assets/scenarios/armoury.toml")),
    ("sandbox", include_str!("../../assets/scenarios/sandbox.toml")),
];

/// A scenario, a save or a replay that has been read and checked. The format is in `docs/scenarios.md`.
#[derive(Clone)]
pub struct Scenario {
    pub(crate) name: String,
    pub(crate) briefing: String,
    pub(crate) seed: u64,
    #[cfg_attr(target_arch = "wasm32", expect(dead_code))]
    pub(crate) ticks: Ticks,
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub(crate) opens_inspector: bool,
    pub(crate) goal: Option<GoalPlan>,
    #[cfg_attr(target_arch = "wasm32", expect(dead_code))]
    pub(crate) expectations: Vec<expect::Expectation>,
    /// The built-in scenario that it is, or that it was saved from.
    pub(crate) origin: Option<String>,
    /// The text of the arena that it is, or that it was saved from.
    pub(crate) arena: Option<Arc<str>>,
    /// A saved world, in place of a map and spawns.
    save: Option<Arc<Save>>,
    /// A recording that is to be played over it.
    replay: Option<Arc<Replay>>,
    source: Arc<Source>,
    /// The scenario file that it was read from, and the tuning file that it names.
    #[cfg_attr(any(not(feature = "client"), target_arch = "wasm32"), expect(dead_code))]
    file: Option<PathBuf>,
    tuning_file: Option<PathBuf>,
    /// What was asked for beyond its text: a seed, the bot, and presets or tuning files.
    reseed: Option<u64>,
    bot: Option<Style>,
    overlays: Vec<Overlay>,
    /// The seed and the numbers that were asked for before its run was saved.
    earlier_seed: Option<u64>,
    earlier_overlay: Numbers,
    /// Its numbers before the overlays.
    own_tuning: Arc<Tuning>,
    tuning: Tuning,
    switches: Switches,
    /// An expedition's map, player and tasks are made from this and its seed.
    plot: Option<Arc<cave::Plot>>,
    map: TileMap,
    pub(crate) variants: Variants,
    spawns: Vec<Spawn>,
    acts: Vec<(Ticks, Act)>,
    /// The spawns and acts that wait for something.
    triggers: Vec<(trigger::Timing, Arc<Deed>)>,
}

#[derive(Clone)]
#[cfg_attr(any(not(feature = "client"), target_arch = "wasm32"), expect(dead_code, reason = "only a window reloads"))]
enum Overlay {
    /// A preset, or a tuning file.
    Named(String),
    /// `KEY=VALUE`.
    Number(String),
}

impl Scenario {
    /// The names of the built-in scenarios.
    pub fn built_in() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// Opens a built-in scenario by its name, a link that holds one, or else a scenario file, a save or a replay by its path.
    pub fn open(what: &str) -> Result<Self, InputError> {
        let path = Path::new(what);
        match names::choose("scenario or file", what, BUILT_IN.map(|entry| (entry.0.to_owned(), entry))) {
            Ok((name, text)) => Ok(Self { origin: Some(name.into()), ..Self::parse(name, text)? }),
            Err(_) if link::is_one(what) && !path.exists() => Self::of_a_link(what),
            Err(unknown) if !path.exists() && path.extension().is_none() => Err(InputError::new(what, unknown)),
            Err(_) => Self::open_file(path),
        }
    }

    fn open_file(path: &Path) -> Result<Self, InputError> {
        let scenario = Source::read(path).and_then(|source| Self::read(&source, path.parent().unwrap_or(path)));
        #[cfg(not(target_arch = "wasm32"))]
        let scenario = scenario.map_err(|error| crate::save::folder::offer_previous(error, path));
        let can_be_read_again = |it: &Self| !it.is_a_save() && it.replay.is_none() && path.is_file();
        scenario.map(|it| Self { file: can_be_read_again(&it).then(|| path.into()), ..it })
    }

    /// Reads a scenario, a save or a replay from its text. Errors name it as `file`.
    pub fn parse(file: &str, text: &str) -> Result<Self, InputError> {
        Self::read(&Source::new(file, text), Path::new(""))
    }

    /// Opens one of a run's saves, if it has that one. Unlike [`Self::parse`], it never takes a damaged save for a
    /// scenario.
    #[cfg(any(feature = "client", test))]
    pub(crate) fn stored(run: RunId, store: &dyn Store, name: SaveName) -> Option<Result<Self, String>> {
        Some(run.text(store, name)?.and_then(|text| match Save::is_one(&text) {
            true => Self::parse("save", &text).map_err(|error| error.cause().to_owned()),
            false => Err("this is not a Lurelight save".into()),
        }))
    }

    fn read(source: &Source, folder: &Path) -> Result<Self, InputError> {
        if Replay::is_one(&source.text) {
            return Replay::read(&source.text)
                .and_then(Self::replaying)
                .map_err(|cause| InputError::new(&source.name, cause));
        }
        if Save::is_one(&source.text) {
            Self::read_save(source)
        } else {
            parse::parse(source, parse::Numbers::Named(folder))
        }
    }

    fn read_save(source: &Source) -> Result<Self, InputError> {
        let (mut save, is_old) =
            Save::read_versioned(&source.text).map_err(|cause| InputError::new(&source.name, cause))?;
        // Version 1 kept no briefing.
        let heading = &mut save.globals.heading;
        if let Some(origin) = Self::built_in().find(|name| is_old && heading.origin.as_deref() == Some(name)) {
            heading.briefing = Self::open(origin)?.briefing;
        }
        // A replay carries this text, and an old one may hold players' tickets.
        let source = if is_old { Source::new(&source.name, &save.write()) } else { source.clone() };
        let blank = Self::blank(save.globals.heading.clone(), &save.globals.tuning)?;
        Ok(Self { source: Arc::new(source), save: Some(Arc::new(save)), ..blank })
    }

    /// With nothing in it.
    fn blank(heading: Heading, tuning: &Tuning) -> Result<Self, InputError> {
        let Heading { name, goal_text, briefing, origin, arena, seed: earlier_seed, overlay: earlier_overlay } =
            heading;
        let goal = goal_text.map(GoalPlan::worded);
        let empty = parse::parse(&Source::new(&name, ""), parse::Numbers::Given(tuning))?;
        Ok(Self { name, goal, briefing, origin, arena, earlier_seed, earlier_overlay, ..empty })
    }

    /// What trying again starts: for a save, the encounter that it was made in.
    pub(crate) fn afresh(&self) -> Self {
        self.saved_from().unwrap_or_else(|| self.clone())
    }

    /// For a save, the built-in scenario or the arena that it began as, with the seed and the numbers that it was played with.
    pub(crate) fn saved_from(&self) -> Option<Self> {
        let opened = match &self.arena {
            _ if !self.is_a_save() => return None,
            Some(text) => Self::of_an_arena(&self.name, Arc::clone(text)),
            None => Self::open(Self::built_in().find(|name| self.origin.as_deref() == Some(name))?),
        };
        let origin = self.earlier_seed.into_iter().fold(opened.ok()?, Self::with_seed);
        Some(Self { bot: self.bot, ..origin.tuned_like(self) })
    }

    /// With the numbers that were laid over another scenario.
    pub(crate) fn tuned_like(self, other: &Self) -> Self {
        let earlier_overlay = other.overlay();
        // A number that this release lacks leaves the scenario its own.
        let tuning = self.tuning.with(&earlier_overlay).unwrap_or(self.tuning.clone());
        Self { own_tuning: Arc::new(tuning.clone()), tuning, earlier_overlay, overlays: other.overlays.clone(), ..self }
    }

    /// All the numbers that have been laid over its run's own, in this sitting or before.
    fn overlay(&self) -> Numbers {
        let now = (!self.overlays.is_empty()).then(|| self.tuning.changes_from(&self.own_tuning));
        self.earlier_overlay.clone().into_iter().chain(now.into_iter().flatten()).collect()
    }

    pub(crate) fn replay(&self) -> Option<&Replay> {
        self.replay.as_deref()
    }

    #[cfg(any(feature = "client", test))]
    pub(crate) fn tuning(&self) -> &Tuning {
        &self.tuning
    }

    /// The key of the best time that a win of this counts for, if it is played by hand and with its own numbers. An
    /// arena's is from its text, so that a change to it starts a new contest.
    #[cfg(any(feature = "client", test))]
    pub(crate) fn contest(&self) -> Option<String> {
        let is_untuned = self.overlays.is_empty() && self.earlier_overlay.is_empty();
        self.key().filter(|_| self.bot.is_none() && is_untuned && self.replay.is_none())
    }

    #[cfg(feature = "client")]
    pub(crate) fn has_autopilot(&self) -> bool {
        self.bot.is_some()
    }

    #[cfg(feature = "client")]
    pub(crate) fn is_played_by_hand(&self) -> bool {
        self.bot.is_none() && self.replay.is_none()
    }

    pub(crate) fn is_a_save(&self) -> bool {
        self.save.is_some()
    }

    /// The tick at which it starts.
    pub(crate) fn first_tick(&self) -> Ticks {
        self.save.as_ref().map_or(0, |save| save.globals.tick)
    }

    /// What a save of it is to say about itself.
    pub(crate) fn heading(&self) -> Heading {
        Heading {
            name: self.name.clone(),
            goal_text: self.goal.as_ref().map(|goal| goal.text.clone()),
            briefing: self.briefing.clone(),
            origin: self.origin.clone(),
            arena: self.arena.clone(),
            seed: if self.is_a_save() { self.earlier_seed } else { self.reseed },
            overlay: self.overlay(),
        }
    }

    /// Replaces the scenario's own seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        let save = self.save.map(|save| Arc::new(Arc::unwrap_or_clone(save).with_seed(seed)));
        Self { seed, save, reseed: Some(seed), ..self }
    }

    /// Has a bot play for every player. It sees what they would, and takes as long to react.
    #[must_use]
    pub fn with_autopilot(self) -> Self {
        self.with_bot(Style::Careful)
    }

    pub(crate) fn with_bot(self, style: Style) -> Self {
        Self { bot: Some(style), ..self }
    }

    /// Lays a preset, or a tuning file, over the scenario's own numbers.
    pub fn with_tuning(mut self, what: &str) -> Result<Self, InputError> {
        let source = tuning::find(what, Path::new("")).map_err(|unknown| InputError::new(what, unknown))??;
        tuning::overlay(&mut self.tuning, &source)?;
        self.overlays.push(Overlay::Named(what.into()));
        Ok(self)
    }

    /// Lays one number over the scenario's own, given as `KEY=VALUE`, such as `worm.health=80`.
    pub fn with_number(mut self, setting: &str) -> Result<Self, InputError> {
        let refuse = |cause: &str| InputError::new(setting, cause);
        if !setting.contains('=') {
            return Err(refuse("expected KEY=VALUE, such as worm.health=80"));
        }
        tuning::overlay(&mut self.tuning, &Source::new(setting, setting)).map_err(|error| refuse(error.cause()))?;
        self.overlays.push(Overlay::Number(setting.into()));
        Ok(self)
    }
}
