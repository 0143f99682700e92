//! The inspector's tabs. Each can be dragged beside another, or out into a window of its own.

use bevy::prelude::*;
use bevy_egui::egui;
use egui_dock::{DockArea, DockState, TabViewer};
use strum::VariantArray;

use super::{Inspector, files, list, log, scrolling, spawning, theme, thing, tuning, world};
use crate::client::session::{Mode, Session};

#[derive(strum::IntoStaticStr, strum::VariantArray, Clone, Copy, PartialEq)]
pub enum Tab {
    Things,
    Log,
    Spawn,
    World,
    Tuning,
    Files,
}

#[derive(Default)]
pub struct Panes {
    /// With none, the tabs are laid out afresh.
    layout: Option<DockState<Tab>>,
    /// To be brought to the front.
    pub wanted: Option<Tab>,
    /// Those that were drawn on the last frame.
    pub shown: Vec<Tab>,
    pub is_to_be_reset: bool,
}

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    let is_a_guest = world.resource::<Session>().mode == Mode::Guest;
    let tabs = if is_a_guest { &[Tab::Things, Tab::Log, Tab::World, Tab::Tuning] } else { Tab::VARIANTS };
    let Panes { layout, wanted, is_to_be_reset, .. } = std::mem::take(&mut inspector.panes);
    let kept = layout.filter(|layout| layout.iter_all_tabs().count() == tabs.len() && !is_to_be_reset);
    let mut layout = kept.unwrap_or_else(|| DockState::new(tabs.to_vec()));
    if let Some(path) = wanted.and_then(|tab| layout.find_tab(&tab)) {
        layout.set_active_tab(path).ok();
    }
    DockArea::new(&mut layout)
        .style(theme::dock_style(ui.style()))
        .show_close_buttons(false)
        .show_leaf_close_all_buttons(false)
        .show_leaf_collapse_buttons(false)
        .show_inside(ui, &mut Viewer { world, inspector });
    inspector.panes.layout = Some(layout);
}

struct Viewer<'a> {
    world: &'a World,
    inspector: &'a mut Inspector,
}

impl TabViewer for Viewer<'_> {
    type Tab = Tab;

    fn title(&mut self, tab: &mut Tab) -> egui::WidgetText {
        <&str>::from(*tab).into()
    }

    fn ui(&mut self, ui: &mut egui::Ui, tab: &mut Tab) {
        let (world, inspector) = (self.world, &mut *self.inspector);
        inspector.panes.shown.push(*tab);
        match tab {
            Tab::Things => {
                let panel = egui::Panel::top("list").frame(egui::Frame::NONE).resizable(true);
                let most = (ui.available_height() - 120.0).max(list::LEAST_HEIGHT);
                let panel = panel.default_size(list::USUAL_HEIGHT).size_range(list::LEAST_HEIGHT..=most);
                panel.show_inside(ui, |ui| list::show(ui, world, inspector));
                ui.add_space(4.0);
                thing::show(ui, world, inspector);
            }
            Tab::Log => log::show(ui, world, inspector),
            Tab::Spawn => spawning::show(ui, world, inspector),
            Tab::World => scrolling(ui, "world", |ui| world::show(ui, world, inspector)),
            Tab::Tuning => tuning::show(ui, world, inspector),
            Tab::Files => scrolling(ui, "files", |ui| files::show(ui, world, inspector)),
        }
    }

    fn on_tab_button(&mut self, tab: &mut Tab, response: &egui::Response) {
        self.inspector.mark(<&str>::from(*tab), response.clone());
    }

    fn is_closeable(&self, _: &Tab) -> bool {
        false
    }

    /// Each tab scrolls by itself, below its own search box.
    fn scroll_bars(&self, _: &Tab) -> [bool; 2] {
        [false; 2]
    }
}
