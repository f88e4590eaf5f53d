//! Checking a linked circuit by what its caller sees, against the average over the Haar measure.

use super::mixture::half_trace_norm;
use super::{Finding, Mixture, SIMULATION_TOLERANCE};
use crate::circuit::{Angle, Bit, BitRegister, Block, Circuit, Gate, Op, Qubit, Query, Register};
use crate::compile::oracle_program;
use crate::error::{Result, bail};
use crate::ideal;
use crate::simulator::{self, Options, Outcome, State};
use nalgebra::DMatrix;
use num_complex::Complex64;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Up to this many qubits, the caller's whole density matrix is compared.
const MOST_DENSITY_QUBITS: usize = 8;
/// How many qubits a seeded input or basis mixes. Each doubles the size of the state.
const MOST_MIXED_QUBITS: usize = 6;

/// Runs the queries on a seeded input that is entangled across them.
pub fn of_oracle(circuit: &Circuit, n: usize, queries: &[Query], options: &Options) -> Result<Finding> {
    let program = oracle_program(n, queries);
    let inputs: Vec<Qubit> = program.starts_zero().zip(0..).filter(|(zero, _)| !zero).map(|(_, qubit)| qubit).collect();
    let before = scramble(&inputs, 1);
    let [circuit, program] = [circuit, &program].map(|circuit| wrapped(circuit, &before, &[], 0));
    let mut finding = of_program(&circuit, &program, options)?;
    if !inputs.is_empty() {
        finding.sampled = true;
        finding.covered += ", on one seeded input that is entangled across the queries";
    }
    Ok(finding)
}

/// The program's own qubits come first in `circuit`.
pub fn of_program(circuit: &Circuit, program: &Circuit, options: &Options) -> Result<Finding> {
    let own: Vec<Qubit> = (0..program.body.params() as Qubit).collect();
    let lens = |circuit: &Circuit| -> Vec<usize> { circuit.registers.iter().map(|register| register.len).collect() };
    if !lens(circuit).starts_with(&lens(program)) {
        bail!("the file does not declare the registers of the program in its header");
    }
    // Only a whole run tells how much it dropped, so all others drop nothing but rounding.
    let fine = &Options { negligible: Options::default().negligible, ..options.clone() };
    let (whole, has_result) = (own.len() <= MOST_DENSITY_QUBITS, program.has_result());
    let (mut covered, mut gaps, mut dropped) = (Vec::new(), Vec::new(), 0.0);
    if has_result {
        gaps.push(distribution_gap(circuit, if whole { options } else { fine }, program, fine)?);
        covered.push("the distribution of the program's bits");
    }
    if whole {
        let wanted = match program.oracle_calls().next() {
            Some(_) => ideal::program::density(program, &own)?,
            None => Mixture::of(&evolve(program, fine)?, &own).to_matrix(own.len()),
        };
        let outcomes = evolve(circuit, options)?;
        dropped = outcomes[0].state.dropped_norm();
        gaps.push(density_gap(Mixture::of(&outcomes, &own).to_matrix(own.len()), wanted));
        gaps.push(dirty_work(circuit, program, &outcomes));
        covered.push("the density matrix of the caller's qubits, and work back at zero");
    } else if !has_result {
        for basis in [Vec::new(), scramble(&own, 2)] {
            let [circuit, program] = [circuit, program].map(|circuit| wrapped(circuit, &[], &basis, own.len()));
            gaps.push(distribution_gap(&circuit, fine, &program, fine)?);
        }
        covered.push("a sample: the caller's qubits measured in the standard basis and in one seeded basis");
    }
    let (error, worst) = gaps.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).expect("something is compared");
    let (sampled, covered) = (!whole && !has_result, covered.join("; "));
    Ok(Finding { error: error + dropped, dropped, tolerance: SIMULATION_TOLERANCE, sampled, covered, worst })
}

fn evolve(circuit: &Circuit, options: &Options) -> Result<Vec<Outcome>> {
    simulator::evolve(circuit, State::zero(circuit.qubits()), options)
}

/// The total variation distance, and where the distributions differ most.
fn distribution_gap(
    circuit: &Circuit,
    for_circuit: &Options,
    program: &Circuit,
    for_program: &Options,
) -> Result<(f64, String)> {
    let simulate =
        |circuit: &Circuit, options| simulator::probabilities(circuit, State::zero(circuit.qubits()), options);
    let wanted = if program.oracle_calls().next().is_some() {
        ideal::program::probabilities(program)?
    } else {
        simulate(program, for_program)?
    };
    let mut pairs: BTreeMap<String, [f64; 2]> = wanted.into_iter().map(|(result, p)| (result, [0.0, p])).collect();
    simulate(circuit, for_circuit)?.into_iter().for_each(|(result, p)| pairs.entry(result).or_default()[0] = p);
    let gap = |[found, wanted]: &[f64; 2]| (found - wanted).abs();
    let (result, [found, wanted]) =
        pairs.iter().max_by(|a, b| gap(a.1).total_cmp(&gap(b.1))).expect("some result occurs");
    let worst = format!("result {result} has probability {found:.6}, and should have {wanted:.6}");
    Ok((pairs.values().map(gap).sum::<f64>() / 2.0, worst))
}

fn density_gap(found: DMatrix<Complex64>, wanted: DMatrix<Complex64>) -> (f64, String) {
    let difference = &found - &wanted;
    let at = difference.map(|z| z.norm()).iamax_full();
    let worst =
        format!("entry {at:?} of the caller's density matrix is {:.6}, and should be {:.6}", found[at], wanted[at]);
    (half_trace_norm(difference), worst)
}

/// The probability that the circuit's work register is not zero at the end.
fn dirty_work(circuit: &Circuit, program: &Circuit, outcomes: &[Outcome]) -> (f64, String) {
    let work: Vec<Qubit> = circuit.register(&program.work_name()).into_iter().flat_map(|reg| reg.iter()).collect();
    let dirty: f64 =
        Mixture::of(outcomes, &work).diagonal().iter().filter(|(value, _)| !value.is_zero()).map(|(_, p)| p).sum();
    (dirty, format!("the work register ends nonzero with probability {dirty:.6}"))
}

/// Seeded gates that entangle a few of the qubits, and set the others to random bits.
fn scramble(qubits: &[Qubit], seed: u64) -> Vec<Op> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut qubits = qubits.to_vec();
    qubits.shuffle(&mut rng);
    let (mixed, others) = qubits.split_at(qubits.len().min(MOST_MIXED_QUBITS));
    let mut ops = Vec::new();
    for _layer in 0..3 {
        for qubit in mixed {
            ops.extend(
                [Gate::Ry, Gate::Rz]
                    .map(|gate| Op::rotation(gate, Angle::radians(rng.random_range(0.3..2.8)), &[*qubit])),
            );
        }
        ops.extend(mixed.windows(2).map(|pair| Op::gate(Gate::Cx, pair)));
    }
    for other in others {
        ops.extend(mixed.choose(&mut rng).map(|control| Op::gate(Gate::Cx, &[*control, *other])));
    }
    ops
}

/// The circuit between two lists of gates, and then a measurement of its first `measured` qubits.
fn wrapped(circuit: &Circuit, before: &[Op], after: &[Op], measured: usize) -> Circuit {
    let first_bit = circuit.bits() as Bit;
    let measurements = (0..measured as Qubit).map(|qubit| Op::Measure { qubit, bit: first_bit + qubit });
    let ops = before.iter().chain(circuit.body.ops()).chain(after).cloned().chain(measurements).collect();
    let body: Arc<Block> = circuit.body.with_ops(ops);
    let registers =
        circuit.registers.iter().map(|register| Register { starts_zero: false, ..register.clone() }).collect();
    let result =
        (measured > 0).then(|| BitRegister { name: circuit.unused_name("result"), len: measured, internal: false });
    Circuit::new(registers, circuit.bit_registers.iter().cloned().chain(result).collect(), body)
}
