//! Reading the `when` of a spawn or an act, and putting it in a world.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::prelude::*;
use strum::VariantArray;
use toml::Spanned;

use super::format::{ActTable, Name, SpawnTable, WhenTable, Whole};
use super::parse::Reader;
use crate::files::InputError;
use crate::names;
use crate::sim::catalog::Traits;
use crate::sim::core::limits::{FRACTION, POSITIVE};
use crate::sim::core::{EventKind, Id, Kind, Labels, LastId, Ticks};
use crate::sim::goal::Progress;
use crate::sim::script::{Act, Condition, Deed, Trigger, Triggers};
use crate::sim::spawn::Spawn;

/// Each is looked at on every tick.
const MAX_TRIGGERS: usize = 1000;

/// When a spawn or an act happens, if that is not simply on a tick.
#[derive(Clone)]
pub(super) struct Timing {
    pub when: Condition<String>,
    pub delay: Ticks,
    pub repeats: bool,
}

/// The keys of a `[[spawn]]` or an `[[act]]` that say when it happens.
struct TimingKeys<'a> {
    /// Any key of the table, to give its line.
    anchor: &'a Name,
    tick: Option<Whole>,
    when: Option<&'a Spanned<WhenTable>>,
    delay: Option<Whole>,
    repeat: Option<bool>,
}

impl Timing {
    /// The tick on which it first happens, if that is known beforehand.
    pub fn tick(&self) -> Option<Ticks> {
        if let Condition::Tick(tick) = self.when { Some(tick.saturating_add(self.delay)) } else { None }
    }
}

/// A scenario's spawns and acts, sorted by when they happen.
#[derive(Default)]
pub(super) struct Plan {
    pub spawns: Vec<Spawn>,
    pub acts: Vec<(Ticks, Act)>,
    pub triggers: Vec<(Timing, Arc<Deed>)>,
}

impl Plan {
    pub fn add_spawn(&mut self, reader: &Reader, table: &SpawnTable, spawn: Spawn) -> Result<(), InputError> {
        let SpawnTable { kind: anchor, tick, when, delay, repeat, .. } = table;
        let timing =
            reader.timing(&TimingKeys { anchor, tick: *tick, when: when.as_ref(), delay: *delay, repeat: *repeat })?;
        let on_a_tick = |tick: Whole| Timing { when: Condition::Tick(tick.0), delay: 0, repeats: false };
        match timing.or(tick.filter(|tick| tick.0 > 0).map(on_a_tick)) {
            Some(_) if spawn.kind.kind == Kind::Player => {
                return Err(reader
                    .source
                    .error(anchor.span(), "a player is there from the start, and takes no `tick` or `when`"));
            }
            Some(timing) => self.add_trigger(reader, anchor, timing, Deed::Spawn(spawn.into()))?,
            None => self.spawns.push(spawn),
        }
        Ok(())
    }

    pub fn add_act(&mut self, reader: &Reader, table: &Spanned<ActTable>) -> Result<(), InputError> {
        let (act, ActTable { verb: anchor, tick, when, delay, repeat, .. }) =
            (Act::read(reader, table)?, table.get_ref());
        match reader.timing(&TimingKeys { anchor, tick: *tick, when: when.as_ref(), delay: *delay, repeat: *repeat })? {
            Some(timing) => self.add_trigger(reader, anchor, timing, Deed::Act(act.into()))?,
            None => self.acts.push((tick.map_or(0, |tick| tick.0), act)),
        }
        Ok(())
    }

    fn add_trigger(&mut self, reader: &Reader, anchor: &Name, timing: Timing, deed: Deed) -> Result<(), InputError> {
        if self.triggers.len() >= MAX_TRIGGERS {
            return Err(reader
                .source
                .error(anchor.span(), format!("a scenario may have at most {MAX_TRIGGERS} triggers")));
        }
        self.triggers.push((timing, Arc::new(deed)));
        Ok(())
    }
}

impl Reader<'_> {
    fn timing(&self, keys: &TimingKeys) -> Result<Option<Timing>, InputError> {
        let refuse = |cause| Err(self.source.error(keys.anchor.span(), cause));
        match keys {
            TimingKeys { when: Some(_), tick: Some(_), .. } => refuse("give `tick` or `when`, and not both"),
            TimingKeys { when: Some(when), delay, repeat, .. } => Ok(Some(Timing {
                when: self.condition(when)?,
                delay: delay.map_or(0, |delay| delay.0),
                repeats: repeat.unwrap_or(false),
            })),
            TimingKeys { delay: None, repeat: None, .. } => Ok(None),
            _ => refuse("`delay` and `repeat` go with `when`"),
        }
    }

    fn condition(&self, table: &Spanned<WhenTable>) -> Result<Condition<String>, InputError> {
        let WhenTable { tick, dead, near, within, who, health_below, event } = table.get_ref();
        let within = self.number("within", within.as_ref(), POSITIVE)?;
        let share = self.number("health_below", health_below.as_ref(), FRACTION)?;
        let is_mortal = |kind: &Kind| Traits::of(*kind).has_health;
        Ok(match (tick, dead, near, within, who, share, event) {
            (Some(tick), None, None, None, None, None, None) => Condition::Tick(tick.0),
            (None, Some(names), None, None, None, None, None) if !names.get_ref().strings().is_empty() => {
                let things = self.cast.iter().filter(|(_, kind)| is_mortal(kind)).map(|(id, _)| (id.clone(), Ok(id)));
                let kinds = self.prefabs().filter(|(_, it)| is_mortal(&it.kind)).map(|(name, it)| (name, Err(it)));
                let foes = self.choose_each("id or kind that can die", Some(names), things.chain(kinds))?;
                Condition::Dead {
                    things: foes.iter().filter_map(|foe| foe.ok().cloned()).collect(),
                    kinds: foes.iter().filter_map(|foe| foe.err()).collect(),
                }
            }
            (None, None, Some(at), within, None, None, None) => {
                Condition::Near { at: at.0, within: within.unwrap_or(2.0) }
            }
            (None, None, None, None, Some(who), Some(share), None) => match self.label(who)? {
                (_, Some(kind)) if !is_mortal(&kind) => {
                    return Err(self.source.error(who.span(), format!("a {kind} has no health")));
                }
                (who, _) => Condition::HealthBelow { who, share },
            },
            (None, None, None, None, Some(who), None, Some(event)) => Condition::Event {
                who: self.label(who)?.0,
                event: self.source.choose("event", event, names::named(EventKind::VARIANTS.iter().copied()))?,
            },
            _ => {
                let cause = "a `when` is `tick`, `dead`, `near` with `within`, or `who` with `health_below` or `event`";
                return Err(self.source.error(table.span(), cause));
            }
        })
    }
}

/// Puts the triggers in a world that has its first things and their labels, and keeps ids for those to come.
pub(super) fn stage(world: &mut World, plans: &[(Timing, Arc<Deed>)]) {
    let keep_ids = |(_, deed): &(Timing, Arc<Deed>)| {
        let Deed::Spawn(spawn) = &**deed else { return Vec::new() };
        let ids: Vec<Id> = (0..spawn.count).map(|_| world.resource_mut::<LastId>().issue()).collect();
        world.resource_mut::<Labels>().0.extend(spawn.labels(&ids));
        world.resource_mut::<Progress>().to_come.extend(&ids);
        ids
    };
    let kept: Vec<Vec<Id>> = plans.iter().map(keep_ids).collect();
    let ids: BTreeMap<&str, Id> = world.resource::<Labels>().iter().map(|(id, label)| (label, id)).collect();
    let trigger = |((timing, deed), kept_ids): (&(Timing, Arc<Deed>), Vec<Id>)| {
        let when = timing.when.renamed(|label| ids.get(label.as_str()).copied().or(Id::parse(label)))?;
        Some(Trigger::new(when, timing.delay, timing.repeats, Arc::clone(deed), kept_ids))
    };
    let triggers: Vec<Trigger> = plans.iter().zip(kept).filter_map(trigger).collect();
    world.resource_mut::<Triggers>().0.extend(triggers);
}
