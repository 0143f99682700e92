//! Any gamepad plays: whichever was last used.

use bevy::prelude::*;
use leafwing_input_manager::buttonlike::ButtonValue;
use leafwing_input_manager::plugin::InputManagerSystem;
use leafwing_input_manager::prelude::*;
use leafwing_input_manager::user_input::gamepad::SpecificGamepadButton;
use leafwing_input_manager::user_input::updating::CentralInputStore;

use crate::client::controls::{Control, MenuControl};

pub fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        (follow_the_last_used, round_the_triggers).after(InputManagerSystem::Unify).before(InputManagerSystem::Update),
    );
}

pub fn is_used(pad: &Gamepad) -> bool {
    pad.get_just_pressed().next().is_some() || pad.left_stick().length() > 0.5
}

/// Left alone, leafwing reads only the first.
fn follow_the_last_used(
    pads: Query<(Entity, &Gamepad)>,
    mut maps: Single<(&mut InputMap<Control>, &mut InputMap<MenuControl>)>,
) {
    let is_in_use = maps.0.gamepad().and_then(|pad| pads.get(pad).ok()).is_some_and(|(_, pad)| is_used(pad));
    if let Some((pad, _)) = pads.iter().find(|(_, pad)| !is_in_use && is_used(pad)) {
        maps.0.set_gamepad(pad);
        maps.1.set_gamepad(pad);
    }
}

/// Of a half-pulled trigger, leafwing makes a release and a press on every frame.
fn round_the_triggers(pads: Query<(Entity, &Gamepad)>, mut store: ResMut<CentralInputStore>) {
    for (entity, pad) in &pads {
        for button in GamepadButton::all() {
            let value = ButtonValue::from_pressed(pad.pressed(button));
            store.update_buttonlike(SpecificGamepadButton::new(entity, button), value);
        }
    }
}
