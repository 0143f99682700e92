use bevy::prelude::*;

use super::charms::{Charm, Charms};
use super::fork::Way;
use super::offering::Offering;
use super::tasks::Deed;
use super::*;
use crate::sim::catalog::KindExt;
use crate::sim::core::{Action, Cue, Effect, Event, Kind, Overlay, Switches, grid, lifecycle, step};
use crate::sim::lanterns::post;
use crate::sim::rules::items::{deploying, inventory, lantern};
use crate::sim::rules::player::{Intent, Intents};
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::Sanity;
use crate::{Scenario, Simulation};

const PLAYER: Id = Id(1);

pub fn cave(seed: u64) -> World {
    std::mem::take(Simulation::new(&Scenario::open("expedition").unwrap().with_seed(seed)).world_mut())
}

/// With none of the foes of the road or its rooms.
fn quiet_cave() -> World {
    let mut world = cave(1);
    for id in world.ids().into_iter().filter(|id| world.is(*id, Tags::HOSTILE)).collect::<Vec<_>>() {
        lifecycle::remove(&mut world, id);
    }
    world
}

fn wait(world: &mut World, ticks: Ticks) {
    (0..ticks).for_each(|_| step(world));
}

pub fn state(world: &World) -> &Expedition {
    Expedition::of(world).unwrap()
}

fn equip(world: &mut World, kind: Kind) {
    let item = lifecycle::spawn(world, kind, Vec2::ZERO);
    inventory::pick_up(world, PLAYER, item);
    inventory::equip(world, PLAYER, item);
}

/// An armed player who cannot die, at the first task with this deed.
fn facing(deed: Deed) -> World {
    let mut world = quiet_cave();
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
    let gaps = road::gaps(world);
    set_posts(world, &gaps);
    gaps.len()
}

pub fn set_posts(world: &mut World, gaps: &[Vec2]) {
    for &gap in gaps {
        let kit = lifecycle::spawn(world, Kind::LanternPostKit, gap);
        assert!(deploying::can_deploy(world, kit, gap), "something stands in the gap at {gap}");
        (Kind::LanternPostKit.blueprint().deploy.unwrap().set_down)(world, kit, gap);
    }
}

#[test]
fn closing_the_last_gap_sends_everlasting_light_down_the_posts_to_the_waypost() {
    let world = &mut cave(1);
    close_the_gaps(world);
    world.resource_mut::<Messages<Cue>>().clear();
    wait(world, 150);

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
fn a_lit_waypost_makes_whole_in_a_few_seconds_and_revives_a_ghost_at_no_cost() {
    let world = &mut cave(1);
    equip(world, Kind::HandLantern);
    lantern::spend(world, PLAYER, 0.9);
    world.change(PLAYER, |health: &mut Health| health.meter.value = 50.0);
    world.change(PLAYER, |sanity: &mut Sanity| sanity.meter.value = 50.0);
    wait(world, 30);
    let health = |world: &World| world.read::<Health>(PLAYER).unwrap().meter;
    assert!((health(world).value - 85.0).abs() < 0.01);
    wait(world, 90);
    let meters =
        [health(world), world.read::<Sanity>(PLAYER).unwrap().meter, lantern::fuel_on_belt(world, PLAYER).unwrap()];
    assert_eq!(meters.map(|meter| meter.fraction()), [1.0; 3]);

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
    assert_eq!(road::gaps(world).len(), 3);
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
fn a_fallen_foe_pays_a_kit_for_each_gap_however_many_and_two_to_spare() {
    let world = &mut facing(Deed::Slay(Kind::Centipede));
    Expedition::change(world, |expedition| expedition.lit = 4);
    let gaps = road::gaps(world).len();
    for spot in [0, 1].map(|nth| state(world).legs[4].spots[nth]) {
        lifecycle::remove(world, grid::nearest(world, spot, 0.1, |_| true).unwrap());
    }
    wait(world, 20);
    // A kit that lies about must not be taken off the reward.
    lifecycle::spawn(world, Kind::LanternPostKit, world.position(PLAYER).unwrap() + Vec2::X * 9.0);
    health::kill(world, state(world).subject.unwrap());
    wait(world, 300);
    let lying = aim::lying_about(world, PLAYER, Kind::LanternPostKit).len();
    let kits = inventory::count_of(world, PLAYER, Kind::LanternPostKit) as usize;
    assert_eq!((lying, kits, state(world).task().unwrap().deed), (1, gaps + 2 + 2, Deed::Mend));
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

#[test]
fn a_gate_stands_until_its_boss_has_fallen_and_a_boss_that_outlives_the_party_comes_back_whole() {
    let world = &mut facing(Deed::Slay(Kind::WormBoss));
    let lair = state(world).task().unwrap().at;
    let is_barred = |world: &World| grid::at_least(world, 1, lair, 70.0, |id| world.kind(id) == Some(Kind::RibGate));
    wait(world, 60);
    let boss = state(world).subject.unwrap();
    health::add(world, boss, -1000.0, default());
    health::kill(world, PLAYER);
    wait(world, 90);
    lifecycle::teleport(world, PLAYER, lair - Vec2::X * 45.0);
    wait(world, 2 * BEAT);
    assert_eq!(world.kind(boss), None);
    lifecycle::teleport(world, PLAYER, waypost::doorstep(world).unwrap());
    wait(world, 90);
    lifecycle::teleport(world, PLAYER, lair);
    wait(world, BEAT);
    assert_eq!(world.read::<Health>(boss).unwrap().meter.fraction(), 1.0);
    assert_eq!(Overlay::of(world, boss).unwrap().name.as_deref(), Some("Old Stitcher"));

    health::add(world, boss, -0.4 * world.read::<Health>(boss).unwrap().meter.max, default());
    wait(world, 2);
    assert_eq!(Prefab::of(world, boss).unwrap().to_string(), "roused_stitcher");
    assert!(is_barred(world));
    health::kill(world, boss);
    wait(world, 600);
    assert!(!is_barred(world));
}

fn with_a_friend(world: &mut World) -> Id {
    lifecycle::spawn(world, Kind::Player, world.position(PLAYER).unwrap() + Vec2::X * 1.5)
}

#[test]
fn each_player_takes_one_of_a_waypost_s_three_and_each_is_rewarded() {
    let world = &mut quiet_cave();
    let friend = with_a_friend(world);
    close_the_gaps(world);
    wait(world, 150);
    for player in [PLAYER, friend] {
        assert_eq!(inventory::count_of(world, player, Kind::LogArmor), 1);
        lifecycle::teleport(world, player, waypost::doorstep(world).unwrap());
    }
    wait(world, BEAT);
    let three = grid::within(world, waypost::doorstep(world).unwrap(), 9.0, |id| world.has::<Offering>(id));
    let charms: Vec<(Id, Charm)> =
        three.iter().filter_map(|id| Some((*id, world.read::<Offering>(*id)?.charm?))).collect();
    assert_eq!((three.len(), charms.len()), (3, 2));
    assert_ne!(charms[0].1, charms[1].1);
    for (player, (pedestal, charm)) in [(PLAYER, charms[0]), (friend, charms[1])] {
        assert!(three.iter().all(|id| offering::is_open_to(world, player, *id)));
        world.resource_mut::<Intents>().0.push((player, Intent::Do(Action::Buy(pedestal))));
        wait(world, 90);
        assert_eq!(world.read::<Charms>(player).unwrap().worn, [charm]);
        assert!(!three.iter().any(|id| offering::is_open_to(world, player, *id)));
    }
}

#[test]
fn a_foe_grows_with_the_party_and_shrinks_when_a_player_leaves() {
    let world = &mut facing(Deed::Slay(Kind::WormBoss));
    let friend = with_a_friend(world);
    let most = |world: &World| world.read::<Health>(state(world).subject.unwrap()).unwrap().meter.max;
    wait(world, 3 * BEAT);
    let together = most(world);
    lifecycle::remove(world, friend);
    wait(world, BEAT);
    assert!((together / most(world) - 1.6).abs() < 0.001);
}

#[test]
fn off_the_lit_road_sanity_drains_until_shades_come_and_killing_one_gives_some_back() {
    let world = &mut quiet_cave();
    equip(world, Kind::HandLantern);
    let sanity = |world: &World| world.read::<Sanity>(PLAYER).unwrap().meter.value;
    lifecycle::teleport(world, PLAYER, state(world).legs[1].along(Way::Short)[1] - Vec2::Y);
    wait(world, 300);
    assert!((sanity(world) - (200.0 - 10.0 * (0.6 + 1.0 / 12.0))).abs() < 0.1, "{}", sanity(world));
    let shades = |world: &World| {
        Vec::from_iter(world.ids().into_iter().filter(|id| Prefab::of(world, *id) == state(world).shade))
    };
    assert_eq!(shades(world), []);

    world.change(PLAYER, |mind: &mut Sanity| mind.meter.value = 90.0);
    wait(world, 90);
    let (shade, before) = (shades(world)[0], sanity(world));
    crate::sim::edit::Edit::Damage { id: shade, amount: 1000.0, by: Some(PLAYER), is_electric: false }
        .apply(world)
        .unwrap();
    assert_eq!(sanity(world), before + 25.0);
}

#[test]
fn the_goal_line_names_both_ways_and_then_the_gap_on_the_one_that_is_taken() {
    let world = &mut facing(Deed::Slay(Kind::WormBoss));
    Expedition::change(world, |expedition| expedition.lit = 3);
    equip(world, Kind::LanternPostKit);
    let leg = state(world).legs[3].clone();
    lifecycle::teleport(world, PLAYER, leg.open_fork().unwrap() - Vec2::X);
    let line = aim::of(world, PLAYER).unwrap().line;
    assert!(line.contains(": long, by ") && line.contains("and a stall\nEast: short and dark"), "{line}");
    for way in [Way::Long, Way::Short] {
        lifecycle::teleport(world, PLAYER, leg.along(way)[1] + 1.0);
        wait(world, BEAT);
        let aim = aim::of(world, PLAYER).unwrap();
        assert!(aim.deed == Some(Deed::Mend) && leg.along(way).contains(&aim.at), "{way:?}");
    }
}

#[test]
fn litter_crumbles_and_what_has_a_use_stays() {
    let world = &mut quiet_cave();
    let things = [Kind::Stone, Kind::Salve].map(|kind| lifecycle::spawn(world, kind, world.position(PLAYER).unwrap()));
    wait(world, 90);
    assert_eq!(things.map(|id| world.kind(id)), [None, Some(Kind::Salve)]);
}

#[test]
fn the_stallkeeper_speaks_of_the_run_and_never_repeats_a_line() {
    let world = &mut quiet_cave();
    let stall = grid::nearest(world, world.position(PLAYER).unwrap(), 20.0, |id| world.kind(id) == Some(Kind::Stall));
    lifecycle::teleport(world, PLAYER, world.position(stall.unwrap()).unwrap() - Vec2::Y * 4.5);
    equip(world, Kind::HandLantern);
    Expedition::change(world, |expedition| expedition.tally.baits_sprung = 3);
    wait(world, 1500);
    let said = |cue: Cue| if let Event::Said { line } = cue.event { line.get(..12) } else { None };
    let lines: Vec<&str> = world.resource_mut::<Messages<Cue>>().drain().filter_map(said).collect();
    assert_eq!(lines, ["I hear that ", "Another lamp"]);
}
