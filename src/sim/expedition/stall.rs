//! The stall, which trades its wares for nuggets, and nuggets for finds.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::COUNT;
use crate::sim::core::physics::{self, Body};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Action, Effect, Event, Id, Kind, Lasting, RegisterState, Sent, Unit, lifecycle, raise};
use crate::sim::rules::actions::{ActionRule, RegisterAction, reach_to_edge};
use crate::sim::rules::blueprint::Gifts;
use crate::sim::rules::ground::landmarks;
use crate::sim::rules::items::Held;
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::items::spoilage::SpoilageRate;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::Stall, &STALL).action(ActionRule {
        reach: Some(reach_to_edge),
        take_effect: buy,
        ..ActionRule::new("Buy", |world, action| matches!(action, Action::Buy(id) if world.has::<Goods>(id)))
    });
    app.tuning_table::<StallTuning>("stall").blueprint(Kind::Ware, &WARE);
    app.editable_component::<Goods>(Lasting("goods"), Sent::to_all());
}

/// Prices, in nuggets.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct StallTuning {
    #[reflect(@COUNT)]
    pub red_lantern: u32,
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
    RedLantern,
    /// Any item, at a price of its own in nuggets.
    Other(Kind, #[reflect(@COUNT, @Unit::Count)] u32),
}

impl Goods {
    /// Those whose prices are in the tuning.
    pub const STAPLES: [Self; 4] = [Self::Kit, Self::Lantern, Self::Salve, Self::RedLantern];

    pub fn kind(self) -> Kind {
        match self {
            Self::Kit => Kind::LanternPostKit,
            Self::Lantern => Kind::HandLantern,
            Self::Salve => Kind::Salve,
            Self::RedLantern => Kind::RedLantern,
            Self::Other(kind, _) => kind,
        }
    }

    pub fn price(self, world: &World) -> u32 {
        let prices = world.world_tuning::<StallTuning>();
        match self {
            Self::Kit => prices.kit,
            Self::Lantern => prices.lantern,
            Self::Salve => prices.salve,
            Self::RedLantern => prices.red_lantern,
            Self::Other(_, price) => price,
        }
    }
}

const STALL: Blueprint = Blueprint {
    gifts: Some(Gifts {
        verb: "Sell to the",
        accepts: |world, stall, item| offer(world, stall, item).is_some(),
        receive: sell,
        is_given_by_a_click: false,
    }),
    reach: Some(reach_to_edge),
    ..landmarks::STALL
};

pub const WARE: Blueprint = Blueprint {
    build: |world, id| {
        world.attach(id, Goods::Kit);
        physics::set_body(world, id, Body::small_obstacle(0.4));
    },
    ..Blueprint::new("Ware", "The price is on the tag. The mole does not haggle.")
};

/// From a stall, where its wares stand.
pub const WARE_PLACES: [[f32; 2]; 5] = [[-2.0, -2.6], [0.0, -2.6], [2.0, -2.6], [3.0, -0.7], [-3.0, -0.7]];

/// A stall, with its wares in front of it. Each holds a sample, whose numbers a buyer can read.
pub fn pitch(world: &mut World, at: Vec2, stock: &[Goods]) {
    lifecycle::spawn(world, Kind::Stall, at);
    for (&goods, place) in stock.iter().zip(WARE_PLACES) {
        let [ware, sample] =
            [Kind::Ware, goods.kind()].map(|kind| lifecycle::spawn(world, kind, at + Vec2::from(place)));
        world.attach(ware, (goods, Inventory::default(), SpoilageRate(0.01)));
        inventory::pick_up(world, ware, sample);
    }
}

/// What `stall` would pay for one of `item`, if it is a stall and wants that.
pub fn offer(world: &World, stall: Id, item: Id) -> Option<u32> {
    let pays = world.world_tuning::<StallTuning>().pays;
    match (world.kind(stall)?, world.kind(item)?) {
        (Kind::Stall, Kind::Brilliance) => Some(pays.brilliance),
        (Kind::Stall, Kind::MoonGlass) => Some(pays.moon_glass),
        (Kind::Stall, Kind::BoneShard) => Some(pays.bone_shard),
        _ => None,
    }
}

/// Sells one off a held stack.
fn sell(world: &mut World, stall: Id, item: Id) {
    let (Some(&Held(seller)), Some(price)) = (world.read(item), offer(world, stall, item)) else { return };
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;
    use crate::sim::core::grid;

    #[test]
    fn a_stall_sells_a_red_lantern_for_three_nuggets() {
        let purse = ["'lucky_nugget'"; 4].join(", ");
        let mut simulation = Simulation::of(&format!("spawn = [{{ kind = 'player', carry = [{purse}] }}]"));
        let (world, player) = (simulation.world_mut(), Id(1));
        pitch(world, Vec2::Y * 9.0, &Goods::STAPLES);
        let is_it = |id| matches!(world.read::<Goods>(id), Some(Goods::RedLantern));
        let ware = grid::nearest(world, Vec2::ZERO, 20.0, is_it).unwrap();

        buy(world, player, ware);

        assert_eq!([Kind::LuckyNugget, Kind::RedLantern].map(|kind| inventory::count_of(world, player, kind)), [1, 1]);
    }
}
