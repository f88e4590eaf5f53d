//! Gen, t times: t copies of a Haar-random state, with the bank's purification.

mod batch;
mod distinct;

use super::prefix_sorted;
use super::urn::{Shape, grow};
use crate::arithmetic::{Network, bits_for};
use crate::circuit::{Builder, Minimize, Reg};

/// The circuits that prepare the copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// One `grow` per copy: 3nt² Toffolis. Exact.
    Urn,
    /// All values at once, and two sorts: (6S + 2t)n + O(t² log t) Toffolis for a network of S comparators. It is right
    /// on the lists in which no value has more than `most_repeats` + 1 copies.
    Batch { most_repeats: usize },
    /// Uniform values, sorted by their top `compared` bits: S(n + 5·`compared`) Toffolis and no rotation. It is right on
    /// the lists whose values differ in those bits.
    Distinct { compared: usize },
}

impl Plan {
    /// The cheapest plan, but for few qubits never a batch, which keeps keys and a record.
    pub fn choose(n: usize, t: usize, epsilon: f64, minimize: Minimize) -> Plan {
        match Plan::cheapest(n, t, epsilon) {
            Plan::Batch { .. } if minimize == Minimize::Qubits => Plan::Urn,
            plan => plan,
        }
    }

    /// The plan with the fewest Toffolis among those whose error is within `epsilon`.
    pub fn cheapest(n: usize, t: usize, epsilon: f64) -> Plan {
        if t < 2 || epsilon == 0.0 {
            return Plan::Urn;
        }
        let fits = |plan: &Plan| plan.error(n, t) <= epsilon;
        let distinct = (1..=n).map(|compared| Plan::Distinct { compared }).find(fits);
        let batch = (1..t).map(|most_repeats| Plan::Batch { most_repeats }).find(fits);
        let comparators = Network::new(t).len();
        let plans = [Some(Plan::Urn), distinct, batch].into_iter().flatten();
        plans.min_by_key(|plan| plan.estimated_toffolis(n, t, comparators)).unwrap_or(Plan::Urn)
    }

    /// A bound on the 2-norm distance from the exact state, from docs/derivations.md.
    pub fn error(self, n: usize, t: usize) -> f64 {
        match self {
            Plan::Urn => 0.0,
            Plan::Batch { most_repeats } => batch::error(n, t, most_repeats),
            Plan::Distinct { compared } => prefix_sorted::error(n, t * (t - 1) / 2, compared),
        }
    }

    /// About how many Toffolis it takes.
    pub fn toffolis(self, n: usize, t: usize, minimize: Minimize) -> usize {
        match self {
            _ if t < 2 => 0,
            Plan::Distinct { compared } if minimize == Minimize::Qubits => t * (t - 1) / 2 * (4 * compared + n),
            _ => self.estimated_toffolis(n, t, Network::new(t).len()),
        }
    }

    fn estimated_toffolis(self, n: usize, t: usize, comparators: usize) -> usize {
        let (pairs, bits) = (t * (t - 1) / 2, bits_for(t));
        match self {
            Plan::Urn => pairs * (6 * n + 6) + t * (2 * n + 4 * bits),
            Plan::Batch { most_repeats } => {
                (6 * comparators + 2 * t) * (n + bits) + pairs * (3 * bits + 5 * bits_for(most_repeats + 1) - 4)
            }
            Plan::Distinct { compared } => comparators * (n + 5 * compared),
        }
    }
}

/// 0 → Σ_α |Sym α⟩_copies |α⟩_bank / √C(d + t − 1, t), up to the plan's error, which is charged.
///
/// Registers: `copies` and `bank`, each of `t` zeroed entries.
pub fn generate(b: &mut Builder, plan: Plan, t: usize, copies: Reg, bank: Reg) {
    b.charge(plan.error(bank.len() / t, t));
    generate_uncharged(b, plan, t, copies, bank);
}

/// [`generate`], for a caller that charges an error bound of its own.
pub fn generate_uncharged(b: &mut Builder, plan: Plan, t: usize, copies: Reg, bank: Reg) {
    let n = bank.len() / t;
    match plan {
        Plan::Urn => (1..=t).for_each(|k| {
            b.call(&grow(b, Shape::Full { n }, k), &[bank.slice(0..k * n), copies.entry(k - 1, n)]);
        }),
        Plan::Batch { most_repeats } => batch::generate(b, t, most_repeats, copies, bank),
        Plan::Distinct { compared } => distinct::generate(b, t, compared, copies, bank),
    }
}
