//! Keeping scratch in the T state between calls.
//!
//! An And starts by taking its target from |0⟩ to T·H|0⟩, and an Unand ends by taking it back. In a flat circuit these
//! gates cancel when scratch is reused, which saves 2 T of 8. This gets the same for a run of calls of one block.

use super::Pass;
use crate::circuit::{Block, Gate, Op, Qubit};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const OPENING: [Gate; 2] = [Gate::H, Gate::T];
const CLOSING: [Gate; 2] = [Gate::Tdg, Gate::H];

#[derive(Default)]
pub struct KeepTStates {
    peeled: FxHashMap<*const Block, Peeled>,
}

/// A block without the opening and closing gates on some of its scratch.
struct Peeled {
    /// Held so that no other block can get its address.
    _original: Arc<Block>,
    block: Arc<Block>,
    qubits: Vec<Qubit>,
}

impl Pass for KeepTStates {
    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        // Scratch is a call's last operand.
        let share_scratch = |a: &Op, b: &Op| match (a, b) {
            (Op::Call(a), Op::Call(b)) => {
                Arc::ptr_eq(&a.block, &b.block) && a.block.scratch() > 0 && a.operands.last() == b.operands.last()
            }
            _ => false,
        };
        if !ops.windows(2).any(|pair| share_scratch(&pair[0], &pair[1])) {
            return ops;
        }
        let mut out = Vec::with_capacity(ops.len());
        for run in ops.chunk_by(share_scratch) {
            let [Op::Call(first), _, ..] = run else {
                out.extend_from_slice(run);
                continue;
            };
            let peeled = self.peeled.entry(Arc::as_ptr(&first.block)).or_insert_with(|| peel(&first.block));
            let places: Vec<Qubit> = if peeled.qubits.is_empty() { Vec::new() } else { first.qubits().collect() };
            let on_each = |gates: [Gate; 2]| -> Vec<Op> {
                peeled
                    .qubits
                    .iter()
                    .flat_map(|qubit| gates.map(|gate| Op::gate(gate, &[places[*qubit as usize]])))
                    .collect()
            };
            out.extend(on_each(OPENING));
            out.extend(
                run.iter()
                    .filter_map(|op| if let Op::Call(call) = op { Some(call.of(peeled.block.clone())) } else { None }),
            );
            out.extend(on_each(CLOSING));
        }
        out
    }
}

fn peel(original: &Arc<Block>) -> Peeled {
    let ops = original.ops();
    let first_scratch = original.width() - original.scratch();
    let (mut qubits, mut dropped) = (Vec::new(), FxHashSet::default());
    if ops.iter().all(|op| op.callee().is_none()) {
        let mut uses = vec![Vec::new(); original.scratch()];
        for (at, op) in ops.iter().enumerate().filter(|(_, op)| !matches!(op, Op::Zero(..))) {
            op.for_each_qubit(&mut |qubit| {
                (qubit as usize).checked_sub(first_scratch).into_iter().for_each(|i| uses[i].push(at))
            });
        }
        for (qubit, uses) in (first_scratch as Qubit..).zip(uses) {
            let gates = |places: [usize; 2]| places.map(|at| ops[at].as_gate().map(|op| op.gate));
            if let [a, b, .., c, d] = uses[..]
                && (gates([a, b]), gates([c, d])) == (OPENING.map(Some), CLOSING.map(Some))
            {
                qubits.push(qubit);
                dropped.extend([a, b, c, d]);
            }
        }
    }
    let kept = ops.iter().enumerate().filter(|(at, _)| !dropped.contains(at)).map(|(_, op)| op.clone());
    Peeled { _original: original.clone(), block: original.with_ops(kept.collect()), qubits }
}
