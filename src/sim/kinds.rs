//! Every kind of thing that can exist, one line each.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::core::{Access, Blueprint, lifecycle};
use super::creatures::gestalt::{cage, projectile};
use super::creatures::guardian::{self, crown, laser, spikes};
use super::creatures::invader::researcher;
use super::creatures::{beast, centipede, dummies, evolved_guard, gestalt, hopper, invader, pup, worm, worm_boss};
use super::expedition;
use super::items::inventory::Inventory;
use super::items::{Equippable, Item, armour, catalogue, trap, weapons};
use super::lanterns::{chain, false_lantern, post, red, spawner};
use super::player::{self, Controls};
use super::vitals::health::Health;
use super::vitals::sanity::Sanity;
use super::world::{fence, landmarks, plants, scenery, stall, trees};

macro_rules! kinds {
    ($($kind:ident => $blueprint:path,)*) => {
        /// What sort of thing it is.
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
    LanternWorm => worm::LANTERN_WORM,
    WormBoss => worm_boss::WORM_BOSS,
    WormBossDirt => worm_boss::WORM_BOSS_DIRT,
    WormBossSegment => worm_boss::WORM_BOSS_SEGMENT,
    WormBossHead => worm_boss::WORM_BOSS_HEAD,
    WormBossTail => worm_boss::WORM_BOSS_TAIL,
    Centipede => centipede::CENTIPEDE,
    CentipedeHead => centipede::CENTIPEDE_HEAD,
    CentipedeTorso => centipede::CENTIPEDE_TORSO,
    Gestalt => gestalt::GESTALT,
    GestaltGuard => gestalt::GESTALT_GUARD,
    GestaltProjectile => projectile::GESTALT_PROJECTILE,
    SmallGuard => projectile::SMALL_GUARD,
    LargeGuard => projectile::LARGE_GUARD,
    HatGuard => projectile::HAT_GUARD,
    Planter => projectile::PLANTER,
    EvolvedGuard => evolved_guard::EVOLVED_GUARD,
    GlassShard => evolved_guard::GLASS_SHARD,
    Invader => invader::INVADER,
    InvaderSpitter => invader::INVADER_SPITTER,
    Glob => invader::GLOB,
    Researcher => researcher::RESEARCHER,
    Guardian => guardian::SPIRE,
    Prism => guardian::PRISM,
    SpikeTrail => spikes::SPIKE_TRAIL,
    Spike => spikes::SPIKE,
    Laser => laser::LASER,
    Scorch => laser::SCORCH,
    GestaltCage => cage::GESTALT_CAGE,
    FilledCage => cage::FILLED_CAGE,
    FilledCage2 => cage::FILLED_CAGE_2,
    FilledCage3 => cage::FILLED_CAGE_3,
    CaveHopper => hopper::CAVE_HOPPER,
    WormLantern => false_lantern::WORM_LANTERN,
    WormLanternSpawner => spawner::WORM_LANTERN_SPAWNER,
    LanternPost => post::LANTERN_POST,
    LanternChain => chain::LANTERN_CHAIN,
    LanternPostKit => post::LANTERN_POST_KIT,
    RedLantern => red::RED_LANTERN,
    CaveBeast => beast::CAVE_BEAST,
    GlowPup => pup::GLOW_PUP,
    Dummy => dummies::DUMMY,
    WetDummy => dummies::WET_DUMMY,
    PlanarDummy => dummies::PLANAR_DUMMY,
    ToughDummy => dummies::TOUGH_DUMMY,
    ThornyDummy => dummies::THORNY_DUMMY,
    ShadowDummy => dummies::SHADOW_DUMMY,
    Pot => dummies::POT,
    Wall => dummies::WALL,
    GlowBerryPlant => plants::GLOW_BERRY_PLANT,
    CaveTurnip => plants::CAVE_TURNIP,
    Mushroom => plants::MUSHROOM,
    Grass => plants::GRASS,
    Sapling => plants::SAPLING,
    SmallTree => trees::SMALL_TREE,
    Tree => trees::TREE,
    TallTree => trees::TALL_TREE,
    Stump => trees::STUMP,
    Stalagmite => scenery::STALAGMITE,
    Boulder => scenery::BOULDER,
    Lamp => scenery::LAMP,
    Skeleton => scenery::SKELETON,
    Portal => scenery::PORTAL,
    Stall => landmarks::STALL,
    Tent => landmarks::TENT,
    Campfire => landmarks::CAMPFIRE,
    SupplyPile => landmarks::SUPPLY_PILE,
    Banner => landmarks::BANNER,
    GreatRibs => landmarks::GREAT_RIBS,
    GlowRoots => landmarks::GLOW_ROOTS,
    EmberVent => landmarks::EMBER_VENT,
    Basalt => landmarks::BASALT,
    MoonCrystal => landmarks::MOON_CRYSTAL,
    MoonGate => landmarks::MOON_GATE,
    MoonPool => landmarks::MOON_POOL,
    MoonPillar => landmarks::MOON_PILLAR,
    Ware => stall::WARE,
    Road => expedition::ROAD,
    FencePost => fence::FENCE_POST,
    Spear => weapons::SPEAR,
    Torch => weapons::TORCH,
    Pickaxe => weapons::PICKAXE,
    Hammer => weapons::HAMMER,
    Axe => weapons::AXE,
    Shovel => weapons::SHOVEL,
    ShockRod => weapons::SHOCK_ROD,
    FireStaff => weapons::FIRE_STAFF,
    IceStaff => weapons::ICE_STAFF,
    SleepDart => weapons::SLEEP_DART,
    BounceStaff => weapons::BOUNCE_STAFF,
    Bomb => weapons::BOMB,
    MoonBlade => weapons::MOON_BLADE,
    ShadowScythe => weapons::SHADOW_SCYTHE,
    FireShot => weapons::FIRE_SHOT,
    IceShot => weapons::ICE_SHOT,
    BounceShot => weapons::BOUNCE_SHOT,
    LogArmor => armour::LOG_ARMOR,
    Helmet => armour::HELMET,
    StoneArmor => armour::STONE_ARMOR,
    ThornArmor => armour::THORN_ARMOR,
    MoonArmor => armour::MOON_ARMOR,
    MoonCrown => armour::MOON_CROWN,
    GuardianCrown => crown::GUARDIAN_CROWN,
    DodgeCloak => armour::DODGE_CLOAK,
    WarSaddle => armour::WAR_SADDLE,
    Trap => trap::TRAP,
    FenceKit => fence::FENCE_KIT,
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
    MoonGlass => catalogue::MOON_GLASS,
    Brilliance => catalogue::BRILLIANCE,
    BoneShard => catalogue::BONE_SHARD,
    Poop => catalogue::POOP,
    Ash => catalogue::ASH,
    Log => catalogue::LOG,
    Stone => catalogue::STONE,
    CutGrass => catalogue::CUT_GRASS,
    Twigs => catalogue::TWIGS,
}

impl Kind {
    /// The kind that reports name: both sizes of berry are a `glow_berry`.
    pub fn listed(self) -> Self {
        self.blueprint().size_of.unwrap_or(self)
    }

    /// What tells it from the others that are listed as the same kind.
    pub fn form(self) -> &'static str {
        match self {
            Self::GestaltProjectile => "gestalt",
            Self::Guardian => "spire",
            other => other.into(),
        }
    }

    /// Whether a scenario that asks for `wanted` means this kind.
    pub fn answers_to(self, wanted: Self) -> bool {
        self == wanted || self.listed() == wanted
    }
}

/// What a kind is made of. Found by spawning one, so it cannot go stale.
#[derive(Clone, Copy)]
pub struct Traits {
    pub is_item: bool,
    pub is_equippable: bool,
    pub has_health: bool,
    pub has_sanity: bool,
    pub has_inventory: bool,
    pub has_controls: bool,
}

impl Traits {
    pub fn of(kind: Kind) -> Self {
        static ALL: LazyLock<Vec<Traits>> = LazyLock::new(|| {
            let world = &mut std::mem::take(App::new().add_plugins(super::plugin).world_mut());
            let traits = |kind: &Kind| {
                let id = lifecycle::spawn(world, *kind, Vec2::ZERO);
                Traits {
                    is_item: world.has::<Item>(id),
                    is_equippable: world.has::<Equippable>(id),
                    has_health: world.has::<Health>(id),
                    has_sanity: world.has::<Sanity>(id),
                    has_inventory: world.has::<Inventory>(id),
                    has_controls: world.has::<Controls>(id),
                }
            };
            Kind::VARIANTS.iter().map(traits).collect()
        });
        ALL[kind as usize]
    }
}
