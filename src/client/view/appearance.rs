//! Which drawing and which clip stand for a thing.

use bevy::ecs::query::QueryData;
use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::art::{Art, Drawing, Look};
use crate::sim::catalog::KindExt;
use crate::sim::core::graph::{Cause, InState, StateName};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::Body;
use crate::sim::core::{Altitude, Facing, Id, Kind, Overlaid, Tagged, Tags};
use crate::sim::expedition::offering::Offering;
use crate::sim::expedition::stall::Goods;
use crate::sim::lanterns::post::Post;
use crate::sim::rules::combat::projectile::Flight;
use crate::sim::rules::combat::{Combat, Fighter};
use crate::sim::rules::items::inventory::Inventory;
use crate::sim::rules::items::loot::Flung;
use crate::sim::rules::items::red_lantern::PaperLanternFuel;
use crate::sim::rules::items::{Item, WornSlot};
use crate::sim::rules::riding::Riding;

/// A stun longer than this is a reeling one.
const SHORT_STUN: u32 = 10;
#[derive(QueryData)]
pub struct Thing {
    pub id: &'static Id,
    pub kind: &'static Kind,
    pub facing: &'static Facing,
    pub state: Option<&'static InState>,
    pub inventory: Option<&'static Inventory>,
    pub riding: Option<&'static Riding>,
    goods: Option<&'static Goods>,
    offering: Option<&'static Offering>,
    overlaid: Option<&'static Overlaid>,
    is_flying: Has<Flight>,
    combat: Option<&'static Combat>,
    tags: &'static Tagged,
    body: Option<&'static Body>,
    flung: Option<&'static Flung>,
    altitude: Option<&'static Altitude>,
    post: Option<&'static Post>,
    fuel: Option<&'static PaperLanternFuel>,
    is_item: Has<Item>,
    is_fighter: Has<Fighter>,
    is_walker: Has<Walker>,
}

/// Finds the kind of a held thing.
pub type KindOf<'a> = &'a dyn Fn(Id) -> Option<Kind>;

impl ThingItem<'_, '_> {
    pub fn look(&self) -> &'static Look {
        Look::of(*self.kind)
    }

    pub fn scale(&self) -> f32 {
        self.overlaid.and_then(|overlaid| overlaid.0.scale).unwrap_or(1.0)
    }

    pub fn own_tint(&self) -> Vec3 {
        super::tint_of(self.overlaid.map(|overlaid| &*overlaid.0))
    }

    pub fn is(&self, any: Tags) -> bool {
        self.tags.all().intersects(any)
    }

    /// A lure must look, turn and sway by the same rules as a plant, or it would give itself away.
    pub fn is_rooted(&self) -> bool {
        !self.is_walker
            || self.is(Tags::LURE)
            || self.is(Tags::WORM) && self.state.is_some_and(|state| state.name == StateName::WindUp)
    }

    /// It is drawn pointing the way that it flies.
    pub fn is_a_missile(&self) -> bool {
        self.is_flying || self.look().is_a_missile
    }

    pub fn is_spent(&self) -> bool {
        self.fuel.is_some_and(|fuel| fuel.0.is_empty())
    }

    /// A false lantern must be lit and shadowed as a true one is.
    fn looks_like_an_item(&self) -> bool {
        self.is_item || self.is(Tags::LANTERN_WORM)
    }

    /// Whether it may be drawn either way round, for variety. A hatching worm must match the lantern that it was.
    pub fn may_be_mirrored(&self) -> bool {
        !self.looks_like_an_item() && self.state.is_none_or(|state| state.cause != Cause::Hatched)
    }

    pub fn worn(&self, slot: WornSlot, kind_of: KindOf) -> Option<Kind> {
        kind_of(self.inventory?.worn(slot)?)
    }

    pub fn clip_name(&self, kind_of: KindOf) -> &'static str {
        let Some(state) = self.state else {
            return match self.post {
                Some(_) if self.is(Tags::BURNT) => "burnt",
                Some(_) if self.inventory.is_some_and(|slot| slot.items().next().is_some()) => "lit",
                Some(_) => "dark",
                None if self.is_spent() => "spent",
                None => "idle",
            };
        };
        let has_a_target = self.combat.is_some_and(|combat| combat.target.is_some());
        let hand = || self.worn(WornSlot::Hand, kind_of);
        match state.name {
            StateName::LureSink if state.cause == Cause::Hatched => "hatch",
            name if has_a_target && let Some(clip) = self.look().clip_with_a_target(name) => clip,
            name if !self.is(Tags::PLAYER) => name.into(),
            StateName::Swing if hand().is_some_and(|kind| kind.blueprint().tags.contains(Tags::RANGEDWEAPON)) => "cast",
            StateName::Swing if self.riding.is_some() => "ride_swing",
            StateName::Swing if hand().is_none() => "punch",
            StateName::Idle | StateName::Run | StateName::Dash | StateName::Flare if self.riding.is_some() => "ride",
            StateName::Hit if state.lasts > Some(SHORT_STUN) => "hit_darkness",
            name => name.into(),
        }
    }

    /// Its drawing, and the ending of that drawing's name if it is seen from the front or the back.
    pub fn drawing<'a>(&self, art: &'a Art, clip: &str) -> Option<(&'a Drawing, &'static str)> {
        let side = match self.kind {
            _ if self.is(Tags::PLAYERGHOST) => return Some((art.drawing("figures/ghost")?, "")),
            _ if self.post.is_some_and(|post| post.slot_count > 0) => art.drawing("figures/lantern_post.multi"),
            Kind::SleepDart if self.is_flying => art.drawing("fx/shot-dart"),
            kind => art.drawing_of(*kind),
        };
        let Vec2 { x, y } = self.facing.0;
        let view = (self.is_walker && y.abs() > 1.3 * x.abs()).then_some(if y > 0.0 { ".back" } else { ".front" });
        let turned = view.and_then(|view| Some((art.drawing(&format!("figures/{}{view}", self.kind))?, view)));
        turned.filter(|(drawing, _)| drawing.clip(clip).is_some()).or(side.map(|side| (side, "")))
    }

    /// What a ware or an offering has on top for this player, and where that is from its foot.
    pub fn on_show<'a>(
        &self,
        art: &'a Art,
        kind_of: KindOf,
        player: Option<Id>,
        seconds: f32,
    ) -> Option<(&'a Drawing, Affine2)> {
        if let Some(goods) = self.goods {
            return Some((art.drawing_of(goods.kind())?, Affine2::from_translation(Vec2::Y * 0.55)));
        }
        let offering = self.offering.filter(|it| player.is_none_or(|player| !it.chosen_by.contains(&player)))?;
        let prize = match offering.charm {
            Some(charm) => art.drawing(&format!("items/charm-{charm}"))?,
            None => art.drawing_of(kind_of(self.inventory?.items().next()?)?)?,
        };
        let height = 1.0 + 0.07 * (2.0 * seconds + self.id.0 as f32).sin();
        Some((prize, Affine2::from_scale_angle_translation(Vec2::splat(1.35), 0.0, Vec2::Y * height)))
    }

    pub fn lies_flat(&self) -> bool {
        self.look().lies_flat
    }

    /// How far above its shadow it is.
    pub fn lift(&self, ticks: f32) -> f32 {
        const SHOT_HEIGHT: f32 = 1.1;
        self.flung.map_or(0.0, |flung| flung.height(ticks))
            + self.altitude.map_or(0.0, |altitude| altitude.0)
            + SHOT_HEIGHT * f32::from(self.is_a_missile())
    }

    pub fn shadow_radius(&self) -> f32 {
        self.scale()
            * match self.body {
                _ if self.lies_flat() => 0.0,
                _ if self.is(Tags::FALLING | Tags::HIDDEN) || self.is(Tags::INVISIBLE) && !self.is_walker => 0.0,
                _ if self.looks_like_an_item() || self.is_a_missile() || self.is(Tags::ANY_GESTALT) => 0.3,
                _ if self.riding.is_some() || self.is(Tags::BEAST | Tags::FLYING) => 1.0,
                Some(body) if !self.is(Tags::LURE) => (body.radius / self.scale()).max(0.35),
                _ => 0.45,
            }
    }

    /// A creature above ground can always be made out, without lighting the ground around it.
    pub fn least_light(&self) -> f32 {
        match self.is_walker {
            true if self.is(Tags::PLAYER) => 0.3,
            true if self.is(Tags::ANY_GESTALT) => 1.0,
            true if self.is(Tags::DIRT) => 0.4,
            true if !self.is(Tags::INVISIBLE) => 0.72,
            false if self.is_a_missile() || self.altitude.is_some() => 0.9,
            false if self.is(Tags::MOONGLASS) => 0.7,
            false if self.is_fighter || self.looks_like_an_item() => 0.5,
            false if self.post.is_some() => 0.3,
            _ => 0.0,
        }
    }

    /// The colour and alpha that its statuses give it.
    pub fn tint(&self, seconds: f32, madness: f32) -> Vec4 {
        let pulse = (seconds * 6.0).sin();
        let colour = match self.tags.all() {
            tags if tags.contains(Tags::BURNT) => Vec3::splat(0.3),
            tags if tags.contains(Tags::FROZEN) => Vec3::new(0.65, 0.9, 1.2),
            tags if tags.contains(Tags::HAUNTED) => Vec3::new(0.8, 1.15, 1.3) + 0.15 * pulse,
            tags if tags.contains(Tags::ACIDINFUSED) && !tags.contains(Tags::LURE) => Vec3::new(0.95, 1.2, 0.6),
            _ => Vec3::ONE,
        };
        (colour * self.own_tint()).extend(match self.tags.all() {
            tags if tags.contains(Tags::SPAWNPROTECTION) => 0.75 + 0.1 * pulse,
            tags if tags.contains(Tags::SHADOWCREATURE) => 0.5 + 0.5 * madness.max(0.0),
            _ => 1.0,
        })
    }
}
