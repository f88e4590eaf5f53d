use super::*;
use crate::circuit::testing::{distance_up_to_phase, random_gates, random_state, run_dense, seeded};
use crate::circuit::{Angle, BitRegister, Block, Branch, Circuit, Gate, Op, Register};
use crate::simulator::step::Step;
use Gate::{Cx, Cz, H, S, T, Tdg, X};
use num_complex::Complex64;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use std::sync::Arc;

fn circuit(qubits: usize, ops: Vec<Op>) -> Circuit {
    let bits = vec![BitRegister { name: "m".into(), len: 1, internal: true }];
    Circuit::new(vec![Register::input("q", qubits, "")], bits, Arc::new(Block::new("test", [qubits, 0, 0], ops, 0.0)))
}

fn gates(list: &[(Gate, &[Qubit])]) -> Vec<Op> {
    list.iter().map(|(gate, qubits)| Op::gate(*gate, qubits)).collect()
}

/// A Toffoli but for phases.
fn and([a, b, y]: [Qubit; 3]) -> Vec<Op> {
    let y = &[y];
    gates(&[(H, y), (T, y), (Cx, &[b, y[0]]), (Tdg, y), (Cx, &[a, y[0]]), (T, y), (Cx, &[b, y[0]]), (Tdg, y), (H, y)])
}

fn apply(state: &mut [Complex64], step: &Step) {
    let Some(target) = step.target().or(step.controls().last().copied()) else { return };
    let (mux, bit) = (step.clone().into_mux(target), 1 << target);
    for low in (0..state.len()).filter(|index| index & bit == 0) {
        let pattern: usize = mux.controls.iter().enumerate().map(|(place, qubit)| (low >> qubit & 1) << place).sum();
        [state[low], state[low | bit]] = mux.cases[pattern].map(|row| row[0] * state[low] + row[1] * state[low | bit]);
    }
}

#[test]
fn regrouping_keeps_the_map_of_any_circuit() {
    for seed in 0..1500 {
        let (rng, mut ops, mut qubits) = (&mut seeded(seed), Vec::new(), Vec::from_iter(0..6));
        for _ in 0..14 {
            qubits[..rng.random_range(2..=6)].shuffle(rng);
            match rng.random_range(0..8) {
                0 => ops.extend(random_gates(rng, 6, 2)),
                1..4 => ops.extend(and([qubits[0], qubits[1], qubits[2]]).into_iter().filter(|_| rng.random_bool(0.9))),
                _ => ops.extend(
                    [H, S, X, Cx, Cx, Cz].choose(rng).map(|gate| Op::gate(*gate, &qubits[3 - gate.arity()..3])),
                ),
            }
        }
        let (circuit, input) = (circuit(6, ops), random_state(rng, 6));
        let mut state = input.clone();
        Straightened::new(&circuit, seed % 4 > 0, 0.0).unwrap().steps.iter().for_each(|step| apply(&mut state, step));
        assert!(distance_up_to_phase(&state, &run_dense(&circuit.body, &input)) < 1e-11, "seed {seed}");
    }
}

#[test]
fn t_gates_that_were_folded_across_a_read_leave_classical_gates() {
    // The first T gates of the first AND and of the third turn about one axis, and have been merged.
    let (first, read, middle) = (and([0, 1, 2]), gates(&[(Cx, &[2, 3])]), and([0, 4, 2]));
    let mut ops = [&first[..], &read, &middle, &read, &first].concat();
    ops[2 * first.len() + 3] = Op::gate(S, &[2]);
    ops.remove(1);
    let straightened = Straightened::new(&circuit(5, ops), true, 0.0).unwrap();
    assert!(!straightened.steps.iter().any(Step::branches), "{:?}", straightened.steps);
}

fn from_zero(outputs: impl IntoIterator<Item = UBig>) -> Vec<Transition> {
    outputs.into_iter().map(|output| Transition { input: UBig::ZERO, output }).collect()
}

fn amplitudes(circuit: &Circuit, joins: bool, outputs: impl IntoIterator<Item = UBig>) -> Vec<Amplitude> {
    let straightened = Straightened::new(circuit, joins, 0.0).unwrap();
    PathSampler::new(&straightened, &Endpoints::default(), 0.0, 0).amplitudes(&from_zero(outputs), &|_| ())
}

#[test]
fn amplitudes_far_below_the_range_of_floats_keep_their_precision() {
    // Qubit 0 is 1 with amplitude 2^-64, and then 4,000 others are uniform.
    let mut ops = vec![Op::rotation(Gate::Ry, Angle::for_probability(1u8, UBig::ONE << 128), &[0])];
    ops.extend((1..=4000).map(|qubit| Op::gate(Gate::Ch, &[0, qubit])));
    ops.push(Op::gate(S, &[4000]));
    let found = amplitudes(&circuit(4001, ops), false, [(UBig::ONE << 4000) + 1u8, UBig::ZERO, UBig::from(2u8)]);
    assert!((found[0].in_units(-2064) - Complex64::I).norm() < 1e-12);
    assert_eq!([found[1].in_units(0), found[2].in_units(0)], [Complex64::ONE, Complex64::ZERO]);
}

#[test]
fn one_path_stands_for_all_through_a_flag_that_is_used_again_and_again() {
    // Each round tosses qubit 0, copies it, and takes both back: 2^200 paths lead to each output.
    let toss = |sign: f64| Op::rotation(Gate::Ry, Angle::radians(sign), &[0]);
    let round = |_| {
        [
            toss(1.0),
            Op::gate(Cx, &[0, 1]),
            Op::gate(Gate::Ccx, &[0, 1, 2]),
            Op::gate(Cx, &[0, 2]),
            Op::gate(Cx, &[0, 1]),
            toss(-1.0),
        ]
    };
    let ops = (0..200).flat_map(round).chain([toss(1.0)]).collect();
    let found = amplitudes(&circuit(3, ops), false, [0u8, 1, 2].map(UBig::from));
    for (found, wanted) in found.iter().zip([0.5f64.cos(), 0.5f64.sin(), 0.0]) {
        assert!((found.in_units(0) - wanted).norm() < 1e-12);
    }
}

#[test]
fn a_measured_and_keeps_its_amplitudes_only_with_its_correction() {
    let norm = |then: Vec<Op>| {
        let mut ops = gates(&[(H, &[0]), (H, &[1]), (Gate::Ccx, &[0, 1, 2]), (H, &[2])]);
        ops.push(Op::Measure { qubit: 2, bit: 0 });
        ops.push(Op::If(Box::new(Branch { condition: vec![(0, true)], then, otherwise: Vec::new() })));
        let found = amplitudes(&circuit(3, ops), true, (0..4u8).map(UBig::from));
        (found.iter().map(|amplitude| amplitude.in_units(0)).sum::<Complex64>() / 2.0).norm()
    };
    assert!((norm(gates(&[(Cz, &[0, 1]), (X, &[2])])) - 1.0).abs() < 1e-12);
    assert!(norm(gates(&[(X, &[2])])) < 0.9 && norm(gates(&[(Cz, &[0, 1])])) < 0.9);
}

#[test]
fn sums_of_products_match_the_dense_simulator() {
    for seed in 0..60 {
        let (rng, mut ops) = (&mut seeded(seed), Vec::new());
        for _ in 0..2 {
            ops.extend(
                (0..4).map(|qubit| Op::rotation(Gate::Ry, Angle::radians(rng.random_range(0.2..3.0)), &[qubit])),
            );
            let negated = rng.random_range(0..4);
            let compute = gates(&[(X, &[negated]), (Gate::Ccx, &[0, 1, 4]), (Cx, &[2, 3]), (Gate::Ccx, &[3, 4, 5])]);
            ops.extend(compute.iter().cloned());
            ops.extend([Op::rotation(Gate::P, Angle::radians(rng.random()), &[5]), Op::gate(T, &[4])]);
            ops.extend(compute.into_iter().rev());
        }
        ops.push(Op::gate(Gate::Ccx, &[0, 1, 2]));
        let (circuit, endpoints) = (circuit(6, ops), Endpoints::default());
        let mut sampler = PathSampler::new(&Straightened::new(&circuit, false, 0.0).unwrap(), &endpoints, 0.0, 0);
        let found = sampler.summed_amplitudes(&from_zero((0..64u8).map(UBig::from)), 0.0, &|_| ()).unwrap();
        let found: Vec<Complex64> = found.iter().map(|amplitude| amplitude.in_units(0)).collect();
        assert!(distance_up_to_phase(&found, &run_dense(&circuit.body, &[Complex64::ONE])) < 1e-12, "seed {seed}");
    }
}
