//! What the co-op pages ask for, and an expedition's seed.

use bevy::prelude::*;

use crate::net::address::USUAL_PORT;
use crate::net::protocol::{LONGEST_NAME, LONGEST_PASSWORD};

/// A draft. Its name and address reach the settings only once they have passed their checks and been used.
#[derive(Resource, Clone)]
pub struct Form {
    pub name: String,
    pub address: String,
    pub password: String,
    pub port: String,
    pub seed: String,
    pub is_public: bool,
    pub is_pvp: bool,
    /// Whatever is started next is hosted.
    pub will_host: bool,
}

#[derive(strum::Display, Clone, Copy, PartialEq)]
pub enum Field {
    #[strum(serialize = "Your name")]
    Name,
    Address,
    Password,
    Port,
    Seed,
}

#[derive(strum::Display, Clone, Copy, PartialEq)]
pub enum Term {
    #[strum(serialize = "Open to other machines")]
    Public,
    #[strum(serialize = "Players can hurt each other")]
    Pvp,
}

impl Field {
    /// In letters.
    pub fn longest(self) -> usize {
        match self {
            Self::Name => LONGEST_NAME,
            Self::Address => 200,
            Self::Password => LONGEST_PASSWORD,
            Self::Port => 5,
            Self::Seed => 18,
        }
    }
}

impl Default for Form {
    fn default() -> Self {
        let (name, password, seed, is_public, is_pvp, will_host) = default();
        let (address, port) = (format!("127.0.0.1:{USUAL_PORT}"), USUAL_PORT.to_string());
        Self { name, address, password, port, seed, is_public, is_pvp, will_host }
    }
}

impl Form {
    /// A password is hidden, and of a long text only the end fits.
    pub fn shown(&self, field: Field) -> String {
        const ROOM: usize = 30;
        let letters: Vec<char> = match field {
            Field::Name => self.name.chars().collect(),
            Field::Address => self.address.chars().collect(),
            Field::Password => self.password.chars().map(|_| '•').collect(),
            Field::Port => self.port.chars().collect(),
            Field::Seed => self.seed.chars().collect(),
        };
        letters[letters.len().saturating_sub(ROOM)..].iter().collect()
    }

    pub fn text(&mut self, field: Field) -> &mut String {
        match field {
            Field::Name => &mut self.name,
            Field::Address => &mut self.address,
            Field::Password => &mut self.password,
            Field::Port => &mut self.port,
            Field::Seed => &mut self.seed,
        }
    }

    pub fn holds(&self, term: Term) -> bool {
        match term {
            Term::Public => self.is_public,
            Term::Pvp => self.is_pvp,
        }
    }

    pub fn flip(&mut self, term: Term) {
        match term {
            Term::Public => self.is_public ^= true,
            Term::Pvp => self.is_pvp ^= true,
        }
    }
}
