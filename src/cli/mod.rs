//! The command line: one file per command. It parses, makes one call of [`command`](crate::command), and prints.
//!
//! It uses only what the crate exports. `tests/boundary.rs` holds that, by compiling it outside the crate.

mod allocator;
mod draw;
mod emit;
mod output;
mod progress;
mod report;
mod run;
mod verify;

pub use allocator::RefusingAllocator;

use crate::{Error, Result};
use clap::{CommandFactory, Parser};
use output::{Destination, complain};
use std::ffi::OsString;
use std::process::ExitCode;

const FAILED_VERIFICATION: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Circuits that stand in for Haar-random states and unitaries, as OpenQASM.
#[derive(Parser)]
#[command(
    name = "haarc",
    version,
    max_term_width = 120,
    after_help = "\
Examples:
  haarc verify gen -n 2 -t 3
  echo 'qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;' | haarc run -

Exit status: 0 success, 1 verification failed, 2 bad input or a limit."
)]
struct CommandLine {
    /// No notes, summaries or progress
    #[arg(short, long, global = true, help_heading = "Options")]
    quiet: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Build a construction, optimise it, and write OpenQASM
    #[command(after_help = emit::examples())]
    Emit(emit::Emit),
    /// Replace a program's oracle calls by circuits, and optimise it
    #[command(after_help = "Example:
  echo 'qubit[2] q; haar_eval q[0], q[1]; x q[0]; haar_invert q[0], q[1];' > echo.qasm
  haarc compile echo.qasm --basis cx -o linked.qasm")]
    Compile(emit::Compile),
    /// Write a circuit, read it back, simulate it, and compare it with its definition
    #[command(after_help = "Examples:
  haarc verify gen -n 2 -t 3
  haarc emit gen -n 128 -t 4 -o gen.qasm
  haarc verify gen.qasm --json")]
    Verify(verify::Arguments),
    /// Simulate a file, and print the exact distribution of its bits
    #[command(after_help = "Examples:
  echo 'qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;' > copies.qasm
  haarc run copies.qasm --shots 1000 --seed 7
  haarc emit psi -n 3 -t 2 | haarc run - --input b1=3,b2=5 --amplitudes")]
    Run(run::Arguments),
    /// Count gates, qubits and depth
    #[command(after_help = "Examples:
  haarc report gen -n 1..8 -t 2,4,8 --plot gen.svg
  haarc report psi -n 32 -t 6 --method direct,paper --format markdown
  haarc report gen -n 128 -t 16 --minimize balanced,depth,qubits
  haarc report oracle -n 128 --queries 'mint*100,check*100' --json")]
    Report(report::Arguments),
    /// Draw a construction or a file, as text or as SVG
    #[command(after_help = "Examples:
  haarc draw psi -n 1 -t 1 --level gate
  haarc draw extend -n 8 -t 3 -o extend.svg")]
    Draw(draw::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:
  source <(haarc completions bash)")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// Runs the `haarc` command on the process's arguments.
pub fn run_command_line() -> ExitCode {
    run_command(std::env::args_os().collect()).into()
}

/// Runs the `haarc` command on these arguments, of which the first is its name, and returns the exit status.
pub fn run_command(arguments: Vec<OsString>) -> u8 {
    let is_bare = arguments.len() < 2;
    let status = match CommandLine::try_parse_from(arguments) {
        Ok(CommandLine { quiet, command }) => {
            output::set_quiet(quiet);
            execute(command)
        }
        Err(help) if !help.use_stderr() || is_bare => {
            _ = help.print();
            Ok(if help.use_stderr() { BAD_INPUT } else { 0 })
        }
        Err(error) => Err(Error::from(error)),
    };
    status.unwrap_or_else(|error| {
        complain(format_args!("error: {error}"));
        BAD_INPUT
    })
}

fn execute(command: Command) -> Result<u8> {
    match command {
        Command::Emit(arguments) => arguments.execute()?,
        Command::Compile(arguments) => arguments.execute()?,
        Command::Verify(arguments) => return Ok(if verify::execute(arguments)? { 0 } else { FAILED_VERIFICATION }),
        Command::Run(arguments) => run::execute(arguments)?,
        Command::Report(arguments) => report::execute(arguments)?,
        Command::Draw(arguments) => draw::execute(arguments)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "haarc", &mut script);
            Destination::Standard.write(|out| out.write_all(&script))?;
        }
    }
    Ok(0)
}
