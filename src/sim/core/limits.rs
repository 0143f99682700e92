//! One range check for tuning files and inspector edits, driven by reflection.
//!
//! A number must lie in [`PLAIN`], and a vector in [`SIGNED`], unless its field has a `#[reflect(@Limit(..))]`.

use bevy::prelude::*;
use bevy::reflect::ReflectRef;

use super::{Meter, Span};

/// The least and the most that a number may be.
#[derive(Reflect, Debug, Clone, Copy, PartialEq)]
pub struct Limit(pub f32, pub f32);

pub const PLAIN: Limit = Limit(0.0, 1e6);
pub const POSITIVE: Limit = Limit(0.001, 1e6);
pub const SIGNED: Limit = Limit(-1e6, 1e6);
pub const FRACTION: Limit = Limit(0.0, 1.0);
pub const COORDINATE: Limit = Limit(-10_000.0, 10_000.0);
pub const BODY_RADIUS: Limit = Limit(0.05, 20.0);
/// Faster bodies could cross a whole tile in one tick.
pub const SPEED: Limit = Limit(0.0, 100.0);
pub const COUNT: Limit = Limit(0.0, 100.0);
/// It leaves room to give out more without overflow.
pub const IDS: Limit = Limit(0.0, 2e9);
/// A year of play, which leaves room to add any duration without overflow.
pub const TICK: Limit = Limit(0.0, 1e9);

impl Limit {
    /// In `f64`, which tells a large whole number from the next.
    pub fn holds(self, number: f64) -> bool {
        (f64::from(self.0)..=f64::from(self.1)).contains(&number)
    }

    pub fn check<N: Into<f64> + Copy + std::fmt::Display>(self, number: N) -> Result<N, String> {
        match number.into() {
            wide if wide.is_nan() => Err("is not a number".into()),
            wide if self.holds(wide) => Ok(number),
            _ => Err(format!("must be between {} and {}, not {number}", self.0, self.1)),
        }
    }
}

/// Checks every number in `value`. The error starts with `path`, extended down to the field at fault.
pub fn check(value: &dyn PartialReflect, limit: Limit, path: &str) -> Result<(), String> {
    let limit = match limit {
        // A whole number with no limit of its own is a tick or an id.
        PLAIN if value.try_downcast_ref::<u32>().is_some() => TICK,
        PLAIN if value.try_downcast_ref::<Vec2>().is_some() || value.try_downcast_ref::<Vec3>().is_some() => SIGNED,
        own => own,
    };
    let fraction = value.try_downcast_ref::<f32>().map(|number| limit.check(*number).map(drop));
    if let Some(verdict) = fraction.or(value.try_downcast_ref::<u32>().map(|number| limit.check(*number).map(drop))) {
        return verdict.map_err(|cause| format!("`{path}` {cause}"));
    }
    match value.reflect_ref() {
        ReflectRef::Struct(fields) => {
            let info = fields.get_represented_struct_info();
            for field in info.into_iter().flat_map(|info| info.iter()) {
                let limit = field.get_attribute::<Limit>().copied().unwrap_or(limit);
                let path = format!("{path}.{}", field.name());
                fields.field(field.name()).map_or(Ok(()), |value| check(value, limit, &path))?;
            }
        }
        ReflectRef::TupleStruct(fields) => {
            let info = fields.get_represented_tuple_struct_info();
            for (field, value) in info.into_iter().flat_map(|info| info.iter()).zip(fields.iter_fields()) {
                check(value, field.get_attribute::<Limit>().copied().unwrap_or(limit), path)?;
            }
        }
        ReflectRef::Enum(variant) => variant.iter_fields().try_for_each(|field| check(field.value(), limit, path))?,
        ReflectRef::List(items) => items.iter().try_for_each(|item| check(item, limit, path))?,
        ReflectRef::Array(items) => items.iter().try_for_each(|item| check(item, limit, path))?,
        _ => {}
    }
    match (value.try_downcast_ref::<Span>(), value.try_downcast_ref::<Meter>()) {
        (Some(Span(low, high)), _) if low > high => Err(format!("`{path}` must be [low, high], not [{low}, {high}]")),
        (_, Some(Meter { value, max })) if value > max => {
            Err(format!("`{path}` is {value}, above its maximum of {max}"))
        }
        _ => Ok(()),
    }
}
