//! A scenario's acts. A player's go through the same intents as the controls; the world's are edits.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use strum::VariantArray;
use toml::Spanned;

use super::format::{ActTable, Name};
use super::parse::Reader;
use crate::files::{InputError, Source, names};
use crate::sim::combat::blow::Instead;
use crate::sim::combat::weapon::Voltage;
use crate::sim::core::Labels;
use crate::sim::core::action::Action;
use crate::sim::core::graph::StateName;
use crate::sim::core::limits::{self, COORDINATE, PLAIN};
use crate::sim::core::{Access, Event, EventKind, Id, Knock, Secs};
use crate::sim::creatures::centipede::Order;
use crate::sim::creatures::guardian::laser::Scales;
use crate::sim::creatures::{parts, riding};
use crate::sim::edit::Edit;
use crate::sim::items::{WornSlot, inventory};
use crate::sim::kinds::{Kind, Traits};
use crate::sim::player::{Intent, Intents};
use crate::sim::statuses::Affliction;

#[derive(Serialize, Deserialize, strum::Display, strum::VariantArray, Clone, Copy, PartialEq, PartialOrd)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
enum Verb {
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
}

impl Verb {
    /// The keys that it cannot do without.
    fn needs(self) -> &'static [&'static str] {
        match self {
            Self::Move | Self::Walk | Self::Teleport | Self::Laser => &["to"],
            Self::Capturable => &["on"],
            Self::Attack | Self::Pick | Self::Pickup | Self::Activate => &["target"],
            Self::Work | Self::Capture | Self::Haunt | Self::Mount | Self::Light | Self::Smother => &["target"],
            Self::Target | Self::Follow | Self::Transfer | Self::Shackle => &["target"],
            Self::Deploy | Self::Throw => &["item", "to"],
            Self::Dose => &["amount", "seconds"],
            Self::Knock => &["amount", "from", "radius"],
            Self::Eat | Self::Equip | Self::Unequip | Self::Drop => &["item"],
            Self::Give => &["item", "target"],
            Self::Damage | Self::Shock | Self::Chill | Self::Soak => &["amount"],
            Self::Send => &["event"],
            Self::State => &["state"],
            Self::Unshackle
            | Self::Grow
            | Self::HandOver
            | Self::RandomHandOver
            | Self::AddHead
            | Self::AddTorso
            | Self::SetWeapon
            | Self::Dismount
            | Self::Kill
            | Self::Remove
            | Self::Ignite
            | Self::Extinguish
            | Self::Destroy => &[],
        }
    }

    /// The keys that it may have besides.
    fn allows(self) -> &'static [&'static str] {
        match self {
            Self::Damage | Self::Shock => &["by"],
            Self::Send => &["by", "seconds"],
            Self::Shackle | Self::Grow => &["slot"],
            Self::HandOver => &["target"],
            Self::Laser => &["amount", "player_share", "scales"],
            Self::SetWeapon => &["electric", "offset"],
            _ => &[],
        }
    }

    fn is_of_the_world(self) -> bool {
        self >= Self::Damage
    }
}

/// Reading has made sure that it has what its verb needs.
#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Act {
    who: String,
    #[serde(rename = "do")]
    verb: Verb,
    target: Option<String>,
    by: Option<String>,
    item: Option<Kind>,
    to: Option<Vec2>,
    from: Option<Vec2>,
    amount: Option<f32>,
    seconds: Option<f32>,
    radius: Option<f32>,
    slot: Option<u32>,
    event: Option<Event>,
    state: Option<StateName>,
    on: Option<bool>,
    player_share: Option<f32>,
    scales: Option<[f32; 3]>,
    electric: Option<[f32; 2]>,
    offset: Option<f32>,
}

impl Act {
    pub(super) fn read(reader: &Reader, table: &Spanned<ActTable>) -> Result<Self, InputError> {
        let (source, table) = (reader.source, table.get_ref());
        let verb = source.choose("act", &table.verb, names::named(Verb::VARIANTS.iter().copied()))?;
        let (who, kind) = reader.label(&table.who)?;
        if let Some(kind) = kind.filter(|kind| !verb.is_of_the_world() && !Traits::of(*kind).has_controls) {
            return Err(source.error(table.who.span(), format!("only a player can `{verb}`, and `{who}` is a {kind}")));
        }
        let given = [
            ("to", table.to.is_some()),
            ("target", table.target.is_some()),
            ("item", table.item.is_some()),
            ("amount", table.amount.is_some()),
            ("seconds", table.seconds.is_some()),
            ("from", table.from.is_some()),
            ("radius", table.radius.is_some()),
            ("event", table.event.is_some()),
            ("state", table.state.is_some()),
            ("by", table.by.is_some()),
            ("slot", table.slot.is_some()),
            ("on", table.on.is_some()),
            ("player_share", table.player_share.is_some()),
            ("scales", table.scales.is_some()),
            ("electric", table.electric.is_some()),
            ("offset", table.offset.is_some()),
        ];
        let is_amiss =
            |(key, is_given): &&(&str, bool)| *is_given != verb.needs().contains(key) && !verb.allows().contains(key);
        if let Some((key, is_given)) = given.iter().find(is_amiss) {
            let fault = if *is_given { "takes no" } else { "needs" };
            return Err(source.error(table.verb.span(), format!("`{verb}` {fault} `{key}`")));
        }

        let label = |name: &Option<Name>| name.as_ref().map(|name| Ok(reader.label(name)?.0)).transpose();
        // A spire may be the prism by the time that the act is due.
        let may_be = |form: Kind| kind.is_none_or(|kind| form.answers_to(kind));
        let requests = Event::REQUESTS.map(|event| (EventKind::from(event).to_string(), event));
        Ok(Self {
            who,
            verb,
            target: label(&table.target)?,
            by: label(&table.by)?,
            item: table.item.as_ref().map(|name| reader.item(name)).transpose()?,
            to: table.to.map(|to| to.0),
            slot: table.slot.map(|slot| slot.0),
            from: table.from.map(|from| from.0),
            amount: reader.number(
                "amount",
                table.amount.as_ref(),
                if verb == Verb::Knock { Knock::STRENGTH } else { PLAIN },
            )?,
            seconds: reader.number("seconds", table.seconds.as_ref(), PLAIN)?,
            radius: reader.number("radius", table.radius.as_ref(), PLAIN)?,
            event: table.event.as_ref().map(|name| source.choose("event", name, requests)).transpose()?,
            state: table.state.as_ref().map(|name| reader.state(name, may_be)).transpose()?,
            on: table.on,
            player_share: reader.number("player_share", table.player_share.as_ref(), PLAIN)?,
            scales: reader.numbers("scales", table.scales.as_ref(), Scales::LIMIT)?,
            electric: reader.numbers("electric", table.electric.as_ref(), PLAIN)?,
            offset: reader.number("offset", table.offset.as_ref(), PLAIN)?,
        })
    }

    pub(super) fn check_limits(&self) -> Result<(), String> {
        limits::check(&[self.to, self.from], COORDINATE, "script")?;
        limits::check(&[self.amount, self.seconds, self.radius], PLAIN, "script")
    }

    /// An act on what is gone, or with an item that is not held, comes to nothing, as it would at the controls.
    pub(super) fn perform(&self, world: &mut World) {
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
            Verb::Damage | Verb::Shock => {
                Edit::Damage { id, amount: self.amount?, by, is_electric: self.verb == Verb::Shock }
            }
            Verb::Ignite => afflict(Affliction::Ignite),
            Verb::Extinguish => afflict(Affliction::Extinguish),
            Verb::Chill => afflict(Affliction::Chill(self.amount?)),
            Verb::Dose => afflict(Affliction::Dose(self.amount?, Secs(self.seconds?))),
            Verb::Soak => afflict(Affliction::Soak(self.amount?)),
            Verb::Knock => afflict(Affliction::Knock(Knock {
                from: self.from?,
                radius: self.radius?,
                strength: self.amount?,
                lands: false,
            })),
            Verb::Shackle => Edit::Shackle { id, partner: target?, slot: self.slot },
            Verb::Unshackle => Edit::UnshackleAll(id),
            Verb::Grow => Edit::Order { id, order: Order::Grow(self.slot.map(|slot| slot.saturating_sub(1))) },
            Verb::HandOver => Edit::Order { id, order: Order::HandOver(target) },
            Verb::RandomHandOver => Edit::Order { id, order: Order::RandomHandOver },
            Verb::AddHead => Edit::Order { id, order: Order::AddHead },
            Verb::AddTorso => Edit::Order { id, order: Order::AddTorso },
            Verb::Capturable => Edit::SwitchCapturable { id, is_on: self.on? },
            Verb::Laser => Edit::Laser {
                caster: id,
                at: self.to?,
                scales: self.scales.map_or(default(), |[sparks, scorch, radius]| Scales { sparks, scorch, radius }),
                instead: Instead { damage: self.amount, player_share: self.player_share },
            },
            Verb::SetWeapon => Edit::SetWeapon {
                id,
                voltage: self.electric.map(|[dry, wet]| Voltage { dry, wet }),
                head_start: self.offset,
            },
            Verb::Destroy => Edit::Destroy(id),
            Verb::Target => Edit::Target { id, target: target? },
            Verb::Follow => Edit::Follow { id, leader: target? },
            Verb::Transfer => Edit::Send { id, event: Event::TransferCombatTarget { heir: target? } },
            Verb::Kill => Edit::Kill(id),
            Verb::Remove => Edit::Remove(id),
            Verb::Teleport => Edit::Teleport { id, to: self.to? },
            Verb::Send => {
                let event = match self.event? {
                    Event::Electrocute { .. } => Event::Electrocute { duration: self.seconds.map(Secs) },
                    other => other.addressed(world, id, by),
                };
                Edit::Send { id, event }
            }
            Verb::State => Edit::ForceState { id, state: self.state? },
            _ => return None,
        })
    }

    fn intent(&self, world: &World, who: Id) -> Option<Intent> {
        let target = self.target.as_ref().and_then(|target| world.resource::<Labels>().id(target));
        let item = |action: &dyn Fn(Id) -> Action| {
            let is_meant =
                |item: &Id| world.kind(*item).zip(self.item).is_some_and(|(kind, meant)| kind.answers_to(meant));
            inventory::items_of(world, who)
                .into_iter()
                .filter(is_meant)
                .map(action)
                .find(|act| act.is_possible(world, who))
        };
        Some(Intent::Do(match self.verb {
            Verb::Move => return self.to.map(Intent::MoveTo),
            Verb::Walk => return self.to.map(Intent::Walk),
            Verb::Attack => Action::Attack(parts::meant_by_a_click(world, target?)),
            Verb::Pick => Action::Pick(target?),
            Verb::Pickup => Action::Pickup(target?),
            Verb::Activate => Action::on(world, world, who, target?)?,
            Verb::Work => Action::Work(target?),
            Verb::Capture => Action::Capture(target?),
            Verb::Haunt => Action::Haunt(target?),
            Verb::Mount => Action::Mount(target?),
            Verb::Dismount => Action::Dismount(riding::mount_of(world, who)?),
            Verb::Light => Action::Light(target?),
            Verb::Smother => Action::Smother(target?),
            Verb::Deploy => self.to.and_then(|at| item(&|item| Action::Deploy { item, at }))?,
            Verb::Throw => self.to.and_then(|at| item(&|item| Action::Throw { item, at }))?,
            Verb::Eat => item(&Action::Eat)?,
            Verb::Equip => item(&Action::Equip)?,
            Verb::Unequip => item(&Action::Unequip)?,
            Verb::Drop => item(&Action::Drop)?,
            Verb::Give => {
                let to = if target == Some(who) { inventory::worn(world, who, WornSlot::Belt)? } else { target? };
                item(&|item| Action::Give { item, to })?
            }
            _ => return None,
        }))
    }
}

pub fn act_now(world: &mut World, source: &Source) -> Result<(), InputError> {
    let labels = world.resource::<Labels>();
    let cast = labels.iter().filter_map(|(id, label)| Some((label.to_owned(), world.kind(id)?))).collect();
    let table = Spanned::new(0..0, source.parse()?);
    Act::read(&Reader { source, cast }, &table)?.perform(world);
    Ok(())
}
