//! A scenario as a link: a page's address, `#play=`, the format's version, a dot, and the gzipped text in Base64.

use std::io::{Read, Write};

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use crate::files::{MAX_TOML_BYTES, Source};

/// Where `make web` serves the game.
#[cfg(not(target_arch = "wasm32"))]
pub const USUAL_PAGE: &str = "http://127.0.0.1:8080/";
const MARK: &str = "#play=";
const VERSION: u32 = 1;

pub fn is_one(text: &str) -> bool {
    text.contains(MARK)
}

pub fn write(page: &str, text: &str) -> String {
    const INFALLIBLE: &str = "a vector takes any bytes";
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(text.as_bytes()).expect(INFALLIBLE);
    let (page, _) = page.split_once('#').unwrap_or((page, ""));
    format!("{page}{MARK}{VERSION}.{}", BASE64_URL_SAFE_NO_PAD.encode(encoder.finish().expect(INFALLIBLE)))
}

/// The scenario's text. The error is why there is none.
pub fn read(link: &str) -> Result<String, String> {
    const CUT: &str = "it is cut short; copy the whole of it";
    const DAMAGED: &str = "it is damaged; ask for it again";
    let (_, payload) = link.split_once(MARK).ok_or(format!("it has no `{MARK}` in it"))?;
    // Mail wraps a long link, and a sentence leaves its punctuation on the end.
    let payload: String = payload.split_whitespace().collect();
    let payload = payload.trim_end_matches(['.', ',', ';', '!', '?', ')', ']', '>', '"', '\'']);
    let (version, letters) = payload.split_once('.').ok_or(if payload.len() < 3 { CUT } else { DAMAGED })?;
    match version.parse::<u32>() {
        Ok(VERSION) => {}
        Ok(newer) if newer > VERSION => {
            return Err(format!("it is from a newer Lurelight: its format is {newer}, and this reads up to {VERSION}"));
        }
        _ => return Err(DAMAGED.into()),
    }
    let packed = BASE64_URL_SAFE_NO_PAD.decode(letters).map_err(|error| match error {
        base64::DecodeError::InvalidByte(..) | base64::DecodeError::InvalidPadding => DAMAGED,
        _ => CUT,
    })?;
    let mut bytes = Vec::new();
    let unpacked = GzDecoder::new(&packed[..]).take(MAX_TOML_BYTES as u64 + 1).read_to_end(&mut bytes);
    unpacked.map_err(|error| if error.kind() == std::io::ErrorKind::UnexpectedEof { CUT } else { DAMAGED })?;
    if bytes.len() > MAX_TOML_BYTES {
        return Err(format!("it holds more than a scenario's limit of {} MB", MAX_TOML_BYTES >> 20));
    }
    Source::from_bytes("link", &bytes).map(|source| source.text).map_err(|_| DAMAGED.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scenario;

    const GROVE: &str = include_str!("../../assets/scenarios/lure_grove.toml");

    #[test]
    fn a_link_comes_back_as_people_paste_it() {
        let link = write("https://example.org/game/#old", GROVE);
        assert!(link.starts_with("https://example.org/game/#play=1.") && link.len() < 2000);
        let (head, tail) = link.split_at(70);
        for pasted in [link.clone(), format!(" <{link}>.\n"), format!("{head}\r\n  {tail}")] {
            assert_eq!(read(&pasted).as_deref(), Ok(GROVE));
        }
    }

    #[test]
    fn a_link_of_the_first_format_still_opens() {
        let link = include_str!("../../tests/fixtures/link-version-1.txt");
        assert_eq!(Scenario::open(link).unwrap().name, "Two Worms");
    }

    #[test]
    fn a_cut_damaged_newer_or_swollen_link_is_refused_with_its_cause() {
        let link = write("", GROVE);
        for length in MARK.len()..link.len() {
            assert!(read(&link[..length]).unwrap_err().contains("cut short"), "{length}");
        }
        let other = if link.as_bytes()[300] == b'A' { "B" } else { "A" };
        for (link, cause) in [
            ([&link[..300], other, &link[301..]].concat(), "damaged"),
            (link.replace("=1.", "=1.%"), "damaged"),
            (link.replace("=1.", "=2."), "newer Lurelight"),
            (write("", &"\n".repeat(MAX_TOML_BYTES + 1)), "limit of 16 MB"),
        ] {
            assert!(read(&link).unwrap_err().contains(cause), "{cause}");
        }
    }

    #[test]
    fn a_link_can_name_no_file_and_hold_no_endless_words() {
        let file = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/tuning/lamplighter.toml");
        for (text, cause) in [
            (format!("tuning = '{file}'"), "unknown tuning preset"),
            (format!("expedition = true\nplot = '{file}'"), "cannot name a `plot`"),
            (format!("briefing = '{}'", "a".repeat(3000)), "`briefing` may be at most"),
        ] {
            let error = Scenario::open(&write("", &text)).err().unwrap().to_string();
            assert!(error.starts_with("the link") && error.contains(cause), "{error}");
        }
    }
}
