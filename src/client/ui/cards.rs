//! The cards of encounters and arenas: a picture and a best time on each, and the briefing of the one that is lit.

use bevy::prelude::*;

use super::layout::Face;
use super::menu::{Button, Choice, Cursor};
use super::style::{self, BONE, GOLD, Kit};
use crate::Scenario;
use crate::arena::Document;
use crate::client::Frame;
use crate::client::art::thumbnails;
use crate::client::saves::{SaveRequest, SaveStore};
use crate::client::screens::Menu;
use crate::client::settings::Settings;
use crate::client::wording::clock_time;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (brief.run_if(in_state(Menu::Encounters)), show_best_times, draw_an_arena).in_set(Frame::Present),
    );
}

/// Of the size that the frame is drawn at.
const SCALE: f32 = 0.9;
/// In letters.
const LONGEST_NAME: usize = 19;

/// The encounter that it is for.
#[derive(Component, Default)]
struct Briefing(&'static str);

#[derive(Component)]
struct BestTime(Choice);

/// A picture that is still to be drawn, if it is of an arena.
#[derive(Component)]
struct Undrawn(Choice);

pub fn dress(button: &mut EntityCommands, kit: &Kit, name: &str, choice: Choice) {
    let placed = |left, top, width, height| style::placed(left * SCALE, top * SCALE, width * SCALE, height * SCALE);
    let picture = match choice {
        Choice::Play(key) => ImageNode::new(kit.art.picture(&format!("cards/{key}"))),
        _ => ImageNode::solid_color(style::INK),
    };
    let name = &match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.to_owned(),
    };
    let corner = Node { justify_content: JustifyContent::End, ..placed(12.0, 86.0, 172.0, 24.0) };
    button.insert((
        Node { width: px(200.0 * SCALE), height: px(150.0 * SCALE), ..default() },
        children![
            (Undrawn(choice), picture.with_mode(NodeImageMode::Stretch), placed(8.0, 8.0, 184.0, 104.0)),
            (Face(["hud/card", "hud/card-lit"]), kit.picture("card"), style::fill()),
            (corner, children![(BestTime(choice), kit.text("", 17.0, GOLD))]),
            (placed(0.0, 114.0, 200.0, 30.0), children![kit.text(name, 19.0, BONE)]),
        ],
    ));
}

pub fn briefing(kit: &Kit) -> impl Bundle + use<> {
    let room = Node { width: px(kit.fit.width(880.0)), min_height: px(76), ..style::row(0.0) };
    (room, children![(Briefing::default(), kit.italic("", 20.0, BONE))])
}

fn brief(cursor: Res<Cursor>, buttons: Query<&Button>, briefing: Single<(&mut Briefing, &mut Text)>) {
    let (mut briefing, mut text) = briefing.into_inner();
    if let Some(&Button { choice: Choice::Play(key), .. }) = buttons.iter().find(|button| button.index == cursor.0)
        && std::mem::replace(&mut briefing.0, key) != key
    {
        text.0 = Scenario::open(key).map(|scenario| scenario.briefing).unwrap_or_default();
    }
}

fn arena_of(choice: Choice, save_store: Option<&SaveStore>) -> Option<Document> {
    let Choice::Saves(SaveRequest::ShowArena(id)) = choice else { return None };
    Document::open(&id.text(&*save_store?.store()).ok()?).ok()
}

fn show_best_times(
    settings: Res<Settings>,
    save_store: Option<Res<SaveStore>>,
    mut times: Query<(&BestTime, &mut Text), Added<BestTime>>,
) {
    for (&BestTime(choice), mut text) in &mut times {
        let key = match choice {
            Choice::Play(key) => Some(key.to_owned()),
            _ => arena_of(choice, save_store.as_deref()).and_then(|arena| arena.playable().ok()?.contest()),
        };
        let best = key.and_then(|key| settings.best_times.get(&key));
        text.0 = best.map_or(String::new(), |best| format!("Best {}", clock_time(*best)));
    }
}

/// One in each frame.
fn draw_an_arena(
    mut commands: Commands,
    save_store: Option<Res<SaveStore>>,
    mut pictures: Query<(Entity, &Undrawn, &mut ImageNode)>,
    mut images: ResMut<Assets<Image>>,
) {
    let Some((entity, Undrawn(choice), mut picture)) = pictures.iter_mut().next() else { return };
    commands.entity(entity).try_remove::<Undrawn>();
    let Some(arena) = arena_of(*choice, save_store.as_deref()) else { return };
    let things: Vec<_> = arena.at_rest().spawns().iter().map(|spawn| (spawn.kind.kind, spawn.at)).collect();
    if let Some(plan) = thumbnails::plan(Vec2::new(368.0, 208.0), arena.at_rest().map(), &things) {
        (picture.image, picture.color) = (images.add(plan), Color::WHITE);
    }
}
