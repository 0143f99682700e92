//! What is asked in each region, and what it gives.

use super::layout::{Layout, Room};
use crate::sim::core::Kind::*;
use crate::sim::core::Region::{Burrow, Camp, Dais, Grotto, Grove, Rift};
use crate::sim::core::{Kind, Region};
use crate::sim::expedition::tasks::Deed::{Bathe, Cage, Defend, Gather, Mend, Slay, Wear};
use crate::sim::expedition::tasks::{Deed, Task};

#[rustfmt::skip]
const PLOT: [(Region, Deed, Room, &str, &[Kind]); 18] = [
    (Camp, Wear(HandLantern), Room::Hearth, "Take the lantern, and equip it", &[]),
    (Camp, Wear(Spear), Room::Hearth, "Take the spear, and equip it", &[]),
    (Camp, Gather(GlowBerry, 1), Room::Garden, "Pick a glow berry: your lantern burns them", &[]),
    (Camp, Mend, Room::Hearth, "Place posts in the gaps of the road", &[Salve, Salve]),

    (Grove, Slay(Worm), Room::Lair, "One of the plants ahead is bait. Slay the worm", &[LogArmor, LuckyNugget, LuckyNugget]),
    (Grove, Gather(RedLantern, 2), Room::Festival, "Take true lanterns from the festival ground", &[Helmet, Salve]),
    (Grove, Mend, Room::Festival, "Mend the road through the grove", &[LogArmor, Salve, Salve]),

    (Burrow, Slay(WormBoss), Room::Pit, "Slay the worm boss", &[Pickaxe, ShockRod]),
    (Burrow, Mend, Room::Pit, "Mend the road through the burrow", &[LogArmor, Salve, Salve]),

    (Rift, Slay(Centipede), Room::Beat, "Tip the centipede over with the pickaxe, and slay it", &[ShadowScythe]),
    (Rift, Mend, Room::Beat, "Mend the road across the rift", &[Spear, LogArmor, Salve, Salve]),

    (Grotto, Bathe, Room::Pool, "Clear your mind at the moon pool", &[GestaltCage, GestaltCage]),
    (Grotto, Cage(2), Room::Haunt, "With a cage in hand, leap on the spirits", &[Salve]),
    (Grotto, Defend, Room::Workshop, "Start the researcher's work, and keep the spirits off", &[MoonArmor, Salve]),
    (Grotto, Slay(EvolvedGuard), Room::Ring, "Slay or cage the evolved guard that bars the dais", &[Helmet, Salve]),
    (Grotto, Mend, Room::Ring, "Mend the road through the grotto", &[]),

    (Dais, Mend, Room::Throne, "Mend the road to the dais", &[Spear, Salve, Salve, Salve]),
    (Dais, Slay(Guardian), Room::Throne, "Bring down the guardian", &[]),
];

pub fn tasks(layout: &Layout) -> Vec<Task> {
    let task = |(region, deed, room, line, reward): (_, _, _, &str, &[Kind])| Task {
        region,
        deed,
        line: line.into(),
        at: layout.centre_of(room),
        reward: reward.into(),
    };
    PLOT.map(task).into()
}
