//! Making a parser's message fit to be read.

use crate::names;

/// The letters that are kept at each end of a long message.
const KEPT: usize = 200;
/// In bytes. A list of the valid names is not cut.
const LONGEST_LIST: usize = 1200;

/// Cuts out the middle of a message that quotes a huge value. Its ends say where the fault is and what was expected.
pub(super) fn abridge(message: String) -> String {
    let length =
        message.rfind(names::LIST_FOLLOWS).filter(|at| message.len() - at < LONGEST_LIST).unwrap_or(message.len());
    let mut starts = message[..length].char_indices().map(|(start, _)| start);
    match (starts.nth(KEPT), starts.nth_back(KEPT - 1)) {
        (Some(head), Some(tail)) => format!("{} ... {}", &message[..head], &message[tail..]),
        _ => message,
    }
}

/// A fault in some JSON, with the field that it is in.
pub fn explain_at(error: &serde_path_to_error::Error<serde_json::Error>) -> String {
    let cause = reword(&error.inner().to_string());
    abridge(if error.path().iter().len() == 0 { cause } else { format!("`{}`: {cause}", error.path()) })
}

/// Reads the value at `path` of a larger file. The error names the field at fault by its whole path.
pub fn parse_json_at<T: serde::de::DeserializeOwned>(path: &str, value: &serde_json::Value) -> Result<T, String> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let inner = error.path().to_string();
        let inner = if inner == "." { "" } else { &inner };
        let dot = if inner.is_empty() || inner.starts_with('[') { "" } else { "." };
        abridge(format!("`{path}{dot}{inner}`: {}", reword(&error.inner().to_string())))
    })
}

/// One of serde's messages, for someone who has never heard of Rust.
pub fn reword(message: &str) -> String {
    // serde quotes the stray name first, and then every name that it knows.
    let mut quoted = message.split('`').skip(1).step_by(2);
    match quoted.next() {
        Some(key) if message.starts_with("unknown field") => names::unknown("key", key, quoted),
        Some(name) if message.starts_with("unknown variant") => names::unknown("name", name, quoted),
        _ => message
            .replace("map, expected a sequence", "one table, expected a list of them: `[[name]]` or `[{...}]`")
            .replace("expected a sequence", "expected a list, in `[` and `]`")
            .replace("cannot recurse further; max recursion depth met", "lists and tables are nested too deeply")
            .replace("f32", "a number")
            .replace("u64", "a whole number from 0")
            .replace("u32", "a whole number from 0"),
    }
}
