// What the ground and the drawings share: the lightmap, the player's mood, and the vignette.
// Colours are sRGB values until `finish`, because the art is drawn, and its light is specified, in them.
#define_import_path lurelight::stage

#import bevy_sprite::mesh2d_view_bindings::view

struct Mood {
    madness: f32,
    pain: f32,
    dread: f32,
    seconds: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> mood: Mood;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var lightmap: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var lightmap_sampler: sampler;

// From -1 to 1 across the picture.
fn on_screen(stage: vec2<f32>) -> vec2<f32> {
    return (view.clip_from_world * vec4(stage, 0.0, 1.0)).xy;
}

fn light_at(stage: vec2<f32>) -> vec3<f32> {
    let uv = on_screen(stage) * vec2(0.5, -0.5) + 0.5;
    // The lightmap holds half of the light, so that overlapping pools can pass 1 before they roll off.
    let light = 2.0 * textureSampleLevel(lightmap, lightmap_sampler, uv, 0.0).rgb;
    let excess = max(light - 0.9, vec3(0.0));
    return min(light, vec3(0.9)) + 0.35 * excess / (0.35 + excess);
}

fn grade(colour: vec3<f32>, stage: vec2<f32>) -> vec3<f32> {
    let at = on_screen(stage);
    let grey = dot(colour, vec3(0.3, 0.59, 0.11));
    let sallow = vec3(1.18, 0.92, 1.04) * grey * (0.6 + 1.3 * grey);
    // Below 0, madness is lunacy: pale and glassy.
    let madness = max(mood.madness, 0.0);
    let lunacy = max(-mood.madness, 0.0);
    let glassy = vec3(0.85, 1.12, 1.2) * (0.035 + 1.1 * grey);
    let writhe = mood.madness * 0.09 * sin(at.x * 5.0 + mood.seconds * 1.7) * sin(at.y * 4.0 - mood.seconds * 1.3);
    let rim = clamp((length(at) + writhe - 0.72 + 0.18 * madness + 0.55 * mood.dread) / 0.65, 0.0, 1.0);
    let shade = 1.0 - (0.5 + 0.45 * max(madness, mood.dread) - 0.4 * lunacy) * rim * sqrt(rim);
    return mix(mix(colour, sallow, 0.55 * madness), glassy, 0.42 * lunacy) * shade + vec3(0.42, 0.02, 0.02) * mood.pain * rim;
}

fn to_linear(colour: vec3<f32>) -> vec3<f32> {
    return colour * (colour * (colour * 0.305306011 + 0.682171111) + 0.012522878);
}
