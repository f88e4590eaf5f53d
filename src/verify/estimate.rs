//! The 2-norm distance between two states, from a weighted sample of their amplitudes.
//!
//! With r = found/ideal, and means over the ideal distribution, the squared distance is mean |r − 1|² on the ideal state's
//! support, plus the weight 1 − mean |r|² outside it.

use num_complex::Complex64;

/// A sample's weight outside the support counts once it is this many standard errors above zero.
const SIGNIFICANCE: f64 = 4.0;
/// The rounding of a sum of squares near 1.
const NORM_ROUNDING: f64 = 1e-10;

/// Two amplitudes at one output, each over the root of how often that output is expected in the sample.
#[derive(Clone, Copy)]
pub struct Observation {
    pub found: Complex64,
    pub ideal: f64,
}

pub struct Estimate {
    pub error: f64,
    /// The standard error of `error`, as a share of it.
    pub noise: f64,
}

impl Observation {
    pub fn squared_gap(&self, phase: Complex64) -> f64 {
        (self.found * phase - self.ideal).norm_sqr()
    }
}

/// The factor that best aligns the found state with the ideal one.
pub fn global_phase(sample: &[Observation]) -> Complex64 {
    Complex64::cis(-sample.iter().map(|seen| seen.found * seen.ideal).sum::<Complex64>().arg())
}

/// `unseen` is the weight that the sample may have missed. A state that is within `bound` can be heavier than the ideal
/// there by 2·`bound`·√`unseen`, and so lighter by as much in the sample, with nothing outside the support.
pub fn distance(sample: &[Observation], phase: Complex64, bound: f64, unseen: f64) -> Estimate {
    let weight: f64 = sample.iter().map(|seen| seen.ideal.powi(2)).sum();
    let mean = |term: &dyn Fn(&Observation) -> f64| {
        let mean = sample.iter().map(term).sum::<f64>() / weight;
        let variance: f64 = sample.iter().map(|seen| (term(seen) - mean * seen.ideal.powi(2)).powi(2)).sum();
        (mean, variance.sqrt() / weight)
    };
    let (inside, inside_noise) = mean(&|seen| seen.squared_gap(phase));
    let (outside, outside_noise) = mean(&|seen| seen.ideal.powi(2) - seen.found.norm_sqr());
    let is_real = outside > SIGNIFICANCE * outside_noise + 2.0 * bound * unseen.sqrt() + NORM_ROUNDING;
    let (squared, noise) =
        if is_real { (inside + outside, inside_noise + outside_noise) } else { (inside, inside_noise) };
    Estimate { error: squared.sqrt(), noise: if squared > 0.0 { noise / squared / 2.0 } else { 0.0 } }
}
