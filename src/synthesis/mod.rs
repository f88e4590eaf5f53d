//! Matrices, states and tables of angles to gates, and one-qubit gates to Clifford+T.

pub mod grid;
mod lookup;
mod multiplexor;
mod rounding;
mod state;
mod walsh;
mod word;

pub use lookup::partial_lookup;
pub use multiplexor::{multiplexed_rotation, tabulated_rotation};
pub use state::prepare_state;
pub use word::Word;
