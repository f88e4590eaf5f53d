//! Recognising the conditional gates that follow the measurement of a temporary AND.

use super::step::Ones;
use crate::circuit::{Gate, Op, Qubit};

/// What a branch does where the measured qubit is 1.
pub struct Correction {
    /// The qubits of each Z and CZ.
    pub signs: Vec<Ones>,
    /// Whether it applies X to the measured qubit.
    pub clears: bool,
}

impl Correction {
    /// `None` if the arm has anything but Z and CZ on other qubits, and one X on `measured`.
    pub fn of(arm: &[Op], measured: Qubit) -> Option<Self> {
        let mut correction = Self { signs: Vec::new(), clears: false };
        for op in &with_cz_restored(arm) {
            match op {
                Op::Gate(gate) if gate.gate == Gate::X && gate.qubits() == [measured] && !correction.clears => {
                    correction.clears = true
                }
                Op::Gate(gate) if matches!(gate.gate, Gate::Z | Gate::Cz) && !gate.qubits().contains(&measured) => {
                    correction.signs.push(Ones::of(gate.qubits()))
                }
                Op::Zero(..) | Op::Barrier(_) => {}
                _ => return None,
            }
        }
        Some(correction)
    }
}

/// Turns H·CX·H, which is how the `cx` basis writes a CZ, back into one.
fn with_cz_restored(ops: &[Op]) -> Vec<Op> {
    let mut restored = Vec::with_capacity(ops.len());
    for op in ops {
        restored.push(op.clone());
        if let [.., Op::Gate(before), Op::Gate(cx), Op::Gate(after)] = &restored[..]
            && [before.gate, cx.gate, after.gate] == [Gate::H, Gate::Cx, Gate::H]
            && [before.qubits(), after.qubits()] == [cx.targets(); 2]
        {
            let cz = Op::gate(Gate::Cz, cx.qubits());
            restored.splice(restored.len() - 3.., [cz]);
        }
    }
    restored
}
