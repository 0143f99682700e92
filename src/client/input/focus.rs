//! What the cursor and the action keys would act on.

use bevy::prelude::*;

use super::{Control, Device, Pointer, Reading};
use crate::client::session::Session;
use crate::client::ui::Menu;
use crate::client::view::{Figures, Lens};
use crate::sim::core::action::Action;
use crate::sim::core::{Access, Id, grid};

pub fn plugin(app: &mut App) {
    app.init_resource::<Focus>().add_systems(Update, find_focus.in_set(Reading::Focus));
}

const ACT_RANGE: f32 = 6.0;
const ATTACK_RANGE: f32 = 7.0;

#[derive(Resource, Default)]
pub struct Focus {
    /// What a click would do.
    pub pointed: Option<Action>,
    /// What the act key would do.
    pub nearest: Option<Action>,
    /// What the attack key would do.
    pub attack: Option<Action>,
    /// What would be examined.
    pub noticed: Option<Id>,
    is_pointing: bool,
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
        [(pointed, Control::Point), (self.attack, Control::Attack), (self.nearest, Control::Act)]
            .into_iter()
            .find_map(|(action, control)| Some(Prompt { action: action?, control }))
    }
}

fn find_focus(world: &mut World) {
    let focus = look_around(world).unwrap_or_default();
    world.insert_resource(focus);
}

fn look_around(world: &World) -> Option<Focus> {
    let player = world.resource::<Session>().player.filter(|_| *world.resource::<State<Menu>>() == Menu::None)?;
    let at = world.position(player)?;
    let cursor = world.resource::<Pointer>().at.map(|at| world.resource::<Lens>().to_stage(at));
    let under = cursor.map_or(Vec::new(), |cursor| world.resource::<Figures>().under(cursor));
    let is_pointing = *world.resource::<Device>() == Device::Mouse;

    let action_on = |thing| Action::on(world, player, thing);
    let nearest = |range, is_attack: bool| {
        let suits = |action: Action| matches!(action, Action::Attack(_)) == is_attack;
        grid::nearest(world, at, range, |thing| action_on(thing).is_some_and(suits)).and_then(action_on)
    };
    Some(Focus {
        pointed: under.iter().copied().find_map(action_on),
        nearest: nearest(ACT_RANGE, false),
        attack: nearest(ATTACK_RANGE, true),
        noticed: (under.first().copied().filter(|_| is_pointing))
            .or_else(|| grid::nearest(world, at, ACT_RANGE, |thing| thing != player)),
        is_pointing,
    })
}
