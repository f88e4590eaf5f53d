//! 64 paths at once: one word per qubit, with one bit, or lane, per path.

use super::{Endpoints, Transition};
use crate::circuit::Qubit;
use crate::simulator::step::eighth_root;
use dashu_int::UBig;
use num_complex::Complex64;

pub const LANES: usize = 64;

/// `mantissa`·2^`exponent`, since an amplitude such as 2^−nt/2 is far below any float.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Amplitude {
    pub mantissa: Complex64,
    pub exponent: i64,
}

impl Amplitude {
    pub const ZERO: Self = Self { mantissa: Complex64::ZERO, exponent: 0 };
    pub const ONE: Self = Self { mantissa: Complex64::ONE, exponent: 0 };

    #[inline]
    pub fn multiply(&mut self, factor: Complex64) {
        self.mantissa *= factor;
        let size = self.mantissa.l1_norm();
        if !(1e-30..1e30).contains(&size) {
            let shift = libm::frexp(size).1;
            *self = Self {
                mantissa: shifted(self.mantissa, -i64::from(shift)),
                exponent: self.exponent + i64::from(shift),
            };
        }
    }

    pub fn sum(terms: &[Self]) -> Self {
        let exponent = Self::common_exponent(terms).unwrap_or(0);
        Self { mantissa: terms.iter().map(|term| term.in_units(exponent)).sum(), exponent }
    }

    /// An exponent at which none overflows; `None` if all are zero.
    pub fn common_exponent(terms: &[Self]) -> Option<i64> {
        terms.iter().filter(|term| term.mantissa != Complex64::ZERO).map(|term| term.exponent).max()
    }

    /// The value in units of 2^`exponent`.
    pub fn in_units(self, exponent: i64) -> Complex64 {
        shifted(self.mantissa, self.exponent - exponent)
    }
}

fn shifted(value: Complex64, shift: i64) -> Complex64 {
    let shift = shift.clamp(-4000, 4000) as i32;
    Complex64::new(libm::scalbn(value.re, shift), libm::scalbn(value.im, shift))
}

/// The lanes whose bit is set, from the lowest.
pub fn each(mut lanes: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then(|| lanes.trailing_zeros() as usize)?;
        lanes &= lanes - 1;
        Some(lane)
    })
}

/// The first `count` lanes, for a count from 1 to 64.
pub fn first(count: usize) -> u64 {
    u64::MAX >> (LANES - count)
}

/// The words of some basis states, and then a word of ones that stands for a missing control.
pub fn words<'a>(qubits: usize, states: impl Iterator<Item = &'a UBig>) -> Vec<u64> {
    let mut words = vec![0; qubits];
    for (lane, state) in states.enumerate() {
        for (at, bytes) in state.to_le_bytes().chunks(8).enumerate() {
            let ones = bytes.iter().rev().fold(0, |ones, byte| ones << 8 | u64::from(*byte));
            each(ones).for_each(|place| words[64 * at + place] |= 1 << lane);
        }
    }
    words.push(u64::MAX);
    words
}

/// What some paths have gathered.
pub struct Products {
    /// The lanes whose amplitude is not zero.
    pub live: u64,
    pub amplitudes: [Amplitude; LANES],
    /// Each lane's further phase in eighths of a turn, as a bit-sliced counter.
    eighths: [u64; 3],
}

impl Products {
    pub fn new(live: u64) -> Self {
        Self { live, amplitudes: [Amplitude::ONE; LANES], eighths: [0; 3] }
    }

    #[inline(always)]
    pub fn turn(&mut self, lanes: u64, eighths: u8) {
        let [one, two, four] = [1, 2, 4].map(|digit| if eighths & digit == 0 { 0 } else { lanes });
        let [low, middle, high] = self.eighths;
        let carry = low & one;
        self.eighths = [low ^ one, middle ^ two ^ carry, high ^ four ^ (middle & two | carry & (middle ^ two))];
    }

    pub fn get(&self, lane: usize) -> Amplitude {
        if self.live >> lane & 1 == 0 {
            return Amplitude::ZERO;
        }
        let eighths = self.eighths.iter().enumerate().map(|(place, digits)| (digits >> lane & 1) << place).sum::<u64>();
        let mut amplitude = self.amplitudes[lane];
        amplitude.multiply(eighth_root(eighths as u8));
        amplitude
    }
}

/// Where the paths of one batch must start.
pub struct Inputs<'a> {
    pub words: Vec<u64>,
    /// Registers whose values may come in any order.
    unordered: &'a [Vec<Qubit>],
}

impl<'a> Inputs<'a> {
    pub fn new(qubits: usize, endpoints: &'a Endpoints, batch: &[Transition]) -> Self {
        Self { words: words(qubits, batch.iter().map(|transition| &transition.input)), unordered: &endpoints.unordered }
    }

    /// Those of `lanes` in which `found` is a basis state of the input.
    pub fn matching(&self, found: &[u64], lanes: u64) -> u64 {
        let mut differences: Vec<u64> = found.iter().zip(&self.words).map(|(found, wanted)| found ^ wanted).collect();
        self.unordered.iter().flatten().for_each(|qubit| differences[*qubit as usize] = 0);
        let lanes = lanes & !differences.iter().fold(0, |all, lanes| all | lanes);
        if self.unordered.is_empty() {
            return lanes;
        }
        let sorted = |words: &[u64], lane: usize| {
            let chunk =
                |qubits: &[Qubit]| qubits.iter().fold(0, |bits, qubit| bits << 1 | words[*qubit as usize] >> lane & 1);
            let mut values: Vec<Vec<u64>> =
                self.unordered.iter().map(|reg| reg.chunks(64).map(chunk).collect()).collect();
            values.sort_unstable();
            values
        };
        each(lanes).filter(|lane| sorted(found, *lane) == sorted(&self.words, *lane)).map(|lane| 1 << lane).sum()
    }
}
