//! A line of JSON that says what is on screen, for scripts that play the game with real keys and clicks.
//!
//! On desktop it is logged when `RUST_LOG` has `lurelight::status=info`. In a browser it is the page's `data-status`.

use std::collections::BTreeMap;
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use serde_json::{Value, json};

use super::Frame;
use super::coop::Form;
use super::editor::Editor;
use super::focus::Guide;
use super::input::Hotbar;
use super::inspector::Inspector;
use super::screens::{Menu, Screen};
use super::session::{Playback, Session};
use super::view::{CameraView, Figures, to_stage};
use crate::EntitySnapshot;
use crate::autopilot::{Dangers, Sight};
use crate::sim::core::{Access, Id, Kind, Labels};
use crate::sim::rules::items::lantern;
use crate::sim::rules::player::PlayerName;

pub fn plugin(app: &mut App) {
    let is_wanted = || {
        cfg!(target_arch = "wasm32")
            || bevy::log::tracing::enabled!(target: "lurelight::status", bevy::log::Level::INFO)
    };
    app.add_systems(
        Update,
        publish.after(Frame::Present).run_if(on_real_timer(Duration::from_millis(60)).and_then(is_wanted)),
    );
}

/// Named things are few in any scenario that is played by hand; this keeps the line short in the rest.
const MOST_THINGS: usize = 16;
const MOST_SEEN: usize = 60;
const LONGEST_ARENA: usize = 10_000;

fn publish(
    world: &World,
    players: Query<&Id, With<PlayerName>>,
    buttons: Query<(&Name, &ComputedNode, &UiGlobalTransform)>,
    texts: Query<(&Text, &TextFont, &ComputedNode, &InheritedVisibility)>,
    targets: Query<(&ComputedNode, &InheritedVisibility), With<Interaction>>,
) {
    let (labels, camera_view, figures) =
        (world.resource::<Labels>(), world.resource::<CameraView>(), world.resource::<Figures>());
    let inspector = world.resource::<Inspector>();
    let editor = world.get_resource::<Editor>();
    let feet = world.resource::<Session>().player.and_then(|player| figures.ground_point(player));
    let named = || labels.iter().take(MOST_THINGS);
    let things: BTreeMap<_, _> =
        named().filter_map(|(id, label)| Some((label, EntitySnapshot::of(world, id)?))).collect();
    let pixels: BTreeMap<_, _> = (named()
        .filter_map(|(id, label)| Some((label, camera_view.to_screen(figures.bounds(id)?.center())))))
    .chain(buttons.iter().map(|(name, node, place)| {
        (name.as_str(), place.translation * node.inverse_scale_factor * world.resource::<UiScale>().0)
    }))
    .chain(world.resource::<Guide>().0.iter().map(|aim| ("goal", camera_view.to_screen(to_stage(aim.at)))))
    .chain(feet.map(|at| ("feet", camera_view.to_screen(to_stage(at)))))
    .chain(inspector.landmarks.iter().rev().map(|(name, at)| (&**name, *at)))
    .chain(editor.iter().flat_map(|it| it.landmarks.iter().rev()).map(|(name, at)| (&**name, *at)))
    .collect();
    let badged = |id| Some((&world.read::<PlayerName>(id)?.name, EntitySnapshot::of(world, id)?));
    let players: BTreeMap<_, _> = players.iter().copied().filter_map(badged).collect();
    let seen = world.resource::<Session>().player.and_then(|it| Some(Sight::of(world, it, world.position(it)?)));
    let (scale, is_on_show) = (world.resource::<UiScale>().0, |node: &ComputedNode, shown: &InheritedVisibility| {
        shown.get() && !node.is_empty()
    });
    let texts = texts.iter().filter(|(text, _, node, shown)| !text.is_empty() && is_on_show(node, shown));
    let texts = texts
        .filter_map(|(_, font, ..)| if let FontSize::Px(size) = font.font_size { Some(size * scale) } else { None });
    let targets = targets.iter().filter(|(node, shown)| is_on_show(node, shown));
    let targets = targets.map(|(node, _)| node.size.min_element() * node.inverse_scale_factor * scale);
    let status = json!({
        "screen": world.resource::<State<Screen>>().to_string(),
        "menu": world.resource::<State<Menu>>().to_string(),
        "frame": world.resource::<bevy::diagnostic::FrameCount>().0,
        "tick": world.now(),
        "paused": world.resource::<Playback>().paused,
        "inspector": inspector.is_open,
        "selected": inspector.selected.map(|id| labels.name(id)),
        "news": inspector.news.as_ref().or(editor.and_then(|it| it.news.as_ref())),
        "arena": editor.map(|it| it.document.text()).filter(|text| text.len() <= LONGEST_ARENA),
        "origin": camera_view.to_screen(Vec2::ZERO),
        "unit": camera_view.to_screen(to_stage(Vec2::ONE)) - camera_view.to_screen(Vec2::ZERO),
        "replay": world.resource::<Session>().verdict,
        "goal": world.resource::<Guide>().0.as_ref().map(|aim| json!({ "line": aim.line, "at": aim.at })),
        "things": things,
        "sight": seen.as_ref().map(|seen| sight(world, seen)),
        // The ground that warnings mark, and what stands in the way.
        "dangers": seen.as_ref().map(|seen| Dangers::of(world, seen)),
        "fuel": world.resource::<Session>().player.and_then(|it| Some(lantern::fuel_on_belt(world, it)?.fraction())),
        "tray": tray(world),
        "players": players,
        "pixels": pixels,
        "smallest": { "text": texts.reduce(f32::min), "target": targets.reduce(f32::min) },
        "slot": world.resource::<Hotbar>().selected,
        "address": world.resource::<Form>().address,
    });
    #[cfg(target_arch = "wasm32")]
    super::web::set_page_data("status", &status.to_string());
    #[cfg(not(target_arch = "wasm32"))]
    info!(target: "lurelight::status", "{status}");
}

/// The nearest things in the picture, each as what it passes for.
fn sight(world: &World, seen: &Sight) -> Vec<Value> {
    let (camera_view, figures) = (world.resource::<CameraView>(), world.resource::<Figures>());
    let described = seen.things.iter().filter_map(|thing| {
        let pixel = camera_view.to_screen(figures.bounds(thing.id)?.center());
        Some(json!({
            "id": world.resource::<Labels>().name(thing.id),
            "kind": thing.kind,
            "at": thing.at,
            "state": thing.state,
            "tags": thing.tags.names(),
            "flowing": thing.is_flowing,
            "pixel": pixel,
        }))
    });
    described.take(MOST_SEEN).collect()
}

fn tray(world: &World) -> Option<Vec<Option<Kind>>> {
    let bag = world.read(world.resource::<Session>().player?)?;
    Some((0..Hotbar::PLACES).map(|place| world.kind(Hotbar::item_at(bag, place)?)).collect())
}
