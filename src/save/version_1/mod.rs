//! The migration from format version 1, which held only an [`Outline`] of each thing.
//!
//! The things are made afresh in a world and mended there by the rules for their kinds. That world is then saved.

mod centipede;
mod worm_boss;

use bevy::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::envelope::Body;
use super::outline::{self, Outline};
use super::{Globals, Players, Save, loading, players};
use crate::files::parse_json_at;
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{self, PLAIN};
use crate::sim::core::{Access, Controls, Hook, Id, Kind, Position, Tags, TileMap, lifecycle};
use crate::sim::creatures::gestalt::capture;
use crate::sim::creatures::invader::researcher;
use crate::sim::expedition::{Expedition, waypost};
use crate::sim::lanterns::post::{self, Post, PostTuning};
use crate::sim::rules::ground::work::Workable;
use crate::sim::rules::riding::{self, Mount, Riding};
use crate::sim::rules::vitals::health;

/// `world` must be empty, and is spoilt.
pub fn migrate(mut body: Body, world: &mut World) -> Result<Save, String> {
    let mut company: Value = body.take("company")?;
    hash_tickets(&mut company);
    let company: Option<Players> = parse_json_at("company", &company)?;
    let mut things: Vec<Outline> = body.take_things().collect::<Result<_, _>>()?;
    let mut globals = Globals::read(body)?;
    // No built-in scenario has it on, so it was a host's choice for one sitting.
    globals.switches.pvp &= company.is_none() || globals.heading.origin.is_none();

    things.sort_by_key(|thing| thing.id);
    let courses = take_summaries(&mut things, "worm_boss")?;
    let trains = take_summaries(&mut things, "centipede")?;
    globals.load(world)?;
    Outline::make_all(world, &things)?;
    drop(things);
    world.insert_resource(globals.dice);

    outline::mend(world, &world.ids());
    apply(world, &[remount]);
    courses.into_iter().for_each(|(id, course)| worm_boss::rebuild(world, id, course));
    trains.into_iter().for_each(|(id, train)| centipede::rebuild(world, id, train));
    apply(world, &[refresh_guard, stop_research, restore_post, waypost::harden, put_ashore]);
    loading::settle(world);
    world.insert_resource(company.unwrap_or_default());

    let mut heading = globals.heading;
    heading.seed = Expedition::of(world).map(|expedition| expedition.seed);
    let save = Save::of(world, heading);
    crate::save::clear(world);
    Ok(save)
}

/// Version 1 held each member's ticket in clear, and did not say who had played.
fn hash_tickets(company: &mut Value) {
    let members = company.get_mut("members").and_then(Value::as_array_mut).into_iter().flatten();
    for member in members.filter_map(Value::as_object_mut) {
        if let Some(Value::String(ticket)) = member.remove("ticket") {
            member.insert("ticket_hash".into(), players::hash_ticket(&ticket).into());
        }
        member.insert("has_played".into(), true.into());
    }
}

/// A giant was kept as one component, which stood for all its pieces.
fn take_summaries<S: DeserializeOwned + Reflect>(things: &mut [Outline], key: &str) -> Result<Vec<(Id, S)>, String> {
    let mut summaries = Vec::new();
    for thing in things {
        let Some(value) = thing.components.remove(key) else { continue };
        let summary = parse_json_at::<S>(key, &value)
            .and_then(|summary| limits::check(summary.as_partial_reflect(), PLAIN, key).map(|()| summary));
        summaries.push((thing.id, summary.map_err(|cause| format!("{}: {cause}", thing.id))?));
    }
    Ok(summaries)
}

fn apply(world: &mut World, rules: &[Hook]) {
    for rule in rules {
        world.ids().into_iter().for_each(|id| rule(world, id));
    }
}

fn remount(world: &mut World, rider: Id) {
    let Some(beast) = riding::mount_of(world, rider) else { return };
    let is_free =
        world.read::<Mount>(beast).is_some_and(|mount| mount.rider.is_none()) && !world.has::<Position>(beast);
    world.detach::<Riding>(rider);
    if is_free && world.has::<Position>(rider) {
        riding::mount(world, rider, beast);
    }
}

/// Whether it can be caged goes by its health.
fn refresh_guard(world: &mut World, id: Id) {
    if world.kind(id) == Some(Kind::EvolvedGuard) {
        capture::refresh(world, id);
    }
}

/// The invaders were not kept.
fn stop_research(world: &mut World, id: Id) {
    if researcher::is_working(world, id) {
        graph::enter(world, id, StateName::Ready, Cause::Loaded);
    }
}

fn restore_post(world: &mut World, id: Id) {
    if world.has::<Post>(id) {
        let blows = if world.is(id, Tags::BURNT) { 1 } else { world.world_tuning::<PostTuning>().work };
        world.change(id, |workable: &mut Workable| workable.left = blows);
        post::tune(world, id);
    }
}

/// One who was swallowed was kept where the arch had carried them, which may be over water.
fn put_ashore(world: &mut World, id: Id) {
    if let Some(at) = world.position(id).filter(|_| world.has::<Controls>(id) && health::is_alive(world, id)) {
        let at = world.resource::<TileMap>().ashore(at);
        lifecycle::place(world, id, Some(at));
    }
}
