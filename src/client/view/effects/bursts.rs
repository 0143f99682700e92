//! Which particles go with which event.

use bevy::prelude::{Vec2, Vec3};

use super::particles::Burst;
use crate::sim::core::graph::StateName;
use crate::sim::core::{Effect, Event, Material, TICK_SECS, Work};

const CLODS: Burst =
    Burst { drawings: &["fx/clod-1", "fx/clod-2"], count: 10, speed: 3.2, upward: 8.0, ..Burst::DEBRIS };
const CRUMBS: Burst = Burst { count: 2, speed: 1.2, upward: 4.0, size: 0.7, ..CLODS };
pub const CHURNED: Burst = Burst { count: 2, speed: 4.0, upward: 7.0, least_light: 0.5, ..CLODS };
const ERUPTION: Burst = Burst { count: 26, speed: 6.5, upward: 14.0, size: 2.2, life: 1.4, least_light: 0.55, ..CLODS };
const LEAVES: Burst =
    Burst { drawings: &["fx/leaf"], count: 5, height: 0.7, upward: 2.5, gravity: 6.0, life: 0.8, ..Burst::DEBRIS };
const ICHOR: Burst =
    Burst { drawings: &["fx/drop"], count: 6, height: 1.2, speed: 3.5, least_light: 0.7, ..Burst::DEBRIS };
const GORE: Burst = Burst { count: 10, height: 2.0, speed: 6.0, upward: 8.0, size: 2.0, ..ICHOR };
const CHIPS: Burst = Burst { drawings: &["fx/chip"], count: 4, height: 1.0, speed: 3.0, ..Burst::DEBRIS };
const GRIT: Burst = Burst { drawings: &["fx/sherd"], size: 0.8, ..CHIPS };
const SHARDS: Burst = Burst { drawings: &["fx/shard"], count: 12, least_light: 0.9, ..CHIPS };
const SPRAY: Burst =
    Burst { drawings: &["fx/water-drop"], count: 12, speed: 2.5, upward: 7.0, least_light: 0.8, ..Burst::DEBRIS };
const EMBERS: Burst = Burst { drawings: &["fx/ember"], count: 9, speed: 4.0, least_light: 1.0, life: 0.5, ..CHIPS };
const KINDLING: Burst = Burst { height: 2.8, speed: 2.5, gravity: 5.0, life: 1.0, ..EMBERS };

const DUST: Burst = Burst { drawings: &["fx/dust"], count: 5, speed: 1.8, ..Burst::PUFF };
const FOOTFALL: Burst = Burst { count: 1, speed: 0.3, size: 0.4, life: 0.35, ..DUST };
const SMOKE: Burst = Burst {
    drawings: &["fx/smoke"],
    count: 5,
    height: 0.7,
    speed: 0.8,
    upward: 1.6,
    life: 1.1,
    alpha: 0.6,
    least_light: 0.5,
    ..Burst::PUFF
};
const FLASH: Burst = Burst { height: 1.2, life: 0.18, size: 1.3, least_light: 1.0, alpha: 1.0, ..Burst::PUFF };
const SPARK: Burst = Burst { drawings: &["fx/spark"], ..FLASH };
const MARK: Burst = Burst { height: 0.0, upward: 0.0, growth: 0.0, least_light: 1.0, lies_flat: true, ..Burst::PUFF };
const TRAIL: Burst = Burst {
    drawings: &[
        "fx/trail-1",
        "fx/trail-2",
        "fx/trail-3",
        "fx/trail-4",
        "fx/trail-5",
        "fx/trail-6",
        "fx/trail-7",
        "fx/trail-8",
    ],
    life: 40.0 * TICK_SECS,
    size: 1.2,
    alpha: 0.35,
    ..MARK
};
const GLITTER: Burst = Burst {
    drawings: &["fx/shard"],
    count: 7,
    height: 0.9,
    speed: 1.4,
    upward: 1.5,
    size: 0.6,
    life: 0.9,
    alpha: 0.7,
    least_light: 1.0,
    ..Burst::PUFF
};
pub const CRACK: Burst = Burst { drawings: &["fx/crack"], life: 1.25, size: 1.1, alpha: 1.0, ..MARK };
const LASER_SPARKS: Burst = Burst {
    drawings: &["fx/laser-spark-1", "fx/laser-spark-2", "fx/laser-spark-3", "fx/laser-spark-4", "fx/laser-spark-5"],
    life: 0.5,
    lies_flat: false,
    growth: 0.3,
    size: 1.0,
    alpha: 0.9,
    ..MARK
};
const LASER_SMOKE: Burst =
    Burst { count: 1, life: 23.0 * TICK_SECS, tint: Vec3::new(0.45, 1.0, 1.7), alpha: 0.45, least_light: 0.8, ..SMOKE };
const WRECKAGE: Burst = Burst { count: 16, height: 3.0, speed: 6.0, upward: 8.0, size: 1.6, life: 1.2, ..SHARDS };
const CLANG: Burst = Burst { height: 1.5, size: 2.0, ..SPARK };
const SLASH: Burst = Burst { drawings: &["fx/slash"], life: 0.25, ..FLASH };
const SHIELD: Burst = Burst { drawings: &["fx/shield"], life: 0.45, growth: 0.3, ..FLASH };
const RIPPLE: Burst = Burst { drawings: &["fx/ripple"], life: 0.55, growth: 1.2, upward: 0.0, ..FLASH };
const BLAST: Burst =
    Burst { drawings: &["fx/blast"], count: 2, height: 0.4, life: 0.45, size: 1.6, growth: 0.8, ..FLASH };
const SPLASH: Burst = Burst { drawings: &["fx/splash"], height: 0.0, upward: 0.0, life: 0.7, ..FLASH };

pub fn laser_sparks(scale: f32) -> Burst {
    Burst { size: LASER_SPARKS.size * scale, ..LASER_SPARKS }
}

pub fn gestalt_trail(heading: Option<Vec2>) -> Burst {
    Burst { heading, ..TRAIL }
}

pub fn of(event: &Event) -> &'static [Burst] {
    match *event {
        Event::Effect { effect } => match effect {
            Effect::WormEmerge => &[CLODS, DUST],
            Effect::WormRetract | Effect::BodyFall => &[CRUMBS, DUST],
            Effect::WormDirt | Effect::LureStir | Effect::LureRise | Effect::LureSink => &[CRUMBS],
            Effect::PostRise => &[CLODS, DUST],
            Effect::LanternPop | Effect::Plop => &[DUST],
            Effect::BossCrack | Effect::CentipedeRight => &[CLODS],
            Effect::CentipedeFlip => &[CLODS, DUST, DUST],
            Effect::CentipedeStep => &[DUST],
            Effect::BossPound => &[ERUPTION, DUST],
            Effect::BossSpit | Effect::SegmentBurst | Effect::CentipedeGrow => &[GORE],
            Effect::ThornSlice => &[SLASH],
            Effect::Step => &[FOOTFALL],
            Effect::BombBurst => &[BLAST, SHARDS, CLODS, DUST],
            Effect::FlareFizzle => &[SMOKE],
            Effect::Dazed | Effect::Reflect => &[EMBERS],
            Effect::Dodge => &[SMOKE],
            Effect::PlanarRipple => &[RIPPLE],
            Effect::PlanarFlash => &[RIPPLE, SPARK],
            Effect::Shatter | Effect::ShardShatter => &[SHARDS],
            Effect::SpikeBreak => &[SHARDS],
            Effect::SpikeRise => &[CRUMBS, DUST],
            Effect::GuardianStep => &[DUST],
            Effect::GuardianSlam | Effect::GuardianRise => &[CLODS, DUST, DUST],
            Effect::SpireCollapse | Effect::PrismDeath | Effect::GuardDeath => &[WRECKAGE, GLITTER],
            Effect::GestaltMelt | Effect::GestaltEmerge | Effect::GestaltDissolve | Effect::InvaderEmerge => &[GLITTER],
            Effect::CageCatch | Effect::WorkSuccess => &[RIPPLE, GLITTER, GLITTER],
            Effect::RoadRipple => &[KINDLING],
            Effect::CharmSpark => &[EMBERS],
            Effect::ShadeWhisper => &[SMOKE, SMOKE],
            Effect::Reward | Effect::PoolTouch | Effect::CharmTaken => &[RIPPLE, GLITTER],
            Effect::GlobSplash => &[SPLASH, SPRAY],
            _ => &[],
        },
        Event::Impact { material: Material::Flesh | Material::WetFlesh, .. } => &[SPARK, ICHOR],
        Event::Impact { material: Material::Wood | Material::Straw | Material::Plant, .. } => &[SPARK, CHIPS],
        Event::Impact { material: Material::Shell, .. } => &[CLANG, EMBERS],
        Event::Impact { material: Material::Clay, .. } => &[SPARK, GRIT, GRIT],
        Event::Impact { .. } | Event::Sprung { .. } => &[SPARK],
        Event::Blocked { original: 0.001.., .. } => &[SHIELD],
        Event::Worked { work: Work::Chop | Work::Hammer, .. } => &[CHIPS],
        Event::Worked { work: Work::Mine, .. } => &[SPARK, CRUMBS],
        Event::Worked { work: Work::Dig, .. } => &[CLODS],
        Event::WaypostLit => &[KINDLING, KINDLING, KINDLING, RIPPLE],
        Event::Missed | Event::Dashed => &[DUST],
        Event::Flared => &[EMBERS, KINDLING],
        Event::Became => &[RIPPLE, CLODS, DUST, DUST],
        Event::Blast => &[LASER_SMOKE],
        Event::Shattered { .. } => &[SHARDS, DUST],
        Event::Picked { .. } => &[LEAVES],
        Event::WorkFinished { .. } => &[DUST, DUST, CHIPS, CHIPS, CHIPS],
        Event::Hatched { .. } => &[CRUMBS, DUST],
        Event::BecameGhost
        | Event::Perished
        | Event::Deployed { .. }
        | Event::Mounted { .. }
        | Event::Dismounted { .. } => &[DUST],
        Event::Broke { .. } => &[SPARK, CHIPS],
        Event::OnIgnite => &[EMBERS],
        Event::OnExtinguish => &[SMOKE],
        Event::OnSink => &[SPLASH, SPRAY],
        Event::OnFallInVoid | Event::NewState { state: StateName::Landing } => &[DUST],
        Event::Haunted { .. } | Event::Revived { .. } => &[RIPPLE],
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_laser_has_five_sparks_at_its_own_scale_and_a_trail_has_eight_looks() {
        let sparks = laser_sparks(2.5);
        assert_eq!((sparks.size, [sparks, TRAIL].map(|burst| burst.drawings.len())), (2.5, [5, 8]));
    }

    #[test]
    fn a_landing_raises_dust() {
        let bursts = |state| of(&Event::NewState { state }).len();
        assert_eq!([StateName::Landing, StateName::Idle].map(bursts), [1, 0]);
    }
}
