//! Actions as plain data. `rules::actions` says when each is possible, and what it does.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::brain::Status;
use super::{Id, Unit};

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Attack(Id),
    Pick(Id),
    Pickup(Id),
    /// Takes the fuel out of a post.
    Empty(Id),
    Work(Id),
    Light(Id),
    Smother(Id),
    Haunt(Id),
    Mount(Id),
    Dismount(Id),
    Capture(Id),
    /// Asks a researcher to start work.
    Begin(Id),
    Buy(Id),
    Eat(Id),
    Equip(Id),
    Unequip(Id),
    Drop(Id),
    Give {
        item: Id,
        to: Id,
    },
    Deploy {
        item: Id,
        #[reflect(@Unit::Distance)]
        at: Vec2,
    },
    Throw {
        item: Id,
        #[reflect(@Unit::Distance)]
        at: Vec2,
    },
}

impl Action {
    /// The thing that it is done to.
    pub fn target(self) -> Id {
        use Action::*;
        let (Attack(id)
        | Pick(id)
        | Pickup(id)
        | Empty(id)
        | Work(id)
        | Light(id)
        | Smother(id)
        | Haunt(id)
        | Mount(id)
        | Dismount(id)
        | Capture(id)
        | Begin(id)
        | Buy(id)
        | Eat(id)
        | Equip(id)
        | Unequip(id)
        | Drop(id)
        | Give { to: id, .. }
        | Deploy { item: id, .. }
        | Throw { item: id, .. }) = self;
        id
    }

    /// The point that it is done at, if that is not a thing's.
    pub fn spot(self) -> Option<Vec2> {
        match self {
            Self::Deploy { at, .. } | Self::Throw { at, .. } => Some(at),
            _ => None,
        }
    }
}

/// The action that it is on its way to, and the one that its state is performing.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct PendingAction {
    pub wanted: Option<Action>,
    pub performing: Option<Action>,
    pub succeeded: bool,
}

impl PendingAction {
    pub fn status(&self) -> Status {
        match self {
            Self { wanted: None, performing: None, succeeded: true } => Status::Succeeded,
            Self { wanted: None, performing: None, .. } => Status::Failed,
            _ => Status::Running,
        }
    }

    pub(super) fn forget(&mut self) {
        self.wanted = None;
    }
}
