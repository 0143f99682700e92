//! Opening a menu, and moving through it with mouse, keys, gamepad or touch.

use std::time::Duration;

use bevy::input::gamepad::GamepadConnectionEvent;
use bevy::math::CompassOctant;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use bevy_input_focus::directional_navigation::{AutoNavigationConfig, FocusableArea};
use bevy_input_focus::navigator::find_best_candidate;
use leafwing_input_manager::prelude::*;

use super::field_guide;
use super::options::Listening;
use super::scrolling::TAP_SLACK;
use super::setting_out::{self, Knob, Preparations};
use super::typing::Typing;
use crate::Scenario;
use crate::client::controls::{Binding, Control, Device, MenuControl};
use crate::client::coop::{self, Field, Form, Term};
use crate::client::editor::EditorRequest;
use crate::client::field_guide::ENTRIES;
use crate::client::input::{InputStage, Pointer};
use crate::client::inspector::{self, Inspector};
use crate::client::messages::{Notice, Play};
use crate::client::saves::{Browsing, SaveRequest};
use crate::client::screens::Menu;
use crate::client::session::{Mode, Session, Start};
use crate::client::settings::{Settings, Slider, Switch};
use crate::net::protocol::ToHost;

pub fn plugin(app: &mut App) {
    let is_open = not(in_state(Menu::None)).and_then(not(resource_exists::<Listening>));
    app.init_resource::<Cursor>().init_resource::<Preparations>().add_systems(
        Update,
        ((open_menus, pause_when_left).run_if(in_state(Menu::None)), navigate.pipe(choose).run_if(is_open))
            .in_set(InputStage::Interface),
    );
}

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Play(&'static str),
    /// An expedition, in a cave of its own.
    SetOut,
    Cycle(Knob),
    /// A page of the field guide, by its place, if its creature has been met.
    Read(Option<usize>),
    /// That creature, with the inspector on it.
    Study(usize),
    Open(Menu),
    Saves(SaveRequest),
    Editor(EditorRequest),
    Turn(Slider),
    Flip(Switch),
    Rebind(Binding),
    Unbind,
    Type(Field),
    Agree(Term),
    Join,
    /// Opens the inspector, or closes it.
    Inspect,
    Back,
    Retry,
    ToTitle,
    Quit,
}

#[derive(Component)]
#[require(Interaction)]
pub struct Button {
    pub index: usize,
    pub choice: Choice,
}

/// The index of the lit button.
#[derive(Resource, Default)]
pub struct Cursor(pub usize);

/// A question may open with its yes under the pointer, and so ignores the pointer for this long.
const DOUBLE_CLICK: Duration = Duration::from_millis(600);

fn open_menus(controls: Single<&ActionState<Control>>, session: Res<Session>, mut menu: ResMut<NextState<Menu>>) {
    for (control, page) in [(Control::Pause, Menu::Pause), (Control::Map, Menu::Map)] {
        if controls.just_pressed(&control) && session.scenario.is_some() {
            menu.set(page);
        }
    }
}

/// With the inspector open it plays on, since a designer may be editing a tuning file in another window. In co-op
/// there is no time to stop.
fn pause_when_left(
    mut focus: MessageReader<WindowFocused>,
    mut pads: MessageReader<GamepadConnectionEvent>,
    session: Res<Session>,
    inspector: Res<Inspector>,
    mut menu: ResMut<NextState<Menu>>,
) {
    // A hidden tab draws no frame, so its leaving and its return are read together.
    let is_left = focus.read().filter(|window| !window.focused).count() > 0 && !inspector.is_open;
    if (is_left | (pads.read().filter(|pad| pad.disconnected()).count() > 0))
        && session.scenario.is_some()
        && session.mode == Mode::Alone
    {
        menu.set(Menu::Pause);
    }
}

/// The nearest button that way or, with none, the first that one meets coming in from the other side.
fn neighbour(from: FocusableArea, way: Vec2, buttons: &[FocusableArea]) -> Option<Entity> {
    const OFF_THE_PAGE: f32 = 4000.0;
    let direction = CompassOctant::from(Dir2::from_xy(way.x, -way.y).ok()?);
    // Left and right keep to a row, while up and down take the next row whatever is in it.
    let config = AutoNavigationConfig { min_alignment_factor: way.x.abs() / 2.0, prefer_aligned: false, ..default() };
    let wrapped = FocusableArea { position: from.position - way * OFF_THE_PAGE, ..from };
    [from, wrapped].iter().find_map(|origin| find_best_candidate(origin, direction, buttons, &config))
}

fn navigate(
    controls: Single<(&ActionState<MenuControl>, &ActionState<Control>)>,
    buttons: Query<(&Button, Ref<Interaction>, (Entity, &UiGlobalTransform, &ComputedNode))>,
    menu: Res<State<Menu>>,
    typing: Option<Res<Typing>>,
    device: Res<Device>,
    mut cursor: ResMut<Cursor>,
    mut settings: ResMut<Settings>,
    mut preparations: ResMut<Preparations>,
    mut sounds: MessageWriter<Play>,
    time: Res<Time<Real>>,
    touches: Res<Touches>,
    mut opened_at: Local<Duration>,
    mut is_under_a_finger: Local<bool>,
) -> Option<Choice> {
    let (keys, game) = *controls;
    let pressed = |key| typing.is_none() && keys.just_pressed(&key);
    let axis = |less, more| f32::from(pressed(more)) - f32::from(pressed(less));
    let way = Vec2::new(axis(MenuControl::Left, MenuControl::Right), axis(MenuControl::Up, MenuControl::Down));
    let area = |(entity, place, node): (Entity, &UiGlobalTransform, &ComputedNode)| FocusableArea {
        entity,
        position: place.translation,
        size: node.size,
    };
    let areas: Vec<_> = buttons.iter().map(|(.., place)| area(place)).collect();
    if menu.is_changed() {
        *opened_at = time.elapsed();
    }
    let is_too_soon = *menu == Menu::Question && time.elapsed() < *opened_at + DOUBLE_CLICK;
    let touched = buttons.iter().find(|(_, state, _)| match **state {
        _ if is_too_soon => false,
        Interaction::Pressed => state.is_changed(),
        // A menu that opens under a resting mouse keeps its first choice, for the keys.
        Interaction::Hovered => *device == Device::Mouse && (state.is_changed() || device.is_changed()),
        Interaction::None => false,
    });
    let lit = match buttons.iter().find(|(button, ..)| button.index == cursor.0) {
        _ if let Some((button, ..)) = touched => button.index,
        Some((&Button { choice: Choice::Turn(dial), .. }, ..)) if way.x != 0.0 => {
            settings.turn(dial, way.x as i32);
            sounds.write(Play::here("ui_move"));
            cursor.0
        }
        Some((&Button { choice: Choice::Cycle(knob), .. }, ..)) if way.x != 0.0 => {
            preparations.turn(knob, way.x as isize);
            sounds.write(Play::here("ui_move"));
            cursor.0
        }
        Some((.., place)) if way != Vec2::ZERO => {
            let next = neighbour(area(place), way, &areas).and_then(|next| buttons.get(next).ok());
            next.map_or(cursor.0, |(button, ..)| button.index)
        }
        _ => cursor.0,
    };
    if std::mem::replace(&mut cursor.0, lit) != lit {
        sounds.write(Play::here("ui_move"));
    }

    if pressed(MenuControl::Back) || *menu == Menu::Map && game.just_pressed(&Control::Map) {
        return Some(Choice::Back);
    }
    // A finger chooses as it is lifted, since it may have come down to scroll.
    let is_pressed = touched.is_some_and(|(_, state, _)| *state == Interaction::Pressed);
    *is_under_a_finger = *device == Device::Touch && (is_pressed || *is_under_a_finger && !touches.any_just_pressed());
    let is_tapped = touches.iter_just_released().any(|finger| finger.distance().length() < TAP_SLACK)
        && std::mem::take(&mut *is_under_a_finger);
    let is_chosen = pressed(MenuControl::Confirm) || is_tapped || is_pressed && *device != Device::Touch;
    buttons.iter().find(|(button, ..)| is_chosen && button.index == lit).map(|(button, ..)| button.choice)
}

fn choose(
    In(choice): In<Option<Choice>>,
    mut commands: Commands,
    session: Res<Session>,
    menu: Res<State<Menu>>,
    mut preparations: ResMut<Preparations>,
    browsing: Res<Browsing>,
    mut next: ResMut<NextState<Menu>>,
    mut settings: ResMut<Settings>,
    mut form: ResMut<Form>,
    mut pointer: ResMut<Pointer>,
    mut start: MessageWriter<Start>,
) {
    pointer.take_press();
    let Some(choice) = choice else { return };
    commands.write_message(Play::here("ui_confirm"));
    commands.write_message(Notice::Clear);
    commands.remove_resource::<Typing>();
    match choice {
        Choice::Play(name) => drop(start.write(Start::new_run(Scenario::open(name).ok()))),
        Choice::SetOut => commands.queue(setting_out::set_out),
        Choice::Cycle(knob) => preparations.turn(knob, 1),
        Choice::Read(Some(place)) => commands.queue(move |world: &mut World| field_guide::open(world, place)),
        Choice::Read(None) => {}
        Choice::Study(place) => drop(start.write(Start::new_run(Scenario::study(&ENTRIES[place].key).ok()))),
        Choice::Retry if session.mode == Mode::Guest => {
            commands.write_message(ToHost::Again);
            next.set(Menu::None);
        }
        Choice::Retry => drop(commands.write_message(SaveRequest::Retry)),
        Choice::Editor(request) => drop(commands.write_message(request)),
        Choice::Type(field) => commands.insert_resource(Typing(field)),
        Choice::Agree(term) => form.flip(term),
        Choice::Join => commands.queue(coop::join),
        Choice::Inspect => {
            commands.run_system_cached(inspector::toggle);
            next.set(Menu::None);
        }
        Choice::Saves(request) => drop(commands.write_message(request)),
        Choice::Turn(_) => {}
        Choice::Flip(switch) => settings.flip(switch),
        Choice::Rebind(order) => commands.insert_resource(Listening(order)),
        Choice::Unbind => settings.bindings.restore_the_usual(),
        Choice::ToTitle => drop(start.write(Start::TITLE)),
        Choice::Quit => drop(commands.write_message(AppExit::Success)),
        Choice::Open(page) => next.set(page),
        Choice::Back if *menu == Menu::FieldGuide => drop(start.write(Start::TITLE)),
        Choice::Back => next.set(match **menu {
            Menu::Creature => Menu::FieldGuide,
            Menu::Controls => Menu::Settings,
            Menu::Host => Menu::Coop,
            Menu::Run => Menu::Load,
            Menu::Arena => Menu::Arenas,
            Menu::Question => browsing.question.as_ref().map_or(Menu::Pause, |question| question.asked_from),
            _ if session.scenario.is_none() && form.will_host => Menu::Host,
            _ if session.scenario.is_none() => Menu::Title,
            Menu::Settings | Menu::Load | Menu::Charms => Menu::Pause,
            _ => Menu::None,
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cursor_moves_through_a_grid_by_rows_and_columns_and_wraps() {
        let grid = [[0, 0], [200, 0], [400, 0], [0, 150], [200, 150], [400, 150], [200, 300]];
        let mut world = World::new();
        let size = Vec2::new(190.0, 140.0);
        let areas = grid.map(|at| FocusableArea {
            entity: world.spawn_empty().id(),
            position: IVec2::from(at).as_vec2(),
            size,
        });
        let from = |index: usize| {
            let found = [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].map(|way| neighbour(areas[index], way, &areas));
            found.map(|entity| areas.iter().position(|area| Some(area.entity) == entity))
        };
        assert_eq!([from(0), from(5)], [[1, 2, 3, 6].map(Some), [3, 4, 6, 2].map(Some)]);
    }
}
