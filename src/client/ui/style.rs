//! The lettering, colours and building blocks that the interface shares.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::fit::Fit;
use crate::client::art::{Art, UI_SCALE};
use crate::sim::rules::player::PlayerName;

pub fn plugin(app: &mut App) {
    let mut load = |bytes: &[u8]| app.world_mut().add_asset(Font::from_bytes(bytes.to_vec()));
    let fonts = Fonts {
        upright: load(include_bytes!("../../../assets/fonts/EBGaramond12-Regular.otf")),
        italic: load(include_bytes!("../../../assets/fonts/EBGaramond12-Italic.otf")),
    };
    app.insert_resource(fonts);
}

pub const INK: Color = Color::srgb_u8(0x1a, 0x12, 0x16);
pub const BONE: Color = Color::srgb_u8(0xef, 0xe2, 0xc0);
pub const PARCHMENT: Color = Color::srgb_u8(0xbf, 0xb0, 0x92);
pub const GOLD: Color = Color::srgb_u8(0xe6, 0xb8, 0x5c);

#[derive(Resource)]
struct Fonts {
    upright: Handle<Font>,
    italic: Handle<Font>,
}

/// Makes text and pictures.
#[derive(SystemParam)]
pub struct Kit<'w> {
    fonts: Res<'w, Fonts>,
    pub art: Res<'w, Art>,
    pub fit: Res<'w, Fit>,
}

impl Kit<'_> {
    pub fn text(&self, words: &str, size: f32, colour: Color) -> impl Bundle + use<> {
        lettering(words, &self.fonts.upright, size, colour)
    }

    pub fn italic(&self, words: &str, size: f32, colour: Color) -> impl Bundle + use<> {
        lettering(words, &self.fonts.italic, size, colour)
    }

    pub fn picture(&self, name: &str) -> ImageNode {
        ImageNode::new(self.art.picture(&format!("hud/{name}"))).with_mode(NodeImageMode::Stretch)
    }

    /// A picture behind the rest of its parent. It stretches to fit, but for a border of these pixels.
    pub fn backing(&self, name: &str, border: Vec2) -> impl Bundle + use<> {
        let border = BorderRect { min_inset: border * UI_SCALE, max_inset: border * UI_SCALE };
        let slicer = TextureSlicer { border, max_corner_scale: 1.0 / UI_SCALE, ..default() };
        (self.picture(name).with_mode(NodeImageMode::Sliced(slicer)), fill())
    }

    /// The dark, pointed label that prompts and hints are written on.
    pub fn plate(&self) -> impl Bundle + use<> {
        self.backing("plate", Vec2::new(18.0, 8.0))
    }

    /// A key cap. `marker` goes on its text.
    pub fn key<M: Bundle>(&self, marker: M) -> impl Bundle + use<M> {
        let cap = Node { min_width: px(22), height: px(22), padding: UiRect::horizontal(px(6)), ..row(0.0) };
        (cap, children![self.backing("key", Vec2::splat(6.0)), (marker, self.text("", 16.0, INK))])
    }
}

fn lettering(words: &str, font: &Handle<Font>, size: f32, colour: Color) -> impl Bundle + use<> {
    // Linear blending thins dark lettering. Under it, the shadow gives back the weight.
    let shadow = TextShadow { offset: if colour == INK { Vec2::X * 0.6 } else { Vec2::splat(1.2) }, color: INK };
    let layout = TextLayout { justify: Justify::Center, ..default() };
    (Text::new(words), TextFont::from_font_size(size).with_font(font.clone()), TextColor(colour), shadow, layout)
}

pub fn colour_of(badge: &PlayerName) -> Color {
    let [_, red, green, blue] = badge.hex().to_be_bytes();
    Color::srgb_u8(red, green, blue)
}

pub fn fill() -> Node {
    Node { position_type: PositionType::Absolute, left: px(0), right: px(0), top: px(0), bottom: px(0), ..default() }
}

pub fn placed(left: f32, top: f32, width: f32, height: f32) -> Node {
    let (left, top, width, height) = (px(left), px(top), px(width), px(height));
    Node { position_type: PositionType::Absolute, left, top, width, height, ..row(0.0) }
}

pub fn row(gap: f32) -> Node {
    Node { align_items: AlignItems::Center, justify_content: JustifyContent::Center, column_gap: px(gap), ..default() }
}

pub fn column(gap: f32) -> Node {
    Node { flex_direction: FlexDirection::Column, row_gap: px(gap), ..row(0.0) }
}

/// A strip across the whole width, whose children are centred.
pub fn band(top: Val, bottom: Val) -> Node {
    Node { position_type: PositionType::Absolute, width: percent(100), top, bottom, ..column(4.0) }
}

/// What a [`Kit::plate`] goes in.
pub fn plate_row() -> Node {
    Node { min_height: px(36), padding: UiRect::new(px(22), px(22), px(5), px(3)), ..row(8.0) }
}

/// A wide box, to be centred on a point with [`pin`], whose children are centred in turn.
pub fn pinned() -> Node {
    placed(0.0, 0.0, PINNED_SIZE.x, PINNED_SIZE.y)
}

pub const PINNED_SIZE: Vec2 = Vec2::new(420.0, 60.0);

pub fn pin(node: &mut Node, screen: Vec2, scale: &UiScale) {
    let corner = screen / scale.0 - PINNED_SIZE / 2.0;
    (node.left, node.top) = (px(corner.x), px(corner.y));
}

/// A soft shade with these radii, on which words can be read whatever lies behind them.
pub fn pool(radii: [Val; 2], alpha: f32) -> BackgroundGradient {
    let stops = [0.88, 0.8, 0.0].map(|depth| ColorStop::auto(Color::BLACK.with_alpha(depth * alpha)));
    RadialGradient::new(UiPosition::CENTER, RadialGradientShape::Ellipse(radii[0], radii[1]), stops.into()).into()
}

pub fn shown(is_shown: bool) -> Visibility {
    if is_shown { Visibility::Inherited } else { Visibility::Hidden }
}

/// Unlike a node that is not [`shown`], one that is not displayed takes no room.
pub fn display(node: Mut<Node>, is_displayed: bool) {
    node.map_unchanged(|node| &mut node.display).set_if_neq(if is_displayed { Display::Flex } else { Display::None });
}

/// Text is shaped anew whenever it is touched, so it is left alone unless it differs.
pub fn write(text: &mut Mut<Text>, words: &str) {
    if text.0 != words {
        words.clone_into(&mut text.0);
    }
}

pub fn fade(colour: &mut Mut<TextColor>, shadow: &mut Mut<TextShadow>, alpha: f32) {
    colour.set_if_neq(TextColor(colour.with_alpha(alpha)));
    shadow.color.set_alpha(alpha);
}
