//! Splitting a circuit and its program into parts that no step and no oracle connects. Both views are then tensor
//! products over the parts, and their trace distance is at most the sum of those of the parts.

use super::ending::{drop_common_ending, for_each_bit};
use crate::circuit::{Bit, BitRegister, Block, Circuit, Op, Qubit, Register};
use crate::ideal::program::oracle_of;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

/// One part of either the circuit or the program. The caller's qubits and bits are numbered first.
#[derive(Clone, Default)]
pub struct Side {
    pub ops: Vec<Op>,
    /// What each of its qubits is in the whole.
    pub qubits: Vec<Qubit>,
    /// What it has of each register.
    registers: Vec<Register>,
    bits: usize,
}

#[derive(Default)]
pub struct Part {
    /// Of the circuit, and of the program.
    pub sides: [Side; 2],
    /// How many of the caller's qubits it has.
    pub own: usize,
    /// The places in the result of its bits that the caller sees.
    pub results: Vec<usize>,
}

impl Side {
    /// A circuit on its wires, whose first bits are the result.
    pub fn circuit(&self, ops: Vec<Op>, results: usize) -> Circuit {
        let bits = [("result", results, false), ("internal", self.bits - results, true)];
        let bits = bits.map(|(name, len, internal)| BitRegister { name: name.into(), len, internal });
        let named = self.registers.iter().map(|register| register.len).sum();
        let body = Arc::new(Block::new("main", [named, 0, self.qubits.len() - named], ops, 0.0));
        Circuit::new(self.registers.clone(), bits.into(), body)
    }
}

/// The parts that have any step. The first `own` qubits and the result bits are common to both circuits.
pub fn parts(circuits: [&Circuit; 2], own: usize) -> Vec<Part> {
    let mut lists = circuits.map(|circuit| circuit.body.flat_ops());
    lists.iter_mut().for_each(|ops| Op::retain(ops, &|op| !matches!(op, Op::Zero(..) | Op::Barrier(_))));
    drop_common_ending(&mut lists, own);

    // Each wire is a node: first the common ones, and then those of each circuit alone.
    let results = circuits[0].result_bits().len();
    let mut count = own + results;
    let mut node = |common: Option<usize>| {
        count += usize::from(common.is_none());
        common.unwrap_or(count - 1)
    };
    let qubit_nodes =
        circuits.map(|circuit| Vec::from_iter((0..circuit.qubits()).map(|q| node((q < own).then_some(q)))));
    let bit_nodes = circuits.map(|circuit| {
        let mut common = own..;
        Vec::from_iter(circuit.internal_bits().map(|internal| node(if internal { None } else { common.next() })))
    });
    let nodes_of = |side: usize, op: &Op| {
        let mut nodes = Vec::new();
        op.for_each_qubit(&mut |qubit| nodes.push(qubit_nodes[side][qubit as usize]));
        for_each_bit(op, &mut |bit| nodes.push(bit_nodes[side][bit as usize]));
        nodes
    };
    let (mut linked, mut oracles) = (UnionFind::new(count), FxHashMap::default());
    for (side, op) in (0..2).flat_map(|side| lists[side].iter().map(move |op| (side, op))) {
        let mut nodes = nodes_of(side, op);
        if let Op::Oracle(call) = op {
            nodes.push(*oracles.entry(oracle_of(call)).or_insert(nodes[0]));
        }
        nodes.windows(2).for_each(|pair| _ = linked.union(pair[0], pair[1]));
    }
    let roots = linked.into_labeling();

    let mut parts = BTreeMap::<usize, Part>::new();
    for (side, ops) in lists.into_iter().enumerate() {
        for op in ops {
            // A global phase has no wire.
            if let Some(node) = nodes_of(side, &op).first() {
                parts.entry(roots[*node]).or_default().sides[side].ops.push(op);
            }
        }
    }
    for (node, root) in roots.iter().enumerate().take(own + results) {
        match (parts.get_mut(root), node.checked_sub(own)) {
            (Some(part), Some(place)) => part.results.push(place),
            (Some(part), None) => part.own += 1,
            (None, _) => {}
        }
    }
    for side in 0..2 {
        let mut sides = parts.iter_mut().map(|(root, part)| (*root, &mut part.sides[side])).collect();
        let qubits = add_qubits(&mut sides, circuits[side], own, qubit_nodes[side].iter().map(|node| roots[*node]));
        let (mut bits, mut in_order) =
            (vec![0; bit_nodes[side].len()], Vec::from_iter(bit_nodes[side].iter().zip(0..)));
        in_order.sort_unstable();
        for (node, bit) in in_order {
            if let Some(side) = sides.get_mut(&roots[*node]) {
                (bits[bit], side.bits) = (side.bits as Bit, side.bits + 1);
            }
        }
        for op in sides.into_values().flat_map(|side| &mut side.ops) {
            op.shift(&|qubit| qubits[qubit as usize]);
            rename_bits(op, &bits);
        }
    }
    parts.into_values().collect()
}

/// Gives each qubit to the side that its root names, and returns its number there.
fn add_qubits(
    sides: &mut BTreeMap<usize, &mut Side>,
    circuit: &Circuit,
    own: usize,
    roots: impl Iterator<Item = usize>,
) -> Vec<Qubit> {
    let mut names = circuit.registers.iter().flat_map(|register| std::iter::repeat_n(&register.name[..], register.len));
    let add = |(qubit, root): (Qubit, usize)| {
        // The caller's names must not be taken for those of a sampler's registers.
        let name = names.next().map(|name| if (qubit as usize) < own { "caller" } else { name });
        let Some(side) = sides.get_mut(&root) else { return 0 };
        match (name, side.registers.last_mut()) {
            (Some(name), Some(last)) if last.name == name => last.len += 1,
            (Some(name), _) => side.registers.push(Register::input(name, 1, "")),
            (None, _) => {}
        }
        side.qubits.push(qubit);
        side.qubits.len() as Qubit - 1
    };
    (0..).zip(roots).map(add).collect()
}

fn rename_bits(op: &mut Op, new: &[Bit]) {
    match op {
        Op::Measure { bit, .. } => *bit = new[*bit as usize],
        Op::If(branch) => {
            branch.condition.iter_mut().for_each(|(bit, _)| *bit = new[*bit as usize]);
            branch.then.iter_mut().chain(&mut branch.otherwise).for_each(|op| rename_bits(op, new));
        }
        _ => {}
    }
}
