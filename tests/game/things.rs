//! Work, traps and fences.

use crate::run::{Run, armed};

#[test]
fn each_tool_does_one_work_at_its_tick() {
    let jobs = [
        ("axe", "small_tree", 2, 5),
        ("axe", "tree", 2, 10),
        ("axe", "tall_tree", 2, 15),
        ("pickaxe", "boulder", 7, 6),
        ("hammer", "skeleton", 7, 3),
        ("shovel", "stump", 15, 1),
    ];
    for (tool, kind, tick, blows) in jobs {
        let mut run = armed(tool, &format!("{{ id = 'it', kind = '{kind}', at = [1.5, 0] }}"));
        let uses = run.left("p", tool);
        for _ in 0..blows {
            run.act("p", "work", "target = 'it'").wait(40);
        }
        assert_eq!((run.ticks_of("it", "worked")[0] - 1, run.ticks_of("it", "removed").len()), (tick, 1), "{kind}");
        assert_eq!(uses - run.left("p", tool), f64::from(blows));
    }
}

#[test]
fn the_wrong_tool_does_nothing_and_destroying_does_it_all() {
    let mut run = armed("pickaxe", "{ id = 't', kind = 'tree', at = [1.5, 0] }");
    assert!(run.act("p", "work", "target = 't'").wait(40).ticks_of("t", "worked").is_empty());
    run.act("t", "destroy", "");
    assert_eq!(["tree", "stump", "log"].map(|kind| run.count(kind)), [0, 1, 2]);
}

#[test]
fn a_trap_springs_once_on_a_hostile_and_can_be_set_again() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', carry = ['trap'] }, { id = 'd', kind = 'dummy', at = [9, 0] }]",
    );
    assert_eq!(run.act("p", "deploy", "item = 'trap'; to = [3, 0]").wait(60).state("#2"), "armed");
    assert_eq!(run.act("d", "teleport", "to = [4, 0]").wait(60).health("d"), 940.0);
    run.act("p", "pickup", "target = '#2'").wait(20).act("p", "deploy", "item = 'trap'; to = [2.8, 0]");
    assert_eq!((run.wait(30).health("d"), run.health("p")), (880.0, 150.0));
}

#[test]
fn a_fence_shocks_what_crosses_it_and_a_creature_flees() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', carry = ['fence_kit'] }, { id = 'b', kind = 'cave_beast', at = [9, 0] }]",
    );
    assert_eq!(run.act("p", "deploy", "item = 'fence_kit'; to = [4, 0]").wait(40).count("fence_post"), 2);
    run.act("p", "teleport", "to = [-5, 0]").act("b", "target", "target = 'p'").until("b", "shocked", 120);
    run.wait(80);
    assert!(run.target("b").is_none() && run.get("b").at[0] > 8.0);
    run.act("p", "move", "to = [8, 0]").until("p", "shocked", 60);
}
