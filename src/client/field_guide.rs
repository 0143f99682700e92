//! The field guide's entries, from `assets/field_guide.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    /// A kind, or a variant of the cave's foes.
    pub key: String,
    pub name: String,
    /// What gives its attack away, and what to do about it.
    pub tell: String,
    pub answer: String,
    /// The damage of its usual blow, as a tuning key.
    pub damage: Option<String>,
}

pub static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    #[derive(Deserialize)]
    struct File {
        entry: Vec<Entry>,
    }
    toml::from_str::<File>(include_str!("../../assets/field_guide.toml")).expect("the field guide is valid").entry
});

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::tuning::Tuning;
    use crate::{Scenario, Simulation};

    #[test]
    fn each_entry_has_a_portrait_whose_creature_stays_and_a_damage_that_is_in_the_tuning() {
        for Entry { key, damage, .. } in ENTRIES.iter() {
            assert!(Scenario::study(key).unwrap().opens_inspector);
            let mut portrait = Simulation::new(&Scenario::portrait(key).unwrap());
            (0..450).for_each(|_| portrait.step());
            assert!(portrait.snapshot().entity(Scenario::SUBJECT).is_some(), "{key} has gone");
            let numbers = portrait.world_mut().resource::<Tuning>().numbers();
            assert!(damage.as_ref().is_none_or(|path| numbers.contains_key(path)), "{key}");
        }
    }
}
