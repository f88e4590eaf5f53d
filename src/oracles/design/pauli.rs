//! The Pauli group, a 1-design on any number of qubits. The index (x, z) stands for X^x·Z^z.

use crate::circuit::{Builder, Gate, Reg};

pub fn prepare(b: &mut Builder, index: Reg) {
    index.iter().for_each(|qubit| b.h(qubit));
}

/// |x, z⟩|ψ⟩ → |x, z⟩ X^x Z^z |ψ⟩
pub fn apply(b: &mut Builder, index: Reg, register: Reg) {
    for (at, qubit) in register.iter().enumerate() {
        b.gate(Gate::Cz, &[index.at(register.len() + at), qubit]);
        b.cx(index.at(at), qubit);
    }
}

/// Turns the state whose amplitude at each Pauli P is ⟨row|P|column⟩ into |row⟩|column⟩.
pub fn to_matrix_entries(b: &mut Builder, index: Reg) {
    let n = index.len() / 2;
    for at in 0..n {
        b.h(index.at(n + at));
        b.cx(index.at(n + at), index.at(at));
    }
}
