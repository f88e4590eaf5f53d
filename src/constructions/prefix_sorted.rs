//! The urn's step where repeats are too rare to matter: a uniform value, inserted by its top bits.
//!
//! The list ascends in the top `compared` bits of its entries, and ties may stand in any order. Both maps here keep such
//! a list so, and return their flags to zero on it exactly. docs/derivations.md bounds their distance from the urn's.

use super::urn::toggle_following;
use crate::arithmetic::{Order, move_up, with_zero, xor};
use crate::circuit::{Builder, Gate, Qubit, Reg};

/// A bound on the distance from the exact state or map, if `pairs` pairs of values are taken to differ in their top bits.
///
/// They do so with probability at least 1 − pairs/2^m, and the exact amplitude is then at least 1 − pairs/2d times the
/// uniform one. No amplitude is negative, so the other lists can only add to the overlap, and the squared distance is
/// twice what the overlap lacks.
pub fn error(n: usize, pairs: usize, compared: usize) -> f64 {
    let half_power = |bits: usize| libm::exp2(-(bits as f64) / 2.0);
    (pairs as f64).sqrt() * libm::hypot(2f64.sqrt() * half_power(compared), half_power(n))
}

/// |α⟩|0⟩ → Σ_x |α + x⟩|x⟩ / √d, on a `list` whose last slot is zero.
///
/// Cost: (4m + n)k Toffolis for k entries and m compared bits, and no rotation.
pub fn insert_uniform(b: &mut Builder, compared: usize, list: Reg, x: Reg) {
    prepare_pair(b, list, x);
    insert(b, compared, list, x);
}

/// 1 − 2VV† for V = [`insert_uniform`], where `control` is 1.
///
/// Cost: twice that of V, and 4n for the zero test.
pub fn reflect(b: &mut Builder, compared: usize, list: Reg, x: Reg, control: Qubit) {
    b.shared("reflect_by_top_bits", &[compared], [list, x, control.into()], |b, [list, x, control]| {
        b.within(
            |b| b.adjoint(|b| insert_uniform(b, compared, list, x)),
            |b| with_zero(b, &[last_slot(list, x), x], |b, zero| b.gate(Gate::Cz, &[control.at(0), zero])),
        );
    });
}

fn last_slot(list: Reg, x: Reg) -> Reg {
    list.slice(list.len() - x.len()..list.len())
}

fn prepare_pair(b: &mut Builder, list: Reg, x: Reg) {
    x.iter().for_each(|qubit| b.h(qubit));
    xor(b, x, last_slot(list, x));
}

/// Moves the last slot's content to the place of `x`, which is before the first entry whose top bits are at least x's.
pub fn insert(b: &mut Builder, compared: usize, list: Reg, x: Reg) {
    b.shared("insert", &[compared], [list, x], |b, [list, x]| {
        let (n, k) = (x.len(), list.len() / x.len() - 1);
        b.flags(k, |b, moves| {
            // The same slots are at least x before and after the shift.
            let toggle = |b: &mut Builder| {
                toggle_following(b, Order::Ascending, None, list.slice(0..k * n), x.slice(n - compared..n), moves)
            };
            toggle(b);
            move_up(b, list, moves);
            toggle(b);
        });
    });
}
