//! What a program with oracle calls does on average over its Haar-random states and unitaries.
//!
//! The program runs once, with amplitudes that are polynomials in their entries and the conjugates of those. Products
//! of amplitudes are then integrated with the exact moments. No value is sampled. `docs/ideal.md` has the method.

mod alike;
mod compress;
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

pub use integrate::{Integrand, Left};
pub use moments::mix;
pub use plan::oracle_of;
pub use sum::Sum;

use crate::circuit::{Circuit, Qubit};
use crate::error::{Result, bail};
use crate::monitor::Monitor;
use crate::simulator::Options;
use dashu_base::BitTest;
use dashu_int::UBig;
use forecast::{Trend, forecast};
use machine::Machine;
use plan::{Plan, Step};
use rayon::prelude::*;
use reach::Budget;
use rustc_hash::FxHashMap;
use state::{Key, State};
use std::collections::BTreeMap;

/// Smaller probabilities are rounding noise.
const NEGLIGIBLE: f64 = 1e-14;
/// Characters in all the outcomes together.
const MOST_OUTPUT: usize = 1 << 28;

/// The averaged state of some qubits and of the result bits, at the end of a program.
///
/// Its entry between two basis states is the sum of the integrals over the pairs of keys that show them.
pub struct Average {
    /// For each key: the qubits as the low bits, and then the result bits.
    pub shown: Vec<UBig>,
    pub integrand: Integrand,
}

impl Average {
    /// Runs a program from the zero state, within a limit in bytes.
    pub fn of(circuit: &Circuit, keep: &[Qubit], memory_limit: u64) -> Result<Self> {
        let plan = Plan::new(circuit, keep, &circuit.result_bits())?;
        let (state, budget) = run(&plan, Budget::new(memory_limit))?;
        let split = |(mut key, amplitude): (Key, _)| {
            let mut shown = UBig::ZERO;
            let places = plan.qubits.iter().chain(&plan.bits).enumerate();
            places.filter(|(_, place)| key.get(**place)).for_each(|(at, _)| shown.set_bit(at));
            plan.qubits.iter().for_each(|place| key.set(*place, false));
            (key, shown, amplitude)
        };
        let mut state: Vec<_> = state.into_iter().map(split).collect();
        // Basis states interfere only if they agree on everything that is classical or traced out.
        if !keep.is_empty() {
            state.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        }
        let runs = (0..).zip(state.chunk_by(|a, b| a.0 == b.0));
        let groups = runs.flat_map(|(group, run)| std::iter::repeat_n(group, run.len())).collect();
        let (shown, amplitudes) = state.into_iter().map(|(_, shown, amplitude)| (shown, amplitude)).unzip();
        Ok(Self { shown, integrand: Integrand::new(plan.oracles, amplitudes, groups, budget) })
    }
}

/// The state at the end, and what is left of the budget.
fn run(plan: &Plan, budget: Budget) -> Result<(State, Budget)> {
    forecast(plan, budget)?;
    let (mut machine, mut state) = (Machine::new(&plan.oracles, budget), state::start());
    let mut trends = vec![Trend::default(); plan.oracles.len()];
    for (done, step) in (0..).zip(&plan.steps) {
        Monitor::current().report("integrating", done, plan.steps.len() as u64);
        let Step::Query(call) = step else {
            state = machine.step(state, step)?;
            continue;
        };
        let before = state::terms(&state);
        state = machine.step(state, step)?;
        let queries = plan.oracles[call.oracle].queries.len();
        trends[call.oracle].note([before, state::terms(&state)], queries, &machine.budget)?;
    }
    Ok((state, machine.budget))
}

/// The probability of each value of the bits that are not internal. The highest bit is on the left.
pub fn probabilities(circuit: &Circuit) -> Result<BTreeMap<String, f64>> {
    probabilities_within(circuit, Options::default().memory_limit)
}

/// [`probabilities`], within a limit in bytes.
pub fn probabilities_within(circuit: &Circuit, memory_limit: u64) -> Result<BTreeMap<String, f64>> {
    let Average { shown, integrand } = Average::of(circuit, &[], memory_limit)?;
    let mut of_keys = vec![Sum::default(); shown.len()];
    integrand.integrate(Left::Keys, |key, _, part| of_keys[key].add(part))?;
    let mut totals = FxHashMap::<UBig, Sum>::default();
    shown.into_iter().zip(of_keys).for_each(|(bits, sum)| totals.entry(bits).or_default().add(sum.value()));

    totals.retain(|_, sum| sum.value().re > NEGLIGIBLE);
    let len = circuit.result_bits().len();
    if totals.len().saturating_mul(len) > MOST_OUTPUT {
        bail!("{} outcomes of {len} bits each are too many to list; declare fewer bits", totals.len());
    }
    let text = |bits: UBig| (0..len).rev().map(|at| if bits.bit(at) { '1' } else { '0' }).collect();
    Ok(totals.into_iter().map(|(bits, sum)| (text(bits), sum.value().re)).collect())
}

/// The averaged state of the qubits in `keep` at the end of the program. `keep[0]` is the lowest bit of an index.
#[cfg(test)]
pub fn density(circuit: &Circuit, keep: &[Qubit]) -> Result<nalgebra::DMatrix<num_complex::Complex64>> {
    let Average { shown, integrand } = Average::of(circuit, keep, Options::default().memory_limit)?;
    let indices: Vec<usize> = shown.iter().map(|shown| shown % (1usize << keep.len())).collect();
    let mut density = nalgebra::DMatrix::zeros(1 << keep.len(), 1 << keep.len());
    integrand.integrate(Left::Keys, |row, column, part| density[(indices[row], indices[column])] += part)?;
    Ok(density)
}
