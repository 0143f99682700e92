//! The three materials: lights into the lightmap, and the ground and the drawings, which multiply themselves by it.

use bevy::asset::uuid_handle;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, BlendComponent, BlendFactor, BlendOperation, BlendState, RenderPipelineDescriptor, ShaderType,
    SpecializedMeshPipelineError,
};
use bevy::shader::ShaderRef;
use bevy::sprite_render::{AlphaMode2d, Material2d, Material2dKey, Material2dPlugin};

use super::canvas::QUAD_ATTRIBUTES;
use super::lighting::Lightmap;
use crate::client::Frame;
use crate::client::settings::{Settings, Switch};

pub fn plugin(app: &mut App) {
    let mut shaders = app.world_mut().resource_mut::<Assets<Shader>>();
    for (handle, name, source) in [
        (STAGE, "stage.wgsl", include_str!("../../../assets/shaders/stage.wgsl")),
        (QUAD, "quad.wgsl", include_str!("../../../assets/shaders/quad.wgsl")),
        (INK, "ink.wgsl", include_str!("../../../assets/shaders/ink.wgsl")),
        (LIGHT, "light.wgsl", include_str!("../../../assets/shaders/light.wgsl")),
        (GROUND, "ground.wgsl", include_str!("../../../assets/shaders/ground.wgsl")),
    ] {
        shaders.insert(&handle, Shader::from_wgsl(source, name)).expect("a UUID handle is always valid");
    }
    app.init_resource::<Mood>()
        .add_plugins((
            Material2dPlugin::<InkMaterial>::default(),
            Material2dPlugin::<LightMaterial>::default(),
            Material2dPlugin::<GroundMaterial>::default(),
        ))
        .add_systems(Update, share_light_and_mood.in_set(Frame::Present));
}

const STAGE: Handle<Shader> = uuid_handle!("5b0c7a52-6f0e-4c53-9a53-1d5a7e1c0001");
const QUAD: Handle<Shader> = uuid_handle!("5b0c7a52-6f0e-4c53-9a53-1d5a7e1c0002");
const INK: Handle<Shader> = uuid_handle!("5b0c7a52-6f0e-4c53-9a53-1d5a7e1c0003");
const LIGHT: Handle<Shader> = uuid_handle!("5b0c7a52-6f0e-4c53-9a53-1d5a7e1c0004");
const GROUND: Handle<Shader> = uuid_handle!("5b0c7a52-6f0e-4c53-9a53-1d5a7e1c0005");

/// How the player's condition colours the whole picture. Sixteen bytes, as WebGL2 requires.
#[derive(Resource, ShaderType, Clone, Copy, Default, PartialEq)]
pub struct Mood {
    /// Each from 0 to 1. Madness goes on down to -1, which is lunacy.
    pub madness: f32,
    pub pain: f32,
    pub dread: f32,
    pub seconds: f32,
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub struct InkMaterial {
    #[uniform(0)]
    pub mood: Mood,
    #[texture(1)]
    #[sampler(2)]
    pub lightmap: Handle<Image>,
    #[texture(3)]
    #[sampler(4)]
    pub atlas: Handle<Image>,
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub struct GroundMaterial {
    #[uniform(0)]
    pub mood: Mood,
    #[texture(1)]
    #[sampler(2)]
    pub lightmap: Handle<Image>,
    #[texture(3, dimension = "2d_array")]
    #[sampler(4)]
    pub turfs: Handle<Image>,
    /// Two layers, a texel to a tile: what is solid or wet, and which turf.
    #[texture(5, dimension = "2d_array")]
    #[sampler(6)]
    pub tiles: Handle<Image>,
    #[texture(7)]
    #[sampler(8)]
    pub noise: Handle<Image>,
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub struct LightMaterial {
    #[texture(0)]
    #[sampler(1)]
    pub noise: Handle<Image>,
}

/// A material for meshes of quads.
macro_rules! quad_material {
    ($material:ty, $fragment:expr, $blend:expr) => {
        impl Material2d for $material {
            fn vertex_shader() -> ShaderRef {
                QUAD.into()
            }

            fn fragment_shader() -> ShaderRef {
                $fragment.into()
            }

            fn alpha_mode(&self) -> AlphaMode2d {
                AlphaMode2d::Blend
            }

            fn specialize(
                descriptor: &mut RenderPipelineDescriptor,
                layout: &MeshVertexBufferLayoutRef,
                _: Material2dKey<Self>,
            ) -> Result<(), SpecializedMeshPipelineError> {
                specialize(descriptor, layout, $blend)
            }
        }
    };
}

const ADD: BlendComponent =
    BlendComponent { src_factor: BlendFactor::One, dst_factor: BlendFactor::One, operation: BlendOperation::Add };

quad_material!(InkMaterial, INK, BlendState::PREMULTIPLIED_ALPHA_BLENDING);
quad_material!(GroundMaterial, GROUND, BlendState::PREMULTIPLIED_ALPHA_BLENDING);
quad_material!(LightMaterial, LIGHT, BlendState { color: ADD, alpha: ADD });

fn specialize(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    blend: BlendState,
) -> Result<(), SpecializedMeshPipelineError> {
    let attributes: Vec<_> = (0..).zip(QUAD_ATTRIBUTES).map(|(location, at)| at.at_shader_location(location)).collect();
    descriptor.vertex.buffers = vec![layout.0.get_layout(&attributes)?];
    for target in descriptor.fragment.iter_mut().flat_map(|fragment| &mut fragment.targets).flatten() {
        target.blend = Some(blend);
    }
    Ok(())
}

fn share_light_and_mood(
    mood: Res<Mood>,
    settings: Res<Settings>,
    lightmap: Res<Lightmap>,
    mut inks: ResMut<Assets<InkMaterial>>,
    mut grounds: ResMut<Assets<GroundMaterial>>,
) {
    let mood = Mood { pain: mood.pain * f32::from(settings.is_on(Switch::Flashes)), ..*mood };
    inks.iter_mut().for_each(|(_, material)| (material.mood, material.lightmap) = (mood, lightmap.image()));
    grounds.iter_mut().for_each(|(_, material)| (material.mood, material.lightmap) = (mood, lightmap.image()));
}
