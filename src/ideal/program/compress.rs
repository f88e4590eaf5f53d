//! Keeping the number of lost values small.
//!
//! Only Σ_l |v_l⟩⟨v_l| matters, where v_l holds the coefficients of the keys with the lost value l. If the v_l are the
//! rows of A = QR, the rows of R give the same sum, and R has no more rows than columns.

use super::polynomial::Polynomial;
use super::state::{Key, State};
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::collections::BTreeMap;

const MOST_COLUMNS: usize = 256;
/// The largest A.
const MOST_ENTRIES: usize = 1 << 20;

/// An equivalent state with under half as many `lost` values, if there is one with few columns. `fresh` names them.
pub fn compressed(state: &State, lost: usize, mut fresh: impl FnMut() -> u64) -> Option<State> {
    let most = (lost / 2).min(MOST_COLUMNS).min(MOST_ENTRIES / lost.max(1));
    let terms = || state.iter().flat_map(|(key, polynomial)| polynomial.iter().map(move |term| (key, term)));
    let mut columns = BTreeMap::new();
    for (key, (monomial, _)) in terms() {
        columns.insert((key.with_lost(0), *monomial), 0);
        if columns.len() >= most {
            return None;
        }
    }
    columns.values_mut().enumerate().for_each(|(number, column)| *column = number);
    let (mut matrix, mut rows) = (DMatrix::<Complex64>::zeros(lost, columns.len()), BTreeMap::new());
    for (key, (monomial, coefficient)) in terms() {
        let next = rows.len();
        matrix[(*rows.entry(key.lost).or_insert(next), columns[&(key.with_lost(0), *monomial)])] = *coefficient;
    }
    let mut compressed = BTreeMap::<Key, Polynomial>::new();
    for row in matrix.qr().unpack_r().row_iter() {
        let lost = fresh();
        for ((key, monomial), value) in columns.keys().zip(&row).filter(|(_, value)| **value != Complex64::ZERO) {
            compressed.entry(key.with_lost(lost)).or_default().push((*monomial, *value));
        }
    }
    Some(compressed.into_iter().collect())
}
