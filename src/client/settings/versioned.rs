//! Small files of JSON with a version, which are set aside if they cannot be read.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::files::{Source, explain_at};
use crate::save::store::Store;

pub trait Versioned: Serialize + DeserializeOwned + Default {
    const NAME: &str;
    /// Raise it, and add a migration to [`Self::read`], whenever a key changes its name or its meaning.
    const VERSION: u64;

    /// The error says how it is damaged.
    fn checked(self) -> Result<Self, String> {
        Ok(self)
    }

    /// A file that cannot be read is set aside. The error says why, and where it now is.
    fn load(store: &dyn Store) -> Result<Self, String> {
        let Some(text) = store.get(Self::NAME)?.filter(|text| !text.trim().is_empty()) else {
            return Ok(Self::default());
        };
        Self::read(&text).or_else(|cause| {
            let spare = store.set_aside(Self::NAME, &text)?;
            Self::default().keep(store)?;
            Err(format!("{} {cause}, and was kept as {spare}", Self::NAME))
        })
    }

    fn keep(&self, store: &dyn Store) -> Result<(), String> {
        let mut all = serde_json::json!(self);
        all["version"] = Self::VERSION.into();
        store.put(Self::NAME, &format!("{all:#}\n"))
    }

    fn read(text: &str) -> Result<Self, String> {
        let damaged = |cause: String| format!("is damaged ({cause})");
        let mut all: Map<String, Value> =
            serde_json::from_str(&Source::new(Self::NAME, text).text).map_err(|error| damaged(error.to_string()))?;
        all.values_mut().for_each(crate::files::make_whole);
        match all.remove("version").and_then(|version| version.as_u64()) {
            Some(version) if version == Self::VERSION => {}
            Some(version) if version > Self::VERSION => return Err("is from a newer Lurelight".into()),
            _ => return Err(damaged("it has no valid version".into())),
        }
        let read: Self = serde_path_to_error::deserialize(Value::Object(all)).map_err(|it| damaged(explain_at(&it)))?;
        read.checked().map_err(damaged)
    }
}
