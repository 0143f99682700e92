//! Hints: each appears once, when it is first needed.

use bevy::prelude::*;

use super::Hud;
use super::style::{self, GOLD, Kit};
use crate::client::input::{Control, Device};
use crate::client::session::{SceneTime, Session};
use crate::client::{Frame, Screen};
use crate::sim::combat::targets;
use crate::sim::core::action::Action;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Id, Tags, grid};
use crate::sim::creatures::gestalt::spirit;
use crate::sim::creatures::guardian::prism;
use crate::sim::items::lantern::Lantern;
use crate::sim::items::{WornSlot, inventory};
use crate::sim::vitals::darkness::LightSense;
use crate::sim::vitals::health::{self, Health};

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_plate)
        .add_systems(Update, choose_hint.pipe(show_hint).in_set(Frame::Paint));
}

const SHOWN_FOR: f32 = 6.0;

struct Hint {
    is_needed: fn(&World, Id) -> bool,
    words: fn(Device) -> String,
}

/// The most urgent first: one may cut short any that comes after it. Only the first is for the dead.
const HINTS: [Hint; 14] = [
    Hint {
        is_needed: |world, player| world.is(player, Tags::PLAYERGHOST),
        words: |device| {
            format!("A ghost can only haunt: {}. A portal would bring you back.", Control::Act.label(device))
        },
    },
    Hint {
        is_needed: |world, player| world.read::<LightSense>(player).is_some_and(|sense| sense.in_dark),
        words: |_| "The dark bites. Get back to a light.".into(),
    },
    Hint {
        is_needed: |world, player| world.is(player, Tags::DEVOURED),
        words: |_| "Swallowed. It cannot kill you in here, but mind your health when you are out.".into(),
    },
    Hint {
        is_needed: |world, player| {
            let is_warning =
                |thing| matches!(graph::state_of(world, thing), Some(StateName::Swell | StateName::Rumble));
            is_near(world, player, 6.0, is_warning)
        },
        words: |device| {
            format!("Leave the ring. Food dropped on the swelling ground will hold it: {}", Control::Drop.label(device))
        },
    },
    Hint {
        is_needed: |world, player| is_near(world, player, 8.0, |thing| world.is(thing, Tags::WORM_BOSS_HEAD)),
        words: |device| {
            format!("While the head stands, its mound is safe to strike: {}", Control::Attack.label(device))
        },
    },
    Hint {
        is_needed: |world, player| is_near(world, player, 12.0, |thing| world.is(thing, Tags::STRUGGLING)),
        words: |_| "It is on its back. Any weapon will hurt it now.".into(),
    },
    Hint {
        is_needed: |world, player| {
            is_near(world, player, 16.0, |thing| graph::state_of(world, thing).and_then(prism::fires_at).is_some())
        },
        words: |_| "Keep moving, and stay off the red lines. Each one burns twice.".into(),
    },
    Hint {
        is_needed: |world, player| is_near(world, player, 7.0, |thing| spirit::coming_dash(world, thing).is_some()),
        words: |_| "A spirit dashes down the pale lane. Step out of it.".into(),
    },
    Hint {
        is_needed: |world, player| {
            is_near(world, player, 8.0, |thing| Action::Capture(thing).is_possible(world, player))
        },
        words: |device| format!("Leap on it with the cage: {}", Control::Act.label(device)),
    },
    Hint {
        is_needed: |world, player| {
            let hunts = |thing| world.is(thing, Tags::WORM) && targets::of(world, thing) == Some(player);
            is_near(world, player, 8.0, hunts)
        },
        words: |device| {
            format!("Leave the ring before it bites. Then strike while it is up: {}", Control::Attack.label(device))
        },
    },
    Hint {
        is_needed: |world, player| world.read::<Health>(player).is_some_and(|health| health.meter.fraction() < 0.6),
        words: |device| format!("A salve heals. {}", how_to_use(device)),
    },
    Hint {
        is_needed: |world, player| {
            let lantern = inventory::worn(world, player, WornSlot::Belt).and_then(|item| world.read::<Lantern>(item));
            lantern.is_some_and(|lantern| lantern.fuel.fraction() < 0.3)
        },
        words: |device| format!("A glow berry feeds the lantern. {}", how_to_use(device)),
    },
    Hint {
        is_needed: |world, player| {
            inventory::items_of(world, player).into_iter().any(|item| inventory::can_equip(world, player, item))
        },
        words: |device| format!("Gear is equipped from the tray. {}", how_to_use(device)),
    },
    Hint { is_needed: |_, _| true, words: |device| format!("Walk with {}", Control::Move.label(device)) },
];

fn is_near(world: &World, player: Id, range: f32, is_it: impl Fn(Id) -> bool) -> bool {
    world.position(player).is_some_and(|at| grid::at_least(world, 1, at, range, is_it))
}

fn how_to_use(device: Device) -> String {
    format!("Select it with {}, then use it: {}", Control::NextSlot.label(device), Control::Use.label(device))
}

#[derive(Component)]
struct Plate;

#[derive(Component)]
struct Words;

#[derive(Default)]
struct Given {
    seen: [bool; HINTS.len()],
    /// Which is on show, and for how many seconds it has been.
    showing: Option<(usize, f32)>,
}

fn spawn_plate(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    let plate = (Plate, style::plate_row(), children![kit.plate(), (Words, kit.text("", 19.0, GOLD))]);
    commands.spawn((ChildOf(*hud), style::band(auto(), px(116)), children![plate]));
}

fn choose_hint(world: &World, mut given: Local<Given>) -> Option<String> {
    let player = world.resource::<Session>().player?;
    let is_needed =
        |index: usize| (index == 0 || health::is_alive(world, player)) && (HINTS[index].is_needed)(world, player);
    let delta = world.resource::<SceneTime>().delta;
    given.showing = given.showing.map(|(index, age)| (index, age + delta)).filter(|(_, age)| *age < SHOWN_FOR);
    let more_urgent = 0..given.showing.map_or(HINTS.len(), |(index, _)| index);
    if let Some(index) = more_urgent.into_iter().find(|index| !given.seen[*index] && is_needed(*index)) {
        (given.seen[index], given.showing) = (true, Some((index, 0.0)));
    }
    given.showing.map(|(index, _)| (HINTS[index].words)(*world.resource::<Device>()))
}

fn show_hint(
    In(hint): In<Option<String>>,
    mut plate: Single<&mut Visibility, With<Plate>>,
    mut words: Single<&mut Text, With<Words>>,
) {
    plate.set_if_neq(style::shown(hint.is_some()));
    style::write(&mut words, &hint.unwrap_or_default());
}
