//! Gathers what each creature adds in files of its own, and fingerprints what decides how a run goes, so that a replay
//! can tell whether this build recorded it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// With the lock file, since a replay must also have the same physics, to the last bit.
const RULES: [&str; 8] = [
    "src/sim",
    "src/scenario",
    "src/save",
    "src/autopilot",
    "assets/tuning",
    "assets/scenarios",
    "assets/expedition",
    "Cargo.lock",
];

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    RULES.iter().try_for_each(|path| digest(Path::new(path), &mut hasher))?;
    let target = env::var("TARGET").unwrap_or_default();
    println!("cargo::rustc-env=LURELIGHT_BUILD={:08x} {target}", hasher.finish() as u32);
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("creature_plugins.rs"), creature_plugins()?)?;
    fs::write(out.join("classic.toml"), classic_tuning()?)?;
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
    entries(path)?.iter().try_for_each(|entry| digest(entry, hasher))
}

/// An array of the `plugin` of each module that `sim::creatures` declares.
fn creature_plugins() -> io::Result<String> {
    let source = fs::read_to_string("src/sim/creatures/mod.rs")?;
    let modules = source.lines().filter_map(|line| line.strip_prefix("pub mod ")?.strip_suffix(';'));
    Ok(format!("[{}]", modules.map(|name| format!("{name}::plugin,")).collect::<String>()))
}

/// The classic preset, followed by the tables of the creatures that have a tuning file to themselves.
fn classic_tuning() -> io::Result<String> {
    let mut paths = entries(Path::new("assets/tuning/creatures"))?;
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "toml"));
    paths.insert(0, "assets/tuning/classic.toml".into());
    Ok(paths.iter().map(fs::read_to_string).collect::<io::Result<Vec<_>>>()?.join("\n"))
}

/// What is in a folder, by name.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
