//! Boolean functions of measured bits, as a graph of two-input AND and XOR nodes.

use crate::circuit::Bit;
use std::ops::Not;

/// A truth value that may depend on measured bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Known(bool),
    /// The bit has this value.
    Bit(Bit, bool),
    /// The node of [`Logic`] has this value.
    Node(u32, bool),
}

impl Test {
    pub const FALSE: Test = Test::Known(false);
    pub const TRUE: Test = Test::Known(true);

    pub fn known(self) -> Option<bool> {
        if let Test::Known(value) = self { Some(value) } else { None }
    }
}

impl Not for Test {
    type Output = Test;

    fn not(self) -> Test {
        match self {
            Test::Known(value) => Test::Known(!value),
            Test::Bit(bit, value) => Test::Bit(bit, !value),
            Test::Node(node, value) => Test::Node(node, !value),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connective {
    And,
    Xor,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub connective: Connective,
    pub inputs: [Test; 2],
}

/// The nodes of the current statement. Each comes after its inputs.
#[derive(Default)]
pub struct Logic {
    nodes: Vec<Node>,
}

impl Logic {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
    }

    pub fn node(&self, node: u32) -> Node {
        self.nodes[node as usize]
    }

    fn add(&mut self, connective: Connective, inputs: [Test; 2]) -> Test {
        self.nodes.push(Node { connective, inputs });
        Test::Node(self.nodes.len() as u32 - 1, true)
    }

    pub fn and(&mut self, a: Test, b: Test) -> Test {
        match (a, b) {
            (Test::TRUE, other) | (other, Test::TRUE) => other,
            _ if a == Test::FALSE || b == Test::FALSE || a == !b => Test::FALSE,
            _ if a == b => a,
            _ => self.add(Connective::And, [a, b]),
        }
    }

    pub fn or(&mut self, a: Test, b: Test) -> Test {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Test, b: Test) -> Test {
        match (a, b) {
            (Test::FALSE, other) | (other, Test::FALSE) => other,
            (Test::TRUE, other) | (other, Test::TRUE) => !other,
            _ if a == b || a == !b => Test::Known(a != b),
            _ => self.add(Connective::Xor, [a, b]),
        }
    }

    /// `then` where `test` holds, and `otherwise` elsewhere.
    pub fn select(&mut self, test: Test, then: Test, otherwise: Test) -> Test {
        let change = self.xor(then, otherwise);
        let change = self.and(test, change);
        self.xor(otherwise, change)
    }

    /// The nodes that these tests depend on, each after its inputs, with the number of times that it is read.
    pub fn cone(&self, tests: &[Test]) -> std::collections::BTreeMap<u32, usize> {
        let (mut reads, mut open) = (std::collections::BTreeMap::new(), tests.to_vec());
        while let Some(test) = open.pop() {
            if let Test::Node(node, _) = test {
                let count = reads.entry(node).or_insert(0);
                *count += 1;
                if *count == 1 {
                    open.extend(self.node(node).inputs);
                }
            }
        }
        reads
    }
}
