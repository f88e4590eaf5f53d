//! Tests of measured bits in the forms that a circuit has: `if` on one bit or one register, and bits set by measuring.
//!
//! A small test becomes a decision tree. Any other is worked out bit by bit on one scratch qubit, in a size linear in
//! the expression. For `a ^ (b && c)` that is
//!
//! ```text
//! if (a) x s;  if (b) if (c) x s;  t = measure s;  reset s;
//! ```

use super::logic::{Connective, Logic, Test};
use crate::circuit::{Bit, Branch, Builder, Gate, Op};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most `if`s inside one another for one test.
const MOST_NESTED: usize = 8;
/// A larger test is not tried as a decision tree.
const MOST_TREE_NODES: usize = 64;
/// The steps that a decision tree may take beyond one copy of each arm, which keeps nested conditions linear too.
const MOST_TREE_STEPS: usize = 24;

/// Bits, each with the value that it must have.
pub type Conjunction = Vec<(Bit, bool)>;

pub fn branch_on(condition: Conjunction, then: Vec<Op>, otherwise: Vec<Op>) -> Vec<Op> {
    match &condition[..] {
        _ if then.is_empty() && otherwise.is_empty() => Vec::new(),
        [(bit, value)] if then.is_empty() => branch_on(vec![(*bit, !value)], otherwise, then),
        _ => vec![Op::If(Box::new(Branch { condition, then, otherwise }))],
    }
}

/// The test as a conjunction of distinct bits, if it is one.
pub fn conjunction(logic: &Logic, test: Test) -> Option<Conjunction> {
    let (mut open, mut bits, mut seen) = (vec![test], Vec::new(), FxHashSet::default());
    while let Some(test) = open.pop() {
        match test {
            Test::Bit(bit, value) if seen.insert(bit) => bits.push((bit, value)),
            Test::Node(node, true) if logic.node(node).connective == Connective::And => {
                open.extend(logic.node(node).inputs.iter().rev());
            }
            _ => return None,
        }
    }
    Some(bits)
}

/// The number of steps, those in branches too, and how deep the branches nest.
pub fn size_and_depth(ops: &[Op]) -> (usize, usize) {
    let inner = ops.iter().filter_map(|op| if let Op::If(branch) = op { Some(branch) } else { None });
    let arms = inner.flat_map(|branch| [&branch.then, &branch.otherwise]).map(|arm| size_and_depth(arm));
    arms.fold((ops.len(), 0), |(size, depth), (more, below)| (size + more, depth.max(below + 1)))
}

pub enum DecisionTree {
    Leaf(bool),
    /// The subtrees for 0 and for 1.
    Split(Bit, Box<[DecisionTree; 2]>),
}

impl DecisionTree {
    /// The tree of a small test, if it makes few copies of arms of these sizes.
    pub fn of(logic: &Logic, test: Test, then: usize, otherwise: usize) -> Option<Self> {
        let nodes: Vec<u32> = logic.cone(&[test]).into_keys().collect();
        let inputs = nodes.iter().flat_map(|node| logic.node(*node).inputs).chain([test]);
        let mut bits: Vec<Bit> =
            inputs.filter_map(|t| if let Test::Bit(bit, _) = t { Some(bit) } else { None }).collect();
        bits.sort_unstable();
        bits.dedup();
        if nodes.len() > MOST_TREE_NODES || bits.len() > MOST_NESTED {
            return None;
        }
        // The first bit is the highest digit of a row of the truth table.
        let holds = |row: usize| {
            let mut values = Vec::with_capacity(nodes.len());
            let value = |test: Test, values: &[bool]| match test {
                Test::Known(value) => value,
                Test::Bit(bit, value) => (row >> (bits.len() - bits.partition_point(|b| *b <= bit)) & 1 == 1) == value,
                Test::Node(node, value) => values[nodes.partition_point(|other| *other < node)] == value,
            };
            for node in nodes.iter().map(|node| logic.node(*node)) {
                let [a, b] = node.inputs.map(|input| value(input, &values));
                values.push(if node.connective == Connective::And { a && b } else { a != b });
            }
            value(test, &values)
        };
        let tree = Self::of_table(&bits, &Vec::from_iter((0..1 << bits.len()).map(holds)));
        (tree.size([otherwise, then]) <= then + otherwise + MOST_TREE_STEPS).then_some(tree)
    }

    fn of_table(bits: &[Bit], table: &[bool]) -> Self {
        let [first, rest @ ..] = bits else { return Self::Leaf(table[0]) };
        match table.split_at(table.len() / 2) {
            (zero, one) if zero == one => Self::of_table(rest, zero),
            (zero, one) => Self::Split(*first, Box::new([zero, one].map(|half| Self::of_table(rest, half)))),
        }
    }

    fn size(&self, arms: [usize; 2]) -> usize {
        match self {
            Self::Leaf(holds) => arms[usize::from(*holds)],
            Self::Split(_, halves) => 1 + halves[0].size(arms) + halves[1].size(arms),
        }
    }

    /// Every bit is read before either arm runs.
    pub fn branch(&self, then: &[Op], otherwise: &[Op]) -> Vec<Op> {
        match self {
            Self::Leaf(holds) => if *holds { then } else { otherwise }.to_vec(),
            Self::Split(bit, halves) => {
                branch_on(vec![(*bit, true)], halves[1].branch(then, otherwise), halves[0].branch(then, otherwise))
            }
        }
    }
}

/// The exclusive or of some conjunctions and a constant.
#[derive(Clone, Default)]
struct Parity {
    terms: Vec<Conjunction>,
    flipped: bool,
}

impl Parity {
    fn of_bit(bit: Bit, value: bool) -> Self {
        Self { terms: vec![vec![(bit, value)]], flipped: false }
    }

    fn negated(mut self) -> Self {
        match &mut self.terms[..] {
            [term] if term.len() == 1 => term[0].1 ^= true,
            _ => self.flipped ^= true,
        }
        self
    }

    /// The number of bits, if it is one conjunction.
    fn factors(&self) -> Option<usize> {
        if let ([term], false) = (&self.terms[..], self.flipped) { Some(term.len()) } else { None }
    }
}

/// The steps that set bits to the values of tests. Temporary bits are numbered from [`Assignment::FIRST_TEMPORARY`].
#[derive(Default)]
pub struct Assignment {
    steps: Vec<(Bit, Parity)>,
    pub temporaries: usize,
}

impl Assignment {
    const FIRST_TEMPORARY: Bit = 1 << 31;

    /// Every test sees the bits as they were before any of them is set.
    pub fn new(logic: &Logic, writes: &[(Bit, Test)]) -> Self {
        let (mut this, mut values) = (Self::default(), FxHashMap::<u32, Parity>::default());
        let reads = logic.cone(&Vec::from_iter(writes.iter().map(|(_, test)| *test)));
        let read = |test: Test, values: &mut FxHashMap<u32, Parity>| match test {
            Test::Known(flipped) => Parity { terms: Vec::new(), flipped },
            Test::Bit(bit, value) => Parity::of_bit(bit, value),
            Test::Node(node, value) => {
                let parity =
                    if reads[&node] == 1 { values.remove(&node).unwrap_or_default() } else { values[&node].clone() };
                if value { parity } else { parity.negated() }
            }
        };
        for (&number, &count) in &reads {
            let node = logic.node(number);
            let [a, b] = node.inputs.map(|input| read(input, &mut values));
            let value = if node.connective == Connective::And { this.both(a, b) } else { either(a, b) };
            values.insert(number, if count > 1 { this.stored(value) } else { value });
        }
        let (mut written, mut last) = (FxHashSet::default(), Vec::new());
        for (bit, test) in writes {
            let value = read(*test, &mut values);
            let is_stale = value.terms.iter().flatten().any(|(bit, _)| written.contains(bit));
            last.push((*bit, if is_stale { this.stored(value) } else { value }));
            written.insert(*bit);
        }
        this.steps.extend(last);
        this
    }

    fn stored(&mut self, value: Parity) -> Parity {
        let bit = Self::FIRST_TEMPORARY + self.temporaries as Bit;
        self.temporaries += 1;
        self.steps.push((bit, value));
        Parity::of_bit(bit, true)
    }

    fn both(&mut self, a: Parity, b: Parity) -> Parity {
        let mut term = Vec::new();
        for part in [a, b] {
            let fits = part.factors().is_some_and(|count| count + term.len().max(1) <= MOST_NESTED);
            term.extend(if fits { part } else { self.stored(part) }.terms.concat());
        }
        Parity { terms: vec![term], flipped: false }
    }

    /// About the number of steps that [`Assignment::write`] writes.
    pub fn size(&self) -> usize {
        self.steps.iter().map(|(_, value)| 3 + value.terms.iter().map(|term| term.len() + 1).sum::<usize>()).sum()
    }

    pub fn write(&self, b: &mut Builder, temporaries: &[Bit]) {
        let place = |bit: Bit| bit.checked_sub(Self::FIRST_TEMPORARY).map_or(bit, |at| temporaries[at as usize]);
        for (bit, value) in &self.steps {
            b.scratch(1, |b, scratch| {
                let qubit = scratch.at(0);
                for term in value.terms.iter().chain(value.flipped.then_some(&Vec::new())) {
                    let guard =
                        |ops, &(bit, value): &(Bit, bool)| branch_on(vec![(place(bit), value)], ops, Vec::new());
                    term.iter().rfold(vec![Op::gate(Gate::X, &[qubit])], guard).into_iter().for_each(|op| b.push(op));
                }
                b.push(Op::Measure { qubit, bit: place(*bit) });
                b.push(Op::Reset(qubit));
            });
        }
    }
}

fn either(a: Parity, b: Parity) -> Parity {
    let (mut longer, shorter) = if a.terms.len() >= b.terms.len() { (a, b) } else { (b, a) };
    longer.terms.extend(shorter.terms);
    longer.flipped ^= shorter.flipped;
    longer
}
