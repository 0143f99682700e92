//! Which sound goes with which cue.

use bevy::prelude::*;

use super::Play;
use crate::client::session::Session;
use crate::client::view::Figures;
use crate::sim::combat::impact::Size;
use crate::sim::core::graph::StateName;
use crate::sim::core::{Cue, Effect, Event, Stimulus};
use crate::sim::kinds::Kind;

pub(super) fn hear_cues(
    mut cues: MessageReader<Cue>,
    session: Res<Session>,
    figures: Res<Figures>,
    mut sounds: MessageWriter<Play>,
) {
    // Tick 0 sets the scene, and is silent.
    for cue in cues.read().filter(|cue| cue.tick > 0) {
        let at = cue.at.filter(|_| !cue.event.is_heard_everywhere());
        let play = |name| Play { name, at, pitch: 1.0, gain: figures.volume(cue.id) };
        if let Event::Impact { material, size, is_sharp } = cue.event {
            let pitch = match size {
                Size::Small => 1.3,
                Size::Medium => 1.0,
                Size::Large => 0.78,
            };
            sounds.write_batch([
                play(if is_sharp { "impact_sharp" } else { "impact_dull" }),
                Play { pitch, ..play(material.into()) },
            ]);
        }
        sounds.write_batch(sound_of(cue, Some(cue.id) == session.player).map(play));
    }
}

fn sound_of(cue: &Cue, is_own: bool) -> Option<&'static str> {
    Some(match (cue.event, cue.kind) {
        (Event::Effect { effect: Effect::CageCatch }, Kind::FilledCage2) => "cage_catch_2",
        (Event::Effect { effect: Effect::CageCatch }, Kind::FilledCage3) => "cage_catch_3",
        (Event::Effect { effect }, _) => effect.into(),
        (Event::Attacked { hit, .. }, _) if hit.stimulus == Some(Stimulus::Darkness) => "darkness_strike",
        (Event::Impact { .. }, Kind::Player) => "player_hurt",
        (Event::Impact { .. }, Kind::CaveBeast) => "beast_hurt",
        (Event::Impact { .. }, Kind::GlowPup) => "pup_hurt",
        (Event::Impact { .. } | Event::Devoured { .. }, Kind::CaveHopper) => "hopper_squeak",
        (Event::Death { .. }, Kind::Player) => "player_death",
        (Event::Death { .. }, Kind::CaveBeast) => "beast_death",
        (Event::Death { .. }, Kind::GlowPup) => "pup_death",
        (Event::Death { .. }, Kind::Pot) => "smash",
        (Event::WorkFinished { .. }, Kind::Spike) => return None,
        (Event::Death { .. }, Kind::Wall) | (Event::WorkFinished { .. }, _) => "collapse",
        (Event::Said { .. }, Kind::GlowPup) => "pup_bark",
        (Event::Said { .. }, _) => "speech",
        (Event::RecoilOff { .. }, _) => "recoil",
        (Event::Missed, _) => "cage_miss",
        (Event::Shattered { .. }, _) => "spike_break",

        (Event::NewState { state: StateName::Frozen }, _) => "freeze",
        (Event::NewState { state: StateName::Shocked } | Event::SyncElectrocute, _) => "shock",
        (Event::NewState { state: StateName::Asleep | StateName::Knockout }, _) => "yawn",
        (Event::OnIgnite, _) => "ignite",
        (Event::OnSmolder, _) => "smoulder",
        (Event::OnExtinguish, _) => "extinguish",
        (Event::OnBurnt, _) => "burnt",
        (Event::OnSink, _) => "splash",
        (Event::OnFallInVoid, _) => "fall",
        (Event::Haunted { .. }, _) => "haunt",
        (Event::Revived { .. }, _) => "revive",

        (Event::Worked { work, .. }, _) => work.into(),
        (Event::Deployed { .. }, _) => "deploy",
        (Event::Unlinked { .. }, _) => "chain_snap",
        (Event::Hatched { .. }, _) => "lure_stir",
        (Event::Sprung { .. }, _) => "trap_snap",
        (Event::Mounted { .. } | Event::Dismounted { .. }, _) => "mount",
        (Event::Picked { .. }, _) => "pick",
        (Event::GotItem { .. }, Kind::Player) => "pickup",
        (Event::DroppedItem { .. }, _) => "drop",
        (Event::Equipped { .. } | Event::Unequipped { .. }, _) => "equip",
        (Event::Ate { .. }, Kind::Player) => "eat",
        (Event::Refuelled, _) => "refuel",
        (Event::Broke { .. }, _) => "item_broke",
        (Event::GoInsane, _) if is_own => "went_insane",
        (Event::GoEnlightened, _) if is_own => "enlightened",
        (Event::GoSane, _) if is_own => "went_sane",
        (Event::WaypostLit, _) => "waypost_lit",
        (Event::TaskDone { .. }, _) => "task_done",
        (Event::Victory, _) => "victory",
        (Event::Defeat, _) => "defeat",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::client::audio::Sounds;
    use crate::client::audio::loops::hum_of;
    use crate::sim::core::Id;

    #[test]
    fn each_level_of_cage_has_its_own_catch_and_then_its_own_hum() {
        let (sounds, event) = (Sounds::default(), Event::Effect { effect: Effect::CageCatch });
        for (kind, catch, hum) in [
            (Kind::FilledCage, "cage_catch", "cage_hum"),
            (Kind::FilledCage2, "cage_catch_2", "cage_hum_2"),
            (Kind::FilledCage3, "cage_catch_3", "cage_hum_3"),
        ] {
            assert_eq!(sound_of(&Cue { tick: 1, id: Id(1), kind, at: None, event }, false), Some(catch));
            assert_eq!([StateName::Catch, StateName::Idle].map(|state| hum_of(kind, state)), [None, Some(hum)]);
            assert!(sounds.0.contains_key(catch) && sounds.0.contains_key(hum));
        }
    }
}
