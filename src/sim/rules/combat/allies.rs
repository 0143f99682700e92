//! Leaders, followers, and who is on whose side.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::profile::Facts;
use super::rules::Pair;
use super::targets;
use crate::sim::core::replication::{Audience, Companions};
use crate::sim::core::{
    Access, Event, EventKind, Id, Lasting, Listen, RegisterState, Sent, Tags, Turn, in_id_order, raise,
};

pub fn plugin(app: &mut App) {
    app.state_component::<Leader>(Lasting("leader"), Sent::never())
        .state_component::<Follower>(Lasting("follower"), Sent::to_all().with_companions())
        .listen_in(Turn::Allies, EventKind::NewCombatTarget, turn_on_leader)
        .listen_in(Turn::Allies, EventKind::OnAttackOther, rally)
        .listen_in(Turn::Allies, EventKind::Attacked, rally)
        .listen_in(Turn::Allies, EventKind::Removed, |world, leader, _| {
            for follower in followers_of(world, leader) {
                follow(world, follower, None);
            }
        });
}

/// Whom it follows.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Follower {
    pub leader: Option<Id>,
    /// It goes on following a leader that it has turned on.
    pub is_loyal: bool,
}

impl Companions for Follower {
    fn companions(&self, _: EntityRef, _: Audience) -> Vec<Id> {
        Vec::from_iter(self.leader)
    }
}

/// It has had a follower. The mark spares everything else a search for them.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Leader;

pub fn leader_of(world: &World, id: Id) -> Option<Id> {
    world.read::<Follower>(id)?.leader
}

pub fn follow(world: &mut World, id: Id, leader: Option<Id>) {
    let follower = world.read::<Follower>(id).copied().unwrap_or_default();
    if follower.leader != leader && leader != Some(id) {
        world.attach(id, Follower { leader, ..follower });
        leader.into_iter().for_each(|leader| world.attach(leader, Leader));
        raise(world, id, Event::LeaderChanged { leader });
    }
}

fn followers_of(world: &mut World, leader: Id) -> Vec<Id> {
    if !world.has::<Leader>(leader) {
        return Vec::new();
    }
    let mut followers = world.query::<(&Id, &Follower)>();
    in_id_order(followers.iter(world).filter(|(_, follower)| follower.leader == Some(leader)).map(|(id, _)| *id))
}

fn turn_on_leader(world: &mut World, id: Id, _: &Event) {
    if world
        .read::<Follower>(id)
        .is_some_and(|follower| !follower.is_loyal && follower.leader == targets::of(world, id))
    {
        follow(world, id, None);
    }
}

/// Followers are suggested whomever their leader strikes or is struck by.
fn rally(world: &mut World, leader: Id, event: &Event) {
    let (&Event::OnAttackOther { target: foe, .. } | &Event::Attacked { by: Some(foe), .. }) = event else { return };
    for follower in followers_of(world, leader) {
        targets::suggest(world, follower, foe);
    }
}

impl<F: Facts> Pair<'_, F> {
    pub fn is_possible_ally(&self) -> bool {
        let Self { me, it, facts } = self;
        let is_of_my_band = me.id == it.id
            || me.leader == Some(it.id)
            || it.leader.is_some_and(|leader| leader == me.id || Some(leader) == me.leader);
        let is_on_the_players_side = || it.is(Tags::COMPANION) || !facts.is_pvp() && facts.is_player(it.leader);
        !it.is(Tags::ALWAYSHOSTILE) && (is_of_my_band || me.is(Tags::PLAYER) && is_on_the_players_side())
    }

    pub fn is_ally(&self) -> bool {
        self.is_possible_ally() && self.it.target != Some(self.me.id)
    }

    /// Whether my leader would object to my fighting it.
    pub fn has_friendly_leader(&self) -> bool {
        let Self { me, it, facts } = self;
        // A held item stands for its holder.
        let person = |leader: Option<Id>| {
            let leader = facts.profile(leader?)?;
            Some(leader.holder.and_then(|holder| facts.profile(holder)).unwrap_or(leader))
        };
        let (Some(mine), theirs) = (person(me.leader), person(it.leader)) else { return false };
        mine.id == it.id
            || theirs.is_some_and(|theirs| theirs.id == mine.id || theirs.is_item)
            || !facts.is_pvp() && (theirs.is_some_and(|theirs| theirs.is(Tags::PLAYER)) || it.is(Tags::DOMESTICATED))
    }
}
