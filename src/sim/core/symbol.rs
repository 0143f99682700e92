//! A short text from a file, in a form that events can carry, since those are copied freely.

use std::fmt;

use bevy::ecs::intern::Interner;
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::names;

#[derive(Serialize, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(&'static str);

impl Symbol {
    /// In letters. Each distinct one is kept for as long as the program runs.
    pub const LONGEST: usize = 200;

    /// The error says what is wrong with the text.
    pub fn new(text: &str) -> Result<Self, String> {
        static ALL: Interner<str> = Interner::new();
        names::check_plain(text, Self::LONGEST).map(|()| Self(ALL.intern(text).0))
    }

    pub fn as_str(self) -> &'static str {
        self.0
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
