//! The average from one run of the program, with amplitudes that are polynomials in the random entries and their
//! conjugates. Products of amplitudes are then integrated with the exact moments.

use super::density::{Density, Left};
use super::forecast::{Trend, forecast};
use super::integrate::Integrand;
use super::machine::Machine;
use super::oracle::Oracle;
use super::plan::{Calls, Plan, Step};
use super::polynomial::Layout;
use super::reach::Budget;
use super::state::{self, Key, State};
use crate::error::Result;
use crate::monitor::Monitor;
use dashu_int::UBig;
use num_complex::Complex64;
use rayon::prelude::*;

/// Its entry between two basis states is the sum of the integrals over the pairs of keys that show them.
pub struct Expansion {
    shown: Vec<UBig>,
    integrand: Integrand,
}

impl Expansion {
    /// Fails if the run takes more than `most_steps`.
    pub fn of(plan: &Plan, budget: Budget, most_steps: usize) -> Result<Self> {
        let mut layout = Layout::default();
        let oracle = |calls: &Calls| Oracle::new(calls.width, calls.queries.clone(), &mut layout);
        let oracles: Vec<Oracle> = plan.oracles.iter().map(oracle).collect::<Result<_>>()?;
        let state = run(&plan.steps, &oracles, budget.with_steps(most_steps))?;
        let split = |(mut key, amplitude): (Key, _)| {
            let mut shown = UBig::ZERO;
            let places = plan.qubits.iter().chain(&plan.bits).enumerate();
            places.filter(|(_, place)| key.get(**place)).for_each(|(at, _)| shown.set_bit(at));
            plan.qubits.iter().for_each(|place| key.set(*place, false));
            (key, shown, amplitude)
        };
        let mut state: Vec<_> = state.into_iter().map(split).collect();
        // Basis states interfere only if they agree on everything that is classical or traced out.
        if !plan.qubits.is_empty() {
            state.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        }
        let runs = (0..).zip(state.chunk_by(|a, b| a.0 == b.0));
        let groups = runs.flat_map(|(group, run)| std::iter::repeat_n(group, run.len())).collect();
        let (shown, amplitudes) = state.into_iter().map(|(_, shown, amplitude)| (shown, amplitude)).unzip();
        Ok(Self { shown, integrand: Integrand::new(oracles, amplitudes, groups, budget) })
    }
}

fn run(steps: &[Step], oracles: &[Oracle], budget: Budget) -> Result<State> {
    forecast(steps, oracles, budget)?;
    let (mut machine, mut state) = (Machine::new(oracles, budget), state::start());
    let mut trends = vec![Trend::default(); oracles.len()];
    for (done, step) in (0..).zip(steps) {
        Monitor::current().report("integrating", done, steps.len() as u64);
        let Step::Query(call) = step else {
            state = machine.step(state, step)?;
            continue;
        };
        let before = state::terms(&state);
        state = machine.step(state, step)?;
        let queries = oracles[call.oracle].queries.len();
        trends[call.oracle].note([before, state::terms(&state)], queries, &machine.budget)?;
    }
    Ok(state)
}

impl Density for Expansion {
    fn shown(&self) -> &[UBig] {
        &self.shown
    }

    fn for_each_link(&self, visit: &mut dyn FnMut(usize, usize)) {
        self.integrand.for_each_link(visit);
    }

    fn cost(&self, left: Left) -> usize {
        self.integrand.cost(left)
    }

    fn products(&self, left: Left, add: &mut dyn FnMut(usize, usize, Complex64)) -> Result<()> {
        self.integrand.integrate(left, add)
    }
}
