//! Creatures that are painted from many drawings at once, and not as one figure for each thing.

use bevy::ecs::schedule::ScheduleConfigs;
use bevy::ecs::system::ScheduleSystem;
use bevy::math::Affine2;
use bevy::prelude::*;

use super::canvas::{Brush, Canvas};
use super::figures::paint_figures;
use super::posing::PosedDrawing;
use super::{CameraView, Figures, to_ground};
use crate::client::Frame;
use crate::client::art::Art;
use crate::client::focus::Focus;
use crate::client::session::SceneTime;
use crate::sim::core::graph::InState;
use crate::sim::core::{Access, Id, Overlay, grid, overlay};

/// Runs after the figures, so that whatever asks for a thing's bounds can come after this.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Composites;

pub struct Painter<'a> {
    pub world: &'a World,
    pub canvas: &'a mut Canvas,
    pub art: &'a Art,
    pub time: &'a SceneTime,
    /// The thing that the prompt names.
    pub focus: Option<Id>,
    /// What can be pointed at, and where.
    pub bounds: Vec<(Id, Rect)>,
}

/// The system that runs a creature's painting.
pub fn painting(paint: fn(&mut Painter)) -> ScheduleConfigs<ScheduleSystem> {
    let system = move |world: &mut World| {
        let bounds = world.resource_scope(|world, mut canvas: Mut<Canvas>| {
            let focus = world.resource::<Focus>().prompt().map(|prompt| prompt.action.target());
            let (art, time) = (world.resource(), world.resource());
            let mut painter = Painter { world, canvas: &mut canvas, art, time, focus, bounds: Vec::new() };
            paint(&mut painter);
            painter.bounds
        });
        let mut figures = world.resource_mut::<Figures>();
        bounds.into_iter().for_each(|(id, area)| figures.set_bounds(id, area));
    };
    system.in_set(Frame::Paint).in_set(Composites).after(paint_figures)
}

impl Painter<'_> {
    /// What passes the filter in the picture, or within `margin` of it.
    pub fn near_view(&self, margin: f32, filter: impl Fn(Id) -> bool) -> Vec<Id> {
        let view = self.world.resource::<CameraView>().view;
        grid::within(self.world, to_ground(view.center()), to_ground(view.half_size()).length() + margin, filter)
    }

    /// How long a thing has been in its state, in that state's ticks and parts of one.
    pub fn age(&self, id: Id) -> f32 {
        self.world.read::<InState>(id).map_or(0.0, |state| state.shown_age(self.time.ticks))
    }

    pub fn tint(&self, id: Id) -> Vec3 {
        super::tint_of(Overlay::of(self.world, id))
    }

    pub fn scale(&self, id: Id) -> f32 {
        overlay::scale_of(self.world, id)
    }

    /// Paints a drawing, at a tick of one of its clips or at rest, and returns the area of what shows.
    pub fn stamp(&mut self, name: &str, root: Affine2, clip: Option<(&str, f32)>, brush: Brush) -> Rect {
        let Some(drawing) = self.art.drawing(name) else { return Rect::EMPTY };
        let (clip, tick) = clip.map_or((None, 0.0), |(name, tick)| (drawing.clip(name), tick));
        PosedDrawing::posed(drawing, root, clip, tick, &mut [], 0.0).paint(self.canvas, self.art, brush, &|_| None)
    }
}
