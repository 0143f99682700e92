//! A guest's copy of the world answers as the server's does, and holds no more than it should.

use bevy::prelude::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Pair, scene};
use crate::Scenario;
use crate::net::protocol::{self, TickUpdate, ToHost};
use crate::save::players;
use crate::sim::catalog::KindExt;
use crate::sim::core::brain::Brain;
use crate::sim::core::{Access, Action, Cue, Event, Id, Kind, graph, grid, lifecycle, raise, step};
use crate::sim::creatures::gestalt::opacity;
use crate::sim::creatures::guardian::laser::{self, Laser, Scales};
use crate::sim::expedition::aim;
use crate::sim::lanterns::post;
use crate::sim::rules::combat::profile::Facts;
use crate::sim::rules::combat::warnings::{coming_blow, coming_dash};
use crate::sim::rules::ground::light::Lights;
use crate::sim::rules::items::{self, inventory};
use crate::sim::rules::vitals::sanity::Sanity;

/// All that the view and the prompts ask of the things near a player.
fn impressions(world: &World, player: Id) -> Vec<String> {
    let at = world.position(player).unwrap();
    let thing = |id| {
        let looks = (world.kind(id), graph::state_of(world, id), graph::age(world, id), world.read::<Lights>(id));
        let omens = (coming_dash(world, id).is_some(), coming_blow(world, id).is_some());
        let uses = (Action::on(world, world, player, id), post::is_lit(world, id));
        format!("{:?}", (world.profile(id), looks, omens, uses, opacity::of(world, id, Some(player))))
    };
    let item = |id| {
        let pointed = grid::nearest(world, at, 9.0, |other| other != player);
        format!(
            "{:?}",
            (world.kind(id), items::condition(world, id), Action::with(world, player, id, at + 2.0, pointed))
        )
    };
    let goal = aim::of(world, player).map(|aim| format!("{} {}", aim.line, aim.at));
    let things = grid::within(world, at, 30.0, |_| true).into_iter().map(thing);
    things.chain(inventory::items_of(world, player).into_iter().map(item)).chain(goal).collect()
}

#[test]
fn in_every_scenario_a_guest_sees_and_may_do_what_the_server_would_say() {
    for name in Scenario::built_in() {
        let mut pair = Pair::of(&Scenario::open(name).unwrap().with_autopilot());
        for tick in 0..1500 {
            step(&mut pair.server);
            pair.catch_up();
            if tick % 25 == 0 {
                let [theirs, ours] = [&pair.server, &pair.guest].map(|world| impressions(world, pair.player));
                theirs.iter().zip(&ours).for_each(|(theirs, ours)| assert_eq!(ours, theirs, "in {name} at {tick}"));
                assert_eq!(ours.len(), theirs.len(), "in {name} at {tick}");
            }
        }
    }
}

#[test]
fn a_guest_is_not_told_of_far_things_brains_or_a_friends_bag_and_mind() {
    let mut pair = Pair::of(&scene(
        "spawn = [{ kind = 'player', equip = ['spear'], carry = ['salve'] }, { kind = 'worm', at = [30, 0] }]",
    ));
    let friend = players::seat(&mut pair.server, "b", "").unwrap();
    let far = lifecycle::spawn(&mut pair.server, Kind::Boulder, Vec2::X * 60.0);
    pair.catch_up();
    let (guest, worm) = (&pair.guest, Id(4));
    let bag = |owner| inventory::items_of(guest, owner).into_iter().filter_map(|id| guest.kind(id)).collect::<Vec<_>>();
    assert_eq!([bag(pair.player), bag(friend)], [vec![Kind::Spear, Kind::Salve], vec![Kind::Spear]]);
    assert_eq!([pair.player, friend].map(|id| guest.has::<Sanity>(id)), [true, false]);
    assert_eq!((guest.kind(worm), guest.has::<Brain>(worm), guest.kind(far)), (Some(Kind::Worm), false, None));

    lifecycle::teleport(&mut pair.server, pair.player, Vec2::X * 100.0);
    pair.catch_up();
    assert_eq!([worm, far, friend].map(|id| pair.guest.kind(id)), [None, Some(Kind::Boulder), Some(Kind::Player)]);
}

#[test]
fn a_gestalt_looks_different_to_each_player() {
    let alphas = [10.0, 190.0].map(|sanity| {
        let text = format!("world.lunar = true\nspawn = [{{ kind = 'player', sanity = {sanity} }}, {{ kind = 'gestalt', at = [15, 0] }}]");
        let pair = Pair::of(&scene(&text));
        opacity::of(&pair.guest, Id(2), Some(pair.player)).unwrap().alpha
    });
    assert!(alphas[0] < alphas[1], "{alphas:?}");
}

#[test]
fn a_guest_knows_how_large_a_lasers_sparks_are() {
    let mut pair = Pair::of(&scene("spawn = [{ kind = 'player' }]"));
    let scales = Scales { sparks: 2.5, scorch: 1.0, radius: 1.0 };
    let blast = laser::fire(&mut pair.server, Vec2::X * 9.0, Laser { scales, ..default() }, 0);
    pair.catch_up();
    assert_eq!(pair.guest.read::<Laser>(blast).unwrap().scales.sparks, 2.5);
}

#[test]
fn cues_cross_whole() {
    let mut pair = Pair::of(&scene("spawn = [{ kind = 'player' }]"));
    let line = Kind::Player.blueprint().tactics.lines.as_ref().unwrap().battle[1];
    let events = [Event::Said { line }, Event::Attacked { by: Some(Id(7)), hit: crate::sim::core::Hit::HARMLESS }];
    pair.guest.resource_mut::<Messages<Cue>>().clear();
    events.into_iter().for_each(|event| raise(&mut pair.server, Id(1), event));
    pair.catch_up();
    let heard: Vec<Event> = pair.guest.resource_mut::<Messages<Cue>>().drain().map(|cue| cue.event).collect();
    assert_eq!(heard, events);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..default() })]

    #[test]
    fn damaged_messages_are_read_or_refused_and_a_whole_one_is_still_read(
        damages in vec(vec((any::<usize>(), any::<u8>()), 1..4), 200),
    ) {
        let mut pair = Pair::of(&scene("spawn = [{ kind = 'player', carry = ['salve'] }, { kind = 'worm', at = [9, 0] }]"));
        let whole = pair.encode(true, None);
        for damage in damages {
            let mut changes = whole.changes.clone();
            for (place, byte) in damage {
                changes[place % whole.changes.len()] = byte;
            }
            protocol::read::<ToHost>(&mut changes.as_slice()).ok();
            pair.mirror.apply(&mut pair.guest, &TickUpdate { changes, ..whole.clone() }).ok();
        }
        prop_assert_eq!(pair.mirror.apply(&mut pair.guest, &whole), Ok(()));
    }
}

#[test]
fn a_newcomer_to_a_single_players_save_has_the_encounters_own_kit() {
    let mut run = crate::Simulation::new(&Scenario::open("worm_boss").unwrap());
    inventory::spill(run.world_mut(), Id(1));
    let mut pair = Pair::of(&scene(&run.save()));
    let friend = players::seat(&mut pair.server, "b", "").unwrap();
    assert_eq!([pair.player, friend].map(|id| inventory::count_of(&pair.server, id, Kind::Salve)), [0, 4]);
}

#[test]
fn a_guest_is_told_of_an_overlay_and_of_what_is_said() {
    let text =
        "spawn = [{ id = 'p', kind = 'player' }, { kind = 'worm', at = [5, 0], name = 'Red', numbers.worm.speed = 9 }]
        act = [{ tick = 2, who = 'p', do = 'say', text = 'Mind the red one.' }]";
    let mut pair = Pair::of(&Scenario::parse("test", text).unwrap());
    for _ in 0..3 {
        step(&mut pair.server);
        pair.catch_up();
    }
    let [theirs, ours] = [&pair.server, &pair.guest].map(|world| crate::sim::core::Overlay::of(world, Id(2)).unwrap());
    assert_eq!(ours, theirs);
    let mut cues = pair.guest.resource_mut::<Messages<Cue>>();
    assert!(cues.drain().any(|cue| cue.event == Event::Said { line: "Mind the red one." }));
}
