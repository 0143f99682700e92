//! The checks that must look inside: at the spawner's clock, at cages' aims, and at alphas.

use bevy::prelude::*;

use super::spawner::Spawner;
use super::{cage, opacity, projectile};
use crate::Simulation;
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::{Access, Cue, Effect, Event, Id, Kind, Tags, lifecycle};
use crate::sim::rules::combat::targets;

fn events(simulation: &mut Simulation, prefix: &str) -> Vec<String> {
    simulation.take_records().into_iter().map(|record| record.event).filter(|event| event.starts_with(prefix)).collect()
}

#[test]
fn rounds_come_sooner_for_higher_levels_and_more_players() {
    for (players, seconds) in [
        ("{ kind = 'player', sanity = 60 }", 9..=11),
        ("{ kind = 'player' }", 7..=9),
        ("{ kind = 'player', count = 2, radius = 200 }", 5..=7),
    ] {
        let mut simulation = Simulation::of(&format!("world.lunar = true\nspawn = [{players}]"));
        let no_chance = [("gestalt_spawner.chances".into(), serde_json::json!([0, 0, 0]))];
        crate::sim::edit::Edit::Tune(no_chance.into()).apply(simulation.world_mut()).unwrap();
        for _ in 0..6 {
            let wait = simulation.world_mut().resource::<Spawner>().next_round.unwrap() - simulation.tick();
            assert!((seconds.start() * 30..=seconds.end() * 30).contains(&wait), "{players}: {wait}");
            (0..wait).for_each(|_| simulation.step());
        }
    }
}

#[test]
fn a_player_at_their_cap_still_hastens_the_rounds() {
    let spawns = "{ kind = 'player' }, { kind = 'gestalt_guard', count = 4, at = [20, 0], radius = 5 }";
    let mut simulation = Simulation::of(&format!("world.lunar = true\nspawn = [{spawns}]"));
    let spawner = simulation.world_mut().resource::<Spawner>();
    assert_eq!(spawner.watched[0].crowd, spawner.watched[0].cap);
    assert!((7 * 30..=9 * 30).contains(&spawner.next_round.unwrap()));
}

#[test]
fn each_observer_sees_a_gestalt_by_their_own_lunacy_and_its_target_sees_it_plainly() {
    let gestalts = "{ kind = 'gestalt', at = [0, 20] }, { kind = 'gestalt_guard', at = [0, 25] }";
    for (lunar, expected) in [(false, [0.06, 0.276]), (true, [0.1, 0.08])] {
        let mut simulation =
            Simulation::of(&format!("world.lunar = {lunar}\nspawn = [{{ kind = 'player' }}, {gestalts}]"));
        let world = simulation.world_mut();
        for (id, alpha) in [Id(2), Id(3)].into_iter().zip(expected) {
            let veil = opacity::of(world, id, Some(Id(1))).unwrap();
            assert!((veil.alpha - alpha).abs() < 1e-4 && veil.shimmer == 0.1, "{veil:?} is not {alpha}");
        }
        assert_eq!(opacity::of(world, Id(2), None).unwrap().alpha, 0.0);
        targets::set(world, Id(2), Id(1));
        assert_eq!(opacity::of(world, Id(2), Some(Id(1))).unwrap().alpha, 0.2);
    }
}

#[test]
fn a_gestalt_is_as_loud_as_its_share_of_its_peak_so_its_target_hears_it_in_full() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'player' }, { kind = 'gestalt', at = [0, 20] }]");
    let world = simulation.world_mut();
    assert!((opacity::of(world, Id(2), Some(Id(1))).unwrap().volume() - 0.3).abs() < 1e-4);
    targets::set(world, Id(2), Id(1));
    assert_eq!(opacity::of(world, Id(2), Some(Id(1))).unwrap().volume(), 1.0);
}

#[test]
fn only_the_first_cage_to_aim_and_the_last_to_let_go_raise_events_and_the_gestalt_stops() {
    let scenario = "world.dormancy = false\nspawn = [{ kind = 'gestalt', tags = ['anchored'] }, { kind = 'gestalt_cage', count = 2, at = [9, 9] }]";
    let (mut simulation, [gestalt, one, other]) = (Simulation::of(scenario), [1, 2, 3].map(Id));
    (0..20).for_each(|_| simulation.step());
    assert!(simulation.world_mut().is(gestalt, Tags::MOVING));
    for cage in [one, one, other] {
        cage::aim(simulation.world_mut(), cage, gestalt);
    }
    (0..30).for_each(|_| simulation.step());
    assert_eq!(events(&mut simulation, "gestaltcapturable"), ["gestaltcapturable_targeted"]);
    assert!(simulation.world_mut().is(gestalt, Tags::IDLE));

    cage::release(simulation.world_mut(), other, Some(Id(9)));
    cage::release(simulation.world_mut(), one, Some(gestalt));
    assert!(events(&mut simulation, "gestaltcapturable").is_empty());
    lifecycle::remove(simulation.world_mut(), other);
    assert_eq!(events(&mut simulation, "gestaltcapturable"), ["gestaltcapturable_untargeted"]);
}

#[test]
fn the_capture_test_needs_an_enabled_creature_under_one_unit_away() {
    for (kind, x, state, health, level) in [
        ("gestalt", 0.9, StateName::Idle, "", Some(1)),
        ("gestalt_guard", 0.9, StateName::Idle, "", Some(2)),
        ("gestalt", 1.1, StateName::Idle, "", None),
        ("gestalt", 0.9, StateName::Emerge, "", None),
        ("evolved_guard", 0.9, StateName::Idle, ", health = 151", None),
        ("evolved_guard", 0.9, StateName::Idle, ", health = 150", Some(3)),
    ] {
        let mut simulation = Simulation::of(&format!(
            "spawn = [{{ kind = 'player', equip = ['gestalt_cage'] }}, {{ kind = '{kind}', at = [{x}, 0]{health} }}]"
        ));
        graph::enter(simulation.world_mut(), Id(3), state, Cause::Forced);
        assert_eq!(cage::try_capture(simulation.world_mut(), Id(2), Id(1), Id(3)), level.is_some(), "{kind} at {x}");
        let things = simulation.entities();
        if level.is_some() {
            assert_eq!(
                (things.len(), things[1].kind.as_str(), things[1].level, things[1].at),
                (2, "filled_cage", level, [0.0; 2])
            );
            assert_eq!((things[0].items.clone(), events(&mut simulation, "gestaltcaptured").len()), (Some(vec![]), 1));
        } else {
            assert_eq!(
                (things[0].items.clone(), events(&mut simulation, "missed").len()),
                (Some(vec!["gestalt_cage".into()]), 1)
            );
        }
    }
}

#[test]
fn only_a_caged_evolved_guard_rattles_and_it_does_so_as_its_drawing_shakes() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'filled_cage3' }, { kind = 'filled_cage2', at = [5, 0] }]");
    (0..210).for_each(|_| simulation.step());
    let cues: Vec<Cue> = simulation.world_mut().resource_mut::<Messages<Cue>>().drain().collect();
    let rattles = cues.iter().filter(|cue| matches!(cue.event, Event::Effect { effect: Effect::CageRattle }));
    assert_eq!(rattles.map(|cue| (cue.id, cue.tick)).collect::<Vec<_>>(), [(Id(1), 50), (Id(1), 200)]);
}

#[test]
fn a_planter_ends_exactly_on_its_aim_reports_once_and_hurts_nobody() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'player', at = [4, 0] }]");
    let planter = projectile::send(simulation.world_mut(), Id(1), Kind::Planter, Vec2::ZERO, Vec2::X * 9.0);
    (0..55).for_each(|_| simulation.step());
    assert_eq!(simulation.world_mut().position(planter), Some(Vec2::X * 9.0));
    assert_eq!((events(&mut simulation, "arrived").len(), simulation.entities()[0].health), (1, Some(150.0)));
}

#[test]
fn rounds_stop_and_gestalts_go_when_their_player_leaves_lunacy() {
    let mut simulation = Simulation::of(
        "world = { lunar = true, dormancy = false }\nspawn = [{ kind = 'player' }, { kind = 'gestalt', at = [15, 0] }]",
    );
    (0..5).for_each(|_| simulation.step());
    assert_eq!(super::plain::tracked(simulation.world_mut(), Id(2)), Some(Id(1)));
    simulation.world_mut().resource_mut::<crate::sim::core::Switches>().lunar = false;
    (0..120).for_each(|_| simulation.step());
    assert_eq!(simulation.world_mut().resource::<Spawner>().next_round, None);
    assert!(simulation.entities().iter().all(|entity| entity.kind != "gestalt"));
}
