//! The editor's bars and its side panel, and the button that stops a trial of the arena.

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiPrimaryContextPass, PrimaryEguiContext, egui};

use super::cave::{self, Wanted};
use super::fields::{self, button, mark, menu};
use super::tabs::{self, Tab};
use super::{Editor, EditorRequest, is_being_tried, marks, trials};
use crate::arena::{Document, Table, templates};
use crate::client::input::Captured;
use crate::client::inspector::theme::{self, ACCENT, ALARM, CALM, CHOSEN, GOOD};
use crate::client::screens::{Menu, Screen};
use crate::client::session;
use crate::client::view::CameraView;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, draw.run_if(resource_exists::<Editor>));
}

const WIDTH: f32 = 328.0;

fn draw(world: &mut World, contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>) -> Result {
    let context = contexts.single_mut(world)?.get_mut().clone();
    context.all_styles_mut(theme::dress);
    if *world.resource::<State<Screen>>() == Screen::Editing && !session::is_leaving(world) {
        world.resource_scope(|world, mut editor: Mut<Editor>| edit(&context, world, &mut editor));
    } else if is_being_tried(world) && *world.resource::<State<Menu>>() == Menu::None {
        egui::Area::new("stop".into()).anchor(egui::Align2::LEFT_CENTER, [8.0, 0.0]).show(&context, |ui| {
            if mark("Stop", ui.add(big_button("Stop"))).on_hover_text("Back to the editor").clicked() {
                world.write_message(EditorRequest::Stop);
            }
        });
    }
    world.resource_mut::<Editor>().landmarks = fields::take_landmarks(&context);
    Ok(())
}

fn big_button(words: &str) -> egui::Button<'_> {
    egui::Button::new((egui::Atom::grow(), egui::RichText::new(words).size(16.0), egui::Atom::grow()))
        .fill(CHOSEN)
        .min_size([64.0, 26.0].into())
}

fn edit(context: &egui::Context, world: &mut World, editor: &mut Editor) {
    let busy = context.dragged_id().or(context.memory(|memory| memory.focused()));
    editor.busy_with = busy.map(|id| editor.busy_with.filter(|(last, _)| *last == id).unwrap_or((id, false)));
    let is_a_menu_open = egui::Popup::is_any_open(context);
    if !is_a_menu_open {
        cave::take_keys(context, editor);
    }
    trials::advance(editor, world.resource::<Time<Real>>().delta());

    let screen = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let mut ui = egui::Ui::new(context.clone(), "editor".into(), screen);
    let mut requests = Vec::new();
    egui::Panel::top("tools").resizable(false).show_inside(&mut ui, |ui| top_bar(ui, editor, &mut requests));
    let side =
        egui::Panel::right("forms").resizable(false).exact_size(WIDTH.min(context.viewport_rect().width() / 2.0));
    side.show_inside(&mut ui, |ui| tabs::show(ui, world, editor));
    egui::Panel::bottom("hints").resizable(false).show_inside(&mut ui, |ui| bottom_bar(ui, editor, &mut requests));

    let area = ui.available_rect_before_wrap();
    let pointer = context.pointer_latest_pos().filter(|at| area.contains(*at)).map(|at| cave::ground_at(world, at));
    marks::paint(&ui.painter_at(area), pointer, world, editor);
    cave::attend(context, area, is_a_menu_open, world, editor);
    world.resource_mut::<CameraView>().covered = Vec2::X * (context.viewport_rect().right() - area.right());
    world.insert_resource(Captured { keys: true, free: Some(Rect::EMPTY) });
    world.write_message_batch(requests);
}

fn top_bar(ui: &mut egui::Ui, editor: &mut Editor, requests: &mut Vec<EditorRequest>) {
    ui.add_space(3.0);
    ui.horizontal_wrapped(|ui| {
        ui.set_min_height(26.0);
        requests.extend(button(ui, "Leave").then_some(EditorRequest::Leave));
        let templates = [("blank_cave".to_owned(), templates::BLANK)].into_iter().chain(templates::all());
        requests.extend(menu(ui, "Start from", "Start another from…", templates).map(EditorRequest::StartFrom));
        let travels: [(_, _, fn(&mut Document)); 2] = [
            ("Undo", editor.document.can_undo(), Document::undo),
            ("Redo", editor.document.can_redo(), Document::redo),
        ];
        for (words, is_possible, travel) in travels {
            if mark(words, ui.add_enabled(is_possible, egui::Button::new(words))).clicked() {
                editor.travel(travel);
            }
        }
        if mark("Show the dark", ui.checkbox(&mut editor.shows_the_dark, "Show the dark")).changed() {
            editor.scene.text = None;
        }
        ui.separator();
        let problem = editor.document.playable().err().map(|problem| format!("Not yet: {problem}."));
        let play = mark("Play", ui.add_enabled(problem.is_none(), big_button("Play")));
        requests.extend(play.clicked().then_some(EditorRequest::Try));
        if ui.add_enabled_ui(problem.is_none(), |ui| button(ui, "Copy link")).inner {
            tabs::copy_link(editor);
        }
        match problem {
            Some(problem) => _ = mark(&problem, ui.colored_label(ALARM, &problem)),
            None if editor.toml().table(&Table::Goal).is_none() => {
                _ = ui.weak("It has no goal yet, so it cannot be won.")
            }
            None => {}
        }
    });
    ui.add_space(1.0);
}

fn bottom_bar(ui: &mut egui::Ui, editor: &Editor, requests: &mut Vec<EditorRequest>) {
    ui.add_space(2.0);
    if let Some((_, cause)) = editor.unkept.as_ref().filter(|_| !editor.is_kept()) {
        ui.horizontal_wrapped(|ui| {
            ui.colored_label(
                ALARM,
                format!("Not kept: {cause}. The draft stays until you quit: export it, under Share."),
            );
            requests.extend(button(ui, "Discard it").then_some(EditorRequest::Discard));
        });
    }
    if let Some(news) = &editor.news {
        let (colour, words) = news.as_ref().map_or_else(|bad| (ALARM, bad), |good| (GOOD, good));
        ui.colored_label(colour, words);
    }
    let (colour, hint) = match (editor.tools.pick.as_ref().map(|pick| pick.wanted), editor.tab) {
        (Some(Wanted::Spot), _) => (CALM, "Click the place."),
        (Some(Wanted::Thing), _) => (CALM, "Click the thing."),
        (Some(Wanted::Things), _) => (CALM, "Click each thing, or drag a box round them. Press Esc when you are done."),
        (_, Tab::Ground) => (ACCENT, "Drag to paint. Paint over the edge to make the cave larger."),
        (_, Tab::Place) if editor.tools.prefab.is_some() => (ACCENT, "Click to place one. Press Esc to select things."),
        _ => (ACCENT, "Click a thing or drag a box to select. Drag a thing to move it."),
    };
    ui.horizontal_wrapped(|ui| {
        ui.colored_label(colour, hint);
        ui.weak("Right-drag or WASD pans. The wheel zooms.");
    });
}
