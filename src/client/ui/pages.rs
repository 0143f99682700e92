//! What each menu shows.

use bevy::prelude::*;

use super::Root;
use super::map::Chart;
use super::menu::{Button, Choice, Cursor, Ending, Menu};
use super::style::{self, BONE, GOLD, INK, Kit, PARCHMENT};
use crate::client::Frame;
use crate::client::session::{SceneTime, Session};
use crate::sim::core::{Id, Position};
use crate::sim::world::TileMap;
use crate::sim::world::light::Lights;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (turn_page, draw_map.run_if(in_state(Menu::Map))).chain().in_set(Frame::Paint).run_if(state_changed::<Menu>),
    );
}

const CONTROLS: [[&str; 3]; 10] = [
    ["", "Keyboard and mouse", "Gamepad"],
    ["Walk", "WASD, arrows, or click", "Left stick"],
    ["Act", "Space, or click on it", "A"],
    ["Attack", "F, or click on it; hold to repeat", "X"],
    ["Select an item", "1 to 0, Shift with 1 to 5, or click", "Bumpers"],
    ["Use it; drop it", "Right click or R; Q", "B; d-pad down"],
    ["Examine", "E", "Y"],
    ["Map; zoom", "M; wheel", "Select; triggers"],
    ["Pause", "Esc", "Start"],
    ["Inspector", "F1 or backquote", ""],
];

#[derive(Component)]
struct Page;

#[derive(Component)]
struct MapFrame;

fn turn_page(
    mut commands: Commands,
    kit: Kit,
    menu: Res<State<Menu>>,
    session: Res<Session>,
    ending: Res<Ending>,
    time: Res<SceneTime>,
    root: Single<Entity, With<Root>>,
    old: Query<Entity, With<Page>>,
    mut cursor: ResMut<Cursor>,
) {
    for page in &old {
        commands.entity(page).despawn();
    }
    cursor.0 = 0;
    let name = session.scenario.as_ref().map_or("", |scenario| &scenario.name);
    let (retry, to_title) = (("Try again", Choice::Retry), ("Title screen", Choice::ToTitle));
    let controls = ("Controls", Choice::Open(Menu::Controls));
    let (heading, line, mut choices) = match **menu {
        Menu::None => return,
        Menu::Title => (
            "",
            String::new(),
            vec![
                ("Lure Grove", Choice::Play("lure_grove")),
                ("Armoury", Choice::Play("armoury")),
                ("Sandbox", Choice::Play("sandbox")),
                controls,
            ],
        ),
        Menu::Pause => ("Paused", name.into(), vec![("Resume", Choice::Back), retry, controls, to_title]),
        Menu::Controls => ("Controls", String::new(), vec![("Back", Choice::Back)]),
        Menu::Map => (name, String::new(), vec![("Back", Choice::Back)]),
        Menu::Victory => {
            let seconds = time.seconds() as u32;
            let line = format!("{name}, in {}:{:02}.", seconds / 60, seconds % 60);
            ("The light holds", line, vec![("Keep exploring", Choice::Back), ("Play again", Choice::Retry), to_title])
        }
        Menu::Defeat => {
            ("Your light went out", ending.cause.clone(), vec![retry, ("Linger as a ghost", Choice::Back), to_title])
        }
    };
    if cfg!(not(target_arch = "wasm32")) && *menu == Menu::Title {
        choices.push(("Quit", Choice::Quit));
    }

    let veil = BackgroundColor(INK.with_alpha(if *menu == Menu::Title { 0.0 } else { 0.7 }));
    let page = commands.spawn((ChildOf(*root), Page, style::band(px(0), px(0)), veil)).id();
    let card = Node { min_width: px(480), padding: UiRect::axes(px(60), px(44)), ..style::column(6.0) };
    commands.spawn((ChildOf(page), card)).with_children(|card| {
        if *menu == Menu::Title {
            card.spawn((
                kit.picture("logo"),
                Node { width: px(640), height: px(220), margin: UiRect::bottom(px(40)), ..default() },
            ));
        } else {
            card.spawn(kit.backing("panel", Vec2::splat(48.0)));
            card.spawn(kit.text(heading, 40.0, GOLD));
        }
        if !line.is_empty() {
            card.spawn((kit.italic(&line, 21.0, BONE), Node { margin: UiRect::bottom(px(16)), ..default() }));
        }
        match **menu {
            Menu::Controls => list_controls(card, &kit),
            Menu::Map => drop(card.spawn((MapFrame, Node::default()))),
            _ => {}
        }
        for (index, (label, choice)) in choices.into_iter().enumerate() {
            let node = Node { width: px(300), height: px(52), ..style::row(0.0) };
            card.spawn((
                Button { index, choice },
                Name::new(label),
                kit.picture("button"),
                node,
                children![kit.text(label, 24.0, BONE)],
            ));
        }
    });
}

fn list_controls(card: &mut ChildSpawnerCommands, kit: &Kit) {
    let table = Node {
        display: Display::Grid,
        grid_template_columns: RepeatedGridTrack::auto(3),
        justify_items: JustifyItems::Start,
        column_gap: px(40),
        row_gap: px(6),
        margin: UiRect::vertical(px(14)),
        ..default()
    };
    card.spawn(table).with_children(|table| {
        for (index, cell) in CONTROLS.into_iter().flatten().enumerate() {
            match index < 3 || index % 3 == 0 {
                true => table.spawn(kit.italic(cell, 20.0, PARCHMENT)),
                false => table.spawn(kit.text(cell, 20.0, BONE)),
            };
        }
    });
}

fn draw_map(
    mut commands: Commands,
    kit: Kit,
    map: Res<TileMap>,
    session: Res<Session>,
    things: Query<(&Id, &Position, &Lights)>,
    frame: Single<Entity, With<MapFrame>>,
    mut images: ResMut<Assets<Image>>,
) {
    let player = things.iter().find(|(id, ..)| Some(**id) == session.player).map(|(_, at, _)| at.0);
    let chart = Chart::around(&map, player.unwrap_or_default());
    let picture = ImageNode::new(images.add(chart.draw(&map))).with_mode(NodeImageMode::Stretch);
    commands
        .entity(*frame)
        .insert((picture, Node { width: px(chart.size.x), height: px(chart.size.y), ..default() }))
        .with_children(|frame| {
            let dot = |at: Vec2, side: f32| Node {
                border_radius: BorderRadius::MAX,
                ..style::placed(at.x - side / 2.0, at.y - side / 2.0, side, side)
            };
            for at in
                things.iter().filter(|(.., lights)| lights.radius() > 1.0).filter_map(|(_, at, _)| chart.pixel_of(at.0))
            {
                frame.spawn((dot(at, 6.0), BackgroundColor(GOLD)));
            }
            if let Some(at) = player.and_then(|at| chart.pixel_of(at)) {
                frame.spawn((dot(at, 12.0), BackgroundColor(BONE), Outline::new(px(2), px(0), INK)));
                frame.spawn((
                    style::placed(at.x - 30.0, at.y - 32.0, 60.0, 24.0),
                    children![kit.italic("You", 19.0, BONE)],
                ));
            }
        });
}
