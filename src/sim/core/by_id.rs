//! A table keyed by `Id`, for the indexes that every rule goes through.

use bevy::platform::collections::HashMap;

use super::{Id, in_id_order};

/// Lower ids index an array, which is quickest. The rest are hashed, so that a huge id takes no more room than another.
const DENSE: usize = 1 << 20;

pub struct ById<T> {
    dense: Vec<Option<T>>,
    sparse: HashMap<Id, T>,
}

impl<T> Default for ById<T> {
    fn default() -> Self {
        Self { dense: Vec::new(), sparse: HashMap::new() }
    }
}

impl<T: Copy> ById<T> {
    #[inline]
    pub fn get(&self, id: Id) -> Option<T> {
        match self.dense.get(id.0 as usize) {
            Some(value) => *value,
            None => self.get_sparse(id),
        }
    }

    #[cold]
    fn get_sparse(&self, id: Id) -> Option<T> {
        self.sparse.get(&id).copied()
    }

    /// Sets or, with `None`, clears an entry, and returns what it was.
    pub fn replace(&mut self, id: Id, value: Option<T>) -> Option<T> {
        let index = id.0 as usize;
        if index >= DENSE {
            return match value {
                Some(value) => self.sparse.insert(id, value),
                None => self.sparse.remove(&id),
            };
        }
        if self.dense.len() <= index {
            self.dense.resize(index + 1, None);
        }
        std::mem::replace(&mut self.dense[index], value)
    }

    /// The ids that have an entry, in order.
    pub fn ids(&self) -> impl Iterator<Item = Id> {
        let dense = (0..).zip(&self.dense).filter_map(|(number, value)| value.is_some().then_some(Id(number)));
        dense.chain(in_id_order(self.sparse.keys().copied()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn huge_ids_behave_like_small_ones_and_do_not_grow_the_array() {
        let mut table = ById::<u32>::default();
        for number in [20_000_000, 3, DENSE as u32, 1] {
            assert_eq!(table.replace(Id(number), Some(number)), None);
            assert_eq!(table.get(Id(number)), Some(number));
        }
        assert_eq!(table.ids().collect::<Vec<_>>(), [Id(1), Id(3), Id(DENSE as u32), Id(20_000_000)]);
        assert_eq!(table.dense.len(), 4);
        for number in [3, 20_000_000] {
            assert_eq!(table.replace(Id(number), None), Some(number));
            assert_eq!(table.get(Id(number)), None);
        }
    }
}
