//! Words above heads.

use bevy::ecs::message::MessageCursor;
use bevy::prelude::*;

use super::prompt::{Detour, step_aside};
use super::style::{self, BONE, Kit};
use super::{Hud, creatures};
use crate::client::Frame;
use crate::client::focus::Focus;
use crate::client::input::Examined;
use crate::client::session::{Jumped, SceneTime, Session};
use crate::client::view::{BossFocus, CameraView, Figures, to_stage};
use crate::sim::catalog::{KindExt, Traits};
use crate::sim::core::{Access, Cue, Effect, Event, Id, Kind};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (listen.pipe(speak), follow_speakers).chain().in_set(Frame::Present));
}

/// Above the top of the speaker's figure.
const CLEARANCE: f32 = 0.5;
/// Damage numbers rise through this.
const ROOM_FOR_NUMBERS: f32 = 2.2;
/// The swallowed have no figure, and can still speak.
const UNSEEN_HEIGHT: f32 = 2.0;
const FADE_TIME: f32 = 0.3;
/// The radii of the shade behind the words, over their size.
const SHADE_SPREAD: Vec2 = Vec2::new(0.75, 0.85);
const SHADE_DEPTH: f32 = 0.9;

#[derive(Component)]
struct Speech {
    speaker: Id,
    /// Above the speaker's feet. It is fixed at first, so that the words do not bob with the figure.
    height: f32,
    /// In seconds of the scene's time.
    until: f32,
}

fn listen(
    world: &World,
    mut examined: Local<MessageCursor<Examined>>,
    mut cues: Local<MessageCursor<Cue>>,
) -> Vec<(Id, String)> {
    let player = world.resource::<Session>().player;
    let descriptions = examined.read(world.resource()).filter_map(|&Examined(thing)| {
        let usual = world.kind(thing)?.blueprint().text(world.tags(thing)).description;
        Some((player?, creatures::list_the_swallowed(world, thing).unwrap_or(usual.into())))
    });
    let remarks = cues.read(world.resource()).filter(|cue| !is_for_no_bubble(world, cue));
    descriptions.chain(remarks.filter_map(|cue| Some((cue.id, remark(cue)?.into())))).collect()
}

/// What a boss says goes under its bar. A player's cries and musings would only cover it.
fn is_for_no_bubble(world: &World, cue: &Cue) -> bool {
    let is_idle_talk = match cue.event {
        Event::Said { line } => cue.kind.blueprint().tactics.lines.as_ref().is_some_and(|it| it.battle.contains(&line)),
        event => matches!(event, Event::GoEnlightened | Event::GoInsane),
    };
    match world.resource::<BossFocus>().boss {
        Some(boss) => is_idle_talk || cue.id == boss,
        None => is_idle_talk && world.resource::<Focus>().is_in_a_fight,
    }
}

fn remark(cue: &Cue) -> Option<&'static str> {
    Some(match cue.event {
        Event::Effect { effect: Effect::DarknessWarning } => "Something is breathing beside me.",
        Event::Said { line } => line,
        Event::WeaponTooWeak => "Too hard for this. I need a pickaxe.",
        Event::Effect { effect: Effect::FlareFizzle } => "A flare needs a lantern with fuel to spare.",
        Event::Missed => "Nothing but air.",
        Event::Effect { effect: Effect::WorkStart } => "Splendid. Do keep them off me.",
        Event::Effect { effect: Effect::WorkWave } => "Here they come!",
        Event::Effect { effect: Effect::WorkSuccess } => "It works! It actually works!",
        Event::Effect { effect: Effect::CannotAfford } => "I am short of nuggets.",
        Event::Effect { effect: Effect::RainWarning } => "That smell. Acid rain is coming.",
        Event::Effect { effect: Effect::Reward } if cue.kind == Kind::Player => "I can use these.",
        Event::GoEnlightened => "Everything is so very clear.",
        Event::GoInsane => "The walls have begun to whisper.",
        Event::Effect { effect: Effect::ShadeWhisper } => "…lamplighter…",
        Event::Broke { item } if Traits::of(item).is_armour => "My armour is in pieces.",
        Event::Broke { .. } => "That was the last of it.",
        _ => return None,
    })
}

fn speak(
    In(lines): In<Vec<(Id, String)>>,
    mut commands: Commands,
    kit: Kit,
    time: Res<SceneTime>,
    hud: Single<Entity, With<Hud>>,
    figures: Res<Figures>,
    (session, focus, boss_focus): (Res<Session>, Res<Focus>, Res<BossFocus>),
    mut earlier: Query<&mut Speech>,
) {
    for (index, &(speaker, ref line)) in lines.iter().enumerate() {
        if lines[index + 1..].iter().any(|(later, _)| *later == speaker) {
            continue;
        }
        earlier.iter_mut().filter(|speech| speech.speaker == speaker).for_each(|mut speech| speech.until = f32::MIN);
        let Some(at) = figures.ground_point(speaker) else { continue };
        let head = figures.bounds(speaker).map_or(UNSEEN_HEIGHT, |bounds| bounds.max.y - to_stage(at).y);
        let is_fighting = session.player == Some(speaker) && (focus.is_in_a_fight || boss_focus.boss.is_some());
        let height = head + CLEARANCE + if is_fighting { ROOM_FOR_NUMBERS } else { 0.0 };
        let until = time.seconds() + (line.len() as f32 * 0.07).max(2.0);
        commands.spawn((
            ChildOf(*hud),
            Speech { speaker, height, until },
            style::pinned(),
            BackgroundGradient::default(),
            children![(kit.italic(line, 21.0, BONE), Detour::Above)],
        ));
    }
}

fn follow_speakers(
    mut commands: Commands,
    time: Res<SceneTime>,
    figures: Res<Figures>,
    camera_view: Res<CameraView>,
    scale: Res<UiScale>,
    mut jumps: MessageReader<Jumped>,
    mut speeches: Query<(Entity, &Speech, &mut Node, &mut BackgroundGradient, &Children)>,
    mut letters: Query<(&mut TextColor, &mut TextShadow, &ComputedNode)>,
    others: Query<(&Detour, &ComputedNode, &UiGlobalTransform)>,
) {
    let is_stale = jumps.read().count() > 0;
    for (entity, speech, mut node, mut shade, children) in &mut speeches {
        let left = speech.until - time.seconds();
        let Some(at) = figures.ground_point(speech.speaker).filter(|_| left > 0.0 && !is_stale) else {
            commands.entity(entity).despawn();
            continue;
        };
        if let Ok((mut colour, mut shadow, words)) = letters.get_mut(children[0]) {
            // Layout is in physical pixels.
            let to_screen = words.inverse_scale_factor * scale.0;
            let caption =
                others.iter().filter(|(detour, ..)| matches!(detour, Detour::Below)).map(|(detour, node, at)| {
                    (Rect::from_center_size(at.translation * to_screen, node.size * to_screen), *detour)
                });
            let (size, wanted) =
                (words.size * to_screen, camera_view.to_screen(to_stage(at) + Vec2::Y * speech.height));
            // The words of one who is in view stay in view.
            let is_in_view =
                (0.0..camera_view.size.x).contains(&wanted.x) && (-size.y..camera_view.size.y).contains(&wanted.y);
            let spot = if is_in_view { wanted.max(size / 2.0).min(camera_view.size - size / 2.0) } else { wanted };
            style::pin(&mut node, step_aside(spot, size, caption.collect()), &scale);
            let alpha = (left / FADE_TIME).min(1.0);
            style::fade(&mut colour, &mut shadow, alpha);
            let radii = (words.size * words.inverse_scale_factor * SHADE_SPREAD).min(style::PINNED_SIZE / 2.0);
            *shade = style::pool(radii.to_array().map(px), alpha * SHADE_DEPTH);
        }
    }
}
