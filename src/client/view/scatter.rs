//! Scenery that no rule knows of: cliffs under the brink, and ferns and stones on the turf.
//!
//! It is a pure function of the map, worked out for the cells in view, so a world of any size costs the same.

use bevy::math::Affine2;
use bevy::prelude::*;

use super::canvas::{Brush, Canvas, Layer, Shading};
use super::ground::{BRINK, share};
use super::{CameraView, to_ground, to_stage};
use crate::client::Frame;
use crate::client::art::{Art, noise};
use crate::client::session::SceneTime;
use crate::sim::core::{TILE, Tile, TileMap};

pub fn plugin(app: &mut App) {
    // From as far off as the editor can stand, it would be thousands of specks.
    let is_close = |camera_view: Res<CameraView>| camera_view.zoom <= 5.0;
    app.add_systems(Update, paint_scenery.in_set(Frame::Paint).run_if(is_close));
}

const PROP_SPACING: f32 = 1.6;
const CLIFF_SPACING: f32 = 0.7;

/// A drawing, its chance of standing in a cell, and how far the draught bends it.
type Prop = (&'static str, f32, f32);

const MOSS: &[Prop] = &[
    ("props/fern-1", 0.04, 0.04),
    ("props/fern-2", 0.04, 0.04),
    ("props/fern-3", 0.04, 0.04),
    ("props/tuft-1", 0.09, 0.12),
    ("props/tuft-2", 0.09, 0.12),
    ("props/tuft-3", 0.08, 0.12),
    ("props/glowcap-1", 0.04, 0.0),
    ("props/toadstools-1", 0.02, 0.0),
    ("props/pebbles-2", 0.02, 0.0),
];
const MUD: &[Prop] = &[
    ("props/pebbles-1", 0.04, 0.0),
    ("props/pebbles-2", 0.04, 0.0),
    ("props/pebbles-3", 0.04, 0.0),
    ("props/tuft-1", 0.05, 0.12),
    ("props/tuft-3", 0.06, 0.12),
    ("props/fern-3", 0.02, 0.04),
    ("props/toadstools-2", 0.025, 0.0),
    ("props/glowcap-1", 0.008, 0.0),
    ("props/bones-1", 0.005, 0.0),
];
const CLAY: &[Prop] = &[
    ("props/wormcast-1", 0.04, 0.0),
    ("props/wormcast-2", 0.04, 0.0),
    ("props/roots-1", 0.035, 0.0),
    ("props/pebbles-2", 0.04, 0.0),
    ("props/bones-1", 0.012, 0.0),
    ("props/bones-2", 0.015, 0.0),
];
const ASH: &[Prop] = &[
    ("props/cinders-1", 0.04, 0.0),
    ("props/cinders-2", 0.04, 0.0),
    ("props/thorn-1", 0.025, 0.02),
    ("props/pebbles-3", 0.03, 0.0),
    ("props/spike-2", 0.015, 0.0),
];
const MOON: &[Prop] = &[
    ("props/crystal-1", 0.015, 0.0),
    ("props/crystal-2", 0.015, 0.0),
    ("props/moonflower-1", 0.03, 0.08),
    ("props/pebbles-1", 0.04, 0.0),
];
const PAVING: &[Prop] =
    &[("props/rubble-1", 0.02, 0.0), ("props/rubble-2", 0.02, 0.0), ("props/moonflower-1", 0.015, 0.08)];
const BARE_BRINKSIDE: &[Prop] = &[("props/spike-1", 0.16, 0.0), ("props/spike-2", 0.14, 0.0)];
const SHORE: &[Prop] = &[("props/reeds-1", 0.3, 0.07), ("props/reeds-2", 0.3, 0.07), ("props/pebbles-1", 0.1, 0.0)];
const BRINKSIDE: &[Prop] = &[
    ("props/spike-1", 0.16, 0.0),
    ("props/spike-2", 0.14, 0.0),
    ("props/fern-2", 0.06, 0.04),
    ("props/glowcap-1", 0.06, 0.0),
];
const CLIFFS: [&str; 4] = ["props/cliff-1", "props/cliff-2", "props/cliff-3", "props/cliff-4"];

fn cells(area: Rect, spacing: Vec2) -> impl Iterator<Item = IVec2> {
    let (low, high) = ((area.min / spacing).floor().as_ivec2(), (area.max / spacing).ceil().as_ivec2());
    (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec2::new(x, y)))
}

fn paint_scenery(
    map: Res<TileMap>,
    camera_view: Res<CameraView>,
    art: Res<Art>,
    time: Res<SceneTime>,
    mut canvas: ResMut<Canvas>,
) {
    let seen = Rect::from_corners(
        to_ground(camera_view.view.min - 1.5),
        to_ground(camera_view.view.max + Vec2::new(1.5, 3.5)),
    );
    for cell in cells(seen, Vec2::splat(PROP_SPACING)) {
        let roll = |salt| noise(cell.x, cell.y, salt);
        let point = (cell.as_vec2() + Vec2::new(roll(10), roll(11)) * 0.85) * PROP_SPACING;
        let Some((name, _, give)) = pick(props_at(&map, point), roll(12)) else { continue };
        let (foot, size) = (to_stage(point), 0.7 + 0.35 * roll(13));
        let lean = give * (time.seconds() * 1.4 + point.x * 0.5 + roll(14) * 2.0).sin();
        let across = Vec2::X * if roll(15) < 0.5 { size } else { -size };
        let root = Affine2::from_cols(across, Vec2::new(lean, size), foot);
        canvas.stamp(&art, name, root, Brush::new(Layer::Standing, foot));
    }

    for cell in cells(seen, Vec2::new(CLIFF_SPACING, TILE)) {
        let roll = |salt| noise(cell.x, cell.y, salt);
        let Some(brink) = southern_brink(&map, Vec2::new(cell.x as f32 * CLIFF_SPACING, cell.y as f32 * TILE)) else {
            continue;
        };
        let top = to_stage(brink) - Vec2::Y * 0.08;
        let scale = Vec2::new(if roll(20) < 0.5 { 0.72 } else { -0.72 }, 0.75 + 0.45 * roll(21));
        // The jitter shuffles which of two level neighbours is in front.
        let brush = Brush { shading: Shading::Lit(0.3), ..Brush::new(Layer::Cliffs, top + Vec2::Y * 0.2 * roll(22)) };
        let name = CLIFFS[(roll(23) * CLIFFS.len() as f32) as usize];
        canvas.stamp(&art, name, Affine2::from_scale_angle_translation(scale, 0.0, top), brush);
    }
}

fn props_at(map: &TileMap, point: Vec2) -> &'static [Prop] {
    let (land, water) = (share(map, point, Tile::is_land), share(map, point, |tile| tile == Tile::Water));
    match map.tile(map.cell_at(point)) {
        _ if land < 0.52 => &[],
        _ if water > 0.25 => SHORE,
        Tile::Moss | Tile::Mud if land < 0.72 => BRINKSIDE,
        _ if land < 0.72 => BARE_BRINKSIDE,
        Tile::Moss => MOSS,
        Tile::Mud => MUD,
        Tile::Clay => CLAY,
        Tile::Ash => ASH,
        Tile::Moon => MOON,
        Tile::Paving | Tile::Water | Tile::Void => PAVING,
    }
}

fn pick(props: &[Prop], mut roll: f32) -> Option<Prop> {
    props.iter().copied().find(|(_, chance, _)| {
        roll -= chance;
        roll < 0.0
    })
}

/// Where the ground begins, going north from the row of tile centres at or below `near` to the next row.
fn southern_brink(map: &TileMap, near: Vec2) -> Option<Vec2> {
    let south = Vec2::new(near.x, map.centre_of(map.cell_at(near - TILE / 2.0)).y);
    let solid = |point| share(map, point, |tile| tile != Tile::Void);
    let (below, above) = (solid(south), solid(south + Vec2::Y * TILE));
    // A little inside the brink, so that a cliff's flat top never shows beside a corner.
    let edge = BRINK + 0.08;
    (below < edge && above >= edge).then(|| south + Vec2::Y * TILE * (edge - below) / (above - below))
}
