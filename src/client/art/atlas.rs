//! One texture for every piece of every drawing, so that the whole scene is a single draw.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use resvg::tiny_skia::Pixmap;

use super::raster;

/// WebGL2 can be relied on for this much, and no more.
const SIDE: u32 = 4096;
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
pub struct AtlasBuilder {
    data: Vec<u8>,
    /// How far each column is filled.
    skyline: Vec<u32>,
}

impl Default for AtlasBuilder {
    fn default() -> Self {
        Self { data: Vec::new(), skyline: vec![0; (SIDE / COLUMN) as usize] }
    }
}

impl AtlasBuilder {
    fn height(&self) -> u32 {
        self.skyline.iter().copied().fold(0, u32::max)
    }

    pub fn add(&mut self, pixmap: &Pixmap, area: Rect) -> Result<Patch> {
        let size = UVec2::new(pixmap.width(), pixmap.height());
        let width = size.x.div_ceil(COLUMN);
        let places = (0..).zip(self.skyline.windows(width as usize)).map(|(column, under)| {
            let top = under.iter().copied().fold(0, u32::max);
            (UVec2::new(column * COLUMN, top), top - under.iter().sum::<u32>() / width)
        });
        let (corner, _) = (places.filter(|(corner, _)| corner.y + size.y <= SIDE))
            .min_by_key(|(corner, hollow)| corner.y + 8 * hollow)
            .ok_or(FULL)?;
        self.skyline[(corner.x / COLUMN) as usize..][..width as usize].fill(corner.y + size.y);
        self.data.resize((4 * SIDE * self.height()) as usize, 0);

        for (y, row) in (corner.y..).zip(pixmap.data().chunks_exact(4 * size.x as usize)) {
            self.data[(4 * (y * SIDE + corner.x)) as usize..][..row.len()].copy_from_slice(row);
        }
        Ok(Patch { texels: Rect::from_corners(corner.as_vec2(), (corner + size).as_vec2()), area })
    }

    pub fn into_image(self) -> Image {
        raster::texture(UVec2::new(SIDE, self.height()), self.data, TextureFormat::Rgba8Unorm)
    }
}
