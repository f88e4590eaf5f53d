//! Where a circuit's cost lies.

use crate::circuit::Counts;
use crate::compile::Built;
use crate::error::Result;
use crate::spec::{Structure, Target};
use serde::Serialize;
use std::collections::BTreeMap;

/// All blocks of one name, without the blocks that they call.
#[derive(Default, Serialize)]
pub struct BlockCost {
    block: String,
    calls: u64,
    #[serde(flatten)]
    counts: Counts,
}

/// The blocks by falling number of gates. They are optimised one by one, so they can add up to a little more than the
/// flat circuit.
pub fn of(built: &Built, target: &Target) -> Result<Vec<BlockCost>> {
    let target = Target { structure: Structure::Nested, ..target.clone() };
    let compiled = built.finish(built.lower(&target)?, &target)?;
    let mut costs: BTreeMap<String, BlockCost> = BTreeMap::new();
    for (block, times) in compiled.circuit.body.uses() {
        let name = block.name().trim_end_matches("_dg").trim_start_matches("controlled_");
        let cost = costs
            .entry(name.to_string())
            .or_insert_with(|| BlockCost { block: name.to_string(), ..BlockCost::default() });
        cost.calls = cost.calls.saturating_add(times);
        cost.counts.add(&Counts::own(&block), times);
    }
    let mut costs: Vec<BlockCost> = costs.into_values().filter(|cost| cost.counts != Counts::default()).collect();
    costs.sort_by_key(|cost| std::cmp::Reverse(cost.counts.gates));
    Ok(costs)
}
