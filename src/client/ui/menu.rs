//! Which menu is open, and moving through it with mouse, keys, gamepad or touch.

use std::time::Duration;

use bevy::input::gamepad::GamepadConnectionEvent;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use leafwing_input_manager::prelude::*;

use super::options::Listening;
use super::typing::Typing;
use crate::Scenario;
use crate::client::audio::Play;
use crate::client::coop::{self, Field, Form, Term};
use crate::client::input::{Control, Device, MenuControl, Order, Pointer, Reading};
use crate::client::inspector::Inspector;
use crate::client::saves::{Browsing, Errand};
use crate::client::session::{Mode, Session, Start};
use crate::client::settings::{Dial, Settings, Switch};
use crate::net::protocol::ToHost;

pub fn plugin(app: &mut App) {
    let is_open = not(in_state(Menu::None)).and_then(not(resource_exists::<Listening>));
    app.init_state::<Menu>().init_resource::<Cursor>().add_systems(
        Update,
        ((open_menus, pause_when_left).run_if(in_state(Menu::None)), navigate.pipe(choose).run_if(is_open))
            .in_set(Reading::Interface),
    );
}

#[derive(States, strum::Display, Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[strum(serialize_all = "snake_case")]
pub enum Menu {
    #[default]
    None,
    Title,
    Encounters,
    Coop,
    Host,
    Pause,
    /// The list of runs.
    Load,
    /// One run's saves.
    Run,
    Question,
    Settings,
    Controls,
    Map,
    Victory,
    Defeat,
    /// The end of an expedition.
    Ending,
}

impl Menu {
    pub fn stops_time(self) -> bool {
        use Menu::*;

        matches!(self, Pause | Load | Run | Question | Settings | Controls | Map | Victory)
    }

    pub fn is_an_outcome(self) -> bool {
        matches!(self, Self::Victory | Self::Defeat | Self::Ending)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Play(&'static str),
    /// An expedition, in a cave of its own.
    SetOut,
    Open(Menu),
    Saves(Errand),
    Turn(Dial),
    Flip(Switch),
    Rebind(Order),
    Unbind,
    Type(Field),
    Agree(Term),
    Join,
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

/// Few enough to be read out and typed in.
const CAVES: u128 = 100_000;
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
    let is_left = focus.read().last().is_some_and(|window| !window.focused) && !inspector.is_open;
    if (is_left | (pads.read().filter(|pad| pad.disconnected()).count() > 0))
        && session.scenario.is_some()
        && session.mode == Mode::Alone
    {
        menu.set(Menu::Pause);
    }
}

/// The nearest button that way or, with none, the furthest the other way.
fn neighbour(from: Vec2, way: Vec2, others: &[(usize, Vec2)]) -> Option<usize> {
    let cost = |at: Vec2| {
        let (ahead, aside) = ((at - from).dot(way), (at - from).perp_dot(way).abs());
        // Left and right keep to a row, while up and down take the next row whatever is in it.
        (way.x != 0.0 && aside > 1.0, ahead < 0.0, (ahead * 10.0 + aside) as i32)
    };
    others.iter().filter(|(_, at)| (*at - from).dot(way).abs() > 1.0).min_by_key(|(_, at)| cost(*at)).map(|it| it.0)
}

fn navigate(
    controls: Single<(&ActionState<MenuControl>, &ActionState<Control>)>,
    buttons: Query<(&Button, Ref<Interaction>, &UiGlobalTransform)>,
    menu: Res<State<Menu>>,
    typing: Option<Res<Typing>>,
    device: Res<Device>,
    mut cursor: ResMut<Cursor>,
    mut settings: ResMut<Settings>,
    mut sounds: MessageWriter<Play>,
    time: Res<Time<Real>>,
    mut opened_at: Local<Duration>,
) -> Option<Choice> {
    let (keys, game) = *controls;
    let pressed = |key| typing.is_none() && keys.just_pressed(&key);
    let axis = |less, more| f32::from(pressed(more)) - f32::from(pressed(less));
    let way = Vec2::new(axis(MenuControl::Left, MenuControl::Right), axis(MenuControl::Up, MenuControl::Down));
    let places: Vec<_> = buttons.iter().map(|(button, _, place)| (button.index, place.translation)).collect();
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
        Some((.., place)) if way != Vec2::ZERO => neighbour(place.translation, way, &places).unwrap_or(cursor.0),
        _ => cursor.0,
    };
    if std::mem::replace(&mut cursor.0, lit) != lit {
        sounds.write(Play::here("ui_move"));
    }

    if pressed(MenuControl::Back) || *menu == Menu::Map && game.just_pressed(&Control::Map) {
        return Some(Choice::Back);
    }
    let is_chosen =
        pressed(MenuControl::Confirm) || touched.is_some_and(|(_, state, _)| *state == Interaction::Pressed);
    buttons.iter().find(|(button, ..)| is_chosen && button.index == lit).map(|(button, ..)| button.choice)
}

fn choose(
    In(choice): In<Option<Choice>>,
    mut commands: Commands,
    session: Res<Session>,
    menu: Res<State<Menu>>,
    time: Res<Time<Real>>,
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
    commands.remove_resource::<Typing>();
    match choice {
        Choice::Play(name) => drop(start.write(Start::new_run(Scenario::open(name).ok()))),
        Choice::SetOut => {
            // The moment of a click is as good as any dice, though a browser's clock moves in coarse steps.
            let seed = (time.elapsed().as_micros() / 100 % CAVES) as u64;
            start.write(Start::new_run(Scenario::open("expedition").ok().map(|cave| cave.with_seed(seed))));
        }
        Choice::Retry if session.mode == Mode::Guest => {
            commands.write_message(ToHost::Again);
            next.set(Menu::None);
        }
        Choice::Retry => drop(start.write(Start::again(session.latest().map(Scenario::afresh)))),
        Choice::Type(field) => commands.insert_resource(Typing::of(field)),
        Choice::Agree(term) => form.flip(term),
        Choice::Join => commands.queue(coop::join),
        Choice::Saves(errand) => drop(commands.write_message(errand)),
        Choice::Turn(_) => {}
        Choice::Flip(switch) => settings.flip(switch),
        Choice::Rebind(order) => commands.insert_resource(Listening(order)),
        Choice::Unbind => settings.bindings = default(),
        Choice::ToTitle => drop(start.write(Start::TITLE)),
        Choice::Quit => drop(commands.write_message(AppExit::Success)),
        Choice::Open(page) => next.set(page),
        Choice::Back => next.set(match **menu {
            Menu::Controls => Menu::Settings,
            Menu::Host => Menu::Coop,
            Menu::Run => Menu::Load,
            Menu::Question => browsing.question.as_ref().map_or(Menu::Pause, |question| question.asked_from),
            _ if session.scenario.is_none() && form.will_host => Menu::Host,
            _ if session.scenario.is_none() => Menu::Title,
            Menu::Settings | Menu::Load => Menu::Pause,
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
        let places: Vec<_> = grid.map(|at| IVec2::from(at).as_vec2()).into_iter().enumerate().collect();
        let from = |index: usize| {
            [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].map(|way| neighbour(places[index].1, way, &places))
        };
        assert_eq!([from(0), from(5)], [[1, 2, 3, 6].map(Some), [3, 4, 6, 2].map(Some)]);
    }
}
