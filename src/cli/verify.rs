//! `haarc verify`

use super::compile::program;
use super::options::{SimulationArguments, TargetArguments};
use super::output::{Destination, say_notes};
use super::parameters::{Parameters, Subject};
use super::progress::Progress;
use crate::error::{Result, bail};
use crate::input;
use crate::qasm::Header;
use crate::qasm::reader::{Origin, read};
use crate::spec::{Construction, Target};
use crate::verify::{Verification, verify_construction, verify_text};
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
    parameters: Parameters,
    #[command(flatten)]
    target: TargetArguments,
    #[command(flatten)]
    simulation: SimulationArguments,
}

/// Whether the check passed.
pub fn execute(arguments: Arguments) -> Result<bool> {
    let (result, notes) = check(&arguments)?;
    say_notes(&notes);
    Destination::Standard.write(|out| {
        if arguments.json {
            serde_json::to_writer_pretty(&mut *out, &result)?;
            return writeln!(out);
        }
        let verdict = if result.passed { "passed" } else { "FAILED" };
        let bound = result.error_bound.map_or("none".into(), |bound| format!("{bound:?}"));
        writeln!(
            out,
            "{verdict}: {}, on {} qubit{}",
            result.construction,
            result.qubits,
            if result.qubits == 1 { "" } else { "s" }
        )?;
        writeln!(
            out,
            "error: {:.2e} (bound {bound}, and {:e} for the check's own rounding)",
            result.error, result.tolerance
        )?;
        writeln!(out, "covered: {}", result.covered)?;
        result.difference.iter().try_for_each(|difference| writeln!(out, "differs: {difference}"))
    })?;
    Ok(result.passed)
}

fn check(arguments: &Arguments) -> Result<(Verification, Vec<String>)> {
    let Arguments { parameters, .. } = arguments;
    let (target, progress) = (arguments.target.single()?, Progress::start("verifying"));
    let options = arguments.simulation.options(&progress);
    let emit_and_check = |construction: Construction| verify_construction(&construction, &target, &options);
    let path = match Subject::of(&arguments.subject)? {
        Subject::Construction(name) => return emit_and_check(parameters.single(name)?),
        Subject::File(path) => path,
    };
    let (text, origin) = (input::text::read(path)?, Origin::of_file(path));
    if Header::read(&text).is_ok_and(|header| header.is_none()) && read(&text, &origin)?.oracle_calls().next().is_some()
    {
        parameters.allow_only("a program", &["--reflect", "--sampler", "--inputs"])?;
        return emit_and_check(program(&text, path, parameters.oracle.options())?);
    }
    parameters.allow_only("an emitted file", &[])?;
    if target != Target::default() {
        bail!("an emitted file is checked as it is, so it takes no target options");
    }
    Ok((verify_text(&text, &origin, &options)?, Vec::new()))
}
