//! From a scenario file to a [`Scenario`]: every name looked up, and every number checked.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use strum::VariantArray;
use toml::Spanned;
use toml::de::DeTable;

use super::cave::{Plot, PlotFiles, Texts};
use super::expect::Expectation;
use super::format::{File, Name, OneOrMany, WorldTable};
use super::trigger::Plan;
use super::{Scenario, staging};
use crate::files::{InputError, Source, tuning};
use crate::names;
use crate::sim::catalog::{self, KindExt, Traits};
use crate::sim::core::graph::StateName;
use crate::sim::core::limits::Limit;
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Id, Kind, Prefab, Switches, Tags, Tile, TileMap, Variants};
use crate::sim::spawn::MAX_THINGS;

const DEFAULT_TICKS: u32 = 300;
const MAX_MAP_SIDE: usize = TileMap::LONGEST_SIDE;

/// A file, and the things that it has named.
pub(super) struct Reader<'a> {
    pub source: &'a Source,
    pub cast: BTreeMap<String, Kind>,
    pub variants: Variants,
}

/// Where a scenario's tuning comes from.
#[derive(Clone, Copy)]
pub enum Numbers<'a> {
    /// From its own keys. A tuning file is looked for in this folder.
    Named(&'a Path),
    Given(&'a Tuning),
    /// A replay's, which also carries the files of its plot.
    Carried(&'a Tuning, &'a Texts),
    /// It is a room of a cave.
    OfARoom(&'a Tuning),
    /// From its own keys, which may name a preset but no file.
    OfAnArena,
}

fn read_plot(source: &Source, file: &File, numbers: Numbers) -> Result<Option<Arc<Plot>>, InputError> {
    let Some(key) = file.expedition.as_ref().filter(|key| *key.get_ref()) else {
        return file
            .plot
            .as_ref()
            .map_or(Ok(None), |it| Err(source.error(it.span(), "`plot` goes with `expedition = true`")));
    };
    if file.goal.is_some() || file.world.map.is_some() {
        return Err(source.error(key.span(), "an expedition makes its own `map` and `goal`"));
    }
    let mut files = match numbers {
        Numbers::Named(folder) => PlotFiles::in_folder(folder),
        Numbers::Carried(_, texts) => PlotFiles::carried(texts.clone()),
        Numbers::OfAnArena if file.plot.is_some() => {
            return Err(source.error(key.span(), "an arena or a link cannot name a `plot`, which is another file"));
        }
        Numbers::Given(_) | Numbers::OfAnArena => PlotFiles::default(),
        Numbers::OfARoom(_) => return Err(source.error(key.span(), "a room cannot be an expedition")),
    };
    let Some(name) = &file.plot else { return Ok(Some(Plot::built_in())) };
    let path = Path::new(name.get_ref());
    let text =
        files.read(path).ok_or_else(|| source.error(name.span(), format!("there is no file `{}`", path.display())))?;
    Plot::read(&text?, path, files).map(|plot| Some(plot.into()))
}

fn read_tuning(source: &Source, file: &File, raw: &DeTable, folder: Option<&Path>) -> Result<Tuning, InputError> {
    let mut tuning = catalog::classic_tuning();
    if let Some(name) = &file.tuning {
        let found = match folder {
            Some(folder) => tuning::find(name.get_ref(), folder),
            None => tuning::preset("tuning preset", name.get_ref()).map(Ok),
        };
        let overlay = found.map_err(|unknown| source.error(name.span(), unknown))??;
        tuning::overlay(&mut tuning, &overlay)?;
    }
    if let Some(numbers) = raw.get("numbers") {
        tuning::apply_tables(source, &mut tuning, numbers)?;
    }
    Ok(tuning)
}

pub fn parse(source: &Source, numbers: Numbers) -> Result<Scenario, InputError> {
    read(source, source.parse()?, numbers)
}

pub fn read(source: &Source, file: File, numbers: Numbers) -> Result<Scenario, InputError> {
    // Numbers are read from the parsed text, which has the line of each.
    let has_numbers =
        file.numbers.is_some() || !file.variants.is_empty() || file.spawn.iter().any(|it| it.overlay().has_numbers);
    let raw = DeTable::parse(if has_numbers { &source.text } else { "" })
        .map_err(|error| source.explain(&error))?
        .into_inner();
    let (tuning, tuning_file) = match numbers {
        Numbers::Named(folder) => {
            let path = file.tuning.as_ref().and_then(|name| tuning::path_of(name.get_ref(), folder));
            (read_tuning(source, &file, &raw, Some(folder))?, path)
        }
        Numbers::OfAnArena => (read_tuning(source, &file, &raw, None)?, None),
        Numbers::Given(tuning) | Numbers::Carried(tuning, _) | Numbers::OfARoom(tuning) => (tuning.clone(), None),
    };

    let plot = read_plot(source, &file, numbers)?;
    let cast = BTreeMap::from_iter(plot.as_ref().map(|_| (staging::LAMPLIGHTER.to_owned(), Kind::Player)));
    let mut reader = Reader { source, cast, variants: plot.as_ref().map(|it| it.variants.clone()).unwrap_or_default() };
    reader.read_variants(&file.variants, raw.get("variants"))?;
    let (mut spawns, mut things) = (Vec::new(), 0);
    for (index, table) in file.spawn.iter().enumerate() {
        let count = table.count.map_or(1, |count| count.0 as usize);
        things += count.saturating_mul(1 + table.equip.len() + table.carry.len()).min(MAX_THINGS + 1);
        if things > MAX_THINGS {
            return Err(source.error(table.kind.span(), format!("a scenario may hold at most {MAX_THINGS} things")));
        }
        spawns.push(reader.spawn(table, raw.get("spawn").and_then(|all| all.get_ref().get(index)), count, &tuning)?);
    }
    let goal = file.goal.map(|goal| reader.goal(&goal, &spawns)).transpose()?;
    let mut plan = Plan::default();
    // Only now, since a `when` may name what comes later in the file.
    file.spawn.iter().zip(spawns).try_for_each(|(table, spawn)| plan.add_spawn(&reader, table, spawn))?;
    file.act.iter().try_for_each(|table| plan.add_act(&reader, table))?;
    let Plan { spawns, acts, triggers } = plan;
    let expectations =
        file.expect.iter().map(|table| Expectation::read(&reader, table)).collect::<Result<Vec<_>, _>>()?;
    let last_mention = acts.iter().map(|(tick, _)| *tick).chain(expectations.iter().filter_map(|expect| expect.tick));
    let last_mention = last_mention.chain(triggers.iter().filter_map(|(timing, _)| timing.tick()));

    Ok(Scenario {
        name: file.name.unwrap_or_else(|| source.name.clone()),
        briefing: file.briefing.trim().to_owned(),
        seed: file.seed.map_or(0, |seed| seed.0),
        ticks: file.ticks.map_or_else(|| last_mention.fold(DEFAULT_TICKS, u32::max), |ticks| ticks.0),
        opens_inspector: file.inspector,
        goal,
        switches: switches(&file.world),
        plot,
        map: file.world.map.map_or(Ok(TileMap::default()), |rows| reader.map(&rows))?,
        origin: None,
        arena: None,
        save: None,
        replay: None,
        file: None,
        tuning_file,
        variants: reader.variants,
        source: Arc::new(source.clone()),
        reseed: None,
        bot: None,
        overlays: Vec::new(),
        earlier_seed: None,
        earlier_overlay: BTreeMap::new(),
        own_tuning: Arc::new(tuning.clone()),
        tuning,
        spawns,
        acts,
        triggers,
        expectations,
    })
}

fn switches(world: &WorldTable) -> Switches {
    let usual = Switches::default();
    Switches {
        dark: world.dark.unwrap_or(usual.dark),
        lunar: world.lunar.unwrap_or(usual.lunar),
        acid_rain: world.acid_rain.unwrap_or(usual.acid_rain),
        pvp: world.pvp.unwrap_or(usual.pvp),
        guardian_defeated: world.guardian_defeated.unwrap_or(usual.guardian_defeated),
        dormancy: world.dormancy.unwrap_or(usual.dormancy),
    }
}

impl Reader<'_> {
    pub fn kinds() -> impl Iterator<Item = (String, Kind)> {
        names::named(Kind::VARIANTS.iter().copied()).chain([("rock".into(), Kind::Boulder)])
    }

    /// Every variant and kind, by name.
    pub fn prefabs(&self) -> impl Iterator<Item = (String, Prefab)> {
        names::named(self.variants.prefabs()).chain(Self::kinds().map(|(name, kind)| (name, kind.into())))
    }

    pub fn kind(&self, name: &Name) -> Result<Prefab, InputError> {
        self.source.choose("kind", name, self.prefabs())
    }

    pub fn tags(&self, names: &[Name]) -> Result<Tags, InputError> {
        names.iter().map(|name| self.source.choose("tag", name, Tags::all().named())).collect()
    }

    /// One of the states of the kinds that are meant.
    pub fn state(&self, name: &Name, is_meant: impl Fn(Kind) -> bool) -> Result<StateName, InputError> {
        let kinds = Kind::VARIANTS.iter().filter(|kind| is_meant(**kind));
        let states = kinds.filter_map(|kind| kind.graph()).flat_map(|graph| graph.names());
        self.source.choose("state", name, names::named(states))
    }

    /// A spawn's `id`, or a stable number such as `#12`, whose kind cannot be known yet.
    pub fn label(&self, name: &Name) -> Result<(String, Option<Kind>), InputError> {
        let text = name.get_ref();
        match self.cast.get(text) {
            Some(kind) => Ok((text.clone(), Some(*kind))),
            None if Id::parse(text).is_some() => Ok((text.clone(), None)),
            None => self.source.choose(
                "id",
                name,
                self.cast.iter().map(|(label, kind)| (label.clone(), (label.clone(), Some(*kind)))),
            ),
        }
    }

    pub fn number(&self, key: &str, number: Option<&Spanned<f32>>, limit: Limit) -> Result<Option<f32>, InputError> {
        let check = |n: &Spanned<f32>| {
            limit.check(*n.get_ref()).map_err(|cause| self.source.error(n.span(), format!("`{key}` {cause}")))
        };
        number.map(check).transpose()
    }

    pub fn numbers<const N: usize>(
        &self,
        key: &str,
        list: Option<&Spanned<Vec<f32>>>,
        limit: Limit,
    ) -> Result<Option<[f32; N]>, InputError> {
        let Some(list) = list else { return Ok(None) };
        let fault = |cause: String| self.source.error(list.span(), format!("`{key}` {cause}"));
        let numbers = list.get_ref().iter().map(|number| limit.check(*number)).collect::<Result<Vec<_>, _>>();
        numbers.map_err(fault)?.try_into().map(Some).map_err(|_| fault(format!("must be a list of {N} numbers")))
    }

    pub fn item(&self, name: &Name) -> Result<Prefab, InputError> {
        let items = || self.prefabs().filter(|(_, prefab)| Traits::of(prefab.kind).is_item);
        let as_listed =
            items().filter(|(_, it)| it.variant.is_none()).map(|(_, it)| (it.kind.listed().to_string(), it));
        self.source.choose("item", name, items().chain(as_listed))
    }

    fn map(&self, map: &Spanned<OneOrMany>) -> Result<TileMap, InputError> {
        let lines =
            map.get_ref().strings().iter().flat_map(|text| text.lines()).map(str::trim).filter(|row| !row.is_empty());
        let rows = lines.map(|line| self.map_row(line, map)).collect::<Result<Vec<_>, _>>()?;
        if rows.is_empty() || rows.len() > MAX_MAP_SIDE || rows.iter().any(|row| row.len() > MAX_MAP_SIDE) {
            return Err(self.source.error(map.span(), format!("a map must be 1 to {MAX_MAP_SIDE} tiles each way")));
        }
        Ok(TileMap::from_rows(&rows))
    }

    fn map_row(&self, line: &str, map: &Spanned<OneOrMany>) -> Result<Vec<Tile>, InputError> {
        let tile = |letter: char| {
            Tile::from_letter(letter).ok_or_else(|| {
                let known: Vec<String> =
                    Tile::VARIANTS.iter().map(|tile| format!("`{}` {tile}", tile.letter())).collect();
                let at = map.span().start + self.source.text[map.span()].find(line).unwrap_or(0);
                self.source.error(at..at, format!("unknown tile `{letter}`; the tiles are {}", known.join(", ")))
            })
        };
        line.chars().map(tile).collect()
    }
}
