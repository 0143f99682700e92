//! The field guide's pages: the list, and one creature beside its moving portrait.

use bevy::prelude::*;

use super::fit::Fit;
use super::menu::Choice;
use super::pages::Contents;
use crate::Scenario;
use crate::client::Frame;
use crate::client::field_guide::ENTRIES;
use crate::client::screens::Menu;
use crate::client::session::ShowScene;
use crate::client::settings::unlocks::Unlocks;
use crate::client::view::CameraView;
use crate::sim::core::locomotion::Walker;
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Access, Id, Labels, Overlay};
use crate::sim::rules::parts;
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::vitals::health::Health;

pub fn plugin(app: &mut App) {
    app.init_resource::<OpenAt>()
        .add_systems(Update, frame_the_portrait.run_if(in_state(Menu::Creature)).in_set(Frame::Present));
}

/// The place, among the entries, of the one that is being read.
#[derive(Resource, Default)]
struct OpenAt(usize);

pub fn list(world: &World) -> Contents {
    let met = &world.resource::<Unlocks>().met;
    let tiles = ENTRIES.iter().enumerate().map(|(place, entry)| match met.contains(&entry.key) {
        true => (entry.name.clone(), Choice::Read(Some(place))),
        false => ("· · ·".into(), Choice::Read(None)),
    });
    let count = ENTRIES.iter().filter(|entry| met.contains(&entry.key)).count();
    let words =
        format!("You have met {count} of {}. A page is written when you come near its creature.", ENTRIES.len());
    Contents::new("Field guide").say(words).tile(tiles).offer("Back", Choice::Back)
}

pub fn open(world: &mut World, place: usize) {
    if let Ok(scene) = Scenario::portrait(&ENTRIES[place].key) {
        world.insert_resource(OpenAt(place));
        world.write_message(ShowScene { scene, under: Menu::Creature });
    }
}

fn subject(world: &World) -> Option<Id> {
    world.resource::<Labels>().id(Scenario::SUBJECT)
}

/// Its numbers are read off the creature in the portrait.
pub fn page(world: &World) -> Option<Contents> {
    let (place, id) = (world.resource::<OpenAt>().0, subject(world)?);
    let (entry, numbers) = (ENTRIES.get(place)?, world.resource::<Tuning>().numbers());
    let own =
        |path| Overlay::of(world, id).and_then(|overlay| overlay.numbers.get(path)).or(numbers.get(path))?.as_f64();
    let figures = [
        ("Health", world.read::<Health>(id).map(|health| health.meter.max)),
        ("Damage", entry.damage.as_ref().and_then(own).map(|damage| damage as f32)),
        ("Speed", world.read::<Walker>(id).map(|walker| walker.speed)),
        ("Your speed", Some(world.world_tuning::<PlayerTuning>().speed)),
    ];
    let figures = figures.into_iter().filter_map(|(name, figure)| Some((name, figure?.to_string()))).collect();
    let page = Contents { figures, ..Contents::new(&entry.name) };
    let page = page.say(format!("The tell: {}", entry.tell)).say(format!("The answer: {}", entry.answer));
    Some(page.offer("Back", Choice::Back).offer("Open in the sandbox", Choice::Study(place)))
}

/// Between the creature and the bot, and to one side, since the page is on the other.
fn frame_the_portrait(world: &mut World) {
    let Some((id, bot)) = subject(world).zip(world.resource::<Labels>().id("player")) else { return };
    let zoom = if parts::giant_of(world, id).is_some() || world.has::<parts::Parts>(id) { 1.5 } else { 0.85 };
    let middle = world.position(bot).map(|bot| bot.midpoint(world.position(id).unwrap_or(bot)));
    let aside = if world.resource::<Fit>().is_upright() { Vec2::new(0.0, -11.0) } else { Vec2::new(-5.5, 1.0) };
    let mut camera_view = world.resource_mut::<CameraView>();
    (camera_view.zoom, camera_view.roams_to) = (zoom, middle.map(|at| at + aside * zoom));
}
