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
use crate::error::{Error, Result, bail};
use crate::passes::lowered_size;
use crate::qasm::Header;
use crate::qasm::reader::{Origin, read};
use crate::simulator::Options;
use crate::spec::{Basis, Construction, Target};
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
        let (text, notes) = emitted(construction, target)?;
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
        let result = self.circuit(&read(text, origin)?, &header)?;
        if result.samples.is_some() && result.error > result.threshold && self.may_have_lost_its_way(text, &header) {
            return Err(Error::past_reach(format!(
                "NOT checked: the sample finds an error of {:.2e}, which it may overstate in this basis. The file is what this \
                 version writes for its header, and the same circuit passes with --basis toffoli",
                result.error
            )));
        }
        Ok(result)
    }

    /// Whether a failed sample is more likely the paths' fault than the file's: they have to find the Toffolis again in a
    /// lowered circuit. That is never a pass, since the lowering could be wrong.
    fn may_have_lost_its_way(&self, text: &str, header: &Header) -> bool {
        let (Some(construction), target) = (&header.construction, &header.target) else { return false };
        let unlowered = Target { basis: Basis::Toffoli, ..target.clone() };
        target.basis != Basis::Toffoli
            && emitted(construction, target).is_ok_and(|(own, _)| own == text)
            && self.construction(construction, &unlowered).is_ok_and(|(result, _)| result.passed)
    }

    fn circuit(&self, circuit: &Circuit, header: &Header) -> Result<Verification> {
        let claim = Claim::new(header, circuit)?;
        Verification::new(circuit, &claim, checks::strongest(circuit, &claim, self))
    }
}

/// The text of a construction, and the compiler's notes.
fn emitted(construction: &Construction, target: &Target) -> Result<(String, Vec<String>)> {
    let built = build(construction, target)?;
    let size = lowered_size(&built.circuit.body, target);
    if size > MOST_GATES {
        bail!("the circuit has about {size} gates, and the limit for reading one back is {MOST_GATES}");
    }
    let compiled = built.compile(target)?;
    Ok((compiled.to_qasm(), compiled.notes().to_vec()))
}
