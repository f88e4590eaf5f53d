//! Writing blocks: gates, scoped work qubits, automatic uncomputation and adjoints.

use super::{Angle, Block, Call, Gate, GateOp, Minimize, Op, Qubit, Reg, Work};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::convert::Infallible;
use std::panic::Location;
use std::rc::Rc;
use std::sync::Arc;

// Parameters, flags and scratch all grow while a block is written, so each has its own range until `finish`.
pub(super) const FIRST_FLAG: Qubit = 1 << 30;
pub(super) const FIRST_SCRATCH: Qubit = 1 << 31;

/// Work qubits of one kind. They are released in the opposite order to that in which they were taken.
#[derive(Clone, Copy, Default)]
pub(super) struct Stack {
    pub(super) live: usize,
    pub(super) most: usize,
}

/// The place in the source that wrote a shared block, its name, and its variant followed by its registers' lengths.
type Key = (&'static Location<'static>, &'static str, Vec<usize>);
type Library = Rc<RefCell<FxHashMap<Key, Arc<Block>>>>;

/// Writes one block. Misuse, such as the adjoint of a measurement, is a bug in the caller and panics.
#[derive(Default)]
pub struct Builder {
    pub(super) ops: Vec<Op>,
    pub(super) params: usize,
    pub(super) flags: Stack,
    pub(super) scratch: Stack,
    pub(super) error: f64,
    /// The qubit that controls whatever is written now.
    pub(super) control: Option<Qubit>,
    /// Whether some control is in force, even if a compute step is exempt from it. With the control off, a compute
    /// step sees inputs outside its promise, so flags cannot be taken as zero.
    pub(super) under_control: bool,
    minimize: Minimize,
    library: Library,
}

impl Builder {
    pub fn new() -> Self {
        Self::default()
    }

    /// A builder whose blocks take the form that saves this resource, where they have more than one.
    pub fn minimizing(minimize: Minimize) -> Self {
        Self { minimize, ..Self::default() }
    }

    pub fn minimize(&self) -> Minimize {
        self.minimize
    }

    /// Adds `len` qubits to the block's parameters.
    pub fn register(&mut self, len: usize) -> Reg {
        self.params += len;
        Reg::new((self.params - len) as Qubit, len)
    }

    pub fn params(&self) -> usize {
        self.params
    }

    /// Moves parameter i to `places[i]` in everything written so far. Runs of qubits must stay together.
    pub fn rename_params(&mut self, places: &[Qubit]) {
        self.ops.iter_mut().for_each(|op| op.shift(&|qubit| places.get(qubit as usize).copied().unwrap_or(qubit)));
    }

    /// Takes scratch for the rest of the block, for steps that were written elsewhere and bring their own marks.
    pub fn reserve_scratch(&mut self, len: usize) -> Reg {
        let reg = self.lend(Work::Scratch, len, |_, reg| reg);
        self.scratch.live += len;
        reg
    }

    pub fn finish(mut self, name: impl Into<String>) -> Arc<Block> {
        let (params, flags) = (self.params as Qubit, self.flags.most as Qubit);
        let pack = |qubit: Qubit| match qubit {
            FIRST_SCRATCH.. => qubit - FIRST_SCRATCH + params + flags,
            FIRST_FLAG.. => qubit - FIRST_FLAG + params,
            _ => qubit,
        };
        self.ops.iter_mut().for_each(|op| op.shift(&pack));
        Arc::new(Block::new(name, [self.params, self.flags.most, self.scratch.most], self.ops, self.error))
    }

    /// How many steps are written.
    pub fn position(&self) -> usize {
        self.ops.len()
    }

    /// Writes a separate block, with parameter registers of the given lengths.
    pub fn block<const N: usize>(
        &self,
        name: &str,
        lens: [usize; N],
        body: impl FnOnce(&mut Builder, [Reg; N]),
    ) -> Arc<Block> {
        let written = self.try_block(name, lens, |b, regs| {
            body(b, regs);
            Ok::<(), Infallible>(())
        });
        written.unwrap_or_else(|never| match never {})
    }

    /// Like [`Builder::block`], for a body that may refuse.
    pub fn try_block<const N: usize, E>(
        &self,
        name: &str,
        lens: [usize; N],
        body: impl FnOnce(&mut Builder, [Reg; N]) -> Result<(), E>,
    ) -> Result<Arc<Block>, E> {
        let mut inner = Builder { library: self.library.clone(), ..Builder::minimizing(self.minimize) };
        let regs = lens.map(|len| inner.register(len));
        body(&mut inner, regs)?;
        Ok(inner.finish(name))
    }

    /// Like [`Builder::block`], but written once per place in the source, name, register lengths and `variant`. The body
    /// must depend on nothing else.
    #[track_caller]
    pub fn shared_block<const N: usize>(
        &self,
        name: &'static str,
        variant: &[usize],
        lens: [usize; N],
        body: impl FnOnce(&mut Builder, [Reg; N]),
    ) -> Arc<Block> {
        self.shared_block_from(Location::caller(), name, variant, lens, body)
    }

    /// [`Builder::shared_block`] for a helper that wraps a body which its own caller wrote at `origin`.
    pub fn shared_block_from<const N: usize>(
        &self,
        origin: &'static Location<'static>,
        name: &'static str,
        variant: &[usize],
        lens: [usize; N],
        body: impl FnOnce(&mut Builder, [Reg; N]),
    ) -> Arc<Block> {
        let key = (origin, name, [variant, &lens].concat());
        if let Some(block) = self.library.borrow().get(&key) {
            return block.clone();
        }
        let block = self.block(name, lens, body);
        self.library.borrow_mut().insert(key, block.clone());
        block
    }

    /// Runs `body` on `regs` as a call of a [shared block](Builder::shared_block).
    #[track_caller]
    pub fn shared<const N: usize>(
        &mut self,
        name: &'static str,
        variant: &[usize],
        regs: [Reg; N],
        body: impl FnOnce(&mut Builder, [Reg; N]),
    ) {
        let block = self.shared_block(name, variant, regs.map(Reg::len), body);
        self.call(&block, &regs);
    }

    /// Runs a block on the given qubits, in order, and lends it work qubits.
    pub fn call(&mut self, block: &Arc<Block>, operands: &[Reg]) {
        self.lend(Work::Flag, block.flags(), |b, flags| b.place(block, operands, flags, true));
    }

    /// Runs a block on an input that may break its promise. The caller owns `flags`, which may end up nonzero.
    pub fn call_unpromised(&mut self, block: &Arc<Block>, operands: &[Reg], flags: Reg) {
        self.place(block, operands, flags.slice(0..block.flags()), false);
    }

    pub(super) fn place(&mut self, block: &Arc<Block>, operands: &[Reg], flags: Reg, promised: bool) {
        assert_eq!(operands.iter().map(|reg| reg.len()).sum::<usize>(), block.params(), "call of {}", block.name());
        let block = if self.control.is_some() { block.with_control() } else { block.clone() };
        self.error += block.error();
        self.lend(Work::Scratch, block.scratch(), |b, scratch| {
            let operands = b.control.map(Reg::from).into_iter().chain(operands.iter().copied()).chain([flags, scratch]);
            let operands = operands.filter(|reg| !reg.is_empty()).collect();
            let promised = promised && !b.under_control;
            b.ops.push(Op::Call(Box::new(Call { block, operands, inverse: false, promised, paired: false })));
        });
    }

    fn lend<R>(&mut self, kind: Work, len: usize, body: impl FnOnce(&mut Self, Reg) -> R) -> R {
        fn stack(b: &mut Builder, kind: Work) -> (&mut Stack, Qubit) {
            match kind {
                Work::Flag => (&mut b.flags, FIRST_FLAG),
                Work::Scratch => (&mut b.scratch, FIRST_SCRATCH),
            }
        }
        let (pool, first) = stack(self, kind);
        let reg = Reg::new(first + pool.live as Qubit, len);
        pool.live += len;
        pool.most = pool.most.max(pool.live);
        let result = body(self, reg);
        stack(self, kind).0.live -= len;
        result
    }

    fn work<R>(&mut self, kind: Work, len: usize, body: impl FnOnce(&mut Self, Reg) -> R) -> R {
        self.lend(kind, len, |b, reg| {
            b.push(Op::Zero(reg, kind));
            let result = body(b, reg);
            b.push(Op::Zero(reg, kind));
            result
        })
    }

    /// Lends zeroed qubits that `body` returns to zero on every input.
    pub fn scratch<R>(&mut self, len: usize, body: impl FnOnce(&mut Self, Reg) -> R) -> R {
        self.work(Work::Scratch, len, body)
    }

    /// [`Builder::scratch`] for several registers at once.
    pub fn scratch_regs<const N: usize, R>(
        &mut self,
        lens: [usize; N],
        body: impl FnOnce(&mut Self, [Reg; N]) -> R,
    ) -> R {
        self.scratch(lens.iter().sum(), |b, all| {
            let mut end = 0;
            let next = |len: usize| {
                end += len;
                all.slice(end - len..end)
            };
            body(b, lens.map(next))
        })
    }

    /// Lends zeroed qubits that `body` returns to zero on promised inputs.
    pub fn flags<R>(&mut self, len: usize, body: impl FnOnce(&mut Self, Reg) -> R) -> R {
        self.work(Work::Flag, len, body)
    }

    /// States that some flags are zero again before their scope ends, so that their qubits can be reused.
    pub fn release(&mut self, flags: Reg) {
        self.push(Op::Zero(flags, Work::Flag));
    }

    /// `compute`, then `body`, then the adjoint of `compute`. A control is added to `body` only.
    pub fn within<R>(&mut self, compute: impl FnOnce(&mut Self), body: impl FnOnce(&mut Self) -> R) -> R {
        let (start, error_before, control) = (self.ops.len(), self.error, self.control.take());
        compute(self);
        self.control = control;
        self.error += self.error - error_before;
        for op in &mut self.ops[start..] {
            match op {
                Op::Gate(gate) => gate.paired = true,
                Op::Call(call) => call.paired = true,
                _ => {}
            }
        }
        let uncompute = adjoint_of(&self.ops[start..]);
        let result = body(self);
        self.ops.extend(uncompute);
        result
    }

    /// Writes the adjoint of `body`.
    pub fn adjoint<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let start = self.ops.len();
        let result = body(self);
        let forward = self.ops.split_off(start);
        self.ops.extend(adjoint_of(&forward));
        result
    }

    /// Returns what `body` writes instead of keeping it, for the arms of a branch.
    pub fn capture<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> (Vec<Op>, R) {
        let start = self.ops.len();
        let result = body(self);
        (self.ops.split_off(start), result)
    }

    /// Declares that what is written here is up to `error` away from its exact map, in the 2-norm.
    pub fn charge(&mut self, error: f64) {
        self.error += error;
    }

    /// Adds any step but a call. Only gates, marks and barriers can be under a control.
    pub fn push(&mut self, op: Op) {
        match (op, self.control) {
            (Op::Gate(gate), Some(control)) => self.push_controlled(control, &gate),
            (Op::Zero(reg, kind), _) if reg.is_empty() || (kind == Work::Flag && self.under_control) => {}
            (op, control) => {
                assert!(control.is_none() || matches!(op, Op::Zero(..) | Op::Barrier(_)), "cannot control {op:?}");
                self.ops.push(op);
            }
        }
    }

    pub fn gate(&mut self, gate: Gate, qubits: &[Qubit]) {
        self.push(Op::gate(gate, qubits));
    }

    /// Adds a gate that takes an angle, unless the angle is zero.
    pub fn rotate(&mut self, gate: Gate, angle: Angle, qubits: &[Qubit]) {
        if !angle.is_zero() {
            self.push(Op::Gate(GateOp::new(gate, qubits, Some(angle))));
        }
    }

    pub fn x(&mut self, target: Qubit) {
        self.gate(Gate::X, &[target]);
    }

    pub fn h(&mut self, target: Qubit) {
        self.gate(Gate::H, &[target]);
    }

    pub fn cx(&mut self, control: Qubit, target: Qubit) {
        self.gate(Gate::Cx, &[control, target]);
    }

    pub fn ccx(&mut self, first: Qubit, second: Qubit, target: Qubit) {
        self.gate(Gate::Ccx, &[first, second, target]);
    }

    /// A Toffoli into a scratch qubit that is zero. Undone by [`Builder::within`], the pair costs 8 T, or 4 T and a
    /// measurement.
    pub fn and(&mut self, first: Qubit, second: Qubit, target: Qubit) {
        self.gate(Gate::And, &[first, second, target]);
    }
}

fn adjoint_of(ops: &[Op]) -> Vec<Op> {
    ops.iter().rev().map(|op| op.inverse().expect("only unitary steps have an adjoint")).collect()
}
