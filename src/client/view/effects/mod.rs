//! What cues look like: flying dirt, sparks, shakes, warnings on the ground, and the player's mood.

mod ailments;
mod bursts;
mod mood;
mod particles;
mod quakes;
mod warnings;

use bevy::math::Affine2;
use bevy::prelude::*;

use self::particles::{Burst, Particles};
use self::quakes::quake_of;
use super::canvas::{Brush, Canvas, Layer, Shading};
use super::materials::Mood;
use super::{Figures, Lens, mound_points, to_stage};
use crate::client::Frame;
use crate::client::art::Art;
use crate::client::session::{Jumped, SceneTime, Session};
use crate::sim::core::graph::InState;
use crate::sim::core::locomotion::Steering;
use crate::sim::core::{Cue, Effect, Event, Facing, Id, Position, Tagged, Tags};
use crate::sim::creatures::guardian::laser::Laser;
use crate::sim::creatures::guardian::spikes::Trail;
use crate::sim::creatures::worm_boss::Arches;
use crate::sim::kinds::Kind;
use crate::sim::vitals::health::Health;

pub fn plugin(app: &mut App) {
    app.add_plugins((particles::plugin, ailments::plugin, warnings::plugin)).add_systems(
        Update,
        (
            (calm_down.run_if(on_message::<Jumped>), show_cues, mood::feel)
                .chain()
                .in_set(Frame::Follow)
                .after(super::figures::track),
            (mark_destination, churn_the_soil, crack_the_ground).in_set(Frame::Paint),
        ),
    );
}

fn calm_down(mut mood: ResMut<Mood>, mut particles: ResMut<Particles>) {
    *mood = default();
    particles.clear();
}

fn show_cues(
    mut cues: MessageReader<Cue>,
    states: Query<(&Id, &InState)>,
    lasers: Query<(&Id, &Laser)>,
    facings: Query<(&Id, &Facing)>,
    session: Res<Session>,
    time: Res<SceneTime>,
    mut figures: ResMut<Figures>,
    mut particles: ResMut<Particles>,
    mut lens: ResMut<Lens>,
    mut mood: ResMut<Mood>,
) {
    for cue in cues.read() {
        let at = if let Event::Shattered { at } = cue.event { Some(at) } else { cue.at };
        let state = || states.iter().find(|(id, _)| **id == cue.id).map(|(_, state)| state.name);
        if let (Some(quake), Some(at)) = (quake_of(cue, state), at) {
            lens.quake(at, quake);
        }
        let Some(at) = at.filter(|at| lens.view.inflate(4.0).contains(to_stage(*at))) else { continue };
        let is_player = Some(cue.id) == session.player;
        match cue.event {
            Event::Attacked { by, hit } if hit.redirect.is_none() => {
                let from = by.and_then(|by| figures.ground_point(by)).unwrap_or(at);
                figures.strike(hit.through.unwrap_or(cue.id), time.ticks, (at - from).normalize_or_zero());
                lens.jolt(to_stage(at), if is_player { 0.22 } else { 0.05 });
                mood.pain = if is_player && hit.damage > 0.0 { 1.0 } else { mood.pain };
            }
            Event::Worked { .. } => figures.strike(cue.id, time.ticks, Vec2::X * 0.5),
            Event::Effect { effect: Effect::PostRise | Effect::SpikeRise } => figures.raise(cue.id, time.ticks),
            Event::Blast => {
                let scale = lasers.iter().find(|(id, _)| **id == cue.id).map_or(1.0, |(_, laser)| laser.scales.sparks);
                particles.emit(&bursts::laser_sparks(scale), at);
            }
            Event::Effect { effect: Effect::GestaltTrail } => {
                let heading = facings.iter().find(|(id, _)| **id == cue.id).map(|(_, facing)| facing.0);
                particles.emit(&bursts::gestalt_trail(heading), at);
            }
            Event::OnAlterGuardianLasered => figures.graze(cue.id, time.ticks),
            Event::Effect { effect: Effect::BossHurt | Effect::SegmentBurst } => lens.jolt(to_stage(at), 0.1),
            Event::Effect { effect: Effect::ChewThud } if is_player => lens.jolt(to_stage(at), 0.15),
            Event::RecoilOff { .. } => lens.jolt(to_stage(at), 0.15),
            Event::Effect { effect: Effect::BombBurst } => lens.jolt(to_stage(at), 0.35),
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

/// A spike shatters by a cue of its own, with no dust or chips.
fn bursts_of(cue: &Cue) -> &'static [Burst] {
    match (cue.event, cue.kind) {
        (Event::WorkFinished { .. }, Kind::Spike) => &[],
        _ => bursts::of(&cue.event),
    }
}

/// A running trail cracks the ground every few ticks.
fn crack_the_ground(
    trails: Query<(&Position, &Tagged), With<Trail>>,
    time: Res<SceneTime>,
    mut particles: ResMut<Particles>,
) {
    if is_a_beat(&time, 7.5) {
        for (at, _) in trails.iter().filter(|(_, tags)| tags.all().contains(Tags::MOVING)) {
            [&bursts::CRACK, &bursts::CHURNED].into_iter().for_each(|burst| particles.emit(burst, at.0));
        }
    }
}

/// Whether this frame holds one of so many even beats a second.
fn is_a_beat(time: &SceneTime, a_second: f32) -> bool {
    (time.seconds() * a_second).floor() > ((time.seconds() - time.delta) * a_second).floor()
}

/// Dirt flies from the mounds of an arch for as long as it flows.
fn churn_the_soil(worms: Query<(&Arches, &Health)>, time: Res<SceneTime>, mut particles: ResMut<Particles>) {
    if is_a_beat(&time, 8.0) {
        let living = worms.iter().filter(|(_, health)| !health.meter.is_empty());
        for chunk in living.flat_map(|(arches, _)| &arches.chunks).filter(|chunk| chunk.has_live_thorns()) {
            mound_points(chunk).for_each(|at| particles.emit(&bursts::CHURNED, at - Vec2::Y * 0.7));
        }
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

    #[test]
    fn a_spike_raises_no_dust_as_it_breaks() {
        let broken = |kind| Cue { tick: 1, id: Id(1), kind, at: None, event: Event::WorkFinished { by: None } };
        assert!(bursts_of(&broken(Kind::Spike)).is_empty() && !bursts_of(&broken(Kind::Skeleton)).is_empty());
    }
}
