//! Expanding calls, so that the other passes see across them.

use super::zeros::KnownValues;
use super::{Pass, apply};
use crate::circuit::{Block, Circuit, Op};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The most gates, in the target's basis, that are optimised as one flat circuit.
pub const MOST_FLAT_GATES: u64 = 2_000_000;
/// In a larger circuit, the most gates of all the blocks that are flattened one by one.
const MOST_FLAT_BLOCK_GATES: u64 = 200_000;

/// Flattens the whole of a resolved circuit, or else its small blocks, and the rest is then streamed. It will have about
/// `gates` gates once it is lowered.
pub fn flatten(circuit: &Circuit, gates: u64) -> Arc<Block> {
    let root = &circuit.body;
    if gates <= MOST_FLAT_GATES {
        return root.with_ops(KnownValues::new(circuit.starts_zero()).run(root.flat_ops()));
    }
    let most_steps = MOST_FLAT_BLOCK_GATES / gates.div_ceil(root.flat_len()).max(1);
    let blocks = root.uses();
    // The blocks up to some size that a larger one calls.
    let outermost = |largest: u64| {
        let mut small = FxHashMap::default();
        for (block, _) in blocks.iter().filter(|(block, _)| block.flat_len() > largest) {
            let callees = block.ops().iter().filter_map(Op::callee).filter(|callee| callee.flat_len() <= largest);
            small.extend(callees.map(|callee| (Arc::as_ptr(callee), callee.clone())));
        }
        small
    };
    let fits =
        |small: &FxHashMap<_, Arc<Block>>| small.values().map(|block| block.flat_len()).sum::<u64>() <= most_steps;
    match [2, 8, 32].into_iter().map(|share| most_steps / share).find(|largest| fits(&outermost(*largest))) {
        Some(largest) => apply(root.clone(), FlattenCallees { largest, done: FxHashMap::default() }),
        None => root.clone(),
    }
}

struct FlattenCallees {
    largest: u64,
    /// Each entry keeps its key's block alive, so that no other block can get the same address.
    done: FxHashMap<*const Block, [Arc<Block>; 2]>,
}

impl Pass for FlattenCallees {
    fn run(&mut self, mut ops: Vec<Op>) -> Vec<Op> {
        let steps = ops.iter().map(|op| op.callee().map_or(1, |callee| callee.flat_len())).fold(0, u64::saturating_add);
        for op in ops.iter_mut().filter(|_| steps > self.largest) {
            if let Op::Call(call) = op
                && call.block.flat_len() <= self.largest
            {
                let flat = || [call.block.clone(), call.block.with_ops(call.block.flat_ops())];
                call.block = self.done.entry(Arc::as_ptr(&call.block)).or_insert_with(flat)[1].clone();
            }
        }
        ops
    }
}
