//! The map: the cave's tiles, its posts and lights, the goal, and the player. An expedition's fills in as it is walked.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use super::fit::Fit;
use super::style::{self, BONE, GOLD, INK, Kit, PARCHMENT};
use crate::client::art::{self, noise};
use crate::client::focus::{Gaps, Guide};
use crate::client::session::Session;
use crate::client::view::ground_share;
use crate::sim::core::{Access, Id, Kind, TILE, Tags, Tile, TileMap};
use crate::sim::expedition::Expedition;
use crate::sim::expedition::fork::{Place, Way};
use crate::sim::lanterns::post::{self, Post};
use crate::sim::rules::ground::light::Lights;
use crate::sim::rules::parts::Parts;
use crate::sim::rules::player::PlayerName;

/// The most room that it takes, in pixels.
const ROOM: Vec2 = Vec2::new(900.0, 430.0);
/// The most ground that an encounter's shows, and the least that an expedition's does.
const REACH: Vec2 = Vec2::new(200.0, 96.0);
/// The most of an expedition that it shows, round the player.
const WIDEST: Vec2 = Vec2::new(460.0, 320.0);
/// How far from the trail the cave is known.
const SIGHT: f32 = 20.0;

#[derive(Component)]
pub struct MapFrame;

enum Mark {
    Dot {
        is_lit: bool,
    },
    Picture(&'static str),
    Friend(Color),
    /// Under the mark that is at its point.
    Words(String),
}

struct Chart {
    area: Rect,
    size: Vec2,
    /// Land wherever the cave is known.
    known: TileMap,
    marks: Vec<(Vec2, Mark)>,
}

pub fn draw(world: &mut World) {
    let chart = Chart::of(world);
    let picture = world.add_asset(chart.picture(world.resource()));
    world.run_system_cached_with(hang, (chart, picture)).ok();
}

fn hang(
    In((chart, picture)): In<(Chart, Handle<Image>)>,
    mut commands: Commands,
    kit: Kit,
    frame: Single<Entity, With<MapFrame>>,
) {
    let picture = ImageNode::new(picture).with_mode(NodeImageMode::Stretch);
    commands.entity(*frame).insert((picture, Node { width: px(chart.size.x), height: px(chart.size.y), ..default() }));
    for (at, mark) in chart.marks.iter().filter_map(|(point, mark)| Some((chart.pixel_of(*point)?, mark))) {
        let square = |side: f32| style::placed(at.x - side / 2.0, at.y - side / 2.0, side, side);
        let mut entity = commands.spawn(ChildOf(*frame));
        match *mark {
            Mark::Words(ref words) => entity.insert((
                style::placed(at.x - 100.0, at.y + 10.0, 200.0, 20.0),
                children![(kit.text(words, 18.0, GOLD), TextBackgroundColor(INK))],
            )),
            Mark::Picture(name) => entity.insert((kit.picture(name), square(24.0))),
            Mark::Friend(colour) => entity.insert((
                Node { border_radius: BorderRadius::MAX, ..square(11.0) },
                BackgroundColor(colour),
                Outline::new(px(2), px(0), INK),
            )),
            // A dark post is a ring, and a lit one a disc.
            Mark::Dot { is_lit } => entity.insert((
                Node { border_radius: BorderRadius::MAX, ..square(if is_lit { 5.0 } else { 3.0 }) },
                BackgroundColor(if is_lit { GOLD } else { INK }),
                Outline::new(px(1), px(0), if is_lit { BONE } else { PARCHMENT }),
            )),
        };
    }
}

pub fn explain_marks(row: &mut ChildSpawnerCommands, kit: &Kit) {
    let legend = [
        ("mark-goal", "Goal"),
        ("mark-gap", "Gap"),
        ("mark-waypost-lit", "Waypost"),
        ("mark-stall", "Stall"),
        ("mark-room", "Room"),
        ("mark-dark", "Dark way"),
        ("mark-gate", "Gate"),
        ("mark-foe", "Boss"),
    ];
    for (picture, words) in legend {
        let mark = (kit.picture(picture), Node { width: px(22), height: px(22), ..default() });
        let entry = Node { margin: UiRect::right(px(18)), ..style::row(6.0) };
        row.spawn((entry, children![mark, kit.italic(words, 17.0, PARCHMENT)]));
    }
}

fn mark_of(world: &World, id: Id, marks_lights: bool) -> Option<Mark> {
    let is_lit = post::is_lit(world, id);
    Some(match world.tags(id) {
        tags if tags.contains(Tags::BURNT) => return None,
        tags if tags.contains(Tags::WAYPOST) => Mark::Picture(if is_lit { "mark-waypost-lit" } else { "mark-waypost" }),
        _ if let Some(badge) = world.read::<PlayerName>(id) => Mark::Friend(style::colour_of(badge)),
        _ if world.read(id).is_some_and(Post::is_of_the_road) || marks_lights && world.has::<Post>(id) => {
            Mark::Dot { is_lit }
        }
        _ if world.kind(id) == Some(Kind::Stall) => Mark::Picture("mark-stall"),
        tags if tags.contains(Tags::EPIC) || world.has::<Parts>(id) => Mark::Picture("mark-foe"),
        tags if marks_lights && !tags.contains(Tags::FX) && world.read::<Lights>(id)?.radius() > 2.0 => {
            Mark::Dot { is_lit: true }
        }
        _ => return None,
    })
}

/// Where the players have been, and both ways of each fork that the light has come up to.
fn known_points(expedition: &Expedition) -> Vec<Vec2> {
    let legs = || expedition.legs.iter().take(expedition.lit as usize + 1);
    let forks = legs().flat_map(|leg| {
        let end = leg.along(Way::Short).last().map_or(f32::MIN, |spot| spot.x);
        leg.spots.iter().filter(move |spot| spot.x <= end).chain(leg.along(Way::Long))
    });
    let places = expedition.places.iter().filter(|place| legs().any(|leg| leg.region == place.region));
    expedition.trail.iter().chain(forks.step_by(2)).copied().chain(places.map(|place| place.at)).collect()
}

/// What is known of each way before it is taken, and the gates.
fn signposts(world: &World, expedition: &Expedition) -> Vec<(Vec2, Mark)> {
    let places = expedition.places.iter().flat_map(|Place { at, room, .. }| {
        let picture = Mark::Picture(if room.is_some() { "mark-room" } else { "mark-stall" });
        [Some(picture), room.as_ref().map(|sign| Mark::Words(sign.name.clone()))]
            .into_iter()
            .flatten()
            .map(|it| (*at, it))
    });
    let short_way = expedition.dark_leg().map_or(&[][..], |leg| leg.along(Way::Short));
    let dark = short_way.get(short_way.len() / 2).map(|at| (*at + Vec2::Y * 7.0, Mark::Picture("mark-dark")));
    let pieces: Vec<Vec2> = expedition.gate.iter().filter_map(|piece| world.position(*piece)).collect();
    let gates =
        pieces.chunk_by(|one, next| one.x == next.x).map(|row| (row[row.len() / 2], Mark::Picture("mark-gate")));
    places.chain(dark).chain(gates).collect()
}

impl Chart {
    fn of(world: &World) -> Self {
        let (map, expedition) = (world.resource::<TileMap>(), Expedition::of(world));
        let player = world.resource::<Session>().player.and_then(|player| world.position(player));
        let goal = world.resource::<Guide>().0.as_ref().map(|aim| aim.at);
        let seen = expedition.map_or(Vec::new(), known_points);
        let area = match expedition {
            Some(_) => {
                let near = Rect::from_center_size(player.unwrap_or_default(), WIDEST);
                let points = seen.iter().copied().filter(|at| near.contains(*at)).chain(player);
                let walked = points.fold(Rect::EMPTY, |all, at| all.union_point(at));
                Rect::from_center_size(walked.center(), (walked.size() + 2.0 * SIGHT).max(REACH))
            }
            None => {
                let half = (-map.origin()).min(REACH / 2.0);
                let slack = -map.origin() - half;
                Rect::from_center_half_size(player.unwrap_or_default().clamp(-slack, slack), half).inflate(TILE / 2.0)
            }
        };
        let is_known = |point: Vec2| expedition.is_none() || seen.iter().any(|at| at.distance(point) <= SIGHT);
        let known =
            TileMap::from_fn(map.size(), |cell| if is_known(map.centre_of(cell)) { Tile::Mud } else { Tile::Void });

        let marked = |id| Some((world.position(id)?, mark_of(world, id, expedition.is_none())?));
        let gaps = world.resource::<Gaps>().0.iter().map(|at| (*at, Mark::Picture("mark-gap")));
        let gaps = gaps.chain(expedition.into_iter().flat_map(|expedition| signposts(world, expedition)));
        let mut marks: Vec<_> =
            world.ids().into_iter().filter_map(marked).chain(gaps).filter(|it| is_known(it.0)).collect();
        marks.sort_by_key(|(_, mark)| !matches!(mark, Mark::Dot { .. }));
        marks.extend(goal.map(|at| (at, Mark::Picture("mark-goal"))));
        marks.extend(player.map(|at| (at, Mark::Picture("mark-you"))));
        let fit = *world.resource::<Fit>();
        let room = Vec2::new(fit.width(ROOM.x), fit.phone.map_or(ROOM.y, |phone| ROOM.y.min(phone.y - 180.0)));
        Self { area, size: (area.size() * (room / area.size()).min_element()).round().max(Vec2::ONE), known, marks }
    }

    fn pixel_of(&self, point: Vec2) -> Option<Vec2> {
        let along = Vec2::new(point.x - self.area.min.x, self.area.max.y - point.y) / self.area.size();
        self.area.contains(point).then_some(along * self.size)
    }

    fn picture(&self, map: &TileMap) -> Image {
        let size = self.size.as_ivec2();
        let texels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y))).flat_map(|pixel| {
            let along = pixel.as_vec2() / self.size * self.area.size();
            let point = Vec2::new(self.area.min.x + along.x, self.area.max.y - along.y);
            let grain = noise(pixel.x / 2, pixel.y / 2, 40);
            let clarity = ground_share(&self.known, point, Tile::is_land) * 2.0;
            if clarity <= 0.0 {
                return [0; 4];
            }
            let solid = ground_share(map, point, |tile| tile != Tile::Void) + 0.03 * grain;
            let colour: [u8; 3] = match (solid, map.tile(map.cell_at(point + (grain - 0.5) * 0.8))) {
                (..0.4, _) => return [0; 4],
                (..0.46, _) => [0xd9, 0xc9, 0xa3],
                _ if ground_share(map, point, |tile| tile == Tile::Water) > 0.5 => [0x30, 0x5c, 0x66],
                (_, Tile::Moss) => [0x59, 0x67, 0x44],
                (_, Tile::Moon) => [0x84, 0x94, 0xa0],
                (_, Tile::Ash) => [0x57, 0x50, 0x5a],
                (_, Tile::Clay) => [0x86, 0x57, 0x3f],
                (_, Tile::Paving) => [0x6b, 0x73, 0x84],
                _ => [0x7a, 0x60, 0x4a],
            };
            let [red, green, blue] = colour.map(|channel| (f32::from(channel) * (0.9 + 0.1 * grain)) as u8);
            [red, green, blue, (clarity * 255.0) as u8]
        });
        art::texture(size.as_uvec2(), texels.collect(), TextureFormat::Rgba8UnormSrgb)
    }
}
