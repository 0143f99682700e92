//! Armour, and the saddle.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::durability::{self, Efficiency};
use super::supplies::item;
use super::{Equippable, SpeedFactor, WornSlot};
use crate::sim::core::limits::{FRACTION, Limit, POSITIVE};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Id, Kind, Material, Secs, Tags};
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::modifiers::{Affinity, Armour, Defence, Dodge};
use crate::sim::rules::riding::Saddle;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<ArmouryTuning>("armour")
        .blueprint(Kind::LogArmor, &LOG_ARMOR)
        .blueprint(Kind::Helmet, &HELMET)
        .blueprint(Kind::StoneArmor, &STONE_ARMOR)
        .blueprint(Kind::ThornArmor, &THORN_ARMOR)
        .blueprint(Kind::MoonArmor, &MOON_ARMOR)
        .blueprint(Kind::MoonCrown, &MOON_CROWN)
        .blueprint(Kind::DodgeCloak, &DODGE_CLOAK)
        .blueprint(Kind::WarSaddle, &WAR_SADDLE);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ArmouryTuning {
    pub log_armor: ArmourTuning,
    pub helmet: ArmourTuning,
    pub stone_armor: ArmourTuning,
    pub thorn_armor: ArmourTuning,
    pub moon_armor: ArmourTuning,
    pub moon_crown: ArmourTuning,
    #[reflect(@Limit(0.0, 10.0))]
    pub stone_speed: f32,
    pub thorn_reflect: f32,
    pub moon_planar_defence: f32,
    pub moon_resist: f32,
    pub moon_reflect: f32,
    pub moon_reflect_bonus: f32,
    pub crown_efficiency: f32,
    pub dodge_cooldown: Secs,
    #[reflect(@FRACTION)]
    pub saddle_absorb: f32,
    pub saddle_damage: f32,
    #[reflect(@Limit(0.0, 10.0))]
    pub saddle_speed: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ArmourTuning {
    #[reflect(@FRACTION)]
    pub absorb: f32,
    #[reflect(@POSITIVE)]
    pub condition: f32,
}

pub const LOG_ARMOR: Blueprint = Blueprint {
    tune: |world, id| forge(world, id, WornSlot::Body, Material::Wood, |all| (all.log_armor, ())),
    ..Blueprint::new("Log Armour", "It takes four fifths of a blow, and splinters doing it.")
};

pub const HELMET: Blueprint = Blueprint {
    tune: |world, id| forge(world, id, WornSlot::Head, Material::Wood, |all| (all.helmet, ())),
    ..Blueprint::new("Helmet", "Two pieces stop no more than the better one, but they share the wear.")
};

pub const STONE_ARMOR: Blueprint = Blueprint {
    tags: Tags::HEAVYARMOR,
    tune: |world, id| {
        forge(world, id, WornSlot::Body, Material::Stone, |all| (all.stone_armor, SpeedFactor(all.stone_speed)))
    },
    ..Blueprint::new("Stone Armour", "Almost nothing gets in. I shall not be running.")
};

pub const THORN_ARMOR: Blueprint = Blueprint {
    tune: |world, id| {
        forge(world, id, WornSlot::Body, Material::Wood, |all| {
            (all.thorn_armor, Defence { reflect: all.thorn_reflect, ..default() })
        })
    },
    ..Blueprint::new("Thorn Armour", "Whatever bites me gets a mouthful.")
};

pub const MOON_ARMOR: Blueprint = Blueprint {
    tags: Tags::GESTALTPROTECTION,
    tune: |world, id| {
        forge(world, id, WornSlot::Body, Material::Moon, |all| {
            let reflect_bonus = Affinity { tags: Tags::SHADOW_ALIGNED, factor: all.moon_reflect_bonus };
            (all.moon_armor, Defence { reflect_planar: all.moon_reflect, reflect_bonus, ..moon_ward(all) })
        });
    },
    ..Blueprint::new("Moon Armour", "It turns even what passes through armour, and stings back.")
};

pub const MOON_CROWN: Blueprint = Blueprint {
    tags: Tags::GESTALTPROTECTION,
    tune: |world, id| {
        forge(world, id, WornSlot::Head, Material::Moon, |all| {
            (all.moon_crown, (moon_ward(all), Efficiency(all.crown_efficiency)))
        })
    },
    ..Blueprint::new("Moon Crown", "It guards my head, and my weapons last longer under it.")
};

pub const DODGE_CLOAK: Blueprint = Blueprint {
    tune: |world, id| {
        let dodge = Dodge {
            cooldown: world.tuning::<ArmouryTuning>(id).dodge_cooldown,
            ready_at: world.read::<Dodge>(id).map_or(0, |old| old.ready_at),
        };
        item(world, id, 1);
        world.attach(id, (Equippable(WornSlot::Body), Armour { absorb: 0.0, insulates: true }, dodge));
    },
    ..Blueprint::new("Dodge Cloak", "Every few seconds, one blow finds only cloth.")
};

pub const WAR_SADDLE: Blueprint = Blueprint {
    tune: |world, id| {
        let all = world.tuning::<ArmouryTuning>(id);
        item(world, id, 1);
        let saddle = (Saddle { damage: all.saddle_damage }, Armour { absorb: all.saddle_absorb, insulates: false });
        world.attach(id, (Equippable(WornSlot::Body), saddle, SpeedFactor(all.saddle_speed)));
    },
    ..Blueprint::new("War Saddle", "Used on a cave beast, it makes a fighter of it.")
};

fn moon_ward(all: &ArmouryTuning) -> Defence {
    Defence {
        planar_defence: all.moon_planar_defence,
        resist: Affinity { tags: Tags::LUNAR_ALIGNED, factor: all.moon_resist },
        ..default()
    }
}

fn forge<B: Bundle>(
    world: &mut World,
    id: Id,
    slot: WornSlot,
    material: Material,
    parts: impl Fn(&ArmouryTuning) -> (ArmourTuning, B),
) {
    let (ArmourTuning { absorb, condition }, extras) = parts(&world.tuning::<ArmouryTuning>(id));
    item(world, id, 1);
    durability::set_max(world, id, condition);
    world.attach(id, (Equippable(slot), Armour { absorb, insulates: false }, Substance::from(material), extras));
}
