//! Which screen is showing, and which menu is open over it.

use bevy::prelude::*;

#[derive(States, strum::Display, Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[strum(serialize_all = "snake_case")]
pub enum Screen {
    #[default]
    Loading,
    Title,
    Playing,
    /// An arena is shown at rest, in the editor.
    Editing,
}

#[derive(States, strum::Display, Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[strum(serialize_all = "snake_case")]
pub enum Menu {
    #[default]
    None,
    Title,
    /// The choices before an expedition.
    SetOut,
    Encounters,
    /// The list of the player's own arenas.
    Arenas,
    /// One of those.
    Arena,
    FieldGuide,
    /// One page of the field guide.
    Creature,
    Coop,
    Host,
    Pause,
    /// The list of runs.
    Load,
    /// One run's saves.
    Run,
    Question,
    Settings,
    Controls,
    Map,
    Charms,
    Victory,
    Defeat,
    /// The end of an expedition.
    Ending,
}

impl Menu {
    pub fn stops_time(self) -> bool {
        use Menu::*;

        matches!(self, Pause | Load | Run | Question | Settings | Controls | Map | Charms | Victory)
    }

    /// It stands to the left, beside a scene.
    pub fn is_aside(self) -> bool {
        matches!(self, Self::Ending | Self::Creature)
    }

    pub fn is_an_outcome(self) -> bool {
        matches!(self, Self::Victory | Self::Defeat | Self::Ending)
    }
}
