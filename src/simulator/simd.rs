//! 512-bit vectors in plain Rust, compiled once per instruction set and chosen at run time.

use std::ops::{BitAnd, BitOr, BitXor, Not};

/// An instruction set that this processor has. All give the same results, bit for bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Simd {
    /// The widest one.
    pub fn detect() -> Self {
        Self::available().last().unwrap_or(Self(Level::Portable))
    }

    /// From the portable one up.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let levels = {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt");
            let avx512 = avx2 && has!("avx512f") && has!("avx512vl");
            [(Level::Portable, true), (Level::Avx2, avx2), (Level::Avx512, avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [(Level::Portable, true)];
        levels.into_iter().filter_map(|(level, present)| present.then_some(Self(level)))
    }

    /// Runs `work` with this instruction set. Only what is inlined into it benefits, so the closure and its hot
    /// callees are `#[inline(always)]`.
    #[inline(always)]
    pub(super) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            Level::Portable => work(),
            // SAFETY: only `available` makes this level, after detecting every feature that the callee enables.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(work) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512vl")]
fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
    work()
}

pub(super) const LINE_ROWS: usize = 512;

/// One bit for each of 512 rows. Row r is bit r % 64 of word r / 64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Line(pub [u64; 8]);

impl Line {
    pub const ZERO: Line = Line([0; 8]);
    pub const ONES: Line = Line([!0; 8]);

    /// The first `count` rows.
    pub fn first(count: usize) -> Line {
        Line(std::array::from_fn(|word| match count.saturating_sub(64 * word) {
            64.. => !0,
            rest => (1 << rest) - 1,
        }))
    }

    // Written out, so that it is also quick in builds that do not unroll loops.
    #[inline(always)]
    fn zip(self, other: Line, f: impl Fn(u64, u64) -> u64) -> Line {
        let ([a0, a1, a2, a3, a4, a5, a6, a7], [b0, b1, b2, b3, b4, b5, b6, b7]) = (self.0, other.0);
        Line([f(a0, b0), f(a1, b1), f(a2, b2), f(a3, b3), f(a4, b4), f(a5, b5), f(a6, b6), f(a7, b7)])
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        let [a, b, c, d, e, f, g, h] = self.0;
        a | b | c | d | e | f | g | h != 0
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn bit(&self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    /// Lists the rows whose bit is set, counting from `first`.
    #[inline(always)]
    pub fn append_rows(self, first: u16, rows: &mut Vec<u16>) {
        if self == Line::ONES {
            return rows.extend(first..first + LINE_ROWS as u16);
        }
        for (start, mut word) in (first..).step_by(64).zip(self.0) {
            rows.extend((0..word.count_ones()).map(|_| {
                let row = start + word.trailing_zeros() as u16;
                word &= word.wrapping_sub(1);
                row
            }));
        }
    }

    /// Visits the rows whose bit is set, in order.
    #[inline(always)]
    pub fn for_each_row(self, mut visit: impl FnMut(usize)) {
        for (index, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(64 * index + (word.trailing_zeros() as usize & 63));
                word &= word - 1;
            }
        }
    }
}

macro_rules! bitwise {
    ($($name:ident $method:ident $op:tt),*) => {$(
        impl $name for Line {
            type Output = Line;

            #[inline(always)]
            fn $method(self, other: Line) -> Line {
                self.zip(other, |a, b| a $op b)
            }
        }
    )*};
}
bitwise!(BitAnd bitand &, BitOr bitor |, BitXor bitxor ^);

impl Not for Line {
    type Output = Line;

    #[inline(always)]
    fn not(self) -> Line {
        self ^ Line::ONES
    }
}

/// Goes in a loop over lines. Without it the compiler vectorises across lines, with gathers, and not within each.
#[inline(always)]
pub(super) fn keep_lines_whole() {
    std::hint::black_box(());
}

/// Transposes eight 64 × 64 bit matrices at once: bit j of word w of line i trades with bit i of word w of line j.
#[inline(always)]
pub(super) fn transpose(block: &mut [Line; 64]) {
    #[inline(always)]
    fn exchange(a: Line, b: Line, shift: usize) -> (Line, Line) {
        let moved = a.zip(b, |a, b| (a >> shift ^ b) & (u64::MAX / ((1 << shift) + 1)));
        (a.zip(moved, |a, moved| a ^ moved << shift), b ^ moved)
    }
    /// Three of the six rounds, on eight lines that stay in registers.
    #[inline(always)]
    fn rounds<const GAP: usize>(block: &mut [Line; 64], first: usize) {
        let at = |index: usize| first + index * GAP;
        let (a, e) = exchange(block[at(0)], block[at(4)], 4 * GAP);
        let (b, f) = exchange(block[at(1)], block[at(5)], 4 * GAP);
        let (c, g) = exchange(block[at(2)], block[at(6)], 4 * GAP);
        let (d, h) = exchange(block[at(3)], block[at(7)], 4 * GAP);
        let ((a, c), (b, d)) = (exchange(a, c, 2 * GAP), exchange(b, d, 2 * GAP));
        let ((e, g), (f, h)) = (exchange(e, g, 2 * GAP), exchange(f, h, 2 * GAP));
        (block[at(0)], block[at(1)]) = exchange(a, b, GAP);
        (block[at(2)], block[at(3)]) = exchange(c, d, GAP);
        (block[at(4)], block[at(5)]) = exchange(e, f, GAP);
        (block[at(6)], block[at(7)]) = exchange(g, h, GAP);
        keep_lines_whole();
    }
    for first in 0..8 {
        rounds::<8>(block, first);
    }
    for first in 0..8 {
        rounds::<1>(block, 8 * first);
    }
}
