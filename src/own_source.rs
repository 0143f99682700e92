//! This crate's source, for the tests that must cover whatever is written in it.

use std::fs;
use std::path::Path;

/// The text of every Rust file under a folder such as `src/sim`.
pub fn texts_under(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let texts_of = |path: &Path| match path.extension() {
        _ if path.is_dir() => texts_under(path),
        Some(extension) if extension == "rs" => vec![fs::read_to_string(path).unwrap()],
        _ => Vec::new(),
    };
    entries.flat_map(|entry| texts_of(&entry.unwrap().path())).collect()
}
