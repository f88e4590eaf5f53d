//! Dense tensors whose indices are bits.

use num_complex::Complex64;
use smallvec::SmallVec;
use std::borrow::Cow;

/// The name of an index. Any number of tensors may have it, and one tensor may have it twice.
pub type Index = u32;
pub type Indices = SmallVec<[Index; 8]>;

/// Bit i of an entry's place is the value of `indices[i]`.
#[derive(Clone)]
pub struct Tensor<'a> {
    pub indices: Indices,
    pub entries: Cow<'a, [Complex64]>,
}

impl Tensor<'_> {
    pub fn new(indices: &[Index], entry: impl Fn(usize) -> Complex64) -> Self {
        Self { indices: indices.into(), entries: (0..1 << indices.len()).map(entry).collect() }
    }

    pub fn real(indices: &[Index], entries: &[f64]) -> Self {
        Self::new(indices, |place| entries[place].into())
    }

    pub fn renamed(&self, rename: impl Fn(Index) -> Index) -> Tensor<'_> {
        Tensor {
            indices: self.indices.iter().map(|index| rename(*index)).collect(),
            entries: Cow::Borrowed(&self.entries),
        }
    }

    /// The product of two tensors, added up over `summed`. Each of their indices is in one of the two lists.
    pub fn product(&self, other: &Tensor, kept: &[Index], summed: &[Index]) -> Self {
        let mut entries = vec![Complex64::ZERO; 1 << kept.len()];
        let (first, second) = (&self.entries[..], &other.entries[..]);
        let all: Indices = summed.iter().chain(kept).copied().collect();
        for_each_value(&all, [&self.indices, &other.indices], |value, [a, b]| {
            entries[value >> summed.len()] += first[a] * second[b];
        });
        Self { indices: kept.into(), entries: entries.into() }
    }

    pub fn largest(&self) -> f64 {
        self.entries.iter().map(|entry| entry.re.abs().max(entry.im.abs())).fold(0.0, f64::max)
    }

    /// Divides by a power of two if the entries are far from 1, and returns its exponent.
    pub fn rescale(&mut self) -> i32 {
        let (_, exponent) = libm::frexp(self.largest());
        if exponent.abs() < 64 {
            return 0;
        }
        let scaled = |part: f64| libm::scalbn(part, -exponent);
        self.entries.to_mut().iter_mut().for_each(|entry| *entry = Complex64::new(scaled(entry.re), scaled(entry.im)));
        exponent
    }
}

/// Visits each value of the distinct `indices`, with the places that it has in two tensors on some of them.
#[inline]
pub fn for_each_value(indices: &[Index], tensors: [&[Index]; 2], mut visit: impl FnMut(usize, [usize; 2])) {
    // Counting up changes the bits up to the lowest zero.
    let (mut changes, mut so_far) = ([[0; 2]; usize::BITS as usize], [0; 2]);
    for (bit, index) in indices.iter().enumerate() {
        for (bits, own) in so_far.iter_mut().zip(tensors) {
            *bits |= (0..own.len()).filter(|at| own[*at] == *index).map(|at| 1usize << at).sum::<usize>();
        }
        changes[bit] = so_far;
    }
    let mut places = [0; 2];
    for value in 0..1usize << indices.len() {
        visit(value, places);
        let change = changes[value.trailing_ones() as usize];
        places = [places[0] ^ change[0], places[1] ^ change[1]];
    }
}
