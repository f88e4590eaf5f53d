//! `haarc report`

use super::options::TargetArguments;
use super::output::{Destination, say_notes};
use super::parameters::{Name, Parameters};
use super::progress::Progress;
use crate::compile::validate;
use crate::error::{Result, bail};
use crate::report::{self, Format, Row};
use crate::spec::Construction;
use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// What to count
    #[arg(value_enum)]
    construction: Name,
    /// How to write the rows
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also give the cost of each block
    #[arg(long)]
    breakdown: bool,
    /// Also draw the sweep
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    target: TargetArguments,
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let (constructions, targets) = (arguments.parameters.all(arguments.construction)?, arguments.target.all());
    let jobs: Vec<_> = constructions
        .iter()
        .flat_map(|construction| targets.iter().map(move |target| (construction, target)))
        .collect();
    jobs.iter().try_for_each(|(construction, target)| validate(construction, target))?;
    let destination = Destination::new(arguments.output.as_deref())?;
    let is_other_format = |path: &&PathBuf| path.extension().is_some_and(|ending| !ending.eq_ignore_ascii_case("svg"));
    if let Some(path) = arguments.plot.as_ref().filter(is_other_format) {
        bail!("plots are SVG, so {} should end in .svg", path.display());
    }
    let picture = arguments.plot.as_deref().map(|path| Destination::new(Some(path))).transpose()?;

    let progress = Progress::start("counting");
    let report_progress = progress.reporter();
    let mut rows: Vec<Row> = Vec::new();
    for (construction, target) in &jobs {
        report_progress(rows.len() as u64, jobs.len() as u64);
        rows.push(report::row(construction, target, arguments.breakdown)?);
    }
    drop(progress);
    // The notes of `gen` differ from row to row, and its error bound already tells.
    if !matches!(constructions[0], Construction::Gen { .. }) {
        say_notes(rows.iter().flat_map(|row| &row.notes).collect::<BTreeSet<_>>());
    }
    if let Some(picture) = picture {
        picture.write_text(report::plot(&rows, targets[0].basis)?)?;
    }
    destination.write_text(report::render(&rows, arguments.format))
}
