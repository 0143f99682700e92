//! Nothing is stranded, nothing irreplaceable is destroyed, nothing is won for free, and nothing lies in a heap.

use crate::cli::lurelight;
use crate::run::{Run, apart, assert_within};

/// Land to the west of x = 0.
const SHORE: &str = "world.map = ['....~~##', '....~~##', '....~~##']";

#[test]
fn each_scenario_in_the_tests_folder_meets_its_own_expectations() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scenarios")).unwrap();
    let files: Vec<String> = folder.map(|file| file.unwrap().path().display().to_string()).collect();
    assert!(files.len() >= 7);
    for file in files {
        let (status, _, errors) = lurelight(&["sim", &file]);
        assert_eq!(status, 0, "{errors}");
    }
}

#[test]
fn whatever_is_let_go_over_water_or_void_ends_on_land() {
    for x in [4.0, 12.0] {
        let carrier = format!(
            "{{ id = 'p', kind = 'player', at = [{x}, 0], invincible = true, carry = ['spear', 'guardian_crown'] }}"
        );
        for (verb, keys, kinds) in [
            ("drop", "item = 'spear'", &["spear"][..]),
            ("kill", "", &["spear", "guardian_crown", "skeleton"]),
            ("remove", "", &["guardian_crown"]),
        ] {
            let mut run = Run::new(&format!("{SHORE}\nspawn = [{carrier}]"));
            run.act("p", verb, keys).wait(90);
            for kind in kinds {
                assert!(run.all(kind)[0].at[0] < 0.0, "{kind} after `{verb}` at {x}");
            }
        }
    }
}

#[test]
fn a_dart_that_misses_over_water_can_be_fetched() {
    let spawns = "{ id = 'p', kind = 'player', at = [-2, 0], equip = ['sleep_dart'] }, { id = 'd', kind = 'dummy', at = [7, 0] }";
    let mut run = Run::new(&format!("{SHORE}\nspawn = [{spawns}]"));
    run.act("p", "attack", "target = 'd'").until("d", "hostileprojectile", 60);
    assert!(run.wait(2).all("sleep_dart")[0].at[0] > 0.0);
    assert!(run.act("d", "remove", "").wait(5).all("sleep_dart")[0].at[0] < 0.0);
}

#[test]
fn what_is_irreplaceable_does_not_burn_spoil_or_get_eaten() {
    let tagged = |kind: &str| format!("{{ id = '{kind}', kind = '{kind}', at = [3, 0], tags = ['irreplaceable'] }}");
    let numbers = "numbers = { monster_meat.spoils = 1, worm.feed.min_age = 0 }\nworld.dormancy = false";
    let mut run =
        Run::new(&format!("{numbers}\nspawn = [{}, {}, {{ kind = 'worm' }}]", tagged("log"), tagged("monster_meat")));
    run.act("log", "ignite", "").wait(1500);
    assert_eq!(["log", "monster_meat"].map(|kind| run.count(kind)), [1, 1]);
}

#[test]
fn a_foe_that_leaves_is_not_beaten_and_comes_back_whole_even_after_a_load() {
    for kind in ["worm_boss", "evolved_guard"] {
        let spawns = format!(
            "{{ id = 'p', kind = 'player', at = [9, 0], invincible = true, tags = ['noattack'] }}, {{ id = 'foe', kind = '{kind}', health = 500 }}"
        );
        let mut run = Run::new(&format!("goal.kill = 'foe'\nspawn = [{spawns}]"));
        run.wait(5).act("p", "teleport", "to = [400, 0]").until("foe", "left", 1500);
        let last_seen = run.records.iter().rfind(|record| record.entity == "foe").unwrap().event.clone();
        assert_eq!((last_seen.as_str(), run.wait(200).simulation.is_over(), run.count(kind)), ("removed", false, 0));

        let mut run = run.reloaded();
        for place in (-4..=4).flat_map(|x| (-4..=4).map(move |y| [x * 25, y * 25])) {
            if run.count(kind) == 0 {
                run.act("p", "teleport", &format!("to = {place:?}")).wait(1);
            }
        }
        assert_eq!(run.get("foe").health, run.get("foe").max_health);
        run.act("foe", "kill", "").until("p", "victory", 900);
    }
}

#[test]
fn a_guard_that_spends_itself_on_the_player_is_not_beaten() {
    let spawns = "{ id = 'p', kind = 'player', health = 900, equip = ['shadow_scythe'] }, { id = 'g', kind = 'gestalt_guard', at = [5, 0] }";
    let mut run = Run::new(&format!("goal.kill = 'g'\nspawn = [{spawns}]"));
    let left = run.until("g", "left", 300);
    assert_eq!((run.until("g", "spawned", 300) - left, run.simulation.is_over()), (150, false));
}

#[test]
fn many_that_arrive_on_one_point_are_spread_over_the_land() {
    for (kind, least_apart) in [("worm", 0.5), ("gestalt", 0.5), ("boulder", 0.5)] {
        let mut run =
            Run::new(&format!("spawn = [{{ kind = 'player', at = [0, 60] }}, {{ kind = '{kind}', count = 400 }}]"));
        let places: Vec<_> = run.wait(1).all(kind).iter().map(|thing| thing.at).collect();
        let crowded =
            places.iter().filter(|at| places.iter().filter(|other| apart(**at, **other) < least_apart).count() > 1);
        assert_within(crowded.count(), 0..=9);
        assert!(places.len() == 400 && places.iter().all(|at| apart(*at, [0.0; 2]) < 45.0), "{kind}");
    }
    let run = Run::new(&format!(
        "{SHORE}\nspawn = [{{ kind = 'player' }}, {{ kind = 'cave_hopper', count = 25, at = [-1, 0] }}]"
    ));
    assert!(run.all("cave_hopper").iter().all(|hopper| hopper.at[0] < 0.1));
}
