//! What has no use in the cave crumbles away, and so neither fills the tray nor piles up.

use bevy::prelude::*;

use super::ExpeditionTuning;
use crate::sim::core::Kind::{self, Ash, CutGrass, Log, Poop, Rot, Stone, Twigs};
use crate::sim::core::{Access, Event, Id, Tags, grid, lifecycle, raise};
use crate::sim::lanterns::post::Post;
use crate::sim::rules::items::{Item, inventory};

const LITTER: [Kind; 7] = [Ash, CutGrass, Log, Poop, Rot, Stone, Twigs];
const SWEPT_WITHIN: f32 = 30.0;

/// A burnt post goes too, since it stands where a new one is wanted.
pub(super) fn sweep_round(world: &mut World, player: Id) -> Option<()> {
    let lasts = Some(world.world_tuning::<ExpeditionTuning>().litter_lasts.ticks()).filter(|ticks| *ticks > 0)?;
    let is_due = |id| match world.kind(id) {
        Some(kind) if LITTER.contains(&kind) => {
            inventory::is_loose(world, id) && world.read::<Item>(id).is_some_and(|it| world.now() >= it.made + lasts)
        }
        Some(Kind::LanternPost) => world.has::<Post>(id) && world.is(id, Tags::BURNT),
        _ => false,
    };
    for id in grid::within(world, world.position(player)?, SWEPT_WITHIN, is_due) {
        raise(world, id, Event::Perished);
        lifecycle::remove(world, id);
    }
    Some(())
}
