//! The paper's own route to each map, step by step as in its proofs.

mod complement;
mod members;
mod psi;
mod sym;

pub use complement::{complement_of_list, complement_of_set};
pub use psi::psi;
pub use sym::sym;

#[cfg(test)]
pub use complement::reject_set;

use super::urn::{move_up, toggle_following};
use crate::arithmetic::{Order, xor};
use crate::circuit::{Builder, Reg};
use crate::error::Result;

/// |α⟩|0⟩ → Σ_x √((1 + f_x)/(d + t)) |α + x⟩|x⟩ to within `epsilon`: prepares ψ_α and inserts its value. The `list`
/// has t + 1 slots, the last of them zero.
pub fn grow(b: &mut Builder, list: Reg, out: Reg, epsilon: f64) -> Result<()> {
    let n = out.len();
    let t = list.len() / n - 1;
    psi(b, list.slice(0..t * n), out, epsilon)?;
    b.shared("insert", &[], [list, out], |b, [list, x]| {
        xor(b, x, list.entry(t, n));
        b.flags(t, |b, moves| {
            // The entries from x's place on are at least x, both before and after the shift.
            toggle_following(b, Order::Ascending, None, list.slice(0..t * n), x, moves);
            move_up(b, list, moves);
            toggle_following(b, Order::Ascending, None, list.slice(0..t * n), x, moves);
        });
    });
    Ok(())
}
