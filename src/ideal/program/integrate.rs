//! Integrating products of amplitudes.
//!
//! Both measures are invariant under diagonal phases, so two monomials have a joint moment only if they carry the same
//! charges under them. The matrix of moments thus falls into blocks, and each is built once and used for all keys.

use super::monomials::{Measure, Monomial, Part, Variables, joined, row_and_column};
use super::reach::{TERMS, Work, beyond};
use super::state::{State, monomials};

use super::weingarten::Moments;
use crate::error::Result;
use nalgebra::DMatrix;
use num_complex::Complex64;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Keys whose amplitudes are multiplied by the moments in one matrix product.
const BATCH: usize = 64;
/// About how many steps of a matrix product take the time of one step elsewhere.
const MATRIX_SPEEDUP: usize = 32;

/// The terms, each integrated alone, may sum to this. Together they give 1, so it is the factor that rounding grows by.
const MAX_CANCELLATION: f64 = 1e6;

/// One term of the state.
struct Term {
    key: u32,
    /// The place of its monomial in the block.
    place: u32,
    coefficient: Complex64,
}

#[derive(Default)]
struct Block {
    monomials: Vec<Monomial>,
    /// In the order of their keys.
    terms: Vec<Term>,
    term_count: usize,
}

/// Calls `add(r, c, part)` with parts that sum to E[amplitude r · conj(amplitude c)], for all keys r and c of one group.
/// `groups` gives the group of each key, and ascends.
pub fn integrate(
    variables: Variables,
    state: State,
    groups: &[u32],
    mut add: impl FnMut(usize, usize, Complex64),
) -> Result<()> {
    let mut work = Work::default();
    let blocks = into_blocks(&variables, state)?;
    blocks.iter().try_for_each(|block| block.foresee(groups, &mut work))?;
    let tables = Part::OF_UNITARY.map(|part| variables.table(part));
    let unitary = Moments::new(variables.unitary.dimension(), tables[0], tables[1], &mut work)?;
    let mut uncancelled = 0.0;
    for block in blocks {
        let moments = block.moments(&variables, &unitary);
        let alone = |term: &Term| term.coefficient.norm_sqr() * moments[(term.place as usize, term.place as usize)];
        uncancelled += block.terms.iter().map(alone).sum::<f64>();
        if uncancelled > MAX_CANCELLATION {
            return Err(beyond("its terms cancel so far that the result would lose its precision"));
        }
        block.integrate(&moments, groups, &mut add);
    }
    Ok(())
}

/// The net power of each phase: of an entry of φ, of a row of U, and of a column of U.
fn charges(variables: &Variables, monomial: Monomial) -> SmallVec<[(u32, i32); 8]> {
    let label = |kind: u32, index: u32| kind << 24 | index;
    let mut powers = SmallVec::<[(u32, i32); 16]>::new();
    let sides = [(&variables.state, Part::OF_STATE, 0), (&variables.unitary, Part::OF_UNITARY, 2)];
    for (measure, parts, kind) in sides {
        for (part, sign, side) in [(parts[0], 1, 0), (parts[1], -1, 1)] {
            if let Measure::OneQubit(_) = measure {
                powers.push((label(kind + side, monomial.get(part) as u32), 1));
                continue;
            }
            // An entry of φ counts as one in row 0.
            let entries = variables.product(monomial, part).iter().map(|entry| row_and_column(*entry));
            powers
                .extend(entries.flat_map(|[row, column]| [(label(kind, row), sign), (label(kind + 1, column), sign)]));
        }
    }
    powers.sort_unstable();
    let net = powers.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|(_, sign)| sign).sum()));
    net.filter(|(_, power)| *power != 0).collect()
}

fn into_blocks(variables: &Variables, state: State) -> Result<Vec<Block>> {
    let (mut blocks, mut by_charges, mut places) = (Vec::<Block>::new(), FxHashMap::default(), FxHashMap::default());
    for monomial in monomials(&state) {
        let (block, _) = *places.entry(monomial).or_insert_with(|| {
            let block = *by_charges.entry(charges(variables, monomial)).or_insert(blocks.len());
            blocks.resize_with(by_charges.len(), Block::default);
            blocks[block].monomials.push(monomial);
            (block as u32, blocks[block].monomials.len() as u32 - 1)
        });
        blocks[block as usize].term_count += 1;
        if places.len() + 8 * blocks.len() > TERMS / 2 {
            return Err(beyond("its amplitudes have too many different monomials"));
        }
    }
    blocks.iter_mut().for_each(|block| block.terms.reserve_exact(block.term_count));
    for (key, (_, polynomial)) in (0..).zip(state) {
        for (monomial, coefficient) in polynomial {
            let (block, place) = places[&monomial];
            blocks[block as usize].terms.push(Term { key, place, coefficient });
        }
    }
    Ok(blocks)
}

/// E[φ^α · conj(φ^α)] = α! / (d (d+1) ⋯ (d+k−1)), for a product of k entries.
fn state_moment(dimension: usize, product: &[u32]) -> f64 {
    let factorials = product.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len());
    factorials.zip(dimension..).map(|(top, bottom)| top as f64 / bottom as f64).product()
}

fn by_key(terms: &[Term]) -> impl Iterator<Item = &[Term]> + Clone {
    terms.chunk_by(|a, b| a.key == b.key)
}

impl Block {
    fn by_group<'a>(&'a self, groups: &'a [u32]) -> impl Iterator<Item = &'a [Term]> {
        self.terms.chunk_by(|a, b| groups[a.key as usize] == groups[b.key as usize])
    }

    /// Whether multiplying by the whole matrix of moments beats picking out the entries needed.
    fn is_dense(&self, groups: &[u32]) -> bool {
        self.monomials.len() >= 8 && self.dense_cost(groups) < self.sparse_cost(groups)
    }

    fn sparse_cost(&self, groups: &[u32]) -> usize {
        self.by_group(groups).map(|group| group.len().pow(2)).sum()
    }

    fn dense_cost(&self, groups: &[u32]) -> usize {
        let per_key =
            |group: &[Term]| self.monomials.len() + self.monomials.len().pow(2) / MATRIX_SPEEDUP + group.len();
        self.by_group(groups).map(|group| by_key(group).count() * per_key(group)).sum()
    }

    fn foresee(&self, groups: &[u32], work: &mut Work) -> Result<()> {
        let entries = self.monomials.len().pow(2);
        if entries > TERMS {
            return Err(beyond("it needs too large a matrix of moments"));
        }
        work.spend(entries + if self.is_dense(groups) { self.dense_cost(groups) } else { self.sparse_cost(groups) / 2 })
    }

    fn moments(&self, variables: &Variables, unitary: &Moments) -> DMatrix<f64> {
        let moment = |m: Monomial, n: Monomial| {
            let mut moment = 1.0;
            if let Measure::Moments(dimension) = variables.state {
                let product = joined(variables.product(m, Part::State), variables.product(n, Part::StateConjugate));
                moment *= state_moment(dimension, &product);
            }
            if let Measure::Moments(_) = variables.unitary {
                let place =
                    |m: Monomial, n: Monomial| unitary.place(m.get(Part::Unitary), n.get(Part::UnitaryConjugate));
                moment *= unitary.between(place(m, n), place(n, m));
            }
            moment
        };
        let mut moments = DMatrix::zeros(self.monomials.len(), self.monomials.len());
        for (column, n) in self.monomials.iter().enumerate() {
            for (row, m) in self.monomials.iter().enumerate().skip(column) {
                moments[(row, column)] = moment(*m, *n);
            }
        }
        moments.fill_upper_triangle_with_lower_triangle();
        moments
    }

    fn integrate(&self, moments: &DMatrix<f64>, groups: &[u32], add: &mut impl FnMut(usize, usize, Complex64)) {
        let mut pair_with = |row: &[Term], group: &[Term], weighted: &dyn Fn(usize) -> Complex64| {
            for column in by_key(group) {
                let sum = column.iter().map(|term| weighted(term.place as usize) * term.coefficient.conj()).sum();
                add(row[0].key as usize, column[0].key as usize, sum);
            }
        };
        let rows = self.by_group(groups).flat_map(|group| by_key(group).map(move |row| (row, group)));
        if !self.is_dense(groups) {
            for (row, group) in rows {
                pair_with(row, group, &|at| {
                    row.iter().map(|term| term.coefficient * moments[(term.place as usize, at)]).sum()
                });
            }
            return;
        }
        for batch in rows.collect::<Vec<_>>().chunks(BATCH) {
            let mut parts = DMatrix::<f64>::zeros(self.monomials.len(), 2 * batch.len());
            for (at, term) in batch.iter().enumerate().flat_map(|(at, (row, _))| row.iter().map(move |term| (at, term)))
            {
                parts[(term.place as usize, 2 * at)] = term.coefficient.re;
                parts[(term.place as usize, 2 * at + 1)] = term.coefficient.im;
            }
            let weighted = moments * parts;
            for (at, (row, group)) in batch.iter().enumerate() {
                pair_with(row, group, &|place| {
                    Complex64::new(weighted[(place, 2 * at)], weighted[(place, 2 * at + 1)])
                });
            }
        }
    }
}
