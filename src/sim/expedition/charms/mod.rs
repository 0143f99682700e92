//! Charms: what a player may take from an offering, and keeps for the rest of the run.

mod blows;
mod effects;
#[cfg(feature = "client")]
mod wording;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub(super) use self::effects::work;
use crate::sim::core::limits::{FRACTION, Limit, TICK};
use crate::sim::core::tuning::{self, RegisterTuning};
use crate::sim::core::{Access, Effect, Event, Id, Lasting, Overlay, RegisterState, Secs, Sent, Ticks, Unit, raise};
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::player::moves::MoveTuning;

pub fn plugin(app: &mut App) {
    app.tuning_table::<CharmTuning>("charms")
        .state_component::<Charms>(Lasting("charms"), Sent::to_all())
        .add_plugins(effects::plugin);
}

#[derive(Reflect, Serialize, Deserialize, strum::Display, strum::VariantArray, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Charm {
    EmberHeel,
    HareFoot,
    DuelistRibbon,
    MothWing,
    FrostLens,
    StormGlass,
    RainBell,
    KindFlame,
    MiserWick,
    DeepWell,
    TallowTooth,
    LastEmber,
    Whetstone,
    CruelHook,
    LeechStone,
    StoutHeart,
    BrambleKnot,
    SecondWind,
    LiveWire,
    BoundSpirit,
}

const FACTOR: Limit = Limit(0.1, 10.0);

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct CharmTuning {
    pub ember_heel: Sting,
    pub hare_foot: NarrowEscape,
    pub duelist_ribbon: AfterADash,
    #[reflect(@FACTOR)]
    pub moth_wing: f32,
    pub frost_lens: f32,
    pub storm_glass: f32,
    pub rain_bell: f32,
    pub kind_flame: f32,
    #[reflect(@FRACTION)]
    pub miser_wick: f32,
    #[reflect(@FRACTION)]
    pub deep_well: f32,
    #[reflect(@FRACTION)]
    pub tallow_tooth: f32,
    pub last_ember: OnLowFuel,
    #[reflect(@FACTOR)]
    pub whetstone: f32,
    pub cruel_hook: f32,
    pub leech_stone: f32,
    #[reflect(@FACTOR)]
    pub stout_heart: f32,
    pub bramble_knot: f32,
    pub second_wind: SecondWind,
    pub live_wire: Sting,
    pub bound_spirit: BoundSpirit,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct Sting {
    pub damage: f32,
    pub reach: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct NarrowEscape {
    #[reflect(@FACTOR)]
    pub cooldown: f32,
    pub health: f32,
    pub reach: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct AfterADash {
    #[reflect(@FACTOR)]
    pub factor: f32,
    pub lasts: Secs,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct OnLowFuel {
    #[reflect(@FACTOR)]
    pub factor: f32,
    #[reflect(@FRACTION)]
    pub below: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SecondWind {
    pub health: f32,
    #[reflect(@FRACTION)]
    pub below: f32,
    pub cooldown: Secs,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct BoundSpirit {
    pub period: Secs,
    pub reach: f32,
}

/// The charms that a player has taken. Unlike items, they are kept through a death.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Charms {
    pub worn: Vec<Charm>,
    /// When the duellist's ribbon stops strengthening blows.
    #[reflect(@TICK, @Unit::Tick)]
    keen_until: Ticks,
    /// When the second wind is ready again.
    #[reflect(@TICK, @Unit::Tick)]
    winded_until: Ticks,
}

impl Charm {
    pub fn is_worn_by(self, world: &World, player: Id) -> bool {
        world.read::<Charms>(player).is_some_and(|charms| charms.worn.contains(&self))
    }

    /// One that changes a move does nothing while that move is switched off.
    pub fn can_work(self, moves: &MoveTuning) -> bool {
        match self {
            Self::EmberHeel | Self::HareFoot | Self::DuelistRibbon => moves.dash.on,
            Self::FrostLens | Self::StormGlass | Self::KindFlame | Self::MiserWick => moves.flare.on,
            _ => true,
        }
    }

    /// The tuning number that it changes for its wearer, and what that becomes.
    fn number(self, world: &World, player: Id) -> Option<(&'static str, f32)> {
        let charms = world.tuning::<CharmTuning>(player);
        let (body, moves) = (world.tuning::<PlayerTuning>(player), world.tuning::<MoveTuning>(player));
        Some(match self {
            Self::HareFoot => ("moves.dash.cooldown", moves.dash.cooldown.0 * charms.hare_foot.cooldown),
            Self::MiserWick => ("moves.flare.fuel", moves.flare.fuel * charms.miser_wick),
            Self::MothWing => ("player.speed", body.speed * charms.moth_wing),
            Self::StoutHeart => ("player.health", body.health * charms.stout_heart),
            _ => return None,
        })
    }

    /// A changed number goes in the player's overlay, where a guest's prediction and the inspector find it.
    pub fn give_to(self, world: &mut World, player: Id) {
        if self.is_worn_by(world, player) {
            return;
        }
        let mut charms = world.read::<Charms>(player).cloned().unwrap_or_default();
        charms.worn.push(self);
        world.attach(player, charms);
        if let Some((path, number)) = self.number(world, player) {
            let mut overlay = Overlay::to_edit(world, player);
            overlay.numbers.insert(path.into(), ((f64::from(number) * 1000.0).round() / 1000.0).into());
            if let Some(overlay) = overlay.check(world).ok().and(overlay.into_component()) {
                world.attach(player, overlay);
                tuning::tune(world, player);
            }
        }
        raise(world, player, Event::Effect { effect: Effect::CharmTaken });
    }
}
