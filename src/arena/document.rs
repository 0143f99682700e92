//! The arena that is being edited. Its text is the truth, and all else is read from that after each change.

use std::ops::Range;
use std::sync::Arc;

use super::text::{List, Table, Text};
use crate::Scenario;
use crate::files::{InputError, Source};
use crate::scenario::at_rest::AtRest;
use crate::sim::core::Kind;

/// What errors call it, and its name if it gives none.
const NAME: &str = "Arena";

pub struct Document {
    reading: Reading,
    /// Each turns the text into what it was before an edit, or before an undo.
    undos: Vec<Splice>,
    redos: Vec<Splice>,
}

struct Reading {
    text: Arc<str>,
    toml: Text,
    at_rest: AtRest,
    playable: Result<Scenario, String>,
}

/// Only the stretch that differs is kept, since the text of a large arena is too long to keep for every edit.
struct Splice(Range<usize>, String);

impl Splice {
    fn between(from: &str, to: &str) -> Self {
        let same = |(a, b): &(u8, u8)| a == b;
        let start = from.floor_char_boundary(from.bytes().zip(to.bytes()).take_while(same).count());
        let tail = from[start..].bytes().rev().zip(to[start..].bytes().rev()).take_while(same).count();
        let end = from.ceil_char_boundary(from.len() - tail);
        Self(start..end, to[start..to.len() - (from.len() - end)].into())
    }

    fn applied_to(&self, text: &str) -> String {
        [&text[..self.0.start], &self.1, &text[self.0.end..]].concat()
    }
}

impl Reading {
    fn of(text: &str) -> Result<Self, InputError> {
        let source = Source::new(NAME, text);
        let at_rest = AtRest::read(&source)?;
        let toml = Text(source.text.parse().map_err(|error| InputError::new(NAME, error))?);
        let text: Arc<str> = source.text.into();
        let playable = first_problem(&toml, &at_rest).map_or_else(
            || Scenario::of_an_arena(NAME, Arc::clone(&text)).map_err(|error| error.cause().to_owned()),
            |problem| Err(problem.into()),
        );
        Ok(Self { text, toml, at_rest, playable })
    }
}

/// Those that a half-made arena usually has, in the editor's words and not the file's.
fn first_problem(toml: &Text, at_rest: &AtRest) -> Option<&'static str> {
    let players: Vec<_> = at_rest.spawns().iter().filter(|it| it.kind.kind == Kind::Player && it.count > 0).collect();
    let is_blank = |table: &Table, key| toml.get(table, key).is_some() && toml.strings(table, key).concat().is_empty();
    let names_nothing = |table: Table| ["when.dead", "when.who", "who"].iter().any(|key| is_blank(&table, key));
    let has_an_aim = ["kill", "light", "defend", "gather"].iter().any(|it| !toml.strings(&Table::Goal, it).is_empty())
        || ["reach", "cage"].iter().any(|key| toml.get(&Table::Goal, key).is_some());
    let problems = [
        (players.is_empty(), "there is no player; add one, under Place"),
        (players.iter().any(|it| !at_rest.map().is_land(it.at)), "the player is not on land"),
        (
            toml.entries(List::Spawn).chain(toml.entries(List::Act)).any(names_nothing),
            "a trigger names nothing yet; pick its things, under Triggers",
        ),
        (toml.table(&Table::Goal).is_some() && !has_an_aim, "the goal names nothing; choose what wins, under Goal"),
    ];
    problems.into_iter().find_map(|(holds, problem)| holds.then_some(problem))
}

impl Document {
    pub fn open(text: &str) -> Result<Self, InputError> {
        Ok(Self { reading: Reading::of(text)?, undos: Vec::new(), redos: Vec::new() })
    }

    pub fn text(&self) -> &Arc<str> {
        &self.reading.text
    }

    pub fn toml(&self) -> &Text {
        &self.reading.toml
    }

    pub fn at_rest(&self) -> &AtRest {
        &self.reading.at_rest
    }

    pub fn name(&self) -> &str {
        self.toml().string(&Table::Top, "name").unwrap_or(NAME)
    }

    /// The error is why it cannot be played yet.
    pub fn playable(&self) -> Result<&Scenario, &str> {
        self.reading.playable.as_ref().map_err(String::as_str)
    }

    /// An edit after which the arena could not be shown is refused, with the cause. One that `continues` the last, as the
    /// steps of a drag do, is undone with it.
    pub fn edit<T>(&mut self, continues: bool, change: impl FnOnce(&mut Text) -> T) -> Result<T, String> {
        let mut toml = self.toml().clone();
        let outcome = change(&mut toml);
        let text = toml.0.to_string();
        if text != **self.text() {
            let reading = Reading::of(&text).map_err(|error| error.cause().to_owned())?;
            let before = match self.undos.pop_if(|_| continues) {
                Some(last) => last.applied_to(self.text()),
                None => self.text().to_string(),
            };
            self.undos.push(Splice::between(&reading.text, &before));
            self.redos.clear();
            self.reading = reading;
        }
        Ok(outcome)
    }

    pub fn can_undo(&self) -> bool {
        !self.undos.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redos.is_empty()
    }

    pub fn undo(&mut self) {
        travel(&mut self.reading, &mut self.undos, &mut self.redos);
    }

    pub fn redo(&mut self) {
        travel(&mut self.reading, &mut self.redos, &mut self.undos);
    }
}

fn travel(reading: &mut Reading, from: &mut Vec<Splice>, to: &mut Vec<Splice>) {
    if let Some(splice) = from.pop() {
        let next = Reading::of(&splice.applied_to(&reading.text)).expect("it has been read before");
        to.push(Splice::between(&next.text, &reading.text));
        *reading = next;
    }
}
