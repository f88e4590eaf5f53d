//! The same few gates at every position of a list.

use crate::circuit::{Builder, Minimize, Reg};
use std::panic::Location;

/// Up to this many positions are written out one by one.
const UNROLLED: usize = 16;
/// For low depth, a cell of up to this many gates is written out, and a larger one is called.
const FEW_GATES: u64 = 2;

type Origin = &'static Location<'static>;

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
    any_order: bool,
    variant: usize,
}

impl Sweep {
    pub fn up(name: &'static str, count: usize) -> Self {
        Self { name, count, downwards: false, any_order: false, variant: 0 }
    }

    pub fn down(name: &'static str, count: usize) -> Self {
        Self { downwards: true, ..Self::up(name, count) }
    }

    /// Tells apart the sweeps from one place in the source whose cells differ in more than their lanes.
    pub fn variant(self, variant: usize) -> Self {
        Self { variant, ..self }
    }

    /// States that the cells commute, so that a few gates on overlapping windows can run in two layers.
    pub fn any_order(self) -> Self {
        Self { any_order: true, ..self }
    }

    /// Runs `cell` on each position's windows. It must depend on nothing but them and the variant.
    #[track_caller]
    pub fn run<const N: usize>(self, b: &mut Builder, lanes: [Lane; N], cell: impl Fn(&mut Builder, [Reg; N])) {
        let origin = Location::caller();
        if b.minimize() != Minimize::Depth || self.count < 2 {
            return self.by_halves(b, origin, lanes, &cell);
        }
        // The pass that runs steps side by side looks for rows of gates, or rows of calls.
        let key = [1, self.variant, usize::from(self.downwards)];
        let block = b.shared_block_from(origin, self.name, &key, self.windows(lanes, 0, 1).map(Reg::len), &cell);
        match block.flat_len() {
            ..=FEW_GATES => self.by_halves(b, origin, lanes, &cell),
            _ => self.by_halves(b, origin, lanes, &|b, windows| b.call(&block, &windows)),
        }
    }

    fn windows<const N: usize>(self, lanes: [Lane; N], from: usize, count: usize) -> [Reg; N] {
        lanes.map(|(reg, step)| reg.slice(from * step..reg.len() - (self.count - from - count) * step))
    }

    fn by_halves<const N: usize>(
        self,
        b: &mut Builder,
        origin: Origin,
        lanes: [Lane; N],
        cell: &dyn Fn(&mut Builder, [Reg; N]),
    ) {
        let half = self.count.next_power_of_two() / 2;
        let mut parts = match self.count <= UNROLLED {
            true => (0..self.count).map(|from| (from, 1)).collect(),
            false => vec![(0, half), (half, self.count - half)],
        };
        if self.downwards {
            parts.reverse();
        }
        if self.any_order && b.minimize() == Minimize::Depth {
            parts.sort_by_key(|(from, _)| from % 2);
        }
        for (from, count) in parts {
            let windows = self.windows(lanes, from, count);
            if count == 1 {
                cell(b, windows);
                continue;
            }
            let key = [&[count, self.variant, usize::from(self.downwards)], &lanes.map(|(_, step)| step)[..]].concat();
            let part = b.shared_block_from(origin, self.name, &key, windows.map(Reg::len), |b, regs| {
                Self { count, ..self }.by_halves(b, origin, std::array::from_fn(|i| (regs[i], lanes[i].1)), cell);
            });
            b.call(&part, &windows);
        }
    }
}
