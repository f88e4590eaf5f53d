//! Steps as a directed acyclic graph, in which an edge is a qubit passing from one step to the next.

use super::{Op, Qubit};
use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

pub type Node = NodeIndex<u32>;

/// Grows at its end. A removed step leaves an empty node, so that the order of the nodes stays the order of the steps.
#[derive(Default)]
pub struct Dag {
    graph: DiGraph<Option<Op>, Qubit, u32>,
    /// The last node on each qubit.
    ends: Vec<Option<Node>>,
    used: Vec<Qubit>,
}

impl Dag {
    pub fn push(&mut self, op: Op) {
        let node = self.graph.add_node(None);
        op.for_each_qubit(&mut |qubit| {
            if self.ends.len() <= qubit as usize {
                self.ends.resize(qubit as usize + 1, None);
            }
            match self.ends[qubit as usize].replace(node) {
                Some(previous) if previous != node => _ = self.graph.add_edge(previous, node, qubit),
                Some(_) => {}
                None => self.used.push(qubit),
            }
        });
        self.graph[node] = Some(op);
    }

    fn previous(&self, node: Node, qubit: Qubit) -> Option<Node> {
        let mut incoming = self.graph.edges_directed(node, Direction::Incoming);
        incoming.find(|edge| *edge.weight() == qubit).map(|edge| edge.source())
    }

    /// The nodes on one qubit from the last to the first, with their steps unless they were removed.
    pub fn backwards(&self, qubit: Qubit) -> impl Iterator<Item = (Node, Option<&Op>)> {
        let mut at = None;
        std::iter::from_fn(move || {
            at = match at {
                None => self.ends.get(qubit as usize).copied().flatten(),
                Some(node) => self.previous(node, qubit),
            };
            at.map(|node| (node, self.graph[node].as_ref()))
        })
        .fuse()
    }

    /// Puts another step on the same qubits in a node.
    pub fn replace(&mut self, node: Node, op: Op) {
        self.graph[node] = Some(op);
    }

    pub fn remove(&mut self, node: Node) {
        let Some(op) = self.graph[node].take() else { return };
        op.for_each_qubit(&mut |qubit| {
            let last_kept = self.backwards(qubit).find(|(_, op)| op.is_some());
            self.ends[qubit as usize] = last_kept.map(|(node, _)| node);
        });
    }

    /// Moves the steps, in order, to the end of `ops`, and leaves the graph empty.
    pub fn drain_into(&mut self, ops: &mut Vec<Op>) {
        ops.extend(self.graph.node_weights_mut().filter_map(Option::take));
        self.graph.clear();
        self.used.drain(..).for_each(|qubit| self.ends[qubit as usize] = None);
    }
}
