//! Writing a circuit's [spread bit](Circuit::spread_bit) as one bit per work qubit.

use crate::circuit::{Bit, BitRegister, Circuit};
use crate::spec::QasmVersion;
use rustc_hash::FxHashMap;

pub(super) struct SpreadBit {
    pub bit: Bit,
    /// They take the place of the bit's own register. OpenQASM 2 can test whole registers only, so it has one per bit.
    pub registers: Vec<BitRegister>,
    /// By the name of the work qubit.
    places: FxHashMap<String, usize>,
    /// The place of the last measurement.
    current: usize,
}

impl SpreadBit {
    pub fn of(circuit: &Circuit, version: QasmVersion) -> Option<Self> {
        let (bit, own) = (circuit.spread_bit?, circuit.bit_registers.last()?);
        let (work, len) = (circuit.work_name(), (circuit.qubits() - circuit.body.params()).max(1));
        let single = |i: usize| BitRegister { name: circuit.unused_name(&format!("{}{i}", own.name)), ..own.clone() };
        let registers = match version {
            QasmVersion::Three => vec![BitRegister { len, ..own.clone() }],
            QasmVersion::Two => (0..len).map(single).collect(),
        };
        Some(Self { bit, registers, places: (0..len).map(|i| (format!("{work}[{i}]"), i)).collect(), current: 0 })
    }

    /// The name of the bit that takes this qubit's outcome, and that the next branch tests.
    pub fn measure(&mut self, qubit: &str) -> String {
        self.current = self.places.get(qubit).copied().unwrap_or(0);
        format!("{}[{}]", self.register().name, self.current % self.register().len)
    }

    /// The register of the last outcome.
    pub fn register(&self) -> &BitRegister {
        &self.registers[self.current % self.registers.len()]
    }
}
