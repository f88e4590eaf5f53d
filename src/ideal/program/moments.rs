//! E[m·conj(n)] for two monomials, which is a product over the independent oracles.
//!
//! Each measure is invariant under diagonal phases, so the moment is zero unless m and n have the same charges: the net
//! powers of the phase of each entry of φ, and of each row and each column of U.

use super::oracle::{Form, Oracle};
use super::polynomial::{Factors, Monomial};
use super::weingarten::{Place, Table, symmetries};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Up to this width products recur often enough to remember their places, and this many are remembered.
const WIDEST_REMEMBERED: usize = 3;
const MOST_REMEMBERED: usize = 1 << 22;

/// A hash of a monomial's charges. It is wide enough that different charges never meet.
pub fn charges(oracles: &[Oracle], monomial: Monomial) -> u128 {
    let mut total = 0u128;
    for (number, oracle) in (0u64..).zip(oracles) {
        let of = |side: u64, index: u64| {
            let name = number << 56 | side << 54 | index;
            u128::from(mix(name)) << 64 | u128::from(mix(!name))
        };
        match &oracle.form {
            Form::AtNodes(su2) => {
                let own = (monomial & su2.mask()) >> su2.mask().trailing_zeros();
                total = total.wrapping_add(of(0, own as u64));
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

/// The output function of SplitMix64.
pub fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ value >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ value >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ value >> 31
}

/// The oracles whose monomials are not orthonormal.
pub struct Moments<'a>(Vec<Measure<'a>>);

struct Measure<'a> {
    oracle: &'a Oracle,
    sides: [Factors; 2],
    table: Table,
    places: FxHashMap<Monomial, Place>,
}

impl<'a> Moments<'a> {
    pub fn new(oracles: &'a [Oracle]) -> Self {
        let measure = |oracle: &'a Oracle| {
            let Form::Listed(sides) = oracle.form else { return None };
            Some(Measure { oracle, sides, table: Table::new(oracle.dimension()), places: FxHashMap::default() })
        };
        Self(oracles.iter().filter_map(measure).collect())
    }

    /// For monomials with the same charges.
    pub fn between(&mut self, m: Monomial, n: Monomial) -> f64 {
        self.0.iter_mut().map(|measure| measure.between(m, n)).product()
    }
}

impl Measure<'_> {
    fn between(&mut self, m: Monomial, n: Monomial) -> f64 {
        // The factors of m·conj(n) that are not conjugated, and those that are.
        let [plain, barred] = self.sides.map(Factors::mask);
        let (first, second) = (m & plain | n & barred, n & plain | m & barred);
        if !self.oracle.is_unitary {
            return self.of_state(first);
        }
        let row = self.place(first);
        let column = if first == second { row } else { self.place(second) };
        self.table.between(row, column)
    }

    fn indices(&self, product: Monomial) -> impl Iterator<Item = u64> + use<> {
        self.sides[0].of(product).chain(self.sides[1].of(product))
    }

    /// E[φ^α · conj(φ^α)] = α! / (d (d+1) ⋯ (d+k−1)), for a product of k entries.
    fn of_state(&self, product: Monomial) -> f64 {
        let mut indices: SmallVec<[u64; 32]> = self.indices(product).collect();
        indices.sort_unstable();
        let rising = (self.oracle.dimension()..).take(indices.len()).map(|factor| factor as f64);
        symmetries(&indices) / rising.product::<f64>()
    }

    fn place(&mut self, product: Monomial) -> Place {
        if let Some(place) = self.places.get(&product) {
            return *place;
        }
        let place = self.table.place(&self.indices(product).map(|index| self.oracle.row_and_column(index)).collect());
        if self.oracle.width <= WIDEST_REMEMBERED && self.places.len() < MOST_REMEMBERED {
            self.places.insert(product, place);
        }
        place
    }
}
