//! The limits that several constructions have.

use crate::error::{Result, bail};
use crate::spec::{Method, Value};
use dashu_base::BitTest;

const MOST_T: usize = 2048;
/// The paper's route takes O(t⁴) rotations.
const MOST_T_BY_PAPER: usize = 48;
/// For a set, and for the support of a state.
const MOST_VALUES: usize = 65_536;

pub fn check_t(t: usize, least: usize, method: Method) -> Result<()> {
    let (most, reason) = if method == Method::Paper { (MOST_T_BY_PAPER, " with --method paper") } else { (MOST_T, "") };
    if !(least..=most).contains(&t) {
        bail!("t must be from {least} to {most}{reason}, not {t}");
    }
    Ok(())
}

pub fn check_values(n: usize, kind: &str, values: Vec<&Value>) -> Result<()> {
    if values.len() > MOST_VALUES {
        bail!("{} values are past the limit of {MOST_VALUES}", values.len());
    }
    if let Some(value) = values.iter().find(|value| value.0.bit_len() > n) {
        bail!("{kind} {value} is out of range: it does not fit in n = {n} qubits");
    }
    Ok(())
}
