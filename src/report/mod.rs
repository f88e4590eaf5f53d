//! The costs of circuits, as a table or a plot.

mod breakdown;
mod memory;
mod plot;
mod table;
mod tally;

pub use plot::{Column, plot};
pub use table::{Format, render};

use crate::catalog::{build, validate};
use crate::circuit::Minimize;
use crate::compile::Compiled;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::qasm::Header;
use crate::qasm::reader::{Origin, read};
use crate::spec::{Construction, Method, Target};
use breakdown::BlockCost;
use memory::SamplerMemory;
use serde::Serialize;
use std::collections::BTreeSet;
use tally::Tally;

/// The cost of one circuit.
#[derive(Serialize)]
pub struct Row {
    construction: &'static str,
    method: Method,
    minimize: Minimize,
    n: Option<usize>,
    t: Option<usize>,
    #[serde(flatten)]
    tally: Tally,
    #[serde(flatten)]
    memory: Option<SamplerMemory>,
    #[serde(skip_serializing_if = "Option::is_none")]
    breakdown: Option<Vec<BlockCost>>,
    #[serde(skip)]
    target: Target,
    #[serde(skip)]
    notes: Vec<String>,
}

impl Row {
    fn new(construction: Option<&Construction>, target: &Target, tally: Tally) -> Self {
        Row {
            construction: construction.map_or("circuit", Construction::name),
            method: target.method,
            minimize: target.minimize,
            n: construction.and_then(Construction::n),
            t: construction.and_then(Construction::t),
            tally,
            memory: construction.and_then(|construction| SamplerMemory::of(construction, target)),
            breakdown: None,
            target: target.clone(),
            notes: Vec::new(),
        }
    }
}

/// Counts the circuits that `emit` or `compile` would write, for each construction and each target. All of them are
/// validated first.
pub fn rows(constructions: &[Construction], targets: &[Target], with_breakdown: bool) -> Result<Vec<Row>> {
    let jobs =
        || constructions.iter().flat_map(|construction| targets.iter().map(move |target| (construction, target)));
    jobs().try_for_each(|(construction, target)| validate(construction, target))?;
    let count = |(done, (construction, target))| {
        let monitor = Monitor::current();
        monitor.report("counting", done, (constructions.len() * targets.len()) as u64);
        monitor.muted().watch(|| row(construction, target, with_breakdown))
    };
    (0..).zip(jobs()).map(count).collect()
}

fn row(construction: &Construction, target: &Target, with_breakdown: bool) -> Result<Row> {
    let built = build(construction, target)?;
    let mut row = Row::new(Some(construction), target, Tally::of_built(&built, target)?);
    row.breakdown = with_breakdown.then(|| breakdown::of(&built, target)).transpose()?;
    // The notes of `gen` differ from row to row, and its error bound already tells.
    if !matches!(construction, Construction::Gen { .. }) {
        row.notes = [built.notes, built.warnings].concat();
    }
    Ok(row)
}

/// Counts an emitted file as it stands; `None` if the text has no header.
pub fn row_of_emitted(text: &str, origin: &Origin) -> Result<Option<Row>> {
    let Some(header) = Header::read(text)? else { return Ok(None) };
    let tally = Tally::of_circuit(&read(text, origin)?, header.error_bound, true);
    Ok(Some(Row::new(header.construction.as_ref(), &header.target, tally)))
}

pub fn row_of_compiled(compiled: &Compiled) -> Row {
    let Header { construction, target, error_bound, .. } = &compiled.header;
    Row::new(construction.as_ref(), target, Tally::of_circuit(&compiled.circuit, *error_bound, true))
}

/// What the user should know about the choices made, each once. One that holds for some rows only names their n.
pub fn notes(rows: &[Row]) -> Vec<String> {
    let (mut seen, mut notes) = (BTreeSet::new(), Vec::new());
    for note in rows.iter().flat_map(|row| &row.notes).filter(|note| seen.insert(*note)) {
        let (with, without): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| row.notes.contains(note));
        let sizes = BTreeSet::from_iter(with.iter().filter_map(|row| row.n));
        let sizes = Vec::from_iter(sizes.iter().map(usize::to_string)).join(",");
        notes.push(if without.is_empty() || sizes.is_empty() { note.clone() } else { format!("n = {sizes}: {note}") });
    }
    notes
}
