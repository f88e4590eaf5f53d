//! Erasing ANDs by measurement (Gidney, "Halving the cost of quantum addition").

use super::Pass;
use crate::circuit::{Bit, BitRegister, Branch, Circuit, Gate, Op, Qubit};
use crate::spec::QasmVersion;
use rustc_hash::FxHashMap;

/// Measured in the X basis, a qubit that holds a·b leaves the phase (−1)^(ab) on outcome 1, which a CZ takes back.
pub struct MeasureAnds<'a> {
    pub first_bit: Bit,
    /// Whether each qubit has a bit of its own, so that measurements can run side by side. If not, one bit takes every
    /// outcome in turn.
    pub apart: bool,
    /// The bits taken so far.
    pub bits: &'a mut FxHashMap<Option<Qubit>, Bit>,
}

/// The registers for that many outcome bits. OpenQASM 2 can test whole registers only.
pub fn outcome_registers(circuit: &Circuit, bits: usize, qasm: QasmVersion) -> Vec<BitRegister> {
    let register = |name: &str, len: usize| BitRegister { name: circuit.unused_name(name), len, internal: true };
    match (bits, qasm) {
        (0, _) => Vec::new(),
        (1, _) | (_, QasmVersion::Three) => vec![register("outcome", bits)],
        _ => (0..bits).map(|i| register(&format!("outcome{i}"), 1)).collect(),
    }
}

impl Pass for MeasureAnds<'_> {
    // OpenQASM 2 has no branch inside a branch.
    const IN_BRANCHES: bool = false;

    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        let mut out = Vec::with_capacity(ops.len());
        for op in ops {
            let Some(gate) = op.as_gate().filter(|gate| gate.gate == Gate::Unand) else {
                out.push(op);
                continue;
            };
            let next = self.first_bit + self.bits.len() as Bit;
            let bit = *self.bits.entry(self.apart.then_some(gate.targets()[0])).or_insert(next);
            let then = vec![Op::gate(Gate::Cz, gate.controls()), Op::gate(Gate::X, gate.targets())];
            out.extend([
                Op::gate(Gate::H, gate.targets()),
                Op::Measure { qubit: gate.targets()[0], bit },
                Op::If(Box::new(Branch { condition: vec![(bit, true)], then, otherwise: Vec::new() })),
            ]);
        }
        out
    }
}
