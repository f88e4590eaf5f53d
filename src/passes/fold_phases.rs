//! Phase folding of Clifford+T circuits, by tzap: T gates on the same parity or the same Pauli axis are merged.

use super::Pass;
use crate::circuit::{Gate, GateOp, Op, Qubit};
use rustc_hash::FxHashMap;
use tzap::cancel::CancelGates;
use tzap::circuit::{Circuit, Gate as Foreign};
use tzap::pass::{Pass as _, count_t};
use tzap::phase_fold_pauli::PhaseFoldPauli;
use tzap::phase_fold_rand::PhaseFoldRand;

/// A round that saves less than this share of the T gates is the last.
const WORTHWHILE_SHARE: f64 = 0.002;

/// These two bound the memory. Folding on Pauli axes keeps a row of bits, one per qubit, for each qubit and each T gate.
const LONGEST_STRETCH: usize = 1 << 21;
const MOST_PAULI_WORK: u64 = 1 << 31;

/// Folds each stretch of gates between two other steps. Zero marks go, since T gates move across them.
pub struct FoldPhases;

impl Pass for FoldPhases {
    fn run(&mut self, mut ops: Vec<Op>) -> Vec<Op> {
        ops.retain(|op| !matches!(op, Op::Zero(..)));
        let mut out = Vec::with_capacity(ops.len());
        let stretches = ops.chunk_by(|a, b| a.as_gate().is_some() && b.as_gate().is_some());
        for stretch in stretches.flat_map(|stretch| stretch.chunks(LONGEST_STRETCH)) {
            match folded(stretch) {
                Some(folded) => out.extend(folded),
                None => out.extend_from_slice(stretch),
            }
        }
        out
    }
}

/// `None` where there is nothing to fold.
fn folded(stretch: &[Op]) -> Option<Vec<Op>> {
    let gates = || stretch.iter().filter_map(Op::as_gate);
    gates().filter(|op| matches!(op.gate, Gate::T | Gate::Tdg)).nth(1)?;
    // tzap gets only the qubits in use.
    let (mut numbers, mut qubits) = (FxHashMap::default(), Vec::new());
    let mut circuit = Circuit::new(0);
    for op in gates() {
        let mut number = |at: usize| {
            *numbers.entry(op.qubits()[at]).or_insert_with(|| {
                qubits.push(op.qubits()[at]);
                qubits.len() as Qubit - 1
            })
        };
        export(op.gate, number(0), number(op.gate.arity() - 1), &mut circuit.gates)?;
    }
    circuit.num_qubits = qubits.len();
    loop {
        let before = count_t(&circuit);
        circuit = PhaseFoldRand.run(&CancelGates.run(&circuit));
        if circuit.num_qubits as u64 * circuit.num_qubits.max(circuit.gates.len()) as u64 <= MOST_PAULI_WORK {
            circuit = PhaseFoldPauli.run(&circuit);
        }
        circuit = CancelGates.run(&circuit);
        if (before - count_t(&circuit).min(before)) as f64 <= WORTHWHILE_SHARE * before as f64 {
            break;
        }
    }
    circuit.gates.iter().map(|gate| Some(Op::Gate(import(gate)?.renamed(|number| qubits[number as usize])))).collect()
}

fn export(gate: Gate, control: Qubit, target: Qubit, out: &mut Vec<Foreign>) -> Option<()> {
    if gate == Gate::Y {
        out.push(Foreign::z(target));
    }
    out.push(match gate {
        Gate::X | Gate::Y => Foreign::x(target),
        Gate::Z => Foreign::z(target),
        Gate::H => Foreign::h(target),
        Gate::S => Foreign::s(target),
        Gate::Sdg => Foreign::sdg(target),
        Gate::T => Foreign::t(target),
        Gate::Tdg => Foreign::tdg(target),
        Gate::Cx => Foreign::cnot { control, target },
        Gate::Cz => Foreign::cz { control, target },
        _ => return None,
    });
    Some(())
}

fn import(gate: &Foreign) -> Option<GateOp> {
    let (gate, qubits): (Gate, &[Qubit]) = match *gate {
        Foreign::x(target) => (Gate::X, &[target]),
        Foreign::z(target) => (Gate::Z, &[target]),
        Foreign::h(target) => (Gate::H, &[target]),
        Foreign::s(target) => (Gate::S, &[target]),
        Foreign::sdg(target) => (Gate::Sdg, &[target]),
        Foreign::t(target) => (Gate::T, &[target]),
        Foreign::tdg(target) => (Gate::Tdg, &[target]),
        Foreign::cnot { control, target } => (Gate::Cx, &[control, target]),
        Foreign::cz { control, target } => (Gate::Cz, &[control, target]),
        _ => return None,
    };
    Some(GateOp::new(gate, qubits, None))
}
