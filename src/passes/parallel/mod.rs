//! Letting steps run side by side that depend on each other only through shared work qubits or a shared control.
//!
//! It works on each block of the call tree once, so it serves circuits of any size.

mod fan_out;
mod place;
#[cfg(test)]
mod tests;

use crate::circuit::{Block, Call, Op, Reg};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What a caller needs to know about a block.
struct Summary {
    /// The block with its steps side by side. It may have more scratch than before.
    block: Arc<Block>,
    /// Its depth, if each call in it holds all its operands from start to end.
    duration: u64,
    /// The parameters that it may change, ascending and apart. It only reads the others.
    written: Vec<Reg>,
}

/// By the address of the original block.
type Summaries = FxHashMap<*const Block, Summary>;

/// The same map, with the same Toffolis, on more work qubits.
pub fn side_by_side(root: &Arc<Block>) -> Arc<Block> {
    let mut summaries = Summaries::default();
    for (block, _) in root.uses() {
        let (ops, copies) = fan_out::rows(&block, &summaries);
        let (placed, duration) = place::work_qubits(&block, ops, copies, Arc::ptr_eq(&block, root), &summaries);
        let summary = Summary { block: placed, duration, written: written(&block, &summaries) };
        summaries.insert(Arc::as_ptr(&block), summary);
    }
    summaries[&Arc::as_ptr(root)].block.clone()
}

/// The operands that stand for the callee's qubits `from..to`, each with the first qubit that it stands for.
fn operands(call: &Call, from: usize, to: usize) -> impl Iterator<Item = (usize, Reg)> {
    let starts = call.operands.iter().scan(0, |next, reg| Some((std::mem::replace(next, *next + reg.len()), *reg)));
    starts
        .filter(move |(start, reg)| *start < to && start + reg.len() > from)
        .map(move |(start, reg)| (start.max(from), reg.slice(from.saturating_sub(start)..reg.len().min(to - start))))
}

/// The registers of a gate, or those that a call takes as parameters, each with whether the step may change it.
fn accesses(op: &Op, summaries: &Summaries) -> Vec<(Reg, bool)> {
    let mut accesses = Vec::new();
    match op {
        Op::Gate(gate) => accesses.extend(gate.qubits().iter().map(|q| (Reg::from(*q), gate.targets().contains(q)))),
        Op::Call(call) => {
            let written = &summaries[&Arc::as_ptr(&call.block)].written;
            accesses.extend(operands(call, 0, call.block.params()).map(|(start, reg)| {
                let next = written.get(written.partition_point(|part| part.iter().end as usize <= start));
                (reg, next.is_some_and(|part| (part.start() as usize) < start + reg.len()))
            }));
        }
        Op::Zero(..) | Op::If(_) => {}
        _ => op.for_each_qubit(&mut |qubit| accesses.push((qubit.into(), true))),
    }
    accesses
}

fn written(block: &Block, summaries: &Summaries) -> Vec<Reg> {
    let mut parts = Vec::new();
    block.for_each_own(&mut |op| {
        parts.extend(accesses(op, summaries).into_iter().filter(|(_, writes)| *writes).map(|(reg, _)| reg));
        // The flags of an unpromised call may be parameters of this block.
        if let Op::Call(call) = op {
            parts.extend(
                operands(call, call.block.params(), call.block.params() + call.block.flags()).map(|(_, reg)| reg),
            );
        }
    });
    parts.retain(|reg| (reg.start() as usize) < block.params());
    parts.sort_unstable_by_key(|reg| reg.start());
    parts.dedup_by(|next, kept| {
        let joins = next.start() <= kept.iter().end;
        if joins {
            *kept = Reg::new(kept.start(), (kept.iter().end.max(next.iter().end) - kept.start()) as usize);
        }
        joins
    });
    parts
}
