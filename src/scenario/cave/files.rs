//! Finding a plot's files: beside it, built into the game, or carried by a replay.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use crate::files::{InputError, Source};
use crate::names;
use crate::scenario::BUILT_IN;

static EXPEDITION: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/expedition");

/// The texts of files, by their paths from the scenario's folder.
pub type Texts = BTreeMap<String, String>;

#[derive(Default)]
pub struct PlotFiles {
    /// Without one, there are only the `texts` that it began with.
    folder: Option<PathBuf>,
    /// All that has been read, for a replay to carry.
    pub texts: Texts,
}

impl PlotFiles {
    pub fn in_folder(folder: &Path) -> Self {
        Self { folder: Some(folder.into()), texts: Texts::new() }
    }

    pub fn carried(texts: Texts) -> Self {
        Self { folder: None, texts }
    }

    #[cfg(all(feature = "client", not(target_arch = "wasm32")))]
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.folder.iter().flat_map(|folder| self.texts.keys().map(|name| folder.join(name)))
    }

    /// `None` if there is no such file.
    pub fn read(&mut self, path: &Path) -> Option<Result<Source, InputError>> {
        let name = path.display().to_string();
        let source = match &self.folder {
            Some(folder) => Source::read(&Some(folder.join(path)).filter(|path| path.exists())?),
            None => Ok(Source::new(&name, self.texts.get(&name)?)),
        };
        Some(source.inspect(|source| _ = self.texts.insert(name, source.text.clone())))
    }

    /// From `rooms/` beside the plot, or else one of the game's own rooms or encounters. The outer error is that there is none.
    pub fn room(&mut self, plot: &Path, name: &str) -> Result<Result<Source, InputError>, String> {
        self.read(&plot.with_file_name("rooms").join(format!("{name}.toml")))
            .map_or_else(|| names::choose("room", name, built_in_rooms()).map(|text| Ok(Source::new(name, text))), Ok)
    }
}

pub fn built_in_plot() -> Source {
    Source::new("plot", include_str!("../../../assets/expedition/plot.toml"))
}

/// With the encounters, which a plot may use as rooms too.
pub fn built_in_rooms() -> impl Iterator<Item = (String, &'static str)> {
    let files = EXPEDITION.dirs().flat_map(Dir::files);
    let rooms = files.filter_map(|file| Some((file.path().file_stem()?.to_str()?, file.contents_utf8()?)));
    rooms.chain(BUILT_IN).map(|(name, text)| (name.to_owned(), text))
}
