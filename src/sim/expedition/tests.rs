use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use strum::VariantArray;

use super::road::Repair;
use super::tasks::Deed;
use super::*;
use crate::sim::catalog::KindExt;
use crate::sim::core::physics::{Body, Motion};
use crate::sim::core::{Action, Cue, Effect, Event, Kind, Region, Switches, TileMap, grid, lifecycle, step};
use crate::sim::lanterns::post;
use crate::sim::rules::items::{deploying, inventory};
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::Sanity;
use crate::{Scenario, Simulation};

const PLAYER: Id = Id(1);

fn cave(seed: u64) -> World {
    std::mem::take(Simulation::new(&Scenario::open("expedition").unwrap().with_seed(seed)).world_mut())
}

fn wait(world: &mut World, ticks: Ticks) {
    (0..ticks).for_each(|_| step(world));
}

fn state(world: &World) -> &Expedition {
    Expedition::of(world).unwrap()
}

fn equip(world: &mut World, kind: Kind) {
    let item = lifecycle::spawn(world, kind, Vec2::ZERO);
    inventory::pick_up(world, PLAYER, item);
    inventory::equip(world, PLAYER, item);
}

/// An armed player who cannot die, at the first task with this deed.
fn facing(deed: Deed) -> World {
    let mut world = cave(1);
    let (number, task) = (0..).zip(&state(&world).tasks).find(|(_, task)| task.deed == deed).unwrap();
    let at = task.at - Vec2::Y * 3.5;
    Expedition::change(&mut world, |expedition| expedition.done = number);
    [Kind::HandLantern, Kind::Spear].into_iter().for_each(|kind| equip(&mut world, kind));
    world.change(PLAYER, |health: &mut Health| health.invincible = true);
    lifecycle::teleport(&mut world, PLAYER, at);
    world
}

/// Sets a kit down in each gap of the first dark leg, and returns how many there were.
fn close_the_gaps(world: &mut World) -> usize {
    let gaps = Repair::of(world).unwrap().gaps;
    for &gap in &gaps {
        let kit = lifecycle::spawn(world, Kind::LanternPostKit, gap);
        assert!(deploying::can_deploy(world, kit, gap), "something stands in the gap at {gap}");
        (Kind::LanternPostKit.blueprint().deploy.unwrap().set_down)(world, kit, gap);
    }
    gaps.len()
}

/// The points of a fine lattice that a player can walk to from the start, round everything that stands still.
fn walkable(world: &World) -> HashSet<IVec2> {
    let map = world.resource::<TileMap>();
    let solids = world.ids().into_iter().filter_map(|id| {
        let body = world.read::<Body>(id).filter(|body| body.motion == Motion::Fixed)?;
        Some((world.position(id)?, body.radius + world.world_tuning::<PlayerTuning>().body.radius))
    });
    let around = |(at, radius): (Vec2, f32)| {
        let square = (-3..=3).flat_map(move |y| (-3..=3).map(move |x| at.round().as_ivec2() + IVec2::new(x, y)));
        square.filter(move |point| point.as_vec2().distance(at) < radius)
    };
    let blocked: HashSet<IVec2> = solids.flat_map(around).collect();
    let (mut reached, mut frontier) = (HashSet::new(), vec![world.position(PLAYER).unwrap().as_ivec2()]);
    while let Some(point) = frontier.pop() {
        if map.is_land(point.as_vec2()) && !blocked.contains(&point) && reached.insert(point) {
            frontier.extend([IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|step| point + step));
        }
    }
    reached
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn in_any_cave_every_goal_can_be_reached_and_every_gap_closed(seed: u64) {
        let world = &mut cave(seed);
        let is_near = |reached: &HashSet<IVec2>, at: Vec2| {
            [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].iter().any(|way| reached.contains(&(at.as_ivec2() + way * 3)))
        };
        let before = walkable(world);
        for task in &state(world).tasks {
            prop_assert_eq!(is_near(&before, task.at), task.region != Region::Dais, "{}", &task.line);
        }
        state(world).gate.clone().into_iter().for_each(|crystal| lifecycle::remove(world, crystal));
        let after = walkable(world);
        for at in state(world).spots().chain(state(world).tasks.iter().map(|task| task.at)) {
            prop_assert!(is_near(&after, at), "{at} is cut off");
        }
        for region in Region::VARIANTS {
            prop_assert!((2..=4).contains(&close_the_gaps(world)), "{region}");
            prop_assert!(Repair::of(world).unwrap().gaps.is_empty(), "{region}");
            Expedition::change(world, |expedition| expedition.lit += 1);
        }
    }
}

#[test]
fn closing_the_last_gap_sends_everlasting_light_down_the_posts_to_the_waypost() {
    let world = &mut cave(1);
    close_the_gaps(world);
    world.resource_mut::<Messages<Cue>>().clear();
    wait(world, 60);

    let leg = &state(world).legs[1];
    let cues = world.resource::<Messages<Cue>>().iter_current_update_messages();
    let ripple = Effect::RoadRipple;
    let lit: Vec<&Cue> =
        cues.filter(|cue| [Event::WaypostLit, Event::Effect { effect: ripple }].contains(&cue.event)).collect();
    assert_eq!(lit.iter().map(|cue| cue.at.unwrap()).collect::<Vec<_>>(), leg.spots);
    assert!(lit.windows(2).all(|pair| pair[1].tick == pair[0].tick + 4));
    assert!(lit.iter().all(|cue| world.is(post::fuel_of(world, cue.id).unwrap(), Tags::FULLLIGHTER)));
    assert_eq!((lit.last().unwrap().id, state(world).lit), (leg.waypost, 2));
}

#[test]
fn a_lit_waypost_heals_two_a_second_and_revives_a_ghost_at_no_cost() {
    let world = &mut cave(1);
    world.change(PLAYER, |health: &mut Health| health.meter.value = 50.0);
    world.change(PLAYER, |sanity: &mut Sanity| sanity.meter.value = 50.0);
    wait(world, 300);
    let health = |world: &World| world.read::<Health>(PLAYER).unwrap().meter;
    assert!((health(world).value - 70.0).abs() < 0.01);
    assert!((world.read::<Sanity>(PLAYER).unwrap().meter.value - (70.0 - 10.0 / 12.0)).abs() < 0.01);

    health::kill(world, PLAYER);
    wait(world, 75);
    assert_eq!((health::is_alive(world, PLAYER), health(world).max), (true, 150.0));
    assert_eq!(world.resource::<Progress>().outcome, None);
}

#[test]
fn a_waypost_gives_one_spare_of_whatever_the_task_needs_and_is_lost() {
    let needs = [(Deed::Slay(Kind::Centipede), Kind::Pickaxe), (Deed::Cage(2), Kind::GestaltCage)];
    for (deed, kind) in needs.into_iter().chain([(Deed::Mend, Kind::LanternPostKit)]) {
        let world = &mut facing(deed);
        for id in world.ids().into_iter().filter(|id| world.kind(*id) == Some(kind)).collect::<Vec<_>>() {
            lifecycle::remove(world, id);
        }
        assert!(aim::of(world, PLAYER).unwrap().line.ends_with("from the last lit waypost"));
        lifecycle::teleport(world, PLAYER, waypost::doorstep(world).unwrap());
        wait(world, 90);
        assert_eq!(aim::lying_about(world, PLAYER, kind).len(), 1, "{kind}");
    }
}

#[test]
fn a_waypost_that_is_removed_stands_again_and_lit() {
    let world = &mut cave(1);
    lifecycle::remove(world, waypost::last_lit(world).unwrap());
    wait(world, BEAT);
    assert!(post::is_lit(world, waypost::last_lit(world).unwrap()));
    assert_eq!(Repair::of(world).unwrap().gaps.len(), 3);
}

#[test]
fn a_boss_that_was_left_and_went_away_comes_back() {
    for kind in [Kind::WormBoss, Kind::EvolvedGuard] {
        let world = &mut facing(Deed::Slay(kind));
        wait(world, 150);
        let (first, lair, done) = (state(world).subject.unwrap(), state(world).task().unwrap().at, state(world).done);
        lifecycle::teleport(world, PLAYER, waypost::doorstep(world).unwrap());
        wait(world, 60 * 30);
        assert_eq!((world.kind(first), state(world).done), (None, done));
        lifecycle::teleport(world, PLAYER, lair);
        wait(world, BEAT);
        assert_eq!(world.kind(state(world).subject.unwrap()), Some(kind));
    }
}

#[test]
fn a_fallen_foe_pays_its_reward_and_a_kit_for_each_gap_however_many() {
    let world = &mut facing(Deed::Slay(Kind::Centipede));
    Expedition::change(world, |expedition| expedition.lit = 4);
    let gaps = Repair::of(world).unwrap().gaps.len();
    for spot in [0, 1].map(|nth| state(world).legs[4].spots[nth]) {
        lifecycle::remove(world, grid::nearest(world, spot, 0.1, |_| true).unwrap());
    }
    wait(world, 20);
    let found = aim::lying_about(world, PLAYER, Kind::LanternPostKit).len();
    assert!(found > 0, "a kit that lies about must not be taken off the reward");
    health::kill(world, state(world).subject.unwrap());
    wait(world, 300);
    let lying = [Kind::ShadowScythe, Kind::LanternPostKit].map(|kind| aim::lying_about(world, PLAYER, kind).len());
    let kits = inventory::count_of(world, PLAYER, Kind::LanternPostKit) as usize;
    assert_eq!((lying, kits, state(world).task().unwrap().deed), ([1, found], gaps + 2, Deed::Mend));
}

#[test]
fn the_camp_leaves_its_kits_to_be_picked_up() {
    let world = &mut facing(Deed::Gather(Kind::GlowBerry, 1));
    let berry = lifecycle::spawn(world, Kind::GlowBerry, Vec2::ZERO);
    inventory::pick_up(world, PLAYER, berry);
    wait(world, BEAT);
    assert_eq!(aim::of(world, PLAYER).unwrap().line, "Pick up a lantern post kit");
}

#[test]
fn a_reward_goes_into_the_tray_or_falls_beside_one_that_is_full() {
    for (clutter, held_and_lying) in [(0, (1, 0)), (inventory::SLOTS, (0, 1))] {
        let world = &mut facing(Deed::Slay(Kind::Worm));
        for _ in 0..clutter {
            let spear = lifecycle::spawn(world, Kind::Spear, Vec2::ZERO);
            inventory::pick_up(world, PLAYER, spear);
        }
        wait(world, 20);
        health::kill(world, state(world).subject.unwrap());
        wait(world, 300);
        let lying = aim::lying_about(world, PLAYER, Kind::LogArmor).len();
        assert_eq!((inventory::count_of(world, PLAYER, Kind::LogArmor), lying), held_and_lying);
    }
}

#[test]
fn a_waypost_keeps_its_light() {
    let world = &mut cave(1);
    wait(world, BEAT);
    let waypost = waypost::last_lit(world).unwrap();
    assert!(post::fuel_of(world, waypost).is_some());
    assert!(!Action::Empty(waypost).is_possible(world, PLAYER));
}

#[test]
fn the_dying_are_not_told_to_pick_up_what_they_have_dropped() {
    let world = &mut cave(1);
    health::kill(world, PLAYER);
    wait(world, 5);
    assert_eq!(aim::of(world, PLAYER).unwrap().line, "Drift back to a lit waypost");
}

#[test]
fn the_pool_raises_sanity_to_nine_tenths() {
    let world = &mut facing(Deed::Bathe);
    world.change(PLAYER, |sanity: &mut Sanity| sanity.meter.value = 20.0);
    wait(world, BEAT);
    assert_eq!(world.read::<Sanity>(PLAYER).unwrap().meter.value, 180.0);
}

#[test]
fn rain_crosses_the_grove_in_short_announced_spells() {
    let world = &mut facing(Deed::Gather(Kind::RedLantern, 2));
    let mut changes = Vec::new();
    for _ in 0..70 * 30 {
        let was_raining = world.resource::<Switches>().acid_rain;
        step(world);
        let warning = Event::Effect { effect: Effect::RainWarning };
        let is_warned = world.resource_mut::<Messages<Cue>>().drain().any(|cue| cue.event == warning);
        changes.extend((is_warned || was_raining != world.resource::<Switches>().acid_rain).then(|| world.now() / 30));
    }
    assert_eq!(changes, [40, 45, 65]);
}
