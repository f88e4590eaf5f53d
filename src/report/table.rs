//! Rows as text.

use super::Row;
use serde_json::{Map, Value};

/// How a report is written.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum Format {
    Table,
    Csv,
    Json,
    Markdown,
}

type Record = Map<String, Value>;

/// The columns that say which circuit a line is about. People see them first, and only where they vary.
const LABELS: [&str; 3] = ["construction", "method", "minimize"];
/// The order for people: what is not Clifford stands together. Columns that are not listed come last.
#[rustfmt::skip]
const FOR_PEOPLE: &[&str] = &[
    "construction", "method", "minimize", "n", "t", "block", "calls", "qubits", "gates", "depth",
    "toffoli", "t_count", "ch", "rotations", "toffoli_depth", "t_depth", "cx", "measurements", "error_bound", "exact",
];
/// The order in CSV. Scripts may count columns, so a new one comes after these.
#[rustfmt::skip]
const FOR_SCRIPTS: &[&str] = &[
    "n", "t", "block", "calls", "qubits", "gates", "depth", "toffoli", "cx", "t_count", "rotations", "measurements",
    "error_bound", "exact", "memory_schur", "memory_design", "memory_path", "memory_paper_bound", "construction", "method",
];

pub fn render(rows: &[Row], format: Format) -> String {
    let json = serde_json::to_value(rows).expect("rows are plain data");
    if format == Format::Json {
        return format!("{json:#}\n");
    }
    let mut totals: Vec<Record> = serde_json::from_value(json).expect("rows are objects");
    let blocks: Vec<Record> = totals.iter_mut().flat_map(take_blocks).collect();
    if format == Format::Csv {
        // One table stays machine-readable: a total has no block.
        return csv(&cells(&[totals, blocks].concat(), format));
    }
    let mut text = aligned(&cells(&totals, format), format);
    if !blocks.is_empty() {
        text += "\nEach block on its own, so before any savings between blocks:\n";
        text += &format!("\n{}", aligned(&cells(&blocks, format), format));
    }
    if rows.iter().any(|row| !row.tally.exact) {
        text += "\nWhere exact is false, the figures are upper bounds from the call tree.\n";
    }
    text
}

fn take_blocks(total: &mut Record) -> Vec<Record> {
    let mut blocks: Vec<Record> =
        total.shift_remove("breakdown").and_then(|list| serde_json::from_value(list).ok()).unwrap_or_default();
    for block in &mut blocks {
        block.extend(["n", "t"].iter().chain(&LABELS).map(|key| (key.to_string(), total[*key].clone())));
    }
    blocks
}

/// The heading and then one line per record.
fn cells(records: &[Record], format: Format) -> Vec<Vec<String>> {
    let mut columns: Vec<&str> = Vec::new();
    for key in records.iter().flat_map(Map::keys) {
        if !columns.contains(&key.as_str()) {
            columns.push(key);
        }
    }
    let for_people = format != Format::Csv;
    let varies = |key: &str| records.iter().any(|record| record[key] != records[0][key]);
    columns.retain(|key| !for_people || (*key != "by_gate" && (!LABELS.contains(key) || varies(key))));
    let order = if for_people { FOR_PEOPLE } else { FOR_SCRIPTS };
    columns.sort_by_key(|key| order.iter().position(|listed| listed == key).unwrap_or(usize::MAX));
    let cell = |value: Option<&Value>| match value {
        None | Some(Value::Null) => if for_people { "-" } else { "" }.to_string(),
        Some(Value::String(text)) => text.clone(),
        Some(Value::Number(number)) if number.is_f64() => format!("{:?}", number.as_f64().unwrap_or_default()),
        Some(Value::Object(counts)) => {
            Vec::from_iter(counts.iter().map(|(name, count)| format!("{name}={count}"))).join(" ")
        }
        Some(other) => other.to_string(),
    };
    let lines = records.iter().map(|record| columns.iter().map(|key| cell(record.get(*key))).collect());
    [columns.iter().map(|key| key.to_string()).collect()].into_iter().chain(lines).collect()
}

/// Every cell is made of numbers and our own identifiers, so none needs quoting.
fn csv(lines: &[Vec<String>]) -> String {
    lines.iter().map(|line| line.join(",") + "\n").collect()
}

fn aligned(lines: &[Vec<String>], format: Format) -> String {
    let least = if format == Format::Markdown { 3 } else { 0 };
    let width = |column: usize| lines.iter().map(|line| line[column].len()).fold(least, usize::max);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    let join = |cells: Vec<String>| match format {
        Format::Markdown => format!("| {} |\n", cells.join(" | ")),
        _ => cells.join("  ") + "\n",
    };
    let mut text: Vec<String> = lines
        .iter()
        .map(|line| join(line.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect()))
        .collect();
    if format == Format::Markdown {
        text.insert(1, join(widths.iter().map(|width| format!("{:->width$}", ":")).collect()));
    }
    text.concat()
}
