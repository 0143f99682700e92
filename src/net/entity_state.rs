//! An entity's state as a guest is sent it: each replicated component, after its number in [`catalog::replicated`].

use bevy::prelude::*;

use crate::sim::catalog;
use crate::sim::core::{Facing, Kind, Position, Tagged};

/// Makes a thing agree with its state. `numbers` are the components of its last state, and become those of this one.
pub fn apply(thing: &mut EntityWorldMut, mut state: &[u8], numbers: &mut Vec<u8>) -> Result<(), String> {
    let (before, components) = (std::mem::take(numbers), catalog::replicated());
    while let Some((&number, rest)) = state.split_first() {
        state = rest;
        (components.get(usize::from(number)).ok_or("an unknown component")?.decode)(thing, &mut state)?;
        numbers.push(number);
    }
    for number in before.into_iter().filter(|number| !numbers.contains(number)) {
        (components[usize::from(number)].remove)(thing);
    }
    let is_whole = thing.contains::<Kind>() && thing.contains::<Tagged>() && thing.contains::<Facing>();
    let is_placed = thing.get::<Position>().is_none_or(|at| at.0.is_finite());
    if is_whole && is_placed { Ok(()) } else { Err("a thing with no kind or no place".into()) }
}
