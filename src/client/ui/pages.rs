//! What each menu shows.

use bevy::prelude::*;

use super::Root;
use super::map::Chart;
use super::menu::{Button, Choice, Cursor, Ending, Menu};
use super::style::{self, BONE, GOLD, INK, Kit, PARCHMENT};
use crate::Scenario;
use crate::client::Frame;
use crate::client::saves::{Entry, Errand, Shelf};
use crate::client::session::Session;
use crate::sim::core::{Access, Id, Position, TICKS_PER_SEC, Ticks};
use crate::sim::world::TileMap;
use crate::sim::world::light::Lights;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (compose.pipe(turn_page), draw_map.run_if(in_state(Menu::Map)))
            .chain()
            .in_set(Frame::Paint)
            .run_if(state_changed::<Menu>),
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

/// A page in words.
#[derive(Default)]
struct Contents {
    heading: String,
    lines: Vec<String>,
    choices: Vec<(String, Choice)>,
}

impl Contents {
    fn new(heading: &str, line: impl Into<String>) -> Self {
        Self {
            heading: heading.into(),
            lines: Vec::from_iter(Some(line.into()).filter(|line| !line.is_empty())),
            ..default()
        }
    }

    fn offer(self, label: &str, choice: Choice) -> Self {
        self.offer_if(true, label, choice)
    }

    fn offer_if(mut self, is_offered: bool, label: &str, choice: Choice) -> Self {
        self.choices.extend(is_offered.then(|| (label.into(), choice)));
        self
    }
}

const IS_WEB: bool = cfg!(target_arch = "wasm32");

fn clock_time(ticks: Ticks) -> String {
    format!("{}:{:02}", ticks / TICKS_PER_SEC / 60, ticks / TICKS_PER_SEC % 60)
}

fn compose(world: &World) -> Option<Contents> {
    let name = world.resource::<Session>().scenario.as_ref().map_or("", |scenario| &scenario.name);
    let (shelf, menu) = (world.get_resource::<Shelf>(), **world.resource::<State<Menu>>());
    let has_saves = || shelf.is_some_and(|shelf| !shelf.is_empty());
    Some(match menu {
        Menu::None => return None,
        Menu::Title => (Contents::default().offer_if(has_saves(), "Continue", Choice::Saves(Errand::Continue)))
            .offer("Lure Grove", Choice::Play("lure_grove"))
            .offer("Encounters", Choice::Open(Menu::Encounters))
            .offer("Sandbox", Choice::Play("sandbox"))
            .offer_if(IS_WEB || has_saves(), "Load", Choice::Open(Menu::Load))
            .offer("Controls", Choice::Open(Menu::Controls))
            .offer_if(!IS_WEB, "Quit", Choice::Quit),
        Menu::Encounters => {
            let encounters = Scenario::built_in()
                .filter_map(|key| Some((key, Scenario::open(key).ok().filter(|scenario| scenario.goal.is_some())?)));
            encounters
                .fold(Contents::new("Encounters", ""), |page, (key, scenario)| {
                    page.offer(&scenario.name, Choice::Play(key))
                })
                .offer("Back", Choice::Back)
        }
        Menu::Pause => (Contents::new("Paused", name).offer("Resume", Choice::Back))
            .offer("Save", Choice::Saves(Errand::Save))
            .offer("Load", Choice::Open(Menu::Load))
            .offer_if(IS_WEB, "Export a save", Choice::Saves(Errand::Export))
            .offer("Try again", Choice::Retry)
            .offer("Controls", Choice::Open(Menu::Controls))
            .offer("Title screen", Choice::ToTitle),
        Menu::Load => list_saves(shelf?)
            .offer_if(IS_WEB, "Import a save", Choice::Saves(Errand::Import))
            .offer("Back", Choice::Back),
        Menu::Controls => Contents::new("Controls", "").offer("Back", Choice::Back),
        Menu::Map => Contents::new(name, "").offer("Back", Choice::Back),
        Menu::Victory => (Contents::new("The light holds", format!("{name}, in {}.", clock_time(world.now()))))
            .offer("Keep exploring", Choice::Back)
            .offer("Play again", Choice::Retry)
            .offer("Title screen", Choice::ToTitle),
        Menu::Defeat => (Contents::new("Your light went out", &world.resource::<Ending>().cause)
            .offer("Try again", Choice::Retry))
        .offer_if(has_saves(), "Load", Choice::Open(Menu::Load))
        .offer("Linger as a ghost", Choice::Back)
        .offer("Title screen", Choice::ToTitle),
    })
}

fn list_saves(shelf: &Shelf) -> Contents {
    let mut page = Contents::new("Load", shelf.whereabouts());
    for (index, Entry { title, reading }) in shelf.entries().into_iter().enumerate() {
        match reading {
            Ok(save) => page.choices.push((
                format!("{title}: {}, {}", save.name, clock_time(save.first_tick())),
                Choice::Saves(Errand::Load(index)),
            )),
            Err(cause) => page.lines.push(format!("{title} refused: {cause}.")),
        }
    }
    page
}

fn turn_page(
    In(contents): In<Option<Contents>>,
    mut commands: Commands,
    kit: Kit,
    menu: Res<State<Menu>>,
    root: Single<Entity, With<Root>>,
    old: Query<Entity, With<Page>>,
    mut cursor: ResMut<Cursor>,
) {
    for page in &old {
        commands.entity(page).despawn();
    }
    cursor.0 = 0;
    let Some(Contents { heading, lines, choices }) = contents else { return };

    let veil = BackgroundColor(INK.with_alpha(if *menu == Menu::Title { 0.0 } else { 0.7 }));
    let page = commands.spawn((ChildOf(*root), Page, style::band(px(0), px(0)), veil)).id();
    let card =
        Node { min_width: px(480), max_width: px(860), padding: UiRect::axes(px(60), px(38)), ..style::column(2.0) };
    commands.spawn((ChildOf(page), card)).with_children(|card| {
        if *menu == Menu::Title {
            card.spawn((
                kit.picture("logo"),
                Node { width: px(640), height: px(220), margin: UiRect::bottom(px(16)), ..default() },
            ));
        } else {
            card.spawn(kit.backing("panel", Vec2::splat(48.0)));
            card.spawn((kit.text(&heading, 40.0, GOLD), Node { margin: UiRect::bottom(px(8)), ..default() }));
        }
        for line in lines {
            card.spawn((kit.italic(&line, 20.0, BONE), Node { margin: UiRect::bottom(px(12)), ..default() }));
        }
        match **menu {
            Menu::Controls => list_controls(card, &kit),
            Menu::Map => drop(card.spawn((MapFrame, Node::default()))),
            _ => {}
        }
        for (index, (label, choice)) in choices.into_iter().enumerate() {
            let node =
                Node { min_width: px(300), height: px(52), padding: UiRect::horizontal(px(50)), ..style::row(0.0) };
            let words = kit.text(&label, 24.0, BONE);
            card.spawn((
                Button { index, choice },
                Name::new(label),
                node,
                children![kit.backing("button", Vec2::new(48.0, 8.0)), words],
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
                things.iter().filter(|(.., lights)| lights.radius() > 1.3).filter_map(|(_, at, _)| chart.pixel_of(at.0))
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
