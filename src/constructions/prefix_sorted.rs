//! The urn's step where repeats are too rare to matter: a uniform value, inserted by its top bits.
//!
//! The list ascends in the top `compared` bits of its entries, and ties may stand in any order. Both maps here keep such
//! a list so, and return their flags to zero on it exactly. docs/derivations.md bounds their distance from the urn's.

use super::urn::toggle_following;
use crate::arithmetic::{Order, move_up, with_zero, xor};
use crate::circuit::{Block, Builder, Gate, Reg};
use std::sync::Arc;

/// A bound on the distance from the exact state or map, if `pairs` pairs of values are taken to differ in their top bits.
///
/// They do so with probability at least 1 − pairs/2^m, and the exact amplitude is then at least 1 − pairs/2d times the
/// uniform one. No amplitude is negative, so the other lists can only add to the overlap, and the squared distance is
/// twice what the overlap lacks.
pub fn error(n: usize, pairs: usize, compared: usize) -> f64 {
    let half_power = |bits: usize| libm::exp2(-(bits as f64) / 2.0);
    (pairs as f64).sqrt() * libm::hypot(2f64.sqrt() * half_power(compared), half_power(n))
}

/// A bound on the trace distance of the copies alone, if nothing works on the list afterwards. The lists with a tie are
/// then a separate part of a mixture, so they cost their probability and not its root.
pub fn view_error(n: usize, pairs: usize, compared: usize) -> f64 {
    pairs as f64 * (libm::exp2(-(compared as f64)) + libm::exp2(-(n as f64)))
}

/// |α⟩|0⟩ → Σ_x |α + x⟩|x⟩ / √d, on a `list` whose last slot is zero.
///
/// Cost: (4m + n)k Toffolis for k entries and m compared bits, and no rotation.
pub fn insert_uniform(b: &mut Builder, compared: usize, list: Reg, x: Reg) {
    prepare_pair(b, list, x);
    insert(b, compared, list, x);
}

/// 1 − 2VV† for V = [`insert_uniform`], under a control. Registers: the list, the n qubits to reflect, and the control.
///
/// Cost: twice that of V, and 4n for the zero test.
pub fn reflect(b: &Builder, compared: usize, n: usize, entries: usize) -> Arc<Block> {
    b.shared_block("reflect_by_top_bits", &[compared], [entries * n, n, 1], |b, [list, x, control]| {
        b.within(
            |b| b.adjoint(|b| insert_uniform(b, compared, list, x)),
            |b| with_zero(b, &[last_slot(list, x), x], |b, zero| b.gate(Gate::Cz, &[control.at(0), zero])),
        );
    })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::Minimize;
    use crate::circuit::testing::{random_state, run_dense, seeded};
    use num_complex::Complex64;

    const N: usize = 3;
    const D: usize = 1 << N;

    /// The index of the list with x inserted by its top bits, followed by x.
    fn inserted(list: &[usize], x: usize, compared: usize) -> usize {
        let top = |value: usize| value >> (N - compared);
        let mut longer = list.to_vec();
        longer.insert(list.partition_point(|entry| top(*entry) < top(x)), x);
        longer.iter().rev().fold(x, |index, entry| index << N | entry)
    }

    #[test]
    fn the_reflection_is_about_the_range_of_the_insertion() {
        for compared in 1..=N {
            let top = |value: usize| value >> (N - compared);
            let lists = || (0..D * D).map(|both| [both % D, both / D]).filter(|[low, high]| top(*low) <= top(*high));
            // Any state of three entries in order and x, with the control set.
            let mut input = random_state(&mut seeded(1), 4 * N + 1);
            for (index, amplitude) in input.iter_mut().enumerate() {
                if index >> (4 * N) == 0 || ![0, 1, 2].map(|i| top((index >> (N * i)) % D)).is_sorted() {
                    *amplitude = Complex64::ZERO;
                }
            }
            let mut expected = input.clone();
            for list in lists() {
                let places = || (0..D).map(|x| inserted(&list, x, compared) | 1 << (4 * N));
                let mean = places().map(|place| input[place]).sum::<Complex64>() / D as f64;
                places().for_each(|place| expected[place] -= 2.0 * mean);
            }
            let block = reflect(&Builder::minimizing(Minimize::Qubits), compared, N, 3);
            let found = run_dense(&block, &input);
            expected.resize(found.len(), Complex64::ZERO);
            assert!(found.iter().zip(&expected).all(|(found, expected)| (found - expected).norm() < 1e-12));
        }
    }

    #[test]
    fn the_step_is_as_far_from_the_urns_as_its_bound_says() {
        for compared in 1..=N {
            let block = Builder::minimizing(Minimize::Qubits)
                .block("test", [3 * N, N], |b, [list, x]| insert_uniform(b, compared, list, x));
            let mut largest: f64 = 0.0;
            for list in (0..D * D).map(|both| [both % D, both / D]).filter(|list| list.is_sorted()) {
                let mut input = vec![Complex64::ZERO; D * D];
                input[list[0] + D * list[1]] = Complex64::ONE;
                let mut gap = run_dense(&block, &input);
                for x in 0..D {
                    let repeats = list.iter().filter(|entry| **entry == x).count();
                    gap[inserted(&list, x, N)] -= ((1 + repeats) as f64 / (D + 2) as f64).sqrt();
                }
                largest = largest.max(gap.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt());
            }
            let bound = error(N, 2, compared);
            assert!(largest <= bound && largest > bound / 4.0, "{compared} bits: {largest} against {bound}");
        }
    }
}
