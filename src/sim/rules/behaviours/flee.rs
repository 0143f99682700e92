//! The behaviours that run from something.

use std::f32::consts::FRAC_PI_4;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{BrainTuning, reasons};
use crate::sim::core::brain::{Node, Status};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::tuning::TuningTable;
use crate::sim::core::{Access, Id, Secs, TileMap, grid, physics};
use crate::sim::rules::combat::targets;
use crate::sim::rules::ground::fence::Fenced;
use crate::sim::rules::statuses::fire::Scorched;

/// Runs a new way every moment.
pub fn run_wild() -> Node {
    Node::leaf("panic", |visit, memory| {
        if visit.now >= memory.deadline {
            let turn = visit.world.tuning::<BrainTuning>(visit.id).panic_turn;
            let heading = visit.world.dice().heading();
            locomotion::go(visit.world, visit.id, Goal::Direction(heading));
            memory.deadline = visit.now + visit.world.dice().ticks(turn);
        }
        visit.again_in(memory.deadline - visit.now);
        Status::Running
    })
    .because(|_, _| "always applies".into())
}

pub fn panic() -> Node {
    Node::during(
        "while burning or haunted",
        |world, id| world.has::<Scorched>(id) || timers::is_running(world, id, Timer::HauntPanic),
        run_wild(),
    )
    .because(|world, id| {
        let states = [world.has::<Scorched>(id), timers::is_running(world, id, Timer::HauntPanic)];
        let [scorched, haunted] = states.map(reasons::yes_or_no);
        format!("scorched: {scorched}, haunted: {haunted}")
    })
}

pub fn flee_fence() -> Node {
    Node::leaf("flee a fence", |visit, _| {
        let Some(&Fenced { away, .. }) = visit.world.read::<Fenced>(visit.id).filter(|fenced| visit.now < fenced.until)
        else {
            return Status::Failed;
        };
        targets::drop_target(visit.world, visit.id);
        locomotion::go(visit.world, visit.id, Goal::Direction(away));
        Status::Running
    })
    .because(|world, id| match world.read::<Fenced>(id) {
        Some(fenced) => format!("it flees until tick {}", fenced.until),
        None => "no fence has shocked it".into(),
    })
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FleeTuning {
    pub within: f32,
    pub safe_at: f32,
}

/// Runs from the nearest threat until it is safe from it. `step` is the threat's id.
pub fn run_away<T: TuningTable>(is_threat: fn(&World, Id, Id) -> bool, tuning: fn(&T) -> FleeTuning) -> Node {
    const PERIOD: Secs = Secs(0.25);
    const DETOUR_TIME: Secs = Secs(1.0);
    const LOOK_AHEAD: f32 = 6.0;
    Node::leaf("run away", move |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        let Some(at) = world.position(id) else { return Status::Failed };
        let FleeTuning { within: see, safe_at: safe } = tuning(&world.tuning(id));
        match grid::nearest(world, at, see, |other| other != id && is_threat(world, id, other)) {
            Some(threat) => memory.step = threat.0,
            None if memory.status == Status::Ready => return Status::Failed,
            None => {}
        }
        let Some(threat) = world.position(Id(memory.step)).filter(|threat| threat.distance(at) <= safe) else {
            locomotion::stop(world, id);
            return Status::Succeeded;
        };
        if visit.now >= memory.deadline {
            let away = (at - threat).normalize_or(Vec2::X);
            let is_open = |heading: &Vec2| {
                physics::flies(world, id) || world.resource::<TileMap>().is_clear(at, at + heading * LOOK_AHEAD)
            };
            let heading = grid::fan(away, FRAC_PI_4).find(is_open).unwrap_or(away);
            locomotion::go(world, id, Goal::Direction(heading));
            memory.deadline = visit.now + if heading == away { PERIOD } else { DETOUR_TIME }.ticks();
        }
        visit.again_in(PERIOD.ticks());
        Status::Running
    })
    .because(move |world, id| {
        let FleeTuning { within: see, safe_at: safe } = tuning(&world.tuning(id));
        let threat = reasons::nearest(world, id, "threat", |other| is_threat(world, id, other));
        format!("{threat}, needs {see} or less; safe at {safe}")
    })
}
