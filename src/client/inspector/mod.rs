//! The inspector: an egui panel that reads the simulation, and changes it only through [`Edit`]s.

mod centipede;
mod editor;
mod fight;
mod guardian;
mod list;
mod overlay;
mod post;
mod spirits;
mod thing;
mod time;
mod world;
mod worm_boss;

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiGlobalSettings, EguiPlugin, EguiPrimaryContextPass, PrimaryEguiContext, egui};
use leafwing_input_manager::prelude::*;
use strum::VariantArray;

use super::input::{Control, Pointer, Reading};
use super::session::{Session, Staged};
use super::view::{Figures, Lens, MainCamera, to_ground};
use super::{Frame, Launch, Screen};
use crate::sim::core::Id;
use crate::sim::edit::Edit;
use crate::sim::kinds::Kind;

pub fn plugin(app: &mut App) {
    app.add_plugins(EguiPlugin::default())
        .insert_resource(EguiGlobalSettings { auto_create_primary_context: false, ..default() })
        .init_resource::<Inspector>()
        .add_systems(PostStartup, attach_to_camera)
        .add_systems(
            Update,
            (
                (toggle, pick_in_world).chain().in_set(Reading::Interface),
                begin_scene.run_if(on_message::<Staged>).in_set(Frame::Follow),
            ),
        )
        .add_systems(EguiPrimaryContextPass, draw.run_if(not(in_state(Screen::Loading))));
}

const WIDTH: f32 = 372.0;
const ACCENT: egui::Color32 = egui::Color32::from_rgb(0xe6, 0xb8, 0x5c);
const ALARM: egui::Color32 = egui::Color32::from_rgb(0xff, 0x8a, 0x6a);

#[derive(Resource, Default)]
pub struct Inspector {
    pub is_open: bool,
    pub selected: Option<Id>,
    /// It is being typed into.
    pub wants_keys: bool,
    /// Where some of its widgets are, for scripts that click them.
    pub landmarks: Vec<(&'static str, Vec2)>,
    /// Everything right of this x is the inspector's: all of the window, while a pop-up is open or a value is dragged.
    claimed_from: Option<f32>,
    tab: Tab,
    search: String,
    overlays: overlay::Overlays,
    /// The kind that a click on the ground spawns.
    placing: Option<Kind>,
    next_click: Option<Click>,
    /// Asked for on this frame, and applied once it is drawn.
    edits: Vec<Edit>,
    /// Why the last edit was refused.
    refusal: Option<String>,
}

#[derive(strum::Display, strum::VariantArray, Clone, Copy, PartialEq, Default)]
enum Tab {
    #[default]
    Things,
    Spawn,
    World,
    Tuning,
}

/// What a click in the cave has the selected thing do there.
#[derive(strum::IntoStaticStr, Clone, Copy, PartialEq)]
enum Click {
    Teleport,
    #[strum(serialize = "Fire a laser")]
    Laser,
    #[strum(serialize = "Send a trail")]
    Trail,
}

impl Inspector {
    fn offer(&mut self, ui: &mut egui::Ui, click: Click) {
        let (label, was_chosen) = (<&str>::from(click), self.next_click == Some(click));
        let button = ui.add(egui::Button::new(label).selected(was_chosen)).on_hover_text("Then click in the cave");
        if self.mark(label, button).clicked() {
            self.next_click = (!was_chosen).then_some(click);
        }
    }

    /// Whether a click at this point of the window is the inspector's.
    pub fn covers(&self, point: Vec2) -> bool {
        self.claimed_from.is_some_and(|x| point.x >= x)
    }

    fn mark(&mut self, name: &'static str, widget: egui::Response) -> egui::Response {
        self.landmarks.push((name, Vec2::new(widget.rect.center().x, widget.rect.center().y)));
        widget
    }

    fn select(&mut self, id: Id) {
        (self.selected, self.tab) = (Some(id), Tab::Things);
    }
}

fn attach_to_camera(mut commands: Commands, camera: Single<Entity, With<MainCamera>>) {
    commands.entity(*camera).insert(PrimaryEguiContext);
}

fn begin_scene(session: Res<Session>, mut launch: ResMut<Launch>, mut inspector: ResMut<Inspector>) {
    let is_asked_for = std::mem::take(&mut launch.inspector);
    inspector.is_open =
        is_asked_for || session.scenario.as_ref().is_some_and(|scenario| scenario.opens_inspector || inspector.is_open);
    (inspector.selected, inspector.refusal, inspector.placing) = (session.player, None, None);
}

fn toggle(controls: Single<&ActionState<Control>>, mut inspector: ResMut<Inspector>) {
    inspector.is_open ^= controls.just_pressed(&Control::Inspect);
}

/// While it is open, a click on a thing selects it instead of acting on it.
fn pick_in_world(
    lens: Res<Lens>,
    figures: Res<Figures>,
    mut pointer: ResMut<Pointer>,
    mut inspector: ResMut<Inspector>,
) {
    let Some(at) = pointer.at.filter(|_| pointer.is_pressed && inspector.is_open).map(|at| lens.to_stage(at)) else {
        return;
    };
    if let Some(kind) = inspector.placing.filter(|_| inspector.tab == Tab::Spawn) {
        inspector.edits.push(Edit::Spawn { kind, at: to_ground(at) });
    } else if let (Some(click), Some(id)) = (inspector.next_click.take(), inspector.selected) {
        inspector.edits.push(match click {
            Click::Teleport => Edit::Teleport { id, to: to_ground(at) },
            Click::Laser => Edit::Laser { caster: id, at: to_ground(at) },
            Click::Trail => Edit::SpikeTrail { owner: id, toward: to_ground(at) },
        });
    } else if let Some(&id) = figures.under(at).first() {
        inspector.select(id);
    } else {
        return;
    }
    pointer.take_press();
}

fn draw(world: &mut World, contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>) -> Result {
    let context = contexts.single_mut(world)?.get_mut().clone();
    world.resource_scope(|world, mut inspector: Mut<Inspector>| {
        inspector.landmarks.clear();
        let left_edge = inspector.is_open.then(|| draw_panel(&context, world, &mut inspector));
        let is_grabbing = context.egui_is_using_pointer() || egui::Popup::is_any_open(&context);
        inspector.claimed_from = left_edge.map(|edge| if is_grabbing { f32::MIN } else { edge });
        inspector.wants_keys = inspector.is_open && context.egui_wants_keyboard_input();
        world.resource_mut::<Lens>().covered = left_edge.map_or(0.0, |edge| context.viewport_rect().right() - edge);
        for edit in std::mem::take(&mut inspector.edits) {
            inspector.refusal = edit.apply(world).err().map(|refusal| refusal.to_string());
        }
    });
    Ok(())
}

/// Returns the x of its left edge.
fn draw_panel(context: &egui::Context, world: &mut World, inspector: &mut Inspector) -> f32 {
    let screen = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    context.all_styles_mut(dress);
    let mut ui = egui::Ui::new(context.clone(), "inspector".into(), screen);
    overlay::paint(ui.painter(), world, inspector);
    let width = WIDTH.min(context.viewport_rect().width() * 0.6);
    let panel = egui::Panel::right("panel").exact_size(width).resizable(false).show_inside(&mut ui, |ui| {
        ui.add_space(6.0);
        time::show(ui, world, inspector);
        ui.separator();
        ui.horizontal(|ui| {
            for &tab in Tab::VARIANTS {
                ui.selectable_value(&mut inspector.tab, tab, tab.to_string());
            }
        });
        ui.separator();
        if let Some(refusal) = &inspector.refusal {
            egui::Panel::bottom("refusal").show_inside(ui, |ui| ui.colored_label(ALARM, format!("Refused: {refusal}")));
        }
        if inspector.tab == Tab::Things {
            list::show(ui, world, inspector);
            ui.separator();
        }
        egui::ScrollArea::both().id_salt(inspector.tab.to_string()).auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(width - 28.0);
            match inspector.tab {
                Tab::Things => thing::show(ui, world, inspector),
                Tab::Spawn => world::show_spawning(ui, inspector),
                Tab::World => world::show_switches(ui, world, inspector),
                Tab::Tuning => world::show_tuning(ui, world, inspector),
            }
        });
    });
    panel.response.rect.left()
}

/// The game's ink and gold.
fn dress(style: &mut egui::Style) {
    let rgb = egui::Color32::from_rgb;
    let visuals = &mut style.visuals;
    *visuals = egui::Visuals::dark();
    (visuals.panel_fill, visuals.window_fill) = (rgb(0x1a, 0x15, 0x1c), rgb(0x22, 0x1b, 0x25));
    (visuals.selection.bg_fill, visuals.selection.stroke.color) = (rgb(0x6b, 0x4a, 0x22), rgb(0xff, 0xe9, 0xb8));
    visuals.hyperlink_color = ACCENT;
    visuals.widgets.noninteractive.fg_stroke.color = rgb(0xc9, 0xbd, 0xa8);
    visuals.widgets.inactive.fg_stroke.color = rgb(0xe4, 0xd8, 0xbc);
    (visuals.widgets.inactive.weak_bg_fill, visuals.widgets.inactive.bg_fill) =
        (rgb(0x36, 0x2c, 0x3a), rgb(0x36, 0x2c, 0x3a));
    visuals.disabled_alpha = 0.75;
    style.interaction.selectable_labels = false;
    style.animation_time = 0.0;
}
