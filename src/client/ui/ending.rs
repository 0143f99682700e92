//! How a run ends: the card that is due, with what killed the player or whether the time is their best.

use bevy::prelude::*;

use super::creatures;
use crate::client::Frame;
use crate::client::art::Look;
use crate::client::messages::Notice;
use crate::client::screens::Menu;
use crate::client::session::{Jumped, Mode, SceneTime, Session};
use crate::client::settings::Settings;
use crate::sim::catalog::KindExt;
use crate::sim::core::{Cue, Event, Id, Kind, Stimulus, Ticks};
use crate::sim::goal::Progress;
use crate::tape::Tape;

pub fn plugin(app: &mut App) {
    app.init_resource::<Ending>().add_systems(Update, watch_for_the_end.in_set(Frame::Paint));
}

/// Before the card comes, so that the last blow can be seen. In seconds.
const PAUSE: f32 = 2.2;

#[derive(Resource, Default)]
pub struct Ending {
    pub cause: String,
    pub advice: &'static str,
    pub is_a_record: bool,
    /// The card comes later, and the clock runs on until it does.
    pub won_at: Ticks,
    /// The card, and when it is due, in seconds of the scene's time.
    due: Option<(Menu, f32)>,
}

fn watch_for_the_end(
    mut cues: MessageReader<Cue>,
    mut jumps: MessageReader<Jumped>,
    session: Res<Session>,
    time: Res<SceneTime>,
    progress: Res<Progress>,
    things: Query<&Id>,
    tape: Res<Tape>,
    mut settings: ResMut<Settings>,
    mut ending: ResMut<Ending>,
    mut menu: ResMut<NextState<Menu>>,
    mut notices: MessageWriter<Notice>,
) {
    if jumps.read().count() > 0 {
        *ending = default();
    }
    let soon = |card| Some((card, time.seconds() + PAUSE));
    let is_alone = session.mode == Mode::Alone;
    for cue in cues.read() {
        match cue.event {
            Event::Victory => {
                let card = if progress.expedition.is_some() { Menu::Ending } else { Menu::Victory };
                let name = session.latest().and_then(|run| run.contest()).filter(|_| is_alone && tape.edits.is_empty());
                let record = name.filter(|name| settings.best_times.get(name).is_none_or(|best| cue.tick < *best));
                *ending = Ending { is_a_record: record.is_some(), won_at: cue.tick, due: soon(card), ..default() };
                settings.best_times.extend(record.map(|name| (name, cue.tick)));
            }
            Event::Defeat if ending.due.is_none() => {
                let (cause, advice) = match progress.goal.as_ref().and_then(|goal| goal.defend) {
                    _ if progress.has_lost_a_post(|post| things.iter().any(|id| *id == post)) => {
                        ("A post that had to be lit has fallen.".into(), "Strike whatever is pulling at a post.")
                    }
                    Some(_) => creatures::loss_of_the_researcher(),
                    None => ("The last of you fell.".into(), "While one lives, a ghost can haunt them to come back."),
                };
                *ending = Ending { cause, advice, due: soon(Menu::Defeat), ..default() };
            }
            Event::Death { by, stimulus } if Some(cue.id) == session.player => {
                let (cause, advice) = obituary(by, stimulus);
                match is_alone {
                    true => *ending = Ending { cause, advice, due: soon(Menu::Defeat), ..default() },
                    false => _ = notices.write(Notice::News(format!("{cause} Haunt a living friend to come back."))),
                }
            }
            Event::Revived { .. } if Some(cue.id) == session.player => drop(ending.due.take()),
            _ => {}
        }
    }
    if let Some((card, _)) = ending.due.take_if(|(_, due)| *due <= time.seconds()) {
        menu.set(card);
    }
}

fn obituary(killer: Option<Kind>, stimulus: Option<Stimulus>) -> (String, &'static str) {
    let (cause, advice) = match (killer, stimulus) {
        (Some(kind), _) => {
            let name = kind.blueprint().text.name.to_lowercase();
            return (format!("Slain by the {}.", name.trim_start_matches("the ")), advice(kind));
        }
        (_, Some(Stimulus::Darkness)) => ("The dark took you.", "Wear a hand lantern, and feed it glow berries."),
        (_, Some(Stimulus::Fire | Stimulus::Heat)) => ("You burned.", "Fire spreads. Keep well back from it."),
        (_, Some(Stimulus::Cold)) => ("You froze.", "Keep dry, and keep near a fire."),
        _ => ("Your strength gave out.", "A salve heals. Monster meat does the opposite."),
    };
    (cause.into(), advice)
}

pub fn advice(killer: Kind) -> &'static str {
    Look::of(killer).advice.as_deref().unwrap_or("Armour takes most of every blow, and a salve mends the rest.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_killer_has_one_article() {
        assert_eq!(obituary(Some(Kind::Pot), None).0, "Slain by the pot.");
        for kind in <Kind as strum::VariantArray>::VARIANTS {
            assert!(!obituary(Some(*kind), None).0.contains("the the"), "{kind}");
        }
    }

    #[test]
    fn the_advice_on_guards_blames_the_scythe_and_not_the_mind() {
        let words = advice(Kind::GestaltGuard);
        assert!(words.contains("shadow scythe") && !words.contains("mind"));
    }
}
