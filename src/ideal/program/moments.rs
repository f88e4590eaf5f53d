//! E[m·conj(n)] for two monomials, which is a product over the independent oracles.
//!
//! Each measure is invariant under diagonal phases, so the moment is zero unless m and n have the same charges: the net
//! powers of the phase of each entry of φ, and of each row and each column of U.

use super::oracle::{Form, Oracle};
use super::polynomial::Monomial;
use super::weingarten::MOST_FACTORS;
use crate::splitmix::mix;
use smallvec::SmallVec;

/// A hash of a monomial's charges. It is wide enough that different charges never meet.
pub fn charges(oracles: &[Oracle], monomial: Monomial) -> u128 {
    let mut total = 0u128;
    for (number, oracle) in (0u64..).zip(oracles) {
        let of = |side: u64, index: u64| {
            let name = name(number, side, index);
            u128::from(mix(name)) << 64 | u128::from(mix(!name))
        };
        match &oracle.form {
            // These functions are orthonormal, so each counts as having its own charge.
            Form::InIrreps(_, sides) => {
                let [rows, columns] = sides.map(|side| side.read(monomial) as u64);
                total = total.wrapping_add(of(0, rows)).wrapping_add(of(1, columns));
            }
            Form::Listed([plain, barred]) => {
                let of_entry = |index| {
                    let [row, column] = oracle.row_and_column(index);
                    of(0, row).wrapping_add(of(1, column))
                };
                total = plain.of(monomial).map(of_entry).fold(total, u128::wrapping_add);
                total = barred.of(monomial).map(of_entry).fold(total, u128::wrapping_sub);
            }
        }
    }
    total
}

/// Tells apart the rows (side 0) and the columns (side 1) of all oracles.
fn name(oracle: u64, side: u64, index: u64) -> u64 {
    oracle << 56 | side << 54 | index
}

/// The names of the row and the column of each listed factor, with its oracle and whether it is conjugated.
pub fn indices(oracles: &[Oracle], monomial: Monomial) -> impl Iterator<Item = (u64, (u8, bool))> {
    let lists = (0u8..).zip(oracles).filter_map(|(number, oracle)| match oracle.form {
        Form::Listed([plain, barred]) => Some([(oracle, plain, (number, false)), (oracle, barred, (number, true))]),
        Form::InIrreps(..) => None,
    });
    lists.flatten().flat_map(move |(oracle, factors, role)| {
        let sides = factors.of(monomial).flat_map(|factor| (0..).zip(oracle.row_and_column(factor)));
        sides.map(move |(side, index)| (name(role.0.into(), side, index), role))
    })
}

/// For monomials with the same charges.
pub fn moment(oracles: &[Oracle], m: Monomial, n: Monomial) -> f64 {
    let of_oracle = |oracle: &Oracle| {
        let Form::Listed([plain, barred]) = oracle.form else { return 1.0 };
        // The factors of m·conj(n) that are not conjugated.
        let factors = |m, n| plain.of(m).chain(barred.of(n));
        if !oracle.is_unitary() {
            return state_moment(oracle.dimension(), factors(m, n).collect());
        }
        let [first, second] = [(m, n), (n, m)].map(|(m, n)| {
            SmallVec::<[_; MOST_FACTORS]>::from_iter(factors(m, n).map(|index| oracle.row_and_column(index)))
        });
        oracle.weingarten.moment(&first, &second)
    };
    oracles.iter().map(of_oracle).product()
}

/// E[φ^α · conj(φ^α)] = α! / (d (d+1) ⋯ (d+k−1)), for a product of k entries.
fn state_moment(dimension: usize, mut indices: SmallVec<[u64; 32]>) -> f64 {
    indices.sort_unstable();
    let factorials = indices.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len());
    let fractions = factorials.zip(dimension..);
    let (top, bottom) = fractions.fold((1.0, 1.0), |(top, bottom), (a, b)| (top * a as f64, bottom * b as f64));
    top / bottom
}
