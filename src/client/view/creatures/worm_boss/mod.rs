//! The worm boss. Its pieces light, flash and flinch by the chunk, so they are painted together and not as figures.

mod arch;
mod body;

use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::Frame;
use crate::client::art::noise;
use crate::client::view::canvas::{Brush, Layer, Shading};
use crate::client::view::composite::{self, Painter};
use crate::client::view::figures::{self, Overrides, sting_after};
use crate::client::view::{DEPTH, Figures, WARNING, to_stage};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{InState, StateName};
use crate::sim::core::{Access, Clock, Facing, Id, Kind, TICKS_PER_SEC, Tagged, Tags};
use crate::sim::creatures::worm_boss::{
    Arches, Arrival, CROSSING, Chunk, FALL, Head, InChunk, Segment, Shock, WormBossTuning,
};
use crate::sim::rules::parts::Parts;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, share_shocks.in_set(Frame::Follow).after(figures::track));
    app.add_systems(Update, composite::painting(paint));
}

const OWN_LIGHT: f32 = 0.78;

/// A shock to one piece shows on all.
fn share_shocks(
    worms: Query<(&Shock, &Parts)>,
    things: Query<(&Id, &Tagged), With<InChunk>>,
    clock: Res<Clock>,
    mut figures: ResMut<Figures>,
) {
    for (_, parts) in worms.iter().filter(|(shock, _)| clock.0 < shock.ends) {
        for (id, _) in things.iter().filter(|(id, tags)| tags.all().contains(Tags::HOSTILE) && parts.0.contains(id)) {
            figures.set_overrides(*id, Overrides { is_sparking: true, ..default() });
        }
    }
}

fn paint(painter: &mut Painter) {
    let world = painter.world;
    for id in painter.near_view(16.0, |id| world.is(id, Tags::WORM_BOSS_PIECE)) {
        let (Some(at), Some(state)) = (world.position(id), world.read::<InState>(id)) else { continue };
        let piece = Piece { id, foot: to_stage(at), state: state.name, age: painter.age(id), lasts: state.lasts };
        match world.kind(id) {
            Some(Kind::WormBossDirt) => painter.mound(piece),
            Some(Kind::WormBossHead | Kind::WormBossTail) => painter.end(piece),
            Some(Kind::WormBossSegment) if piece.state == Burst || !world.has::<InChunk>(id) => painter.remains(piece),
            _ => {}
        }
    }
    // Its arches can be in view while the worm itself is far off.
    for worm in painter.near_view(120.0, |id| world.has::<Arches>(id)) {
        for chunk in world.read::<Arches>(worm).iter().flat_map(|arches| &arches.chunks) {
            painter.body(InChunk { worm, number: chunk.number }, chunk);
        }
    }
}

/// Where those of its mounds that still stand are, on the ground.
pub fn mound_points(chunk: &Chunk) -> impl Iterator<Item = Vec2> + use<> {
    [chunk.start_mound.and(Some(chunk.start)), chunk.end_mound.and(chunk.end)].into_iter().flatten()
}

#[derive(Clone, Copy)]
struct Piece {
    id: Id,
    foot: Vec2,
    state: StateName,
    age: f32,
    lasts: Option<u32>,
}

impl Piece {
    /// How far it is through its state, from 0 to 1.
    fn share(self) -> f32 {
        self.lasts.map_or(0.0, |lasts| (self.age / lasts.max(1) as f32).min(1.0))
    }
}

impl Painter<'_> {
    /// The highlight, and the flash of a hit or a laser, spread to the whole chunk.
    fn brush(&self, link: InChunk) -> Brush {
        let chunk = link.get(self.world);
        let is_focus = chunk.is_some() && self.focus.and_then(|focus| InChunk::of(self.world, focus)) == Some(link);
        let sting = chunk.and_then(|chunk| chunk.struck).map_or(0.0, |tick| sting_after(self.time.ticks - tick as f32));
        let figures = self.world.resource::<Figures>();
        let mounds = chunk.into_iter().flat_map(|chunk| [chunk.start_mound, chunk.end_mound]).flatten();
        let dazzle = mounds.map(|mound| figures.dazzle(mound, self.time.ticks)).fold(Vec3::ZERO, Vec3::max);
        Brush {
            colour: self.tint(link.worm) + dazzle,
            shading: Shading::Lit(if is_focus { 0.95 } else { OWN_LIGHT }),
            flash: (0.55 * sting).max(if is_focus { 0.04 } else { 0.0 }),
            bloom: 0.55,
            ..Brush::new(Layer::Standing, Vec2::ZERO)
        }
    }

    fn brush_for(&self, piece: Piece) -> Brush {
        let link = InChunk::of(self.world, piece.id).unwrap_or(InChunk { worm: piece.id, number: 0 });
        Brush { foot: piece.foot, ..self.brush(link) }
    }

    fn mound(&mut self, piece: Piece) {
        const LIP_DEPTH: f32 = 0.35;
        let clip = match piece.state {
            Swell => ("swell", piece.share() * 45.0),
            // A mound at the end of the body waits for the last of it before it falls in.
            CaveIn | Sink => ("sink", piece.age + 15.0 - piece.lasts.unwrap_or(15) as f32),
            state => (state.into(), piece.age),
        };
        // It is earth, and not hide, so it takes little of a tint.
        let hide = self.brush_for(piece);
        let brush =
            Brush { shading: Shading::Lit(0.55), colour: hide.colour + 0.7 * (1.0 - self.tint(piece.id)), ..hide };
        let scale = self.scale(piece.id);
        let root = Affine2::from_scale_angle_translation(Vec2::splat(scale), 0.0, piece.foot);
        let back = self.stamp("figures/worm_boss_dirt", root, Some(clip), Brush { layer: Layer::Floor, ..brush });
        let in_front = Brush { foot: piece.foot - Vec2::Y * LIP_DEPTH, ..brush };
        let lip = self.stamp("figures/worm_boss_dirt.lip", root, Some(clip), in_front);
        self.bounds.push((
            piece.id,
            back.union(lip).intersect(Rect::from_center_half_size(piece.foot, Vec2::new(1.7, 1.1) * scale)),
        ));
        self.danger(piece);
    }

    /// A ring at the reach of the coming pound, and then the pound's own wave running out to it.
    fn danger(&mut self, piece: Piece) {
        let tuning = &self.world.tuning::<WormBossTuning>(piece.id);
        match piece.state {
            Rumble | Swell => {
                let left = piece.lasts.unwrap_or(0) as f32 - piece.age;
                let along = (1.0 - left / (1.5 * TICKS_PER_SEC as f32)).max(0.0);
                self.canvas.warning_ring(self.art, piece.foot, tuning.pound.outer.1, along);
                let jaws = Brush { layer: Layer::Floor, ..Brush::glow(WARNING, 0.4 * along) };
                self.canvas.blot(self.art, piece.foot, Vec2::new(1.0, DEPTH) * tuning.bite.range * 1.4, &jaws);
            }
            Open => {
                let radius = tuning.pound.inner.lerp(tuning.pound.outer.1, piece.share());
                let brush = Brush { alpha: 0.7 * (1.0 - piece.share().powi(3)), ..self.brush_for(piece) };
                for puff in 0..20 {
                    let way = Vec2::from_angle(
                        (puff as f32 + noise(piece.id.0 as i32, puff, 90)) * std::f32::consts::TAU / 20.0,
                    );
                    let foot = piece.foot + to_stage(way * radius);
                    let transform =
                        Affine2::from_scale_angle_translation(Vec2::splat(1.5), puff as f32, foot + Vec2::Y * 0.3);
                    self.stamp(
                        "fx/dust",
                        transform,
                        None,
                        Brush { foot, shading: Shading::Lit(0.6), flash: 0.0, ..brush },
                    );
                }
            }
            _ => {}
        }
    }

    /// The head or the tail.
    fn end(&mut self, piece: Piece) {
        let arrival = self.world.read::<Head>(piece.id).map(|head| head.arrival);
        let since_death = InChunk::of(self.world, piece.id).map_or(piece.age, |link| self.age(link.worm));
        let collapse = if piece.state == DeathEnded { (4.0 * (1.0 - piece.share())).min(1.0) } else { 1.0 };
        let (clip, alpha) = match (piece.state, arrival) {
            (_, Some(Arrival::Buried)) => {
                (("death_underground", since_death), (1.0 - (since_death - 45.0) / 180.0).min(collapse))
            }
            (Emerge, Some(Arrival::Biting)) => (("emerge_bite", piece.age), 1.0),
            (Emerge, Some(Arrival::Full)) => (("emerge_full", piece.age), 1.0),
            (state, _) => ((state.into(), piece.age), collapse),
        };
        let mirror =
            if self.world.read::<Facing>(piece.id).is_some_and(|facing| facing.0.x < 0.0) { -1.0 } else { 1.0 };
        let root =
            Affine2::from_scale_angle_translation(Vec2::new(mirror, 1.0) * self.scale(piece.id), 0.0, piece.foot);
        let name = if arrival.is_some() { "figures/worm_boss_head" } else { "figures/worm_boss_tail" };
        let bounds = self.stamp(name, root, Some(clip), Brush { alpha: alpha.max(0.0), ..self.brush_for(piece) });
        self.bounds.push((piece.id, bounds));
    }

    /// A burst segment falls from where it flew, and fades.
    fn remains(&mut self, piece: Piece) {
        let flown = self.world.read::<Segment>(piece.id).map_or(0.0, |segment| segment.progress as f32);
        let flown = arch::height(flown / CROSSING as f32);
        let fallen = (piece.age / FALL as f32).min(1.0);
        let spin = (noise(piece.id.0 as i32, 0, 91) - 0.5) * (0.5 + 4.0 * (1.0 - fallen));
        let place = piece.foot + Vec2::Y * (flown + 3.0 * fallen) * (1.0 - fallen);
        let brush = Brush {
            alpha: (2.0 * (1.0 - piece.share())).min(1.0),
            colour: self.tint(piece.id),
            shading: Shading::Lit(0.6),
            flash: 0.7 * sting_after(piece.age),
            ..Brush::new(Layer::Standing, piece.foot)
        };
        let bounds = self.stamp(
            "fx/boss-ring-burst",
            Affine2::from_scale_angle_translation(Vec2::splat(self.scale(piece.id)), spin, place),
            None,
            brush,
        );
        self.bounds.push((piece.id, bounds));
    }
}
