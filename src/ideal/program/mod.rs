//! What a program with oracle calls does on average over its Haar-random states and unitaries.
//!
//! No value is sampled. `expansion` suits many queries on few qubits, and `diagrams` few queries on many.
//! `docs/ideal.md` has both methods.

mod alike;
mod compress;
mod density;
mod diagrams;
mod expansion;
mod forecast;
mod integrate;
mod irreps;
mod machine;
mod moments;
mod oracle;
mod plan;
mod polynomial;
mod reach;
mod state;
mod sum;
#[cfg(test)]
mod tests;
mod weingarten;

pub use density::{Density, Left, PROBES};
pub use plan::oracle_of;
pub use sum::Sum;

use crate::circuit::{Circuit, Qubit};
use crate::error::{Result, bail};
use crate::simulator::Options;
use dashu_base::BitTest;
use dashu_int::UBig;
use diagrams::Diagrams;
use expansion::Expansion;
use plan::Plan;
use reach::Budget;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Smaller probabilities are rounding noise.
const NEGLIGIBLE: f64 = 1e-14;
/// Characters in all the outcomes together.
const MOST_OUTPUT: usize = 1 << 28;
/// An expansion that takes no more steps is not compared with diagrams.
const QUICK_STEPS: usize = 1 << 24;

/// The state of the qubits in `keep` and of the result bits, at the end of a program that starts from zero. The qubits
/// are the low bits of a basis state. The limit is in bytes.
pub fn average(circuit: &Circuit, keep: &[Qubit], memory_limit: u64) -> Result<Box<dyn Density>> {
    let (plan, budget) = (Plan::new(circuit, keep, &circuit.result_bits())?, Budget::new(memory_limit));
    let least_cost = |density: &dyn Density| density.cost(Left::Keys).min(density.probing_cost());
    let expansion_within =
        |steps| Expansion::of(&plan, budget, steps).ok().filter(|expansion| least_cost(expansion) <= steps);
    if let Some(expansion) = expansion_within(QUICK_STEPS) {
        return Ok(Box::new(expansion));
    }
    // The cost of diagrams is known beforehand, so an expansion gets as long as they would take.
    let diagrams = Diagrams::of(&plan, budget).map(|diagrams| (least_cost(&diagrams), diagrams));
    Ok(match diagrams.filter(|(cost, _)| *cost <= budget.steps_left()) {
        Some((cost, diagrams)) => match (cost > QUICK_STEPS).then(|| expansion_within(cost)).flatten() {
            Some(expansion) => Box::new(expansion),
            None => Box::new(diagrams),
        },
        None => Box::new(Expansion::of(&plan, budget, budget.steps_left())?),
    })
}

/// The probability of each value of the bits that are not internal. The highest bit is on the left.
pub fn probabilities(circuit: &Circuit) -> Result<BTreeMap<String, f64>> {
    probabilities_within(circuit, Options::default().memory_limit)
}

/// [`probabilities`], within a limit in bytes.
pub fn probabilities_within(circuit: &Circuit, memory_limit: u64) -> Result<BTreeMap<String, f64>> {
    let average = average(circuit, &[], memory_limit)?;
    let mut of_keys = vec![Sum::default(); average.shown().len()];
    average.products(Left::Keys, &mut |key, _, part| of_keys[key].add(part))?;
    let mut totals = FxHashMap::<&UBig, Sum>::default();
    average.shown().iter().zip(of_keys).for_each(|(bits, sum)| totals.entry(bits).or_default().add(sum.value()));

    totals.retain(|_, sum| sum.value().re > NEGLIGIBLE);
    let len = circuit.result_bits().len();
    if totals.len().saturating_mul(len) > MOST_OUTPUT {
        bail!("{} outcomes of {len} bits each are too many to list; declare fewer bits", totals.len());
    }
    let text = |bits: &UBig| (0..len).rev().map(|at| if bits.bit(at) { '1' } else { '0' }).collect();
    Ok(totals.into_iter().map(|(bits, sum)| (text(bits), sum.value().re)).collect())
}

/// The averaged state of the qubits in `keep` at the end of the program. `keep[0]` is the lowest bit of an index.
#[cfg(test)]
pub fn density(circuit: &Circuit, keep: &[Qubit]) -> Result<nalgebra::DMatrix<num_complex::Complex64>> {
    matrix(&*average(circuit, keep, Options::default().memory_limit)?, keep.len())
}

/// The state of the lowest `bits` of a basis state, if the others are classical.
#[cfg(test)]
fn matrix(average: &dyn Density, bits: usize) -> Result<nalgebra::DMatrix<num_complex::Complex64>> {
    let indices: Vec<usize> = average.shown().iter().map(|shown| shown % (1usize << bits)).collect();
    let mut matrix = nalgebra::DMatrix::zeros(1 << bits, 1 << bits);
    average.products(Left::Keys, &mut |row, column, part| matrix[(indices[row], indices[column])] += part)?;
    Ok(matrix)
}
