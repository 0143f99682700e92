//! A player's leap with a cage.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::family::{glide, halt};
use super::{CageTuning, cage};
use crate::sim::core::graph::StateName::{Idle, Leap};
use crate::sim::core::graph::{Graph, State, cue, tag, untag};
use crate::sim::core::physics::{self, Layers};
use crate::sim::core::{
    Access, Action, Effect, Event, Id, Kind, RegisterState, Saved, Sent, TICKS_PER_SEC, Tags, Ticks, Unit, grid, raise,
};
use crate::sim::rules::actions::{ActionRule, RegisterAction, interrupt};
use crate::sim::rules::{RegisterBlueprint, player, riding};

pub fn plugin(app: &mut App) {
    app.replace_graph(Kind::Player, &PLAYER_GRAPH).action(ActionRule {
        is_possible: |world, id, creature| {
            let is_on_foot = riding::mount_of(world, id).is_none();
            is_on_foot && world.is(creature, Tags::GESTALTCAPTURABLE) && cage::in_hand(world, id).is_some()
        },
        reach: Some(|world, id, _| world.tuning::<CageTuning>(id).leaps_from),
        // It takes no effect of its own, since the leap has a timeline.
        begin,
        ..ActionRule::new("Cage", |_, action| matches!(action, Action::Capture(_)))
    });
    app.state_component::<Leaping>(Saved("leaping"), Sent::never());
}

/// The ticks of flight, counting the last at a quarter of the speed.
const FLIGHT: f32 = 12.25;
const SPEED_AT_NOTHING: f32 = 4.0;

/// It is leaping at a creature with a cage.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Leaping {
    cage: Id,
    creature: Id,
    #[reflect(@Unit::Speed)]
    speed: f32,
    has_caught: bool,
}

static PLAYER_GRAPH: LazyLock<Graph> = LazyLock::new(|| player::graph().and([state()]));

#[rustfmt::skip]
fn state() -> State {
    State::new(Leap).tags(Tags::BUSY).lasts(32).then(Idle)
        .at(0, cue(Effect::CageLeap))
        .each_tick(steer)
        .at(4, tag(Tags::JUMPING | Tags::NOPREDICT)).at(4, leave_the_ground)
        .at(14, pin)
        .at(17, player::fit_body).at(17, close_the_cage)
        .at(28, cue(Effect::Step))
        .at(29, untag(Tags::JUMPING))
        .on_exit(land)
}

/// It has just entered the state.
fn begin(world: &mut World, id: Id, creature: Id) {
    if let Some(cage) = cage::in_hand(world, id) {
        cage::aim(world, cage, creature);
        world.attach(id, Leaping { cage, creature, speed: 0.0, has_caught: false });
    }
}

fn steer(world: &mut World, id: Id, age: Ticks) {
    let Some(&Leaping { creature, speed, has_caught, .. }) = world.read(id) else { return };
    if age <= 3 {
        grid::face(world, id, creature);
    }
    let speed = match age {
        3 => {
            let distance = world
                .position(creature)
                .map(|_| world.distance(id, creature).min(world.tuning::<CageTuning>(id).longest_leap));
            let speed = distance.map_or(SPEED_AT_NOTHING, |distance| distance * TICKS_PER_SEC as f32 / FLIGHT);
            world.change(id, |leaping: &mut Leaping| leaping.speed = speed);
            speed
        }
        4..15 => speed,
        15 => speed / 4.0,
        17 if has_caught => -2.0,
        18..28 if has_caught => -4.0,
        28 if has_caught => -1.0,
        _ => 0.0,
    };
    glide(world, id, speed);
}

fn leave_the_ground(world: &mut World, id: Id) {
    physics::change_body(world, id, |body| body.mask = Layers::WORLD);
}

fn pin(world: &mut World, id: Id) {
    if let Some(&Leaping { creature, speed, .. }) = world.read(id)
        && world.distance(id, creature) < world.tuning::<CageTuning>(id).catches_within + speed / 24.0
    {
        raise(world, creature, Event::Captured);
    }
}

fn close_the_cage(world: &mut World, id: Id) {
    let Some(&Leaping { cage, creature, .. }) = world.read(id) else { return };
    let has_caught = cage::in_hand(world, id) == Some(cage) && cage::try_capture(world, cage, id, creature);
    cage::release(world, cage, None);
    world.change(id, |leaping: &mut Leaping| leaping.has_caught = has_caught);
}

fn land(world: &mut World, id: Id) {
    if let Some(&Leaping { cage, .. }) = world.read(id) {
        cage::release(world, cage, None);
    }
    world.detach::<Leaping>(id);
    halt(world, id);
    player::fit_body(world, id);
    interrupt(world, id);
}
