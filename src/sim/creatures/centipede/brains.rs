//! Each head's brain, and the controller's, which settles who leads.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};
use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::feeding::{self, Appetite, Bid};
use super::hunting;
use super::piece::Piece;
use super::shying::Bolting;
use super::spine::{self, Spine};
use crate::sim::core::brain::{Memory, Node, Status, Tree, Visit};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{Access, Facing, Id, RegisterState, Saved, Secs, Sent, Span, Tags, TileMap, Unit, grid, trace};
use crate::sim::creatures::centipede::CentipedeTuning;
use crate::sim::rules::behaviours::reasons;
use crate::sim::rules::parts;

pub fn plugin(app: &mut App) {
    app.state_component::<TiedBids>(Saved("restlessness"), Sent::never());
}

/// How many times running the heads have tied and the lead has stayed. The chance of a switch climbs with it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct TiedBids(#[reflect(@Unit::Count)] usize);

pub static HEAD: LazyLock<Tree> = LazyLock::new(|| {
    let is_awake = |world: &World, id| {
        parts::whole_of(world, id).and_then(|whole| world.read::<Spine>(whole)).is_some_and(|spine| !spine.is_halted)
    };
    let choices = [
        Node::leaf("bid, and trail behind", bid)
            .because(|world, id| format!("leading: {}", reasons::yes_or_no(spine::lead_of(world, id) == Some(id)))),
        Node::leaf("eat", feeding::eat)
            .because(|world, id| reasons::away(world, id, "food in view", feeding::food_in_view(world, id))),
        Node::leaf("wander", wander).because(|world, id| {
            format!("always applies; toward a player: {}", reasons::yes_or_no(hunting::heading(world, id).is_some()))
        }),
    ];
    let awake = Node::during("while the body is awake", is_awake, Node::priority(Secs(0.5), choices));
    Tree(awake.because(move |world, id| format!("halted: {}", reasons::yes_or_no(!is_awake(world, id)))))
});

pub static CONTROLLER: LazyLock<Tree> = LazyLock::new(|| {
    Tree(Node::leaf("choose the lead", choose_the_lead).because(|world, id| {
        let heads = world.read::<Spine>(id).and_then(Spine::heads).into_iter().flatten();
        let bids = heads.filter_map(|head| Some(format!("{head} bids {}; ", world.read::<Appetite>(head)?.bid)));
        let ties = world.read::<TiedBids>(id).map_or(0, |ties| ties.0);
        format!("{}{ties} ties running", bids.collect::<String>())
    }))
});

fn bid(visit: &mut Visit, _: &mut Memory) -> Status {
    let (world, id) = (&mut *visit.world, visit.id);
    let bid = if feeding::food_in_view(world, id).is_some() { Bid::Eating } else { Bid::Wandering };
    world.change(id, |appetite: &mut Appetite| appetite.bid = bid);
    if spine::lead_of(world, id) == Some(id) { Status::Failed } else { Status::Running }
}

fn wander(visit: &mut Visit, memory: &mut Memory) -> Status {
    const ARRIVED: f32 = 1.0;
    let (world, id) = (&mut *visit.world, visit.id);
    let is_on_its_way = match locomotion::goal(world, id) {
        Some(Goal::Point(point)) => world.distance_to(id, point) > ARRIVED,
        goal => goal.is_some(),
    };
    let needs_a_point = memory.status == Status::Ready || !is_on_its_way || visit.now >= memory.deadline;
    let sets_off =
        needs_a_point && !world.is(id, Tags::BUSY) && !world.has::<Bolting>(id) && !hunting::feint(world, id);
    if let Some(goal) = sets_off.then(|| next_stretch(world, id)).flatten() {
        let CentipedeTuning { wander, hunt, .. } = world.tuning(id);
        locomotion::go(world, id, goal);
        let is_hunting = hunting::heading(world, id).is_some();
        memory.deadline =
            visit.now + if is_hunting { hunt.period.ticks() } else { world.dice().ticks(wander.gives_up) };
    }
    // Often enough to choose again before it arrives, so that it never rests.
    visit.again_in(4);
    Status::Running
}

fn next_stretch(world: &mut World, id: Id) -> Option<Goal> {
    let (from, facing, tuning) =
        (world.position(id)?, world.read::<Facing>(id)?.0, world.tuning::<CentipedeTuning>(id));
    let first = hunting::heading(world, id)
        .unwrap_or_else(|| Vec2::from_angle(world.dice().roll(Span(-FRAC_PI_2, FRAC_PI_2))).rotate(facing));
    let map = world.resource::<TileMap>();
    let is_good = |point: &Vec2| {
        map.has_room(*point, tuning.wander.clearance)
            && !map.has_void_between(from, *point)
            && !grid::at_least(world, 1, *point, tuning.wander.clearance, |other| world.has::<Piece>(other))
    };
    let mut points = grid::fan(first * tuning.wander.stride, FRAC_PI_4).map(|offset| from + offset);
    Some(points.find(is_good).map_or(Goal::Direction(first), Goal::Point))
}

fn choose_the_lead(visit: &mut Visit, memory: &mut Memory) -> Status {
    let is_due = memory.status == Status::Running && visit.now >= memory.deadline;
    if is_due || memory.status == Status::Ready {
        memory.deadline = visit.now + visit.world.tuning::<CentipedeTuning>(visit.id).wander.council.ticks();
    }
    if is_due {
        weigh_bids(visit.world, visit.id);
    }
    visit.again_in(memory.deadline - visit.now);
    Status::Running
}

fn weigh_bids(world: &mut World, id: Id) -> Option<()> {
    const HAND_OVER: &str = "hand the lead over";
    let spine = world.read::<Spine>(id).filter(|spine| !spine.is_halted)?;
    let is_in_command = |lead: &Id| !world.is(*lead, Tags::STRUGGLING) && !world.has::<Bolting>(*lead);
    let (lead, other, heads) = (spine.lead.filter(is_in_command)?, spine.trailing_head()?, spine.heads()?);
    let bid_of = |head| world.read::<Appetite>(head).map(|appetite| appetite.bid);
    if let Some(hungry) = heads.into_iter().find(|head| bid_of(*head) == Some(Bid::Eating)).filter(|head| *head != lead)
    {
        trace::explain(world, id, HAND_OVER, |_| format!("{hungry} sees food, which outbids wandering"));
        spine::hand_over(world, id, hungry);
    } else if bid_of(lead) == bid_of(other) {
        let (odds, TiedBids(ties)) = (world.tuning::<CentipedeTuning>(id).wander.switch_odds, *world.read(id)?);
        world.attach(id, TiedBids(ties.saturating_add(1).min(odds.len() - 1)));
        let chance = odds[ties.min(odds.len() - 1)];
        let switches = world.dice().chance(chance);
        trace::explain(world, id, if switches { HAND_OVER } else { "keep its lead" }, |_| {
            let roll = if switches { "came up" } else { "did not come up" };
            format!(
                "both heads bid alike, after {ties} ties running\nthe {:.0}% chance of a switch {roll}",
                100.0 * chance
            )
        });
        if switches {
            spine::hand_over(world, id, other);
        }
    }
    Some(())
}
