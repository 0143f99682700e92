//! A menu of many names, which are sorted and can be searched.

use bevy_egui::egui::{self, Key, Popup, PopupCloseBehavior};

use super::search_words;

pub struct Choice<T> {
    pub name: String,
    pub value: T,
    /// For a menu of switches, which stays open, whether this one is on.
    pub is_on: Option<bool>,
}

impl<T> Choice<T> {
    pub fn new(name: impl ToString, value: T) -> Self {
        Self { name: name.to_string(), value, is_on: None }
    }
}

/// Opens under `button` when that is clicked. Enter takes the first choice that is listed.
pub fn choose<T, I: Iterator<Item = Choice<T>>>(button: &egui::Response, choices: impl FnOnce() -> I) -> Option<T> {
    let popup = Popup::menu(button).close_behavior(PopupCloseBehavior::CloseOnClickOutside).width(190.0);
    let shown = popup.show(|ui| {
        let key = button.id.with("search");
        let mut search: String = ui.data(|data| data.get_temp(key)).filter(|_| !button.clicked()).unwrap_or_default();
        let field = ui.add(egui::TextEdit::singleline(&mut search).hint_text("Find"));
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        field.request_focus();
        let words = search_words(&search);
        ui.data_mut(|data| data.insert_temp(key, search));
        let mut found: Vec<_> = choices().filter(|it| words.iter().all(|word| it.name.contains(word))).collect();
        found.sort_by_cached_key(|it| (!words.contains(&it.name), it.name.clone()));
        let mut chosen = is_entered.then_some(0);
        egui::ScrollArea::vertical().max_height(280.0).min_scrolled_height(280.0).show(ui, |ui| {
            for (index, Choice { name, is_on, .. }) in found.iter_mut().enumerate() {
                let row = match is_on {
                    Some(is_on) => ui.checkbox(is_on, &**name),
                    None => ui.button(&**name),
                };
                chosen = chosen.or(row.clicked().then_some(index));
            }
        });
        let chosen = found.into_iter().nth(chosen?)?;
        if chosen.is_on.is_none() {
            ui.close();
        }
        Some(chosen.value)
    });
    shown?.inner
}
