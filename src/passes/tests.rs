//! Each pass, on seeded random circuits, against the plain reference simulator.

mod dynamic;

use super::cancel::Cancel;
use super::fold_phases::FoldPhases;
use super::lower::Lower;
use super::resolve::resolve;
use super::reuse::{drop_idle_work, reuse_work};
use super::zeros::KnownValues;
use super::{Lowered, Pass, apply};
use crate::circuit::testing::{distance_up_to_phase, random_gates, random_state, run_dense, seeded};
use crate::circuit::{Angle, Block, Builder, Circuit, Counts, Gate, Minimize, Op, Qubit, Register};
use crate::spec::{Basis, QasmVersion, Synthesis, Target};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use std::sync::Arc;

const QUBITS: usize = 5;

/// Random gates, with mirrored stretches that can cancel, temporary ANDs, rows of Toffolis, and calls in every form.
fn random_block(seed: u64) -> Arc<Block> {
    let rng = &mut seeded(seed);
    let mut b = Builder::new();
    let all = b.register(QUBITS);
    let inner = b.block("inner", [3], |b, _| random_gates(rng, 3, 6).into_iter().for_each(|op| b.push(op)));
    let mut q: Vec<Qubit> = all.iter().collect();
    for _ in 0..8 {
        q.shuffle(rng);
        let (outer, middle) = (random_gates(rng, QUBITS, 3), random_gates(rng, QUBITS, 1));
        let operands = [q[0].into(), q[1].into(), q[2].into()];
        match rng.random_range(0..6) {
            0 => b.within(
                |b| outer.into_iter().for_each(|op| b.push(op)),
                |b| middle.into_iter().for_each(|op| b.push(op)),
            ),
            1 => b.with_and(&q[..3], |b, all| b.gate(Gate::Ch, &[all, q[3]])),
            2 => b.adjoint(|b| b.controlled(q[3], |b| b.call(&inner, &operands))),
            3 => b.flags(1, |b, flag| b.within(|b| b.ccx(q[0], q[1], flag.at(0)), |b| b.cx(flag.at(0), q[2]))),
            4 => [(Gate::Ccx, [q[1], q[0], q[2]]), (Gate::Cswap, [q[0], q[3], q[4]])]
                .iter()
                .for_each(|(gate, on)| b.gate(*gate, on)),
            _ => outer.into_iter().for_each(|op| b.push(op)),
        }
    }
    b.finish("main")
}

/// Compares the two on a random state of the first `inputs` qubits.
fn assert_preserves(name: &str, inputs: usize, pass: impl Fn(Arc<Block>) -> Arc<Block>) {
    for seed in 0..150 {
        let (before, input) = (random_block(seed), random_state(&mut seeded(seed), inputs));
        let distance =
            distance_up_to_phase(&run_dense(&before, &input), &run_dense(&pass(resolve(&before, true)), &input));
        assert!(distance < 1e-12, "{name}, seed {seed}: {distance}");
    }
}

fn flat(block: Arc<Block>) -> Arc<Block> {
    block.with_ops(block.flat_ops())
}

#[test]
fn optimisation_preserves_random_circuits() {
    assert_preserves("resolve", QUBITS, |block| block);
    assert_preserves("cancel in blocks", QUBITS, |block| apply(block, Cancel::default()));
    assert_preserves("cancel", QUBITS, |block| apply(flat(block), Cancel::default()));
    assert_preserves("reuse", QUBITS, |block| reuse_work(flat(block)));
    assert_preserves("drop idle", QUBITS, |block| drop_idle_work(apply(flat(block), Cancel::default())));
    for inputs in [0, 2, QUBITS] {
        assert_preserves("known values", inputs, |block| {
            block.with_ops(KnownValues::new((0..block.width()).map(|qubit| qubit >= inputs)).run(block.flat_ops()))
        });
    }
}

#[test]
fn lowering_preserves_random_circuits() {
    for (basis, qasm) in
        [(Basis::Toffoli, QasmVersion::Two), (Basis::Cx, QasmVersion::Three), (Basis::CliffordT, QasmVersion::Three)]
    {
        assert_preserves("lower", QUBITS, |block| apply(block, Lower { basis, qasm }));
    }
}

#[test]
fn phase_folding_preserves_random_circuits() {
    for seed in 0..60 {
        let lowered = apply(
            flat(resolve(&random_block(seed), true)),
            Lower { basis: Basis::CliffordT, qasm: QasmVersion::Three },
        );
        let before = lowered.with_ops(
            lowered.ops().iter().filter(|op| op.as_gate().is_some_and(|op| op.angle.is_none())).cloned().collect(),
        );
        let (after, input) = (
            apply(
                apply(
                    before.clone(),
                    FoldPhases::new([Minimize::Balanced, Minimize::Depth, Minimize::Qubits][seed as usize % 3]),
                ),
                Cancel::reducing_hadamards(),
            ),
            random_state(&mut seeded(seed), before.width()),
        );
        assert!(distance_up_to_phase(&run_dense(&before, &input), &run_dense(&after, &input)) < 1e-12, "seed {seed}");
        assert!(Counts::of(&after).t_count <= Counts::of(&before).t_count);
    }
}

/// On so few qubits, nearly every gate has others on its axis.
#[test]
fn folding_and_reducing_hadamards_preserve_dense_clifford_t_circuits() {
    use Gate::*;
    for seed in 0..1500 {
        let (rng, width) = (&mut seeded(seed), 2 + seed as usize % 2);
        let mut qubits = Vec::from_iter(0..width as Qubit);
        let mut random_gate = |_| {
            let gate = *[H, H, H, S, S, Sdg, Sdg, T, Tdg, X, Z, Cx, Cx, Cx, Cz].choose(rng).unwrap();
            qubits.rotate_left(usize::from(rng.random_bool(0.2)));
            Op::gate(gate, &qubits[width - gate.arity()..])
        };
        let before = Arc::new(Block::new("main", [width, 0, 0], (0..80).map(&mut random_gate).collect(), 0.0));
        let input = random_state(rng, width);
        for after in [
            apply(before.clone(), FoldPhases::new(Minimize::Balanced)),
            apply(before.clone(), Cancel::reducing_hadamards()),
        ] {
            assert!(
                distance_up_to_phase(&run_dense(&before, &input), &run_dense(&after, &input)) < 1e-12,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn clifford_gates_go_into_their_neighbours() {
    use Gate::*;
    let target = Target { basis: Basis::CliffordT, ..Target::default() };
    let names = |gates: &[Gate]| {
        let ops = gates.iter().map(|gate| Op::gate(*gate, &[0, 1][2 - gate.arity()..])).collect();
        let after = compiled(Arc::new(Block::new("main", [2, 0, 0], ops, 0.0)), &target).circuit.body;
        Vec::from_iter(after.ops().iter().filter_map(Op::as_gate).map(|op| op.gate))
    };
    assert_eq!(names(&[T, H, S, Cx, Sdg, H, Tdg]), [Tdg, Cx, T]);
    // The S is on the same parity as the T†, and without it two CX gates meet.
    assert_eq!(names(&[Cx, Tdg, Cx, T, Cx, S, Cx]), [Cx, T, Cx, T]);
}

fn compiled(body: Arc<Block>, target: &Target) -> super::pipeline::Finished {
    let circuit = Circuit::new(vec![Register::input("q", body.params(), "")], Vec::new(), body);
    Lowered::new(&circuit, target).finish(target).unwrap()
}

#[test]
fn the_pipeline_stays_within_its_bound_and_its_basis() {
    for seed in 0..36 {
        let basis = [Basis::Toffoli, Basis::Cx, Basis::CliffordT][seed % 3];
        let synthesis = [Synthesis::Grid, Synthesis::SolovayKitaev][seed / 3 % 2];
        let target =
            Target { basis, synthesis, epsilon: 0.05, optimisation: (seed / 6 % 3) as u8, ..Target::default() };
        let (before, input) = (random_block(seed as u64), random_state(&mut seeded(1), QUBITS));
        let after = compiled(before.clone(), &target);
        let distance = distance_up_to_phase(&run_dense(&before, &input), &run_dense(&after.circuit.body, &input));
        assert!(distance <= after.synthesis_error + 1e-12 && after.synthesis_error <= 0.05, "{target}: {distance}");
        for op in after.circuit.body.flat_ops().iter().filter_map(Op::as_gate) {
            assert!(match basis {
                Basis::Toffoli => op.gate != Gate::GlobalPhase,
                Basis::Cx => op.gate == Gate::Cx || op.gate.arity() == 1,
                Basis::CliffordT => "h s sdg t tdg x y z cx cz".split(' ').any(|name| name == op.gate.name()),
            });
        }
    }
}

#[test]
fn gates_cancel_and_merge_through_those_they_commute_with() {
    let body = Builder::new().block("main", [3], |b, _| {
        b.rotate(Gate::Rz, Angle::pi(1, 7), &[0]);
        b.cx(0, 1);
        b.cx(2, 1);
        b.rotate(Gate::P, Angle::pi(3, 28), &[0]);
        b.cx(0, 1);
    });
    assert_eq!(apply(body, Cancel::default()).ops(), [Op::gate(Gate::T, &[0]), Op::gate(Gate::Cx, &[2, 1])]);
}

#[test]
fn paired_toffolis_and_those_that_share_a_control_take_four_t_each() {
    let target = Target { basis: Basis::CliffordT, ..Target::default() };
    let t_count = |body: Arc<Block>| Counts::of(&compiled(body, &target).circuit.body).t_count;
    let row =
        Builder::new().block("main", [21], |b, _| (0..10).for_each(|i| b.gate(Gate::Cswap, &[20, 2 * i, 2 * i + 1])));
    assert_eq!(t_count(row), 4 * 10 + 3);
    let pair = Builder::new().block("main", [4], |b, _| b.within(|b| b.ccx(0, 1, 2), |b| b.cx(2, 3)));
    assert_eq!(t_count(pair), 8);
}

#[test]
fn flattening_only_the_small_blocks_preserves_random_circuits() {
    for seed in 0..20 {
        let part = random_block(seed);
        let before = Builder::new().block("main", [QUBITS], |b, [all]| (0..40).for_each(|_| b.call(&part, &[all])));
        let circuit = Circuit::new(vec![Register::input("q", QUBITS, "")], Vec::new(), resolve(&before, true));
        // As if the lowered circuit were just too large to flatten whole.
        let after = super::flatten::flatten(&circuit, 2_000_001);
        assert!(after.uses().len() == 2, "seed {seed}");
        let input = random_state(&mut seeded(seed), QUBITS);
        assert!(distance_up_to_phase(&run_dense(&before, &input), &run_dense(&after, &input)) < 1e-12, "seed {seed}");
    }
}

#[test]
fn scratch_stays_in_the_t_state_between_calls() {
    let b = Builder::new();
    let part = b.block("part", [4], |b, _| b.with_and(&[0, 1, 2], |b, all| b.cx(all, 3)));
    let before = b.block("main", [QUBITS], |b, [all]| {
        [0, 1, 0].iter().for_each(|from| b.call(&part, &[all.slice(*from..from + 4)]))
    });
    let lowered = apply(resolve(&before, true), Lower { basis: Basis::CliffordT, qasm: QasmVersion::Three });
    let after = apply(lowered.clone(), super::keep_t_states::KeepTStates::default());
    assert_eq!([&lowered, &after].map(|block| Counts::of(block).t_count), [3 * 2 * 8, 3 * 2 * 6 + 2 * 2]);
    let input = random_state(&mut seeded(0), QUBITS);
    assert!(distance_up_to_phase(&run_dense(&before, &input), &run_dense(&after, &input)) < 1e-12);
}
