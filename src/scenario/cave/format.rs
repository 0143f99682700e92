//! A plot file as it is written. Its keys are in `docs/rooms.md`.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use crate::scenario::format::{Name, Whole};

/// Each kind's chance of standing beside a post.
pub type WaysideTable = BTreeMap<Name, Spanned<f32>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PlotFile {
    pub foes: Option<Name>,
    pub shade: Option<Name>,
    #[serde(default)]
    pub dark_wayside: WaysideTable,
    pub region: Spanned<Vec<RegionTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RegionTable {
    pub name: Name,
    pub mend: String,
    #[serde(default)]
    pub reward: Vec<Name>,
    pub forks_after: Option<Whole>,
    #[serde(default)]
    pub wayside: WaysideTable,
    #[serde(default)]
    pub rooms: Vec<Name>,
    #[serde(default)]
    pub packs: Vec<Vec<Name>>,
    #[serde(default)]
    pub raiders: Vec<Name>,
    #[serde(default)]
    pub stall: Vec<WareTable>,
    #[serde(default)]
    pub prizes: Vec<Vec<Name>>,
    #[serde(default)]
    pub stop: Vec<StopTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WareTable {
    pub item: Name,
    pub price: Option<Spanned<Whole>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StopTable {
    pub room: Name,
    pub north: Option<Spanned<f32>>,
    pub gate: Option<Name>,
    #[serde(default)]
    pub tasks: Vec<TaskTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TaskTable {
    #[serde(rename = "do")]
    pub verb: Name,
    pub line: String,
    pub who: Option<Name>,
    pub item: Option<Name>,
    pub count: Option<Spanned<Whole>>,
    #[serde(default)]
    pub reward: Vec<Name>,
}
