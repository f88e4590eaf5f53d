//! The lemma on the complement state: coherent rejection sampling.
//!
//! Each round that follows a failure draws a uniform value. If the value is in S, the round is marked as failed, and
//! the register, now the uniform state on S, is unprepared. The marks end up in a state that depends on s = |S| alone,
//! and are unprepared too. Only the branch in which all r rounds fail is wrong, so the error is at most √2·(s/d)^(r/2).

use super::members::{Weight, members};
use crate::arithmetic::{for_each_member, toggle, with_equal};
use crate::circuit::{Angle, Builder, Gate, Qubit, Reg};
use crate::constructions::complement::{for_each_count, most_distinct, with_distinct};
use crate::constructions::sparse::sparse;
use crate::error::{Result, bail};
use dashu_int::UBig;
use num_complex::Complex64;

/// The most rounds that one use may take. A nearly full set takes about 2d·ln(1/ε).
const MOST_ROUNDS: usize = 1_000_000;

/// The bound on the error is reached when 0 is in the set. This leaves room to confirm it by simulation.
const MARGIN: f64 = 1.01;

/// 0 → Σ_{x ∉ S} |x⟩ / √(d − s) to within `epsilon`, for a `set` of s < d distinct values. Cost: O(ns) a round.
pub fn complement_of_set(b: &mut Builder, set: &[UBig], out: Reg, epsilon: f64) -> Result<()> {
    if set.is_empty() {
        out.iter().for_each(|qubit| b.h(qubit));
    } else {
        let rounds = charge_rounds(b, out.len(), set.len(), epsilon)?;
        reject_set(b, set, out, rounds);
    }
    Ok(())
}

/// [`complement_of_set`] with a given number of rounds.
pub fn reject_set(b: &mut Builder, set: &[UBig], out: Reg, rounds: usize) {
    let n = out.len();
    let uniform_on_set = b.block("set_state", [n], |b, [out]| sparse(b, set, &vec![Complex64::ONE; set.len()], out));
    let round = b.block("rejection_round", [n, 1], |b, [out, failed]| {
        out.iter().for_each(|qubit| b.h(qubit));
        for_each_member(b, None, &Vec::from_iter(out.iter()), set, |b, _, hit| toggle(b, hit, failed.at(0)));
        b.controlled(failed.at(0), |b| b.adjoint(|b| b.call(&uniform_on_set, &[out])));
    });
    b.flags(rounds, |b, failed| {
        after_each_failure(b, failed, |b, failed| b.call(&round, &[out, failed.into()]));
        b.adjoint(|b| prepare_failures(b, n, set.len(), failed));
    });
}

/// |α⟩|0⟩ → |α⟩ Σ_{x ∉ α} |x⟩ / √(d − s) to within `epsilon`, for a sorted `list` of t entries with s < d distinct
/// values. Cost: O(nt + t²) a round.
pub fn complement_of_list(b: &mut Builder, list: Reg, out: Reg, epsilon: f64) -> Result<()> {
    let n = out.len();
    let t = list.len() / n;
    let most = most_distinct(n, t, 1);
    let rounds = charge_rounds(b, n, most, epsilon)?;
    let uniform_on_list = members(b, Weight { per_value: 1, per_entry: 0 }, n, t);
    let round = b.block("rejection_round", [t * n, t, n, 1], |b, [list, first_of_run, out, failed]| {
        out.iter().for_each(|qubit| b.h(qubit));
        for i in 0..t {
            with_equal(b, list.entry(i, n), out, |b, equal| b.ccx(first_of_run.at(i), equal, failed.at(0)));
        }
        b.controlled(failed.at(0), |b| b.adjoint(|b| b.call(&uniform_on_list, &[list, out])));
    });
    with_distinct(b, list, t, |b, first_of_run| {
        b.flags(rounds, |b, failed| {
            after_each_failure(b, failed, |b, failed| b.call(&round, &[list, first_of_run, out, failed.into()]));
            for_each_count(b, first_of_run, most, |b, s, here| {
                b.controlled_if(here, |b| b.adjoint(|b| prepare_failures(b, n, s, failed)));
            });
        });
    });
    Ok(())
}

/// Runs `round` on the first mark, and on each later one where the mark before it is set.
fn after_each_failure(b: &mut Builder, failed: Reg, round: impl Fn(&mut Builder, Qubit)) {
    for i in 0..failed.len() {
        b.controlled_if(i.checked_sub(1).map(|before| failed.at(before)), |b| round(b, failed.at(i)));
    }
}

/// The state of the marks when each round fails with probability s/d.
///
/// A mark turns only where the one before it is set and the one after it is not. Undoing this on the branch where every
/// round failed then leaves r patterns of marks, not 2^r, so that the circuit can still be simulated.
fn prepare_failures(b: &mut Builder, n: usize, s: usize, failed: Reg) {
    b.shared("round_counter", &[n, s], [failed], |b, [failed]| {
        let angle = Angle::for_probability(s, UBig::ONE << n);
        for i in 0..failed.len() {
            let (before, after) = (failed.iter().take(i).next_back(), failed.iter().nth(i + 1));
            b.within(
                |b| after.iter().for_each(|after| toggle(b, before, *after)),
                |b| b.controlled_if(after.or(before), |b| b.rotate(Gate::Ry, angle.clone(), &[failed.at(i)])),
            );
        }
    });
}

/// The fewest rounds that meet `epsilon` for a set of `s` values. Their error is charged.
fn charge_rounds(b: &mut Builder, n: usize, s: usize, epsilon: f64) -> Result<usize> {
    if epsilon == 0.0 {
        bail!(
            "--method paper samples by rejection, which is never exact: give an --epsilon above 0, or use --method direct"
        );
    }
    let log_failure = libm::log2(s as f64) - n as f64;
    let rounds = ((2.0 * libm::log2(epsilon / MARGIN) - 1.0) / log_failure).ceil().max(1.0);
    if rounds > MOST_ROUNDS as f64 {
        bail!(
            "rejecting {s} of 2^{n} values takes {rounds} rounds, and the limit is {MOST_ROUNDS}: use --method direct"
        );
    }
    b.charge(MARGIN * libm::exp2((1.0 + rounds * log_failure) / 2.0));
    Ok(rounds as usize)
}
