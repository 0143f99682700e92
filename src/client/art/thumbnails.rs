//! Small pictures for the editor and its cards: a kind by itself, and an arena from above.

use std::sync::LazyLock;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use resvg::tiny_skia::{self, FillRule, FilterQuality, Paint, PathBuilder, Pixmap, PixmapPaint};

use super::baking::{ArtFiles, built_in_files};
use super::{Look, raster};
use crate::sim::core::{Kind, TILE, Tile, TileMap};

static FILES: LazyLock<ArtFiles> = LazyLock::new(built_in_files);

/// A thing of many parts is known by its head.
fn drawing(kind: Kind) -> Option<&'static str> {
    let own = |kind: Kind| {
        [format!("figures/{kind}"), format!("items/{kind}"), format!("figures/{kind}_head"), format!("fx/{kind}-head")]
    };
    let mut names = [Look::of(kind).drawn_as.unwrap_or(kind), kind.listed()].into_iter().flat_map(own);
    str::from_utf8(names.find_map(|name| FILES.get(&format!("{name}.svg")))?).ok()
}

pub fn exists(kind: Kind) -> bool {
    drawing(kind).is_some()
}

/// A square of this many pixels, with the kind at rest in it.
pub fn of(kind: Kind, side: f32) -> Option<Pixmap> {
    let svg = drawing(kind)?;
    let document = roxmltree::Document::parse(svg).ok()?;
    let is_hidden = |node: roxmltree::Node| node.has_attribute("data-hidden");
    let hidden = document.descendants().filter(|it| is_hidden(*it) && !it.ancestors().skip(1).any(is_hidden));
    let mut shown = svg.to_owned();
    hidden.rev().for_each(|part| shown.replace_range(part.range(), ""));
    raster::square(&shown, side).ok()
}

pub fn colour_of(tile: Tile) -> [u8; 3] {
    match tile {
        Tile::Mud => [0x5e, 0x4c, 0x42],
        Tile::Moss => [0x3f, 0x5e, 0x46],
        Tile::Moon => [0x4c, 0x68, 0x7c],
        Tile::Ash => [0x4a, 0x42, 0x48],
        Tile::Clay => [0x84, 0x54, 0x3c],
        Tile::Paving => [0x6c, 0x6a, 0x70],
        Tile::Water => [0x1c, 0x3c, 0x5c],
        Tile::Void => [0x0a, 0x09, 0x10],
    }
}

/// The land around some things, with the first few dozen of them standing on it.
pub fn plan(size: Vec2, map: &TileMap, things: &[(Kind, Vec2)]) -> Option<Image> {
    const MOST: usize = 48;
    const FIGURE: f32 = 44.0;
    let mut picture = Pixmap::new(size.x as u32, size.y as u32)?;
    let colour = |[red, green, blue]: [u8; 3]| tiny_skia::Color::from_rgba8(red, green, blue, 255);
    picture.fill(colour(colour_of(Tile::Void)));
    let around = things.iter().fold(Rect::EMPTY, |area, (_, at)| area.union_point(*at));
    let area = if things.is_empty() { Rect::new(-16.0, -12.0, 16.0, 12.0) } else { around.inflate(8.0) };
    let scale = (size / area.size()).min_element();
    let pixel = |at: Vec2| size / 2.0 + (at - area.center()) * Vec2::new(scale, -scale);

    let cells = (0..map.size().y).flat_map(|y| (0..map.size().x).map(move |x| IVec2::new(x, y)));
    for cell in cells.filter(|cell| map.tile(*cell) != Tile::Void) {
        let (middle, mut paint) = (pixel(map.centre_of(cell)), Paint::default());
        let is_in_sight = Rect::from_corners(Vec2::ZERO, size).inflate(TILE * scale).contains(middle);
        paint.set_color(colour(colour_of(map.tile(cell))));
        if let Some(blob) =
            is_in_sight.then(|| PathBuilder::from_circle(middle.x, middle.y, 0.75 * TILE * scale)).flatten()
        {
            picture.fill_path(&blob, &paint, FillRule::Winding, default(), None);
        }
    }
    let (mut shown, mut figures) = (things[..things.len().min(MOST)].to_vec(), HashMap::new());
    shown.sort_by(|a, b| b.1.y.total_cmp(&a.1.y));
    for (kind, at) in shown {
        let corner = (pixel(at) - Vec2::new(0.5, 0.8) * FIGURE).as_ivec2();
        if let Some(figure) = figures.entry(kind as usize).or_insert_with(|| of(kind, FIGURE)) {
            let paint = PixmapPaint { quality: FilterQuality::Nearest, ..default() };
            picture.draw_pixmap(corner.x, corner.y, figure.as_ref(), &paint, default(), None);
        }
    }
    Some(raster::straight_alpha(&picture))
}
