//! Erasing ANDs by measurement (Gidney, "Halving the cost of quantum addition").

use super::Pass;
use crate::circuit::{Bit, Branch, Gate, Op};

/// Measured in the X basis, a qubit that holds a·b leaves the phase (−1)^(ab) on outcome 1, which a CZ takes back.
pub struct MeasureAnds {
    /// Takes every outcome in turn.
    pub bit: Bit,
}

impl Pass for MeasureAnds {
    // OpenQASM 2 has no branch inside a branch.
    const IN_BRANCHES: bool = false;

    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        let mut out = Vec::with_capacity(ops.len());
        for op in ops {
            let Some(gate) = op.as_gate().filter(|gate| gate.gate == Gate::Unand) else {
                out.push(op);
                continue;
            };
            let then = vec![Op::gate(Gate::Cz, gate.controls()), Op::gate(Gate::X, gate.targets())];
            out.extend([
                Op::gate(Gate::H, gate.targets()),
                Op::Measure { qubit: gate.targets()[0], bit: self.bit },
                Op::If(Box::new(Branch { condition: vec![(self.bit, true)], then, otherwise: Vec::new() })),
            ]);
        }
        out
    }
}
