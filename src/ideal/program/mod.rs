//! What a program with oracle calls does on average over a Haar-random state φ and a Haar-random unitary U.
//!
//! The program runs once, with amplitudes that are polynomials in the entries of φ and U and their conjugates. Products
//! of amplitudes are then integrated with the exact moments of the two measures. Nothing is sampled.

mod integrate;
mod machine;
mod monomials;
mod queries;
mod reach;
mod state;
mod su2;
#[cfg(test)]
mod tests;
mod weingarten;

use crate::circuit::{Circuit, Qubit};
use crate::error::{Result, bail};
use integrate::integrate;
use machine::Machine;
use nalgebra::DMatrix;
use num_complex::Complex64;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Smaller probabilities are rounding noise.
const NEGLIGIBLE: f64 = 1e-14;
const MAX_KEPT_QUBITS: usize = 12;
/// Characters in all the outcomes together.
const MAX_OUTPUT: usize = 1 << 28;

/// The probability of each value of the bits that are not internal. The highest bit is on the left.
pub fn probabilities(circuit: &Circuit) -> Result<BTreeMap<String, f64>> {
    let (machine, state) = Machine::run(circuit, &[])?;
    let shown: Vec<u128> = circuit.result_bits().into_iter().map(|bit| machine.bit_mask(bit)).collect();
    let any_shown = shown.iter().fold(0, |any, mask| any | mask);
    let outcomes: Vec<u128> = state.iter().map(|(key, _)| key.bits & any_shown).collect();
    let mut totals = FxHashMap::<u128, f64>::default();
    let groups: Vec<u32> = (0..state.len() as u32).collect();
    integrate(machine.variables, state, &groups, |row, _, value| {
        *totals.entry(outcomes[row]).or_default() += value.re
    })?;

    totals.retain(|_, probability| *probability > NEGLIGIBLE);
    if totals.len().saturating_mul(shown.len()) > MAX_OUTPUT {
        bail!("{} outcomes of {} bits each are too many to list; declare fewer bits", totals.len(), shown.len());
    }
    let text = |bits: u128| shown.iter().rev().map(|mask| if bits & mask == 0 { '0' } else { '1' }).collect();
    Ok(totals.into_iter().map(|(bits, probability)| (text(bits), probability)).collect())
}

/// The averaged state of the qubits in `keep` at the end of the program. `keep[0]` is the lowest bit of an index.
pub fn density(circuit: &Circuit, keep: &[Qubit]) -> Result<DMatrix<Complex64>> {
    if keep.len() > MAX_KEPT_QUBITS {
        bail!("a density matrix on {} qubits is past the limit of {MAX_KEPT_QUBITS}", keep.len());
    }
    if (0..keep.len()).any(|at| keep[at] as usize >= circuit.qubits() || keep[..at].contains(&keep[at])) {
        bail!("the kept qubits must be distinct qubits of the circuit");
    }
    let (machine, mut state) = Machine::run(circuit, keep)?;
    let kept = machine.field(keep);
    // Basis states interfere only if they agree on everything that is traced out.
    state.sort_unstable_by_key(|(key, _)| key.without(kept.mask()));
    let runs = state.chunk_by(|a, b| a.0.without(kept.mask()) == b.0.without(kept.mask()));
    let groups: Vec<u32> = (0..).zip(runs).flat_map(|(group, run)| std::iter::repeat_n(group, run.len())).collect();
    let indices: Vec<usize> = state.iter().map(|(key, _)| kept.read(key.qubits)).collect();
    let mut density = DMatrix::<Complex64>::zeros(1 << keep.len(), 1 << keep.len());
    integrate(machine.variables, state, &groups, |row, column, value| {
        density[(indices[row], indices[column])] += value
    })?;

    Ok(density)
}
