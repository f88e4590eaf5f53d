//! The lemma on sparse states, for a support that is held in registers.
//!
//! The paper compiles a circuit inside the circuit. Here the index is prepared by rotations multiplexed on the counts.

use crate::arithmetic::{bits_for, for_each_value, increment, with_equal, xor, xor_if};
use crate::circuit::{Angle, Block, Builder, Gate, Qubit, Reg};
use crate::constructions::complement::{most_distinct, with_distinct};
use dashu_int::UBig;
use std::sync::Arc;

/// The squared amplitude of a value that occurs f times, before normalising: `per_value` + `per_entry`·f.
#[derive(Clone, Copy)]
pub struct Weight {
    pub per_value: usize,
    pub per_entry: usize,
}

/// |α⟩|0⟩ → |α⟩ Σ_{x ∈ α} √weight(f_x) |x⟩, normalised, for a sorted list of `t` ≥ 1 entries. It is exact.
///
/// Cost: O(nt + t³) Toffolis and O(t³) rotations; O(t²) of each if the weight has one term.
pub fn members(b: &Builder, weight: Weight, n: usize, t: usize) -> Arc<Block> {
    b.shared_block("members", &[weight.per_value, weight.per_entry], [t * n, n], |b, [list, out]| {
        with_distinct(b, list, t, |b, first_of_run| {
            b.flags(t, |b, chosen| {
                choose_run(b, weight, n, first_of_run, chosen);
                (0..t).for_each(|i| xor_if(b, chosen.at(i), list.entry(i, n), out));
                for i in 0..t {
                    with_equal(b, list.entry(i, n), out, |b, equal| b.ccx(first_of_run.at(i), equal, chosen.at(i)));
                }
            });
        });
    })
}

/// Walks up the list, and stops at the start of each run with that run's share of the weight that is left.
fn choose_run(b: &mut Builder, weight: Weight, n: usize, first_of_run: Reg, chosen: Reg) {
    let (t, bits) = (chosen.len(), bits_for(chosen.len()));
    // For entry i: how many later entries are in its run, and how many runs follow. Each only if the weight needs it.
    let (run_bits, later_bits) = (bits * weight.per_entry, bits * weight.per_value);
    b.scratch_regs([t * run_bits, t * later_bits], |b, [run_rests, later_runs]| {
        let count = |b: &mut Builder| {
            for i in (0..t - 1).rev() {
                let (boundary, run_rest) = (first_of_run.at(i + 1), run_rests.entry(i, run_bits));
                xor(b, later_runs.entry(i + 1, later_bits), later_runs.entry(i, later_bits));
                increment(b, boundary, later_runs.entry(i, later_bits));
                b.x(boundary);
                xor_if(b, boundary, run_rests.entry(i + 1, run_bits), run_rest);
                increment(b, boundary, run_rest);
                b.x(boundary);
            }
        };
        b.within(count, |b| {
            b.flags(1, |b, walking| {
                b.x(walking.at(0));
                for i in 0..t {
                    let counts = run_rests.entry(i, run_bits).iter().chain(later_runs.entry(i, later_bits).iter());
                    let (values, angles) = stopping_angles(weight, n, t - i, run_bits);
                    b.with_and(&[walking.at(0), first_of_run.at(i)], |b, may_stop| {
                        for_each_value(b, Some(may_stop), &counts.collect::<Vec<Qubit>>(), &values, |b, case, here| {
                            let operands = [here.unwrap_or(may_stop), chosen.at(i)];
                            match angles[case].quarter_pis() {
                                // The last run is certain, and its flag is still zero.
                                Some(4) => b.gate(Gate::Cx, &operands),
                                _ => b.rotate(Gate::Cry, angles[case].clone(), &operands),
                            }
                        });
                    });
                    b.cx(chosen.at(i), walking.at(0));
                }
            });
        });
    });
}

/// Each possible pair of counts when `left` entries remain, packed into one number, and the angle for it.
fn stopping_angles(weight: Weight, n: usize, left: usize, run_bits: usize) -> (Vec<UBig>, Vec<Angle>) {
    let mut cases = std::collections::BTreeMap::new();
    for f in 1..=left {
        for later in usize::from(f < left)..=most_distinct(n, left - f, 1) {
            let counts = (f - 1) * weight.per_entry + ((later * weight.per_value) << run_bits);
            let share =
                (weight.per_value + weight.per_entry * f, weight.per_value * (later + 1) + weight.per_entry * left);
            cases.insert(counts, share);
        }
    }
    cases.into_iter().map(|(counts, (part, whole))| (UBig::from(counts), Angle::for_probability(part, whole))).unzip()
}
