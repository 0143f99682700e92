//! What the overlays and the overview show of particular creatures.

use bevy::prelude::*;
use bevy_egui::egui::Color32;

use crate::client::inspector::overlay::Pen;
use crate::client::inspector::theme::ALARM;
use crate::client::view::Figures;
use crate::sim::core::{Access, Id, Kind, Tags};
use crate::sim::creatures::evolved_guard::{Bond, EvolvedGuardTuning};
use crate::sim::creatures::gestalt::{GuardTuning, Tracking};
use crate::sim::creatures::guardian::{GuardianTuning, patterns};
use crate::sim::creatures::invader;
use crate::sim::creatures::worm::WormTuning;

type Band = (&'static str, f32);

/// The distances at which it changes its mind. For most kinds that is only `reach`, at which it attacks.
pub fn range_bands(world: &World, id: Id, reach: Option<Band>) -> Vec<Band> {
    match world.kind(id) {
        _ if world.is(id, Tags::LURE) => {
            reach.into_iter().chain([("linger", world.tuning::<WormTuning>(id).lure.near)]).collect()
        }
        Some(Kind::EvolvedGuard) => {
            let EvolvedGuardTuning { charge, summon, burst, .. } = world.tuning(id);
            vec![("charge", charge.under), ("summon", summon.under), ("burst", burst.under)]
        }
        Some(Kind::GestaltGuard) => {
            let guard = world.tuning::<GuardTuning>(id);
            vec![("melt", guard.shy_within), ("watch", guard.watches_within), ("hunt", guard.hunts_within)]
        }
        _ => Vec::from_iter(reach),
    }
}

/// Whom a gestalt tracks, and where the prism's lasers will fall.
pub fn paint_aims(pen: &Pen, world: &World, id: Id, at: Vec2) {
    if let Some(player) = world.read::<Tracking>(id).and_then(|it| world.resource::<Figures>().ground_point(it.player?))
    {
        pen.line(at, player, Color32::LIGHT_GREEN.gamma_multiply(0.6));
    }
    for path in patterns::paths(world, id) {
        for (index, point) in path.into_iter().enumerate() {
            pen.ring(point, world.tuning::<GuardianTuning>(id).laser.radius, ALARM);
            pen.label(point, &index.to_string(), ALARM);
        }
    }
}

/// The other things that it is tied to, each under its heading.
pub fn links(world: &World, id: Id) -> [(&'static str, Vec<Id>); 3] {
    [
        ("Tracks", Vec::from_iter(world.read::<Tracking>(id).and_then(|tracking| tracking.player))),
        ("Bound to", Vec::from_iter(world.read::<Bond>(id).and_then(|bond| bond.summoner))),
        ("Invades", Vec::from_iter(invader::quarry(world, id))),
    ]
}
