//! `superpose`: a superposition of two orthogonal states.

use super::limits::check_values;
use super::registers::{assemble, out};
use super::sparse::prepare;
use super::{Data, Entry, Given, Summary, Superpose, Usage, joined};
use crate::circuit::{Builder, Qubit, Reg};
use crate::compile::Built;
use crate::constructions::superpose;
use crate::error::{Result, bail};
use crate::spec::{Construction, NORM_TOLERANCE, SparseState, Target, Value};
use crate::{input, synthesis};
use num_complex::Complex64;
use std::collections::BTreeMap;

/// An overlap up to this is taken as orthogonal states typed with few digits.
const OVERLAP_TOLERANCE: f64 = 1e-5;

fn read(given: &Given) -> Result<Vec<Construction>> {
    let parameters = given.parameters;
    let is_standard_input = |data: &Option<Data<_>>| matches!(data, Some(Data::File(path)) if path.as_os_str() == "-");
    if is_standard_input(&parameters.first) && is_standard_input(&parameters.second) {
        bail!("standard input can hold only one of --first and --second");
    }
    let (first, second) = (given.state(&parameters.first, "--first")?, given.state(&parameters.second, "--second")?);
    let weights = parameters.weights.as_ref().ok_or_else(|| given.missing("--weights"))?;
    let weights = read_weights(weights, parameters.normalize).map_err(|error| error.about("--weights"))?;
    given.each_n(|n| Construction::Superpose { n, first: first.clone(), second: second.clone(), weights })
}

fn read_weights(text: &str, normalize: bool) -> Result<[Complex64; 2]> {
    let [first, second] = text.split(',').collect::<Vec<_>>()[..] else {
        bail!("expected two numbers with a comma between them, such as 0.6,0.8j");
    };
    let weights = [input::complex(first)?, input::complex(second)?];
    let norm = weights[0].norm().hypot(weights[1].norm());
    Ok(if normalize && norm > 0.0 { weights.map(|weight| weight / norm) } else { weights })
}

impl Entry for Superpose {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "superpose",
            summary: "A superposition of two orthogonal states (-n --first --second --weights)",
            takes: &["-n", "--first", "--second", "--weights", "--normalize"],
            example: "haarc emit superpose -n 1 --first <(echo '[1, 0]') --second <(echo '[0, 1]') --weights 0.6,0.8j",
            read,
        })
    }

    fn summary(&self) -> Summary {
        let weights = joined(self.weights.iter().map(|z| format!("{:?}{:+?}j", z.re, z.im)));
        Summary::with_n("superpose", self.n).and(format!(" --weights {weights}"))
    }

    fn check(&self, _: &Target) -> Result<()> {
        [&self.first, &self.second]
            .into_iter()
            .try_for_each(|state| check_values(self.n, "index", state.indices().collect()))
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, ref first, ref second, weights } = self;
        let [z0, z1] = unit_weights(weights)?;
        let mut rest: BTreeMap<Value, Complex64> = second.amplitudes().iter().cloned().collect();
        let overlap: Complex64 = first.amplitudes().iter().filter_map(|(x, z)| Some(z.conj() * rest.get(x)?)).sum();
        if overlap.norm() > OVERLAP_TOLERANCE {
            bail!("the two states are not orthogonal: their overlap is {:.3e}", overlap.norm());
        }
        // Moving what overlap there is into the first weight leaves the sum as it is, and the states orthogonal.
        let (mut second, mut weights) = (second.clone(), [z0, z1]);
        if overlap != Complex64::ZERO {
            first.amplitudes().iter().for_each(|(x, z)| *rest.entry(x.clone()).or_default() -= overlap * z);
            second = SparseState::normalized(rest.into_iter().collect())?;
            weights = [z0 + z1 * overlap, z1 * (1.0 - overlap.norm_sqr()).sqrt()];
        }
        let built = assemble(target.minimize, [out(n, "the superposition")], |b, [out]| {
            let [first, second] = [("first", first), ("second", &second)]
                .map(|(name, state)| b.block(name, [n], |b, [out]| prepare(b, state, out)));
            superpose::superpose(b, [&first, &second], Reg::EMPTY, out, prepare_weights(weights));
            Ok(())
        })?;
        Ok(built.with_map("|0> -> z0 |first> + z1 |second>"))
    }
}

/// Refuses weights that are not a unit vector.
pub fn unit_weights(weights: [Complex64; 2]) -> Result<[Complex64; 2]> {
    let norm = weights[0].norm().hypot(weights[1].norm());
    if !norm.is_finite() || norm == 0.0 {
        bail!("the weights must be finite, and not the zero vector");
    }
    if (norm - 1.0).abs() > NORM_TOLERANCE {
        bail!("the norm of the weights is {norm}, not 1; pass --normalize to rescale");
    }
    Ok(weights)
}

pub fn prepare_weights(weights: [Complex64; 2]) -> impl FnOnce(&mut Builder, Qubit) {
    move |b, which| synthesis::prepare_state(b, &[which], &weights)
}
