//! The game's ink and gold, for egui.

use bevy::text::DEFAULT_FONT_DATA;
use bevy_egui::egui::{self, Color32, FontFamily};
use epaint_default_fonts::{EMOJI_ICON, UBUNTU_LIGHT};

use crate::sim::core::graph::StateName;

pub const ACCENT: Color32 = Color32::from_rgb(0xe6, 0xb8, 0x5c);
pub const ALARM: Color32 = Color32::from_rgb(0xff, 0x8a, 0x6a);
pub const CALM: Color32 = Color32::from_rgb(0x8f, 0xc4, 0xe8);
pub const GOOD: Color32 = Color32::from_rgb(0x9c, 0xd0, 0x8e);
pub const TEXT: Color32 = Color32::from_rgb(0xe4, 0xd8, 0xbc);
pub const FAINT: Color32 = Color32::from_rgb(0x92, 0x86, 0x80);
pub const WELL: Color32 = Color32::from_rgb(0x11, 0x0e, 0x13);
pub const RAISED: Color32 = Color32::from_rgb(0x36, 0x2c, 0x3a);
pub const CHOSEN: Color32 = Color32::from_rgb(0x6b, 0x4a, 0x22);

/// egui's text face and icons, as `patches/` cuts them down, and the monospace that Bevy has anyway.
pub fn fonts() -> egui::FontDefinitions {
    let faces = [("text", UBUNTU_LIGHT, 1.0), ("icons", EMOJI_ICON, 0.85), ("code", DEFAULT_FONT_DATA, 1.0)];
    let font_data = faces.map(|(name, bytes, scale)| {
        let tweak = egui::FontTweak { scale, ..Default::default() };
        (name.to_owned(), egui::FontData::from_static(bytes).tweak(tweak).into())
    });
    let families =
        [(FontFamily::Proportional, ["text", "icons", "code"]), (FontFamily::Monospace, ["code", "text", "icons"])]
            .map(|(family, names)| (family, names.map(str::to_owned).to_vec()));
    egui::FontDefinitions { font_data: font_data.into(), families: families.into() }
}

pub fn small() -> egui::FontId {
    egui::FontId::proportional(11.0)
}

/// The same in the graph and on the timeline. Idling is the one state that is grey.
pub fn state_colour(state: StateName) -> Color32 {
    match state {
        StateName::Idle => RAISED,
        _ => egui::ecolor::Hsva::new((f32::from(state as u8) * 0.382).fract(), 0.7, 0.17, 1.0).into(),
    }
}

pub fn heading(ui: &mut egui::Ui, words: &str) {
    ui.add_space(6.0);
    ui.label(egui::RichText::new(words.to_uppercase()).size(10.5).color(FAINT).extra_letter_spacing(1.0));
}

pub fn dock_style(style: &egui::Style) -> egui_dock::Style {
    let mut dock = egui_dock::Style::from_egui(style);
    (dock.tab_bar.bg_fill, dock.tab_bar.hline_color, dock.tab_bar.height) = (WELL, RAISED, 26.0);
    (dock.main_surface_border_stroke, dock.separator.color_idle) = (egui::Stroke::NONE, RAISED);
    (dock.tab.tab_body.stroke, dock.tab.tab_body.bg_fill) = (egui::Stroke::NONE, style.visuals.panel_fill);
    dock.overlay.selection_color = CHOSEN.gamma_multiply(0.6);
    let egui_dock::TabStyle { active, focused, inactive, hovered, .. } = &mut dock.tab;
    for (look, fill, ink) in
        [(active, CHOSEN, TEXT), (focused, CHOSEN, TEXT), (inactive, WELL, TEXT), (hovered, RAISED, TEXT)]
    {
        (look.bg_fill, look.outline_color, look.text_color) = (fill, fill, ink);
    }
    dock
}

pub fn dress(style: &mut egui::Style) {
    let rgb = Color32::from_rgb;
    let visuals = &mut style.visuals;
    *visuals = egui::Visuals::dark();
    (visuals.panel_fill, visuals.window_fill) = (rgb(0x1a, 0x15, 0x1c), rgb(0x22, 0x1b, 0x25));
    (visuals.selection.bg_fill, visuals.selection.stroke.color) = (CHOSEN, rgb(0xff, 0xe9, 0xb8));
    (visuals.hyperlink_color, visuals.extreme_bg_color, visuals.weak_text_color) = (ACCENT, WELL, Some(FAINT));
    visuals.widgets.noninteractive.fg_stroke.color = rgb(0xc9, 0xbd, 0xa8);
    visuals.widgets.noninteractive.bg_stroke.color = RAISED;
    visuals.widgets.inactive.fg_stroke.color = TEXT;
    (visuals.widgets.inactive.weak_bg_fill, visuals.widgets.inactive.bg_fill) = (RAISED, RAISED);
    style.interaction.selectable_labels = false;
    style.animation_time = 0.0;
    style.scroll_animation = egui::style::ScrollAnimation::none();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn loaded_fonts() -> egui::epaint::Fonts {
        egui::epaint::Fonts::new(egui::epaint::TextOptions::default(), fonts())
    }

    #[test]
    fn every_sign_in_the_inspectors_source_has_a_glyph() {
        let files =
            walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src/client/inspector")).into_iter().flatten();
        let source: String = files.filter_map(|file| std::fs::read_to_string(file.path()).ok()).collect();
        let signs: Vec<char> = source.chars().filter(|character| !character.is_ascii()).collect();
        assert!(signs.contains(&'📌'));

        let mut fonts = loaded_fonts();
        for sign in signs {
            assert!(fonts.has_glyph(&small(), sign), "{sign} is not in icons.ttf: docs/art.md says how to add it");
        }
    }

    /// Cargo only warns when an update of egui outgrows the patch. It leaves the patch out of a packaged crate.
    #[test]
    fn eguis_fonts_are_cut_down_exactly_when_the_manifest_patches_them() {
        let is_patched = include_str!("../../../Cargo.toml").contains("[patch.crates-io]");
        let has_a_caterpillar = loaded_fonts().has_glyph(&small(), '\u{1f41b}');
        assert_eq!(has_a_caterpillar, !is_patched);
    }
}
