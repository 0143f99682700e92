//! Single numbers of a tuning table, by their paths.

use std::collections::BTreeMap;
use std::ops::Bound;

use bevy::prelude::*;
use bevy::reflect::{ReflectMut, ReflectRef};
use serde_json::Value;

/// Some of a tuning's numbers, by their dotted paths. A range or a list counts as one.
pub type Numbers = BTreeMap<String, Value>;

/// Turns each `5.0` into `5`, which a count accepts as well as any other number does.
pub fn make_whole(value: &mut Value) {
    match value {
        Value::Number(number) => {
            // A larger one may have been rounded, and -0 would lose its sign.
            let is_whole = |float: &f64| float.is_sign_positive() && *float < 9e15 && float.fract() == 0.0;
            if let Some(whole) = number.as_f64().filter(is_whole) {
                *number = (whole as u64).into();
            }
        }
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(fields) => fields.values_mut().for_each(make_whole),
        _ => {}
    }
}

/// Writes those of the numbers that are in the table with this key.
pub fn lay_over(table: &mut dyn PartialReflect, key: &str, numbers: &Numbers) {
    let from_here = numbers.range::<str, _>((Bound::Included(key), Bound::Unbounded));
    for (field, number) in
        from_here.map_while(|(path, number)| Some((path.strip_prefix(key)?.strip_prefix('.')?, number)))
    {
        field_mut(table, field).and_then(|slot| write(slot, number));
    }
}

pub(super) fn field_mut<'a>(table: &'a mut dyn PartialReflect, path: &str) -> Option<&'a mut dyn PartialReflect> {
    path.split('.').try_fold(table, |value, name| value.reflect_mut().as_struct().ok()?.field_mut(name))
}

/// `None` if the number is not of the slot's sort.
pub(super) fn write(slot: &mut dyn PartialReflect, number: &Value) -> Option<()> {
    let items = |count: usize| number.as_array().filter(|items| items.len() == count);
    match slot.reflect_mut() {
        ReflectMut::TupleStruct(only) if only.field_len() == 1 => write(only.field_mut(0)?, number),
        ReflectMut::TupleStruct(ends) => {
            items(ends.field_len())?.iter().enumerate().try_for_each(|(index, end)| write(ends.field_mut(index)?, end))
        }
        ReflectMut::Array(list) => {
            items(list.len())?.iter().enumerate().try_for_each(|(index, item)| write(list.get_mut(index)?, item))
        }
        ReflectMut::Opaque(leaf) if leaf.represents::<f32>() => leaf.try_apply(&(number.as_f64()? as f32)).ok(),
        ReflectMut::Opaque(leaf) if leaf.represents::<u32>() => {
            leaf.try_apply(&u32::try_from(number.as_u64()?).ok()?).ok()
        }
        ReflectMut::Opaque(leaf) => leaf.try_apply(&number.as_bool()?).ok(),
        _ => None,
    }
}

/// A slot's number, as [`Numbers`] holds it.
pub fn read(slot: &dyn PartialReflect) -> Value {
    match slot.reflect_ref() {
        ReflectRef::TupleStruct(only) if only.field_len() == 1 => only.field(0).map_or(Value::Null, read),
        ReflectRef::TupleStruct(ends) => ends.iter_fields().map(read).collect(),
        ReflectRef::Array(list) => list.iter().map(read).collect(),
        _ => (slot.try_downcast_ref::<f32>().copied().map(Value::from))
            .or(slot.try_downcast_ref::<u32>().copied().map(Value::from))
            .or(slot.try_downcast_ref::<bool>().copied().map(Value::from))
            .unwrap_or_default(),
    }
}
