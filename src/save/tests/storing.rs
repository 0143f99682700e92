//! What a store does with the save that is replaced, and with files.

use std::fs::{self, File};

use tempfile::TempDir;

use super::MemoryStore;
use crate::Simulation;
use crate::save::folder::{Folder, SaveFile};
use crate::save::store::Store;

fn saves<const N: usize>() -> [String; N] {
    let mut simulation = Simulation::of("");
    [(); N].map(|()| {
        simulation.step();
        simulation.save()
    })
}

#[test]
fn a_slot_that_is_too_large_is_neither_read_nor_overwritten() {
    let place = TempDir::new().unwrap();
    File::create(place.path().join("large")).unwrap().set_len(129 << 20).unwrap();
    let folder = Folder(place.path().into());
    let refusals = [folder.get("large").map(drop), folder.keep("large", "")];
    assert!(refusals.into_iter().all(|refusal| refusal.unwrap_err().contains("the limit of 128 MB")));
}

#[test]
fn an_unreadable_save_is_set_aside_and_the_good_one_before_it_is_kept() {
    let (store, [first, second, third]) = (MemoryStore::default(), saves());
    store.keep("save", &first).and_then(|()| store.keep("save", &second)).unwrap();
    let newer = first.replace(r#""version":2"#, r#""version":3"#);
    let spoilt =
        ["{ from the future", r#"{"format":"lurelight-save","version":1,"save":{"tick":"badly edited"}}"#, &newer];
    for (number, text) in (1..).zip(spoilt) {
        store.put("save", text).and_then(|()| store.keep("save", &third)).unwrap();
        let kept = ["save", "save.previous", &format!("save.unreadable-{number}")];
        assert_eq!(kept.map(|name| store.get(name).unwrap().unwrap()), [&third, &first, text]);
    }

    store.put("save.previous", &newer).and_then(|()| store.keep("save", &second)).unwrap();
    assert_eq!(store.get("save.previous.unreadable-1"), Ok(Some(newer)));
}

#[test]
fn a_full_store_refuses_the_save_and_keeps_all_that_it_had() {
    let (store, [first, second]) = (MemoryStore::default(), saves());
    store.keep("save", &first).and_then(|()| store.keep("save", &second)).unwrap();
    let before = store.texts.lock().unwrap().clone();
    let full = MemoryStore { room: store.used() + 9, ..store };
    let larger = Simulation::of("spawn = [{ kind = 'worm' }]").save();
    assert_eq!(full.keep("save", &larger), Err("the store is full".into()));
    assert_eq!(*full.texts.lock().unwrap(), before);
}

#[cfg(unix)]
#[test]
fn a_new_file_is_private_and_an_old_one_keeps_its_mode_and_its_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (place, [first, second]) = (TempDir::new().unwrap(), saves());
    let [link, real] = ["link.json", "real.json"].map(|name| place.path().join(name));
    let mode = |path: &std::path::Path| path.metadata().unwrap().permissions().mode() & 0o777;
    symlink("real.json", &link).unwrap();
    let file = SaveFile::claim(&link).unwrap();
    assert!(SaveFile::claim(&real).is_err_and(|error| error.to_string().contains("another Lurelight")));

    file.write(&first).unwrap();
    assert_eq!(mode(&real), 0o600);
    fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    file.write(&second).unwrap();
    assert_eq!((link.is_symlink(), mode(&real), fs::read_to_string(&real).unwrap()), (true, 0o640, second));
    assert_eq!(mode(&place.path().join("link.json.previous")), 0o600);

    drop(file);
    assert_eq!(fs::read_dir(place.path()).unwrap().count(), 3, "the lock and the drafts are gone");
}
