//! Placing each use of work qubits where it need not wait for an earlier one.
//!
//! The builder lends work qubits from a stack, so unrelated steps get the same ones. Here a call, or a scope between two
//! zero marks, reuses a place only if that is free by the time its other operands are ready.

use super::{Summaries, operands};
use crate::circuit::{Block, Call, Levels, Op, Qubit, Reg, Work};
use std::sync::Arc;

/// The block with these steps, which use `extra` scratch qubits past its own, and its duration.
///
/// Only the root's calls get flags of their own, since a caller that tests a block's flags for zero has counted them.
pub fn work_qubits(
    block: &Block,
    mut ops: Vec<Op>,
    extra: usize,
    is_root: bool,
    summaries: &Summaries,
) -> (Arc<Block>, u64) {
    let (first_scratch, width) = ((block.params() + block.flags()) as Qubit, block.width() + extra);
    let scoped = is_scoped(&ops, first_scratch, &mut Vec::new());
    let first_movable = if scoped { first_scratch } else { width as Qubit };
    let mut placer = Placer {
        summaries,
        first_movable,
        levels: Levels::new(width),
        duration: 0,
        open: Vec::new(),
        scratch: Pool::starting_at(first_movable),
        flags: is_root.then(|| Pool::starting_at(SPARE_FLAGS)),
    };
    placer.steps(&mut ops);
    let added = placer.flags.map_or(0, |pool| pool.end() - SPARE_FLAGS);
    if added > 0 {
        let pack = |qubit: Qubit| match qubit.checked_sub(SPARE_FLAGS) {
            Some(spare) => first_scratch + spare,
            None => qubit + if qubit < first_scratch { 0 } else { added },
        };
        ops.iter_mut().for_each(|op| op.shift(&pack));
    }
    let widths = [block.params(), block.flags() + added as usize, (placer.scratch.end() - first_scratch) as usize];
    (Arc::new(Block::new(block.name(), widths, ops, block.error())), placer.duration)
}

/// Where the root's new flags lie until their number is known.
const SPARE_FLAGS: Qubit = 1 << 31;

/// The registers that a step holds, but for the scratch that a call borrows.
fn held(op: &Op, visit: &mut impl FnMut(Reg)) {
    match op {
        Op::Call(call) => operands(call, 0, call.block.params() + call.block.flags()).for_each(|(_, reg)| visit(reg)),
        Op::If(branch) => branch.then.iter().chain(&branch.otherwise).for_each(|op| held(op, visit)),
        Op::Zero(..) => {}
        _ => op.for_each_qubit(&mut |qubit| visit(qubit.into())),
    }
}

fn covers(scope: Reg, reg: Reg) -> bool {
    scope.start() <= reg.start() && reg.iter().end <= scope.iter().end
}

/// Whether the scratch marks nest like brackets around every use of scratch. Steps read from a file need not.
fn is_scoped(ops: &[Op], first_scratch: Qubit, open: &mut Vec<Reg>) -> bool {
    let outer = open.len();
    let fits = |op: &Op| match op {
        Op::Zero(reg, Work::Scratch) if open[outer..].last() == Some(reg) => open.pop().is_some(),
        Op::Zero(reg, Work::Scratch) => {
            let above = reg.start() >= open.last().map_or(first_scratch, |scope| scope.iter().end);
            open.push(*reg);
            above
        }
        Op::Zero(reg, Work::Flag) => reg.iter().end <= first_scratch,
        Op::If(branch) => {
            is_scoped(&branch.then, first_scratch, open) && is_scoped(&branch.otherwise, first_scratch, open)
        }
        _ => {
            let mut inside = true;
            held(op, &mut |reg| {
                inside &= reg.iter().end <= first_scratch || open.iter().any(|scope| covers(*scope, reg))
            });
            inside
        }
    };
    ops.iter().all(fits) && open.len() == outer
}

struct Placer<'a> {
    summaries: &'a Summaries,
    /// The qubits below this one stay where they are.
    first_movable: Qubit,
    /// When each qubit is ready, by its old number.
    levels: Levels,
    duration: u64,
    /// The open scopes, ascending, each with its new place.
    open: Vec<(Reg, Reg)>,
    scratch: Pool,
    flags: Option<Pool>,
}

impl Placer<'_> {
    fn steps(&mut self, ops: &mut [Op]) {
        for at in 0..ops.len() {
            let (op, later) = ops[at..].split_first_mut().expect("it is in range");
            match op {
                Op::Zero(reg, Work::Scratch) if reg.start() >= self.first_movable => *reg = self.mark(*reg, later),
                Op::Zero(..) => {}
                Op::If(branch) => [&mut branch.then, &mut branch.otherwise].into_iter().for_each(|arm| self.steps(arm)),
                Op::Call(call) => self.call(call),
                _ => {
                    let end = self.ready(std::slice::from_ref(op)) + 1;
                    held(op, &mut |reg| self.levels.set(reg, end));
                    self.duration = self.duration.max(end);
                    op.shift(&|qubit| self.moved(qubit));
                }
            }
        }
    }

    fn ready(&self, ops: &[Op]) -> u64 {
        let mut ready = 0;
        ops.iter().for_each(|op| held(op, &mut |reg| ready = ready.max(self.levels.highest(reg))));
        ready
    }

    fn moved(&self, qubit: Qubit) -> Qubit {
        match self.open.partition_point(|(old, _)| old.start() <= qubit).checked_sub(1) {
            Some(scope) => self.open[scope].1.start() + qubit - self.open[scope].0.start(),
            None => qubit,
        }
    }

    /// Opens or closes a scope, and returns its new place.
    fn mark(&mut self, reg: Reg, later: &[Op]) -> Reg {
        if let Some((_, place)) = self.open.pop_if(|(old, _)| *old == reg) {
            self.scratch.hold(place, self.levels.highest(reg));
            self.levels.set(reg, 0);
            return place;
        }
        let inside = later.iter().take_while(|op| **op != Op::Zero(reg, Work::Scratch)).count();
        let (place, free_from) = self.scratch.find(reg.len(), self.ready(&later[..inside]));
        self.scratch.hold(place, u64::MAX);
        self.levels.set(reg, free_from);
        self.open.push((reg, place));
        place
    }

    fn call(&mut self, call: &mut Call) {
        let callee = &self.summaries[&Arc::as_ptr(&call.block)];
        // The flags of a promised call are zero before and after it, like scratch.
        let moves_flags = call.promised && self.flags.is_some();
        let kept = call.block.params() + if moves_flags { 0 } else { call.block.flags() };
        let kept: Vec<Reg> = operands(call, 0, kept).map(|(_, reg)| reg).collect();
        let start = kept.iter().map(|reg| self.levels.highest(*reg)).fold(0, u64::max);
        let end = start.saturating_add(callee.duration);
        kept.iter().for_each(|reg| self.levels.set(*reg, end));
        self.duration = self.duration.max(end);

        call.operands = kept.iter().map(|reg| Reg::new(self.moved(reg.start()), reg.len())).collect();
        let flags = self.flags.as_mut().filter(|_| moves_flags).map(|pool| (pool, callee.block.flags()));
        for (pool, len) in
            flags.into_iter().chain([(&mut self.scratch, callee.block.scratch())]).filter(|(_, len)| *len > 0)
        {
            let (place, _) = pool.find(len, start);
            pool.hold(place, end);
            call.operands.push(place);
        }
        call.block = callee.block.clone();
    }
}

/// Work qubits, as adjacent runs with the time from which each is free.
struct Pool {
    first: Qubit,
    runs: Vec<(Reg, u64)>,
}

impl Pool {
    fn starting_at(first: Qubit) -> Self {
        Self { first, runs: Vec::new() }
    }

    fn end(&self) -> Qubit {
        self.runs.last().map_or(self.first, |(run, _)| run.iter().end)
    }

    /// The lowest `len` adjacent qubits that are free at `ready`, and the time from which they are. They may lie past the
    /// pool's end.
    fn find(&self, len: usize, ready: u64) -> (Reg, u64) {
        let (mut place, mut free_from) = (Reg::new(self.first, len), 0);
        for (run, time) in &self.runs {
            if run.start() >= place.iter().end {
                break;
            }
            (place, free_from) =
                if *time > ready { (Reg::new(run.iter().end, len), 0) } else { (place, free_from.max(*time)) };
        }
        (place, free_from)
    }

    fn hold(&mut self, place: Reg, until: u64) {
        let (start, end) = (place.start(), place.iter().end);
        let met = self.runs.partition_point(|(run, _)| run.iter().end <= start)
            ..self.runs.partition_point(|(run, _)| run.start() < end);
        let part =
            |from: Qubit, to: Qubit, time: u64| (from < to).then(|| (Reg::new(from, (to - from) as usize), time));
        let below = self.runs[met.clone()].first().and_then(|(run, time)| part(run.start(), start, *time));
        let above = self.runs[met.clone()].last().and_then(|(run, time)| part(end, run.iter().end, *time));
        self.runs.splice(met, below.into_iter().chain([(place, until)]).chain(above));
    }
}
