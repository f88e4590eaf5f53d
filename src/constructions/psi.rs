//! ψ_α, the state of the next copy given the bank's list.

use super::urn::{
    Shape, compute_matches, compute_run_bounds, erase_offset_by_counting, erase_position, pick_value,
    subtract_preceding, to_binary,
};
use crate::arithmetic::{Order, bits_for, xor_if};
use crate::circuit::{Builder, Minimize, Reg};

/// |α⟩|0⟩ → |α⟩ Σ_x √((1 + f_x)/(d + t)) |x⟩: the urn's step without the insertion.
///
/// Registers: the sorted `list` of t entries, and the zeroed `out`.
///
/// Cost: 3nt Toffolis (look-up 1, match 2), or 2nt with measured uncomputation; O(t) rotations. It is exact.
pub fn psi(b: &mut Builder, list: Reg, out: Reg) {
    let n = out.len();
    let t = list.len() / n;
    if t == 0 {
        return out.iter().for_each(|qubit| b.h(qubit));
    }
    b.shared("psi", &[], [list, out], |b, [list, out]| {
        let bits = bits_for(t + 1);
        b.flags(t + 2, |b, flags| {
            let (fresh, at) = (flags.at(0), flags.slice(1..t + 2));
            pick_value(b, Shape::Full { n }, list, out, fresh, at);
            b.cx(fresh, at.at(0));
            b.flags(bits, |b, position| {
                to_binary(b, at, position);
                if b.minimize() == Minimize::Qubits {
                    b.controlled_on(&[(fresh, false)], |b| {
                        subtract_preceding(b, Order::Ascending, list, out, position)
                    });
                    return erase_offset_by_counting(b, list, out, false, position, Some(fresh));
                }
                b.scratch_regs(
                    [t * n.saturating_sub(2), t, t + 1, bits, bits],
                    |b, [trees, same, edges, start, end]| {
                        b.within(
                            |b| {
                                compute_matches(b, list, out, trees, same);
                                compute_run_bounds(b, same, edges, [start, end], true);
                            },
                            |b| {
                                // A copy of entry j stands in the gap after it, so a fresh value takes the gap before its run.
                                xor_if(b, fresh, start, position);
                                erase_position(b, [start, end], position, at, Some(fresh));
                            },
                        );
                    },
                );
            });
        });
    });
}
