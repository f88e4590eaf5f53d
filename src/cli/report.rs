//! `haarc report`

use super::output::{Destination, say_notes};
use super::progress::Bar;
use crate::command::{self, Column, TableFormat};
use crate::options::{Parameters, Targets};
use crate::{Error, Result, Subject};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A construction as for `emit`, a program as for `compile`, or an emitted file; - is standard input
    #[arg(value_name = "CONSTRUCTION|FILE")]
    subject: PathBuf,
    /// How to write the rows
    #[arg(long, value_enum, default_value = "table")]
    format: TableFormat,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Also give the cost of each block
    #[arg(long)]
    breakdown: bool,
    /// Also draw the sweep
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// What the plot shows [default: the basis's dearest gate]
    #[arg(long, value_enum, value_name = "FIELD", requires = "plot")]
    column: Option<Column>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    targets: Targets,
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let destination = Destination::new(arguments.output.as_deref())?;
    let is_other_format = |path: &&PathBuf| path.extension().is_some_and(|ending| !ending.eq_ignore_ascii_case("svg"));
    if let Some(path) = arguments.plot.as_ref().filter(is_other_format) {
        return Err(Error::new(format!("plots are SVG, so {} should end in .svg", path.display())));
    }
    let picture = arguments.plot.as_deref().map(|path| Destination::new(Some(path))).transpose()?;
    let subjects = Subject::named(&arguments.subject, &arguments.parameters)?;
    let report = command::report(&subjects, &arguments.targets.all(), arguments.breakdown, &Bar::start().monitor())?;
    say_notes(&report.notes());
    if let Some(picture) = picture {
        picture.write_text(report.plot(arguments.column)?)?;
    }
    destination.write_text(report.render(if arguments.json { TableFormat::Json } else { arguments.format }))
}
