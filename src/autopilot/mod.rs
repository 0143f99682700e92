//! The autopilot: a bot that plays through intents alone, and so measures how hard an encounter is.
//!
//! It knows its own body and bag, the map and the goal. Of everything else it knows only what was on screen a
//! human's reaction time ago, and it is fooled by every disguise.

mod arsenal;
mod danger;
mod fighting;
mod journey;
mod mashing;
mod moves;
mod objectives;
mod sight;
mod stores;
mod upkeep;

use std::collections::{BTreeMap, VecDeque};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::danger::Dangers;
pub use self::sight::Sight;
use crate::sim::core::{Access, Action, Controls, Id, Phase, RegisterState, Tags, Tick, Ticks, TileMap, in_id_order};
use crate::sim::creatures::gestalt::CageTuning;
use crate::sim::expedition::waypost;
use crate::sim::rules::combat::weapon::WieldedWeapon;
use crate::sim::rules::player::{Intent, Intents};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.state_resource::<Bots>("autopilot").add_systems(Tick, choose_intents.in_set(Phase::Bots));
}

/// A little over a quarter of a second.
const REACTION: Ticks = 8;

/// How the bot plays.
#[derive(Serialize, Deserialize, clap::ValueEnum, Debug, Clone, Copy, PartialEq, Default)]
#[serde(rename_all = "snake_case")]
pub enum Style {
    /// Steps or dashes out of danger, flares, and waits for its chance
    #[default]
    Careful,
    /// Walks at the foe, holds attack and heals, but never steps aside, dashes or flares
    Masher,
}

#[derive(Resource, Serialize, Deserialize, Clone, Default)]
struct Bots(BTreeMap<Id, Bot>);

#[derive(Serialize, Deserialize, Clone, Default)]
struct Bot {
    #[serde(default)]
    style: Style,
    /// What it has seen and not yet taken in, the oldest first.
    glimpses: VecDeque<Sight>,
    explored: objectives::Explored,
    #[serde(default)]
    visited: journey::Visited,
}

/// What it would do, were there no danger.
#[derive(Clone, Copy, PartialEq)]
enum Wish {
    Do(Action),
    /// Near at hand: it picks its way there.
    StandAt(Vec2),
    /// Far off: it takes the shortest way, until something is in it.
    TravelTo(Vec2),
}

/// All that one decision may draw on.
struct BotView<'a> {
    world: &'a World,
    me: Id,
    at: Vec2,
    sight: &'a Sight,
    dangers: Dangers,
}

/// Hands every player to a bot. One that a save has brought keeps what it remembers.
pub fn engage(world: &mut World, style: Style) {
    let players = in_id_order(world.query_filtered::<&Id, With<Controls>>().iter(world).copied());
    let mut saved = std::mem::take(&mut world.resource_mut::<Bots>().0);
    world.insert_resource(Bots(
        players.into_iter().map(|id| (id, Bot { style, ..saved.remove(&id).unwrap_or_default() })).collect(),
    ));
}

pub fn disengage(world: &mut World) {
    world.insert_resource(Bots::default());
}

fn choose_intents(world: &mut World) {
    let mut bots = std::mem::take(&mut world.resource_mut::<Bots>().0);
    for (&me, bot) in &mut bots {
        let intents = bot.decide(world, me).unwrap_or_default();
        world.resource_mut::<Intents>().0.extend(intents.into_iter().map(|intent| (me, intent)));
    }
    world.insert_resource(Bots(bots));
}

impl Bot {
    fn decide(&mut self, world: &World, me: Id) -> Option<Vec<Intent>> {
        if world.is(me, Tags::PLAYERGHOST) {
            return Some(vec![Intent::Walk(Vec2::ZERO), Intent::MoveTo(waypost::doorstep(world)?)]);
        }
        let at = world.position(me).filter(|_| health::is_alive(world, me))?;
        self.glimpses.push_back(Sight::of(world, me, at));
        self.explored.note(world.resource(), at);
        let sight = (self.glimpses.len() > REACTION as usize).then(|| self.glimpses.pop_front()).flatten()?;
        if world.is(me, Tags::BUSY) {
            return None;
        }
        let (dangers, fight): (_, fn(&BotView) -> Option<Wish>) = match self.style {
            Style::Careful => (Dangers::of(world, &sight), fighting::wish),
            Style::Masher => (Dangers::of(world, &sight).unheeded(), mashing::wish),
        };
        let bot = BotView { world, me, at, sight: &sight, dangers };
        let fight = fight(&bot);
        let wish = (upkeep::wish(&bot, fight).or(fight))
            .or_else(|| journey::wish(&bot, &mut self.visited))
            .or_else(|| objectives::wish(&bot, &mut self.explored))
            .unwrap_or(Wish::StandAt(at));
        let chosen = (self.style == Style::Careful).then(|| moves::choose(&bot, wish)).flatten();
        Some(chosen.map_or_else(|| bot.pursue(wish), |chosen| vec![Intent::Walk(Vec2::ZERO), Intent::Make(chosen)]))
    }
}

impl BotView<'_> {
    fn can_walk_to(&self, point: Vec2) -> bool {
        self.world.resource::<TileMap>().is_clear(self.at, point)
    }

    fn pursue(&self, wish: Wish) -> Vec<Intent> {
        let stop = Intent::Walk(Vec2::ZERO);
        let is_safe_toward = |goal: Vec2| self.dangers.at(self.at + (goal - self.at).clamp_length_max(0.6)) == 0.0;
        match wish {
            Wish::Do(action) => match self.place_for(action) {
                spot if self.dangers.at(self.at) == 0.0 && is_safe_toward(spot) => vec![stop, Intent::Do(action)],
                spot => self.step_toward(spot),
            },
            Wish::TravelTo(goal) if self.dangers.is_calm() => vec![stop, Intent::MoveTo(goal)],
            Wish::TravelTo(goal) | Wish::StandAt(goal) => self.step_toward(goal),
        }
    }

    /// Where it will be standing when it does this.
    fn place_for(&self, action: Action) -> Vec2 {
        let Some(thing) = self.sight.find(action.target()) else { return action.spot().unwrap_or(self.at) };
        let reach = match action {
            Action::Attack(_) => {
                let arms = WieldedWeapon::wielded(self.world, self.me);
                fighting::REACH + thing.radius + arms.map_or(0.0, |arms| arms.weapon.attack_range)
            }
            Action::Capture(_) => self.world.world_tuning::<CageTuning>().leaps_from,
            _ => 1.0,
        };
        thing.heading_for(0) + (self.at - thing.heading_for(0)).clamp_length_max(reach)
    }

    fn step_toward(&self, goal: Vec2) -> Vec<Intent> {
        match self.dangers.best_step(self.world, self.at, goal) {
            Vec2::ZERO => vec![Intent::Walk(Vec2::ZERO), Intent::MoveTo(self.at)],
            heading => vec![Intent::Walk(heading)],
        }
    }
}
