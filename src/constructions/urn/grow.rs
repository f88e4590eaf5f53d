//! `grow`: one step of a Pólya urn.

use super::stopping::{Stop, choose_level};
use super::{
    Shape, compute_matches, compute_run_bounds, erase_offset_by_counting, erase_position, subtract_preceding,
    to_binary, toggle_following,
};
use crate::arithmetic::{Sweep, bits_for, move_up, one_hot_to_thermometer, uniform_one_hot, whole, xor, xor_selected};
use crate::circuit::{Angle, Block, Builder, Gate, Minimize, Qubit, Reg};
use dashu_int::UBig;
use std::sync::Arc;

/// |α⟩|0⟩ → Σ_x √((1 + f_x)/(d + k)) |α + x⟩|x⟩, where α has k entries.
///
/// Registers: a list of `slots` slots, the last of them empty and zero; then n zeroed qubits for x.
///
/// Cost: 6nk Toffolis (look-up 1, compare 2, shift 1, match 2), or 4nk with measured uncomputation; O(k) rotations.
/// It is exact, also for k ≥ d.
pub fn grow(b: &Builder, shape: Shape, slots: usize) -> Arc<Block> {
    let (n, width) = (shape.n(), shape.width());
    let step = b.shared_block("grow", &shape.key(), [slots * width, width], |b, [list, x]| urn_step(b, shape, list, x));
    if !shape.is_marked() {
        return step;
    }
    b.shared_block("grow_marked", &[], [slots * width, n], |b, [list, x]| {
        b.flags(1, |b, occupied| {
            b.call(&step, &[list, x, occupied]);
            b.x(occupied.at(0));
        });
    })
}

fn urn_step(b: &mut Builder, shape: Shape, list: Reg, x: Reg) {
    let width = shape.width();
    let k = list.len() / width - 1;
    let old = list.slice(0..k * width);
    if k == 0 {
        (0..shape.n()).for_each(|i| b.h(x.at(i)));
        (shape.n()..width).for_each(|occupied| b.x(x.at(occupied)));
        return xor(b, x, list);
    }
    b.flags(k + 2, |b, flags| {
        // A copy of entry j goes in at position j + 1, and a fresh value at the start of its run.
        let (fresh, at) = (flags.at(0), flags.slice(1..k + 2));
        pick_value(b, shape, old, x, fresh, at);
        one_hot_to_thermometer(b, at);
        toggle_following(b, shape.order(), Some(fresh), old, x, at.slice(0..k));
        b.cx(fresh, at.at(k));
        xor(b, x, list.entry(k, width));
        move_up(b, list, at.slice(0..k));
        b.adjoint(|b| one_hot_to_thermometer(b, at));

        let (bits, tree) = (bits_for(k + 1), width.saturating_sub(2));
        b.flags(bits, |b, position| {
            to_binary(b, at, position);
            if b.minimize() == Minimize::Qubits {
                subtract_preceding(b, shape.order(), list, x, position);
                return erase_offset_by_counting(b, list, x, true, position, Some(fresh));
            }
            b.scratch_regs([(k + 1) * tree, k + 1, k + 2, bits, bits], |b, [trees, same, edges, start, end]| {
                b.within(
                    |b| {
                        compute_matches(b, list, x, trees, same);
                        compute_run_bounds(b, same, edges, [start, end], false);
                    },
                    |b| erase_position(b, [start, end], position, at, Some(fresh)),
                );
            });
        });
    });
}

/// With weight d: sets `fresh` and makes `x` uniform. With weight 1 for each entry j: sets `at[j + 1]` and copies the
/// entry to `x`. All three start at zero, and `at[0]` stays so.
pub fn pick_value(b: &mut Builder, shape: Shape, list: Reg, x: Reg, fresh: Qubit, at: Reg) {
    let (n, k) = (shape.n(), at.len() - 1);
    let picked = at.slice(1..k + 1);
    if shape.is_marked() {
        b.scratch(k + 1, |b, lengths| {
            b.within(|b| shape.compute_lengths(b, list, 0, lengths), |b| choose_level(b, Stop::Urn { n }, lengths, at));
        });
        b.cx(at.at(0), fresh);
        b.cx(fresh, at.at(0));
        b.cx(fresh, x.at(n));
    } else {
        b.rotate(Gate::Ry, Angle::for_probability(k, (UBig::ONE << n) + k), &[picked.at(0)]);
        b.x(fresh);
        b.cx(picked.at(0), fresh);
        uniform_one_hot(b, picked);
    }
    Sweep::up("fresh_value", n).run(b, [whole(fresh), (x.slice(0..n), 1)], |b, [fresh, bit]| {
        b.gate(Gate::Ch, &[fresh.at(0), bit.at(0)]);
    });
    xor_selected(b, picked, list, x);
}
