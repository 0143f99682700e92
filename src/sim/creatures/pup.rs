//! The glow pup: it adopts a player, fights their foes, and is braver beside them.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::brain::{Node, Tree};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::graph::Graph;
use crate::sim::core::limits::{FRACTION, POSITIVE, SPEED};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, BodyTuning};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Effect, EventKind, Id, Kind, Listen, Phase, RegisterState, Saved, Secs, Sent, Size, Tags, Tick, grid,
    in_id_order,
};
use crate::sim::rules::behaviours::flee::{FleeTuning, flee_fence, panic, run_away};
use crate::sim::rules::behaviours::follow::{FollowTuning, face, follow};
use crate::sim::rules::behaviours::stand_still;
use crate::sim::rules::combat::allies::{self, Follower};
use crate::sim::rules::combat::chase::{ChaseTuning, chase_and_attack};
use crate::sim::rules::combat::cries::Lines;
use crate::sim::rules::combat::flinch::Flinch;
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::modifiers::{self, AttackModifiers, Scope};
use crate::sim::rules::combat::profile::Facts;
use crate::sim::rules::combat::rules::Pair;
use crate::sim::rules::combat::{EngagementRules, Fighter, Tactics, targets};
use crate::sim::rules::ground::light::{self, LIGHT_RADIUS, Source};
use crate::sim::rules::statuses::cold::{self, ColdTuning};
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::statuses::shock::Shockable;
use crate::sim::rules::statuses::sleep;
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::{Blueprint, RegisterBlueprint, common};

pub fn plugin(app: &mut App) {
    app.tuning_table::<PupTuning>("glow_pup").blueprint(Kind::GlowPup, &GLOW_PUP);
    app.state_component::<Devoted>(Saved("devoted"), Sent::never())
        .add_systems(Tick, keep_heart.in_set(Phase::Auras))
        .listen(EventKind::Attacked, common::suggest_the_attacker::<Devoted>);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct PupTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    pub body: BodyTuning,
    pub fighter: Fighter,
    pub chase: ChaseTuning,
    pub cold: ColdTuning,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
    pub adopts_within: f32,
    #[reflect(@FRACTION)]
    pub panics_below: f32,
    pub wound_bonus: f32,
    pub epic_factor: f32,
    pub heart_range: f32,
    pub heart_dealt: f32,
    pub heart_taken: f32,
    pub flee: FleeTuning,
    pub follow: FollowTuning,
}

/// It adopts a player, and takes heart near its leader.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Devoted {
    heartened_by: Option<Id>,
}

pub const GLOW_PUP: Blueprint = Blueprint {
    tags: Tags::ANIMAL.union(Tags::COMPANION).union(Tags::CHARACTER).union(Tags::DEVOURABLE),
    tune,
    build,
    graph: Some(&GRAPH),
    brain: Some(&TREE),
    tactics: Tactics {
        keep: Some(|world, id, target| {
            health::is_alive(world, target)
                && world.distance(id, target) <= world.tuning::<PupTuning>(id).chase.distance
        }),
        takes_suggestion: |world, id, foe| {
            Pair::of(world, id, foe)
                .is_ok_and(|pair| pair.it.is_fighter && !pair.me.is_panicking && !pair.has_friendly_leader())
        },
        lines: Some(Lines { battle: &["Yip! Yip!", "Grrrf!", "Rrrap!"], giving_up: &["Hmf.", "Rrr... ruff."] }),
        ..Tactics::USUAL
    },
    ..Blueprint::new("Glow Pup", "Its tail is honest light. It is bravest at my heel.")
};

static GRAPH: LazyLock<Graph> = LazyLock::new(|| common::graph(Effect::PupBark).with_devouring());

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let is_panicking = |world: &World, id| world.profile(id).is_some_and(|pup| pup.is_panicking);
    let is_threat = |world: &World, id, other| {
        targets::of(world, other) == Some(id) || world.is(other, Tags::MONSTER) && !world.is(other, Tags::LURE)
    };
    let nerve = |world: &World, id| {
        let left = world.read::<Health>(id).map_or(0.0, |health| health.meter.fraction());
        let least = world.read::<EngagementRules>(id).map_or(0.0, |temper| temper.panics_below);
        format!("{:.0}% health, panics under {:.0}%", 100.0 * left, 100.0 * least)
    };
    Tree(Node::priority(
        Secs(0.25),
        [
            panic(),
            flee_fence(),
            Node::during("while badly hurt", is_panicking, run_away(is_threat, |tuning: &PupTuning| tuning.flee))
                .because(nerve),
            Node::during(
                "while it has the heart",
                |world, id| world.profile(id).is_some_and(|pup| !pup.is_panicking),
                chase_and_attack(|tuning: &PupTuning| tuning.chase),
            )
            .because(nerve),
            follow(|tuning: &PupTuning| tuning.follow),
            face(allies::leader_of, |world, id, other| allies::leader_of(world, id) == Some(other)),
            stand_still(),
        ],
    ))
});

fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning::<PupTuning>(id);
    let (temper, prowess) = (
        EngagementRules { panics_below: tuning.panics_below, ..default() },
        AttackModifiers { wound_bonus: tuning.wound_bonus, ..default() },
    );
    world.attach(id, (tuning.fighter, Walker { speed: tuning.speed, impatient: false }, temper, prowess));
    health::set_max(world, id, tuning.health);
    cold::tune(world, id, tuning.cold);
    modifiers::set_factor(world, id, id, Scope::Conditional(Tags::EPIC), Some(tuning.epic_factor));
    light::set(world, id, Source::Lantern, tuning.light);
    physics::set_body(world, id, Body::character(tuning.body));
}

fn build(world: &mut World, id: Id) {
    let bulk = Substance { size: Size::Small, ..default() };
    world.attach(
        id,
        (Devoted { heartened_by: None }, Follower::default(), Flinch::default(), Shockable::default(), bulk),
    );
    fire::make_flammable(world, id, FireSize::Small, Nature::Creature);
    sleep::start(world, id, false);
}

fn keep_heart(world: &mut World, pups: &mut QueryState<&Id, (With<Devoted>, Without<Dormant>)>) {
    for id in in_id_order(pups.iter(world).copied()) {
        let tuning = world.tuning::<PupTuning>(id);
        let (Some(at), Some(&Devoted { heartened_by })) = (world.position(id), world.read(id)) else { continue };
        if allies::leader_of(world, id).is_none() {
            let is_kind = |other| {
                world.is(other, Tags::PLAYER) && health::is_alive(world, other) && targets::of(world, id) != Some(other)
            };
            allies::follow(world, id, grid::nearest(world, at, tuning.adopts_within, is_kind));
        }
        let near = allies::leader_of(world, id).filter(|leader| world.distance(id, *leader) <= tuning.heart_range);
        for (source, is_near) in
            heartened_by.map(|old| (old, false)).into_iter().chain(near.map(|leader| (leader, true)))
        {
            modifiers::set_factor(world, id, source, Scope::Dealt, is_near.then_some(tuning.heart_dealt));
            modifiers::set_factor(world, id, source, Scope::Taken, is_near.then_some(tuning.heart_taken));
        }
        world.attach(id, Devoted { heartened_by: near });
    }
}
