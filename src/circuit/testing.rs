//! A plain reference simulator and random circuits, for tests in every folder.

use super::{Action, Angle, Block, Gate, GateOp, Op, Qubit};
use num_complex::Complex64;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// Applies one gate to a full state vector, in which qubit 0 is the lowest bit of the index.
pub fn apply_dense(state: &mut [Complex64], op: &GateOp) {
    let mask = op.controls().iter().fold(0usize, |mask, qubit| mask | 1 << qubit);
    let target = |i: usize| 1usize << op.targets()[i];
    let matrix = op.gate.action().matrix(op.radians());
    for index in (0..state.len()).filter(|index| index & mask == mask) {
        match matrix {
            Some([[a, b], [c, d]]) if index & target(0) == 0 => {
                let (low, high) = (state[index], state[index | target(0)]);
                (state[index], state[index | target(0)]) = (a * low + b * high, c * low + d * high);
            }
            Some(_) => {}
            None if op.gate.action() == Action::GlobalPhase => state[index] *= Complex64::cis(op.radians()),
            None if index & target(0) != 0 && index & target(1) == 0 => {
                state.swap(index, index ^ target(0) ^ target(1))
            }
            None => {}
        }
    }
}

/// Runs a block of gates on `input`, padded with zeroed qubits to the block's width.
pub fn run_dense(block: &Block, input: &[Complex64]) -> Vec<Complex64> {
    let mut state = input.to_vec();
    state.resize(1 << block.width(), Complex64::ZERO);
    block.walk(&mut |op| match op {
        Op::Gate(gate) => apply_dense(&mut state, gate),
        Op::Zero(..) | Op::Barrier(_) => {}
        other => panic!("the reference simulator cannot run {other:?}"),
    });
    state
}

pub fn random_state(rng: &mut impl Rng, qubits: usize) -> Vec<Complex64> {
    let mut draw = || rng.random_range(-1.0..1.0);
    let state: Vec<_> = (0..1 << qubits).map(|_| Complex64::new(draw(), draw())).collect();
    let norm = state.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
    state.iter().map(|amplitude| amplitude / norm).collect()
}

/// The 2-norm distance after the best global phase. The shorter vector is padded with zeros.
pub fn distance_up_to_phase(a: &[Complex64], b: &[Complex64]) -> f64 {
    let phase = Complex64::cis(a.iter().zip(b).map(|(a, b)| a.conj() * b).sum::<Complex64>().arg());
    let at = |state: &[Complex64], i: usize| state.get(i).copied().unwrap_or_default();
    (0..a.len().max(b.len())).map(|i| (at(a, i) * phase - at(b, i)).norm_sqr()).sum::<f64>().sqrt()
}

/// Random gates from the whole table, but for those with a promise about their target.
pub fn random_gates(rng: &mut impl Rng, qubits: usize, count: usize) -> Vec<Op> {
    let usable = |gate: &Gate| gate.arity() <= qubits && !matches!(gate, Gate::And | Gate::Unand);
    let gates: Vec<Gate> = Gate::ALL.iter().copied().filter(usable).collect();
    let mut order: Vec<Qubit> = (0..qubits as Qubit).collect();
    let mut random_gate = |_| {
        let gate = *gates.choose(rng).unwrap();
        order.shuffle(rng);
        let angle = gate.takes_angle().then(|| match rng.random_bool(0.5) {
            true => Angle::pi(rng.random_range(-8..=8), 4),
            false => Angle::radians(rng.random_range(-7.0..7.0)),
        });
        Op::Gate(GateOp::new(gate, &order[..gate.arity()], angle))
    };
    (0..count).map(&mut random_gate).collect()
}
