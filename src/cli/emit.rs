//! `haarc emit` and `haarc compile`

use super::output::{Destination, say, say_notes};
use super::progress::Bar;
use crate::options::{Oracles, Parameters, Targets, usages};
use crate::{Construction, Counts, Result, Source, Subject, command};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::ffi::OsStr;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Emit {
    /// What to build
    #[arg(value_parser = Names)]
    construction: String,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    targets: Targets,
}

#[derive(clap::Args)]
pub struct Compile {
    /// An OpenQASM 2 or 3 program; - is standard input
    program: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    oracles: Oracles,
    #[command(flatten)]
    targets: Targets,
}

#[derive(clap::Args)]
struct Output {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write no comments, as for a snapshot test; `verify` needs the header
    #[arg(long)]
    no_header: bool,
}

impl Emit {
    pub fn execute(self) -> Result<()> {
        let constructions = Construction::named(&self.construction, &self.parameters)?;
        self.output.write(&Subject::single(constructions.into_iter().map(Subject::from).collect())?, &self.targets)
    }
}

impl Compile {
    pub fn execute(self) -> Result<()> {
        self.output.write(&Subject::Source(Source::read(&self.program)?, self.oracles.options()), &self.targets)
    }
}

impl Output {
    /// Writes the circuit, and then a summary on standard error.
    fn write(&self, subject: &Subject, targets: &Targets) -> Result<()> {
        let (target, destination) = (targets.single()?, Destination::new(self.output.as_deref())?);
        let bar = Bar::start();
        let compiled = command::compile(subject, &target, &bar.monitor())?;
        let compiled = if self.no_header { compiled.without_header() } else { compiled };
        let counts = compiled.counts();
        // A bar would be drawn over the text.
        let bar =
            Some(bar).filter(|_| !(matches!(destination, Destination::Standard) && std::io::stdout().is_terminal()));
        let mut complete = false;
        destination.write(|out| {
            match &bar {
                Some(bar) => compiled.write_qasm(bar.counting(counts.gates, out))?,
                None => compiled.write_qasm(out)?,
            }
            complete = true;
            Ok(())
        })?;
        drop(bar);
        if complete {
            say_notes(compiled.notes());
            say(format_args!("before: {}", summary(compiled.unoptimised())));
            say(format_args!("after:  {}", summary((compiled.qubits(), counts))));
            say(format_args!(
                "error bound: {}",
                compiled.error_bound().map_or("none".into(), |bound| format!("{bound:?}"))
            ));
        }
        Ok(())
    }
}

fn summary((qubits, counts): (usize, Counts)) -> String {
    let Counts { gates, toffoli, cx, t_count, rotations, measurements, ch, .. } = counts;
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

pub fn examples() -> String {
    usages().iter().fold("Examples:".into(), |text, usage| text + "\n  " + usage.example)
}

/// The constructions' names, with advice for someone who gives a program instead.
#[derive(Clone)]
struct Names;

fn possible_names() -> impl Iterator<Item = PossibleValue> {
    usages().into_iter().map(|usage| PossibleValue::new(usage.name).help(usage.summary))
}

impl TypedValueParser for Names {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        word: &OsStr,
    ) -> std::result::Result<String, clap::Error> {
        PossibleValuesParser::new(possible_names()).parse_ref(command, argument, word).map_err(|error| {
            let path = Path::new(word);
            if word != "-" && !path.is_file() && path.extension().is_none() {
                return error;
            }
            let advice =
                format!("`emit` takes a construction's name; for a program, run `haarc compile {}`", path.display());
            clap::Error::raw(error.kind(), advice)
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(possible_names()))
    }
}
