//! Lantern posts: setting one up, and its fuel and light.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::chain::{self, HungChains};
use super::shackles;
use crate::sim::core::limits::{COUNT, Limit};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Action, Effect, Event, EventKind, Id, Kind, Lasting, Listen, Phase, RegisterState, Secs, Sent, Tags, Tick,
    Unit, Work, grid, in_id_order, lifecycle, raise,
};
use crate::sim::rules::actions::{ActionRule, RegisterAction};
use crate::sim::rules::blueprint::{Deployment, DisplayText, Gifts};
use crate::sim::rules::ground::light::{self, LIGHT_RADIUS, Lights, Source};
use crate::sim::rules::ground::work::Workable;
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::items::spoilage::SpoilageRate;
use crate::sim::rules::items::supplies::item;
use crate::sim::rules::items::{Held, STACK};
use crate::sim::rules::statuses::fire::{self, FireSize, Firewood, Nature};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.action(ActionRule {
        is_possible: |world, _, id| fuel_of(world, id).is_some() && !world.is(id, Tags::WAYPOST),
        take_effect: |world, actor, id| hand_over_fuel(world, id, actor),
        ..ActionRule::new("Take the light from", |_, action| matches!(action, Action::Empty(_)))
    });
    app.tuning_table::<PostTuning>("lantern_post")
        .blueprint(Kind::LanternPost, &LANTERN_POST)
        .blueprint(Kind::LanternPostKit, &LANTERN_POST_KIT);
    app.state_component::<Post>(Lasting("post"), Sent::to_all())
        .listen(EventKind::OnBurnt, |world, id, _| {
            if world.has::<Post>(id) {
                inventory::spill(world, id);
                tune(world, id);
            }
        })
        .add_systems(Tick, follow_fuel.in_set(Phase::BurnFuel));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct PostTuning {
    pub link_range: f32,
    #[reflect(@COUNT)]
    pub chains: u32,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
    #[reflect(@Limit(0.01, 1.0))]
    pub spoilage: f32,
    #[reflect(@COUNT)]
    pub work: u32,
    #[reflect(@COUNT)]
    pub nuggets: u32,
    #[reflect(@COUNT)]
    pub burnt_nuggets: u32,
    pub kit_as_fuel: Secs,
    #[reflect(@STACK)]
    pub kits_stack_to: u32,
}

/// A lantern post, which chains link to others.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone)]
#[require(HungChains)]
pub struct Post {
    /// It links only to posts of the same type.
    pub post_type: String,
    /// With none it is single-shackle, and takes any number of chains.
    #[reflect(@Post::SLOTS, @Unit::Count)]
    pub slot_count: u32,
}

impl Post {
    pub const SLOTS: Limit = Limit(0.0, 16.0);
    const USUAL_TYPE: &str = "lantern_post";

    /// Whether it is of the type that a kit sets up.
    pub fn is_of_the_road(&self) -> bool {
        self.post_type == Self::USUAL_TYPE
    }
}

impl Default for Post {
    fn default() -> Self {
        Self { post_type: Self::USUAL_TYPE.into(), slot_count: 0 }
    }
}

/// How far a new post must be from the middle of anything that stands still.
pub const CLEARANCE: f32 = 2.0;
const RADIUS: f32 = 0.25;
const FUEL: Tags = Tags::LIGHTBATTERY.union(Tags::SPORE).union(Tags::LIGHTCONTAINER);

pub const LANTERN_POST: Blueprint = Blueprint {
    disguises: &[(
        Tags::WAYPOST,
        &DisplayText {
            name: "Waypost",
            description: "Joined to the camp by strings, it will burn for ever, and mend me.",
        },
    )],
    tags: Tags::STRUCTURE.union(Tags::LANTERN_POST).union(Tags::LAMP).union(Tags::LIGHTPOSTPARTNER),
    tune,
    build: |world, id| {
        world.attach(
            id,
            (Post::default(), Inventory::default(), Workable::new(Work::Hammer, world.tuning::<PostTuning>(id).work)),
        );
        physics::set_body(world, id, Body::obstacle(RADIUS));
        fire::make_flammable(world, id, FireSize::Small, Nature::Object);
    },
    haunt: |_, _, _| false,
    gifts: Some(Gifts { verb: "Fuel", accepts, receive: take_fuel, is_given_by_a_click: true }),
    ..Blueprint::new("Lantern Post", "A bulb or a berry lights it, and every string that hangs from it.")
};

pub const LANTERN_POST_KIT: Blueprint = Blueprint {
    tune: |world, id| {
        let PostTuning { kits_stack_to, kit_as_fuel, .. } = world.tuning(id);
        item(world, id, kits_stack_to);
        world.attach(id, Firewood(kit_as_fuel));
    },
    build: |world, id| fire::make_flammable(world, id, FireSize::Small, Nature::Object),
    deploy: Some(Deployment {
        clearance: CLEARANCE,
        set_down: |world, kit, at| {
            lifecycle::remove(world, kit);
            let post = lifecycle::spawn(world, Kind::LanternPost, at);
            set_up(world, post);
            raise(world, post, Event::Effect { effect: Effect::PostRise });
        },
    }),
    ..Blueprint::new("Lantern Post Kit", "Set near other posts, it throws strings to the nearest two.")
};

pub fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning::<PostTuning>(id);
    let nuggets = if world.is(id, Tags::BURNT) { tuning.burnt_nuggets } else { tuning.nuggets };
    world.attach(id, (SpoilageRate(tuning.spoilage), Loot::sure(&[(Kind::LuckyNugget, nuggets)])));
    shine(world, id);
}

/// Whom a new post of this type would link to from here. The placement preview asks too.
pub fn partners_for(world: &World, at: Vec2, post_type: &str, itself: Option<Id>) -> Vec<Id> {
    let tuning = world.world_tuning::<PostTuning>();
    let has_room = |id, post: &Post| post.slot_count == 0 || shackles::next_free_slot(world, id).is_some();
    let suits = |id| {
        Some(id) != itself
            && world.is(id, Tags::LIGHTPOSTPARTNER)
            && !world.is(id, Tags::BURNT)
            && world.read::<Post>(id).is_some_and(|post| post.post_type == post_type && has_room(id, post))
    };
    grid::within(world, at, tuning.link_range, suits).into_iter().take(tuning.chains as usize).collect()
}

/// What a post does once, as it is deployed: it finds partners, and gets a bulb.
pub fn set_up(world: &mut World, id: Id) {
    let (Some(at), Some(post)) = (world.position(id), world.read::<Post>(id)) else { return };
    for partner in partners_for(world, at, &post.post_type, Some(id)) {
        chain::link(world, id, partner);
    }
    let bulb = lifecycle::spawn(world, Kind::LightBulb, at);
    fuel(world, id, bulb);
}

pub fn fuel_of(world: &World, id: Id) -> Option<Id> {
    world.read::<Inventory>(id).filter(|_| world.has::<Post>(id))?.items().next()
}

pub fn is_lit(world: &World, id: Id) -> bool {
    fuel_of(world, id).is_some_and(|item| world.is(item, FUEL))
}

pub fn accepts(world: &World, id: Id, item: Id) -> bool {
    world.has::<Post>(id) && !world.is(id, Tags::BURNT) && fuel_of(world, id).is_none() && world.is(item, FUEL)
}

pub fn fuel(world: &mut World, id: Id, item: Id) {
    inventory::pick_up(world, id, item);
    shine(world, id);
}

/// Takes one off a held stack.
fn take_fuel(world: &mut World, id: Id, item: Id) {
    let Some(&Held(giver)) = world.read(item) else { return };
    inventory::take_one(world, item).into_iter().for_each(|one| fuel(world, id, one));
    raise(world, giver, Event::Refuelled);
}

pub fn hand_over_fuel(world: &mut World, id: Id, to: Id) {
    if let Some(item) = fuel_of(world, id).and_then(|item| inventory::take_one(world, item)) {
        inventory::pick_up(world, to, item);
        shine(world, id);
    }
}

fn shine(world: &mut World, id: Id) {
    let radius = if is_lit(world, id) { world.tuning::<PostTuning>(id).light } else { 0.0 };
    light::set(world, id, Source::Paper, radius);
    for chain in chain::of(world, id) {
        chain::shine(world, chain);
    }
}

/// Catches fuel that has come or gone by any other way: spoiling, or the inspector.
fn follow_fuel(world: &mut World, posts: &mut QueryState<(&Id, &Inventory, Option<&Lights>), With<Post>>) {
    let shines = |lights: &Lights| lights.0.iter().any(|light| light.source == Source::Paper);
    let stale = posts
        .iter(world)
        .filter(|(_, inventory, lights)| inventory.items().next().is_some() != lights.is_some_and(shines));
    for id in in_id_order(stale.map(|(id, ..)| *id)) {
        shine(world, id);
    }
}
