//! The memory of the unitary sampler's methods.

use crate::oracles::{UnitaryQuery, memory_qubits};
use crate::passes::construction_share;
use crate::spec::{Construction, Sampler, Target};
use serde::Serialize;

/// The unitary sampler's memory qubits under each method that reaches the queries.
#[derive(Serialize)]
pub struct SamplerMemory {
    memory_schur: Option<usize>,
    memory_design: Option<usize>,
    memory_path: Option<usize>,
    memory_polar: Option<usize>,
    /// 2q(2n + log₂ e)
    memory_paper_bound: f64,
}

impl SamplerMemory {
    pub fn of(construction: &Construction, target: &Target) -> Option<Self> {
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
