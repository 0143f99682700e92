//! The worm: it poses as a glowing plant, erupts, bites and dives. It can be hurt only while surfaced.

mod brain;
mod feeding;
mod homing;
mod hunting;
mod lantern;
mod lure;
mod states;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::lantern::LanternWormTuning;
pub use self::lure::Lure;
pub use self::states::BITE_TICK;
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{COUNT, POSITIVE, SIGNED, SPEED};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, BodyTuning, Layers};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, EventKind, Id, Kind, PendingAction, Span, Tags};
use crate::sim::rules::behaviours::LeashTuning;
use crate::sim::rules::blueprint::DisplayText;
use crate::sim::rules::combat::chase::ChaseTuning;
use crate::sim::rules::combat::{CallsForHelp, Fighter, HelpTuning, Tactics, targets};
use crate::sim::rules::ground::plants::GLOW_BERRY_PLANT;
use crate::sim::rules::items::food::{Diet, Eater};
use crate::sim::rules::items::inventory::Inventory;
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::statuses::cold::{self, ColdTuning};
use crate::sim::rules::statuses::shock::Shockable;
use crate::sim::rules::statuses::weather::Infusible;
use crate::sim::rules::statuses::{haunting, sleep};
use crate::sim::rules::vitals::health;
use crate::sim::rules::vitals::sanity::Aura;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<WormTuning>("worm")
        .tuning_table::<LanternWormTuning>("lantern_worm")
        .blueprint(Kind::Worm, &WORM)
        .blueprint(Kind::LanternWorm, &lantern::LANTERN_WORM);
    app.add_plugins((lure::plugin, homing::plugin));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct WormTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    pub body: BodyTuning,
    pub fighter: Fighter,
    #[reflect(@SIGNED)]
    pub aura: f32,
    pub scan_period: Span,
    pub scan_range: f32,
    pub keep_range: f32,
    pub help: HelpTuning,
    pub chase: ChaseTuning,
    pub cold: ColdTuning,
    pub leash: LeashTuning,
    pub wander_tether: f32,
    #[reflect(@COUNT)]
    pub meat: u32,
    #[reflect(@COUNT)]
    pub berries: u32,
    pub lure: lure::LureTuning,
    pub home: homing::HomeTuning,
    pub feed: feeding::FeedTuning,
}

pub const WORM: Blueprint = Blueprint {
    disguises: &[
        (Tags::LURE, &GLOW_BERRY_PLANT.text),
        (
            Tags::DIRT,
            &DisplayText { name: "Mound", description: "The soil is breathing. I cannot hurt it down there." },
        ),
    ],
    tags: Tags::MONSTER.union(Tags::HOSTILE).union(Tags::WET).union(Tags::WORM).union(Tags::CAVEDWELLER),
    tune,
    build,
    graph: Some(&states::GRAPH),
    brain: Some(&brain::TREE),
    tactics: Tactics { scan: Some(hunting::scan), keep: Some(hunting::keep), ..Tactics::USUAL },
    haunt,
    ..Blueprint::new("Worm", "So that is what the berry was for.")
};

fn tune(world: &mut World, id: Id) {
    let WormTuning { health, meat, berries, .. } = world.tuning::<WormTuning>(id);
    tune_as(world, id, health, Loot::sure(&[(Kind::MonsterMeat, meat), (Kind::GlowBerry, berries)]));
}

fn tune_as(world: &mut World, id: Id, health: f32, loot: Loot) {
    let tuning = world.tuning::<WormTuning>(id);
    world.attach(
        id,
        (
            tuning.fighter,
            Walker { speed: tuning.speed, impatient: false },
            Aura { strength: tuning.aura, hidden_by: Tags::LURE, range: None },
            CallsForHelp { call: tuning.help, kin: Tags::WORM },
            loot,
        ),
    );
    health::set_max(world, id, health);
    cold::tune(world, id, tuning.cold);
    physics::set_body(world, id, Body::character(tuning.body));
    fit_body(world, id);
}

fn build(world: &mut World, id: Id) {
    let eater = Eater { diet: Diet::MEAT | Diet::VEGETABLE, last_meal: None };
    world.attach(id, (PendingAction::default(), Inventory::default(), eater, Shockable::default(), Infusible));
    sleep::start(world, id, false);
    targets::start_scanning(world, id, world.tuning::<WormTuning>(id).scan_period);
    lure::start(world, id);
    homing::start(world, id);
}

fn haunt(world: &mut World, id: Id, _: Option<Id>) -> bool {
    match world.is(id, Tags::LURE) {
        true => graph::enter(world, id, StateName::LureSink, Cause::Event(EventKind::Haunted)),
        false => haunting::frighten(world, id),
    }
    true
}

/// A lure can be walked through, as a plant can, and a corpse touches nothing.
fn fit_body(world: &mut World, id: Id) {
    let (layer, mask) = match (health::is_dead(world, id), world.is(id, Tags::LURE)) {
        (true, _) => (Layers::CHARACTERS, Layers::empty()),
        (_, true) => (Layers::OBSTACLES, Layers::SCENERY),
        _ => (Layers::CHARACTERS, Layers::STANDARD),
    };
    physics::change_body(world, id, |body| (body.layer, body.mask) = (layer, mask));
}
