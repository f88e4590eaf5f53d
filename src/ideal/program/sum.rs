//! Kahan's summation. Millions of equal small terms would otherwise all round one way, by more than a check allows.

use num_complex::Complex64;

#[derive(Clone, Copy, Default)]
pub struct Sum {
    total: Complex64,
    /// How much the total is too large.
    excess: Complex64,
}

impl Sum {
    pub fn add(&mut self, term: Complex64) {
        let (term, before) = (term - self.excess, self.total);
        self.total += term;
        self.excess = (self.total - before) - term;
    }

    pub fn value(self) -> Complex64 {
        self.total - self.excess
    }
}

#[test]
fn many_equal_terms_keep_their_sum() {
    let mut sum = Sum::default();
    (0..3_000_000).for_each(|_| sum.add((1.0 / 3e6).into()));
    assert!((sum.value().re - 1.0).abs() < 1e-15);
}
