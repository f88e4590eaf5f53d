//! Telling a float that rounding has disturbed from one that means what it says.

use crate::circuit::{Angle, Builder, Gate};
use std::f64::consts::FRAC_PI_4;

/// Differences below this are put down to rounding. Whoever ignores one charges it.
pub const NOISE: f64 = 1e-13;

/// k, if `radians` is within rounding of k·π/4.
pub fn quarter_pis(radians: f64) -> Option<i64> {
    let nearest = (radians / FRAC_PI_4).round();
    ((radians - nearest * FRAC_PI_4).abs() < NOISE).then_some(nearest as i64)
}

/// The value of [`angle`]`(radians)`.
pub fn snap(radians: f64) -> f64 {
    quarter_pis(radians).map_or(radians, |quarters| quarters as f64 * FRAC_PI_4)
}

/// A computed angle, made exact if it is within rounding of a multiple of π/4.
pub fn angle(radians: f64) -> Angle {
    quarter_pis(radians).map_or_else(|| Angle::radians(radians), |quarters| Angle::pi(quarters, 4))
}

/// Multiplies by e^{i·`radians`}.
pub fn global_phase(b: &mut Builder, radians: f64) {
    b.rotate(Gate::GlobalPhase, angle(radians), &[]);
    b.charge((snap(radians) - radians).abs() + f64::EPSILON * radians.abs());
}
