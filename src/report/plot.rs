//! A sweep as an SVG plot.

use super::Row;
use crate::error::{Error, Result};
use crate::spec::Basis;
use plotters::prelude::*;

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
    let area = SVGBackend::with_string(svg, (760, 480)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(96)
        .build_cartesian_2d(
            span(|point| point.0, 1.15).log_scale().base(2.0),
            span(|point| point.1, 3.2).log_scale(),
        )?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|x| format!("{}", (x * 100.0).round() / 100.0))
        .y_label_formatter(&|y| if *y < 2e6 { format!("{y:.0}") } else { format!("{y:.0e}") })
        .x_desc(x_label)
        .y_desc(y_label)
        .draw()?;
    for ((label, points), colour) in lines.iter().zip(COLOURS.into_iter().cycle()) {
        let stroke = colour.stroke_width(2);
        let line = chart.draw_series(LineSeries::new(points.iter().copied(), stroke))?;
        line.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], stroke));
        chart.draw_series(points.iter().map(|point| Circle::new(*point, 3, colour.filled())))?;
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE.mix(0.85))
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(area.present()?)
}
