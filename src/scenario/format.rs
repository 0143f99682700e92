//! A scenario file as it is written, before any name is looked up. The keys are a contract: add freely, rename nothing.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Deserializer, de};
use toml::{Spanned, Value};

use crate::sim::core::limits::{COORDINATE, TICK};
use crate::sim::core::overlay::Colour;

pub type Name = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub name: Option<String>,
    #[serde(default)]
    pub briefing: String,
    pub seed: Option<Seed>,
    pub ticks: Option<Whole>,
    pub tuning: Option<Name>,
    /// An overlay, which is read apart.
    pub numbers: Option<de::IgnoredAny>,
    #[serde(default)]
    pub inspector: bool,
    pub expedition: Option<Spanned<bool>>,
    pub plot: Option<Name>,
    #[serde(default)]
    pub world: WorldTable,
    pub goal: Option<Spanned<GoalTable>>,
    #[serde(default)]
    pub variants: BTreeMap<Name, VariantTable>,
    #[serde(default)]
    pub spawn: Vec<SpawnTable>,
    #[serde(default)]
    pub act: Vec<Spanned<ActTable>>,
    #[serde(default)]
    pub expect: Vec<Spanned<ExpectTable>>,
}

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields)]
pub struct WorldTable {
    pub dark: Option<bool>,
    pub guardian_defeated: Option<bool>,
    pub pvp: Option<bool>,
    pub dormancy: Option<bool>,
    pub lunar: Option<bool>,
    pub acid_rain: Option<bool>,
    pub map: Option<Spanned<OneOrMany>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GoalTable {
    #[serde(default)]
    pub text: String,
    pub kill: Option<Spanned<OneOrMany>>,
    pub reach: Option<Point>,
    pub within: Option<Spanned<f32>>,
    pub light: Option<Spanned<OneOrMany>>,
    pub gather: Option<Name>,
    pub cage: Option<Whole>,
    pub defend: Option<Name>,
    pub count: Option<Whole>,
}

/// The keys that say how a variant, or one spawn, differs from its kind.
pub struct OverlayKeys<'a> {
    pub name: Option<&'a Name>,
    pub tint: Option<Colour>,
    pub scale: Option<&'a Spanned<f32>>,
    pub pace: &'a BTreeMap<Name, Spanned<f32>>,
    pub loot: Option<&'a Spanned<Vec<Name>>>,
    pub lacks: &'a [Name],
    pub components: &'a BTreeMap<Name, Spanned<Value>>,
    /// They are read apart.
    pub has_numbers: bool,
}

/// A table with the [`OverlayKeys`] after its own. Serde's `flatten` would lose the lines, and let unknown keys by.
macro_rules! table_with_an_overlay {
    ($table:ident { $($own:tt)* }) => {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $table {
            $($own)*
            name: Option<Name>,
            tint: Option<Colour>,
            scale: Option<Spanned<f32>>,
            #[serde(default)]
            pace: BTreeMap<Name, Spanned<f32>>,
            loot: Option<Spanned<Vec<Name>>>,
            #[serde(default)]
            pub tags: Vec<Name>,
            #[serde(default)]
            lacks: Vec<Name>,
            #[serde(default)]
            components: BTreeMap<Name, Spanned<Value>>,
            numbers: Option<de::IgnoredAny>,
        }

        impl $table {
            pub fn overlay(&self) -> OverlayKeys<'_> {
                let Self { name, tint, scale, pace, loot, lacks, components, numbers, .. } = self;
                let (name, scale, loot) = (name.as_ref(), scale.as_ref(), loot.as_ref());
                OverlayKeys { name, tint: *tint, scale, pace, loot, lacks, components, has_numbers: numbers.is_some() }
            }
        }
    };
}

table_with_an_overlay!(VariantTable { pub base: Name, });

table_with_an_overlay!(SpawnTable {
    pub id: Option<Name>,
    pub kind: Name,
    pub form: Option<Name>,
    pub at: Option<Point>,
    pub count: Option<Whole>,
    pub radius: Option<Spanned<f32>>,
    pub facing: Option<Spanned<f32>>,
    pub state: Option<Name>,
    pub health: Option<Spanned<f32>>,
    pub sanity: Option<Spanned<f32>>,
    #[serde(default)]
    pub invincible: bool,
    pub slots: Option<Spanned<Whole>>,
    pub post_type: Option<Name>,
    #[serde(default)]
    pub deployed: bool,
    #[serde(default)]
    pub equip: Vec<Name>,
    #[serde(default)]
    pub carry: Vec<Name>,
    pub tick: Option<Whole>,
    pub when: Option<Spanned<WhenTable>>,
    pub delay: Option<Whole>,
    pub repeat: Option<bool>,
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ActTable {
    pub tick: Option<Whole>,
    pub when: Option<Spanned<WhenTable>>,
    pub delay: Option<Whole>,
    pub repeat: Option<bool>,
    pub who: Name,
    #[serde(rename = "do")]
    pub verb: Name,
    pub target: Option<Name>,
    pub item: Option<Name>,
    pub to: Option<Point>,
    pub amount: Option<Spanned<f32>>,
    pub by: Option<Name>,
    pub slot: Option<Whole>,
    pub seconds: Option<Spanned<f32>>,
    pub from: Option<Point>,
    pub radius: Option<Spanned<f32>>,
    pub event: Option<Name>,
    pub state: Option<Name>,
    pub on: Option<bool>,
    pub text: Option<Name>,
    pub variant: Option<Name>,
    pub charm: Option<Name>,
    pub player_share: Option<Spanned<f32>>,
    pub scales: Option<Spanned<Vec<f32>>>,
    pub electric: Option<Spanned<Vec<f32>>>,
    pub offset: Option<Spanned<f32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WhenTable {
    pub tick: Option<Whole>,
    pub dead: Option<Spanned<OneOrMany>>,
    pub near: Option<Point>,
    pub within: Option<Spanned<f32>>,
    pub who: Option<Name>,
    pub health_below: Option<Spanned<f32>>,
    pub event: Option<Name>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ExpectTable {
    pub tick: Option<Whole>,
    pub who: Option<Name>,
    pub kind: Option<Name>,
    pub count: Option<Spanned<Value>>,
    pub at: Option<Spanned<Value>>,
    pub home: Option<Spanned<Value>>,
    pub health: Option<Spanned<Value>>,
    pub sanity: Option<Spanned<Value>>,
    pub light: Option<Spanned<Value>>,
    pub max_health: Option<Spanned<Value>>,
    pub wetness: Option<Spanned<Value>>,
    pub temperature: Option<Spanned<Value>>,
    pub shackle: Option<Spanned<Value>>,
    pub level: Option<Spanned<Value>>,
    pub leader: Option<Name>,
    pub mount: Option<Name>,
    pub state: Option<Name>,
    pub target: Option<Name>,
    pub tags: Option<Vec<Name>>,
    pub items: Option<Vec<Name>>,
}

/// A count or a tick, written as `5` or `5.0`.
#[derive(Clone, Copy)]
pub struct Whole(pub u32);

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        match number(&value).filter(|n| n.fract() == 0.0 && TICK.holds(*n)) {
            Some(whole) => Ok(Self(whole as u32)),
            None => Err(de::Error::custom(format!("expected a whole number from 0 to {}, not {value}", TICK.1))),
        }
    }
}

/// Like [`Whole`], but as large as TOML allows.
#[derive(Clone, Copy)]
pub struct Seed(pub u64);

impl<'de> Deserialize<'de> for Seed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::Integer(seed @ 0..) => Ok(Self(seed as u64)),
            // A larger one may have been rounded to another seed.
            Value::Float(seed @ 0.0..9e15) if seed.fract() == 0.0 => Ok(Self(seed as u64)),
            other => Err(de::Error::custom(format!("a seed is a whole number from 0, not {other}"))),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Point(pub Vec2);

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        let Some((x, y)) = pair(&value).and_then(|(x, y)| number(x).zip(number(y))) else {
            return Err(de::Error::custom(format!("expected a point, [x, y], not {value}")));
        };
        let check =
            |n: f64| COORDINATE.check(n as f32).map_err(|cause| de::Error::custom(format!("a coordinate {cause}")));
        Ok(Self(Vec2::new(check(x)?, check(y)?)))
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string, or a list of strings")]
pub enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

impl OneOrMany {
    pub fn strings(&self) -> &[String] {
        match self {
            Self::One(only) => std::slice::from_ref(only),
            Self::Many(all) => all,
        }
    }
}

pub fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}

pub fn pair(value: &Value) -> Option<(&Value, &Value)> {
    match value.as_array()?.as_slice() {
        [first, second] => Some((first, second)),
        _ => None,
    }
}
