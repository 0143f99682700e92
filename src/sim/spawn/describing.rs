//! A thing as the spawn that would make another like it, for an export or the clipboard.

use bevy::prelude::*;

use super::Spawn;
use crate::sim::catalog::Traits;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Facing, Id, Overlay, Prefab, Symbol, Tags, Variant, Variants};
use crate::sim::lanterns::post::Post;
use crate::sim::rules::items::{Item, inventory};
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::Sanity;

/// The states that are a way of being, and not a step of something.
const LASTING: [StateName; 5] =
    [StateName::Lure, StateName::Picked, StateName::Growing, StateName::Armed, StateName::Sprung];

impl Spawn {
    /// A spawn can only name what it holds, so a held item with an overlay of its own is added to `variants`.
    pub fn of(world: &World, id: Id, variants: &mut Variants) -> Option<Self> {
        let count = |item| world.read::<Item>(item).map_or(1, |item| item.count);
        let ((kind, overlay), post) = (split(world, id, variants)?, world.read::<Post>(id));
        // A post's bulb and a ware's sample are not what a spawn can give them.
        let has_a_bag = post.is_none() && Traits::of(kind.kind).has_inventory;
        let mut items = |is_worn: bool| {
            let held = inventory::items_of(world, id).into_iter().filter(|_| has_a_bag);
            let held = held.filter(|item| inventory::wears(world, id, *item) == is_worn);
            let units = |item| Some(std::iter::repeat_n(named(world, item, variants)?, count(item) as usize));
            held.filter_map(units).flatten().collect()
        };
        let health = world.read::<Health>(id);
        let wounded = health.map(|health| health.meter).filter(|meter| !meter.is_empty() && meter.value < meter.max);
        let sanity = |sanity: &Sanity| sanity.meter.value.min(world.tuning::<PlayerTuning>(id).sanity).floor();
        Some(Self {
            name: None,
            count: count(id),
            kind,
            overlay,
            at: world.whereabouts(id)?,
            radius: 0.0,
            facing: world.read::<Facing>(id).map(|facing| facing.0).filter(|facing| *facing != Vec2::X),
            state: graph::state_of(world, id).filter(|state| LASTING.contains(state)),
            health: wounded.map(|meter| meter.value.max(0.001)),
            sanity: world.read(id).map(sanity),
            invincible: health.is_some_and(|health| health.invincible),
            post: post.cloned(),
            is_deployed: post.is_some() && !inventory::items_of(world, id).is_empty(),
            tags: Tags::empty(),
            equip: items(true),
            carry: items(false),
        })
    }
}

/// What it is, and how it differs from that. A shot bears its maker's variant, but is not of it.
fn split(world: &World, id: Id, variants: &Variants) -> Option<(Prefab, Overlay)> {
    let Prefab { kind, variant } = Prefab::of(world, id)?;
    let variant = variant.filter(|name| variants.0.get(name).is_some_and(|it| it.base.listed() == kind.listed()));
    let own = Overlay::of(world, id).map(|overlay| overlay.beyond(&variants.overlay(variant)));
    Some((Prefab { kind, variant }, own.unwrap_or_default()))
}

fn named(world: &World, item: Id, variants: &mut Variants) -> Option<Prefab> {
    let (prefab, own) = split(world, item, variants)?;
    if own.is_empty() {
        return Some(prefab);
    }
    let overlay = Overlay { variant: None, ..Overlay::of(world, item)?.clone() };
    let variant = Variant { base: prefab.kind, overlay };
    let mut names = (1..).filter_map(|number| Symbol::new(&format!("edited_{}_{number}", prefab.kind)).ok());
    let name = names.find(|name| variants.0.get(name).is_none_or(|taken| *taken == variant))?;
    variants.0.insert(name, variant);
    Some(Prefab { variant: Some(name), ..prefab })
}
