//! Writing a mixture with no more states than its rank, so that k qubits never need more than 2^k.

use super::super::options::Context;
use super::super::rows::{Columns, Packer};
use super::super::state::State;
use super::Outcome;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A mixture of fewer states, and of fewer than it has basis states, is left as it is.
const FEW_STATES: usize = 8;
/// A rank below the number of basis states is looked for up to here, and only in a matrix that is this dense.
const MOST_SOUGHT_RANK: usize = 64;
const MOST_ENTRIES_PER_AMPLITUDE: usize = 16;

/// Fewer outcomes with the same density matrix, and the norm that was dropped as rounding. All have the same bits.
pub(super) fn reduced(outcomes: &[Outcome], context: &Context) -> Option<(Vec<Outcome>, f64)> {
    let lens = || outcomes.iter().map(|outcome| outcome.state.len());
    if outcomes.len() <= FEW_STATES.min(lens().max()?) {
        return None;
    }
    let mut rows = FxHashMap::<SmallVec<[u64; 2]>, usize>::default();
    for outcome in outcomes {
        outcome.state.for_each(|bits, _| {
            let next = rows.len();
            rows.entry(bits.into()).or_insert(next);
        });
    }
    let (must_shrink, entries) = (outcomes.len() > rows.len(), rows.len() * outcomes.len());
    let is_worth_trying = outcomes.len() > FEW_STATES && entries <= MOST_ENTRIES_PER_AMPLITUDE * lens().sum::<usize>();
    if !(must_shrink || is_worth_trying) || !context.fits(3 * 16 * entries as u64) {
        return None;
    }
    // The density matrix is A·A†.
    let mut a = DMatrix::<Complex64>::zeros(rows.len(), outcomes.len());
    for (column, outcome) in outcomes.iter().enumerate() {
        let scale = outcome.probability.sqrt();
        outcome.state.for_each(|bits, amplitude| a[(rows[bits], column)] = amplitude * scale);
    }
    let noise = a.norm() * context.negligible;
    let (factor, mut dropped) = match must_shrink {
        true => (a.adjoint().qr().unpack_r().adjoint(), 0.0),
        false => low_rank_factor(a, noise)?,
    };
    let (qubits, mut kept) = (outcomes[0].state.qubits, Vec::new());
    let (columns, mut keys) = (Columns::all(qubits), Vec::from_iter(rows));
    keys.sort_unstable_by_key(|(_, row)| *row);
    for column in factor.column_iter() {
        let norm = column.norm();
        if norm <= noise {
            dropped += norm;
            continue;
        }
        let mut packer = Packer::new(&columns, context.simd);
        for ((key, _), amplitude) in keys.iter().zip(&column).filter(|(_, amplitude)| **amplitude != Complex64::ZERO) {
            packer.push(key[0], &key[1..], amplitude / norm);
        }
        let state = State { qubits, tiles: packer.finish(), dropped: 0.0 };
        kept.push(Outcome { bits: outcomes[0].bits.clone(), probability: norm * norm, state, shots: 0 });
    }
    Some((kept, dropped))
}

/// B with B·B† = A·A† and at most half the columns, by Gram–Schmidt with pivoting; and the norm that is left out.
fn low_rank_factor(mut a: DMatrix<Complex64>, noise: f64) -> Option<(DMatrix<Complex64>, f64)> {
    let (mut basis, mut coordinates) = (Vec::<DVector<Complex64>>::new(), Vec::new());
    while a.norm() > noise {
        if basis.len() == MOST_SOUGHT_RANK.min(a.ncols() / 2) {
            return None;
        }
        let longest = a.column_iter().max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))?.normalize();
        let along = a.ad_mul(&longest);
        a.gerc(-Complex64::ONE, &longest, &along, Complex64::ONE);
        basis.push(longest);
        coordinates.push(along);
    }
    // A is the basis times the adjoint of the coordinates, whose unitary factor does not matter.
    let triangle = DMatrix::from_columns(&coordinates).qr().unpack_r();
    Some((DMatrix::from_columns(&basis) * triangle.adjoint(), a.norm()))
}
