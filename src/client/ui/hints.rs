//! Hints: each appears once, when it is first needed.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::captions::Caption;
use super::fit::Fit;
use super::style::{self, GOLD, Kit};
use super::tooltip::Tooltip;
use super::{HintPlace, TooltipPlace, creatures};
use crate::client::Frame;
use crate::client::controls::Control;
use crate::client::focus::{Focus, Guide};
use crate::client::input::label;
use crate::client::screens::Screen;
use crate::client::session::{Mode, SceneTime, Session};
use crate::sim::core::{Access, Id, Kind, Switches, TICKS_PER_SEC, Tags, grid};
use crate::sim::expedition::aim::Aim;
use crate::sim::expedition::stall::Goods;
use crate::sim::expedition::tasks::Deed;
use crate::sim::expedition::{Expedition, ExpeditionTuning, offering};
use crate::sim::rules::items::{Equippable, WornSlot, inventory, lantern};
use crate::sim::rules::player::moves::{Move, MoveTuning, hands};
use crate::sim::rules::vitals::darkness::LightSense;
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::vitals::sanity::Sanity;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_plate)
        .add_systems(Update, choose_hint.pipe(show_hint).in_set(Frame::Paint));
}

/// One that is no longer needed goes as soon as it can have been read.
const SHOWN_FOR: f32 = 6.0;
/// One that is cut short sooner than this has not been read, and may come again.
const READ_IN: f32 = 2.5;

pub struct Hint {
    pub is_needed: fn(&World, Id) -> bool,
    pub words: fn(&World) -> String,
}

/// The place of the only hint that a ghost is given.
const FOR_THE_DEAD: usize = 0;

/// The most urgent first: one may cut short any that comes after it.
const GROUPS: [&[Hint]; 7] =
    [&MORTAL, &MOVES, &creatures::FIGHT_HINTS, &SUPPLIES, &UPKEEP, &creatures::LURE_HINTS, &FIRST_STEPS];

/// The groups after these wait for a fight to end.
const FOR_A_FIGHT: usize = 4;

fn all_hints() -> impl Iterator<Item = &'static Hint> {
    GROUPS.into_iter().flatten()
}

const MORTAL: [Hint; 3] = [
    Hint {
        is_needed: |world, player| world.is(player, Tags::PLAYERGHOST),
        words: |world| {
            let friend = if world.resource::<Session>().mode == Mode::Alone { "" } else { "friend, a " };
            let key = label(world, Control::Act);
            format!("A ghost can only haunt: {key}. A {friend}portal or a lit waypost would bring you back.")
        },
    },
    Hint {
        is_needed: |world, player| world.read::<LightSense>(player).is_some_and(|sense| sense.in_dark),
        words: |_| "The dark bites. Get back to a light.".into(),
    },
    Hint {
        is_needed: |world, player| world.is(player, Tags::DEVOURED),
        words: |_| "Swallowed. It cannot kill you in here, but mind your health when you are out.".into(),
    },
];

const MOVES: [Hint; 2] = [
    Hint {
        is_needed: |world, player| {
            world.resource::<Focus>().is_in_a_fight && is_untried(world, player, Move::Dash(Vec2::ZERO))
        },
        words: |world| format!("Dash out of danger, or straight through it: {}", label(world, Control::Dash)),
    },
    Hint {
        is_needed: |world, player| world.resource::<Focus>().is_in_a_fight && is_untried(world, player, Move::Flare),
        words: |world| {
            format!("A flare dazes what lives in the dark, and costs fuel: {}", label(world, Control::Flare))
        },
    },
];

fn is_untried(world: &World, player: Id, wanted: Move) -> bool {
    wanted.is_on(&world.tuning(player)) && world.read(player).is_some_and(|moves| wanted.ready_at(moves) == 0)
}

const SUPPLIES: [Hint; 3] = [
    Hint {
        is_needed: |world, player| {
            let below = world.world_tuning::<ExpeditionTuning>().shades.below;
            world.read::<Sanity>(player).is_some_and(|it| !it.is_lunatic && it.meter.fraction() < 0.8 * below)
        },
        words: |_| "Shades come for a frayed mind. Slay them, or eat a mushroom cap, to clear it.".into(),
    },
    Hint {
        is_needed: |world, player| {
            is_hurt(world, player, 0.6) && inventory::first_of(world, player, Kind::Salve).is_some()
        },
        words: |world| match world.world_tuning::<MoveTuning>().heal {
            true => format!("A salve heals: {}", label(world, Control::Heal)),
            false => format!("A salve heals. {}", how_to_use(world)),
        },
    },
    Hint {
        is_needed: |world, player| lantern::fuel_on_belt(world, player).is_some_and(|fuel| fuel.fraction() < 0.3),
        words: |world| format!("A glow berry feeds the lantern. {}", how_to_use(world)),
    },
];

const UPKEEP: [Hint; 10] = [
    Hint {
        is_needed: |world, player| is_near(world, player, 7.0, |thing| offering::is_open_to(world, player, thing)),
        words: |_| "One of these is yours. Stand by each to read what it does.".into(),
    },
    Hint {
        is_needed: |world, player| {
            world.world_tuning::<ExpeditionTuning>().gloom > 0.0
                && world.read::<Sanity>(player).is_some_and(|it| !it.is_lunatic && it.meter.fraction() < 0.65)
        },
        words: |_| "Your mind frays away from the lit road. A mushroom cap or a waypost mends it.".into(),
    },
    Hint {
        is_needed: |world, player| {
            let is_bare = |slot| inventory::worn(world, player, slot).is_none();
            let is_spare_armour = |item| matches!(world.read(item), Some(&Equippable(slot @ (WornSlot::Body | WornSlot::Head))) if is_bare(slot));
            inventory::items_of(world, player).into_iter().any(is_spare_armour)
        },
        words: |world| format!("Armour protects only while it is worn. {}", how_to_use(world)),
    },
    Hint {
        is_needed: |world, player| {
            inventory::items_of(world, player).into_iter().any(|item| inventory::can_equip(world, player, item))
        },
        words: |world| format!("Gear is equipped from the tray. {}", how_to_use(world)),
    },
    Hint {
        is_needed: |world, player| {
            Move::Swap.is_on(&world.tuning(player)) && hands::next_weapon(world, player).is_some()
        },
        words: |world| {
            format!("Each weapon has a foe that it suits. Take the next in hand: {}", label(world, Control::Swap))
        },
    },
    Hint {
        is_needed: |world, player| {
            is_hurt(world, player, 0.8) && Expedition::of(world).is_some_and(|it| it.resting.contains(&player))
        },
        words: |_| "A lit waypost heals you. Stay by it until you are whole.".into(),
    },
    Hint {
        is_needed: |world, _| world.resource::<Focus>().placing.is_some_and(|(kind, _)| kind == Kind::LanternPostKit),
        words: |world| format!("Place it where dashes lead to a post on each side: {}", label(world, Control::Use)),
    },
    Hint {
        is_needed: |world, player| {
            let is_at_a_gap = |aim: &Aim| aim.deed == Some(Deed::Mend) && world.distance_to(player, aim.at) < 7.0;
            world.resource::<Guide>().0.as_ref().is_some_and(is_at_a_gap)
        },
        words: |world| format!("A post is missing here. Place a kit in the ring: {}", label(world, Control::Act)),
    },
    Hint {
        is_needed: |world, _| world.resource::<Switches>().acid_rain,
        words: |_| "Acid rain. Worms are faster and fiercer in it, but frailer too.".into(),
    },
    Hint {
        is_needed: |world, _| Expedition::of(world).is_some_and(|expedition| expedition.lit > 1),
        words: |world| format!("Stand by a lit waypost to heal and to save. The map: {}", label(world, Control::Map)),
    },
];

const FIRST_STEPS: [Hint; 2] = [
    Hint {
        is_needed: |world, player| {
            world.now() > 20 * TICKS_PER_SEC && is_near(world, player, 4.0, |thing| world.has::<Goods>(thing))
        },
        words: |world| format!("The stall takes nuggets. Examine anything with {}", label(world, Control::Examine)),
    },
    Hint { is_needed: |_, _| true, words: |world| format!("Walk with {}", label(world, Control::Move)) },
];

pub fn is_near(world: &World, player: Id, range: f32, is_it: impl Fn(Id) -> bool) -> bool {
    world.position(player).is_some_and(|at| grid::at_least(world, 1, at, range, is_it))
}

fn is_hurt(world: &World, player: Id, below: f32) -> bool {
    world.read::<Health>(player).is_some_and(|health| health.meter.fraction() < below)
}

fn how_to_use(world: &World) -> String {
    format!("Select it with {}, then use it: {}", label(world, Control::NextSlot), label(world, Control::Use))
}

/// So that the hint does not move when a tooltip comes. In a fight it sinks to the tray instead, to cover as little as it can.
const ROOM_FOR_A_TOOLTIP: f32 = 58.0;

#[derive(Component)]
struct Plate;

#[derive(Component)]
struct Backing;

#[derive(Component)]
struct Words;

#[derive(Default)]
struct Given {
    seen: HashMap<usize, bool>,
    /// Which is on show, and for how many seconds it has been.
    showing: Option<(usize, f32)>,
}

impl Given {
    /// Advice for the dead misleads the living, and the other way round.
    fn keep_only_for(&mut self, is_alive: bool) {
        self.showing = self.showing.filter(|(index, _)| (*index != FOR_THE_DEAD) == is_alive);
    }

    fn choose(&mut self, delta: f32, is_needed: impl Fn(usize) -> bool) -> Option<usize> {
        if let Some((index, age)) = &mut self.showing {
            *age += delta;
            self.seen.insert(*index, *age >= READ_IN);
        }
        self.showing = self.showing.filter(|(index, age)| *age < READ_IN || *age < SHOWN_FOR && is_needed(*index));
        let mut more_urgent = 0..self.showing.map_or(all_hints().count(), |(index, _)| index);
        let next = more_urgent.find(|index| self.seen.get(index) != Some(&true) && is_needed(*index));
        self.showing = next.map(|index| (index, 0.0)).or(self.showing);
        self.showing.map(|(index, _)| index)
    }
}

fn spawn_plate(mut commands: Commands, kit: Kit, place: Single<Entity, With<HintPlace>>) {
    let row = Node { max_width: percent(100), ..style::plate_row() };
    let plate = (Plate, row, children![(Backing, kit.plate()), (Words, kit.text("", 19.0, GOLD))]);
    commands.spawn((ChildOf(*place), plate));
}

fn choose_hint(world: &World, captions: Query<(), With<Caption>>, mut given: Local<Given>) -> Option<String> {
    let player = Some(world.resource::<Session>()).filter(|session| !session.is_briefing)?.player?;
    // A phone has room for one or the other.
    if world.resource::<Fit>().is_a_phone() && !captions.is_empty() {
        return None;
    }
    let is_alive = health::is_alive(world, player);
    given.keep_only_for(is_alive);
    let hints: Vec<&Hint> = all_hints().collect();
    let groups = if world.resource::<Focus>().is_in_a_fight { &GROUPS[..FOR_A_FIGHT] } else { &GROUPS };
    let timely: usize = groups.iter().map(|group| group.len()).sum();
    let is_needed =
        |index: usize| index < timely && (index == FOR_THE_DEAD || is_alive) && (hints[index].is_needed)(world, player);
    given.choose(world.resource::<SceneTime>().delta, is_needed).map(|index| (hints[index].words)(world))
}

fn show_hint(
    In(hint): In<Option<String>>,
    mut plate: Single<&mut Visibility, With<Plate>>,
    mut words: Single<&mut Text, With<Words>>,
    below: Single<&mut Node, With<TooltipPlace>>,
    tooltip: Single<&Node, (With<Tooltip>, Without<TooltipPlace>)>,
    fit: Res<Fit>,
    backing: Single<&mut ImageNode, With<Backing>>,
    focus: Res<Focus>,
) {
    let glass = Color::WHITE.with_alpha(if focus.is_in_a_fight { 0.55 } else { 1.0 });
    backing.into_inner().map_unchanged(|image| &mut image.color).set_if_neq(glass);
    let room = if focus.is_in_a_fight || fit.is_a_phone() { 0.0 } else { ROOM_FOR_A_TOOLTIP };
    below.into_inner().map_unchanged(|node| &mut node.min_height).set_if_neq(px(room));
    // On a phone, the two together would cover the player.
    plate.set_if_neq(style::shown(hint.is_some() && (tooltip.display == Display::None || !fit.is_a_phone())));
    style::write(&mut words, &hint.unwrap_or_default());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hint_does_not_outlast_a_death_or_a_revival() {
        for (index, is_alive, stays) in [(FOR_THE_DEAD, true, false), (FOR_THE_DEAD, false, true), (5, false, false)] {
            let mut given = Given { showing: Some((index, 0.0)), ..default() };
            given.keep_only_for(is_alive);
            assert_eq!(given.choose(0.1, |_| false).is_some(), stays);
        }
    }

    #[test]
    fn a_hint_comes_again_only_if_it_was_cut_short_before_it_could_be_read() {
        for (shown_for, afterwards) in [(1.0, Some(5)), (3.0, None)] {
            let mut given = Given::default();
            assert_eq!(given.choose(0.0, |index| index == 5), Some(5));
            assert_eq!(given.choose(shown_for, |index| index == 2), Some(2));
            assert_eq!(given.choose(SHOWN_FOR, |index| [2, 5].contains(&index)), afterwards);
        }
    }
}
