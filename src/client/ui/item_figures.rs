//! An item's numbers, in a line for its tooltip.

use bevy::prelude::*;

use crate::client::wording::true_name;
use crate::sim::core::{Access, Id, Stimulus, Tags};
use crate::sim::rules::combat::CombatTuning;
use crate::sim::rules::combat::modifiers::{Armour, Defence};
use crate::sim::rules::combat::weapon::WieldedWeapon;
use crate::sim::rules::items::durability::{Durability, Flare};
use crate::sim::rules::items::food::Food;
use crate::sim::rules::items::lantern::LanternTuning;
use crate::sim::rules::items::{Equippable, inventory};

const APART: &str = "  ·  ";
const FOES: [(Tags, &str); 4] = [
    (Tags::WOODEN, "wood"),
    (Tags::WORM_BOSS_PIECE, "the worm boss"),
    (Tags::SHADOW_ALIGNED, "shadows"),
    (Tags::LUNAR_ALIGNED, "the moon's own"),
];

pub fn line(world: &World, item: Id) -> String {
    let mut figures = WieldedWeapon::of(world, item).map_or(Vec::new(), |arms| of_a_weapon(world, arms));
    let mut add = |number: f32, words: String| figures.extend((number != 0.0).then_some(words));
    let absorbs = 100.0 * world.read::<Armour>(item).map_or(0.0, |armour| armour.absorb);
    add(absorbs, format!("Stops {absorbs:.0}% of a blow"));
    if let Some(&Defence { planar_defence, reflect, reflect_planar, .. }) = world.read(item) {
        add(planar_defence, format!("{planar_defence:.0} planar defence"));
        add(reflect + reflect_planar, format!("{:.0} thrown back", reflect + reflect_planar));
    }
    if let Some(Food { effects, .. }) = world.read(item) {
        add(effects.health, format!("{:+.0} health", effects.health));
        add(effects.sanity, format!("{:+.0} sanity", effects.sanity));
    }
    let refill = 100.0 * world.world_tuning::<LanternTuning>().refill;
    add(f32::from(world.is(item, Tags::LIGHTBATTERY)), format!("{refill:.0}% of a lantern"));
    if let Some(Durability(left)) = world.read(item).filter(|it: &&Durability| it.0.max > 1.0) {
        let unit = match (world.has::<Flare>(item), world.has::<Armour>(item)) {
            (true, _) => "seconds",
            (_, true) => "points",
            _ => "uses",
        };
        add(left.value, format!("{:.0} {unit} left", left.value.ceil()));
    }
    figures.join(APART)
}

/// What the player has on where this would go, to compare it with.
pub fn worn_instead(world: &World, player: Id, item: Id) -> String {
    let worn = world.read(item).and_then(|&Equippable(slot)| inventory::worn(world, player, slot));
    let words = worn.filter(|worn| *worn != item).and_then(|worn| {
        let all = line(world, worn);
        Some(format!("Now: {}, {}", true_name(world, worn)?, all.split(APART).next().filter(|it| !it.is_empty())?))
    });
    words.unwrap_or_default()
}

fn of_a_weapon(world: &World, WieldedWeapon { id, weapon, edge, area, .. }: WieldedWeapon) -> Vec<String> {
    let voltage = weapon.voltage.unwrap_or(world.tuning::<CombatTuning>(id).electric);
    let damage = match (weapon.damage, edge.planar) {
        (0.0, 0.0) => None,
        (physical, _) if weapon.stimulus == Some(Stimulus::Electric) => Some(format!(
            "{:.0} damage, or {:.0} to the wet",
            physical * voltage.dry,
            physical * (voltage.dry + voltage.wet)
        )),
        (physical, 0.0) => Some(format!("{physical:.0} damage")),
        (0.0, planar) => Some(format!("{planar:.0} planar damage")),
        (physical, planar) => Some(format!("{physical:.0} + {planar:.0} planar damage")),
    };
    let banes = FOES.iter().filter(|(tags, _)| edge.bonus.against(*tags) != 1.0);
    (damage.into_iter().chain(banes.map(|(_, foes)| format!("×{} against {foes}", edge.bonus.factor))))
        .chain(area.map(|area| format!("{:.0}% to all within {}", 100.0 * area.percent, area.radius)))
        .chain(weapon.is_ranged().then(|| format!("Reaches {} further", weapon.attack_range)))
        .chain(weapon.tough.then(|| "Breaks shells".into()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn each_sort_of_item_gives_its_numbers() {
        for (kind, figures) in [
            ("spear", "34 damage  ·  600 uses left"),
            ("axe", "27 damage  ·  ×2.2 against wood  ·  400 uses left"),
            ("shock_rod", "30 damage, or 50 to the wet  ·  360 seconds left"),
            ("log_armor", "Stops 80% of a blow  ·  315 points left"),
            ("salve", "+40 health"),
        ] {
            let mut simulation = Simulation::of(&format!("tuning = 'lamplighter'\nspawn = [{{ kind = '{kind}' }}]"));
            assert_eq!(line(simulation.world_mut(), Id(1)), figures);
        }
    }

    #[test]
    fn an_item_is_compared_with_what_is_worn_in_its_place() {
        let mut simulation =
            Simulation::of("spawn = [{ kind = 'player', equip = ['spear'], carry = ['axe', 'helmet'] }]");
        let compared = [2, 3, 4].map(|item| worn_instead(simulation.world_mut(), Id(1), Id(item)));
        assert_eq!(compared, ["", "Now: Spear, 34 damage", ""]);
    }
}
