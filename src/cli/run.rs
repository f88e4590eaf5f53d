//! `haarc run`

use super::output::{Destination, say_notes};
use super::progress::Bar;
use crate::command::{self, Results, RunOptions};
use crate::{Complex64, Result, Source, Value};
use serde::Serialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// An emitted file, or any program; - is standard input
    file: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: RunOptions,
}

pub fn execute(Arguments { file, json, options }: Arguments) -> Result<()> {
    let run = command::run(&Source::read(file)?, &options, &Bar::start().monitor())?;
    say_notes(run.warnings.iter().chain(&run.notes));
    Destination::Standard.write_text(match run.results {
        Results::Probabilities(probabilities) => listed("probabilities", probabilities, json),
        Results::Counts(counts) => listed("counts", counts, json),
        Results::Amplitudes { registers, rows } if json => amplitudes_as_json(&registers, &rows),
        Results::Amplitudes { registers, rows } => {
            rows.iter().map(|(values, z)| amplitude_line(&registers, values, *z)).collect()
        }
    })
}

fn listed<T: Serialize + std::fmt::Debug>(field: &str, results: BTreeMap<String, T>, json: bool) -> String {
    if json {
        return serde_json::to_string_pretty(&BTreeMap::from([(field, results)])).expect("results are plain data")
            + "\n";
    }
    results.iter().map(|(result, value)| format!("{result}  {value:?}\n")).collect()
}

fn amplitudes_as_json(registers: &[String], rows: &[(Vec<Value>, Complex64)]) -> String {
    // Values are strings, since JSON readers round numbers past 53 bits.
    let row = |(values, z): &(Vec<Value>, Complex64)| {
        let registers: serde_json::Map<_, _> =
            registers.iter().cloned().zip(values.iter().map(|value| value.to_string().into())).collect();
        json!({ "registers": registers, "re": z.re, "im": z.im }).to_string()
    };
    format!("{{\"amplitudes\": [\n{}\n]}}\n", rows.iter().map(row).collect::<Vec<_>>().join(",\n"))
}

/// Without the digits that are only rounding.
fn amplitude_line(registers: &[String], values: &[Value], z: Complex64) -> String {
    let place: String = registers.iter().zip(values).map(|(name, value)| format!("{name}={value} ")).collect();
    let part = |value: f64| {
        if value.abs() < 1e-14 * z.norm() { 0.0 } else { format!("{value:.12e}").parse().unwrap_or(value) }
    };
    format!("{place} {:?}{:+?}i\n", part(z.re), part(z.im))
}
