//! What a player would see on the screen.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::{self, InState, StateName};
use crate::sim::core::physics::{self, Velocity};
use crate::sim::core::{Access, Facing, Id, Kind, TICK_SECS, Tags, Ticks, grid};
use crate::sim::creatures::guardian::patterns;
use crate::sim::creatures::invader::Glob;
use crate::sim::creatures::worm::BITE_TICK;
use crate::sim::creatures::worm_boss::InChunk;
use crate::sim::rules::combat::projectile::lobbed;
use crate::sim::rules::combat::warnings::{ComingBlow, ComingDash, coming_blow, coming_dash};
use crate::sim::rules::parts::Parts;

/// Half the ground that the picture covers, and half of what it covers when the camera stands back from a giant.
const VIEW: Vec2 = Vec2::new(13.0, 10.5);
const WIDE_VIEW: Vec2 = Vec2::new(19.5, 15.5);

#[derive(Serialize, Deserialize, Clone)]
pub struct Sight {
    pub tick: Ticks,
    /// The nearest first.
    pub things: Vec<Seen>,
    /// The points along the hairlines of a coming beam or sweep.
    pub hairlines: Vec<Vec2>,
}

#[derive(Serialize, Deserialize, Clone, Copy)]
pub struct Seen {
    pub id: Id,
    /// What it passes for.
    pub kind: Kind,
    pub at: Vec2,
    pub velocity: Vec2,
    pub facing: Vec2,
    pub dash: Option<ComingDash>,
    pub blow: Option<ComingBlow>,
    pub radius: f32,
    pub tags: Tags,
    pub state: Option<StateName>,
    /// The ticks on which its state began and will end, which its animation gives away.
    pub since: Ticks,
    pub until: Option<Ticks>,
    /// The tick on which a worm's bite will land.
    #[serde(default)]
    pub bites_at: Option<Ticks>,
    /// For a mound: whether body is running through it.
    pub is_flowing: bool,
    /// Where a glob, a bomb, or an arch that has yet to dive, will come down.
    pub landing: Option<Vec2>,
}

impl Sight {
    pub fn of(world: &World, me: Id, at: Vec2) -> Self {
        let is_unseen = |id| world.has::<Parts>(id);
        let view = if grid::at_least(world, 1, at, 30.0, |id| is_unseen(id) || world.is(id, Tags::EPIC)) {
            WIDE_VIEW
        } else {
            VIEW
        };
        let is_on_screen = |id| {
            world.position(id).is_some_and(|other| (other - at).abs().cmple(view).all())
                && id != me
                && !is_unseen(id)
                && !world.is(id, Tags::FX | Tags::DEVOURED | Tags::HIDDEN)
        };
        let ids = grid::within(world, at, view.length(), is_on_screen);
        Self {
            tick: world.now(),
            things: ids.iter().filter_map(|id| Seen::of(world, *id)).collect(),
            hairlines: ids.iter().flat_map(|id| patterns::paths(world, *id)).flatten().collect(),
        }
    }

    pub fn find(&self, id: Id) -> Option<&Seen> {
        self.things.iter().find(|thing| thing.id == id)
    }

    pub fn nearest(&self, is_wanted: impl Fn(&Seen) -> bool) -> Option<&Seen> {
        self.things.iter().find(|thing| is_wanted(thing))
    }
}

impl Seen {
    fn of(world: &World, id: Id) -> Option<Self> {
        let chunk = InChunk::of(world, id).and_then(|link| link.get(world));
        let place = world.read::<InState>(id);
        let seen = Self {
            id,
            kind: world.kind(id)?,
            at: world.position(id)?,
            velocity: world.read::<Velocity>(id).map_or(Vec2::ZERO, |velocity| velocity.0),
            facing: world.read::<Facing>(id)?.0,
            dash: coming_dash(world, id),
            blow: coming_blow(world, id),
            radius: physics::radius(world, id),
            tags: world.tags(id),
            state: graph::state_of(world, id),
            since: place.map_or(world.now(), |place| place.since),
            until: place.and_then(InState::ends_at),
            bites_at: place
                .filter(|it| it.name == StateName::Attack && world.is(id, Tags::WORM))
                .map(|it| it.tick_at(BITE_TICK)),
            is_flowing: InChunk::is_thorny(world, id),
            landing: chunk
                .filter(|chunk| chunk.end_mound.is_none() && !chunk.segments.is_empty())
                .and_then(|chunk| chunk.end)
                .or(world.read::<Glob>(id).map(|glob| glob.to))
                .or_else(|| lobbed::landing(world, id).map(|(at, _)| at)),
        };
        let disguised = |kind: Kind, tags| Self { kind, tags, radius: 0.0, state: None, since: 0, until: None, ..seen };
        Some(match seen.tags {
            tags if tags.contains(Tags::LURE) => disguised(Kind::GlowBerryPlant, Tags::PLANT | Tags::PICKABLE),
            tags if tags.contains(Tags::LANTERN_WORM) => disguised(Kind::RedLantern, Tags::REDLANTERN),
            _ => seen,
        })
    }

    /// Where it will be this many ticks from now, if it keeps on as it was.
    pub fn heading_for(&self, ticks: Ticks) -> Vec2 {
        self.at + self.velocity * (super::REACTION + ticks) as f32 * TICK_SECS
    }

    pub fn is(&self, any: Tags) -> bool {
        self.tags.intersects(any)
    }

    /// A foe that is up and about.
    pub fn is_a_threat(&self) -> bool {
        self.is(Tags::HOSTILE) && !self.is(Tags::DEAD | Tags::INVISIBLE | Tags::NOATTACK)
    }

    pub fn is_in(&self, states: &[StateName]) -> bool {
        self.state.is_some_and(|state| states.contains(&state))
    }
}
