//! Superpositions over a range whose length is quantum, in one rotation per possible length.
//!
//! This is reservoir sampling, run backwards: start at the top of the range, stop at level m with probability 1/(m + 1),
//! and otherwise go down one. The probability at a level does not depend on where the walk started, so one rotation per
//! level serves every length. From level 2:
//!
//! ```text
//! level 2: 1/3        level 1: (2/3)(1/2) = 1/3        level 0: what is left, 1/3
//! ```

use crate::circuit::{Angle, Builder, Gate, Reg};
use dashu_int::UBig;

/// Levels per shared block. Walks of every length then reuse the same few blocks.
const LEVELS_PER_BLOCK: usize = 32;

/// How likely the walk is to stop at level m.
#[derive(Clone, Copy)]
pub enum Stop {
    /// 1/(m + 1), which leaves it uniform.
    Uniform,
    /// 1/(2^n + m), which leaves each level above 0 with weight 1 and level 0 with weight 2^n.
    Urn { n: usize },
}

/// Writes to the zeroed `level`, one-hot, where a walk down from the one-hot `top` stops.
pub fn choose_level(b: &mut Builder, stop: Stop, top: Reg, level: Reg) {
    let floor_bits = match stop {
        Stop::Uniform => 0,
        Stop::Urn { n } => n,
    };
    for low in (0..level.len() - 1).step_by(LEVELS_PER_BLOCK).rev() {
        let part = low..level.len().min(low + LEVELS_PER_BLOCK + 1);
        b.shared(
            "choose_level",
            &[floor_bits, low],
            [top.slice(part.clone()), level.slice(part)],
            |b, [top, level]| {
                for i in (1..level.len()).rev() {
                    let below = (UBig::ONE << floor_bits) + (low + i - 1);
                    let go_on = Angle::for_probability(below.clone(), below + 1u8);
                    b.cx(top.at(i), level.at(i));
                    b.rotate(Gate::Cry, go_on, &[level.at(i), level.at(i - 1)]);
                    b.cx(level.at(i - 1), level.at(i));
                }
            },
        );
    }
    b.cx(top.at(0), level.at(0));
}
