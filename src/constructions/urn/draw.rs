//! `draw`: taking a uniformly chosen entry out of a sorted list.

use super::stopping::{Stop, choose_level};
use super::{Shape, erase_offset_by_counting, erase_position, subtract_preceding, to_binary};
use crate::arithmetic::{
    Sweep, bits_for, compute_all, compute_precedes, keep_last_one, move_up, one_hot_to_thermometer, precedes_scratch,
    swap, uniform_one_hot, whole, xor, xor_index,
};
use crate::circuit::{Block, Builder, Minimize, Reg};
use std::sync::Arc;

/// |β⟩|0⟩ → Σ_x √(f_x / k) |β − x⟩|x⟩, where the marked list β has k ≥ 1 entries.
///
/// Registers: a marked list of `slots` slots, then n zeroed qubits for x. The cost is that of [`draw_in_place`].
pub fn draw(b: &Builder, n: usize, slots: usize) -> Arc<Block> {
    let shape = Shape::Marked { n };
    b.shared_block("draw_marked", &[], [slots * shape.width(), n], |b, [list, x]| {
        let last = list.entry(slots - 1, shape.width());
        draw_in_place(b, shape, list);
        swap(b, last.slice(0..n), x);
        b.x(last.at(n));
    })
}

/// |β⟩ → Σ_x √(f_x / k) |β − x⟩|x⟩, with x in the list's last slot.
///
/// Cost: 5nk Toffolis (shift 1, compare 2, match 2), or 3nk with measured uncomputation; O(k) rotations. It is exact.
pub fn draw_in_place(b: &mut Builder, shape: Shape, list: Reg) {
    let width = shape.width();
    let left = list.len() / width - 1;
    if left == 0 {
        return;
    }
    b.shared("draw", &shape.key(), [list], |b, [list]| {
        let bits = bits_for(left + 1);
        b.flags(left + 1, |b, at| {
            pick_slot(b, shape, list, at);
            b.within(|b| one_hot_to_thermometer(b, at), |b| b.adjoint(|b| move_up(b, list, at.slice(0..left))));
            b.flags(bits, |b, position| {
                to_binary(b, at, position);
                if b.minimize() == Minimize::Qubits {
                    let (rest, x) = (list.slice(0..left * width), list.entry(left, width));
                    subtract_preceding(b, shape.order(), rest, x, position);
                    return erase_offset_by_counting(b, rest, x, false, position, None);
                }
                let chains = left * (precedes_scratch(b, width) + width.saturating_sub(2));
                b.scratch_regs([chains, left + 1, left + 1, bits, bits], |b, [chains, before, through, start, end]| {
                    b.within(
                        |b| compute_gap_bounds(b, shape, list, chains, [(before, start), (through, end)]),
                        |b| erase_position(b, [start, end], position, at, None),
                    );
                });
            });
        });
    });
}

fn pick_slot(b: &mut Builder, shape: Shape, list: Reg, at: Reg) {
    if shape.is_marked() {
        b.scratch(at.len(), |b, lengths| {
            b.within(|b| shape.compute_lengths(b, list, 1, lengths), |b| choose_level(b, Stop::Uniform, lengths, at));
        });
    } else {
        b.x(at.at(0));
        uniform_one_hot(b, at);
    }
}

/// Counts the entries that come before the last slot's x, and those that do not come after it. x came from a position
/// between the two counts. Each count has scratch of one qubit per slot.
fn compute_gap_bounds(b: &mut Builder, shape: Shape, list: Reg, chains: Reg, counts: [(Reg, Reg); 2]) {
    let width = shape.width();
    let left = list.len() / width - 1;
    let [before, through] = counts.map(|(tally, _)| tally.slice(1..left + 1));
    let lanes = [
        (list.slice(0..left * width), width),
        whole(list.entry(left, width)),
        (chains, chains.len() / left),
        (before, 1),
        (through, 1),
    ];
    Sweep::up("rank", left).variant(shape.order() as usize).run(b, lanes, |b, [entry, x, chain, before, same]| {
        let carries = precedes_scratch(b, width);
        compute_precedes(b, shape.order(), entry, x, chain.slice(0..carries), before.at(0));
        compute_all(b, entry, chain.slice(carries..chain.len()), same.at(0));
    });
    xor(b, before, through);
    for (tally, count) in counts {
        // Place m holds "m or more" for m ≥ 1, and becomes "exactly m".
        keep_last_one(b, tally.slice(1..left + 1));
        xor_index(b, tally, count);
    }
}
