//! A load continues the run.

use bevy::prelude::*;
use bevy_rapier2d::prelude::{RapierContextJoints, RapierContextSimulation};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::sim::core::TICKS_PER_SEC;
use crate::sim::goal::{Outcome, Progress};
use crate::{Scenario, Simulation};

/// The snapshot's hash covers every field of every registered component and resource.
#[track_caller]
fn reloaded(simulation: &mut Simulation, has_autopilot: bool, what: &str) -> Simulation {
    let (save, tick) = (simulation.save(), simulation.tick());
    // Without its checksum, so that every number must also be within the limits that an edited save is held to.
    let unsigned: String = save.split_inclusive('\n').filter(|line| !line.starts_with("\"checksum\"")).collect();
    let scenario = Scenario::parse("save", &unsigned).unwrap_or_else(|error| panic!("{what}, tick {tick}: {error}"));
    let loaded = Simulation::new(&if has_autopilot { scenario.with_autopilot() } else { scenario });
    assert_eq!(loaded.entities(), simulation.entities(), "{what}, tick {tick}");
    let again = loaded.save();
    assert_eq!(
        again.lines().zip(save.lines()).skip(2).find(|(again, first)| again != first),
        None,
        "{what}, tick {tick}"
    );
    assert_eq!(loaded.snapshot().hash, simulation.snapshot().hash, "{what}, tick {tick}");
    simulation.take_records();
    loaded
}

/// Rapier remembers contacts and joints from step to step, and a save does not hold that.
fn are_any_bodies_touching(world: &mut World) -> bool {
    let (simulation, joints) = world.query::<(&RapierContextSimulation, &RapierContextJoints)>().single(world).unwrap();
    !joints.impulse_joints.is_empty() || simulation.narrow_phase.contact_pairs().any(|it| it.has_any_active_contact())
}

/// Steps both for as long as no bodies touch, and returns for how many ticks they were compared.
#[track_caller]
fn run_side_by_side(unsaved: &mut Simulation, loaded: &mut Simulation, ticks: u32, what: &str) -> u32 {
    for compared in 0..ticks {
        let was_touching = are_any_bodies_touching(unsaved.world_mut());
        unsaved.step();
        loaded.step();
        if was_touching || are_any_bodies_touching(unsaved.world_mut()) {
            return compared;
        }
        assert_eq!(loaded.take_records(), unsaved.take_records(), "{what}, tick {}", unsaved.tick());
    }
    ticks
}

#[test]
fn saved_at_random_ticks_every_scenario_loads_the_same_goes_on_the_same_and_is_still_won() {
    let mut compared = 0;
    for name in Scenario::built_in() {
        let scenario = Scenario::open(name).unwrap().with_seed(1).with_autopilot();
        let (minutes, longest_sitting) = match name {
            "expedition" => (60, 3000),
            "sandbox" => (1, 600),
            _ => (6, 600),
        };
        let (mut simulation, mut dice) = (Simulation::new(&scenario), ChaCha8Rng::seed_from_u64(2));
        while !simulation.is_over() && simulation.tick() < minutes * 60 * TICKS_PER_SEC {
            (0..dice.random_range(1..longest_sitting)).for_each(|_| simulation.step());
            let mut loaded = reloaded(&mut simulation, true, name);
            compared += run_side_by_side(&mut simulation, &mut loaded, 90, name);
            simulation = loaded;
        }
        let outcome = simulation.world_mut().resource::<Progress>().outcome;
        assert_eq!(outcome, (name != "sandbox").then_some(Outcome::Victory), "{name}");
    }
    assert!(compared > 2000, "only {compared} ticks were compared");
}

#[test]
fn saved_at_every_tick_of_a_boss_s_death_or_change_of_form_it_ends_as_the_unsaved_run_does() {
    for (boss, fights_for, ticks) in [
        ("kind = 'worm_boss'", 400, 200),
        ("kind = 'centipede'", 60, 100),
        ("kind = 'evolved_guard'", 60, 80),
        ("kind = 'guardian'", 0, 450),
        ("kind = 'guardian', form = 'prism'", 200, 140),
    ] {
        let player = "{ id = 'p', kind = 'player', at = [12, 0], invincible = true }";
        let [mut unsaved, mut saved] = [(); 2].map(|()| {
            let mut simulation = Simulation::of(&format!("spawn = [{player}, {{ id = 'b', {boss} }}]"));
            (0..fights_for).for_each(|_| simulation.step());
            simulation.act("who = 'b'\ndo = 'kill'").unwrap();
            simulation
        });
        for _ in 0..ticks {
            saved = reloaded(&mut saved, false, boss);
            saved.step();
            unsaved.step();
        }
        // Loot that bounces may come to rest a hair apart.
        let things = |it: &Simulation| -> Vec<_> {
            it.entities().into_iter().map(|it| (it.id, it.kind, it.form, it.state, it.health, it.tags)).collect()
        };
        assert_eq!(things(&saved), things(&unsaved), "{boss}");
        let boss_now = saved.snapshot().entity("b").map(|it| (it.form.clone(), it.tags.contains(&"invincible".into())));
        assert_eq!(boss_now, (boss == "kind = 'guardian'").then(|| (Some("prism".into()), false)), "{boss}");
    }
}

#[test]
fn a_save_that_the_bot_made_is_played_by_hand_unless_the_bot_is_asked_for() {
    let mut piloted = Simulation::new(&Scenario::open("lure_grove").unwrap().with_autopilot());
    let mut loaded = Simulation::of(&piloted.save());
    let start = loaded.entities()[0].at;
    for _ in 0..60 {
        piloted.step();
        loaded.step();
    }
    assert_eq!([&piloted, &loaded].map(|simulation| simulation.entities()[0].at == start), [false, true]);
}
