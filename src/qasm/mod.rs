//! Writing and reading OpenQASM.

mod braket;
mod buffer;
mod header;
mod names;
pub mod reader;
mod spread_bit;
mod version2;
mod writer;

#[cfg(test)]
mod tests;

pub use header::Header;
pub use names::legalise_names;
pub use version2::check_branches;
pub use writer::{Style, bit_registers, qubit_registers, write};
