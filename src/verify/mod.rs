//! Checking emitted text: read it back, simulate it, and compare it with the definition that its header names.
//!
//! `claim` says how far the header is trusted, `checks` picks the strongest check that fits, and `verdict` compares what
//! that finds with the claim.

mod amplitudes;
mod attempts;
mod checks;
mod claim;
mod estimate;
mod finding;
mod mixture;
mod rows;
mod smaller;
mod state;
mod verdict;
mod view;

#[cfg(test)]
mod tests;

pub use amplitudes::Sampling;
pub use mixture::Mixture;
pub use rows::field;
pub use verdict::Verification;

use crate::catalog::build;
use crate::circuit::Circuit;
use crate::error::{Result, bail};
use crate::passes::lowered_size;
use crate::qasm::Header;
use crate::qasm::reader::{Origin, read};
use crate::simulator::Options;
use crate::spec::{Construction, Target};
use claim::Claim;
use finding::{Finding, SIMULATION_TOLERANCE};

const MOST_GATES: u64 = 30_000_000;

/// The settings of a check.
#[derive(Clone, Default)]
pub struct Verifier {
    pub simulation: Options,
    pub sampling: Sampling,
}

impl Verifier {
    /// Emits a construction and checks the text. It also returns the compiler's notes.
    pub fn construction(&self, construction: &Construction, target: &Target) -> Result<(Verification, Vec<String>)> {
        let built = build(construction, target)?;
        let size = lowered_size(&built.circuit.body, target);
        if size > MOST_GATES {
            bail!("the circuit has about {size} gates, and the limit for reading one back is {MOST_GATES}");
        }
        let compiled = built.compile(target)?;
        let (text, notes) = (compiled.to_qasm(), compiled.notes().to_vec());
        drop(compiled);
        Ok((self.text(&text, &Origin::named("the emitted text"))?, notes))
    }

    /// Checks an emitted file against its own header.
    pub fn text(&self, text: &str, origin: &Origin) -> Result<Verification> {
        let Some(header) = Header::read(text).map_err(|error| error.about(&origin.name))? else {
            bail!(
                "{}: there is no haarc header to say what this circuit should be; check a file from `haarc emit` or `haarc compile`",
                origin.name
            );
        };
        self.circuit(&read(text, origin)?, &header)
    }

    fn circuit(&self, circuit: &Circuit, header: &Header) -> Result<Verification> {
        let claim = Claim::new(header, circuit)?;
        Verification::new(circuit, &claim, checks::strongest(circuit, &claim, self))
    }
}
