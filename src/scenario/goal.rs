//! A scenario's goal: reading it, and finding the things that it names.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use toml::Spanned;

use super::format::{GoalTable, OneOrMany};
use super::parse::Reader;
use crate::files::InputError;
use crate::names::Choices;
use crate::sim::catalog::Traits;
use crate::sim::core::limits::POSITIVE;
use crate::sim::core::{Access, Id, Kind, Labels, Prefab};
use crate::sim::goal::Goal;
use crate::sim::script::Triggers;
use crate::sim::spawn::Spawn;

#[derive(Clone, Default)]
pub(crate) struct GoalPlan {
    /// The line that names the goal on screen.
    pub text: String,
    kill_labels: BTreeSet<String>,
    kill_kinds: BTreeSet<Prefab>,
    reach: Option<(Vec2, f32)>,
    light: Vec<String>,
    gather: Option<(Prefab, u32)>,
    cage: u32,
    defend: Option<String>,
}

impl Reader<'_> {
    pub fn goal(&self, table: &Spanned<GoalTable>, spawns: &[Spawn]) -> Result<GoalPlan, InputError> {
        let GoalTable { text, kill, reach, within, light, gather, count, cage, defend } = table.get_ref();
        for (is_stray, key, owner) in [
            (count.is_some() && gather.is_none(), "count", "gather"),
            (within.is_some() && reach.is_none(), "within", "reach"),
        ] {
            if is_stray {
                return Err(self.source.error(table.span(), format!("a goal's `{key}` goes with `{owner}`")));
            }
        }
        let within = self.number("within", within.as_ref(), POSITIVE)?.unwrap_or(2.0);
        let researchers = self
            .cast
            .iter()
            .filter(|(_, kind)| **kind == Kind::Researcher)
            .map(|(label, _)| (label.clone(), label.clone()));
        let mut goal = GoalPlan {
            text: text.clone(),
            kill_labels: default(),
            kill_kinds: default(),
            light: vec![],
            cage: cage.map_or(0, |count| count.0),
            defend: defend.as_ref().map(|name| self.source.choose("researcher", name, researchers)).transpose()?,
            gather: gather.as_ref().map(|name| Ok((self.item(name)?, count.map_or(1, |count| count.0)))).transpose()?,
            reach: reach.map(|at| (at.0, within)),
        };
        let is_mortal = |kind: &Kind| Traits::of(*kind).has_health;
        let labels = self.cast.iter().filter(|(_, kind)| is_mortal(kind)).map(|(label, _)| (label.clone(), Ok(label)));
        let kinds = spawns.iter().map(|spawn| spawn.kind).filter(|it| is_mortal(&it.kind));
        let kinds =
            kinds.flat_map(|it| [it, it.kind.into(), it.kind.listed().into()]).map(|it| (it.to_string(), Err(it)));
        for foe in self.choose_each("id or kind to kill", kill.as_ref(), labels.chain(kinds))? {
            match foe {
                Ok(label) => goal.kill_labels.insert(label.clone()),
                Err(kind) => goal.kill_kinds.insert(kind),
            };
        }
        let posts = self.cast.iter().filter(|(_, kind)| **kind == Kind::LanternPost);
        let posts = posts.map(|(label, _)| (label.clone(), label.clone()));
        goal.light = self.choose_each("post to light", light.as_ref(), posts)?;
        if goal.kill_labels.len() + goal.kill_kinds.len() + goal.light.len() == 0
            && goal.reach.is_none()
            && goal.gather.is_none()
            && goal.defend.is_none()
            && goal.cage == 0
        {
            return Err(self
                .source
                .error(table.span(), "a goal needs `kill`, `reach`, `light`, `gather`, `cage` or `defend`"));
        }
        Ok(goal)
    }

    pub fn choose_each<T: Clone>(
        &self,
        what: &str,
        list: Option<&Spanned<OneOrMany>>,
        choices: impl Iterator<Item = (String, T)>,
    ) -> Result<Vec<T>, InputError> {
        let Some(list) = list else { return Ok(Vec::new()) };
        let choices = Choices::new(choices);
        let choose =
            |name: &String| choices.get(what, name).cloned().map_err(|cause| self.source.error(list.span(), cause));
        list.get_ref().strings().iter().map(choose).collect()
    }
}

impl GoalPlan {
    /// For a world that has its goal already, and lacks only the words.
    pub(super) fn worded(text: String) -> Self {
        Self { text, ..default() }
    }

    pub(super) fn resolve(&self, world: &World) -> Goal {
        let (labels, triggers) = (world.resource::<Labels>(), &world.resource::<Triggers>().0);
        let present = world.ids().into_iter().filter_map(|id| Some((id, Prefab::of(world, id)?)));
        let to_come = triggers.iter().flat_map(|it| it.kept_ids.iter().filter_map(|id| Some((*id, it.spawn()?.kind))));
        let is_marked = |(id, kind): &(Id, Prefab)| {
            self.kill_labels.contains(&labels.name(*id))
                || self.kill_kinds.iter().any(|wanted| kind.answers_to(*wanted))
        };
        let ids: BTreeMap<&str, Id> = labels.iter().map(|(id, label)| (label, id)).collect();
        Goal {
            kill: present.chain(to_come).filter(is_marked).map(|(id, _)| id).collect(),
            reach: self.reach,
            light: self.light.iter().filter_map(|label| ids.get(label.as_str()).copied()).collect(),
            gather: self.gather,
            cage: self.cage,
            defend: self.defend.as_ref().and_then(|label| labels.id(label)),
        }
    }
}
