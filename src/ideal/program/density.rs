//! A density matrix that is too large to write down.

use crate::error::Result;
use dashu_int::UBig;
use num_complex::Complex64;

/// How many vectors a density matrix multiplies when it is probed: one for each byte of a random number.
pub const PROBES: usize = 8;

/// The amplitudes on the left of a product.
#[derive(Clone, Copy)]
pub enum Left<'a> {
    /// That of each key.
    Keys,
    /// For each group and each j below `count`, the sum over its keys of `weight(key, j)` times their amplitude.
    Sums { count: usize, weight: &'a (dyn Fn(usize, usize) -> Complex64 + Sync) },
}

/// A density matrix Σ_g E[a_g a_g†], where a_g holds the amplitudes of the keys of group g.
pub trait Density {
    /// The basis state of each key.
    fn shown(&self) -> &[UBig];

    /// Visits pairs of keys that connect all those with an entry between them.
    fn for_each_link(&self, visit: &mut dyn FnMut(usize, usize));

    /// About how many steps [`Self::products`] takes.
    fn cost(&self, left: Left) -> usize;

    /// Calls `add(l, k, part)` with parts that sum to E[left amplitude l · conj(amplitude of key k)].
    fn products(&self, left: Left, add: &mut dyn FnMut(usize, usize, Complex64)) -> Result<()>;

    /// The cost of multiplying [`PROBES`] vectors.
    fn probing_cost(&self) -> usize {
        self.cost(Left::Sums { count: PROBES, weight: &|_, _| Complex64::ONE })
    }
}
