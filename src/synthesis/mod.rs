//! Matrices, states and tables of angles to gates, and one-qubit gates to Clifford+T.

mod givens;
pub mod grid;
mod linalg;
mod lookup;
mod multiplexor;
mod rounding;
mod shannon;
pub mod solovay_kitaev;
mod state;
mod walsh;
mod word;

pub use givens::{Case, multiplexed_isometry};
pub use linalg::nearest_unitary;
pub use lookup::partial_lookup;
pub use multiplexor::{multiplexed_rotation, tabulated_rotation};
pub use shannon::unitary;
pub use state::prepare_state;
pub use word::Word;
