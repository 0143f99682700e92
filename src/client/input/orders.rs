//! Turning controls into intents.

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;
use strum::VariantArray;

use super::{Control, Focus, Pointer, Reading};
use crate::client::session::{Session, Staged};
use crate::client::ui::Menu;
use crate::client::view::{Lens, to_ground};
use crate::sim::core::action::Action;
use crate::sim::core::{Access, Id, Tags};
use crate::sim::items::WornSlot;
use crate::sim::items::inventory::{Inventory, SLOTS};
use crate::sim::player::{Intent, Intents};

pub fn plugin(app: &mut App) {
    app.init_resource::<Hotbar>().init_resource::<Hands>().add_message::<Examined>().add_systems(
        Update,
        (let_go.run_if(on_message::<Staged>), (choose_slot, zoom).run_if(in_state(Menu::None)), give_orders)
            .chain()
            .in_set(Reading::Orders),
    );
}

/// The player has asked what this is.
#[derive(Message)]
pub struct Examined(pub Id);

/// The tray's places: the slots, and then what is worn.
#[derive(Resource, Default)]
pub struct Hotbar {
    pub selected: usize,
    /// The tray has asked for the selected item to be used.
    pub use_now: bool,
}

impl Hotbar {
    pub const PLACES: usize = SLOTS + WornSlot::VARIANTS.len();

    pub fn worn_slot(place: usize) -> Option<WornSlot> {
        WornSlot::VARIANTS.get(place.checked_sub(SLOTS)?).copied()
    }

    pub fn item_at(inventory: &Inventory, place: usize) -> Option<Id> {
        Self::worn_slot(place).map_or_else(|| inventory.slots[place], |slot| inventory.worn(slot))
    }
}

/// What is being held down.
#[derive(Resource, Default, Clone, Copy)]
struct Hands {
    /// The direction last sent.
    direction: Vec2,
    /// What the pointer went down on. With nothing, holding it walks.
    pressed_on: Option<Action>,
}

fn let_go(mut hotbar: ResMut<Hotbar>, mut hands: ResMut<Hands>, mut pointer: ResMut<Pointer>) {
    (*hotbar, *hands) = default();
    pointer.take_press();
}

fn choose_slot(controls: Single<&ActionState<Control>>, mut hotbar: ResMut<Hotbar>) {
    for control in controls.get_just_pressed() {
        hotbar.selected = match control {
            Control::Slot(slot) => slot,
            Control::NextSlot => (hotbar.selected + 1) % Hotbar::PLACES,
            Control::PreviousSlot => (hotbar.selected + Hotbar::PLACES - 1) % Hotbar::PLACES,
            _ => continue,
        };
    }
}

fn zoom(controls: Single<&ActionState<Control>>, time: Res<Time<Real>>, mut lens: ResMut<Lens>) {
    let held = f32::from(controls.pressed(&Control::ZoomOut)) - f32::from(controls.pressed(&Control::ZoomIn));
    // A browser gives the wheel in pixels, and a desktop in notches.
    let notches = controls.value(&Control::Wheel).clamp(-1.0, 1.0);
    lens.zoom_by((held * time.delta_secs() - 0.08 * notches).exp());
}

fn give_orders(world: &mut World, controls: &mut QueryState<&ActionState<Control>>) -> Result {
    let is_tray_asking = std::mem::take(&mut world.resource_mut::<Hotbar>().use_now);
    let Some(player) = world.resource::<Session>().player else { return Ok(()) };
    let (controls, mut hands) = (controls.single(world)?, *world.resource::<Hands>());
    let is_playing = *world.resource::<State<Menu>>() == Menu::None;

    let mut intents = Vec::new();
    let direction = if is_playing { controls.axis_pair(&Control::Move).normalize_or_zero() } else { Vec2::ZERO };
    if std::mem::replace(&mut hands.direction, direction) != direction {
        intents.push(Intent::Walk(direction));
    }
    let mut examined = None;
    if is_playing {
        intents.extend(point(world, player, &mut hands));
        intents.extend(press(world, player, controls, &hands, is_tray_asking).map(Intent::Do));
        examined = world.resource::<Focus>().noticed.filter(|_| controls.just_pressed(&Control::Examine));
    }
    world.insert_resource(hands);
    world.write_message_batch(examined.map(Examined));

    // A held button asks on every frame, and while time is stopped nothing takes the requests.
    let queue = &mut world.resource_mut::<Intents>().into_inner().0;
    for intent in intents.into_iter().map(|intent| (player, intent)) {
        if queue.last() != Some(&intent) {
            queue.push(intent);
        }
    }
    Ok(())
}

/// A held attack repeats only once the player is free, so that it never cuts a dodge short or queues behind one.
fn may_repeat(world: &World, player: Id, hands: &Hands) -> bool {
    hands.direction == Vec2::ZERO && !world.is(player, Tags::ATTACK | Tags::BUSY | Tags::DOING)
}

fn point(world: &World, player: Id, hands: &mut Hands) -> Option<Intent> {
    let pointer = world.resource::<Pointer>();
    let at = pointer.at.filter(|_| pointer.is_held)?;
    if pointer.is_pressed {
        hands.pressed_on = world.resource::<Focus>().pointed;
    }
    match hands.pressed_on {
        None => Some(Intent::MoveTo(to_ground(world.resource::<Lens>().to_stage(at)))),
        Some(action) => {
            let repeats = matches!(action, Action::Attack(_)) && may_repeat(world, player, hands);
            (pointer.is_pressed || repeats).then_some(Intent::Do(action))
        }
    }
}

fn press(
    world: &World,
    player: Id,
    controls: &ActionState<Control>,
    hands: &Hands,
    is_tray_asking: bool,
) -> Option<Action> {
    let focus = world.resource::<Focus>();
    let item = Hotbar::item_at(world.read(player)?, world.resource::<Hotbar>().selected);
    let attacks = controls.just_pressed(&Control::Attack)
        || controls.pressed(&Control::Attack) && may_repeat(world, player, hands);
    let uses = is_tray_asking || controls.just_pressed(&Control::Use);
    (item.filter(|_| uses).and_then(|item| Action::with(world, player, item)))
        .or(item.filter(|_| controls.just_pressed(&Control::Drop)).map(Action::Drop))
        .or(focus.nearest.filter(|_| controls.just_pressed(&Control::Act)))
        .or(focus.attack.filter(|_| attacks))
}
