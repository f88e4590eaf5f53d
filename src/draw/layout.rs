//! Putting items in columns, and columns in rows that fit a page.

use super::diagram::{Diagram, Item, Tone};
use std::ops::Range;

/// A stretch of all the wires. Places are in the renderer's units, from where the wires start.
#[derive(Default)]
pub struct Row<'a> {
    /// Each with the middle of its column.
    pub items: Vec<(&'a Item, usize)>,
    pub brackets: Vec<Bracket<'a>>,
    pub width: usize,
}

/// The part of a section that lies in one row.
pub struct Bracket<'a> {
    pub label: &'a str,
    pub depth: usize,
    pub extent: Range<usize>,
}

impl Row<'_> {
    pub fn bracket_levels(&self) -> usize {
        self.brackets.iter().map(|bracket| bracket.depth + 1).max().unwrap_or(0)
    }
}

/// The column of each item: the first one that is free on its wires, within its section.
fn columns(diagram: &Diagram) -> Vec<usize> {
    let mut free = vec![0; diagram.wires.len()];
    // Bits have no wires, so measurements and what may depend on them are kept in order.
    let (mut after_measurements, mut after_conditionals) = (0, 0);
    let place = |(at, item): (usize, &Item)| {
        if diagram.sections.iter().any(|section| section.items.start == at || section.items.end == at) {
            let after_all = free.iter().copied().max().unwrap_or(0);
            free.fill(after_all);
        }
        let measures = item.tone == Tone::Measurement;
        let bounds = [item.conditional.then_some(after_measurements), measures.then_some(after_conditionals)];
        let column = free[item.span()].iter().copied().chain(bounds.into_iter().flatten()).max().unwrap_or(0);
        if measures {
            after_measurements = after_measurements.max(column + 1);
        }
        if item.conditional {
            after_conditionals = after_conditionals.max(column + 1);
        }
        free[item.span()].fill(column + 1);
        column
    };
    diagram.items.iter().enumerate().map(place).collect()
}

/// At least one row, each at most `page` wide unless a single item is wider.
pub fn rows(diagram: &Diagram, page: usize, width_of: impl Fn(&Item) -> usize) -> Vec<Row<'_>> {
    let columns = columns(diagram);
    let mut widths = vec![0; columns.iter().max().map_or(0, |last| last + 1)];
    for (item, column) in diagram.items.iter().zip(&columns) {
        widths[*column] = widths[*column].max(width_of(item));
    }
    let mut rows = vec![Row::default()];
    let mut places: Vec<(usize, Range<usize>)> = Vec::new();
    for width in widths {
        if rows.last().is_some_and(|row| row.width > 0 && row.width + width > page) {
            rows.push(Row::default());
        }
        let at = rows.len() - 1;
        places.push((at, rows[at].width..rows[at].width + width));
        rows[at].width += width;
    }
    for (item, column) in diagram.items.iter().zip(&columns) {
        let (row, extent) = &places[*column];
        rows[*row].items.push((item, extent.start + extent.len() / 2));
    }
    for section in &diagram.sections {
        let inside = columns[section.items.clone()].iter();
        let (Some(first), Some(last)) = (inside.clone().min(), inside.max()) else { continue };
        for run in places[*first..=*last].chunk_by(|a, b| a.0 == b.0) {
            let extent = run[0].1.start..run[run.len() - 1].1.end;
            rows[run[0].0].brackets.push(Bracket { label: &section.label, depth: section.depth, extent });
        }
    }
    rows
}
