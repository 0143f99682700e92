//! Which sound goes with what.

use bevy::prelude::*;

use super::{Play, loudness};
use crate::client::session::Session;
use crate::client::ui::Menu;
use crate::client::view::{Lens, Mood};
use crate::sim::core::{Cue, Event, Position, Stimulus, Tagged, Tags};

pub(super) fn hear_cues(mut cues: MessageReader<Cue>, session: Res<Session>, mut sounds: MessageWriter<Play>) {
    // Tick 0 sets the scene, and is silent.
    for cue in cues.read().filter(|cue| cue.tick > 0) {
        let is_own = Some(cue.id) == session.player;
        let at = cue.at.filter(|_| !matches!(cue.event, Event::Victory | Event::Defeat));
        sounds.write_batch(sounds_of(cue, is_own).into_iter().map(|name| Play { name, at }));
    }
}

fn sounds_of(cue: &Cue, is_own: bool) -> Vec<&'static str> {
    let is_player = cue.kind.blueprint().tags.contains(Tags::PLAYER);
    let name = match cue.event {
        Event::Effect { effect } => effect.into(),
        Event::Attacked { weapon, stimulus, .. } => {
            let impact = match weapon {
                _ if stimulus == Some(Stimulus::Darkness) => "darkness_strike",
                Some(weapon) if weapon.blueprint().tags.contains(Tags::SHARP) => "impact_sharp",
                _ => "impact_dull",
            };
            return std::iter::once(impact).chain(is_player.then_some("player_hurt")).collect();
        }
        Event::Death { .. } if is_player => "player_death",
        Event::Picked { .. } => "pick",
        Event::GotItem { .. } if is_player => "pickup",
        Event::DroppedItem { .. } => "drop",
        Event::Equipped { .. } | Event::Unequipped { .. } => "equip",
        Event::Ate { .. } if is_player => "eat",
        Event::Refuelled => "refuel",
        Event::Broke { .. } => "item_broke",
        Event::GoInsane if is_own => "went_insane",
        Event::GoSane if is_own => "went_sane",
        Event::Victory => "victory",
        Event::Defeat => "defeat",
        _ => return Vec::new(),
    };
    vec![name]
}

/// The level of each loop.
pub(super) fn hear_the_cave(
    things: Query<(&Position, &Tagged)>,
    lens: Res<Lens>,
    mood: Res<Mood>,
    menu: Res<State<Menu>>,
) -> Vec<(&'static str, f32)> {
    let burrowers = things.iter().filter(|(_, tags)| tags.all().contains(Tags::DIRT | Tags::MOVING));
    let rumble = burrowers.map(|(at, _)| loudness(&lens, at.0)).fold(0.0, f32::max);
    let live = f32::from(!menu.stops_time());
    vec![("ambience", 1.0), ("whispers", mood.madness * live), ("worm_rumble", rumble * live)]
}
