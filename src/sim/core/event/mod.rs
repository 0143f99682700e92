//! Events: what happens to a thing. Each is heard by listeners at once, by its state graph in turn, and outside as a cue.

mod details;
mod effect;
mod names;
mod raising;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::details::{Hit, Knock, Stimulus, Swing};
pub use self::effect::Effect;
pub use self::names::{Material, Region, Size, Work};
pub(super) use self::raising::announce;
pub use self::raising::{Cue, Listen, Turn, plugin, raise};
use super::graph::StateName;
use super::{Access, Facing, Id, Kind, Secs};

/// The names and fields are the output of `lurelight sim`: add freely, rename nothing.
#[derive(Serialize, Deserialize, strum::EnumDiscriminants, Debug, Clone, Copy, PartialEq)]
#[serde(tag = "event", rename_all = "lowercase")]
#[strum_discriminants(name(EventKind), derive(Reflect, Serialize, Deserialize, strum::Display, strum::EnumCount))]
#[strum_discriminants(derive(strum::IntoStaticStr, strum::VariantArray), strum(serialize_all = "lowercase"))]
pub enum Event {
    Spawned,
    Removed,
    /// It is going away of its own accord, unbeaten. `removed` follows.
    Left,
    Teleported {
        to: Vec2,
    },
    #[serde(rename = "teleport_move")]
    #[strum_discriminants(strum(serialize = "teleport_move"))]
    TeleportMove,
    NewState {
        state: StateName,
    },
    EntitySleep,
    EntityWake,
    Locomote,

    EnterLimbo,

    DoAttack {
        target: Option<Id>,
    },
    BattleCry,
    Dashed,
    Flared,
    /// A flare has gone off near it.
    Dazzled {
        from: Vec2,
    },
    /// It has turned into another variant of its kind.
    Became,
    Said {
        #[serde(skip_deserializing)]
        line: &'static str,
    },
    LeaderChanged {
        leader: Option<Id>,
    },
    TransferCombatTarget {
        heir: Id,
    },
    NewCombatTarget {
        target: Id,
        previous: Option<Id>,
    },
    DroppedTarget {
        target: Id,
    },
    LostTarget {
        target: Id,
    },
    GiveUpTarget {
        target: Id,
    },
    OnAttackOther {
        target: Id,
        #[serde(flatten)]
        swing: Swing,
    },
    OnMissOther {
        target: Id,
        #[serde(flatten)]
        swing: Swing,
    },
    OnAreaAttackOther {
        target: Id,
        #[serde(flatten)]
        swing: Swing,
    },
    OnHitOther {
        target: Id,
        #[serde(flatten)]
        hit: Hit,
    },
    Attacked {
        by: Option<Id>,
        #[serde(flatten)]
        hit: Hit,
    },
    Blocked {
        by: Option<Id>,
        damage: f32,
        planar: f32,
        original: f32,
    },
    #[serde(rename = "recoil_off")]
    #[strum_discriminants(strum(serialize = "recoil_off"))]
    RecoilOff {
        target: Id,
    },
    WeaponTooWeak,
    OnReflectDamage {
        reflector: Id,
        attacker: Id,
        damage: f32,
        planar: f32,
    },
    OnThrown {
        by: Id,
        target: Option<Id>,
    },
    HostileProjectile {
        by: Id,
        projectile: Id,
    },
    OnMiss {
        target: Id,
    },
    Knockback(Knock),
    Killed {
        victim: Id,
    },
    Death {
        by: Option<Kind>,
        stimulus: Option<Stimulus>,
    },

    HealthDelta {
        old: f32,
        new: f32,
    },
    SanityDelta {
        old: f32,
        new: f32,
    },
    GoInsane,
    GoSane,
    EnterDark,
    EnterLight,
    SanityModeChanged {
        lunacy: bool,
    },
    GoEnlightened,
    TemperatureDelta {
        old: f32,
        new: f32,
    },
    BecameGhost,
    Revived {
        by: Id,
    },
    Haunted {
        by: Option<Id>,
        reacted: bool,
    },

    OnSmolder,
    OnIgnite,
    OnExtinguish,
    OnBurnt,
    Freeze,
    Unfreeze,
    Sleep,
    /// A blow that wakes it makes it flinch instead of getting up.
    OnWakeUp {
        by_a_blow: bool,
    },
    KnockedOut,
    Electrocute {
        /// How long a worm boss sparks, in place of the usual time.
        duration: Option<Secs>,
    },
    OnSink,
    OnFallInVoid,

    Worked {
        by: Option<Id>,
        work: Work,
        left: u32,
    },
    WorkFinished {
        by: Option<Id>,
    },
    Deployed {
        item: Kind,
    },
    Sprung {
        victim: Id,
    },
    Mounted {
        mount: Id,
    },
    Dismounted {
        mount: Id,
    },

    Picked {
        by: Id,
    },
    GotItem {
        item: Kind,
        count: u32,
    },
    DroppedItem {
        item: Kind,
    },
    Equipped {
        item: Kind,
    },
    Unequipped {
        item: Kind,
    },
    Ate {
        item: Kind,
    },
    Refuelled,
    Broke {
        item: Kind,
    },
    Perished,

    /// On a chain, as it goes.
    Unlinked {
        lost: Id,
    },
    Hatched {
        worm: Id,
    },

    DoLure,
    LookForHome,
    FoundHome {
        at: Vec2,
    },

    Devoured {
        by: Id,
    },
    Spitout,
    BodyComplete,
    #[serde(rename = "worm_boss_move")]
    #[strum_discriminants(strum(serialize = "worm_boss_move"))]
    WormBossMove,
    Taunt,
    Spit,
    #[serde(rename = "sync_electrocute")]
    #[strum_discriminants(strum(serialize = "sync_electrocute"))]
    SyncElectrocute,
    DeathUnderground,
    #[serde(rename = "death_ended")]
    #[strum_discriminants(strum(serialize = "death_ended"))]
    DeathEnded,

    #[serde(rename = "grow_segment")]
    #[strum_discriminants(strum(serialize = "grow_segment"))]
    GrowSegment,
    #[serde(rename = "start_struggle")]
    #[strum_discriminants(strum(serialize = "start_struggle"))]
    StartStruggle,
    HandOver {
        lead: Id,
    },

    #[serde(rename = "gestaltcapturable_targeted")]
    #[strum_discriminants(strum(serialize = "gestaltcapturable_targeted"))]
    GestaltCapturableTargeted,
    #[serde(rename = "gestaltcapturable_untargeted")]
    #[strum_discriminants(strum(serialize = "gestaltcapturable_untargeted"))]
    GestaltCapturableUntargeted,
    Captured,
    GestaltCaptured {
        creature: Id,
        level: u32,
    },
    /// A cage has closed on nothing.
    Missed,
    Arrived,
    #[serde(rename = "doattack_mid")]
    #[strum_discriminants(strum(serialize = "doattack_mid"))]
    DoAttackMid,
    #[serde(rename = "doattack_far")]
    #[strum_discriminants(strum(serialize = "doattack_far"))]
    DoAttackFar,
    Teleport {
        to: Vec2,
    },
    Defended,
    OnAlterGuardianLasered,
    /// A laser that can be seen has fired.
    Blast,
    /// A spike has struck something, and so does not stand.
    Shattered {
        at: Vec2,
    },

    #[serde(rename = "waypost_lit")]
    #[strum_discriminants(strum(serialize = "waypost_lit"))]
    WaypostLit,
    /// A player has come beside a lit waypost.
    Rested {
        at: Id,
    },
    /// Whomever a task is about has appeared.
    Entrance,
    /// A player has taken an offering's prize.
    Chose {
        from: Id,
    },
    #[serde(rename = "task_done")]
    #[strum_discriminants(strum(serialize = "task_done"))]
    TaskDone {
        region: Region,
    },
    Victory,
    Defeat,
    /// Only to be seen or heard. No rule listens to it.
    Effect {
        effect: Effect,
    },
    /// The sound of a blow. No rule listens to it either.
    Impact {
        material: Material,
        size: Size,
        is_sharp: bool,
    },
}

impl Event {
    /// The events that ask a thing to do something, which scenarios and the inspector may send.
    pub const REQUESTS: [Self; 30] = [
        Self::Spawned,
        Self::Captured,
        Self::DoAttackMid,
        Self::DoAttackFar,
        Self::GrowSegment,
        Self::StartStruggle,
        Self::WormBossMove,
        Self::Taunt,
        Self::Spit,
        Self::SyncElectrocute,
        Self::DeathUnderground,
        Self::DeathEnded,
        Self::Attacked { by: None, hit: Hit::HARMLESS },
        Self::Knockback(Knock { from: Vec2::ZERO, radius: 2.0, strength: 1.0, lands: false }),
        Self::LeaderChanged { leader: None },
        Self::Teleported { to: Vec2::ZERO },
        Self::OnBurnt,
        Self::TeleportMove,
        Self::DoAttack { target: None },
        Self::Freeze,
        Self::Unfreeze,
        Self::Sleep,
        Self::OnWakeUp { by_a_blow: false },
        Self::Electrocute { duration: None },
        Self::DoLure,
        Self::Dazzled { from: Vec2::ZERO },
        Self::LookForHome,
        Self::BattleCry,
        Self::Locomote,
        Self::Death { by: None, stimulus: None },
    ];

    /// Too frequent to be worth tracing, or traced in a fuller form.
    pub fn is_routine(self) -> bool {
        matches!(
            self,
            Self::Effect { .. }
                | Self::Impact { .. }
                | Self::Locomote
                | Self::NewState { .. }
                | Self::SanityDelta { .. }
                | Self::TemperatureDelta { .. }
        )
    }

    /// However far away it happens.
    pub fn is_heard_everywhere(self) -> bool {
        matches!(
            self,
            Self::Victory
                | Self::Defeat
                | Self::WaypostLit
                | Self::TaskDone { .. }
                | Self::Effect { effect: Effect::Reward | Effect::RainWarning }
        )
    }

    /// A request with its blanks filled in, for this thing and from that one. A knock or a flare from nobody comes from ahead.
    pub fn addressed(self, world: &World, id: Id, by: Option<Id>) -> Self {
        let at = world.position(id).unwrap_or_default();
        let ahead = at + world.read::<Facing>(id).map_or(Vec2::X, |facing| facing.0);
        let from = by.and_then(|by| world.position(by)).unwrap_or(ahead);
        match self {
            Self::Attacked { hit, .. } => Self::Attacked { by, hit },
            Self::Knockback(knock) => Self::Knockback(Knock { from, ..knock }),
            Self::Dazzled { .. } => Self::Dazzled { from },
            Self::Teleported { .. } => Self::Teleported { to: at },
            other => other,
        }
    }
}
