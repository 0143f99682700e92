//! A scenario's expectations, checked against snapshots.

use toml::{Spanned, Value};

use super::format::{ExpectTable, number, pair};
use super::parse::Reader;
use super::report::{EntitySnapshot, Snapshot};
use crate::files::InputError;
use crate::sim::core::{Prefab, Ticks};

const TOLERANCE: f64 = 0.01;

#[derive(Clone)]
pub struct Expectation {
    /// `None` is the last tick of the run.
    pub tick: Option<Ticks>,
    /// The file and line that it came from.
    pub origin: String,
    claim: Claim,
}

#[derive(Clone)]
enum Claim {
    Count { kind: String, count: Band },
    About { who: String, fields: Vec<Field> },
}

#[derive(Clone)]
enum Field {
    Number(&'static str, fn(&EntitySnapshot) -> Option<f64>, Band),
    /// An empty text stands for none.
    Text(&'static str, fn(&EntitySnapshot) -> Option<&String>, String),
    HasTag(String),
    /// In any order.
    Items(fn(&EntitySnapshot) -> Option<Vec<String>>, Vec<String>),
}

/// A number within the tolerance, or `[low, high]`.
#[derive(Clone)]
struct Band {
    low: f64,
    high: f64,
    written: String,
}

impl Band {
    fn read(value: &Value) -> Option<Self> {
        let (low, high) = match pair(value) {
            Some((low, high)) => (number(low)?, number(high)?),
            None => (number(value)? - TOLERANCE, number(value)? + TOLERANCE),
        };
        (low <= high).then(|| Self { low, high, written: value.to_string() })
    }

    fn holds(&self, found: f64) -> bool {
        (self.low..=self.high).contains(&found)
    }
}

impl Expectation {
    pub(super) fn read(reader: &Reader, spanned: &Spanned<ExpectTable>) -> Result<Self, InputError> {
        let (source, table) = (reader.source, spanned.get_ref());
        let fields = read_fields(reader, table)?;
        let claim = match (&table.who, &table.kind, &table.count) {
            (Some(who), ..) if !fields.is_empty() => Claim::About { who: reader.label(who)?.0, fields },
            (None, Some(kind), Some(count)) if fields.len() == 1 => {
                Claim::Count { kind: reported(reader.kind(kind)?), count: band(reader, count, count.get_ref())? }
            }
            _ => {
                return Err(source
                    .error(spanned.span(), "an expectation is `who` with fields to check, or `kind` with `count`"));
            }
        };
        let origin = format!("{}:{}", source.name, source.line_of(&spanned.span()));
        Ok(Self { tick: table.tick.map(|tick| tick.0), origin, claim })
    }

    /// One line for each part that does not hold.
    pub fn failures(&self, snapshot: &Snapshot) -> Vec<String> {
        let faults = match &self.claim {
            Claim::Count { kind, count } => {
                let found = snapshot.count(kind);
                Vec::from_iter(
                    (!count.holds(found.into())).then(|| format!("there are {found} of {kind}, not {}", count.written)),
                )
            }
            Claim::About { who, fields } => match snapshot.entity(who) {
                Some(entity) => {
                    fields.iter().filter_map(|field| Some(format!("`{who}` {}", field.fault(entity)?))).collect()
                }
                None => vec![format!("`{who}` is not in the world")],
            },
        };
        faults.iter().map(|fault| format!("{}: at tick {}, {fault}", self.origin, snapshot.tick)).collect()
    }
}

impl Field {
    fn fault(&self, entity: &EntitySnapshot) -> Option<String> {
        match self {
            Self::Number(key, read, band) => match read(entity) {
                Some(found) if band.holds(found) => None,
                Some(found) => Some(format!("has {key} {found}, not {}", band.written)),
                None => Some(format!("has no {key}")),
            },
            Self::Text(key, read, wanted) => {
                let found = read(entity).map_or("", String::as_str);
                (found != wanted).then(|| format!("has {key} \"{found}\", not \"{wanted}\""))
            }
            Self::HasTag(tag) => (!entity.tags.contains(tag)).then(|| format!("lacks the tag {tag}")),
            Self::Items(read, wanted) => {
                let (mut found, wanted) = (read(entity).unwrap_or_default(), &mut wanted.clone());
                found.sort();
                wanted.sort();
                (found != *wanted).then(|| format!("holds {found:?}, not {wanted:?}"))
            }
        }
    }
}

/// The name by which a snapshot counts it.
fn reported(prefab: Prefab) -> String {
    Prefab { kind: prefab.kind.listed(), ..prefab }.to_string()
}

fn band(reader: &Reader, written: &Spanned<Value>, value: &Value) -> Result<Band, InputError> {
    Band::read(value)
        .ok_or_else(|| reader.source.error(written.span(), format!("expected a number or [low, high], not {value}")))
}

fn read_fields(reader: &Reader, table: &ExpectTable) -> Result<Vec<Field>, InputError> {
    type Read = fn(&EntitySnapshot) -> Option<f64>;
    let mut fields = Vec::new();

    let numbers: [(_, _, Read); 9] = [
        ("level", &table.level, |entity| entity.level.map(f64::from)),
        ("max_health", &table.max_health, |entity| entity.max_health),
        ("wetness", &table.wetness, |entity| entity.wetness),
        ("temperature", &table.temperature, |entity| entity.temperature),
        ("shackle", &table.shackle, |entity| entity.shackle.map(f64::from)),
        ("count", &table.count.clone().filter(|_| table.who.is_some()), |entity| {
            Some(entity.count.unwrap_or(1).into())
        }),
        ("health", &table.health, |entity| entity.health),
        ("sanity", &table.sanity, |entity| entity.sanity),
        ("light", &table.light, |entity| entity.light.or(Some(0.0))),
    ];
    for (key, written, read) in numbers {
        if let Some(written) = written {
            fields.push(Field::Number(key, read, band(reader, written, written.get_ref())?));
        }
    }
    let points: [(_, [(_, Read); 2]); 2] = [
        (&table.at, [("x", |entity| Some(entity.at[0])), ("y", |entity| Some(entity.at[1]))]),
        (&table.home, [("home x", |entity| Some(entity.home?[0])), ("home y", |entity| Some(entity.home?[1]))]),
    ];
    for (written, axes) in points {
        let Some(written) = written else { continue };
        let (x, y) =
            pair(written.get_ref()).ok_or_else(|| reader.source.error(written.span(), "expected a point, [x, y]"))?;
        for ((key, read), value) in axes.into_iter().zip([x, y]) {
            fields.push(Field::Number(key, read, band(reader, written, value)?));
        }
    }

    if let Some(kind) = &table.kind {
        let Prefab { kind, variant } = reader.kind(kind)?;
        fields.push(Field::Text("kind", |entity| Some(&entity.kind), kind.listed().to_string()));
        fields.extend(variant.map(|name| Field::Text("variant", |entity| entity.variant.as_ref(), name.to_string())));
    }
    if let Some(state) = &table.state {
        fields.push(Field::Text("state", |entity| entity.state.as_ref(), reader.state(state, |_| true)?.to_string()));
    }
    let links: [(_, _, fn(&EntitySnapshot) -> Option<&String>); 3] = [
        ("target", &table.target, |entity| entity.target.as_ref()),
        ("leader", &table.leader, |entity| entity.leader.as_ref()),
        ("mount", &table.mount, |entity| entity.mount.as_ref()),
    ];
    for (key, written, read) in links {
        let Some(other) = written else { continue };
        let label = if other.get_ref().is_empty() { String::new() } else { reader.label(other)?.0 };
        fields.push(Field::Text(key, read, label));
    }
    if let Some(tags) = &table.tags {
        fields.extend(reader.tags(tags)?.names().into_iter().map(Field::HasTag));
    }
    if let Some(items) = &table.items {
        let items = items.iter().map(|item| reader.item(item)).collect::<Result<Vec<_>, _>>()?;
        let variants: Vec<String> = items.iter().filter_map(|item| Some(item.variant?.to_string())).collect();
        fields.push(Field::Items(|it| it.items.clone(), items.iter().map(|it| it.kind.listed().to_string()).collect()));
        fields.extend((!variants.is_empty()).then_some(Field::Items(|it| Some(it.item_variants.clone()), variants)));
    }
    Ok(fields)
}
