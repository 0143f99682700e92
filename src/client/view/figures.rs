//! The things of the simulation, as figures: which drawing, which clip, which way round.

use bevy::ecs::query::QueryData;
use bevy::math::Affine2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::canvas::{Brush, Canvas, Layer, Shading};
use super::puppet::{Puppet, Spring};
use super::{Lens, to_stage};
use crate::client::Frame;
use crate::client::art::{Art, Drawing, noise};
use crate::client::input::Focus;
use crate::client::session::{BeforeTick, SceneTime, Staged};
use crate::sim::combat::Fighter;
use crate::sim::core::graph::{InState, StateName};
use crate::sim::core::physics::Body;
use crate::sim::core::{Facing, Id, Position, Tagged, Tags};
use crate::sim::creatures::worm::Lure;
use crate::sim::items::inventory::Inventory;
use crate::sim::items::loot::Flung;
use crate::sim::items::{Held, Item, WornSlot};
use crate::sim::kinds::Kind;

pub fn plugin(app: &mut App) {
    app.init_resource::<Figures>()
        .add_observer(remember_positions)
        .add_systems(Update, (track.in_set(Frame::Follow), paint_figures.in_set(Frame::Paint)));
}

/// A move longer than this in one tick is a teleport, and is not smoothed.
const LONGEST_STRIDE: f32 = 3.5;
/// How long a struck figure holds its pose, and how long it stays bleached, in ticks.
const HIT_FREEZE: f32 = 2.0;
const HIT_FLASH: f32 = 5.0;

/// What the view keeps about each thing in the world.
#[derive(Resource, Default)]
pub struct Figures(HashMap<Id, Figure>);

#[derive(Default)]
struct Figure {
    before_tick: Vec2,
    shown: Vec2,
    faces_left: bool,
    springs: Vec<Spring>,
    /// When it was last struck, and the way that the blow went.
    struck: Option<(f32, Vec2)>,
    /// On the stage, as last painted. `None` when out of view.
    bounds: Option<Rect>,
    is_present: bool,
}

impl Figures {
    /// Where it is shown to stand, between ticks.
    pub fn ground_point(&self, id: Id) -> Option<Vec2> {
        self.0.get(&id).map(|figure| figure.shown)
    }

    pub fn bounds(&self, id: Id) -> Option<Rect> {
        self.0.get(&id)?.bounds
    }

    /// The figures over a stage point, the best fit first.
    pub fn under(&self, point: Vec2) -> Vec<Id> {
        let over = |(id, figure): (&Id, &Figure)| {
            figure.bounds.filter(|area| area.inflate(0.1).contains(point)).map(|area| (*id, area))
        };
        let mut found: Vec<_> = self.0.iter().filter_map(over).collect();
        found.sort_by(|(_, a), (_, b)| a.center().distance(point).total_cmp(&b.center().distance(point)));
        found.into_iter().map(|(id, _)| id).collect()
    }

    pub fn strike(&mut self, id: Id, tick: f32, direction: Vec2) {
        if let Some(figure) = self.0.get_mut(&id) {
            figure.struck = Some((tick, direction));
        }
    }
}

fn remember_positions(_: On<BeforeTick>, things: Query<(&Id, &Position)>, mut figures: ResMut<Figures>) {
    for (id, position) in &things {
        if let Some(figure) = figures.0.get_mut(id) {
            figure.before_tick = position.0;
        }
    }
}

pub fn track(
    things: Query<(&Id, &Position)>,
    time: Res<SceneTime>,
    mut figures: ResMut<Figures>,
    mut staged: MessageReader<Staged>,
) {
    if staged.read().count() > 0 {
        figures.0.clear();
    }
    for (id, &Position(at)) in &things {
        let figure = figures.0.entry(*id).or_insert_with(|| Figure { before_tick: at, ..default() });
        let is_smooth = figure.before_tick.distance(at) <= LONGEST_STRIDE;
        figure.shown = if is_smooth { figure.before_tick.lerp(at, time.blend) } else { at };
        figure.is_present = true;
    }
    figures.0.retain(|_, figure| std::mem::take(&mut figure.is_present));
}

#[derive(QueryData)]
struct Thing {
    id: &'static Id,
    kind: &'static Kind,
    facing: &'static Facing,
    tags: &'static Tagged,
    state: Option<&'static InState>,
    body: Option<&'static Body>,
    inventory: Option<&'static Inventory>,
    flung: Option<&'static Flung>,
    lure: Option<&'static Lure>,
    is_item: Has<Item>,
    is_creature: Has<Fighter>,
}

impl ThingItem<'_, '_> {
    fn is(&self, any: Tags) -> bool {
        self.tags.all().intersects(any)
    }

    /// A lure must look, turn and sway by the same rules as a plant, or it would give itself away.
    fn is_rooted(&self) -> bool {
        !self.is_creature || self.is(Tags::LURE) || self.state.is_some_and(|state| state.name == StateName::WindUp)
    }

    fn clip_name(&self) -> &'static str {
        match self.state.map(|state| state.name) {
            Some(StateName::Lure) if self.lure.is_some_and(|lure| lure.lingerer.is_some()) => "stir",
            Some(StateName::Swing) if self.inventory.is_some_and(|held| held.worn(WornSlot::Hand).is_none()) => "punch",
            Some(state) => state.into(),
            None => "idle",
        }
    }

    fn drawing<'a>(&self, art: &'a Art) -> Option<&'a Drawing> {
        let name = match self.kind {
            _ if self.is(Tags::PLAYERGHOST) => "figures/ghost".into(),
            kind if self.is_item => format!("items/{kind}"),
            kind => format!("figures/{kind}"),
        };
        let Vec2 { x, y } = self.facing.0;
        let view = (y.abs() > 1.3 * x.abs()).then_some(if y > 0.0 { "back" } else { "front" });
        let turned = view.and_then(|view| art.drawing(&format!("{name}.{view}")));
        turned.filter(|drawing| drawing.clip(self.clip_name()).is_some()).or_else(|| art.drawing(&name))
    }

    fn shadow_radius(&self) -> f32 {
        match self.body {
            _ if self.is_item => 0.3,
            Some(body) if !self.is(Tags::LURE) => body.radius.max(0.35),
            _ => 0.45,
        }
    }

    /// A creature above ground can always be made out, without lighting the ground around it.
    fn least_light(&self) -> f32 {
        match self.is_creature {
            true if self.is(Tags::PLAYER) => 0.3,
            true if self.is(Tags::DIRT) => 0.4,
            true if !self.is(Tags::INVISIBLE) => 0.72,
            _ => 0.0,
        }
    }
}

fn paint_figures(
    things: Query<Thing, With<Position>>,
    kinds: Query<(&Id, &Kind), With<Held>>,
    art: Res<Art>,
    lens: Res<Lens>,
    time: Res<SceneTime>,
    focus: Res<Focus>,
    mut figures: ResMut<Figures>,
    mut canvas: ResMut<Canvas>,
) {
    let near_view = lens.view.inflate(4.5);
    for thing in &things {
        let Some(figure) = figures.0.get_mut(thing.id) else { continue };
        let foot = to_stage(figure.shown);
        figure.bounds = None;
        let Some(drawing) = near_view.contains(foot).then(|| thing.drawing(&art)).flatten() else { continue };

        if thing.is_rooted() {
            figure.faces_left = noise(thing.id.0 as i32, 0, 30) < 0.5;
        } else if thing.facing.0.x.abs() > 0.05 {
            figure.faces_left = thing.facing.0.x < 0.0;
        }
        let (since_struck, knock) =
            figure.struck.map_or((f32::MAX, Vec2::ZERO), |(tick, way)| (time.ticks - tick, way));
        let sting = (1.0 - since_struck / HIT_FLASH).clamp(0.0, 1.0);
        let now = if since_struck < HIT_FREEZE { time.ticks - since_struck.max(0.0) } else { time.ticks };

        let clip = drawing.clip(thing.clip_name()).or_else(|| drawing.clip("idle"));
        let tick = match (clip.and_then(|clip| clip.period), thing.state) {
            // Plants sway together, by the world's clock. Half a period undoes what mirroring does to a sway.
            (Some(period), Some(_)) if thing.is_rooted() => now + if figure.faces_left { period / 2.0 } else { 0.0 },
            (_, Some(state)) => (now - state.since as f32).max(0.0),
            (_, None) => now + thing.id.0 as f32 * 17.0,
        };

        let lift = thing.flung.map_or(0.0, |flung| flung.height(time.ticks));
        let mirror = Vec2::new(if figure.faces_left { -1.0 } else { 1.0 }, 1.0);
        let root =
            Affine2::from_scale_angle_translation(mirror, 0.0, foot + Vec2::Y * lift + to_stage(knock) * 0.22 * sting);
        let is_focus = focus.prompt().is_some_and(|prompt| prompt.action.target() == *thing.id);
        let brush = Brush {
            shading: Shading::Lit(thing.least_light().max(if is_focus { 0.9 } else { 0.0 })),
            flash: (0.85 * sting).max(if is_focus { 0.07 } else { 0.0 }),
            ..Brush::new(Layer::Standing, foot)
        };
        let worn = |slot: WornSlot| {
            let item = thing.inventory?.worn(slot)?;
            art.drawing(&format!("held/{}", kinds.iter().find(|(id, _)| **id == item)?.1))
        };

        figure.springs.resize(drawing.parts.len(), Spring::default());
        canvas.shadow(&art, foot, thing.shadow_radius());
        let puppet = Puppet::posed(drawing, root, clip, tick, &mut figure.springs, time.delta);
        figure.bounds = Some(puppet.paint(&mut canvas, &art, brush, &worn)).filter(|bounds| !bounds.is_empty());
    }
}
