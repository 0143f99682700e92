//! One act of a script. A player's goes through the same intents as the controls; the world's is an edit.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::StateName;
use crate::sim::core::limits::{self, COORDINATE, PLAIN};
use crate::sim::core::{Action, Event, Id, Knock, Labels, Prefab, Secs, Symbol};
use crate::sim::creatures::centipede::CentipedeOrder;
use crate::sim::creatures::guardian::laser::Scales;
use crate::sim::edit::Edit;
use crate::sim::expedition::charms::Charm;
use crate::sim::rules::combat::blow::DamageOverride;
use crate::sim::rules::combat::weapon::Voltage;
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::player::moves::Move;
use crate::sim::rules::player::{Intent, Intents};
use crate::sim::rules::statuses::Affliction;
use crate::sim::rules::{parts, riding};

#[derive(Serialize, Deserialize, strum::Display, strum::VariantArray, Clone, Copy, PartialEq, PartialOrd)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ActVerb {
    Move,
    Walk,
    Attack,
    Pick,
    Pickup,
    Activate,
    Eat,
    Equip,
    Unequip,
    Drop,
    Give,
    Work,
    Haunt,
    Capture,
    Mount,
    Dismount,
    Deploy,
    Throw,
    Light,
    Smother,
    Dash,
    Flare,
    Heal,
    Swap,
    // The acts of the world, from here on.
    Damage,
    Shock,
    Ignite,
    Extinguish,
    Chill,
    Dose,
    Soak,
    Knock,
    Destroy,
    Target,
    Follow,
    Transfer,
    Shackle,
    Unshackle,
    Grow,
    HandOver,
    RandomHandOver,
    AddHead,
    AddTorso,
    Capturable,
    Laser,
    SetWeapon,
    Kill,
    Remove,
    Teleport,
    Send,
    State,
    Say,
    Become,
    Charm,
}

/// Reading has made sure that it has what its verb needs.
#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Act {
    pub who: String,
    #[serde(rename = "do")]
    pub verb: ActVerb,
    pub target: Option<String>,
    pub by: Option<String>,
    pub item: Option<Prefab>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<Symbol>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variant: Option<Symbol>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub charm: Option<Charm>,
    pub to: Option<Vec2>,
    pub from: Option<Vec2>,
    pub amount: Option<f32>,
    pub seconds: Option<f32>,
    pub radius: Option<f32>,
    pub slot: Option<u32>,
    pub event: Option<Event>,
    pub state: Option<StateName>,
    pub on: Option<bool>,
    pub player_share: Option<f32>,
    pub scales: Option<[f32; 3]>,
    pub electric: Option<[f32; 2]>,
    pub offset: Option<f32>,
}

impl Act {
    pub(super) fn check_limits(&self) -> Result<(), String> {
        limits::check(&[self.to, self.from], COORDINATE, "script")?;
        limits::check(&[self.amount, self.seconds, self.radius], PLAIN, "script")
    }

    /// An act on what is gone, or with an item that is not held, comes to nothing, as it would at the controls.
    pub fn perform(&self, world: &mut World) {
        let Some(who) = world.resource::<Labels>().id(&self.who) else { return };
        if let Some(edit) = self.edit(world, who) {
            edit.apply(world).ok();
        } else if let Some(intent) = self.intent(world, who) {
            world.resource_mut::<Intents>().0.push((who, intent));
        }
    }

    fn edit(&self, world: &World, id: Id) -> Option<Edit> {
        let by = self.by.as_ref().and_then(|by| world.resource::<Labels>().id(by));
        let target = self.target.as_ref().and_then(|target| world.resource::<Labels>().id(target));
        let afflict = |affliction| Edit::Afflict { id, affliction };
        Some(match self.verb {
            ActVerb::Damage | ActVerb::Shock => {
                Edit::Damage { id, amount: self.amount?, by, is_electric: self.verb == ActVerb::Shock }
            }
            ActVerb::Ignite => afflict(Affliction::Ignite),
            ActVerb::Extinguish => afflict(Affliction::Extinguish),
            ActVerb::Chill => afflict(Affliction::Chill(self.amount?)),
            ActVerb::Dose => afflict(Affliction::Dose(self.amount?, Secs(self.seconds?))),
            ActVerb::Soak => afflict(Affliction::Soak(self.amount?)),
            ActVerb::Knock => afflict(Affliction::Knock(Knock {
                from: self.from?,
                radius: self.radius?,
                strength: self.amount?,
                lands: false,
            })),
            ActVerb::Shackle => Edit::Shackle { id, partner: target?, slot: self.slot },
            ActVerb::Unshackle => Edit::UnshackleAll(id),
            ActVerb::Grow => {
                Edit::Order { id, order: CentipedeOrder::Grow(self.slot.map(|slot| slot.saturating_sub(1))) }
            }
            ActVerb::HandOver => Edit::Order { id, order: CentipedeOrder::HandOver(target) },
            ActVerb::RandomHandOver => Edit::Order { id, order: CentipedeOrder::RandomHandOver },
            ActVerb::AddHead => Edit::Order { id, order: CentipedeOrder::AddHead },
            ActVerb::AddTorso => Edit::Order { id, order: CentipedeOrder::AddTorso },
            ActVerb::Capturable => Edit::SwitchCapturable { id, is_on: self.on? },
            ActVerb::Laser => Edit::Laser {
                caster: id,
                at: self.to?,
                scales: self.scales.map_or(default(), |[sparks, scorch, radius]| Scales { sparks, scorch, radius }),
                instead: DamageOverride { damage: self.amount, player_share: self.player_share },
            },
            ActVerb::SetWeapon => Edit::SetWeapon {
                id,
                voltage: self.electric.map(|[dry, wet]| Voltage { dry, wet }),
                head_start: self.offset,
            },
            ActVerb::Destroy => Edit::Destroy(id),
            ActVerb::Target => Edit::Target { id, target: target? },
            ActVerb::Follow => Edit::Follow { id, leader: target? },
            ActVerb::Transfer => Edit::Send { id, event: Event::TransferCombatTarget { heir: target? } },
            ActVerb::Say => Edit::Say { id, line: self.text? },
            ActVerb::Become => Edit::Become { id, variant: self.variant?, line: self.text },
            ActVerb::Charm => Edit::Charm { id, charm: self.charm? },
            ActVerb::Kill => Edit::Kill(id),
            ActVerb::Remove => Edit::Remove(id),
            ActVerb::Teleport => Edit::Teleport { id, to: self.to? },
            ActVerb::Send => {
                let event = match self.event? {
                    Event::Electrocute { .. } => Event::Electrocute { duration: self.seconds.map(Secs) },
                    other => other.addressed(world, id, by),
                };
                Edit::Send { id, event }
            }
            ActVerb::State => Edit::ForceState { id, state: self.state? },
            _ => return None,
        })
    }

    fn intent(&self, world: &World, who: Id) -> Option<Intent> {
        let target = self.target.as_ref().and_then(|target| world.resource::<Labels>().id(target));
        let item = |action: &dyn Fn(Id) -> Action| {
            let is_meant =
                |item: &Id| Prefab::of(world, *item).zip(self.item).is_some_and(|(kind, meant)| kind.answers_to(meant));
            inventory::items_of(world, who)
                .into_iter()
                .filter(is_meant)
                .map(action)
                .find(|act| act.is_possible(world, who))
        };
        Some(Intent::Do(match self.verb {
            ActVerb::Move => return self.to.map(Intent::MoveTo),
            ActVerb::Walk => return self.to.map(Intent::Walk),
            ActVerb::Dash => return Some(Intent::Make(Move::Dash(self.to.unwrap_or_default()))),
            ActVerb::Flare => return Some(Intent::Make(Move::Flare)),
            ActVerb::Heal => return Some(Intent::Make(Move::Heal)),
            ActVerb::Swap => return Some(Intent::Make(Move::Swap)),
            ActVerb::Attack => Action::Attack(parts::meant_by_a_click(world, target?)),
            ActVerb::Pick => Action::Pick(target?),
            ActVerb::Pickup => Action::Pickup(target?),
            ActVerb::Activate => Action::on(world, world, who, target?)?,
            ActVerb::Work => Action::Work(target?),
            ActVerb::Capture => Action::Capture(target?),
            ActVerb::Haunt => Action::Haunt(target?),
            ActVerb::Mount => Action::Mount(target?),
            ActVerb::Dismount => Action::Dismount(riding::mount_of(world, who)?),
            ActVerb::Light => Action::Light(target?),
            ActVerb::Smother => Action::Smother(target?),
            ActVerb::Deploy => self.to.and_then(|at| item(&|item| Action::Deploy { item, at }))?,
            ActVerb::Throw => self.to.and_then(|at| item(&|item| Action::Throw { item, at }))?,
            ActVerb::Eat => item(&Action::Eat)?,
            ActVerb::Equip => item(&Action::Equip)?,
            ActVerb::Unequip => item(&Action::Unequip)?,
            ActVerb::Drop => item(&Action::Drop)?,
            ActVerb::Give => {
                let to = if target == Some(who) { inventory::worn(world, who, WornSlot::Belt)? } else { target? };
                item(&|item| Action::Give { item, to })?
            }
            _ => return None,
        }))
    }
}
