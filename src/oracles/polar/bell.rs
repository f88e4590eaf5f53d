//! Making and recognising the Bell pair Σ_x |x⟩|x⟩/√d of two registers.

use crate::arithmetic::{compute_agreement, xor};
use crate::circuit::{Builder, Gate, Qubit, Reg};

/// Up to this n a test leaves the standard basis only where the values agree. That costs 4n T gates more, and keeps a
/// simulated state from growing d-fold.
const MOST_SPARSE_QUBITS: usize = 12;

pub fn prepare(b: &mut Builder, first: Reg, second: Reg) {
    b.shared("bell_pair", &[], [first, second], |b, [first, second]| {
        first.iter().for_each(|qubit| b.h(qubit));
        xor(b, first, second);
    });
}

/// Runs `body` with a qubit that holds "the registers are a Bell pair, and all `conditions` are 1", in 4n Toffolis. A
/// Bell pair is the state in which the two values agree, and the common value is uniform.
pub fn with_bell_pair(
    b: &mut Builder,
    first: Reg,
    second: Reg,
    conditions: Reg,
    body: impl FnOnce(&mut Builder, Qubit),
) {
    let when_agreeing = |b: &mut Builder, agree: Qubit| {
        let to_uniform_test = |b: &mut Builder| {
            for qubit in first.iter() {
                if first.len() <= MOST_SPARSE_QUBITS {
                    b.gate(Gate::Ch, &[agree, qubit])
                } else {
                    b.h(qubit)
                }
                b.x(qubit);
            }
        };
        b.within(to_uniform_test, |b| b.with_and(&Vec::from_iter(first.iter().chain([agree])), body));
    };
    let inputs: Vec<Qubit> = second.iter().chain(conditions.iter()).collect();
    b.within(|b| compute_agreement(b, second, first), |b| b.with_and(&inputs, when_agreeing));
}
