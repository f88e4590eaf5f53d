//! The order of two registers.
//!
//! The verdict "entry < x" on the bits up to i is x_i where they differ, and the verdict below where they agree:
//! v_i = x_i ⊕ agree_i·(v_{i−1} ⊕ x_i). So the carry c_i = v_i ⊕ x_{i+1} obeys c_i = (x_i ⊕ x_{i+1}) ⊕ agree_i·c_{i−1}.
//! For descending order a tie starts as 1, and the verdict is negated.

use super::{compute_agreement, xor};
use crate::circuit::{Builder, Minimize, Qubit, Reg};
use std::ops::Range;

/// The direction in which a list is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Ascending,
    Descending,
}

fn takes_tree(b: &Builder, n: usize) -> bool {
    b.minimize() == Minimize::Depth && n > 2
}

/// The scratch that [`compute_precedes`] keeps for registers of n qubits.
pub fn precedes_scratch(b: &Builder, n: usize) -> usize {
    if takes_tree(b, n) { 3 * n - 1 } else { n - 1 }
}

/// result = "`entry` comes strictly before `x`", in n ANDs, or 2n for low depth. It leaves `entry` as
/// [`compute_agreement`] does. `work` is scratch of [`precedes_scratch`] qubits.
pub fn compute_precedes(b: &mut Builder, order: Order, entry: Reg, x: Reg, work: Reg, result: Qubit) {
    b.shared("compare", &[order as usize], [entry, x, work, result.into()], |b, [entry, x, work, result]| {
        let descending = order == Order::Descending;
        compute_agreement(b, entry, x);
        match takes_tree(b, x.len()) {
            true => carry_by_tree(b, descending, entry, x, work, result.at(0)),
            false => carry_by_chain(b, descending, entry, x, work, result.at(0)),
        }
        if descending {
            b.x(result.at(0));
        }
    });
}

fn carry_by_chain(b: &mut Builder, tie: bool, agree: Reg, x: Reg, carries: Reg, result: Qubit) {
    let n = x.len();
    let carry = |i: usize| if i + 1 < n { carries.at(i) } else { result };
    if tie {
        b.x(x.at(0));
    }
    b.and(agree.at(0), x.at(0), carry(0));
    if tie {
        b.x(x.at(0));
    }
    for i in 1..n {
        b.cx(x.at(i - 1), carry(i - 1));
        b.cx(x.at(i), carry(i - 1));
        b.and(agree.at(i), carry(i - 1), carry(i));
    }
    b.cx(x.at(n - 1), result);
}

/// Carry lookahead: a span of bits maps the carry c to generate ⊕ propagate·c, and two such maps compose to a third.
fn carry_by_tree(b: &mut Builder, tie: bool, agree: Reg, x: Reg, work: Reg, result: Qubit) {
    let n = x.len();
    // Leaf 0 is the carry into bit 0, and leaf i + 1 is bit i.
    let leaves = work.slice(0..n + 1);
    xor(b, x, leaves.slice(1..n + 1));
    xor(b, x, leaves.slice(0..n));
    if tie {
        b.x(leaves.at(0));
    }
    Lookahead { agree, leaves, spare: work.slice(n + 1..work.len()).iter(), result }.join(b, 0..n + 1);
}

struct Lookahead {
    agree: Reg,
    leaves: Reg,
    spare: Range<Qubit>,
    result: Qubit,
}

impl Lookahead {
    /// Generate, and propagate if any carry comes into the span.
    fn join(&mut self, b: &mut Builder, span: Range<usize>) -> (Qubit, Option<Qubit>) {
        if span.len() == 1 {
            return (self.leaves.at(span.start), span.start.checked_sub(1).map(|bit| self.agree.at(bit)));
        }
        // The lower part passes two gates and the upper part one, so the golden ratio balances them.
        let middle = span.start + (span.len() * 382 + 500) / 1000;
        let (low_generates, low_propagates) = self.join(b, span.start..middle);
        let (high_generates, high_propagates) = self.join(b, middle..span.end);
        let high_propagates = high_propagates.expect("only leaf 0 has no carry in");
        let mut spare = || self.spare.next().expect("a node takes two qubits at most");
        let propagates = low_propagates.map(|low| {
            let both = spare();
            b.and(high_propagates, low, both);
            both
        });
        let generates = if span.len() == self.leaves.len() { self.result } else { spare() };
        b.and(high_propagates, low_generates, generates);
        b.cx(high_generates, generates);
        (generates, propagates)
    }
}

/// Runs `body` with a qubit that holds "`entry` comes strictly before `x`". `body` must not use the two registers.
pub fn with_precedes(b: &mut Builder, order: Order, entry: Reg, x: Reg, body: impl FnOnce(&mut Builder, Qubit)) {
    precedes_then(b, order, entry, x, body, |_| {});
}

/// [`with_precedes`], and `after` once the registers are restored. It gets other scratch than the comparison, so that it
/// can start while that is being erased.
pub(super) fn precedes_then(
    b: &mut Builder,
    order: Order,
    entry: Reg,
    x: Reg,
    body: impl FnOnce(&mut Builder, Qubit),
    after: impl FnOnce(&mut Builder),
) {
    if b.minimize() == Minimize::Qubits && x.len() > 1 {
        let [less, more] = if order == Order::Ascending { [entry, x] } else { [x, entry] };
        b.scratch(1, |b, zero| b.within(|b| carry_in_place(b, zero, less, more), |b| body(b, more.at(x.len() - 1))));
        return after(b);
    }
    b.scratch_regs([1, precedes_scratch(b, x.len())], |b, [result, work]| {
        b.within(|b| compute_precedes(b, order, entry, x, work, result.at(0)), |b| body(b, result.at(0)));
        after(b);
    });
}

/// Leaves "`less` < `more`" in the top qubit of `more`, as the carry of `more` + NOT `less`. These are the majority gates
/// of the adder of Cuccaro, Draper, Kutin and Moulton.
fn carry_in_place(b: &mut Builder, zero: Reg, less: Reg, more: Reg) {
    b.shared("compare_in_place", &[], [zero, less, more], |b, [zero, less, more]| {
        for (carry, (p, q)) in zero.iter().chain(more.iter()).zip(less.iter().zip(more.iter())) {
            b.x(p);
            b.cx(q, p);
            b.cx(q, carry);
            b.ccx(carry, p, q);
        }
    });
}
