//! The chains between posts: linking, their light, and unlinking.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::post::{self, Post, PostTuning};
use super::shackles;
use crate::sim::core::replication::{Audience, Companions};
use crate::sim::core::{
    Access, Event, EventKind, Id, Kind, Lasting, Listen, RegisterState, Saved, Sent, Tags, lifecycle, raise,
};
use crate::sim::rules::ground::light::{self, Source};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::LanternChain, &LANTERN_CHAIN);
    app.state_component::<Chain>(Lasting("chain"), Sent::to_all().with_companions())
        .state_component::<HungChains>(Saved("hooks"), Sent::to_all())
        .listen(EventKind::Removed, unhook)
        .on_load(reattach)
        .on_load(forget_missing_chains);
    for event in [EventKind::Teleported, EventKind::TeleportMove, EventKind::Removed, EventKind::OnBurnt] {
        app.listen(event, unlink);
    }
}

/// A chain between two posts.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Chain {
    /// The post that was new, and then its partner.
    pub ends: [Id; 2],
}

impl Companions for Chain {
    fn companions(&self, _: EntityRef, _: Audience) -> Vec<Id> {
        self.ends.into()
    }
}

/// The chains that end on a post.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct HungChains(Vec<Id>);

pub const LANTERN_CHAIN: Blueprint = Blueprint {
    tags: Tags::FX,
    tune: shine,
    haunt: |_, _, _| false,
    ..Blueprint::new("Lantern Chain", "Lit, for as long as either of its posts is.")
};

pub fn of(world: &World, post: Id) -> Vec<Id> {
    world.read::<HungChains>(post).map_or(Vec::new(), |hooks| hooks.0.clone())
}

impl Chain {
    pub fn far_end(self, from: Id) -> Id {
        self.ends[usize::from(self.ends[0] == from)]
    }

    pub fn is_lit(self, world: &World) -> bool {
        self.ends.iter().any(|end| post::is_lit(world, *end))
    }
}

pub fn link(world: &mut World, new: Id, partner: Id) {
    let Some((one, other)) = world.position(new).zip(world.position(partner)) else { return };
    let id = lifecycle::spawn(world, Kind::LanternChain, one.midpoint(other));
    world.attach(id, Chain { ends: [new, partner] });
    reattach(world, id);
    // A single-shackle partner has no slot to give.
    shackles::shackle(world, partner, new, None).ok();
}

pub(super) fn shine(world: &mut World, id: Id) {
    let is_lit = world.read::<Chain>(id).is_some_and(|chain| chain.is_lit(world));
    light::set(world, id, Source::Chain, if is_lit { world.tuning::<PostTuning>(id).light } else { 0.0 });
}

/// Hangs it from its posts, or removes it if either is missing or burnt.
fn reattach(world: &mut World, id: Id) {
    let Some(&Chain { ends }) = world.read(id) else { return };
    if ends[0] == ends[1] || ends.iter().any(|end| !world.has::<Post>(*end) || world.is(*end, Tags::BURNT)) {
        return lifecycle::remove(world, id);
    }
    for end in ends {
        world.change(end, |HungChains(chains): &mut HungChains| chains.extend((!chains.contains(&id)).then_some(id)));
    }
    shine(world, id);
}

fn forget_missing_chains(world: &mut World, post: Id) {
    let mut chains = of(world, post);
    chains.retain(|id| world.read::<Chain>(*id).is_some_and(|chain| chain.ends.contains(&post)));
    world.change(post, |hooks: &mut HungChains| hooks.0 = chains);
}

fn unlink(world: &mut World, lost: Id, _: &Event) {
    shackles::unshackle_all(world, lost);
    for id in of(world, lost) {
        raise(world, id, Event::Unlinked { lost });
        lifecycle::remove(world, id);
    }
}

/// Each post forgets a removed chain, and frees any slot that the other held.
fn unhook(world: &mut World, id: Id, _: &Event) {
    let Some(&chain) = world.read::<Chain>(id) else { return };
    for end in chain.ends {
        world.change(end, |hooks: &mut HungChains| hooks.0.retain(|other| *other != id));
        shackles::release(world, end, |(_, partner)| partner == chain.far_end(end));
    }
}

/// Whether lit chains lead from the first of these posts to all the rest. A post on its own must be lit.
pub fn are_lit_and_joined(world: &World, posts: &[Id]) -> bool {
    let &[first, _, ..] = posts else { return posts.iter().all(|only| post::is_lit(world, *only)) };
    let reached = lit_network(world, first);
    posts.iter().all(|post| reached.contains(post))
}

/// The posts that lit chains lead to from this one, itself included.
pub fn lit_network(world: &World, first: Id) -> Vec<Id> {
    network(world, first, |chain| chain.is_lit(world)).into_keys().collect()
}

/// Maps each post that suitable chains lead to from `first` to the one before it, on the way with the fewest chains.
pub fn network(world: &World, first: Id, suits: impl Fn(Chain) -> bool) -> BTreeMap<Id, Id> {
    let (mut came_from, mut frontier) = (BTreeMap::from([(first, first)]), VecDeque::from([first]));
    while let Some(post) = frontier.pop_front() {
        let chains = of(world, post).into_iter().filter_map(|id| world.read::<Chain>(id).copied());
        for far in chains.filter(|chain| suits(*chain)).map(|chain| chain.far_end(post)) {
            if let Entry::Vacant(entry) = came_from.entry(far) {
                entry.insert(post);
                frontier.push_back(far);
            }
        }
    }
    came_from
}
