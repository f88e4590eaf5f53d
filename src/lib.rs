//! A circuit compiler for lazily sampled quantum randomness.

mod arithmetic;
mod circuit;
mod constructions;
mod draw;
mod error;
mod ideal;
mod input;
mod oracles;
mod passes;
mod qasm;
mod simulator;
mod spec;
mod synthesis;
mod verify;

pub use circuit::Query;
pub use error::{Error, Result};
pub use num_complex::Complex64;
pub use spec::*;
