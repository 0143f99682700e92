// One light, added into the lightmap. uv runs from -1 to 1 across its spill.
// style.x: the radius within which a player is safe, as a fraction of the spill. It gets a rim that can be seen.
#import lurelight::quad::Quad

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var noise: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var noise_sampler: sampler;

@fragment
fn fragment(in: Quad) -> @location(0) vec4<f32> {
    let wobble = textureSampleLevel(noise, noise_sampler, in.place.xy / 200.0, 0.0).r - 0.5;
    let reach = length(in.uv) * (1.0 + 0.07 * wobble);
    let spill = smoothstep(0.0, 1.0, 1.0 - reach);
    let pool = (1.0 - smoothstep(0.86, 1.08, reach / max(in.style.x, 0.001))) * step(0.001, in.style.x);
    return vec4(0.5 * in.tint.rgb * (spill + 0.16 * pool * (1.0 - 0.5 * spill)), 0.0);
}
