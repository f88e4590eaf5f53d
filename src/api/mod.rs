//! What the library offers. Every other module is private.

mod circuit;
pub mod command;
pub mod options;
mod program;
mod samplers;
mod subject;

pub use circuit::{Circuit, ReducedState};
pub use program::{Program, Qubit};
pub use samplers::{Bank, StateSampler, UnitarySampler};
pub use subject::{Source, Subject};

use crate::compile::Compiled;
use crate::error::Result;
use crate::qasm::reader::{Origin, read};
use crate::spec::{Construction, Target};
use crate::verify::{Verification, Verifier};
use std::collections::BTreeMap;

/// Builds a construction, optimises it, and lowers it to the target's basis.
///
/// ```
/// use haarc::{Basis, Construction, Target};
///
/// let mut target = Target::default();
/// target.basis = Basis::Cx;
/// let compiled = haarc::compile(&Construction::Psi { n: 8, t: 3 }, &target)?;
/// assert_eq!(compiled.counts().toffoli, 0);
/// assert!(compiled.to_qasm().contains("qubit[8] out;"));
/// # Ok::<(), haarc::Error>(())
/// ```
pub fn compile(construction: &Construction, target: &Target) -> Result<Compiled> {
    Circuit::build(construction, target)?.compile(target)
}

/// Writes a construction as OpenQASM, reads the text back, simulates it, and compares it with the definition.
///
/// A circuit that is wrong gives `Ok` with `passed` false. One that cannot be checked gives an error.
///
/// ```
/// use haarc::{Construction, Target};
///
/// let result = haarc::verify(&Construction::Sym { n: 2, t: 3 }, &Target::default())?;
/// assert!(result.passed && result.error < 1e-9);
/// # Ok::<(), haarc::Error>(())
/// ```
pub fn verify(construction: &Construction, target: &Target) -> Result<Verification> {
    Ok(Verifier::default().construction(construction, target)?.0)
}

/// [`verify()`] for emitted text, whose header says what it is.
pub fn verify_qasm(text: &str) -> Result<Verification> {
    Verifier::default().text(text, &Origin::named("text"))
}

/// The distribution of a program's bits, averaged over the Haar measure by exact moments. No oracle is linked.
///
/// ```
/// let program = "qubit[2] q; qubit ok; bit m; haar_verify ok, q[0], q[1]; m = measure ok;";
/// assert!((haarc::ideal_probabilities(program)?["1"] - 0.25).abs() < 1e-12);
/// # Ok::<(), haarc::Error>(())
/// ```
pub fn ideal_probabilities(program: &str) -> Result<BTreeMap<String, f64>> {
    crate::ideal::program::probabilities(&read(program, &Origin::named("program"))?)
}
