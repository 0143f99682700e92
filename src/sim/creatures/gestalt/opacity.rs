//! How clearly each observer sees a gestalt. It never affects play.

use bevy::prelude::*;

use super::capture::Capturable;
use super::projectile::GestaltShot;
use super::{lunacy, threat_level};
use crate::sim::core::{Access, Id, Tags};
use crate::sim::rules::combat::targets;
use crate::sim::rules::vitals::sanity::Sanity;

const AROUSED: f32 = 0.85;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Opacity {
    /// The alpha at the top of its shimmer, and the most that it could be.
    pub alpha: f32,
    pub peak: f32,
    /// The share of its alpha that the shimmer takes away at the bottom.
    pub shimmer: f32,
}

impl Opacity {
    /// How loud its sounds are, from 0 to 1.
    pub fn volume(self) -> f32 {
        (self.alpha / self.peak).min(1.0)
    }
}

/// `None` for what is not a gestalt.
pub fn of(world: &World, id: Id, observer: Option<Id>) -> Option<Opacity> {
    if world.has::<GestaltShot>(id) {
        let sanity = observer.and_then(|observer| world.read::<Sanity>(observer));
        let middle = sanity.map_or(0.3, |sanity| clarity(sanity.meter.fraction()));
        return Some(Opacity { alpha: middle + 0.05, peak: 0.75, shimmer: 0.1 / (middle + 0.05) });
    }
    let Some(capturable) = world.read::<Capturable>(id) else {
        return world.is(id, Tags::ANY_GESTALT).then_some(Opacity { alpha: AROUSED, peak: AROUSED, shimmer: 0.0 });
    };
    let peak = if capturable.level == 1 { 0.2 } else { 0.4 };
    let Some(observer) = observer else { return Some(Opacity { alpha: 0.0, peak, shimmer: 0.0 }) };
    let fraction = lunacy::fraction(world, observer);
    let rating = match (targets::of(world, id), capturable.level) {
        (Some(target), _) if target == observer => return Some(Opacity { alpha: peak, peak, shimmer: 0.0 }),
        (Some(_), _) => AROUSED,
        (None, 1) => clarity(fraction).min(0.5),
        (None, level) if threat_level(world, observer) == 3 || level == 3 && fraction >= 0.33 => AROUSED,
        (None, _) => 0.2 + 0.49 * (1.0 - fraction).powi(2),
    };
    Some(Opacity { alpha: peak * rating, peak, shimmer: 0.1 })
}

fn clarity(fraction: f32) -> f32 {
    0.3 + 0.4 * ((fraction - 0.25).max(0.0) / 0.75).powi(3)
}
