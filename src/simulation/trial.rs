//! One run that is played for its outcome alone, as `sweep` and the editor have the bot do.

use bevy::prelude::Messages;

use super::Simulation;
use crate::Scenario;
use crate::sim::core::{Cue, Event, Kind, Ticks};
use crate::sim::goal::{Outcome, Progress};

pub struct Trial {
    simulation: Simulation,
    limit: Ticks,
    score: Score,
}

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub outcome: Option<Outcome>,
    pub ticks: Ticks,
    pub damage_taken: f64,
}

impl Trial {
    /// `limit` is told whether there is a goal, and gives the ticks after which the run is given up.
    pub fn new(scenario: &Scenario, limit: impl FnOnce(bool) -> Ticks) -> Self {
        let simulation = Simulation::new(scenario);
        let progress = simulation.world.resource::<Progress>();
        let limit = limit(progress.goal.is_some() || progress.expedition.is_some());
        Self { simulation, limit, score: Score::default() }
    }

    /// Runs a tick or, once the run is over, returns its score.
    pub fn advance(&mut self) -> Option<Score> {
        for cue in self.simulation.world.resource_mut::<Messages<Cue>>().drain() {
            if let (Kind::Player, Event::HealthDelta { old, new }) = (cue.kind, cue.event) {
                self.score.damage_taken += f64::from(old - new).max(0.0);
            }
        }
        self.score.outcome = self.simulation.world.resource::<Progress>().outcome;
        if self.score.ticks >= self.limit || self.score.outcome.is_some() {
            return Some(self.score);
        }
        self.simulation.step();
        self.score.ticks += 1;
        None
    }
}

impl Score {
    pub fn count(scores: &[Self], outcome: Outcome) -> usize {
        scores.iter().filter(|score| score.outcome == Some(outcome)).count()
    }

    /// Of one or more.
    pub fn median_ticks(scores: &[Self]) -> f64 {
        let mut ticks: Vec<Ticks> = scores.iter().map(|score| score.ticks).collect();
        ticks.sort_unstable();
        f64::from(ticks[(scores.len() - 1) / 2]).midpoint(ticks[scores.len() / 2].into())
    }

    pub fn mean_damage_taken(scores: &[Self]) -> f64 {
        scores.iter().map(|score| score.damage_taken).sum::<f64>() / scores.len() as f64
    }
}
