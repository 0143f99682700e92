//! What is around a save's body: the format's name and version, and a checksum.
//!
//! Parsed JSON takes many times the room of its text, so a body is only ever parsed a piece at a time.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserializer;
use serde::de::{self, DeserializeOwned, IgnoredAny, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;
use xxhash_rust::xxh3::Xxh3;

use super::gradual::{self, give_way};
use crate::files::{make_whole, parse_json_at};

const FORMAT: &str = "lurelight-save";
/// Raise it, and add a migration to `Save::read`, whenever a key changes its name or its meaning.
pub const VERSION: u64 = 2;
/// Twice what a scenario may start with, since a run makes more.
const MOST_THINGS: usize = 200_000;
/// In the envelope or the body. Each has about a dozen.
const MOST_KEYS: usize = 100;
/// In any one piece: a thing, or another key of the body.
const MOST_VALUES: usize = 4_000_000;

type Fields<'a> = BTreeMap<String, &'a RawValue>;

/// The body of a save that is whole.
pub struct Body<'a> {
    pub version: u64,
    /// It is as the game wrote it, and has not been edited by hand.
    pub has_a_checksum: bool,
    fields: Fields<'a>,
    things: Vec<&'a RawValue>,
}

pub async fn seal(body: String) -> String {
    // Summed as a reader will find it, since a number may not parse to the last bit of what was written.
    let checksum = match Body::split(&body) {
        Ok(body) => body.checksum().await.unwrap_or_default(),
        Err(_) => String::new(),
    };
    let envelope = format!("{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\n\"checksum\":\"{checksum}\",\n\"save\":");
    // Reading a file turns a no-break space into a plain one, unless it is escaped.
    [&envelope, &body.replace('\u{a0}', "\\u00a0"), "}\n"].concat()
}

/// The error is why the save is not whole.
pub fn open(text: &str) -> Result<Body<'_>, String> {
    const FOREIGN: &str = "this is not a Lurelight save";
    let damaged = |cause: String| format!("the save is damaged: {cause}");
    let mut outer = fields_of(text).map_err(|error| match error.is_eof() {
        true => "the save is cut short".to_owned(),
        false if !super::Save::is_one(text) => FOREIGN.into(),
        false => damaged(error.to_string()),
    })?;
    let mut take = |key| outer.remove(key).and_then(|raw| parse(raw).ok());
    if take("format").is_none_or(|format| format != FORMAT) {
        return Err(FOREIGN.into());
    }
    let version = match take("version").and_then(|version| version.as_u64()) {
        Some(known @ 1..=VERSION) => known,
        Some(newer) if newer > VERSION => {
            return Err(format!(
                "the save is from a newer Lurelight: its format is version {newer}, and this reads up to {VERSION}"
            ));
        }
        _ => return Err(damaged("it has no valid version".into())),
    };
    let sum = take("checksum");
    let body = outer.remove("save").ok_or_else(|| damaged("it has no body".into()))?;
    if let Some(key) = outer.keys().next() {
        return Err(damaged(format!("unknown key `{key}`")));
    }
    let body = Body::split(body.get()).map_err(damaged)?;
    if let Some(sum) = &sum
        && *sum != gradual::finish(body.checksum()).map_err(damaged)?
    {
        return Err(damaged("its checksum does not match (after an edit by hand, delete the checksum line)".into()));
    }
    Ok(Body { version, has_a_checksum: sum.is_some(), ..body })
}

/// It stops at [`MOST_KEYS`], since a file of nothing but keys would fill the memory.
fn fields_of(text: &str) -> serde_json::Result<Fields<'_>> {
    struct FewKeys;
    impl<'de> Visitor<'de> for FewKeys {
        type Value = Fields<'de>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("a table")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            let fields =
                std::iter::from_fn(|| map.next_entry().transpose()).take(MOST_KEYS).collect::<Result<_, _>>()?;
            map.next_key::<IgnoredAny>()?.map_or(Ok(fields), |_| Err(de::Error::custom("it has too many keys")))
        }
    }
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.deserialize_map(FewKeys).and_then(|fields| deserializer.end().map(|()| fields))
}

impl<'a> Body<'a> {
    fn split(text: &'a str) -> Result<Self, String> {
        let mut fields = fields_of(text).map_err(|_| "its body is not a table")?;
        let things = fields.remove("things").ok_or("it has no `things`")?.get();
        // Counted first, which takes no room.
        let count = serde_json::from_str::<Vec<IgnoredAny>>(things).map_err(|_| "`things` is not a list")?;
        if count.len() > MOST_THINGS {
            return Err(format!("a save may hold at most {MOST_THINGS} things"));
        }
        let things = serde_json::from_str(things).map_err(|error| error.to_string())?;
        Ok(Self { version: VERSION, has_a_checksum: false, fields, things })
    }

    /// One key's value. A missing one is read as `null`.
    pub fn take<T: DeserializeOwned>(&mut self, key: &str) -> Result<T, String> {
        parse_json_at(key, &self.fields.remove(key).map_or(Ok(Value::Null), parse)?)
    }

    pub fn take_things<T: DeserializeOwned>(&mut self) -> impl Iterator<Item = Result<T, String>> + use<'a, T> {
        std::mem::take(&mut self.things)
            .into_iter()
            .enumerate()
            .map(|(index, raw)| parse_json_at(&format!("things[{index}]"), &parse(raw)?))
    }

    /// The keys that have not been taken.
    pub fn rest(self) -> Result<Value, String> {
        self.fields.into_iter().map(|(key, raw)| Ok((key, parse(raw)?))).collect()
    }

    /// Of the values and not the text, so that a formatter may lay the file out as it likes.
    async fn checksum(&self) -> Result<String, String> {
        let mut keys: Vec<&str> = self.fields.keys().map(String::as_str).chain(["things"]).collect();
        keys.sort_unstable();
        let mut hasher = Xxh3::new();
        for key in keys {
            hasher.update(key.as_bytes());
            let field = self.fields.get(key);
            for piece in field.map_or(&self.things[..], std::slice::from_ref) {
                digest(&parse(piece)?, &mut hasher);
                give_way().await;
            }
            if field.is_none() {
                hasher.update(b";");
            }
        }
        hasher.update(b";");
        Ok(format!("{:016x}", hasher.digest()))
    }
}

fn parse(raw: &RawValue) -> Result<Value, String> {
    let count_values = || raw.get().bytes().filter(|byte| matches!(byte, b',' | b'[' | b'{')).count();
    if raw.get().len() > MOST_VALUES && count_values() > MOST_VALUES {
        return Err(format!("one part of a save may hold at most {MOST_VALUES} values"));
    }
    let mut value = serde_json::from_str(raw.get()).map_err(|error| error.to_string())?;
    make_whole(&mut value);
    Ok(value)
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
