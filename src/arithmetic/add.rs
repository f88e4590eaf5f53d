//! Addition modulo the size of the target, with one AND per carry.

use super::prefix::compute_prefix_ands;
use super::xor;
use crate::circuit::{Builder, Minimize, Qubit, Reg};

/// From this many qubits on, an increment by a tree is shallower than one by a chain.
const TREE_FROM: usize = 28;

/// target += source, for registers of one length.
pub fn add(b: &mut Builder, source: Reg, target: Reg) {
    b.shared("add", &[], [source, target], |b, [source, target]| add_with_carry(b, None, source, target));
}

/// target −= source
pub fn subtract(b: &mut Builder, source: Reg, target: Reg) {
    b.adjoint(|b| add(b, source, target));
}

fn add_with_carry(b: &mut Builder, carry: Option<Qubit>, source: Reg, target: Reg) {
    let len = target.len();
    if len == 0 {
        return;
    }
    let (s, t) = (source.at(0), target.at(0));
    if len > 1 {
        b.scratch(1, |b, next| {
            let next = next.at(0);
            let majority = |b: &mut Builder| {
                carry.iter().for_each(|carry| [s, t].iter().for_each(|qubit| b.cx(*carry, *qubit)));
                b.and(s, t, next);
                carry.iter().for_each(|carry| b.cx(*carry, next));
            };
            b.within(majority, |b| add_with_carry(b, Some(next), source.slice(1..len), target.slice(1..len)));
        });
    }
    b.cx(s, t);
    carry.iter().for_each(|carry| b.cx(*carry, t));
}

/// target += control
pub fn increment(b: &mut Builder, control: Qubit, target: Reg) {
    b.shared("increment", &[], [control.into(), target], |b, [control, target]| match b.minimize() {
        Minimize::Depth if target.len() >= TREE_FROM => increment_by_tree(b, control.at(0), target),
        Minimize::Qubits if target.len() > 1 => increment_by_halves(b, control.at(0), target),
        _ => increment_by_chain(b, control.at(0), target),
    });
}

/// 2n ANDs.
fn increment_by_chain(b: &mut Builder, control: Qubit, target: Reg) {
    b.scratch(target.len().saturating_sub(1), |b, carries| {
        let carry = |i: usize| if i == 0 { control } else { carries.at(i - 1) };
        (1..target.len()).for_each(|i| b.and(carry(i - 1), target.at(i - 1), carry(i)));
        for i in (0..target.len()).rev() {
            b.cx(carry(i), target.at(i));
            if i > 0 {
                b.adjoint(|b| b.and(carry(i - 1), target.at(i - 1), carry(i)));
            }
        }
    });
}

/// 6n ANDs, in depth O(log n). A carry passes the ones of the old value, which are the zeros of the new one.
fn increment_by_tree(b: &mut Builder, control: Qubit, target: Reg) {
    let lower = target.slice(0..target.len() - 1);
    let factors: Vec<Qubit> = [control].into_iter().chain(lower.iter()).collect();
    b.scratch(target.len(), |b, carries| {
        compute_prefix_ands(b, &factors, carries);
        xor(b, carries, target);
        b.within(
            |b| lower.iter().for_each(|bit| b.x(bit)),
            |b| b.adjoint(|b| compute_prefix_ands(b, &factors, carries)),
        );
    });
}

/// 2n·log₂ n Toffolis, on log₂ n scratch qubits.
fn increment_by_halves(b: &mut Builder, control: Qubit, target: Reg) {
    let (low, high) = (target.slice(0..target.len() / 2), target.slice(target.len() / 2..target.len()));
    let factors: Vec<Qubit> = [control].into_iter().chain(low.iter()).collect();
    b.with_two_factors(&factors, |b, [p, q]| match high.len() {
        1 => b.ccx(p, q, high.at(0)),
        _ => b.with_and(&[p, q], |b, carry| increment(b, carry, high)),
    });
    increment(b, control, low);
}

/// sum = source + control, into zeroed scratch.
pub fn compute_incremented(b: &mut Builder, control: Qubit, source: Reg, sum: Reg) {
    b.cx(control, sum.at(0));
    (1..sum.len()).for_each(|i| b.and(sum.at(i - 1), source.at(i - 1), sum.at(i)));
    xor(b, source, sum);
}
