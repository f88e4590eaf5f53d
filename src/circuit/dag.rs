//! Steps as a directed acyclic graph, in which an edge is a qubit passing from one step to the next.

use super::{Gate, GateOp, Op, Qubit, Reg, Work};

/// The place of a step in the order in which they were added.
pub type Node = u32;

/// Where a qubit enters a step: 4·node + its place among the gate's operands.
type Port = u32;
const NO_PORT: Port = Port::MAX;

/// Grows at its end. A removed step leaves an empty node, so that the order of the nodes stays the order of the steps.
/// Edges lead through gates only: any other step is the end of each path back.
#[derive(Default)]
pub struct Dag {
    /// Those before `first` belong to earlier graphs.
    ops: Vec<Op>,
    first: usize,
    /// For each node, the port that each of its qubits comes from.
    previous: Vec<[Port; 3]>,
    ends: Vec<End>,
    used: Vec<Qubit>,
}

/// The last port on a qubit. Its gate is repeated here, since most steps need to know no more.
#[derive(Clone, Copy)]
struct End {
    port: Port,
    gate: Option<Gate>,
}

const NO_END: End = End { port: NO_PORT, gate: None };

const REMOVED: Op = Op::Zero(Reg::EMPTY, Work::Scratch);

fn is_removed(op: &Op) -> bool {
    matches!(op, Op::Zero(reg, _) if reg.is_empty())
}

impl Dag {
    pub fn reserve(&mut self, steps: usize) {
        self.ops.reserve(steps);
        self.previous.reserve(steps);
    }

    /// The nodes of the graph, empty ones too.
    pub fn nodes(&self) -> usize {
        self.previous.len()
    }

    #[inline(always)]
    fn link(&mut self, qubit: Qubit, end: End) -> Port {
        match self.ends.get_mut(qubit as usize) {
            Some(last) if last.port != NO_PORT => std::mem::replace(last, end).port,
            _ => self.start(qubit, end),
        }
    }

    #[cold]
    fn start(&mut self, qubit: Qubit, end: End) -> Port {
        self.ends.resize(self.ends.len().max(qubit as usize + 1), NO_END);
        self.ends[qubit as usize] = end;
        self.used.push(qubit);
        NO_PORT
    }

    #[inline(always)]
    pub fn push_gate(&mut self, op: GateOp) {
        let (first_port, gate) = (4 * self.nodes() as Port, Some(op.gate));
        let mut link = |place: Port| match op.qubits().get(place as usize) {
            Some(qubit) => self.link(*qubit, End { port: first_port + place, gate }),
            None => NO_PORT,
        };
        let previous = [link(0), link(1), link(2)];
        self.previous.push(previous);
        self.ops.push(Op::Gate(op));
    }

    /// Adds a step that no gate is moved across.
    pub fn push_obstacle(&mut self, op: Op) {
        let end = End { port: 4 * self.nodes() as Port, gate: None };
        op.for_each_qubit(&mut |qubit| _ = self.link(qubit, end));
        self.previous.push([NO_PORT; 3]);
        self.ops.push(op);
    }

    #[inline]
    fn ports(&self, qubit: Qubit) -> impl Iterator<Item = (Port, &Op)> {
        let mut port = self.ends.get(qubit as usize).unwrap_or(&NO_END).port;
        std::iter::from_fn(move || {
            let (here, node) = (port, port as usize / 4);
            port = self.previous.get(node)?[here as usize % 4];
            Some((here, &self.ops[self.first + node]))
        })
    }

    /// The gate that [`Self::backwards`] starts with, and the qubit's place in it.
    #[inline(always)]
    pub fn last(&self, qubit: Qubit) -> Option<(Gate, usize)> {
        let end = self.ends.get(qubit as usize)?;
        Some((end.gate?, end.port as usize % 4))
    }

    /// The gates on one qubit from the last on, among `window` nodes, each with the qubit's place among its operands.
    #[inline]
    pub fn backwards(&self, qubit: Qubit, window: usize) -> impl Iterator<Item = (Node, &GateOp, usize)> {
        self.ports(qubit).take(window).filter_map(|(port, op)| Some((port / 4, op.as_gate()?, port as usize % 4)))
    }

    /// Puts another gate on the same qubits, in the same order, in a node.
    pub fn replace(&mut self, node: Node, gate: GateOp) {
        for qubit in gate.qubits() {
            let end = &mut self.ends[*qubit as usize];
            end.gate = if end.port / 4 == node { Some(gate.gate) } else { end.gate };
        }
        self.ops[self.first + node as usize] = Op::Gate(gate);
    }

    pub fn remove(&mut self, node: Node) {
        let removed = std::mem::replace(&mut self.ops[self.first + node as usize], REMOVED);
        for qubit in removed.as_gate().map_or(&[][..], GateOp::qubits) {
            let last_kept = self.ports(*qubit).find(|(_, op)| !is_removed(op));
            self.ends[*qubit as usize] =
                last_kept.map_or(NO_END, |(port, op)| End { port, gate: op.as_gate().map(|op| op.gate) });
        }
    }

    /// Starts a new graph after this one, with `between` in neither.
    pub fn cut(&mut self, between: Option<Op>) {
        self.ops.extend(between);
        self.first = self.ops.len();
        self.previous.clear();
        self.used.drain(..).for_each(|qubit| self.ends[qubit as usize] = NO_END);
    }

    /// All steps in order. The graph is left empty.
    pub fn take_ops(&mut self) -> Vec<Op> {
        let mut ops = std::mem::take(&mut self.ops);
        self.cut(None);
        ops.retain(|op| !is_removed(op));
        ops
    }
}
