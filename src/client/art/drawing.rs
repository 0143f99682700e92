//! A jointed drawing: an SVG file cut into parts, with its clips. The format is in `docs/art.md`.

use std::collections::BTreeMap;

use bevy::prelude::*;
use resvg::tiny_skia::Pixmap;
use roxmltree::{Document, Node};

use super::atlas::{Atlas, Patch};
use super::clip::{self, Clip};
use super::raster;
use crate::sim::rules::items::WornSlot;

/// From SVG units, with y down, to world units, with y up.
pub(super) const TO_WORLD: Vec2 = Vec2::new(0.01, -0.01);

pub struct Drawing {
    /// The first is the root, and a parent always comes before its children.
    pub parts: Vec<Part>,
    /// What to draw, back to front, each with its part.
    pub marks: Vec<(usize, Mark)>,
    clips: BTreeMap<String, Clip>,
}

#[derive(Default)]
pub struct Part {
    pub name: String,
    pub parent: Option<usize>,
    pub pivot: Vec2,
    pub hidden: bool,
    pub glows: bool,
    pub burrows: bool,
    pub spring: f32,
}

pub enum Mark {
    Piece(Piece),
    /// Whatever is worn in this slot is drawn here.
    Socket(WornSlot),
}

/// A run of shapes that move as one.
pub struct Piece {
    pub patch: Patch,
    /// Its mean colour in sRGB, and the area that its ink covers: enough to bloom by.
    pub colour: Vec3,
    pub coverage: f32,
}

impl Drawing {
    pub(super) fn bake(svg: &str, clips: &str, atlas: &mut Atlas) -> Result<Self> {
        let document = Document::parse(svg)?;
        let root = document.root_element();
        let definitions: String =
            root.children().filter(|node| node.has_tag_name("defs")).map(|node| &svg[node.range()]).collect();
        let fill_rule = root.attribute("fill-rule").unwrap_or("nonzero");
        let mut cutter = Cutter {
            svg,
            preamble: format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1" fill-rule="{fill_rule}">{definitions}"#
            ),
            atlas,
            drawing: Self {
                parts: vec![Part { name: "root".into(), ..default() }],
                marks: Vec::new(),
                clips: default(),
            },
        };
        cutter.cut(root, 0)?;
        let clips = clip::parse(clips, &cutter.drawing.parts)?;
        Ok(Self { clips, ..cutter.drawing })
    }

    pub fn clip(&self, name: &str) -> Option<&Clip> {
        self.clips.get(name)
    }
}

struct Cutter<'a> {
    svg: &'a str,
    preamble: String,
    atlas: &'a mut Atlas,
    drawing: Drawing,
}

impl Cutter<'_> {
    fn cut(&mut self, group: Node, part: usize) -> Result {
        let mut shapes = String::new();
        for node in group.children().filter(|node| node.is_element() && !node.has_tag_name("defs")) {
            match node.attribute("id").filter(|_| node.has_tag_name("g")) {
                Some(name) => {
                    self.add_piece(&std::mem::take(&mut shapes), part)?;
                    let child = self.add_part(node, name, part)?;
                    self.cut(node, child)?;
                }
                None => shapes += &self.svg[node.range()],
            }
        }
        self.add_piece(&shapes, part)
    }

    fn add_part(&mut self, node: Node, name: &str, parent: usize) -> Result<usize> {
        if node.has_attribute("transform") {
            return Err(format!("the part `{name}` has a transform; put that on a plain group inside it").into());
        }
        let pivot = node.attribute("data-pivot").unwrap_or("0 0");
        let (x, y) = pivot.split_once(' ').ok_or_else(|| format!("the pivot of `{name}` is not `x y`"))?;
        let (index, above) = (self.drawing.parts.len(), &self.drawing.parts[parent]);
        self.drawing.parts.push(Part {
            name: name.into(),
            parent: Some(parent),
            pivot: Vec2::new(x.parse()?, y.parse()?) * TO_WORLD,
            hidden: node.has_attribute("data-hidden"),
            glows: above.glows || name.starts_with("glow"),
            burrows: above.burrows || node.has_attribute("data-burrows"),
            spring: node.attribute("data-spring").map_or(Ok(0.0), str::parse)?,
        });
        if let Some(slot) = node.attribute("data-socket") {
            self.drawing.marks.push((index, Mark::Socket(serde_json::from_value(slot.into())?)));
        }
        Ok(index)
    }

    fn add_piece(&mut self, shapes: &str, part: usize) -> Result {
        if !shapes.is_empty() {
            let (pixmap, area) = raster::piece(&format!("{}{shapes}</svg>", self.preamble), self.atlas.sharpness)?;
            let mean = if self.drawing.parts[part].glows { mean_pixel(&pixmap) } else { Vec4::W };
            let patch = self.atlas.add(pixmap, Rect::from_corners(area.min * TO_WORLD, area.max * TO_WORLD))?;
            let piece = Piece {
                patch,
                colour: mean.xyz() / mean.w.max(1e-6),
                coverage: mean.w * patch.area.size().element_product(),
            };
            self.drawing.marks.push((part, Mark::Piece(piece)));
        }
        Ok(())
    }
}

fn mean_pixel(pixmap: &Pixmap) -> Vec4 {
    let pixels = pixmap.data().as_chunks::<4>().0;
    pixels.iter().map(|pixel| Vec4::from(pixel.map(f32::from))).sum::<Vec4>() / (255.0 * pixels.len() as f32)
}
