//! Optimisation, lowering to a basis, and the error budget.
//!
//! Passes run once every control is in place, so they keep a circuit's map up to a global phase only.

mod approximate;
mod budget;
mod cancel;
mod flatten;
mod fold_phases;
mod keep_t_states;
mod lower;
mod measure;
mod parallel;
mod pipeline;
mod resolve;
mod reuse;
mod toffoli;
mod zeros;

#[cfg(test)]
mod tests;

pub use budget::construction_share;
pub use pipeline::{Lowered, lowered_size};

use crate::circuit::{Block, Gate, GateOp, Op, Qubit};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A rewrite of one sequence of steps. It leaves calls, and the insides of branches, as they are.
trait Pass {
    /// Whether [`apply`] runs it on the arms of branches too.
    const IN_BRANCHES: bool = true;

    fn run(&mut self, ops: Vec<Op>) -> Vec<Op>;
}

/// Takes steps one at a time, so that one pass can feed the next with no list between them.
trait Sink {
    fn step(&mut self, op: Op);

    /// A gate with no angle. Nearly all are, and inlining this is what makes lowering quick.
    #[inline(always)]
    fn fixed(&mut self, gate: Gate, qubits: &[Qubit]) {
        self.step(Op::Gate(GateOp::new(gate, qubits, None)));
    }
}

impl Sink for Vec<Op> {
    #[inline(always)]
    fn step(&mut self, op: Op) {
        self.push(op);
    }
}

/// Runs a pass once on each block of a call tree, and on each arm of its branches.
fn apply(root: Arc<Block>, mut pass: impl Pass) -> Arc<Block> {
    fn rewrite<P: Pass>(mut ops: Vec<Op>, pass: &mut P, done: &FxHashMap<*const Block, Arc<Block>>) -> Vec<Op> {
        for op in &mut ops {
            match op {
                Op::Call(call) => call.block = done[&Arc::as_ptr(&call.block)].clone(),
                Op::If(branch) if P::IN_BRANCHES => {
                    branch.then = rewrite(std::mem::take(&mut branch.then), pass, done);
                    branch.otherwise = rewrite(std::mem::take(&mut branch.otherwise), pass, done);
                }
                _ => {}
            }
        }
        pass.run(ops)
    }
    let mut below = root.uses();
    below.pop();
    let mut done = FxHashMap::default();
    for (block, _) in &below {
        let rewritten = block.with_ops(rewrite(block.ops().to_vec(), &mut pass, &done));
        done.insert(Arc::as_ptr(block), rewritten);
    }
    // A flattened root can hold millions of steps, so it is not copied.
    let is_plain = below.is_empty() && root.is_unitary();
    let (root, ops) = Block::take_ops(root);
    root.with_ops(if is_plain { pass.run(ops) } else { rewrite(ops, &mut pass, &done) })
}
