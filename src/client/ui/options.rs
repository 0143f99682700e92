//! The rows of the settings, controls and co-op pages: sliders, switches, fields, and listening for a new key.

use bevy::prelude::*;

use super::fit::FINGER;
use super::layout::Face;
use super::menu::{Button, Choice};
use super::setting_out::Preparations;
use super::style::{self, BONE, GOLD, Kit};
use super::typing::Typing;
use crate::client::Frame;
use crate::client::art::UI_SCALE;
use crate::client::controls::{Binding, Press, button_label};
use crate::client::coop::{Field, Form};
use crate::client::input::first_finger;
use crate::client::settings::unlocks::Unlocks;
use crate::client::settings::{Settings, Slider};

pub fn plugin(app: &mut App) {
    // After the menus have been read, so that the press that ends the listening does nothing else.
    app.add_systems(
        Update,
        (
            (drag_sliders, listen).in_set(Frame::Session),
            show_values.run_if(any_with_component::<Value>).in_set(Frame::Present),
        ),
    );
}

const GROOVE: Vec2 = Vec2::new(200.0, 20.0);
const KNOB: Vec2 = Vec2::new(24.0, 28.0);

/// The next key or button is to be bound to this.
#[derive(Resource)]
pub struct Listening(pub Binding);

#[derive(Component)]
struct Groove(Slider);

#[derive(Component)]
enum Showing {
    Fill(Slider),
    Knob(Slider),
    Lamp(Choice),
}

/// A row's value, in words.
#[derive(Component)]
pub struct Value(pub Choice);

pub fn dress(button: &mut EntityCommands, kit: &Kit, label: &str, choice: Choice) {
    let (size, text_size) = if let Choice::Rebind(_) = choice { ([302.0, 38.0], 18.0) } else { ([560.0, 42.0], 22.0) };
    let on_a_phone = ([kit.fit.width(394.0), FINGER], 42, 19.0, 120.0);
    let ([width, height], ends, text_size, groove) =
        kit.fit.pick([(size, 40, text_size, GROOVE.x), on_a_phone, on_a_phone]);
    let row = Node { width: px(width), height: px(height), padding: UiRect::horizontal(px(ends)), ..style::row(10.0) };
    let name = (Node { flex_grow: 1.0, ..default() }, children![kit.text(label, text_size, BONE)]);
    button.insert((row, children![Face::of_a_button(kit), name]));
    match choice {
        Choice::Turn(dial) => drop(button.with_child((
            Groove(dial),
            kit.picture("slider"),
            Node { width: px(groove), flex_shrink: 0.0, height: px(GROOVE.y), ..default() },
            children![
                (Showing::Fill(dial), kit.picture("slider-fill"), style::placed(0.0, 0.0, 0.0, GROOVE.y)),
                (Showing::Knob(dial), kit.picture("slider-knob"), style::placed(0.0, -4.0, KNOB.x, KNOB.y)),
            ],
        ))),
        Choice::Flip(_) | Choice::Agree(_) => {
            let lamp = Node { width: px(32), height: px(32), ..default() };
            button.with_child((Showing::Lamp(choice), kit.picture("switch-off"), lamp));
        }
        _ => {}
    }
    let value = Node { min_width: px(50), justify_content: JustifyContent::End, ..default() };
    button.with_child((value, children![(Value(choice), kit.text("", text_size - 2.0, GOLD))]));
}

fn show_values(
    kit: Kit,
    settings: Res<Settings>,
    form: Res<Form>,
    preparations: Res<Preparations>,
    unlocks: Res<Unlocks>,
    listening: Option<Res<Listening>>,
    typing: Option<Res<Typing>>,
    mut pictures: Query<(&Showing, &mut Node, &mut ImageNode)>,
    mut values: Query<(&Value, &mut Text)>,
) {
    let is_on = |choice| match choice {
        Choice::Flip(switch) => settings.is_on(switch),
        Choice::Agree(term) => form.holds(term),
        _ => false,
    };
    for (showing, mut node, mut image) in &mut pictures {
        let along = |dial| (GROOVE.x - KNOB.x) * settings.share(dial);
        match *showing {
            Showing::Knob(dial) => node.left = percent(100.0 * along(dial) / GROOVE.x),
            Showing::Fill(dial) => {
                let filled = GROOVE.with_x(along(dial) + KNOB.x / 2.0);
                (node.width, image.rect) =
                    (percent(100.0 * filled.x / GROOVE.x), Some(Rect::from_corners(Vec2::ZERO, filled * UI_SCALE)));
            }
            Showing::Lamp(choice) => {
                image.image = kit.art.picture(if is_on(choice) { "hud/switch-on" } else { "hud/switch-off" });
            }
        }
    }
    for (&Value(choice), mut text) in &mut values {
        let words = match choice {
            Choice::Turn(dial) => format!("{}%", settings.percent(dial)),
            Choice::Flip(_) | Choice::Agree(_) => if is_on(choice) { "On" } else { "Off" }.into(),
            Choice::Type(field) if typing.as_ref().is_some_and(|it| it.0 == field) => {
                // The editor shows any other text itself. A space keeps the row's height.
                if field == Field::Password { form.shown(field) + "|" } else { " ".into() }
            }
            Choice::Type(field) => Some(form.shown(field)).filter(|text| !text.is_empty()).unwrap_or("—".into()),
            Choice::Cycle(knob) => preparations.shown(knob, &unlocks),
            Choice::SetOut => preparations.explain(&unlocks),
            Choice::Rebind(order) if listening.as_ref().is_some_and(|it| it.0 == order) => "Press it now".into(),
            Choice::Rebind(order) => {
                let button = settings.bindings.button(order).map(|button| format!("  ({})", button_label(button)));
                settings.bindings.key_label(order) + &button.unwrap_or_default()
            }
            _ => String::new(),
        };
        style::write(&mut text, &words);
    }
}

/// The place of the groove is taken as the press begins, since the interface's own size may change under it.
fn drag_sliders(
    grooves: Query<(&Groove, &ChildOf, &ComputedNode, &UiGlobalTransform)>,
    rows: Query<&Interaction, With<Button>>,
    window: Single<&Window>,
    touches: Res<Touches>,
    mut settings: ResMut<Settings>,
    mut held: Local<Option<(Slider, Rect)>>,
) {
    let pressed = grooves.iter().find(|(_, row, ..)| rows.get(row.parent()) == Ok(&Interaction::Pressed));
    let pointer = first_finger(&touches).or(window.cursor_position()).map(|at| at * window.scale_factor());
    *held = pressed.zip(pointer).and_then(|((&Groove(dial), _, node, place), at)| {
        let groove = Rect::from_center_size(place.translation, node.size);
        held.or(groove.inflate(node.size.y).contains(at).then_some((dial, groove)))
    });
    if let Some(((dial, groove), at)) = held.zip(pointer) {
        settings.set_share(dial, (at.x - groove.min.x) / groove.width());
    }
}

/// Escape and the left button only end the listening.
fn listen(
    mut commands: Commands,
    listening: If<Res<Listening>>,
    keys: Res<ButtonInput<KeyCode>>,
    clicks: Res<ButtonInput<MouseButton>>,
    touches: Res<Touches>,
    pads: Query<&Gamepad>,
    mut settings: ResMut<Settings>,
) {
    let Listening(order) = **listening;
    let keys = keys.get_just_pressed().copied().map(Press::Key);
    let press = keys.chain(clicks.get_just_pressed().copied().map(Press::Mouse)).next();
    match (press, pads.iter().find_map(|pad| pad.get_just_pressed().next())) {
        // The press that began it.
        _ if listening.is_added() => return,
        (Some(Press::Key(KeyCode::Escape) | Press::Mouse(MouseButton::Left)), _) => {}
        (Some(press), _) => settings.bindings.bind_key(order, press),
        (None, Some(button)) => settings.bindings.bind_button(order, *button),
        (None, None) if touches.any_just_pressed() => {}
        (None, None) => return,
    }
    commands.remove_resource::<Listening>();
}
