//! Pictures of circuits, as SVG or as text.
//!
//! `blocks` or `gates` turns a circuit into a diagram, `layout` puts that in columns and rows, and `svg` or `text` draws
//! it.

mod blocks;
mod diagram;
mod gates;
mod layout;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use gates::check_width;

use crate::circuit::{Circuit, Op};
use crate::error::Result;
use diagram::Diagram;

/// How much of a circuit a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// One wire per register and one box per call. Calls are opened `depth` levels deep.
    Blocks { depth: usize },
    /// One wire per qubit, and every gate.
    Gates,
}

impl Level {
    /// Blocks for a circuit that has some, or that is too large to show gate by gate.
    pub fn suiting(circuit: &Circuit) -> Level {
        if calls(circuit) > 0 || gates::diagram(circuit).is_err() { Level::blocks_of(circuit) } else { Level::Gates }
    }

    /// The outermost blocks. A lone one is opened if it fits, since one box shows nothing.
    pub fn blocks_of(circuit: &Circuit) -> Level {
        Level::Blocks { depth: usize::from(calls(circuit) == 1 && blocks::diagram(circuit, 1).is_ok()) }
    }

    fn diagram(self, circuit: &Circuit) -> Result<Diagram> {
        match self {
            Level::Blocks { depth } => blocks::diagram(circuit, depth),
            Level::Gates => gates::diagram(circuit),
        }
    }
}

fn calls(circuit: &Circuit) -> usize {
    circuit.body.ops().iter().filter(|op| matches!(op, Op::Call(_))).count()
}

/// A picture with its own background, in light or dark colours as the viewer prefers.
pub fn svg(circuit: &Circuit, level: Level) -> Result<String> {
    Ok(svg::render(&level.diagram(circuit)?))
}

/// A picture for the terminal.
pub fn text(circuit: &Circuit, level: Level) -> Result<String> {
    Ok(text::render(&level.diagram(circuit)?))
}
