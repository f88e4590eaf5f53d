//! Gate counts per size, as a table or a plot.

mod breakdown;
mod plot;
mod table;

pub use plot::plot;
pub use table::{Format, render};

use crate::circuit::{Counts, depth, depth_bound};
use crate::compile::{Built, build};
use crate::error::Result;
use crate::oracles::{UnitaryQuery, memory_qubits};
use crate::passes::{Lowered, construction_share, lowered_size};
use crate::spec::{Basis, Construction, Method, Sampler, Synthesis, Target};
use breakdown::BlockCost;
use serde::Serialize;

/// The most gates that are walked one by one. Past it the counts are bounds from the call tree.
const MOST_COUNTED_GATES: u64 = 20_000_000;

/// The cost of one circuit.
#[derive(Serialize)]
pub struct Row {
    construction: &'static str,
    method: Method,
    n: Option<usize>,
    t: Option<usize>,
    qubits: usize,
    depth: u64,
    #[serde(flatten)]
    counts: Counts,
    error_bound: Option<f64>,
    /// False where the counts are upper bounds.
    exact: bool,
    #[serde(flatten)]
    memory: Option<SamplerMemory>,
    #[serde(skip_serializing_if = "Option::is_none")]
    breakdown: Option<Vec<BlockCost>>,
    #[serde(skip)]
    pub notes: Vec<String>,
}

/// The unitary sampler's memory qubits under each method that reaches the queries.
#[derive(Serialize)]
struct SamplerMemory {
    memory_schur: Option<usize>,
    memory_design: Option<usize>,
    memory_path: Option<usize>,
    memory_polar: Option<usize>,
    /// 2q(2n + log₂ e)
    memory_paper_bound: f64,
}

impl SamplerMemory {
    fn of(construction: &Construction, target: &Target) -> Option<Self> {
        let Construction::Oracle { n, queries, .. } = construction else { return None };
        let queries: Vec<UnitaryQuery> =
            queries.iter().filter(|query| query.is_unitary()).map(|query| (*query).into()).collect();
        let bound = 2.0 * queries.len() as f64 * (2.0 * *n as f64 + std::f64::consts::LOG2_E);
        let memory = |method| memory_qubits(method, *n, &queries, construction_share(target));
        (!queries.is_empty()).then(|| Self {
            memory_schur: memory(Sampler::Schur),
            memory_design: memory(Sampler::Design),
            memory_path: memory(Sampler::Path),
            memory_polar: memory(Sampler::Polar),
            memory_paper_bound: (bound * 10.0).round() / 10.0,
        })
    }
}

/// Counts the circuit that `emit` would write.
pub fn row(construction: &Construction, target: &Target, with_breakdown: bool) -> Result<Row> {
    let built = build(construction, target)?;
    let exact = lowered_size(&built.circuit.body, target) <= MOST_COUNTED_GATES;
    let lowered = built.lower(target)?;
    let (qubits, counts, depth, error_bound) = match word_bound(&lowered, target).filter(|_| !exact) {
        Some(word) => unsynthesised(&built, &lowered, word, target),
        None => {
            let compiled = built.finish(lowered, target, &|_, _| {})?;
            let depth = if exact { depth(&compiled.circuit) } else { depth_bound(&compiled.circuit.body, 1) };
            (compiled.qubits(), compiled.counts(), depth, compiled.error_bound())
        }
    };
    Ok(Row {
        construction: construction.name(),
        method: target.method,
        n: construction.n(),
        t: construction.t(),
        qubits,
        depth,
        counts,
        error_bound,
        exact,
        memory: SamplerMemory::of(construction, target),
        breakdown: with_breakdown.then(|| breakdown::of(&built, target)).transpose()?,
        notes: built.notes,
    })
}

/// The T gates that stand in for each rotation when there are too many to synthesise: 4·log₂(1/δ) + 11, where grid
/// synthesis takes about 3·log₂(1/δ).
fn word_bound(lowered: &Lowered, target: &Target) -> Option<u64> {
    let rotations = Counts::of(&lowered.circuit.body).rotations;
    let bits = libm::log2(rotations as f64 / lowered.budget(target));
    let applies = target.basis == Basis::CliffordT && target.synthesis == Synthesis::Grid && bits.is_finite();
    applies.then(|| (4.0 * bits.max(0.0)).ceil() as u64 + 11)
}

fn unsynthesised(built: &Built, lowered: &Lowered, t_gates: u64, target: &Target) -> (usize, Counts, u64, Option<f64>) {
    // In normal form each T comes with an H and at most one S, and one Clifford gate of up to 7 letters follows.
    let letters = 3 * t_gates + 7;
    let mut counts = Counts::of(&lowered.circuit.body);
    let rotations = std::mem::take(&mut counts.rotations);
    counts.add(&Counts { gates: letters - 1, t_count: t_gates, ..Counts::default() }, rotations);
    (
        lowered.circuit.qubits(),
        counts,
        depth_bound(&lowered.circuit.body, letters),
        built.bounded.then_some(target.epsilon),
    )
}
