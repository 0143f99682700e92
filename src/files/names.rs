//! Matching names as people type them, and suggesting the nearest when none matches.

use std::fmt::Display;

/// In letters. Real names are under 30.
pub const LONGEST: usize = 100;

/// `Glow Berry` and `glow-berry` are `glow_berry`.
pub fn normalise(name: &str) -> String {
    name.trim().to_lowercase().replace([' ', '-'], "_")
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

pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    // Comparing a pasted page with every known name would take minutes.
    if name.chars().nth(LONGEST).is_some() {
        return format!("unknown {what} `{}...`", name.chars().take(LONGEST).collect::<String>());
    }
    let wanted = normalise(name);
    let likeness =
        |known: &str| strsim::normalized_damerau_levenshtein(&wanted, known) + strsim::jaro_winkler(&wanted, known);
    match known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) => format!("unknown {what} `{name}`; did you mean `{nearest}`?"),
        None => format!("unknown {what} `{name}`; there are none to choose from"),
    }
}
