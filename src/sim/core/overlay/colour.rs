//! A colour as files write it: `"#ff6a5a"`.

use serde::{Deserialize, Serialize};

/// Red, green and blue, as sRGB.
#[derive(Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 3]);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let digits = text.trim().trim_start_matches('#');
        match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
            Ok([_, channels @ ..]) if digits.len() == 6 && !digits.starts_with('+') => Ok(Self(channels)),
            _ => Err(format!("a colour looks like \"#ff6a5a\", not \"{text}\"")),
        }
    }
}

impl From<Colour> for String {
    fn from(Colour([red, green, blue]): Colour) -> Self {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}
