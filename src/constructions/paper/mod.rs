//! The paper's own route to each map, step by step as in its proofs.

mod complement;
mod extend;
mod members;
mod psi;
mod sym;

pub use complement::{complement_of_list, complement_of_set};
pub use extend::extend;
pub use psi::psi;
pub use sym::sym;

#[cfg(test)]
pub use complement::reject_set;
