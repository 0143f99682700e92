//! Building a case out of the game's own components, and reading off what its blow did.

use bevy::prelude::*;
use serde::Serialize;

use super::case::{Case, FighterCase, WeaponCase};
use crate::scenario::report::round;
use crate::sim::core::physics::{self, Body, Layers};
use crate::sim::core::{Access, Cue, Event, Id, Kind, Meter, Secs, Stimulus, Switches, Tagged, Tags, lifecycle, step};
use crate::sim::rules::combat::area::AreaAttack;
use crate::sim::rules::combat::blow::{self, Strike};
use crate::sim::rules::combat::modifiers::{self, Armour, AttackModifiers, BodyDefence, Dodge, Scope};
use crate::sim::rules::combat::projectile::{Flight, Missile};
use crate::sim::rules::combat::weapon::{Delivery, Voltage, Weapon};
use crate::sim::rules::combat::{Combat, Fighter, allies};
use crate::sim::rules::items::durability::{Durability, Efficiency};
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::items::weapons::ArsenalTuning;
use crate::sim::rules::items::{Equippable, WornSlot};
use crate::sim::rules::riding::{self, Saddle};
use crate::sim::rules::statuses::weather::{SOAKED, Wetness};
use crate::sim::rules::vitals::health::Health;
use crate::{Keyframe, Scenario, Simulation};

/// Where things that only have to exist are kept.
const OFFSTAGE: Vec2 = Vec2::new(0.0, 9000.0);

#[derive(Serialize)]
pub struct Outcome {
    outcome: &'static str,
    target_health_lost: f64,
    attacker_health_lost: f64,
    armor_wear: Vec<f64>,
    weapon_uses_lost: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    recoil: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    target_mount_health_lost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    attacker_mount_health_lost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bystander_health_lost: Option<f64>,
}

pub struct Ring {
    simulation: Simulation,
    empty: Keyframe,
}

struct Contender {
    id: Id,
    mount: Option<Id>,
    armour: Vec<Id>,
}

impl Ring {
    pub fn new() -> Self {
        let simulation =
            Simulation::new(&Scenario::parse("ring", "world.dormancy = false").expect("it is a valid scenario"));
        Self { empty: simulation.keyframe(), simulation }
    }

    pub fn fight(&mut self, case: &Case) -> Outcome {
        self.simulation.restore(&self.empty);
        let world = self.simulation.world_mut();
        world.resource_mut::<Switches>().pvp = case.pvp;
        let attacker = enter(world, &case.attacker, 0.0);
        let target = enter(world, &case.target, case.distance);
        let bystander = case
            .bystander
            .as_ref()
            .map(|bystander| (bystander, enter(world, bystander, case.distance + bystander.gap).id));
        let weapon = case.weapon.as_ref().map(|weapon| arm(world, attacker.id, weapon));
        let rivals = [(&case.attacker, attacker.id, target.id), (&case.target, target.id, attacker.id)];
        for (fighter, id, opponent) in
            rivals.into_iter().chain(bystander.map(|(fighter, id)| (fighter, id, attacker.id)))
        {
            world.change(id, |combat: &mut Combat| combat.target = fighter.engaged.then_some(opponent));
        }

        let before: Vec<f32> = world.ids().into_iter().map(|id| reserve(world, id)).collect();
        let ids = world.ids();
        world.resource_mut::<Messages<Cue>>().clear();
        blow::strike(world, attacker.id, target.id, Strike { factor: case.swing_mult.unwrap_or(1.0), ..default() });
        let_it_fly(world, case.weapon.as_ref().is_some_and(|weapon| weapon.bounced));

        let cues: Vec<Cue> = world.resource_mut::<Messages<Cue>>().drain().collect();
        let verdict = |cue: &Cue| match cue.event {
            Event::OnMissOther { .. } => Some("miss"),
            Event::Attacked { .. } if cue.id == target.id => Some("hit"),
            Event::Blocked { .. } if cue.id == target.id => Some("blocked"),
            _ => None,
        };
        let lost = |id: Id| ids.binary_search(&id).map_or(0.0, |index| round(before[index] - reserve(world, id)));
        let if_any = |id: Option<Id>| id.map(lost).filter(|lost| *lost != 0.0);
        Outcome {
            outcome: cues.iter().find_map(verdict).unwrap_or("miss"),
            target_health_lost: lost(target.id),
            attacker_health_lost: lost(attacker.id),
            armor_wear: target.armour.iter().copied().map(lost).collect(),
            weapon_uses_lost: weapon.map_or(0.0, lost),
            recoil: cues.iter().any(|cue| matches!(cue.event, Event::RecoilOff { .. })),
            target_mount_health_lost: if_any(target.mount),
            attacker_mount_health_lost: if_any(attacker.mount),
            bystander_health_lost: if_any(bystander.map(|(_, id)| id)),
        }
    }
}

/// Its health or its durability; none, once it is gone.
fn reserve(world: &World, id: Id) -> f32 {
    let meter = world.read::<Health>(id).map(|health| health.meter).or(world.read::<Durability>(id).map(|left| left.0));
    meter.map_or(0.0, |meter| meter.value)
}

fn let_it_fly(world: &mut World, is_bounce: bool) {
    let mut flights = world.query::<&mut Flight>();
    for mut flight in flights.iter_mut(world).filter(|_| is_bounce) {
        let thrower = flight.thrower;
        flight.struck.push(thrower);
    }
    while flights.iter(world).next().is_some() {
        step(world);
    }
}

/// A pot is the plainest fighter that there is: it has no brain, no statuses and no legs.
fn enter(world: &mut World, case: &FighterCase, x: f32) -> Contender {
    let id = lifecycle::spawn(world, Kind::Pot, Vec2::X * x);
    let mut own = case.tags.0;
    for (has, tag) in [
        (case.player, Tags::PLAYER),
        (case.insane, Tags::INSANE),
        (case.burning, Tags::FIRE),
        (case.lightable, Tags::CANLIGHT),
    ] {
        own |= if has { tag } else { Tags::empty() };
    }
    let prowess = AttackModifiers {
        damage_factor: case.damage_mult,
        flat_bonus: case.flat_bonus,
        wound_bonus: case.wound_bonus,
        player_share: case.player_damage_percent,
        electric: case.electric,
    };
    world.attach(
        id,
        (
            Tagged { own, ..default() },
            Fighter { damage: case.damage, hit_range: case.hit_range, ..default() },
            Health {
                invincible: case.invincible,
                minimum: case.min_health,
                meter: Meter { value: case.health, max: case.health.max(1.0) },
                penalty: 0.0,
            },
            BodyDefence { planar_entity: case.planar_entity, tough: case.tough, ..default() },
            Wetness { value: case.wetness * SOAKED, dries: 0.0 },
            (prowess, Efficiency(case.wear_mult), case.edge_and_ward(), Inventory::default()),
        ),
    );
    physics::set_body(world, id, Body { mask: Layers::empty(), ..Body::obstacle(case.radius) });
    if case.dodge {
        world.attach(id, Dodge { cooldown: Secs(5.0), ready_at: 0 });
    }
    if let Some(radius) = case.area_range {
        world.attach(id, AreaAttack::new(radius, case.area_percent));
    }
    if case.player_follower {
        let leader = enter(world, &FighterCase::a_player(), 0.0).id;
        lifecycle::place(world, leader, None);
        allies::follow(world, id, Some(leader));
    }
    lay_factors(world, id, case);

    let wear_piece = |(piece, slot): (&super::case::ArmourCase, WornSlot)| {
        let armour = Armour { absorb: piece.absorb, insulates: piece.insulated };
        wear(world, id, slot, piece.tags.0, (armour, Durability(Meter::full(piece.condition)), piece.edge_and_ward()))
    };
    let armour = case.armor.iter().zip([WornSlot::Head, WornSlot::Belt, WornSlot::Body]).map(wear_piece).collect();
    let mount = case.mount.as_ref().map(|case| {
        let mount = enter(world, case, x).id;
        wear(
            world,
            mount,
            WornSlot::Body,
            Tags::empty(),
            (Saddle { damage: case.saddle_damage }, Armour { absorb: case.saddle_absorb, insulates: false }),
        );
        riding::mount(world, id, mount);
        mount
    });
    Contender { id, mount, armour }
}

/// Each factor needs a source of its own.
fn lay_factors(world: &mut World, id: Id, case: &FighterCase) {
    let conditional = Scope::Conditional(Tags::empty());
    for (scope, values) in [
        (Scope::Dealt, &case.dealt_mults[..]),
        (Scope::Taken, &case.taken_mults),
        (conditional, case.conditional_mult.as_slice()),
    ] {
        for &value in values {
            let source = lifecycle::spawn(world, Kind::Stone, OFFSTAGE);
            modifiers::set_factor(world, id, source, scope, Some(value));
        }
    }
}

/// A stone is the plainest item.
fn wear(world: &mut World, wearer: Id, slot: WornSlot, own: Tags, parts: impl Bundle) -> Id {
    let item = lifecycle::spawn(world, Kind::Stone, OFFSTAGE);
    world.attach(item, (Tagged { own, ..default() }, Equippable(slot), parts));
    world.change(item, |item: &mut crate::sim::rules::items::Item| item.stacks_to = 1);
    inventory::pick_up(world, wearer, item);
    inventory::equip(world, wearer, item);
    item
}

fn arm(world: &mut World, wielder: Id, case: &WeaponCase) -> Id {
    let missile = Missile { range: f32::MAX, ..world.world_tuning::<ArsenalTuning>().dart_shot };
    let weapon = Weapon {
        damage: case.damage,
        hit_range: case.hit_range,
        wear: case.wear,
        tough: case.tough,
        stimulus: case.electric.then_some(Stimulus::Electric),
        voltage: Some(Voltage { dry: case.electric_mult, wet: case.wet_mult }),
        delivery: match (case.thrown, case.shoots) {
            (true, _) => Delivery::Thrown(missile),
            (_, true) => Delivery::Shoots(Kind::BounceShot, missile),
            _ => Delivery::Melee,
        },
        ..default()
    };
    wear(
        world,
        wielder,
        WornSlot::Hand,
        case.tags.0 | Tags::WEAPON | if case.shoots { Tags::RANGEDWEAPON } else { Tags::empty() },
        (weapon, Durability(Meter::full(case.uses)), case.edge_and_ward()),
    )
}
