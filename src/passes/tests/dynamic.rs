//! The same on circuits that measure, reset and branch. These are compared as channels.

use super::super::measure::MeasureAnds;
use super::*;
use crate::circuit::testing::apply_dense;
use crate::circuit::{BitRegister, Branch, GateOp};
use crate::spec::{Structure, Uncompute};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use std::collections::BTreeMap;

const WIDTH: usize = 4;
const BITS: u32 = 2;

fn random_steps(b: &mut Builder, rng: &mut impl Rng, count: usize, depth: usize) {
    let mut q: Vec<Qubit> = (0..WIDTH as Qubit).collect();
    for _ in 0..count {
        q.shuffle(rng);
        let bit = rng.random_range(0..BITS);
        // Gates that would cancel, were it not for the step between them.
        let mirrored = random_gates(rng, WIDTH, 2);
        mirrored.iter().for_each(|op| b.push(op.clone()));
        match rng.random_range(0..7) {
            0 => b.push(Op::Measure { qubit: q[0], bit }),
            1 => b.push(Op::Reset(q[0])),
            2 => b.push(Op::Barrier(q[..2].into())),
            3 => b.with_and(&q[..3], |b, all| b.gate(Gate::Ch, &[all, q[3]])),
            4 => b.with_and(&q[..2], |b, both| b.push(Op::Measure { qubit: both, bit })),
            _ if depth > 0 => {
                let tested = [(bit, rng.random()), (1 - bit, rng.random())];
                let condition = tested[..rng.random_range(1..=2)].to_vec();
                let [then, otherwise] =
                    [2, rng.random_range(0..2)].map(|count| b.capture(|b| random_steps(b, rng, count, depth - 1)).0);
                b.push(Op::If(Box::new(Branch { condition, then, otherwise })));
            }
            _ => {}
        }
        if rng.random() {
            mirrored.iter().rev().for_each(|op| b.push(op.inverse().unwrap()));
        }
    }
}

fn random_dynamic_block(seed: u64) -> Arc<Block> {
    Builder::new().block("main", [WIDTH], |b, _| random_steps(b, &mut seeded(seed), 8, 2))
}

/// The bits, and the state scaled by the root of its probability.
type Path = (u64, Vec<Complex64>);

/// Every result of every measurement. Results that leave parallel states are joined, or ANDs would double them for ever.
fn follow(ops: &[Op], mut paths: Vec<Path>) -> Vec<Path> {
    for op in ops {
        let split = |(bits, state): Path, qubit: Qubit, bit: Option<u32>| {
            [0, 1].map(|value| {
                let kept = |index: usize| if index >> qubit & 1 == value { state[index] } else { Complex64::ZERO };
                let mut state: Vec<Complex64> = (0..state.len()).map(kept).collect();
                if bit.is_none() && value == 1 {
                    apply_dense(&mut state, &GateOp::new(Gate::X, &[qubit], None));
                }
                (bit.map_or(bits, |bit| bits & !(1 << bit) | (value as u64) << bit), state)
            })
        };
        match op {
            Op::Gate(gate) => paths.iter_mut().for_each(|(_, state)| apply_dense(state, gate)),
            Op::Measure { qubit, bit } => {
                paths = joined(paths.into_iter().flat_map(|path| split(path, *qubit, Some(*bit))))
            }
            Op::Reset(qubit) => paths = joined(paths.into_iter().flat_map(|path| split(path, *qubit, None))),
            Op::If(branch) => {
                let holds =
                    |(bits, _): &Path| branch.condition.iter().all(|(bit, value)| (bits >> bit & 1 == 1) == *value);
                let (then, otherwise) = paths.into_iter().partition(holds);
                paths = [follow(&branch.then, then), follow(&branch.otherwise, otherwise)].concat();
            }
            Op::Zero(..) | Op::Barrier(_) => {}
            other => panic!("{other:?}"),
        }
    }
    paths
}

fn joined(paths: impl Iterator<Item = Path>) -> Vec<Path> {
    let weight = |state: &[Complex64]| state.iter().map(Complex64::norm_sqr).sum::<f64>();
    let mut kept: Vec<Path> = Vec::new();
    for (bits, state) in paths.filter(|(_, state)| weight(state) > 1e-24) {
        let is_parallel = |other: &[Complex64]| {
            let overlap: Complex64 = other.iter().zip(&state).map(|(a, b)| a.conj() * b).sum();
            overlap.norm_sqr() > (1.0 - 1e-14) * weight(other) * weight(&state)
        };
        match kept.iter_mut().find(|(other_bits, other)| *other_bits == bits && is_parallel(other)) {
            Some((_, other)) => {
                let scale = (1.0 + weight(&state) / weight(other)).sqrt();
                other.iter_mut().for_each(|amplitude| *amplitude *= scale);
            }
            None => kept.push((bits, state)),
        }
    }
    kept
}

/// For each value of the program's bits, the density matrix of its qubits where all work is zero.
fn channel_output(block: &Block, input: &[Complex64]) -> BTreeMap<u64, DMatrix<Complex64>> {
    let mut state = input.to_vec();
    state.resize(1 << block.width(), Complex64::ZERO);
    let mut output = BTreeMap::from_iter((0..1 << BITS).map(|bits| (bits, DMatrix::zeros(1 << WIDTH, 1 << WIDTH))));
    for (bits, state) in follow(&block.flat_ops(), vec![(0, state)]) {
        let own = DVector::from_column_slice(&state[..1 << WIDTH]);
        *output.get_mut(&(bits % (1 << BITS))).unwrap() += &own * own.adjoint();
    }
    output
}

fn channel_distance(before: &Block, after: &Block, input: &[Complex64]) -> f64 {
    let [before, after] = [before, after].map(|block| channel_output(block, input));
    before.values().zip(after.values()).map(|(a, b)| (a - b).norm()).sum::<f64>() / 2.0
}

fn barriers(block: &Block) -> usize {
    let mut count = 0;
    block.for_each_own(&mut |op| count += usize::from(matches!(op, Op::Barrier(_))));
    count
}

#[test]
fn each_pass_preserves_random_dynamic_circuits() {
    type Rewrite = fn(Arc<Block>) -> Arc<Block>;
    let known_values: Rewrite =
        |block| block.with_ops(KnownValues::new((0..block.width()).map(|qubit| qubit >= 2)).run(block.flat_ops()));
    let passes: [(&str, usize, Rewrite); 7] = [
        ("cancel", WIDTH, |block| apply(block, Cancel::default())),
        ("reuse", WIDTH, |block| drop_idle_work(reuse_work(block))),
        ("known values", 2, known_values),
        ("measure", WIDTH, |block| apply(block, MeasureAnds { bit: BITS })),
        ("cx", WIDTH, |block| apply(block, Lower { basis: Basis::Cx, qasm: QasmVersion::Three })),
        ("version 2", WIDTH, |block| apply(block, Lower { basis: Basis::Toffoli, qasm: QasmVersion::Two })),
        ("fold phases", WIDTH, |block| {
            apply(apply(block, Lower { basis: Basis::CliffordT, qasm: QasmVersion::Three }), FoldPhases::default())
        }),
    ];
    for seed in 0..60 {
        let before = random_dynamic_block(seed);
        for (name, inputs, pass) in passes {
            let after = pass(resolve(&before, true));
            let distance = channel_distance(&before, &after, &random_state(&mut seeded(seed), inputs));
            assert!(distance < 1e-10 && barriers(&before) == barriers(&after), "{name}, seed {seed}: {distance}");
        }
    }
}

#[test]
fn the_pipeline_preserves_random_dynamic_circuits() {
    for seed in 0..72 {
        let target = Target {
            basis: [Basis::Toffoli, Basis::Cx, Basis::CliffordT][seed % 3],
            uncompute: [Uncompute::Measure, Uncompute::Unitary][seed / 3 % 2],
            structure: [Structure::Flat, Structure::Nested][seed / 6 % 2],
            optimisation: [2, 1, 0][seed / 24],
            epsilon: 1e-2,
            ..Target::default()
        };
        let before = random_dynamic_block(1000 + seed as u64);
        let bits = BitRegister { name: "c".into(), len: BITS as usize, internal: false };
        let circuit = Circuit::new(vec![Register::input("q", WIDTH, "")], vec![bits], before.clone());
        let after = Lowered::new(&circuit, &target).finish(&target).unwrap();
        let distance = channel_distance(&before, &after.circuit.body, &random_state(&mut seeded(1), WIDTH));
        assert!(distance <= after.synthesis_error + 1e-10, "{target}, seed {seed}: {distance}");
    }
}

#[test]
fn nothing_cancels_across_a_barrier() {
    let ops = [Op::gate(Gate::T, &[0]), Op::Barrier([0].into()), Op::gate(Gate::Tdg, &[0])];
    let body = Builder::new().block("main", [1], |b, _| ops.into_iter().for_each(|op| b.push(op)));
    let target = Target { basis: Basis::CliffordT, ..Target::default() };
    assert_eq!(compiled(body.clone(), &target).circuit.body.ops(), body.ops());
}
