//! The worm boss.

mod body;
mod eating;
mod ending;
mod fighting;

use lurelight::EntitySnapshot;

use crate::run::{Run, apart};

const FIRST_EMERGENCE: u32 = 135;
/// From one emergence to the next, when it does not halt: a tick to the first launch, and 87 more.
const CYCLE: u32 = 88;

/// The worm `b` at the origin, among other spawns. Nothing sleeps.
fn burrow(others: &str) -> Run {
    Run::new(&format!("world.dormancy = false\nspawn = [{{ id = 'b', kind = 'worm_boss' }}, {others}]"))
}

/// With a player `p` this far east.
fn with_player(x: f64, keys: &str) -> Run {
    burrow(&format!("{{ id = 'p', kind = 'player', at = [{x}, 0], {keys} }}"))
}

impl Run {
    /// The oldest first.
    fn mounds(&self) -> Vec<EntitySnapshot> {
        self.all("worm_boss_dirt")
    }

    #[track_caller]
    fn the(&self, kind: &str) -> String {
        let found = self.all(kind);
        assert_eq!(found.len(), 1, "there should be one {kind} at tick {}", self.now());
        found[0].id.clone()
    }

    fn pieces(&self) -> usize {
        self.simulation.snapshot().entities.iter().filter(|it| it.kind.starts_with("worm_boss")).count()
    }

    fn put(&mut self, who: &str, [x, y]: [f64; 2]) -> &mut Self {
        self.act(who, "teleport", &format!("to = [{x}, {y}]"))
    }

    /// Runs to just before the fourth emergence of a worm that has not halted, and returns where that will be.
    fn play_to_fourth_warning(&mut self) -> [f64; 2] {
        self.to(FIRST_EMERGENCE + 3 * CYCLE - 2).get("b").at
    }
}

/// A worm of full length that has halted, with a head and a tail, to chew on a player who cannot be hurt.
fn digesting() -> Run {
    let mut run = with_player(300.0, "invincible = true");
    let at = run.play_to_fourth_warning();
    run.put("p", at).until("b", "digesting", 200);
    run
}
