//! Tags: the one-word facts by which rules tell things apart.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};
use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Access, Id, RegisterState, SavedApart, Sent};
use crate::names;

pub fn plugin(app: &mut App) {
    app.editable_component::<Tagged>(SavedApart, Sent::to_all());
}

/// A set of tags. There are more of them than `bitflags` has room for in any one integer.
#[derive(Reflect, Debug, Clone, Copy, PartialEq, Eq, Default)]
#[reflect(opaque, Clone, PartialEq)]
pub struct Tags([u64; 3]);

/// Files spell a tag as its name in lower case, unless another spelling is given.
macro_rules! tags {
    ($($name:ident $(= $spelling:literal)?)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "it only numbers the constants")]
        enum Bit { $($name),* }

        impl Tags {
            $(pub const $name: Self = Self::bit(Bit::$name as usize);)*
            const NAMED: &[(&str, Self)] = &[$(([$($spelling,)? stringify!($name)][0], Self::$name)),*];
        }
    };
}

tags! {
    // What a thing is.
    PLAYER PLAYERGHOST PLAYERSKELETON CHARACTER MONSTER ANIMAL PREY HOSTILE EPIC COMPANION STRUCTURE WALL
    WORM CAVEDWELLER WET WOODEN PLANT SHADOW SHADOWCREATURE NIGHTMARECREATURE
    OBJECT SMASHABLE STUMP TRAP BEAST LUNAR_ALIGNED SHADOW_ALIGNED ANY_GESTALT="brightmare" GROUNDSPIKE HEAVYBODY
    WEAPON SHARP PROPWEAPON RANGEDWEAPON RANGEDLIGHTER EXTINGUISHER HEAVYARMOR GESTALTPROTECTION
    LANTERN_POST WAYPOST LAMP LIGHTPOSTPARTNER FX LANTERN_WORM="yots_worm" REDLANTERN SPORE LIGHTCONTAINER FULLLIGHTER
    LIGHTBATTERY LESSER IRREPLACEABLE INLIMBO NOCLICK DECOR SMALLCREATURE LARGECREATURE DEVOURABLE
    WORM_BOSS_PIECE WORM_BOSS_HEAD GROUNDPOUND_IMMUNE CENTIPEDE_HEAD SHADOWTHRALL
    PLAIN_GESTALT="brightmare_gestalt" GESTALT_GUARD="brightmare_guard" GESTALT_BOSS="brightmareboss" GESTALT_INVADER_SPITTER NOBLOCK SCARYTOPREY ANCHORED
    SHADOW_ITEM POSSESSABLE RESEARCHER FLYING GHOST MOONGLASS INTENSE
    // Who may fight it, and whom it may fight.
    CRAZY INSANE STEALTH NOTARGET NOPLAYERTARGET DEBUGNOATTACK SPAWNPROTECTION
    ALWAYSHOSTILE DOMESTICATED PEACEFULMOUNT
    // What changes a blow.
    ALWAYSBLOCK TOUGHFIGHTER ELECTRICDAMAGEIMMUNE PLAYER_DAMAGESCALE PSEUDOPROJECTILE
    // What ails it, and what cannot.
    FIRE SMOLDER CANLIGHT BURNT FIREIMMUNE GROGGY HAUNTED ACIDINFUSED RAINPROOF LUNACY ENLIGHTENED NIGHTVISION
    // What its state allows.
    FROZEN THAWING NOFREEZE SLEEPING KNOCKOUT WAKING ELECTROCUTE CANELECTROCUTE CANINTERRUPT
    FALLING JUMPING KNOCKBACK DEVOURED
    IDLE MOVING CANROTATE BUSY DOING ATTACK HIT HIDING FLIGHT INVISIBLE NOATTACK NOHIT NOINTERRUPT NOELECTROCUTE
    IFRAMESKEEPAGGRO TAUNTING DIRT LURE PICKABLE HARVESTABLE MOVE DEAD STRUGGLING FORMING
    GESTALTCAPTURABLE HIDDEN NOPREDICT INVINCIBLE
}

impl Tags {
    const fn bit(index: usize) -> Self {
        let mut words = [0; 3];
        words[index / 64] = 1 << (index % 64);
        Self(words)
    }

    pub const fn empty() -> Self {
        Self([0; 3])
    }

    /// All of these at once, for a constant.
    pub const fn of(tags: &[Self]) -> Self {
        match tags {
            [] => Self::empty(),
            [first, rest @ ..] => first.union(Self::of(rest)),
        }
    }

    pub fn all() -> Self {
        Self::NAMED.iter().map(|(_, tag)| *tag).collect()
    }

    #[inline]
    pub const fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1], self.0[2] | other.0[2]])
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] == 0
    }

    #[inline]
    pub fn intersects(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline]
    pub fn contains(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    pub fn set(&mut self, tags: Self, is_on: bool) {
        *self = if is_on { *self | tags } else { *self - tags };
    }

    pub fn remove(&mut self, tags: Self) {
        self.set(tags, false);
    }

    pub fn iter(self) -> impl Iterator<Item = Self> {
        Self::NAMED.iter().map(|(_, tag)| *tag).filter(move |tag| self.contains(*tag))
    }

    /// Each tag with its name as files spell it.
    pub fn named(self) -> impl Iterator<Item = (String, Self)> {
        Self::NAMED
            .iter()
            .filter(move |(_, tag)| self.contains(*tag))
            .map(|(name, tag)| (name.to_ascii_lowercase(), *tag))
    }

    pub fn names(self) -> Vec<String> {
        self.named().map(|(name, _)| name).collect()
    }
}

/// In the order of their bits.
static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| Tags::all().names());

/// Text holds their names, since their bits move whenever a tag is added.
impl Serialize for Tags {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return self.0.serialize(serializer);
        }
        let words = NAMES.chunks(64).zip(self.0).filter(|(_, word)| *word != 0);
        let names = words.flat_map(|(names, word)| (0..).zip(names).filter(move |(bit, _)| word >> bit & 1_u64 == 1));
        serializer.collect_seq(names.map(|(_, name): (u32, _)| name))
    }
}

impl<'de> Deserialize<'de> for Tags {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "expected a list of tags")]
        enum Written {
            Names(Vec<String>),
            /// As the edits in a released replay have them.
            Bits([u64; 3]),
        }
        if !deserializer.is_human_readable() {
            return Deserialize::deserialize(deserializer).map(Self);
        }
        let tag = |name: &String| match NAMES.iter().position(|known| known == name) {
            Some(index) => Ok(Self::bit(index)),
            None => names::choose("tag", name, Self::all().named()).map_err(de::Error::custom),
        };
        match Written::deserialize(deserializer)? {
            Written::Names(names) => names.iter().map(tag).collect(),
            Written::Bits(bits) => Ok(Self(bits)),
        }
    }
}

impl BitOr for Tags {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.union(other)
    }
}

impl BitOrAssign for Tags {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for Tags {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1], self.0[2] & other.0[2]])
    }
}

impl Sub for Tags {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self & Self([!other.0[0], !other.0[1], !other.0[2]])
    }
}

impl FromIterator<Self> for Tags {
    fn from_iter<I: IntoIterator<Item = Self>>(tags: I) -> Self {
        tags.into_iter().fold(Self::empty(), Self::union)
    }
}

/// The tags that it has.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Tagged {
    /// Tags that last.
    pub own: Tags,
    /// Tags that the next change of state replaces.
    pub state: Tags,
}

impl Tagged {
    #[inline]
    pub fn all(&self) -> Tags {
        self.own | self.state
    }
}

/// Adds or removes tags that last.
pub fn set_tag(world: &mut World, id: Id, tags: Tags, is_on: bool) {
    world.change(id, |tagged: &mut Tagged| tagged.own.set(tags, is_on));
}
