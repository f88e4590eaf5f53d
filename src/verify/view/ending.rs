//! The last steps of a circuit. A unitary on the caller's qubits changes no trace distance, so last gates can be taken
//! off both circuits, which often leaves far smaller states.

use crate::circuit::{Bit, GateOp, Op, Qubit};
use rustc_hash::{FxHashMap, FxHashSet};

/// Removes the gates on the first `own` qubits that both lists end with.
pub fn drop_common_ending(lists: &mut [Vec<Op>; 2], own: usize) {
    // For each list and qubit, the steps on that qubit.
    let mut stacks = [(); 2].map(|()| vec![Vec::new(); own]);
    for (ops, stacks) in lists.iter().zip(&mut stacks) {
        for (at, op) in ops.iter().enumerate() {
            op.for_each_qubit(&mut |qubit| stacks.get_mut(qubit as usize).into_iter().for_each(|stack| stack.push(at)));
        }
    }
    let mut kept = lists.each_ref().map(|ops| vec![true; ops.len()]);
    let mut waiting: Vec<Qubit> = (0..own as Qubit).collect();
    while let Some(qubit) = waiting.pop() {
        let last_gate = |side: usize| {
            let last_on = |qubit: &Qubit| stacks[side].get(*qubit as usize)?.last().copied();
            let at = last_on(&qubit)?;
            let gate = lists[side][at].as_gate()?;
            gate.qubits().iter().all(|qubit| last_on(qubit) == Some(at)).then_some((at, gate))
        };
        let Some(((first, gate), (second, other))) = last_gate(0).zip(last_gate(1)) else { continue };
        if is_same(gate, other) {
            (kept[0][first], kept[1][second]) = (false, false);
            for qubit in gate.qubits() {
                stacks.iter_mut().for_each(|stacks| _ = stacks[*qubit as usize].pop());
                waiting.push(*qubit);
            }
        }
    }
    for (ops, kept) in lists.iter_mut().zip(kept) {
        let mut kept = kept.into_iter();
        ops.retain(|_| kept.next() == Some(true));
    }
}

fn is_same(first: &GateOp, second: &GateOp) -> bool {
    first.gate.name() == second.gate.name() && first.qubits() == second.qubits() && first.radians() == second.radians()
}

/// Removes the last gates on the first `own` qubits, and returns the gates that undo them.
pub fn take_last_gates(ops: &mut Vec<Op>, own: usize) -> Vec<Op> {
    let (mut blocked, mut undoing) = (FxHashSet::default(), Vec::new());
    retain_backwards(ops, |op| {
        let is_free = |qubit: &Qubit| (*qubit as usize) < own && !blocked.contains(qubit);
        let last = op.as_gate().filter(|gate| gate.qubits().iter().all(is_free));
        match last {
            Some(gate) => undoing.push(Op::Gate(gate.inverse())),
            None => op.for_each_qubit(&mut |qubit| _ = blocked.insert(qubit)),
        }
        last.is_none()
    });
    undoing
}

/// Removes the measurements that no other step depends on, and returns the qubit that each bit would come from.
pub fn take_last_measurements(ops: &mut Vec<Op>) -> FxHashMap<Bit, Qubit> {
    let (mut qubits, mut bits, mut taken) = (FxHashSet::default(), FxHashSet::default(), FxHashMap::default());
    retain_backwards(ops, |op| match op {
        Op::Measure { qubit, bit } if !qubits.contains(qubit) && bits.insert(*bit) => {
            taken.insert(*bit, *qubit);
            false
        }
        _ => {
            op.for_each_qubit(&mut |qubit| _ = qubits.insert(qubit));
            for_each_bit(op, &mut |bit| _ = bits.insert(bit));
            true
        }
    });
    taken
}

fn retain_backwards(ops: &mut Vec<Op>, keep: impl FnMut(&Op) -> bool) {
    ops.reverse();
    ops.retain(keep);
    ops.reverse();
}

/// Visits every bit that the step reads or writes.
pub fn for_each_bit(op: &Op, visit: &mut impl FnMut(Bit)) {
    match op {
        Op::Measure { bit, .. } => visit(*bit),
        Op::If(branch) => {
            branch.condition.iter().for_each(|(bit, _)| visit(*bit));
            branch.then.iter().chain(&branch.otherwise).for_each(|op| for_each_bit(op, visit));
        }
        _ => {}
    }
}
