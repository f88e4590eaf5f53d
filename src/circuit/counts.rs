//! Gate counts and depth.

use super::{Block, Circuit, Gate, Op};
use rustc_hash::FxHashMap;
use serde::Serialize;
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
        let mut counts = Self::default();
        block.for_each_own(&mut |op| match op {
            Op::Gate(op) if op.gate != Gate::GlobalPhase => {
                counts.gates += 1;
                counts.toffoli += u64::from(op.gate.arity() == 3);
                counts.cx += u64::from(op.gate == Gate::Cx);
                counts.t_count += u64::from(matches!(op.gate, Gate::T | Gate::Tdg));
                counts.rotations += u64::from(op.gate.takes_angle());
            }
            Op::Measure { .. } => counts.measurements += 1,
            _ => {}
        });
        counts
    }

    pub(crate) fn add(&mut self, other: &Counts, times: u64) {
        let add = |total: &mut u64, count: u64| *total = total.saturating_add(count.saturating_mul(times));
        add(&mut self.gates, other.gates);
        add(&mut self.toffoli, other.toffoli);
        add(&mut self.cx, other.cx);
        add(&mut self.t_count, other.t_count);
        add(&mut self.rotations, other.rotations);
        add(&mut self.measurements, other.measurements);
    }
}

/// The longest chain of steps that share a qubit or a bit. A branch is one step, and a barrier only aligns its qubits.
pub fn depth(circuit: &Circuit) -> u64 {
    let first_bit = circuit.qubits();
    let mut levels = vec![0u64; first_bit + circuit.bits()];
    let mut wires = Vec::new();
    circuit.body.walk(&mut |op| {
        if matches!(op, Op::Zero(..)) {
            return;
        }
        wires.clear();
        op.for_each_qubit(&mut |qubit| wires.push(qubit as usize));
        match op {
            Op::Measure { bit, .. } => wires.push(first_bit + *bit as usize),
            Op::If(branch) => wires.extend(branch.condition.iter().map(|(bit, _)| first_bit + *bit as usize)),
            _ => {}
        }
        let level =
            wires.iter().map(|wire| levels[*wire]).max().unwrap_or(0) + u64::from(!matches!(op, Op::Barrier(_)));
        wires.iter().for_each(|wire| levels[*wire] = level);
    });
    levels.into_iter().max().unwrap_or(0)
}

/// An upper bound on [`depth`] from the call tree, which takes the calls one after another. A rotation counts as
/// `rotation_depth` steps.
pub fn depth_bound(block: &Arc<Block>, rotation_depth: u64) -> u64 {
    let mut total = 0u64;
    let mut levels: FxHashMap<u32, u64> = FxHashMap::default();
    for (block, times) in block.uses() {
        // Gates between two other steps overlap as far as their qubits allow.
        let (mut floor, mut top) = (0, 0);
        block.for_each_own(&mut |op| match op {
            Op::Gate(op) => {
                let start = op.qubits().iter().filter_map(|qubit| levels.get(qubit)).fold(floor, |a, b| a.max(*b));
                let level = start + if op.gate.takes_angle() { rotation_depth } else { 1 };
                op.qubits().iter().for_each(|qubit| _ = levels.insert(*qubit, level));
                top = top.max(level);
            }
            Op::Zero(..) => {}
            other => {
                top += u64::from(other.callee().is_none());
                floor = top;
            }
        });
        levels.clear();
        total = total.saturating_add(top.saturating_mul(times));
    }
    total
}
