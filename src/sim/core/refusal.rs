//! The reasons for which a target, an attack or a blow is refused.

use super::Tags;

#[derive(thiserror::Error, Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refusal {
    #[error("it is not in the world")]
    Gone,
    #[error("it is the attacker itself")]
    Oneself,
    #[error("it is not a living fighter")]
    NotALivingFighter,
    #[error("it is tagged {}", .0.names().join(" and "))]
    Tagged(Tags),
    #[error("players cannot strike each other while PvP is off")]
    NoPvp,
    #[error("it is too high up")]
    TooHigh,
    #[error("a player's follower strikes no player unprovoked")]
    FollowerOfAPlayer,
    #[error("a shadow that is not fighting can be struck only by the insane")]
    Shadow,
    #[error("the attacker is panicking")]
    Panicking,
    #[error("only a ranged weapon can be used from a peaceful mount")]
    PeacefulMount,
    #[error("the rules of one of their kinds forbid it")]
    KindRule,
    #[error("the attacker avoids it")]
    Avoided,
    #[error("it cannot be killed")]
    Undying,
    #[error("the attacker is busy")]
    Busy,
    #[error("the attacker is blanked")]
    Blanked,
    #[error("the attacker's cooldown has not ended")]
    Cooldown,
    #[error("it is out of reach")]
    OutOfReach,
    #[error("only the attacker's owner can know")]
    NotTheOwner,
}
