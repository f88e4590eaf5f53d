//! Tests for equality and for zero.

use super::xor;
use crate::circuit::{Builder, Minimize, Qubit, Reg};

/// Turns each qubit of `entry` into "equals that qubit of `x`".
pub fn compute_agreement(b: &mut Builder, entry: Reg, x: Reg) {
    xor(b, x, entry);
    entry.iter().for_each(|qubit| b.x(qubit));
}

/// The scratch that [`compute_all`] keeps for `len` inputs.
pub fn all_scratch(b: &Builder, len: usize) -> usize {
    if b.minimize() == Minimize::Qubits { 0 } else { len.saturating_sub(2) }
}

/// result = the AND of `inputs`, as a balanced tree in the scratch `tree`, which has [`all_scratch`] qubits or more.
pub fn compute_all(b: &mut Builder, inputs: Reg, tree: Reg, result: Qubit) {
    let tree = tree.slice(0..all_scratch(b, inputs.len()));
    b.shared("equal", &[], [inputs, tree, result.into()], |b, [inputs, tree, result]| {
        let items: Vec<Qubit> = inputs.iter().chain(tree.iter()).chain(result.iter()).collect();
        match inputs.len() {
            1 => b.cx(inputs.at(0), result.at(0)),
            len if tree.is_empty() => b.with_two_factors(&items[..len], |b, [p, q]| b.and(p, q, result.at(0))),
            len => (0..len - 1).for_each(|i| b.and(items[2 * i], items[2 * i + 1], items[len + i])),
        }
    });
}

/// Runs `body` with a qubit that holds "`entry` equals `x`". `body` must not use the two registers.
pub fn with_equal(b: &mut Builder, entry: Reg, x: Reg, body: impl FnOnce(&mut Builder, Qubit)) {
    b.within(|b| compute_agreement(b, entry, x), |b| with_all(b, &Vec::from_iter(entry.iter()), body));
}

/// Runs `body` with a qubit that holds "all these registers are zero". `body` must not use them.
pub fn with_zero(b: &mut Builder, regs: &[Reg], body: impl FnOnce(&mut Builder, Qubit)) {
    let bits: Vec<Qubit> = regs.iter().flat_map(|reg| reg.iter()).collect();
    b.within(|b| bits.iter().for_each(|qubit| b.x(*qubit)), |b| with_all(b, &bits, body));
}

/// [`Builder::with_and`] for a `body` that does not use the bits, so that they need not be restored for it.
fn with_all(b: &mut Builder, bits: &[Qubit], body: impl FnOnce(&mut Builder, Qubit)) {
    match b.minimize() {
        Minimize::Qubits if bits.len() > 2 => b.with_two_factors(bits, |b, factors| b.with_and(&factors, body)),
        _ => b.with_and(bits, body),
    }
}
