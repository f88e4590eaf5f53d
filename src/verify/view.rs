//! Checking a linked circuit by what its caller sees, against the average over the Haar measure.

use super::mixture::half_trace_norm;
use super::{Finding, Mixture, SIMULATION_TOLERANCE};
use crate::circuit::{Angle, Bit, BitRegister, Block, Branch, Circuit, Gate, Op, Qubit, Query, Reg, Register};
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

/// Up to this many qubits and bits together, the caller's whole density matrix is compared.
const MOST_DENSITY_QUBITS: usize = 8;
/// How many qubits a seeded input or basis mixes. Each doubles the size of the state.
const MOST_MIXED_QUBITS: usize = 4;

/// A distance, and where it lies.
type Gap = (f64, String);

/// Runs the queries on a seeded input that is entangled across them.
pub fn of_oracle(circuit: &Circuit, n: usize, queries: &[Query], options: &Options) -> Result<Finding> {
    let program = oracle_program(n, queries);
    let inputs: Vec<Qubit> = program.starts_zero().zip(0..).filter(|(zero, _)| !zero).map(|(_, qubit)| qubit).collect();
    let before = scramble(&inputs, 1);
    let [circuit, program] =
        [circuit, &program].map(|circuit| circuit.with_ops([&before, circuit.body.ops()].concat()));
    let mut finding = of_program(&circuit, &program, options)?;
    if !inputs.is_empty() {
        finding.sampled = true;
        finding.covered += ", on one seeded input that is entangled across the queries";
    }
    Ok(finding)
}

/// The caller sees the program's bits and qubits together. Those qubits come first in `circuit`.
pub fn of_program(circuit: &Circuit, program: &Circuit, options: &Options) -> Result<Finding> {
    let lens = |circuit: &Circuit| -> Vec<usize> { circuit.registers.iter().map(|register| register.len).collect() };
    if !lens(circuit).starts_with(&lens(program)) || circuit.result_bits().len() != program.result_bits().len() {
        bail!("the file does not declare the registers of the program in its header");
    }
    let own: Vec<Qubit> = (0..program.body.params() as Qubit).collect();
    let work: Vec<Qubit> = circuit.register(&program.work_name()).into_iter().flat_map(Reg::iter).collect();
    let coherent = not_measured_last(program);
    // Only a whole run tells how much it dropped, so all others drop nothing but rounding.
    let fine = &Options { negligible: Options::default().negligible, ..options.clone() };

    let whole = !coherent.is_empty() && own.len() + program.result_bits().len() <= MOST_DENSITY_QUBITS;
    let (gaps, dropped, covered) = if whole {
        let [(circuit, seen), (program, wanted_seen)] =
            [circuit, program].map(|circuit| with_bits_as_qubits(circuit, &own));
        let wanted = match program.oracle_calls().next() {
            Some(_) => ideal::program::density(&program, &wanted_seen)?,
            None => Mixture::of(&evolve(&program, fine)?, &wanted_seen).to_matrix(seen.len()),
        };
        let outcomes = evolve(&circuit, options)?;
        let dirty = Mixture::of(&outcomes, &work)
            .diagonal()
            .into_iter()
            .filter(|(value, _)| !value.is_zero())
            .map(|(_, p)| p)
            .sum();
        let gaps = vec![density_gap(Mixture::of(&outcomes, &seen).to_matrix(seen.len()), wanted), dirty_work(dirty)];
        (gaps, outcomes[0].state.dropped_norm(), "the joint density matrix of the caller's qubits and bits")
    } else {
        let mut gaps = distribution_gaps(circuit, program, &[], &own, &work, fine)?;
        if coherent.is_empty() {
            (gaps, 0.0, "the joint distribution of the caller's bits and qubits, which all end measured")
        } else {
            gaps.extend(distribution_gaps(circuit, program, &scramble(&coherent, 2), &own, &work, fine)?);
            (
                gaps,
                0.0,
                "a sample: the caller's bits, with its qubits measured in the standard basis and in a seeded one",
            )
        }
    };
    let (error, worst) = gaps.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).expect("something is compared");
    let (sampled, covered) = (!whole && !coherent.is_empty(), format!("{covered}, and work back at zero"));
    Ok(Finding { error: error + dropped, dropped, tolerance: SIMULATION_TOLERANCE, sampled, covered, worst })
}

/// The program's qubits whose last step is not a measurement.
fn not_measured_last(program: &Circuit) -> Vec<Qubit> {
    let mut measured = vec![false; program.qubits()];
    for op in program.body.ops().iter().filter(|op| !matches!(op, Op::Barrier(_))) {
        op.for_each_qubit(&mut |qubit| measured[qubit as usize] = matches!(op, Op::Measure { .. }));
    }
    (0..program.body.params() as Qubit).filter(|qubit| !measured[*qubit as usize]).collect()
}

fn evolve(circuit: &Circuit, options: &Options) -> Result<Vec<Outcome>> {
    simulator::evolve(circuit, State::zero(circuit.qubits()), options)
}

/// The total variation distance of the bits and the `own` qubits, measured after `basis`; and how often `work` is dirty.
fn distribution_gaps(
    circuit: &Circuit,
    program: &Circuit,
    basis: &[Op],
    own: &[Qubit],
    work: &[Qubit],
    options: &Options,
) -> Result<Vec<Gap>> {
    let simulate = |circuit: &Circuit| simulator::probabilities(circuit, State::zero(circuit.qubits()), options);
    let program = then_measuring(program, basis, own);
    let wanted = if program.oracle_calls().next().is_some() {
        ideal::program::probabilities(&program)?
    } else {
        simulate(&program)?
    };
    let mut pairs: BTreeMap<String, [f64; 2]> = wanted.into_iter().map(|(result, p)| (result, [0.0, p])).collect();
    let mut dirty = 0.0;
    for (result, p) in simulate(&then_measuring(circuit, basis, &[own, work].concat()))? {
        let (work, result) = result.split_at(work.len());
        dirty += if work.contains('1') { p } else { 0.0 };
        pairs.entry(result.to_string()).or_default()[0] += p;
    }
    let gap = |[found, wanted]: &[f64; 2]| (found - wanted).abs();
    let (result, [found, wanted]) =
        pairs.iter().max_by(|a, b| gap(a.1).total_cmp(&gap(b.1))).expect("some result occurs");
    let (qubits, bits) = result.split_at(own.len());
    let worst = format!("qubits {qubits} with bits [{bits}] have probability {found:.6}, and should have {wanted:.6}");
    Ok(vec![(pairs.values().map(gap).sum::<f64>() / 2.0, worst), dirty_work(dirty)])
}

fn density_gap(found: DMatrix<Complex64>, wanted: DMatrix<Complex64>) -> Gap {
    let difference = &found - &wanted;
    let at = difference.map(|z| z.norm()).iamax_full();
    let worst =
        format!("entry {at:?} of the caller's density matrix is {:.6}, and should be {:.6}", found[at], wanted[at]);
    (half_trace_norm(difference), worst)
}

fn dirty_work(probability: f64) -> Gap {
    (probability, format!("the work register ends nonzero with probability {probability:.6}"))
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

/// The circuit, then more gates, then a measurement of `qubits` into a last register.
fn then_measuring(circuit: &Circuit, gates: &[Op], qubits: &[Qubit]) -> Circuit {
    let measurements = qubits.iter().zip(circuit.bits() as Bit..).map(|(&qubit, bit)| Op::Measure { qubit, bit });
    let mut longer = circuit.with_ops(circuit.body.ops().iter().chain(gates).cloned().chain(measurements).collect());
    longer.bit_registers.push(BitRegister { name: circuit.unused_name("seen"), len: qubits.len(), internal: false });
    longer
}

/// The circuit with each of its result bits copied to a new qubit; and `own` followed by those qubits.
fn with_bits_as_qubits(circuit: &Circuit, own: &[Qubit]) -> (Circuit, Vec<Qubit>) {
    let bits = circuit.result_bits();
    let (copies, width) = (Reg::new(circuit.qubits() as Qubit, bits.len()), circuit.qubits() + bits.len());
    let copy = |(bit, qubit)| {
        Op::If(Box::new(Branch {
            condition: vec![(bit, true)],
            then: vec![Op::gate(Gate::X, &[qubit])],
            otherwise: Vec::new(),
        }))
    };
    let ops = circuit.body.ops().iter().cloned().chain(bits.into_iter().zip(copies.iter()).map(copy)).collect();
    let body = Arc::new(Block::new("main", [width, 0, 0], ops, 0.0));
    let wider = Circuit::new(vec![Register::input("all", width, "")], circuit.bit_registers.clone(), body);
    (wider, own.iter().copied().chain(copies.iter()).collect())
}
