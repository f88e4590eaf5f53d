//! Moments of up to three entries of a Haar-random unitary of dimension at least 3 (Collins and Śniady).
//!
//! E[M·conj(N)] = Σ Wg(στ⁻¹), over the permutations σ that take M's rows to N's, and τ that take its columns to N's.

pub const MOST_FACTORS: usize = 3;

/// The first k! of them permute k factors.
const PERMUTATIONS: [[usize; MOST_FACTORS]; 6] = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [2, 1, 0], [1, 2, 0], [2, 0, 1]];
const FACTORIALS: [usize; MOST_FACTORS + 1] = [1, 1, 2, 6];

/// For products of as many entries, each given by its row and column.
pub fn moment(dimension: usize, m: &[[u64; 2]], n: &[[u64; 2]]) -> f64 {
    let matching = |side: usize| {
        let permutations = PERMUTATIONS[..FACTORIALS[m.len()]].iter();
        permutations.filter(move |to| m.iter().zip(*to).all(|(entry, to)| entry[side] == n[*to][side]))
    };
    let moved = |rows: &[usize; MOST_FACTORS], columns| rows.iter().zip(columns).filter(|(a, b)| a != b).count();
    let terms = matching(0).flat_map(|rows| matching(1).map(move |columns| moved(rows, columns)));
    terms.map(|moved| weingarten(dimension as f64, m.len(), moved)).sum()
}

/// Among so few factors, the number that a permutation moves gives its cycles.
fn weingarten(d: f64, factors: usize, moved: usize) -> f64 {
    match (factors, moved) {
        (0, _) => 1.0,
        (1, _) => 1.0 / d,
        (2, _) => (if moved == 0 { d } else { -1.0 }) / (d * (d * d - 1.0)),
        _ => [d * d - 2.0, 0.0, -d, 2.0][moved] / (d * (d * d - 1.0) * (d * d - 4.0)),
    }
}
