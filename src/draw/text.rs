//! Drawing a diagram with box-drawing characters.

use super::diagram::{Diagram, Item, Part, Symbol, Wire};
use super::layout::{Row, rows};

const PAGE: usize = 100;
/// Each wire has a line above it, a line below it, and one for notes. Lines that stay empty are dropped.
const LINES_PER_WIRE: usize = 4;

pub fn render(diagram: &Diagram) -> String {
    let name =
        |wire: &Wire| if wire.qubits > 1 { format!("{} /{}", wire.label, wire.qubits) } else { wire.label.clone() };
    let names: Vec<String> = diagram.wires.iter().map(name).collect();
    let margin = names.iter().map(|name| name.chars().count()).max().unwrap_or(0) + 2;
    let rows = rows(diagram, PAGE - margin - 2, width);
    let drawn = rows.iter().enumerate().map(|(at, row)| render_row(row, &names, margin, at + 1 < rows.len()));
    drawn.collect::<Vec<_>>().join("\n")
}

fn width(item: &Item) -> usize {
    item.label_len().map_or(1, |len| len + 2).max(item.note.chars().count()) + 2
}

struct Canvas(Vec<Vec<char>>);

impl Canvas {
    fn write(&mut self, line: usize, start: usize, text: &str) {
        self.0[line][start..].iter_mut().zip(text.chars()).for_each(|(cell, character)| *cell = character);
    }

    fn centre(&mut self, line: usize, middle: usize, text: &str) {
        self.write(line, middle - text.chars().count() / 2, text);
    }

    fn item(&mut self, item: &Item, top: usize, middle: usize) {
        let line = |wire: usize| top + LINES_PER_WIRE * wire + 1;
        let (first, last) = (line(*item.span().start()), line(*item.span().end()));
        for at in (first..=last).filter(|_| item.is_joined()) {
            self.write(at, middle, if (at - first) % LINES_PER_WIRE == 0 { "┼" } else { "│" });
        }
        let inner = item.label_len().unwrap_or(0);

        for Part { wires, symbol } in &item.parts {
            let (from, to) = (line(*wires.start()), line(*wires.end()));
            match symbol {
                Symbol::Control => self.write(from, middle, "●"),
                Symbol::Target => self.write(from, middle, "⊕"),
                Symbol::Swap => self.write(from, middle, "×"),
                Symbol::Barrier => (from..=to).for_each(|at| self.write(at, middle, "┆")),
                Symbol::Box(label) if from == to => self.centre(from, middle, &format!("[{label:^inner$}]")),
                Symbol::Box(label) => {
                    let edge = "─".repeat(inner);
                    self.centre(from, middle, &format!("┤{label:^inner$}├"));
                    self.centre(from - 1, middle, &format!("┌{edge}┐"));
                    self.centre(to + 1, middle, &format!("└{edge}┘"));
                    for at in from + 1..=to {
                        let [left, right] =
                            if (at - from) % LINES_PER_WIRE == 0 { ['┤', '├'] } else { ['│', '│'] };
                        self.centre(at, middle, &format!("{left}{:inner$}{right}", ""));
                    }
                    for (joined, at, joint) in [(from > first, from - 1, "┴"), (to < last, to + 1, "┬")] {
                        self.write(at, middle, if joined { joint } else { "─" });
                    }
                }
            }
        }
        self.centre(last + 2, middle, &item.note);
    }
}

fn render_row(row: &Row, names: &[String], margin: usize, continues: bool) -> String {
    let top = row.bracket_levels();
    let mut canvas = Canvas(vec![vec![' '; margin + row.width + 2]; top + LINES_PER_WIRE * names.len()]);
    for bracket in &row.brackets {
        let inner = bracket.extent.len() - 2;
        canvas.write(bracket.depth, margin + bracket.extent.start, &format!("╭{:─^inner$.inner$}╮", bracket.label));
    }
    for (wire, name) in names.iter().enumerate() {
        let (stretch, end) = ("─".repeat(row.width + 2), if continues { "»" } else { "" });
        canvas.write(top + LINES_PER_WIRE * wire + 1, 0, &format!("{name:>0$} {stretch}{end}", margin - 2));
    }
    row.items.iter().for_each(|(item, middle)| canvas.item(item, top, margin + middle));
    let is_filler = |line: &[char]| line.iter().all(|cell| matches!(cell, ' ' | '│' | '┆'));
    let mut text = String::new();
    for (at, line) in canvas.0.iter().enumerate() {
        // One of the lines between two wires always stays, so that the wires stand apart.
        let is_below_wire = at >= top && (at - top) % LINES_PER_WIRE == 2;
        let gap = canvas.0.get(at..at + LINES_PER_WIRE - 1).filter(|_| is_below_wire);
        if !is_filler(line) || gap.is_some_and(|gap| gap.iter().all(|line| is_filler(line))) {
            text.push_str(String::from_iter(line).trim_end());
            text.push('\n');
        }
    }
    text
}
