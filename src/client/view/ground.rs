//! The ground: one quad, on which `ground.wgsl` draws the tile map.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use super::canvas::{Corner, corners, quad_mesh, sheet};
use super::lighting::Lightmap;
use super::materials::GroundMaterial;
use super::to_stage;
use crate::client::Frame;
use crate::client::art::{self, Art};
use crate::client::session::Staged;
use crate::sim::core::{TILE, Tile, TileMap};

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        lay_ground.in_set(Frame::Paint).run_if(on_message::<Staged>.or_eager(resource_changed::<TileMap>)),
    );
}

/// The [`share`] of solid tiles at which the drawn ground ends. Under a half, so that a walker's feet never overhang.
pub const BRINK: f32 = 0.38;

/// How much of the ground around a point is of some sort, blended between tile centres as the shader blends it.
pub fn share(map: &TileMap, point: Vec2, is_sort: impl Fn(Tile) -> bool) -> f32 {
    let cell = map.cell_at(point - TILE / 2.0);
    let along = (point - map.centre_of(cell)) / TILE;
    let at = |x, y| f32::from(is_sort(map.tile(cell + IVec2::new(x, y))));
    at(0, 0).lerp(at(1, 0), along.x).lerp(at(0, 1).lerp(at(1, 1), along.x), along.y)
}

/// In place once there is one, since a new entity would be missing for a frame while the editor paints.
fn lay_ground(
    mut commands: Commands,
    map: Res<TileMap>,
    art: Res<Art>,
    lightmap: Res<Lightmap>,
    old: Option<Single<(&Mesh2d, &MeshMaterial2d<GroundMaterial>)>>,
    mut images: ResMut<Assets<Image>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<GroundMaterial>>,
) -> Result {
    let material = GroundMaterial {
        mood: default(),
        lightmap: lightmap.image(),
        turfs: art.turfs_for(|turf| cells(map.size()).any(|cell| map.tile(cell) == turf)),
        tiles: images.add(tile_texture(&map)),
        noise: lightmap.noise.clone(),
    };
    let places = corners(Rect::from_center_half_size(Vec2::ZERO, to_stage(TILE - map.origin())));
    let uvs = corners(Rect::new(0.0, 0.0, 1.0, 1.0));
    let quad = std::array::from_fn(|index| Corner { place: places[index].extend(0.0), uv: uvs[index], ..default() });
    if let Some((mesh, old)) = old.as_deref() {
        materials.insert(&old.0, material)?;
        return Ok(meshes.insert(&mesh.0, quad_mesh([quad]))?);
    }
    commands
        .spawn((sheet(&mut meshes, 0.0), MeshMaterial2d(materials.add(material))))
        .insert(Mesh2d(meshes.add(quad_mesh([quad]))));
    Ok(())
}

fn cells(size: IVec2) -> impl Iterator<Item = IVec2> {
    (0..size.y).flat_map(move |y| (0..size.x).map(move |x| IVec2::new(x, y)))
}

/// A texel to a tile, with a border of void.
fn tile_texture(map: &TileMap) -> Image {
    let size = map.size() + 2;
    let cells = || cells(size).map(|cell| cell - 1);
    // Water and void borrow a neighbour's turf, so that it runs right up to the shore.
    let turf = |cell: IVec2| {
        let around = [(0, 0), (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)];
        around.into_iter().map(|step| map.tile(cell + IVec2::from(step))).find(|tile| tile.is_land())
    };
    let shape =
        |cell| [map.tile(cell) != Tile::Void, map.tile(cell) == Tile::Water, turf(cell) == Some(Tile::Paving), true];
    let shares = |cell| [Tile::Moss, Tile::Moon, Tile::Ash, Tile::Clay].map(|tile| turf(cell) == Some(tile));
    let data = cells().map(shape).chain(cells().map(shares)).flatten().map(|on| u8::from(on) * 255);
    art::texture(size.as_uvec2(), data.collect(), TextureFormat::Rgba8Unorm)
}
