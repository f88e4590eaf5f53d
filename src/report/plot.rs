//! A sweep as an SVG plot.

use super::Row;
use crate::circuit::Minimize;
use crate::error::{Error, Result, bail};
use crate::spec::{Basis, Target, Uncompute};
use clap::ValueEnum;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

const FONT: (&str, i32) = ("sans-serif", 16);
const LEGEND_ROWS: usize = 18;

/// The field of a row that is plotted.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is a field of a row")]
pub enum Column {
    Qubits,
    Gates,
    Depth,
    Toffoli,
    TCount,
    Ch,
    Rotations,
    ToffoliDepth,
    TDepth,
    Cx,
    Measurements,
    ErrorBound,
    MemorySchur,
    MemoryDesign,
    MemoryPath,
    MemoryPolar,
    MemoryPaperBound,
}

impl Column {
    /// The dearest gate of the basis.
    fn usual(rows: &[Row]) -> Self {
        match rows[0].target.basis {
            Basis::Toffoli if rows.iter().all(|row| row.tally.counts.toffoli == 0) => Column::Gates,
            Basis::Toffoli => Column::Toffoli,
            Basis::Cx => Column::Cx,
            Basis::CliffordT => Column::TCount,
        }
    }

    fn field(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_string()).unwrap_or_default()
    }

    fn label(self) -> String {
        match self {
            Column::Toffoli => "Toffoli gates".into(),
            Column::TCount => "T gates".into(),
            Column::Cx => "CX gates".into(),
            Column::Ch => "CH gates".into(),
            Column::ToffoliDepth => "Toffoli depth".into(),
            Column::TDepth => "T depth".into(),
            _ => self.field().replace('_', " "),
        }
    }
}

struct Point {
    size: f64,
    value: f64,
    is_bound: bool,
}

/// A label and its points.
type Line = (String, Vec<Point>);

/// One column against t, or against n if t is fixed, with a line for each other size and each target. The default is the
/// basis's dearest gate.
pub fn plot(rows: &[Row], column: Option<Column>) -> Result<String> {
    let Some(first) = rows.first() else { bail!("there are no rows to plot") };
    let column = column.unwrap_or_else(|| Column::usual(rows));
    let along_t = rows.iter().any(|row| row.t != first.t);
    let by_method = rows.iter().any(|row| row.method != first.method);
    let by_minimize = rows.iter().any(|row| row.minimize != first.minimize);
    let mut lines: Vec<Line> = Vec::new();
    for row in rows {
        let (size, other, name) = if along_t { (row.t, row.n, "n") } else { (row.n, row.t, "t") };
        let choices = [by_method.then(|| row.method.to_string()), by_minimize.then(|| row.minimize.to_string())];
        let parts: Vec<String> =
            [other.map(|size| format!("{name} = {size}"))].into_iter().chain(choices).flatten().collect();
        let label = if parts.is_empty() { row.construction.to_string() } else { parts.join(", ") };
        let value = serde_json::to_value(row).expect("rows are plain data")[column.field()].as_f64().unwrap_or(0.0);
        let point = Point { size: size.unwrap_or(1) as f64, value, is_bound: !row.tally.exact };
        // Zero has no place on a logarithmic axis.
        if point.size > 0.0 && point.value > 0.0 {
            match lines.iter_mut().find(|(known, _)| *known == label) {
                Some((_, points)) => points.push(point),
                None => lines.push((label, vec![point])),
            }
        }
    }
    lines.iter_mut().for_each(|(_, points)| points.sort_by(|a, b| a.size.total_cmp(&b.size)));
    let Target { basis, epsilon, uncompute, minimize, .. } = &first.target;
    let mut title = format!("haarc {} --basis {basis}", first.construction);
    if *uncompute != Uncompute::default() {
        title += &format!(" --uncompute {uncompute}");
    }
    if *minimize != Minimize::default() && !by_minimize {
        title += &format!(" --minimize {minimize}");
    }
    title += &if *epsilon == 0.0 { ", ε = 0".into() } else { format!(", ε = {epsilon:e}") };
    let mut svg = String::new();
    draw(&mut svg, &title, [if along_t { "t" } else { "n" }, &column.label()], &lines)
        .map_err(|cause| Error::new(format!("cannot plot: {cause}")))?;
    Ok(svg)
}

fn draw(
    svg: &mut String,
    title: &str,
    [x_label, y_label]: [&str; 2],
    lines: &[Line],
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let points = || lines.iter().flat_map(|(_, points)| points);
    let span = |axis: fn(&Point) -> f64, margin: f64| {
        let values = || points().map(axis);
        values().reduce(f64::min).unwrap_or(1.0) / margin..values().reduce(f64::max).unwrap_or(1.0) * margin
    };
    // plotters puts ticks of its own on a logarithmic axis, so this one is linear in log₂ of the size.
    let (x_span, place) = (span(|point| point.size, 1.15), |point: &Point| (libm::log2(point.size), point.value));
    let y_span = span(|point| point.value, 3.2);
    let in_full = y_span.start >= 0.3 && y_span.end < 1e7;
    let area = SVGBackend::with_string(svg, (960, 480)).into_drawing_area();
    area.fill(&WHITE)?;
    let (graph, legend) = area.split_horizontally(730);
    let mut chart = ChartBuilder::on(&graph)
        .caption(title, ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(96)
        .build_cartesian_2d(libm::log2(x_span.start)..libm::log2(x_span.end), y_span.log_scale())?;
    chart
        .configure_mesh()
        .x_labels(0)
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .label_style(FONT)
        .y_label_formatter(&|y| if in_full { format!("{}", (y * 10.0).round() / 10.0) } else { format!("{y:.0e}") })
        .x_desc(x_label)
        .y_desc(y_label)
        .draw()?;

    // The sizes themselves are the ticks, as far as there is room.
    let mut sizes: Vec<f64> = points().map(|point| point.size).collect();
    sizes.sort_by(f64::total_cmp);
    let mut last_tick = 0;
    for size in sizes {
        let (x, y) = chart.backend_coord(&(libm::log2(size), chart.y_range().start));
        if x >= last_tick + 44 {
            area.draw(&PathElement::new([(x, y), (x, y + 6)], BLACK))?;
            area.draw(&Text::new(
                size.to_string(),
                (x, y + 10),
                TextStyle::from(FONT).pos(Pos::new(HPos::Center, VPos::Top)),
            ))?;
            last_tick = x;
        }
    }

    let listed_every = lines.len().div_ceil(LEGEND_ROWS);
    let legend_text = TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center));
    for (number, (label, points)) in lines.iter().enumerate() {
        let colour = colour(number, lines.len());
        chart.draw_series(LineSeries::new(points.iter().map(place), colour.stroke_width(2)))?;
        chart.draw_series(points.iter().map(|point| Circle::new(place(point), 3, colour.filled())))?;
        let bounds = points.iter().filter(|point| point.is_bound);
        chart.draw_series(bounds.map(|point| Circle::new(place(point), 7, colour)))?;
        if number % listed_every == 0 {
            let y = 56 + 22 * (number / listed_every) as i32;
            legend.draw(&PathElement::new([(0, y), (18, y)], colour.stroke_width(3)))?;
            legend.draw(&Text::new(&label[..], (26, y), &legend_text))?;
        }
    }
    if points().any(|point| point.is_bound) {
        let y = 56 + 22 * lines.len().div_ceil(listed_every) as i32;
        legend.draw(&Circle::new((9, y), 7, BLACK))?;
        legend.draw(&Text::new("upper bound", (26, y), &legend_text))?;
    }
    Ok(area.present()?)
}

/// With more lines than distinct colours, they go from blue to red in order.
fn colour(number: usize, lines: usize) -> RGBAColor {
    match lines <= COLOURS.len() {
        true => COLOURS[number].to_rgba(),
        false => HSLColor(0.7 * (1.0 - number as f64 / (lines - 1) as f64), 0.8, 0.42).to_rgba(),
    }
}
