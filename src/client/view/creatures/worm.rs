//! A lure stirs when a player lingers by it.

use bevy::prelude::*;

use crate::client::Frame;
use crate::client::view::figures::{self, Figures, Overrides};
use crate::sim::core::Id;
use crate::sim::core::graph::{InState, StateName};
use crate::sim::creatures::worm::Lure;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, stir.in_set(Frame::Follow).after(figures::track));
}

fn stir(lures: Query<(&Id, &Lure, &InState)>, mut figures: ResMut<Figures>) {
    for (id, ..) in lures.iter().filter(|(_, lure, state)| state.name == StateName::Lure && lure.lingerer.is_some()) {
        figures.set_overrides(*id, Overrides { clip: Some("stir"), ..default() });
    }
}
