//! Starting kits: what a player sets out with, besides what lies at the camp.

use bevy::prelude::*;
use strum::VariantArray;

use super::ExpeditionTuning;
use super::charms::Charm;
use crate::sim::core::{Access, Id, Kind, lifecycle};
use crate::sim::rules::items::inventory;

/// In the order of the numbers that `expedition.kit` takes.
#[derive(strum::Display, strum::VariantArray, Debug, Clone, Copy, PartialEq, Default)]
pub enum StartingKit {
    #[default]
    Lamplighter,
    Duellist,
    Miner,
    Stormcaller,
}

impl StartingKit {
    pub fn of(world: &World) -> Self {
        Self::VARIANTS.get(world.world_tuning::<ExpeditionTuning>().kit as usize).copied().unwrap_or_default()
    }

    pub fn contents(self) -> (&'static [Kind], Option<Charm>) {
        match self {
            Self::Lamplighter => (&[], None),
            Self::Duellist => (&[Kind::DodgeCloak], Some(Charm::DuelistRibbon)),
            Self::Miner => (&[Kind::Hammer, Kind::Bomb, Kind::Bomb, Kind::Bomb], Some(Charm::DeepWell)),
            Self::Stormcaller => (&[Kind::ShockRod], Some(Charm::RainBell)),
        }
    }

    pub fn give_to(self, world: &mut World, player: Id) {
        let ((items, charm), at) = (self.contents(), world.position(player).unwrap_or_default());
        for kind in items {
            let item = lifecycle::spawn(world, *kind, at);
            inventory::pick_up(world, player, item);
        }
        charm.into_iter().for_each(|charm| charm.give_to(world, player));
    }
}
