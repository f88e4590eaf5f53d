//! One random state or unitary of a program, and where its variables lie in a monomial.

use super::irreps::Irreps;
use super::polynomial::{Bits, Factor, Factors, Layout, Variable};
use super::reach::beyond;
use super::weingarten::{FewFactors, MOST_FACTORS};
use crate::circuit::Query;
use crate::error::Result;

/// One query on a wider register gives more terms than can be held.
const WIDEST: usize = 26;
/// So do four unitary queries on a wider one.
const WIDEST_IN_IRREPS: usize = 5;
const MOST_DEGREE: usize = 2048;

pub struct Oracle {
    pub width: usize,
    pub queries: Vec<Query>,
    pub form: Form,
    pub weingarten: FewFactors,
}

pub enum Form {
    /// The product of entries, and that of conjugated entries. φ_y has the index y, and U_yx the index x·d + y.
    Listed([Factors; 2]),
    /// The numbers of the pattern for the rows, and of that for the columns.
    InIrreps(Irreps, [Bits; 2]),
}

/// How many entries, and how many conjugated entries, these queries multiply an amplitude by.
pub fn degrees(queries: &[Query]) -> [usize; 2] {
    let count = |test: fn(Query) -> bool| queries.iter().filter(|query| test(**query)).count();
    [count(|query| !query.conjugates()), count(|query| query.conjugates() || query.has_flag())]
}

impl Oracle {
    /// The oracle that answers these queries, of which there is at least one.
    pub fn new(width: usize, queries: Vec<Query>, layout: &mut Layout) -> Result<Self> {
        let degree: usize = degrees(&queries).iter().sum();
        if width > WIDEST {
            return Err(beyond(format_args!("it has an oracle on {width} qubits")));
        }
        let oracle = if width > 1 && (degree <= MOST_FACTORS || !queries[0].is_unitary()) {
            Self::listed(width, queries, layout)
        } else if width <= WIDEST_IN_IRREPS && degree <= MOST_DEGREE {
            Self::in_irreps(width, queries, degree, layout)
        } else {
            return Err(beyond(format_args!("it has {} queries to one oracle at n = {width}", queries.len())));
        };
        oracle.ok_or_else(|| beyond("its amplitudes are products of too many random entries"))
    }

    pub fn listed(width: usize, queries: Vec<Query>, layout: &mut Layout) -> Option<Self> {
        let index_bits = width << usize::from(queries[0].is_unitary());
        let [plain, barred] = degrees(&queries).map(|most| layout.factors(most, index_bits));
        Some(Self::with_form(width, queries, Form::Listed([plain?, barred?])))
    }

    fn in_irreps(width: usize, queries: Vec<Query>, degree: usize, layout: &mut Layout) -> Option<Self> {
        // The patterns are part of a basis of (1 + C^d) to the power of the degree, and no entry passes the degree.
        let d = 1u32 << width;
        let by_entries = (2 * degree as u32 + 1).saturating_pow(d * (d + 1) / 2);
        let patterns = (d + 1).saturating_pow(degree as u32).min(by_entries) as usize;
        let sides = [layout.number(patterns - 1)?, layout.number(patterns - 1)?];
        Some(Self::with_form(width, queries, Form::InIrreps(Irreps::new(1 << width), sides)))
    }

    fn with_form(width: usize, queries: Vec<Query>, form: Form) -> Self {
        Self { width, queries, form, weingarten: FewFactors::new(width) }
    }

    pub fn dimension(&self) -> usize {
        1 << self.width
    }

    pub fn is_unitary(&self) -> bool {
        self.queries[0].is_unitary()
    }

    /// U_yx or its conjugate. φ is a matrix of one column.
    pub fn variable(&self, [y, x]: [usize; 2], conjugated: bool) -> Variable<'_> {
        match &self.form {
            Form::InIrreps(irreps, sides) => {
                Variable::InIrreps { irreps, sides: *sides, indices: [Some(y), Some(x)], conjugated }
            }
            Form::Listed(sides) => {
                Variable::Listed { factors: sides[usize::from(conjugated)], index: (x << self.width | y) as u64 }
            }
        }
    }

    /// An entry of the matrix that a query applies. In irreps, an index that is `None` is summed in another step.
    pub fn entry(&self, query: Query, row: Option<usize>, column: Option<usize>) -> Factor<'_> {
        let (indices, conjugated) =
            (if query.transposes() { [column, row] } else { [row, column] }, query.conjugates());
        let variable = match &self.form {
            Form::InIrreps(irreps, sides) => Variable::InIrreps { irreps, sides: *sides, indices, conjugated },
            Form::Listed(_) => self.variable(indices.map(|index| index.unwrap_or(0)), conjugated),
        };
        Factor { variables: [Some(variable), None], ..Factor::constant(1.0) }
    }

    /// The row and the column of the listed variable with this index.
    pub fn row_and_column(&self, index: u64) -> [u64; 2] {
        [index & ((1 << self.width) - 1), index >> self.width]
    }
}
