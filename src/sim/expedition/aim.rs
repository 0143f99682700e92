//! What a player should do next, and where: the goal line, its pointer and the autopilot all ask.

use bevy::prelude::*;

use super::fork::{Place, Way};
use super::tasks::{self, Deed, Task};
use super::{Expedition, ExpeditionTuning, Leg, road, waypost};
use crate::sim::core::{Access, Id, Kind, TileMap, grid};
use crate::sim::goal::Progress;
use crate::sim::rules::Blueprint;
use crate::sim::rules::combat::weapon::Weapon;
use crate::sim::rules::items::inventory;
use crate::sim::rules::items::weapons::ArsenalTuning;
use crate::sim::rules::vitals::health;

/// Within this of a task, nothing else is asked first.
const AT_THE_TASK: f32 = 24.0;

pub struct Aim {
    #[cfg_attr(not(any(feature = "client", test)), expect(dead_code))]
    pub line: String,
    pub at: Vec2,
    /// `None` while the player is to fetch something first, be revived, choose a way, or follow the light.
    pub deed: Option<Deed>,
}

/// Something that the present task cannot be done without.
pub struct Lack {
    pub kind: Kind,
    /// The nearest, if one lies about. Otherwise a lit waypost gives one.
    pub lying: Option<Id>,
}

/// Any real weapon does in place of a spear.
fn serves_as(world: &World, item: Id, kind: Kind) -> bool {
    let is_a_weapon = || {
        world.read::<Weapon>(item).is_some_and(|it| it.damage >= world.world_tuning::<ArsenalTuning>().pickaxe.damage)
    };
    world.kind(item) == Some(kind) || kind == Kind::Spear && is_a_weapon()
}

/// Those that lie within the search of a player, where they can be picked up.
pub(super) fn lying_about(world: &World, player: Id, kind: Kind) -> Vec<Id> {
    let is_it = |id| {
        world.kind(id) == Some(kind)
            && inventory::is_loose(world, id)
            && world.position(id).is_some_and(|at| world.resource::<TileMap>().is_land(at))
    };
    world
        .position(player)
        .map_or(Vec::new(), |at| grid::within(world, at, world.world_tuning::<ExpeditionTuning>().search, is_it))
}

pub fn lack(world: &World, player: Id) -> Option<Lack> {
    let held = inventory::items_of(world, player);
    let is_mended = || road::gaps(world).is_empty();
    let is_lacking = |kind: &Kind| {
        !(held.iter().any(|item| serves_as(world, *item, *kind)) || *kind == Kind::LanternPostKit && is_mended())
    };
    // A task is struck off on the next beat, and needs nothing meanwhile.
    let expedition = Expedition::of(world)?;
    let task = expedition.task().filter(|task| !tasks::is_done(world, expedition, task, player))?;
    let kind = task.deed.needs().into_iter().find(is_lacking)?;
    Some(Lack { kind, lying: lying_about(world, player, kind).first().copied() })
}

pub fn of(world: &World, player: Id) -> Option<Aim> {
    let expedition = Expedition::of(world)?;
    let (Task { deed, line, at, .. }, home) = (expedition.task()?, world.position(waypost::last_lit(world)?)?);
    if !health::is_alive(world, player) {
        return Some(Aim { line: "Drift back to a lit waypost".into(), at: home, deed: None });
    }
    if let Some(Lack { kind, lying }) = lack(world, player) {
        let name = Blueprint::of(world, kind).text.name.to_lowercase();
        let line = match lying {
            Some(_) if *deed == Deed::Wear(kind) => line.clone(),
            Some(_) => format!("Pick up a {name}"),
            None => format!("Fetch a {name} from the last lit waypost"),
        };
        return Some(Aim { line, at: lying.and_then(|item| world.position(item)).unwrap_or(home), deed: None });
    }
    let (here, gaps) = (world.position(player)?, road::gaps(world));
    let is_engaged = expedition.subject.is_some_and(|subject| world.distance(player, subject) < AT_THE_TASK);
    if !is_engaged && here.distance(*at) > AT_THE_TASK {
        if let Some(aim) = at_the_fork(expedition, here, *at) {
            return Some(aim);
        }
        // Those on the way come first, so that nobody has to walk back for them.
        let has_a_kit = inventory::first_of(world, player, Kind::LanternPostKit).is_some();
        if let Some(&gap) = gaps.first().filter(|gap| *deed != Deed::Mend && has_a_kit && gap.x < at.x - AT_THE_TASK) {
            return Some(Aim {
                line: "Place a post in the next gap of the road".into(),
                at: gap,
                deed: Some(Deed::Mend),
            });
        }
    }
    let aim = |line, at| Some(Aim { line, at, deed: Some(*deed) });
    let counted = |have: u32, want: u32| format!("{line}\n{have} of {want}");
    match *deed {
        Deed::Mend => match gaps[..] {
            [] => {
                let at = *expedition.dark_leg()?.spots.last()?;
                Some(Aim { line: "The light is on its way".into(), at, deed: None })
            }
            [only] => aim(format!("{line}\nOne gap left"), only),
            [first, ..] => aim(format!("{line}\n{} gaps left", gaps.len()), first),
        },
        Deed::Wear(_) => aim(line.clone(), here),
        Deed::Gather(kind, count @ 2..) => aim(counted(inventory::count_of(world, player, kind), count), *at),
        Deed::Cage(count) => aim(counted(world.resource::<Progress>().caged, count), *at),
        _ => aim(line.clone(), expedition.subject.and_then(|subject| world.position(subject)).unwrap_or(*at)),
    }
}

/// It points up the long way, which is the kinder.
fn at_the_fork(expedition: &Expedition, here: Vec2, task: Vec2) -> Option<Aim> {
    const TOLD_WITHIN: f32 = 26.0;
    let leg = expedition.dark_leg()?;
    let post = leg.open_fork().filter(|post| post.x < task.x && here.x < post.x + TOLD_WITHIN)?;
    let at = leg.mouth_of(Way::Long)?;
    let line = match here.distance(post) <= TOLD_WITHIN {
        true => format!(
            "The road forks. Take either way\n{}: long{}\nEast: short and dark{}",
            if at.y > post.y { "North" } else { "South" },
            sights(expedition, leg, Way::Long),
            sights(expedition, leg, Way::Short),
        ),
        false => "Follow the road to its fork".into(),
    };
    Some(Aim { line, at, deed: None })
}

fn sights(expedition: &Expedition, leg: &Leg, way: Way) -> String {
    let places = expedition.places.iter().filter(|place| place.region == leg.region && place.way == way);
    let names: Vec<&str> = places.map(|Place { room, .. }| room.as_ref().map_or("a stall", |it| &it.name)).collect();
    if names.is_empty() { String::new() } else { format!(", by {}", names.join(" and ")) }
}
