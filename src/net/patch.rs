//! The difference between two strings of bytes.

use bevy::reflect::Reflect;
use serde::{Deserialize, Serialize};

#[derive(Reflect, Serialize, Deserialize)]
pub struct Patch(Vec<Splice>);

#[derive(Reflect, Serialize, Deserialize)]
struct Splice {
    /// From the end of the splice before.
    keep: usize,
    cut: usize,
    #[serde(serialize_with = "super::protocol::in_one_piece")]
    put: Vec<u8>,
}

/// What a splice's three numbers take. A run of equal bytes that is no longer is cheaper to send again.
#[cfg(not(target_arch = "wasm32"))]
const OVERHEAD: usize = 3;

impl Patch {
    /// Bytes are compared in place, so whatever follows a change of length is matched only from the far end.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn between(old: &[u8], new: &[u8]) -> Self {
        let tail = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        let (old, new) = (&old[..old.len() - tail], &new[..new.len() - tail]);
        let mut runs: Vec<(usize, usize)> = Vec::new();
        for index in (0..old.len().max(new.len())).filter(|index| old.get(*index) != new.get(*index)) {
            match runs.last_mut().filter(|(_, end)| index - *end <= OVERHEAD) {
                Some((_, end)) => *end = index + 1,
                None => runs.push((index, index + 1)),
            }
        }
        let mut done = 0;
        let splice = |(start, end): (usize, usize)| Splice {
            keep: start - std::mem::replace(&mut done, end),
            cut: end.min(old.len()) - start,
            put: new[start..end.min(new.len())].to_vec(),
        };
        Self(runs.into_iter().map(splice).collect())
    }

    /// `None` if it was made for something else.
    pub fn apply(&self, mut old: &[u8]) -> Option<Vec<u8>> {
        let mut new = Vec::with_capacity(old.len());
        for Splice { keep, cut, put } in &self.0 {
            let (kept, rest) = old.split_at_checked(*keep)?;
            new.extend(kept.iter().chain(put));
            old = rest.get(*cut..)?;
        }
        new.extend(old);
        Some(new)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_patch_turns_the_old_into_the_new(old in vec(0..2_u8, 0..40), new in vec(0..2_u8, 0..40)) {
            prop_assert_eq!(Patch::between(&old, &new).apply(&old), Some(new));
        }
    }
}
