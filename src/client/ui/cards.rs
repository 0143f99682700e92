//! The encounters' cards: a picture of each, and the briefing and best time of the one that is lit.

use bevy::prelude::*;

use super::layout::Face;
use super::menu::{Button, Choice, Cursor};
use super::style::{self, BONE, GOLD, Kit};
use crate::Scenario;
use crate::client::Frame;
use crate::client::screens::Menu;
use crate::client::settings::Settings;
use crate::client::wording::clock_time;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (brief, show_best_times).run_if(in_state(Menu::Encounters)).in_set(Frame::Present));
}

/// Of the size that the frame is drawn at.
const SCALE: f32 = 0.9;

/// The encounter that it is for.
#[derive(Component, Default)]
struct Briefing(&'static str);

#[derive(Component)]
struct BestTime(&'static str);

pub fn dress(button: &mut EntityCommands, kit: &Kit, name: &str, key: &'static str) {
    let placed = |left, top, width, height| style::placed(left * SCALE, top * SCALE, width * SCALE, height * SCALE);
    let picture = ImageNode::new(kit.art.picture(&format!("cards/{key}"))).with_mode(NodeImageMode::Stretch);
    let corner = Node { justify_content: JustifyContent::End, ..placed(12.0, 86.0, 172.0, 24.0) };
    button.insert((
        Node { width: px(200.0 * SCALE), height: px(150.0 * SCALE), ..default() },
        children![
            (picture, placed(8.0, 8.0, 184.0, 104.0)),
            (Face(["hud/card", "hud/card-lit"]), kit.picture("card"), style::fill()),
            (corner, children![(BestTime(key), kit.text("", 17.0, GOLD))]),
            (placed(0.0, 114.0, 200.0, 30.0), children![kit.text(name, 19.0, BONE)]),
        ],
    ));
}

pub fn briefing(kit: &Kit) -> impl Bundle + use<> {
    let room = Node { width: px(880), height: px(76), ..style::row(0.0) };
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

fn show_best_times(settings: Res<Settings>, mut times: Query<(&BestTime, &mut Text), Added<BestTime>>) {
    for (BestTime(key), mut text) in &mut times {
        text.0 = settings.best_times.get(*key).map_or(String::new(), |best| format!("Best {}", clock_time(*best)));
    }
}
