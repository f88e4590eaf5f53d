//! `haarc emit`

use super::options::TargetArguments;
use super::output::{Destination, say, say_notes};
use super::parameters::{Name, Parameters};
use super::progress::Progress;
use crate::circuit::Counts;
use crate::compile::build;
use crate::error::Result;
use crate::spec::{Construction, Target};
use std::io::IsTerminal;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// What to build
    #[arg(value_enum)]
    construction: Name,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    target: TargetArguments,
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let (construction, target) = (arguments.parameters.single(arguments.construction)?, arguments.target.single()?);
    emit(&construction, &target, &Destination::new(arguments.output.as_deref())?)
}

/// Writes the circuit, and then a summary on standard error.
pub fn emit(construction: &Construction, target: &Target, destination: &Destination) -> Result<()> {
    let progress = Progress::start("compiling");
    let built = build(construction, target)?;
    let compiled = built.compile(target, &progress.reporter())?;
    progress.stage("writing");
    let (before, after) = (Counts::of(&built.circuit.body), compiled.counts());
    // A bar would be drawn over the text.
    let progress =
        Some(progress).filter(|_| !(matches!(destination, Destination::Standard) && std::io::stdout().is_terminal()));
    let mut complete = false;
    destination.write(|out| {
        match &progress {
            Some(progress) => compiled.write_qasm(progress.counting(after.gates, out))?,
            None => compiled.write_qasm(out)?,
        }
        complete = true;
        Ok(())
    })?;
    drop(progress);
    if complete {
        say_notes(compiled.notes());
        say(format_args!("before: {}", summary(built.circuit.qubits(), before)));
        say(format_args!("after:  {}", summary(compiled.qubits(), after)));
        say(format_args!(
            "error bound: {}",
            compiled.error_bound().map_or("none".into(), |bound| format!("{bound:?}"))
        ));
    }
    Ok(())
}

fn summary(qubits: usize, counts: Counts) -> String {
    let Counts { gates, toffoli, cx, t_count, rotations, measurements, ch } = counts;
    let kinds = [
        (toffoli, "Toffoli"),
        (cx, "CX"),
        (t_count, "T"),
        (ch, "CH"),
        (rotations, "rotations"),
        (measurements, "measurements"),
    ];
    let kinds: String =
        kinds.iter().filter(|(count, _)| *count > 0).map(|(count, kind)| format!(", {count} {kind}")).collect();
    format!("{qubits} qubits, {gates} gates{kinds}")
}
