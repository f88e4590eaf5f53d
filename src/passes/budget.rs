//! Sharing ε among a construction, the rotations' words and the printed angles. The errors add up.

use crate::circuit::{Angle, Block, Counts, GateOp, Op};
use crate::spec::{Basis, Target};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The part of ε that a construction may use. What it leaves goes to synthesis, or to the printed angles.
pub fn construction_share(target: &Target) -> f64 {
    target.epsilon * if target.basis == Basis::CliffordT { 0.5 } else { 0.99 }
}

/// What is left of ε, less a margin for the rounding of these sums.
pub fn remainder(epsilon: f64, used: f64) -> f64 {
    (epsilon - used) * (1.0 - 1e-6)
}

/// How angles are printed, and the error that this adds. They are the nearest floats (`None`) unless that would cost
/// more than a positive `budget`, and then have the given number of decimals.
pub fn printed_angles(root: &Arc<Block>, budget: f64) -> (Option<usize>, f64) {
    // Equal angles are many, and evaluating one is slow.
    let (mut as_floats, mut sizes) = (0.0, FxHashMap::<Angle, f64>::default());
    for (block, times) in root.uses().iter().filter(|(block, _)| Counts::own(block).rotations > 0) {
        block.for_each_own(&mut |op| {
            if let Op::Gate(GateOp { angle: Some(angle), .. }) = op {
                let size = *sizes.entry(angle.clone()).or_insert_with(|| angle.value().abs());
                // Half a unit in the last place for the float, and half for its shortest digits.
                as_floats += size * f64::EPSILON * *times as f64;
            }
        });
    }
    if budget <= 0.0 || as_floats <= budget {
        return (None, as_floats);
    }
    let rotations = Counts::of(root).rotations as f64;
    let decimals = (libm::log10(rotations) - libm::log10(budget)).ceil().max(17.0);
    (Some(decimals as usize), rotations * libm::pow(10.0, -decimals))
}
