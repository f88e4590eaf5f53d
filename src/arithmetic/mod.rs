//! Reversible parts: copy, swap, compare, add, count, look up, sort, and uniform superpositions.
//!
//! Each part takes the form that the builder's [`Minimize`](crate::circuit::Minimize) asks for.
//!
//! A function named `compute_…` leaves work behind, and belongs in the first half of [`Builder::within`].
//!
//! [`Builder::within`]: crate::circuit::Builder::within

mod add;
mod compare;
mod equal;
mod iterate;
mod prefix;
mod rows;
mod shift;
mod sort;
mod sweep;
mod unary;
mod uniform;

#[cfg(test)]
mod tests;

pub use add::{add, compute_incremented, increment, subtract};
pub use compare::{Order, compute_precedes, precedes_scratch, with_precedes};
pub use equal::{all_scratch, compute_agreement, compute_all, with_equal, with_zero};
pub use iterate::{for_each_member, for_each_value};
pub use prefix::{copy_along_runs, prefix_xor};
pub use rows::{load, swap, swap_if, toggle, xor, xor_if, xor_selected};
pub use shift::{move_last_to, move_up};
pub use sort::Network;
pub use sweep::{Sweep, whole};
pub use unary::{binary_to_one_hot, compute_one_hot, keep_last_one, one_hot_to_thermometer, xor_index};
pub use uniform::{uniform_below, uniform_by_rotations, uniform_one_hot, uniform_up_to};

/// The number of qubits that hold every value below `count`.
pub fn bits_for(count: usize) -> usize {
    count.next_power_of_two().ilog2() as usize
}
