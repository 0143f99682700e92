//! The inspector: egui panels that read the simulation and its history, and change it only through [`Edit`]s.

mod breakpoints;
pub mod chooser;
mod clipboard;
pub mod editor;
mod files;
mod layers;
mod list;
mod log;
pub mod overlay;
mod panes;
mod picking;
mod shortcuts;
pub mod spawning;
mod special;
#[cfg(test)]
mod tests;
pub mod theme;
pub mod thing;
mod timeline;
mod triggers;
pub mod tuning;
mod why;
mod world;

use std::borrow::Cow;

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiGlobalSettings, EguiPlugin, EguiPrimaryContextPass, PrimaryEguiContext, egui};
use leafwing_input_manager::prelude::*;

use self::panes::{Panes, Tab};
use self::picking::Click;
use super::breakpoints::{Breakpoint, Breakpoints};
use super::controls::Control;
use super::input::{Captured, InputStage};
use super::saves::SaveRequest;
use super::screens::{Menu, Screen};
use super::session::{self, Mode, Playback, Session, Staged};
use super::view::{CameraView, MainCamera};
use super::{Frame, Launch};
use crate::names::normalise;
use crate::sim::core::graph::StateName;
use crate::sim::core::{Id, Labels, Ticks};
use crate::sim::edit::Edit;
use crate::{Scenario, history};

pub fn plugin(app: &mut App) {
    app.add_plugins((EguiPlugin::default(), shortcuts::plugin))
        .insert_resource(EguiGlobalSettings { auto_create_primary_context: false, ..default() })
        .init_resource::<Inspector>()
        .add_systems(PostStartup, attach_to_camera)
        .add_systems(
            Update,
            (
                (toggle.run_if(is_asked_for), picking::pick)
                    .chain()
                    .run_if(not(in_state(Screen::Editing)))
                    .in_set(InputStage::Interface),
                (begin_scene.run_if(on_message::<Staged>), breakpoints::show_the_hit).chain().in_set(Frame::Follow),
            ),
        )
        .add_systems(EguiPrimaryContextPass, draw.run_if(in_state(Screen::Title).or_else(in_state(Screen::Playing))));
}

const WIDTH: f32 = 380.0;
/// Its tabs fit in this.
const NARROWEST: f32 = 310.0;

#[derive(Resource, Default)]
pub struct Inspector {
    pub is_open: bool,
    pub selected: Option<Id>,
    /// Where some of its widgets are, for scripts that click them.
    pub landmarks: Vec<(Cow<'static, str>, Vec2)>,
    /// What came of the last thing asked of it, if that needs saying.
    pub news: Option<Result<String, String>>,
    /// They keep their tracks on the timeline, and their place at the top of the list.
    pinned: Vec<Id>,
    is_following: bool,
    panes: Panes,
    clipboard: clipboard::Clipboard,
    list: list::View,
    design: thing::design::View,
    page: thing::Page,
    /// The state that has been clicked, to be read in place of the present one.
    read_state: Option<StateName>,
    spawn_search: String,
    log: log::Filter,
    tuning: tuning::View,
    overlays: overlay::Overlays,
    next_click: Option<Click>,
    laser: special::LaserOptions,
    drag: Option<picking::Drag>,
    /// Asked for on this frame, and done once it is drawn.
    edits: Vec<Edit>,
    /// The news, if none of those edits is refused.
    if_done: Option<String>,
    toggled: Vec<Breakpoint>,
    travel: Option<Travel>,
    wants_a_file: bool,
    /// The button has been held since the last edit, so the next is part of the same drag.
    is_mid_drag: bool,
}

#[derive(Clone, Copy)]
enum Travel {
    To(Ticks),
    Undo,
}

impl Inspector {
    fn mark(&mut self, name: impl Into<Cow<'static, str>>, widget: egui::Response) -> egui::Response {
        self.landmarks.push((name.into(), Vec2::new(widget.rect.center().x, widget.rect.center().y)));
        widget
    }

    fn button(&mut self, ui: &mut egui::Ui, label: &'static str, hover: &str) -> bool {
        self.mark(label, ui.button(label)).on_hover_text(hover).clicked()
    }

    /// A row of tabs. Returns the one that is chosen.
    fn tabs<T: Copy + PartialEq + Into<&'static str>>(&mut self, ui: &mut egui::Ui, all: &[T], mut chosen: T) -> T {
        ui.horizontal(|ui| {
            for &tab in all {
                let label: &str = tab.into();
                self.mark(label, ui.selectable_value(&mut chosen, tab, label));
            }
        });
        chosen
    }

    fn search_box(&mut self, ui: &mut egui::Ui, hint: &str, text: fn(&mut Self) -> &mut String) {
        let field = ui.add(egui::TextEdit::singleline(text(self)).hint_text(hint).desired_width(f32::INFINITY));
        self.mark("Find", field);
    }

    fn select(&mut self, id: Id) {
        (self.selected, self.panes.wanted) = (Some(id), Some(Tab::Things));
    }

    /// The pinned things, and the selected one.
    fn tracked(&self) -> Vec<Id> {
        self.pinned.iter().copied().chain(self.selected.filter(|id| !self.pinned.contains(id))).collect()
    }
}

fn attach_to_camera(mut commands: Commands, camera: Single<Entity, With<MainCamera>>) {
    let mut context = EguiContext::default();
    context.get_mut().set_fonts(theme::fonts());
    commands.entity(*camera).insert((context, PrimaryEguiContext));
}

fn begin_scene(
    session: Res<Session>,
    labels: Res<Labels>,
    mut launch: ResMut<Launch>,
    mut inspector: ResMut<Inspector>,
) {
    // One who joins passes the title screen on the way.
    let is_asked_for = session.scenario.is_some() && std::mem::take(&mut launch.inspector);
    let is_open =
        is_asked_for || session.scenario.as_ref().is_some_and(|scenario| scenario.opens_inspector || inspector.is_open);
    let selected = labels.id(Scenario::SUBJECT).or(session.player);
    let pinned = Vec::from_iter(selected);
    let Inspector { panes, clipboard, overlays, .. } = std::mem::take(&mut *inspector);
    *inspector = Inspector { is_open, selected, pinned, panes, clipboard, overlays, ..default() };
}

fn is_asked_for(controls: Single<&ActionState<Control>>) -> bool {
    controls.just_pressed(&Control::Inspect)
}

pub fn toggle(mut inspector: ResMut<Inspector>, mut playback: ResMut<Playback>) {
    inspector.is_open ^= true;
    // Nothing else would say why time stands still.
    playback.paused &= inspector.is_open;
}

fn draw(world: &mut World, contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>) -> Result {
    let context = contexts.single_mut(world)?.get_mut().clone();
    world.resource_scope(|world, mut inspector: Mut<Inspector>| {
        inspector.landmarks.clear();
        let free = inspector.is_open.then(|| draw_panels(&context, world, &mut inspector));
        let layer = context.pointer_latest_pos().and_then(|at| context.layer_id_at(at));
        let is_over_a_window = layer.is_some_and(|layer| layer.order != egui::Order::Background);
        let is_grabbing = is_over_a_window || context.egui_is_using_pointer() || egui::Popup::is_any_open(&context);
        let corner = |point: egui::Pos2| Vec2::new(point.x, point.y);
        world.insert_resource(Captured {
            keys: inspector.is_open
                && (context.egui_wants_keyboard_input() || context.input(|it| it.modifiers.command)),
            free: free.map(|free| Rect { min: Vec2::ZERO, max: corner(free.max) * f32::from(!is_grabbing) }),
        });
        let mut camera_view = world.resource_mut::<CameraView>();
        camera_view.covered = free.map_or(Vec2::ZERO, |free| corner(context.viewport_rect().max) - corner(free.max));
        camera_view.look_at(inspector.selected.filter(|_| inspector.is_open && inspector.is_following));
        carry_out(world, &mut inspector, context.input(|input| input.pointer.primary_down()));
    });
    Ok(())
}

fn carry_out(world: &mut World, inspector: &mut Inspector, is_button_down: bool) {
    let mode = world.resource::<Session>().mode;
    if mode == Mode::Guest && !std::mem::take(&mut inspector.edits).is_empty() {
        inspector.news = Some(Err("Refused: only the host can change the world.".into()));
    }
    if mode != Mode::Alone && inspector.travel.take().is_some() {
        inspector.news = Some(Err("Refused: there is no going back in co-op.".into()));
    }
    for edit in std::mem::take(&mut inspector.edits) {
        let outcome = history::edit(world, edit, inspector.is_mid_drag);
        inspector.is_mid_drag |= outcome.is_ok();
        inspector.news = outcome.err().map(|refusal| Err(format!("Refused: {refusal}")));
        // Those of one frame are steps of one deed, and the rest would build on the step that was refused.
        if inspector.news.is_some() {
            break;
        }
    }
    if let Some(words) = inspector.if_done.take().filter(|_| inspector.news.is_none()) {
        inspector.news = Some(Ok(words));
    }
    inspector.is_mid_drag &= is_button_down;
    inspector.toggled.drain(..).for_each(|breakpoint| world.resource_mut::<Breakpoints>().toggle(breakpoint));
    if std::mem::take(&mut inspector.wants_a_file) {
        world.write_message(SaveRequest::Import);
    }
    match inspector.travel.take() {
        Some(Travel::To(tick)) => session::jump(world, |world| history::seek(world, tick)),
        Some(Travel::Undo) => session::jump(world, history::undo),
        None => {}
    }
}

/// Returns what they leave of the window.
fn draw_panels(context: &egui::Context, world: &mut World, inspector: &mut Inspector) -> egui::Rect {
    let screen = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    context.all_styles_mut(theme::dress);
    let mut ui = egui::Ui::new(context.clone(), "inspector".into(), screen);
    // They are drawn over all of the game, and would cross out a menu.
    if *world.resource::<State<Menu>>() == Menu::None {
        overlay::paint(ui.painter(), world, inspector);
    }
    picking::drag(context, world, inspector);
    clipboard::take_keys(context, world, inspector);
    let widest = context.viewport_rect().width() * 0.7;
    let least = NARROWEST.min(widest);
    let panel = egui::Panel::right("side").default_size(WIDTH.min(widest * 0.7).max(least)).size_range(least..=widest);
    let frame = egui::Frame::new().fill(ui.visuals().panel_fill);
    panel.frame(frame).show_inside(&mut ui, |ui| side(ui, world, inspector));
    let height = timeline::height(inspector, context.viewport_rect().height());
    let bottom = egui::Panel::bottom("timeline").exact_size(height).resizable(false);
    bottom.show_inside(&mut ui, |ui| timeline::show(ui, world, inspector));
    ui.available_rect_before_wrap()
}

fn side(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    if let Some(news) = &inspector.news {
        let (colour, words) = news.as_ref().map_or_else(|bad| (theme::ALARM, bad), |good| (theme::GOOD, good));
        egui::Panel::bottom("news").resizable(false).show_inside(ui, |ui| ui.colored_label(colour, words));
    }
    panes::show(ui, world, inspector);
}

fn search_words(text: &str) -> Vec<String> {
    text.split_whitespace().map(normalise).collect()
}

/// Fills what is left of the panel.
fn scrolling(ui: &mut egui::Ui, name: &str, contents: impl FnOnce(&mut egui::Ui)) {
    let width = ui.available_width() - 8.0;
    egui::ScrollArea::both().id_salt(name).auto_shrink(false).show(ui, |ui| {
        ui.set_max_width(width);
        contents(ui);
    });
}
