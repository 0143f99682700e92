//! What the inspector draws over the cave: the selection, the marks of what has no picture, and the overlays.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Stroke};

use super::layers::colour as layer_colour;
use super::theme::{ACCENT, ALARM, CALM, FAINT, GOOD};
use super::{Inspector, special, why};
use crate::client::view::{CameraView, DEPTH, Figures, to_ground, to_stage};
use crate::sim::core::dormancy::{DormancyTuning, Dormant};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, Layers, Link};
use crate::sim::core::trace::Choice;
use crate::sim::core::{Access, Facing, Id, Tags, TileMap, grid};
use crate::sim::rules::combat::weapon::WieldedWeapon;
use crate::sim::rules::combat::{Fighter, targets};
use crate::sim::rules::ground::light::Lights;
use crate::sim::rules::{home, parts};

#[derive(Default, Clone, Copy)]
pub struct Overlays {
    colliders: bool,
    joints: bool,
    ranges: bool,
    targets: bool,
    homes: bool,
    lights: bool,
    dormancy: bool,
}

impl Overlays {
    pub fn switches(&mut self) -> [(&'static str, &mut bool); 7] {
        [
            ("Colliders, by layer", &mut self.colliders),
            ("Joints, anchors and link angles", &mut self.joints),
            ("Ranges", &mut self.ranges),
            ("Targets and tracking", &mut self.targets),
            ("Homes", &mut self.homes),
            ("Light radii", &mut self.lights),
            ("Dormancy", &mut self.dormancy),
        ]
    }
}

/// Draws on the ground plane.
pub struct Pen<'a> {
    pub painter: &'a egui::Painter,
    pub camera_view: &'a CameraView,
}

impl Pen<'_> {
    pub fn point(&self, ground: Vec2) -> egui::Pos2 {
        self.camera_view.to_screen(to_stage(ground)).to_array().into()
    }

    pub fn ring(&self, centre: Vec2, radius: f32, colour: Color32) {
        let across = radius * self.camera_view.size.x / self.camera_view.view.width();
        self.painter.add(egui::Shape::ellipse_stroke(
            self.point(centre),
            egui::vec2(across, across * DEPTH),
            Stroke::new(1.5, colour),
        ));
    }

    pub fn line(&self, from: Vec2, to: Vec2, colour: Color32) {
        self.painter.line_segment([self.point(from), self.point(to)], Stroke::new(1.5, colour));
    }

    pub fn label(&self, at: Vec2, words: &str, colour: Color32) {
        let text = self.painter.layout_no_wrap(words.into(), egui::FontId::proportional(12.0), colour);
        let area = egui::Align2::CENTER_CENTER.anchor_size(self.point(at), text.size());
        self.painter.rect_filled(area.expand(2.0), 3.0, Color32::from_black_alpha(170));
        self.painter.galley(area.min, text, colour);
    }

    fn band(&self, centre: Vec2, name: &str, radius: f32, colour: Color32) {
        self.ring(centre, radius, colour.gamma_multiply(0.4));
        self.label(centre + Vec2::NEG_Y * radius, name, colour);
    }

    /// The places that were tried: a cross on each that was refused, and a ring on the one that was taken.
    fn tried(&self, choice: &Choice) {
        let mut last = None;
        for &(at, fault) in &choice.points {
            let colour = fault.map_or(GOOD, |_| ALARM);
            match fault {
                Some(_) => [Vec2::ONE, Vec2::new(1.0, -1.0)]
                    .map(|arm| arm * 0.25)
                    .into_iter()
                    .for_each(|arm| self.line(at - arm, at + arm, colour)),
                None => self.ring(at, 0.8, colour),
            }
            // A run of one reason is named once, unless there is room to name each.
            if last.replace(fault) != Some(fault) || choice.points.len() <= 8 {
                self.label(at - Vec2::Y * 0.9, fault.unwrap_or(choice.course), colour);
            }
        }
    }

    /// A joint is whole when its anchor's ring sits on the centre of the piece ahead.
    fn joint(&self, world: &World, id: Id, at: Vec2) {
        self.painter.circle_filled(self.point(at), 3.0, Color32::WHITE);
        match world.read::<Link>(id) {
            Some(link) => {
                self.line(at, at + link.anchor, Color32::LIGHT_GREEN);
                self.ring(at + link.anchor, 0.3, Color32::LIGHT_GREEN);
                self.label(
                    at + link.anchor / 2.0,
                    &format!("{:.0}°", link.anchor.to_angle().to_degrees()),
                    Color32::LIGHT_GREEN,
                );
            }
            None => {
                self.ring(at, physics::radius(world, id), ACCENT);
                self.label(at + world.read::<Facing>(id).map_or(Vec2::X, |facing| facing.0) * 2.5, "lead", ACCENT);
            }
        }
    }
}

/// The distances at which it changes its mind.
fn range_bands(world: &World, id: Id) -> Vec<(&'static str, f32)> {
    let weapon = WieldedWeapon::wielded(world, id).map_or(0.0, |arms| arms.weapon.attack_range);
    let fighter = world.read::<Fighter>(id).filter(|_| world.has::<Walker>(id));
    let reach = fighter.map(|fighter| ("attack", fighter.attack_range + weapon));
    special::overlays::range_bands(world, id, reach)
}

pub fn paint(painter: &egui::Painter, world: &World, inspector: &Inspector) {
    let (camera_view, figures, overlays) =
        (world.resource::<CameraView>(), world.resource::<Figures>(), &inspector.overlays);
    let pen = Pen { painter, camera_view };
    let seen = Rect::from_corners(to_ground(camera_view.view.min), to_ground(camera_view.view.max));
    for id in grid::within(world, seen.center(), seen.half_size().length() + 4.0, |_| true) {
        let Some(at) = figures.ground_point(id) else { continue };
        if let Some(body) = world.read::<Body>(id).filter(|_| overlays.colliders) {
            pen.ring(at, body.radius, layer_colour(body.layer));
        }
        for light in world.read::<Lights>(id).filter(|_| overlays.lights).iter().flat_map(|lights| &lights.0) {
            pen.ring(at, light.radius, Color32::LIGHT_YELLOW);
        }
        let whole = |id| parts::whole_or_self(world, id);
        if physics::is_jointed(world, id) && (overlays.joints || inspector.selected.map(whole) == Some(whole(id))) {
            pen.joint(world, id, at);
        }
        let is_selected = inspector.selected == Some(id);
        if figures.bounds(id).is_none() {
            pen.painter.circle_stroke(pen.point(at), 3.5, Stroke::new(1.0, if is_selected { ACCENT } else { FAINT }));
        }
        if overlays.dormancy && world.has::<Dormant>(id) {
            pen.label(at, "dormant", FAINT);
        }
        if overlays.dormancy && world.is(id, Tags::PLAYER) {
            let dormancy = world.world_tuning::<DormancyTuning>();
            pen.band(at, "wakes", dormancy.wake_within, CALM);
            pen.band(at, "sleeps", dormancy.sleep_beyond, FAINT);
        }
        if overlays.targets || is_selected {
            if let Some(target) = targets::of(world, id).and_then(|target| figures.ground_point(target)) {
                pen.line(at, target, ALARM);
            }
            special::overlays::paint_aims(&pen, world, id, at);
        }
        for (name, radius) in (overlays.ranges || is_selected).then(|| range_bands(world, id)).into_iter().flatten() {
            pen.band(at, name, radius, ACCENT);
        }
        if let Some(home) = home::of(world, id).filter(|_| overlays.homes || is_selected) {
            pen.line(at, home, CALM.gamma_multiply(0.5));
            pen.label(home, "home", CALM);
        }
    }
    let latest =
        || inspector.selected.into_iter().flat_map(|id| why::choices(world, id)).find(|(_, it)| !it.points.is_empty());
    if let Some(choice) = inspector.log.open_choice(world.resource()).or_else(|| latest().map(|(_, choice)| choice)) {
        pen.tried(choice);
    }
    if overlays.colliders {
        for [from, to] in world.resource::<TileMap>().shores() {
            pen.line(from, to, layer_colour(Layers::LAND_EDGE));
        }
    }
    if let Some(bounds) = inspector.selected.and_then(|id| figures.bounds(id)) {
        let corner = |stage| pen.point(to_ground(stage));
        let frame = egui::Rect::from_two_pos(corner(bounds.min), corner(bounds.max));
        painter.rect_stroke(frame, 6.0, Stroke::new(1.0, ACCENT), egui::StrokeKind::Outside);
    }
}
