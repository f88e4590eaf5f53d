//! Functions of a random unitary in an orthonormal basis, for more queries than sums over monomials allow.
//!
//! By Peter and Weyl, the functions e(M, N) = √dim λ · λ(U)_MN are orthonormal, where M and N are Gelfand–Tsetlin
//! patterns with the top row λ. With Clebsch–Gordan coefficients C,
//!
//! U_yx · e(M, N) = Σ √(dim λ / dim λ′) · C(M, y → M′) · C(N, x → N′) · e(M′, N′),
//!
//! over the patterns whose top row λ′ has one more box. Multiplying by conj(U_yx) is the adjoint of this. The two sums
//! are taken one after the other. A random state is the first column of U.

use num_complex::Complex64;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex};

/// A descending row of a pattern.
type Row = Vec<i32>;

/// One term of a pattern times a basis vector.
#[derive(Clone, Copy)]
struct Coupling {
    /// The basis vector.
    index: u16,
    /// The entry of the top row that changed.
    changed: u16,
    pattern: u32,
    coefficient: f64,
}

/// The patterns met so far whose top row has one length. Each is a row on top of a pattern of the level below.
#[derive(Default)]
struct Level {
    rows: Numbering<Row>,
    patterns: Numbering<[u32; 2]>,
    /// By pattern and direction, in the order of their indices.
    couplings: FxHashMap<(u32, bool), Arc<[Coupling]>>,
    /// By the two top rows, the entry that changes in the lower, and the direction.
    steps: FxHashMap<([u32; 2], Option<u16>, bool), Vec<RowStep>>,
}

/// The entry of a row that changes, the new row, and their factor of C.
type RowStep = (u16, u32, f64);

#[derive(Default)]
struct Numbering<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + std::hash::Hash> Numbering<T> {
    fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

/// Patterns are numbered as they are met, so the constant 1 is e(0, 0).
pub struct Irreps(Mutex<Vec<Level>>);

impl Irreps {
    pub fn new(dimension: usize) -> Self {
        let level = |len| {
            let mut level = Level::default();
            level.patterns.number([level.rows.number(vec![0; len]), 0]);
            level
        };
        Self(Mutex::new((0..=dimension).map(level).collect()))
    }

    /// Takes the sum over one of the two patterns of each term. `terms` gives that pattern, the other one and the
    /// coefficient, and `put` gets the term's number, the new pattern and the new coefficient.
    pub fn couple(
        &self,
        terms: impl Iterator<Item = ([u32; 2], Complex64)>,
        (index, conjugated): (usize, bool),
        mut put: impl FnMut(usize, u32, Complex64),
    ) {
        let levels = &mut *self.0.lock().expect("no holder panics");
        for (number, ([own, other], value)) in terms.enumerate() {
            let couplings = couplings(levels, own, conjugated);
            let top = levels.last().expect("there is a level");
            let row = |pattern: u32| top.patterns.items[pattern as usize][0];
            let start = couplings.partition_point(|coupling| usize::from(coupling.index) < index);
            for coupling in couplings[start..].iter().take_while(|coupling| usize::from(coupling.index) == index) {
                // The first sum picks the new top row, and the second follows it.
                if row(own) == row(other) {
                    let lower = &top.rows.items[row(if conjugated { coupling.pattern } else { own }) as usize];
                    let scale = dimension_ratio(lower, coupling.changed.into()).sqrt();
                    put(number, coupling.pattern, value * (coupling.coefficient * scale));
                } else if row(coupling.pattern) == row(other) {
                    put(number, coupling.pattern, value * coupling.coefficient);
                }
            }
        }
    }
}

/// A pattern of the last level times each basis vector, or each conjugated one if it is `lowering`.
fn couplings(levels: &mut [Level], pattern: u32, lowering: bool) -> Arc<[Coupling]> {
    let (level, below) = levels.split_last_mut().expect("there is a level");
    let Some(last_index) = below.len().checked_sub(1) else { return Arc::new([]) };
    if let Some(known) = level.couplings.get(&(pattern, lowering)) {
        return known.clone();
    }
    let [row, rest] = level.patterns.items[pattern as usize];
    let of_rest = couplings(below, rest, lowering);
    let (rows_below, row_below) = (&below[last_index].rows, below[last_index].patterns.items[rest as usize][0]);
    // The last basis vector leaves the rest of the pattern alone.
    let unchanged = Coupling { index: last_index as u16, changed: 0, pattern: rest, coefficient: 1.0 };
    let mut all = Vec::new();
    for (inner, changed) in of_rest.iter().map(|inner| (inner, Some(inner.changed))).chain([(&unchanged, None)]) {
        let steps = level.steps.entry(([row, row_below], changed, lowering)).or_insert_with(|| {
            let old = [level.rows.items[row as usize].clone(), rows_below.items[row_below as usize].clone()];
            let steps = steps(&old, changed.map(usize::from), lowering);
            steps.map(|(at, new, coefficient)| (at as u16, level.rows.number(new), coefficient)).collect()
        });
        all.extend(steps.iter().map(|&(changed, new, coefficient)| Coupling {
            index: inner.index,
            changed,
            pattern: level.patterns.number([new, inner.pattern]),
            coefficient: inner.coefficient * coefficient,
        }));
    }
    level.couplings.entry((pattern, lowering)).or_insert(all.into()).clone()
}

/// Each way to change one entry of the top row, given the entry that changes below it: that entry, the row, and C.
fn steps(old: &[Row; 2], below: Option<usize>, lowering: bool) -> impl Iterator<Item = (usize, Row, f64)> {
    (0..old[0].len()).filter_map(move |at| {
        let (mut new, change) = (old.clone(), if lowering { -1 } else { 1 });
        new[0][at] += change;
        below.into_iter().for_each(|below| new[1][below] += change);
        let interlaces = new[0].windows(2).zip(&new[1]).all(|(pair, between)| (pair[1]..=pair[0]).contains(between));
        interlaces.then(|| (at, new[0].clone(), reduced_coefficient(if lowering { &new } else { old }, at, below)))
    })
}

/// The entries of a row, each less its place.
fn shifted(row: &Row) -> Vec<f64> {
    row.iter().zip(0..).map(|(entry, place)| f64::from(entry - place)).collect()
}

/// The factor of C for two neighbouring rows, when entry i of the upper grows, and entry j of the lower or none does.
fn reduced_coefficient(rows: &[Row; 2], i: usize, j: Option<usize>) -> f64 {
    let [upper, lower] = rows.each_ref().map(shifted);
    let mut square = 1.0;
    for (_, entry) in upper.iter().enumerate().filter(|(at, _)| *at != i) {
        square *= j.map_or(1.0, |j| entry - lower[j]) / (entry - upper[i]);
    }
    for (_, entry) in lower.iter().enumerate().filter(|(at, _)| Some(*at) != j) {
        square *= (entry - upper[i] - 1.0) / j.map_or(1.0, |j| entry - lower[j] - 1.0);
    }
    square.abs().sqrt() * if j.is_some_and(|j| i > j) { -1.0 } else { 1.0 }
}

/// dim λ / dim λ′ when entry i of λ grows, by Weyl's formula.
fn dimension_ratio(row: &Row, i: usize) -> f64 {
    let gaps = (0..row.len()).filter(|at| *at != i).map(|at| f64::from(row[i] - row[at]) + at as f64 - i as f64);
    gaps.map(|gap| gap / (gap + 1.0)).product()
}
