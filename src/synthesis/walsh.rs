//! Tables as sums of parities: f(key) = Σ c·(−1)^|mask & key|.

use super::rounding::snap;

/// Pairs of a key and a value, or of a mask and a coefficient, in ascending order and without repeats.
pub type Table = Vec<(u64, f64)>;

/// A sum of parities that takes the given values, up to rounding, and any value at other keys. It has no more terms
/// than there are cases.
pub fn interpolate(cases: &[(u64, f64)]) -> Table {
    let Some(top) = top_bit(cases) else {
        return cases.iter().map(|&(_, value)| (0, snap(value))).filter(|&(_, value)| value != 0.0).collect();
    };
    // f = even ± odd. Only keys that occur with both values of the top bit constrain the odd part.
    let (low, high) = split(cases, top);
    let mut keys: Vec<u64> = low.iter().chain(&high).map(|&(key, _)| key).collect();
    keys.sort_unstable();
    keys.dedup();
    let values = |key: u64| (value_at(low, key), value_at(&high, key));
    let half_difference = |&key: &u64| Some((key, (value_at(low, key)? - value_at(&high, key)?) / 2.0));
    let odd = interpolate(&keys.iter().filter_map(half_difference).collect::<Table>());

    let unpaired: Vec<u64> = keys.iter().copied().filter(|key| half_difference(key).is_none()).collect();
    let mut odd_values = evaluate(&odd, &unpaired).into_iter();
    let even = keys.iter().map(|&key| match values(key) {
        (Some(low), Some(high)) => (key, (low + high) / 2.0),
        (low, high) => {
            let odd = odd_values.next().unwrap_or_default();
            (key, low.map_or_else(|| high.unwrap_or_default() + odd, |low| low - odd))
        }
    });
    let mut terms = interpolate(&even.collect::<Table>());
    terms.extend(odd.iter().map(|&(mask, coefficient)| (mask | top, coefficient)));
    terms
}

/// A bound on how far the sum of `terms` is from any of the `cases`.
pub fn deviation(terms: &[(u64, f64)], cases: &[(u64, f64)]) -> f64 {
    let keys: Vec<u64> = cases.iter().map(|&(key, _)| key).collect();
    let misses = evaluate(terms, &keys).into_iter().zip(cases).map(|(sum, (_, value))| (sum - value).abs());
    // The sums are taken in a tree with one level for each bit in use, and each level rounds once.
    let levels = 1 + terms.iter().fold(0, |used, (mask, _)| used | mask).count_ones();
    let magnitude: f64 = terms.iter().map(|(_, coefficient)| coefficient.abs()).sum();
    misses.fold(0.0, f64::max) + f64::from(levels) * magnitude * f64::EPSILON / 2.0
}

/// The sum at each of `keys`.
fn evaluate(terms: &[(u64, f64)], keys: &[u64]) -> Vec<f64> {
    let Some(top) = top_bit(terms).filter(|_| !keys.is_empty()) else {
        return vec![terms.first().map_or(0.0, |&(_, constant)| constant); keys.len()];
    };
    let mut rests: Vec<u64> = keys.iter().map(|key| key & (top - 1)).collect();
    rests.sort_unstable();
    rests.dedup();
    let (even, odd) = split(terms, top);
    let (even, odd) = (evaluate(even, &rests), evaluate(&odd, &rests));
    let sum = |key: &u64| {
        let at = rests.partition_point(|&rest| rest < key & (top - 1));
        if key & top == 0 { even[at] + odd[at] } else { even[at] - odd[at] }
    };
    keys.iter().map(sum).collect()
}

fn top_bit(table: &[(u64, f64)]) -> Option<u64> {
    Some(1 << table.last()?.0.checked_ilog2()?)
}

/// The entries without the bit `top`, and those with it, from which it is removed.
fn split(table: &[(u64, f64)], top: u64) -> (&[(u64, f64)], Table) {
    let (low, high) = table.split_at(table.partition_point(|&(key, _)| key < top));
    (low, high.iter().map(|&(key, value)| (key ^ top, value)).collect())
}

fn value_at(table: &[(u64, f64)], key: u64) -> Option<f64> {
    table.binary_search_by_key(&key, |&(key, _)| key).ok().map(|at| table[at].1)
}

/// Orders terms along the Gray code, in which neighbouring masks differ least.
pub fn sort_by_gray_code<T>(terms: &mut [(u64, T)]) {
    terms.sort_by_key(|&(mask, _)| [1, 2, 4, 8, 16, 32].iter().fold(mask, |rank, shift| rank ^ rank >> shift));
}

/// The positions of the bits that are set.
pub fn ones(mask: u64) -> impl Iterator<Item = usize> {
    (0..(u64::BITS - mask.leading_zeros()) as usize).filter(move |bit| mask >> bit & 1 == 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::seeded;
    use rand::Rng;

    #[test]
    fn a_partial_table_needs_no_more_terms_than_cases() {
        let mut rng = seeded(1);
        for density in [0.01, 0.3, 0.9, 1.0] {
            let mut case = |key| rng.random_bool(density).then(|| (key, rng.random_range(-3.0..3.0)));
            let cases: Table = (0..512).filter_map(&mut case).collect();
            let terms = interpolate(&cases);
            assert!(terms.len() <= cases.len());
            for &(key, value) in &cases {
                let sum: f64 = terms.iter().map(|(mask, c)| c * (-1f64).powi((mask & key).count_ones() as i32)).sum();
                assert!((sum - value).abs() < 1e-11);
            }
            assert!(deviation(&terms, &cases) < 1e-11);
            assert!(deviation(&terms[1..], &cases) >= terms[0].1.abs() - 1e-11);
        }
    }
}
