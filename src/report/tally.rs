//! Counting one circuit: gate by gate, or from its call tree if it is huge.

use crate::circuit::{Circuit, Cost, Counts, by_gate, depth, depth_bound};
use crate::compile::Built;
use crate::error::Result;
use crate::passes::{Lowered, lowered_size};
use crate::spec::{Basis, Synthesis, Target};
use rayon::prelude::*;
use serde::Serialize;
use std::collections::BTreeMap;

/// The most gates that are walked one by one. Past it the depths are bounds from the call tree.
const MOST_WALKED_GATES: u64 = 20_000_000;

#[derive(Serialize)]
pub struct Tally {
    qubits: usize,
    depth: u64,
    #[serde(flatten)]
    pub counts: Counts,
    toffoli_depth: u64,
    t_depth: u64,
    error_bound: Option<f64>,
    /// False where the figures are upper bounds.
    pub exact: bool,
    by_gate: BTreeMap<&'static str, u64>,
}

impl Tally {
    pub fn of_built(built: &Built, target: &Target) -> Result<Self> {
        let exact = lowered_size(&built.circuit.body, target) <= MOST_WALKED_GATES;
        let lowered = built.lower(target)?;
        if let Some(t_gates) = word_bound(&lowered, target).filter(|_| !exact) {
            return Ok(Self::unsynthesised(&lowered.circuit, t_gates, built.bounded.then_some(target.epsilon)));
        }
        let compiled = built.finish(lowered, target)?;
        Ok(Self::of_circuit(&compiled.circuit, compiled.error_bound(), exact))
    }

    pub fn of_circuit(circuit: &Circuit, error_bound: Option<f64>, exact: bool) -> Self {
        Self::new(circuit, Counts::of(&circuit.body), [Cost::STEPS, Cost::TOFFOLIS, Cost::T_GATES], error_bound, exact)
    }

    /// Each rotation counts as a word of `t_gates` T gates.
    fn unsynthesised(circuit: &Circuit, t_gates: u64, error_bound: Option<f64>) -> Self {
        // In normal form each T comes with an H and at most one S, and one Clifford gate of up to 7 letters follows.
        let letters = 3 * t_gates + 7;
        let mut counts = Counts::of(&circuit.body);
        let rotations = std::mem::take(&mut counts.rotations);
        counts.add(&Counts { gates: letters - 1, t_count: t_gates, ..Counts::default() }, rotations);
        let costs =
            [Cost { rotation: letters, ..Cost::STEPS }, Cost::TOFFOLIS, Cost { rotation: t_gates, ..Cost::T_GATES }];
        Self::new(circuit, counts, costs, error_bound, false)
    }

    fn new(circuit: &Circuit, counts: Counts, costs: [Cost; 3], error_bound: Option<f64>, exact: bool) -> Self {
        let measure = |(cost, occurs): (Cost, bool)| match (occurs, exact) {
            (false, _) => 0,
            (true, true) => depth(circuit, cost),
            (true, false) => depth_bound(circuit, cost),
        };
        let depths: Vec<u64> =
            costs.into_par_iter().zip([true, counts.toffoli > 0, counts.t_count > 0]).map(measure).collect();
        let [depth, toffoli_depth, t_depth] = [0, 1, 2].map(|kind| depths[kind]);
        Self {
            qubits: circuit.qubits(),
            depth,
            counts,
            toffoli_depth,
            t_depth,
            error_bound,
            exact,
            by_gate: by_gate(&circuit.body),
        }
    }
}

/// The T gates that stand in for each rotation when there are too many to synthesise: 4·log₂(1/δ) + 11, where grid
/// synthesis takes about 3·log₂(1/δ).
fn word_bound(lowered: &Lowered, target: &Target) -> Option<u64> {
    let rotations = Counts::of(&lowered.circuit.body).rotations;
    let bits = libm::log2(rotations as f64 / lowered.budget(target));
    let applies = target.basis == Basis::CliffordT && target.synthesis == Synthesis::Grid && bits.is_finite();
    applies.then(|| (4.0 * bits.max(0.0)).ceil() as u64 + 11)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::{Minimize, Query};
    use crate::spec::{Construction, Memory, Uncompute};

    #[test]
    fn the_bounds_for_huge_circuits_are_close_to_the_depths() {
        let oracle = |queries: [Query; 2], times| Construction::Oracle {
            n: 96,
            queries: queries.repeat(times),
            options: Default::default(),
        };
        let constructions = [
            Construction::Gen { n: 128, t: 40, memory: Memory::Sorted },
            Construction::Gen { n: 32, t: 40, memory: Memory::Sorted },
            Construction::Extend { n: 128, t: 200, memory: Memory::Sorted },
            Construction::Sym { n: 128, t: 40 },
            oracle([Query::Mint, Query::Check], 12),
        ];
        let usual = Target { optimisation: 1, ..Target::default() };
        let targets = [
            Target { minimize: Minimize::Depth, ..usual.clone() },
            Target { uncompute: Uncompute::Measure, ..usual.clone() },
            usual,
        ];
        for (construction, target) in
            constructions.iter().flat_map(|each| targets.iter().map(move |target| (each, target)))
        {
            let circuit = crate::catalog::build(construction, target).unwrap().lower(target).unwrap().circuit;
            let [exact, bound] = [true, false].map(|exact| Tally::of_circuit(&circuit, None, exact));
            let ratios =
                [bound.depth as f64 / exact.depth as f64, bound.toffoli_depth as f64 / exact.toffoli_depth as f64];
            // A wide block is taken as a rectangle, which shows most where it is shallow.
            let most = if target.minimize == Minimize::Depth { 1.3 } else { 1.15 };
            assert!(ratios.iter().all(|ratio| (1.0..most).contains(ratio)), "{construction} {target}: {ratios:?}");
        }
    }
}
