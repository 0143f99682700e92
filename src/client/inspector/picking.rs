//! Clicking and dragging in the cave.

use bevy::prelude::*;
use bevy_egui::egui;

use super::special::LaserOptions;
use super::{Inspector, Tab};
use crate::client::input::Pointer;
use crate::client::view::{CameraView, Figures, to_ground};
use crate::sim::core::{Access, Id, Prefab, Variants, grid, physics};
use crate::sim::edit::Edit;
use crate::sim::rules::parts;

/// How near a click must be to the mark of something that has no picture.
const MARK_REACH: f32 = 0.5;
/// In pixels. A shorter move is a click by an unsteady hand.
const LEAST_DRAG: f32 = 8.0;

/// What the next click in the cave does, in place of selecting.
#[derive(strum::IntoStaticStr, Clone, Copy, PartialEq)]
pub enum Click {
    Spawn(Prefab),
    Paste,
    Teleport,
    Clone,
    #[strum(serialize = "Fire a laser")]
    Laser,
    #[strum(serialize = "Send a trail")]
    Trail,
}

#[derive(Clone, Copy)]
pub struct Drag {
    id: Id,
    /// Where the pointer last counted as being, in pixels.
    from: Vec2,
    has_moved: bool,
}

impl Inspector {
    pub(super) fn offer(&mut self, ui: &mut egui::Ui, click: Click) {
        let (label, was_chosen) = (<&str>::from(click), self.next_click == Some(click));
        let button = ui.add(egui::Button::new(label).selected(was_chosen)).on_hover_text("Then click in the cave");
        if self.mark(label, button).clicked() {
            self.next_click = (!was_chosen).then_some(click);
        }
    }
}

fn edits_of_a_click(world: &World, at: Vec2) -> Option<Vec<Edit>> {
    let inspector = world.resource::<Inspector>();
    let selected = inspector.selected;
    Some(match inspector.next_click? {
        Click::Spawn(kind) => inspector.panes.shown.contains(&Tab::Spawn).then(|| vec![Edit::Spawn { kind, at }])?,
        Click::Paste => inspector.clipboard.paste(world.resource::<Variants>(), at),
        Click::Teleport => vec![Edit::Teleport { id: selected?, to: at }],
        Click::Clone => vec![Edit::Clone { id: selected?, at }],
        Click::Laser => {
            let LaserOptions { scales, instead } = inspector.laser;
            vec![Edit::Laser { caster: selected?, at, scales, instead }]
        }
        Click::Trail => vec![Edit::SpikeTrail { owner: selected?, toward: at }],
    })
}

/// While the inspector is open, a click on a thing selects it instead of acting on it.
pub fn pick(world: &mut World) {
    let pointer = world.resource::<Pointer>();
    let Some(pixel) = pointer.at.filter(|_| pointer.is_pressed && world.resource::<Inspector>().is_open) else {
        return;
    };
    let stage = world.resource::<CameraView>().to_stage(pixel);
    let (at, under) = (to_ground(stage), candidates(world, stage));
    let edits = edits_of_a_click(world, at).unwrap_or_default();
    let inspector = world.resource_mut::<Inspector>().into_inner();
    let selected = inspector.selected;
    inspector.next_click.take_if(|_| !matches!(edits[..], [Edit::Spawn { .. }]));
    if !edits.is_empty() {
        inspector.edits.extend(edits);
    } else if let Some(&best) = under.first() {
        // A press on the selected thing may be the start of a drag, so it goes on to the next only once it is let go.
        let id = selected.filter(|id| under.contains(id)).unwrap_or(best);
        let next = under.iter().skip_while(|other| Some(**other) != selected).nth(1).copied().unwrap_or(best);
        inspector.select(id);
        inspector.drag = Some(Drag { id: next, from: pixel, has_moved: false });
    } else {
        return;
    }
    world.resource_mut::<Pointer>().take_press();
}

fn candidates(world: &World, stage: Vec2) -> Vec<Id> {
    let figures = world.resource::<Figures>();
    let mut found = grid::within(world, to_ground(stage), MARK_REACH, |id| figures.bounds(id).is_none());
    found.splice(..0, figures.under(stage));
    found
}

/// Moves the selected thing with the pointer. Without a move, selects the next thing under it.
pub fn drag(context: &egui::Context, world: &World, inspector: &mut Inspector) {
    let (Some(drag), Some(selected)) = (inspector.drag.take(), inspector.selected) else { return };
    let Some(pixel) = context.input(|input| input.pointer.latest_pos().filter(|_| input.pointer.primary_down())) else {
        inspector.selected = Some(if drag.has_moved { selected } else { drag.id });
        return;
    };
    let pixel = Vec2::new(pixel.x, pixel.y);
    inspector.drag = Some(drag);
    if pixel.distance(drag.from) > if drag.has_moved { 0.0 } else { LEAST_DRAG } {
        inspector.drag = Some(Drag { from: pixel, has_moved: true, ..drag });
        let whole = parts::whole_of(world, selected).filter(|_| physics::is_jointed(world, selected));
        let to = to_ground(world.resource::<CameraView>().to_stage(pixel));
        inspector.edits.extend(world.position(selected).map(|_| Edit::Teleport { id: whole.unwrap_or(selected), to }));
    }
}
