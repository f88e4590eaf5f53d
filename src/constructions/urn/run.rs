//! Erasing a position that is uniform over a run of equal entries.

use super::erase_offset;
use crate::arithmetic::{Sweep, binary_to_one_hot, subtract, xor_index};
use crate::circuit::{Builder, Qubit, Reg};

/// From one run of ones in `same`: `start` = its first index, `end` = its last index + `past`. With no run both stay
/// zero. `edges` is scratch of one qubit more than `same`.
pub fn compute_run_bounds(b: &mut Builder, same: Reg, edges: Reg, [start, end]: [Reg; 2], past: bool) {
    let count = same.len();
    b.cx(same.at(0), edges.at(0));
    Sweep::up("run_start", count - 1).run(b, [(same, 1), (edges.slice(1..count), 1)], |b, [same, first]| {
        b.and(same.at(0), same.at(1), first.at(0));
        b.cx(same.at(1), first.at(0));
    });
    xor_index(b, edges.slice(0..count), start);
    // `same` changes at the run's start and just past its end.
    Sweep::up("run_end", count).run(b, [(same, 1), (edges, 1)], |b, [same, edges]| {
        edges.iter().for_each(|edge| b.cx(same.at(0), edge));
    });
    xor_index(b, edges.slice(usize::from(!past)..count + 1), end);
}

/// Moves a one-hot position into the zeroed `binary`, and leaves `token` zero.
pub fn to_binary(b: &mut Builder, token: Reg, binary: Reg) {
    b.adjoint(|b| binary_to_one_hot(b, binary, token));
    b.x(token.at(0));
}

/// Σ_{start ≤ p ≤ end} |p⟩_position |p = start⟩_at_start → 0, normalised. `token` is zeroed flags, one per position.
pub fn erase_position(b: &mut Builder, [start, end]: [Reg; 2], position: Reg, token: Reg, at_start: Option<Qubit>) {
    subtract(b, start, position);
    b.within(|b| subtract(b, start, end), |b| erase_offset(b, end, position, token, at_start));
}
