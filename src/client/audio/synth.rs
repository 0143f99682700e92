//! Renders the recipes in `assets/sounds.toml`, whose header gives every key and unit, into samples.

use std::f32::consts::{PI, TAU};

use serde::Deserialize;

use crate::save::gradual;

pub const SAMPLE_RATE: u32 = 22_050;
const RATE: f32 = SAMPLE_RATE as f32;
/// Sweeps move once in this many samples: too fine to hear, and it keeps `powf` and `tan` out of the inner loop.
const BLOCK: usize = 16;

/// One sound: layers mixed, set in a cave, and scaled to peak at `level`.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    level: f32,
    #[serde(default)]
    reverb: f32,
    #[serde(default)]
    pub looped: bool,
    #[serde(default)]
    length: f32,
    layers: Vec<Layer>,
}

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Layer {
    wave: Wave,
    db: f32,
    at: Vec<f32>,
    env: [f32; 3],
    pitch: Vec<f32>,
    notes: Vec<f32>,
    rough: f32,
    bands: Vec<Vec<f32>>,
    q: f32,
    growl: [f32; 2],
    drive: f32,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Wave {
    #[default]
    Sine,
    Saw,
    Noise,
    Grit,
}

impl Recipe {
    /// Mono samples within -1..1, the same on every call.
    pub fn render(&self) -> Vec<f32> {
        gradual::finish(self.render_gradually())
    }

    /// It gives way after each note.
    pub async fn render_gradually(&self) -> Vec<f32> {
        let (mut mix, mut seed) = (Vec::new(), 1);
        for layer in &self.layers {
            let times = if layer.at.is_empty() { &[0.0] } else { &layer.at[..] };
            for (i, &at) in times.iter().enumerate() {
                let note = layer.notes.iter().cycle().nth(i).unwrap_or(&0.0);
                let strike = layer.strike((note / 12.0).exp2(), &mut seed);
                mix.resize(mix.len().max(samples(at) + strike.len()), 0.0);
                add(&mut mix[samples(at)..], &strike, 10f32.powf(layer.db / 20.0));
                gradual::give_way().await;
            }
        }
        add_reverb(&mut mix, self.reverb).await;
        if self.looped {
            // What rings on past the end belongs to the next lap, so the seam is a sample like any other.
            let overhang = mix.split_off(samples(self.length).min(mix.len()));
            mix.resize(samples(self.length).max(1), 0.0);
            overhang.chunks(mix.len()).for_each(|lap| add(&mut mix, lap, 1.0));
        } else {
            mix.iter_mut().rev().zip(0..200u8).for_each(|(sample, left)| *sample *= f32::from(left) / 200.0);
        }
        normalise(mix, self.level.clamp(0.0, 1.0))
    }
}

impl Layer {
    /// One sounding, with every frequency times `ratio`. It peaks near 1, so `db` means the same for any layer.
    fn strike(&self, ratio: f32, seed: &mut u32) -> Vec<f32> {
        let [attack, hold, decay] = self.env.map(|seconds| samples(seconds.max(0.001)) as f32);
        let length = attack + hold + decay;
        let (mut out, mut filters) = (Vec::new(), vec![(0.0, 0.0); self.bands.len()]);
        let (mut phase, mut wander, mut growl, mut swell, mut mean) = (0f32, 0.0, 0.0, 1.0, 0.0);
        for start in (0..length as usize).step_by(BLOCK) {
            let sweep = |points: &[f32]| (glide(points, start as f32 / length) * ratio / RATE).clamp(1e-4, 0.45);
            wander += (noise(seed) * 7.0 - wander) * 0.06;
            let step = sweep(&self.pitch) * (wander * self.rough / 12.0).exp2();
            let source: [f32; BLOCK] = std::array::from_fn(|_| {
                phase = if phase + step < 1.0 { phase + step } else { (phase + step).fract() };
                match self.wave {
                    Wave::Sine => (TAU * phase).sin(),
                    // Sloping the jump keeps most of the aliasing out.
                    Wave::Saw => (2.0 * phase - 1.0) * (phase.min(1.0 - phase) / step).min(1.0),
                    Wave::Noise => noise(seed),
                    // The faint hiss between grains keeps the filters out of denormals, which are slow.
                    Wave::Grit => noise(seed) * if noise(seed).abs() < step { 1.0 } else { 1e-4 },
                }
            });
            let mut block = if self.bands.is_empty() { source } else { [0.0; BLOCK] };
            for (band, (s1, s2)) in self.bands.iter().zip(&mut filters) {
                // A trapezoidal state-variable band-pass, which stays stable however fast it is swept.
                let g = (PI * sweep(band)).tan();
                let scale = 1.0 / (1.0 + g * (g + 1.0 / self.q.max(0.5)));
                for (sum, input) in block.iter_mut().zip(source) {
                    let pass = (*s1 + g * (input - *s2)) * scale;
                    (*s1, *s2) = (2.0 * pass - *s1, *s2 + 2.0 * g * pass);
                    *sum += pass;
                }
            }
            // The growl's rate wanders too: a steady one sounds like a motor.
            growl = (growl + self.growl[0] * (1.0 + wander * 0.5) * BLOCK as f32 / RATE).fract();
            let slope = (1.0 - self.growl[1] * (PI * growl).sin().powi(2) - swell) / BLOCK as f32;
            out.extend(block.iter().zip(start..).map(|(sample, i)| {
                let (rise, fall) = ((i as f32 / attack).min(1.0), ((length - i as f32) / decay).clamp(0.0, 1.0));
                swell += slope;
                sample * swell * rise * rise * (3.0 - 2.0 * rise) * fall.powi(3)
            }));
        }
        // Saturating a lopsided wave shifts it off centre, so its running mean is taken back out.
        let driven = normalise(out, 1.0).into_iter().map(|s| s * (1.0 + self.drive) / (1.0 + self.drive * s.abs()));
        let centre = |sample: f32| {
            mean = 0.994 * mean + 0.006 * sample;
            sample - mean
        };
        driven.map(centre).collect()
    }
}

/// Schroeder's reverb: echoes at unrelated delays (in samples), each duller than the last, then smeared.
async fn add_reverb(mix: &mut Vec<f32>, amount: f32) {
    mix.resize(mix.len() + samples(amount.sqrt() * 2.0), 0.0);
    let mut wet = vec![0.0; mix.len()];
    let fade = |now: f32, before: f32| (0.8 * now + 0.2 * before) * (0.6 + 0.25 * amount.clamp(0.0, 1.0));
    for delay in [887, 1123, 1427, 1777, 2111] {
        let mut echo = vec![0.0; mix.len()];
        (1..mix.len().saturating_sub(delay)).for_each(|i| echo[i + delay] = mix[i] + fade(echo[i], echo[i - 1]));
        add(&mut wet, &echo, 0.4);
        gradual::give_way().await;
    }
    for delay in [347, 113, 41] {
        (delay..wet.len()).for_each(|i| wet[i] += 0.6 * wet[i - delay]);
        (delay..wet.len()).rev().for_each(|i| wet[i] = wet[i - delay] - 0.6 * wet[i]);
    }
    add(mix, &wet, amount);
}

/// Passes through evenly spaced `points` as `progress` goes from 0 to 1, by equal musical intervals.
fn glide(points: &[f32], progress: f32) -> f32 {
    let place = progress * points.len().saturating_sub(1) as f32;
    match points[place as usize..] {
        [from, to, ..] => from.max(1.0).powf(1.0 - place.fract()) * to.max(1.0).powf(place.fract()),
        _ => points.last().copied().unwrap_or(440.0),
    }
}

fn noise(seed: &mut u32) -> f32 {
    *seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
    *seed as i32 as f32 / i32::MAX as f32
}

/// Capped, so that a mistyped time cannot exhaust memory.
fn samples(seconds: f32) -> usize {
    (seconds.clamp(0.0, 30.0) * RATE) as usize
}

fn add(mix: &mut [f32], sound: &[f32], gain: f32) {
    mix.iter_mut().zip(sound).for_each(|(sum, sample)| *sum += sample * gain);
}

fn normalise(sound: Vec<f32>, level: f32) -> Vec<f32> {
    // Positive floats sort as their bits do, and a search among integers vectorises.
    let peak = f32::from_bits(sound.iter().fold(1, |peak, sample| sample.abs().to_bits().max(peak)));
    sound.into_iter().map(|sample| sample / peak * level).map(|s| if s.is_nan() { 0.0 } else { s }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sounds_repeat_exactly_peak_at_their_level_and_never_click() {
        let hum = Layer { env: [0.1, 0.3, 0.3], pitch: vec![110.0, 90.0], rough: 1.0, ..Layer::default() };
        for looped in [false, true] {
            let recipe = Recipe { level: 0.5, reverb: 0.3, looped, length: 0.25, layers: vec![hum.clone()] };
            let sound = recipe.render();
            assert_eq!(sound, recipe.render());
            assert_eq!(sound.iter().fold(0.0, |peak, s| s.abs().max(peak)), 0.5);
            assert!((sound[0] - sound[sound.len() - 1]).abs() < 0.02 && (looped || sound[0] == 0.0));
        }
    }
}
