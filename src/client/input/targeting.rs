//! What the cursor and the action keys would act on. Whether a thing can be attacked is asked of the replica.

use bevy::prelude::*;

use super::{Hotbar, InputStage, Pointer};
use crate::client::controls::Device;
use crate::client::focus::{Focus, Gaps};
use crate::client::screens::Menu;
use crate::client::session::Session;
use crate::client::view::{CameraView, Figures, GAP_MARK, to_ground};
use crate::sim::catalog::KindExt;
use crate::sim::core::{Access, Action, Facing, Id, Kind, Tags, grid};
use crate::sim::expedition::Expedition;
use crate::sim::lanterns::post::Post;
use crate::sim::rules::combat::replica::{CombatSnapshot, Replica};
use crate::sim::rules::combat::rules::Pair;
use crate::sim::rules::combat::targets;
use crate::sim::rules::combat::weapon::Weapon;
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::parts;
use crate::sim::rules::riding::{self, Mount};
use crate::sim::rules::statuses::devoured;

pub fn plugin(app: &mut App) {
    app.init_resource::<Focus>()
        .init_resource::<Gaps>()
        .init_resource::<Replica>()
        .add_systems(Update, (replicate, find_focus).chain().in_set(InputStage::Focus));
}

const ACT_RANGE: f32 = 6.0;
const FIGHT_RANGE: f32 = 16.0;
const CAPTURE_RANGE: f32 = 8.0;
const GIVING_RANGE: f32 = 4.0;
/// From the saddle the act key reaches less far, so that it is mostly free to dismount.
const RIDING_ACT_RANGE: f32 = 2.0;
/// How far beyond its reach the attack key finds a foe to walk to.
const ATTACK_MARGIN: f32 = 5.0;

/// Stands where a server's message would: the replica is given nothing else.
fn replicate(world: &mut World) {
    let (view, player) = (world.resource::<CameraView>().view, world.resource::<Session>().player);
    let centre = player.and_then(|player| world.position(player));
    let snapshot = centre.map_or(default(), |centre| {
        CombatSnapshot::gather(world, centre, to_ground(view.size()).length() * 0.7, player)
    });
    world.resource_mut::<Replica>().receive(snapshot);
}

fn find_focus(world: &mut World) {
    let focus = look_around(world).unwrap_or_default();
    world.insert_resource(focus);
}

fn look_around(world: &World) -> Option<Focus> {
    let player = world.resource::<Session>().player.filter(|_| *world.resource::<State<Menu>>() == Menu::None)?;
    let (at, replica) = (world.position(player)?, world.resource::<Replica>());
    let cursor = world.resource::<Pointer>().at.map(|at| world.resource::<CameraView>().to_stage(at));
    let under = cursor.map_or(Vec::new(), |cursor| world.resource::<Figures>().under(cursor));
    let is_pointing = *world.resource::<Device>() == Device::Mouse;

    let action_on = |thing| Action::on(world, replica, player, thing);
    // Nothing is struck, set alight or put out by a key that is meant for picking things up.
    let harmless = |thing| {
        action_on(thing).filter(|action| match action {
            Action::Attack(_) | Action::Light(_) | Action::Empty(_) => false,
            Action::Give { to, .. } if needs_no_fuel(world, *to) => false,
            _ => thing != player,
        })
    };
    let mount = riding::mount_of(world, player);
    let range = if mount.is_some() { RIDING_ACT_RANGE } else { ACT_RANGE };
    let quarry = grid::nearest(world, at, CAPTURE_RANGE, |thing| Action::Capture(thing).is_possible(world, player));
    let favourite = quarry.or_else(|| reviver(world, player, at));
    let nearest = mending(world, player, at, range)
        .or_else(|| harmless(favourite.or_else(|| grid::nearest(world, at, range, |thing| harmless(thing).is_some()))?))
        .or(mount.map(Action::Dismount));
    let foe = choose_foe(replica, player, |foe| hurts_to_strike(world, foe));
    if world.is(player, Tags::DEVOURED) {
        return Some(Focus { noticed: devoured::devourer_of(world, player), ..default() });
    }
    let is_nearer_than =
        |foe| nearest.is_some_and(|action| world.distance(player, action.target()) < world.distance(player, foe));

    // A gestalt shows enough of itself to be examined only while it is roused.
    let can_be_examined = |thing| {
        !world.is(thing, Tags::FX | Tags::NOCLICK)
            && (!world.is(thing, Tags::NOBLOCK) || world.is(thing, Tags::SCARYTOPREY))
    };
    let selected = Hotbar::item_at(world.read(player)?, world.resource::<Hotbar>().selected);
    let spot = cursor.filter(|_| is_pointing).map(to_ground).or_else(|| spot_ahead(world, player, selected))?;
    let usage = usage(world, player, selected, spot, under.first().copied().filter(|_| is_pointing));
    Some(Focus {
        pointed: (cursor.and_then(|cursor| mending(world, player, to_ground(cursor), GAP_MARK)))
            .or_else(|| under.iter().copied().find_map(action_on)),
        nearest,
        attack: foe.map(Action::Attack),
        usage,
        placing: selected
            .filter(|_| world.resource::<Hotbar>().was_picked)
            .and_then(|item| world.kind(item))
            .filter(|kind| kind.blueprint().deploy.is_some())
            .map(|kind| (kind, spot)),
        noticed: (under.first().copied().filter(|thing| is_pointing && can_be_examined(*thing)))
            .or_else(|| grid::nearest(world, at, ACT_RANGE, |thing| thing != player && can_be_examined(thing))),
        is_pointing,
        is_in_a_fight: grid::at_least(world, 1, at, FIGHT_RANGE, |foe| is_fighting(world, foe, player)),
        has_receiver: usage.is_some_and(|action| world.position(action.target()).is_some()),
        foe_can_wait: quarry.is_some()
            || foe.is_some_and(|foe| {
                let is_a_threat = parts::whole_of(world, foe).is_some() || targets::of(world, foe) == Some(player);
                hurts_to_strike(world, foe) || !is_a_threat && is_nearer_than(foe)
            }),
    })
}

/// A lure keeps its secret, since it has no target.
fn is_fighting(world: &World, foe: Id, player: Id) -> bool {
    parts::giant_of(world, foe).is_some() || targets::of(world, foe) == Some(player)
}

fn hurts_to_strike(world: &World, foe: Id) -> bool {
    world.kind(foe).is_some_and(|kind| (kind.blueprint().hurts_to_strike)(world, foe))
}

/// An expedition lights its own road, and the berries are wanted for the lantern.
fn needs_no_fuel(world: &World, thing: Id) -> bool {
    world.has::<Post>(thing) && Expedition::of(world).is_some()
}

/// A ghost stands among its own bones and belongings, which are nearer than whatever would bring it back.
fn reviver(world: &World, player: Id, at: Vec2) -> Option<Id> {
    let revives = |thing| matches!(world.kind(thing), Some(Kind::Player | Kind::Portal));
    grid::nearest(world, at, ACT_RANGE, |thing| revives(thing) && Action::Haunt(thing).is_possible(world, player))
}

/// Setting a kit down in a gap that is near a point, which spares selecting it and aiming.
fn mending(world: &World, player: Id, near: Vec2, range: f32) -> Option<Action> {
    let at = *world.resource::<Gaps>().0.iter().find(|gap| gap.distance(near) <= range)?;
    let action = Action::Deploy { item: inventory::first_of(world, player, Kind::LanternPostKit)?, at };
    Some(action).filter(|action| action.is_possible(world, player))
}

/// Whoever is safe to strike comes first; then whoever it can already hit; then the one that it was just fighting,
/// unless another is much nearer.
fn choose_foe(replica: &Replica, player: Id, is_thorny: impl Fn(Id) -> bool) -> Option<Id> {
    const LOYALTY: f32 = 1.0;
    let is_foe = |pair: &Pair<Replica>| {
        let is_fair_game = pair.it.is(Tags::HOSTILE | Tags::SMASHABLE)
            || pair.it.target == Some(player)
            || pair.is_recent_target() && !pair.it.is(Tags::WALL);
        let is_wanted =
            pair.it.is_fighter && is_fair_game || pair.is_fire_job() && pair.it.is(Tags::FIRE | Tags::SMOLDER);
        pair.me.is_alive
            && is_wanted
            && pair.distance() <= pair.reach() + ATTACK_MARGIN
            && pair.targetable().is_ok()
            && !pair.is_ally()
    };
    let rank = |pair: &Pair<Replica>| {
        (is_thorny(pair.it.id), pair.can_hit().is_err(), pair.distance() - LOYALTY * f32::from(pair.is_recent_target()))
    };
    let foes = replica.ids().filter_map(|id| Pair::of(replica, player, id).ok()).filter(is_foe);
    foes.min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal)).map(|pair| pair.it.id)
}

/// With no cursor, things are placed a step ahead, and thrown well clear.
fn spot_ahead(world: &World, player: Id, selected: Option<Id>) -> Option<Vec2> {
    let is_placed = selected.is_some_and(|item| !world.has::<Weapon>(item));
    Some(world.position(player)? + world.read::<Facing>(player)?.0 * if is_placed { 1.4 } else { 6.0 })
}

/// An item is given to what is pointed at, or else to a mount or post nearby. With an empty slot selected, a bomb in
/// hand is thrown, or a post is emptied.
fn usage(world: &World, player: Id, selected: Option<Id>, spot: Vec2, pointed: Option<Id>) -> Option<Action> {
    let near = |suits: &dyn Fn(Id) -> bool| grid::nearest(world, world.position(player)?, GIVING_RANGE, suits);
    let Some(item) = selected else {
        let throw = inventory::worn(world, player, WornSlot::Hand).map(|item| Action::Throw { item, at: spot });
        let empty = near(&|thing| world.has::<Post>(thing)).map(Action::Empty);
        return throw.into_iter().chain(empty).find(|action| action.is_possible(world, player));
    };
    let takes_it = |to| Action::Give { item, to }.is_possible(world, player);
    let receiver = pointed.filter(|to| takes_it(*to)).or_else(|| {
        let has_needs = |to: Id| {
            world.has::<Mount>(to)
                || world.has::<Post>(to) && !needs_no_fuel(world, to)
                || world.is(to, Tags::RESEARCHER)
        };
        near(&|to| (has_needs(to) || world.kind(to) == Some(Kind::Stall)) && takes_it(to))
    });
    Action::with(world, player, item, spot, receiver)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn a_ghost_is_offered_what_revives_before_what_is_nearer() {
        for (tags, offered) in [("['playerghost']", Some(Id(3))), ("[]", None)] {
            let others = "{ kind = 'skeleton', at = [1, 0] }, { kind = 'portal', at = [4, 0] }";
            let mut simulation = Simulation::of(&format!("spawn = [{{ kind = 'player', tags = {tags} }}, {others}]"));
            assert_eq!(reviver(simulation.world_mut(), Id(1), Vec2::ZERO), offered);
        }
    }
}
