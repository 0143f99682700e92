//! The rows that time whole frames.

use super::{Row, played_by_the_bot, scenario, time};
use crate::Scenario;
use crate::client::desktop::frames::Frames;
use crate::sim::core::{Access, Id, Kind, Ticks};
use crate::sim::lanterns::post::PostTuning;
use crate::sim::rules::ground::light::{self, Source};

const WARM_UP_ROUNDS: u32 = 1;

pub fn rows() -> Result<Vec<Row>, String> {
    let mut frames = Frames::of(scenario("lights"))?;
    Ok(vec![lights(&mut frames), frame(&mut frames)])
}

/// The same scene with a post's light on each of its 500 stones, and on only one of them.
fn lights(frames: &mut Frames) -> Row {
    const FRAMES: u32 = 4;
    let mut time_with = |count: usize| {
        let world = frames.world_mut();
        let stones: Vec<Id> = world.ids().into_iter().filter(|id| world.kind(*id) == Some(Kind::Stone)).collect();
        let radius = world.world_tuning::<PostTuning>().light;
        for (index, id) in stones.into_iter().enumerate() {
            light::set(world, id, Source::Paper, if index < count { radius } else { 0.0 });
        }
        // The first frame after a change is not timed.
        frames.draw(1);
        time(|| (0..FRAMES).for_each(|_| frames.draw(1)))
    };
    Row::by_turns("lights", WARM_UP_ROUNDS, 10, FRAMES, |_| [500, 1].map(&mut time_with))
}

/// The worse of the bot's fight with the worm boss at full length, and the guardian's sweep during a call.
fn frame(frames: &mut Frames) -> Row {
    let [worm_boss, guardian] =
        [fight(frames, played_by_the_bot("worm_boss"), 560, 25), fight(frames, scenario("guardian"), 97, 5)];
    if worm_boss.ratio > guardian.ratio { worm_boss } else { guardian }
}

/// Stretches of a fight that begin `apart` ticks apart, and a player alone in a lit cave.
fn fight(frames: &mut Frames, fight: Scenario, from: Ticks, apart: Ticks) -> Row {
    const FRAMES: u32 = 10;
    let mut time_from = |scenario: Scenario, tick: Ticks| {
        frames.start(scenario);
        // The camera and the particles settle over the last ticks before it.
        [tick - 30, 10, 10, 10].into_iter().for_each(|ticks| frames.draw(ticks));
        time(|| (0..FRAMES).for_each(|_| frames.draw(1)))
    };
    Row::by_turns("frame", WARM_UP_ROUNDS, 5, FRAMES, |round| {
        [time_from(fight.clone(), from + round * apart), time_from(scenario("empty"), 30)]
    })
}
