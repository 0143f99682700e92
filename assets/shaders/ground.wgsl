// The ground: turfs with ragged, inked borders, pools, and the brink of the void. uv spans the tile textures.
#import lurelight::quad::Quad
#import lurelight::stage::{grade, light_at, mood, to_linear}

@group(#{MATERIAL_BIND_GROUP}) @binding(3) var turfs: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var turf_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var tiles: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var tile_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var noise: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(8) var noise_sampler: sampler;

const INK = vec3(0.10, 0.07, 0.086);
// The same as BRINK in ground.rs, which hangs the cliffs from it.
const BRINK = 0.38;
const TURF_WIDTH = 12.0;

// Four channels of value noise from -0.5 to 0.5, with features of about this size.
fn wobble(at: vec2<f32>, size: f32) -> vec4<f32> {
    return textureSampleLevel(noise, noise_sampler, at / (256.0 * size), 0.0) - 0.5;
}

fn turf(at: vec2<f32>, layer: i32) -> vec3<f32> {
    return textureSampleLevel(turfs, turf_sampler, vec2(at.x, -at.y) / TURF_WIDTH, layer, 0.0).rgb;
}

@fragment
fn fragment(in: Quad) -> @location(0) vec4<f32> {
    let at = in.place.xy;
    let shape = textureSampleLevel(tiles, tile_sampler, in.uv, 0, 0.0);
    if shape.r < BRINK - 0.15 {
        discard;
    }
    let slanted = vec2(0.8 * at.x + 0.85 * at.y, 1.15 * at.y - 0.6 * at.x);
    let broad = wobble(slanted, 2.6);
    let ragged = wobble(slanted, 0.24) * 0.075 + wobble(at * vec2(1.0, 1.4), 0.8) * 0.11;

    // Which turf, and how far inside its border.
    let tile_size = 1.0 / vec2<f32>(textureDimensions(tiles));
    let warped = in.uv + broad.xy * 0.6 * tile_size;
    let shares = textureSampleLevel(tiles, tile_sampler, warped, 1, 0.0) + ragged;
    // The fifth turf has no room beside the other four.
    let paving = textureSampleLevel(tiles, tile_sampler, warped, 0, 0.0).b + ragged.r;
    let share = max(max(shares.r, shares.g), max(max(shares.b, shares.a), paving));
    let layer = 1 + i32(dot(vec4<f32>(vec4(shares.gba, paving) == vec4(share)), vec4(1.0, 2.0, 3.0, 4.0)));
    var colour = turf(at, select(0, layer, share > 0.5));
    if abs(share - 0.5) < 0.22 {
        // Each turf bleeds a little into its neighbour, and the upper one casts a thin, broken shadow.
        let other = turf(at, select(layer, 0, share > 0.5));
        colour = mix(colour, other, 0.3 * (1.0 - smoothstep(0.0, 0.22, abs(share - 0.5))));
        colour = mix(colour, INK, (0.4 + 2.5 * ragged.a) * (1.0 - smoothstep(0.003, 0.014, abs(share - 0.494))));
    }
    colour *= 0.8 * (1.0 + 0.2 * broad.b);

    let light = light_at(at);
    var lit = colour * light;
    let depth = shape.g + ragged.a * 0.7 + broad.a * 0.08 - (1.0 - BRINK - 0.04);
    if depth > -0.2 {
        let drift = vec2(0.22 * mood.seconds, 0.0);
        let ripple = wobble(at * vec2(0.16, 1.0) + 0.3 * drift, 0.15).r + wobble(at * vec2(0.3, 1.0) - drift, 0.4).g;
        let lap = 1.0 - smoothstep(0.0, 0.012, abs(depth - 0.06 - 0.02 * sin(mood.seconds * 1.2 + 9.0 * broad.r)));
        let sheen = max(smoothstep(0.5, 0.58, ripple), 0.6 * lap);
        let water = mix(vec3(0.19, 0.36, 0.40), vec3(0.06, 0.13, 0.24), smoothstep(0.0, 0.35, depth));
        let wet = mix(water, vec3(0.55, 0.75, 0.8), 0.5 * sheen) * (light + vec3(0.1, 0.2, 0.24));
        lit *= 1.0 - 0.4 * smoothstep(-0.2, 0.0, depth);
        lit = mix(lit, wet, smoothstep(0.0, 0.006, depth));
        lit = mix(lit, INK * light, 1.0 - smoothstep(0.006, 0.014, abs(depth)));
    }

    let inside = shape.r + ragged.a * 0.8 - BRINK;
    lit *= 1.0 + 0.3 * (1.0 - smoothstep(0.03, 0.06, inside));
    lit = mix(INK * light, lit, smoothstep(0.012, 0.02, inside));
    let alpha = smoothstep(0.0, 0.005, inside);
    return vec4(to_linear(grade(lit, at)) * alpha, alpha);
}
