//! The layers of `docs/architecture.md` hold: each part of the source imports only from those below it.

use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};
use walkdir::WalkDir;

/// From the top down. The creatures are in the order in which they may use each other.
const LAYERS: &str = "
    cli
    client/desktop client/status client/web client/reload client/driver client/ui client/editor client/inspector client/coop client/input
    client/audio client/view client/settings client/saves client/art client/focus client/breakpoints client/session client/controls
    client/field_guide client/wording client/messages client/screens client/clipboard client/page client/spare_time
    net arena simulation history scenario tape save autopilot files
    sim/script sim/edit sim/spawn sim/catalog sim/expedition sim/goal
    sim/creatures/guardian sim/creatures/evolved_guard sim/creatures/invader sim/creatures/gestalt sim/creatures/*
    sim/lanterns sim/rules sim/core names";

/// The public names, by the layer that each comes from.
const EXPORTS: [(&str, &str); 3] = [("Scenario", "scenario"), ("Simulation", "simulation"), ("InputError", "files")];

/// The place of a path's layer in [`LAYERS`]. `None` for the files that only gather the layers.
fn depth(path: &[String]) -> Option<usize> {
    let path = path.join("/");
    let path = EXPORTS.iter().find(|(name, _)| Path::new(&path).starts_with(name)).map_or(&*path, |(_, layer)| layer);
    let holds = |layer: &str| {
        layer.strip_suffix('*').map_or(Path::new(path).starts_with(layer), |folder| path.starts_with(folder))
    };
    LAYERS.split_whitespace().position(holds)
}

/// Every path from the crate's root that a file names, outside its tests.
struct Imports {
    module: Vec<String>,
    found: Vec<Vec<String>>,
}

impl Imports {
    fn note(&mut self, path: &[String]) {
        let ups = path.iter().take_while(|part| *part == "super").count();
        if ups > 0 {
            self.found.push([&self.module[..self.module.len() - ups], &path[ups..]].concat());
        } else if path[0] == "crate" {
            self.found.push(path[1..].to_vec());
        }
    }

    fn spread(&mut self, above: &[String], tree: &UseTree) {
        let with = |name: &syn::Ident| [above, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.spread(&with(&path.ident), &path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.spread(above, tree)),
            UseTree::Name(name) => self.note(&with(&name.ident)),
            UseTree::Rename(name) => self.note(&with(&name.ident)),
            UseTree::Glob(_) => self.note(above),
        }
    }
}

impl Visit<'_> for Imports {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.spread(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.note(&path.segments.iter().map(|part| part.ident.to_string()).collect::<Vec<_>>());
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if item.ident != "tests" {
            visit::visit_item_mod(self, item);
        }
    }
}

fn imports_of(module: Vec<String>, text: &str) -> Imports {
    let mut imports = Imports { module, found: Vec::new() };
    imports.visit_file(&syn::parse_file(text).unwrap());
    imports
}

fn faults(Imports { module, found }: &Imports) -> Vec<String> {
    let creature = |path: &[String]| path.get(2).filter(|_| path[..2] == ["sim", "creatures"]).cloned();
    let is_shared_client = module[0] == "client" && !module.iter().any(|part| part == "creatures" || part == "special");
    let is_wrong = |path: &&Vec<String>| match depth(module).zip(depth(path)) {
        Some((own, other)) if own == other => creature(module) != creature(path),
        Some((own, other)) => other < own || is_shared_client && creature(path).is_some(),
        None => false,
    };
    found.iter().filter(is_wrong).map(|path| format!("{} imports {}", module.join("::"), path.join("::"))).collect()
}

#[test]
fn every_file_is_in_a_layer_and_imports_only_from_below() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut all = Vec::new();
    for file in
        WalkDir::new(&root).into_iter().flatten().filter(|file| file.path().extension().is_some_and(|it| it == "rs"))
    {
        let path = file.path().strip_prefix(&root).unwrap().with_extension("");
        let module: Vec<String> =
            path.iter().map(|part| part.to_string_lossy().into()).filter(|part| part != "mod").collect();
        let only_gathers = ["lib", "main", "sim", "sim/creatures", "client"].contains(&&*module.join("/"));
        if !only_gathers && !module.contains(&"tests".into()) {
            assert!(depth(&module).is_some(), "{} is in no layer", path.display());
            all.extend(faults(&imports_of(module, &std::fs::read_to_string(file.path()).unwrap())));
        }
    }
    assert!(all.is_empty(), "{all:#?}");
}

#[test]
fn an_import_from_above_or_from_a_creature_is_found() {
    for (module, text, count) in [
        ("sim/core/clock", "use crate::sim::{core::Id, rules::items};", 1),
        ("sim/rules/home", "fn f() { super::super::creatures::worm::bite() }", 1),
        ("sim/creatures/pup", "use super::hopper::HopperTuning;", 1),
        ("save/players", "use crate::Scenario;", 1),
        ("client/view/figures", "use crate::sim::creatures::worm::Lure;", 1),
        ("client/view/creatures/worm", "use crate::sim::creatures::worm::Lure;", 0),
    ] {
        assert_eq!(faults(&imports_of(module.split('/').map(Into::into).collect(), text)).len(), count, "{module}");
    }
}
