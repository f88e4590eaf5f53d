//! Highest weights of U(l), which are the rows of Gelfand–Tsetlin patterns, and the coefficients that couple them.

/// A non-increasing list of l integers.
pub type Weight = Vec<i32>;

/// `weight` with `step` added to entry `at`, if that is still a weight.
pub fn moved(weight: &[i32], at: usize, step: i32) -> Option<Weight> {
    let entry = weight[at] + step;
    let ordered = (at == 0 || weight[at - 1] >= entry) && weight.get(at + 1).is_none_or(|&next| entry >= next);
    ordered.then(|| [&weight[..at], &[entry], &weight[at + 1..]].concat())
}

/// Each entry that can take `step`, with the weight that results.
pub fn moves(weight: &[i32], step: i32) -> impl Iterator<Item = (usize, Weight)> {
    (0..weight.len()).filter_map(move |at| Some((at, moved(weight, at, step)?)))
}

/// Whether `lower` can be the row below `upper`.
pub fn interlaces(upper: &[i32], lower: &[i32]) -> bool {
    upper.windows(2).zip(lower).all(|(pair, entry)| (pair[1]..=pair[0]).contains(entry))
}

/// The rows that can be below `upper`.
pub fn rows_below(upper: &[i32]) -> Vec<Weight> {
    let mut rows = vec![upper[1..].to_vec()];
    for (at, pair) in upper.windows(2).enumerate() {
        for shorter in 0..rows.len() {
            for entry in pair[1] + 1..=pair[0] {
                rows.push(rows[shorter].clone());
                rows.last_mut().expect("just pushed")[at] = entry;
            }
        }
    }
    rows
}

pub fn count_rows_below(upper: &[i32]) -> f64 {
    upper.windows(2).map(|pair| f64::from(pair[0] - pair[1] + 1)).product()
}

/// Entry `at` minus its index. The formulas are products of differences of these.
fn hook(weight: &[i32], at: usize) -> f64 {
    f64::from(weight[at]) - at as f64
}

/// The factor by which one more box in entry `at` multiplies the dimension, by Weyl's formula.
pub fn dimension_growth(weight: &[i32], at: usize) -> f64 {
    let gaps = (0..weight.len()).filter(|&other| other != at).map(|other| hook(weight, at) - hook(weight, other));
    gaps.map(|gap| (gap + 1.0) / gap).product()
}

/// The reduced Wigner coefficient for adding a box to entry `at` of `upper`, when the row below it gets one in entry
/// `below`, or none. A Clebsch–Gordan coefficient of λ ⊗ C^d is the product of these over the rows that change.
pub fn reduced_wigner(upper: &[i32], at: usize, lower: &[i32], below: Option<usize>) -> f64 {
    let (p, q) = (|i| hook(upper, i), |i| hook(lower, i));
    let others = || (0..upper.len()).filter(|&i| i != at);
    let lower_others = || (0..lower.len()).filter(|&i| Some(i) != below);
    let mut square =
        lower_others().map(|i| q(i) - p(at) - 1.0).product::<f64>() / others().map(|i| p(i) - p(at)).product::<f64>();
    let Some(below) = below else { return square.abs().sqrt() };
    square *= others().map(|i| p(i) - q(below)).product::<f64>()
        / lower_others().map(|i| q(i) - q(below) - 1.0).product::<f64>();
    if at <= below { square.abs().sqrt() } else { -square.abs().sqrt() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_rows_give_the_coefficients_of_a_spin_and_a_half() {
        // Spin 3/2 with m = 1/2, joined by a spin that is up or down, in the Condon–Shortley convention.
        let coefficient = |at, below| reduced_wigner(&[3, 0], at, &[2], below);
        let found = [coefficient(0, Some(0)), coefficient(1, Some(0)), coefficient(0, None), coefficient(1, None)];
        let expected = [0.75f64.sqrt(), -0.5, 0.5f64.sqrt(), 0.5f64.sqrt()];
        assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-15));
    }

    #[test]
    fn patterns_count_the_dimension() {
        fn dimension(weight: &[i32]) -> f64 {
            if weight.len() == 1 { 1.0 } else { rows_below(weight).iter().map(|row| dimension(row)).sum() }
        }
        assert_eq!(dimension(&[1, 0, 0, -1]), 15.0);
        assert_eq!(dimension(&[2, 1, 0, 0]), 20.0);
        assert!((dimension_growth(&[1, 0, 0, -1], 1) - dimension(&[1, 1, 0, -1]) / 15.0).abs() < 1e-14);
    }
}
