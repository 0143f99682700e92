//! Gestalt projectiles: gestalts that are raised for one dash, by the guardian, an evolved guard or the crown.

use std::f32::consts::FRAC_PI_2;
use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::family::{self, glide, halt};
use super::lunacy::RESTING;
use crate::sim::core::Effect::{GestaltDash, GestaltDissolve, GestaltEmerge, GestaltWindUp};
use crate::sim::core::graph::StateName::{Dash, Dissolve, Emerge, WindUp};
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, cue};
use crate::sim::core::limits::{COORDINATE, SPEED};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{
    Access, Event, EventKind, Facing, Id, Kind, Listen, RegisterState, Saved, Sent, Span, TICK_SECS, Tags, Ticks, Unit,
    grid, lifecycle, raise,
};
use crate::sim::creatures::gestalt::{GestaltTuning, ProjectileTuning};
use crate::sim::rules::combat::Fighter;
use crate::sim::rules::combat::blow::{self, Strike};
use crate::sim::rules::combat::rules::{self, Pair};
use crate::sim::rules::vitals::health;
use crate::sim::rules::vitals::sanity::Aura;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::GestaltProjectile, &GESTALT_PROJECTILE)
        .blueprint(Kind::SmallGuard, &SMALL_GUARD)
        .blueprint(Kind::LargeGuard, &LARGE_GUARD)
        .blueprint(Kind::HatGuard, &HAT_GUARD)
        .blueprint(Kind::Planter, &PLANTER);
    app.editable_component::<GestaltShot>(Saved("volley"), Sent::to_all())
        .on_timer(Timer::Forget, lifecycle::remove)
        .listen(EventKind::EntitySleep, |world, id, _| {
            if world.has::<GestaltShot>(id) {
                timers::start(world, id, Timer::Forget, world.tuning::<ProjectileTuning>(id).forgotten_after.ticks());
            }
        })
        .listen(EventKind::EntityWake, |world, id, _| timers::cancel(world, id, Timer::Forget));
}

pub const EMERGE: Ticks = 20;
pub const WIND_UP: Ticks = 15;
pub const DASH: Ticks = 10;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub enum Touch {
    Drowses,
    Hurts,
    /// A hat guard's: shorter, and choosier.
    Nips,
    /// A planter's.
    Never,
}

/// Where it is to fly, and what it does to whatever it meets.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct GestaltShot {
    pub touch: Touch,
    #[reflect(@Unit::Factor)]
    pub scale: f32,
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub aim: Option<Vec2>,
    /// It hits this and nothing else.
    pub focus: Option<Id>,
}

const TAGS: Tags = Tags::of(&[Tags::NOCLICK, Tags::PSEUDOPROJECTILE]);

pub const GESTALT_PROJECTILE: Blueprint = Blueprint {
    tags: Tags::of(&[family::TAGS, TAGS, Tags::PLAIN_GESTALT]),
    tune: |world, id| tune(world, id, 0.0, Touch::Drowses, 1.0),
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    ..Blueprint::new("Gestalt", "It flies where I was standing. So I should not be.")
};

pub const SMALL_GUARD: Blueprint = Blueprint {
    tags: Tags::of(&[family::GUARD_TAGS, TAGS, Tags::EXTINGUISHER]),
    tune: |world, id| tune(world, id, world.tuning::<ProjectileTuning>(id).small_guard, Touch::Hurts, 0.75),
    ..GESTALT_PROJECTILE
};

pub const LARGE_GUARD: Blueprint = Blueprint {
    tune: |world, id| tune(world, id, world.tuning::<ProjectileTuning>(id).large_guard, Touch::Hurts, 1.0),
    ..SMALL_GUARD
};
pub const HAT_GUARD: Blueprint = Blueprint {
    tune: |world, id| tune(world, id, world.tuning::<ProjectileTuning>(id).hat_guard, Touch::Nips, 0.4),
    ..SMALL_GUARD
};
pub const PLANTER: Blueprint = Blueprint { tune: |world, id| tune(world, id, 0.0, Touch::Never, 0.4), ..SMALL_GUARD };

#[rustfmt::skip]
static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([
        State::new(Emerge).tags(Tags::BUSY).lasts(EMERGE).then(WindUp)
            .at(0, cue(GestaltEmerge))
            .on_timeout(take_aim),
        State::new(WindUp).tags(Tags::BUSY | Tags::ATTACK).lasts(WIND_UP).then(Dash)
            .at(0, cue(GestaltWindUp)),
        State::new(Dash).tags(Tags::BUSY | Tags::ATTACK | Tags::JUMPING).lasts(DASH).then(Dissolve)
            .on_enter(set_off).at(0, cue(GestaltDash))
            .each_tick(|world, id, age| if age > 0 && age % 2 == 0 { seek(world, id) })
            .on_timeout(seek)
            .on_timeout(arrive),
        State::new(Dissolve).tags(Tags::BUSY).lasts(15)
            .on_enter(drift).at(0, cue(GestaltDissolve))
            .on_timeout(lifecycle::remove),
    ])
    .on(EventKind::Dazzled, scatter)
});

/// Those that a player's crown has raised are on the lantern's side.
fn scatter(world: &mut World, id: Id, _: &Event) -> Reaction {
    let is_an_ally = |shot: &GestaltShot| match shot.touch {
        Touch::Nips => shot.focus.is_none_or(|focus| !world.is(focus, Tags::PLAYER)),
        touch => touch == Touch::Never,
    };
    Reaction::unless(world.read(id).is_some_and(is_an_ally) || graph::state_of(world, id) == Some(Dissolve), Dissolve)
}

fn tune(world: &mut World, id: Id, damage: f32, touch: Touch, scale: f32) {
    family::tune(world, id, 0.0);
    let volley = world.read(id).copied().unwrap_or(GestaltShot { touch, scale, aim: None, focus: None });
    if volley.focus.is_none() {
        world.attach(id, Fighter { damage, ..default() });
    }
    world.attach(id, volley);
    if matches!(touch, Touch::Nips | Touch::Never) {
        world.detach::<Aura>(id);
    }
}

pub fn send(world: &mut World, sender: Id, kind: Kind, from: Vec2, aim: Vec2) -> Id {
    let id = lifecycle::shoot(world, sender, kind, from);
    set_aim(world, id, aim);
    id
}

/// Does nothing to what is not a projectile.
pub fn set_aim(world: &mut World, id: Id, aim: Vec2) {
    if let Some(volley) = world.write::<GestaltShot>(id) {
        volley.aim = Some(aim);
        grid::face_point(world, id, aim);
    }
}

/// Sends one at a victim from 3 to 5 away, within a quarter turn of a direction from them.
pub fn ambush(world: &mut World, sender: Id, kind: Kind, victim: Id, side: Vec2) -> Option<Id> {
    let (aim, dice) = (world.position(victim)?, world.dice());
    let way = Vec2::from_angle(dice.roll(Span(-FRAC_PI_2, FRAC_PI_2))).rotate(side.normalize_or(Vec2::X));
    let from = aim + way * dice.roll(Span(3.0, 5.0));
    Some(send(world, sender, kind, from, aim))
}

fn take_aim(world: &mut World, id: Id) {
    match world.read::<GestaltShot>(id).and_then(|volley| volley.aim) {
        Some(aim) => grid::face_point(world, id, aim),
        None => {
            let heading = world.dice().heading();
            world.attach(id, Facing(heading));
        }
    }
}

/// A planter's speed is whatever takes it to its aim.
fn set_off(world: &mut World, id: Id) {
    let planting =
        world.read::<GestaltShot>(id).filter(|volley| volley.touch == Touch::Never).and_then(|volley| volley.aim);
    let speed = planting.map_or(world.tuning::<ProjectileTuning>(id).dash, |aim| {
        world.distance_to(id, aim) / (DASH as f32 * TICK_SECS)
    });
    glide(world, id, speed.min(SPEED.1));
}

fn arrive(world: &mut World, id: Id) {
    if let Some(&GestaltShot { touch: Touch::Never, aim: Some(aim), .. }) = world.read(id) {
        lifecycle::place(world, id, Some(aim));
        raise(world, id, Event::Arrived);
    }
}

fn drift(world: &mut World, id: Id) {
    match world.read::<GestaltShot>(id).filter(|volley| volley.touch != Touch::Never) {
        Some(volley) => glide(world, id, 2.0 * volley.scale),
        None => halt(world, id),
    }
}

fn seek(world: &mut World, id: Id) {
    const SPARED: Tags = Tags::of(&[
        Tags::ANY_GESTALT,
        Tags::GESTALT_BOSS,
        Tags::EPIC,
        Tags::GHOST,
        Tags::PLAYERGHOST,
        Tags::FX,
        Tags::DECOR,
        Tags::INVISIBLE,
        RESTING,
    ]);
    let (Some(&GestaltShot { touch, focus, .. }), Some(at)) = (world.read(id), world.position(id)) else { return };
    let reach = if touch == Touch::Nips {
        world.tuning::<ProjectileTuning>(id).hat_reach
    } else {
        world.tuning::<GestaltTuning>(id).hit_radius
    };
    let is_quarry = |other| match (touch, focus) {
        (Touch::Never, _) => false,
        (_, Some(focus)) => other == focus,
        (Touch::Nips, None) => Pair::of(&*world, id, other).is_ok_and(|pair| {
            pair.targetable().is_ok()
                && !pair.it.is(Tags::STRUCTURE | Tags::WALL | Tags::COMPANION)
                && !pair.has_friendly_leader()
        }),
        _ => health::is_alive(world, other) && !world.is(other, SPARED),
    };
    let victim = grid::nearest(world, at, reach, |other| is_quarry(other) && world.distance(id, other) < reach);
    if let Some(victim) = victim.filter(|victim| rules::targetable(world, id, *victim).is_ok()) {
        match touch {
            Touch::Drowses => family::drowse(world, id, victim),
            _ => blow::strike(world, id, victim, Strike::SURE),
        }
        graph::enter(world, id, Dissolve, Cause::Rule);
    }
}
