//! Moments of the entries of a Haar-random unitary (Collins and Śniady).
//!
//! E[M·conj(N)] = Σ Wg(στ⁻¹), over the permutations σ that take M's rows to N's, and τ that take its columns to N's.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

pub const MOST_FACTORS: usize = 3;

/// The first k! of them permute k factors.
const PERMUTATIONS: [[usize; MOST_FACTORS]; 6] = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [2, 1, 0], [1, 2, 0], [2, 0, 1]];
const FACTORIALS: [usize; MOST_FACTORS + 1] = [1, 1, 2, 6];

/// Wg for each cycle type μ of k points, exactly: the sum of dim λ·χ_λ(μ)/(k!·∏(d + j − i)), over the Young diagrams λ of
/// at most d rows. The product is over their boxes (i, j).
pub fn function(d: &UBig, k: usize) -> Vec<(Vec<usize>, RBig)> {
    let (shapes, factorial) = (partitions(k, k), (1..=k).map(UBig::from).product::<UBig>());
    let term = |shape: &Vec<usize>, cycles: &[usize]| {
        let boxes = shape.iter().enumerate().flat_map(|(i, len)| (0..*len).map(move |j| d + j - i));
        let beads = shape.iter().rev().enumerate().map(|(at, len)| 1 << (at + len)).sum();
        let top = IBig::from(character(beads, &vec![1; k])) * character(beads, cycles);
        RBig::from_parts(top, boxes.product::<UBig>() * &factorial)
    };
    let fitting = || shapes.iter().filter(|shape| UBig::from(shape.len()) <= *d);
    shapes
        .iter()
        .map(|cycles| (cycles.clone(), fitting().fold(RBig::ZERO, |sum, shape| sum + term(shape, cycles))))
        .collect()
}

/// The descending lists of numbers up to `largest` that have this sum.
fn partitions(sum: usize, largest: usize) -> Vec<Vec<usize>> {
    let starting =
        |first: usize| partitions(sum - first, first).into_iter().map(move |rest| [vec![first], rest].concat());
    if sum == 0 { vec![Vec::new()] } else { (1..=largest.min(sum)).flat_map(starting).collect() }
}

/// The Murnaghan–Nakayama rule. A diagram is a set of beads, and removing a rim hook moves one down to a free place.
fn character(beads: u64, cycles: &[usize]) -> i64 {
    let Some((&len, rest)) = cycles.split_first() else { return 1 };
    let moves = (len..64).filter(|from| beads >> from & 1 == 1 && beads >> (from - len) & 1 == 0);
    let signed = |from: usize| {
        let passed = (beads >> (from - len) & ((1 << len) - 1)).count_ones();
        (-1i64).pow(passed) * character(beads ^ 1 << from ^ 1 << (from - len), rest)
    };
    moves.map(signed).sum()
}

/// The cycle type of the permutation that takes `first[i]` to `second[i]`, descending.
pub fn cycles(first: &[usize], second: &[usize]) -> Vec<usize> {
    let mut next = vec![None; first.len()];
    first.iter().zip(second).for_each(|(from, to)| next[*from] = Some(*to));
    let length = |start: usize| std::iter::successors(Some(start), |at| next[*at].take()).count() - 1;
    let mut lengths: Vec<usize> = (0..first.len()).map(length).filter(|len| *len > 0).collect();
    lengths.sort_unstable_by(|a, b| b.cmp(a));
    lengths
}

/// Wg by the number of factors and the number that are moved, which among so few gives the cycles.
pub struct FewFactors([[f64; MOST_FACTORS + 1]; MOST_FACTORS + 1]);

impl FewFactors {
    pub fn new(width: usize) -> Self {
        let mut table = [[0.0; MOST_FACTORS + 1]; MOST_FACTORS + 1];
        for (k, row) in table.iter_mut().enumerate() {
            for (cycles, value) in function(&(UBig::ONE << width), k) {
                row[cycles.iter().filter(|len| **len > 1).sum::<usize>()] = value.to_f64().value();
            }
        }
        Self(table)
    }

    /// For products of as many entries, each given by its row and column.
    pub fn moment(&self, m: &[[u64; 2]], n: &[[u64; 2]]) -> f64 {
        let matching = |side: usize| {
            let permutations = PERMUTATIONS[..FACTORIALS[m.len()]].iter();
            permutations.filter(move |to| m.iter().zip(*to).all(|(entry, to)| entry[side] == n[*to][side]))
        };
        let moved = |rows: &[usize; MOST_FACTORS], columns| rows.iter().zip(columns).filter(|(a, b)| a != b).count();
        let terms = matching(0).flat_map(|rows| matching(1).map(move |columns| moved(rows, columns)));
        terms.map(|moved| self.0[m.len()][moved]).sum()
    }
}

#[test]
fn the_function_has_its_published_values() {
    let d = 8.0f64;
    let [two, three] = [d * (d * d - 1.0), d * (d * d - 1.0) * (d * d - 4.0)];
    let four = d * d * (d * d - 1.0) * (d * d - 4.0) * (d * d - 9.0);
    for (cycles, wanted) in [
        (vec![1], 1.0 / d),
        (vec![1, 1], d / two),
        (vec![2], -1.0 / two),
        (vec![1, 1, 1], (d * d - 2.0) / three),
        (vec![2, 1], -d / three),
        (vec![3], 2.0 / three),
        (vec![2, 2], (d * d + 6.0) / four),
        (vec![4], -5.0 * d / four),
    ] {
        let all = function(&UBig::from(8u8), cycles.iter().sum());
        let (_, found) = all.iter().find(|(known, _)| *known == cycles).unwrap();
        assert!((found.to_f64().value() / wanted - 1.0).abs() < 1e-14, "{cycles:?}");
    }
}
