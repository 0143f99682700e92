//! Fingerprints everything that decides how a run goes, so that a replay can tell whether this build recorded it, and a
//! server whether a client speaks its language.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

const RULES: [&str; 7] =
    ["src/sim", "src/scenario", "src/save", "src/autopilot", "src/net", "assets/tuning", "Cargo.lock"];

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for path in RULES {
        println!("cargo::rerun-if-changed={path}");
        digest(Path::new(path), &mut hasher)?;
    }
    // The art is embedded by the folder, and nothing else would notice a new file in it.
    println!("cargo::rerun-if-changed=assets/art");
    let target = env::var("TARGET").unwrap_or_default();
    println!("cargo::rustc-env=LURELIGHT_BUILD={:08x} {target}", hasher.finish() as u32);
    Ok(())
}

fn digest(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| digest(entry, hasher))
}
