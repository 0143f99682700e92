//! What the players wear and carry.

use bevy_egui::egui;

use super::palette::KINDS;
use crate::arena::Table;
use crate::client::editor::fields::{Form, search_box};
use crate::client::editor::{Editor, pictures};
use crate::client::inspector::theme;
use crate::names::normalise;
use crate::sim::catalog::{Specimen, Traits};
use crate::sim::core::{Kind, Prefab};

/// Every item and variant of one, with gear first.
pub fn items(editor: &Editor) -> Vec<Prefab> {
    let all = KINDS.iter().copied().chain(editor.document.at_rest().variants().prefabs());
    let mut items: Vec<Prefab> = all.filter(|prefab| Traits::of(prefab.kind).is_item).collect();
    items.sort_by_key(|item| !Traits::of(item.kind).is_equippable);
    items
}

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    let mut items = items(editor);
    let at_rest = editor.document.at_rest();
    let players = || at_rest.spawns().iter().enumerate().filter(|(_, spawn)| spawn.kind.kind == Kind::Player);
    let Some((_, first)) = players().next() else {
        ui.label("There is no player. Add one, under Place.");
        return;
    };
    let (mut change, mut lists) = (None, [("equip", first.equip.clone()), ("carry", first.carry.clone())]);
    for ((key, held), heading) in lists.iter_mut().zip(["Worn and wielded", "Carried"]) {
        theme::heading(ui, heading);
        if let Some(place) = pictures::grid(ui, key, held, at_rest.variants(), None) {
            held.remove(place);
            change = Some((*key, held.clone()));
        }
    }
    theme::heading(ui, "Click below to add, and above to take away");
    search_box(ui, &mut editor.tools.search);
    items.retain(|item| item.to_string().contains(&normalise(&editor.tools.search)));
    let slot = |it: &Prefab| Specimen::of(it.kind).components.get("equippable");
    if let Some(item) = pictures::grid(ui, "item", &items, at_rest.variants(), None).map(|place| items[place]) {
        let can_be_worn = slot(&item).is_some() && first.equip.iter().all(|worn| slot(worn) != slot(&item));
        let (key, held) = &lists[usize::from(!can_be_worn)];
        change = Some((key, [&held[..], &[item]].concat()));
    }
    if let Some((key, held)) = change {
        let tables = players().map(|(spawn, _)| Table::spawn(spawn)).collect();
        Form { editor, tables }.put_strings(key, &held.iter().map(Prefab::to_string).collect::<Vec<_>>());
    }
}
