use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use strum::VariantArray;

use super::*;
use crate::Simulation;
use crate::scenario::export;
use crate::scenario::replay::Replay;
use crate::sim::core::damage::DamageStep;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::keyframe::hash;
use crate::sim::core::registry::Registry;
use crate::sim::core::timers::Timer;
use crate::sim::core::trace::{Attempt, Note, Origin};
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Action, Event, Kind, Refusal, Secs};
use crate::sim::rules::statuses::Affliction;
use crate::sim::rules::vitals::health::Health;
use crate::tape::Tape;

const AMBUSH: &str = "spawn = [{ kind = 'player', at = [6, 0] }, { kind = 'worm', state = 'lure' }]";
const PLAYER: Id = Id(1);
const WORM: Id = Id(2);

fn record(scenario: &Scenario) -> Simulation {
    let mut simulation = Simulation::new(scenario);
    begin(simulation.world_mut(), scenario);
    simulation
}

fn run(world: &mut World, ticks: Ticks) -> Vec<u64> {
    let mut hash_later = |_| {
        (0..10).for_each(|_| advance(world));
        hash(world)
    };
    (0..ticks / 10).map(&mut hash_later).collect()
}

fn offer(world: &mut World, intent: Intent) {
    world.resource_mut::<History>().offer(PLAYER, intent);
}

/// The player picks the lure on tick 20, and has been bitten once by tick 120.
fn ambush() -> (Scenario, Simulation) {
    let scenario = Scenario::parse("ambush", AMBUSH).unwrap();
    let mut simulation = record(&scenario);
    run(simulation.world_mut(), 20);
    offer(simulation.world_mut(), Intent::Do(Action::Pick(WORM)));
    run(simulation.world_mut(), 100);
    (scenario, simulation)
}

fn health(world: &World) -> f32 {
    world.read::<Health>(PLAYER).unwrap().meter.value
}

fn halve_the_bite() -> Edit {
    Edit::Tune([("worm.fighter.damage".into(), json!(37.5))].into())
}

#[test]
fn playing_on_after_a_rewind_gives_the_same_hashes_in_every_encounter() {
    for name in Scenario::built_in() {
        let mut simulation = record(&Scenario::open(name).unwrap().with_autopilot());
        let world = simulation.world_mut();
        run(world, 270);
        edit(world, Edit::Spawn { kind: Kind::Centipede.into(), at: Vec2::new(3.0, 3.0) }, false).unwrap();
        let first = run(world, 300);
        seek(world, 130);
        run(world, 140);
        assert_eq!(run(world, 300), first, "in {name}");
        assert_eq!(world.resource::<Tape>().divergence, None);
    }
}

#[test]
fn after_an_edit_in_the_past_the_recorded_intents_play_again() {
    let (_, mut simulation) = ambush();
    let world = simulation.world_mut();
    assert_eq!(health(world), 75.0);
    seek(world, 10);
    assert_eq!(health(world), 150.0);
    edit(world, halve_the_bite(), false).unwrap();
    run(world, 110);
    assert_eq!(health(world), 112.5);
    assert_eq!(world.resource::<Journal>().health[&PLAYER].at(120), Some(112.5));
}

#[test]
fn a_player_who_acts_in_the_past_takes_over_from_the_recording() {
    let (_, mut simulation) = ambush();
    let world = simulation.world_mut();
    seek(world, 10);
    assert!(is_replaying(world));
    offer(world, Intent::MoveTo(Vec2::new(9.0, 0.0)));
    run(world, 50);
    assert!(!is_replaying(world));
    run(world, 60);
    assert_eq!((health(world), graph::state_of(world, WORM)), (150.0, Some(StateName::Lure)));
}

#[test]
fn undo_takes_back_one_edit_or_one_whole_drag() {
    let (_, mut simulation) = ambush();
    let world = simulation.world_mut();
    let (before, entries) = (hash(world), world.resource::<Journal>().entries.len());
    edit(world, Edit::Kill(WORM), false).unwrap();
    let killed = hash(world);
    for x in 0..3_u8 {
        edit(world, Edit::Teleport { id: PLAYER, to: Vec2::X * f32::from(x) }, x > 0).unwrap();
        run(world, 10);
    }
    undo(world);
    assert_eq!(hash(world), killed);
    undo(world);
    assert_eq!((hash(world), world.resource::<Journal>().entries.len()), (before, entries));
    assert!(!world.resource::<History>().can_undo());
}

#[test]
fn the_journal_says_why_the_worm_attacked_and_what_the_bite_did() {
    /// The armour comes before it.
    const WORM: Id = Id(3);
    let scenario =
        "spawn = [{ kind = 'player', at = [1.5, 0], equip = ['log_armor'] }, { kind = 'worm', state = 'lure' }]";
    let mut simulation = record(&Scenario::parse("linger", scenario).unwrap());
    run(simulation.world_mut(), 240);
    let entries = &simulation.world_mut().resource::<Journal>().entries;

    let order = entries.iter().find(|entry| matches!(entry.note, Note::Event(Event::DoAttack { .. }))).unwrap();
    assert_eq!(order.origin, Origin::Timer(WORM, Timer::Linger));
    let bite = entries.iter().find(|entry| matches!(entry.note, Note::Blow { .. })).unwrap();
    let Note::Blow { by: Some(WORM), ledger, lost: Some(lost), .. } = &bite.note else { panic!("{bite:?}") };
    assert_eq!(bite.origin, Origin::State(WORM, StateName::Attack, 25));
    assert!(matches!(ledger.0[..], [(DamageStep::Base, base), (DamageStep::Absorbed, _)] if base.physical == 75.0));
    assert!((lost - 15.0).abs() < 1e-3);
    let is_cooling =
        |note: &Note| matches!(note, Note::Refused { attempt: Attempt::Attack, refusal: Refusal::Cooldown, .. });
    assert!(entries.iter().any(|entry| is_cooling(&entry.note)));
    let is_chasing = |note: &Note| matches!(note, Note::Decision { behaviour: "chase and attack", reasons } if reasons.contains("player #1 is"));
    assert!(entries.iter().any(|entry| is_chasing(&entry.note)));
}

#[test]
fn recording_changes_nothing() {
    let scenario = Scenario::open("worm_boss").unwrap().with_autopilot();
    let mut plain = Simulation::new(&scenario);
    (0..600).for_each(|_| plain.step());
    assert_eq!(run(record(&scenario).world_mut(), 600).pop(), Some(hash(plain.world_mut())));
}

#[test]
fn history_reaches_back_a_minute_within_its_budget_however_large_the_world() {
    for count in [10, 20_000] {
        let text = format!("spawn = [{{ kind = 'boulder', count = {count}, radius = 480 }}]");
        let mut simulation = record(&Scenario::parse("rocks", &text).unwrap());
        let world = simulation.world_mut();
        (0..SPAN + 200).for_each(|_| advance(world));
        let history = world.resource::<History>();
        assert!((LEAST_SPAN..=SPAN + KEYFRAME_PERIOD).contains(&(world.now() - history.first_tick())));
        assert!(history.bytes() <= KEYFRAME_BUDGET);
    }
}

fn play_through(text: &str) -> (Scenario, Simulation) {
    let scenario = Scenario::parse("replay.json", text).unwrap();
    let mut simulation = Simulation::new(&scenario);
    (0..scenario.ticks).for_each(|_| simulation.step());
    (scenario, simulation)
}

#[test]
fn a_replay_of_format_version_1_opens_with_its_orders_and_its_edits() {
    let (scenario, mut simulation) = play_through(include_str!("../../tests/fixtures/replay-version-1.json"));
    let player = simulation.entities().remove(0);
    assert_eq!((simulation.tick(), player.health, player.at[0].round()), (856, Some(140.0), -17.0));

    // Such a replay has the tags in an edit as bits.
    let tagged = json!({ "own": [1, 0, 0], "state": [0, 0, 0] });
    Edit::SetComponent { id: PLAYER, name: "Tagged".into(), value: tagged }.apply(simulation.world_mut()).unwrap();
    assert_eq!(simulation.entities()[0].tags, ["player"]);
    assert!(scenario.replay().unwrap().doubt().is_some());
}

#[test]
fn a_replay_exported_after_an_edit_in_the_past_holds_the_rest_of_the_run() {
    let (scenario, mut simulation) = ambush();
    let world = simulation.world_mut();
    let end = world.now();
    seek(world, 10);
    edit(world, halve_the_bite(), false).unwrap();
    let (_, mut again) = play_through(&Replay::of(world, &scenario).write());
    assert_eq!(world.now(), 10);
    seek(world, end);
    assert_eq!((again.tick(), hash(again.world_mut())), (end, hash(world)));
}

#[test]
fn a_replay_of_an_edited_run_or_of_a_save_reproduces_it() {
    let saved = Scenario::parse("save", &ambush().1.save()).unwrap().with_seed(5).with_tuning("lamplighter").unwrap();
    for (scenario, mut simulation) in [ambush(), (saved.clone(), record(&saved))] {
        let world = simulation.world_mut();
        seek(world, 10);
        edit(world, halve_the_bite(), false).unwrap();
        run(world, 200);
        let (replayed, mut again) = play_through(&Replay::of(world, &scenario).write());
        assert_eq!(hash(again.world_mut()), hash(world));
        let replay = replayed.replay().unwrap();
        assert_eq!((replay.doubt(), replay.departure(again.world_mut())), (None, None));
    }
}

#[test]
fn a_replay_from_another_build_says_so_and_names_the_first_tick_that_differs() {
    let (scenario, mut simulation) = ambush();
    let mut file: Value = serde_json::from_str(&Replay::of(simulation.world_mut(), &scenario).write()).unwrap();
    file["build"] = json!("0.0.1 0 elsewhere");
    file["scenario"]["overlay"] = json!({ "player.speed": 5 });
    let (replayed, mut again) = play_through(&file.to_string());
    let replay = replayed.replay().unwrap();
    assert!(replay.doubt().unwrap().contains("another build or platform (0.0.1 0 elsewhere;"));
    assert_eq!(replay.departure(again.world_mut()).unwrap(), "the replay first differs at tick 22");
}

#[test]
fn a_replays_version_may_be_written_with_a_point() {
    let scenario = Scenario::open("sandbox").unwrap();
    let text = Replay::of(record(&scenario).world_mut(), &scenario).write();
    assert!(text.contains("\"version\":1,"));
    assert!(Scenario::parse("replay.json", &text.replace("\"version\":1,", "\"version\":1.0,")).is_ok());
}

#[test]
fn a_damaged_replay_is_refused_with_its_cause() {
    let (scenario, mut simulation) = ambush();
    let text = Replay::of(simulation.world_mut(), &scenario).write();
    for (damaged, cause) in [
        (text[..text.len() / 2].to_owned(), "cut short"),
        (text.replace("\"version\":1", "\"version\":2"), "version 2"),
        (text.replace("\"last_tick\":120", "\"last_tick\":4000000000"), "checksums do not run"),
        (text.replace("'worm'", "'wurm'"), "did you mean `worm`"),
        (text.replace("\"pick\"", "\"pluck\""), "pluck"),
    ] {
        let error = Scenario::parse("replay.json", &damaged).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn every_encounter_exports_in_mid_fight_as_a_scenario_with_the_same_cast() {
    for name in Scenario::built_in() {
        let mut simulation = record(&Scenario::open(name).unwrap().with_autopilot());
        run(simulation.world_mut(), 450);
        edit(simulation.world_mut(), halve_the_bite(), false).unwrap();
        let text = export::write(simulation.world_mut(), &Scenario::open(name).unwrap());
        let mut again =
            Simulation::new(&Scenario::parse(name, &text).unwrap_or_else(|error| panic!("{error}\n{text}")));
        assert_eq!(
            again.world_mut().resource::<Tuning>().numbers(),
            simulation.world_mut().resource::<Tuning>().numbers()
        );
        let (before, after) = (simulation.snapshot(), again.snapshot());
        for kind in ["player", "worm_boss", "centipede", "guardian", "lantern_post", "boulder", "glow_berry_plant"] {
            assert_eq!(after.count(kind), before.count(kind), "{kind} in {name}");
        }
        let kit = |snapshot: &crate::Snapshot| {
            let mut items = snapshot.entity("player").unwrap().items.clone().unwrap();
            items.sort();
            items
        };
        assert_eq!(kit(&after), kit(&before), "in {name}");
    }
}

/// The makings of any command, to be fitted to whatever exists when its turn comes.
#[derive(Debug, Clone)]
struct Poke {
    sort: u8,
    picks: [Index; 4],
    number: f64,
    wait: Ticks,
}

fn any_poke() -> impl Strategy<Value = Poke> {
    let numbers = vec![0.0, 0.001, 0.5, 1.0, 2.0, 7.0, 99.0, 9_999.0, 1e6, 1e9, 4e9, 1e30, -1.0, -1e4, f64::NAN];
    (0..24_u8, any::<[Index; 4]>(), prop::sample::select(numbers), 0..25_u32)
        .prop_map(|(sort, picks, number, wait)| Poke { sort, picks, number, wait })
}

fn leaves<'a>(value: &'a mut Value, found: &mut Vec<&'a mut Value>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| leaves(item, found)),
        Value::Object(fields) => fields.values_mut().for_each(|field| leaves(field, found)),
        Value::Number(_) | Value::Bool(_) => found.push(value),
        _ => {}
    }
}

impl Poke {
    /// The value with one of its numbers or switches changed.
    fn twist(&self, mut value: Value) -> Option<Value> {
        let mut found = Vec::new();
        leaves(&mut value, &mut found);
        let leaf = (!found.is_empty()).then(|| found.swap_remove(self.picks[2].index(found.len())))?;
        *leaf = match &*leaf {
            Value::Bool(truth) => json!(!truth),
            old if old.is_f64() => json!(self.number),
            _ => json!(self.number as i64),
        };
        Some(value)
    }

    fn fit(&self, world: &World) -> Option<Edit> {
        let [who, what, which, bias] = &self.picks;
        // Scenery outnumbers what has anything to go wrong with.
        let is_eligible = |id: &Id| bias.index(3) == 0 || world.has::<Health>(*id) || world.has::<graph::InState>(*id);
        let ids: Vec<Id> = world.ids().into_iter().filter(is_eligible).collect();
        let id = *(!ids.is_empty()).then(|| who.get(&ids))?;
        let (other, amount) = (*what.get(&ids), self.number as f32);
        let at = world.whereabouts(other)? + Vec2::splat(if which.index(4) == 0 { amount } else { 1.0 });
        Some(match self.sort {
            0 => Edit::Spawn { kind: (*which.get(Kind::VARIANTS)).into(), at },
            1 => Edit::Clone { id, at },
            2 | 3 => Edit::Remove(id),
            4 => Edit::Teleport { id, to: at },
            5 => Edit::Damage { id, amount, by: Some(other), is_electric: which.index(2) == 0 },
            6 => Edit::Give { id, item: (*which.get(Kind::VARIANTS)).into() },
            7 => {
                let dose = Affliction::Dose(amount, Secs(amount));
                let all =
                    [Affliction::Ignite, Affliction::Chill(amount), Affliction::Soak(amount), Affliction::Haunt, dose];
                Edit::Afflict { id, affliction: *which.get(&all) }
            }
            8 => which
                .get(&[Edit::Kill(id), Edit::Heal(id), Edit::Destroy(id), Edit::Target { id, target: other }])
                .clone(),
            9 | 10 => Edit::Send { id, event: which.get(&Event::REQUESTS).addressed(world, id, Some(other)) },
            11..=13 => {
                Edit::ForceState { id, state: *which.get(&graph::graph_of(world, id)?.names().collect::<Vec<_>>()) }
            }
            14..=16 => {
                let numbers = world.resource::<Tuning>().numbers();
                let (path, number) = numbers.iter().nth(what.index(numbers.len()))?;
                Edit::Tune([(path.clone(), self.twist(number.clone())?)].into())
            }
            _ => {
                let entity = world.entity(world.entity_of(id)?);
                let components = world.resource::<Registry>().components.iter();
                let present: Vec<_> = components.filter_map(|it| Some((it.name, (it.copy)(entity)?))).collect();
                let (name, copy) = what.get(&present);
                Edit::SetComponent { id, name: (*name).into(), value: self.twist(copy.to_json().ok()?)? }
            }
        })
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(9), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::with_cases(4) })]

    #[test]
    fn no_edits_break_an_encounter_its_save_or_its_replay(start in 0..600_u32, pokes in prop::collection::vec(any_poke(), 40)) {
        for name in Scenario::built_in() {
            let scenario = Scenario::open(name).unwrap().with_autopilot();
            let mut simulation = record(&scenario);
            let world = simulation.world_mut();
            (0..start).for_each(|_| advance(world));
            for poke in &pokes {
                if let Some(poked) = poke.fit(world) {
                    println!("{name}: {poked:?}");
                    edit(world, poked, false).ok();
                }
                (0..poke.wait).for_each(|_| advance(world));
            }
            let (_, mut again) = play_through(&Replay::of(world, &scenario).write());
            prop_assert_eq!(hash(again.world_mut()), hash(world), "in {}", name);
            let mut loaded = Simulation::new(&Scenario::parse(name, &simulation.save()).unwrap());
            (0..30).for_each(|_| loaded.step());
        }
    }
}
