//! Matching names as people type them, and suggesting the nearest when none matches.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

/// In letters. Real names are under 30.
pub const LONGEST: usize = 100;
/// Out of 2. One wrong letter in three comes to more.
const NEAR: f64 = 1.2;
pub const LIST_FOLLOWS: &str = "; choose from ";
const MOST_LISTED: usize = 60;

/// `Glow Berry` and `glow-berry` are `glow_berry`.
pub fn normalise(name: &str) -> String {
    name.trim().to_lowercase().replace([' ', '-'], "_")
}

/// Not a control code, nor one of the unseen marks that hide or reorder other text.
pub fn is_plain(letter: char) -> bool {
    !letter.is_control()
        && !matches!(letter, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}')
}

/// For a text that is to be shown on one line. The error goes after the name of whatever it is.
pub fn check_plain(text: &str, longest: usize) -> Result<(), String> {
    match text {
        _ if text.trim().is_empty() => Err("is empty".into()),
        _ if text.chars().nth(longest).is_some() => Err(format!("may be at most {longest} letters")),
        _ if !text.chars().all(is_plain) => Err("must be plain text on one line".into()),
        _ => Ok(()),
    }
}

/// Pairs each value with its name, for [`choose`].
pub fn named<T: Display>(values: impl IntoIterator<Item = T>) -> impl Iterator<Item = (String, T)> {
    values.into_iter().map(|value| (value.to_string(), value))
}

pub fn choose<T>(what: &str, name: &str, choices: impl IntoIterator<Item = (String, T)>) -> Result<T, String> {
    let wanted = normalise(name);
    let (mut others, mut alike) = (Vec::new(), None);
    for (choice, value) in choices {
        // Ids may differ only in case, so the exact spelling comes first.
        if choice == name {
            return Ok(value);
        }
        if alike.is_none() && normalise(&choice) == wanted {
            alike = Some(value);
        }
        others.push(choice);
    }
    alike.ok_or_else(|| unknown(what, name, others.iter().map(String::as_str)))
}

/// Like [`choose`], for looking up many names among many.
pub struct Choices<T> {
    exact: BTreeMap<String, T>,
    /// The first spelling of each, by its normal form.
    spellings: BTreeMap<String, String>,
}

impl<T> Choices<T> {
    pub fn new(choices: impl IntoIterator<Item = (String, T)>) -> Self {
        let (mut exact, mut spellings) = (BTreeMap::new(), BTreeMap::new());
        for (name, value) in choices {
            spellings.entry(normalise(&name)).or_insert_with(|| name.clone());
            exact.entry(name).or_insert(value);
        }
        Self { exact, spellings }
    }

    pub fn get(&self, what: &str, name: &str) -> Result<&T, String> {
        let alike = || self.exact.get(self.spellings.get(&normalise(name))?);
        self.exact.get(name).or_else(alike).ok_or_else(|| unknown(what, name, self.exact.keys().map(String::as_str)))
    }
}

/// Names the nearest of the `known` names or, if none is near, lists them.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    // Comparing a pasted page with every known name would take minutes.
    if name.chars().nth(LONGEST).is_some() {
        return format!("unknown {what} `{}...`", name.chars().take(LONGEST).collect::<String>());
    }
    let wanted = normalise(name);
    let (mut known, mut seen): (Vec<&str>, _) = (known.into_iter().collect(), BTreeSet::new());
    known.retain(|name| seen.insert(*name));
    let likeness =
        |known: &str| strsim::normalized_damerau_levenshtein(&wanted, known) + strsim::jaro_winkler(&wanted, known);
    let is_near = |known: &str| likeness(known) >= NEAR || wanted.len() > 2 && known.contains(&wanted);
    let nearest = known.iter().filter(|name| is_near(name)).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let listed = known[..known.len().min(MOST_LISTED)].join(", ");
    match (nearest, known.len()) {
        (Some(nearest), _) => format!("unknown {what} `{name}`; did you mean `{nearest}`?"),
        (None, 0) => format!("unknown {what} `{name}`; there are none to choose from"),
        (None, ..=MOST_LISTED) => format!("unknown {what} `{name}`{LIST_FOLLOWS}{listed}"),
        (None, count) => format!("unknown {what} `{name}`{LIST_FOLLOWS}{listed}, and {} more", count - MOST_LISTED),
    }
}
