//! Saving a scenario's files while it is being played.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use super::Window;
use crate::client::messages::Notice;
use crate::client::session::Start;
use crate::save::tests::MemoryStore;
use crate::sim::core::{Access, Id};
use crate::sim::edit::Edit;
use crate::sim::rules::vitals::health::Health;
use crate::{Scenario, history};

const SCENE: &str = "tuning = 'numbers.toml'
    variants.red = { base = 'worm', numbers.worm.health = 80 }
    spawn = [{ kind = 'worm' }, { kind = 'red', at = [9, 0] }]";

struct Desk {
    window: Window,
    folder: TempDir,
    saves: u64,
}

impl Desk {
    fn open() -> Self {
        let (mut window, folder) = (Window::open(&MemoryStore::default()), TempDir::new().unwrap());
        fs::write(folder.path().join("numbers.toml"), "worm.health = 500").unwrap();
        fs::write(folder.path().join("scene.toml"), SCENE).unwrap();
        window.play(folder.path().join("scene.toml").to_str().unwrap()).frames(30);
        Self { window, folder, saves: 0 }
    }

    /// Returns what the game says of it.
    fn save(&mut self, name: &str, text: &str) -> String {
        let path = self.folder.path().join(name);
        fs::write(&path, text).unwrap();
        self.saves += 1;
        File::options()
            .write(true)
            .open(path)
            .unwrap()
            .set_modified(SystemTime::now() + Duration::from_secs(self.saves))
            .unwrap();
        self.window.0.world_mut().resource_mut::<bevy::prelude::Messages<Notice>>().clear();
        let words = (0..30).find_map(|_| self.window.frames(1).last_notice()).expect("the save went unnoticed");
        self.window.frames(2);
        words
    }

    fn healths(&self) -> Vec<f32> {
        let world = self.window.world();
        world.ids().into_iter().filter_map(|id| Some(world.read::<Health>(id)?.meter.max)).collect()
    }
}

#[test]
fn numbers_and_variants_change_in_the_run_and_an_error_changes_nothing() {
    let mut desk = Desk::open();
    assert_eq!(desk.save("numbers.toml", "worm.health = 400"), "Reloaded: 1 changed.");
    assert_eq!(desk.save("scene.toml", &SCENE.replace("80", "70")), "Reloaded: 1 changed.");
    assert!(
        desk.save("scene.toml", "seed = 1\nspawm = []")
            .ends_with("scene.toml:2: unknown key `spawm`; did you mean `spawn`?")
    );
    assert_eq!(desk.healths(), [400.0, 70.0]);
    assert!(desk.window.now() > 30);
}

#[test]
fn a_new_setup_starts_again_at_once_unless_that_would_lose_edits() {
    let mut desk = Desk::open();
    desk.save("numbers.toml", "worm.health = 400");
    assert_eq!(desk.save("scene.toml", &SCENE.replace("{ kind = 'worm' }, ", "")), "Reloaded, and started again.");
    assert_eq!(desk.healths(), [80.0]);

    history::edit(desk.window.0.world_mut(), Edit::Heal(Id(1)), false).unwrap();
    assert_eq!(desk.save("scene.toml", SCENE), "Reloaded. The new setup comes when you start again.");
    assert_eq!(desk.healths(), [80.0]);
    let again = Start::again(desk.window.session().latest().map(Scenario::afresh));
    desk.window.send(again);
    assert_eq!(desk.healths(), [400.0, 80.0]);
}
