//! What the player is being offered and pointed to. `input` and `ui` work it out, and the view marks it.

use bevy::prelude::*;

use super::controls::Control;
use crate::sim::core::{Action, Id, Kind};
use crate::sim::expedition::aim::Aim;

#[derive(Resource, Default)]
pub struct Focus {
    /// What a click would do.
    pub pointed: Option<Action>,
    /// What the act key would do.
    pub nearest: Option<Action>,
    /// What the attack key would do.
    pub attack: Option<Action>,
    /// What using the selected item would do.
    pub usage: Option<Action>,
    /// The selected item, if it is one that is placed, and where it would go.
    pub placing: Option<(Kind, Vec2)>,
    /// What would be examined.
    pub noticed: Option<Id>,
    pub is_pointing: bool,
    /// Using the item would give it to something that stands in the world.
    pub has_receiver: bool,
    /// The foe would hurt to strike, or is neither a giant, nor fighting the player, nor nearer than what the act key
    /// would act on.
    pub foe_can_wait: bool,
    /// A giant is near, or something is hunting the player.
    pub is_in_a_fight: bool,
}

/// The one action that is highlighted and named.
#[derive(Clone, Copy)]
pub struct Prompt {
    pub action: Action,
    pub control: Control,
}

impl Focus {
    pub fn prompt(&self) -> Option<Prompt> {
        let pointed = self.pointed.filter(|_| self.is_pointing);
        let gift = self.usage.filter(|action| matches!(action, Action::Give { .. }) && self.has_receiver);
        let attack = self.attack.filter(|_| !self.foe_can_wait);
        let can_wait = |action: &Action| self.is_in_a_fight && matches!(action, Action::Pick(_) | Action::Work(_));
        let nearest = self.nearest.filter(|action| !can_wait(action));
        [(pointed, Control::Point), (gift, Control::Use), (attack, Control::Attack), (nearest, Control::Act)]
            .into_iter()
            .find_map(|(action, control)| Some(Prompt { action: action?, control }))
    }
}

/// The expedition's next goal. `None` outside an expedition.
#[derive(Resource, Default)]
pub struct Guide(pub Option<Aim>);

/// Where an expedition's road wants posts.
#[derive(Resource, Default)]
pub struct Gaps(pub Vec<Vec2>);
