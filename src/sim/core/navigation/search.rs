//! A* from tile to tile, by the openings between them, and then from cell to cell where a tile is cluttered.

use std::collections::VecDeque;

use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use pathfinding::prelude::{astar, bfs_reach};

use super::Navigator;
use super::free_space::{FreeSpace, Region, tile_of};
use super::patch::CELL;
use crate::sim::core::SIDES;

/// The way to a goal, or to the nearest point to it that can be reached.
pub struct Way {
    /// Each is in a straight line from the one before. A goal that can be reached is in a straight line from the last.
    pub corners: Vec<Vec2>,
    pub falls_short: bool,
    /// What the search cost, in tiles looked at.
    pub effort: usize,
}

struct Search<'a> {
    navigator: &'a Navigator<'a>,
    space: FreeSpace<'a>,
    goal: Vec2,
}

enum Outcome {
    Found(Vec<IVec2>),
    /// It has been everywhere that it can, which is these regions.
    Enclosed(Vec<Region>),
    OverBudget,
}

/// `touch` is how near to the goal is near enough. `None` is for a walker that is nowhere that it could stand.
pub fn find(navigator: &Navigator, from: Vec2, goal: Vec2, touch: f32) -> Option<Way> {
    let mut search = Search { navigator, space: FreeSpace::new(navigator), goal };
    let start = search.first_cell(from)?;
    let cells = search.cells_from(start)?;
    let end = search.space.centre_of(*cells.last()?);
    let falls_short = !navigator.is_clear(end, goal.move_towards(end, touch));
    let mut corners = search.straighten(from, cells);
    if let [.., before, _] = corners[..]
        && navigator.is_clear(before, goal.move_towards(before, touch))
    {
        corners.pop();
    }
    Some(Way { corners, falls_short, effort: search.space.tiles_seen() })
}

/// In hundredths of a unit, since A* needs costs that can be ordered.
fn cost(from: Vec2, to: Vec2) -> u64 {
    (from.distance(to) * 100.0) as u64
}

impl Search<'_> {
    /// A walker that is pressed against something is in no free cell, but can step back into one.
    fn first_cell(&mut self, from: Vec2) -> Option<IVec2> {
        const FURTHEST: i32 = 12;

        let own = self.space.cell_at(from);
        let square = |half: i32| (-half..=half).flat_map(move |y| (-half..=half).map(move |x| IVec2::new(x, y)));
        let rings = (0..=FURTHEST).flat_map(|ring| square(ring).filter(move |step| step.abs().max_element() == ring));
        rings.map(|step| own + step).find(|cell| {
            self.space.region_at(*cell).is_some() && self.navigator.is_clear(from, self.space.centre_of(*cell))
        })
    }

    /// Searching everywhere for a goal that is walled in would cost as much as the map is large. So the walker's side
    /// and the goal's side take turns, each with a larger budget, and the smaller of the two settles the matter.
    fn cells_from(&mut self, start: IVec2) -> Option<Vec<IVec2>> {
        let (mut walled_in, mut budget) = (HashSet::new(), 256);
        loop {
            let (shortfall, end) = self.nearest_to_the_goal(&walled_in)?;
            match self.head_for(start, shortfall, budget) {
                Outcome::Found(cells) => return Some(cells),
                Outcome::Enclosed(regions) => {
                    let distances = regions.into_iter().filter_map(|region| self.space.nearest_in(region, self.goal));
                    let shortfall = distances.map(|(distance, _)| distance).reduce(f32::min)?;
                    let Outcome::Found(cells) = self.head_for(start, shortfall, usize::MAX) else { return None };
                    return Some(cells);
                }
                Outcome::OverBudget => walled_in.extend(self.pocket_around(end, start, budget).into_iter().flatten()),
            }
            budget = budget.saturating_mul(2);
        }
    }

    /// The free cell that is nearest to the goal, outside the regions that are known to be out of reach.
    fn nearest_to_the_goal(&mut self, walled_in: &HashSet<Region>) -> Option<(f32, IVec2)> {
        let (space, goal) = (&mut self.space, self.goal);
        let own = space.cell_at(goal);
        if space.region_at(own).is_some_and(|region| !walled_in.contains(&region)) {
            return Some((space.centre_of(own).distance(goal), own));
        }
        self.navigator.map.nearest_by(goal, |tile| {
            let open = space.regions_in(tile).filter(|region| !walled_in.contains(region));
            open.filter_map(|region| space.nearest_in(region, goal)).min_by(|a, b| a.0.total_cmp(&b.0))
        })
    }

    /// Searches for any region that comes about as near to the goal as `shortfall`.
    fn head_for(&mut self, start: IVec2, shortfall: f32, budget: usize) -> Outcome {
        /// All round a rock is equally near to its middle, but for the size of a cell.
        const TOLERANCE: f32 = 2.0 * CELL;
        /// No cell of a tile is further than this from another.
        const DIAGONAL: f32 = 6.0;
        /// In percent. Overrating the distance left makes the search several times smaller, and the way hardly longer.
        const GREED: u64 = 125;

        let (space, goal) = (std::cell::RefCell::new(&mut self.space), self.goal);
        let (near_enough, mut seen) = (shortfall + shortfall.min(TOLERANCE), Vec::new());
        let end_in_the_region_of = |cell: IVec2| {
            let mut space = space.borrow_mut();
            let is_close = space.centre_of(cell).distance(goal) <= near_enough + DIAGONAL;
            let region = is_close.then(|| space.region_at(cell))??;
            space.nearest_in(region, goal).filter(|(distance, _)| *distance <= near_enough).map(|(_, end)| end)
        };
        let successors = |&cell: &IVec2| {
            let mut space = space.borrow_mut();
            let region = space.region_at(cell).filter(|_| seen.len() < budget);
            seen.extend(region);
            let exits = region.map_or(Vec::new(), |region| space.exits(region));
            exits.into_iter().map(move |exit| (exit, cost(cell.as_vec2() * CELL, exit.as_vec2() * CELL)))
        };
        let estimate = |cell: &IVec2| cost(space.borrow().centre_of(*cell), goal) * GREED / 100;
        match astar(&start, successors, estimate, |cell| end_in_the_region_of(*cell).is_some()) {
            Some((mut cells, _)) => {
                cells.extend(cells.last().and_then(|last| end_in_the_region_of(*last)));
                Outcome::Found(cells)
            }
            None if seen.len() < budget => Outcome::Enclosed(seen),
            None => Outcome::OverBudget,
        }
    }

    /// All the regions that can be walked to from `cell`, if they are few and the walker is in none of them.
    fn pocket_around(&mut self, cell: IVec2, walker: IVec2, budget: usize) -> Option<Vec<Region>> {
        let space = &mut self.space;
        let (first, walkers) = (space.region_at(cell)?, space.region_at(walker)?);
        let beyond = |region: &Region| -> Vec<Region> {
            space.exits(*region).into_iter().filter_map(|exit| space.region_at(exit)).collect()
        };
        let pocket: Vec<Region> = bfs_reach(first, beyond).take(budget).collect();
        (pocket.len() < budget && !pocket.contains(&walkers)).then_some(pocket)
    }

    /// Keeps only the cells at which the way must turn, and adds those that lead round the clutter between two.
    fn straighten(&mut self, from: Vec2, cells: Vec<IVec2>) -> Vec<Vec2> {
        // Each with whether it is only a step from the one before.
        let mut ahead: VecDeque<(IVec2, bool)> = cells.iter().map(|cell| (*cell, false)).collect();
        let (mut corners, mut anchor) = (Vec::new(), from);
        let Some((mut last, _)) = ahead.pop_front() else { return corners };
        while let Some((cell, is_a_step)) = ahead.pop_front() {
            let (here, there) = (self.space.centre_of(last), self.space.centre_of(cell));
            if !self.navigator.is_clear(anchor, there) {
                if !is_a_step && !self.navigator.is_clear(here, there) {
                    self.steps(last, cell).into_iter().skip(1).rev().for_each(|step| ahead.push_front((step, true)));
                    continue;
                }
                corners.push(here);
                anchor = here;
            }
            last = cell;
        }
        corners.push(self.space.centre_of(last));
        corners
    }

    /// From cell to cell, within the tile of `from`.
    fn steps(&mut self, from: IVec2, to: IVec2) -> Vec<IVec2> {
        let mut successors = |cell: &IVec2| {
            let mut is_open =
                |next: IVec2| next == to || tile_of(next) == tile_of(from) && self.space.region_at(next).is_some();
            let sides = SIDES.map(|side| is_open(*cell + side));
            let mut steps = Vec::with_capacity(8);
            for (turn, side) in SIDES.into_iter().enumerate().filter(|(turn, _)| sides[*turn]) {
                let diagonal = *cell + side + side.perp();
                steps.push((*cell + side, 10));
                steps.extend((sides[(turn + 1) % 4] && is_open(diagonal)).then_some((diagonal, 14)));
            }
            steps
        };
        let estimate = |cell: &IVec2| 10 * (to - *cell).abs().max_element() + 4 * (to - *cell).abs().min_element();
        astar(&from, &mut successors, estimate, |cell| *cell == to).map_or(vec![from, to], |(cells, _)| cells)
    }
}
