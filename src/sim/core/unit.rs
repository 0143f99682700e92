//! What a component's numbers measure. A field says so with `#[reflect(@Unit::..)]`, and its parts inherit it.

use bevy::prelude::*;

#[derive(Reflect, strum::IntoStaticStr, Debug, Clone, Copy, PartialEq)]
pub enum Unit {
    /// A length or a point. A tile is 4.
    #[strum(serialize = "units")]
    Distance,
    #[strum(serialize = "units/s")]
    Speed,
    /// Health, or damage.
    #[strum(serialize = "health")]
    Health,
    /// A moment.
    #[strum(serialize = "on tick")]
    Tick,
    /// A duration.
    #[strum(serialize = "ticks")]
    Ticks,
    #[strum(serialize = "s")]
    Seconds,
    /// Of whatever the field's own words name.
    #[strum(serialize = "a second")]
    Rate,
    #[strum(serialize = "0 to 1")]
    Fraction,
    #[strum(serialize = "times")]
    Factor,
    #[strum(serialize = "count")]
    Count,
    /// It tells one from another, and measures nothing.
    #[strum(serialize = "number")]
    Number,
    /// Of the meter or scale that the field's own words name.
    #[strum(serialize = "points")]
    Points,
    #[strum(serialize = "degrees")]
    Degrees,
    #[strum(serialize = "unit vector")]
    Direction,
    #[strum(serialize = "mass")]
    Mass,
}
