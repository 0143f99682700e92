//! Keeps leafwing's input maps in step with the player's bindings.

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

use crate::client::controls::{Control, MenuControl};
use crate::client::settings::Settings;

pub fn plugin(app: &mut App) {
    app.add_plugins((InputManagerPlugin::<Control>::default(), InputManagerPlugin::<MenuControl>::default()))
        .add_systems(PreUpdate, follow_the_settings.run_if(resource_changed::<Settings>));
    app.world_mut().spawn((InputMap::<Control>::default(), menu_bindings()));
}

fn follow_the_settings(settings: Res<Settings>, mut map: Single<&mut InputMap<Control>>) {
    let pad = map.gamepad();
    **map = pad.into_iter().fold(settings.bindings.input_map(), InputMap::with_gamepad);
}

fn menu_bindings() -> InputMap<MenuControl> {
    use GamepadButton as Pad;
    use GamepadControlDirection as Stick;
    use KeyCode::{
        ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Enter, Escape, KeyA, KeyD, KeyS, KeyW, NumpadEnter, Space,
    };
    use MenuControl::*;

    let map = InputMap::new([(Back, Escape)])
        .with_one_to_many(Back, [Pad::East, Pad::Start])
        .with_one_to_many(Confirm, [Enter, NumpadEnter, Space])
        .with(Confirm, Pad::South);
    let ways = [
        (Up, [ArrowUp, KeyW], Pad::DPadUp, Stick::LEFT_UP),
        (Down, [ArrowDown, KeyS], Pad::DPadDown, Stick::LEFT_DOWN),
        (Left, [ArrowLeft, KeyA], Pad::DPadLeft, Stick::LEFT_LEFT),
        (Right, [ArrowRight, KeyD], Pad::DPadRight, Stick::LEFT_RIGHT),
    ];
    ways.into_iter().fold(map, |map, (way, keys, button, stick)| {
        map.with_one_to_many(way, keys).with(way, button).with(way, stick.threshold(0.6))
    })
}
