//! Reversible parts: copy, swap, compare, add, count, look up, sort, and uniform superpositions.
//!
//! A function named `compute_…` leaves work behind, and belongs in the first half of [`Builder::within`].
//!
//! [`Builder::within`]: crate::circuit::Builder::within

mod add;
mod compare;
mod iterate;
mod rows;
mod sort;
mod sweep;
mod unary;
mod uniform;

#[cfg(test)]
mod tests;

pub use add::{compute_incremented, increment, subtract};
pub use compare::{Order, compute_agreement, compute_all, compute_precedes, with_equal, with_precedes, with_zero};
pub use iterate::{for_each_member, for_each_value};
pub use rows::{load, swap, swap_if, toggle, xor, xor_if};
pub use sort::Network;
pub use sweep::{Sweep, whole};
pub use unary::{binary_to_one_hot, compute_one_hot, one_hot_to_thermometer, xor_index};
pub use uniform::{uniform_below, uniform_one_hot};

/// The number of qubits that hold every value below `count`.
pub fn bits_for(count: usize) -> usize {
    count.next_power_of_two().ilog2() as usize
}
