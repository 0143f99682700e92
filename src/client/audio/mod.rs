//! Sound: recipes played in stereo by where they happen.

mod creatures;
mod cues;
mod loops;
mod mixer;
mod sounds;
mod synth;

use bevy::audio::{AddAudioSource, AudioPlugin};
use bevy::prelude::*;

pub use self::mixer::Mixer;
pub use self::sounds::Sounds;
#[cfg(not(target_arch = "wasm32"))]
pub use self::synth::SAMPLE_RATE;
use super::Frame;
use super::art::noise;
use super::settings::{Settings, Slider};
use super::spare_time::SpareTime;
use super::view::{CameraView, to_stage};
use crate::client::messages::Play;

pub fn plugin(app: &mut App) {
    if app.is_plugin_added::<AudioPlugin>() {
        app.add_audio_source::<Mixer>().add_plugins(mixing).add_systems(Startup, plug_in);
    }
}

/// Keeps the [`Mixer`] fed, whether or not a device plays it.
pub fn mixing(app: &mut App) {
    app.init_resource::<Mixer>().init_resource::<Sounds>().add_systems(
        Update,
        (
            render_ahead,
            cues::hear_cues,
            play,
            loops::hear_the_cave.pipe(mix_beds),
            loops::hear_boss_music.pipe(mix_beds),
            creatures::hear_bosses.pipe(mix_beds),
            loops::hear_the_place.pipe(mix_beds),
        )
            .chain()
            .in_set(Frame::Present),
    );
}

const MASTER_GAIN: f32 = 0.6;
/// Nothing is heard from further than this from the middle of the picture.
const EARSHOT: f32 = 26.0;

fn plug_in(mut commands: Commands, mixer: Res<Mixer>, mut sources: ResMut<Assets<Mixer>>) {
    commands.spawn(AudioPlayer(sources.add(mixer.clone())));
}

/// Squared, so that each step of a slider sounds about as large as the last.
fn volume(settings: &Settings, name: &str) -> f32 {
    let own = if name.ends_with("_music") { Slider::Music } else { Slider::Effects };
    MASTER_GAIN * (settings.factor(Slider::Volume) * settings.factor(own)).powi(2)
}

/// So that no sound has to be made at the moment when it is wanted.
fn render_ahead(mut sounds: ResMut<Sounds>, time: Res<Time<Real>>, mut spare_time: Local<SpareTime>) {
    spare_time.spend(&time, || sounds.render_a_little());
}

/// How loud a point on the ground is in the left ear and in the right.
fn loudness(camera_view: &CameraView, at: Vec2) -> Vec2 {
    let pan = ((at.x - camera_view.focus.x) / 12.0).clamp(-0.8, 0.8);
    let nearness = (1.0 - to_stage(at).distance(camera_view.focus) / EARSHOT).max(0.0);
    Vec2::new(1.0 - pan, 1.0 + pan).min(Vec2::ONE) * nearness.powi(2)
}

fn play(
    mut requests: MessageReader<Play>,
    sounds: Res<Sounds>,
    mixer: Res<Mixer>,
    settings: Res<Settings>,
    camera_view: Res<CameraView>,
    mut count: Local<i32>,
) {
    let mut started = Vec::new();
    for &Play { name, at, pitch, gain } in requests.read() {
        let gains = at.map_or(Vec2::ONE, |at| loudness(&camera_view, at) * gain);
        let Some(samples) = sounds.samples(name).filter(|_| gains != Vec2::ZERO && !started.contains(&name)) else {
            continue;
        };
        started.push(name);
        *count = count.wrapping_add(1);
        // A sound of the world is never quite the same twice.
        let speed = pitch * at.map_or(1.0, |_| 0.92 + 0.16 * noise(*count, 0, 50));
        mixer.play(samples, gains * volume(&settings, name), speed);
    }
}

fn mix_beds(In(levels): In<loops::Levels>, mut sounds: ResMut<Sounds>, mixer: Res<Mixer>, settings: Res<Settings>) {
    for (name, level) in levels {
        mixer.set_bed(name, level * volume(&settings, name), || sounds.when_ready(name));
    }
}
