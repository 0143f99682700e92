//! Replays: a run as one JSON file, which holds its scenario and its tape. The format is in `docs/inspector.md`.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::files::explain_at;
use crate::scenario::Recipe;
#[cfg(any(feature = "client", test))]
use crate::scenario::Scenario;
use crate::sim::core::limits::TICK;
use crate::sim::core::{Access, Ticks, keyframe};
use crate::tape::Tape;

const FORMAT: &str = "lurelight-replay";
const VERSION: u32 = 1;
const BUILD: &str = concat!(env!("CARGO_PKG_VERSION"), " ", env!("LURELIGHT_BUILD"));

#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Replay {
    format: String,
    version: serde_json::Number,
    /// The release, a fingerprint of its rules, and the platform.
    build: String,
    /// Of all state at the last tick, if that is when it was exported.
    hash: Option<String>,
    pub scenario: Recipe,
    pub tape: Tape,
}

impl Replay {
    pub fn is_one(text: &str) -> bool {
        #[derive(Deserialize)]
        struct Label {
            format: String,
        }
        // A save may have the word as a name. What cannot be parsed is taken at its word, to be called damaged.
        text.trim_start().starts_with('{')
            && text.contains(&format!("\"{FORMAT}\""))
            && !serde_json::from_str::<Label>(text).is_ok_and(|label| label.format != FORMAT)
    }

    /// The whole run, which may go on beyond the present.
    #[cfg(any(feature = "client", test))]
    pub fn of(world: &World, scenario: &Scenario) -> Self {
        let ahead =
            (world.resource::<Tape>().known_until() < world.resource::<Tape>().last_tick).then(|| played_out(world));
        let world = ahead.as_ref().unwrap_or(world);
        let mut tape = world.resource::<Tape>().clone();
        tape.cut(tape.last_tick);
        let hash = (world.now() == tape.last_tick).then(|| hash_of(world));
        Self {
            format: FORMAT.into(),
            version: VERSION.into(),
            build: BUILD.into(),
            hash,
            scenario: scenario.recipe(),
            tape,
        }
    }

    #[cfg(any(feature = "client", test))]
    pub fn write(&self) -> String {
        serde_json::to_string(self).expect("a replay is plain data") + "\n"
    }

    /// The error is its cause.
    pub fn read(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Label {
            version: f64,
        }
        let damaged = |cause: String| format!("the replay is damaged: {cause}");
        match serde_json::from_str(text) {
            Ok(Label { version }) if version == f64::from(VERSION) => {}
            Ok(Label { version }) => {
                return Err(format!("the replay's format is version {version}, and this reads {VERSION}"));
            }
            Err(error) if error.is_eof() => return Err("the replay is cut short".into()),
            Err(error) => return Err(damaged(error.to_string())),
        }
        let replay: Self = serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text))
            .map_err(|error| damaged(explain_at(&error)))?;
        let Tape { first_tick, last_tick, .. } = replay.tape;
        match TICK.check(first_tick as f32).is_ok() && replay.tape.known_until() == last_tick {
            true => Ok(replay),
            false => Err(damaged(format!("its checksums do not run from tick {first_tick} to tick {last_tick}"))),
        }
    }

    /// A warning, if it cannot be relied on to play as it was recorded.
    pub fn doubt(&self) -> Option<String> {
        (self.build != BUILD).then(|| {
            format!("the replay is from another build or platform ({}; this is {BUILD}), and may differ", self.build)
        })
    }

    /// How the run in this world has departed from it so far, if it has.
    pub fn departure(&self, world: &World) -> Option<String> {
        let is_at_the_end = world.now() == self.tape.last_tick;
        // Another build hashes other fields, however alike the runs are.
        let hash = self.hash.as_ref().filter(|_| is_at_the_end && self.build == BUILD);
        let by_hash = || hash.is_some_and(|hash| *hash != hash_of(world));
        let first: Option<Ticks> = world.resource::<Tape>().divergence;
        (first.map(|tick| format!("the replay first differs at tick {tick}")))
            .or_else(|| by_hash().then(|| "the replay's dice and positions agree, but its last state differs".into()))
    }
}

fn hash_of(world: &World) -> String {
    format!("{:016x}", keyframe::hash(world))
}

/// A copy of the world, played on to the end of its tape. After an edit in the past, nothing else can give the rest of
/// the run its checksums.
#[cfg(any(feature = "client", test))]
fn played_out(world: &World) -> World {
    use crate::sim::core::Labels;
    use crate::sim::script::Script;

    let mut copy = crate::save::empty_world();
    keyframe::Keyframe::take(world).restore(&mut copy);
    copy.insert_resource(Labels(world.resource::<Labels>().0.clone()));
    copy.insert_resource(world.resource::<Script>().clone());
    copy.insert_resource(world.resource::<Tape>().clone());
    while copy.now() < copy.resource::<Tape>().last_tick {
        crate::tape::play_tick(&mut copy);
        crate::tape::play_edits(&mut copy);
        copy.resource_mut::<Messages<crate::sim::core::Cue>>().clear();
    }
    copy
}
