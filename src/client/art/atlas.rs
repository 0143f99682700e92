//! One texture for every piece of every drawing, so that the whole scene is a single draw.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use resvg::tiny_skia::Pixmap;

use super::raster;

/// WebGL2 can be relied on for this much, and no more.
const SIDE: u32 = 4096;

/// A part of the atlas, and the area that it covers in its drawing.
#[derive(Debug, Clone, Copy, Default)]
pub struct Patch {
    pub texels: Rect,
    /// In world units, with y up.
    pub area: Rect,
}

/// Packs in shelves, each as tall as the piece that began it.
#[derive(Default)]
pub struct AtlasBuilder {
    data: Vec<u8>,
    shelves: Vec<Shelf>,
}

struct Shelf {
    next: UVec2,
    height: u32,
}

impl AtlasBuilder {
    fn height(&self) -> u32 {
        self.shelves.last().map_or(0, |shelf| shelf.next.y + shelf.height)
    }

    pub fn add(&mut self, pixmap: &Pixmap, area: Rect) -> Result<Patch> {
        let size = UVec2::new(pixmap.width(), pixmap.height());
        let fits =
            |shelf: &Shelf| (size.y..=size.y * 3 / 2 + 16).contains(&shelf.height) && shelf.next.x + size.x <= SIDE;
        let index = self.shelves.iter().position(fits).unwrap_or_else(|| {
            self.shelves.push(Shelf { next: UVec2::new(0, self.height()), height: size.y.next_multiple_of(16) });
            self.shelves.len() - 1
        });
        if self.height() > SIDE {
            self.shelves.pop();
            return Err("the atlas is full".into());
        }
        self.data.resize((4 * SIDE * self.height()) as usize, 0);

        let corner = self.shelves[index].next;
        self.shelves[index].next.x += size.x;
        for (y, row) in (corner.y..).zip(pixmap.data().chunks_exact(4 * size.x as usize)) {
            self.data[(4 * (y * SIDE + corner.x)) as usize..][..row.len()].copy_from_slice(row);
        }
        Ok(Patch { texels: Rect::from_corners(corner.as_vec2(), (corner + size).as_vec2()), area })
    }

    pub fn into_image(self) -> Image {
        raster::texture(UVec2::new(SIDE, self.height()), self.data, TextureFormat::Rgba8Unorm)
    }
}
