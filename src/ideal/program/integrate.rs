//! Integrating products of amplitudes.
//!
//! Only monomials with the same charges have a joint moment. The matrix of moments thus falls into blocks, and each is
//! built once and used for all keys.

use super::alike::Alike;
use super::density::Left;
use super::moments::{charges, moment};
use super::oracle::Oracle;
use super::polynomial::{Monomial, Polynomial};
use super::reach::{Budget, check_cancellation};
use crate::error::Result;
use nalgebra::DMatrix;
use num_complex::Complex64;
use rayon::prelude::*;

/// The terms are sorted in this many parts, which bounds the memory that sorting takes.
const BUCKETS: usize = 256;
/// Rows that are multiplied by the moments in one matrix product.
const BATCH: usize = 64;
/// About how many steps of a matrix product take the time of one step elsewhere.
const MATRIX_SPEEDUP: usize = 32;
/// What finding one moment costs, in steps.
const STEPS_PER_MOMENT: usize = 12;
/// What sorting one monomial into its class costs.
const STEPS_PER_CLASSING: usize = 200;
/// The most monomials whose moments are held as a matrix.
const LARGEST_MATRIX: usize = 1 << 13;

#[derive(Clone, Copy)]
struct Term {
    key: u32,
    /// The place of its monomial in the block.
    place: u32,
    coefficient: Complex64,
}

/// Some blocks, one after another.
#[derive(Default)]
struct Bucket {
    monomials: Vec<Monomial>,
    terms: Vec<Term>,
    /// How many monomials and terms each block has.
    lens: Vec<[u32; 2]>,
}

/// The terms with one value of the charges, in the order of their keys.
#[derive(Clone, Copy)]
struct Block<'a> {
    monomials: &'a [Monomial],
    terms: &'a [Term],
    groups: &'a [u32],
    oracles: &'a [Oracle],
}

/// The amplitudes of a state, sorted for integration. Keys interfere only within a group.
pub struct Integrand {
    oracles: Vec<Oracle>,
    buckets: Vec<Bucket>,
    groups: Vec<u32>,
    budget: Budget,
}

impl Integrand {
    /// `groups` gives the group of each key, and ascends.
    pub fn new(oracles: Vec<Oracle>, amplitudes: Vec<Polynomial>, groups: Vec<u32>, budget: Budget) -> Self {
        let mut unsorted = vec![Vec::new(); BUCKETS];
        for (key, polynomial) in (0u128..).zip(amplitudes) {
            for (monomial, coefficient) in polynomial {
                let charges = charges(&oracles, monomial);
                unsorted[charges as usize % BUCKETS].push((charges >> 32 << 32 | key, monomial, coefficient));
            }
        }
        Self { oracles, buckets: unsorted.into_par_iter().map(Bucket::new).collect(), groups, budget }
    }

    fn blocks_of<'a>(&'a self, bucket: &'a Bucket) -> impl Iterator<Item = Block<'a>> {
        let (mut monomials, mut terms) = (&bucket.monomials[..], &bucket.terms[..]);
        bucket.lens.iter().filter_map(move |[monomial_count, term_count]| {
            Some(Block {
                monomials: monomials.split_off(..*monomial_count as usize)?,
                terms: terms.split_off(..*term_count as usize)?,
                groups: &self.groups,
                oracles: &self.oracles,
            })
        })
    }

    fn blocks(&self) -> impl Iterator<Item = Block<'_>> {
        self.buckets.iter().flat_map(|bucket| self.blocks_of(bucket))
    }

    /// Visits pairs of keys that connect all those whose amplitudes have a joint moment.
    pub fn for_each_link(&self, mut visit: impl FnMut(usize, usize)) {
        for group in self.blocks().flat_map(Block::by_group) {
            by_key(group).skip(1).for_each(|row| visit(group[0].key as usize, row[0].key as usize));
        }
    }

    /// About how many steps [`Self::integrate`] takes.
    pub fn cost(&self, left: Left) -> usize {
        self.buckets.par_iter().flat_map_iter(|bucket| self.blocks_of(bucket)).map(|block| block.method(left).0).sum()
    }

    /// Calls `add(l, k, part)` with parts that sum to E[left amplitude l · conj(amplitude of key k)] within each group.
    pub fn integrate(&self, left: Left, mut add: impl FnMut(usize, usize, Complex64)) -> Result<()> {
        self.budget.clone().spend(self.cost(left))?;
        let mut uncancelled = 0.0;
        for block in self.blocks() {
            uncancelled += block.integrate(left, &mut add);
            check_cancellation(uncancelled)?;
        }
        Ok(())
    }
}

impl Bucket {
    /// From terms that start with their charges above 32 bits of key.
    fn new(mut unsorted: Vec<(u128, Monomial, Complex64)>) -> Self {
        unsorted.sort_unstable_by_key(|(order, ..)| *order);
        let (mut bucket, mut own) = (Self { terms: Vec::with_capacity(unsorted.len()), ..Self::default() }, Vec::new());
        for block in unsorted.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
            own.clear();
            own.extend(block.iter().map(|(_, monomial, _)| *monomial));
            own.sort_unstable();
            own.dedup();
            bucket.terms.extend(block.iter().map(|&(order, monomial, coefficient)| Term {
                key: order as u32,
                place: own.partition_point(|known| *known < monomial) as u32,
                coefficient,
            }));
            bucket.monomials.extend(&own);
            bucket.lens.push([own.len() as u32, block.len() as u32]);
        }
        bucket
    }
}

fn by_key(terms: &[Term]) -> impl Iterator<Item = &[Term]> {
    terms.chunk_by(|a, b| a.key == b.key)
}

/// How a block's moments are used.
enum Method {
    /// Each is found when a pair of terms needs it.
    OneByOne,
    /// All are found first, and then looked up for each pair.
    LookedUp,
    /// All are found first, and multiply whole rows.
    Multiplied,
    /// One is found for each class of alike monomials, and for the few exceptions.
    ByClass(Alike),
}

impl<'a> Block<'a> {
    fn by_group(self) -> impl Iterator<Item = &'a [Term]> {
        self.terms.chunk_by(move |a, b| self.groups[a.key as usize] == self.groups[b.key as usize])
    }

    /// The cheapest method, after its cost in steps.
    fn method(self, left: Left) -> (usize, Method) {
        let size = self.monomials.len();
        let (mut pairs, mut rows, mut entries, mut products) = (0, 0, 0, 0);
        for group in self.by_group() {
            let (count, terms) = match left {
                Left::Keys => (by_key(group).count(), group.len()),
                Left::Sums { count, .. } => (count, count * group.len().min(size)),
            };
            pairs += terms * group.len().min(size);
            rows += count;
            entries += count * group.len().min(size);
            products += count * group.len();
        }
        let filling = if size > LARGEST_MATRIX { usize::MAX / 4 } else { STEPS_PER_MOMENT * size * size / 2 };
        let methods = [
            (pairs * STEPS_PER_MOMENT, Method::OneByOne),
            (filling + pairs / 2, Method::LookedUp),
            (filling + 256 + rows * (size + size * size / MATRIX_SPEEDUP), Method::Multiplied),
        ];
        let (mut cost, mut method) = methods.into_iter().min_by_key(|(cost, _)| *cost).expect("there are methods");
        let classing = STEPS_PER_CLASSING * size;
        if cost > 2 * classing + 4 * STEPS_PER_MOMENT * entries {
            let alike = Alike::new(self.oracles, self.monomials);
            let by_class = classing + 2 * STEPS_PER_MOMENT * entries * alike.moments_per_entry();
            if by_class < cost {
                (cost, method) = (by_class, Method::ByClass(alike));
            }
        }
        (cost + products, method)
    }

    /// The left amplitudes of each group, as runs of terms whose keys name them.
    fn left_rows(self, left: Left) -> (Vec<Term>, Vec<(usize, &'a [Term])>) {
        let (mut terms, mut rows, mut sorted) = (Vec::new(), Vec::new(), Vec::new());
        for group in self.by_group() {
            let Left::Sums { count, weight } = left else {
                terms.extend(group);
                rows.extend(by_key(group).map(|row| (row.len(), group)));
                continue;
            };
            group.clone_into(&mut sorted);
            sorted.sort_unstable_by_key(|term| term.place);
            for j in 0..count {
                let before = terms.len();
                terms.extend(sorted.chunk_by(|a, b| a.place == b.place).map(|run| Term {
                    key: j as u32,
                    place: run[0].place,
                    coefficient: run.iter().map(|term| weight(term.key as usize, j) * term.coefficient).sum(),
                }));
                rows.push((terms.len() - before, group));
            }
        }
        (terms, rows)
    }

    /// Returns the sum of its terms, each integrated alone.
    fn integrate(self, left: Left, add: &mut impl FnMut(usize, usize, Complex64)) -> f64 {
        if let ([only], Left::Keys) = (self.monomials, left) {
            let moment = moment(self.oracles, *only, *only);
            for (row, group) in self.by_group().flat_map(|group| group.iter().map(move |row| (row, group))) {
                let weighted = row.coefficient * moment;
                group
                    .iter()
                    .for_each(|term| add(row.key as usize, term.key as usize, weighted * term.coefficient.conj()));
            }
            // Nothing can cancel.
            return 0.0;
        }
        let (size, (_, method)) = (self.monomials.len(), self.method(left));
        let moment = |row: usize, column: usize| moment(self.oracles, self.monomials[row], self.monomials[column]);
        let diagonal: Vec<f64> = (0..size).map(|place| moment(place, place)).collect();
        let alone = self.terms.iter().map(|term| term.coefficient.norm_sqr() * diagonal[term.place as usize]).sum();
        let moment = |row, column| if row == column { diagonal[row] } else { moment(row, column) };
        let mut matrix = DMatrix::zeros(0, 0);
        if matches!(method, Method::LookedUp | Method::Multiplied) {
            matrix = DMatrix::from_fn(size, size, |row, column| if row >= column { moment(row, column) } else { 0.0 });
            matrix.fill_upper_triangle_with_lower_triangle();
        }
        let mut pair_with = |row: &[Term], group: &[Term], weighted: &mut dyn FnMut(usize) -> Complex64| {
            for column in by_key(group) {
                let sum = column.iter().map(|term| weighted(term.place as usize) * term.coefficient.conj()).sum();
                add(row[0].key as usize, column[0].key as usize, sum);
            }
        };
        let (terms, lens) = self.left_rows(left);
        let mut rest = &terms[..];
        let rows = lens.into_iter().filter_map(|(len, group)| Some((rest.split_off(..len)?, group)));
        if let Method::Multiplied = method {
            for batch in rows.collect::<Vec<_>>().chunks(BATCH) {
                let weighted = &matrix * as_columns(size, batch);
                for (at, (row, group)) in batch.iter().enumerate() {
                    pair_with(row, group, &mut |place| {
                        Complex64::new(weighted[(place, 2 * at)], weighted[(place, 2 * at + 1)])
                    });
                }
            }
            return alone;
        }
        // For each place: the last row that needed it, and that row times the place's column of moments.
        let mut known = vec![(usize::MAX, Complex64::ZERO); size];
        for (number, (row, group)) in rows.enumerate() {
            let by_class = match &method {
                Method::ByClass(alike) => {
                    Some(alike.times(row.iter().map(|term| (term.place as usize, term.coefficient)), moment))
                }
                _ => None,
            };
            pair_with(row, group, &mut |place| {
                if known[place].0 != number {
                    let with = |other| if matrix.is_empty() { moment(other, place) } else { matrix[(other, place)] };
                    let by_term = || row.iter().map(|term| term.coefficient * with(term.place as usize)).sum();
                    known[place] = (number, by_class.as_ref().map_or_else(by_term, |times| times(place)));
                }
                known[place].1
            });
        }
        alone
    }
}

/// The real and the imaginary part of each row, as two columns.
fn as_columns(size: usize, rows: &[(&[Term], &[Term])]) -> DMatrix<f64> {
    let mut columns = DMatrix::zeros(size, 2 * rows.len());
    for (at, (row, _)) in rows.iter().enumerate() {
        for term in *row {
            columns[(term.place as usize, 2 * at)] = term.coefficient.re;
            columns[(term.place as usize, 2 * at + 1)] = term.coefficient.im;
        }
    }
    columns
}
