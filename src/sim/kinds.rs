//! Every kind of thing that can exist, one line each.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::core::Blueprint;
use super::creatures::worm;
use super::items::catalogue;
use super::player;
use super::world::{plants, scenery};

macro_rules! kinds {
    ($($kind:ident => $blueprint:path,)*) => {
        #[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(strum::Display, strum::IntoStaticStr, strum::VariantArray)]
        #[serde(rename_all = "snake_case")]
        #[strum(serialize_all = "snake_case")]
        pub enum Kind {
            $($kind,)*
        }

        impl Kind {
            pub fn blueprint(self) -> &'static Blueprint {
                match self {
                    $(Self::$kind => &$blueprint,)*
                }
            }
        }
    };
}

kinds! {
    Player => player::PLAYER,
    Worm => worm::WORM,
    GlowBerryPlant => plants::GLOW_BERRY_PLANT,
    CaveTurnip => plants::CAVE_TURNIP,
    Mushroom => plants::MUSHROOM,
    Stalagmite => scenery::STALAGMITE,
    Boulder => scenery::BOULDER,
    Lamp => scenery::LAMP,
    Skeleton => scenery::SKELETON,
    Spear => catalogue::SPEAR,
    HandLantern => catalogue::HAND_LANTERN,
    GlowBerry => catalogue::GLOW_BERRY,
    LesserGlowBerry => catalogue::LESSER_GLOW_BERRY,
    MonsterMeat => catalogue::MONSTER_MEAT,
    LightBulb => catalogue::LIGHT_BULB,
    Turnip => catalogue::TURNIP,
    MushroomCap => catalogue::MUSHROOM_CAP,
    Salve => catalogue::SALVE,
    LuckyNugget => catalogue::LUCKY_NUGGET,
    Rot => catalogue::ROT,
}

impl Kind {
    /// The kind that reports name: both sizes of berry are a `glow_berry`.
    pub fn listed(self) -> Self {
        self.blueprint().size_of.unwrap_or(self)
    }

    /// Whether a scenario that asks for `wanted` means this kind.
    pub fn answers_to(self, wanted: Self) -> bool {
        self == wanted || self.listed() == wanted
    }
}
