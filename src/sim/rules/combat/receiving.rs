//! The victim's half of a blow.

use bevy::prelude::*;

use super::blow::Blow;
use super::modifiers::{self, Armour, AttackModifiers, BodyDefence, Defence, Dodge, Scope, or_default};
use super::{Combat, Struck, Tactics, impact};
use crate::sim::core::damage::DamageStep;
use crate::sim::core::trace::{self, Note};
use crate::sim::core::{Access, Damage, Effect, Event, Hit, Id, Stimulus, Tags, raise};
use crate::sim::rules::items::{durability, inventory};
use crate::sim::rules::parts;
use crate::sim::rules::riding::{self, Saddle};
use crate::sim::rules::vitals::health::{self, Harm, Health};

/// If it throws the blow back, the share of the damage that it lets through.
pub fn repels(world: &World, id: Id, blow: &Blow) -> Option<f32> {
    let is_tough_blow =
        blow.by.is_some_and(|by| world.is(by, Tags::TOUGHFIGHTER)) || blow.arms.is_some_and(|arms| arms.weapon.tough);
    (Tactics::of(world, id).repels)(world, id, blow)
        .or((or_default::<BodyDefence>(world, id).tough && !is_tough_blow).then_some(0.0))
}

pub fn receive(world: &mut World, id: Id, mut blow: Blow) {
    if !health::is_alive(world, id) {
        return;
    }
    remember(world, id, &blow);
    let (by, original) = (blow.by, blow.damage.physical);
    let let_through = repels(world, id, &blow).unwrap_or(1.0);
    blow.note(DamageStep::Repelled, blow.damage.times(let_through));
    let redirect = redirect_of(world, id, &blow).filter(|_| let_through > 0.0);
    // Asked now, since a piece of armour that breaks is still what the blow rang on.
    let is_a_part = redirect.is_some() && redirect == parts::whole_of(world, id);
    let impact = impact::of(world, id, &blow).filter(|_| !blow.is_muffled && (redirect.is_none() || is_a_part));

    let lost = match redirect {
        Some(other) => {
            receive(world, other, Blow { through: is_a_part.then_some(id), ..blow.clone() });
            Some(0.0)
        }
        None if let_through == 0.0 => None,
        None => suffer(world, id, &mut blow),
    };

    let Damage { physical, planar } = blow.damage;
    if let Some(impact) = impact {
        raise(world, id, impact);
    }
    let hit = lost.map(|damage| Hit {
        damage,
        original,
        in_all: physical + planar,
        planar,
        weapon: blow.arms.map(|arms| arms.kind),
        stimulus: blow.stimulus,
        redirect,
        through: blow.through,
        is_projectile: blow.is_ranged(),
    });
    trace::note(world, id, |world| {
        let left = world.read::<Health>(id).map_or(0.0, |health| health.meter.value);
        Note::Blow { by, ledger: blow.ledger.clone(), lost, left, passed_to: redirect }
    });
    world.attach(id, blow.ledger);
    let Some(hit) = hit else { return raise(world, id, Event::Blocked { by, damage: physical, planar, original }) };
    if let Some(attacker) = by.filter(|_| health::is_dead(world, id)) {
        raise(world, attacker, Event::Killed { victim: id });
    }
    raise(world, id, Event::Attacked { by, hit });
    if let Some(attacker) = by {
        raise(world, attacker, Event::OnHitOther { target: id, hit });
    }
}

fn remember(world: &mut World, id: Id, blow: &Blow) {
    let by_damaging_projectile = blow.is_ranged() && !blow.damage.is_nothing();
    let struck = Struck { by: blow.by, tick: world.now(), stimulus: blow.stimulus, by_damaging_projectile };
    world.change(id, |combat: &mut Combat| {
        combat.last_struck = Some(struck);
        if combat.target.is_none() || combat.target == struck.by {
            combat.provoked_at = struck.tick;
        }
    });
}

fn redirect_of(world: &World, id: Id, blow: &Blow) -> Option<Id> {
    let passes_the_mount = matches!(blow.stimulus, Some(Stimulus::Electric | Stimulus::Darkness))
        || blow.is_ranged()
        || blow.by.is_some_and(|by| world.is(by, Tags::PSEUDOPROJECTILE));
    let mount = riding::mount_of(world, id).filter(|mount| !passes_the_mount && health::is_alive(world, *mount));
    parts::whole_of(world, id).or(mount)
}

/// The health really lost, or `None` if the blow was blocked.
fn suffer(world: &mut World, id: Id, blow: &mut Blow) -> Option<f32> {
    let attacker_tags = blow.by.map_or(Tags::empty(), |by| world.tags(by));
    let offence = attacker_tags | blow.arms.map_or(Tags::empty(), |arms| arms.tags);
    let equipment = inventory::equipment(world, id);
    if spend_dodge(world, id, &equipment) {
        blow.note(DamageStep::Dodged, default());
    }
    let has_planar_armour = equipment.iter().any(|piece| or_default::<Defence>(world, *piece).planar_defence > 0.0);
    let (saddle, armour): (Vec<Id>, Vec<Id>) = equipment.into_iter().partition(|piece| world.has::<Saddle>(*piece));
    for (piece, wear) in std::iter::zip(&armour, soak(world, &armour, offence, blow)) {
        durability::wear(world, *piece, wear);
    }
    soak(world, &saddle, offence, blow);

    let ward: Defence = or_default(world, id);
    let resist = ward.resist.against(offence);
    blow.scale_physical(DamageStep::Resist, resist);
    // The resist counts a second time for a fighter with any conditional factor, as it does in the original game.
    let conditional = modifiers::conditional_factor(world, id, attacker_tags).map_or(1.0, |factor| factor * resist);
    blow.scale_physical(DamageStep::TakenFactors, modifiers::factor(world, id, Scope::Taken) * conditional);
    if blow.damage.is_nothing() || health::is_invincible(world, id) {
        return None;
    }

    if blow.damage.physical > 0.0 {
        let bonus = blow.by.map_or(0.0, |by| or_default::<AttackModifiers>(world, by).wound_bonus);
        blow.note(DamageStep::WoundBonus, Damage { physical: blow.damage.physical + resist * bonus, ..blow.damage });
        if or_default::<BodyDefence>(world, id).planar_entity {
            let physical = felt_by_a_planar_entity(blow.damage.physical);
            blow.note(DamageStep::PlanarEntity, Damage { physical, ..blow.damage });
            if blow.damage.planar <= 0.0 {
                raise(world, blow.through.unwrap_or(id), Event::Effect { effect: Effect::PlanarRipple });
            }
        }
    }
    if world.is(id, Tags::PLAYER)
        && !has_planar_armour
        && blow.by.is_some_and(|by| or_default::<BodyDefence>(world, by).planar_entity)
    {
        raise(world, id, Event::Effect { effect: Effect::PlanarFlash });
    }
    blow.note(
        DamageStep::PlanarDefence,
        Damage { planar: (blow.damage.planar - ward.planar_defence).max(0.0) * resist, ..blow.damage },
    );
    let harm = Harm { by: blow.by, stimulus: blow.stimulus };
    Some(health::add(world, id, -(blow.damage.physical + blow.damage.planar), harm))
}

pub fn felt_by_a_planar_entity(physical: f32) -> f32 {
    4.0 * ((4.0 * physical + 64.0).sqrt() - 8.0)
}

fn spend_dodge(world: &mut World, id: Id, equipment: &[Id]) -> bool {
    let now = world.now();
    let is_ready = |source: &&Id| world.read::<Dodge>(**source).is_some_and(|dodge| now >= dodge.ready_at);
    let Some(&source) = [id].iter().chain(equipment).find(is_ready) else { return false };
    world.change(source, |dodge: &mut Dodge| dodge.ready_at = now + dodge.cooldown.ticks());
    raise(world, id, Event::Effect { effect: Effect::Dodge });
    true
}

/// Passes the blow through pieces of equipment, and returns how much each one stopped.
fn soak(world: &World, pieces: &[Id], offence: Tags, blow: &mut Blow) -> Vec<f32> {
    let wards: Vec<Defence> = pieces.iter().map(|piece| or_default(world, *piece)).collect();
    blow.note(
        DamageStep::EquipmentResist,
        blow.damage.times(wards.iter().map(|ward| ward.resist.against(offence)).product()),
    );

    let absorptions: Vec<f32> = pieces.iter().map(|piece| or_default::<Armour>(world, *piece).absorb).collect();
    let (best, total) = (absorptions.iter().copied().fold(0.0, f32::max), absorptions.iter().sum::<f32>());
    let absorbed = blow.damage.physical * best;
    blow.scale_physical(DamageStep::Absorbed, 1.0 - best);
    let mut stopped: Vec<f32> =
        absorptions.iter().map(|share| if total > 0.0 { absorbed * share / total } else { 0.0 }).collect();

    // Weakest first: each takes an equal share of what is left, and what it cannot take passes to the stronger.
    let mut defenders: Vec<usize> = (0..wards.len()).filter(|index| wards[*index].planar_defence > 0.0).collect();
    defenders.sort_by(|a, b| wards[*a].planar_defence.total_cmp(&wards[*b].planar_defence));
    let mut planar = blow.damage.planar;
    for (done, &index) in defenders.iter().enumerate() {
        let share = (planar / (defenders.len() - done) as f32).min(wards[index].planar_defence);
        stopped[index] += share;
        planar -= share;
    }
    blow.note(DamageStep::EquipmentPlanarDefence, Damage { planar, ..blow.damage });
    stopped
}
