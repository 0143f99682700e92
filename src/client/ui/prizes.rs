//! The row of a player's charms, and what a tooltip says of a charm, an offering or a ware.

use bevy::prelude::*;

use super::fit::Fitted;
use super::style::Kit;
use super::{Hud, item_figures};
use crate::client::Frame;
use crate::client::screens::Screen;
use crate::client::session::Session;
use crate::client::wording::true_name;
use crate::sim::catalog::KindExt;
use crate::sim::core::{Access, Id};
use crate::sim::expedition::charms::{Charm, Charms};
use crate::sim::expedition::offering::{self, Offering};
use crate::sim::expedition::stall::Goods;
use crate::sim::rules::items::Item;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_row)
        .add_systems(Update, worn.pipe(hang_charms).in_set(Frame::Paint));
}

/// What it shows.
#[derive(Component, Default)]
struct Row(Vec<Charm>);

#[derive(Component)]
#[require(Interaction)]
pub struct CharmIcon(pub Charm);

/// Under the dials, and as wide as they are.
fn spawn_row(mut commands: Commands, hud: Single<Entity, With<Hud>>) {
    let (right, top, width) = (px(22), px(106), px(250));
    let (flex_wrap, justify_content) = (FlexWrap::Wrap, JustifyContent::End);
    let node =
        Node { position_type: PositionType::Absolute, right, top, width, flex_wrap, justify_content, ..default() };
    // A phone has only their page in the pause menu.
    let on_a_monitor = Fitted(|fit, node| node.display = fit.pick([Display::Flex, Display::None, Display::None]));
    commands.spawn((ChildOf(*hud), Row::default(), node, on_a_monitor));
}

pub fn worn(world: &World) -> Vec<Charm> {
    let charms = world.resource::<Session>().player.and_then(|player| world.read::<Charms>(player));
    charms.map_or(Vec::new(), |charms| charms.worn.clone())
}

fn hang_charms(In(worn): In<Vec<Charm>>, mut commands: Commands, kit: Kit, row: Single<(Entity, &mut Row)>) {
    let (entity, mut row) = row.into_inner();
    if row.0 != worn {
        commands.entity(entity).despawn_children();
        for &charm in &worn {
            let icon = ImageNode::new(kit.art.picture(&format!("items/charm-{charm}")));
            commands.spawn((
                ChildOf(entity),
                (CharmIcon(charm), Name::new("charm")),
                icon,
                Node { width: px(35), height: px(35), ..default() },
            ));
        }
        row.0 = worn;
    }
}

/// A tooltip's name, description, numbers and keys.
pub fn charm_card(world: &World, charm: Charm) -> [String; 4] {
    let note = "A charm. It is yours for the rest of the run.";
    [charm.name().into(), note.into(), charm.describe(&world.world_tuning()), String::new()]
}

pub fn counted_name(world: &World, item: Id) -> Option<String> {
    let count = Some(world.read::<Item>(item)?.count).filter(|count| *count > 1).map(|count| format!(" ×{count}"));
    Some(format!("{}{}", true_name(world, item)?, count.unwrap_or_default()))
}

/// For an offering or a ware.
pub fn card(world: &World, player: Id, thing: Id) -> Option<[String; 4]> {
    let offering = world.read::<Offering>(thing);
    if let Some(charm) = offering.and_then(|offering| offering.charm) {
        return Some(charm_card(world, charm));
    }
    let item = offering::sample(world, thing).filter(|_| offering.is_some() || world.has::<Goods>(thing))?;
    let name = counted_name(world, item)?;
    let description = world.kind(item)?.blueprint().text.description;
    Some([name, description.into(), item_figures::line(world, item), item_figures::worn_instead(world, player, item)])
}
