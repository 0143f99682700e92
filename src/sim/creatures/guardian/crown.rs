//! The guardian's crown: on a clear head it sends guards at the wearer's foes, and raises allies from loose glass.

use bevy::prelude::*;

use crate::sim::core::{
    Access, Event, EventKind, Facing, Id, Kind, Listen, Phase, TICKS_PER_SEC, Tags, Tick, grid, in_id_order,
};
use crate::sim::creatures::evolved_guard;
use crate::sim::creatures::gestalt::projectile;
use crate::sim::creatures::guardian::GuardianTuning;
use crate::sim::rules::combat::allies;
use crate::sim::rules::common::enlist;
use crate::sim::rules::items::supplies::item;
use crate::sim::rules::items::{Equippable, Item, WornSlot, inventory};
use crate::sim::rules::vitals::health;
use crate::sim::rules::vitals::sanity::{self, Sanity};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::GuardianCrown, &GUARDIAN_CROWN);
    app.listen(EventKind::OnAttackOther, send_hat_guard)
        .listen(EventKind::Arrived, raise_ally)
        .add_systems(Tick, plant.in_set(Phase::RunPatterns).after(super::live));
}

pub const GUARDIAN_CROWN: Blueprint = Blueprint {
    tags: Tags::IRREPLACEABLE,
    tune: |world, id| {
        item(world, id, 1);
        world.attach(id, Equippable(WornSlot::Head));
    },
    ..Blueprint::new("Guardian's Crown", "On a clear head it strikes with me, and wakes glass that lies in threes.")
};

/// The crown on this head, if the head is clear enough for it to be awake.
fn awake_crown(world: &World, wearer: Id) -> Option<Id> {
    let crown =
        inventory::worn(world, wearer, WornSlot::Head).filter(|hat| world.kind(*hat) == Some(Kind::GuardianCrown))?;
    let least = world.tuning::<GuardianTuning>(crown).crown.wakes_above;
    (world.read::<Sanity>(wearer)?.meter.fraction() > least).then_some(crown)
}

fn send_hat_guard(world: &mut World, wearer: Id, event: &Event) {
    // A shot was counted when it was loosed.
    if let &Event::OnAttackOther { target, swing } = event
        && swing.projectile.is_none()
        && let Some(crown) = awake_crown(world, wearer)
        && health::is_alive(world, target)
        && !world.is(target, Tags::STRUCTURE | Tags::WALL | Tags::OBJECT)
        && let (Some(from), Some(to)) = (world.position(wearer), world.position(target))
        && let Some(guard) = projectile::ambush(world, crown, Kind::HatGuard, target, to - from)
    {
        enlist(world, guard, wearer);
        sanity::add(world, wearer, -world.tuning::<GuardianTuning>(crown).crown.cost);
    }
}

/// Enough glass for an ally from around a point, a stack being named once for each piece taken from it.
fn heap_at(world: &World, seeker: Id, at: Vec2, is_in_range: impl Fn(Id) -> bool) -> Option<Vec<Id>> {
    let tuning = world.tuning::<GuardianTuning>(seeker);
    let is_glass = |other| world.kind(other) == Some(Kind::MoonGlass) && is_in_range(other);
    let stacks = grid::within(world, at, tuning.crown.heap_within, is_glass);
    let pieces = |stack| std::iter::repeat_n(stack, world.read::<Item>(stack).map_or(0, |item| item.count as usize));
    let heap: Vec<Id> = stacks.into_iter().flat_map(pieces).take(tuning.glass_for_an_ally as usize).collect();
    (heap.len() == tuning.glass_for_an_ally as usize).then_some(heap)
}

pub(super) fn plant(world: &mut World, minds: &mut QueryState<&Id, With<Sanity>>) {
    if world.now().is_multiple_of(TICKS_PER_SEC) {
        for wearer in in_id_order(minds.iter(world).copied().filter(|id| awake_crown(world, *id).is_some())) {
            send_planter(world, wearer);
        }
    }
}

fn send_planter(world: &mut World, wearer: Id) -> Option<()> {
    const AHEAD: f32 = 1.5;
    let (at, &Facing(facing)) = (world.position(wearer)?, world.read(wearer)?);
    let crown = awake_crown(world, wearer)?;
    let range = world.tuning::<GuardianTuning>(crown).crown.plants_within;
    let is_on_its_way = |it| world.kind(it) == Some(Kind::Planter) && allies::leader_of(world, it) == Some(wearer);
    if grid::at_least(world, 1, at, 2.0 * range, is_on_its_way) || !evolved_guard::has_room_for_an_ally(world, wearer) {
        return None;
    }
    let glass = grid::within(world, at, range, |other| world.kind(other) == Some(Kind::MoonGlass));
    let is_a_heap = |spot: &Vec2| heap_at(world, crown, *spot, |piece| glass.contains(&piece)).is_some();
    let aim = glass.iter().filter_map(|piece| world.position(*piece)).find(is_a_heap)?;
    let planter = projectile::send(world, crown, Kind::Planter, at + facing * AHEAD, aim);
    enlist(world, planter, wearer);
    Some(())
}

fn raise_ally(world: &mut World, planter: Id, _: &Event) {
    if let (Some(wearer), Some(at)) = (allies::leader_of(world, planter), world.position(planter))
        && let Some(heap) = heap_at(world, planter, at, |_| true)
        && evolved_guard::raise_ally(world, wearer, at).is_some()
    {
        heap.into_iter().for_each(|stack| inventory::use_up_one(world, stack));
    }
}
