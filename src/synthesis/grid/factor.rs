//! Factoring with a fixed amount of effort.

use dashu_base::{Gcd, SquareRoot};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;

const TRIAL_DIVISORS_BELOW: u32 = 256;
/// Pollard's rho gives up after this many batches of steps. Another candidate is cheaper than a large factor.
const RHO_BATCHES: usize = 16;
const RHO_BATCH_STEPS: usize = 48;

/// The distinct probable primes that divide `n` > 0, or `None` if they are not easy to find.
pub fn prime_factors(mut n: UBig) -> Option<Vec<UBig>> {
    let mut primes = Vec::new();
    for divisor in std::iter::once(2).chain((3..TRIAL_DIVISORS_BELOW).step_by(2)) {
        if &n % divisor == 0 {
            primes.push(divisor.into());
            while &n % divisor == 0 {
                n /= divisor;
            }
        }
    }
    let mut pending = vec![n];
    while let Some(n) = pending.pop() {
        if n.is_one() {
            continue;
        }
        let ring = ConstDivisor::new(n.clone());
        let exponent = &n - UBig::ONE;
        if [2u8, 3].iter().all(|&base| ring.reduce(base).pow(&exponent).residue().is_one()) {
            primes.push(n);
        } else {
            let factor = Some(n.sqrt()).filter(|root| root.sqr() == n).or_else(|| rho(&n, &ring))?;
            pending.extend([&n / &factor, factor]);
        }
    }
    primes.sort();
    primes.dedup();
    Some(primes)
}

fn rho(n: &UBig, ring: &ConstDivisor) -> Option<UBig> {
    let one = ring.reduce(1u8);
    let (mut slow, mut fast) = (ring.reduce(2u8), ring.reduce(2u8));
    for batch in 0..RHO_BATCHES {
        let mut product = one.clone();
        // Small factors close their cycles early, and must not all fall into one batch.
        for _ in 0..RHO_BATCH_STEPS.min(4 << batch) {
            slow = slow.sqr() + &one;
            fast = (fast.sqr() + &one).sqr() + &one;
            product *= &slow - &fast;
        }
        let common = n.gcd(product.residue());
        if !common.is_one() {
            return (common != *n).then_some(common);
        }
    }
    None
}
