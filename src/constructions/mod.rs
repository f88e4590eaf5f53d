//! The paper's objects, as circuits.

pub mod complement;
pub mod extend;
pub mod r#gen;
mod keys;
mod lehmer;
pub mod paper;
pub mod prefix_sorted;
pub mod psi;
pub mod sparse;
pub mod superpose;
pub mod sym;
pub mod urn;
