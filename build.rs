//! Fingerprints what decides how a run goes, so that a replay can tell whether this build recorded it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

/// With the lock file, since a replay must also have the same physics, to the last bit.
const RULES: [&str; 6] = ["src/sim", "src/scenario", "src/save", "src/autopilot", "assets/tuning", "Cargo.lock"];

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    RULES.iter().try_for_each(|path| digest(Path::new(path), &mut hasher))?;
    let target = env::var("TARGET").unwrap_or_default();
    println!("cargo::rustc-env=LURELIGHT_BUILD={:08x} {target}", hasher.finish() as u32);
    // The art is embedded by the folder, and nothing else would notice a new file in it.
    for path in RULES.iter().chain(&["assets/art"]) {
        println!("cargo::rerun-if-changed={path}");
    }
    Ok(())
}

/// Neither tests, hidden files nor the line endings of a checkout make a difference.
fn digest(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    if name == "tests" || name.starts_with('.') {
        return Ok(());
    }
    if path.is_file() {
        return fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).replace('\r', "").hash(hasher));
    }
    let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| digest(entry, hasher))
}
