//! Reading a scenario's spawns.

use bevy::prelude::*;
use strum::VariantArray;
use toml::Spanned;
use toml::de::DeValue;

use super::format::{Name, SpawnTable};
use super::parse::Reader;
use crate::files::InputError;
use crate::names;
use crate::sim::catalog::Traits;
use crate::sim::core::limits::{Limit, POSITIVE, SIGNED};
use crate::sim::core::tuning::{Tuning, numbers};
use crate::sim::core::{Kind, Prefab};
use crate::sim::lanterns::post::Post;
use crate::sim::rules::player::PlayerTuning;
use crate::sim::spawn::Spawn;

impl Reader<'_> {
    pub fn spawn(
        &mut self,
        table: &SpawnTable,
        raw: Option<&Spanned<DeValue>>,
        count: usize,
        tuning: &Tuning,
    ) -> Result<Spawn, InputError> {
        let Prefab { kind, variant } = self.kind(&table.kind)?;
        let forms =
            Kind::VARIANTS.iter().filter(|other| other.listed() == kind).map(|other| (other.form().to_owned(), *other));
        let kind = table.form.as_ref().map_or(Ok(kind), |form| self.source.choose("form", form, forms))?;
        // Each of the `count` things gets a copy.
        if let Some(name) =
            table.id.iter().chain(&table.post_type).find(|name| name.get_ref().chars().count() > names::LONGEST)
        {
            return Err(self.source.error(name.span(), format!("a name may be at most {} letters", names::LONGEST)));
        }
        let traits = Traits::of(kind);
        let lacks = [
            ("health", (table.health.is_some() || table.invincible) && !traits.has_health),
            (
                "`slots`, `post_type` or `deployed`",
                (table.slots.is_some() || table.post_type.is_some() || table.deployed) && kind != Kind::LanternPost,
            ),
            (
                "room for more than one item",
                kind == Kind::LanternPost && table.equip.len() + table.carry.len() + usize::from(table.deployed) > 1,
            ),
            ("sanity", table.sanity.is_some() && !traits.has_sanity),
            ("inventory", table.equip.len() + table.carry.len() > 0 && !traits.has_inventory),
        ];
        if let Some((part, _)) = lacks.iter().find(|(_, lacking)| *lacking) {
            return Err(self.source.error(table.kind.span(), format!("a {kind} has no {part}")));
        }
        let wearable = |name: &Name| match self.item(name)? {
            kind if Traits::of(kind.kind).is_equippable => Ok(kind),
            kind => Err(self.source.error(name.span(), format!("a {kind} cannot be equipped; use `carry`"))),
        };
        let overlay = self.overlay(kind, &table.overlay(), raw)?;
        let mut player = *tuning.table::<PlayerTuning>();
        if table.sanity.is_some() {
            numbers::lay_over(&mut player, "player", &overlay.clone().over(&self.variants.overlay(variant)).numbers);
        }
        let spawn = Spawn {
            name: table.id.as_ref().map(|id| id.get_ref().clone()),
            count: count as u32,
            kind: Prefab { kind, variant },
            overlay,
            at: table.at.map_or(Vec2::ZERO, |at| at.0),
            radius: self.number("radius", table.radius.as_ref(), Spawn::RADIUS)?.unwrap_or(0.0),
            facing: self.number("facing", table.facing.as_ref(), SIGNED)?.map(|deg| Vec2::from_angle(deg.to_radians())),
            state: table.state.as_ref().map(|name| self.state(name, |other| other == kind)).transpose()?,
            health: self.number("health", table.health.as_ref(), POSITIVE)?,
            sanity: self.number("sanity", table.sanity.as_ref(), Limit(0.0, player.sanity))?,
            invincible: table.invincible,
            post: (kind == Kind::LanternPost).then(|| self.post(table)).transpose()?,
            is_deployed: table.deployed,
            tags: self.tags(&table.tags)?,
            equip: table.equip.iter().map(wearable).collect::<Result<_, _>>()?,
            carry: table.carry.iter().map(|name| self.item(name)).collect::<Result<_, _>>()?,
        };
        table.id.iter().try_for_each(|id| self.enrol(id, &spawn))?;
        Ok(spawn)
    }

    fn post(&self, table: &SpawnTable) -> Result<Post, InputError> {
        let slots = table.slots.as_ref().map(|slots| Spanned::new(slots.span(), slots.get_ref().0 as f32));
        let slot_count = self.number("slots", slots.as_ref(), Post::SLOTS)?.unwrap_or(0.0) as u32;
        let post_type = table.post_type.as_ref().map_or(Post::default().post_type, |name| name.get_ref().clone());
        Ok(Post { slot_count, post_type })
    }

    fn enrol(&mut self, id: &Name, spawn: &Spawn) -> Result<(), InputError> {
        let fault = |cause| Err(self.source.error(id.span(), cause));
        if id.get_ref().is_empty() || id.get_ref().starts_with('#') {
            return fault("an id cannot be empty or start with `#`".to_owned());
        }
        for label in (0..spawn.count).filter_map(|index| spawn.label(index)) {
            if self.cast.insert(label.clone(), spawn.kind.kind).is_some() {
                return fault(format!("the id `{label}` is already taken"));
            }
        }
        Ok(())
    }
}
