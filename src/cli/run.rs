//! `haarc run`

use super::options::{OracleArguments, SimulationArguments};
use super::output::{Destination, say, say_notes};
use super::progress::Progress;
use crate::circuit::{Circuit, Gate, Op};
use crate::compile::{link_program, validate_target};
use crate::error::{Error, Result, bail};
use crate::qasm::reader::{Origin, read};
use crate::simulator::{self, Outcome, State};
use crate::spec::{Target, Value};
use crate::verify::field;
use crate::{ideal, input};
use dashu_base::BitTest;
use dashu_int::UBig;
use num_complex::Complex64;
use serde::Serialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::PathBuf;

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
    #[arg(long, default_value = "1e-9", allow_hyphen_values = true)]
    epsilon: f64,
    #[command(flatten)]
    simulation: SimulationArguments,
}

fn parse_assignment(text: &str) -> Result<(String, Value)> {
    let Some((name, value)) = text.split_once('=') else { bail!("expected REGISTER=VALUE, such as b1=3") };
    Ok((name.trim().to_string(), value.parse()?))
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let target = Target { epsilon: arguments.epsilon, ..Target::default() };
    validate_target(&target)?;
    let progress = Progress::start("reading");
    let program =
        with_input(read(&input::text::read(&arguments.file)?, &Origin::of_file(&arguments.file))?, &arguments.input)?;
    progress.stage("simulating");
    let (text, notes) = if arguments.ideal {
        let probabilities = ideal::program::probabilities(&program)?;
        let text = match arguments.shots {
            Some(shots) => listed("counts", simulator::sample(&probabilities, shots, arguments.seed), arguments.json),
            None => listed_probabilities(probabilities, arguments.json),
        };
        (text, Vec::new())
    } else {
        let built = link_program(&program, arguments.oracle.options(), &target)?;
        (simulate(&built.circuit, &arguments, &arguments.simulation.options(&progress))?, built.notes)
    };
    drop(progress);
    say_notes(&notes);
    if !program.has_result() && !arguments.amplitudes {
        say("note: the program has no classical bits, so its one result is empty; --amplitudes lists its state");
    }
    Destination::Standard.write_text(text)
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
            listed("counts", simulator::counts(circuit, start, shots, arguments.seed, options)?, arguments.json)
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
