//! `haarc report`

use super::compile::program;
use super::options::TargetArguments;
use super::output::{Destination, say_notes};
use super::parameters::{Parameters, Subject};
use super::progress::Progress;
use crate::error::{Result, bail};
use crate::input;
use crate::qasm::reader::{Origin, read};
use crate::report::{self, Column, Format, Row};
use crate::spec::Target;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A construction as for `emit`, a program as for `compile`, or an emitted file; - is standard input
    #[arg(value_name = "CONSTRUCTION|FILE")]
    subject: PathBuf,
    /// How to write the rows
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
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
    target: TargetArguments,
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let destination = Destination::new(arguments.output.as_deref())?;
    let is_other_format = |path: &&PathBuf| path.extension().is_some_and(|ending| !ending.eq_ignore_ascii_case("svg"));
    if let Some(path) = arguments.plot.as_ref().filter(is_other_format) {
        bail!("plots are SVG, so {} should end in .svg", path.display());
    }
    let picture = arguments.plot.as_deref().map(|path| Destination::new(Some(path))).transpose()?;
    let rows = count(&arguments)?;
    say_notes(report::notes(&rows));
    if let Some(picture) = picture {
        picture.write_text(report::plot(&rows, arguments.column)?)?;
    }
    destination.write_text(report::render(&rows, if arguments.json { Format::Json } else { arguments.format }))
}

fn count(arguments: &Arguments) -> Result<Vec<Row>> {
    let (parameters, targets, progress) = (&arguments.parameters, arguments.target.all(), Progress::start("counting"));
    let constructions = match Subject::of(&arguments.subject)? {
        Subject::Construction(name) => parameters.all(name)?,
        Subject::File(path) => {
            let (text, origin) = (input::text::read(path)?, Origin::of_file(path));
            if let Some(row) = report::row_of_emitted(&text, &origin)? {
                parameters.allow_only("an emitted file", &[])?;
                if targets != [Target::default()] || arguments.breakdown {
                    bail!("an emitted file is counted as it is, so it takes no target options and no --breakdown");
                }
                return Ok(vec![row]);
            }
            parameters.allow_only("a program", &["--reflect", "--sampler", "--inputs"])?;
            // Read under its own name first, so that errors point into the user's file.
            read(&text, &origin)?;
            vec![program(&text, path, parameters.oracle.options())?]
        }
    };
    report::rows(&constructions, &targets, arguments.breakdown, &progress.reporter())
}
