//! A headless app watches a small `assets` folder, in which files are really saved.

use std::fs;
use std::time::Instant;

use bevy::time::TimePlugin;
use tempfile::TempDir;

use super::*;
use crate::client::art::Art;
use crate::client::audio::{Mixer, Sounds};
use crate::client::session::{Session, Start};
use crate::client::settings::Settings;
use crate::files::tuning::PRESETS;
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Access, Id};
use crate::sim::creatures::worm::{LanternWormTuning, WormTuning};
use crate::sim::rules::vitals::health::Health;
use crate::{Scenario, history, scenario};

const SOUNDS: &str = include_str!("../../../../assets/sounds.toml");

struct Workshop {
    app: App,
    folder: TempDir,
}

impl Workshop {
    fn playing(scenario: &str) -> Self {
        let folder = TempDir::new().unwrap();
        ["art/figures", "art/hud", "tuning"].iter().for_each(|it| fs::create_dir_all(folder.path().join(it)).unwrap());
        for (name, text) in PRESETS {
            fs::write(folder.path().join(format!("tuning/{name}.toml")), text).unwrap();
        }

        let (mut app, scenario) = (App::new(), Scenario::parse("test", scenario).unwrap());
        app.add_plugins((TaskPoolPlugin::default(), TimePlugin, crate::save::plugin))
            .add_message::<Notice>()
            .add_message::<Start>()
            .init_resource::<Assets<Image>>()
            .init_resource::<Art>()
            .init_resource::<Sounds>()
            .init_resource::<Mixer>()
            .init_resource::<Settings>();
        scenario::stage(app.world_mut(), &scenario);
        history::begin(app.world_mut(), &scenario);
        app.insert_resource(Session { scenario: Some(scenario), ..default() });
        watch(&mut app, folder.path()).unwrap();
        Self { app, folder }
    }

    /// Saves as most editors do, by a rename, and returns what the game then says.
    fn save(&mut self, path: &str, text: &str) -> String {
        let path = self.folder.path().join(path);
        let draft = path.with_extension("swp");
        fs::write(&draft, text).and_then(|()| fs::rename(draft, path)).unwrap();
        let start = Instant::now();
        loop {
            self.app.update();
            if let Some(Notice::News(words) | Notice::Fault(words)) =
                self.app.world_mut().resource_mut::<Messages<Notice>>().drain().last()
            {
                return words;
            }
            assert!(start.elapsed() < Duration::from_secs(60), "the save went unnoticed");
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    fn art(&self) -> &Art {
        self.app.world().resource()
    }
}

fn drawing(side: u32, part: &str) -> String {
    let square = format!(r#"<g id="{part}"><rect width="{side}" height="{side}"/></g>"#);
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}">{square}</svg>"#)
}

#[test]
fn a_drawing_and_its_clips_reload_and_a_broken_one_changes_nothing() {
    let mut shop = Workshop::playing("");
    assert_eq!(shop.save("art/figures/worm.svg", &drawing(50, "head")), "Art reloaded.");
    assert_eq!(shop.art().drawing("figures/worm").unwrap().parts[1].name, "head");

    shop.save("art/figures/worm.toml", "[idle]\nloop = 12\nparts.head = { x = 1 }");
    let period = |shop: &Workshop| shop.art().drawing("figures/worm").unwrap().clip("idle").unwrap().period;
    assert_eq!(period(&shop), Some(12.0));

    let refusal = shop.save("art/figures/worm.toml", "[idle]\nloop = 30\nparts.hed = { x = 1 }");
    assert!(refusal.contains("figures/worm") && refusal.ends_with("did you mean `head`?"), "{refusal}");
    assert_eq!(period(&shop), Some(12.0));
}

#[test]
fn saving_again_and_again_never_fills_the_atlas() {
    let mut shop = Workshop::playing("");
    shop.save("art/figures/pup.svg", &drawing(50, "paw"));
    // Four of these fit.
    for side in 1900..1906 {
        assert_eq!(shop.save("art/figures/worm.svg", &drawing(side, "head")), "Art reloaded.");
    }
    assert_eq!(shop.art().drawing("figures/pup").unwrap().parts[1].name, "paw");
}

#[test]
fn a_picture_that_is_on_screen_changes_under_its_handle() {
    let mut shop = Workshop::playing("");
    shop.save("art/hud/plate.svg", &drawing(10, "plate"));
    let (shown, atlas) = (shop.art().picture("hud/plate"), shop.art().atlas.clone());
    shop.save("art/hud/plate.svg", &drawing(20, "plate"));
    let mut images = shop.app.world_mut().remove_resource::<Assets<Image>>().unwrap();
    shop.app.world_mut().resource_mut::<Art>().hand_over(&mut images).unwrap();
    assert_eq!(images.get(&shown).unwrap().width(), 40);
    assert_eq!(shop.art().atlas, atlas);
}

#[test]
fn a_changed_sound_is_played_at_once_and_a_broken_file_is_named_by_its_line() {
    let mut shop = Workshop::playing("");
    let is_silent = |shop: &Workshop| shop.app.world().resource::<Mixer>().clone().take(9000).all(|it| it == 0.0);
    assert_eq!(shop.save("sounds.toml", SOUNDS), "Sounds reloaded: 0 changed.");
    let refusal = shop.save("sounds.toml", "[ping]\nlevl = 1");
    assert!(refusal.contains("sounds.toml:2") && refusal.contains("levl"), "{refusal}");
    assert!(is_silent(&shop));

    let ping = "[ping]\nlevel = 0.5\nlayers = [{ env = [0.01, 0.1, 0.1], pitch = [440] }]";
    assert_eq!(shop.save("sounds.toml", &format!("{SOUNDS}\n{ping}")), "Sounds reloaded: 1 changed.");
    assert!(!is_silent(&shop));
}

#[test]
fn a_preset_reaches_this_run_and_the_next_but_for_numbers_that_were_set_apart() {
    let scene = "tuning = 'lamplighter'\nnumbers.lantern_worm.health = 77\nspawn = [{ kind = 'worm' }]";
    let mut shop = Workshop::playing(scene);
    let numbers = |it: &crate::sim::core::tuning::Tuning| {
        [it.table::<WormTuning>().health, it.table::<WormTuning>().speed, it.table::<LanternWormTuning>().health]
    };
    let [classic, lamplighter] = PRESETS.map(|(_, text)| text);

    for health in [310, 320] {
        let edited = lamplighter.replacen("health = 300", &format!("health = {health}"), 1);
        let said = shop.save("tuning/lamplighter.toml", &edited.replacen("health = 200", "health = 210", 1));
        assert_eq!(said, "Tuning reloaded: 1 changed in this run.");
    }
    shop.save("tuning/classic.toml", &classic.replacen("health = 900\nspeed = 4", "health = 901\nspeed = 5", 1));
    let refusal = shop.save("tuning/classic.toml", "[worm]\nspeed = 'fast'");
    assert!(refusal.ends_with("classic.toml:2: `worm.speed` must be a number"), "{refusal}");

    let wanted = [320.0, 5.0, 77.0];
    assert_eq!(numbers(shop.app.world().resource::<Tuning>()), wanted);
    assert_eq!(shop.app.world().read::<Health>(Id(1)).unwrap().meter.max, 320.0);
    assert_eq!(numbers(shop.app.world().resource::<Session>().latest().unwrap().tuning()), wanted);

    shop.app.world_mut().write_message(Start::new_run(Scenario::parse("next", scene).ok()));
    shop.app.update();
    let Start { scenario: next, .. } = shop.app.world_mut().resource_mut::<Messages<Start>>().drain().last().unwrap();
    assert_eq!(numbers(next.unwrap().tuning()), wanted);
}
