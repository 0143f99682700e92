//! Laying a page out, and lighting the button that the cursor is on.

use bevy::prelude::*;

use super::fit::{FINGER, Fit};
use super::map::{self, MapFrame};
use super::menu::{Button, Choice, Cursor};
use super::pages::{self, Contents};
use super::style::{self, BONE, GOLD, INK, Kit, PARCHMENT};
use super::{Root, cards, options};
use crate::client::Frame;
use crate::client::saves::{Browsing, SaveRequest};
use crate::client::screens::Menu;

pub fn plugin(app: &mut App) {
    let is_stale = state_changed::<Menu>.or_eager(resource_changed::<Browsing>).or_eager(resource_changed::<Fit>);
    let turn_page = (pages::compose.pipe(lay_out), map::draw.run_if(in_state(Menu::Map))).chain();
    app.add_systems(Update, (turn_page.in_set(Frame::Paint).run_if(is_stale), light_buttons.in_set(Frame::Present)));
}

#[derive(Component)]
pub struct Page;

/// A button's picture, as it is when the cursor is elsewhere and when it is here.
#[derive(Component)]
pub struct Face(pub [&'static str; 2]);

impl Face {
    pub fn of_a_button(kit: &Kit) -> impl Bundle + use<> {
        (Self(["hud/button", "hud/button-lit"]), kit.backing("button", Vec2::new(48.0, 8.0)))
    }
}

fn lay_out(
    In(contents): In<Option<Contents>>,
    mut commands: Commands,
    kit: Kit,
    menu: Res<State<Menu>>,
    root: Single<Entity, With<Root>>,
    old: Query<Entity, With<Page>>,
    mut cursor: ResMut<Cursor>,
) {
    old.iter().for_each(|page| commands.entity(page).despawn());
    cursor.0 = 0;
    let Some(Contents { heading, lines, figures, tiles, choices, details }) = contents else { return };
    if *menu == Menu::SetOut {
        // Past the choices, so that one more press sets out.
        cursor.0 = tiles.len();
    }

    let shade = BackgroundColor(INK.with_alpha(if *menu == Menu::Title || menu.is_aside() { 0.0 } else { 0.7 }));
    let align_items = if menu.is_aside() { AlignItems::Start } else { AlignItems::Center };
    let page = Node { align_items, padding: UiRect::horizontal(px(12)), ..style::band(px(0), px(0)) };
    let fit = *kit.fit;
    let (overflow, justify_content) = (Overflow::scroll_y(), JustifyContent::Start);
    let page = if fit.is_a_phone() { Node { overflow, justify_content, padding: default(), ..page } } else { page };
    let page = commands.spawn((ChildOf(*root), Page, page, shade)).id();
    let card = match fit.is_a_phone() {
        // Its margins centre it, until it is too tall and has to be scrolled.
        true => Node {
            max_width: percent(100),
            flex_shrink: 0.0,
            padding: UiRect::axes(px(20), px(if *menu == Menu::Title { 0 } else { 24 })),
            margin: UiRect { top: auto(), bottom: if menu.is_aside() { px(0) } else { auto() }, ..default() },
            ..style::column(2.0)
        },
        false => Node { min_width: px(480), padding: UiRect::axes(px(48), px(34)), ..style::column(2.0) },
    };
    let is_crowded = choices.len() > 7 && !fit.is_a_phone();
    let widest = fit.width(if *menu == Menu::Creature { 384.0 } else { 760.0 });
    let below = |gap| Node { max_width: px(widest), margin: UiRect::bottom(px(gap)), ..default() };
    commands.spawn((ChildOf(page), card)).with_children(|card| {
        if *menu == Menu::Title {
            let width = 582.0 * (1.0 - 0.12 * choices.len().saturating_sub(7) as f32);
            let size = Vec2::new(1.0, 200.0 / 582.0) * fit.width(fit.pick([width, width, 380.0]));
            card.spawn((kit.picture("logo"), Node { width: px(size.x), height: px(size.y), ..below(4) }));
        } else {
            card.spawn(kit.backing("panel", Vec2::splat(48.0)));
            card.spawn((kit.text(&heading, fit.pick([40.0, 36.0, 30.0]), GOLD), below(8)));
        }
        for line in lines {
            card.spawn((kit.italic(&line, 20.0, BONE), below(10)));
        }
        for (name, figure) in figures {
            let row = Node { width: px(260), justify_content: JustifyContent::SpaceBetween, ..below(2) };
            card.spawn((row, children![kit.italic(name, 21.0, PARCHMENT), kit.text(&figure, 21.0, GOLD)]));
        }
        let (mut buttons, is_wide) =
            (0.., matches!(**menu, Menu::Encounters | Menu::Arenas | Menu::Controls | Menu::Load));
        let columns = match **menu {
            Menu::Encounters => 5,
            Menu::Arenas => tiles.len().clamp(1, 5) as u16,
            Menu::Controls | Menu::FieldGuide => 3,
            Menu::Load | Menu::Run => tiles.len().clamp(1, 2) as u16,
            _ => 1,
        };
        let detail_of = |choice| details.iter().find(|(other, _)| *other == choice).map(|(_, words)| words.as_str());
        card.spawn(grid(fit, columns, 4.0)).with_children(|grid| {
            for ((label, choice), index) in tiles.into_iter().zip(&mut buttons) {
                let mut button = grid.spawn((Button { index, choice }, Name::new(label.clone())));
                match choice {
                    Choice::Play(_) | Choice::Saves(SaveRequest::ShowArena(_)) => {
                        cards::dress(&mut button, &kit, &label, choice);
                    }
                    Choice::Saves(_) | Choice::Read(_) => dress(&mut button, &kit, &label, detail_of(choice)),
                    _ => options::dress(&mut button, &kit, &label, choice),
                }
            }
        });
        match **menu {
            Menu::Encounters => drop(card.spawn(cards::briefing(&kit))),
            Menu::SetOut => {
                let room = Node { width: px(fit.width(720.0)), min_height: px(76), ..style::row(0.0) };
                card.spawn((room, children![(options::Value(Choice::SetOut), kit.italic("", 19.0, BONE))]));
            }
            Menu::Map => {
                card.spawn((MapFrame, Node::default()));
                card.spawn(Node { flex_wrap: FlexWrap::Wrap, max_width: px(fit.width(900.0)), ..style::row(0.0) })
                    .with_children(|row| map::explain_marks(row, &kit));
            }
            _ => {}
        }
        let across = if is_wide { choices.len().min(3) as u16 } else { 1 };
        card.spawn(grid(fit, across, 2.0)).with_children(|grid| {
            for ((label, choice), index) in choices.into_iter().zip(buttons) {
                let mut button = grid.spawn((Button { index, choice }, Name::new(label.clone())));
                dress(&mut button, &kit, &label, detail_of(choice));
                if is_crowded && detail_of(choice).is_none() {
                    button.entry::<Node>().and_modify(|mut node| node.min_height = px(45));
                }
            }
        });
    });
}

fn dress(button: &mut EntityCommands, kit: &Kit, label: &str, detail: Option<&str>) {
    let (height, padding) =
        (px(if detail.is_some() { 72.0 } else { FINGER }), UiRect::horizontal(px(kit.fit.pick([50, 36, 36]))));
    let (min_width, max_width) = (px(kit.fit.pick([300, 300, 260])), px(kit.fit.width(900.0)));
    button.insert((
        Node { min_width, max_width, min_height: height, padding, ..style::column(0.0) },
        children![Face::of_a_button(kit), kit.text(label, 24.0, BONE)],
    ));
    if let Some(detail) = detail {
        button.with_child((kit.italic(detail, 17.0, GOLD), Name::new(detail.to_owned())));
    }
}

/// On a phone it has as many columns as fit.
fn grid(fit: Fit, columns: u16, gap: f32) -> Node {
    if fit.is_a_phone() {
        let max_width = px(fit.width(fit.pick([0.0, 400.0, 810.0])));
        return Node { flex_wrap: FlexWrap::Wrap, max_width, row_gap: px(gap), ..style::row(gap) };
    }
    Node {
        display: Display::Grid,
        grid_template_columns: RepeatedGridTrack::auto(columns),
        column_gap: px(gap),
        row_gap: px(gap),
        margin: UiRect::top(px(4)),
        ..default()
    }
}

fn light_buttons(
    kit: Kit,
    cursor: Res<Cursor>,
    buttons: Query<&Button>,
    mut faces: Query<(&Face, &ChildOf, &mut ImageNode)>,
) {
    for (Face(pictures), button, image) in &mut faces {
        let is_lit = buttons.get(button.parent()).is_ok_and(|button| button.index == cursor.0);
        image.map_unchanged(|image| &mut image.image).set_if_neq(kit.art.picture(pictures[usize::from(is_lit)]));
    }
}
