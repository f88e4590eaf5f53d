//! Checking emitted text: read it back, simulate it, and compare it with the definition that its header names.

mod amplitudes;
mod examples;
mod mixture;
mod rows;
mod state;
mod view;

#[cfg(test)]
mod tests;

pub use mixture::Mixture;
pub use rows::field;

use crate::catalog::{build, validate};
use crate::circuit::{Circuit, Gate, Op, Reg};
use crate::error::{Result, bail};
use crate::ideal::{self, Definition, ListMap};
use crate::passes::lowered_size;
use crate::qasm::Header;
use crate::qasm::reader::{Origin, parse_angle, read};
use crate::simulator::Options;
use crate::spec::{Basis, Construction, Target, Uncompute};
use serde::Serialize;

/// The most amplitudes of a state that is simulated whole.
const MOST_AMPLITUDES: f64 = (1u64 << 26) as f64;
/// The most inputs that are all simulated.
const MOST_INPUTS: f64 = (1u64 << 18) as f64;
const MOST_GATES: u64 = 30_000_000;
/// What simulating in floating point may add to an error.
const SIMULATION_TOLERANCE: f64 = 1e-10;

/// The result of a check.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Whether `error` is at most `error_bound` plus `tolerance`. With no bound, ε stands in for it.
    pub passed: bool,
    /// The measured distance from the definition.
    pub error: f64,
    /// The bound that the header states.
    pub error_bound: Option<f64>,
    /// The precision of the check itself.
    pub tolerance: f64,
    /// What was checked, as on the command line.
    pub construction: String,
    /// The qubits of the text.
    pub qubits: usize,
    /// Whether only a sample of the inputs or amplitudes was checked.
    pub sampled: bool,
    /// What was compared, in words.
    pub covered: String,
    /// Where the circuit and the definition differ most, if the check failed.
    pub difference: Option<String>,
}

/// What one way of checking found.
struct Finding {
    error: f64,
    /// The part of the error that stands for amplitudes that the simulator dropped.
    dropped: f64,
    tolerance: f64,
    sampled: bool,
    covered: String,
    worst: String,
}

/// Emits a construction and checks the text. It also returns the compiler's notes.
pub fn verify_construction(
    construction: &Construction,
    target: &Target,
    options: &Options,
) -> Result<(Verification, Vec<String>)> {
    let built = build(construction, target)?;
    let size = lowered_size(&built.circuit.body, target);
    if size > MOST_GATES {
        bail!("the circuit has about {size} gates, and the limit for reading one back is {MOST_GATES}");
    }
    let compiled = built.compile(target)?;
    let (text, notes) = (compiled.to_qasm(), compiled.notes().to_vec());
    drop(compiled);
    Ok((verify_text(&text, &Origin::named("the emitted text"), options)?, notes))
}

/// Checks an emitted file against its own header.
pub fn verify_text(text: &str, origin: &Origin, options: &Options) -> Result<Verification> {
    let Some(header) = Header::read(text).map_err(|error| error.about(&origin.name))? else {
        bail!(
            "{}: there is no haarc header to say what this circuit should be; check a file from `haarc emit` or `haarc compile`",
            origin.name
        );
    };
    verify_circuit(&read(text, origin)?, &header, options)
}

fn verify_circuit(circuit: &Circuit, header: &Header, options: &Options) -> Result<Verification> {
    let Some(construction) = &header.construction else {
        bail!(
            "this circuit was put together through the library, so its header names no definition to compare it with"
        );
    };
    validate(construction, &header.target)?;
    if circuit.oracle_calls().next().is_some() {
        bail!("the file has a haarc header, but calls oracles; emitted files do not");
    }
    // A header cannot claim a looser bound than its ε allows.
    let promised = if header.target.epsilon > 0.0 { header.target.epsilon } else { 1e-9 };
    let allowed = header.error_bound.unwrap_or(promised).min(promised);
    // An approximation leaves faint branches that can fill the state. They are dropped and counted as error, and if
    // that leaves the verdict open, fewer are dropped.
    let mut negligible = (allowed * 1e-2).min(1e-6);
    let finding = loop {
        let last_try = negligible <= options.negligible;
        let finding = find(
            circuit,
            construction,
            header,
            &Options { negligible: negligible.max(options.negligible), ..options.clone() },
        )?;
        if last_try || finding.error <= allowed || finding.error - 2.0 * finding.dropped > allowed + finding.tolerance {
            break finding;
        }
        negligible *= 1e-2;
    };
    let passed = finding.error <= allowed + finding.tolerance;
    Ok(Verification {
        passed,
        error: finding.error,
        error_bound: header.error_bound,
        tolerance: finding.tolerance,
        construction: construction.to_string(),
        qubits: circuit.qubits(),
        sampled: finding.sampled,
        covered: finding.covered,
        difference: (!passed).then_some(finding.worst),
    })
}

fn find(circuit: &Circuit, construction: &Construction, header: &Header, options: &Options) -> Result<Finding> {
    let bound = header.error_bound.unwrap_or(0.0);
    Ok(match (construction, rotation_word(circuit)) {
        (Construction::Oracle { n, queries, .. }, _) => view::of_oracle(circuit, *n, queries, bound, 0, options)?,
        (Construction::Program { source, options: linking }, _) => {
            view::of_program(circuit, &read(source, &Origin::named("program"))?, linking.inputs, bound, 0, options)?
        }
        (Construction::Rotation { angle }, Some(word)) => Finding {
            error: ideal::distance_from_rz(&word, &parse_angle(angle)?).unwrap_or(f64::INFINITY),
            dropped: 0.0,
            tolerance: 1e-100,
            sampled: false,
            covered: "the whole matrix, in 400-bit arithmetic".into(),
            worst: "the word is another rotation".into(),
        },
        _ => of_isometry(circuit, construction, header, options)?,
    })
}

/// The gates of a one-qubit circuit that has no angles.
fn rotation_word(circuit: &Circuit) -> Option<Vec<Gate>> {
    let gate = |op: &Op| op.as_gate().filter(|op| op.angle.is_none()).map(|op| op.gate);
    (circuit.qubits() == 1).then(|| circuit.body.ops().iter().map(gate).collect())?
}

/// The strongest check that fits: every input, else single amplitudes, else some inputs.
fn of_isometry(circuit: &Circuit, construction: &Construction, header: &Header, options: &Options) -> Result<Finding> {
    let definition = ideal::definition(construction)?;
    let registers = locate(circuit, &*definition, construction.n().unwrap_or(1))?;
    let simulate =
        |inputs: &[ideal::Values], sampled| state::compare(circuit, &*definition, &registers, inputs, sampled, options);
    let fits = |inputs: &Vec<ideal::Values>| {
        inputs.iter().map(|input| definition.outputs(input)).sum::<f64>() <= MOST_AMPLITUDES
    };
    if let Some(inputs) = definition.inputs(MOST_INPUTS).filter(fits) {
        return simulate(&inputs, false);
    }
    let too_large =
        format!("the state of `{construction}` has more than {MOST_AMPLITUDES} amplitudes, too many to simulate");
    let Some(map) = ListMap::of(construction) else { bail!("{too_large}: check it at a smaller n") };
    let has_amplitude_check =
        map.takes_basis_states() && !matches!(construction, Construction::ComplementOfList { .. });
    let target = &header.target;
    if has_amplitude_check && header.exact && target.basis == Basis::Toffoli && target.uncompute == Uncompute::Unitary {
        return amplitudes::compare(circuit, &map, &registers, options);
    }
    match examples::inputs(&map) {
        Some(inputs) => simulate(&inputs, true),
        None if has_amplitude_check => bail!(
            "{too_large}, and single amplitudes can be checked only on an exact circuit: \
             use --basis toffoli --epsilon 0 --uncompute unitary --method direct, or a smaller size"
        ),
        None => bail!("{too_large}, and its single amplitudes cannot be checked: check it at a smaller size"),
    }
}

fn locate(circuit: &Circuit, definition: &dyn Definition, n: usize) -> Result<Vec<(String, Reg)>> {
    let find = |name: String| match circuit.register(&name) {
        Some(reg) if reg.len() == n => Ok((name, reg)),
        _ => bail!("the header's construction needs a register {name} of {n} qubits, and the file declares none"),
    };
    definition.registers().into_iter().map(find).collect()
}
