//! Making a cave from a plot and a seed: the course of its road, the ground around that, and what stands on it.

mod files;
mod format;
mod furniture;
mod ground;
mod layout;
mod packs;
mod plot;
mod room;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use bevy::prelude::*;

#[cfg(feature = "client")]
pub use self::files::built_in_rooms;
pub use self::files::{PlotFiles, Texts};
use self::layout::{Chamber, Layout, Role, Spot};
pub use self::plot::Plot;
use self::plot::TaskPlan;
use crate::sim::core::tile_map::lay_ground;
use crate::sim::core::{Access, Dice, Id, Kind, LastId, Region, lifecycle};
use crate::sim::expedition::fork::{Fork, Place};
use crate::sim::expedition::kit::StartingKit;
use crate::sim::expedition::tasks::{Deed, Subject, Task};
use crate::sim::expedition::{Expedition, Leg, road, waypost};
use crate::sim::goal::Progress;
use crate::sim::lanterns::chain;

/// From the camp's post.
const START: Vec2 = Vec2::new(-2.0, -2.5);

/// Fills an empty world, and returns the player.
pub fn dig(world: &mut World, plot: &Plot, seed: u64) -> Id {
    let mut dice = Dice::seeded(seed);
    let layout = Layout::roll(plot, &mut dice);
    lay_ground(world, ground::carve(&layout, &mut dice));
    world.insert_resource(dice);

    let player = lifecycle::spawn(world, Kind::Player, layout.camp() + START);
    let id = lifecycle::spawn(world, Kind::Road, layout.camp());
    let mut expedition = Expedition::new(seed, raise_posts(world, &layout));
    (expedition.gate, expedition.shade) = (furniture::raise_gates(world, &layout), plot.shade);
    for stretch in &layout.stretches[1..] {
        let (region, mut finale) = (stretch.plan.region, Vec::new());
        for chamber in layout.chambers.iter().filter(|chamber| chamber.region == region) {
            let tasks = fit_out(world, &layout, chamber, player);
            match chamber.role {
                Role::Stop(_) => expedition.tasks.extend(tasks),
                Role::Finale(_) => finale = tasks,
                Role::Beside(way) => {
                    expedition.places.push(Place { region, way, at: chamber.centre, room: Some(chamber.room.sign()) });
                }
            }
        }
        expedition.tasks.push(task(&stretch.plan.mend, region, stretch.waypost(), None));
        expedition.tasks.extend(finale);
    }
    expedition.places.extend(furniture::pitch_stalls(world, &layout));
    furniture::furnish(world, &layout, plot);
    packs::let_loose(world, &layout);

    world.attach(id, expedition);
    world.resource_mut::<Progress>().expedition = Some(id);
    waypost::last_lit(world).into_iter().for_each(|post| road::light_for_good(world, post));
    StartingKit::of(world).give_to(world, player);
    player
}

fn task(plan: &TaskPlan, region: Region, at: Vec2, subject: Option<Subject>) -> Task {
    Task { region, deed: plan.deed, line: plan.line.clone(), at, reward: plan.reward.clone(), subject }
}

/// Sets a room down, and returns its tasks.
fn fit_out(world: &mut World, layout: &Layout, chamber: &Chamber, player: Id) -> Vec<Task> {
    let plans = if let Role::Stop(stop) | Role::Finale(stop) = chamber.role { &stop.tasks[..] } else { &[] };
    let has_a_subject = |plan: &TaskPlan| matches!(plan.deed, Deed::Slay(_) | Deed::Defend);
    let subjects: Vec<&str> = plans.iter().filter(|it| has_a_subject(it)).filter_map(|it| it.who.as_deref()).collect();
    let before = world.resource::<LastId>().0;
    let ids = chamber.room.set_down(world, chamber.centre, player, &subjects);
    let things: Vec<Id> = (before + 1..=world.resource::<LastId>().0).map(Id).collect();
    furniture::clear_the_road(world, layout, &things);
    let place = |plan: &TaskPlan| {
        let who = chamber.room.cast().find(|(label, _)| Some(label) == plan.who.as_ref());
        let at = chamber.centre + who.as_ref().map_or(Vec2::ZERO, |(_, spawn)| spawn.at);
        let subject = who.and_then(|(label, spawn)| Some(Subject { id: *ids.get(&label)?, kind: spawn.kind }));
        task(plan, chamber.region, at, subject.filter(|_| has_a_subject(plan)))
    };
    plans.iter().map(place).collect()
}

fn raise_posts(world: &mut World, layout: &Layout) -> Vec<Leg> {
    let key = |at: Vec2| at.to_array().map(f32::to_bits);
    let wayposts: Vec<Id> = layout.stretches.iter().map(|it| waypost::raise_at(world, it.waypost())).collect();
    let mut posts: HashMap<_, Id> = layout.stretches.iter().map(|it| key(it.waypost())).zip(wayposts.clone()).collect();
    for line in layout.lines() {
        let mut post_at = |spot: &Spot| {
            let raise = || lifecycle::spawn(world, Kind::LanternPost, spot.at);
            (!spot.is_a_gap).then(|| *posts.entry(key(spot.at)).or_insert_with(raise))
        };
        for pair in line.iter().map(&mut post_at).collect::<Vec<_>>().windows(2) {
            // The second of the two is the one that gives a slot.
            match *pair {
                [Some(before), Some(post)] if wayposts.contains(&post) => chain::link(world, before, post),
                [Some(before), Some(post)] => chain::link(world, post, before),
                _ => {}
            }
        }
    }
    let points = |spots: &[Spot]| spots.iter().map(|spot| spot.at).collect();
    let legs = layout.stretches.iter().zip(wayposts).map(|(stretch, waypost)| Leg {
        region: stretch.plan.region,
        waypost,
        spots: points(&stretch.main),
        fork: stretch.junctions.map(|[leaves, rejoins]| Fork {
            leaves: leaves as u32,
            rejoins: rejoins as u32,
            spots: points(&stretch.long_way),
            taken: None,
        }),
        prize: world.dice().pick(&stretch.plan.prizes).cloned().unwrap_or_default(),
    });
    legs.collect()
}
