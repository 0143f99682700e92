//! Starting in a browser. `web/index.html` holds the canvas, and shows what this module writes into its `data-*`.

use std::process::ExitCode;

use bevy::asset::AssetMetaCheck;
use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::render::error_handler::{RenderError, RenderErrorHandler, RenderErrorPolicy};
use web_sys::UrlSearchParams;

use super::{Launch, saves};
use crate::net::guest::Invitation;
use crate::net::{address, protocol};
use crate::scenario::link;
use crate::{Scenario, names};

/// Starts the game in the page's canvas, as its URL asks.
pub fn run() -> ExitCode {
    // The page has found that it cannot draw, and has said so.
    if page().is_some_and(|page| page.has_attribute("data-error")) {
        return ExitCode::FAILURE;
    }
    let launch = match launch_from_url() {
        Ok(launch) => launch,
        Err(cause) => {
            set_page_data("error", &cause);
            return ExitCode::FAILURE;
        }
    };
    let window = Window {
        canvas: Some("#game".into()),
        fit_canvas_to_parent: true,
        // Until it has been fitted. On a dense screen, the usual size may be more than a texture can hold.
        resolution: (640, 480).into(),
        title: "Lurelight".into(),
        ..default()
    };
    let scenario = launch.scenario.filter(|_| launch.invitation.is_none());
    App::new()
        .add_plugins(
            DefaultPlugins
                .set(super::logging())
                .set(WindowPlugin { primary_window: Some(window), ..default() })
                .set(AssetPlugin { meta_check: AssetMetaCheck::Never, ..default() }),
        )
        .insert_resource(Launch { scenario, ..launch })
        .insert_resource(saves::open_store())
        .add_plugins(super::plugin)
        .insert_resource(RenderErrorHandler(report_a_render_error))
        .add_systems(Last, lift_the_curtain.run_if(|frames: Res<FrameCount>| frames.0 == 3))
        .run();
    ExitCode::SUCCESS
}

fn launch_from_url() -> Result<Launch, String> {
    let query = web_sys::window().and_then(|window| window.location().search().ok()).unwrap_or_default();
    let parameters = UrlSearchParams::new_with_str(&query).map_err(|_| "the address cannot be read")?;
    let open = |name: String| {
        let name = names::choose("scenario", &name, names::named(Scenario::built_in()))?;
        Scenario::open(name).map_err(|error| error.to_string())
    };
    let parse_seed =
        |seed: String| seed.trim().parse().map_err(|_| format!("the seed must be a whole number from 0, not `{seed}`"));
    let seed = parameters.get("seed").map(parse_seed).transpose()?;
    let fragment = web_sys::window().and_then(|window| window.location().hash().ok()).unwrap_or_default();
    let scenario = match link::is_one(&fragment) {
        true => Some(Scenario::of_a_link(&fragment).map_err(|error| error.to_string())?),
        false => parameters.get("scenario").map(open).transpose()?,
    };
    let is_on = |key| parameters.get(key).is_some_and(|value| !matches!(value.as_str(), "0" | "false"));
    let scenario = scenario.map(|scenario| if is_on("autopilot") { scenario.with_autopilot() } else { scenario });
    let name = parameters.get("name").map(|name| protocol::check_name(&name)).transpose()?;
    let url = parameters.get("join").map(|text| address::to_join(&text)).transpose()?;
    Ok(Launch {
        invitation: saves::noted_visit().or(url.map(|url| Invitation { url, name, password: String::new() })),
        scenario: scenario.map(|scenario| seed.into_iter().fold(scenario, Scenario::with_seed)),
        inspector: is_on("inspector"),
        editor: is_on("edit"),
    })
}

/// Once the first screen has been drawn.
fn lift_the_curtain() {
    set_page_data("ready", "");
}

fn report_a_render_error(error: &RenderError, _: &mut World, _: &mut World) -> RenderErrorPolicy {
    error!("{}", error.description);
    let cause = error.description.lines().next().unwrap_or_default();
    set_page_data(
        "error",
        &format!("the graphics have failed ({cause}). Reload the page to go on from your last save."),
    );
    RenderErrorPolicy::StopRendering
}

fn page() -> Option<web_sys::Element> {
    web_sys::window()?.document()?.document_element()
}

pub fn set_page_data(key: &str, value: &str) {
    if let Some(page) = page() {
        page.set_attribute(&format!("data-{key}"), value).ok();
    }
}
