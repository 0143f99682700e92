//! A heading over the picture: the scenario's briefing, or the name of a region or a room as it is entered.

use bevy::ecs::message::MessageCursor;
use bevy::prelude::*;

use super::Hud;
use super::fit::Fitted;
use super::prompt::Detour;
use super::style::{self, BONE, GOLD, Kit};
use crate::client::Frame;
use crate::client::focus::Focus;
use crate::client::session::{SceneTime, Session, Staged};
use crate::client::view::BossFocus;
use crate::sim::core::{Access, Region};
use crate::sim::expedition::Expedition;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (find_news.pipe(write_caption), fade_caption).chain().in_set(Frame::Paint));
}

/// In seconds: how long it takes to read, and how much longer for each letter.
const READING_TIME: (f32, f32) = (3.0, 0.04);
/// From the middle of a side room. That is from the road, before its foes have noticed.
const SIGN_SEEN: f32 = 22.0;
const FADE_TIME: f32 = 0.5;

/// The scene's time at which it is gone, in seconds.
#[derive(Component)]
pub struct Caption(f32);

/// An empty heading only clears the last.
fn find_news(
    world: &World,
    mut staged: Local<MessageCursor<Staged>>,
    mut named: Local<Vec<Region>>,
    mut signs_read: Local<Vec<Vec2>>,
) -> Option<[String; 2]> {
    let session = world.resource::<Session>();
    let at = session.player.and_then(|player| world.position(player));
    let region = Expedition::of(world).zip(at).and_then(|(expedition, at)| expedition.region_at(at));
    if staged.read(world.resource()).count() > 0 {
        (*named, *signs_read) = (Vec::from_iter(region), Vec::new());
        if let Some(region) = region.filter(|region| *region != Region::Camp) {
            return Some([region.name().into(), region.motto().into()]);
        }
        let briefed = session.scenario.as_ref().filter(|scenario| !scenario.briefing.is_empty());
        return Some(briefed.map_or(default(), |scenario| [scenario.name.clone(), scenario.briefing.clone()]));
    }
    let places = Expedition::of(world).into_iter().flat_map(|expedition| &expedition.places);
    let mut near =
        places.filter(|it| at.is_some_and(|at| at.distance(it.at) < SIGN_SEEN) && !signs_read.contains(&it.at));
    if let Some((at, sign)) = near.find_map(|place| Some((place.at, place.room.clone()?))) {
        signs_read.push(at);
        return Some([sign.name, sign.words]);
    }
    let entered = region.filter(|region| !named.contains(region) && world.resource::<BossFocus>().boss.is_none())?;
    named.push(entered);
    Some([entered.name().into(), entered.motto().into()])
}

fn write_caption(
    In(news): In<Option<[String; 2]>>,
    mut commands: Commands,
    kit: Kit,
    time: Res<SceneTime>,
    session: Res<Session>,
    hud: Single<Entity, With<Hud>>,
    old: Query<Entity, With<Caption>>,
) {
    let Some([heading, words]) = news else { return };
    old.iter().for_each(|caption| commands.entity(caption).despawn());
    if !heading.is_empty() {
        // One that time has waited for has been read.
        let lasts = if session.is_briefing { 0.0 } else { READING_TIME.0 + READING_TIME.1 * words.len() as f32 };
        let caption = Caption(time.seconds() + lasts + FADE_TIME);
        let band = Node { padding: UiRect::new(px(16), px(16), px(44), px(60)), ..style::band(auto(), auto()) };
        let band = (band, Fitted(|fit, node| node.top = px(fit.pick([40, 130, 20]))));
        // Between the goal and the dials.
        let narrow = Fitted(|fit, node| node.max_width = fit.pick([auto(), auto(), px(520)]));
        let lines = children![
            (kit.text(&heading, kit.fit.pick([46.0, 38.0, 34.0]), GOLD), Detour::Below),
            (kit.italic(&words, kit.fit.pick([21.0, 21.0, 19.0]), BONE), Detour::Below, narrow)
        ];
        let mut caption =
            commands.spawn((ChildOf(*hud), caption, band, BackgroundGradient::default(), ZIndex(-1), lines));
        if session.is_briefing {
            caption.with_child(kit.text("Move when you are ready", 19.0, GOLD));
        }
    }
}

fn fade_caption(
    mut commands: Commands,
    time: Res<SceneTime>,
    focus: Res<Focus>,
    caption: Single<(Entity, &mut Caption, &Children, &mut BackgroundGradient)>,
    mut letters: Query<(&mut TextColor, &mut TextShadow)>,
) {
    let (entity, mut caption, lines, mut shade) = caption.into_inner();
    if focus.is_in_a_fight {
        caption.0 = caption.0.min(time.seconds() + FADE_TIME);
    }
    let alpha = ((caption.0 - time.seconds()) / FADE_TIME).clamp(0.0, 1.0);
    if alpha == 0.0 {
        return commands.entity(entity).despawn();
    }
    for line in lines {
        if let Ok((mut colour, mut shadow)) = letters.get_mut(*line) {
            style::fade(&mut colour, &mut shadow, alpha);
        }
    }
    *shade = style::pool([px(520), px(110)], alpha);
}
