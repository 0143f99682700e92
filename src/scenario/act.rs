//! Reading a scenario's acts, and checking that each has the keys that its verb needs.

use bevy::prelude::*;
use strum::VariantArray;
use toml::Spanned;

use super::format::{ActTable, Name};
use super::parse::Reader;
use crate::files::{InputError, Source};
use crate::names;
use crate::sim::catalog::Traits;
use crate::sim::core::limits::PLAIN;
use crate::sim::core::{Access, Event, EventKind, Kind, Knock, Labels, Symbol, Variants};
use crate::sim::creatures::guardian::laser::Scales;
use crate::sim::expedition::charms::Charm;
use crate::sim::script::{Act, ActVerb};

impl ActVerb {
    /// The keys that it cannot do without.
    pub fn needs(self) -> &'static [&'static str] {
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
            Self::Say => &["text"],
            Self::Become => &["variant"],
            Self::Charm => &["charm"],
            Self::Dash | Self::Flare | Self::Heal | Self::Swap => &[],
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
    pub fn allows(self) -> &'static [&'static str] {
        match self {
            Self::Damage | Self::Shock => &["by"],
            Self::Send => &["by", "seconds"],
            Self::Shackle | Self::Grow => &["slot"],
            Self::HandOver => &["target"],
            Self::Dash => &["to"],
            Self::Become => &["text"],
            Self::Laser => &["amount", "player_share", "scales"],
            Self::SetWeapon => &["electric", "offset"],
            _ => &[],
        }
    }

    pub fn is_of_the_world(self) -> bool {
        self >= Self::Damage
    }
}

impl Act {
    pub(super) fn read(reader: &Reader, table: &Spanned<ActTable>) -> Result<Self, InputError> {
        let (source, table) = (reader.source, table.get_ref());
        let verb = source.choose("act", &table.verb, names::named(ActVerb::VARIANTS.iter().copied()))?;
        let (who, kind) = reader.label(&table.who)?;
        if let Some(kind) =
            kind.filter(|kind| (!verb.is_of_the_world() || verb == ActVerb::Charm) && !Traits::of(*kind).has_controls)
        {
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
            ("text", table.text.is_some()),
            ("variant", table.variant.is_some()),
            ("charm", table.charm.is_some()),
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
        let line = |text: &Name| {
            Symbol::new(text.get_ref()).map_err(|cause| source.error(text.span(), format!("`text` {cause}")))
        };
        let variant = |name: &Name| {
            let fitting = reader.variants.0.iter().filter(|(_, variant)| may_be(variant.base));
            source.choose("variant of its kind", name, names::named(fitting.map(|(name, _)| *name)))
        };
        let charm = |name: &Name| source.choose("charm", name, names::named(Charm::VARIANTS.iter().copied()));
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
                if verb == ActVerb::Knock { Knock::STRENGTH } else { PLAIN },
            )?,
            seconds: reader.number("seconds", table.seconds.as_ref(), PLAIN)?,
            radius: reader.number("radius", table.radius.as_ref(), PLAIN)?,
            event: table.event.as_ref().map(|name| source.choose("event", name, requests)).transpose()?,
            state: table.state.as_ref().map(|name| reader.state(name, may_be)).transpose()?,
            on: table.on,
            text: table.text.as_ref().map(line).transpose()?,
            variant: table.variant.as_ref().map(variant).transpose()?,
            charm: table.charm.as_ref().map(charm).transpose()?,
            player_share: reader.number("player_share", table.player_share.as_ref(), PLAIN)?,
            scales: reader.numbers("scales", table.scales.as_ref(), Scales::LIMIT)?,
            electric: reader.numbers("electric", table.electric.as_ref(), PLAIN)?,
            offset: reader.number("offset", table.offset.as_ref(), PLAIN)?,
        })
    }
}

pub fn act_now(world: &mut World, source: &Source) -> Result<(), InputError> {
    let labels = world.resource::<Labels>();
    let cast = labels.iter().filter_map(|(id, label)| Some((label.to_owned(), world.kind(id)?))).collect();
    let table: Spanned<ActTable> = Spanned::new(0..0, source.parse()?);
    if let ActTable { when: Some(_), .. } | ActTable { delay: Some(_), .. } | ActTable { repeat: Some(_), .. } =
        table.get_ref()
    {
        return Err(InputError::new(&source.name, "an act that is done now takes no `when`, `delay` or `repeat`"));
    }
    Act::read(&Reader { source, cast, variants: world.resource::<Variants>().clone() }, &table)?.perform(world);
    Ok(())
}
