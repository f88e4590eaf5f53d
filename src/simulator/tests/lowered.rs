//! Lowered circuits must branch no more than the circuits they came from.

use super::super::fuse::fuse;
use super::super::lift::ToffoliRecovery;
use super::super::step::Step;
use super::*;
use Gate::{Cx, H, T, Tdg};

fn steps(qubits: usize, ops: &[Op]) -> Vec<Step> {
    let mut recovery = ToffoliRecovery::new(qubits);
    ops.iter().for_each(|op| Step::of_gate(op.as_gate().unwrap(), &mut |step| recovery.push(step)));
    recovery.flush_all();
    fuse(recovery.take(), Options::default().negligible).0
}

/// Nielsen and Chuang's circuit.
fn toffoli([a, b, t]: [Qubit; 3]) -> Vec<Op> {
    #[rustfmt::skip]
    let gates: [(Gate, &[Qubit]); 15] = [
        (H, &[t]), (Cx, &[b, t]), (Tdg, &[t]), (Cx, &[a, t]), (T, &[t]), (Cx, &[b, t]), (Tdg, &[t]), (Cx, &[a, t]),
        (T, &[b]), (T, &[t]), (H, &[t]), (Cx, &[a, b]), (T, &[a]), (Tdg, &[b]), (Cx, &[a, b]),
    ];
    gates.map(|(gate, qubits)| Op::gate(gate, qubits)).into()
}

#[test]
fn toffolis_do_not_branch_when_neighbouring_h_gates_cancel() {
    for seed in 0..40 {
        let (mut rng, mut original, mut lowered) = (seeded(seed), Vec::new(), Vec::<Op>::new());
        for _ in 0..40 {
            let qubits = distinct::<3>(&mut rng, 7);
            let gate = [Gate::X, Cx, Gate::Ccx, Gate::Ccx][rng.random_range(0..4)];
            original.push(Op::gate(gate, &qubits[..gate.arity()]));
            for op in if gate == Gate::Ccx { toffoli(qubits) } else { original[original.len() - 1..].to_vec() } {
                let target = op.as_gate().unwrap().targets()[0];
                let latest = lowered.iter().rposition(|other| other.as_gate().unwrap().qubits().contains(&target));
                match latest.filter(|&at| op == Op::gate(H, &[target]) && lowered[at] == op) {
                    Some(at) => drop(lowered.remove(at)),
                    None => lowered.push(op),
                }
            }
        }
        assert!(!steps(7, &lowered).iter().any(Step::branches), "seed {seed}");
        let input = random_state(&mut rng, 7);
        let state = only_state(&circuit(7, [0, 0], lowered), sparse(7, &input), &Options::default());
        assert!(distance(&dense(&state), &run_dense(&circuit(7, [0, 0], original).body, &input)) < 1e-14);
    }
}

#[test]
fn t_gates_that_cancel_between_two_toffolis_leave_two_toffolis() {
    // Both share the control 0 and the target 3. The phases on 3 and on 0 ⊕ 3 have cancelled, as have the H gates.
    let half = |b: Qubit, first: Gate| {
        let gates: [(Gate, &[Qubit]); 6] =
            [(Cx, &[b, 3]), (first, &[3]), (Cx, &[0, 3]), (first.inverse(), &[3]), (Cx, &[b, 3]), (Cx, &[0, 3])];
        gates.map(|(gate, qubits)| Op::gate(gate, qubits))
    };
    let ops =
        [&[Op::gate(H, &[3])][..], &half(1, T), &toffoli([0, 2, 1]), &half(1, Tdg), &[Op::gate(H, &[3])]].concat();
    let found = steps(4, &ops);
    assert!(!found.iter().any(Step::branches), "{found:?}");
}

#[test]
fn a_lowered_controlled_rotation_is_one_step_that_spares_rows_with_the_control_off() {
    let mut rng = seeded(1);
    let word: Vec<Op> =
        (0..150).flat_map(|_| [H, [T, Tdg][rng.random_range(0..2)]]).map(|gate| Op::gate(gate, &[1])).collect();
    let back: Vec<Op> = word.iter().rev().map(|op| op.inverse().unwrap()).collect();
    let found = steps(2, &[word, vec![Op::gate(Cx, &[0, 1])], back, vec![Op::gate(Cx, &[0, 1])]].concat());
    let branching: Vec<&Step> = found.iter().filter(|step| step.branches()).collect();
    let [Step::Mux(mux)] = branching[..] else { panic!("{found:?}") };
    assert!(mux.controls[..] == [0] && !super::super::step::branches(&mux.cases[0]));
}

#[test]
fn a_rotation_that_shares_its_last_h_with_a_toffoli_spares_the_same_rows() {
    // CH and then a Toffoli, on target 3, with H·S†·H between them rewritten as S·H·S.
    let on_target = |gate| Op::gate(gate, &[3]);
    let mut ops = [Gate::S, H, T].map(on_target).to_vec();
    ops.push(Op::gate(Cx, &[0, 3]));
    ops.extend([T, H, Gate::S].map(on_target));
    ops.extend(toffoli([1, 2, 3]).split_off(1));
    // Changing the controls ends the fusion of later gates with the rotation.
    ops.insert(ops.len() - 5, Op::gate(Gate::Ccx, &[1, 2, 0]));
    ops.push(Op::gate(Cx, &[3, 1]));
    let found = steps(4, &ops);
    let branching: Vec<&Step> = found.iter().filter(|step| step.branches()).collect();
    let [Step::Mux(mux)] = branching[..] else { panic!("{found:?}") };
    assert!(!super::super::step::branches(&mux.cases[0]));
}

#[test]
fn runs_of_h_and_t_between_toffolis_match_the_dense_simulator() {
    for seed in 0..400 {
        let (mut rng, mut ops) = (seeded(seed), Vec::new());
        for _ in 0..8 {
            let qubits = distinct::<3>(&mut rng, 4);
            let single = |rng: &mut rand_chacha::ChaCha8Rng| [H, H, T, Gate::S, Gate::X][rng.random_range(0..5)];
            ops.extend((0..rng.random_range(0..6)).map(|_| Op::gate(single(&mut rng), &qubits[2..])));
            ops.extend(toffoli(qubits).into_iter().filter(|_| rng.random_bool(0.9)));
        }
        let (circuit, input) = (circuit(4, [0, 0], ops), random_state(&mut rng, 4));
        let state = only_state(&circuit, sparse(4, &input), &either_form(&mut rng));
        assert!(distance(&dense(&state), &run_dense(&circuit.body, &input)) < 1e-12, "seed {seed}");
    }
}
