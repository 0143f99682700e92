//! Writing into part of a texture. A change to an [`Image`] would keep a copy of all of it, and send all of it again.

use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{Extent3d, Origin3d, TexelCopyBufferLayout, TexelCopyTextureInfo};
use bevy::render::renderer::RenderQueue;
use bevy::render::texture::GpuImage;
use bevy::render::{MainWorld, Render, RenderApp, RenderSystems};
use resvg::tiny_skia::Pixmap;

pub fn plugin(app: &mut App) {
    app.init_resource::<Uploads>();
    app.sub_app_mut(RenderApp)
        .init_resource::<Uploads>()
        .add_systems(ExtractSchedule, take)
        .add_systems(Render, write.in_set(RenderSystems::PrepareResources));
}

pub struct Upload {
    pub texture: AssetId<Image>,
    /// Its z is the layer.
    pub corner: UVec3,
    pub pixels: Pixmap,
}

/// They are written before this frame is drawn.
#[derive(Resource, Default)]
pub struct Uploads(pub Vec<Upload>);

fn take(mut main_world: ResMut<MainWorld>, mut uploads: ResMut<Uploads>) {
    uploads.0.append(&mut main_world.resource_mut::<Uploads>().0);
}

fn write(mut uploads: ResMut<Uploads>, textures: Res<RenderAssets<GpuImage>>, queue: Res<RenderQueue>) {
    uploads.0.retain(|Upload { texture, corner, pixels }| {
        let Some(image) = textures.get(*texture) else { return true };
        let origin = Origin3d { x: corner.x, y: corner.y, z: corner.z };
        queue.write_texture(
            TexelCopyTextureInfo { origin, ..image.texture.as_image_copy() },
            pixels.data(),
            TexelCopyBufferLayout { bytes_per_row: Some(4 * pixels.width()), ..default() },
            Extent3d { width: pixels.width(), height: pixels.height(), depth_or_array_layers: 1 },
        );
        false
    });
}
