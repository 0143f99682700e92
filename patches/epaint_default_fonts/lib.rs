//! Stands in for egui's fonts, which would add 0.7 MB to the download. bevy-inspector-egui turns on egui's
//! `default_fonts`, so all four are linked even though the inspector chooses its own.

pub const UBUNTU_LIGHT: &[u8] = include_bytes!("text.ttf");
pub const EMOJI_ICON: &[u8] = include_bytes!("icons.ttf");

// The inspector never draws with these two, but egui needs them to be fonts.
pub const HACK_REGULAR: &[u8] = EMOJI_ICON;
pub const NOTO_EMOJI_REGULAR: &[u8] = EMOJI_ICON;
