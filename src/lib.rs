//! Circuits for lazily sampled quantum randomness, after Alagic, Majenz and Russell, *Efficient simulation of random
//! states and random unitaries*.
//!
//! - [`compile()`] turns a [`Construction`] into OpenQASM for a [`Target`], and [`verify()`] checks that text.
//! - A [`Program`] is written gate by gate, and queries a [`StateSampler`], a [`Bank`] or a [`UnitarySampler`].
//! - A [`Circuit`] is either of these before optimisation. It can be simulated, and used as a part of another.
//! - [`command`] has what each command of `haarc` does, with a [`Monitor`] for progress and cancellation.
//!
//! ```
//! use haarc::{Construction, Memory, Target};
//!
//! let three_copies = Construction::Gen { n: 2, t: 3, memory: Memory::Sorted };
//! let qasm = haarc::compile(&three_copies, &Target::default())?.to_qasm();
//! assert!(haarc::verify_qasm(&qasm)?.passed);
//! # Ok::<(), haarc::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod arithmetic;
mod catalog;
mod circuit;
mod cli;
mod compile;
mod constructions;
mod draw;
mod error;
mod ideal;
mod input;
mod monitor;
mod oracles;
mod passes;
mod qasm;
mod report;
mod simulator;
mod spec;
mod splitmix;
mod synthesis;
mod verify;

pub use api::{Bank, Circuit, Program, Qubit, ReducedState, StateSampler, UnitarySampler};
pub use api::{Source, Subject, command, options};
pub use api::{compile, ideal_probabilities, verify, verify_qasm};
pub use circuit::{Counts, Minimize, Query};
pub use cli::{RefusingAllocator, run_command, run_command_line};
pub use compile::{Compiled, Step};
pub use error::{Error, Result};
pub use monitor::{Monitor, Progress};
pub use num_complex::Complex64;
pub use spec::{Basis, Method, QasmVersion, Structure, Synthesis, Target, Uncompute};
pub use spec::{Construction, Inputs, Matrix, Memory, OracleOptions, Reflection, Sampler, SparseState, Value};
pub use verify::Verification;
