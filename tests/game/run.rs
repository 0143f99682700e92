//! A simulation with its history, in the words that the checks use.

use std::sync::LazyLock;

use lurelight::{EntitySnapshot, Record, Scenario, Simulation, Vocabulary};

/// Seeds for a check on something that is rolled.
pub const SEEDS: std::ops::Range<u64> = 0..8;

static WORDS: LazyLock<Vocabulary> = LazyLock::new(Vocabulary::default);

/// A check that something never happens would pass for nothing once its name had changed.
#[track_caller]
fn known<'a>(what: &str, name: &'a str, lists: &[&[String]]) -> &'a str {
    assert!(lists.iter().any(|list| list.iter().any(|other| other == name)), "there is no {what} `{name}`");
    name
}

#[track_caller]
pub fn event(name: &str) -> &str {
    known("event", name, &[&WORDS.events])
}

#[track_caller]
pub fn state(name: &str) -> &str {
    known("state", name, &[&WORDS.states])
}

#[track_caller]
pub fn tag(name: &str) -> &str {
    known("tag", name, &[&WORDS.tags])
}

#[track_caller]
fn known_kind(name: &str) -> &str {
    known("kind", name, &[&WORDS.kinds])
}

#[track_caller]
fn event_or_state(name: &str) -> &str {
    known("event or state", name, &[&WORDS.events, &WORDS.states])
}

#[test]
fn a_check_on_a_name_that_does_not_exist_fails() {
    let checks: [fn(Run); 6] = [
        |run| _ = run.ticks_of("p", "atacked"),
        |run| _ = run.of_kind("player", "idel"),
        |run| _ = run.sequence("p", &["attacked", "deth"]),
        |run| _ = run.is("p", "bussy"),
        |run| _ = run.count("wurm"),
        |run| _ = run.state("p") != "idel",
    ];
    for check in checks {
        let panic = std::panic::catch_unwind(|| check(armed("", ""))).unwrap_err();
        assert!(panic.downcast_ref::<String>().unwrap().starts_with("there is no "));
    }
}

/// A state's name, which refuses to be compared with one that does not exist.
#[derive(Debug, Clone, PartialEq)]
pub struct State(String);

impl PartialEq<&str> for State {
    #[track_caller]
    fn eq(&self, name: &&str) -> bool {
        self.0 == state(name)
    }
}

impl std::ops::Deref for State {
    type Target = String;

    fn deref(&self) -> &String {
        &self.0
    }
}

pub struct Run {
    pub simulation: Simulation,
    pub records: Vec<Record>,
}

impl Run {
    pub fn new(scenario: &str) -> Self {
        Self::seeded(scenario, 0)
    }

    pub fn seeded(scenario: &str, seed: u64) -> Self {
        Self::of(&Scenario::parse("test", scenario).unwrap_or_else(|error| panic!("{error}")).with_seed(seed))
    }

    /// With a tuning overlay, given as its text.
    pub fn tuned(scenario: &str, overlay: &str) -> Self {
        let file = scratch_file("overlay.toml", overlay);
        Self::of(&Scenario::parse("test", scenario).unwrap().with_tuning(&file).unwrap())
    }

    pub fn of(scenario: &Scenario) -> Self {
        let mut simulation = Simulation::new(scenario);
        Self { records: simulation.take_records(), simulation }
    }

    pub fn reloaded(&self) -> Self {
        Self::loading(&self.simulation.save())
    }

    #[track_caller]
    pub fn loading(save: &str) -> Self {
        Self::of(&Scenario::parse("save", save).unwrap_or_else(|error| panic!("{error}")))
    }

    #[track_caller]
    pub fn all(&self, kind: &str) -> Vec<EntitySnapshot> {
        let kind = known_kind(kind);
        self.simulation.entities().into_iter().filter(|entity| entity.kind == kind).collect()
    }

    pub fn now(&self) -> u32 {
        self.simulation.tick()
    }

    pub fn wait(&mut self, ticks: u32) -> &mut Self {
        for _ in 0..ticks {
            self.simulation.step();
            self.records.extend(self.simulation.take_records());
        }
        self
    }

    pub fn to(&mut self, tick: u32) -> &mut Self {
        self.wait(tick - self.now())
    }

    /// Runs until `who` next raises the event, and returns the tick.
    #[track_caller]
    pub fn until(&mut self, who: &str, event: &str, within: u32) -> u32 {
        let before = self.ticks_of(who, event).len();
        for _ in 0..within {
            let seen = self.records.len();
            if self.wait(1).records.len() > seen && self.ticks_of(who, event).len() > before {
                return self.now();
            }
        }
        panic!("`{who}` raised no `{event}` by tick {}", self.now());
    }

    /// `keys` are the rest of an `[[act]]`, parted by semicolons.
    #[track_caller]
    pub fn act(&mut self, who: &str, verb: &str, keys: &str) -> &mut Self {
        self.simulation.act(&format!("who = '{who}'\ndo = '{verb}'\n{}", keys.replace(';', "\n"))).unwrap();
        self.records.extend(self.simulation.take_records());
        self
    }

    #[track_caller]
    pub fn get(&self, who: &str) -> EntitySnapshot {
        let found = self.simulation.entities().into_iter().find(|entity| entity.id == who);
        found.unwrap_or_else(|| panic!("`{who}` is not in the world"))
    }

    #[track_caller]
    pub fn health(&self, who: &str) -> f64 {
        self.get(who).health.unwrap()
    }

    #[track_caller]
    pub fn sanity(&self, who: &str) -> f64 {
        self.get(who).sanity.unwrap()
    }

    #[track_caller]
    pub fn state(&self, who: &str) -> State {
        State(self.get(who).state.unwrap())
    }

    #[track_caller]
    pub fn items(&self, who: &str) -> Vec<String> {
        self.get(who).items.unwrap()
    }

    #[track_caller]
    pub fn light(&self, who: &str) -> f64 {
        self.get(who).light.unwrap_or(0.0)
    }

    #[track_caller]
    pub fn is(&self, who: &str, name: &str) -> bool {
        self.get(who).tags.contains(&tag(name).to_owned())
    }

    /// Attacks once, and waits until the blow or the shot has landed and been answered.
    pub fn strike(&mut self, who: &str, target: &str) -> &mut Self {
        self.act(who, "attack", &format!("target = '{target}'")).wait(30)
    }

    /// The uses or condition left in something that `who` wears or wields.
    #[track_caller]
    pub fn left(&self, who: &str, kind: &str) -> f64 {
        self.get(who).wear_left[kind]
    }

    pub fn target(&self, who: &str) -> Option<String> {
        self.get(who).target
    }

    /// Which of these events `who` raised, in order.
    #[track_caller]
    pub fn sequence(&self, who: &str, events: &[&str]) -> Vec<&str> {
        events.iter().for_each(|name| _ = event(name));
        let of_note =
            self.records.iter().filter(|record| record.entity == who && events.contains(&record.event.as_str()));
        of_note.map(|record| record.event.as_str()).collect()
    }

    /// The records of any thing of a kind. A state's name stands for entering it.
    #[track_caller]
    pub fn of_kind(&self, kind: &str, event: &str) -> Vec<&Record> {
        let (kind, event) = (known_kind(kind), event_or_state(event));
        let is_it = |it: &&Record| it.event == event || it.details.get("state").is_some_and(|state| state == event);
        self.records.iter().filter(|record| record.kind == kind).filter(is_it).collect()
    }

    pub fn wounds(&self, who: &str) -> Vec<(u32, f64)> {
        let hits = self.records.iter().filter(|record| record.entity == who && record.event == "attacked");
        hits.map(|hit| (hit.tick, hit.details["damage"].as_f64().unwrap())).collect()
    }

    #[track_caller]
    pub fn count(&self, kind: &str) -> u32 {
        let kind = known_kind(kind);
        self.simulation.snapshot().count(kind)
    }

    /// When `who` raised an event. A state's name stands for entering it.
    #[track_caller]
    pub fn ticks_of(&self, who: &str, event: &str) -> Vec<u32> {
        let event = event_or_state(event);
        let is_it =
            |record: &&Record| record.event == event || record.details.get("state").is_some_and(|state| state == event);
        self.records.iter().filter(|record| record.entity == who).filter(is_it).map(|record| record.tick).collect()
    }
}

/// A player `p` at the origin who wears or wields `gear`, among other spawns.
pub fn armed(gear: &str, others: &str) -> Run {
    let gear: Vec<String> = gear.split_whitespace().map(|kind| format!("'{kind}'")).collect();
    Run::new(&format!("spawn = [{{ id = 'p', kind = 'player', equip = [{}] }}, {others}]", gear.join(", ")))
}

pub fn apart(one: [f64; 2], other: [f64; 2]) -> f64 {
    (one[0] - other[0]).hypot(one[1] - other[1])
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} ± {tolerance}");
}

#[track_caller]
pub fn assert_within<T: PartialOrd + std::fmt::Debug>(found: T, range: std::ops::RangeInclusive<T>) {
    assert!(range.contains(&found), "found {found:?}, expected {range:?}");
}

/// Writes a file in a folder of the calling test's own, and returns its path.
pub fn scratch_file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let test = std::thread::current().name().unwrap().replace("::", "-");
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), contents).unwrap();
    folder.join(name).display().to_string()
}
