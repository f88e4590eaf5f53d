//! Making every call a plain forward one, so that later passes can rewrite a block without regard to how it is used.

use crate::circuit::{Block, Branch, Gate, Op, Work};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Gives each adjoint or unpromised use of a block a block of its own, and drops global phases. Unless the root's
/// use is `promised`, the flags' zero marks go too.
pub fn resolve(root: &Arc<Block>, promised: bool) -> Arc<Block> {
    Resolver::default().block(root, false, promised)
}

#[derive(Default)]
struct Resolver {
    done: FxHashMap<(*const Block, bool, bool), Arc<Block>>,
}

impl Resolver {
    fn block(&mut self, block: &Arc<Block>, inverse: bool, promised: bool) -> Arc<Block> {
        let key = (Arc::as_ptr(block), inverse, promised);
        if let Some(done) = self.done.get(&key) {
            return done.clone();
        }
        let name = if inverse { format!("{}_dg", block.name()) } else { block.name().to_string() };
        let ops = self.ops(block.ops(), inverse, promised);
        let resolved = Arc::new(Block::new(name, [block.params(), block.flags(), block.scratch()], ops, block.error()));
        self.done.insert(key, resolved.clone());
        resolved
    }

    fn ops(&mut self, ops: &[Op], inverse: bool, promised: bool) -> Vec<Op> {
        let mut resolved: Vec<Op> = ops
            .iter()
            .filter_map(|op| match op {
                Op::Gate(gate) if gate.gate == Gate::GlobalPhase => None,
                Op::Gate(gate) if inverse => Some(Op::Gate(gate.inverse())),
                Op::Zero(_, Work::Flag) if !promised => None,
                Op::Call(call) => {
                    // A block without flags has no marks to drop, so it needs no second copy.
                    Some(call.of(self.block(
                        &call.block,
                        inverse != call.inverse,
                        call.block.flags() == 0 || (promised && call.promised),
                    )))
                }
                Op::If(branch) => {
                    let [then, otherwise] = [&branch.then, &branch.otherwise].map(|arm| self.ops(arm, false, promised));
                    Some(Op::If(Box::new(Branch { condition: branch.condition.clone(), then, otherwise })))
                }
                _ => Some(op.clone()),
            })
            .collect();
        if inverse {
            resolved.reverse();
        }
        resolved
    }
}
