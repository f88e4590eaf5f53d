//! Simulation of circuits with many qubits and comparatively few amplitudes.
//!
//! Gates pass through `machine` (measurements and conditions), `lift` (Clifford+T back to Toffolis) and `fuse`, and
//! become [`step::Step`]s. `execute` runs those on a bit-sliced [`State`]: by `sweep` where basis states stay basis
//! states, by `branch` where they do not, and by `dense` once the state fills up. Where no state fits, `paths`
//! gives single amplitudes.

mod branch;
mod correction;
mod dense;
mod ensemble;
mod execute;
mod fuse;
mod lift;
mod machine;
mod mixer;
mod options;
mod paths;
mod readout;
mod rows;
mod shots;
mod simd;
mod state;
mod step;
mod sweep;
#[cfg(test)]
mod tests;
mod tile;

pub use ensemble::{Leaks, Outcome};
pub use machine::evolve;
pub use options::Options;
pub use paths::{Amplitude, Endpoints, PathSampler, Straightened, Transition};
pub use readout::{counts, probabilities, sample};
pub use state::State;
