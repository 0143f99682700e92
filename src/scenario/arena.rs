//! An arena: a scenario's text that needs no other file. It is what a link holds, and what the editor works on.

use std::sync::Arc;

use toml_edit::DocumentMut;

use super::{Scenario, keys, link, parse};
use crate::files::{InputError, Source, tuning};

/// In letters. The screen has no room for more, and would take minutes to lay out all that a link can hold.
pub const LONGEST_LINE: usize = 200;
pub const LONGEST_BRIEFING: usize = 2000;

impl Scenario {
    /// Errors name it as `name`. It may come from a stranger, so no file is read for it.
    pub(crate) fn of_an_arena(name: &str, text: Arc<str>) -> Result<Self, InputError> {
        let scenario = parse::parse(&Source::new(name, &text), parse::Numbers::OfAnArena)?;
        let goal_text = scenario.goal.as_ref().map_or("", |goal| &goal.text);
        for (key, words, longest) in [
            ("name", &*scenario.name, LONGEST_LINE),
            ("text", goal_text, LONGEST_LINE),
            ("briefing", &scenario.briefing, LONGEST_BRIEFING),
        ] {
            if words.chars().nth(longest).is_some() {
                return Err(InputError::new(name, format!("`{key}` may be at most {longest} letters")));
            }
        }
        Ok(Self { arena: Some(text), ..scenario })
    }

    /// Tells it from every other: a built-in scenario's name, or one made from an arena's text.
    pub(crate) fn key(&self) -> Option<String> {
        let of_its_text = |text: &str| format!("arena-{:016x}", xxhash_rust::xxh3::xxh3_64(text.as_bytes()));
        self.origin.clone().or_else(|| self.arena.as_deref().map(of_its_text))
    }

    pub(crate) fn of_a_link(link: &str) -> Result<Self, InputError> {
        const NAME: &str = "the link";
        Self::of_an_arena(NAME, link::read(link).map_err(|cause| InputError::new(NAME, cause))?.into())
    }

    /// The text that it began from, with any tuning file that this names folded in.
    pub(crate) fn to_an_arena(&self) -> Result<Arc<str>, InputError> {
        let refuse = |cause: &str| InputError::new(&self.source.name, cause);
        if let Some(text) = &self.arena {
            return Ok(Arc::clone(text));
        }
        if self.is_a_save() || self.replay.is_some() {
            let origin = self.saved_from().ok_or_else(|| refuse("a save or a replay is no scenario; export one first"));
            return origin?.to_an_arena();
        }
        let text: Arc<str> = if self.tuning_file.is_some() {
            let mut toml: DocumentMut =
                self.source.text.parse().map_err(|it| InputError::new(&self.source.name, it))?;
            let (preset, base) = tuning::nearest_preset(&self.own_tuning);
            keys::set(toml.as_item_mut(), &["tuning"], Some(preset.into()));
            for (path, number) in self.own_tuning.changes_from(&base) {
                let path: Vec<&str> = std::iter::once("numbers").chain(path.split('.')).collect();
                keys::set(toml.as_item_mut(), &path, tuning::write_number(&number).parse().ok());
            }
            toml.to_string().into()
        } else {
            self.source.text.as_str().into()
        };
        Self::of_an_arena(&self.source.name, Arc::clone(&text)).map(|_| text)
    }
}
