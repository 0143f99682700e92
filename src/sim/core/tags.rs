//! Tags: the one-word facts by which rules tell things apart.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Access, Id, RegisterState, SavedApart};

pub fn plugin(app: &mut App) {
    app.editable_component::<Tagged>(SavedApart);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq, Default)]
#[reflect(opaque, Clone, PartialEq)]
pub struct Tags(u128);

macro_rules! tags {
    ($($name:ident)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "it only numbers the constants")]
        enum Bit { $($name),* }

        bitflags::bitflags! {
            impl Tags: u128 { $(const $name = 1 << Bit::$name as u32;)* }
        }
    };
}

tags! {
    // What a thing is.
    PLAYER PLAYERGHOST PLAYERSKELETON CHARACTER MONSTER ANIMAL PREY HOSTILE EPIC COMPANION STRUCTURE WALL
    WORM CAVEDWELLER WET WOODEN PLANT SHADOW SHADOWCREATURE NIGHTMARECREATURE
    OBJECT SMASHABLE STUMP TRAP BEAST LUNAR_ALIGNED SHADOW_ALIGNED BRIGHTMARE GROUNDSPIKE HEAVYBODY
    WEAPON SHARP PROPWEAPON RANGEDWEAPON RANGEDLIGHTER EXTINGUISHER HEAVYARMOR GESTALTPROTECTION
    LANTERN_POST LAMP LIGHTPOSTPARTNER FX YOTS_WORM REDLANTERN SPORE LIGHTCONTAINER FULLLIGHTER
    LIGHTBATTERY LESSER IRREPLACEABLE INLIMBO NOCLICK DECOR SMALLCREATURE LARGECREATURE DEVOURABLE
    WORM_BOSS_PIECE WORM_BOSS_HEAD GROUNDPOUND_IMMUNE CENTIPEDE_HEAD SHADOWTHRALL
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
}

impl Tags {
    /// Each tag with its name as files spell it.
    pub fn named(self) -> impl Iterator<Item = (String, Self)> {
        self.iter_names().map(|(name, tag)| (name.to_ascii_lowercase(), tag))
    }

    pub fn names(self) -> Vec<String> {
        self.named().map(|(name, _)| name).collect()
    }
}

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
