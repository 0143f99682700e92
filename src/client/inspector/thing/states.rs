//! A state graph, drawn: the present state lit, its timeline with a playhead, and how it came to be there.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, Sense, Stroke, epaint::CubicBezierShape, pos2, vec2};

use crate::client::breakpoints::Happening;
use crate::client::inspector::theme::{self, ACCENT, CALM, FAINT, TEXT, WELL};
use crate::client::inspector::{Inspector, breakpoints, log, why};
use crate::history::Journal;
use crate::sim::core::graph::{self, Cause, Graph, InState, State, StateName};
use crate::sim::core::trace::Note;
use crate::sim::core::{Access, Id};
use crate::sim::edit::Edit;

const NODE: egui::Vec2 = vec2(104.0, 15.0);
const PITCH: f32 = 18.0;

struct Edge {
    from: StateName,
    to: StateName,
    cause: Cause,
}

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let (Some(graph), Some(place)) = (graph::graph_of(world, id), world.read::<InState>(id)) else { return };
    let age = place.age_at(world.now());
    ui.horizontal(|ui| {
        ui.colored_label(ACCENT, place.name.to_string());
        let length = place.lasts.map(|lasts| format!(" of {lasts}")).unwrap_or_default();
        ui.label(format!("{}: tick {age}{length}", why::cause(place.cause)));
        if place.pace != 1.0 {
            ui.colored_label(ACCENT, format!("at {} ×", place.pace));
        }
    });
    if let Some(state) = graph.state(place.name) {
        show_timeline(ui, state, place.lasts, age);
    }
    show_graph(ui, graph, &edges(world, id, graph), place.name, inspector);
    if let Some((name, state)) = inspector.read_state.and_then(|name| Some((name, graph.state(name)?))) {
        show_clicked(ui, world, id, name, state, inspector);
    }
    theme::heading(ui, "Recent transitions");
    log::show_about(ui, world, id, inspector, |sort| sort == log::Sort::States);
}

fn show_clicked(ui: &mut egui::Ui, world: &World, id: Id, name: StateName, state: &State, inspector: &mut Inspector) {
    theme::heading(ui, name.into());
    show_timeline(ui, state, None, 0);
    ui.horizontal_wrapped(|ui| {
        if inspector.button(ui, "Force it", "Puts the thing in this state now") {
            inspector.edits.push(Edit::ForceState { id, state: name });
        }
        if let Some(kind) = world.kind(id) {
            ui.weak("Pause when it comes");
            breakpoints::offer(ui, world, (id, kind), Happening::State(name), inspector);
        }
    });
}

fn show_timeline(ui: &mut egui::Ui, state: &State, lasts: Option<u32>, age: u32) {
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), 44.0), Sense::hover());
    let last_mark = state.marks().map(|(tick, _)| tick).max().unwrap_or(0);
    let length = state.lap().or(lasts).unwrap_or(last_mark + 30).max(1);
    let bar = egui::Rect::from_min_size(area.min + vec2(0.0, 2.0), vec2(area.width(), 12.0));
    let x_of = |tick: u32| bar.left() + bar.width() * (tick.min(length) as f32 / length as f32);
    let (painter, playhead) = (ui.painter(), x_of(state.phase(age)));
    painter.rect_filled(bar, 2.0, WELL);
    painter.rect_filled(bar.with_max_x(playhead), 2.0, theme::CHOSEN);

    // Two rows of labels. One that fits in neither keeps its mark, and loses its name to the steps that do more.
    let mut marks: Vec<_> = state.marks().collect();
    marks.sort_by_key(|(tick, name)| (["cue", "tag", "untag", "step"].contains(name), *tick));
    let mut taken: Vec<egui::Rect> = Vec::new();
    for (tick, name) in marks {
        let colour = if tick <= state.phase(age) { TEXT } else { FAINT };
        painter.vline(x_of(tick), bar.y_range(), Stroke::new(1.0, colour));
        let words = painter.layout_no_wrap(format!("{tick} {name}"), theme::small(), colour);
        let left = (x_of(tick) - 2.0).min(area.right() - words.size().x).max(area.left());
        let rows = [2.0, 15.0].map(|below| egui::Rect::from_min_size(pos2(left, bar.bottom() + below), words.size()));
        if let Some(free) =
            rows.into_iter().find(|row| !taken.iter().any(|it| it.expand2(vec2(3.0, -1.0)).intersects(*row)))
        {
            painter.galley(free.min, words, colour);
            taken.push(free);
        }
    }
    painter.vline(playhead, bar.expand(2.0).y_range(), Stroke::new(2.0, ACCENT));
}

/// A table names only its timeouts. Handlers are code, so their edges are learnt by watching things of its kind.
fn edges(world: &World, id: Id, graph: &Graph) -> Vec<Edge> {
    const MOST_READ: usize = 5000;
    let timeout = |from| Some(Edge { from, to: graph.state(from)?.successor()?, cause: Cause::Timeout });
    let mut edges: Vec<Edge> = graph.names().filter_map(timeout).collect();
    let kind = world.kind(id);
    for entry in world.resource::<Journal>().entries.iter().rev().take(MOST_READ).filter(|it| Some(it.kind) == kind) {
        if let Note::Transition { from: Some(from), to, cause } = entry.note
            && cause != Cause::Forced
            && !edges.iter().any(|edge| (edge.from, edge.to) == (from, to))
        {
            edges.push(Edge { from, to, cause });
        }
    }
    edges
}

/// The first state stands in the middle, and the rest in two columns, so that no edge crosses a node.
fn lay_out(graph: &Graph, area: egui::Rect, rows: usize) -> Vec<(StateName, egui::Rect)> {
    let place = |(index, name): (usize, StateName)| {
        let Some(index) = index.checked_sub(1) else {
            return (name, egui::Rect::from_center_size(area.center(), vec2(60.0, NODE.y + 4.0)));
        };
        let left = if index < rows { area.left() } else { area.right() - NODE.x };
        (name, egui::Rect::from_min_size(pos2(left, area.top() + (index % rows) as f32 * PITCH), NODE))
    };
    graph.names().enumerate().map(place).collect()
}

fn show_graph(ui: &mut egui::Ui, graph: &Graph, edges: &[Edge], now: StateName, inspector: &mut Inspector) {
    let rows = (graph.names().count() / 2).max(1);
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), rows as f32 * PITCH), Sense::hover());
    let nodes = lay_out(graph, area, rows);
    let place_of = |name| nodes.iter().find(|(other, _)| *other == name).map(|(_, place)| *place);
    let hovered = nodes.iter().find(|(_, place)| ui.rect_contains_pointer(*place)).map(|(name, _)| *name);
    let focus = hovered.unwrap_or(now);

    let is_lit = |edge: &&Edge| edge.from == focus || edge.to == focus;
    for edge in edges.iter().filter(|edge| !is_lit(edge)).chain(edges.iter().filter(is_lit)) {
        let stroke = match edge {
            Edge { from, .. } if *from == focus => Stroke::new(1.6, ACCENT),
            Edge { to, .. } if *to == focus => Stroke::new(1.2, CALM.gamma_multiply(0.8)),
            _ => Stroke::new(1.0, FAINT.gamma_multiply(0.4)),
        };
        if let Some((from, to)) = place_of(edge.from).zip(place_of(edge.to)) {
            arrow(ui.painter(), from, to, area.center().x, stroke);
        }
    }
    for &(name, place) in &nodes {
        let (outline, ink) = if name == now { (ACCENT, Color32::WHITE) } else { (Color32::TRANSPARENT, TEXT) };
        let outline = if inspector.read_state == Some(name) { CALM } else { outline };
        let fill = if name == now { theme::CHOSEN } else { theme::state_colour(name).gamma_multiply(0.6) };
        ui.painter().rect(place, 4.0, fill, Stroke::new(1.5, outline), egui::StrokeKind::Outside);
        ui.painter().text(place.center(), Align2::CENTER_CENTER, name, theme::small(), ink);
        let node = ui.interact(place, ui.id().with(name as u8), Sense::click()).on_hover_ui(|ui| {
            ui.weak("Click to read this state");
            for edge in edges.iter().filter(|edge| edge.from == name) {
                ui.label(format!("to {} {}", edge.to, why::cause(edge.cause)));
            }
        });
        if inspector.mark(format!("state {name}"), node).clicked() {
            inspector.read_state = Some(name).filter(|_| inspector.read_state != Some(name));
        }
    }
}

fn arrow(painter: &egui::Painter, from: egui::Rect, to: egui::Rect, middle: f32, stroke: Stroke) {
    // A point on the side that faces the gap, and the way out from there.
    let port = |own: egui::Rect, other: egui::Rect, lift: f32| -> (Pos2, egui::Vec2) {
        let is_hub = (own.center().x - middle).abs() < 1.0;
        let faces_right = if is_hub { other.center().x > middle } else { own.center().x < middle };
        let (side, way) = if faces_right { (own.right_center(), 1.0) } else { (own.left_center(), -1.0) };
        (side + vec2(0.0, lift), vec2(way, 0.0))
    };
    let ((start, out), (end, back)) = (port(from, to, 3.0), port(to, from, -3.0));
    let bend = (14.0 + 0.15 * start.distance(end)).min(36.0);
    let points = [start, start + out * bend, end + back * bend, end + back * 4.0];
    painter.add(CubicBezierShape::from_points_stroke(points, false, Color32::TRANSPARENT, stroke));
    let head = vec![end, end + back * 6.0 + vec2(0.0, 3.0), end + back * 6.0 - vec2(0.0, 3.0)];
    painter.add(egui::Shape::convex_polygon(head, stroke.color, Stroke::NONE));
}
