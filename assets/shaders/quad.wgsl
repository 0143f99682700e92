// The vertex stage of every quad. Quads are given in stage coordinates, so there is no model transform.
#define_import_path lurelight::quad

#import bevy_sprite::mesh2d_view_bindings::view

// The third coordinate of `place`, and `style`, mean what each material says.
struct Quad {
    @builtin(position) clip: vec4<f32>,
    @location(0) place: vec3<f32>,
    @location(1) uv: vec2<f32>,
    @location(2) tint: vec4<f32>,
    @location(3) style: vec4<f32>,
}

@vertex
fn vertex(
    @location(0) place: vec3<f32>,
    @location(1) uv: vec2<f32>,
    @location(2) tint: vec4<f32>,
    @location(3) style: vec4<f32>,
) -> Quad {
    return Quad(view.clip_from_world * vec4(place.xy, 0.0, 1.0), place, uv, tint, style);
}
