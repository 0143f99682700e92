//! What the editor draws over the cave: the selection, the tool, lights, posts' links, the goal and the triggers.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Stroke};

use super::cave::{self, Deed, Gesture, Shape};
use super::tabs::Tab;
use super::{Editor, pictures};
use crate::arena::{List, Table, ground};
use crate::client::inspector::overlay::Pen;
use crate::client::inspector::theme::{ACCENT, ALARM, CALM, FAINT, GOOD};
use crate::client::view::{Figures, to_stage};
use crate::sim::core::{Access, Id, Kind, Prefab, TILE};
use crate::sim::lanterns::post::{self, Post, PostTuning};
use crate::sim::rules::ground::light::Lights;
use crate::sim::rules::parts;

/// With more than this in view, the rings of lights would hide the cave.
const MOST_LIGHTS: usize = 80;

struct Marker<'a> {
    pen: Pen<'a>,
    world: &'a World,
    editor: &'a Editor,
}

/// `pointer` is on the ground.
pub fn paint(painter: &egui::Painter, pointer: Option<Vec2>, world: &World, editor: &Editor) {
    let marker = Marker { pen: Pen { painter, camera_view: world.resource() }, world, editor };
    marker.lights();
    marker.triggers();
    marker.goal();
    marker.things();
    pointer.into_iter().for_each(|at| marker.tool(at));
}

impl Marker<'_> {
    fn is_in_view(&self, at: Vec2) -> bool {
        self.pen.camera_view.view.inflate(4.0).contains(to_stage(at))
    }

    fn frame(&self, from: Vec2, to: Vec2, colour: Color32) {
        let area = egui::Rect::from_two_pos(self.pen.point(from), self.pen.point(to));
        self.pen.painter.rect(area, 0.0, colour.gamma_multiply(0.12), (1.0, colour), egui::StrokeKind::Middle);
    }

    fn things_of(&self, spawn: usize) -> impl Iterator<Item = (Id, Vec2)> {
        self.editor
            .scene
            .things
            .get(spawn)
            .into_iter()
            .flatten()
            .filter_map(|id| Some((*id, self.world.position(*id)?)))
    }

    /// Where the things are that a key names, by their ids, kinds or variants.
    fn named(&self, table: &Table, key: &str) -> Vec<Vec2> {
        let places = |name: String| match self.editor.scene.cast.get(&name) {
            Some(id) => Vec::from_iter(self.world.position(*id)),
            None => {
                let is_it =
                    |it: Prefab| [Some(it.kind.into()), it.variant.map(|it| it.as_str())].contains(&Some(&*name));
                let spawns = self.editor.document.at_rest().spawns().iter().enumerate();
                spawns
                    .filter(|(_, it)| is_it(it.kind))
                    .flat_map(|(it, _)| self.things_of(it))
                    .map(|(_, at)| at)
                    .collect()
            }
        };
        self.editor.toml().strings(table, key).into_iter().flat_map(places).collect()
    }

    fn lights(&self) {
        let lit = self.world.ids().into_iter().filter_map(|id| {
            let radius = self.world.read::<Lights>(id)?.0.iter().map(|light| light.radius).reduce(f32::max)?;
            Some((self.world.position(id).filter(|at| self.is_in_view(*at))?, radius))
        });
        let lit: Vec<_> = lit.take(MOST_LIGHTS + 1).collect();
        for &(at, radius) in lit.iter().filter(|_| lit.len() <= MOST_LIGHTS) {
            self.pen.ring(at, radius, Color32::from_rgb(0xff, 0xe0, 0x8a).gamma_multiply(0.25));
        }
    }

    fn triggers(&self) {
        let (toml, at_rest) = (self.editor.toml(), self.editor.document.at_rest());
        let spawns = (0..at_rest.spawns().len()).filter(|spawn| at_rest.waits(*spawn));
        let spawns = spawns.map(|it| (Table::spawn(it), self.things_of(it).next().map(|(_, at)| at)));
        let acts = toml.entries(List::Act).map(|act| (act.clone(), self.named(&act, "who").pop()));
        for (table, at) in spawns.chain(acts) {
            let mut causes = [self.named(&table, "when.dead"), self.named(&table, "when.who")].concat();
            if let Some(near) = toml.point(&table, "when.near") {
                self.pen.ring(near, toml.number(&table, "when.within").unwrap_or(2.0), CALM);
                causes.push(near);
            }
            for (from, to) in causes.into_iter().filter_map(|cause| Some((self.pen.point(cause), self.pen.point(at?))))
            {
                let (stroke, way) = (Stroke::new(1.5, CALM.gamma_multiply(0.7)), (to - from).normalized());
                self.pen.painter.line_segment([from, to], stroke);
                self.pen.painter.arrow(from.lerp(to, 0.5) - way * 30.0, way * 30.0 * f32::from(from != to), stroke);
            }
        }
    }

    fn goal(&self) {
        let toml = self.editor.toml();
        if let Some(at) = toml.point(&Table::Goal, "reach") {
            self.pen.ring(at, toml.number(&Table::Goal, "within").unwrap_or(2.0), GOOD);
            self.pen.label(at, "reach", GOOD);
        }
        for (key, colour) in [("kill", ALARM), ("light", GOOD), ("defend", GOOD)] {
            let places = self.named(&Table::Goal, key).into_iter().filter(|at| self.is_in_view(*at));
            places.for_each(|at| self.pen.ring(at, 0.9, colour));
        }
    }

    fn things(&self) {
        let (at_rest, figures) = (self.editor.document.at_rest(), self.world.resource::<Figures>());
        let is_close = self.pen.camera_view.zoom < 4.5;
        for (index, spawn) in at_rest.spawns().iter().enumerate() {
            let is_selected = self.editor.selection.contains(&index);
            for (id, at) in self.things_of(index).filter(|(_, at)| self.is_in_view(*at)) {
                let below = at - Vec2::Y * 0.7 * self.pen.camera_view.zoom;
                if is_close && at_rest.waits(index) {
                    self.pen.label(below, "later", CALM);
                } else if is_close && (figures.bounds(id).is_none() || self.world.has::<parts::Parts>(id)) {
                    self.pen.label(below, &spawn.kind.to_string(), FAINT);
                }
                if is_selected {
                    self.pen.ring(at, 1.2, ACCENT);
                }
            }
            if is_selected && spawn.radius > 0.0 {
                self.pen.ring(spawn.at, spawn.radius, ACCENT.gamma_multiply(0.5));
            }
        }
    }

    fn links_of_a_post(&self, at: Vec2, post: &Post, itself: Option<Id>) {
        self.pen.ring(at, self.world.world_tuning::<PostTuning>().link_range, ACCENT.gamma_multiply(0.5));
        let partners = post::partners_for(self.world, at, &post.post_type, itself);
        partners.into_iter().filter_map(|it| self.world.position(it)).for_each(|to| self.pen.line(at, to, ACCENT));
    }

    fn tool(&self, at: Vec2) {
        let (tools, map) = (&self.editor.tools, self.editor.document.at_rest().map());
        match (&tools.gesture, self.editor.tab) {
            (Some(Gesture { deed: Deed::Box, from, to, .. }), _) => self.frame(*from, *to, ACCENT),
            (Some(Gesture { deed: Deed::Move, .. }), _) => {
                for (id, at) in self.editor.selection.iter().flat_map(|spawn| self.things_of(*spawn)).take(MOST_LIGHTS)
                {
                    self.world.read(id).into_iter().for_each(|post| self.links_of_a_post(at, post, Some(id)));
                }
            }
            (_, Tab::Ground) if tools.pick.is_none() => {
                let size = if tools.shape == Shape::Brush { tools.brush_size } else { 1 };
                for middle in
                    ground::stroke(map, at, at, size).collect::<ground::Cells>().iter().map(|it| map.centre_of(*it))
                {
                    self.frame(middle - TILE / 2.0, middle + TILE / 2.0, ACCENT);
                }
            }
            (_, Tab::Place) if let Some(prefab) = tools.prefab => {
                self.pen.ring(at, 0.8, ACCENT);
                if prefab.kind == Kind::LanternPost {
                    self.links_of_a_post(at, &Post::default(), None);
                }
            }
            _ => {
                let Some(index) = cave::spawn_at(self.world, self.editor, at) else { return };
                self.things_of(index).for_each(|(_, at)| self.pen.ring(at, 1.2, ACCENT.gamma_multiply(0.5)));
                let at_rest = self.editor.document.at_rest();
                let Some(spawn) = at_rest.spawns().get(index) else { return };
                let id = spawn.name.as_ref().map_or(String::new(), |id| format!(" ({id})"));
                let words = pictures::name_of(spawn.kind, at_rest.variants()) + &id;
                self.pen.label(at + Vec2::Y * self.pen.camera_view.zoom * 1.2, &words, ACCENT);
            }
        }
    }
}
