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

/// Transposes eight 64 × 64 bit matrices at once: bit j of word w of line i trades with bit i of word w of line j.
#[inline(always)]
pub(super) fn transpose(block: &mut [Line; 64]) {
    #[inline(always)]
    fn exchange<const SHIFT: usize>(block: &mut [Line; 64]) {
        let mask = u64::MAX / ((1 << SHIFT) + 1);
        for pair in 0..32 {
            let low = pair / SHIFT * 2 * SHIFT + pair % SHIFT;
            let (a, b) = (block[low], block[low + SHIFT]);
            block[low] = a.zip(b, |a, b| a & mask | b << SHIFT & !mask);
            block[low + SHIFT] = a.zip(b, |a, b| a >> SHIFT & mask | b & !mask);
        }
    }
    exchange::<32>(block);
    exchange::<16>(block);
    exchange::<8>(block);
    exchange::<4>(block);
    exchange::<2>(block);
    exchange::<1>(block);
}
