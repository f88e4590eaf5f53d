//! Named blocks that call blocks, and walking them as one flat sequence.

use super::{Branch, Counts, Gate, Op, Qubit, Reg, Work};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// A reusable piece of circuit. Its qubits are its parameters, then its flags, then its scratch.
#[derive(Debug)]
pub struct Block {
    name: String,
    params: usize,
    flags: usize,
    scratch: usize,
    ops: Vec<Op>,
    error: f64,
    flat_len: u64,
    unitary: bool,
    has_calls: bool,
    /// Without the blocks that it calls.
    pub(super) own_counts: Counts,
    pub(super) controlled: OnceLock<Arc<Block>>,
}

impl Block {
    /// `widths` counts parameters, flags and scratch. `error` covers the blocks that this one calls too.
    pub fn new(name: impl Into<String>, widths: [usize; 3], ops: Vec<Op>, error: f64) -> Self {
        // Every construction and every pass comes through here.
        crate::monitor::checkpoint();
        let [params, flags, scratch] = widths;
        let (name, controlled, own_counts) = (name.into(), OnceLock::new(), Counts::default());
        let mut block = Self {
            name,
            params,
            flags,
            scratch,
            ops: Vec::new(),
            error,
            flat_len: 0,
            unitary: true,
            has_calls: false,
            own_counts,
            controlled,
        };
        // One scan serves all later questions, since a flat circuit has millions of steps.
        let mut gates = [0; Gate::ALL.len()];
        block.survey(&ops, &mut gates);
        Gate::ALL.iter().zip(gates).for_each(|(gate, times)| block.own_counts.add(&Counts::of_gate(*gate), times));
        block.flat_len = block.flat_len.saturating_add(gates.iter().sum());
        Self { ops, ..block }
    }

    fn survey(&mut self, ops: &[Op], gates: &mut [u64; Gate::ALL.len()]) {
        for op in ops {
            let (steps, unitary) = match op {
                Op::Gate(op) => {
                    gates[op.gate as usize] += 1;
                    continue;
                }
                Op::Call(call) => {
                    self.has_calls = true;
                    (call.block.flat_len, call.block.unitary)
                }
                Op::If(branch) => {
                    [&branch.then, &branch.otherwise].into_iter().for_each(|arm| self.survey(arm, gates));
                    (0, false)
                }
                Op::Zero(..) | Op::Barrier(_) => (1, true),
                Op::Measure { .. } | Op::Reset(_) | Op::Oracle(_) => (1, false),
            };
            self.own_counts.measurements += u64::from(matches!(op, Op::Measure { .. }));
            (self.flat_len, self.unitary) = (self.flat_len.saturating_add(steps), self.unitary && unitary);
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn params(&self) -> usize {
        self.params
    }

    pub fn flags(&self) -> usize {
        self.flags
    }

    pub fn scratch(&self) -> usize {
        self.scratch
    }

    pub fn width(&self) -> usize {
        self.params + self.flags + self.scratch
    }

    pub fn ops(&self) -> &[Op] {
        &self.ops
    }

    /// A bound on the 2-norm distance from the block's exact map, on promised inputs.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// The number of steps once all calls are expanded, saturating.
    pub fn flat_len(&self) -> u64 {
        self.flat_len
    }

    /// Whether it holds gates only: no measurement, reset, branch or oracle call.
    pub fn is_unitary(&self) -> bool {
        self.unitary
    }

    /// Visits the steps in order with every call expanded, also inside branches, without holding them in memory.
    pub fn walk(&self, visit: &mut dyn FnMut(&Op)) {
        let mut identity = None;
        for op in &self.ops {
            if matches!(op, Op::Call(_) | Op::If(_)) {
                let qubits = identity.get_or_insert_with(|| (0..self.width() as Qubit).collect::<Vec<_>>());
                Frame { qubits, inverse: false, promised: true }.step(op, visit);
            } else {
                visit(op);
            }
        }
    }

    /// The same block with other steps.
    pub fn with_ops(&self, ops: Vec<Op>) -> Arc<Block> {
        Arc::new(Block::new(&self.name, [self.params, self.flags, self.scratch], ops, self.error))
    }

    /// The block without its steps, and the steps. They are copied only if the block is shared.
    pub fn take_ops(self: Arc<Self>) -> (Arc<Block>, Vec<Op>) {
        (self.with_ops(Vec::new()), Arc::try_unwrap(self).map_or_else(|shared| shared.ops.clone(), |own| own.ops))
    }

    /// This block and each one below it, with the number of times it runs. A block comes before its callers.
    pub fn uses(self: &Arc<Self>) -> Vec<(Arc<Block>, u64)> {
        fn list(block: &Arc<Block>, places: &mut FxHashMap<*const Block, usize>, uses: &mut Vec<(Arc<Block>, u64)>) {
            if !places.contains_key(&Arc::as_ptr(block)) {
                block.for_each_callee(&mut |callee| list(callee, places, uses));
                places.insert(Arc::as_ptr(block), uses.len());
                uses.push((block.clone(), 0));
            }
        }
        let (mut places, mut uses) = (FxHashMap::default(), Vec::new());
        list(self, &mut places, &mut uses);
        uses[places[&Arc::as_ptr(self)]].1 = 1;
        for at in (0..uses.len()).rev() {
            let (block, times) = uses[at].clone();
            block.for_each_callee(&mut |callee| {
                let total = &mut uses[places[&Arc::as_ptr(callee)]].1;
                *total = total.saturating_add(times);
            });
        }
        uses
    }

    fn for_each_callee(&self, visit: &mut impl FnMut(&Arc<Block>)) {
        if self.has_calls {
            self.for_each_own(&mut |op| op.callee().into_iter().for_each(&mut *visit));
        }
    }

    /// Visits the block's own steps, those inside branches too, without following calls.
    pub fn for_each_own(&self, visit: &mut impl FnMut(&Op)) {
        fn each(ops: &[Op], visit: &mut impl FnMut(&Op)) {
            for op in ops {
                visit(op);
                if let Op::If(branch) = op {
                    each(&branch.then, visit);
                    each(&branch.otherwise, visit);
                }
            }
        }
        each(&self.ops, visit);
    }

    /// The steps of [`Block::walk`], collected.
    pub fn flat_ops(&self) -> Vec<Op> {
        let mut ops = Vec::with_capacity(self.flat_len.min(1 << 22) as usize);
        self.walk(&mut |op| ops.push(op.clone()));
        ops
    }
}

/// Where the qubits of one call lie in the outermost block, and how the call is run.
struct Frame<'a> {
    qubits: &'a [Qubit],
    inverse: bool,
    promised: bool,
}

impl Frame<'_> {
    fn step(&self, op: &Op, visit: &mut dyn FnMut(&Op)) {
        let rename = |qubit: Qubit| self.qubits[qubit as usize];
        match op {
            Op::Gate(gate) if self.inverse => visit(&Op::Gate(gate.inverse().renamed(rename))),
            Op::Gate(gate) => visit(&Op::Gate(gate.renamed(rename))),
            Op::Call(call) => {
                let qubits: Vec<Qubit> = call.qubits().map(rename).collect();
                let inner = Frame {
                    qubits: &qubits,
                    inverse: self.inverse != call.inverse,
                    promised: self.promised && call.promised,
                };
                if inner.inverse {
                    call.block.ops.iter().rev().for_each(|op| inner.step(op, visit));
                } else {
                    call.block.ops.iter().for_each(|op| inner.step(op, visit));
                }
            }
            Op::Zero(_, Work::Flag) if !self.promised => {}
            Op::Zero(reg, kind) => {
                let qubits = &self.qubits[reg.start() as usize..][..reg.len()];
                for run in qubits.chunk_by(|a, b| a + 1 == *b) {
                    visit(&Op::Zero(Reg::new(run[0], run.len()), *kind));
                }
            }
            Op::If(branch) => {
                let expand = |ops: &[Op]| {
                    let mut flat = Vec::new();
                    ops.iter().for_each(|op| self.step(op, &mut |op| flat.push(op.clone())));
                    flat
                };
                let (then, otherwise) = (expand(&branch.then), expand(&branch.otherwise));
                visit(&Op::If(Box::new(Branch { condition: branch.condition.clone(), then, otherwise })));
            }
            Op::Measure { .. } | Op::Reset(_) | Op::Barrier(_) | Op::Oracle(_) => {
                let mut op = op.clone();
                op.shift(&rename);
                visit(&op);
            }
        }
    }
}
