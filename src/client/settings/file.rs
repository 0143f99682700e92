//! The settings as versioned JSON. The format is in `docs/settings.md`.

use serde_json::{Map, Value};

use super::Settings;
use crate::files::{Source, explain_at};
use crate::save::store::Store;

const NAME: &str = "settings.json";
/// Raise it, and add a migration to [`read`], whenever a key changes its name or its meaning.
const VERSION: u64 = 1;

/// A file that cannot be read is set aside. The error says why, and where it now is.
pub fn load(store: &dyn Store) -> Result<Settings, String> {
    let Some(text) = store.get(NAME)?.filter(|text| !text.trim().is_empty()) else { return Ok(Settings::default()) };
    read(&text).or_else(|cause| {
        let spare = store.set_aside(NAME, &text)?;
        keep(store, &Settings::default())?;
        Err(format!("{NAME} {cause}, and was kept as {spare}"))
    })
}

pub fn keep(store: &dyn Store, settings: &Settings) -> Result<(), String> {
    let mut all = serde_json::json!(settings);
    all["version"] = VERSION.into();
    store.put(NAME, &format!("{all:#}\n"))
}

fn read(text: &str) -> Result<Settings, String> {
    let damaged = |cause: String| format!("is damaged ({cause})");
    let mut all: Map<String, Value> =
        serde_json::from_str(&Source::new(NAME, text).text).map_err(|error| damaged(error.to_string()))?;
    all.values_mut().for_each(crate::files::make_whole);
    match all.remove("version").and_then(|version| version.as_u64()) {
        Some(VERSION) => {}
        Some(VERSION..) => return Err("is from a newer Lurelight".into()),
        _ => return Err(damaged("it has no valid version".into())),
    }
    let mut settings: Settings =
        serde_path_to_error::deserialize(Value::Object(all)).map_err(|error| damaged(explain_at(&error)))?;
    for (dial, percent) in &settings.dials {
        let (least, most) = dial.range();
        if !(least..=most).contains(percent) {
            return Err(damaged(format!("{dial} must be between {least} and {most}, not {percent}")));
        }
    }
    settings.bindings.give_way();
    Ok(settings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::client::controls::{Control, Device};
    use crate::client::settings::{Slider, Switch};
    use crate::save::tests::MemoryStore;

    const VERSION_1: &str = include_str!("../../../tests/fixtures/settings-version-1.json");

    #[test]
    fn version_1_opens_whole_however_it_was_saved_and_survives_being_written() {
        let (store, settings) = (MemoryStore::default(), read(VERSION_1).unwrap());
        assert_eq!([Slider::Volume, Slider::Music, Slider::UiScale].map(|dial| settings.percent(dial)), [70, 100, 120]);
        assert_eq!([Switch::Shake, Switch::Flashes].map(|switch| settings.is_on(switch)), [false, true]);
        let labels = [Device::Keyboard, Device::Gamepad].map(|device| settings.bindings.label(Control::Attack, device));
        assert_eq!((labels, settings.best_times["lure_grove"]), (["J".to_owned(), "RT".to_owned()], 1234));
        assert_eq!(settings.bindings.label(Control::Dash, Device::Gamepad), "R3");

        assert_eq!(read(&format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"))).as_ref(), Ok(&settings));
        assert_eq!(read(&VERSION_1.replace(": 1,", ": 1.0,").replace("70", "70.0")).as_ref(), Ok(&settings));
        keep(&store, &settings).unwrap();
        assert_eq!(load(&store), Ok(settings));
    }

    #[test]
    fn a_damaged_file_is_kept_aside_with_its_cause_and_only_once() {
        for (text, cause) in [
            (VERSION_1.replace("70", "700"), "is damaged (Volume must be between 0 and 100, not 700)"),
            (VERSION_1.replace("dials", "dails"), "is damaged (`dails`: unknown key `dails`; did you mean `dials`?)"),
            (VERSION_1.replace("\"version\": 1", "\"version\": 2"), "is from a newer Lurelight"),
            ("{".into(), "is damaged (EOF while parsing an object at line 1 column 1)"),
        ] {
            let store = MemoryStore::default();
            store.put(NAME, &text).unwrap();
            assert_eq!(load(&store), Err(format!("{NAME} {cause}, and was kept as {NAME}.unreadable-1")));
            assert_eq!(store.get("settings.json.unreadable-1"), Ok(Some(text)));
            assert_eq!(load(&store), Ok(Settings::default()));
        }
    }
}
