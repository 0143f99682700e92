use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::*;
use crate::save::folder::Folder;
use crate::save::gradual::finish;
use crate::save::tests::MemoryStore;
use crate::{Scenario, Simulation};

fn save_of(simulation: &Simulation) -> Save {
    Save::read(&simulation.save()).unwrap()
}

fn keep(store: &dyn Store, claim: &mut Claim, slot: Slot, simulation: &Simulation) -> Kept {
    claim.keep(store, slot, &finish(prepare(store, &save_of(simulation))), 1000).unwrap()
}

fn played(name: &str, ticks: u32) -> Simulation {
    let mut simulation = Simulation::new(&Scenario::open(name).unwrap().with_autopilot());
    (0..ticks).for_each(|_| simulation.step());
    Simulation::of(&simulation.save())
}

/// The tick of each save that each run has, in the order of the list and of [`SaveName::all`].
fn ticks(store: &dyn Store) -> Vec<Vec<Result<Ticks, String>>> {
    let of = |run: Run| {
        SaveName::all()
            .filter_map(|name| Some(Scenario::stored(run.id, store, name)?.map(|it| it.first_tick())))
            .collect()
    };
    list(store).unwrap().into_iter().map(of).collect()
}

#[test]
fn runs_that_begin_at_one_moment_keep_apart_and_an_unfinished_expedition_is_listed_first() {
    let place = TempDir::new().unwrap();
    for store in [&Folder(place.path().join("data")) as &dyn Store, &MemoryStore::default()] {
        let [mut cave, mut grove] = [(); 2].map(|()| Claim::new_run(1000));
        keep(store, &mut cave, Slot::Auto, &played("expedition", 40));
        for tick in 1..=3 {
            assert_eq!(keep(store, &mut grove, Slot::Auto, &played("lure_grove", tick)), Kept::InItsRun);
        }
        assert_eq!(ticks(store), [vec![Ok(40)], vec![Ok(3), Ok(2)]]);
        let summary = cave.id.summary(store).unwrap();
        assert_eq!((summary.region, summary.ticks), (Some(Region::Camp), 40));

        store.put(&cave.id.name(CARD), "{ damaged").unwrap();
        assert_eq!(list(store).unwrap()[0].summary, Some(summary));
        cave.id.delete(store).unwrap();
        assert_eq!(ticks(store), [vec![Ok(3), Ok(2)]]);
    }
    assert_eq!(fs::read_dir(place.path().join("data/runs")).unwrap().count(), 1);
}

#[test]
fn a_second_window_on_one_run_goes_on_in_a_copy_which_has_its_waypost() {
    let (store, mut first) = (MemoryStore::default(), Claim::new_run(1000));
    keep(&store, &mut first, Slot::Waypost, &played("lure_grove", 1));
    let mut second = Claim::resume(&store, first.id);
    assert_eq!(keep(&store, &mut first, Slot::Auto, &played("lure_grove", 5)), Kept::InItsRun);
    assert_eq!(keep(&store, &mut second, Slot::Auto, &played("lure_grove", 7)), Kept::InACopy);
    for (claim, tick) in [(&mut first, 6), (&mut second, 8)] {
        assert_eq!(keep(&store, claim, Slot::Auto, &played("lure_grove", tick)), Kept::InItsRun);
    }
    assert_eq!(ticks(&store), [[8, 1, 7].map(Ok), [6, 1, 5].map(Ok)]);
}

#[test]
fn twenty_expeditions_with_every_save_leave_a_quarter_of_a_browser_s_storage() {
    let store = MemoryStore::default();
    let (save, mut claim) = (finish(prepare(&store, &save_of(&played("expedition", 6000)))), Claim::new_run(1));
    SaveName::all().for_each(|name| _ = claim.keep(&store, name.slot, &save, 1).unwrap());
    assert_eq!(ticks(&store), [[6000; 5].map(Ok)]);
    assert!(20 * store.used() < store.room / 4 * 3, "one takes {}", store.used());
}

fn released_files() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/released-data-folder");
    let read =
        |entry: fs::DirEntry| (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap());
    fs::read_dir(folder).unwrap().map(Result::unwrap).map(read).collect()
}

#[test]
fn a_released_data_folder_or_browser_storage_is_taken_over_whole() {
    let place = TempDir::new().unwrap();
    for store in [&Folder(place.path().into()) as &dyn Store, &MemoryStore::default()] {
        released_files().iter().for_each(|(name, text)| store.put(name, text).unwrap());
        store.put("save.json.previous", r#"{"format":"lur"#).unwrap();
        (0..2).for_each(|_| take_over(store, 1000).unwrap());

        let runs = list(store).unwrap();
        let names: Vec<_> = runs.iter().map(|run| run.summary.as_ref().map(|it| it.name.as_str())).collect();
        assert_eq!(names, [Some("The Lantern Road"), Some("Lure Grove"), None]);
        let texts = |run: &Run| SaveName::all().filter_map(|name| run.id.text(store, name)?.ok()).collect::<Vec<_>>();
        let kept: Vec<String> = runs.iter().flat_map(texts).collect();
        for (name, text) in released_files().into_iter().filter(|(name, _)| name != "latest") {
            let is_a_save = SaveName::all().any(|save| save.file() == name);
            assert_eq!((kept.contains(&text), store.get(&name).unwrap()), (is_a_save, (!is_a_save).then_some(text)));
        }
        let ticks = ticks(store);
        assert!(ticks[..2].iter().flatten().all(Result::is_ok) && ticks[2] == [Err("the save is cut short".into())]);
    }
}

#[test]
fn released_saves_stay_where_they_are_until_there_is_room_to_take_them_over() {
    let store = MemoryStore::default();
    released_files().iter().for_each(|(name, text)| store.put(name, text).unwrap());
    let before = store.texts.lock().unwrap().clone();
    let full = MemoryStore { room: store.used() + 50_000, ..store.clone() };
    assert_eq!(take_over(&full, 1000), Err("the store is full".into()));
    assert_eq!(*store.texts.lock().unwrap(), before);
}
