//! What cues look like: flying dirt, sparks, shakes, warnings on the ground, and the player's mood.

mod ailments;
pub mod bursts;
mod mood;
mod moves;
pub mod particles;
mod warnings;

use bevy::math::Affine2;
use bevy::prelude::*;

use self::particles::{Burst, Particles};
use super::canvas::{Brush, Canvas, Layer, Shading};
use super::materials::Mood;
use super::{CameraView, Figures, to_stage};
use crate::client::Frame;
use crate::client::art::{Art, Look};
use crate::client::session::{Jumped, SceneTime, Session};
use crate::sim::core::locomotion::Steering;
use crate::sim::core::{Cue, Effect, Event, Facing, Hit, Id, Tagged, Tags};

pub fn plugin(app: &mut App) {
    app.add_plugins((particles::plugin, ailments::plugin, moves::plugin, warnings::plugin)).add_systems(
        Update,
        (
            (calm_down.run_if(on_message::<Jumped>), show_cues, mood::feel)
                .chain()
                .in_set(Frame::Follow)
                .after(super::figures::track),
            mark_destination.in_set(Frame::Paint),
        ),
    );
}

pub fn calm_down(mut mood: ResMut<Mood>, mut particles: ResMut<Particles>) {
    *mood = default();
    particles.clear();
}

fn show_cues(
    mut cues: MessageReader<Cue>,
    facings: Query<(&Id, &Facing)>,
    session: Res<Session>,
    time: Res<SceneTime>,
    mut figures: ResMut<Figures>,
    mut particles: ResMut<Particles>,
    mut camera_view: ResMut<CameraView>,
    mut mood: ResMut<Mood>,
) {
    for cue in cues.read() {
        let at = if let Event::Shattered { at } = cue.event { Some(at) } else { cue.at };
        let Some(at) = at.filter(|at| camera_view.view.inflate(4.0).contains(to_stage(*at))) else { continue };
        let is_player = Some(cue.id) == session.player;
        match cue.event {
            Event::Attacked { by, hit } if hit.redirect.is_none() => {
                let from = by.and_then(|by| figures.ground_point(by)).unwrap_or(at);
                let (struck, weight) = (hit.through.unwrap_or(cue.id), weight_of(hit));
                figures.strike(struck, time.ticks, (at - from).normalize_or_zero() * weight);
                for id in by.filter(|_| !hit.is_projectile && hit.weapon.is_some()).into_iter().chain([struck]) {
                    figures.freeze(id, time.ticks, weight);
                }
                camera_view.jolt(to_stage(at), weight * if is_player { 0.22 } else { 0.06 });
                mood.pain = if is_player && hit.damage > 0.0 { 1.0 } else { mood.pain };
            }
            Event::Flared => camera_view.jolt(to_stage(at), 0.15),
            Event::Worked { .. } => figures.strike(cue.id, time.ticks, Vec2::X * 0.5),
            Event::Effect { effect: Effect::PostRise | Effect::SpikeRise } => figures.raise(cue.id, time.ticks),
            Event::Effect { effect: Effect::GestaltTrail } => {
                let heading = facings.iter().find(|(id, _)| **id == cue.id).map(|(_, facing)| facing.0);
                particles.emit(&bursts::gestalt_trail(heading), at);
            }
            Event::OnAlterGuardianLasered => figures.graze(cue.id, time.ticks),
            Event::Effect { effect: Effect::BossHurt | Effect::SegmentBurst } => camera_view.jolt(to_stage(at), 0.1),
            Event::Effect { effect: Effect::ChewThud } if is_player => camera_view.jolt(to_stage(at), 0.15),
            Event::RecoilOff { .. } => camera_view.jolt(to_stage(at), 0.15),
            Event::Effect { effect: Effect::BombBurst } => camera_view.jolt(to_stage(at), 0.35),
            _ => {}
        }
        if matches!(cue.event, Event::Attacked { .. } | Event::Blocked { .. }) {
            figures.dazzle_if_grazed(cue.id, time.ticks);
        }
        for burst in bursts_of(cue) {
            particles.emit(burst, at);
        }
    }
}

/// How heavy a blow is to look and sound, from 0.5 to 2. A spear's is 1, and armour makes none lighter.
pub fn weight_of(hit: Hit) -> f32 {
    const USUAL: f32 = 34.0;
    (hit.in_all.max(hit.original) / USUAL).clamp(0.5, 2.0)
}

fn bursts_of(cue: &Cue) -> &'static [Burst] {
    match cue.event {
        Event::WorkFinished { .. } if Look::of(cue.kind).breaks_cleanly => &[],
        _ => bursts::of(&cue.event),
    }
}

fn mark_destination(
    walkers: Query<(&Id, &Steering, &Tagged)>,
    session: Res<Session>,
    time: Res<SceneTime>,
    art: Res<Art>,
    mut canvas: ResMut<Canvas>,
) {
    let player = walkers.iter().find(|(id, _, tags)| Some(**id) == session.player && tags.all().contains(Tags::MOVING));
    if let Some(point) = player.and_then(|(_, steering, _)| steering.end_of_the_walk()) {
        let size = Vec2::splat(0.36 + 0.03 * (time.seconds() * 8.0).sin());
        let brush = Brush { alpha: 0.6, shading: Shading::Lit(0.9), ..Brush::new(Layer::Floor, to_stage(point)) };
        canvas.stamp(&art, "fx/ring", Affine2::from_scale_angle_translation(size, 0.0, brush.foot), brush);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::Kind;

    #[test]
    fn a_spike_raises_no_dust_as_it_breaks() {
        let broken =
            |kind| Cue { tick: 1, id: Id(1), kind, variant: None, at: None, event: Event::WorkFinished { by: None } };
        assert!(bursts_of(&broken(Kind::Spike)).is_empty() && !bursts_of(&broken(Kind::Skeleton)).is_empty());
    }
}
