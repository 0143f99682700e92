//! The settings as versioned JSON. The format is in `docs/settings.md`.

use super::Settings;
use super::versioned::Versioned;

impl Versioned for Settings {
    const NAME: &str = "settings.json";
    const VERSION: u64 = 1;

    fn checked(mut self) -> Result<Self, String> {
        for (dial, percent) in &self.dials {
            let (least, most) = dial.range();
            if !(least..=most).contains(percent) {
                return Err(format!("{dial} must be between {least} and {most}, not {percent}"));
            }
        }
        self.bindings.give_way();
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::client::controls::{Control, Device};
    use crate::client::settings::{Slider, Switch};
    use crate::save::store::Store;
    use crate::save::tests::MemoryStore;

    const NAME: &str = Settings::NAME;
    const VERSION_1: &str = include_str!("../../../tests/fixtures/settings-version-1.json");

    #[test]
    fn version_1_opens_whole_however_it_was_saved_and_survives_being_written() {
        let (store, settings) = (MemoryStore::default(), Settings::read(VERSION_1).unwrap());
        assert_eq!([Slider::Volume, Slider::Music, Slider::UiScale].map(|dial| settings.percent(dial)), [70, 100, 120]);
        assert_eq!([Switch::Shake, Switch::Flashes].map(|switch| settings.is_on(switch)), [false, true]);
        let labels = [Device::Keyboard, Device::Gamepad].map(|device| settings.bindings.label(Control::Attack, device));
        assert_eq!((labels, settings.best_times["lure_grove"]), (["J".to_owned(), "RT".to_owned()], 1234));
        assert_eq!(settings.bindings.label(Control::Dash, Device::Gamepad), "R3");

        assert_eq!(Settings::read(&format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"))).as_ref(), Ok(&settings));
        assert_eq!(Settings::read(&VERSION_1.replace(": 1,", ": 1.0,").replace("70", "70.0")).as_ref(), Ok(&settings));
        settings.keep(&store).unwrap();
        assert_eq!(Settings::load(&store), Ok(settings));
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
            assert_eq!(Settings::load(&store), Err(format!("{NAME} {cause}, and was kept as {NAME}.unreadable-1")));
            assert_eq!(store.get("settings.json.unreadable-1"), Ok(Some(text)));
            assert_eq!(Settings::load(&store), Ok(Settings::default()));
        }
    }
}
