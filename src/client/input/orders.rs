//! Turning controls into intents.

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;
use strum::VariantArray;

use super::{InputStage, Pointer, ScreenControls};
use crate::client::controls::Control;
use crate::client::focus::Focus;
use crate::client::screens::Menu;
use crate::client::session::{Session, Staged};
use crate::client::view::{CameraView, to_ground};
use crate::history::{self, History};
use crate::sim::core::{Access, Action, Controls, Cue, Event, Id, Kind, Tags};
use crate::sim::rules::combat::replica::Replica;
use crate::sim::rules::combat::rules::Pair;
use crate::sim::rules::items::inventory::{Inventory, SLOTS};
use crate::sim::rules::items::{Equippable, WornSlot};
use crate::sim::rules::player::Intent;
use crate::sim::rules::player::moves::Move;

pub fn plugin(app: &mut App) {
    app.init_resource::<Hotbar>()
        .init_resource::<HeldInputs>()
        .add_message::<Examined>()
        .add_systems(Update, (let_go.run_if(on_message::<Staged>), give_orders).chain().in_set(InputStage::Orders));
    app.add_systems(
        Update,
        (end_the_briefing, choose_slot, offer_new_gear).in_set(InputStage::Interface).run_if(in_state(Menu::None)),
    );
}

/// The player has asked what this is.
#[derive(Message)]
pub struct Examined(pub Id);

/// The tray's places: the slots, and then what is worn.
#[derive(Resource, Default)]
pub struct Hotbar {
    pub selected: usize,
    /// Until a place has been picked, the first is selected only for want of another.
    pub was_picked: bool,
    /// The tray has asked for the selected item to be used.
    pub use_now: bool,
}

impl Hotbar {
    pub const PLACES: usize = SLOTS + WornSlot::VARIANTS.len();

    pub fn select(&mut self, place: usize) {
        (self.selected, self.was_picked) = (place, true);
    }

    pub fn worn_slot(place: usize) -> Option<WornSlot> {
        WornSlot::VARIANTS.get(place.checked_sub(SLOTS)?).copied()
    }

    pub fn item_at(inventory: &Inventory, place: usize) -> Option<Id> {
        Self::worn_slot(place).map_or_else(|| inventory.slots[place], |slot| inventory.worn(slot))
    }
}

/// What is being held down.
#[derive(Resource, Default, Clone, Copy)]
struct HeldInputs {
    /// The direction last sent.
    direction: Vec2,
    /// What the pointer went down on. With nothing, holding it walks.
    pressed_on: Option<Action>,
    /// A recording or a save may have left another direction held.
    is_out_of_step: bool,
}

fn let_go(mut hotbar: ResMut<Hotbar>, mut hands: ResMut<HeldInputs>, mut pointer: ResMut<Pointer>) {
    (*hotbar, *hands) = (default(), HeldInputs { is_out_of_step: true, ..default() });
    pointer.take_press();
}

/// The press that ends it is an order too.
fn end_the_briefing(
    keys: Res<ButtonInput<KeyCode>>,
    clicks: Res<ButtonInput<MouseButton>>,
    touches: Res<Touches>,
    pads: Query<&Gamepad>,
    controls: Single<&ActionState<Control>>,
    mut session: ResMut<Session>,
) {
    let is_ready = keys.get_just_pressed().count() + clicks.get_just_pressed().count() > 0
        || touches.any_just_pressed()
        || pads.iter().any(|pad| pad.get_just_pressed().next().is_some())
        || controls.axis_pair(&Control::Move) != Vec2::ZERO;
    if session.is_briefing && is_ready && !controls.just_pressed(&Control::Pause) {
        session.is_briefing = false;
    }
}

fn choose_slot(controls: Single<&ActionState<Control>>, mut hotbar: ResMut<Hotbar>) {
    for control in controls.get_just_pressed() {
        let place = match control {
            Control::Slot(slot) => slot,
            Control::NextSlot => (hotbar.selected + 1) % Hotbar::PLACES,
            Control::PreviousSlot => (hotbar.selected + Hotbar::PLACES - 1) % Hotbar::PLACES,
            _ => continue,
        };
        hotbar.select(place);
    }
}

/// Selects a piece of gear that has just been taken, so that one more press puts it on. It offers no swap of
/// what is worn: a festival lantern in place of the hand lantern would leave the player nearly in the dark.
fn offer_new_gear(
    mut cues: MessageReader<Cue>,
    session: Res<Session>,
    bags: Query<(&Id, &Inventory)>,
    gear: Query<(&Id, &Kind, &Equippable)>,
    mut hotbar: ResMut<Hotbar>,
) {
    for cue in cues.read().filter(|cue| cue.tick > 0 && Some(cue.id) == session.player) {
        let (Event::GotItem { item, .. }, Some((_, bag))) = (cue.event, bags.iter().find(|(id, _)| **id == cue.id))
        else {
            continue;
        };
        let is_wanted = |&Equippable(place): &Equippable| place == WornSlot::Hand || bag.worn(place).is_none();
        let is_it = |slot: &Option<Id>| {
            gear.iter().any(|(id, kind, fit)| Some(*id) == *slot && *kind == item && is_wanted(fit))
        };
        hotbar.selected = bag.slots.iter().rposition(is_it).unwrap_or(hotbar.selected);
    }
}

fn give_orders(world: &mut World, controls: &mut QueryState<&ActionState<Control>>) -> Result {
    let Some(player) = world.resource::<Session>().player else { return Ok(()) };
    let (controls, mut hands) = (controls.single(world)?, *world.resource::<HeldInputs>());
    let is_playing = *world.resource::<State<Menu>>() == Menu::None;

    let mut intents = Vec::new();
    let steered = world.resource::<ScreenControls>().direction().unwrap_or(controls.axis_pair(&Control::Move));
    let direction = if is_playing { steered.normalize_or_zero() } else { Vec2::ZERO };
    if std::mem::replace(&mut hands.direction, direction) != direction {
        intents.push(Intent::Walk(direction));
    }
    let mut examined = None;
    if is_playing {
        intents.extend(point(world, player, &mut hands));
        intents.extend(press(world, player, controls, &hands).map(Intent::Do));
        intents.extend(moves(world, player, controls, direction).map(Intent::Make));
        examined = world.resource::<Focus>().noticed.filter(|_| is_new(world, controls, Control::Examine));
    }
    world.resource_mut::<Hotbar>().use_now = false;
    // Letting go of a key is no reason to take over from a recording.
    if history::is_replaying(world) && intents.iter().all(|intent| *intent == Intent::Walk(Vec2::ZERO)) {
        (intents, hands.is_out_of_step) = (Vec::new(), true);
    } else if std::mem::take(&mut hands.is_out_of_step)
        && world.read::<Controls>(player).is_some_and(|it| it.held != direction)
    {
        intents.insert(0, Intent::Walk(direction));
    }
    predict(&mut world.resource_mut::<Replica>(), player, &intents);
    world.insert_resource(hands);
    world.write_message_batch(examined.map(Examined));
    for intent in intents {
        world.resource_mut::<History>().offer(player, intent);
    }
    Ok(())
}

fn predict(replica: &mut Replica, player: Id, intents: &[Intent]) {
    for intent in intents {
        match *intent {
            Intent::Do(Action::Attack(foe))
                if Pair::of(replica, player, foe).is_ok_and(|pair| pair.can_attack().is_ok()) =>
            {
                replica.predict_attack()
            }
            Intent::Walk(Vec2::ZERO) | Intent::Do(_) | Intent::Make(Move::Heal | Move::Swap) => {}
            Intent::Walk(_) | Intent::MoveTo(_) | Intent::Make(_) => replica.cancel_attack(),
        }
    }
}

/// Held blows repeat only once the player is free, so that they never cut a dodge short or queue behind one.
fn may_repeat(world: &World, player: Id, hands: &HeldInputs, action: Action) -> bool {
    let is_due = match action {
        Action::Attack(foe) => Pair::of(world.resource::<Replica>(), player, foe)
            .is_ok_and(|pair| pair.can_attack().is_ok() || pair.must_walk(world.resource())),
        action => matches!(action, Action::Work(_)),
    };
    is_due && hands.direction == Vec2::ZERO && !world.is(player, Tags::ATTACK | Tags::BUSY | Tags::DOING)
}

fn point(world: &World, player: Id, hands: &mut HeldInputs) -> Option<Intent> {
    let pointer = world.resource::<Pointer>();
    let at = pointer.at.filter(|_| pointer.is_held)?;
    if pointer.is_pressed {
        hands.pressed_on = world.resource::<Focus>().pointed;
    }
    match hands.pressed_on {
        None => Some(Intent::MoveTo(to_ground(world.resource::<CameraView>().to_stage(at)))),
        Some(action) => (pointer.is_pressed || may_repeat(world, player, hands, action)).then_some(Intent::Do(action)),
    }
}

fn is_new(world: &World, controls: &ActionState<Control>, control: Control) -> bool {
    controls.just_pressed(&control) || world.resource::<ScreenControls>().pressed.contains(&control)
}

/// With no direction held, a dash goes toward a pointer that is held down.
fn moves(world: &World, player: Id, controls: &ActionState<Control>, direction: Vec2) -> impl Iterator<Item = Move> {
    let pointer = world.resource::<Pointer>();
    let cursor = pointer.at.filter(|_| pointer.is_held);
    let pointed =
        || (to_ground(world.resource::<CameraView>().to_stage(cursor?)) - world.position(player)?).try_normalize();
    let dash = Move::Dash(direction.try_normalize().or_else(pointed).unwrap_or_default());
    let all = [
        (Control::Swap, Move::Swap),
        (Control::Heal, Move::Heal),
        (Control::Flare, Move::Flare),
        (Control::Dash, dash),
    ];
    all.into_iter().filter(move |(control, _)| is_new(world, controls, *control)).map(|(_, wanted)| wanted)
}

fn press(world: &World, player: Id, controls: &ActionState<Control>, hands: &HeldInputs) -> Option<Action> {
    let (focus, hotbar) = (world.resource::<Focus>(), world.resource::<Hotbar>());
    let asks = |control, action| {
        let is_held = controls.pressed(&control) || world.resource::<ScreenControls>().is_held(control);
        is_new(world, controls, control) || is_held && may_repeat(world, player, hands, action)
    };
    let dropped = Hotbar::item_at(world.read(player)?, hotbar.selected).map(Action::Drop);
    [
        (focus.usage, Control::Use),
        (dropped, Control::Drop),
        (focus.nearest, Control::Act),
        (focus.attack, Control::Attack),
    ]
    .into_iter()
    .find_map(|(action, control)| {
        action.filter(|action| asks(control, *action) || control == Control::Use && hotbar.use_now)
    })
}
