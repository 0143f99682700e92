//! The things of the simulation, as figures: where each is shown, and painting it there.

use bevy::math::Affine2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::appearance::{Thing, ThingItem};
use super::canvas::{Brush, Canvas, Layer, Shading};
use super::posing::{Gear, PosedDrawing, Spring};
use super::{BossFocus, CameraView, Mood, to_stage};
use crate::client::Frame;
use crate::client::art::{Art, Clip, Drawing, Look, noise};
use crate::client::focus::Focus;
use crate::client::session::{BeforeTick, Jumped, SceneTime, Session};
use crate::sim::core::graph::StateName;
use crate::sim::core::{Id, Position, Tags};

pub fn plugin(app: &mut App) {
    app.init_resource::<Figures>()
        .add_observer(remember_positions)
        .add_systems(Update, (track.in_set(Frame::Follow), paint_figures.in_set(Frame::Paint)));
}

/// A move longer than this in one tick is a teleport, and is not smoothed.
const LONGEST_STRIDE: f32 = 3.5;
/// How long a figure holds its pose for a blow of usual weight, and how long a struck one stays bleached, in ticks.
const HIT_FREEZE: f32 = 2.5;
const HIT_FLASH: f32 = 5.0;
/// What a laser's flash adds to a colour, and the share of that which goes each tick.
const DAZZLE: Vec3 = Vec3::new(0.0, 0.4, 1.5);
const DAZZLE_FADE: f32 = 0.075;
const RISE_TICKS: f32 = 14.0;

/// What the view keeps about each thing in the world.
#[derive(Resource, Default)]
pub struct Figures(HashMap<Id, Figure>);

#[derive(Default)]
struct Figure {
    before_tick: Vec2,
    shown: Vec2,
    faces_left: bool,
    springs: Vec<Spring>,
    mount_springs: Vec<Spring>,
    /// When it was last struck, and the way that the blow went, as long as the blow was heavy.
    struck: Option<(f32, Vec2)>,
    /// From when it holds its pose for a blow that it gave or took, and for how many ticks.
    frozen: Option<(f32, f32)>,
    /// When a laser last touched it, and when one last attacked it.
    grazed: Option<f32>,
    dazzled: Option<f32>,
    /// When it sprang up, if that was seen.
    risen: Option<f32>,
    /// On the stage, as last painted. `None` when out of view.
    bounds: Option<Rect>,
    /// A gestalt's alpha.
    opacity: Option<f32>,
    /// How loud a gestalt is. That goes by the rules' alpha, and not by the one that is drawn.
    volume: Option<f32>,
    overrides: Overrides,
    is_present: bool,
}

/// What a creature's own painter asks of a figure, for this frame.
#[derive(Default, Clone, Copy)]
pub struct Overrides {
    pub clip: Option<&'static str>,
    pub scale: Option<f32>,
    pub is_sparking: bool,
}

impl Figures {
    /// Where it is shown to stand, between ticks.
    pub fn ground_point(&self, id: Id) -> Option<Vec2> {
        self.0.get(&id).map(|figure| figure.shown)
    }

    pub fn bounds(&self, id: Id) -> Option<Rect> {
        self.0.get(&id)?.bounds
    }

    /// Each that was last painted: where it stands on the ground, and its bounds on the stage.
    pub fn in_view(&self) -> impl Iterator<Item = (Id, Vec2, Rect)> {
        self.0.iter().filter_map(|(id, figure)| Some((*id, figure.shown, figure.bounds?)))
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

    /// Whether something of over this height stands in front of a figure, as they were last painted.
    fn is_screened(&self, id: Id, height: f32) -> bool {
        let Some(own) = self.ground_point(id) else { return false };
        let heart = to_stage(own) + Vec2::Y;
        self.in_view()
            .any(|(_, at, bounds)| at.y < own.y && bounds.contains(heart) && bounds.max.y - to_stage(at).y > height)
    }

    /// How fresh its last hurt is, from 0 to 1.
    pub fn sting(&self, id: Id, tick: f32) -> f32 {
        self.0.get(&id).map_or(0.0, |figure| figure.sting(tick))
    }

    /// The colour that a laser's flash adds to it.
    pub fn dazzle(&self, id: Id, tick: f32) -> Vec3 {
        self.0.get(&id).map_or(Vec3::ZERO, |figure| figure.dazzle(tick))
    }

    pub fn graze(&mut self, id: Id, tick: f32) {
        if let Some(figure) = self.0.get_mut(&id) {
            figure.grazed = Some(tick);
        }
    }

    /// A laser's blow comes as its caster's, so only the touch in the same moment tells it from any other.
    pub fn dazzle_if_grazed(&mut self, id: Id, tick: f32) {
        if let Some(figure) = self.0.get_mut(&id).filter(|figure| figure.grazed == Some(tick)) {
            figure.dazzled = Some(tick);
        }
    }

    /// Moves a gestalt's alpha toward a goal. One that has just come into view takes it at once.
    pub fn fade(&mut self, id: Id, goal: f32, step: f32, volume: f32) {
        if let Some(figure) = self.0.get_mut(&id) {
            figure.volume = Some(volume);
            let shown = figure.opacity.filter(|_| figure.bounds.is_some());
            figure.opacity = Some(shown.map_or(goal, |alpha| alpha + (goal - alpha).clamp(-step, step)));
        }
    }

    /// How loud its sounds are, from 0 to 1.
    pub fn volume(&self, id: Id) -> f32 {
        self.0.get(&id).and_then(|figure| figure.volume).unwrap_or(1.0)
    }

    pub fn overrides(&self, id: Id) -> Overrides {
        self.0.get(&id).map_or(default(), |figure| figure.overrides)
    }

    /// Call it after [`track`], on every frame.
    pub fn set_overrides(&mut self, id: Id, overrides: Overrides) {
        if let Some(figure) = self.0.get_mut(&id) {
            figure.overrides = overrides;
        }
    }

    pub fn set_bounds(&mut self, id: Id, bounds: Rect) {
        if let Some(figure) = self.0.get_mut(&id) {
            figure.bounds = Some(bounds).filter(|bounds| !bounds.is_empty());
        }
    }

    pub fn raise(&mut self, id: Id, tick: f32) {
        if let Some(figure) = self.0.get_mut(&id) {
            figure.risen = Some(tick);
        }
    }

    pub fn strike(&mut self, id: Id, tick: f32, shove: Vec2) {
        if let Some(figure) = self.0.get_mut(&id) {
            figure.struck = Some((tick, shove));
        }
    }

    pub fn freeze(&mut self, id: Id, tick: f32, weight: f32) {
        if let Some(figure) = self.0.get_mut(&id) {
            figure.frozen = Some((tick, HIT_FREEZE * weight));
        }
    }
}

/// How fresh a hurt is after so many ticks, from 1 down to 0.
pub fn sting_after(ticks: f32) -> f32 {
    (1.0 - ticks / HIT_FLASH).clamp(0.0, 1.0)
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
    mut jumps: MessageReader<Jumped>,
) {
    if jumps.read().count() > 0 {
        figures.0.clear();
    }
    for (id, &Position(at)) in &things {
        let figure = figures.0.entry(*id).or_insert_with(|| Figure { before_tick: at, ..default() });
        let is_smooth = figure.before_tick.distance(at) <= LONGEST_STRIDE;
        figure.shown = if is_smooth { figure.before_tick.lerp(at, time.blend) } else { at };
        (figure.is_present, figure.overrides) = (true, default());
    }
    figures.0.retain(|_, figure| std::mem::take(&mut figure.is_present));
}

impl Figure {
    fn sting(&self, now: f32) -> f32 {
        self.struck.map_or(0.0, |(tick, _)| sting_after(now - tick))
    }

    /// The time that its pose is taken at. A new state is never held up by a blow in the last.
    fn clock(&self, thing: &ThingItem, now: f32) -> f32 {
        let holds = |(from, ticks): &(f32, f32)| {
            (*from..from + ticks).contains(&now) && thing.state.is_none_or(|state| state.since as f32 <= from + 1.0)
        };
        self.frozen.filter(holds).map_or(now, |(from, _)| from)
    }

    fn dazzle(&self, now: f32) -> Vec3 {
        DAZZLE * self.dazzled.map_or(0.0, |tick| (1.0 - DAZZLE_FADE * (now - tick)).clamp(0.0, 1.0))
    }

    /// Where its drawing goes on the stage. `sting` is how fresh its last hurt is, from 0 to 1.
    fn root(&mut self, thing: &ThingItem, ticks: f32, sting: f32) -> Affine2 {
        if thing.is_rooted() {
            self.faces_left = thing.may_be_mirrored() && noise(thing.id.0 as i32, 0, 30) < 0.5;
        } else if thing.facing.0.x.abs() > 0.05 {
            self.faces_left = thing.facing.0.x < 0.0;
        }
        let knock = to_stage(self.struck.map_or(Vec2::ZERO, |(_, way)| way)) * 0.3 * sting;
        let place = to_stage(self.shown) + Vec2::Y * thing.lift(ticks) + knock;
        match thing.is_a_missile() {
            true => Affine2::from_scale_angle_translation(
                Vec2::splat(thing.scale()),
                to_stage(thing.facing.0).to_angle(),
                place,
            ),
            false => Affine2::from_scale_angle_translation(
                Vec2::new(if self.faces_left { -1.0 } else { 1.0 }, 1.0)
                    * self.overrides.scale.or(thing.look().scale).unwrap_or(1.0)
                    * thing.scale(),
                0.0,
                place,
            ),
        }
    }

    fn clip_tick(&self, thing: &ThingItem, clip: Option<&Clip>, now: f32) -> f32 {
        match (clip.and_then(|clip| clip.period), thing.state) {
            (Some(_), _) if thing.is(Tags::LANTERN_WORM) => now + thing.id.0 as f32 * 37.0,
            // What shakes must do so on the tick of its state on which it is heard to rattle.
            (Some(_), Some(state)) if thing.look().loops_from_its_state => state.shown_age(now),
            // Plants sway together, by the world's clock. Half a period undoes what mirroring does to a sway.
            (Some(period), Some(_)) if thing.is_rooted() => now + if self.faces_left { period / 2.0 } else { 0.0 },
            (_, Some(state)) => state.shown_age(now),
            (_, None) => now + thing.id.0 as f32 * 17.0,
        }
    }
}

/// A mount has no state of its own while it is ridden: it runs and bites as its rider does.
fn mount_clip<'a>(mount: &'a Drawing, rider: &ThingItem, rider_clip: &str) -> Option<&'a Clip> {
    mount.clip(match rider.state.map(|state| state.name) {
        _ if rider_clip == "ride_swing" => "attack",
        Some(StateName::Dash) => "run",
        Some(name @ (StateName::Run | StateName::Hit | StateName::Falling)) => name.into(),
        _ => "idle",
    })
}

pub fn paint_figures(
    things: Query<Thing, With<Position>>,
    held: Query<Thing, Without<Position>>,
    art: Res<Art>,
    camera_view: Res<CameraView>,
    time: Res<SceneTime>,
    mood: Res<Mood>,
    focus: Res<Focus>,
    session: Res<Session>,
    boss_focus: Res<BossFocus>,
    mut figures: ResMut<Figures>,
    mut canvas: ResMut<Canvas>,
) {
    const HIP_HEIGHT: f32 = 0.45;
    const TALL: f32 = 2.5;
    const TOWERING: f32 = 5.5;
    const MELEE: f32 = 8.0;
    // The coils of a giant have no bounds to ask about.
    let screened = session.player.filter(|player| boss_focus.boss.is_some() || figures.is_screened(*player, TALL));
    let is_behind_a_giant = screened.is_some_and(|player| figures.is_screened(player, TOWERING));
    // Beside a boss, so do the small foes that are upon the player.
    let melee = screened.filter(|_| boss_focus.boss.is_some()).and_then(|player| figures.ground_point(player));
    let near_view = camera_view.view.inflate(5.5);
    let find_held = |id| held.iter().find(|thing| *thing.id == id);
    let kind_of = |id| find_held(id).map(|thing| *thing.kind);
    let gear = |wearer: &ThingItem, slot, view| {
        let item = find_held(wearer.inventory?.worn(slot)?)?;
        let (kind, view) = (item.kind, if item.is_spent() { ".spent" } else { view });
        let drawing = art.drawing(&format!("held/{kind}{view}")).or_else(|| art.drawing(&format!("held/{kind}")))?;
        Some(Gear { drawing, tint: item.own_tint(), scale: item.scale() })
    };
    for thing in &things {
        let Some(figure) = figures.0.get_mut(thing.id) else { continue };
        let foot = to_stage(figure.shown);
        figure.bounds = None;
        let is_shown = near_view.contains(foot) && !thing.is(Tags::DEVOURED) && !Look::of(*thing.kind).is_composite;
        let Some(clip_name) = is_shown.then(|| figure.overrides.clip.unwrap_or_else(|| thing.clip_name(&kind_of)))
        else {
            continue;
        };
        let Some((drawing, view)) = thing.drawing(&art, clip_name) else { continue };

        let sting = figure.sting(time.ticks);
        let now = figure.clock(&thing, time.ticks);
        let rising = figure.risen.map(|tick| now - tick).filter(|age| *age < RISE_TICKS);
        let clip = drawing.clip(rising.map_or(clip_name, |_| "rise")).or_else(|| drawing.clip("idle"));
        let mut root = figure.root(&thing, time.ticks, sting);
        let tick = rising.unwrap_or(figure.clip_tick(&thing, clip, now));

        let is_focus = focus.prompt().is_some_and(|prompt| prompt.action.target() == *thing.id);
        let tint = thing.tint(time.seconds(), mood.madness);
        let brush = Brush {
            colour: tint.xyz() + figure.dazzle(time.ticks),
            alpha: tint.w * figure.opacity.map_or(1.0, |opacity| if is_focus { opacity.max(0.7) } else { opacity }),
            shading: Shading::Lit(thing.least_light().max(if is_focus { 0.9 } else { 0.0 })),
            flash: (sting * figure.struck.map_or(0.0, |(_, shove)| (0.5 + 0.3 * shove.length()).min(1.0)))
                .max(if is_focus { 0.07 } else { 0.0 }),
            ..Brush::new(if thing.lies_flat() { Layer::Floor } else { Layer::Standing }, foot)
        };
        canvas.shadow(&art, foot, thing.shadow_radius());

        let mut bounds = Rect::EMPTY;
        if let Some(mount) = thing.riding.and_then(|riding| find_held(riding.0))
            && let Some(steed) = art.drawing_of(*mount.kind)
        {
            figure.mount_springs.resize(steed.parts.len(), Spring::default());
            let posed = PosedDrawing::posed(
                steed,
                root * Affine2::from_scale(Vec2::splat(mount.scale())),
                mount_clip(steed, &thing, clip_name),
                tick,
                &mut figure.mount_springs,
                time.delta,
            );
            let brush = Brush { colour: brush.colour * mount.own_tint(), ..brush };
            bounds = posed.paint(&mut canvas, &art, brush, &|slot| gear(&mount, slot, ""));
            root.translation = posed.joint("seat").map_or(root.translation, |seat| seat - Vec2::Y * HIP_HEIGHT);
        }
        figure.springs.resize(drawing.parts.len(), Spring::default());
        let posed = PosedDrawing::posed(drawing, root, clip, tick, &mut figure.springs, time.delta);
        bounds = bounds.union(posed.paint(&mut canvas, &art, brush, &|slot| gear(&thing, slot, view)));
        if let Some((goods, place)) = thing.on_show(&art, &kind_of, session.player, time.seconds()) {
            let on_top = PosedDrawing::at_rest(goods, Affine2::from_translation(root.translation) * place);
            bounds =
                bounds.union(on_top.paint(&mut canvas, &art, Brush { shading: Shading::Lit(0.9), ..brush }, &|_| None));
        }
        figure.bounds = Some(bounds).filter(|bounds| !bounds.is_empty());
        let is_the_player = screened == Some(*thing.id);
        let is_a_small_foe =
            thing.is(Tags::HOSTILE) && !thing.is(Tags::EPIC | Tags::DEAD) && bounds.height() < TOWERING;
        if is_the_player || is_a_small_foe && melee.is_some_and(|player| player.distance(figure.shown) < MELEE) {
            let (layer, shading) = (Layer::Foremost, Shading::Lit(0.85));
            let mut showing_through = Brush { layer, shading, alpha: 0.8 * brush.alpha, bloom: 0.0, ..brush };
            if is_the_player && is_behind_a_giant {
                // A dark gap in it, since a bright body swallows an outline.
                let gap = Brush { colour: Vec3::ZERO, flash: 0.0, ..showing_through };
                canvas.blot(&art, foot + Vec2::Y * 1.1, Vec2::new(1.5, 2.0), &gap);
                showing_through.alpha = brush.alpha;
            }
            posed.paint(&mut canvas, &art, showing_through, &|slot| gear(&thing, slot, view));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_laser_flashes_only_what_it_attacks() {
        let (mut figures, id) = (Figures::default(), Id(1));
        figures.0.insert(id, Figure::default());
        figures.graze(id, 5.0);
        figures.dazzle_if_grazed(id, 6.0);
        assert_eq!(figures.0.get(&id).unwrap().dazzled, None);
        figures.graze(id, 7.0);
        figures.dazzle_if_grazed(id, 7.0);
        assert_eq!(figures.0.get(&id).unwrap().dazzled, Some(7.0));
        assert_eq!([7.0, 21.0].map(|tick| figures.dazzle(id, tick)), [DAZZLE, Vec3::ZERO]);
    }
}
