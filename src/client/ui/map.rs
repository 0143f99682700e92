//! The map: the cave's tiles, its lights, and the player.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use crate::client::art::{self, noise};
use crate::client::view::ground_share;
use crate::sim::world::{TILE, Tile, TileMap};

/// The most room that it takes, in pixels.
const ROOM: Vec2 = Vec2::new(640.0, 380.0);
/// The most ground that it shows.
const REACH: Vec2 = Vec2::new(200.0, 120.0);

pub struct Chart {
    area: Rect,
    pub size: Vec2,
}

impl Chart {
    /// All of a small map, or the part of a large one that is around `centre`.
    pub fn around(map: &TileMap, centre: Vec2) -> Self {
        let half = (-map.origin()).min(REACH / 2.0);
        let slack = -map.origin() - half;
        let area = Rect::from_center_half_size(centre.clamp(-slack, slack), half).inflate(TILE / 2.0);
        Self { area, size: (area.size() * (ROOM / area.size()).min_element()).round() }
    }

    pub fn pixel_of(&self, point: Vec2) -> Option<Vec2> {
        let along = Vec2::new(point.x - self.area.min.x, self.area.max.y - point.y) / self.area.size();
        self.area.contains(point).then_some(along * self.size)
    }

    pub fn draw(&self, map: &TileMap) -> Image {
        let size = self.size.as_ivec2();
        let texels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y))).flat_map(|pixel| {
            let along = pixel.as_vec2() / self.size * self.area.size();
            let point = Vec2::new(self.area.min.x + along.x, self.area.max.y - along.y);
            let grain = noise(pixel.x / 2, pixel.y / 2, 40);
            let solid = ground_share(map, point, |tile| tile != Tile::Void) + 0.03 * grain;
            let colour: [u8; 3] = match (solid, map.tile(map.cell_at(point + (grain - 0.5) * 0.8))) {
                (..0.4, _) => return [0; 4],
                (..0.46, _) => [0xd9, 0xc9, 0xa3],
                _ if ground_share(map, point, |tile| tile == Tile::Water) > 0.5 => [0x30, 0x5c, 0x66],
                (_, Tile::Moss) => [0x59, 0x67, 0x44],
                (_, Tile::Moon) => [0x84, 0x94, 0xa0],
                (_, Tile::Ash) => [0x57, 0x50, 0x5a],
                _ => [0x7a, 0x60, 0x4a],
            };
            let [red, green, blue] = colour.map(|channel| (f32::from(channel) * (0.9 + 0.1 * grain)) as u8);
            [red, green, blue, 255]
        });
        art::texture(size.as_uvec2(), texels.collect(), TextureFormat::Rgba8UnormSrgb)
    }
}
