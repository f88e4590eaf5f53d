//! The checks that come before any work.

use crate::error::{Result, bail};
use crate::spec::{Basis, Construction, Method, Target, Value};
use dashu_base::BitTest;

const MOST_N: usize = 1024;
const MOST_T: usize = 2048;
/// The paper's route takes O(t⁴) rotations.
const MOST_T_BY_PAPER: usize = 48;
/// For a set, and for the support of a state.
const MOST_VALUES: usize = 65_536;
const MOST_UNITARY_QUBITS: usize = 6;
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
    Ok(())
}

pub fn validate(construction: &Construction, target: &Target) -> Result<()> {
    validate_target(target)?;
    construction.n().map_or(Ok(()), check_n)?;
    match construction {
        Construction::Gen { t, .. } | Construction::Sym { t, .. } | Construction::ComplementOfList { t, .. } => {
            check_t(*t, 1, target.method)
        }
        Construction::Extend { t, .. } | Construction::Psi { t, .. } => check_t(*t, 0, target.method),
        Construction::Complement { n, set } => {
            let mut sorted: Vec<&Value> = set.iter().collect();
            sorted.sort();
            if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
                bail!("value {} is given twice in the set", pair[0]);
            }
            check_values(*n, "value", sorted)?;
            if *n < 32 && set.len() == 1 << n {
                bail!("the set is full: it holds all {} values, so its complement is empty", set.len());
            }
            Ok(())
        }
        Construction::Sparse { n, state } => check_values(*n, "index", state.indices().collect()),
        Construction::Superpose { n, first, second, .. } => {
            [first, second].into_iter().try_for_each(|state| check_values(*n, "index", state.indices().collect()))
        }
        Construction::Unitary { matrix } if matrix.qubits() > MOST_UNITARY_QUBITS => {
            bail!("the matrix acts on {} qubits, and the limit is {MOST_UNITARY_QUBITS}", matrix.qubits())
        }
        Construction::Oracle { queries, .. } if queries.is_empty() => bail!("the oracle needs at least one query"),
        _ => Ok(()),
    }
}

fn check_t(t: usize, least: usize, method: Method) -> Result<()> {
    let (most, reason) = if method == Method::Paper { (MOST_T_BY_PAPER, " with --method paper") } else { (MOST_T, "") };
    if !(least..=most).contains(&t) {
        bail!("t must be from {least} to {most}{reason}, not {t}");
    }
    Ok(())
}

fn check_values(n: usize, kind: &str, values: Vec<&Value>) -> Result<()> {
    if values.len() > MOST_VALUES {
        bail!("{} values are past the limit of {MOST_VALUES}", values.len());
    }
    if let Some(value) = values.iter().find(|value| value.0.bit_len() > n) {
        bail!("{kind} {value} is out of range: it does not fit in n = {n} qubits");
    }
    Ok(())
}
