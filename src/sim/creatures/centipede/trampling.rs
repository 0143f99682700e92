//! What a moving piece does to whatever it touches.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::piece::Piece;
use super::spine::Spine;
use super::{CentipedeTuning, flip};
use crate::sim::core::physics::{self, Body, Velocity};
use crate::sim::core::{Access, Effect, Event, Id, Knock, RegisterState, Saved, Sent, Tags, Ticks, Unit, grid, raise};
use crate::sim::rules::combat::blow::{self, Strike};
use crate::sim::rules::combat::rules;
use crate::sim::rules::ground::work::{self, Workable};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.state_component::<Trampling>(Saved("trampling"), Sent::never());
}

const EXEMPT: Tags =
    (Tags::SHADOW.union(Tags::SHADOWCREATURE)).union(Tags::SHADOWTHRALL.union(Tags::NIGHTMARECREATURE));
const DELAY: Ticks = 2;
/// Rapier rests bodies a hair apart.
const SKIN: f32 = 0.03;
/// Nothing that it can trample is wider than this.
const WIDEST: f32 = 2.0;

/// Whom a centipede's pieces are touching, and whom they spare for now.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Trampling {
    contacts: Vec<Contact>,
    /// Who is safe from all its pieces, and until which tick.
    #[reflect(@Unit::Tick)]
    spared: Vec<(Id, Ticks)>,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Contact {
    piece: Id,
    victim: Id,
    #[reflect(@Unit::Tick)]
    due: Ticks,
}

pub fn trample(world: &mut World, id: Id) {
    let (Some(spine), Some(trampling)) = (world.read::<Spine>(id), world.read::<Trampling>(id)) else { return };
    let (pieces, mut trampling, now) = (spine.pieces.clone(), trampling.clone(), world.now());
    let is_harmless = flip::is_on_its_back(world, id) || health::is_dead(world, id);
    trampling.spared.retain(|(_, until)| now < *until);
    for Contact { piece, victim, .. } in trampling.contacts.extract_if(.., |contact| contact.due <= now) {
        let respite = (!is_harmless).then(|| crush(world, piece, victim)).flatten();
        trampling.spared.extend(respite.map(|respite| (victim, now + respite)));
    }
    for piece in pieces {
        for victim in touched_by(world, piece) {
            let is_new = trampling.contacts.iter().all(|contact| contact.victim != victim)
                && trampling.spared.iter().all(|(other, _)| *other != victim);
            trampling.contacts.extend(is_new.then_some(Contact { piece, victim, due: now + DELAY }));
        }
    }
    world.change(id, |own: &mut Trampling| *own = trampling);
}

/// Nothing, unless the piece has been under way for long enough.
fn touched_by(world: &mut World, piece: Id) -> Vec<Id> {
    let tuning = world.tuning::<CentipedeTuning>(piece).trample;
    let is_moving = world.read::<Velocity>(piece).is_some_and(|velocity| velocity.0.length() >= tuning.least_speed);
    let under_way = world.write::<Piece>(piece).map_or(0, |piece| {
        piece.under_way = if is_moving { piece.under_way.saturating_add(1) } else { 0 };
        piece.under_way
    });
    let is_dangerous = under_way > tuning.after_moving.ticks();
    let (true, Some(at), Some(&body)) = (is_dangerous, world.position(piece), world.read::<Body>(piece)) else {
        return Vec::new();
    };
    grid::within(world, at, body.radius + WIDEST, |other| {
        other != piece
            && !is_exempt(world, other)
            && world.read::<Body>(other).is_some_and(|it| it.collides_with(body))
            && world.distance_to(other, at) <= body.radius + physics::radius(world, other) + SKIN
    })
}

pub fn would_destroy(world: &World, thing: Id) -> bool {
    (world.is(thing, Tags::SMASHABLE) || world.has::<Workable>(thing)) && !is_exempt(world, thing)
}

fn is_exempt(world: &World, thing: Id) -> bool {
    world.is(thing, EXEMPT) || world.is(thing, Tags::IRREPLACEABLE) && world.has::<Workable>(thing)
}

/// Returns how long a survivor is then left alone.
fn crush(world: &mut World, piece: Id, victim: Id) -> Option<Ticks> {
    let (tuning, from) = (world.tuning::<CentipedeTuning>(piece).trample, world.position(piece)?);
    if world.is(victim, Tags::SMASHABLE) {
        health::kill(world, victim);
    } else if world.has::<Workable>(victim) {
        work::destroy(world, victim, Some(piece));
    } else if rules::targetable(world, piece, victim).is_ok() {
        blow::strike(world, piece, victim, Strike::SURE);
        let knock = Knock { from, radius: tuning.knock_radius, strength: tuning.knock_strength, lands: true };
        raise(world, victim, Event::Knockback(knock));
        raise(world, piece, Event::Effect { effect: Effect::Trample });
        return Some(if world.is(victim, Tags::PLAYER) { tuning.player_respite } else { tuning.respite }.ticks());
    }
    None
}
