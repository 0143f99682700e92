//! What the stallkeeper and the researcher say of the run so far.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::Expedition;
use super::charms::Charms;
use super::fork::Way;
use super::kit::StartingKit;
use crate::sim::core::Kind::{self, Researcher, Stall};
use crate::sim::core::limits::TICK;
use crate::sim::core::{
    Access, Event, Id, Lasting, Region, RegisterState, Sent, TICKS_PER_SEC, Ticks, Unit, grid, raise,
};
use crate::sim::creatures::invader::researcher;
use crate::sim::goal::Progress;
use crate::sim::rules::items::lantern;
use crate::sim::rules::vitals::health::Health;

pub fn plugin(app: &mut App) {
    app.state_component::<Gossip>(Lasting("gossip"), Sent::never());
}

const EARSHOT: f32 = 7.0;
const PAUSE: Ticks = 12 * TICKS_PER_SEC;

/// What has been said to the players of this road.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
#[serde(default, deny_unknown_fields)]
struct Gossip {
    /// The lines that have been said, by their numbers. None is said twice.
    #[reflect(@Unit::Number)]
    said: Vec<u32>,
    #[reflect(@TICK, @Unit::Tick)]
    quiet_until: Ticks,
}

/// What a speaker knows of the run, and sees of the player.
struct News<'a> {
    run: &'a Expedition,
    kit: StartingKit,
    charms: usize,
    health: f32,
    fuel: f32,
}

impl News<'_> {
    fn has_lit(&self, region: Region) -> bool {
        self.run.lit_legs().skip(1).any(|leg| leg.region == region)
    }

    fn took(&self, way: Way) -> usize {
        self.run.lit_legs().filter(|leg| leg.fork.as_ref().is_some_and(|fork| fork.taken == Some(way))).count()
    }
}

/// The first that holds is said. Saves know them by their places, so a new one goes at the end.
#[rustfmt::skip]
const LINES: [(Kind, fn(&News) -> bool, &str); 19] = [
    (Stall, |it| it.health < 0.5, "You are dripping on my stock. Salve is the one in the pot."),
    (Stall, |it| it.fuel < 0.25, "I have seen brighter mushrooms. Do feed that lantern."),
    (Stall, |it| it.has_lit(Region::Grotto), "Past the Gatekeeper? Nobody has ever needed a stall this far in."),
    (Stall, |it| it.has_lit(Region::Rift), "Both heads? I shall have to find something else to lie awake about."),
    (Stall, |it| it.has_lit(Region::Burrow), "The floor has stopped shaking. Was that you? Old Stitcher owed me money."),
    (Stall, |it| it.run.tally.baits_sprung >= 3, "I hear that you pick anything that glows. The worms speak well of you."),
    (Stall, |it| it.took(Way::Short) >= 1, "You came by the dark way, they say. It is bad for trade, and for you."),
    (Stall, |it| it.charms >= 4, "You jingle. I could hear you from the last waypost."),
    (Stall, |it| it.run.tally.foes_fallen >= 20, "A score of them dead, and more. Mind where you leave the bones."),
    (Stall, |it| it.kit != StartingKit::Lamplighter, "Back again, and better dressed. The cave has moved about since."),
    (Stall, |it| it.has_lit(Region::Camp), "I saw the light come down the road. I dug ahead, to be here first."),
    (Stall, |it| !it.has_lit(Region::Camp), "Another lamplighter! Where the road forks, I am on the long way."),
    (Stall, |it| it.run.tally.blows_taken >= 15, "You are more dent than lamplighter. Have you tried not being there?"),
    (Researcher, |it| it.run.tally.blows_taken <= 10, "All that way, and hardly a scratch. May I measure you later?"),
    (Researcher, |it| it.run.tally.blows_taken > 10, "You have been bitten a great deal. Good: you know what to expect."),
    (Researcher, |it| it.took(Way::Short) >= 2, "Short cuts through the dark, and still sane? I must write that down."),
    (Researcher, |it| it.took(Way::Long) >= 3, "You looked in every corner on the way. We are two of a kind."),
    (Researcher, |it| it.charms >= 5, "So many charms! None of them works, you know. In theory."),
    (Researcher, |it| it.has_lit(Region::Rift), "My needles jumped when the centipede fell. They have sulked ever since."),
];

pub(super) fn speak_to(world: &mut World, player: Id) -> Option<()> {
    let (run, now) = (Expedition::of(world)?, world.now());
    let road = world.resource::<Progress>().expedition?;
    let mut gossip = world.read::<Gossip>(road).cloned().unwrap_or_default();
    let at = world.position(player).filter(|_| now >= gossip.quiet_until.max(PAUSE))?;
    let is_free = |id| matches!(world.kind(id), Some(Stall | Researcher)) && !researcher::is_working(world, id);
    let speaker = grid::nearest(world, at, EARSHOT, is_free)?;
    let news = News {
        run,
        kit: StartingKit::of(world),
        charms: world.read::<Charms>(player).map_or(0, |charms| charms.worn.len()),
        health: world.read::<Health>(player)?.meter.fraction(),
        fuel: lantern::fuel_on_belt(world, player).map_or(1.0, |fuel| fuel.fraction()),
    };
    let (number, (.., line)) = (0..).zip(LINES).find(|(number, (kind, holds, _))| {
        world.kind(speaker) == Some(*kind) && !gossip.said.contains(number) && holds(&news)
    })?;
    raise(world, speaker, Event::Said { line });
    gossip.said.push(number);
    world.attach(road, Gossip { quiet_until: now + PAUSE, ..gossip });
    Some(())
}
