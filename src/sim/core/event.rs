//! Events: what happens to a thing. Each is heard by listeners at once, by its state graph in turn, and outside as a cue.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use strum::EnumCount;

use super::graph::{self, StateName};
use super::{Access, Id, Ticks};
use crate::sim::kinds::Kind;

pub fn plugin(app: &mut App) {
    app.add_message::<Cue>().insert_resource(Listeners(vec![Vec::new(); EventKind::COUNT]));
}

/// The names and fields are the output of `lurelight sim`: add freely, rename nothing.
#[derive(Serialize, Deserialize, strum::EnumDiscriminants, Debug, Clone, Copy, PartialEq)]
#[serde(tag = "event", rename_all = "lowercase")]
#[strum_discriminants(name(EventKind), derive(Reflect, Serialize, Deserialize, strum::Display, strum::EnumCount))]
#[strum_discriminants(strum(serialize_all = "lowercase"))]
pub enum Event {
    Spawned,
    Removed,
    Teleported {
        to: Vec2,
    },
    NewState {
        state: StateName,
    },
    EntitySleep,
    EntityWake,
    Locomote,

    DoAttack,
    BattleCry,
    NewCombatTarget {
        target: Id,
        previous: Option<Id>,
    },
    DroppedTarget {
        target: Id,
    },
    LostTarget {
        target: Id,
    },
    GiveUpTarget {
        target: Id,
    },
    OnAttackOther {
        target: Id,
        weapon: Option<Kind>,
    },
    OnMissOther {
        target: Id,
        weapon: Option<Kind>,
    },
    OnHitOther {
        target: Id,
        damage: f32,
    },
    /// `damage` is the health really lost; `original` is what was dealt.
    Attacked {
        by: Option<Id>,
        damage: f32,
        original: f32,
        weapon: Option<Kind>,
        stimulus: Option<Stimulus>,
    },
    Blocked {
        by: Option<Id>,
        original: f32,
    },
    Killed {
        victim: Id,
    },
    Death {
        by: Option<Kind>,
        stimulus: Option<Stimulus>,
    },

    HealthDelta {
        old: f32,
        new: f32,
    },
    SanityDelta {
        old: f32,
        new: f32,
    },
    GoInsane,
    GoSane,
    EnterDark,
    EnterLight,
    BecameGhost,

    Picked {
        by: Id,
    },
    GotItem {
        item: Kind,
        count: u32,
    },
    DroppedItem {
        item: Kind,
    },
    Equipped {
        item: Kind,
    },
    Unequipped {
        item: Kind,
    },
    Ate {
        item: Kind,
    },
    Refuelled,
    Broke {
        item: Kind,
    },
    Perished,

    DoLure,
    LookForHome,
    FoundHome {
        at: Vec2,
    },

    Victory,
    Defeat,
    /// Only to be seen or heard. No rule listens to it.
    Effect {
        effect: Effect,
    },
}

impl Event {
    /// The events that ask a thing to do something, which scenarios and the inspector may send.
    pub const REQUESTS: [Self; 6] = [
        Self::DoAttack,
        Self::DoLure,
        Self::LookForHome,
        Self::BattleCry,
        Self::Locomote,
        Self::Death { by: None, stimulus: None },
    ];
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Stimulus {
    Darkness,
}

/// Each is named for its sound.
#[derive(Serialize, Deserialize, strum::IntoStaticStr, strum::VariantArray, Debug, Clone, Copy, PartialEq, Eq)]
#[strum(serialize_all = "snake_case")]
pub enum Effect {
    WormEmerge,
    WormBite,
    WormChew,
    WormRetract,
    WormDirt,
    WormHurt,
    WormDeath,
    LureRise,
    LureSink,
    LureStir,
    Swing,
    Step,
    DarknessWarning,
}

/// An event as the world outside the simulation learns of it. Rules never read these.
#[derive(Message, Debug, Clone, Copy)]
pub struct Cue {
    pub tick: Ticks,
    pub id: Id,
    pub kind: Kind,
    pub at: Option<Vec2>,
    pub event: Event,
}

type Listener = fn(&mut World, Id, &Event);

/// Observers would do, but their order is unspecified. These run in the order of registration.
#[derive(Resource)]
struct Listeners(Vec<Vec<Listener>>);

pub trait Listen {
    fn listen(&mut self, to: EventKind, listener: Listener) -> &mut Self;
}

impl Listen for App {
    fn listen(&mut self, to: EventKind, listener: Listener) -> &mut Self {
        self.world_mut().resource_mut::<Listeners>().0[to as usize].push(listener);
        self
    }
}

pub fn raise(world: &mut World, id: Id, event: Event) {
    announce(world, id, event);
    graph::enqueue(world, id, event);
}

/// Tells everyone but the state graph.
pub(super) fn announce(world: &mut World, id: Id, event: Event) {
    let Some(kind) = world.kind(id) else { return };
    world.write_message(Cue { tick: world.now(), id, kind, at: world.position(id), event });
    let mut next = 0;
    while let Some(&listener) = world.resource::<Listeners>().0[EventKind::from(event) as usize].get(next) {
        listener(world, id, &event);
        next += 1;
    }
}
