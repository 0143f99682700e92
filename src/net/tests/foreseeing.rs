//! Prediction, over a line with a fixed lag.

use std::collections::VecDeque;

use bevy::prelude::*;

use super::{Pair, scene};
use crate::net::guest::prediction::Prediction;
use crate::net::protocol::{Obeyed, TickUpdate};
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Action, Id, Kind, Tags, Ticks, step};
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::player::moves::Move;
use crate::sim::rules::player::{Intent, Intents};
use crate::sim::rules::vitals::health::Health;

/// Each way. The round trip is then 200 ms.
const LAG: usize = 3;

struct Line {
    pair: Pair,
    prediction: Prediction,
    up: VecDeque<(u32, Vec<Intent>)>,
    down: VecDeque<TickUpdate>,
    obeyed: Option<(u32, Ticks)>,
}

impl Line {
    fn to(text: &str) -> Self {
        let (prediction, up, down, obeyed) = default();
        let mut line = Self { pair: Pair::of(&scene(text)), prediction, up, down, obeyed };
        (0..10).for_each(|_| line.tick(&[]));
        line
    }

    fn tick(&mut self, intents: &[Intent]) {
        let Self { pair, prediction, up, down, obeyed } = self;
        up.push_back((prediction.begin_beat(0, intents), intents.to_vec()));
        if let Some((beat, intents)) = (up.len() > LAG).then(|| up.pop_front().unwrap()).filter(|it| !it.1.is_empty()) {
            *obeyed = Some((beat, pair.server.now() + 1));
            pair.server.resource_mut::<Intents>().0.extend(intents.into_iter().map(|intent| (pair.player, intent)));
        }
        step(&mut pair.server);
        let now = pair.server.now();
        down.push_back(pair.encode(false, obeyed.map(|(beat, then)| Obeyed { beat, ago: now - then })));
        if down.len() > LAG {
            pair.mirror.apply(&mut pair.guest, &down.pop_front().unwrap()).unwrap();
        }
        pair.mirror.restore(&mut pair.guest, pair.player).unwrap();
        prediction.foresee(&mut pair.guest, pair.player, pair.mirror.obeyed);
    }

    /// Where the guest shows the player on each tick, and where the server has them.
    fn walk(&mut self, orders: &[(Intent, usize)]) -> [Vec<Vec2>; 2] {
        let ticks =
            orders.iter().flat_map(|(intent, ticks)| (0..*ticks).map(move |tick| (tick == 0).then_some(*intent)));
        let places = ticks.map(|intent| {
            self.tick(intent.as_slice());
            (self.pair.guest.position(Id(1)).unwrap(), self.pair.server.position(Id(1)).unwrap())
        });
        let (shown, real) = places.unzip();
        [shown, real]
    }
}

/// How far the guest ever is from where the server will have the player when the orders reach it.
fn worst_error([shown, real]: &[Vec<Vec2>; 2]) -> f32 {
    shown.iter().zip(&real[LAG..]).map(|(shown, real)| shown.distance(*real)).fold(0.0, f32::max)
}

#[test]
fn steps_are_shown_at_once_and_exactly_where_the_server_will_take_them() {
    let places = Line::to("spawn = [{ kind = 'player' }]").walk(&[
        (Intent::Walk(Vec2::X), 20),
        (Intent::Walk(Vec2::Y), 2),
        (Intent::Walk(Vec2::ZERO), 15),
        (Intent::MoveTo(Vec2::new(1.0, -2.0)), 40),
    ]);
    assert!(places[0][1].x > 0.1 && places[1][1].x == 0.0, "{places:?}");
    assert!(worst_error(&places) < 0.06, "{places:?}");
}

#[test]
fn dashes_and_flares_are_shown_at_once_and_only_those_that_the_server_will_allow() {
    let mut line = Line::to(
        "tuning = 'lamplighter'
         spawn = [{ kind = 'player', equip = ['hand_lantern'] }, { kind = 'boulder', at = [12, 0.8] }]",
    );
    let dash = Intent::Make(Move::Dash(Vec2::X));
    // The second dash comes too soon, and the third is early enough to be kept.
    let places = line.walk(&[
        (dash, 12),
        (dash, 14),
        (dash, 20),
        (Intent::Walk(Vec2::X), 3),
        (Intent::Make(Move::Flare), 15),
        (dash, 20),
        (Intent::Walk(Vec2::ZERO), 20),
    ]);
    assert!(places[0][1].x > 0.4 && places[1][1].x == 0.0, "{places:?}");
    assert!((places[0][45].x - 8.0).abs() < 0.01, "{places:?}");
    assert!(worst_error(&places) < 0.15, "{places:?}");
}

#[test]
fn healing_and_a_swap_are_shown_at_once_and_only_once() {
    let mut line = Line::to(
        "tuning = 'lamplighter'
         spawn = [{ kind = 'player', health = 50, equip = ['spear'], carry = ['salve', 'axe', 'hammer'] }]",
    );
    for tick in 0..40 {
        line.tick((tick == 0).then_some(Intent::Make(Move::Heal)).as_slice());
        assert_eq!(graph::state_of(&line.pair.guest, Id(1)) == Some(StateName::Eat), tick < 20, "tick {tick}");
    }
    for tick in 0..20 {
        line.tick((tick == 0).then_some(Intent::Make(Move::Swap)).as_slice());
        let in_hand = inventory::worn(&line.pair.guest, Id(1), WornSlot::Hand).unwrap();
        assert_eq!(line.pair.guest.kind(in_hand), Some(Kind::Axe), "tick {tick}");
    }
}

#[test]
fn steps_are_not_shown_through_rocks_or_shores() {
    for way in [Vec2::X, Vec2::new(-1.0, 0.4).normalize()] {
        let mut line = Line::to(
            "world.map = ['...', '...', '...']\nspawn = [{ kind = 'player' }, { kind = 'boulder', at = [3, 0.3] }]",
        );
        let places = line.walk(&[(Intent::Walk(way), 60), (Intent::Walk(Vec2::ZERO), 40)]);
        assert!(worst_error(&places) < 0.4, "{places:?}");
        assert!(places[0][99].distance(places[1][99]) < 0.01, "{places:?}");
    }
}

#[test]
fn each_swing_is_shown_at_once_and_only_once_and_lag_costs_no_blows() {
    let mut line = Line::to("spawn = [{ kind = 'player', equip = ['spear'] }, { kind = 'dummy', at = [2.2, 0] }]");
    let (foe, mut starts, mut blows) = (Id(3), Vec::new(), 0);
    for tick in 0..100 {
        let is_pressing = tick < 60 && !line.pair.guest.is(Id(1), Tags::ATTACK);
        let before = line.pair.server.read::<Health>(foe).unwrap().meter.value;
        line.tick(is_pressing.then_some(Intent::Do(Action::Attack(foe))).as_slice());
        blows += usize::from(line.pair.server.read::<Health>(foe).unwrap().meter.value < before);
        let guest = &line.pair.guest;
        if graph::state_of(guest, Id(1)) == Some(StateName::Swing) {
            starts.push(tick - graph::age(guest, Id(1)));
        }
    }
    starts.dedup();
    assert_eq!((starts, blows), (vec![0, 14, 28, 42, 56], 5));
}
