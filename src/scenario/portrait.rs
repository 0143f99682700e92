//! The scenes of the field guide: one creature on a small island, to watch or to study.

use super::Scenario;
use crate::files::InputError;

const ISLAND: &str = include_str!("../../assets/scenarios/portrait.toml");
const FOES: &str = include_str!("../../assets/expedition/rooms/foes.toml");
const STUDY: &str = "inspector = true\nbriefing = 'You cannot be hurt here. The panel says what it does, and why.'";

impl Scenario {
    /// The `id` of what the inspector starts on.
    pub(crate) const SUBJECT: &str = "subject";

    /// The bot fights it for ever, and so shows both its tell and the answer. `key` is a kind, or one of the cave's foes.
    pub(crate) fn portrait(key: &str) -> Result<Self, InputError> {
        Self::on_the_island(key, true).map(Self::with_autopilot)
    }

    /// For a player, with the inspector open.
    pub(crate) fn study(key: &str) -> Result<Self, InputError> {
        Self::on_the_island(key, false)
    }

    fn on_the_island(key: &str, is_a_portrait: bool) -> Result<Self, InputError> {
        // A gestalt heeds only those who stand on the moon's ground.
        let is_lunar = key.contains("gestalt");
        // The inspector's panel takes the right of a study.
        let (at, heading) = if is_a_portrait { ("[3, 1]", "") } else { ("[0, 3]", STUDY) };
        let subject = format!("id = '{}'\nkind = '{key}'\nat = {at}\ntags = ['anchored']", Self::SUBJECT);
        let undying = if is_a_portrait && key != "gestalt" { "invincible = true" } else { "" };
        let island = ISLAND.replace("lunar = false", &format!("lunar = {is_lunar}"));
        Self::parse("study", &format!("{heading}\n{island}\n[[spawn]]\n{subject}\n{undying}\n{FOES}"))
    }
}
