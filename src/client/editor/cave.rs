//! The pointer and the keys in the cave: painting, placing, selecting, moving and picking, and the camera.
//!
//! A drag changes only the world. The document is changed once, as the button is let go.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_egui::egui::{self, Event, Key, Modifiers, PointerButton};

use super::Editor;
use super::tabs::Tab;
use crate::arena::ground::{self, Cells};
use crate::arena::{self, Document, Table, templates};
use crate::client::view::{CameraView, DEPTH, Figures, to_ground, to_stage};
use crate::sim::catalog::Traits;
use crate::sim::core::{Access, Kind, Prefab, TILE, Tile};
use crate::sim::edit::Edit;
use crate::sim::rules::parts;

/// In pixels. A shorter move is a click by an unsteady hand.
const LEAST_DRAG: f32 = 6.0;
/// In pixels: how near a click must be to the foot of something that it does not hit.
const REACH: f32 = 14.0;
const ZOOM: (f32, f32) = (0.6, 24.0);

pub struct Tools {
    pub tile: Tile,
    pub shape: Shape,
    pub brush_size: u32,
    /// What a click places.
    pub prefab: Option<Prefab>,
    pub search: String,
    pub pick: Option<Pick>,
    pub gesture: Option<Gesture>,
    /// The one whose form is open.
    pub variant: Option<String>,
    pub act: Option<usize>,
}

impl Default for Tools {
    fn default() -> Self {
        let (prefab, search, pick, gesture, variant, act) = default();
        Self { tile: Tile::Moss, shape: Shape::Brush, brush_size: 1, prefab, search, pick, gesture, variant, act }
    }
}

#[derive(strum::IntoStaticStr, strum::VariantArray, Clone, Copy, PartialEq)]
pub enum Shape {
    Brush,
    Rectangle,
    Fill,
}

/// A key that the next click in the cave is to set.
pub struct Pick {
    pub tables: Vec<Table>,
    pub key: &'static str,
    pub wanted: Wanted,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Spot,
    Thing,
    /// Each click adds to a list, or takes out of it.
    Things,
}

/// Its points are on the ground.
pub struct Gesture {
    pub from: Vec2,
    pub to: Vec2,
    pub has_moved: bool,
    pub deed: Deed,
}

pub enum Deed {
    Paint(Cells),
    Move,
    Box,
    Place(Prefab),
}

/// Where a camera takes in all of a small arena, or the player's part of a large one.
pub fn camera_on_all(document: &Document) -> (Vec2, f32) {
    let size = document.at_rest().map().size().as_vec2() * TILE + 8.0;
    let zoom = (size.x / 18.0).max(size.y * DEPTH / 13.0);
    let player = document.at_rest().spawns().iter().find(|spawn| spawn.kind.kind == Kind::Player);
    if zoom <= 5.0 { (Vec2::ZERO, zoom) } else { (to_stage(player.map_or(Vec2::ZERO, |it| it.at)), 3.0) }
}

pub fn ground_at(world: &World, pixel: egui::Pos2) -> Vec2 {
    to_ground(world.resource::<CameraView>().to_stage(Vec2::new(pixel.x, pixel.y)))
}

fn pixels_a_unit(world: &World) -> f32 {
    let camera_view = world.resource::<CameraView>();
    camera_view.size.x / camera_view.view.width()
}

/// The spawn that a click at a point of the ground would take.
pub fn spawn_at(world: &World, editor: &Editor, at: Vec2) -> Option<usize> {
    let spawn_of = |id| editor.scene.spawns.get(&parts::whole_or_self(world, id)).copied();
    let hit = world.resource::<Figures>().under(to_stage(at)).into_iter().find_map(spawn_of);
    let away = editor.scene.spawns.iter().map(|(id, spawn)| (world.distance_to(*id, at), *spawn));
    let near = || away.filter(|(away, _)| away * pixels_a_unit(world) < REACH).min_by(|a, b| a.0.total_cmp(&b.0));
    hit.or_else(|| near().map(|(_, spawn)| spawn))
}

/// `area` is what the panels leave. The events are read one by one, since a slow frame can hold a whole drag.
pub fn attend(context: &egui::Context, area: egui::Rect, is_a_menu_open: bool, world: &mut World, editor: &mut Editor) {
    let is_ours = |at: egui::Pos2| {
        area.contains(at) && context.layer_id_at(at).is_none_or(|layer| layer.order == egui::Order::Background)
    };
    let events = context.input(|input| input.events.clone());
    for (index, event) in events.iter().enumerate() {
        match *event {
            Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, modifiers }
                if is_ours(pos) && !is_a_menu_open =>
            {
                press(world, editor, ground_at(world, pos), modifiers.shift);
            }
            Event::PointerButton { pos, button: PointerButton::Primary, pressed: false, modifiers } => {
                drag(world, editor, ground_at(world, pos));
                release(world, editor, modifiers.shift);
            }
            Event::PointerMoved(pos) if !matches!(events.get(index + 1), Some(Event::PointerMoved(_))) => {
                drag(world, editor, ground_at(world, pos));
            }
            _ => {}
        }
    }
    move_the_camera(context, context.pointer_latest_pos().filter(|at| is_ours(*at)), world, editor);
}

fn move_the_camera(context: &egui::Context, pointer: Option<egui::Pos2>, world: &World, editor: &mut Editor) {
    let (is_typing, (focus, zoom)) = (context.egui_wants_keyboard_input(), &mut editor.camera);
    context.input(|input| {
        let is_down = |keys: [Key; 2]| f32::from(keys.iter().any(|key| input.key_down(*key)));
        let across = is_down([Key::D, Key::ArrowRight]) - is_down([Key::A, Key::ArrowLeft]);
        let up = is_down([Key::W, Key::ArrowUp]) - is_down([Key::S, Key::ArrowDown]);
        if !is_typing && !input.modifiers.command {
            *focus += Vec2::new(across, up) * *zoom * 14.0 * input.unstable_dt.min(0.1);
        }
        let Some(pointer) = pointer else { return };
        let is_pulled = input.pointer.secondary_down() || input.pointer.middle_down();
        let pull = input.multi_touch().map(|it| it.translation_delta).or(is_pulled.then(|| input.pointer.delta()));
        *focus += pull.map_or(Vec2::ZERO, |pull| Vec2::new(-pull.x, pull.y)) / pixels_a_unit(world);
        let next = (*zoom * (-0.003 * input.smooth_scroll_delta.y).exp() / input.zoom_delta()).clamp(ZOOM.0, ZOOM.1);
        // What is under the pointer stays there.
        *focus = to_stage(ground_at(world, pointer)).lerp(*focus, next / *zoom);
        *zoom = next;
    });
}

/// Those that need no pointer.
pub fn take_keys(context: &egui::Context, editor: &mut Editor) {
    let is_typing = context.egui_wants_keyboard_input();
    let pressed = |modifiers, key| !is_typing && context.input_mut(|input| input.consume_key(modifiers, key));
    if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y) {
        editor.travel(Document::redo);
    } else if pressed(Modifiers::COMMAND, Key::Z) {
        editor.travel(Document::undo);
    } else if pressed(Modifiers::COMMAND, Key::D) {
        duplicate(editor);
    } else if pressed(Modifiers::NONE, Key::Delete) || pressed(Modifiers::NONE, Key::Backspace) {
        delete(editor);
    } else if pressed(Modifiers::NONE, Key::Home) {
        editor.camera = camera_on_all(&editor.document);
    } else if pressed(Modifiers::NONE, Key::Escape) {
        editor.scene.text.take_if(|_| editor.tools.gesture.take().is_some());
        if editor.tools.pick.take().is_none() && editor.tools.prefab.take().is_none() {
            editor.selection.clear();
        }
    }
}

pub fn duplicate(editor: &mut Editor) {
    let spawns = editor.selection.clone();
    let copies = editor.edit(|toml| spawns.iter().filter_map(|it| toml.duplicate(*it, Vec2::new(1.5, -1.5))).collect());
    editor.selection = copies.unwrap_or(spawns);
}

pub fn delete(editor: &mut Editor) {
    let spawns = std::mem::take(&mut editor.selection);
    editor.tools.pick = None;
    editor.edit(|toml| toml.delete(&spawns));
}

fn press(world: &mut World, editor: &mut Editor, at: Vec2, adds: bool) {
    editor.busy_with = None;
    let deed = match (editor.tab, editor.tools.prefab) {
        _ if editor.tools.pick.is_some() => Deed::Box,
        (Tab::Ground, _) => Deed::Paint(Cells::new()),
        (Tab::Place, Some(prefab)) => Deed::Place(prefab),
        _ => match spawn_at(world, editor, at).filter(|_| !adds) {
            Some(spawn) => {
                if !editor.selection.contains(&spawn) {
                    editor.selection = [spawn].into();
                }
                Deed::Move
            }
            None => Deed::Box,
        },
    };
    editor.tools.gesture = Some(Gesture { from: at, to: at, has_moved: false, deed });
    drag(world, editor, at);
}

fn drag(world: &mut World, editor: &mut Editor, at: Vec2) {
    let Tools { gesture: Some(gesture), tile, shape, brush_size, .. } = &mut editor.tools else { return };
    gesture.has_moved |= to_stage(at - gesture.from).length() * pixels_a_unit(world) > LEAST_DRAG;
    match &mut gesture.deed {
        Deed::Paint(cells) => {
            let (map, before) = (editor.document.at_rest().map(), cells.len());
            match shape {
                Shape::Brush => cells.extend(ground::stroke(map, gesture.to, at, *brush_size)),
                Shape::Rectangle => *cells = ground::rectangle(map, gesture.from, at),
                Shape::Fill if cells.is_empty() => *cells = ground::flood(map, at),
                Shape::Fill => {}
            }
            if cells.len() != before || *shape == Shape::Rectangle {
                world.insert_resource(ground::painted(map, cells, *tile));
            }
        }
        Deed::Move if !gesture.has_moved => return,
        Deed::Move => {
            for &id in editor.selection.iter().filter_map(|spawn| editor.scene.things.get(*spawn)).flatten() {
                let to = world.position(id).unwrap_or_default() + at - gesture.to;
                Edit::Teleport { id, to }.apply(world).ok();
            }
        }
        Deed::Box | Deed::Place(_) => {}
    }
    gesture.to = at;
}

fn release(world: &World, editor: &mut Editor, adds: bool) {
    let Some(Gesture { from, to, has_moved, deed }) = editor.tools.gesture.take() else { return };
    match deed {
        Deed::Paint(cells) => {
            let map = ground::painted(editor.document.at_rest().map(), &cells, editor.tools.tile);
            editor.edit(|toml| toml.set_map(&map));
        }
        Deed::Place(prefab) => {
            let placed = editor.edit(|toml| {
                templates::cave_foes().prefabs().filter(|foe| *foe == prefab).for_each(|foe| toml.take_in(foe));
                toml.place(prefab, to)
            });
            editor.selection = placed.into_iter().collect();
        }
        Deed::Move if has_moved => {
            let spawns = editor.selection.clone();
            editor.edit(|toml| spawns.iter().for_each(|spawn| toml.shift(*spawn, to - from)));
            editor.scene.text = None;
        }
        Deed::Move => {
            (editor.selection, editor.tab) = (spawn_at(world, editor, to).into_iter().collect(), Tab::Selected)
        }
        Deed::Box => {
            let is_boxed = |id| world.position(id).is_some_and(|at| Rect::from_corners(from, to).contains(at));
            let spawns: BTreeSet<usize> = match has_moved {
                true => editor.scene.spawns.iter().filter(|(id, _)| is_boxed(**id)).map(|(_, spawn)| *spawn).collect(),
                false => spawn_at(world, editor, to).into_iter().collect(),
            };
            match editor.tools.pick.take() {
                Some(pick) => editor.tools.pick = answer(editor, pick, spawns, to),
                None => {
                    editor.tab = if spawns.is_empty() { editor.tab } else { Tab::Selected };
                    editor.selection = if adds { &editor.selection ^ &spawns } else { spawns };
                }
            }
        }
    }
}

/// Returns the pick, if it goes on.
fn answer(editor: &mut Editor, pick: Pick, mut spawns: BTreeSet<usize>, at: Vec2) -> Option<Pick> {
    let Pick { tables, key, wanted } = &pick;
    if *wanted == Wanted::Spot {
        editor.edit(|toml| tables.iter().for_each(|table| toml.set(table, key, arena::point(at))));
        return None;
    }
    let (suits, sort): (fn(Kind) -> bool, _) = match *key {
        "kill" | "when.dead" => (|kind| Traits::of(kind).has_health && kind != Kind::Player, "another foe"),
        "light" => (|kind| kind == Kind::LanternPost, "a lantern post"),
        "defend" => (|kind| kind == Kind::Researcher, "a researcher"),
        _ => (|_| true, "another thing"),
    };
    let kind_of = |spawn: usize| editor.document.at_rest().spawns().get(spawn).map(|it| it.kind.kind);
    spawns.retain(|spawn| kind_of(*spawn).is_some_and(suits) && !tables.contains(&Table::spawn(*spawn)));
    if spawns.is_empty() {
        editor.news = Some(Err(format!("Click {sort}, or press Esc.")));
        return Some(pick);
    }
    editor.edit(|toml| {
        let picked: Vec<String> = spawns.iter().flat_map(|spawn| toml.name_and_label(*spawn)).collect();
        let mut names = toml.strings(&tables[0], key);
        let is_listed = picked.iter().all(|name| names.contains(name));
        names.retain(|name| !picked.contains(name));
        names.extend(picked.iter().filter(|_| !is_listed).cloned());
        for table in tables {
            match (wanted, picked.first()) {
                (Wanted::Thing, Some(first)) => toml.set(table, key, first),
                _ => toml.set_strings(table, key, &names),
            }
        }
    });
    (*wanted == Wanted::Things).then_some(pick)
}
