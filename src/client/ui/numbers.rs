//! Damage numbers, and the words for a blow that did none.

use bevy::prelude::*;

use super::Hud;
use super::style::{self, BONE, Kit, PARCHMENT};
use crate::client::Frame;
use crate::client::art::noise;
use crate::client::session::{Jumped, SceneTime, Session};
use crate::client::view::{CameraView, Figures, to_stage};
use crate::sim::catalog::KindExt;
use crate::sim::core::{Cue, Effect, Event, Stimulus, Tags};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (spawn_numbers, float_numbers).chain().in_set(Frame::Present));
}

const LIFE: f32 = 1.2;
const MOST: usize = 30;
const OWN_BLOOD: Color = Color::srgb_u8(0xff, 0x7a, 0x5c);
const ELECTRIC: Color = Color::srgb_u8(0xff, 0xf0, 0x7a);
const PLANAR: Color = Color::srgb_u8(0xa9, 0xf0, 0xdf);

#[derive(Component)]
struct Number {
    /// On the stage.
    origin: Vec2,
    drift: f32,
    born: f32,
}

/// A whole number, which is never 0 for a wound.
fn figure(amount: f32) -> f32 {
    if amount < 0.05 { 0.0 } else { amount.round().max(1.0) }
}

fn wording(cue: &Cue, has_dodged: bool) -> Option<(String, Color)> {
    Some(match cue.event {
        Event::Attacked { hit, .. } if hit.in_all > 0.0 && hit.redirect.is_none() => {
            let words = match (figure(hit.in_all - hit.planar), figure(hit.planar)) {
                (physical, 0.0) => physical.to_string(),
                (0.0, planar) => format!("{planar} planar"),
                (physical, planar) => format!("{physical} + {planar} planar"),
            };
            let colour = match hit.stimulus {
                _ if cue.kind.blueprint().tags.contains(Tags::PLAYER) => OWN_BLOOD,
                Some(Stimulus::Electric) => ELECTRIC,
                _ if hit.planar > 0.0 => PLANAR,
                _ => BONE,
            };
            (words, colour)
        }
        Event::Blocked { .. } if has_dodged => ("dodged".into(), PARCHMENT),
        Event::Blocked { original, .. } if original > 0.0 => ("blocked".into(), PARCHMENT),
        _ => return None,
    })
}

/// A number that would start on the player, or rise through them, starts over their head.
fn clear_of(player: Option<Rect>, origin: Vec2) -> Vec2 {
    let is_in_the_way = |bounds: &Rect| bounds.inflate(0.4).contains(origin.with_y(origin.y + 0.4));
    player.filter(is_in_the_way).map_or(origin, |bounds| origin.with_y(bounds.max.y + 0.3))
}

fn spawn_numbers(
    mut commands: Commands,
    mut cues: MessageReader<Cue>,
    kit: Kit,
    time: Res<SceneTime>,
    camera_view: Res<CameraView>,
    figures: Res<Figures>,
    session: Res<Session>,
    hud: Single<Entity, With<Hud>>,
    live: Query<&Number>,
) {
    let (mut count, mut dodger) = (live.iter().len(), None);
    for cue in cues.read() {
        if cue.event == (Event::Effect { effect: Effect::Dodge }) {
            dodger = Some(cue.id);
        }
        let wound = match cue.event {
            Event::Attacked { hit, .. } => hit.through.and_then(|part| figures.ground_point(part)).or(cue.at),
            _ => cue.at,
        };
        let player = session.player.and_then(|player| figures.bounds(player));
        let origin = wound
            .map(|at| clear_of(player, to_stage(at) + Vec2::Y * 2.0))
            .filter(|origin| count < MOST && camera_view.view.contains(*origin));
        if let Some((origin, (words, colour))) = origin.zip(wording(cue, dodger == Some(cue.id))) {
            count += 1;
            let number = Number { origin, drift: noise(cue.tick as i32, count as i32, 60) - 0.5, born: time.seconds() };
            commands.spawn((ChildOf(*hud), number, style::pinned(), children![kit.text(&words, 28.0, colour)]));
        }
    }
}

fn float_numbers(
    mut commands: Commands,
    time: Res<SceneTime>,
    camera_view: Res<CameraView>,
    scale: Res<UiScale>,
    mut jumps: MessageReader<Jumped>,
    mut numbers: Query<(Entity, &Number, &mut Node, &Children)>,
    mut letters: Query<(&mut TextColor, &mut TextShadow)>,
) {
    let is_stale = jumps.read().count() > 0;
    for (entity, number, mut node, children) in &mut numbers {
        let along = (time.seconds() - number.born) / LIFE;
        if along >= 1.0 || is_stale {
            commands.entity(entity).despawn();
        } else if let Ok((mut colour, mut shadow)) = letters.get_mut(children[0]) {
            let risen = Vec2::new(number.drift * 1.4, 1.6) * EaseFunction::QuadraticOut.sample_clamped(along);
            style::pin(&mut node, camera_view.to_screen(number.origin + risen), &scale);
            style::fade(&mut colour, &mut shadow, (4.0 * (1.0 - along)).min(1.0));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn damage_reads_as_a_whole_number() {
        assert_eq!([20.6, 20.4, 0.3, 0.000_01].map(super::figure), [21.0, 20.0, 1.0, 0.0]);
    }
}
