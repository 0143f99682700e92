//! Which menu is open, and moving through it with mouse, keys or gamepad.

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

use super::style::Kit;
use crate::Scenario;
use crate::client::Frame;
use crate::client::audio::Play;
use crate::client::input::{Control, MenuControl, Pointer, Reading};
use crate::client::saves::Errand;
use crate::client::session::{Jumped, SceneTime, Session, Start};
use crate::sim::core::{Cue, Event, Stimulus};

pub fn plugin(app: &mut App) {
    app.init_state::<Menu>().init_resource::<Cursor>().init_resource::<Ending>().add_systems(
        Update,
        (
            (open_menus.run_if(in_state(Menu::None)), navigate.pipe(choose).run_if(not(in_state(Menu::None))))
                .in_set(Reading::Interface),
            watch_for_the_end.in_set(Frame::Paint),
            light_buttons.in_set(Frame::Present),
        ),
    );
}

#[derive(States, strum::Display, Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[strum(serialize_all = "snake_case")]
pub enum Menu {
    #[default]
    None,
    Title,
    Encounters,
    Pause,
    Load,
    Controls,
    Map,
    Victory,
    Defeat,
}

impl Menu {
    pub fn stops_time(self) -> bool {
        matches!(self, Self::Pause | Self::Load | Self::Controls | Self::Map | Self::Victory)
    }
}

#[derive(Clone, Copy)]
pub enum Choice {
    Play(&'static str),
    Open(Menu),
    Saves(Errand),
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

/// How the run ended. Its card comes after a pause, so that the last blow can be seen.
#[derive(Resource, Default)]
pub struct Ending {
    pub cause: String,
    /// The card, and when it is due, in seconds of the scene's time.
    due: Option<(Menu, f32)>,
}

fn open_menus(controls: Single<&ActionState<Control>>, session: Res<Session>, mut menu: ResMut<NextState<Menu>>) {
    for (control, page) in [(Control::Pause, Menu::Pause), (Control::Map, Menu::Map)] {
        if controls.just_pressed(&control) && session.scenario.is_some() {
            menu.set(page);
        }
    }
}

fn navigate(
    controls: Single<(&ActionState<MenuControl>, &ActionState<Control>)>,
    buttons: Query<(&Button, Ref<Interaction>)>,
    menu: Res<State<Menu>>,
    mut cursor: ResMut<Cursor>,
    mut sounds: MessageWriter<Play>,
) -> Option<Choice> {
    let ((keys, game), count) = (*controls, buttons.iter().len().max(1));
    let step = usize::from(keys.just_pressed(&MenuControl::Down))
        + usize::from(keys.just_pressed(&MenuControl::Up)) * (count - 1);
    let touched =
        buttons.iter().find(|(_, interaction)| interaction.is_changed() && **interaction != Interaction::None);
    let lit = touched.as_ref().map_or((cursor.0 + step) % count, |(button, _)| button.index);
    if std::mem::replace(&mut cursor.0, lit) != lit {
        sounds.write(Play::here("ui_move"));
    }

    if keys.just_pressed(&MenuControl::Back) || *menu == Menu::Map && game.just_pressed(&Control::Map) {
        return Some(Choice::Back);
    }
    let is_chosen = keys.just_pressed(&MenuControl::Confirm)
        || touched.is_some_and(|(_, interaction)| *interaction == Interaction::Pressed);
    buttons.iter().find(|(button, _)| is_chosen && button.index == lit).map(|(button, _)| button.choice)
}

fn choose(
    In(choice): In<Option<Choice>>,
    session: Res<Session>,
    menu: Res<State<Menu>>,
    mut next: ResMut<NextState<Menu>>,
    mut pointer: ResMut<Pointer>,
    mut start: MessageWriter<Start>,
    mut errands: MessageWriter<Errand>,
    mut exit: MessageWriter<AppExit>,
    mut sounds: MessageWriter<Play>,
) {
    pointer.take_press();
    let Some(choice) = choice else { return };
    sounds.write(Play::here("ui_confirm"));
    match choice {
        Choice::Play(name) => drop(start.write(Start(Scenario::open(name).ok()))),
        Choice::Retry => {
            // A loaded run starts again from its encounter's beginning, not from the save.
            let encounter = session
                .scenario
                .as_ref()
                .filter(|scenario| scenario.is_a_save())
                .and_then(|save| Scenario::open(save.origin.as_ref()?).ok());
            start.write(Start(encounter.or(session.latest().cloned())));
        }
        Choice::Saves(errand) => drop(errands.write(errand)),
        Choice::ToTitle => drop(start.write(Start(None))),
        Choice::Quit => drop(exit.write(AppExit::Success)),
        Choice::Open(page) => next.set(page),
        Choice::Back if session.scenario.is_none() => next.set(Menu::Title),
        Choice::Back if matches!(**menu, Menu::Controls | Menu::Load) => next.set(Menu::Pause),
        Choice::Back => next.set(Menu::None),
    }
}

fn light_buttons(
    kit: Kit,
    cursor: Res<Cursor>,
    buttons: Query<(&Button, &Children)>,
    mut backings: Query<&mut ImageNode>,
) {
    for (button, children) in &buttons {
        let picture = kit.art.picture(if button.index == cursor.0 { "hud/button-lit" } else { "hud/button" });
        if let Ok(image) = backings.get_mut(children[0]) {
            image.map_unchanged(|image| &mut image.image).set_if_neq(picture);
        }
    }
}

fn watch_for_the_end(
    mut cues: MessageReader<Cue>,
    mut jumps: MessageReader<Jumped>,
    session: Res<Session>,
    time: Res<SceneTime>,
    mut ending: ResMut<Ending>,
    mut menu: ResMut<NextState<Menu>>,
) {
    const PAUSE: f32 = 2.2;
    if jumps.read().count() > 0 {
        *ending = default();
    }
    for cue in cues.read() {
        match cue.event {
            Event::Victory => ending.due = Some((Menu::Victory, time.seconds() + PAUSE)),
            Event::Defeat if ending.due.is_none() => {
                *ending =
                    Ending { cause: "The researcher fell.".into(), due: Some((Menu::Defeat, time.seconds() + PAUSE)) };
            }
            Event::Death { by, stimulus } if Some(cue.id) == session.player => {
                ending.cause = match (by, stimulus) {
                    (Some(killer), _) => format!("Slain by the {}.", killer.blueprint().guise.name.to_lowercase()),
                    (_, Some(Stimulus::Darkness)) => "The dark took you. Keep to the light.".into(),
                    (_, Some(Stimulus::Fire)) => "You burned.".into(),
                    (_, Some(Stimulus::Cold)) => "You froze.".into(),
                    (_, Some(Stimulus::Heat)) => "The heat overcame you.".into(),
                    _ => "Your strength gave out.".into(),
                };
                ending.due = Some((Menu::Defeat, time.seconds() + PAUSE));
            }
            _ => {}
        }
    }
    if let Some((card, _)) = ending.due.take_if(|(_, due)| *due <= time.seconds()) {
        menu.set(card);
    }
}
