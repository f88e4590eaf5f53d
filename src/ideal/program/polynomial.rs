//! Polynomials in the entries of all the oracles, with each monomial packed into one number.
//!
//! Multiplying by a listed variable keeps the order of these numbers, so a polynomial stays sorted and sums are merges.

use super::irreps::Irreps;
use num_complex::Complex64;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// A sum that is this small beside its terms has cancelled.
const CANCELLED: f64 = 4.0 * f64::EPSILON;

/// Each oracle has its own [`Bits`] of it: a product of its entries, or a function of the basis in [`Irreps`].
pub type Monomial = u128;
pub type Term = (Monomial, Complex64);
/// Terms in ascending order.
pub type Polynomial = SmallVec<[Term; 1]>;

/// A run of bits in a monomial.
#[derive(Clone, Copy)]
pub struct Bits {
    start: u32,
    len: u32,
}

impl Bits {
    pub fn mask(self) -> Monomial {
        Monomial::MAX.unbounded_shr(Monomial::BITS - self.len).unbounded_shl(self.start)
    }

    pub fn read(self, monomial: Monomial) -> u128 {
        (monomial & self.mask()).unbounded_shr(self.start)
    }
}

/// Hands out the bits of a monomial, until none are left.
#[derive(Default)]
pub struct Layout {
    used: u32,
}

impl Layout {
    /// Room for a number up to `largest`.
    pub fn number(&mut self, largest: usize) -> Option<Bits> {
        self.take((usize::BITS - largest.leading_zeros()) as usize)
    }

    /// Room for `most` factors, each a number of `index_bits` bits.
    pub fn factors(&mut self, most: usize, index_bits: usize) -> Option<Factors> {
        Some(Factors { bits: self.take(most * (index_bits + 1))?, slot: index_bits as u32 + 1 })
    }

    fn take(&mut self, len: usize) -> Option<Bits> {
        let start = self.used;
        self.used = u32::try_from(start as usize + len).ok().filter(|end| *end <= Monomial::BITS)?;
        Some(Bits { start, len: len as u32 })
    }
}

/// A product of variables, as a descending list of their indices plus one, from the highest bits down.
///
/// With four slots of three bits, φ₃·φ₀² is 100 001 001 000.
#[derive(Clone, Copy)]
pub struct Factors {
    bits: Bits,
    slot: u32,
}

impl Factors {
    /// The indices, largest first.
    pub fn of(self, monomial: Monomial) -> impl Iterator<Item = u64> {
        let mut rest = self.bits.read(monomial).unbounded_shl(Monomial::BITS - self.bits.len);
        std::iter::from_fn(move || {
            let first = (rest >> 64) as u64 >> (64 - self.slot);
            rest <<= self.slot;
            first.checked_sub(1)
        })
    }

    /// A slot must be free.
    fn times(self, monomial: Monomial, index: u64) -> Monomial {
        let larger = self.of(monomial).take_while(|other| *other >= index).count() as u32;
        let smaller = Bits { len: self.bits.len - larger * self.slot, ..self.bits };
        let new = Monomial::from(index + 1) << (smaller.start + smaller.len - self.slot);
        monomial & !smaller.mask() | (monomial & smaller.mask()) >> self.slot | new
    }
}

/// An entry of φ or U, or its conjugate.
#[derive(Clone, Copy)]
pub enum Variable<'a> {
    Listed {
        factors: Factors,
        index: u64,
    },
    /// The bits and the index for the rows, and for the columns. A side with no index is left alone.
    InIrreps {
        irreps: &'a Irreps,
        sides: [Bits; 2],
        indices: [Option<usize>; 2],
        conjugated: bool,
    },
}

/// A number times up to two variables.
#[derive(Clone, Copy)]
pub struct Factor<'a> {
    pub scale: Complex64,
    pub variables: [Option<Variable<'a>>; 2],
}

impl Factor<'_> {
    pub fn constant(scale: impl Into<Complex64>) -> Self {
        Self { scale: scale.into(), variables: [None, None] }
    }

    /// About what it costs for each term, in the steps of a budget.
    pub fn steps(&self) -> usize {
        let of_variable = |variable: &Variable| if let Variable::Listed { .. } = variable { 1 } else { 24 };
        1 + self.variables.iter().flatten().map(of_variable).sum::<usize>()
    }

    pub fn times(&self, polynomial: &[Term]) -> Polynomial {
        let mut product = Polynomial::from_slice(polynomial);
        if self.scale != Complex64::ONE {
            product.iter_mut().for_each(|(_, coefficient)| *coefficient *= self.scale);
        }
        for variable in self.variables.iter().flatten() {
            match *variable {
                Variable::Listed { factors, index } => {
                    product.iter_mut().for_each(|(monomial, _)| *monomial = factors.times(*monomial, index));
                }
                Variable::InIrreps { irreps, sides: [rows, columns], indices, conjugated } => {
                    for (sides, index) in [[rows, columns], [columns, rows]].into_iter().zip(indices) {
                        if let Some(index) = index {
                            product = coupled(&product, irreps, sides, (index, conjugated));
                        }
                    }
                }
            }
        }
        product
    }
}

/// [`Irreps::couple`] on the patterns in the first of `sides`.
fn coupled(polynomial: &[Term], irreps: &Irreps, sides: [Bits; 2], vector: (usize, bool)) -> Polynomial {
    let mut terms = Vec::new();
    let patterns = polynomial.iter().map(|(monomial, value)| (sides.map(|side| side.read(*monomial) as u32), *value));
    irreps.couple(patterns, vector, |number, pattern, value| {
        terms.push((polynomial[number].0 & !sides[0].mask() | Monomial::from(pattern) << sides[0].start, value));
    });
    terms.sort_unstable_by_key(|(monomial, _)| *monomial);
    let sum = |run: &[Term]| {
        let sum: Complex64 = run.iter().map(|(_, value)| value).sum();
        (sum.l1_norm() > CANCELLED * run.iter().map(|(_, value)| value.l1_norm()).sum::<f64>())
            .then_some((run[0].0, sum))
    };
    terms.chunk_by(|a, b| a.0 == b.0).filter_map(sum).collect()
}

/// The sum of two polynomials, each times a number.
pub fn combine([x, y]: [Complex64; 2], mut first: &[Term], mut second: &[Term]) -> Polynomial {
    let mut total = Vec::with_capacity(first.len() + second.len());
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
        match a.0.cmp(&b.0) {
            Ordering::Less => {
                total.push((a.0, x * a.1));
                first = after_a;
            }
            Ordering::Greater => {
                total.push((b.0, y * b.1));
                second = after_b;
            }
            Ordering::Equal => {
                let (part, sum) = (x * a.1, x * a.1 + y * b.1);
                if sum.l1_norm() > CANCELLED * part.l1_norm() {
                    total.push((a.0, sum));
                }
                (first, second) = (after_a, after_b);
            }
        }
    }
    total.extend(first.iter().map(|a| (a.0, x * a.1)));
    total.extend(second.iter().map(|b| (b.0, y * b.1)));
    let mut total = Polynomial::from_vec(total);
    total.shrink_to_fit();
    total
}
