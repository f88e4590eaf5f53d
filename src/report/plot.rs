//! A sweep as an SVG plot.

use super::Row;
use crate::error::{Error, Result};
use crate::spec::Basis;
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

/// A label and its points.
type Line = (String, Vec<(f64, f64)>);

/// The basis's dearest gate against t, or against n if t is fixed, with a line for each other size and method.
pub fn plot(rows: &[Row], basis: Basis) -> Result<String> {
    let along_t = rows.iter().any(|row| row.t != rows[0].t);
    let by_method = rows.iter().any(|row| row.method != rows[0].method);
    let (y_label, count): (&str, fn(&Row) -> u64) = match basis {
        Basis::Toffoli if rows.iter().all(|row| row.counts.toffoli == 0) => ("gates", |row| row.counts.gates),
        Basis::Toffoli => ("Toffoli gates", |row| row.counts.toffoli),
        Basis::Cx => ("CX gates", |row| row.counts.cx),
        Basis::CliffordT => ("T gates", |row| row.counts.t_count),
    };
    let mut lines: Vec<Line> = Vec::new();
    for row in rows {
        let (x, other, name) = if along_t { (row.t, row.n, "n") } else { (row.n, row.t, "t") };
        let method = by_method.then(|| row.method.to_string());
        let parts: Vec<String> = other.map(|size| format!("{name} = {size}")).into_iter().chain(method).collect();
        let label = if parts.is_empty() { row.construction.to_string() } else { parts.join(", ") };
        let point = (x.unwrap_or(1) as f64, count(row) as f64);
        match lines.iter_mut().find(|(known, _)| *known == label) {
            Some((_, points)) => points.push(point),
            None => lines.push((label, vec![point])),
        }
    }
    for (_, points) in &mut lines {
        // Zero has no place on a logarithmic axis.
        points.retain(|(x, y)| *x > 0.0 && *y > 0.0);
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    let title = format!("haarc {}, --basis {basis}", rows[0].construction);
    let mut svg = String::new();
    draw(&mut svg, &title, [if along_t { "t" } else { "n" }, y_label], &lines)
        .map_err(|cause| Error::new(format!("cannot plot: {cause}")))?;
    Ok(svg)
}

fn draw(
    svg: &mut String,
    title: &str,
    [x_label, y_label]: [&str; 2],
    lines: &[Line],
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let span = |axis: fn(&(f64, f64)) -> f64, margin: f64| {
        let values = || lines.iter().flat_map(|(_, points)| points).map(axis);
        values().reduce(f64::min).unwrap_or(1.0) / margin..values().reduce(f64::max).unwrap_or(1.0) * margin
    };
    // plotters puts ticks of its own on a logarithmic axis, so this one is linear in log₂ of the size.
    let (x_span, place) = (span(|point| point.0, 1.15), |&(size, count): &(f64, f64)| (libm::log2(size), count));
    let area = SVGBackend::with_string(svg, (900, 480)).into_drawing_area();
    area.fill(&WHITE)?;
    let (graph, legend) = area.split_horizontally(730);
    let mut chart = ChartBuilder::on(&graph)
        .caption(title, ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(96)
        .build_cartesian_2d(libm::log2(x_span.start)..libm::log2(x_span.end), span(|point| point.1, 3.2).log_scale())?;
    chart
        .configure_mesh()
        .x_labels(0)
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .label_style(FONT)
        .y_label_formatter(&|y| if *y < 2e6 { format!("{y:.0}") } else { format!("{y:.0e}") })
        .x_desc(x_label)
        .y_desc(y_label)
        .draw()?;

    // The sizes themselves are the ticks, as far as there is room.
    let mut sizes: Vec<f64> = lines.iter().flat_map(|(_, points)| points).map(|point| point.0).collect();
    sizes.sort_by(f64::total_cmp);
    let mut last_tick = 0;
    for size in sizes {
        let (x, y) = chart.backend_coord(&place(&(size, chart.y_range().start)));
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
    for (number, (label, points)) in lines.iter().enumerate() {
        let colour = colour(number, lines.len());
        chart.draw_series(LineSeries::new(points.iter().map(place), colour.stroke_width(2)))?;
        chart.draw_series(points.iter().map(|point| Circle::new(place(point), 3, colour.filled())))?;
        if number % listed_every == 0 {
            let y = 56 + 22 * (number / listed_every) as i32;
            legend.draw(&PathElement::new([(0, y), (18, y)], colour.stroke_width(3)))?;
            legend.draw(&Text::new(
                &label[..],
                (26, y),
                TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center)),
            ))?;
        }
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
