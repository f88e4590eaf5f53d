//! Steps as a directed acyclic graph, in which an edge is a qubit passing from one step to the next.

use super::{GateOp, Op, Qubit, Reg, Work};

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
    /// The last port on each qubit.
    ends: Vec<Port>,
    used: Vec<Qubit>,
}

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

    #[inline]
    fn link(&mut self, qubit: Qubit, port: Port) -> Port {
        if self.ends.len() <= qubit as usize {
            self.ends.resize(qubit as usize + 1, NO_PORT);
        }
        let before = std::mem::replace(&mut self.ends[qubit as usize], port);
        if before == NO_PORT {
            self.used.push(qubit);
        }
        before
    }

    #[inline]
    pub fn push_gate(&mut self, gate: GateOp) {
        let (first_port, mut previous) = (4 * self.nodes() as Port, [NO_PORT; 3]);
        for (place, qubit) in gate.qubits().iter().enumerate() {
            previous[place] = self.link(*qubit, first_port + place as Port);
        }
        self.previous.push(previous);
        self.ops.push(Op::Gate(gate));
    }

    /// Adds a step that no gate is moved across.
    pub fn push_obstacle(&mut self, op: Op) {
        let port = 4 * self.nodes() as Port;
        op.for_each_qubit(&mut |qubit| _ = self.link(qubit, port));
        self.previous.push([NO_PORT; 3]);
        self.ops.push(op);
    }

    #[inline]
    fn ports(&self, qubit: Qubit) -> impl Iterator<Item = (Port, &Op)> {
        let mut port = self.ends.get(qubit as usize).copied().unwrap_or(NO_PORT);
        std::iter::from_fn(move || {
            let (here, node) = (port, port as usize / 4);
            port = self.previous.get(node)?[here as usize % 4];
            Some((here, &self.ops[self.first + node]))
        })
    }

    /// The gates on one qubit from the last on, among `window` nodes, each with the qubit's place among its operands.
    #[inline]
    pub fn backwards(&self, qubit: Qubit, window: usize) -> impl Iterator<Item = (Node, &GateOp, usize)> {
        self.ports(qubit).take(window).filter_map(|(port, op)| Some((port / 4, op.as_gate()?, port as usize % 4)))
    }

    /// Puts another gate on the same qubits, in the same order, in a node.
    pub fn replace(&mut self, node: Node, gate: GateOp) {
        self.ops[self.first + node as usize] = Op::Gate(gate);
    }

    pub fn remove(&mut self, node: Node) {
        let removed = std::mem::replace(&mut self.ops[self.first + node as usize], REMOVED);
        for qubit in removed.as_gate().map_or(&[][..], GateOp::qubits) {
            let last_kept = self.ports(*qubit).find(|(_, op)| !is_removed(op));
            self.ends[*qubit as usize] = last_kept.map_or(NO_PORT, |(port, _)| port);
        }
    }

    /// Starts a new graph after this one, with `between` in neither.
    pub fn cut(&mut self, between: Option<Op>) {
        self.ops.extend(between);
        self.first = self.ops.len();
        self.previous.clear();
        self.used.drain(..).for_each(|qubit| self.ends[qubit as usize] = NO_PORT);
    }

    /// All steps in order. The graph is left empty.
    pub fn take_ops(&mut self) -> Vec<Op> {
        let mut ops = std::mem::take(&mut self.ops);
        self.cut(None);
        ops.retain(|op| !is_removed(op));
        ops
    }
}
