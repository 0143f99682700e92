//! What is around a save's body: the format's name and version, and a checksum.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::Xxh3;

const FORMAT: &str = "lurelight-save";
/// Raise it, and add a migration to [`open`], whenever a key changes its name or its meaning.
const VERSION: u64 = 1;
/// Twice what a scenario may start with, since a run makes more.
const MOST_THINGS: usize = 200_000;
/// A creature has about 40, and an item about 15.
const MOST_VALUES: usize = 10_000_000;

pub fn seal(body: &impl Serialize) -> String {
    const INFALLIBLE: &str = "a save is plain data with string keys";
    let body = serde_json::to_string(body).expect(INFALLIBLE);
    // Summed as a reader will find it, since a number may not parse to the last bit of what was written.
    let checksum = checksum(&serde_json::from_str(&body).expect(INFALLIBLE));
    format!(
        "{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\n\"checksum\":\"{checksum}\",\n\"save\":{}}}\n",
        body.replace(",{\"id\":\"#", ",\n{\"id\":\"#")
    )
}

/// The body of a save that is whole, in today's version. The error is why it is not.
pub fn open(text: &str) -> Result<Value, String> {
    const FOREIGN: &str = "this is not a Lurelight save";
    check_bulk(text)?;
    let mut outer: serde_json::Map<String, Value> =
        serde_json::from_str(text).map_err(|error| match error.is_eof() {
            true => "the save is cut short".to_owned(),
            false if !super::Save::is_one(text) => FOREIGN.into(),
            false => format!("the save is damaged: {error}"),
        })?;
    outer.values_mut().for_each(crate::files::make_whole);
    if outer.remove("format").is_none_or(|format| format != FORMAT) {
        return Err(FOREIGN.into());
    }
    match outer.remove("version").and_then(|version| version.as_u64()) {
        Some(VERSION) => {}
        Some(newer @ VERSION..) => {
            return Err(format!(
                "the save is from a newer Lurelight: its format is version {newer}, and this reads up to {VERSION}"
            ));
        }
        _ => return Err("the save is damaged: it has no valid version".into()),
    }
    let (sum, body) = (outer.remove("checksum"), outer.remove("save").ok_or("the save is damaged: it has no body")?);
    if let Some(key) = outer.keys().next() {
        return Err(format!("the save is damaged: unknown key `{key}`"));
    }
    if sum.is_some_and(|sum| sum != checksum(&body)) {
        return Err(
            "the save is damaged: its checksum does not match (after an edit by hand, delete the checksum line)".into(),
        );
    }
    Ok(body)
}

/// Counts before anything is built, since parsed JSON takes many times the room of its text.
fn check_bulk(text: &str) -> Result<(), String> {
    #[derive(Deserialize)]
    struct Outer {
        save: Body,
    }
    #[derive(Deserialize)]
    struct Body {
        things: Vec<IgnoredAny>,
    }
    if text.bytes().filter(|byte| matches!(byte, b',' | b'[' | b'{')).count() > MOST_VALUES {
        return Err(format!("a save may hold at most {MOST_VALUES} values"));
    }
    if serde_json::from_str::<Outer>(text).is_ok_and(|outer| outer.save.things.len() > MOST_THINGS) {
        return Err(format!("a save may hold at most {MOST_THINGS} things"));
    }
    Ok(())
}

/// Of the values and not the text, so that a formatter may lay the file out as it likes.
fn checksum(body: &Value) -> String {
    let mut hasher = Xxh3::new();
    digest(body, &mut hasher);
    format!("{:016x}", hasher.digest())
}

fn digest(value: &Value, hasher: &mut Xxh3) {
    match value {
        Value::Null => hasher.update(b"n"),
        Value::Bool(truth) => hasher.update(if *truth { b"t" } else { b"f" }),
        Value::Number(number) => hasher.update(&(number.as_f64().unwrap_or(0.0) + 0.0).to_le_bytes()),
        Value::String(text) => hasher.update(text.as_bytes()),
        Value::Array(items) => items.iter().for_each(|item| digest(item, hasher)),
        Value::Object(fields) => {
            let mut fields: Vec<_> = fields.iter().collect();
            fields.sort_by_key(|(key, _)| *key);
            for (key, field) in fields {
                hasher.update(key.as_bytes());
                digest(field, hasher);
            }
        }
    }
    hasher.update(b";");
}
