//! The command line: one file per command.

mod compile;
mod draw;
mod emit;
mod options;
mod output;
mod parameters;
mod progress;
mod report;
mod run;
mod verify;

use crate::error::Result;
use clap::{CommandFactory, Parser};
use output::{Destination, complain};
use std::process::ExitCode;

const FAILED_VERIFICATION: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Circuits for lazily sampled Haar-random states and unitaries, as OpenQASM.
#[derive(Parser)]
#[command(
    name = "haarc",
    version,
    max_term_width = 120,
    after_help = "\
Example:
  haarc verify gen -n 2 -t 3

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
    #[command(after_help = "Examples:
  haarc emit gen -n 32 -t 16 -o gen.qasm
  haarc emit oracle -n 2 --queries gen,verify --basis clifford-t --epsilon 1e-6")]
    Emit(emit::Arguments),
    /// Replace a program's oracle calls by circuits, and optimise it
    #[command(after_help = "Example:
  haarc compile program.qasm --basis cx -o linked.qasm")]
    Compile(compile::Arguments),
    /// Write a circuit, read it back, simulate it, and compare it with its definition
    #[command(after_help = "Examples:
  haarc verify gen -n 2 -t 3
  haarc verify gen -n 128 -t 16 --epsilon 0
  haarc verify gen.qasm --json")]
    Verify(verify::Arguments),
    /// Simulate a file, and print the exact distribution of its bits
    #[command(after_help = "Examples:
  haarc run program.qasm --shots 1000 --seed 7
  haarc run psi.qasm --input b1=3,b2=5 --amplitudes")]
    Run(run::Arguments),
    /// Count gates for each size
    #[command(after_help = "Examples:
  haarc report gen -n 1..8 -t 2,4,8
  haarc report psi -n 32 -t 6 --method direct,paper --format markdown")]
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
    let CommandLine { quiet, command } = match CommandLine::try_parse() {
        Ok(line) => line,
        Err(error) if !error.use_stderr() || std::env::args_os().len() < 2 => error.exit(),
        Err(error) => {
            complain(one_line(&error.render().to_string()));
            return BAD_INPUT.into();
        }
    };
    output::set_quiet(quiet);
    execute(command).unwrap_or_else(|error| {
        complain(format_args!("error: {error}"));
        BAD_INPUT.into()
    })
}

fn execute(command: Command) -> Result<ExitCode> {
    match command {
        Command::Emit(arguments) => emit::execute(arguments)?,
        Command::Compile(arguments) => compile::execute(arguments)?,
        Command::Verify(arguments) => {
            return Ok(if verify::execute(arguments)? { 0 } else { FAILED_VERIFICATION }.into());
        }
        Command::Run(arguments) => run::execute(arguments)?,
        Command::Report(arguments) => report::execute(arguments)?,
        Command::Draw(arguments) => draw::execute(arguments)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "haarc", &mut script);
            Destination::Standard.write(|out| out.write_all(&script))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// clap's cause and tips, without its usage text.
fn one_line(message: &str) -> String {
    let lines = message
        .lines()
        .map(str::trim)
        .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more information"));
    lines
        .filter(|line| !line.is_empty() && !line.starts_with("tip: to pass"))
        .collect::<Vec<_>>()
        .join(" ")
        .replace(" tip:", "; tip:")
}
