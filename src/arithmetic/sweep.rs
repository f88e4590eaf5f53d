//! The same few gates at every position of a list.

use crate::circuit::{Builder, Reg};

/// Up to this many positions are written out one by one.
const UNROLLED: usize = 16;

/// A register, and the number of qubits that a sweep moves along it per position. What is left over belongs to every
/// window, so windows can overlap.
pub type Lane = (Reg, usize);

/// A register that every position sees whole.
pub fn whole(reg: impl Into<Reg>) -> Lane {
    (reg.into(), 0)
}

/// A loop over `count` positions. A long one is built from shared halves, so that it takes O(log count) memory.
#[derive(Clone, Copy)]
pub struct Sweep {
    name: &'static str,
    count: usize,
    downwards: bool,
    variant: usize,
}

impl Sweep {
    pub fn up(name: &'static str, count: usize) -> Self {
        Self { name, count, downwards: false, variant: 0 }
    }

    pub fn down(name: &'static str, count: usize) -> Self {
        Self { downwards: true, ..Self::up(name, count) }
    }

    /// Tells apart sweeps of one name whose cells differ in more than their lanes.
    pub fn variant(self, variant: usize) -> Self {
        Self { variant, ..self }
    }

    /// Runs `cell` on each position's windows.
    pub fn run<const N: usize>(self, b: &mut Builder, lanes: [Lane; N], cell: impl Fn(&mut Builder, [Reg; N])) {
        self.run_dyn(b, lanes, &cell);
    }

    fn run_dyn<const N: usize>(self, b: &mut Builder, lanes: [Lane; N], cell: &dyn Fn(&mut Builder, [Reg; N])) {
        let windows = |from: usize, count: usize| {
            lanes.map(|(reg, step)| reg.slice(from * step..reg.len() - (self.count - from - count) * step))
        };
        let half = self.count.next_power_of_two() / 2;
        let mut parts = match self.count <= UNROLLED {
            true => (0..self.count).map(|from| (from, 1)).collect(),
            false => vec![(0, half), (half, self.count - half)],
        };
        if self.downwards {
            parts.reverse();
        }
        for (from, count) in parts {
            if count == 1 {
                cell(b, windows(from, 1));
                continue;
            }
            b.shared(
                self.name,
                &[count, self.variant, usize::from(self.downwards)],
                windows(from, count),
                |b, regs| {
                    Self { count, ..self }.run_dyn(b, std::array::from_fn(|i| (regs[i], lanes[i].1)), cell);
                },
            );
        }
    }
}
