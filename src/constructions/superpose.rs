//! A superposition of two orthogonal states (the paper's lemma on superpositions).

use crate::arithmetic::with_zero;
use crate::circuit::{Block, Builder, Qubit, Reg};
use std::sync::Arc;

/// |j⟩|0⟩ → |j⟩ (z0 ζ_{0,j} + z1 ζ_{1,j})
///
/// Each of the two `blocks` takes `index` and `out`, and maps |j⟩|0⟩ to |j⟩ ζ_j; the two states must be orthogonal for
/// every j. `weigh` takes a zeroed qubit to z0|0⟩ + z1|1⟩, and may read the index.
///
/// Cost: the first block three times, the second once, and a zero test.
pub fn superpose(
    b: &mut Builder,
    blocks: [&Arc<Block>; 2],
    index: Reg,
    out: Reg,
    weigh: impl FnOnce(&mut Builder, Qubit),
) {
    b.flags(1, |b, which| {
        let which = which.at(0);
        weigh(b, which);
        for (block, value) in blocks.into_iter().zip([false, true]) {
            b.controlled_on(&[(which, value)], |b| b.call(block, &[index, out]));
        }
        // Undoing the first block on the second state breaks its promise, so its flags belong to the zero test.
        b.flags(blocks[0].flags(), |b, flags| {
            b.within(
                |b| b.adjoint(|b| b.call_unpromised(blocks[0], &[index, out], flags)),
                |b| with_zero(b, &[out, flags], |b, was_first| b.cx(was_first, which)),
            );
        });
        b.x(which);
    });
}
