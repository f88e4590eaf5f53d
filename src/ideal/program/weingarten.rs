//! Moments of the entries of a Haar-random unitary (Collins and Śniady), also for degrees above the dimension.
//!
//! For products M and N of k entries, E[M·conj(N)] = s(N) · Σ_π Wg(π) over the permutations π of M's column indices that
//! turn M into N, where s counts symmetries. Renaming rows or columns changes nothing, so few sums are ever taken.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A sum has k! terms.
pub const MOST_FACTORS: usize = 8;

/// The row and the column of each factor.
pub type Entries = SmallVec<[[u64; 2]; MOST_FACTORS]>;
/// Sorted entries whose rows and columns are renamed to small numbers, with the row in the high half of a byte.
type Renamed = SmallVec<[u8; MOST_FACTORS]>;

/// A product of entries, as a row and as a column of the table of moments.
#[derive(Clone, Copy)]
pub struct Place {
    row: u32,
    column: u32,
}

/// The moments that were asked for so far.
#[derive(Default)]
pub struct Table {
    dimension: usize,
    /// For each degree.
    weights: FxHashMap<usize, Vec<(Permutation, f64)>>,
    /// For each product: its number among those with the same indices, and how many those are.
    columns: FxHashMap<Renamed, (u32, usize)>,
    places: FxHashMap<Renamed, Place>,
    values: Vec<f64>,
}

impl Table {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, ..Self::default() }
    }

    /// E[M·conj(N)], for products that have the same row indices and the same column indices.
    pub fn between(&self, m: Place, n: Place) -> f64 {
        self.values[(m.row + n.column) as usize]
    }

    pub fn place(&mut self, entries: &Entries) -> Place {
        let product = renamed(entries);
        self.places.get(&product).copied().unwrap_or_else(|| self.add_row(product))
    }

    fn add_row(&mut self, product: Renamed) -> Place {
        let degree = product.len();
        let mut sums = FxHashMap::<Renamed, f64>::default();
        for (permutation, weight) in
            self.weights.entry(degree).or_insert_with(|| weighted_permutations(self.dimension, degree))
        {
            let mut moved: Renamed =
                product.iter().zip(permutation).map(|(entry, from)| entry & 0xF0 | product[*from] & 0x0F).collect();
            moved.sort_unstable();
            *sums.entry(moved).or_default() += *weight;
        }
        if !self.columns.contains_key(&product) {
            self.columns.extend(sums.keys().cloned().zip((0..).map(|column| (column, sums.len()))));
        }
        let (row, (column, len)) = (self.values.len(), self.columns[&product]);
        self.values.resize(row + len, 0.0);
        for (other, sum) in &sums {
            self.values[row + self.columns[other].0 as usize] = sum * symmetries(other);
        }
        *self.places.entry(product).or_insert(Place { row: row as u32, column })
    }
}

/// Renumbers the rows, and the columns, in order of how often they occur.
fn renamed(entries: &Entries) -> Renamed {
    let mut product = Renamed::from_elem(0, entries.len());
    for side in 0..2 {
        let count = |index: u64| entries.iter().filter(|entry| entry[side] == index).count() as u64;
        let ranks: SmallVec<[u64; MOST_FACTORS]> =
            entries.iter().map(|entry| count(entry[side]) << 32 | entry[side]).collect();
        for (new, rank) in product.iter_mut().zip(&ranks) {
            *new = *new << 4 | ranks.iter().filter(|other| *other < rank).count() as u8;
        }
    }
    product.sort_unstable();
    product
}

/// The number of ways to permute a sorted product's factors among equal ones.
pub fn symmetries<T: PartialEq>(product: &[T]) -> f64 {
    product.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len()).map(|factor| factor as f64).product()
}

type Permutation = SmallVec<[usize; MOST_FACTORS]>;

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
