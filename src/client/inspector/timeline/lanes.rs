//! The history as lanes under one ruler: a track of states for each tracked thing, and plots.

use std::collections::BTreeMap;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Sense, Stroke, pos2, vec2};

use crate::client::inspector::theme::{self, ACCENT, ALARM, CALM, FAINT, GOOD, TEXT, WELL};
use crate::client::inspector::{Inspector, Travel, why};
use crate::client::wording::clock_time;
use crate::history::{History, Journal, Series};
use crate::sim::core::{Access, Id, TICKS_PER_SEC, Ticks};
use crate::tape::Tape;

const LABELS: f32 = 128.0;
const RULER: f32 = 15.0;
const TRACK: f32 = 16.0;
const PLOT: f32 = 20.0;
/// A young run is not stretched over the whole ruler.
const LEAST_SPAN: Ticks = 20 * TICKS_PER_SEC;

pub fn height(tracks: usize, has_plots: bool) -> f32 {
    RULER + TRACK * tracks as f32 + if has_plots { 3.0 * PLOT } else { 0.0 }
}

/// Draws lane under lane.
struct Lanes<'a> {
    painter: &'a egui::Painter,
    /// Where time runs, right of the labels. Its top moves down with each lane.
    area: egui::Rect,
    first: Ticks,
    /// The last tick that has been worked out, and the tick at the right edge.
    known: Ticks,
    end: Ticks,
    now: Ticks,
}

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector, has_plots: bool) {
    let (tape, journal) = (world.resource::<Tape>(), world.resource::<Journal>());
    let size = vec2(ui.available_width(), height(inspector.pinned.len() + 1, has_plots));
    let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
    let area = whole.with_min_x(whole.left() + LABELS);
    let first = world.resource::<History>().first_tick();
    let known = journal.tick_time.points().last().map_or(first, |(tick, _)| *tick).max(world.now());
    let end = tape.last_tick.min(known + 6 * LEAST_SPAN).max(first + LEAST_SPAN);
    let mut lanes = Lanes { painter: ui.painter(), area, first, known, end, now: world.now() };

    lanes.ruler(tape);
    let tracked = inspector.tracked();
    for &id in &tracked {
        lanes.track(&why::name(world, id), id, journal, inspector.selected == Some(id));
    }
    lanes.area.min.y += TRACK * (inspector.pinned.len() + 1 - tracked.len()) as f32;
    if has_plots {
        lanes.meters("health", &journal.health, &tracked, ALARM);
        lanes.meters("sanity", &journal.sanity, &tracked, CALM);
        let lane = lanes.next(&format!("tick  {:.2} ms", journal.tick_time.at(lanes.now).unwrap_or(0.0)), GOOD, PLOT);
        lanes.plot(lane, &journal.tick_time, GOOD.gamma_multiply(0.7));
    }
    ui.painter().vline(lanes.x_of(lanes.now), area.y_range(), Stroke::new(2.0, ACCENT));

    let scrubber = ui.interact(area, ui.id().with("scrub"), Sense::click_and_drag());
    let pointed = scrubber.interact_pointer_pos().map(|at| lanes.tick_at(at.x).min(tape.last_tick));
    inspector.mark("Timeline", scrubber.on_hover_cursor(egui::CursorIcon::ResizeHorizontal));
    if let Some(tick) = pointed.filter(|tick| *tick != world.now()) {
        inspector.travel = Some(Travel::To(tick));
    }
}

impl Lanes<'_> {
    fn x_of(&self, tick: Ticks) -> f32 {
        let along = tick.saturating_sub(self.first) as f32 / (self.end - self.first) as f32;
        self.area.left() + self.area.width() * along.min(1.0)
    }

    fn tick_at(&self, x: f32) -> Ticks {
        let along = ((x - self.area.left()) / self.area.width()).clamp(0.0, 1.0);
        self.first + (along * (self.end - self.first) as f32).round() as Ticks
    }

    fn next(&mut self, label: &str, colour: Color32, height: f32) -> egui::Rect {
        let lane = self.area.with_max_y(self.area.top() + height - 2.0);
        let margin = lane.with_min_x(lane.left() - LABELS).with_max_x(lane.left() - 4.0);
        let painter = self.painter.with_clip_rect(margin);
        painter.text(margin.left_center(), Align2::LEFT_CENTER, label, theme::small(), colour);
        self.painter.rect_filled(lane, 2.0, WELL);
        self.area.min.y += height;
        lane
    }

    /// Seconds, with a dot for each intent and a diamond for each edit.
    fn ruler(&mut self, tape: &Tape) {
        let lane = self.next("time, orders and edits", FAINT, RULER);
        self.painter.rect_filled(lane.with_max_x(self.x_of(tape.last_tick)), 2.0, theme::RAISED);
        let seconds = (self.end - self.first) / TICKS_PER_SEC;
        let step = TICKS_PER_SEC * [2, 5, 10, 20].into_iter().find(|step| seconds / step <= 12).unwrap_or(30);
        for tick in (self.first.next_multiple_of(step)..self.end).step_by(step as usize) {
            let (x, time) = (self.x_of(tick), clock_time(tick));
            self.painter.vline(x, lane.y_range(), Stroke::new(1.0, FAINT));
            self.painter.text(pos2(x + 3.0, lane.center().y), Align2::LEFT_CENTER, time, theme::small(), FAINT);
        }
        for (tick, _) in tape.intents.range(self.first..=self.end) {
            self.painter.vline(self.x_of(*tick), lane.bottom() - 2.0..=lane.bottom(), Stroke::new(2.0, CALM));
        }
        for (tick, _) in tape.edits.range(self.first..=self.end) {
            let at = pos2(self.x_of(*tick), lane.center().y);
            let corners = [vec2(0.0, -5.0), vec2(4.0, 0.0), vec2(0.0, 5.0), vec2(-4.0, 0.0)].map(|corner| at + corner);
            self.painter.add(egui::Shape::convex_polygon(corners.into(), ACCENT, Stroke::NONE));
        }
    }

    fn track(&mut self, name: &str, id: Id, journal: &Journal, is_selected: bool) {
        let lane = self.next(name, if is_selected { ACCENT } else { TEXT }, TRACK);
        let points = journal.states.get(&id).map_or(&[][..], Series::points);
        let ends = points.iter().skip(1).map(|(tick, _)| *tick).chain([self.known]);
        for (&(since, state), until) in points.iter().zip(ends) {
            let span = lane.with_min_x(self.x_of(since)).with_max_x(self.x_of(until) - 0.5);
            self.painter.rect_filled(span, 1.0, theme::state_colour(state));
            if span.width() > 20.0 {
                let (inside, at) = (self.painter.with_clip_rect(span), span.left_center() + vec2(3.0, 0.0));
                inside.text(at, Align2::LEFT_CENTER, state, theme::small(), TEXT);
            }
        }
    }

    /// A line for each thing that has the meter, in the order of the tracks.
    fn meters(&mut self, name: &str, all: &BTreeMap<Id, Series<f32>>, tracked: &[Id], colour: Color32) {
        let lines: Vec<&Series<f32>> = tracked.iter().filter_map(|id| all.get(id)).collect();
        let values: Vec<String> = lines.iter().filter_map(|line| Some(format!("{:.0}", line.at(self.now)?))).collect();
        let lane = self.next(&format!("{name}  {}", values.join(" · ")), colour, PLOT);
        for (index, line) in lines.iter().enumerate() {
            self.plot(lane, line, if index == 0 { colour } else { TEXT.gamma_multiply(0.6) });
        }
    }

    /// From zero to its own greatest value, a point to a pixel.
    fn plot(&self, lane: egui::Rect, series: &Series<f32>, colour: Color32) {
        let most = series.points().iter().map(|(_, value)| *value).fold(f32::EPSILON, f32::max);
        let columns = (lane.left() as u32..=self.x_of(self.known) as u32).map(|x| x as f32);
        let point = |x| Some(pos2(x, lane.bottom() - 1.0 - (lane.height() - 2.0) * series.at(self.tick_at(x))? / most));
        self.painter.line(columns.filter_map(point).collect(), Stroke::new(1.2, colour));
    }
}
