//! Compressing a save for a browser's storage, which is small and holds only text.

use std::borrow::Cow;
use std::io::Read;
#[cfg(any(feature = "client", test))]
use std::io::Write;

use flate2::read::GzDecoder;
use lzma_rust2::Lzma2Reader;
#[cfg(any(feature = "client", test))]
use lzma_rust2::{Lzma2Options, Lzma2Writer, LzmaOptions};

#[cfg(any(feature = "client", test))]
use super::gradual::give_way;
use crate::files::MAX_FILE_BYTES;

const PREFIX: &str = "lzma15:";
/// As far back as a repeat is looked for. An expedition's save fits, which in gzip's 32 KB it does not.
const WINDOW: u32 = 1 << 20;
/// How saves were packed before the cave outgrew gzip.
const GZIP_PREFIX: &str = "gzip15:";
/// Browsers count their storage in UTF-16 letters, of which Base64 would take two and a half times as many.
const BITS_A_LETTER: u32 = 15;
/// The letters from here on are one UTF-16 unit each, and none is a control code.
const FIRST_LETTER: u32 = 0x4000;

#[cfg(any(feature = "client", test))]
pub async fn pack(text: &str) -> String {
    const INFALLIBLE: &str = "a vector takes any bytes";
    // For text, with long repeats.
    let lzma_options = LzmaOptions { dict_size: WINDOW, lc: 4, pb: 0, nice_len: 273, ..LzmaOptions::with_preset(6) };
    let mut encoder = Lzma2Writer::new(checksum(text).to_vec(), Lzma2Options { lzma_options, chunk_size: None });
    for piece in text.as_bytes().chunks(2 << 10) {
        encoder.write_all(piece).expect(INFALLIBLE);
        give_way().await;
    }
    let bytes = encoder.finish().expect(INFALLIBLE).into_iter().map(u32::from);
    PREFIX.chars().chain(regroup(bytes, 8, BITS_A_LETTER).filter_map(|it| char::from_u32(FIRST_LETTER + it))).collect()
}

/// A save that is not packed is returned as it is.
pub fn unpack(stored: &str) -> Result<Cow<'_, str>, String> {
    let Some((prefix @ (PREFIX | GZIP_PREFIX), packed)) = stored.split_at_checked(PREFIX.len()) else {
        return Ok(stored.into());
    };
    let letters = packed.chars().map(|letter| u32::from(letter).wrapping_sub(FIRST_LETTER));
    let (bytes, mut text): (Vec<u8>, _) =
        (regroup(letters, BITS_A_LETTER, 8).map(|it| it as u8).collect(), String::new());
    // Both stop before the padding.
    let (sum, stream) = bytes.split_first_chunk().unwrap_or((&[0; 8], &[]));
    let decoder: Box<dyn Read> = match prefix {
        PREFIX => Box::new(Lzma2Reader::new(stream, WINDOW, None)),
        _ => Box::new(GzDecoder::new(&bytes[..])),
    };
    let read = decoder.take(MAX_FILE_BYTES).read_to_string(&mut text);
    read.map_err(|error| format!("the save is damaged: {error}"))?;
    if prefix == PREFIX && *sum != checksum(&text) {
        return Err("the save is damaged: it does not unpack to what was packed".into());
    }
    Ok(text.into())
}

/// It goes first. Gzip has one of its own, and LZMA2 has none.
fn checksum(text: &str) -> [u8; 8] {
    xxhash_rust::xxh3::xxh3_64(text.as_bytes()).to_le_bytes()
}

/// The same bits in groups of another size, padded with zeros.
fn regroup(mut groups: impl Iterator<Item = u32>, from: u32, to: u32) -> impl Iterator<Item = u32> {
    let (mut held, mut count) = (0, 0);
    std::iter::from_fn(move || {
        while count < to
            && let Some(group) = groups.next()
        {
            held |= (group & ((1 << from) - 1)) << count;
            count += from;
        }
        let group = (count > 0).then_some(held & ((1 << to) - 1));
        (held, count) = (held >> to, count.saturating_sub(to));
        group
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::save::gradual::finish;

    #[test]
    fn a_text_that_was_packed_with_gzip_comes_back() {
        let halves = [
            "gzip15:\u{4b1f}\u{4011}\u{4000}\u{4000}\u{7020}\u{9560}\u{4e95}",
            "\u{695e}\u{8ac9}\u{6d61}\u{5c00}\u{bf31}\u{4ed5}\u{4001}\u{4000}",
        ];
        assert_eq!(unpack(&halves.concat()), Ok(r#"{"é":1}"#.into()));
    }

    #[test]
    fn a_text_of_any_length_comes_back_and_a_cut_one_is_refused() {
        for count in 0..40 {
            let text: String = (0..count).map(|number| format!("{}é", number * 7919)).collect();
            let packed = finish(pack(&text));
            assert_eq!(unpack(&packed), Ok(text.into()));
            let cut: String = packed.chars().take(packed.chars().count() - 2).collect();
            assert!(unpack(&cut).unwrap_err().starts_with("the save is damaged"));
        }
    }
}
