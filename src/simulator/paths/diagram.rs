//! Boolean functions as reduced ordered binary decision diagrams (Bryant). Equal functions are the same node.

use crate::circuit::Qubit;
use rustc_hash::{FxHashMap, FxHashSet};

pub type Function = u32;
pub const FALSE: Function = 0;
pub const TRUE: Function = 1;

/// Some variables with their values, from the highest variable down.
pub type Cube = Vec<(Qubit, bool)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    /// Higher variables are tested first.
    variable: Qubit,
    branches: [Function; 2],
}

#[derive(Default)]
pub struct Diagrams {
    /// Function f ≥ 2 is node f − 2.
    nodes: Vec<Node>,
    numbers: FxHashMap<Node, Function>,
    choices: FxHashMap<[Function; 3], Function>,
    restrictions: FxHashMap<(Function, Qubit, bool), Function>,
}

impl Diagrams {
    /// How much it remembers, which bounds the work done.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.choices.len() + self.restrictions.len()
    }

    fn node(&self, function: Function) -> Option<Node> {
        function.checked_sub(2).map(|index| self.nodes[index as usize])
    }

    fn join(&mut self, variable: Qubit, branches: [Function; 2]) -> Function {
        if branches[0] == branches[1] {
            return branches[0];
        }
        let node = Node { variable, branches };
        *self.numbers.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() as Function + 1
        })
    }

    /// "The variable has this value."
    pub fn literal(&mut self, variable: Qubit, value: bool) -> Function {
        self.join(variable, [Function::from(!value), Function::from(value)])
    }

    pub fn is_literal(&self, function: Function, variable: Qubit) -> bool {
        self.node(function)
            .is_some_and(|node| node.variable == variable && node.branches[0].max(node.branches[1]) <= TRUE)
    }

    /// `then` where `test` holds, and `otherwise` elsewhere.
    fn choose(&mut self, test: Function, then: Function, otherwise: Function) -> Function {
        match (test, then, otherwise) {
            (TRUE, ..) => return then,
            (FALSE, ..) => return otherwise,
            (_, TRUE, FALSE) => return test,
            _ if then == otherwise => return then,
            _ => {}
        }
        let key = [test, then, otherwise];
        if let Some(known) = self.choices.get(&key) {
            return *known;
        }
        let nodes = key.map(|function| self.node(function));
        let top = nodes.iter().flatten().map(|node| node.variable).max().expect("the test is not constant");
        let branches = [0, 1].map(|value| {
            let part =
                |at: usize| nodes[at].filter(|node| node.variable == top).map_or(key[at], |node| node.branches[value]);
            self.choose(part(0), part(1), part(2))
        });
        let chosen = self.join(top, branches);
        self.choices.insert(key, chosen);
        chosen
    }

    pub fn not(&mut self, function: Function) -> Function {
        self.choose(function, FALSE, TRUE)
    }

    /// "The function has this value."
    pub fn equals(&mut self, function: Function, value: bool) -> Function {
        if value { function } else { self.not(function) }
    }

    pub fn and(&mut self, first: Function, second: Function) -> Function {
        self.choose(first.min(second), first.max(second), FALSE)
    }

    pub fn xor(&mut self, first: Function, second: Function) -> Function {
        if first == FALSE || second == FALSE {
            return first | second;
        }
        let opposite = self.not(second);
        self.choose(first, opposite, second)
    }

    /// The function with one variable fixed.
    pub fn restrict(&mut self, function: Function, variable: Qubit, value: bool) -> Function {
        let Some(node) = self.node(function).filter(|node| node.variable >= variable) else { return function };
        if node.variable == variable {
            return node.branches[usize::from(value)];
        }
        if let Some(known) = self.restrictions.get(&(function, variable, value)) {
            return *known;
        }
        let branches = node.branches.map(|branch| self.restrict(branch, variable, value));
        let restricted = self.join(node.variable, branches);
        self.restrictions.insert((function, variable, value), restricted);
        restricted
    }

    pub fn depends_on(&mut self, function: Function, variable: Qubit) -> bool {
        self.restrict(function, variable, false) != function
    }

    /// How many nodes the functions have together.
    pub fn node_count(&self, functions: &[Function]) -> usize {
        let (mut seen, mut open) = (FxHashSet::default(), functions.to_vec());
        while let Some(function) = open.pop() {
            open.extend(
                self.node(function).filter(|_| seen.insert(function)).into_iter().flat_map(|node| node.branches),
            );
        }
        seen.len()
    }

    pub fn value(&self, mut function: Function, point: impl Fn(Qubit) -> bool) -> bool {
        while let Some(node) = self.node(function) {
            function = node.branches[usize::from(point(node.variable))];
        }
        function == TRUE
    }

    /// Disjoint cubes that cover the points where the function has `value`; `None` if that takes more than `most`.
    pub fn cubes(&self, function: Function, value: bool, most: usize) -> Option<Vec<Cube>> {
        let (mut cubes, mut open) = (Vec::new(), vec![(function, Cube::new())]);
        while let Some((function, mut cube)) = open.pop() {
            let Some(Node { variable, branches }) = self.node(function) else {
                cubes.extend((function == Function::from(value)).then_some(cube));
                continue;
            };
            // Each open path ends in at least one cube.
            if cubes.len() + open.len() >= most {
                return None;
            }
            match branches.map(|branch| branch != Function::from(!value)) {
                [true, true] => {
                    open.push((branches[0], [&cube[..], &[(variable, false)]].concat()));
                    cube.push((variable, true));
                    open.push((branches[1], cube));
                }
                [_, is_one] => {
                    cube.push((variable, is_one));
                    open.push((branches[usize::from(is_one)], cube));
                }
            }
        }
        Some(cubes)
    }
}
