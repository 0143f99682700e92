// A piece of a drawing.
// place.z: its height above the line at which it is cut off.
// style.xy: where it takes its light from. style.z: the least light that it has; 2 adds it instead. style.w: its flash.
#import lurelight::quad::Quad
#import lurelight::stage::{grade, light_at, to_linear}

@group(#{MATERIAL_BIND_GROUP}) @binding(3) var atlas: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var atlas_sampler: sampler;

const BONE = vec3(0.94, 0.89, 0.75);

@fragment
fn fragment(in: Quad) -> @location(0) vec4<f32> {
    let texel = textureSampleLevel(atlas, atlas_sampler, in.uv / vec2<f32>(textureDimensions(atlas)), 0.0);
    let alpha = texel.a * in.tint.a * step(0.0, in.place.z);
    if alpha < 0.004 {
        discard;
    }
    let paint = texel.rgb / texel.a * in.tint.rgb;
    let own_light = mix(vec3(0.82, 0.92, 1.15), vec3(1.0), in.style.z * in.style.z) * in.style.z;
    let lit = mix(paint * max(light_at(in.style.xy), own_light), BONE * (0.55 + paint), in.style.w);
    // Not a branch: a software renderer runs both sides, and would grade twice.
    let is_glow = in.style.z > 1.5;
    let colour = grade(select(lit, paint, is_glow), in.place.xy);
    // Blending is linear, which thins dark edges and shadows. This gives them back the weight that they were drawn with.
    let weight = mix(alpha * (2.0 - alpha), alpha, min(1.0, 2.0 * colour.g));
    return vec4(to_linear(colour), f32(!is_glow)) * select(weight, alpha * sqrt(alpha), is_glow);
}
