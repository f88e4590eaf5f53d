//! Packing a flat circuit's work qubits into as few as possible.

use crate::circuit::{Block, Op, Qubit, Reg, Work};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// A work qubit takes the lowest free place when a step first uses it, and gives it back at its next zero mark. Flags
/// and scratch share the places, and a qubit that no step uses takes none.
pub fn reuse_work(block: Arc<Block>) -> Arc<Block> {
    let (block, ops) = block.take_ops();
    let params = block.params() as Qubit;
    let mut places = Places { params, ..Places::default() };
    places.current.resize(block.width() - block.params(), None);
    places.is_flag.resize(places.current.len(), false);
    let mut out = Vec::with_capacity(ops.len());
    for mut op in ops {
        if let Op::Zero(reg, kind) = op {
            places.release(reg, kind, &mut out);
            continue;
        }
        if let Op::If(branch) = &mut op {
            // A mark inside a branch holds on one path only.
            [&mut branch.then, &mut branch.otherwise]
                .into_iter()
                .for_each(|arm| Op::retain(arm, &|op| !matches!(op, Op::Zero(..))));
        }
        op.for_each_qubit(&mut |qubit| places.take(qubit, &mut out));
        op.shift(&|qubit| qubit.checked_sub(params).and_then(|work| places.current[work as usize]).unwrap_or(qubit));
        out.push(op);
    }
    Arc::new(Block::new(block.name(), [block.params(), places.taken as usize, 0], out, block.error()))
}

#[derive(Default)]
struct Places {
    params: Qubit,
    current: Vec<Option<Qubit>>,
    is_flag: Vec<bool>,
    free: BinaryHeap<Reverse<Qubit>>,
    taken: Qubit,
}

impl Places {
    #[inline]
    fn take(&mut self, qubit: Qubit, out: &mut Vec<Op>) {
        if let Some(work) = qubit.checked_sub(self.params).filter(|work| self.current[*work as usize].is_none()) {
            self.assign(work as usize, out);
        }
    }

    fn assign(&mut self, work: usize, out: &mut Vec<Op>) {
        let place = self.free.pop().map_or(self.params + self.taken, |Reverse(place)| place);
        self.taken = self.taken.max(place - self.params + 1);
        self.current[work] = Some(place);
        if self.is_flag[work] {
            mark(place, out);
        }
    }

    fn release(&mut self, reg: Reg, kind: Work, out: &mut Vec<Op>) {
        for qubit in reg.iter() {
            let Some(work) = qubit.checked_sub(self.params).map(|work| work as usize) else {
                mark(qubit, out);
                continue;
            };
            self.is_flag[work] = kind == Work::Flag;
            if let Some(place) = self.current[work].take() {
                self.free.push(Reverse(place));
                if kind == Work::Flag {
                    mark(place, out);
                }
            }
        }
    }
}

/// Adds a flag's mark, as part of the mark before it if they are neighbours.
fn mark(qubit: Qubit, out: &mut Vec<Op>) {
    match out.last_mut() {
        Some(Op::Zero(reg, _)) if reg.iter().end == qubit => *reg = Reg::new(reg.start(), reg.len() + 1),
        _ => out.push(Op::Zero(qubit.into(), Work::Flag)),
    }
}

/// Removes the work qubits of a flat circuit that no step uses any more.
pub fn drop_idle_work(block: Arc<Block>) -> Arc<Block> {
    if block.ops().iter().any(|op| op.callee().is_some()) {
        return block;
    }
    let mut used: Vec<bool> = (0..block.width()).map(|qubit| qubit < block.params()).collect();
    for op in block.ops().iter().filter(|op| !matches!(op, Op::Zero(..))) {
        op.for_each_qubit(&mut |qubit| used[qubit as usize] = true);
    }
    if !used.contains(&false) {
        return block;
    }
    let places: Vec<Qubit> =
        used.iter().scan(0, |next, used| Some(std::mem::replace(next, *next + Qubit::from(*used)))).collect();
    let (block, ops) = block.take_ops();
    let mut out = Vec::with_capacity(ops.len());
    for mut op in ops {
        if let Op::Zero(reg, _) = op {
            reg.iter().filter(|qubit| used[*qubit as usize]).for_each(|qubit| mark(places[qubit as usize], &mut out));
        } else {
            op.shift(&|qubit| places[qubit as usize]);
            out.push(op);
        }
    }
    let work = used.iter().filter(|used| **used).count() - block.params();
    Arc::new(Block::new(block.name(), [block.params(), work, 0], out, block.error()))
}
