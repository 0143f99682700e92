//! The kinds and variants that can be placed.

use std::sync::LazyLock;

use bevy_egui::egui;
use strum::VariantArray;

use crate::arena::templates;
use crate::client::art::{Look, thumbnails};
use crate::client::editor::fields::search_box;
use crate::client::editor::{Editor, pictures};
use crate::client::inspector::spawning::{GROUPS, group_of};
use crate::client::inspector::theme;
use crate::names::normalise;
use crate::sim::catalog::KindExt;
use crate::sim::core::{Kind, Prefab, Tags, Variants};

/// All but shots, effects, parts of larger things, and what works only in an expedition.
pub static KINDS: LazyLock<Vec<Prefab>> = LazyLock::new(|| {
    let is_a_part =
        |kind: &Kind| Kind::VARIANTS.iter().any(|whole| whole != kind && whole.blueprint().parts.contains(kind));
    let stands_alone = |kind: &Kind| {
        thumbnails::exists(*kind)
            && !(kind.blueprint().tags.contains(Tags::FX)
                || Look::of(*kind).is_a_missile && group_of((*kind).into()) != GROUPS[2])
            && !(is_a_part(kind) || matches!(kind, Kind::Offering | Kind::Ware | Kind::Glob))
    };
    Kind::VARIANTS.iter().copied().filter(stands_alone).map(Prefab::from).collect()
});

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    let (tools, own) = (&mut editor.tools, editor.document.at_rest().variants());
    search_box(ui, &mut tools.search);
    // A foe of the cave keeps its place once the arena has taken it in, so that the palette stays still.
    let (wanted, foes) = (normalise(&tools.search), templates::cave_foes());
    let variants = &Variants(foes.0.clone().into_iter().chain(own.0.clone()).collect());
    let (of_the_cave, others) =
        variants.prefabs().partition(|it| it.variant.is_some_and(|name| foes.0.contains_key(&name)));
    let kinds =
        GROUPS[1..].iter().map(|it| (*it, KINDS.iter().copied().filter(|kind| group_of(*kind) == *it).collect()));
    let mut groups: Vec<(&str, Vec<Prefab>)> =
        [("This arena's variants", others), ("Foes of the cave", of_the_cave)].into_iter().chain(kinds).collect();
    groups.retain_mut(|(_, prefabs)| {
        let names = |it: &Prefab| [it.to_string(), pictures::name_of(*it, variants)];
        prefabs.retain(|it| names(it).iter().any(|name| normalise(name).contains(&wanted)));
        !prefabs.is_empty()
    });
    groups.sort_by_key(|(_, prefabs)| prefabs.iter().all(|it| it.to_string() != wanted));
    if groups.is_empty() {
        ui.weak("Nothing has that name.");
    }
    for (heading, prefabs) in groups {
        theme::heading(ui, heading);
        if let Some(place) = pictures::grid(ui, "kind", &prefabs, variants, tools.prefab) {
            tools.prefab = Some(prefabs[place]).filter(|prefab| tools.prefab != Some(*prefab));
        }
    }
}
