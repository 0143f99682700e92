//! One texture for every piece of every drawing, so that the whole scene is a single draw.

use bevy::prelude::*;
use resvg::tiny_skia::Pixmap;

/// At a sharpness of 1. It has room to spare, since the pieces come in any order.
const SIDE: f32 = 4480.0;
/// Its side is then under 4096, which is all that WebGL2 can be relied on for.
pub const LEAST_SHARPNESS: f32 = 0.9;
pub const FULL: &str = "the atlas is full";

/// A part of the atlas, and the area that it covers in its drawing.
#[derive(Debug, Clone, Copy, Default)]
pub struct Patch {
    pub texels: Rect,
    /// In world units, with y up.
    pub area: Rect,
}

/// Pieces are set on columns of this width.
const COLUMN: u32 = 8;

/// Drops each piece onto those before it, where it lies lowest and covers the least empty room.
#[derive(Clone)]
pub struct Atlas {
    /// How much finer than usual its pieces are drawn.
    pub sharpness: f32,
    /// How far each column is filled.
    skyline: Vec<u32>,
    /// The pieces that the GPU has yet to be sent, each with its corner.
    pub unsent: Vec<(UVec2, Pixmap)>,
}

impl Atlas {
    pub fn new(sharpness: f32) -> Self {
        Self { sharpness, skyline: vec![0; (Self::side(sharpness) / COLUMN) as usize], unsent: Vec::new() }
    }

    pub fn side(sharpness: f32) -> u32 {
        (SIDE * sharpness) as u32
    }

    #[cfg(test)]
    pub fn share_used(&self) -> f32 {
        self.skyline.iter().copied().fold(0, u32::max) as f32 / Self::side(self.sharpness) as f32
    }

    pub fn add(&mut self, pixmap: Pixmap, area: Rect) -> Result<Patch> {
        let size = UVec2::new(pixmap.width(), pixmap.height());
        let width = size.x.div_ceil(COLUMN);
        let places = (0..).zip(self.skyline.windows(width as usize)).map(|(column, under)| {
            let top = under.iter().copied().fold(0, u32::max);
            (UVec2::new(column * COLUMN, top), top - under.iter().sum::<u32>() / width)
        });
        let (corner, _) = (places.filter(|(corner, _)| corner.y + size.y <= Self::side(self.sharpness)))
            .min_by_key(|(corner, hollow)| corner.y + hollow)
            .ok_or(FULL)?;
        self.skyline[(corner.x / COLUMN) as usize..][..width as usize].fill(corner.y + size.y);
        self.unsent.push((corner, pixmap));
        Ok(Patch { texels: Rect::from_corners(corner.as_vec2(), (corner + size).as_vec2()), area })
    }
}
