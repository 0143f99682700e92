//! Lantern posts and their chains.

use lurelight::Scenario;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::run::Run;

const CROSS: [[f64; 2]; 4] = [[7.0, 0.0], [-7.0, 0.0], [0.0, 7.0], [0.0, -7.0]];
pub const WAYPOST: &str = "{ id = 'w', kind = 'lantern_post', slots = 3 }";

/// A player `p` with a hammer and ten kits, among other spawns.
pub fn builder(others: &str) -> Run {
    let kits = "'lantern_post_kit', ".repeat(10);
    Run::new(&format!(
        "spawn = [{{ id = 'p', kind = 'player', at = [3, 3], equip = ['hammer'], carry = [{kits}], invincible = true }}, {others}]"
    ))
}

impl Run {
    /// Returns the id of the post that then stands there, if one does.
    pub fn deploy(&mut self, [x, y]: [f64; 2]) -> Option<String> {
        self.act("p", "teleport", &format!("to = [{}, {}]", x + 0.8, y + 0.8)).wait(1);
        self.act("p", "deploy", &format!("item = 'lantern_post_kit'; to = [{x}, {y}]")).wait(20);
        self.all("lantern_post").into_iter().find(|post| post.at == [x, y]).map(|post| post.id)
    }

    pub fn partners(&self, post: &str) -> Vec<String> {
        let ends = self.all("lantern_chain").into_iter().map(|chain| chain.ends.unwrap());
        ends.filter(|ends| ends.iter().any(|end| end == post)).flatten().filter(|end| end != post).collect()
    }

    fn hammer(&mut self, post: &str) -> &mut Self {
        self.act("p", "work", &format!("target = '{post}'")).wait(50)
    }
}

#[test]
fn two_posts_are_joined_by_one_lit_chain_and_each_gets_a_bulb() {
    let mut run = builder("");
    let posts = [[0.0, 0.0], [6.0, 0.0]].map(|at| run.deploy(at).unwrap());
    let chains = run.all("lantern_chain");
    assert_eq!((chains.len(), chains[0].at, chains[0].light), (1, [3.0, 0.0], Some(3.05)));
    assert_eq!(posts.map(|post| run.items(&post)), [["light_bulb"], ["light_bulb"]]);
}

#[test]
fn posts_link_up_to_eight_apart_and_keep_two_apart() {
    for (distance, chains) in [(8.0, 1), (8.1, 0), (2.0, 1)] {
        let mut run = builder("{ kind = 'lantern_post' }");
        assert!(run.deploy([distance, 0.0]).is_some());
        assert_eq!(run.count("lantern_chain"), chains);
    }
    let mut run = builder("{ kind = 'lantern_post' }");
    assert_eq!((run.deploy([1.5, 0.0]), run.items("p").len()), (None, 11));
}

#[test]
fn a_new_post_links_to_the_nearest_two_that_suit() {
    let post = |id, at, more| format!("{{ id = '{id}', kind = 'lantern_post', at = {at}{more} }}, ");
    let mut run = builder(&[post("c", "[0, 5]", ""), post("a", "[3, 0]", ""), post("b", "[-4, 0]", "")].concat());
    let new = run.deploy([0.0, 0.0]).unwrap();
    assert_eq!(run.partners(&new), ["a", "b"]);

    let unsuitable = [post("burnt", "[3, 0]", ""), post("other", "[-3, 0]", ", post_type = 'other'")].concat();
    let mut run = builder(&[unsuitable, post("a", "[0, 5]", ""), post("b", "[0, -6]", "")].concat());
    run.act("burnt", "ignite", "").wait(301).act("a", "extinguish", "");
    let new = run.deploy([0.0, 0.0]).unwrap();
    assert_eq!(run.partners(&new), ["a", "b"]);
}

#[test]
fn a_single_shackle_post_takes_any_number_of_chains() {
    let mut run = builder("{ id = 'hub', kind = 'lantern_post' }");
    let posts = CROSS.map(|at| run.deploy(at).unwrap());
    assert_eq!((run.partners("hub"), run.get("hub").slots), (posts.to_vec(), vec![]));
}

pub fn full_waypost() -> (Run, [String; 4]) {
    let mut run = builder(WAYPOST);
    let posts = CROSS.map(|at| run.deploy(at).unwrap());
    (run, posts)
}

#[test]
fn a_multi_shackle_post_fills_its_slots_in_order_and_reuses_a_freed_one() {
    let (mut run, posts) = full_waypost();
    assert_eq!(run.get("w").slots, posts[..3].iter().cloned().map(Some).collect::<Vec<_>>());
    assert_eq!(posts.each_ref().map(|post| run.get(post).shackle), [Some(1), Some(2), Some(3), None]);
    assert!(run.partners(&posts[3]).is_empty());

    run.act(&posts[1], "remove", "").wait(5);
    assert_eq!((run.count("lantern_chain"), run.partners(&posts[3]).len()), (2, 0));
    let next = run.deploy([-6.0, 1.0]);
    assert_eq!(run.get("w").slots[1], next);
}

#[test]
fn shackling_displaces_and_is_refused_outside_the_slots_or_when_full() {
    let (mut run, posts) = full_waypost();
    let before = run.get("w").slots;
    run.act("w", "shackle", &format!("target = '{}'", posts[3])).act("w", "shackle", "target = 'p'; slot = 4");
    assert_eq!(run.get("w").slots, before);
    run.act("w", "shackle", "target = 'p'; slot = 1");
    assert_eq!((run.get("p").shackle, run.get(&posts[0]).shackle), (Some(1), None));
    assert_eq!(run.act("p", "remove", "").get("w").slots[0], None);
    assert_eq!((run.act("w", "unshackle", "").get("w").slots, run.count("lantern_chain")), (vec![None; 3], 3));
}

#[test]
fn each_way_of_unlinking_leaves_no_chain_slot_or_number() {
    for (verb, keys) in
        [("teleport", "to = [0, 0.1]"), ("send", "event = 'teleport_move'"), ("remove", ""), ("ignite", "")]
    {
        let (mut run, posts) = full_waypost();
        run.act("w", verb, keys).wait(301);
        assert_eq!(run.count("lantern_chain"), 0, "{verb}");
        assert!(verb == "remove" || run.get("w").slots == [None, None, None]);
        assert_eq!(posts.map(|post| run.get(&post).shackle), [None; 4]);
        assert_eq!(
            run.records.iter().filter(|record| record.event == "unlinked" && record.details["lost"] == "w").count(),
            3
        );
    }
}

#[test]
fn a_chain_is_lit_by_either_of_its_own_posts_and_no_further() {
    let mut run = builder("");
    let [a, b, c] = [0.0, 6.0, 12.0].map(|x| run.deploy([x, 0.0]).unwrap());
    run.act("p", "unequip", "item = 'hammer'").wait(1);
    let mut empty = |post: &str| {
        run.act("p", "activate", &format!("target = '{post}'")).wait(90);
        (run.light(post), run.all("lantern_chain").iter().map(|chain| chain.light.unwrap() > 0.0).collect::<Vec<_>>())
    };
    assert_eq!(
        [empty(&c), empty(&b), empty(&a)],
        [(0.0, vec![true, true]), (0.0, vec![true, false]), (0.0, vec![false, false])]
    );
}

fn fuelling() -> Run {
    let carry = "'monster_meat', 'light_bulb', 'light_bulb', 'light_bulb', 'light_bulb', 'light_bulb'";
    let mut run = Run::new(&format!(
        "spawn = [{{ id = 'p', kind = 'player', at = [1, 0], carry = [{carry}] }}, {{ id = 'a', kind = 'lantern_post' }}]"
    ));
    assert!(run.act("p", "give", "item = 'monster_meat'; target = 'a'").wait(12).items("a").is_empty());
    run.act("p", "give", "item = 'light_bulb'; target = 'a'")
        .wait(12)
        .act("p", "give", "item = 'light_bulb'; target = 'a'")
        .wait(12);
    assert_eq!((run.items("a"), run.items("p").len()), (vec!["light_bulb".into()], 5));
    run
}

#[test]
fn a_post_takes_one_bulb_which_spoils_a_quarter_as_fast() {
    const SPOILS: u32 = 2880 * 30;
    // The bulb had aged 19 ticks in the pocket.
    let mut run = fuelling();
    let dark = 19 + 4 * (SPOILS - 19);
    assert_eq!([run.to(dark - 1).light("a"), run.wait(1).light("a")], [3.05, 0.0]);
    assert_eq!((run.items("a").len(), run.count("rot")), (0, 1));

    let mut run = fuelling();
    run.to(SPOILS + 5).act("p", "activate", "target = 'a'").wait(12);
    assert!(run.to(SPOILS * 7 / 4 - 30).items("p").contains(&"light_bulb".into()));
    assert!(!run.wait(60).items("p").contains(&"light_bulb".into()));
}

#[test]
fn the_third_hammer_blow_brings_a_post_and_its_chains_down() {
    let mut run = builder("{ kind = 'lantern_post', at = [6, 0] }");
    let post = run.deploy([0.0, 0.0]).unwrap();
    let counts =
        |run: &Run| ["lantern_post", "lantern_chain", "lucky_nugget", "light_bulb"].map(|kind| run.count(kind));
    assert_eq!(counts(run.hammer(&post).hammer(&post)), [2, 1, 0, 0]);
    assert_eq!(counts(run.hammer(&post)), [1, 0, 3, 1]);
}

#[test]
fn a_save_keeps_hammer_blows_and_a_burnt_post_still_falls_to_one() {
    let mut run = builder("");
    let post = run.deploy([0.0, 0.0]).unwrap();
    let mut loaded = run.hammer(&post).hammer(&post).reloaded();
    assert_eq!(loaded.count("lantern_post"), 1);
    assert_eq!(loaded.hammer(&post).count("lantern_post"), 0);

    let mut loaded = run.act(&post, "ignite", "").wait(301).reloaded();
    assert_eq!((loaded.hammer(&post).count("lantern_post"), loaded.count("lucky_nugget")), (0, 2));
}

#[test]
fn a_post_burns_for_ten_seconds_and_is_then_a_dark_shell() {
    let mut run = builder("{ kind = 'lantern_post', at = [6, 0] }");
    let post = run.deploy([0.0, 0.0]).unwrap();
    assert_eq!(run.act(&post, "ignite", "").wait(270).count("lantern_chain"), 1);
    run.wait(30);
    assert_eq!(
        (run.is(&post, "burnt"), run.light(&post), run.count("lantern_chain"), run.count("light_bulb")),
        (true, 0.0, 0, 1)
    );
    assert_eq!((run.hammer(&post).count("lucky_nugget"), run.count("lantern_post")), (2, 1));
}

#[test]
fn a_kit_keeps_a_fire_going_for_three_minutes_more() {
    let mut run = builder("{ id = 'fire', kind = 'twigs', at = [4, 3] }");
    run.act("fire", "ignite", "").act("p", "give", "item = 'lantern_post_kit'; target = 'fire'");
    assert_eq!(run.until("fire", "onburnt", 6000), 190 * 30);
}

#[test]
fn the_road_is_won_with_the_kits_that_lie_along_it() {
    let mut run = Run::of(&Scenario::open("lantern_road").unwrap());
    for step in ["-12.5, 0.5", "-5.5, 1", "fetch", "7.5, 1", "13.5, -1", "27, 0"] {
        if step == "fetch" {
            let kit = run.all("lantern_post_kit").into_iter().find(|kit| kit.at == [0.0, -0.5]).unwrap();
            run.act("player", "pickup", &format!("target = '{}'", kit.id)).wait(90);
        } else {
            assert!(!run.simulation.is_over());
            run.act("player", "deploy", &format!("item = 'lantern_post_kit'; to = [{step}]"))
                .until("player", "deployed", 200);
            run.wait(6);
        }
    }
    assert_eq!((run.ticks_of("player", "victory").len(), run.health("player")), (1, 150.0));
}

#[track_caller]
fn assert_nothing_dangles(run: &Run) {
    let posts = run.all("lantern_post");
    let standing = |id: &String| posts.iter().find(|post| post.id == *id && !post.tags.contains(&"burnt".into()));
    for chain in run.all("lantern_chain") {
        let [one, other] =
            chain.ends.clone().unwrap().map(|end| standing(&end).unwrap_or_else(|| panic!("{chain:?} dangles")));
        assert!(
            (0..2).all(|axis| (chain.at[axis] - (one.at[axis] + other.at[axis]) / 2.0).abs() < 0.001),
            "{chain:?} has drifted"
        );
        assert_eq!(
            chain.light.unwrap_or(0.0) > 0.0,
            [one, other].iter().any(|post| post.items.as_ref().is_some_and(|fuel| !fuel.is_empty()))
        );
    }
    for post in &posts {
        let (mut shackled, mut chained): (Vec<String>, _) =
            (post.slots.iter().flatten().cloned().collect(), run.partners(&post.id));
        shackled.sort();
        chained.sort();
        assert!(post.slots.is_empty() || shackled == chained, "{post:?} is chained to {chained:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_sequence_of_building_wrecking_and_saving_leaves_a_dangling_chain_or_slot(
        steps in prop::collection::vec((0..9_u8, -8..8_i8, -8..8_i8, any::<prop::sample::Index>()), 10..30),
    ) {
        let mut run = builder(&format!("{WAYPOST}, {{ kind = 'lantern_post', slots = 2, at = [5, -4] }}"));
        for (step, x, y, index) in steps {
            let posts = run.all("lantern_post");
            match (step, posts.get(index.index(posts.len().max(1))).map(|post| post.id.as_str())) {
                (4, Some(post)) => {
                    for _ in 0..3 {
                        if run.simulation.snapshot().entity(post).is_some() {
                            run.hammer(post);
                        }
                    }
                }
                (5, Some(post)) => drop(run.act(post, "ignite", "").wait(u32::from(x.unsigned_abs()) * 50)),
                (6, Some(post)) => drop(run.act(post, "teleport", &format!("to = [{x}, {y}]"))),
                (7 | 8, _) => run = run.reloaded(),
                _ => drop(run.deploy([x.into(), y.into()])),
            }
            assert_nothing_dangles(&run);
        }
    }
}
