//! The phases of an amplitude amplification, for good amplitudes s with √(1 − s²) up to some `leak`.
//!
//! A round gives the good states one phase, and the starting state another. After r rounds the good amplitude is a
//! polynomial of degree 2r + 1 in s. It is real if the list of phases is antisymmetric, whatever their values. So phases
//! may be found in floating point: [`worst_leak`] then bounds what they do, and nothing else is trusted.

use num_complex::Complex64;
use std::f64::consts::PI;

/// For each round, the phase of the good states and that of the starting state.
pub type Rounds = Vec<[f64; 2]>;

/// What rounding may add to an amplitude in one round.
pub const ROUNDING: f64 = 4e-15;

fn cis(angle: f64) -> Complex64 {
    Complex64::new(libm::cos(angle), libm::sin(angle))
}

fn argument(z: Complex64) -> f64 {
    libm::atan2(z.im, z.re)
}

/// A bound on the bad amplitude that is left. That is an odd polynomial in the bad amplitude at the start, so its
/// values at Chebyshev nodes bound it everywhere between.
pub fn worst_leak(rounds: &Rounds, leak: f64) -> f64 {
    const NODES_PER_DEGREE: usize = 16;
    let (degree, turns) = (2 * rounds.len() + 1, Vec::from_iter(rounds.iter().map(|round| round.map(cis))));
    let nodes = NODES_PER_DEGREE * degree;
    let left = |node: usize| {
        let cos = leak * libm::cos(PI * (node as f64 + 0.5) / nodes as f64);
        let sin = (1.0 - cos * cos).sqrt();
        let (mut good, mut bad) = (Complex64::from(sin), Complex64::from(cos));
        for [good_turn, start_turn] in &turns {
            good *= good_turn;
            let change = (sin * good + cos * bad) * (start_turn - 1.0);
            (good, bad) = (good + change * sin, bad + change * cos);
        }
        bad.norm_sqr().sqrt()
    };
    let largest =
        (0..nodes / 2).map(left).fold(0.0, |most: f64, left| if left.is_nan() { 1.0 } else { most.max(left) });
    (largest + ROUNDING * degree as f64) / libm::cos(PI / (2 * NODES_PER_DEGREE) as f64)
}

/// The fixed-point search of Yoder, Low and Chuang. It is the shortest, but its good amplitude has a phase that varies.
pub fn fixed_point(rounds: usize, leak: f64) -> Rounds {
    let phase = |round: usize| {
        let slope = libm::tan(2.0 * PI * round as f64 / (2 * rounds + 1) as f64) * (1.0 - leak * leak).sqrt();
        -2.0 * libm::atan(1.0 / slope)
    };
    (1..=rounds).map(|round| [phase(rounds + 1 - round), phase(round)]).collect()
}

/// Coefficients in u = 1 − s², from the lowest.
type Polynomial = Vec<Complex64>;

fn product(a: &[Complex64], b: &[Complex64]) -> Polynomial {
    let mut result = vec![Complex64::ZERO; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, b)| result[i + j] += a * b);
    }
    result
}

fn with_roots(roots: impl IntoIterator<Item = Complex64>) -> Polynomial {
    roots.into_iter().fold(vec![Complex64::ONE], |result, root| product(&result, &[-root, Complex64::ONE]))
}

/// The quotient and the remainder, for a divisor with leading coefficient 1.
fn divided(mut dividend: Polynomial, divisor: &[Complex64]) -> [Polynomial; 2] {
    let degree = divisor.len() - 1;
    for top in (degree..dividend.len()).rev() {
        let factor = dividend[top];
        (0..degree).for_each(|at| dividend[top - degree + at] -= factor * divisor[at]);
    }
    [dividend.split_off(degree), dividend]
}

/// By the Durand–Kerner iteration.
fn roots(polynomial: &[Complex64]) -> Vec<Complex64> {
    let degree = polynomial.len() - 1;
    let mut roots: Vec<Complex64> =
        (0..degree).map(|at| 1.5 * cis(0.4 + 2.0 * PI * at as f64 / degree as f64)).collect();
    for at in (0..degree).cycle().take(100 * degree) {
        let value = polynomial.iter().rfold(Complex64::ZERO, |high, low| high * roots[at] + low);
        let others = (0..degree).filter(|other| *other != at).map(|other| roots[at] - roots[other]);
        let step = value / (polynomial[degree] * others.product::<Complex64>());
        roots[at] -= step;
    }
    roots
}

/// An antisymmetric list of 2·`zeros` rounds, whose good amplitude s·p(u) is 1 at u = 0 and at `zeros` more points of the
/// band. The bad amplitude is √u·q(u), where (1 − u)p² + u|q|² = 1.
pub fn real(zeros: usize, leak: f64) -> Rounds {
    const SERIES_TERMS: usize = 3000;
    let node = |at: usize| Complex64::from((leak * libm::sin(PI * at as f64 / (2 * zeros + 1) as f64)).powi(2));
    let nodes = with_roots((1..=zeros).map(node));
    // p agrees with 1/√(1 − u) at 0, and to second order at each node.
    let contact = product(&[Complex64::ZERO, Complex64::ONE], &product(&nodes, &nodes));
    let series = (0..SERIES_TERMS)
        .scan(1.0, |term, k| Some(std::mem::replace(term, *term * (k as f64 + 0.5) / (k + 1) as f64).into()));
    let [_, mut p] = divided(series.collect(), &contact);
    // So |q|² has the nodes as double roots. Of each other pair of roots, q takes one.
    let mut squared = product(&[-Complex64::ONE, Complex64::ONE], &product(&p, &p));
    squared[0] += 1.0;
    let mut others = roots(&divided(squared, &contact)[0]);
    others.sort_by(|a, b| b.im.total_cmp(&a.im));
    others.truncate(zeros);
    others.sort_by(|a, b| argument(*a).total_cmp(&argument(*b)));
    // Taking them from the two half planes in turn keeps the next step well conditioned.
    others.iter_mut().step_by(2).for_each(|root| *root = root.conj());
    let mut q = product(&product(&nodes, &with_roots(others)), &[p[2 * zeros]]);

    // Each round is undone by the one pair of phases that lowers the degree. The last half of the list gives the first.
    let mut undone = Vec::new();
    for top in (zeros + 1..=2 * zeros).rev() {
        let overlap: Polynomial =
            (0..=top).map(|at| if at == 0 { p[0] } else { p[at] - p[at - 1] + q[at - 1] }).collect();
        let start = argument(1.0 - p[top] / overlap[top]);
        [&mut p, &mut q]
            .into_iter()
            .for_each(|part| (0..top).for_each(|at| part[at] += (cis(start) - 1.0) * overlap[at]));
        let good = argument(q[top - 1] / p[top - 1]);
        p.iter_mut().for_each(|coefficient| *coefficient *= cis(good));
        undone.push([start, good]);
    }
    undone.iter().copied().chain(undone.iter().rev().map(|[first, second]| [-second, -first])).collect()
}
