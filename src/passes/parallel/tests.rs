use super::side_by_side;
use crate::circuit::testing::seeded;
use crate::circuit::{Action, Block, Builder, Circuit, Cost, Counts, Op, Qubit, Reg, Register, depth};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use std::sync::Arc;

/// Runs classical gates on 64 inputs at once, and checks every zero mark on the way.
fn run(block: &Block, inputs: &[u64]) -> Vec<u64> {
    let mut wires = inputs.to_vec();
    wires.resize(block.width(), 0);
    block.walk(&mut |op| match op {
        Op::Gate(gate) if gate.gate.action() == Action::X => {
            wires[gate.targets()[0] as usize] ^= gate.controls().iter().fold(!0, |all, at| all & wires[*at as usize]);
        }
        Op::Zero(reg, _) => assert!(reg.iter().all(|qubit| wires[qubit as usize] == 0)),
        other => panic!("unexpected {other:?}"),
    });
    assert!(wires.split_off(inputs.len()).iter().all(|work| *work == 0));
    wires
}

/// Rows of gates, rows of calls on a common first operand that the callee may or may not change, and nested scopes.
fn random_steps(b: &mut Builder, rng: &mut impl Rng, qubits: &[Qubit], callees: &[Arc<Block>], nesting: usize) {
    for _ in 0..3 {
        let mut qubits = qubits.to_vec();
        qubits.shuffle(rng);
        let (common, others) = (qubits[0], &qubits[1..]);
        match (rng.random_range(0..5), callees.choose(rng)) {
            (0 | 1, Some(callee)) => others.chunks_exact(callee.params() - 1).for_each(|own| {
                b.call(callee, &Vec::from_iter([&common].into_iter().chain(own).copied().map(Reg::from)));
            }),
            (2, _) if nesting > 0 && others.len() > 4 => b.with_and(&qubits[..3], |b, all| {
                b.controlled(all, |b| random_steps(b, rng, &qubits[3..], callees, nesting - 1));
            }),
            (3, _) => b.flags(1, |b, flag| b.within(|b| b.cx(common, flag.at(0)), |b| b.cx(flag.at(0), others[0]))),
            _ => others.chunks_exact(2).for_each(|pair| b.ccx(common, pair[0], pair[1])),
        }
    }
}

#[test]
fn random_call_trees_keep_their_map_and_their_toffolis() {
    let mut fanned_out = 0;
    for seed in 0..200 {
        let (rng, mut blocks) = (&mut seeded(seed), Vec::new());
        for width in [3, 4, 9, 40] {
            let block = Builder::new().block("random", [width], |b, [all]| {
                random_steps(b, rng, &Vec::from_iter(all.iter()), &blocks, 2);
            });
            blocks.push(block);
        }
        let (before, inputs) = (&blocks[3], Vec::from_iter((0..40).map(|_| rng.random())));
        let after = side_by_side(before);
        assert_eq!(run(&after, &inputs), run(before, &inputs), "seed {seed}");
        assert_eq!(Counts::of(&after).toffoli, Counts::of(before).toffoli);
        fanned_out += usize::from(Counts::of(&after).cx > Counts::of(before).cx);
    }
    assert!(fanned_out > 100);
}

#[test]
fn independent_scopes_run_at_once_and_dependent_ones_share_their_scratch() {
    let shape = |stride: usize| {
        let body = Builder::new().block("main", [40], |b, [all]| {
            for first in (0..10).map(|i| i * stride) {
                b.with_and(&Vec::from_iter(all.slice(first..first + 3).iter()), |b, and| b.cx(and, all.at(first + 3)));
            }
        });
        let circuit = Circuit::new(vec![Register::input("q", 40, "")], Vec::new(), side_by_side(&body));
        (depth(&circuit, Cost::STEPS), circuit.qubits() - 40)
    };
    assert_eq!([shape(4), shape(0)], [(5, 20), (50, 2)]);
}
