//! One random state or unitary of a program, and where its variables lie in a monomial.

use super::polynomial::{Factor, Factors, Layout, Variable};
use super::reach::beyond;
use super::su2::Su2;
use super::weingarten::MOST_FACTORS;
use crate::circuit::{OracleCall, Query};
use crate::error::{Result, bail};

/// One query on a wider register gives more terms than can be held.
const WIDEST: usize = 26;
/// On one qubit, time grows as the fourth power of the degree.
const MOST_DEGREE_AT_NODES: usize = 256;

pub struct Oracle {
    pub width: usize,
    pub is_unitary: bool,
    pub calls: usize,
    /// The number of calls that involve the projector on φ.
    pub projections: usize,
    pub form: Form,
}

pub enum Form {
    /// On one qubit.
    AtNodes(Su2),
    /// The product of entries, and that of conjugated entries. φ_y has the index y, and U_yx the index x·d + y.
    Listed([Factors; 2]),
}

impl Oracle {
    /// The oracle that answers these calls, of which there is at least one.
    pub fn new(calls: &[&OracleCall], layout: &mut Layout) -> Result<Self> {
        let (width, is_unitary) = (calls[0].register().len(), calls[0].query.is_unitary());
        if calls.iter().any(|call| call.register().len() != width) {
            bail!("calls with the label {} have different widths", calls[0].label);
        }
        let count = |test: fn(Query) -> bool| calls.iter().filter(|call| test(call.query)).count();
        let projections = count(Query::has_flag);
        let degrees = [count(|query| !query.conjugates()), count(Query::conjugates) + projections];
        let degree = degrees[0] + degrees[1];
        let too_many = || beyond(format_args!("it has {} queries to one oracle at n = {width}", calls.len()));
        let form = match width {
            1 if degree > MOST_DEGREE_AT_NODES => return Err(too_many()),
            1 => Su2::new(degree, calls.iter().any(|call| call.controlled), layout).map(Form::AtNodes),
            _ if width > WIDEST => return Err(beyond(format_args!("it has an oracle on {width} qubits"))),
            _ if is_unitary && degree > MOST_FACTORS => return Err(too_many()),
            _ => {
                let [plain, barred] = degrees.map(|most| layout.factors(most, width << usize::from(is_unitary)));
                plain.zip(barred).map(|pair| Form::Listed(pair.into()))
            }
        };
        let form = form.ok_or_else(|| beyond("its amplitudes are products of too many random entries"))?;
        Ok(Self { width, is_unitary, calls: calls.len(), projections, form })
    }

    pub fn dimension(&self) -> usize {
        1 << self.width
    }

    /// An entry of φ, or its conjugate.
    pub fn amplitude(&self, index: usize, conjugated: bool) -> Option<Variable<'_>> {
        Some(match &self.form {
            Form::AtNodes(su2) => su2.amplitude(index, conjugated),
            Form::Listed(sides) => Variable::Listed { factors: sides[usize::from(conjugated)], index: index as u64 },
        })
    }

    /// An entry of the matrix that a unitary query applies.
    pub fn entry(&self, query: Query, row: usize, column: usize) -> Factor<'_> {
        let (row, column) = if query.transposes() { (column, row) } else { (row, column) };
        if let Form::AtNodes(su2) = &self.form {
            return su2.entry(row, column, query.conjugates());
        }
        let variable = self.amplitude(column << self.width | row, query.conjugates());
        Factor { variables: [variable, None], ..Factor::constant(1.0) }
    }

    /// The row and the column of the variable with this index. φ is a matrix of one column.
    pub fn row_and_column(&self, index: u64) -> [u64; 2] {
        [index & ((1 << self.width) - 1), index >> self.width]
    }
}
