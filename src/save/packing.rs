//! Compressing a save for a browser's storage, which is small and holds only text.

use std::borrow::Cow;
use std::io::Read;
#[cfg(any(feature = "client", test))]
use std::io::Write;

#[cfg(any(feature = "client", test))]
use flate2::Compression;
use flate2::read::GzDecoder;
#[cfg(any(feature = "client", test))]
use flate2::write::GzEncoder;

#[cfg(any(feature = "client", test))]
use super::gradual::give_way;
use crate::files::MAX_FILE_BYTES;

const PREFIX: &str = "gzip15:";
/// Browsers count their storage in UTF-16 letters, of which Base64 would take two and a half times as many.
const BITS_A_LETTER: u32 = 15;
/// The letters from here on are one UTF-16 unit each, and none is a control code.
const FIRST_LETTER: u32 = 0x4000;

#[cfg(any(feature = "client", test))]
pub async fn pack(text: &str) -> String {
    const INFALLIBLE: &str = "a vector takes any bytes";
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    for piece in text.as_bytes().chunks(8 << 10) {
        encoder.write_all(piece).expect(INFALLIBLE);
        give_way().await;
    }
    let bytes = encoder.finish().expect(INFALLIBLE).into_iter().map(u32::from);
    PREFIX.chars().chain(regroup(bytes, 8, BITS_A_LETTER).filter_map(|it| char::from_u32(FIRST_LETTER + it))).collect()
}

/// A save that is not packed is returned as it is.
pub fn unpack(stored: &str) -> Result<Cow<'_, str>, String> {
    let Some(packed) = stored.strip_prefix(PREFIX) else { return Ok(stored.into()) };
    let letters = packed.chars().map(|letter| u32::from(letter).wrapping_sub(FIRST_LETTER));
    let (bytes, mut text): (Vec<u8>, _) =
        (regroup(letters, BITS_A_LETTER, 8).map(|it| it as u8).collect(), String::new());
    // Gzip has its own checksum, and stops before the padding.
    let read = GzDecoder::new(&bytes[..]).take(MAX_FILE_BYTES).read_to_string(&mut text);
    read.map_err(|error| format!("the save is damaged: {error}"))?;
    Ok(text.into())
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
