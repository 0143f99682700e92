//! The stall, which trades its wares for nuggets, and nuggets for finds.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::COUNT;
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{Access, Blueprint, Effect, Event, Id, RegisterState, Saved, lifecycle, raise};
use crate::sim::items::inventory;
use crate::sim::kinds::Kind;

pub fn plugin(app: &mut App) {
    app.editable_component::<Goods>(Saved("goods"));
}

/// Prices, in nuggets.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct StallTuning {
    #[reflect(@COUNT)]
    pub kit: u32,
    #[reflect(@COUNT)]
    pub lantern: u32,
    #[reflect(@COUNT)]
    pub salve: u32,
    pub pays: OfferTuning,
}

/// What it pays for one of each, in nuggets.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct OfferTuning {
    #[reflect(@COUNT)]
    pub brilliance: u32,
    #[reflect(@COUNT)]
    pub moon_glass: u32,
    #[reflect(@COUNT)]
    pub bone_shard: u32,
}

/// What a ware sells. It never runs out.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(rename_all = "snake_case")]
pub enum Goods {
    Kit,
    Lantern,
    Salve,
}

impl Goods {
    pub fn kind(self) -> Kind {
        match self {
            Self::Kit => Kind::LanternPostKit,
            Self::Lantern => Kind::HandLantern,
            Self::Salve => Kind::Salve,
        }
    }

    pub fn price(self, world: &World) -> u32 {
        let prices = world.tuning().stall;
        match self {
            Self::Kit => prices.kit,
            Self::Lantern => prices.lantern,
            Self::Salve => prices.salve,
        }
    }
}

pub const WARE: Blueprint = Blueprint {
    build: |world, id| {
        world.attach(id, Goods::Kit);
        physics::set_body(world, id, Body::small_obstacle(0.4));
    },
    ..Blueprint::new("Ware", "The price is on the tag. The mole does not haggle.")
};

/// A stall, with one of each ware in front of it.
pub fn pitch(world: &mut World, at: Vec2) {
    lifecycle::spawn(world, Kind::Stall, at);
    for (goods, across) in [(Goods::Kit, -2.0), (Goods::Lantern, 0.0), (Goods::Salve, 2.0)] {
        let ware = lifecycle::spawn(world, Kind::Ware, at + Vec2::new(across, -2.6));
        world.attach(ware, goods);
    }
}

/// What `stall` would pay for one of `item`, if it is a stall and wants that.
pub fn offer(world: &World, stall: Id, item: Id) -> Option<u32> {
    let pays = world.tuning().stall.pays;
    match (world.kind(stall)?, world.kind(item)?) {
        (Kind::Stall, Kind::Brilliance) => Some(pays.brilliance),
        (Kind::Stall, Kind::MoonGlass) => Some(pays.moon_glass),
        (Kind::Stall, Kind::BoneShard) => Some(pays.bone_shard),
        _ => None,
    }
}

/// Sells one off a held stack.
pub fn sell(world: &mut World, seller: Id, item: Id, price: u32) {
    let Some(at) = world.position(seller) else { return };
    inventory::use_up_one(world, item);
    for _ in 0..price {
        let nugget = lifecycle::spawn(world, Kind::LuckyNugget, at);
        inventory::pick_up(world, seller, nugget);
    }
    raise(world, seller, Event::Effect { effect: Effect::Purchase });
}

pub fn buy(world: &mut World, buyer: Id, ware: Id) {
    let (Some(&goods), Some(at)) = (world.read::<Goods>(ware), world.position(buyer)) else { return };
    let price = goods.price(world);
    if inventory::count_of(world, buyer, Kind::LuckyNugget) < price {
        return raise(world, buyer, Event::Effect { effect: Effect::CannotAfford });
    }
    for _ in 0..price {
        let purse = inventory::first_of(world, buyer, Kind::LuckyNugget);
        purse.into_iter().for_each(|stack| inventory::use_up_one(world, stack));
    }
    let item = lifecycle::spawn(world, goods.kind(), at);
    inventory::pick_up(world, buyer, item);
    raise(world, buyer, Event::Effect { effect: Effect::Purchase });
}
