//! How the masher fights: as a player who has found the attack key, and nothing else.

use super::sight::Seen;
use super::{BotView, Wish, fighting};
use crate::sim::core::{Action, Kind, Tags};

/// It picks the same foes and tools as the careful bot. Where that would wait at a distance, it goes in.
pub(super) fn wish(bot: &BotView) -> Option<Wish> {
    let careful = fighting::wish(bot)?;
    if let Wish::Do(_) = careful {
        return Some(careful);
    }
    let is_foe = |thing: &Seen| {
        let is_hostile = thing.is(Tags::HOSTILE | Tags::WORM | Tags::GESTALT_BOSS) || thing.kind == Kind::WormBossDirt;
        is_hostile && !thing.is(Tags::DEAD)
    };
    let is_open = |thing: &Seen| is_foe(thing) && !thing.is(Tags::NOTARGET | Tags::NOATTACK | Tags::INVISIBLE);
    let attack = bot.sight.nearest(is_open).map(|foe| Wish::Do(Action::Attack(foe.id)));
    attack.or_else(|| bot.sight.nearest(is_foe).map(|foe| Wish::StandAt(foe.at))).or(Some(careful))
}
