//! What a picture shows, apart from how it is drawn.

use crate::circuit::OracleCall;
use std::ops::RangeInclusive;

pub const MAX_WIRES: usize = 100;
pub const MAX_ITEMS: usize = 2000;
const MAX_LABEL: usize = 32;

#[derive(Default)]
pub struct Diagram {
    pub wires: Vec<Wire>,
    /// In the order in which they run.
    pub items: Vec<Item>,
    /// Outer ones before those inside them.
    pub sections: Vec<Section>,
}

pub struct Wire {
    pub label: String,
    pub qubits: usize,
}

/// One step: symbols on some wires, joined by a vertical line.
#[derive(Clone, PartialEq)]
pub struct Item {
    pub parts: Vec<Part>,
    /// Small print below it.
    pub note: String,
    pub tone: Tone,
    /// Whether it depends on measured bits.
    pub conditional: bool,
}

#[derive(Clone, PartialEq)]
pub struct Part {
    pub wires: RangeInclusive<usize>,
    pub symbol: Symbol,
}

#[derive(Clone, PartialEq)]
pub enum Symbol {
    Box(String),
    Control,
    Target,
    Swap,
    Barrier,
}

/// What kind of step an item is. Each has its colour.
#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Gate,
    Block,
    Oracle,
    Measurement,
}

/// The items that an opened call consists of.
pub struct Section {
    pub label: String,
    pub items: std::ops::Range<usize>,
    pub depth: usize,
}

impl Part {
    pub fn on(wire: usize, symbol: Symbol) -> Self {
        Self { wires: wire..=wire, symbol }
    }

    /// The symbol over each run of neighbouring wires, so that it never covers a wire that it leaves alone.
    pub fn over(wires: impl IntoIterator<Item = usize>, symbol: &Symbol) -> Vec<Part> {
        let mut wires: Vec<usize> = wires.into_iter().collect();
        wires.sort_unstable();
        wires.dedup();
        let part = |run: &[usize]| Part { wires: run[0]..=run[run.len() - 1], symbol: symbol.clone() };
        wires.chunk_by(|a, b| a + 1 == *b).map(part).collect()
    }
}

impl Item {
    /// From its first wire to its last.
    pub fn span(&self) -> RangeInclusive<usize> {
        let ends = || self.parts.iter().flat_map(|part| [*part.wires.start(), *part.wires.end()]);
        ends().min().unwrap_or(0)..=ends().max().unwrap_or(0)
    }

    /// The length of its longest box label, if it has a box.
    pub fn label_len(&self) -> Option<usize> {
        let len = |part: &Part| if let Symbol::Box(label) = &part.symbol { Some(label.chars().count()) } else { None };
        self.parts.iter().filter_map(len).max()
    }

    pub fn is_joined(&self) -> bool {
        self.parts.len() > 1 && self.parts[0].symbol != Symbol::Barrier
    }
}

/// Text that may come from a user, on one line and of a length that fits.
pub fn label(text: &str) -> String {
    let is_drawable = |character: char| !character.is_control() && !matches!(character, '\u{FFFE}' | '\u{FFFF}');
    let mut label: String =
        text.chars().take(MAX_LABEL).map(|next| if is_drawable(next) { next } else { ' ' }).collect();
    if text.chars().nth(MAX_LABEL).is_some() {
        label.push('…');
    }
    label
}

pub fn oracle_box(call: &OracleCall) -> Symbol {
    let label = if call.label > 0 { format!("({})", call.label) } else { String::new() };
    Symbol::Box(format!("haar_{}{label}", call.query.name()))
}
