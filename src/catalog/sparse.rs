//! `sparse`: a state of small support.

use super::limits::check_values;
use super::registers::{assemble, out};
use super::{Entry, Sparse, Summary, Usage};
use crate::circuit::{Builder, Reg};
use crate::compile::Built;
use crate::constructions::sparse;
use crate::error::Result;
use crate::spec::{Construction, SparseState, Target};
use dashu_int::UBig;
use num_complex::Complex64;

impl Entry for Sparse {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "sparse",
            summary: "A state of small support (-n --amplitudes)",
            takes: &["-n", "--amplitudes", "--normalize"],
            example: "echo '[0.6, 0, 0, 0.8]' | haarc emit sparse -n 2 --amplitudes -",
            read: |given| {
                let state = given.state(&given.parameters.amplitudes, "--amplitudes")?;
                given.each_n(|n| Construction::Sparse { n, state: state.clone() })
            },
        })
    }

    fn summary(&self) -> Summary {
        Summary::with_n("sparse", self.n).and(format!(", with {} amplitudes", self.state.amplitudes().len()))
    }

    fn check(&self, _: &Target) -> Result<()> {
        check_values(self.n, "index", self.state.indices().collect())
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, ref state } = self;
        let built = assemble(target.minimize, [out(n, "the state")], |b, [out]| {
            prepare(b, state, out);
            Ok(())
        })?;
        Ok(built.with_map("|0> -> the state with the given amplitudes"))
    }
}

pub fn prepare(b: &mut Builder, state: &SparseState, out: Reg) {
    let (values, amplitudes): (Vec<UBig>, Vec<Complex64>) =
        state.amplitudes().iter().map(|(x, z)| (x.0.clone(), *z)).unzip();
    sparse::sparse(b, &values, &amplitudes, out);
}
