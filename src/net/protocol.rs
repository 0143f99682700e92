//! All that goes between a host and a guest.

use bevy::prelude::*;
use serde::{Deserialize, Serialize, Serializer};

use super::patch::Patch;
use crate::names;
#[cfg(not(target_arch = "wasm32"))]
use crate::sim::core::graph::StateName;
pub use crate::sim::core::replication::read;
#[cfg(not(target_arch = "wasm32"))]
pub use crate::sim::core::replication::write;
use crate::sim::core::{Cue, Effect, Event, Id, Kind, Symbol, Ticks};
use crate::sim::rules::player::Intent;

#[cfg(not(target_arch = "wasm32"))]
pub const MOST_PLAYERS: usize = 6;
/// In letters.
pub const LONGEST_NAME: usize = 16;
pub const LONGEST_PASSWORD: usize = 64;
/// In a tick.
const MOST_INTENTS: usize = 16;

/// The first variant of this and of [`ToGuest`] must never change: by them, two releases learn that they differ.
#[derive(Message, Reflect, Serialize, Deserialize, Clone)]
pub enum ToHost {
    Version(String),
    Join(Request),
    /// They name no player: the connection says whose they are. `beat` counts the guest's own ticks.
    Orders {
        beat: u32,
        intents: Vec<Intent>,
    },
    /// Asks for the encounter to start again.
    Again,
}

#[derive(Reflect, Serialize, Deserialize, Clone, Default)]
pub struct Request {
    pub name: String,
    pub password: String,
    /// What this server gave last time.
    pub ticket: Option<String>,
}

#[derive(Message, Reflect, Serialize, Deserialize, Clone)]
pub enum ToGuest {
    /// Why the guest is to hang up.
    Farewell(String),
    /// A world begins. `backdrop` is a [`Backdrop`](crate::scenario::Backdrop) in JSON.
    Welcome {
        backdrop: String,
        player: Id,
        ticket: String,
        first: TickUpdate,
    },
    TickUpdate(TickUpdate),
    /// Who has come or gone.
    News(String),
}

/// How one tick changed what one guest knows.
#[derive(Reflect, Serialize, Deserialize, Clone)]
pub struct TickUpdate {
    pub tick: Ticks,
    pub obeyed: Option<Obeyed>,
    /// [`Change`]s, end to end. Each is encoded once, however many guests it goes to.
    #[serde(serialize_with = "in_one_piece")]
    pub changes: Vec<u8>,
}

/// The guest's latest orders to have been obeyed, and how many ticks ago that was.
#[derive(Reflect, Serialize, Deserialize, Clone, Copy)]
pub struct Obeyed {
    pub beat: u32,
    pub ago: Ticks,
}

#[derive(Reflect, Serialize, Deserialize)]
pub enum Change {
    /// A thing has come into sight, with this [state](super::entity_state).
    Appeared(Id, #[serde(serialize_with = "in_one_piece")] Vec<u8>),
    Altered(Id, Patch),
    Vanished(Id),
    Happened(Report),
    /// The switches and the progress, in JSON.
    Standing(String),
    /// In JSON.
    Retuned(String),
}

/// A [`Cue`], as it is sent.
#[derive(Reflect, Serialize, Deserialize)]
pub struct Report {
    id: Id,
    kind: Kind,
    at: Option<Vec2>,
    summary: EventSummary,
}

#[derive(Reflect, Serialize, Deserialize)]
enum EventSummary {
    Effect(Effect),
    Said(String),
    /// In JSON, since an event's form for `sim` is one that only a self-describing format can read.
    Event(String),
}

impl Report {
    /// `None` for the frequent events that are neither seen nor heard.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn of(&Cue { id, kind, at, event, .. }: &Cue) -> Option<Self> {
        let summary = match event {
            Event::NewState { state: StateName::Idle | StateName::Run }
            | Event::HealthDelta { .. }
            | Event::SanityDelta { .. }
            | Event::TemperatureDelta { .. }
            | Event::OnAttackOther { .. }
            | Event::OnAreaAttackOther { .. }
            | Event::OnHitOther { .. }
            | Event::OnMissOther { .. }
            | Event::DoAttack { .. }
            | Event::Locomote
            | Event::Removed
            | Event::EntitySleep
            | Event::EntityWake => return None,
            Event::Effect { effect } => EventSummary::Effect(effect),
            Event::Said { line } => EventSummary::Said(line.into()),
            other => EventSummary::Event(serde_json::to_string(&other).ok()?),
        };
        Some(Self { id, kind, at, summary })
    }

    pub fn into_cue(self, tick: Ticks) -> Option<Cue> {
        let event = match self.summary {
            EventSummary::Effect(effect) => Event::Effect { effect },
            EventSummary::Event(json) => serde_json::from_str(&json).ok()?,
            EventSummary::Said(words) => Event::Said { line: Symbol::new(&words).ok()?.as_str() },
        };
        Some(Cue { tick, id: self.id, kind: self.kind, variant: None, at: self.at, event })
    }
}

/// Keeps the latest intents that a tick may have. A held pointer asks to move on every frame, and of each such run only
/// the last counts, so that it crowds out no key press.
pub fn thin(intents: &mut Vec<Intent>) {
    intents.reverse();
    intents.dedup_by(|a, b| matches!((a, b), (Intent::MoveTo(_), Intent::MoveTo(_))));
    intents.truncate(MOST_INTENTS);
    intents.reverse();
}

pub fn check_name(name: &str) -> Result<String, String> {
    match name.trim() {
        name if name.chars().count() > LONGEST_NAME => Err(format!("a name has at most {LONGEST_NAME} letters")),
        name if !name.chars().all(names::is_plain) => Err("a name must be plain text".into()),
        name => Ok(name.into()),
    }
}

#[cfg(not(target_arch = "wasm32"))]
pub fn check_password(password: &str) -> Result<String, String> {
    match password.chars().count() {
        ..=LONGEST_PASSWORD => Ok(password.into()),
        _ => Err(format!("a password has at most {LONGEST_PASSWORD} letters")),
    }
}

/// The same encoding as a list's, but copied all at once.
pub fn in_one_piece<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}
