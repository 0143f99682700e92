//! The arsenal: weapons, tools, and the shots that staves fire.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::durability::{self, Flare};
use super::supplies::item;
use super::{Equippable, WornSlot};
use crate::sim::core::limits::POSITIVE;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Effect, Event, Hit, Id, Kind, Secs, Stimulus, Tags, Work, raise};
use crate::sim::rules::combat::area::AreaAttack;
use crate::sim::rules::combat::modifiers::{Affinity, DamageBonus};
use crate::sim::rules::combat::projectile::{BounceTuning, LobTuning, Missile};
use crate::sim::rules::combat::weapon::{Delivery, Weapon, WeaponHooks, WieldedWeapon};
use crate::sim::rules::combat::{Fighter, targets};
use crate::sim::rules::ground::light::{self, LIGHT_RADIUS, Light, Source};
use crate::sim::rules::ground::work::Tool;
use crate::sim::rules::statuses::fire::{self, Lighter};
use crate::sim::rules::statuses::{cold, sleep};
use crate::sim::rules::vitals::{health, sanity};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<ArsenalTuning>("weapons")
        .blueprint(Kind::Spear, &SPEAR)
        .blueprint(Kind::Torch, &TORCH)
        .blueprint(Kind::Pickaxe, &PICKAXE)
        .blueprint(Kind::Hammer, &HAMMER)
        .blueprint(Kind::Axe, &AXE)
        .blueprint(Kind::Shovel, &SHOVEL)
        .blueprint(Kind::ShockRod, &SHOCK_ROD)
        .blueprint(Kind::FireStaff, &FIRE_STAFF)
        .blueprint(Kind::IceStaff, &ICE_STAFF)
        .blueprint(Kind::SleepDart, &SLEEP_DART)
        .blueprint(Kind::BounceStaff, &BOUNCE_STAFF)
        .blueprint(Kind::Bomb, &BOMB)
        .blueprint(Kind::MoonBlade, &MOON_BLADE)
        .blueprint(Kind::ShadowScythe, &SHADOW_SCYTHE)
        .blueprint(Kind::FireShot, &FIRE_SHOT)
        .blueprint(Kind::IceShot, &ICE_SHOT)
        .blueprint(Kind::BounceShot, &BOUNCE_SHOT);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ArsenalTuning {
    pub spear: WeaponTuning,
    pub torch: WeaponTuning,
    pub pickaxe: WeaponTuning,
    pub hammer: WeaponTuning,
    pub axe: WeaponTuning,
    pub shovel: WeaponTuning,
    pub shock_rod: WeaponTuning,
    pub fire_staff: WeaponTuning,
    pub ice_staff: WeaponTuning,
    pub sleep_dart: WeaponTuning,
    pub bounce_staff: WeaponTuning,
    pub bomb: WeaponTuning,
    pub moon_blade: WeaponTuning,
    pub shadow_scythe: WeaponTuning,
    pub ranged_attack_range: f32,
    pub ranged_hit_range: f32,
    pub staff_shot: Missile,
    pub dart_shot: Missile,
    pub bounce_shot: Missile,
    pub bounce: BounceTuning,
    pub lob: LobTuning,
    pub staff_sanity: f32,
    pub dart_dose: Secs,
    #[reflect(@LIGHT_RADIUS)]
    pub torch_light: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub rod_light: f32,
    pub hammer_radius: f32,
    pub hammer_percent: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct WeaponTuning {
    pub damage: f32,
    pub planar: f32,
    pub bonus: f32,
    #[reflect(@POSITIVE)]
    pub uses: f32,
}

/// Enough wear that no efficiency spares a dart.
const SPENT: f32 = 100.0;
const BLADE: Tags = Tags::WEAPON.union(Tags::SHARP);
const STAFF: Tags = Tags::WEAPON.union(Tags::RANGEDWEAPON);

pub const SPEAR: Blueprint = Blueprint {
    tags: BLADE,
    tune: |world, id| arm(world, id, |all| (all.spear, default(), ())),
    ..Blueprint::new("Spear", "For anything that gets closer than the light does.")
};

pub const TORCH: Blueprint = Blueprint {
    tags: Tags::WEAPON,
    tune: |world, id| {
        arm(world, id, |all| {
            (
                all.torch,
                Weapon { wear: 0.0, ..default() },
                (Lighter, Flare(Light { source: Source::Torch, radius: all.torch_light })),
            )
        });
    },
    weapon_hooks: WeaponHooks { effect: |world, _, target, _| fire::ignite(world, target), ..WeaponHooks::NONE },
    ..Blueprint::new("Torch", "It lights the way, and whatever I hit with it.")
};

pub const PICKAXE: Blueprint = Blueprint {
    tags: BLADE,
    tune: |world, id| arm(world, id, |all| (all.pickaxe, Weapon { tough: true, ..default() }, Tool(Work::Mine))),
    ..Blueprint::new("Pickaxe", "It opens rock, and shells that turn a spear.")
};

pub const HAMMER: Blueprint = Blueprint {
    tags: Tags::WEAPON,
    tune: |world, id| {
        let area = |all: &ArsenalTuning| AreaAttack {
            spares_allies: true,
            ..AreaAttack::new(all.hammer_radius, all.hammer_percent)
        };
        arm(world, id, |all| (all.hammer, default(), (Tool(Work::Hammer), area(all))));
    },
    ..Blueprint::new("Hammer", "Whoever stands beside my foe feels it too.")
};

pub const AXE: Blueprint = Blueprint {
    tags: BLADE,
    tune: |world, id| {
        arm(world, id, |all| (all.axe, default(), Tool(Work::Chop)));
        bane_of(world, id, Tags::WOODEN);
    },
    ..Blueprint::new("Axe", "For trees, and whatever else is made of wood.")
};

pub const SHOVEL: Blueprint = Blueprint {
    tags: Tags::WEAPON,
    tune: |world, id| {
        arm(world, id, |all| (all.shovel, default(), Tool(Work::Dig)));
        bane_of(world, id, Tags::WORM_BOSS_PIECE);
    },
    ..Blueprint::new("Shovel", "For stumps, and for mounds of any size.")
};

pub const SHOCK_ROD: Blueprint = Blueprint {
    tags: Tags::WEAPON,
    tune: |world, id| {
        let rod = Weapon { wear: 0.0, stimulus: Some(Stimulus::Electric), ..default() };
        arm(world, id, |all| (all.shock_rod, rod, Flare(Light { source: Source::Spark, radius: all.rod_light })));
    },
    ..Blueprint::new("Shock Rod", "It stuns. The wetter they are, the worse for them.")
};

pub const FIRE_STAFF: Blueprint = Blueprint {
    tags: STAFF.union(Tags::RANGEDLIGHTER),
    tune: |world, id| {
        arm(world, id, |all| (all.fire_staff, ranged(all, Delivery::Shoots(Kind::FireShot, all.staff_shot)), ()))
    },
    weapon_hooks: WeaponHooks { effect: kindle, ..CASTING },
    ..Blueprint::new("Fire Staff", "It lights things from afar, and thaws the frozen.")
};

pub const ICE_STAFF: Blueprint = Blueprint {
    tags: STAFF.union(Tags::EXTINGUISHER).union(Tags::PROPWEAPON),
    tune: |world, id| {
        arm(world, id, |all| (all.ice_staff, ranged(all, Delivery::Shoots(Kind::IceShot, all.staff_shot)), ()))
    },
    weapon_hooks: WeaponHooks { effect: frost, ..CASTING },
    ..Blueprint::new("Ice Staff", "It puts fires out. A few shots will freeze a beast.")
};

pub const SLEEP_DART: Blueprint = Blueprint {
    tags: BLADE,
    tune: |world, id| {
        item(world, id, 20);
        arm(world, id, |all| {
            (all.sleep_dart, Weapon { wear: SPENT, ..ranged(all, Delivery::Thrown(all.dart_shot)) }, ())
        });
    },
    weapon_hooks: WeaponHooks {
        effect: drug,
        after_launch: |world, id, _| raise(world, id, Event::Effect { effect: Effect::Dart }),
        ..WeaponHooks::NONE
    },
    ..Blueprint::new("Sleep Dart", "One puff, a second's wait, and good night.")
};

pub const BOUNCE_STAFF: Blueprint = Blueprint {
    tags: STAFF,
    tune: |world, id| {
        arm(world, id, |all| (all.bounce_staff, ranged(all, Delivery::Shoots(Kind::BounceShot, all.bounce_shot)), ()));
        bane_of(world, id, Tags::SHADOW_ALIGNED);
    },
    weapon_hooks: WeaponHooks {
        effect: |world, attacker, target, arms| {
            sleep::wake(world, target);
            provoke(world, attacker, target, arms.kind, None);
        },
        ..CASTING
    },
    ..Blueprint::new("Bounce Staff", "Its moonlight leaps from foe to foe. Shadows hate it.")
};

pub const BOMB: Blueprint = Blueprint {
    tags: Tags::WEAPON,
    tune: |world, id| {
        item(world, id, 20);
        arm(world, id, |all| (all.bomb, ranged(all, Delivery::Lobbed), ()));
    },
    ..Blueprint::new("Bomb", "No armour stops it. Nor does it spare the thrower.")
};

pub const MOON_BLADE: Blueprint = Blueprint {
    tags: BLADE,
    tune: |world, id| {
        arm(world, id, |all| (all.moon_blade, default(), ()));
        bane_of(world, id, Tags::SHADOW_ALIGNED);
    },
    ..Blueprint::new("Moon Blade", "Part of its edge passes through armour. Keenest on shadows.")
};

pub const SHADOW_SCYTHE: Blueprint = Blueprint {
    tags: BLADE.union(Tags::SHADOW_ITEM),
    tune: |world, id| {
        arm(world, id, |all| (all.shadow_scythe, default(), ()));
        bane_of(world, id, Tags::LUNAR_ALIGNED);
    },
    ..Blueprint::new("Shadow Scythe", "Keenest on the moon's own, and their guards dash at whoever holds it.")
};

pub const FIRE_SHOT: Blueprint =
    Blueprint { tune: |world, id| light::set(world, id, Source::Torch, 1.0), ..Blueprint::new("Fire Shot", "Hot.") };
pub const ICE_SHOT: Blueprint = Blueprint::new("Ice Shot", "Cold.");
pub const BOUNCE_SHOT: Blueprint = Blueprint::new("Moon Shot", "It has not finished yet.");

const CASTING: WeaponHooks = WeaponHooks {
    before_launch: |world, id, _| raise(world, id, Event::Effect { effect: Effect::Cast }),
    ..WeaponHooks::NONE
};

/// `parts` gives its numbers, its manner, and whatever else it has.
fn arm<B: Bundle>(world: &mut World, id: Id, parts: impl Fn(&ArsenalTuning) -> (WeaponTuning, Weapon, B)) {
    let (WeaponTuning { damage, planar, bonus, uses }, weapon, extras) = parts(&world.tuning::<ArsenalTuning>(id));
    let edge = DamageBonus { planar, bonus: Affinity { factor: bonus, ..default() } };
    item(world, id, 1);
    durability::set_max(world, id, uses);
    world.attach(id, (Weapon { damage, ..weapon }, edge, Equippable(WornSlot::Hand), extras));
}

fn ranged(all: &ArsenalTuning, delivery: Delivery) -> Weapon {
    Weapon { attack_range: all.ranged_attack_range, hit_range: all.ranged_hit_range, delivery, ..default() }
}

fn bane_of(world: &mut World, id: Id, tags: Tags) {
    world.change(id, |edge: &mut DamageBonus| edge.bonus.tags = tags);
}

/// The target takes it as an attack, though nothing was lost.
fn provoke(world: &mut World, attacker: Id, target: Id, weapon: Kind, stimulus: Option<Stimulus>) {
    if world.has::<Fighter>(target) && health::is_alive(world, target) {
        if !world.is(target, Tags::PLAYER) {
            targets::suggest(world, target, attacker);
        }
        let hit = Hit { weapon: Some(weapon), stimulus, is_projectile: true, ..Hit::HARMLESS };
        raise(world, target, Event::Attacked { by: Some(attacker), hit });
    }
}

fn kindle(world: &mut World, attacker: Id, target: Id, arms: &WieldedWeapon) {
    sanity::add(world, attacker, -world.tuning::<ArsenalTuning>(arms.id).staff_sanity);
    if world.is(target, Tags::FROZEN) {
        raise(world, target, Event::Unfreeze);
    } else {
        fire::ignite(world, target);
    }
    cold::chill(world, target, -1.0);
    provoke(world, attacker, target, arms.kind, None);
}

fn frost(world: &mut World, attacker: Id, target: Id, arms: &WieldedWeapon) {
    sanity::add(world, attacker, -world.tuning::<ArsenalTuning>(arms.id).staff_sanity);
    fire::extinguish(world, target);
    provoke(world, attacker, target, arms.kind, Some(Stimulus::Cold));
    cold::chill(world, target, 1.0);
}

fn drug(world: &mut World, attacker: Id, target: Id, arms: &WieldedWeapon) {
    provoke(world, attacker, target, arms.kind, None);
    sleep::dose(world, target, 1.0, world.tuning::<ArsenalTuning>(arms.id).dart_dose);
}
