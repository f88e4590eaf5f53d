//! Propagating the values of qubits that are known to be 0 or 1.

use super::Pass;
use crate::circuit::{Action, Gate, GateOp, Op, Qubit};

/// For a whole flat circuit only: it starts from what is known at the circuit's start.
pub struct KnownValues {
    values: Vec<Option<bool>>,
}

impl KnownValues {
    /// `zero` says, for each qubit, whether it starts at zero.
    pub fn new(zero: impl Iterator<Item = bool>) -> Self {
        Self { values: zero.map(|zero| zero.then_some(false)).collect() }
    }

    fn value(&self, qubit: Qubit) -> Option<bool> {
        self.values[qubit as usize]
    }

    fn set(&mut self, qubit: Qubit, value: Option<bool>) {
        self.values[qubit as usize] = value;
    }

    fn add(&mut self, op: GateOp, out: &mut Vec<Op>) {
        let symmetric = matches!(op.gate, Gate::Cz | Gate::Cp);
        let controls = if symmetric { op.qubits() } else { op.controls() };
        if controls.iter().any(|qubit| self.value(*qubit) == Some(false)) {
            return;
        }
        if let Some(set) = controls.iter().find(|qubit| self.value(**qubit) == Some(true))
            && let Some(smaller) = Gate::find(op.gate.action(), op.gate.controls() - 1)
        {
            let rest: Vec<Qubit> = op.qubits().iter().copied().filter(|qubit| qubit != set).collect();
            self.add(GateOp::new(smaller, &rest, op.angle.clone()), out);
        } else if op.gate.action() == Action::Swap {
            self.add_swap(op, out);
        } else {
            self.add_single_target(op, out);
        }
    }

    fn add_single_target(&mut self, mut op: GateOp, out: &mut Vec<Op>) {
        let (target, before) = (op.targets()[0], self.value(op.targets()[0]));
        let after = match op.gate {
            gate if gate.action().is_diagonal() && gate.controls() == 0 && before.is_some() => return,
            gate if gate.action().is_diagonal() => before,
            Gate::X | Gate::Y => before.map(|value| !value),
            Gate::Unand if before == Some(false) => return,
            Gate::Unand => Some(false),
            _ => None,
        };
        if op.gate == Gate::Ccx && before == Some(false) {
            op.gate = Gate::And;
        }
        self.set(target, after);
        out.push(Op::Gate(op));
    }

    fn add_swap(&mut self, op: GateOp, out: &mut Vec<Op>) {
        let [mut from, mut to] = [op.targets()[0], op.targets()[1]];
        if self.value(from) == Some(false) {
            (from, to) = (to, from);
        }
        let (moved, replaced) = (self.value(from), self.value(to));
        if moved.is_some() && moved == replaced {
            return;
        }
        if replaced == Some(false) {
            let copy = if op.controls().is_empty() { Gate::Cx } else { Gate::And };
            out.push(Op::gate(copy, &[op.controls(), &[from, to]].concat()));
            out.push(Op::gate(Gate::Cx, &[to, from]));
        } else {
            out.push(Op::Gate(op.clone()));
        }
        let certain = op.controls().is_empty();
        self.set(from, replaced.filter(|_| certain));
        self.set(to, moved.filter(|_| certain));
    }
}

impl Pass for KnownValues {
    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        let mut out = Vec::with_capacity(ops.len());
        for op in ops {
            match op {
                Op::Gate(gate) => {
                    self.add(gate, &mut out);
                    continue;
                }
                Op::Zero(..) | Op::Reset(_) => op.for_each_qubit(&mut |qubit| self.set(qubit, Some(false))),
                Op::Measure { .. } => {}
                _ => op.for_each_qubit(&mut |qubit| self.set(qubit, None)),
            }
            out.push(op);
        }
        out
    }
}
