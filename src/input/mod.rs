//! Files as people save them: text in any common encoding, amplitudes and matrices.

mod amplitudes;
mod headings;
mod json;
mod matrix;
mod npy;
mod number;
mod table;
#[cfg(test)]
mod tests;
pub mod text;

pub use amplitudes::amplitudes;
pub use matrix::matrix;
pub use number::complex;

/// The largest file of amplitudes or of a matrix, in bytes.
const MAX_DATA_BYTES: usize = 64 << 20;
