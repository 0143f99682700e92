//! The name and the colour that tell players apart.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::Limit;
use crate::sim::core::{Lasting, RegisterState, Sent, Unit};

pub fn plugin(app: &mut App) {
    app.state_component::<PlayerName>(Lasting("badge"), Sent::to_all());
}

/// Who it is, in co-op.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, PartialEq)]
pub struct PlayerName {
    pub name: String,
    /// Which of the six colours it has.
    #[reflect(@Limit(0.0, 5.0), @Unit::Number)]
    pub colour: u32,
}

impl PlayerName {
    /// One who gives no name goes by that of their colour.
    const COLOURS: [(&str, u32); 6] = [
        ("Amber", 0xff_c1_4d),
        ("Azure", 0x6c_c4_ff),
        ("Rose", 0xff_8a_b5),
        ("Jade", 0x74_e8_a0),
        ("Violet", 0xc0_9b_ff),
        ("Pearl", 0xf4_f0_e6),
    ];

    /// As near to what is wanted as it can be, while differing from all the `others`.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn unlike(others: &[&Self], name: &str, wanted_colour: u32) -> Self {
        let is_free = |colour: &u32| others.iter().all(|other| other.colour != *colour);
        let colour = std::iter::once(wanted_colour).chain(0..Self::COLOURS.len() as u32).find(is_free).unwrap_or(0);
        let name = if name.is_empty() { Self::swatch(colour).0 } else { name };
        let numbered =
            (1..=others.len() + 1).map(|count| if count == 1 { name.into() } else { format!("{name} {count}") });
        let mut free =
            numbered.filter(|name| others.iter().all(|other| other.name.to_lowercase() != name.to_lowercase()));
        Self { name: free.next().unwrap_or_default(), colour }
    }

    /// Its colour, as sRGB.
    #[cfg(feature = "client")]
    pub fn hex(&self) -> u32 {
        Self::swatch(self.colour).1
    }

    fn swatch(colour: u32) -> (&'static str, u32) {
        Self::COLOURS[colour as usize % Self::COLOURS.len()]
    }
}
