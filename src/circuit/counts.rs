//! Gate counts.

use super::{Block, Gate};
use serde::Serialize;
use std::collections::BTreeMap;
use std::sync::Arc;

/// How many gates of each kind a circuit has, in both arms of its branches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// All gates. Measurements, resets and barriers are not gates.
    pub gates: u64,
    /// `ccx` plus `cswap`.
    pub toffoli: u64,
    /// `cx`.
    pub cx: u64,
    /// `t` plus `tdg`.
    pub t_count: u64,
    /// Gates that take an angle.
    pub rotations: u64,
    /// Measurements.
    pub measurements: u64,
    /// `ch`, which is not Clifford and costs 2 T gates.
    pub ch: u64,
}

impl Counts {
    /// From the call tree, without expanding it.
    pub(crate) fn of(block: &Arc<Block>) -> Self {
        let mut total = Self::default();
        block.uses().iter().for_each(|(block, times)| total.add(&Self::own(block), *times));
        total
    }

    /// Leaves out the blocks that this one calls.
    pub(crate) fn own(block: &Block) -> Self {
        block.own_counts
    }

    pub(super) fn of_gate(gate: Gate) -> Self {
        let is_written = gate != Gate::GlobalPhase;
        Self {
            gates: is_written.into(),
            toffoli: (gate.arity() == 3).into(),
            cx: (gate == Gate::Cx).into(),
            t_count: matches!(gate, Gate::T | Gate::Tdg).into(),
            rotations: (is_written && gate.takes_angle()).into(),
            measurements: 0,
            ch: (gate == Gate::Ch).into(),
        }
    }

    pub(crate) fn add(&mut self, other: &Counts, times: u64) {
        let add = |total: &mut u64, count: u64| *total = total.saturating_add(count.saturating_mul(times));
        add(&mut self.gates, other.gates);
        add(&mut self.toffoli, other.toffoli);
        add(&mut self.ch, other.ch);
        add(&mut self.cx, other.cx);
        add(&mut self.t_count, other.t_count);
        add(&mut self.rotations, other.rotations);
        add(&mut self.measurements, other.measurements);
    }
}

/// How often each gate occurs, by its name in `stdgates.inc`.
pub fn by_gate(block: &Arc<Block>) -> BTreeMap<&'static str, u64> {
    let mut counts = vec![0u64; Gate::ALL.len()];
    for (block, times) in block.uses() {
        block.for_each_own(&mut |op| {
            if let Some(op) = op.as_gate().filter(|op| op.gate != Gate::GlobalPhase) {
                counts[op.gate as usize] = counts[op.gate as usize].saturating_add(times);
            }
        });
    }
    let mut named = BTreeMap::new();
    for (gate, count) in Gate::ALL.iter().zip(counts).filter(|(_, count)| *count > 0) {
        named.entry(gate.name()).and_modify(|total: &mut u64| *total = total.saturating_add(count)).or_insert(count);
    }
    named
}
