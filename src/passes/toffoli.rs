//! Toffolis as CNOTs, H and T gates.

use super::Sink;
use crate::circuit::{Gate, GateOp, Op, Qubit};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// An And or Unand in 4 T and 3 CX. It is a Toffoli but for a sign on inputs that the promise rules out.
pub fn lower_and(op: &GateOp, out: &mut impl Sink) {
    use Gate::*;
    let (a, b, target) = (op.controls()[0], op.controls()[1], op.targets()[0]);
    // The one is the inverse of the other, and the gates between the S gates are their own inverse.
    if op.gate == Unand {
        out.fixed(S, &[target]);
    }
    out.fixed(H, &[target]);
    out.fixed(T, &[target]);
    out.fixed(Cx, &[b, target]);
    out.fixed(Tdg, &[target]);
    out.fixed(Cx, &[a, target]);
    out.fixed(T, &[target]);
    out.fixed(Cx, &[b, target]);
    out.fixed(Tdg, &[target]);
    out.fixed(H, &[target]);
    if op.gate == And {
        out.fixed(Sdg, &[target]);
    }
}

/// Toffolis (control, aᵢ → bᵢ) and controlled swaps of aᵢ and bᵢ, which share the control and no other qubit.
pub struct Row {
    control: Qubit,
    members: SmallVec<[Member; 1]>,
}

#[derive(Clone, Copy)]
struct Member {
    a: Qubit,
    b: Qubit,
    is_swap: bool,
}

impl Row {
    /// The row at the start of `ops`, of at most `most` gates.
    pub fn starting(ops: &[Op], most: usize) -> Self {
        let gates = || ops.iter().map_while(|op| op.as_gate().filter(|op| matches!(op.gate, Gate::Ccx | Gate::Cswap)));
        let first = gates().next().expect("a row starts with a Toffoli or a controlled swap");
        let in_second = |qubit: &&Qubit| gates().nth(1).is_some_and(|second| second.controls().contains(qubit));
        let control = *first.controls().iter().find(in_second).unwrap_or(&first.controls()[0]);
        let mut seen = FxHashSet::default();
        let members = gates().take(most).map_while(|op| {
            let mut rest = op.qubits().iter().copied().filter(|qubit| *qubit != control);
            let member = Member { a: rest.next()?, b: rest.next()?, is_swap: op.gate == Gate::Cswap };
            (op.controls().contains(&control) && (most == 1 || seen.insert(member.a) && seen.insert(member.b)))
                .then_some(member)
        });
        Self { control, members: members.collect() }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// k gates take 4k + 3 T and 7k − 1 CX.
    ///
    /// CCZ(c, a, b) is eight T gates, on the parities z + span(c, a, b), for any z. With z = a₁ + … + aᵢ₋₁, the four without
    /// b cancel against those of the neighbours, but for three at the row's ends. aᵢ holds the running parity meanwhile.
    pub fn lower(&self, out: &mut impl Sink) {
        use Gate::*;
        let control = self.control;
        // A controlled swap is a Toffoli between two CXs.
        let swaps = || self.members.iter().filter(|member| member.is_swap);
        swaps().for_each(|swap| out.fixed(Cx, &[swap.b, swap.a]));
        let mut parity = None;
        for &Member { a, b, .. } in &self.members {
            out.fixed(H, &[b]);
            parity.iter().for_each(|z| out.fixed(Cx, &[*z, b]));
            for (phase, next) in [(Tdg, control), (T, a), (Tdg, control)] {
                out.fixed(phase, &[b]);
                out.fixed(Cx, &[next, b]);
            }
            out.fixed(T, &[b]);
            parity.replace(a).iter().for_each(|z| out.fixed(Cx, &[*z, a]));
            out.fixed(Cx, &[a, b]);
            out.fixed(H, &[b]);
        }
        if let Some(z) = parity {
            out.fixed(Tdg, &[control]);
            out.fixed(Tdg, &[z]);
            out.fixed(Cx, &[control, z]);
            out.fixed(T, &[z]);
            out.fixed(Cx, &[control, z]);
        }
        self.members.windows(2).rev().for_each(|pair| out.fixed(Cx, &[pair[0].a, pair[1].a]));
        swaps().for_each(|swap| out.fixed(Cx, &[swap.b, swap.a]));
    }
}
