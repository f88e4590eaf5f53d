//! Erasing a position that is uniform over a run of equal entries.

use super::stopping::{Stop, choose_level};
use crate::arithmetic::{
    Order, Sweep, binary_to_one_hot, bits_for, compute_one_hot, increment, subtract, uniform_up_to, whole, with_equal,
    with_precedes, with_zero, xor_index,
};
use crate::circuit::{Builder, Minimize, Qubit, Reg};

/// Past this many places, choosing an offset bit by bit is shallower than choosing it level by level.
const MOST_LEVELS_FOR_DEPTH: usize = 48;

/// From one run of ones in `same`: `start` = its first index, `end` = its last index + `past`. With no run both stay
/// zero. `edges` is scratch of one qubit more than `same`.
pub fn compute_run_bounds(b: &mut Builder, same: Reg, edges: Reg, [start, end]: [Reg; 2], past: bool) {
    let count = same.len();
    b.cx(same.at(0), edges.at(0));
    Sweep::up("run_start", count - 1).any_order().run(
        b,
        [(same, 1), (edges.slice(1..count), 1)],
        |b, [same, first]| {
            b.and(same.at(0), same.at(1), first.at(0));
            b.cx(same.at(1), first.at(0));
        },
    );
    xor_index(b, edges.slice(0..count), start);
    // `same` changes at the run's start and just past its end.
    Sweep::up("run_end", count).any_order().run(b, [(same, 1), (edges, 1)], |b, [same, edges]| {
        edges.iter().for_each(|edge| b.cx(same.at(0), edge));
    });
    xor_index(b, edges.slice(usize::from(!past)..count + 1), end);
}

/// Moves a one-hot position into the zeroed `binary`, and leaves the flags `token` zero.
pub fn to_binary(b: &mut Builder, token: Reg, binary: Reg) {
    b.adjoint(|b| binary_to_one_hot(b, binary, token));
    b.x(token.at(0));
    if b.minimize() == Minimize::Qubits {
        b.release(token);
    }
}

/// Σ_{start ≤ p ≤ end} |p⟩_position |p = start⟩_at_start → 0, normalised. `token` is zeroed flags, one per position.
pub fn erase_position(b: &mut Builder, [start, end]: [Reg; 2], position: Reg, token: Reg, at_start: Option<Qubit>) {
    subtract(b, start, position);
    b.within(|b| subtract(b, start, end), |b| erase_offset(b, end, position, token, at_start));
}

/// Σ_{r ≤ largest} |r⟩_offset |r = 0⟩_is_zero / √(largest + 1) → 0
///
/// `token` is zeroed flags, more than `largest` of them. `largest` is scratch, and is left as it was.
pub fn erase_offset(b: &mut Builder, largest: Reg, offset: Reg, token: Reg, is_zero: Option<Qubit>) {
    let bits = bits_for(token.len());
    let (largest, offset) = (largest.slice(0..bits), offset.slice(0..bits));
    if b.minimize() == Minimize::Depth && token.len() > MOST_LEVELS_FOR_DEPTH {
        is_zero.iter().for_each(|is_zero| with_zero(b, &[offset], |b, zero| b.cx(zero, *is_zero)));
        return b.adjoint(|b| uniform_up_to(b, largest, token.len() - 1, offset));
    }
    b.x(token.at(0));
    binary_to_one_hot(b, offset, token);
    is_zero.iter().for_each(|is_zero| b.cx(token.at(0), *is_zero));
    b.scratch(token.len(), |b, top| {
        b.within(|b| compute_one_hot(b, largest, top), |b| b.adjoint(|b| choose_level(b, Stop::Uniform, top, token)));
    });
}

/// position −= the number of entries that come before `x`. With [`erase_offset_by_counting`] it erases a position on
/// O(log k) work qubits, where keeping every comparison takes nk.
pub fn subtract_preceding(b: &mut Builder, order: Order, list: Reg, x: Reg, position: Reg) {
    let (sweep, lanes) =
        (Sweep::up("count_before", list.len() / x.len()), [(list, x.len()), whole(x), whole(position)]);
    sweep.variant(order as usize).run(b, lanes, |b, [entry, x, position]| {
        with_precedes(b, order, entry, x, |b, before| b.adjoint(|b| increment(b, before, position)));
    });
}

/// [`erase_offset`], where `largest` is the number of entries equal to `x`, less one if the list `holds_x` itself.
pub fn erase_offset_by_counting(
    b: &mut Builder,
    list: Reg,
    x: Reg,
    holds_x: bool,
    offset: Reg,
    is_zero: Option<Qubit>,
) {
    if let Some(is_zero) = is_zero {
        with_zero(b, &[offset], |b, zero| b.cx(zero, is_zero));
        b.release(is_zero.into());
    }
    let entries = list.len() / x.len();
    b.scratch(offset.len(), |b, largest| {
        let count = |b: &mut Builder| {
            largest.iter().filter(|_| holds_x).for_each(|bit| b.x(bit));
            Sweep::up("count_equal", entries).run(
                b,
                [(list, x.len()), whole(x), whole(largest)],
                |b, [entry, x, count]| {
                    with_equal(b, entry, x, |b, equal| increment(b, equal, count));
                },
            );
        };
        b.within(count, |b| b.adjoint(|b| uniform_up_to(b, largest, entries - usize::from(holds_x), offset)));
    });
}
