//! `haarc compile`

use super::emit::emit;
use super::options::{OracleArguments, TargetArguments};
use super::output::Destination;
use crate::error::Result;
use crate::input;
use crate::qasm::reader::{Origin, read, self_contained};
use crate::spec::{Construction, OracleOptions};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// An OpenQASM 2 or 3 program; - is standard input
    program: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    oracle: OracleArguments,
    #[command(flatten)]
    target: TargetArguments,
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let (target, destination) = (arguments.target.single()?, Destination::new(arguments.output.as_deref())?);
    let text = input::text::read(&arguments.program)?;
    // Read under its own name first, so that errors point into the user's file.
    read(&text, &Origin::of_file(&arguments.program))?;
    emit(&program(&text, &arguments.program, arguments.oracle.options())?, &target, &destination)
}

/// The program with its includes pasted in, so that the header can hold all of it.
pub fn program(text: &str, path: &Path, options: OracleOptions) -> Result<Construction> {
    Ok(Construction::Program { source: self_contained(text, &Origin::of_file(path))?, options })
}
