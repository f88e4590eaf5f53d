//! Order and equality of two registers.

use super::xor;
use crate::circuit::{Builder, Qubit, Reg};

/// The direction in which a list is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Ascending,
    Descending,
}

/// Turns each qubit of `entry` into "equals that qubit of `x`".
pub fn compute_agreement(b: &mut Builder, entry: Reg, x: Reg) {
    xor(b, x, entry);
    entry.iter().for_each(|qubit| b.x(qubit));
}

/// result = the AND of `inputs`, as a balanced tree. `tree` is scratch of two qubits fewer than `inputs`, or more.
pub fn compute_all(b: &mut Builder, inputs: Reg, tree: Reg, result: Qubit) {
    let inner = inputs.len().saturating_sub(2);
    b.shared("equal", &[], [inputs, tree.slice(0..inner), result.into()], |b, [inputs, tree, result]| {
        let items: Vec<Qubit> = inputs.iter().chain(tree.iter()).chain(result.iter()).collect();
        if inputs.len() == 1 {
            b.cx(inputs.at(0), result.at(0));
        }
        (0..inputs.len() - 1).for_each(|i| b.and(items[2 * i], items[2 * i + 1], items[inputs.len() + i]));
    });
}

/// result = "`entry` comes strictly before `x`", in n ANDs. It leaves `entry` as [`compute_agreement`] does.
/// `carries` is scratch of n − 1 qubits.
pub fn compute_precedes(b: &mut Builder, order: Order, entry: Reg, x: Reg, carries: Reg, result: Qubit) {
    b.shared("compare", &[order as usize], [entry, x, carries, result.into()], |b, [entry, x, carries, result]| {
        // The verdict on the bits up to i is x_i where they differ and the verdict below where they agree:
        // v_i = x_i ⊕ agree_i·(v_{i−1} ⊕ x_i). Carry i holds v_i ⊕ x_{i+1}. A tie starts as 1 in descending order.
        compute_agreement(b, entry, x);
        let n = x.len();
        let carry = |i: usize| if i + 1 < n { carries.at(i) } else { result.at(0) };
        let descending = order == Order::Descending;
        if descending {
            b.x(x.at(0));
        }
        b.and(entry.at(0), x.at(0), carry(0));
        if descending {
            b.x(x.at(0));
        }
        for i in 1..n {
            b.cx(x.at(i - 1), carry(i - 1));
            b.cx(x.at(i), carry(i - 1));
            b.and(entry.at(i), carry(i - 1), carry(i));
        }
        b.cx(x.at(n - 1), result.at(0));
        if descending {
            b.x(result.at(0));
        }
    });
}

/// Runs `body` with a qubit that holds "`entry` comes strictly before `x`". `body` must not use the two registers.
pub fn with_precedes(b: &mut Builder, order: Order, entry: Reg, x: Reg, body: impl FnOnce(&mut Builder, Qubit)) {
    b.scratch(x.len(), |b, work| {
        let result = work.at(0);
        b.within(|b| compute_precedes(b, order, entry, x, work.slice(1..x.len()), result), |b| body(b, result));
    });
}

/// Runs `body` with a qubit that holds "`entry` equals `x`". `body` must not use the two registers.
pub fn with_equal(b: &mut Builder, entry: Reg, x: Reg, body: impl FnOnce(&mut Builder, Qubit)) {
    let bits: Vec<Qubit> = entry.iter().collect();
    b.within(|b| compute_agreement(b, entry, x), |b| b.with_and(&bits, body));
}

/// Runs `body` with a qubit that holds "all these registers are zero". `body` must not use them.
pub fn with_zero(b: &mut Builder, regs: &[Reg], body: impl FnOnce(&mut Builder, Qubit)) {
    let bits: Vec<Qubit> = regs.iter().flat_map(|reg| reg.iter()).collect();
    b.within(|b| bits.iter().for_each(|qubit| b.x(*qubit)), |b| b.with_and(&bits, body));
}
