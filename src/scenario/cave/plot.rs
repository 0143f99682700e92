//! The plot: what each region holds and asks, read from its file and checked.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use bevy::prelude::*;
use strum::VariantArray;
use toml::Spanned;

use super::files::{self, PlotFiles};
use super::format::{PlotFile, RegionTable, StopTable, TaskTable, WareTable, WaysideTable};
use super::room::Room;
use crate::files::{InputError, Source};
use crate::names;
use crate::scenario::format::{Name, Whole};
use crate::scenario::parse::Reader;
use crate::sim::catalog::Traits;
use crate::sim::core::limits::{FRACTION, Limit};
use crate::sim::core::{Kind, Prefab, Region, Variants};
use crate::sim::expedition::stall::{Goods, WARE_PLACES};
use crate::sim::expedition::tasks::Deed;

/// With these a cave fits in the largest map, and is quick to make.
const MOST_STOPS: usize = 14;
const MOST_IN_A_LIST: usize = 40;
const NORTH: Limit = Limit(-20.0, 20.0);

pub struct Plot {
    pub regions: Vec<RegionPlan>,
    pub shade: Option<Prefab>,
    pub dark_wayside: Wayside,
    /// Those of its foes, and of all its rooms.
    pub variants: Variants,
    #[cfg(any(feature = "client", test))]
    pub files: PlotFiles,
}

/// Each kind's chance of standing beside a post.
pub type Wayside = Vec<(Prefab, f32)>;

pub struct RegionPlan {
    pub region: Region,
    /// The task of lighting its waypost.
    pub mend: TaskPlan,
    /// How many of its stops come before its fork.
    pub forks_after: usize,
    pub wayside: Wayside,
    /// The side rooms, packs and prizes from which a cave draws.
    pub rooms: Vec<Room>,
    pub packs: Vec<Vec<Prefab>>,
    pub prizes: Vec<Vec<Kind>>,
    pub raiders: Vec<Prefab>,
    pub stall: Vec<Goods>,
    pub stops: Vec<Stop>,
}

/// A room that the road runs through.
pub struct Stop {
    pub room: Room,
    /// From the road to the room's middle. Without it, the room is a little to either side.
    pub north: Option<f32>,
    /// What bars the road beyond it.
    pub gate: Option<Prefab>,
    pub tasks: Vec<TaskPlan>,
}

pub struct TaskPlan {
    pub deed: Deed,
    pub line: String,
    /// The `id`, in its room, of what it is about or where it is done.
    pub who: Option<String>,
    pub reward: Vec<Kind>,
}

impl Plot {
    pub fn built_in() -> Arc<Self> {
        static READ: LazyLock<Arc<Plot>> = LazyLock::new(|| {
            Plot::read(&files::built_in_plot(), Path::new(""), default()).expect("the built-in plot is valid").into()
        });
        READ.clone()
    }

    /// `path` is the plot's own, among the `files`.
    pub fn read(source: &Source, path: &Path, files: PlotFiles) -> Result<Self, InputError> {
        let file: PlotFile = source.parse()?;
        let mut reader = PlotReader { names: Reader { source, cast: default(), variants: default() }, path, files };
        file.foes.iter().try_for_each(|name| reader.any_room(name).map(drop))?;
        let tables = file.region.get_ref();
        let (ends, stops) = ([tables.first(), tables.last()], tables.iter().map(|it| it.stop.len()).sum::<usize>());
        if tables.len() < 2 || ends.iter().flatten().any(|table| table.stop.is_empty()) || stops > MOST_STOPS {
            let cause = format!(
                "a plot needs two regions or more, a stop in its first and its last, and at most {MOST_STOPS} stops"
            );
            return Err(source.error(file.region.span(), cause));
        }
        let mut regions: Vec<RegionPlan> = Vec::new();
        for table in tables {
            let left = Region::VARIANTS.iter().copied().filter(|it| regions.iter().all(|plan| plan.region != *it));
            regions.push(reader.region(source.choose("next region", &table.name, names::named(left))?, table)?);
        }
        Ok(Self {
            regions,
            shade: file.shade.as_ref().map(|name| reader.names.kind(name)).transpose()?,
            dark_wayside: reader.wayside(&file.dark_wayside)?,
            variants: reader.names.variants,
            #[cfg(any(feature = "client", test))]
            files: reader.files,
        })
    }
}

struct PlotReader<'a> {
    names: Reader<'a>,
    path: &'a Path,
    files: PlotFiles,
}

impl PlotReader<'_> {
    fn refuse<T>(&self, name: &Name, cause: impl std::fmt::Display) -> Result<T, InputError> {
        Err(self.names.source.error(name.span(), cause))
    }

    /// Its variants join the plot's.
    fn any_room(&mut self, name: &Name) -> Result<Room, InputError> {
        let found = self.files.room(self.path, name.get_ref());
        let room = Room::read(&found.or_else(|unknown| self.refuse(name, unknown))??)?;
        for (key, variant) in &room.variants().0 {
            if self.names.variants.0.insert(*key, variant.clone()).is_some_and(|other| other != *variant) {
                return self.refuse(name, format!("another room already has a variant called `{key}`"));
            }
        }
        match self.names.variants.0.len() > Variants::MOST {
            true => self.refuse(name, format!("the rooms may have at most {} variants in all", Variants::MOST)),
            false => Ok(room),
        }
    }

    fn room(&mut self, name: &Name) -> Result<Room, InputError> {
        let room = self.any_room(name)?;
        room.check_size().or_else(|cause| self.refuse(name, format!("`{}` {cause}", name.get_ref()))).map(|()| room)
    }

    fn list<T>(&self, all: &[Name], read: impl Fn(&Name) -> Result<T, InputError>) -> Result<Vec<T>, InputError> {
        match all.get(MOST_IN_A_LIST) {
            Some(extra) => self.refuse(extra, format!("a list may have at most {MOST_IN_A_LIST} names")),
            None => all.iter().map(read).collect(),
        }
    }

    fn item(&self, name: &Name) -> Result<Kind, InputError> {
        let items = Reader::kinds().filter(|(_, kind)| Traits::of(*kind).is_item);
        self.names.source.choose("item", name, items)
    }

    fn items(&self, all: &[Name]) -> Result<Vec<Kind>, InputError> {
        self.list(all, |name| self.item(name))
    }

    fn thing(&self, name: &Name) -> Result<Prefab, InputError> {
        self.names.source.choose("kind", name, self.names.prefabs().filter(|(_, it)| it.kind != Kind::Player))
    }

    fn count(&self, key: &str, count: Option<&Spanned<Whole>>) -> Result<Option<u32>, InputError> {
        let count = count.map(|count| Spanned::new(count.span(), count.get_ref().0 as f32));
        Ok(self.names.number(key, count.as_ref(), Limit(1.0, 40.0))?.map(|count| count as u32))
    }

    fn wayside(&self, table: &WaysideTable) -> Result<Wayside, InputError> {
        let chance = |name: &Name| self.names.number(name.get_ref(), table.get(name), FRACTION);
        self.list(&Vec::from_iter(table.keys().cloned()), |name| Ok((self.thing(name)?, chance(name)?.unwrap_or(0.0))))
    }

    fn ware(&self, WareTable { item, price }: &WareTable) -> Result<Goods, InputError> {
        let kind = self.item(item)?;
        let own = self.count("price", price.as_ref())?.map(|price| Goods::Other(kind, price));
        let goods = own.or(Goods::STAPLES.into_iter().find(|staple| staple.kind() == kind));
        goods.map_or_else(|| self.refuse(item, format!("a {kind} needs a `price`")), Ok)
    }

    fn region(&mut self, region: Region, table: &RegionTable) -> Result<RegionPlan, InputError> {
        if let Some(extra) = table.stall.get(WARE_PLACES.len()) {
            return self.refuse(&extra.item, format!("a stall has room for {} wares", WARE_PLACES.len()));
        }
        let things = |all: &[Name]| self.list(all, |name| self.thing(name));
        let (packs, raiders) =
            (table.packs.iter().map(|it| things(it)).collect::<Result<_, _>>()?, things(&table.raiders)?);
        Ok(RegionPlan {
            region,
            mend: TaskPlan {
                deed: Deed::Mend,
                line: table.mend.clone(),
                who: None,
                reward: self.items(&table.reward)?,
            },
            forks_after: table.forks_after.map_or(0, |count| count.0 as usize),
            wayside: self.wayside(&table.wayside)?,
            packs,
            raiders,
            prizes: table.prizes.iter().map(|prize| self.items(prize)).collect::<Result<_, _>>()?,
            stall: table.stall.iter().map(|ware| self.ware(ware)).collect::<Result<_, _>>()?,
            rooms: self
                .list(&table.rooms, |name| Ok(name.clone()))?
                .iter()
                .map(|it| self.room(it))
                .collect::<Result<_, _>>()?,
            stops: table.stop.iter().map(|stop| self.stop(stop)).collect::<Result<_, _>>()?,
        })
    }

    fn stop(&mut self, table: &StopTable) -> Result<Stop, InputError> {
        let room = self.room(&table.room)?;
        Ok(Stop {
            north: self.names.number("north", table.north.as_ref(), NORTH)?,
            gate: table.gate.as_ref().map(|name| self.thing(name)).transpose()?,
            tasks: table.tasks.iter().map(|task| self.task(task, &room)).collect::<Result<_, _>>()?,
            room,
        })
    }

    fn task(&self, table: &TaskTable, room: &Room) -> Result<TaskPlan, InputError> {
        let source = self.names.source;
        let cast = room.cast().map(|(label, spawn)| (label.clone(), (label, spawn.kind.kind)));
        let who = table.who.as_ref().map(|name| source.choose("id in its room", name, cast)).transpose()?;
        let item = table.item.as_ref().map(|name| self.item(name)).transpose()?;
        let count = self.count("count", table.count.as_ref())?.unwrap_or(1);
        let kind = who.as_ref().map(|(_, kind)| *kind);
        let deeds = [
            (
                "wear",
                item.filter(|it| Traits::of(*it).is_equippable).map(Deed::Wear).ok_or("an `item` that can be worn"),
            ),
            ("gather", item.map(|item| Deed::Gather(item, count)).ok_or("an `item`")),
            ("slay", kind.filter(|it| Traits::of(*it).has_health).map(Deed::Slay).ok_or("a `who` that can die")),
            (
                "defend",
                kind.filter(|it| *it == Kind::Researcher).and(Some(Deed::Defend)).ok_or("a researcher as `who`"),
            ),
            ("bathe", Ok(Deed::Bathe)),
            ("cage", Ok(Deed::Cage(count))),
        ];
        let deed = source.choose("task", &table.verb, deeds.map(|(verb, deed)| (verb.to_owned(), deed)))?;
        Ok(TaskPlan {
            deed: deed.or_else(|lack| self.refuse(&table.verb, format!("`{}` needs {lack}", table.verb.get_ref())))?,
            line: table.line.clone(),
            who: who.map(|(label, _)| label),
            reward: self.items(&table.reward)?,
        })
    }
}
