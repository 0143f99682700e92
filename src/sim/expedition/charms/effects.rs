//! What each charm does, by the event or the tick on which it acts. Three only change a number, and are not here.

use bevy::prelude::*;

use super::Charm::{self, *};
use super::blows::{foes_near, smite};
use super::{CharmTuning, Charms};
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{
    Access, Effect, Event, EventKind, Facing, Id, Kind, Listen, Stimulus, TICKS_PER_SEC, Tags, Turn, grid, in_id_order,
    raise,
};
use crate::sim::creatures::gestalt::projectile;
use crate::sim::lanterns::chain::Chain;
use crate::sim::rules::combat::modifiers::{self, Scope};
use crate::sim::rules::combat::targets;
use crate::sim::rules::common::enlist;
use crate::sim::rules::items::lantern;
use crate::sim::rules::parts::{self, Parts};
use crate::sim::rules::player::moves::MoveTuning;
use crate::sim::rules::statuses::{cold, fire, weather};
use crate::sim::rules::vitals::health::{self, Health};

pub fn plugin(app: &mut App) {
    for event in [EventKind::Dashed, EventKind::Flared, EventKind::OnHitOther, EventKind::Killed, EventKind::Attacked] {
        app.listen_in(Turn::Game, event, hear);
    }
}

/// A player with charms.
struct Wearer {
    id: Id,
    at: Vec2,
    worn: Vec<Charm>,
    tuning: CharmTuning,
}

fn hear(world: &mut World, id: Id, event: &Event) {
    let Some(wearer) = Wearer::of(world, id) else { return };
    match *event {
        Event::Dashed => wearer.dash(world),
        Event::Flared => wearer.flare(world),
        // A charm's own blow has no weapon, and so sets off no other.
        Event::OnHitOther { target, hit } if hit.weapon.is_some() => wearer.follow_up(world, target, hit.damage),
        Event::Killed { victim } if world.is(victim, Tags::HOSTILE) => wearer.feed(world),
        Event::Attacked { by, .. } => wearer.answer(world, by),
        _ => {}
    }
}

pub fn work(world: &mut World, wearers: &mut QueryState<&Id, With<Charms>>) {
    for id in in_id_order(wearers.iter(world).copied()) {
        let Some(wearer) = Wearer::of(world, id) else { continue };
        wearer.sharpen(world);
        if let Some(fuel) = lantern::fuel_on_belt(world, id).filter(|fuel| wearer.has(DeepWell) && !fuel.is_empty()) {
            lantern::spend(world, id, -(1.0 - wearer.tuning.deep_well) / fuel.max);
        }
        if wearer.has(LiveWire) && world.now().is_multiple_of(TICKS_PER_SEC) {
            wearer.charge_the_chains(world);
        }
        if wearer.has(BoundSpirit) && world.now().is_multiple_of(wearer.tuning.bound_spirit.period.ticks().max(1)) {
            wearer.send_the_spirit(world);
        }
    }
}

impl Wearer {
    fn of(world: &World, id: Id) -> Option<Self> {
        let worn = world.read::<Charms>(id).filter(|_| health::is_alive(world, id))?.worn.clone();
        Some(Self { id, at: world.position(id)?, worn, tuning: world.tuning(id) })
    }

    fn has(&self, charm: Charm) -> bool {
        self.worn.contains(&charm)
    }

    fn heal(world: &mut World, player: Id, amount: f32) {
        if health::add(world, player, amount, default()) < 0.0 {
            raise(world, player, Event::Effect { effect: Effect::CharmSpark });
        }
    }

    fn sharpen(&self, world: &mut World) {
        let CharmTuning { whetstone, duelist_ribbon, last_ember, .. } = self.tuning;
        let is_keen = world.read::<Charms>(self.id).is_some_and(|charms| world.now() < charms.keen_until);
        let is_low = lantern::fuel_on_belt(world, self.id).is_some_and(|fuel| fuel.fraction() < last_ember.below);
        let factors = [
            self.has(Whetstone).then_some(whetstone),
            (self.has(DuelistRibbon) && is_keen).then_some(duelist_ribbon.factor),
            (self.has(LastEmber) && is_low).then_some(last_ember.factor),
        ];
        let factor = factors.into_iter().flatten().reduce(|all, one| all * one);
        modifiers::set_factor(world, self.id, self.id, Scope::Dealt, factor);
    }

    fn dash(&self, world: &mut World) {
        let until = world.now() + self.tuning.duelist_ribbon.lasts.ticks();
        world.change(self.id, |charms: &mut Charms| charms.keen_until = until);
        if self.has(HareFoot) && !foes_near(world, self.id, self.at, self.tuning.hare_foot.reach).is_empty() {
            Self::heal(world, self.id, self.tuning.hare_foot.health);
        }
        if let Some(&Facing(heading)) = world.read(self.id).filter(|_| self.has(EmberHeel)) {
            // Round the middle of the dash, and so taking in whoever was about to strike.
            let (half, heel) = (world.tuning::<MoveTuning>(self.id).dash.distance / 2.0, self.tuning.ember_heel);
            for foe in foes_near(world, self.id, self.at + heading * half, half + heel.reach) {
                smite(world, self.id, foe, heel.damage, None);
                fire::ignite(world, foe);
            }
        }
    }

    fn flare(&self, world: &mut World) {
        let radius = world.tuning::<MoveTuning>(self.id).flare.radius;
        for foe in foes_near(world, self.id, self.at, radius) {
            if self.has(RainBell) {
                weather::soak(world, foe, weather::SOAKED);
            }
            if self.has(StormGlass) {
                let damage = self.tuning.storm_glass * (1.0 + weather::wetness(world, foe));
                smite(world, self.id, foe, damage, Some(Stimulus::Electric));
            }
            if self.has(FrostLens) {
                cold::chill(world, foe, self.tuning.frost_lens);
            }
        }
        if self.has(KindFlame) {
            for friend in grid::within(world, self.at, radius, |id| world.is(id, Tags::PLAYER)) {
                Self::heal(world, friend, self.tuning.kind_flame);
            }
        }
    }

    fn follow_up(&self, world: &mut World, foe: Id, damage: f32) {
        let pieces = || world.read::<Parts>(foe).into_iter().flat_map(|parts| parts.0.iter().copied()).chain([foe]);
        let is_helpless = |id| {
            world.is(id, Tags::FROZEN | Tags::FIRE | Tags::SLEEPING | Tags::STRUGGLING | Tags::ELECTROCUTE)
                || graph::state_of(world, id) == Some(StateName::Dazed)
        };
        let shares = [
            (self.has(CruelHook) && pieces().any(is_helpless)).then_some(self.tuning.cruel_hook),
            (self.has(RainBell) && pieces().any(|id| weather::is_wet(world, id))).then_some(self.tuning.rain_bell),
        ];
        let more = damage * shares.into_iter().flatten().sum::<f32>();
        if more > 0.0 {
            smite(world, self.id, foe, more, None);
        }
    }

    fn feed(&self, world: &mut World) {
        if self.has(LeechStone) {
            Self::heal(world, self.id, self.tuning.leech_stone);
        }
        if self.has(TallowTooth) {
            lantern::spend(world, self.id, -self.tuning.tallow_tooth);
        }
    }

    fn answer(&self, world: &mut World, attacker: Option<Id>) {
        let (wind, now) = (self.tuning.second_wind, world.now());
        let is_low = world.read::<Health>(self.id).is_some_and(|health| health.meter.fraction() < wind.below);
        if self.has(SecondWind) && is_low && world.read::<Charms>(self.id).is_some_and(|it| now >= it.winded_until) {
            world.change(self.id, |charms: &mut Charms| charms.winded_until = now + wind.cooldown.ticks());
            Self::heal(world, self.id, wind.health);
        }
        // Two players with the knot would prick each other to death.
        if let Some(foe) = attacker.filter(|foe| self.has(BrambleKnot) && !world.is(*foe, Tags::PLAYER)) {
            smite(world, self.id, parts::whole_or_self(world, foe), self.tuning.bramble_knot, None);
        }
    }

    /// Dark chains as well as lit ones.
    fn charge_the_chains(&self, world: &mut World) {
        const CARRIES: f32 = 16.0;
        let wire = self.tuning.live_wire;
        let span = |id| {
            let Chain { ends: [one, other] } = *world.read(id)?;
            Some(Segment2d::new(world.position(one)?, world.position(other)?))
        };
        let spans: Vec<Segment2d> =
            grid::within(world, self.at, CARRIES, |id| world.has::<Chain>(id)).into_iter().filter_map(span).collect();
        for foe in foes_near(world, self.id, self.at, CARRIES) {
            let is_under = |at: Vec2| spans.iter().any(|span| span.closest_point(at).distance(at) <= wire.reach);
            if world.position(foe).is_some_and(is_under) {
                smite(world, self.id, foe, wire.damage, Some(Stimulus::Electric));
            }
        }
    }

    /// It wakes nobody who has yet to join the fight.
    fn send_the_spirit(&self, world: &mut World) -> Option<()> {
        let foes = foes_near(world, self.id, self.at, self.tuning.bound_spirit.reach);
        let is_fighting = |foe: &Id| targets::of(world, *foe).is_some() || parts::giant_of(world, *foe).is_some();
        let foe = foes.into_iter().find(is_fighting)?;
        let spirit = projectile::ambush(world, self.id, Kind::HatGuard, foe, self.at - world.position(foe)?)?;
        enlist(world, spirit, self.id);
        Some(())
    }
}
