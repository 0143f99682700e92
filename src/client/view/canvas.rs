//! The canvas: each frame, systems paint patches of the atlas onto it, and it sorts them into one mesh.

use std::f32::consts::TAU;

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::math::Affine2;
use bevy::mesh::{Indices, MeshVertexAttribute, PrimitiveTopology, VertexFormat};
use bevy::prelude::*;

use super::lighting::Lightmap;
use super::materials::InkMaterial;
use super::{WARNING, to_stage};
use crate::client::Frame;
use crate::client::art::{Art, Patch};
use crate::client::screens::Screen;
use crate::client::settings::{Settings, Switch};

pub fn plugin(app: &mut App) {
    app.init_resource::<Canvas>()
        .add_systems(OnExit(Screen::Loading), spawn_sheets)
        .add_systems(Update, flush.in_set(Frame::Present));
}

const STYLE: MeshVertexAttribute = MeshVertexAttribute::new("Style", 0x4c75_7265, VertexFormat::Float32x4);
/// In the order of their locations in `quad.wgsl`.
pub const QUAD_ATTRIBUTES: [MeshVertexAttribute; 4] =
    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_UV_0, Mesh::ATTRIBUTE_COLOR, STYLE];

#[derive(Clone, Copy, Default)]
pub struct Corner {
    pub place: Vec3,
    pub uv: Vec2,
    pub tint: Vec4,
    pub style: Vec4,
}

/// The corners of a rectangle, in the order in which a quad takes them.
pub fn corners(rect: Rect) -> [Vec2; 4] {
    [rect.min, Vec2::new(rect.max.x, rect.min.y), rect.max, Vec2::new(rect.min.x, rect.max.y)]
}

pub fn quad_mesh(quads: impl IntoIterator<Item = [Corner; 4]>) -> Mesh {
    // The first quad has no area: the renderer refuses a mesh with no vertices.
    let corners: Vec<Corner> = std::iter::once([Corner::default(); 4]).chain(quads).flatten().collect();
    let indices =
        (0..corners.len() as u32).step_by(4).flat_map(|first| [0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners.iter().map(|c| c.place).collect::<Vec<_>>())
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, corners.iter().map(|c| c.uv).collect::<Vec<_>>())
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, corners.iter().map(|c| c.tint).collect::<Vec<_>>())
        .with_inserted_attribute(STYLE, corners.iter().map(|c| c.style).collect::<Vec<_>>())
        .with_inserted_indices(Indices::U32(indices.collect()))
}

/// An entity that draws a mesh of quads. `order` places it among the others.
pub fn sheet(meshes: &mut Assets<Mesh>, order: f32) -> impl Bundle + use<> {
    (Mesh2d(meshes.add(quad_mesh([]))), NoFrustumCulling, Transform::from_xyz(0.0, 0.0, order))
}

/// Back to front. The ground lies between `Cliffs` and `Floor`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub enum Layer {
    Cliffs,
    Floor,
    /// Sorted by their feet.
    #[default]
    Standing,
    Air,
    /// The player and the foes beside them, where something else would hide them.
    Foremost,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shading {
    /// Multiplied by the lightmap, but never by less than this.
    Lit(f32),
    Additive,
}

/// How to paint.
#[derive(Clone, Copy)]
pub struct Brush {
    pub layer: Layer,
    /// The stage point under it. It is sorted by this, and takes most of its light from here.
    pub foot: Vec2,
    pub colour: Vec3,
    pub alpha: f32,
    pub shading: Shading,
    /// How far it is bleached to bone, from 0 to 1.
    pub flash: f32,
    /// Nothing is painted below its foot.
    pub burrows: bool,
    /// How strongly its glowing parts bloom. Many close together need less.
    pub bloom: f32,
}

impl Brush {
    pub fn new(layer: Layer, foot: Vec2) -> Self {
        Self {
            layer,
            foot,
            colour: Vec3::ONE,
            alpha: 1.0,
            shading: Shading::Lit(0.0),
            flash: 0.0,
            burrows: false,
            bloom: 1.0,
        }
    }

    pub fn glow(colour: Vec3, alpha: f32) -> Self {
        Self { colour, alpha, shading: Shading::Additive, ..Self::new(Layer::Air, Vec2::ZERO) }
    }
}

/// How much of a point's height counts when it looks up its light. With all of it, the tops of tall things go black.
const LIGHT_FALLOFF_WITH_HEIGHT: f32 = 0.3;

#[derive(Resource, Default)]
pub struct Canvas(Vec<(Layer, f32, [Corner; 4])>);

impl Canvas {
    pub fn paint(&mut self, patch: &Patch, transform: Affine2, brush: &Brush) {
        let least_light = match brush.shading {
            Shading::Lit(least) => least,
            Shading::Additive => 2.0,
        };
        let (places, mut texels) = (corners(patch.area), corners(patch.texels));
        // Texels count down from the top, and the stage counts up.
        texels.reverse();
        let quad = std::array::from_fn(|index| {
            let place = transform.transform_point2(places[index]);
            let height = place.y - brush.foot.y;
            let light_from = Vec2::new(place.x, brush.foot.y + height * LIGHT_FALLOFF_WITH_HEIGHT);
            Corner {
                place: place.extend(if brush.burrows { height } else { 1.0 }),
                uv: texels[index],
                tint: brush.colour.extend(brush.alpha),
                style: light_from.extend(least_light).extend(brush.flash),
            }
        });
        self.0.push((brush.layer, brush.foot.y, quad));
    }

    /// A soft ellipse.
    pub fn blot(&mut self, art: &Art, centre: Vec2, radii: Vec2, brush: &Brush) {
        self.paint(&art.blot, Affine2::from_scale_angle_translation(radii, 0.0, centre), brush);
    }

    /// A ring at the reach of a coming blow, whose dashes close up as `along` goes from 0 to 1. It is gone by 1.2.
    pub fn warning_ring(&mut self, art: &Art, centre: Vec2, reach: f32, along: f32) {
        const DASHES: u8 = 36;
        let alpha = (along * 5.0).min(0.55 + 0.45 * along).min((1.2 - along) * 5.0);
        let brush = Brush { layer: Layer::Floor, ..Brush::glow(WARNING, alpha) };
        for dash in 0..DASHES {
            let outward = Vec2::from_angle(TAU * f32::from(dash) / f32::from(DASHES));
            let length = reach * TAU / f32::from(DASHES) * (0.3 + 0.6 * along.min(1.0));
            let (across, out) = (to_stage(outward.perp()), to_stage(outward));
            let place = Affine2::from_cols(across * length, out * 0.13, centre + out * reach);
            self.warning_dash(art, place, alpha);
        }
        self.blot(art, centre, to_stage(Vec2::splat(reach * 1.25)), &Brush { alpha: 0.14 * alpha * along, ..brush });
    }

    /// On the ground, and again in the air so that nothing that stands on it can hide it. There it is inked round, since a
    /// glow is lost on a bright body.
    pub fn warning_dash(&mut self, art: &Art, place: Affine2, alpha: f32) {
        let brush = Brush { layer: Layer::Floor, ..Brush::glow(WARNING, alpha) };
        // Broad enough not to be taken for a string of lanterns.
        let place = place * Affine2::from_scale(Vec2::new(1.0, 1.5));
        self.paint(&art.blot, place, &brush);
        let over = Brush { layer: Layer::Air, alpha: 0.8 * alpha, shading: Shading::Lit(1.0), bloom: 0.0, ..brush };
        let outline = place * Affine2::from_scale(Vec2::new(1.15, 1.9));
        self.paint(&art.blot, outline, &Brush { colour: Vec3::ZERO, alpha: 0.55 * alpha, ..over });
        self.paint(&art.blot, place, &over);
    }

    pub fn shadow(&mut self, art: &Art, foot: Vec2, radius: f32) {
        let brush = Brush { colour: Vec3::ZERO, alpha: 0.5, ..Brush::new(Layer::Floor, foot) };
        self.blot(art, foot, Vec2::new(1.6, 0.62) * radius, &brush);
    }
}

/// Whether this sheet lies under the ground.
#[derive(Component)]
struct Sheet {
    cliffs: bool,
}

fn spawn_sheets(
    mut commands: Commands,
    art: Res<Art>,
    lightmap: Res<Lightmap>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<InkMaterial>>,
) {
    let material = materials.add(InkMaterial { mood: default(), lightmap: lightmap.image(), atlas: art.atlas.clone() });
    for (cliffs, order) in [(true, -1.0), (false, 1.0)] {
        commands.spawn((Sheet { cliffs }, sheet(&mut meshes, order), MeshMaterial2d(material.clone())));
    }
}

fn flush(
    mut canvas: ResMut<Canvas>,
    settings: Res<Settings>,
    sheets: Query<(&Sheet, &Mesh2d)>,
    mut meshes: ResMut<Assets<Mesh>>,
) -> Result {
    if !settings.is_on(Switch::Flashes) {
        canvas.0.iter_mut().flat_map(|(.., quad)| quad).for_each(|corner| corner.style.w = corner.style.w.min(0.1));
    }
    // Stable, so that the pieces of one figure keep their order.
    canvas.0.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    for (sheet, mesh) in &sheets {
        let quads = canvas.0.iter().filter(|(layer, ..)| (*layer == Layer::Cliffs) == sheet.cliffs);
        meshes.insert(&mesh.0, quad_mesh(quads.map(|(.., quad)| *quad)))?;
    }
    canvas.0.clear();
    Ok(())
}
