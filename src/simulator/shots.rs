//! Sharing out shots at random, in time that hardly grows with their number.

use rand::Rng;

/// Draws `shots` indices in proportion to `weights`, and lists those that were drawn with their counts.
pub fn distribute(rng: &mut impl Rng, weights: &[f64], shots: u64) -> Vec<(usize, u64)> {
    let (mut drawn, mut open) = (Vec::new(), vec![(0..weights.len(), shots)]);
    while let Some((range, shots)) = open.pop() {
        match range.len() {
            _ if shots == 0 => {}
            0 => {}
            1 => drawn.push((range.start, shots)),
            len => {
                let halves = [range.start..range.start + len / 2, range.start + len / 2..range.end];
                let [low, high] = halves.clone().map(|half| weights[half].iter().sum::<f64>());
                let count = binomial(rng, shots, low / (low + high));
                open.extend(halves.into_iter().zip([count, shots - count]).rev());
            }
        }
    }
    drawn
}

/// How many of `trials` uniform numbers fall below `chance`. Their median has a beta distribution, and drawing it
/// settles half of them (Knuth, The Art of Computer Programming, 3.4.1).
pub fn binomial(rng: &mut impl Rng, mut trials: u64, mut chance: f64) -> u64 {
    let mut successes = 0;
    while trials > 16 {
        let rank = trials / 2 + 1;
        let (below, above) = (gamma(rng, rank as f64), gamma(rng, (trials - rank + 1) as f64));
        let median = below / (below + above);
        if median < chance {
            (successes, trials, chance) = (successes + rank, trials - rank, (chance - median) / (1.0 - median));
        } else {
            (trials, chance) = (rank - 1, chance / median);
        }
    }
    successes + (0..trials).filter(|_| rng.random::<f64>() < chance).count() as u64
}

/// Marsaglia and Tsang's method, for a shape of at least 1. `libm` makes it the same on every platform.
fn gamma(rng: &mut impl Rng, shape: f64) -> f64 {
    let d = shape - 1.0 / 3.0;
    loop {
        let mut log_uniform = || libm::log(1.0 - rng.random::<f64>());
        let (radius, threshold) = ((-2.0 * log_uniform()).sqrt(), log_uniform());
        let normal = radius * libm::cos(std::f64::consts::TAU * rng.random::<f64>());
        let step = normal / (9.0 * d).sqrt();
        // (1 + step)³ − 1, without the cancellation that a huge shape would bring.
        let growth = step * (3.0 + step * (3.0 + step));
        if step > -1.0 && threshold < normal * normal / 2.0 + d * (3.0 * libm::log1p(step) - growth) {
            return d * (1.0 + growth);
        }
    }
}
