//! From SVG text to pixels, with resvg.

use bevy::asset::RenderAssetUsages;
use bevy::image::{CompressedImageFormats, ImageAddressMode, ImageSampler, ImageSamplerDescriptor, ImageType};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

/// Texels to an SVG unit of a figure: twice what 720p shows.
const WORLD_SCALE: f32 = 0.96;
pub const TEXELS_TO_A_UNIT: f32 = 100.0 * WORLD_SCALE;
/// Texels to a pixel of the interface.
pub const UI_SCALE: f32 = 2.0;
const TURF_SIDE: u32 = 1024;
const ICON_SIDE: f32 = 38.0;
const GRAIN: f32 = 0.05;

/// A repeatable number from 0 to 1 for each cell and salt. The view's dice: they never touch the simulation's.
pub fn noise(x: i32, y: i32, salt: u32) -> f32 {
    let mut bits =
        (x as u32).wrapping_mul(0x9e37_79b1) ^ (y as u32).wrapping_mul(0x85eb_ca77) ^ salt.wrapping_mul(0xc2b2_ae3d);
    for factor in [0x7feb_352d, 0x846c_a68b] {
        bits = (bits ^ (bits >> 15)).wrapping_mul(factor);
    }
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// Draws `area` of a tree, with paper grain. The pixels are premultiplied sRGB.
fn render(tree: &Tree, area: Rect, scale: f32) -> Result<Pixmap> {
    let size = (area.size() * scale).round().as_uvec2();
    let mut pixmap =
        Pixmap::new(size.x, size.y).filter(|_| size.max_element() <= 4096).ok_or("it has no drawable size")?;
    let transform = Transform::from_scale(scale, scale).pre_translate(-area.min.x, -area.min.y);
    resvg::render(tree, transform, &mut pixmap.as_mut());
    for (y, row) in (0..).zip(pixmap.data_mut().chunks_exact_mut(4 * size.x as usize)) {
        for (x, pixel) in (0..).zip(row.as_chunks_mut::<4>().0).filter(|(_, pixel)| pixel[3] > 0) {
            let shade = 1.0 - GRAIN * (noise(x / 2, y / 2, 1) + noise(x / 5, y / 3, 2));
            for channel in &mut pixel[..3] {
                *channel = (f32::from(*channel) * shade) as u8;
            }
        }
    }
    Ok(pixmap)
}

fn parse(svg: &str) -> Result<Tree> {
    Ok(Tree::from_str(svg, &Options::default(), &default())?)
}

fn ink_bounds(tree: &Tree) -> Result<Rect> {
    let bounds = tree.root().abs_layer_bounding_box().ok_or("it draws nothing")?;
    Ok(Rect::new(bounds.left(), bounds.top(), bounds.right(), bounds.bottom()))
}

fn page(tree: &Tree) -> Rect {
    Rect::new(0.0, 0.0, tree.size().width(), tree.size().height())
}

/// A piece of a figure, and the area that it covers in SVG units.
pub fn piece(svg: &str, sharpness: f32) -> Result<(Pixmap, Rect)> {
    let (tree, scale) = (parse(svg)?, WORLD_SCALE * sharpness);
    // A clear margin, so that filtering fades to nothing instead of to a neighbour in the atlas.
    let bounds = ink_bounds(&tree)?.inflate(2.0);
    let area = Rect::from_corners(bounds.min, bounds.min + (bounds.size() * scale).ceil() / scale);
    Ok((render(&tree, area, scale)?, area))
}

pub fn picture(svg: &str) -> Result<Image> {
    let tree = parse(svg)?;
    Ok(straight_alpha(&render(&tree, page(&tree), UI_SCALE)?))
}

pub fn photograph(jpeg: &[u8]) -> Result<Image> {
    let (format, usage) = (ImageType::Extension("jpg"), RenderAssetUsages::RENDER_WORLD);
    Ok(Image::from_buffer(jpeg, format, CompressedImageFormats::NONE, true, ImageSampler::linear(), usage)?)
}

pub fn icon(svg: &str) -> Result<Image> {
    Ok(straight_alpha(&square(svg, ICON_SIDE * UI_SCALE)?))
}

/// All of its ink, in a square of so many pixels.
pub fn square(svg: &str, pixels: f32) -> Result<Pixmap> {
    let tree = parse(svg)?;
    let bounds = ink_bounds(&tree)?;
    let side = bounds.size().max_element();
    render(&tree, Rect::from_center_size(bounds.center(), Vec2::splat(side)), pixels / side)
}

pub fn turf(svg: &str) -> Result<Pixmap> {
    let tree = parse(svg)?;
    let side = tree.size().width();
    render(&tree, Rect::new(0.0, 0.0, side, side), TURF_SIDE as f32 / side)
}

/// A square texture that exists only on the GPU, to be filled piece by piece.
pub fn blank(side: u32, layers: u32) -> Image {
    let extent = Extent3d { width: side, height: side, depth_or_array_layers: layers };
    Image::new_uninit(extent, TextureDimension::D2, TextureFormat::Rgba8Unorm, RenderAssetUsages::RENDER_WORLD)
}

pub fn blank_turfs(count: u32) -> Image {
    // Under WebGL2, wgpu takes any multiple of six square layers for a cube map, and the ground is then black.
    repeating(blank(TURF_SIDE, count + u32::from(count.is_multiple_of(6))))
}

pub fn blot() -> Pixmap {
    const SIDE: u32 = 64;
    let mut pixmap = Pixmap::new(SIDE, SIDE).expect("the size is not zero");
    for (index, pixel) in (0..).zip(pixmap.data_mut().as_chunks_mut::<4>().0) {
        let from_centre = (UVec2::new(index % SIDE, index / SIDE).as_vec2() + 0.5) / (SIDE as f32 / 2.0) - 1.0;
        let inside = (1.0 - from_centre.length_squared()).max(0.0);
        *pixel = [(255.0 * inside * inside) as u8; 4];
    }
    pixmap
}

/// Bevy's interface wants straight alpha.
pub fn straight_alpha(pixmap: &Pixmap) -> Image {
    let data =
        pixmap.pixels().iter().map(|pixel| pixel.demultiply()).flat_map(|p| [p.red(), p.green(), p.blue(), p.alpha()]);
    texture(UVec2::new(pixmap.width(), pixmap.height()), data.collect(), TextureFormat::Rgba8UnormSrgb)
}

/// Four bytes a texel. More data than one layer of this size makes an array.
pub fn texture(size: UVec2, data: Vec<u8>, format: TextureFormat) -> Image {
    let layers = data.len() as u32 / (4 * size.x * size.y);
    let extent = Extent3d { width: size.x, height: size.y, depth_or_array_layers: layers };
    Image::new(extent, TextureDimension::D2, data, format, RenderAssetUsages::RENDER_WORLD)
}

pub fn repeating(image: Image) -> Image {
    let mut sampler = ImageSamplerDescriptor::linear();
    sampler.set_address_mode(ImageAddressMode::Repeat);
    Image { sampler: ImageSampler::Descriptor(sampler), ..image }
}
