//! Which cues shake the ground.

use bevy::prelude::*;

use crate::client::Frame;
use crate::client::view::CameraView;
use crate::client::view::camera::Quake;
use crate::sim::core::graph::{InState, StateName};
use crate::sim::core::{Cue, Effect, Event, Id, Kind};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, shake.in_set(Frame::Follow));
}

fn shake(mut cues: MessageReader<Cue>, states: Query<(&Id, &InState)>, mut camera_view: ResMut<CameraView>) {
    for cue in cues.read() {
        let state = || states.iter().find(|(id, _)| **id == cue.id).map(|(_, state)| state.name);
        if let (Some(quake), Some(at)) = (quake_of(cue, state), cue.at) {
            camera_view.quake(at, quake);
        }
    }
}

/// The guardian's slams share one cue, so its state tells them apart.
fn quake_of(cue: &Cue, state: impl FnOnce() -> Option<StateName>) -> Option<Quake> {
    const HEAVY: Vec2 = Vec2::splat(0.55);
    const LIGHT: Vec2 = Vec2::splat(0.35);
    let (strength, seconds, range) = match cue.event {
        Event::NewState { state: StateName::Erupt } if cue.kind == Kind::SpikeTrail => (LIGHT, 0.25, 45.0),
        Event::Became => (HEAVY, 1.2, 40.0),
        Event::Effect { effect } => match effect {
            Effect::BossPound | Effect::BossDeath | Effect::CentipedeFlip => (HEAVY, 0.5, 40.0),
            Effect::Trample => (HEAVY * Vec2::X, 0.5, 40.0),
            Effect::GuardianRise => (LIGHT, 0.5, 40.0),
            Effect::LaserFire => (LIGHT, 0.7, 30.0),
            Effect::GuardianSlam => match state() {
                _ if cue.kind == Kind::Prism => (HEAVY, 0.75, 40.0),
                Some(StateName::Spikes) => (HEAVY, 0.75, 50.0),
                Some(StateName::Death) => (HEAVY, 0.5, 60.0),
                _ => (HEAVY, 0.75, 30.0),
            },
            _ => return None,
        },
        _ => return None,
    };
    Some(Quake { strength, seconds, range })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::Id;

    #[test]
    fn each_quake_has_its_own_length_and_range_and_only_a_trample_is_sideways() {
        let cued = |effect| Event::Effect { effect };
        for (kind, state, event, expected) in [
            (Kind::Guardian, StateName::Chop, cued(Effect::GuardianSlam), (0.75, 30.0, false)),
            (Kind::Guardian, StateName::Spikes, cued(Effect::GuardianSlam), (0.75, 50.0, false)),
            (Kind::Guardian, StateName::Death, cued(Effect::GuardianSlam), (0.5, 60.0, false)),
            (Kind::Prism, StateName::Death, cued(Effect::GuardianSlam), (0.75, 40.0, false)),
            (Kind::Prism, StateName::Beam, cued(Effect::LaserFire), (0.7, 30.0, false)),
            (Kind::SpikeTrail, StateName::Erupt, Event::NewState { state: StateName::Erupt }, (0.25, 45.0, false)),
            (Kind::CentipedeHead, StateName::Walk, cued(Effect::Trample), (0.5, 40.0, true)),
        ] {
            let quake =
                quake_of(&Cue { tick: 1, id: Id(1), kind, variant: None, at: None, event }, || Some(state)).unwrap();
            assert_eq!((quake.seconds, quake.range, quake.strength.y == 0.0), expected);
        }
    }
}
