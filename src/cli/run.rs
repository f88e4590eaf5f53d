//! `haarc run`

use super::options::{OracleArguments, SimulationArguments, parse_epsilon};
use super::output::{Destination, say_notes};
use super::progress::Progress;
use crate::circuit::{Circuit, Gate, Op};
use crate::compile::{link_program, no_oracle_calls, validate_target};
use crate::error::{Error, Result, bail};
use crate::qasm::Header;
use crate::qasm::reader::{Origin, read_with_notes};
use crate::simulator::{self, Leaks, Outcome, State};
use crate::spec::{Basis, Construction, OracleOptions, Sampler, Target, Value};
use crate::verify::field;
use crate::{ideal, input};
use dashu_base::BitTest;
use dashu_int::UBig;
use num_complex::Complex64;
use serde::Serialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// Above the leak of one Clifford+T word at the default ε, in a circuit with enough words to matter.
const NEGLIGIBLE_LEAK: f64 = 1e-11;
/// The most amplitudes that are listed.
const MOST_AMPLITUDES: usize = 1 << 22;

#[derive(clap::Args)]
pub struct Arguments {
    /// An emitted file, or any program; - is standard input
    file: PathBuf,
    /// Start registers at these values instead of zero, such as b1=3,b2=5
    #[arg(long, value_name = "REGISTER=VALUE", value_delimiter = ',', value_parser = parse_assignment)]
    input: Vec<(String, Value)>,
    /// Draw this many results instead of giving their probabilities
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    shots: Option<u64>,
    /// The seed for --shots
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// List the amplitudes of the state before the final measurements
    #[arg(long, conflicts_with_all = ["shots", "ideal"])]
    amplitudes: bool,
    /// Average over the Haar measure by exact moments, instead of linking the oracles
    #[arg(long, conflicts_with_all = ["reflect", "sampler"])]
    ideal: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    oracle: OracleArguments,
    /// The error allowed to the unitary sampler
    #[arg(long, default_value = "1e-9", allow_hyphen_values = true, value_parser = parse_epsilon)]
    epsilon: f64,
    #[command(flatten)]
    simulation: SimulationArguments,
    /// The share of the norm that one step may drop [default: 1e-13, or 1e-11 for a Clifford+T file]
    #[arg(long, value_name = "SHARE", value_parser = parse_share)]
    negligible: Option<f64>,
}

fn parse_share(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=0.01).contains(share))
        .ok_or_else(|| Error::new("expected a number from 0 to 0.01"))
}

fn parse_assignment(text: &str) -> Result<(String, Value)> {
    let Some((name, value)) = text.split_once('=') else { bail!("expected REGISTER=VALUE, such as b1=3") };
    Ok((name.trim().to_string(), value.parse()?))
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let target = Target { epsilon: arguments.epsilon, ..Target::default() };
    validate_target(&target)?;
    let progress = Progress::start("reading");
    let (program, header, mut notes) = load(&arguments)?;
    progress.stage("simulating");
    let mut options = arguments.simulation.options(&progress);
    let text = if arguments.ideal {
        let probabilities = ideal::program::probabilities_within(&program, options.memory_limit)?;
        match arguments.shots {
            Some(shots) => listed("counts", simulator::sample(&probabilities, shots, arguments.seed), arguments.json),
            None => listed_probabilities(probabilities, arguments.json),
        }
    } else {
        // Where it reaches, `schur` is exact and has the smallest state.
        let (asked, sampler) = (arguments.oracle.options(), arguments.oracle.sampler.unwrap_or(Sampler::Schur));
        let built = link_program(&program, OracleOptions { sampler, ..asked }, &target).or_else(|error| {
            if sampler == asked.sampler { Err(error) } else { link_program(&program, asked, &target) }
        })?;
        notes.extend(built.notes);
        let linked_bound =
            header.as_ref().filter(|header| header.construction.as_ref().is_some_and(Construction::is_program));
        let bound = linked_bound.and_then(|header| header.error_bound).unwrap_or(built.view_error.bound());
        options.leaks =
            Leaks::of(&built.circuit, bound).filter(|_| arguments.negligible.is_none() && !arguments.amplitudes);
        let leaks = header.is_some_and(|header| header.target.basis == Basis::CliffordT);
        options.negligible = arguments.negligible.unwrap_or(if leaks { NEGLIGIBLE_LEAK } else { options.negligible });
        simulate(&built.circuit, &arguments, &options).map_err(|error| match leaks {
            true => Error::new(format!("{error}; Clifford+T words leak into more states, which --negligible drops")),
            false => error,
        })?
    };
    drop(progress);
    if let Some(dropped) = options.leaks.map(|leaks| leaks.dropped()).filter(|dropped| *dropped > options.negligible) {
        notes.push(format!(
            "leaks of the unitary sampler with probability {dropped:.1e} are left out; --negligible 0 follows them"
        ));
    }
    if !program.has_result() && !arguments.amplitudes {
        notes
            .push("the program has no classical bits, so its one result is empty; --amplitudes lists its state".into());
    }
    say_notes(&notes);
    Destination::Standard.write_text(text)
}

/// The program with its input, its header if it was emitted, and warnings about the options.
fn load(arguments: &Arguments) -> Result<(Circuit, Option<Header>, Vec<String>)> {
    let (text, mut notes) = (input::text::read(&arguments.file)?, Vec::new());
    // A file whose header is damaged is still a program.
    let header = Header::read(&text).ok().flatten();
    let (program, reader_notes) = match header.as_ref().and_then(|header| header.construction.as_ref()) {
        Some(Construction::Program { source, .. }) if arguments.ideal => {
            notes.push("the file is already linked, so --ideal runs the program in its header".into());
            read_with_notes(source, &Origin::named("program"))?
        }
        _ => read_with_notes(&text, &Origin::of_file(&arguments.file))?,
    };
    notes.extend(reader_notes);
    notes.extend(no_oracle_calls(&program).filter(|_| arguments.ideal));
    if program.oracle_calls().next().is_none()
        && (arguments.oracle.reflect.is_some() || arguments.oracle.sampler.is_some())
    {
        notes.push("the file has no oracle calls left, so --reflect and --sampler change nothing".into());
    }
    for (name, _) in
        arguments.input.iter().filter(|(name, value)| !value.0.is_zero() && Header::starts_zero(&text, name))
    {
        notes.push(format!(
            "the header says that {name} starts at zero, so the circuit's map does not hold on this input"
        ));
    }
    Ok((with_input(program, &arguments.input)?, header, notes))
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

fn simulate(circuit: &Circuit, arguments: &Arguments, options: &simulator::Options) -> Result<String> {
    let start = State::zero(circuit.qubits());
    if arguments.amplitudes {
        let kept = circuit
            .body
            .ops()
            .iter()
            .rposition(|op| !matches!(op, Op::Measure { .. } | Op::Barrier(_)))
            .map_or(0, |last| last + 1);
        let unmeasured = circuit.with_ops(circuit.body.ops()[..kept].to_vec());
        return listed_amplitudes(circuit, &simulator::evolve(&unmeasured, start, options)?, arguments.json);
    }
    Ok(match arguments.shots {
        Some(shots) => {
            // Many shots can split a run into more outcomes than its exact mixture has.
            let from_exact = |error: Error| match shots > options.outcome_limit as u64 {
                true => simulator::probabilities(circuit, start.clone(), options).map_err(|_| error),
                false => Err(error),
            };
            let counts = simulator::counts(circuit, start.clone(), shots, arguments.seed, options)
                .or_else(|error| from_exact(error).map(|exact| simulator::sample(&exact, shots, arguments.seed)))?;
            listed("counts", counts, arguments.json)
        }
        None => listed_probabilities(simulator::probabilities(circuit, start, options)?, arguments.json),
    })
}

/// Drops the digits that are only rounding.
fn tidy(value: f64) -> f64 {
    format!("{value:.12e}").parse().unwrap_or(value)
}

fn listed_probabilities(mut probabilities: BTreeMap<String, f64>, json: bool) -> String {
    probabilities.values_mut().for_each(|probability| *probability = tidy(*probability));
    listed("probabilities", probabilities, json)
}

fn listed<T: Serialize + std::fmt::Debug>(field: &str, results: BTreeMap<String, T>, json: bool) -> String {
    if json {
        return serde_json::to_string_pretty(&BTreeMap::from([(field, results)])).expect("results are plain data")
            + "\n";
    }
    results.iter().map(|(result, value)| format!("{result}  {value:?}\n")).collect()
}

fn listed_amplitudes(circuit: &Circuit, outcomes: &[Outcome], json: bool) -> Result<String> {
    let [Outcome { state, .. }] = outcomes else {
        bail!("--amplitudes needs one final state, and the measurements or resets on the way leave {}", outcomes.len());
    };
    if state.len() > MOST_AMPLITUDES {
        bail!("the state has {} amplitudes, and the limit for listing them is {MOST_AMPLITUDES}", state.len());
    }
    let mut rows: Vec<(Vec<UBig>, Complex64)> = Vec::new();
    state.for_each(|bits, amplitude| {
        rows.push((circuit.layout().map(|(_, reg)| field(bits, reg)).collect(), amplitude))
    });
    rows.sort_by(|a, b| a.0.cmp(&b.0));
    let named = |values: Vec<UBig>| circuit.registers.iter().map(|register| register.name.clone()).zip(values);
    if json {
        // Values are strings, since JSON readers round numbers past 53 bits.
        let row = |(values, z): (Vec<UBig>, Complex64)| {
            let registers: serde_json::Map<_, _> =
                named(values).map(|(name, value)| (name, value.to_string().into())).collect();
            json!({ "registers": registers, "re": z.re, "im": z.im }).to_string()
        };
        return Ok(format!(
            "{{\"amplitudes\": [\n{}\n]}}\n",
            rows.into_iter().map(row).collect::<Vec<_>>().join(",\n")
        ));
    }
    let line = |(values, z): (Vec<UBig>, Complex64)| {
        let place: String = named(values).map(|(name, value)| format!("{name}={value} ")).collect();
        let part = |value: f64| if value.abs() < 1e-14 * z.norm() { 0.0 } else { tidy(value) };
        format!("{place} {:?}{:+?}i\n", part(z.re), part(z.im))
    };
    Ok(rows.into_iter().map(line).collect())
}
