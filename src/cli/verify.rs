//! `haarc verify`

use super::output::{Destination, say_notes};
use super::progress::Bar;
use crate::command::{self, VerifyOptions};
use crate::options::{Parameters, Targets};
use crate::{Result, Subject};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A construction as for `emit`, an emitted file, or a program with oracle calls; - is standard input
    #[arg(value_name = "CONSTRUCTION|FILE")]
    subject: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: VerifyOptions,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    targets: Targets,
}

/// Whether the check passed.
pub fn execute(arguments: Arguments) -> Result<bool> {
    let target = arguments.targets.single()?;
    let subject = Subject::single(Subject::named(&arguments.subject, &arguments.parameters)?)?;
    let (result, notes) = command::verify(&subject, &target, &arguments.options, &Bar::start().monitor())?;
    say_notes(&notes);
    Destination::Standard.write(|out| match arguments.json {
        true => writeln!(out, "{}", serde_json::to_string_pretty(&result)?),
        false => writeln!(out, "{result}"),
    })?;
    Ok(result.passed)
}
