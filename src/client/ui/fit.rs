//! Fitting the interface to the screen. It is scaled to a monitor, and laid out anew for a phone.

use bevy::prelude::*;

use super::Root;
use crate::client::Frame;
use crate::client::controls::Device;
use crate::client::screens::Menu;
use crate::client::settings::{Settings, Slider};
use crate::client::view::CameraView;

pub fn plugin(app: &mut App) {
    app.init_resource::<Fit>()
        .add_systems(Update, (fit_to_window.in_set(Frame::Follow), move_nodes.in_set(Frame::Present)));
}

/// The least room in which the tray and the menus fit.
const DESIGN_SIZE: Vec2 = Vec2::new(1040.0, 720.0);
/// It makes 14 pixels of the smallest text, and at least 44 of a [`FINGER`].
const PHONE_SCALE: f32 = 0.875;
/// The least side of whatever is tapped.
pub const FINGER: f32 = 52.0;
/// An upright window narrower than this is laid out for a phone, even if it is not touched.
const NARROW: f32 = 480.0;
/// What a page's margins and its panel's border take of a phone's width.
const PAGE_EDGES: f32 = 44.0;

#[derive(Resource, Debug, Clone, Copy, PartialEq, Default)]
pub struct Fit {
    /// On a phone, its size in the interface's own pixels.
    pub phone: Option<Vec2>,
}

impl Fit {
    pub fn is_a_phone(self) -> bool {
        self.phone.is_some()
    }

    pub fn is_upright(self) -> bool {
        self.phone.is_some_and(|size| size.x < size.y)
    }

    /// Of values for a monitor, an upright phone, and a phone on its side.
    pub fn pick<T>(self, [monitor, upright, sideways]: [T; 3]) -> T {
        match self.phone {
            None => monitor,
            Some(_) if self.is_upright() => upright,
            Some(_) => sideways,
        }
    }

    /// As much of this width as a page has room for.
    pub fn width(self, wanted: f32) -> f32 {
        self.phone.map_or(wanted, |size| wanted.min(size.x - PAGE_EDGES))
    }
}

/// Sets what differs in a node between a monitor and a phone, whenever the fit changes.
#[derive(Component)]
#[require(Node)]
pub struct Fitted(pub fn(Fit, &mut Node));

fn fit_to_window(
    camera_view: Res<CameraView>,
    settings: Res<Settings>,
    menu: Res<State<Menu>>,
    device: Res<Device>,
    mut fit: ResMut<Fit>,
    mut scale: ResMut<UiScale>,
    mut root: Single<&mut Node, With<Root>>,
) {
    let (size, free) = (camera_view.size, camera_view.size - camera_view.covered);
    // The tray must still fit across, and the other pages fill the height as they are.
    let most = if matches!(**menu, Menu::None | Menu::Settings) { f32::MAX } else { 1.0 };
    let room = free / DESIGN_SIZE;
    let wanted = (room.min_element() * settings.factor(Slider::UiScale).min(most)).min(room.x);
    let is_small = (size / DESIGN_SIZE).min_element() < PHONE_SCALE;
    let is_a_phone = size.x < NARROW.min(size.y) || is_small && *device == Device::Touch;
    // In steps, since every size of text is another sheet of glyphs.
    let fitted = if is_a_phone { PHONE_SCALE } else { ((wanted * 32.0).floor() / 32.0).max(0.25) };
    if scale.0 != fitted {
        scale.0 = fitted;
    }
    fit.set_if_neq(Fit { phone: is_a_phone.then_some(free / fitted) });
    let covered = camera_view.covered / fitted;
    root.reborrow().map_unchanged(|node| &mut node.right).set_if_neq(px(covered.x));
    root.reborrow().map_unchanged(|node| &mut node.bottom).set_if_neq(px(covered.y));
}

fn move_nodes(fit: Res<Fit>, mut nodes: Query<(Ref<Fitted>, &mut Node)>) {
    for (fitted, mut node) in nodes.iter_mut().filter(|(fitted, _)| fit.is_changed() || fitted.is_added()) {
        fitted.0(*fit, &mut node);
    }
}
