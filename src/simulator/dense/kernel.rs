//! Gates on a chunk of a full state vector, eight amplitudes at a time.

use crate::circuit::{IDENTITY, Matrix2, Qubit};
use crate::simulator::step::{Mux, NOT, Step, eighth_root};
use num_complex::Complex64;

pub const LANE_BITS: usize = 3;
pub const LANES: usize = 1 << LANE_BITS;

/// Where a qubit is in the index of an amplitude.
#[derive(Clone, Copy)]
pub enum Place {
    /// A bit of the position within a vector.
    Lane(usize),
    /// A bit of the vector's index.
    Index(usize),
    /// Nowhere: it always has this value.
    Fixed(bool),
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Vector {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Vector {
    #[inline(always)]
    fn from_fn(value: impl Fn(usize) -> Complex64) -> Self {
        let mut vector = Self { re: [0.0; LANES], im: [0.0; LANES] };
        for lane in 0..LANES {
            vector.set(lane, value(lane));
        }
        vector
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, value: Complex64) {
        (self.re[lane], self.im[lane]) = (value.re, value.im);
    }

    /// a·x + b·y
    #[inline(always)]
    fn combine(a: &Vector, x: &Vector, b: &Vector, y: &Vector) -> Vector {
        Vector::from_fn(|lane| a.get(lane) * x.get(lane) + b.get(lane) * y.get(lane))
    }
}

/// One action, on the vectors whose index has the bits `value` under `mask`. Controls that are lane bits are in the
/// coefficients.
pub struct Kernel {
    mask: usize,
    value: usize,
    action: Action,
}

enum Action {
    Scale(Box<Vector>),
    /// Exchanges vectors that are this far apart.
    Exchange(usize),
    /// A matrix, by rows, on vectors that are this far apart.
    Mix(usize, Box<[Vector; 4]>),
    /// A matrix on a lane bit: the factors of a lane's own amplitude and of its partner's.
    MixLanes(usize, Box<[Vector; 2]>),
}

impl Kernel {
    pub fn of(step: &Step, places: &[Place]) -> Vec<Kernel> {
        match step {
            Step::Flip(controls, target) => Self::of_mux(&Mux::controlled(controls, *target, NOT), places),
            Step::Eighths(ones, eighths) => Self::of_phase(ones, eighth_root(*eighths), places),
            Step::Phase(ones, factor) => Self::of_phase(ones, *factor, places),
            Step::Mux(mux) => Self::of_mux(mux, places),
            Step::Discard { .. } => unreachable!("only unitary steps run on a full vector"),
        }
    }

    fn of_phase(ones: &[Qubit], factor: Complex64, places: &[Place]) -> Vec<Kernel> {
        let mask = index_mask(ones, places);
        let all = (1 << ones.len()) - 1;
        let factors =
            Vector::from_fn(|lane| if pattern(ones, places, mask, lane) == all { factor } else { Complex64::ONE });
        vec![Kernel { mask, value: mask, action: Action::Scale(Box::new(factors)) }]
    }

    fn of_mux(mux: &Mux, places: &[Place]) -> Vec<Kernel> {
        let (mask, mut kernels) = (index_mask(&mux.controls, places), Vec::new());
        for_each_subset(mask, |value| {
            let cases: [Matrix2; LANES] =
                std::array::from_fn(|lane| mux.cases[pattern(&mux.controls, places, value, lane)]);
            let action = match places[mux.target as usize] {
                _ if cases == [IDENTITY; LANES] => return,
                Place::Index(bit) if cases == [NOT; LANES] => Action::Exchange(1 << bit),
                Place::Index(bit) => {
                    let entry = |at: usize| Vector::from_fn(|lane| cases[lane][at / 2][at % 2]);
                    Action::Mix(1 << bit, Box::new(std::array::from_fn(entry)))
                }
                Place::Lane(bit) => {
                    let entry =
                        |other: usize| Vector::from_fn(|lane| cases[lane][lane >> bit & 1][lane >> bit & 1 ^ other]);
                    Action::MixLanes(bit, Box::new(std::array::from_fn(entry)))
                }
                Place::Fixed(_) => unreachable!("every target has a place in the index"),
            };
            kernels.push(Kernel { mask, value, action });
        });
        kernels
    }

    /// `start` is the index of the chunk's first vector.
    #[inline(always)]
    pub fn apply(&self, chunk: &mut [Vector], start: usize) {
        let inside = chunk.len() - 1;
        if (start ^ self.value) & self.mask & !inside != 0 {
            return;
        }
        let (free, value) = (inside & !self.mask, self.value & inside);
        match &self.action {
            Action::Scale(factors) => for_each_subset(
                free,
                #[inline(always)]
                |index| {
                    let vector = chunk[index | value];
                    chunk[index | value] = Vector::from_fn(|lane| factors.get(lane) * vector.get(lane));
                },
            ),
            Action::Exchange(gap) => for_each_subset(
                free & !gap,
                #[inline(always)]
                |index| chunk.swap(index | value, index | value | gap),
            ),
            Action::Mix(gap, matrix) => {
                let [a, b, c, d] = **matrix;
                for_each_subset(
                    free & !gap,
                    #[inline(always)]
                    |index| {
                        let (zero, one) = (chunk[index | value], chunk[index | value | gap]);
                        chunk[index | value] = Vector::combine(&a, &zero, &b, &one);
                        chunk[index | value | gap] = Vector::combine(&c, &zero, &d, &one);
                    },
                );
            }
            Action::MixLanes(0, factors) => mix_lanes::<1>(chunk, free, value, **factors),
            Action::MixLanes(1, factors) => mix_lanes::<2>(chunk, free, value, **factors),
            Action::MixLanes(_, factors) => mix_lanes::<4>(chunk, free, value, **factors),
        }
    }
}

#[inline(always)]
fn mix_lanes<const GAP: usize>(chunk: &mut [Vector], free: usize, value: usize, [own, other]: [Vector; 2]) {
    for_each_subset(
        free,
        #[inline(always)]
        |index| {
            let vector = chunk[index | value];
            let partners = Vector::from_fn(|lane| vector.get(lane ^ GAP));
            chunk[index | value] = Vector::combine(&own, &vector, &other, &partners);
        },
    );
}

#[inline(always)]
fn for_each_subset(mask: usize, mut visit: impl FnMut(usize)) {
    let mut subset = 0usize;
    loop {
        visit(subset);
        subset = subset.wrapping_sub(mask) & mask;
        if subset == 0 {
            break;
        }
    }
}

fn index_mask(qubits: &[Qubit], places: &[Place]) -> usize {
    qubits.iter().map(|&qubit| if let Place::Index(bit) = places[qubit as usize] { 1 << bit } else { 0 }).sum()
}

/// The values of `qubits`, as a number, in one lane of the vector at `index`.
fn pattern(qubits: &[Qubit], places: &[Place], index: usize, lane: usize) -> usize {
    let value = |qubit: Qubit| match places[qubit as usize] {
        Place::Lane(bit) => lane >> bit & 1,
        Place::Index(bit) => index >> bit & 1,
        Place::Fixed(value) => usize::from(value),
    };
    qubits.iter().enumerate().map(|(at, &qubit)| value(qubit) << at).sum()
}
