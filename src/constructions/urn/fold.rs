//! Uniform superpositions over a range whose length is quantum, in one rotation per possible length.

use crate::arithmetic::{binary_to_one_hot, bits_for, compute_one_hot};
use crate::circuit::{Angle, Builder, Gate, Qubit, Reg};
use dashu_int::UBig;

/// Levels per shared block. Folds of every length then reuse the same few blocks.
const LEVELS_PER_BLOCK: usize = 32;

/// How likely a falling token is to stop at level m.
#[derive(Clone, Copy)]
pub enum Stop {
    /// 1/(m + 1), which leaves it uniform.
    Uniform,
    /// 1/(2^n + m), which leaves each level above 0 with weight 1 and level 0 with weight 2^n.
    Urn { n: usize },
}

/// Drops a token into the zeroed `token` at the level that the one-hot `top` names, and lets it fall.
pub fn fall(b: &mut Builder, stop: Stop, top: Reg, token: Reg) {
    let floor_bits = match stop {
        Stop::Uniform => 0,
        Stop::Urn { n } => n,
    };
    for low in (0..token.len() - 1).step_by(LEVELS_PER_BLOCK).rev() {
        let levels = low..token.len().min(low + LEVELS_PER_BLOCK + 1);
        b.shared("fold", &[floor_bits, low], [top.slice(levels.clone()), token.slice(levels)], |b, [top, token]| {
            for i in (1..token.len()).rev() {
                let below = (UBig::ONE << floor_bits) + (low + i - 1);
                b.cx(top.at(i), token.at(i));
                b.rotate(
                    Gate::Cry,
                    Angle::for_probability(below.clone(), below + 1u8),
                    &[token.at(i), token.at(i - 1)],
                );
                b.cx(token.at(i - 1), token.at(i));
            }
        });
    }
    b.cx(top.at(0), token.at(0));
}

/// Σ_{r ≤ largest} |r⟩_offset |r = 0⟩_is_zero / √(largest + 1) → 0
///
/// `token` is zeroed flags, more than `largest` of them. `largest` is scratch, and is left as it was.
pub fn erase_offset(b: &mut Builder, largest: Reg, offset: Reg, token: Reg, is_zero: Option<Qubit>) {
    let bits = bits_for(token.len());
    b.x(token.at(0));
    binary_to_one_hot(b, offset.slice(0..bits), token);
    is_zero.iter().for_each(|is_zero| b.cx(token.at(0), *is_zero));
    b.scratch(token.len(), |b, top| {
        b.within(
            |b| compute_one_hot(b, largest.slice(0..bits), top),
            |b| b.adjoint(|b| fall(b, Stop::Uniform, top, token)),
        );
    });
}
