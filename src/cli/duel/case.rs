//! One line of a case file. The fields are in `docs/combat.md`.

use bevy::prelude::*;
use serde::de::{self, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::sim::core::Tags;
use crate::sim::core::limits::{self, COORDINATE, FRACTION, Limit, PLAIN, POSITIVE, SIGNED};
use crate::sim::rules::combat::modifiers::{Affinity, DamageBonus, Defence};
use crate::{files, names};

/// A fighter has a slot for each besides its hand.
const MOST_ARMOUR: usize = 3;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub name: String,
    pub attacker: FighterCase,
    #[serde(default)]
    pub weapon: Option<WeaponCase>,
    pub target: FighterCase,
    #[serde(default)]
    pub bystander: Option<FighterCase>,
    #[serde(default)]
    pub distance: f32,
    #[serde(default)]
    pub pvp: bool,
    #[serde(default)]
    pub swing_mult: Option<f32>,
    #[serde(default, rename = "expect")]
    _expect: IgnoredAny,
}

#[derive(Reflect, Clone, Copy, Default)]
pub struct TagList(pub Tags);

impl<'de> Deserialize<'de> for TagList {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let names = Vec::<String>::deserialize(deserializer)?;
        names
            .iter()
            .map(|name| names::choose("tag", name, Tags::all().named()))
            .collect::<Result<_, _>>()
            .map(Self)
            .map_err(de::Error::custom)
    }
}

/// Declares an object of a case: its own fields with their defaults, and those that any object may have.
macro_rules! object {
    ($name:ident { $($(#[$attribute:meta])* $field:ident: $type:ty = $default:expr,)* }) => {
        #[derive(Deserialize, Reflect)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $($(#[$attribute])* pub $field: $type,)*
            pub tags: TagList,
            planar_damage: f32,
            planar_defense: f32,
            bonus_tags: TagList,
            bonus_mult: f32,
            resist_tags: TagList,
            resist_mult: f32,
            reflect: f32,
            reflect_planar: f32,
        }

        impl Default for $name {
            fn default() -> Self {
                let (tags, bonus_tags, resist_tags) = default();
                let (planar_damage, planar_defense, reflect, reflect_planar) = default();
                Self {
                    $($field: $default,)*
                    tags, planar_damage, planar_defense, bonus_tags, resist_tags, reflect, reflect_planar,
                    bonus_mult: 1.0,
                    resist_mult: 1.0,
                }
            }
        }

        impl $name {
            pub fn edge_and_ward(&self) -> (DamageBonus, Defence) {
                let edge = DamageBonus { planar: self.planar_damage, bonus: Affinity { tags: self.bonus_tags.0, factor: self.bonus_mult } };
                let resist = Affinity { tags: self.resist_tags.0, factor: self.resist_mult };
                let (planar_defence, reflect, reflect_planar) = (self.planar_defense, self.reflect, self.reflect_planar);
                (edge, Defence { planar_defence, resist, reflect, reflect_planar, ..default() })
            }
        }
    };
}

object!(FighterCase {
    player: bool = false,
    insane: bool = false,
    health: f32 = 1000.0,
    min_health: f32 = 0.0,
    invincible: bool = false,
    #[reflect(@Limit(0.0, 100.0))]
    radius: f32 = 0.5,
    hit_range: f32 = 3.0,
    damage: f32 = 0.0,
    damage_mult: f32 = 1.0,
    dealt_mults: Vec<f32> = Vec::new(),
    taken_mults: Vec<f32> = Vec::new(),
    conditional_mult: Option<f32> = None,
    #[reflect(@SIGNED)]
    flat_bonus: f32 = 0.0,
    wound_bonus: f32 = 0.0,
    player_damage_percent: f32 = 1.0,
    electric: bool = false,
    #[reflect(@FRACTION)]
    wetness: f32 = 0.0,
    planar_entity: bool = false,
    tough: bool = false,
    dodge: bool = false,
    wear_mult: f32 = 1.0,
    area_range: Option<f32> = None,
    area_percent: f32 = 1.0,
    burning: bool = false,
    lightable: bool = false,
    player_follower: bool = false,
    engaged: bool = false,
    armor: Vec<ArmourCase> = Vec::new(),
    #[reflect(ignore)]
    mount: Option<Box<FighterCase>> = None,
    saddle_damage: f32 = 0.0,
    #[reflect(@FRACTION)]
    saddle_absorb: f32 = 0.0,
    #[reflect(@COORDINATE)]
    gap: f32 = 0.0,
});

object!(ArmourCase {
    #[reflect(@FRACTION)]
    absorb: f32 = 0.0,
    #[reflect(@POSITIVE)]
    condition: f32 = 1000.0,
    insulated: bool = false,
});

object!(WeaponCase {
    damage: f32 = 10.0,
    #[reflect(@SIGNED)]
    hit_range: f32 = 0.0,
    #[reflect(@POSITIVE)]
    uses: f32 = 100.0,
    wear: f32 = 1.0,
    tough: bool = false,
    electric: bool = false,
    electric_mult: f32 = 1.5,
    wet_mult: f32 = 1.0,
    thrown: bool = false,
    shoots: bool = false,
    bounced: bool = false,
});

impl Case {
    /// The error names the field at fault.
    pub fn parse(line: &str) -> Result<Self, String> {
        let json = serde_json::from_str::<Value>(line).map_err(|error| {
            let message = error.to_string();
            format!("not JSON, at column {}: {}", error.column(), message.split(" at line ").next().unwrap_or_default())
        })?;
        refuse_lists(&json, "")?;
        // From the text, since a `Value` keeps only the last of two keys with one name.
        let case: Self = serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(line))
            .map_err(|error| files::explain_at(&error).split(" at line ").next().unwrap_or_default().to_owned())?;
        limits::check(&case.distance, Limit(0.0, COORDINATE.1), "distance")?;
        limits::check(&case.swing_mult, PLAIN, "swing_mult")?;
        limits::check(&case.weapon, PLAIN, "weapon")?;
        for (path, fighter) in
            [("attacker", Some(&case.attacker)), ("target", Some(&case.target)), ("bystander", case.bystander.as_ref())]
        {
            fighter.map_or(Ok(()), |fighter| fighter.check(path))?;
        }
        Ok(case)
    }
}

/// serde would take a list for an object, and fill the fields in their order.
fn refuse_lists(object: &Value, path: &str) -> Result<(), String> {
    if object.is_array() {
        let what = path.strip_prefix('.').map_or("a case".to_owned(), |path| format!("`{path}`"));
        return Err(format!("{what} must be an object, in `{{` and `}}`, not a list"));
    }
    for key in ["attacker", "weapon", "target", "bystander", "mount"] {
        object.get(key).map_or(Ok(()), |inner| refuse_lists(inner, &format!("{path}.{key}")))?;
    }
    let mut pieces = object["armor"].as_array().into_iter().flatten().enumerate();
    pieces.try_for_each(|(index, piece)| refuse_lists(piece, &format!("{path}.armor[{index}]")))
}

impl FighterCase {
    pub fn a_player() -> Self {
        Self { player: true, ..default() }
    }

    fn check(&self, path: &str) -> Result<(), String> {
        limits::check(self, PLAIN, path)?;
        let most_armour = if path.ends_with("mount") { MOST_ARMOUR - 1 } else { MOST_ARMOUR };
        match &self.mount {
            _ if self.armor.len() > most_armour => Err(format!("`{path}.armor` may hold at most {most_armour} pieces")),
            Some(mount) if mount.mount.is_some() => Err(format!("`{path}.mount.mount`: a mount cannot ride")),
            Some(mount) => mount.check(&format!("{path}.mount")),
            None => Ok(()),
        }
    }
}
