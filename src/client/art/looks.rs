//! What sets a kind's picture and voice apart, as data beside its drawing. The format is in `docs/art.md`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::baking::built_in_files;
use crate::files::Source;
use crate::sim::core::graph::StateName;
use crate::sim::core::{Event, EventKind, Kind, Ticks};

/// One `.look.toml` file. A kind that is in none has the usual look.
#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Look {
    /// The kinds that have it.
    kinds: Vec<Kind>,
    /// The kind whose drawing it borrows.
    pub drawn_as: Option<Kind>,
    /// A painter of its own draws it, as a piece of a larger picture.
    pub is_composite: bool,
    pub scale: Option<f32>,
    pub lies_flat: bool,
    /// It is drawn pointing the way that it moves.
    pub is_a_missile: bool,
    /// Its looping clips start with its state, and not by the world's clock.
    pub loops_from_its_state: bool,
    /// It raises no dust or chips as it breaks.
    pub breaks_cleanly: bool,
    /// The clips that stand in for a state's own while it has a target.
    clips_with_a_target: BTreeMap<String, String>,
    /// For a player whom it has killed.
    pub advice: Option<String>,
    /// It plays while this is the boss that the player faces.
    pub music: Option<String>,
    /// By the name of an effect or an event. An empty one is silence.
    sounds: BTreeMap<String, String>,
    loops: Vec<Loop>,
}

/// A sound that goes on for as long as a thing is in one of some states.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Loop {
    sound: String,
    states: Vec<StateName>,
    /// The first and the last tick of the state on which it is heard.
    ticks: Option<(Ticks, Ticks)>,
}

static LOOKS: LazyLock<Vec<Look>> = LazyLock::new(|| {
    let files = built_in_files().into_iter().filter(|(path, _)| path.ends_with(".look.toml"));
    let looks = files.map(|(path, bytes)| Source::from_bytes(&path, &bytes)?.parse());
    looks.collect::<Result<_, _>>().unwrap_or_else(|error| panic!("{error}"))
});

impl Look {
    pub fn of(kind: Kind) -> &'static Self {
        static USUAL: LazyLock<Look> = LazyLock::new(Look::default);
        static BY_KIND: LazyLock<BTreeMap<Kind, &Look>> =
            LazyLock::new(|| LOOKS.iter().flat_map(|look| look.kinds.iter().map(move |kind| (*kind, look))).collect());
        BY_KIND.get(&kind).copied().unwrap_or(&USUAL)
    }

    pub fn all() -> &'static [Self] {
        &LOOKS
    }

    pub fn clip_with_a_target(&self, state: StateName) -> Option<&str> {
        self.clips_with_a_target.get::<str>(state.into()).map(String::as_str)
    }

    /// Its own sound for an event, in place of the usual one.
    pub fn sound_of(&self, event: Event) -> Option<&str> {
        let name: &str =
            if let Event::Effect { effect } = event { effect.into() } else { EventKind::from(event).into() };
        self.sounds.get(name).map(String::as_str)
    }

    /// The loop that it makes, so many ticks into a state.
    pub fn loop_in(&self, state: StateName, age: Ticks) -> Option<&str> {
        let is_due = |it: &&Loop| {
            it.states.contains(&state) && it.ticks.is_none_or(|(first, last)| (first..=last).contains(&age))
        };
        self.loops.iter().find(is_due).map(|it| it.sound.as_str())
    }

    pub fn loop_sounds(&self) -> impl Iterator<Item = &str> {
        self.loops.iter().map(|it| it.sound.as_str())
    }

    #[cfg(test)]
    pub fn every_sound(&self) -> impl Iterator<Item = &str> {
        self.sounds
            .values()
            .chain(&self.music)
            .map(String::as_str)
            .chain(self.loop_sounds())
            .filter(|it| !it.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;
    use crate::sim::catalog::KindExt;
    use crate::sim::core::Effect;

    #[test]
    fn no_kind_has_two_looks_and_each_names_only_events_and_states_that_exist() {
        let effects = Effect::VARIANTS.iter().map(<&str>::from);
        let cues: Vec<&str> = EventKind::VARIANTS.iter().map(<&str>::from).chain(effects).collect();
        for look in Look::all() {
            assert!(!look.kinds.is_empty() && look.kinds.iter().all(|kind| std::ptr::eq(Look::of(*kind), look)));
            assert_eq!(look.sounds.keys().find(|name| !cues.contains(&name.as_str())), None);
            for state in look.loops.iter().flat_map(|it| &it.states) {
                assert!(look.kinds.iter().all(|kind| kind.graph().unwrap().has(*state)), "{:?}: {state}", look.kinds);
            }
        }
    }
}
