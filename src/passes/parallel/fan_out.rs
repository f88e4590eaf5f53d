//! Giving each step of a row its own copy of the qubits that all of them only read.

use super::{Summaries, accesses};
use crate::circuit::{Block, Gate, Op, Qubit, Reg, Work};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The block's steps with their rows fanned out, and how many qubits past the block's own the copies take.
pub fn rows(block: &Block, summaries: &Summaries) -> (Vec<Op>, usize) {
    let (mut rest, mut out, mut most) = (block.ops(), Vec::new(), 0);
    while !rest.is_empty() {
        let (len, shared) = row(rest, summaries);
        let (members, later) = rest.split_at(len);
        let duration = |op: &Op| op.callee().map_or(1, |callee| summaries[&Arc::as_ptr(callee)].duration);
        let (in_turn, longest) =
            (members.iter().map(duration).sum::<u64>(), members.iter().map(duration).fold(0, u64::max));
        // Making the copies takes log₂ layers, and so does erasing them.
        if len > 1 && longest + 2 * u64::from(len.next_power_of_two().ilog2()) < in_turn {
            most = most.max(fan_out(members, &shared, block.width() as Qubit, &mut out));
        } else {
            out.extend_from_slice(members);
        }
        rest = later;
    }
    (out, most)
}

/// How many steps at the start of `ops` read some registers and have nothing else in common, and those registers.
fn row(ops: &[Op], summaries: &Summaries) -> (usize, Vec<Reg>) {
    let member = |op: &Op| match op {
        Op::Gate(_) => Some(accesses(op, summaries)),
        // Calls with flags share them, and a measurement may not be made on a copy.
        Op::Call(call) if call.block.flags() == 0 && call.block.is_unitary() => Some(accesses(op, summaries)),
        _ => None,
    };
    let (Some(first), Some(second)) = (member(&ops[0]), ops.get(1).and_then(member)) else { return (1, Vec::new()) };
    let reads =
        |list: &[(Reg, bool)]| list.iter().filter(|(_, writes)| !writes).map(|(reg, _)| *reg).collect::<Vec<_>>();
    let (mut shared, also) = (reads(&first), reads(&second));
    shared.retain(|reg| also.contains(reg));
    if shared.is_empty() {
        return (1, shared);
    }
    // From the start of each register in use to its end.
    let mut taken: BTreeMap<Qubit, Qubit> = BTreeMap::new();
    let mut take = |reg: Reg| {
        let before = taken.range(..reg.iter().end).next_back();
        before.is_none_or(|(_, end)| *end <= reg.start()) && taken.insert(reg.start(), reg.iter().end).is_none()
    };
    let fits = |own: &Vec<(Reg, bool)>| {
        shared.iter().all(|reg| own.contains(&(*reg, false)))
            && own.iter().all(|(reg, _)| shared.contains(reg) || take(*reg))
    };
    (ops.iter().map_while(member).take_while(fits).count().max(1), shared)
}

/// Writes the row with its copies from `first` on, and returns their number of qubits.
fn fan_out(members: &[Op], shared: &[Reg], first: Qubit, out: &mut Vec<Op>) -> usize {
    let originals: Vec<Qubit> = shared.iter().flat_map(|reg| reg.iter()).collect();
    let copies = Reg::new(first, (members.len() - 1) * originals.len());
    let copy = |member: usize, i: usize| {
        if member == 0 { originals[i] } else { copies.entry(member - 1, originals.len()).at(i) }
    };
    let doubling = (1..members.len()).flat_map(|member| {
        (0..originals.len())
            .map(move |i| Op::gate(Gate::Cx, &[copy(member - (1 << member.ilog2()), i), copy(member, i)]))
    });
    out.push(Op::Zero(copies, Work::Scratch));
    out.extend(doubling.clone());
    for (member, op) in members.iter().enumerate() {
        let mut op = op.clone();
        op.shift(&|qubit| originals.iter().position(|original| *original == qubit).map_or(qubit, |i| copy(member, i)));
        out.push(op);
    }
    out.extend(doubling.rev());
    out.push(Op::Zero(copies, Work::Scratch));
    copies.len()
}
