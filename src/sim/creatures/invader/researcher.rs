//! The researcher and the experiment.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::camp::{self, Fixture};
use super::{Glob, Invasion, waves};
use crate::sim::core::Effect::{WorkDowned, WorkStart, WorkSuccess};
use crate::sim::core::graph::StateName::{Downed, Ready, Resting, Success, Working};
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, cue};
use crate::sim::core::limits::{COUNT, POSITIVE};
use crate::sim::core::physics::{self, Body, Layers};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Action, Event, EventKind, Id, Kind, Lasting, RegisterState, Secs, Sent, Span, TICKS_PER_SEC, Tags, Ticks,
    Unit, grid, lifecycle, raise,
};
use crate::sim::creatures::gestalt::cage::Captive;
use crate::sim::creatures::gestalt::lunacy;
use crate::sim::rules::actions::{ActionRule, RegisterAction};
use crate::sim::rules::blueprint::Gifts;
use crate::sim::rules::combat::{Fighter, Tactics};
use crate::sim::rules::ground::light::{self, LIGHT_RADIUS, Source};
use crate::sim::rules::items::loot::{self, Loot};
use crate::sim::rules::items::{Held, inventory};
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.action(ActionRule {
        is_possible: |world, _, id| is_ready(world, id),
        take_effect: |world, _, id| begin(world, id),
        ..ActionRule::new("Start work with the", |_, action| matches!(action, Action::Begin(_)))
    });
    app.tuning_table::<ResearcherTuning>("researcher").blueprint(Kind::Researcher, &RESEARCHER);
    app.state_component::<Experiment>(Lasting("experiment"), Sent::to_all());
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ResearcherTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
    pub reach: f32,
    pub goal: u32,
    pub cage_progress: [u32; 3],
    pub audience: f32,
    pub unattended: Secs,
    pub rests: Secs,
    pub returns_after: Secs,
    pub waves: [Secs; 4],
    #[reflect(@COUNT)]
    pub invaders: [u32; 4],
    #[reflect(@COUNT)]
    pub spitters: [u32; 4],
    pub arrive: Span,
    #[reflect(@COUNT)]
    pub most_alive: u32,
    pub camp: f32,
}

/// How a researcher's work is going.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Experiment {
    #[reflect(@Unit::Points)]
    pub progress: u32,
    /// The seconds for which no player has been near.
    #[reflect(@Unit::Seconds)]
    alone: u32,
    /// The walls and skeletons that stood round it when it was first seen, which each start of work puts back.
    pub(super) camp: Option<Vec<Fixture>>,
}

pub const RESEARCHER: Blueprint = Blueprint {
    tags: Tags::RESEARCHER.union(Tags::NOPLAYERTARGET),
    tune: |world, id| {
        world.attach(id, (Fighter::default(), Loot::sure(&[(Kind::Brilliance, 2), (Kind::GestaltCage, 1)])));
        health::set_max(world, id, world.tuning::<ResearcherTuning>(id).health);
        show(world, id);
    },
    build: |world, id| world.attach(id, Experiment::default()),
    graph: Some(&GRAPH),
    tactics: Tactics {
        draws_aggro: |world, _, other| world.has::<Invasion>(other),
        repels: |world, id, blow| {
            let is_invading = blow.by.is_some_and(|by| world.has::<Invasion>(by) || world.has::<Glob>(by));
            (!is_invading || !is_working(world, id)).then_some(0.0)
        },
        ..Tactics::USUAL
    },
    haunt: |_, _, _| false,
    gifts: Some(Gifts { verb: "Give a cage to the", accepts, receive: study, is_given_by_a_click: true }),
    reach: Some(|world, _, id| world.tuning::<ResearcherTuning>(id).reach),
    ..Blueprint::new("Researcher", "Ninety quiet seconds, that is all. A caged spirit would speed the work.")
};

#[rustfmt::skip]
static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([
        State::new(Ready).tags(Tags::IDLE | Tags::NOATTACK)
            .at(1, camp::survey),
        State::new(Working).tags(Tags::BUSY)
            .on_enter(set_to_work).at(0, cue(WorkStart))
            .each_tick(work),
        State::new(Success).tags(Tags::BUSY | Tags::NOATTACK).lasts(60).then(Resting)
            .at(1, cue(WorkSuccess)).at(1, succeed),
        State::new(Resting).tags(Tags::NOATTACK).lasts_for(|world, id| Some(world.tuning::<ResearcherTuning>(id).rests.ticks())).then(Ready),
        State::new(Downed).tags(Tags::NOATTACK | Tags::NOCLICK | Tags::INVISIBLE).ignores_all()
            .lasts_for(|world, id| Some(world.tuning::<ResearcherTuning>(id).returns_after.ticks())).then(Ready)
            .on_enter(health::expire).at(1, cue(WorkDowned))
            .on_exit(heal),
    ])
    .on_every_entry(show)
    .on(EventKind::Death, |_, _, _| Reaction::Go(Downed))
});

pub fn is_working(world: &World, id: Id) -> bool {
    graph::state_of(world, id) == Some(Working)
}

pub fn is_ready(world: &World, id: Id) -> bool {
    graph::state_of(world, id) == Some(Ready)
}

pub fn begin(world: &mut World, id: Id) {
    graph::enter(world, id, Working, Cause::Action);
}

/// One who is downed has gone, lantern and all.
fn show(world: &mut World, id: Id) {
    let (is_here, body) = (graph::state_of(world, id) != Some(Downed), Body::obstacle(0.5));
    light::set(world, id, Source::Lantern, if is_here { world.tuning::<ResearcherTuning>(id).light } else { 0.0 });
    physics::set_body(
        world,
        id,
        Body { layer: Layers::CHARACTERS, mask: if is_here { body.mask } else { Layers::empty() }, ..body },
    );
}

fn heal(world: &mut World, id: Id) {
    world.change(id, |health: &mut Health| health.meter.value = health.meter.max);
}

fn set_to_work(world: &mut World, id: Id) {
    heal(world, id);
    world.change(id, |experiment: &mut Experiment| (experiment.progress, experiment.alone) = (0, 0));
    camp::survey(world, id);
    camp::restore(world, id);
}

fn work(world: &mut World, id: Id, age: Ticks) {
    let (Some(at), tuning) = (world.position(id), world.tuning::<ResearcherTuning>(id)) else { return };
    let audience = |world: &World| grid::count(world, at, tuning.audience, |other| lunacy::is_present(world, other));
    if let Some(wave) = tuning.waves.iter().position(|due| due.ticks() == age) {
        let extra = audience(world).saturating_sub(1);
        waves::send(
            world,
            id,
            at,
            [(Kind::Invader, tuning.invaders[wave] + extra), (Kind::InvaderSpitter, tuning.spitters[wave])],
        );
    }
    if age > 0 && age.is_multiple_of(TICKS_PER_SEC) {
        let is_alone = audience(world) == 0;
        world.change(id, |it: &mut Experiment| it.alone = if is_alone { it.alone + 1 } else { 0 });
        advance(world, id, 1);
        if is_working(world, id)
            && world.read::<Experiment>(id).is_some_and(|it| it.alone as f32 >= tuning.unattended.0.max(1.0))
        {
            graph::enter(world, id, Resting, Cause::Rule);
        }
    }
}

fn advance(world: &mut World, id: Id, by: u32) {
    let goal = world.tuning::<ResearcherTuning>(id).goal;
    world.change(id, |experiment: &mut Experiment| {
        experiment.progress = experiment.progress.saturating_add(by).min(goal)
    });
    if world.read::<Experiment>(id).is_some_and(|experiment| experiment.progress >= goal) {
        graph::enter(world, id, Success, Cause::Rule);
    }
}

fn succeed(world: &mut World, id: Id) {
    loot::drop_loot(world, id);
    raise(world, id, Event::Defended);
}

pub fn accepts(world: &World, id: Id, item: Id) -> bool {
    is_working(world, id) && world.has::<Captive>(item)
}

/// Takes what is in a filled cage, and hands the cage back.
pub fn study(world: &mut World, id: Id, cage: Id) {
    let (Some(&Captive(level)), Some(&Held(giver)), Some(at)) =
        (world.read(cage), world.read(cage), world.whereabouts(cage))
    else {
        return;
    };
    lifecycle::remove(world, cage);
    let empty = lifecycle::spawn(world, Kind::GestaltCage, at);
    inventory::pick_up(world, giver, empty);
    advance(world, id, world.tuning::<ResearcherTuning>(id).cage_progress[level.clamp(1, 3) as usize - 1]);
}
