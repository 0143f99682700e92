//! What the interface says about particular creatures. The rest of it names none.

use bevy::prelude::*;

use super::ending::advice;
use super::hints::{Hint, is_near};
use crate::client::controls::Control;
use crate::client::focus::Guide;
use crate::client::input::label;
use crate::sim::catalog::KindExt;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Action, Id, Kind, Tags, grid};
use crate::sim::creatures::guardian::prism;
use crate::sim::creatures::invader::researcher::{self, Experiment, ResearcherTuning};
use crate::sim::creatures::worm_boss::{self, InChunk};
use crate::sim::expedition::aim::Aim;
use crate::sim::expedition::tasks::Deed;
use crate::sim::rules::combat::targets;
use crate::sim::rules::combat::warnings::coming_dash;
use crate::sim::rules::parts;
use crate::sim::rules::vitals::health;

pub const FIGHT_HINTS: [Hint; 9] = [
    Hint {
        is_needed: |world, player| {
            is_near(world, player, 12.0, |thing| {
                graph::state_of(world, thing) == Some(StateName::Chop) && world.kind(thing) == Some(Kind::Invader)
            })
        },
        words: |_| "It is pulling your post down. One blow will turn it on you.".into(),
    },
    Hint {
        is_needed: |world, player| {
            let is_warning =
                |thing| matches!(graph::state_of(world, thing), Some(StateName::Swell | StateName::Rumble));
            is_near(world, player, 6.0, is_warning)
        },
        words: |world| {
            format!("Leave the ring. Food dropped on the swelling ground will hold it: {}", label(world, Control::Drop))
        },
    },
    Hint {
        is_needed: |world, player| {
            let is_alive = |head| health::is_alive(world, parts::whole_or_self(world, head));
            is_near(world, player, 8.0, |thing| world.is(thing, Tags::WORM_BOSS_HEAD) && is_alive(thing))
        },
        words: |world| format!("While the head stands, its mound is safe to strike: {}", label(world, Control::Attack)),
    },
    Hint {
        is_needed: |world, player| is_near(world, player, 4.0, |thing| InChunk::is_thorny(world, thing)),
        words: |_| "Its running body is all thorns. Stand clear until it stops.".into(),
    },
    Hint {
        is_needed: |world, player| is_near(world, player, 12.0, |thing| world.is(thing, Tags::STRUGGLING)),
        words: |_| "It is on its back. Any weapon will hurt it now.".into(),
    },
    Hint {
        is_needed: |world, player| {
            is_near(world, player, 16.0, |thing| graph::state_of(world, thing).and_then(prism::fires_at).is_some())
        },
        words: |_| "Keep moving, and stay off the red lines. Each one burns twice.".into(),
    },
    Hint {
        is_needed: |world, player| is_near(world, player, 7.0, |thing| coming_dash(world, thing).is_some()),
        words: |_| "A spirit dashes down the marked lane. Step out of it.".into(),
    },
    Hint {
        is_needed: |world, player| {
            is_near(world, player, 8.0, |thing| Action::Capture(thing).is_possible(world, player))
        },
        words: |world| format!("Leap on it with the cage: {}", label(world, Control::Act)),
    },
    Hint {
        is_needed: |world, player| {
            let hunts = |thing| world.is(thing, Tags::WORM) && targets::of(world, thing) == Some(player);
            is_near(world, player, 8.0, hunts)
        },
        words: |world| {
            format!("Leave the ring before it bites. Then strike while it is up: {}", label(world, Control::Attack))
        },
    },
];

pub const LURE_HINTS: [Hint; 1] = [Hint {
    is_needed: |world, player| {
        let is_a_plant = |thing| world.kind(thing) == Some(Kind::GlowBerryPlant);
        let is_hunting = |aim: &Aim| aim.deed == Some(Deed::Slay(Kind::Worm));
        world.resource::<Guide>().0.as_ref().is_some_and(is_hunting) && is_near(world, player, 6.0, is_a_plant)
    },
    words: |_| "True berries sway together. A lure sways against its neighbours.".into(),
}];

pub fn list_the_swallowed(world: &World, piece: Id) -> Option<String> {
    let meal = worm_boss::swallowed(world, parts::whole_or_self(world, piece));
    let names: Vec<String> = (meal.iter().map(|(kind, count)| (kind.blueprint().text.name.to_lowercase(), count)))
        .map(|(name, count)| if *count > 1 { format!("{name} ×{count}") } else { name })
        .collect();
    (!names.is_empty()).then(|| format!("It has swallowed: {}.", names.join(", ")))
}

/// The nearest one, and the title of their bar.
pub fn researcher_at_work(world: &World, near: Vec2, range: f32) -> Option<(Id, String)> {
    let id = grid::nearest(world, near, range, |id| researcher::is_working(world, id))?;
    let (progress, goal) = (world.read::<Experiment>(id)?.progress, world.tuning::<ResearcherTuning>(id).goal);
    Some((id, format!("Researcher: {progress} of {goal}")))
}

/// The cause of the defeat, and some advice.
pub fn loss_of_the_researcher() -> (String, &'static str) {
    ("The researcher fell.".into(), advice(Kind::Invader))
}
