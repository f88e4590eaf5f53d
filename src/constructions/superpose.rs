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
    // If a block is approximate, its flags are only nearly zero after it, so the two do not share theirs.
    let [first, second] = blocks.map(|block| block.flags());
    b.flags(1 + first + second, |b, all| {
        let (which, flags) = (all.at(0), [all.slice(1..1 + first), all.slice(1 + first..all.len())]);
        let run = |b: &mut Builder, part: usize| b.call_unpromised(blocks[part], &[index, out], flags[part]);
        weigh(b, which);
        b.controlled_on(&[(which, false)], |b| run(b, 0));
        b.controlled(which, |b| run(b, 1));
        // Undoing the first block on the second state breaks its promise, so its flags belong to the zero test.
        b.within(
            |b| b.adjoint(|b| run(b, 0)),
            |b| with_zero(b, &[out, flags[0]], |b, was_first| b.cx(was_first, which)),
        );
        b.x(which);
    });
}
