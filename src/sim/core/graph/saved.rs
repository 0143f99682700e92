//! A place in a state graph as a save holds it: by name, so that it outlives changes to the graph.

use serde::{Deserialize, Serialize};

use super::{Cause, Graph, InState};
use crate::sim::core::limits::{self, TICK};
use crate::sim::core::{Overlay, Ticks};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedState {
    name: String,
    since: Ticks,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lasts: Option<Ticks>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pace: Option<f32>,
    cause: Cause,
    visit: u32,
}

impl SavedState {
    pub fn of(&InState { name, since, lasts, pace, cause, visit, .. }: &InState) -> Self {
        Self { name: name.to_string(), since, lasts, pace: (pace != 1.0).then_some(pace), cause, visit }
    }

    /// `None` if the graph has no such state in this build.
    pub fn place(self, graph: Option<&Graph>, now: Ticks) -> Result<Option<InState>, String> {
        let Self { name, since, lasts, pace, cause, visit } = self;
        now.checked_sub(since).ok_or("`state.since` is later than the save's tick")?;
        limits::check(&lasts, TICK, "state.lasts")?;
        limits::check(&pace, Overlay::PACE, "state.pace")?;
        let Some(graph) = graph else { return Ok(None) };
        Ok(graph.names().find(|known| <&str>::from(*known) == name).and_then(|name| {
            let place = InState { name, since, lasts, pace: pace.unwrap_or(1.0), cause, visit, due: None };
            Some(InState { due: graph.state(name)?.next_due(&place, place.age_at(now)), ..place })
        }))
    }
}
