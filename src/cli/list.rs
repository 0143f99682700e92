//! `lurelight list`: the names that a scenario can use.

use std::io::{self, Write};

use strum::VariantArray;

use crate::Scenario;
use crate::files::tuning::PRESETS;
use crate::sim::catalog::KindExt;
use crate::sim::core::{Kind, Tile};

pub fn print(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "Scenarios")?;
    for name in Scenario::built_in() {
        writeln!(out, "  {name}")?;
    }
    writeln!(out, "\nTuning presets")?;
    for (name, _) in PRESETS {
        writeln!(out, "  {name}")?;
    }
    writeln!(out, "\nKinds, with their states")?;
    for kind in Kind::VARIANTS {
        let states = kind.graph().into_iter().flat_map(|graph| graph.names()).map(<&str>::from);
        writeln!(out, "{}", format!("  {kind:18} {}", states.collect::<Vec<_>>().join(" ")).trim_end())?;
    }
    writeln!(out, "\nTile letters")?;
    for tile in Tile::VARIANTS {
        writeln!(out, "  {}  {tile}", tile.letter())?;
    }
    Ok(())
}
