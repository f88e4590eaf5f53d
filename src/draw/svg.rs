//! Drawing a diagram as SVG.

use super::diagram::{Diagram, Item, Part, Symbol, Tone};
use super::layout::{Row, rows};

// Lengths in pixels. The font is monospace, so that a label's width follows from its length.
const PAGE: usize = 1000;
const BORDER: usize = 14;
const CHARACTER: usize = 8;
const SMALL_CHARACTER: usize = 6;
const WIRE_GAP: usize = 44;
const HALF_BOX: usize = 13;
const BRACKET_GAP: usize = 22;
const ROW_GAP: usize = 24;
/// The stretch of wire before the first column, which carries a register's width.
const LEAD: usize = 32;

const STYLE: &str = "
text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1f2328;text-anchor:middle}
.name{text-anchor:end}.small{font-size:10px;fill:#59636e}
path,circle,rect{stroke:#1f2328;stroke-width:1.2;fill:none}
.page{fill:#fff;stroke:none}.dot{fill:#1f2328}.wire,.bracket{stroke:#818b98}
.barrier{stroke:#818b98;stroke-dasharray:4 3}
.gate{fill:#f3f5f7}.block{fill:#ddeeff}.oracle{fill:#ffe9c7}.measurement{fill:#dcf5e3}
@media (prefers-color-scheme:dark){
text{fill:#e6edf3}.small{fill:#9ea7b3}path,circle,rect{stroke:#e6edf3}
.page{fill:#0d1117}.dot{fill:#e6edf3}
.gate{fill:#212830}.block{fill:#17365c}.oracle{fill:#5a3d0c}.measurement{fill:#17452a}
}";

pub fn render(diagram: &Diagram) -> String {
    let longest = diagram.wires.iter().map(|wire| wire.label.chars().count()).max().unwrap_or(0);
    let left = BORDER + CHARACTER * (longest + 1);
    let rows = rows(diagram, PAGE - left - LEAD - 2 * BORDER, width);
    let right = left + LEAD + rows.iter().map(|row| row.width).max().unwrap_or(0) + BORDER;
    let (mut picture, mut top) = (Picture::default(), BORDER / 2);
    for (at, row) in rows.iter().enumerate() {
        top = picture.row(diagram, row, [left, right], top + if at > 0 { ROW_GAP } else { 0 });
    }
    let (width, height) = (right + BORDER, top + BORDER);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         role=\"img\" aria-label=\"A quantum circuit\">\n<style>{STYLE}\n</style>\n\
         <rect class=\"page\" width=\"{width}\" height=\"{height}\" rx=\"8\"/>\n{}</svg>\n",
        picture.0
    )
}

fn box_width(item: &Item) -> usize {
    item.label_len().map_or(18, |len| (CHARACTER * len + 12).max(2 * HALF_BOX))
}

fn width(item: &Item) -> usize {
    box_width(item).max(SMALL_CHARACTER * item.note.chars().count()) + 10
}

#[derive(Default)]
struct Picture(String);

impl Picture {
    fn path(&mut self, class: &str, steps: String) {
        self.0 += &format!("<path class=\"{class}\" d=\"{steps}\"/>\n");
    }

    fn circle(&mut self, class: &str, x: usize, y: usize, radius: usize) {
        self.0 += &format!("<circle class=\"{class}\" cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>\n");
    }

    /// `y` is the middle of the line.
    fn text(&mut self, class: &str, x: usize, y: usize, text: &str) {
        let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        if !text.is_empty() {
            self.0 += &format!("<text class=\"{class}\" x=\"{x}\" y=\"{}\">{escaped}</text>\n", y + 4);
        }
    }

    /// Returns where the row ends.
    fn row(&mut self, diagram: &Diagram, row: &Row, [left, right]: [usize; 2], top: usize) -> usize {
        let (start, first_wire) = (left + LEAD, top + BRACKET_GAP * row.bracket_levels() + WIRE_GAP / 2);
        for bracket in &row.brackets {
            let (x, y, len) =
                (start + bracket.extent.start + 3, top + BRACKET_GAP * (bracket.depth + 1), bracket.extent.len() - 6);
            self.path("bracket", format!("M{x} {}v-5h{len}v5", y + 2));
            let fitting: String = bracket.label.chars().take(len / SMALL_CHARACTER).collect();
            self.text("small", x + len / 2, y - 11, &fitting);
        }
        for (at, wire) in diagram.wires.iter().enumerate() {
            let y = first_wire + WIRE_GAP * at;
            self.text("name", left - CHARACTER, y, &wire.label);
            self.path("wire", format!("M{left} {y}H{right}"));
            if wire.qubits > 1 {
                self.path("wire", format!("M{} {}l6 -10", left + LEAD / 2 - 3, y + 5));
                self.text("small", left + LEAD / 2, y - 13, &wire.qubits.to_string());
            }
        }
        row.items.iter().for_each(|(item, middle)| self.item(item, start + middle, first_wire));
        first_wire + WIRE_GAP * diagram.wires.len() - WIRE_GAP / 2
    }

    fn item(&mut self, item: &Item, x: usize, first_wire: usize) {
        let y = |wire: &usize| first_wire + WIRE_GAP * wire;
        let (first, last) = (y(item.span().start()), y(item.span().end()));
        if item.is_joined() {
            self.path("joint", format!("M{x} {first}V{last}"));
        }
        let tone = match item.tone {
            Tone::Gate => "gate",
            Tone::Block => "block",
            Tone::Oracle => "oracle",
            Tone::Measurement => "measurement",
        };
        for Part { wires, symbol } in &item.parts {
            let (from, to) = (y(wires.start()), y(wires.end()));
            match symbol {
                Symbol::Control => self.circle("dot", x, from, 4),
                Symbol::Target => {
                    self.circle("target", x, from, 9);
                    self.path("target", format!("M{} {from}h18m-9 -9v18", x - 9));
                }
                Symbol::Swap => self.path("swap", format!("M{} {}l12 12m0 -12l-12 12", x - 6, from - 6)),
                Symbol::Barrier => self.path("barrier", format!("M{x} {}V{}", from - HALF_BOX, to + HALF_BOX)),
                Symbol::Box(label) => {
                    let (width, height) = (box_width(item), to - from + 2 * HALF_BOX);
                    let corner = format!("x=\"{}\" y=\"{}\"", x - width / 2, from - HALF_BOX);
                    self.0 +=
                        &format!("<rect class=\"{tone}\" {corner} width=\"{width}\" height=\"{height}\" rx=\"4\"/>\n");
                    self.text("label", x, from.midpoint(to), label);
                }
            }
        }
        self.text("small", x, last + HALF_BOX + 8, &item.note);
    }
}
