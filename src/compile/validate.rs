//! The checks that every circuit gets before any work.

use crate::error::{Result, bail};
use crate::spec::{Basis, QasmVersion, Target};

const MOST_N: usize = 1024;
const LEAST_EPSILON: f64 = 1e-90;

pub fn check_n(n: usize) -> Result<()> {
    if !(1..=MOST_N).contains(&n) {
        bail!("n must be from 1 to {MOST_N}, not {n}");
    }
    Ok(())
}

pub fn validate_target(target: &Target) -> Result<()> {
    let epsilon = target.epsilon;
    if !(epsilon == 0.0 || (epsilon.is_finite() && epsilon >= LEAST_EPSILON)) {
        bail!("--epsilon must be 0, or a finite number from {LEAST_EPSILON:e} up, not {epsilon:?}");
    }
    if epsilon == 0.0 && target.basis == Basis::CliffordT {
        bail!("--basis clifford-t approximates rotations, so it needs an --epsilon above 0");
    }
    if target.optimisation > 2 {
        bail!("-O must be 0, 1 or 2, not {}", target.optimisation);
    }
    if target.no_include && target.qasm == QasmVersion::Two {
        bail!("--no-include writes OpenQASM 3, so it does not go with --qasm 2");
    }
    Ok(())
}
