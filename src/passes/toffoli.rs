//! Toffolis as CNOTs, H and T gates.

use crate::circuit::{Gate, GateOp, Op, Qubit};
use rustc_hash::FxHashSet;

/// An And or Unand in 4 T and 3 CX. It is a Toffoli but for a sign on inputs that the promise rules out.
pub fn lower_and(op: &GateOp, out: &mut Vec<Op>) {
    use Gate::*;
    let (a, b, target) = (op.controls()[0], op.controls()[1], op.targets()[0]);
    let on_target = |gate: Gate| GateOp::new(gate, &[target], None);
    let cx = |control: Qubit| GateOp::new(Cx, &[control, target], None);
    let and = [
        on_target(H),
        on_target(T),
        cx(b),
        on_target(Tdg),
        cx(a),
        on_target(T),
        cx(b),
        on_target(Tdg),
        on_target(H),
        on_target(Sdg),
    ];
    match op.gate {
        And => out.extend(and.map(Op::Gate)),
        _ => out.extend(and.iter().rev().map(|gate| Op::Gate(gate.inverse()))),
    }
}

/// The Toffolis and controlled swaps at the start of `ops` that share a control and nothing else, as (control, [other
/// control or first target, last target], is a swap). It stops after `most` of them.
pub fn row(ops: &[Op], most: usize) -> (Qubit, Vec<([Qubit; 2], bool)>) {
    let gates = || ops.iter().map_while(|op| op.as_gate().filter(|op| matches!(op.gate, Gate::Ccx | Gate::Cswap)));
    let first = gates().next().expect("a row starts with a Toffoli or a controlled swap");
    let in_second = |qubit: &&Qubit| gates().nth(1).is_some_and(|second| second.controls().contains(qubit));
    let control = *first.controls().iter().find(in_second).unwrap_or(&first.controls()[0]);
    let mut seen = FxHashSet::default();
    let members = gates().take(most).map_while(|op| {
        let mut rest = op.qubits().iter().copied().filter(|qubit| *qubit != control);
        let pair = [rest.next()?, rest.next()?];
        (op.controls().contains(&control) && pair.iter().all(|qubit| seen.insert(*qubit)))
            .then_some((pair, op.gate == Gate::Cswap))
    });
    (control, members.collect())
}

/// A row of k Toffolis (c, aᵢ → bᵢ) in 4k + 3 T and 7k − 1 CX.
///
/// CCZ(c, a, b) is eight T gates, on the parities z + span(c, a, b), for any z. With z = a₁ + … + aᵢ₋₁, the four without
/// b cancel against those of the neighbours, but for three at the row's ends. aᵢ holds the running parity meanwhile.
pub fn lower_row(control: Qubit, members: &[([Qubit; 2], bool)], out: &mut Vec<Op>) {
    use Gate::*;
    let mut add = |gate: Gate, qubits: &[Qubit]| out.push(Op::gate(gate, qubits));
    let swaps = || members.iter().filter(|(_, is_swap)| *is_swap).map(|([a, b], _)| [*b, *a]);
    swaps().for_each(|pair| add(Cx, &pair));
    let mut parity = None;
    for &([a, b], _) in members {
        add(H, &[b]);
        parity.iter().for_each(|z| add(Cx, &[*z, b]));
        for (phase, next) in [(Tdg, control), (T, a), (Tdg, control)] {
            add(phase, &[b]);
            add(Cx, &[next, b]);
        }
        add(T, &[b]);
        parity.replace(a).iter().for_each(|z| add(Cx, &[*z, a]));
        add(Cx, &[a, b]);
        add(H, &[b]);
    }
    if let Some(z) = parity {
        add(Tdg, &[control]);
        add(Tdg, &[z]);
        add(Cx, &[control, z]);
        add(T, &[z]);
        add(Cx, &[control, z]);
    }
    members.windows(2).rev().for_each(|pair| add(Cx, &[pair[0].0[0], pair[1].0[0]]));
    swaps().for_each(|pair| add(Cx, &pair));
}
