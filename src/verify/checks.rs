//! Choosing the strongest check that fits a circuit.

use super::{Claim, Finding, Sampling, Verifier, amplitudes, smaller, state, view};
use crate::circuit::{Circuit, GateOp, Op, Reg};
use crate::compile::oracle_program;
use crate::error::{Error, Result, bail};
use crate::ideal::{self, Definition, Draws, Values};
use crate::qasm::reader::{Origin, read};
use crate::simulator::Options;
use crate::spec::Construction;
use rand::seq::SliceRandom;
use std::sync::Arc;

/// The most amplitudes of a state that is simulated whole.
const MOST_AMPLITUDES: f64 = (1u64 << 26) as f64;
/// The most inputs that are all simulated.
const MOST_INPUTS: f64 = (1u64 << 18) as f64;
/// The amplitudes of the edge cases that are simulated whole beside a sample. One input alone may have four times more.
const EDGE_AMPLITUDES: f64 = (1u64 << 20) as f64;
/// The effort after which a sample takes over from simulating every input, or the edge cases.
const MOST_EFFORT: u64 = 1 << 29;
const EDGE_EFFORT: u64 = 1 << 27;

pub struct Checked {
    pub finding: Finding,
    /// Present if amplitudes were drawn by their weight.
    pub sampling: Option<Sampling>,
}

impl From<Finding> for Checked {
    fn from(finding: Finding) -> Self {
        Self { finding, sampling: None }
    }
}

pub fn strongest(circuit: &Circuit, claim: &Claim, verifier: &Verifier) -> Result<Checked> {
    let (bound, seed) = (claim.header.error_bound.map_or(0.0, |_| claim.bound), verifier.sampling.seed);
    let of_view = |program: &Circuit, options, check: &dyn Fn(&Options) -> Result<Finding>| {
        let refuse = |cause: Error| {
            if cause.is_past_reach() { smaller::not_checked(&cause, program, options, claim) } else { cause }
        };
        dropping_little(claim, &verifier.simulation, check).map_err(refuse)
    };
    let finding = match (claim.construction, one_qubit_gates(circuit)) {
        (Construction::Oracle { n, queries, options }, _) => {
            let check = |simulation: &Options| view::of_oracle(circuit, *n, queries, bound, seed, simulation);
            of_view(&oracle_program(*n, queries), *options, &check)
        }
        (Construction::Program { source, options }, _) => {
            let program = read(source, &Origin::named("program"))?;
            of_view(&program, *options, &|simulation| {
                view::of_program(circuit, &program, options.inputs, bound, seed, simulation)
            })
        }
        (Construction::Rotation { angle }, Some(word)) => Ok(Finding {
            error: ideal::distance_from_rz(&word, angle)?,
            dropped: 0.0,
            tolerance: 1e-100,
            sampled: false,
            covered: "the whole matrix, in 400-bit arithmetic".into(),
            worst: "the gates make another rotation".into(),
            worst_input: None,
        }),
        _ => return of_isometry(circuit, claim, verifier),
    };
    finding.map(Checked::from)
}

/// An approximation leaves faint branches that can fill the state. They are dropped and counted as error, and if that
/// leaves the verdict open, fewer are dropped.
fn dropping_little(claim: &Claim, options: &Options, check: impl Fn(&Options) -> Result<Finding>) -> Result<Finding> {
    let mut negligible = (claim.bound * 1e-2).min(1e-6);
    loop {
        let finding = check(&Options { negligible: negligible.max(options.negligible), ..options.clone() })?;
        let surely_fails = finding.error - 2.0 * finding.dropped > claim.bound + finding.tolerance;
        if negligible <= options.negligible || finding.error <= claim.bound || surely_fails {
            return Ok(finding);
        }
        negligible *= 1e-2;
    }
}

/// The gates of a circuit that acts on the one qubit `q` and on no other.
fn one_qubit_gates(circuit: &Circuit) -> Option<Vec<&GateOp>> {
    let q = circuit.register("q").filter(|q| q.len() == 1)?.at(0);
    let steps = circuit.body.ops().iter().filter(|op| !matches!(op, Op::Barrier(_) | Op::Zero(..)));
    steps.map(|op| op.as_gate().filter(|op| op.qubits().iter().all(|qubit| *qubit == q))).collect()
}

/// Every input if that fits, and else a sample.
fn of_isometry(circuit: &Circuit, claim: &Claim, verifier: &Verifier) -> Result<Checked> {
    let definition = ideal::definition(claim.construction)?;
    let registers = locate(circuit, &*definition, claim.construction.n().unwrap_or(1))?;
    let amplitudes = |inputs: &[Values]| inputs.iter().map(|input| definition.outputs(input)).sum::<f64>();
    let simulate = |inputs: &[Values], sampled, options: &Options| {
        dropping_little(claim, options, |options| {
            state::compare(circuit, &*definition, &registers, inputs, sampled, options)
        })
    };
    let all_inputs = definition.inputs(MOST_INPUTS).filter(|inputs| amplitudes(inputs) <= MOST_AMPLITUDES);
    // What leaks from coarse rotations, or from a fault, can fill any memory or time. A sample then takes over in good time.
    let with_room_for = |inputs: &[Values], effort: u64| {
        let room = (8.0 * amplitudes(inputs) * (16 + circuit.qubits() / 8) as f64) as u64 + (1 << 29);
        Options {
            memory_limit: verifier.simulation.memory_limit.min(room),
            effort_left: Some(Arc::new(effort.into())),
            ..verifier.simulation.clone()
        }
    };
    let Some(draws) = definition.draws() else {
        let inputs =
            all_inputs.ok_or_else(|| Error::new(format!("the map has more than {MOST_AMPLITUDES} entries")))?;
        return simulate(&inputs, false, &verifier.simulation).map(Checked::from);
    };
    let mut edges = None;
    if let Some(inputs) = all_inputs {
        let options = with_room_for(&inputs, MOST_EFFORT);
        let is_users_limit = options.memory_limit == verifier.simulation.memory_limit
            && options.memory_limit < Options::default().memory_limit;
        match simulate(&inputs, false, &options) {
            Err(_) if !is_users_limit => {}
            finding => return finding.map(Checked::from),
        }
    } else if let Some(inputs) = edge_inputs(&*definition, draws, verifier.sampling) {
        edges = simulate(&inputs, true, &with_room_for(&inputs, EDGE_EFFORT)).ok().map(|finding| (finding, inputs));
    }
    let sample = amplitudes::compare(circuit, draws, &registers, claim, verifier)?;
    let Some((edges, inputs)) = edges else {
        return Ok(Checked { finding: sample, sampling: Some(verifier.sampling) });
    };
    // Paths can overstate an error, so the whole image of the input that they blame has the last word.
    if let Some(blamed) =
        sample.worst_input.clone().filter(|_| !sample.is_within(claim.bound) && edges.is_within(claim.bound))
    {
        let pair: Vec<Values> =
            inputs.into_iter().filter(|input| *input != blamed).take(1).chain([blamed.clone()]).collect();
        if simulate(&pair, true, &with_room_for(&pair, MOST_EFFORT)).is_ok_and(|whole| whole.is_within(claim.bound)) {
            return Ok(edges.into());
        }
    }
    Ok(Checked { finding: sample.and(edges, claim.bound), sampling: Some(verifier.sampling) })
}

/// As many edge cases as can be simulated whole; `None` if some kind of them is too large for that.
fn edge_inputs(definition: &dyn Definition, draws: &dyn Draws, sampling: Sampling) -> Option<Vec<Values>> {
    let rng = &mut sampling.rng();
    let mut inputs: Vec<Values> = draws.edge_cases(rng).into_iter().map(|(input, _)| input).collect();
    inputs.sort();
    inputs.dedup();
    if inputs.is_empty() || inputs.iter().any(|input| definition.outputs(input) > 4.0 * EDGE_AMPLITUDES) {
        return None;
    }
    inputs.shuffle(rng);
    let mut total = 0.0;
    inputs.retain(|input| {
        let has_room = total < EDGE_AMPLITUDES;
        total += definition.outputs(input);
        has_room
    });
    Some(inputs)
}

pub(super) fn locate(circuit: &Circuit, definition: &dyn Definition, n: usize) -> Result<Vec<(String, Reg)>> {
    let find = |name: String| match circuit.register(&name) {
        Some(reg) if reg.len() == n => Ok((name, reg)),
        _ => bail!("the header's construction needs a register {name} of {n} qubits, and the file declares none"),
    };
    definition.registers().into_iter().map(find).collect()
}
