//! A thing's page: those of its components that a guest is told, each after the number of its row in [`ROWS`].

use bevy::prelude::*;
use bevy::reflect::TypeInfo;

use super::protocol::{read, write};
use crate::sim::combat::allies::Follower;
use crate::sim::combat::projectile::{Flight, Lobbed};
use crate::sim::combat::weapon::Weapon;
use crate::sim::combat::{Combat, Fighter, Temper};
use crate::sim::core::action::Errand;
use crate::sim::core::graph::InState;
use crate::sim::core::locomotion::{Pace, Steering, Walker};
use crate::sim::core::physics::Body;
use crate::sim::core::registry::State;
use crate::sim::core::timers::Timers;
use crate::sim::core::{Altitude, Facing, Id, Position, Tagged};
use crate::sim::creatures::centipede::{Piece, Spine};
use crate::sim::creatures::gestalt::cage::{Cage, Captive};
use crate::sim::creatures::gestalt::capture::Capturable;
use crate::sim::creatures::gestalt::projectile::Volley;
use crate::sim::creatures::gestalt::spirit::Spirit;
use crate::sim::creatures::guardian::Guardian;
use crate::sim::creatures::guardian::laser::{Laser, Scorch};
use crate::sim::creatures::guardian::prism::Prism;
use crate::sim::creatures::guardian::spikes::Trail;
use crate::sim::creatures::invader::Glob;
use crate::sim::creatures::invader::researcher::Experiment;
use crate::sim::creatures::parts::{Part, Parts, StandsFor};
use crate::sim::creatures::riding::{Mount, Riding, Saddle};
use crate::sim::creatures::worm::Lure;
use crate::sim::creatures::worm_boss::{Arches, Bulge, Head, InChunk, Segment, Shock, Stomach};
use crate::sim::expedition::Expedition;
use crate::sim::items::durability::Durability;
use crate::sim::items::food::{Eater, Food};
use crate::sim::items::inventory::Inventory;
use crate::sim::items::lantern::Lantern;
use crate::sim::items::loot::Flung;
use crate::sim::items::{Equippable, Held, Item};
use crate::sim::kinds::Kind;
use crate::sim::lanterns::chain::{Chain, Hooks};
use crate::sim::lanterns::post::Post;
use crate::sim::lanterns::red::Wick;
use crate::sim::lanterns::shackles::Slots;
use crate::sim::player::{Badge, Controls};
use crate::sim::statuses::cold::Freezable;
use crate::sim::statuses::devoured::Inside;
use crate::sim::statuses::fire::{Firewood, Flammable, Lighter};
use crate::sim::statuses::grogginess::Grogginess;
use crate::sim::statuses::weather::{Temperature, Wetness};
use crate::sim::vitals::darkness::LightSense;
use crate::sim::vitals::health::Health;
use crate::sim::vitals::sanity::Sanity;
use crate::sim::world::fence::FencePost;
use crate::sim::world::light::Lights;
use crate::sim::world::stall::Goods;
use crate::sim::world::work::{Tool, Workable};

/// What the view, the sound, the prompts and prediction read. Everything else stays on the server. What changes most
/// comes first and together, which keeps patches short.
#[rustfmt::skip]
pub static ROWS: &[Row] = &[
    all::<Position>(), all::<Facing>(), all::<Segment>(), all::<Altitude>(), all::<Lights>(), all::<Piece>(),
    all::<Kind>(), all::<Health>(), all::<Body>(), all::<Walker>(), all::<Tagged>(), all::<InState>(),
    // Players.
    all::<Badge>(), all::<Wetness>(), all::<Freezable>(), all::<Inside>(), own::<Controls>(), own::<Sanity>(),
    own::<LightSense>(), own::<Temperature>(), own::<Grogginess>(), own::<Eater>(), own::<Pace>(), own::<Steering>(),
    own::<Errand>(),
    // Fighting and riding.
    all::<Fighter>(), all::<Temper>(), veiled::<Combat>(), all::<Follower>(), all::<Weapon>(), all::<Flight>(),
    all::<Lobbed>(), all::<Mount>(), all::<Riding>(), all::<Saddle>(),
    // Items.
    veiled::<Inventory>(), all::<Item>(), all::<Held>(), all::<Equippable>(), all::<Flung>(), all::<Food>(),
    all::<Durability>(), all::<Lantern>(), all::<Wick>(), all::<Tool>(), all::<Lighter>(), all::<Firewood>(),
    all::<Cage>(), all::<Captive>(),
    // The cave.
    all::<Workable>(), all::<Flammable>(), all::<Goods>(), all::<FencePost>(), all::<Post>(), all::<Chain>(),
    all::<Hooks>(), all::<Slots>(), all::<Expedition>(),
    // Creatures.
    all::<Lure>(), all::<Part>(), all::<StandsFor>(), all::<InChunk>(), all::<Head>(), all::<Bulge>(), all::<Shock>(),
    all::<Stomach>(), all::<Arches>(), all::<Spine>(), veiled::<Timers>(), all::<Parts>(), all::<Spirit>(),
    all::<Capturable>(), all::<Volley>(), all::<Glob>(), all::<Experiment>(), all::<Guardian>(), all::<Prism>(),
    all::<Trail>(), all::<Laser>(), all::<Scorch>(),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Edition {
    Public,
    /// For the guest whose player it is.
    Own,
}

/// Returns whether the component is in this edition at all.
type Write = fn(EntityRef, Edition, &mut Vec<u8>) -> bool;

pub struct Row {
    pub type_info: fn() -> &'static TypeInfo,
    pub write: Write,
    read: fn(&mut EntityWorldMut, &mut &[u8]) -> Result<(), String>,
    remove: fn(&mut EntityWorldMut),
}

const fn row<C: State>(write: Write) -> Row {
    Row {
        type_info: C::type_info,
        write,
        read: |thing, bytes| read::<C>(bytes).map(|component| _ = thing.insert(component)),
        remove: |thing| _ = thing.remove::<C>(),
    }
}

const fn all<C: State>() -> Row {
    row::<C>(|thing, _, bytes| write_any(thing.get::<C>(), bytes))
}

const fn own<C: State>() -> Row {
    row::<C>(|thing, edition, bytes| write_any(thing.get::<C>().filter(|_| edition == Edition::Own), bytes))
}

const fn veiled<C: State + Veiled>() -> Row {
    row::<C>(|thing, edition, bytes| {
        write_any(thing.get::<C>().and_then(|it| it.as_told(thing, edition)).as_ref(), bytes)
    })
}

fn write_any<C: State>(component: Option<&C>, bytes: &mut Vec<u8>) -> bool {
    component.inspect(|component| write(*component, bytes)).is_some()
}

/// A component of which only a part is told.
trait Veiled: Sized {
    fn as_told(&self, thing: EntityRef, edition: Edition) -> Option<Self>;
}

impl Veiled for Combat {
    fn as_told(&self, _: EntityRef, edition: Edition) -> Option<Self> {
        Some(if edition == Edition::Own { self.clone() } else { self.outward() })
    }
}

impl Veiled for Inventory {
    fn as_told(&self, thing: EntityRef, edition: Edition) -> Option<Self> {
        Some(if edition == Edition::Public && thing.contains::<Controls>() { self.outward() } else { self.clone() })
    }
}

/// Only a giant's show, as it fades.
impl Veiled for Timers {
    fn as_told(&self, thing: EntityRef, _: Edition) -> Option<Self> {
        (thing.contains::<Spine>() || thing.contains::<Piece>()).then(|| self.clone())
    }
}

/// The other things that a page makes no sense without.
pub fn companions(thing: EntityRef, edition: Edition) -> Vec<Id> {
    let mut ids = Vec::new();
    ids.extend(thing.get::<Inventory>().and_then(|bag| bag.as_told(thing, edition)).iter().flat_map(Inventory::items));
    ids.extend(thing.get::<Riding>().map(|riding| riding.0));
    ids.extend(thing.get::<Follower>().and_then(|follower| follower.leader));
    ids.extend(thing.get::<Part>().map(|part| part.whole));
    ids.extend(thing.get::<Parts>().into_iter().flat_map(|parts| &parts.0));
    ids.extend(thing.get::<Chain>().into_iter().flat_map(|chain| chain.ends));
    ids.extend(thing.get::<Expedition>().and_then(|expedition| expedition.subject));
    ids
}

/// Makes a thing agree with its page. `rows` are those that it had from its last page, and become those of this one.
pub fn enact(thing: &mut EntityWorldMut, mut page: &[u8], rows: &mut Vec<u8>) -> Result<(), String> {
    let before = std::mem::take(rows);
    while let Some((&number, rest)) = page.split_first() {
        page = rest;
        (ROWS.get(usize::from(number)).ok_or("an unknown component")?.read)(thing, &mut page)?;
        rows.push(number);
    }
    for number in before.into_iter().filter(|number| !rows.contains(number)) {
        (ROWS[usize::from(number)].remove)(thing);
    }
    let is_whole = thing.contains::<Kind>() && thing.contains::<Tagged>() && thing.contains::<Facing>();
    let is_placed = thing.get::<Position>().is_none_or(|at| at.0.is_finite());
    if is_whole && is_placed { Ok(()) } else { Err("a thing with no kind or no place".into()) }
}
