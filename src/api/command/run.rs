//! `haarc run`

use super::Simulation;
use crate::api::Source;
use crate::api::options::{self, Oracles, parse_epsilon};
use crate::circuit::{Circuit, Gate, Op};
use crate::compile::{link_program, no_oracle_calls, validate_target};
use crate::error::{Error, Result, bail};
use crate::ideal;
use crate::monitor::{Monitor, stage};
use crate::qasm::Header;
use crate::qasm::reader::{Origin, read_with_notes};
use crate::simulator::{self, Leaks, Outcome, State};
use crate::spec::{Basis, Construction, OracleOptions, Sampler, Target, Value};
use crate::verify::field;
use dashu_base::BitTest;
use num_complex::Complex64;
use std::collections::BTreeMap;

/// Above the leak of one Clifford+T word at the default ε, in a circuit with enough words to matter.
const NEGLIGIBLE_LEAK: f64 = 1e-11;
/// The most amplitudes that are listed.
const MOST_AMPLITUDES: usize = 1 << 22;

/// The options of [`run`]. Start from [`RunOptions::default`] and set fields.
#[derive(clap::Args, Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// Start registers at these values instead of zero, such as b1=3,b2=5
    #[arg(long, value_name = "REGISTER=VALUE", value_delimiter = ',', value_parser = parse_assignment)]
    pub input: Vec<(String, Value)>,
    /// Draw this many results instead of giving their probabilities
    #[arg(long, value_name = "N")]
    pub shots: Option<u64>,
    /// The seed for --shots
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// List the amplitudes of the state before the final measurements
    #[arg(long)]
    pub amplitudes: bool,
    /// Average over the Haar measure by exact moments, instead of linking the oracles
    #[arg(long)]
    pub ideal: bool,
    /// The error allowed to the unitary sampler
    #[arg(long, default_value = "1e-9", allow_hyphen_values = true, value_parser = parse_epsilon)]
    pub epsilon: f64,
    /// The share of the norm that one step may drop [default: 1e-13, or 1e-11 for a Clifford+T file]
    #[arg(long, value_name = "SHARE")]
    pub negligible: Option<f64>,
    #[command(flatten)]
    #[allow(missing_docs, reason = "a comment here would become the command's help")]
    pub oracles: Oracles,
    #[command(flatten)]
    #[allow(missing_docs, reason = "a comment here would become the command's help")]
    pub simulation: Simulation,
}

impl Default for RunOptions {
    fn default() -> Self {
        options::defaults()
    }
}

impl RunOptions {
    fn chooses_machines(&self) -> bool {
        self.oracles.reflect.is_some() || self.oracles.sampler.is_some()
    }

    fn target(&self) -> Target {
        Target { epsilon: self.epsilon, ..Target::default() }
    }

    fn check(&self) -> Result<()> {
        if self.shots == Some(0) {
            bail!("--shots must be at least 1");
        }
        if self.negligible.is_some_and(|share| !(0.0..=0.01).contains(&share)) {
            bail!("--negligible must be a number from 0 to 0.01");
        }
        if self.amplitudes && (self.shots.is_some() || self.ideal) {
            bail!("--amplitudes cannot be used with --shots or --ideal");
        }
        if self.ideal && self.chooses_machines() {
            bail!("--ideal links no oracle, so it cannot be used with --reflect or --sampler");
        }
        validate_target(&self.target())
    }
}

fn parse_assignment(text: &str) -> Result<(String, Value)> {
    let Some((name, value)) = text.split_once('=') else { bail!("expected REGISTER=VALUE, such as b1=3") };
    Ok((name.trim().to_string(), value.parse()?))
}

/// What [`run`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// In the form that the options asked for.
    pub results: Results,
    /// What was chosen, and what was left out within the error bound.
    pub notes: Vec<String>,
    /// Where the user may have meant something else.
    pub warnings: Vec<String>,
}

/// A result is a string of the program's bits: the highest on the left, and later registers further left.
#[derive(Clone, Debug, PartialEq)]
pub enum Results {
    /// The probability of each result, to 13 digits.
    Probabilities(BTreeMap<String, f64>),
    /// How many shots gave each result.
    Counts(BTreeMap<String, u64>),
    /// The state before the final measurements.
    Amplitudes {
        /// The names of the registers.
        registers: Vec<String>,
        /// The registers' values and their amplitude, in ascending order.
        rows: Vec<(Vec<Value>, Complex64)>,
    },
}

/// Simulates a program with its oracles, or an emitted file.
pub fn run(source: &Source, options: &RunOptions, monitor: &Monitor) -> Result<Run> {
    options.check()?;
    monitor.watch(|| {
        stage("reading");
        let ((program, header, mut warnings), mut notes) = (load(source, options)?, Vec::new());
        stage("simulating");
        let results = match options.ideal {
            true => integrate(&program, options)?,
            false => link_and_simulate(&program, header.as_ref(), options, &mut notes)?,
        };
        if !program.has_result() && !options.amplitudes {
            warnings.push(
                "the program has no classical bits, so its one result is empty; --amplitudes lists its state".into(),
            );
        }
        Ok(Run { results, notes, warnings })
    })
}

fn integrate(program: &Circuit, options: &RunOptions) -> Result<Results> {
    let probabilities = ideal::program::probabilities_within(program, options.simulation.options().memory_limit)?;
    Ok(match options.shots {
        Some(shots) => Results::Counts(simulator::sample(&probabilities, shots, options.seed)),
        None => rounded(probabilities),
    })
}

fn link_and_simulate(
    program: &Circuit,
    header: Option<&Header>,
    options: &RunOptions,
    notes: &mut Vec<String>,
) -> Result<Results> {
    // Where it reaches, `schur` is exact and has the smallest state.
    let (asked, sampler) = (options.oracles.options(), options.oracles.sampler.unwrap_or(Sampler::Schur));
    let link = |oracles| link_program(program, oracles, &options.target());
    let built = link(OracleOptions { sampler, ..asked })
        .or_else(|error| if sampler == asked.sampler { Err(error) } else { link(asked) })?;
    notes.extend(built.notes);

    let linked = header.filter(|header| header.construction.as_ref().is_some_and(Construction::is_program));
    let bound = linked.and_then(|header| header.error_bound).unwrap_or(built.view_error.bound());
    let has_words = header.is_some_and(|header| header.target.basis == Basis::CliffordT);
    let mut settings = options.simulation.options();
    settings.leaks = Leaks::of(&built.circuit, bound).filter(|_| options.negligible.is_none() && !options.amplitudes);
    settings.negligible = options.negligible.unwrap_or(if has_words { NEGLIGIBLE_LEAK } else { settings.negligible });

    let results = simulate(&built.circuit, options, &settings).map_err(|error| match has_words {
        true => Error::new(format!("{error}; Clifford+T words leak into more states, which --negligible drops")),
        false => error,
    })?;
    if let Some(dropped) = settings.leaks.map(|leaks| leaks.dropped()).filter(|dropped| *dropped > settings.negligible)
    {
        notes.push(format!(
            "leaks of the unitary sampler with probability {dropped:.1e} are left out; --negligible 0 follows them"
        ));
    }
    Ok(results)
}

/// The program with its input, its header if it was emitted, and warnings about the options.
fn load(source: &Source, options: &RunOptions) -> Result<(Circuit, Option<Header>, Vec<String>)> {
    let (text, mut notes) = (&source.text, Vec::new());
    // A file whose header is damaged is still a program.
    let header = Header::read(text).ok().flatten();
    let (program, reader_notes) = match header.as_ref().and_then(|header| header.construction.as_ref()) {
        Some(Construction::Program { source, .. }) if options.ideal => {
            notes.push("the file is already linked, so --ideal runs the program in its header".into());
            read_with_notes(source, &Origin::named("program"))?
        }
        _ => read_with_notes(text, &source.origin)?,
    };
    notes.extend(reader_notes);
    notes.extend(no_oracle_calls(&program).filter(|_| options.ideal));
    if program.oracle_calls().next().is_none() && (options.chooses_machines()) {
        notes.push("the file has no oracle calls left, so --reflect and --sampler change nothing".into());
    }
    for (name, _) in options.input.iter().filter(|(name, value)| !value.0.is_zero() && Header::starts_zero(text, name))
    {
        notes.push(format!(
            "the header says that {name} starts at zero, so the circuit's map does not hold on this input"
        ));
    }
    Ok((with_input(program, &options.input)?, header, notes))
}

/// Puts X gates in front, so that the oracles see the input as they see any other gates.
fn with_input(program: Circuit, input: &[(String, Value)]) -> Result<Circuit> {
    let mut ops = Vec::new();
    for (at, (name, Value(value))) in input.iter().enumerate() {
        let reg = program.register(name).ok_or_else(|| {
            let names: Vec<&str> = program.registers.iter().take(40).map(|register| &register.name[..]).collect();
            Error::new(format!("--input: there is no qubit register {name:?}; the file has {}", names.join(", ")))
        })?;
        if input[..at].iter().any(|(earlier, _)| earlier == name) {
            bail!("--input: {name} is given twice");
        }
        if value.bit_len() > reg.len() {
            bail!("--input: {value} is out of range for {name}, which has {} qubits", reg.len());
        }
        ops.extend((0..reg.len()).filter(|bit| value.bit(*bit)).map(|bit| Op::gate(Gate::X, &[reg.at(bit)])));
    }
    Ok(if ops.is_empty() { program } else { program.with_ops([&ops, program.body.ops()].concat()) })
}

fn simulate(circuit: &Circuit, options: &RunOptions, settings: &simulator::Options) -> Result<Results> {
    let start = State::zero(circuit.qubits());
    if options.amplitudes {
        let ops = circuit.body.ops();
        let kept =
            ops.iter().rposition(|op| !matches!(op, Op::Measure { .. } | Op::Barrier(_))).map_or(0, |last| last + 1);
        return amplitudes(circuit, &simulator::evolve(&circuit.with_ops(ops[..kept].to_vec()), start, settings)?);
    }
    let Some(shots) = options.shots else { return Ok(rounded(simulator::probabilities(circuit, start, settings)?)) };
    // Many shots can split a run into more outcomes than its exact mixture has.
    let from_exact = |error: Error| match shots > settings.outcome_limit as u64 {
        true => simulator::probabilities(circuit, start.clone(), settings).map_err(|_| error),
        false => Err(error),
    };
    simulator::counts(circuit, start.clone(), shots, options.seed, settings)
        .or_else(|error| from_exact(error).map(|exact| simulator::sample(&exact, shots, options.seed)))
        .map(Results::Counts)
}

/// Drops the digits that are only rounding.
fn rounded(mut probabilities: BTreeMap<String, f64>) -> Results {
    probabilities.values_mut().for_each(|value| *value = format!("{value:.12e}").parse().unwrap_or(*value));
    Results::Probabilities(probabilities)
}

fn amplitudes(circuit: &Circuit, outcomes: &[Outcome]) -> Result<Results> {
    let [Outcome { state, .. }] = outcomes else {
        bail!("--amplitudes needs one final state, and the measurements or resets on the way leave {}", outcomes.len());
    };
    if state.len() > MOST_AMPLITUDES {
        bail!("the state has {} amplitudes, and the limit for listing them is {MOST_AMPLITUDES}", state.len());
    }
    let mut rows: Vec<(Vec<Value>, Complex64)> = Vec::new();
    state.for_each(|bits, amplitude| {
        rows.push((circuit.layout().map(|(_, reg)| Value(field(bits, reg))).collect(), amplitude))
    });
    rows.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(Results::Amplitudes {
        registers: circuit.registers.iter().map(|register| register.name.clone()).collect(),
        rows,
    })
}
