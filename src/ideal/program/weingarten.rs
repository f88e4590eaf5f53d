//! Moments of the entries of a Haar-random unitary (Collins and Śniady), also for degrees above the dimension.
//!
//! For products M and N of k entries, E[M·conj(N)] = s(N) · Σ_π Wg(π) over the permutations π of M's column indices that
//! turn M into N, where s counts symmetries. Renaming rows or columns changes nothing, so few sums are ever taken.

use super::monomials::{Product, entry, joined, row_and_column, symmetries};
use super::reach::{TERMS, Work, beyond};
use crate::error::Result;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A sum has k! terms.
pub const MAX_DEGREE: usize = 8;

/// A product of entries, as a row and as a column of the table of moments.
#[derive(Clone, Copy)]
pub struct Place {
    row: u32,
    column: u32,
}

/// The moments of all products of one member of each of two lists.
pub struct Moments {
    places: Vec<Place>,
    second_len: usize,
    values: Vec<f64>,
}

impl Moments {
    pub fn new(dimension: usize, first: &[Product], second: &[Product], work: &mut Work) -> Result<Self> {
        if first.len() * second.len() > TERMS / 2 {
            return Err(beyond("it needs too many moments of the unitary"));
        }
        let degree = first[0].len() + second[0].len();
        let mut tabulator = Tabulator { weights: weighted_permutations(dimension, degree), ..Tabulator::default() };
        let pairs = first.iter().flat_map(|a| second.iter().map(move |b| canonical(&joined(a, b))));
        let places = pairs.map(|product| tabulator.place(product, work)).collect::<Result<_>>()?;
        Ok(Self { places, second_len: second.len(), values: tabulator.values })
    }

    pub fn place(&self, first: usize, second: usize) -> Place {
        self.places[first * self.second_len + second]
    }

    /// E[M·conj(N)], for products that have the same row indices and the same column indices.
    pub fn between(&self, m: Place, n: Place) -> f64 {
        self.values[(m.row + n.column) as usize]
    }
}

/// The product with its rows, and its columns, renumbered in order of how often they occur.
fn canonical(product: &[u32]) -> Product {
    let ranking = |side: usize| {
        let indices: Product = product.iter().map(|entry| row_and_column(*entry)[side]).collect();
        let count = |index: &u32| indices.iter().filter(|other| *other == index).count();
        let mut ranked: SmallVec<[(usize, u32); MAX_DEGREE]> =
            indices.iter().map(|index| (count(index), *index)).collect();
        ranked.sort_unstable();
        ranked.dedup();
        move |index: u32| ranked.iter().take_while(|(_, known)| *known != index).count()
    };
    let (row, column) = (ranking(0), ranking(1));
    let renamed: Product =
        product.iter().map(|old| row_and_column(*old)).map(|[y, x]| entry(row(y), column(x))).collect();
    joined(&renamed, &[])
}

#[derive(Default)]
struct Tabulator {
    weights: Vec<(Permutation, f64)>,
    /// For each product: its number among those with the same indices, and how many those are.
    columns: FxHashMap<Product, (u32, usize)>,
    places: FxHashMap<Product, Place>,
    values: Vec<f64>,
}

impl Tabulator {
    fn place(&mut self, product: Product, work: &mut Work) -> Result<Place> {
        work.spend(50)?;
        if let Some(place) = self.places.get(&product) {
            return Ok(*place);
        }
        work.spend(20 * self.weights.len())?;
        let mut sums = FxHashMap::<Product, f64>::default();
        for (permutation, weight) in &self.weights {
            let index = |at: usize, side: usize| row_and_column(product[at])[side] as usize;
            let moved: Product =
                permutation.iter().enumerate().map(|(at, from)| entry(index(at, 0), index(*from, 1))).collect();
            *sums.entry(joined(&moved, &[])).or_default() += weight;
        }
        if !self.columns.contains_key(&product) {
            self.columns.extend(sums.keys().cloned().zip((0..).map(|column| (column, sums.len()))));
        }
        let (row, (column, len)) = (self.values.len(), self.columns[&product]);
        if row + len > TERMS {
            return Err(beyond("it needs too many moments of the unitary"));
        }
        self.values.resize(row + len, 0.0);
        for (other, sum) in &sums {
            self.values[row + self.columns[other].0 as usize] = sum * symmetries(other);
        }
        Ok(*self.places.entry(product).or_insert(Place { row: row as u32, column }))
    }
}

type Permutation = SmallVec<[usize; MAX_DEGREE]>;

fn weighted_permutations(dimension: usize, degree: usize) -> Vec<(Permutation, f64)> {
    let mut permutations = vec![Permutation::new()];
    for new in 0..degree {
        let insertions =
            |shorter: Permutation| (0..=new).map(move |at| [&shorter[..at], &[new], &shorter[at..]].concat().into());
        permutations = permutations.into_iter().flat_map(insertions).collect();
    }
    let classes = partitions(degree, degree).into_iter();
    let values: FxHashMap<_, _> = classes.map(|cycles| (cycles.clone(), weingarten(dimension, &cycles))).collect();
    permutations.into_iter().map(|permutation| (permutation.clone(), values[&cycle_type(&permutation)])).collect()
}

fn cycle_type(permutation: &[usize]) -> Vec<usize> {
    let mut seen = vec![false; permutation.len()];
    let length_from = |mut at: usize| {
        let mut length = 0;
        while !std::mem::replace(&mut seen[at], true) {
            (at, length) = (permutation[at], length + 1);
        }
        length
    };
    let mut lengths: Vec<usize> = (0..permutation.len()).map(length_from).filter(|length| *length > 0).collect();
    lengths.sort_unstable_by(|a, b| b.cmp(a));
    lengths
}

/// The partitions of `total` into parts of at most `largest`, each in descending order.
fn partitions(total: usize, largest: usize) -> Vec<Vec<usize>> {
    if total == 0 {
        return vec![Vec::new()];
    }
    let starting_with =
        |first: usize| partitions(total - first, first).into_iter().map(move |rest| [vec![first], rest].concat());
    (1..=largest.min(total)).flat_map(starting_with).collect()
}

/// Wg = (1/k!) Σ_λ χ_λ(1)·χ_λ(π) / Π_{(i,j)∈λ} (d + j − i), over the shapes λ with at most d rows.
pub fn weingarten(dimension: usize, cycles: &[usize]) -> f64 {
    let degree: usize = cycles.iter().sum();
    let term = |shape: Vec<usize>| {
        let beads = shape.iter().rev().enumerate().fold(0, |beads, (below, len)| beads | 1 << (len + below));
        let boxes = shape
            .iter()
            .enumerate()
            .flat_map(|(row, len)| (0..*len).map(move |column| (dimension + column - row) as f64));
        (character(beads, &vec![1; degree]) * character(beads, cycles)) as f64 / boxes.product::<f64>()
    };
    let shapes = partitions(degree, degree).into_iter().filter(|shape| shape.len() <= dimension);
    shapes.map(term).sum::<f64>() / (1..=degree).product::<usize>() as f64
}

/// The Murnaghan–Nakayama rule, on a shape given by the hook lengths of its first column: removing a rim hook moves a
/// bead down, with a sign for each bead that it passes.
fn character(beads: u32, cycles: &[usize]) -> i64 {
    let Some((&length, rest)) = cycles.split_first() else { return 1 };
    let movable =
        (length..u32::BITS as usize).filter(|from| beads >> from & 1 == 1 && beads >> (from - length) & 1 == 0);
    let after_moving = |from: usize| {
        let passed = (beads >> (from - length) & ((1 << length) - 1)).count_ones();
        (-1i64).pow(passed) * character(beads ^ 1 << from ^ 1 << (from - length), rest)
    };
    movable.map(after_moving).sum()
}
