//! The foes of the open road: packs that roam it, and raiders that rise at its gaps.

use std::sync::Arc;

use bevy::prelude::*;

use super::layout::{Layout, Spot, Stretch};
use crate::sim::catalog::KindExt;
use crate::sim::core::graph::StateName;
use crate::sim::core::{Access, Prefab, Span, Ticks, grid};
use crate::sim::expedition::patrol::Patrol;
use crate::sim::rules::home::Home;
use crate::sim::script::{Condition, Deed, Trigger, Triggers};
use crate::sim::spawn::Spawn;

const PATROL_SPEED: Span = Span(0.8, 1.4);
/// Long enough after a player comes to a gap for a post to have been set in it.
const RAID_DELAY: Ticks = 45;

/// The short way has two packs, and the long way one at its end. Another keeps the road beyond the fork.
pub fn let_loose(world: &mut World, layout: &Layout) {
    for (index, stretch @ Stretch { plan, main, long_way, junctions, .. }) in layout.stretches.iter().enumerate() {
        let Some([_, rejoins]) = *junctions else { continue };
        let (early, late) = stretch.short_way().split_at(stretch.short_way().len() / 2);
        let onward = &main[rejoins..(rejoins + 3).min(main.len() - 3).max(rejoins)];
        let beats = [&late[1..], &long_way[long_way.len() - 3..], &early[1..], onward];
        // The first region has only the first two.
        for beat in beats.into_iter().take(if index == 1 { 2 } else { 4 }) {
            if let (Some(pack), [from, .., to]) = (world.dice().pick(&plan.packs), beat) {
                patrol(world, pack, from.at, to.at);
            }
        }
        for way in [stretch.short_way(), long_way] {
            lie_in_wait(world, &plan.raiders, way);
        }
    }
}

fn patrol(world: &mut World, pack: &[Prefab], from: Vec2, to: Vec2) {
    let speed = world.dice().roll(PATROL_SPEED);
    for (kind, offset) in pack.iter().zip(grid::ring(Vec2::Y * 2.0, pack.len() as u32)) {
        let id = kind.spawn(world, from + offset);
        world.attach(id, (Home(from + offset), Patrol { from: from + offset, to: to + offset, speed }));
    }
}

/// At a way's first gap. They rise a little further on.
fn lie_in_wait(world: &mut World, raiders: &[Prefab], way: &[Spot]) {
    let Some([gap, next]) = way.array_windows().find(|[spot, _]| spot.is_a_gap) else { return };
    for &kind in raiders {
        let state = kind.kind.graph().is_some_and(|it| it.has(StateName::Emerge)).then_some(StateName::Emerge);
        let spawn = Spawn { radius: 4.0, state, ..Spawn::plain(kind, gap.at.lerp(next.at, 1.5)) };
        let (when, deed) = (Condition::Near { at: gap.at, within: 3.0 }, Arc::new(Deed::Spawn(spawn.into())));
        world.resource_mut::<Triggers>().0.push(Trigger::new(when, RAID_DELAY, false, deed, Vec::new()));
    }
}
