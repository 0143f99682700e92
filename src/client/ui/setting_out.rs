//! The choices before an expedition: its seed, its difficulty and a starting kit.

use bevy::prelude::*;
use strum::VariantArray;

use super::menu::Choice;
use super::pages::Contents;
use crate::Scenario;
use crate::client::coop::{Field, Form};
use crate::client::messages::Notice;
use crate::client::session::Start;
use crate::client::settings::unlocks::Unlocks;
use crate::sim::catalog::KindExt;
use crate::sim::expedition::kit::StartingKit;

/// Few enough to be read out and typed in.
const CAVES: u128 = 100_000;

#[derive(Resource, Default, Clone, Copy)]
pub struct Preparations {
    difficulty: Difficulty,
    kit: StartingKit,
}

#[derive(strum::Display, strum::VariantArray, Clone, Copy, PartialEq, Default)]
enum Difficulty {
    Gentle,
    #[default]
    Usual,
    Original,
}

/// A row that goes round its values.
#[derive(strum::Display, Clone, Copy, PartialEq)]
pub enum Knob {
    Difficulty,
    #[strum(serialize = "Starting kit")]
    Kit,
}

impl Difficulty {
    fn words(self) -> &'static str {
        match self {
            Self::Gentle => "Blows hurt half as much, the lantern lasts twice as long, and no shades come.",
            Self::Usual => "Fuel is short, and every attack has to be answered.",
            Self::Original => "The old rules, and the harshest: two bites kill, and bosses take very long.",
        }
    }

    fn lay_over(self, cave: Scenario) -> Result<Scenario, crate::InputError> {
        let (cave, numbers): (_, &[&str]) = match self {
            Self::Gentle => (
                cave,
                &["expedition.harm=0.5", "hand_lantern.fuel=360", "expedition.shades.below=0", "expedition.gloom=0.3"],
            ),
            Self::Usual => (cave, &[]),
            Self::Original => {
                let moves = &["moves={heal=true,swap=true,next_to_hand=true,dash.on=true,flare.on=true}"];
                (cave.with_tuning("classic")?, moves)
            }
        };
        numbers.iter().try_fold(cave, |cave, number| cave.with_number(number))
    }
}

fn turned<T: VariantArray + PartialEq + Copy>(value: T, steps: isize) -> T {
    let place = T::VARIANTS.iter().position(|other| *other == value).unwrap_or(0) + T::VARIANTS.len();
    T::VARIANTS[place.saturating_add_signed(steps) % T::VARIANTS.len()]
}

impl Preparations {
    pub fn turn(&mut self, knob: Knob, steps: isize) {
        match knob {
            Knob::Difficulty => self.difficulty = turned(self.difficulty, steps),
            Knob::Kit => self.kit = turned(self.kit, steps),
        }
    }

    pub fn shown(&self, knob: Knob, unlocks: &Unlocks) -> String {
        match knob {
            Knob::Difficulty => self.difficulty.to_string(),
            Knob::Kit => format!("{}{}", self.kit, if unlocks.has(self.kit) { "" } else { " (not yet earned)" }),
        }
    }

    /// A line on the difficulty, and one on the kit.
    pub fn explain(&self, unlocks: &Unlocks) -> String {
        let (items, charm) = self.kit.contents();
        let mut names: Vec<&str> = items.iter().map(|kind| kind.blueprint().text.name).collect();
        names.dedup();
        names.extend(charm.map(|charm| charm.name()));
        let kit = match unlocks.has(self.kit) {
            _ if names.is_empty() => "You start with what lies at the camp. Other kits are earned, win or lose.".into(),
            true => format!("You also start with: {}.", names.join(", ")),
            false => format!("{}. To earn it, {}.", names.join(", "), self.kit.feat()),
        };
        format!("{}\n{kit}", self.difficulty.words())
    }

    /// With no `seed` typed, it takes the `spare` one. The error is worded for the player.
    fn cave(&self, seed: &str, spare: u64, unlocks: &Unlocks) -> Result<Scenario, String> {
        if !unlocks.has(self.kit) {
            return Err(format!("To earn the {}'s kit, {}.", self.kit, self.kit.feat()));
        }
        let seed = match seed.trim() {
            "" => spare,
            typed => typed.parse().map_err(|_| format!("A seed is a whole number from 0, and \"{typed}\" is not."))?,
        };
        let kit = (self.kit != default()).then(|| format!("expedition.kit={}", self.kit as u32));
        let cave = Scenario::open("expedition").and_then(|cave| self.difficulty.lay_over(cave.with_seed(seed)));
        cave.and_then(|cave| kit.iter().try_fold(cave, |cave, kit| cave.with_number(kit))).map_err(|it| it.to_string())
    }
}

pub fn page() -> Contents {
    Contents::new("An expedition")
        .say("Leave the seed empty for a new cave.")
        .tile([(Field::Seed.to_string(), Choice::Type(Field::Seed))])
        .tile([Knob::Difficulty, Knob::Kit].map(|knob| (knob.to_string(), Choice::Cycle(knob))))
        .offer("Set out", Choice::SetOut)
        .offer("Back", Choice::Back)
}

pub fn set_out(world: &mut World) {
    // The moment of a click is as good as any dice, though a browser's clock moves in coarse steps.
    let spare = (world.resource::<Time<Real>>().elapsed().as_micros() / 100 % CAVES) as u64;
    match world.resource::<Preparations>().cave(&world.resource::<Form>().seed, spare, world.resource()) {
        Ok(cave) => {
            world.resource_mut::<Form>().seed.clear();
            world.write_message(Start::new_run(Some(cave)));
        }
        Err(cause) => _ = world.write_message(Notice::Fault(cause)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::expedition::ExpeditionTuning;
    use crate::sim::rules::player::moves::MoveTuning;
    use crate::sim::rules::vitals::darkness::DarknessTuning;

    #[test]
    fn each_difficulty_has_its_numbers_and_keeps_the_moves() {
        for (difficulty, harm, darkness) in
            [(Difficulty::Gentle, 0.5, 30.0), (Difficulty::Usual, 1.0, 30.0), (Difficulty::Original, 1.0, 100.05)]
        {
            let cave = Preparations { difficulty, ..default() }.cave(" 42 ", 7, &default()).unwrap();
            let tuning = cave.tuning();
            assert_eq!(
                (tuning.table::<ExpeditionTuning>().harm, tuning.table::<DarknessTuning>().damage),
                (harm, darkness)
            );
            assert_eq!((cave.seed, tuning.table::<MoveTuning>().dash.on), (42, true));
        }
    }

    #[test]
    fn a_bad_seed_and_an_unearned_kit_are_refused_with_the_cause() {
        let refusal = |kit, seed| Preparations { kit, ..default() }.cave(seed, 7, &default()).err();
        assert_eq!(refusal(default(), "4.5").unwrap(), "A seed is a whole number from 0, and \"4.5\" is not.");
        assert_eq!(refusal(StartingKit::Miner, "").unwrap(), "To earn the Miner's kit, light the burrow's waypost.");
    }
}
