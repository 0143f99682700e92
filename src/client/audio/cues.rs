//! Which sound goes with which cue.

use bevy::prelude::*;

use crate::client::art::Look;
use crate::client::messages::Play;
use crate::client::session::Session;
use crate::client::view::{Figures, weight_of};
use crate::sim::core::graph::StateName;
use crate::sim::core::{Cue, Event, Size, Stimulus};

/// The weight from which a blow has a thud under it.
const HEAVY: f32 = 1.25;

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
        if matches!(cue.event, Event::Attacked { hit, .. } if hit.redirect.is_none() && weight_of(hit) >= HEAVY) {
            sounds.write(play("impact_heavy"));
        }
        sounds.write_batch(sound_of(cue, Some(cue.id) == session.player).map(play));
    }
}

fn sound_of(cue: &Cue, is_own: bool) -> Option<&'static str> {
    if let Some(own) = Look::of(cue.kind).sound_of(cue.event) {
        return Some(own).filter(|name| !name.is_empty());
    }
    Some(match cue.event {
        Event::Effect { effect } => effect.into(),
        Event::Attacked { hit, .. } if hit.stimulus == Some(Stimulus::Darkness) => "darkness_strike",
        Event::WorkFinished { .. } => "collapse",
        Event::Said { .. } => "speech",
        Event::Dashed => "dash",
        Event::Flared => "flare",
        Event::RecoilOff { .. } => "recoil",
        Event::Missed => "cage_miss",
        Event::Shattered { .. } => "spike_break",

        Event::NewState { state: StateName::Frozen } => "freeze",
        Event::NewState { state: StateName::Shocked } | Event::SyncElectrocute => "shock",
        Event::NewState { state: StateName::Asleep | StateName::Knockout } => "yawn",
        Event::OnIgnite => "ignite",
        Event::OnSmolder => "smoulder",
        Event::OnExtinguish => "extinguish",
        Event::OnBurnt => "burnt",
        Event::OnSink => "splash",
        Event::OnFallInVoid => "fall",
        Event::Haunted { .. } => "haunt",
        Event::Revived { .. } => "revive",

        Event::Worked { work, .. } => work.into(),
        Event::Deployed { .. } => "deploy",
        Event::Unlinked { .. } => "chain_snap",
        Event::Hatched { .. } => "lure_stir",
        Event::Sprung { .. } => "trap_snap",
        Event::Mounted { .. } | Event::Dismounted { .. } => "mount",
        Event::Picked { .. } => "pick",
        Event::DroppedItem { .. } => "drop",
        Event::Equipped { .. } | Event::Unequipped { .. } => "equip",
        Event::Refuelled => "refuel",
        Event::Broke { .. } => "item_broke",
        Event::GoInsane if is_own => "went_insane",
        Event::GoEnlightened if is_own => "enlightened",
        Event::GoSane if is_own => "went_sane",
        Event::WaypostLit => "waypost_lit",
        Event::TaskDone { .. } => "task_done",
        Event::Victory => "victory",
        Event::Defeat => "defeat",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::client::art::Look;
    use crate::client::audio::Sounds;
    use crate::sim::core::{Effect, Id, Kind};

    #[test]
    fn each_level_of_cage_has_its_own_catch_and_then_its_own_hum() {
        let (sounds, event) = (Sounds::default(), Event::Effect { effect: Effect::CageCatch });
        for (kind, catch, hum) in [
            (Kind::FilledCage, "cage_catch", "cage_hum"),
            (Kind::FilledCage2, "cage_catch_2", "cage_hum_2"),
            (Kind::FilledCage3, "cage_catch_3", "cage_hum_3"),
        ] {
            assert_eq!(sound_of(&Cue { tick: 1, id: Id(1), kind, variant: None, at: None, event }, false), Some(catch));
            assert_eq!(
                [StateName::Catch, StateName::Idle].map(|state| Look::of(kind).loop_in(state, 0)),
                [None, Some(hum)]
            );
            assert!(sounds.has(catch) && sounds.has(hum));
        }
    }
}
