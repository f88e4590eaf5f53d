//! Boolean functions of measured bits, and their form as nested branches.

use crate::circuit::{Bit, Branch, Op};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Test {
    Known(bool),
    /// The bit has this value.
    Bit(Bit, bool),
    /// Whether all parts hold equals this value.
    All(Rc<Conjunction>, bool),
}

#[derive(Debug)]
pub struct Conjunction {
    /// Distinct bits, each with the value that it must have.
    bits: Vec<(Bit, bool)>,
    /// Conjunctions that must fail.
    failing: Vec<Rc<Conjunction>>,
    size: usize,
    depth: usize,
}

impl Test {
    pub fn known(&self) -> Option<bool> {
        if let Test::Known(value) = self { Some(*value) } else { None }
    }

    /// The number of tests of single bits, with shared parts counted each time.
    pub fn size(&self) -> usize {
        if let Test::All(all, _) = self { all.size } else { 1 }
    }

    /// How deep its branches nest.
    pub fn depth(&self) -> usize {
        if let Test::All(all, _) = self { all.depth } else { 1 }
    }

    pub fn negated(&self) -> Test {
        match self {
            Test::Known(value) => Test::Known(!value),
            Test::Bit(bit, value) => Test::Bit(*bit, !value),
            Test::All(all, value) => Test::All(all.clone(), !value),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Test>) -> Test {
        let (mut bits, mut failing) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                Test::Known(true) => {}
                Test::Known(false) => return part,
                Test::Bit(bit, value) => bits.push((bit, value)),
                Test::All(all, true) => {
                    bits.extend(&all.bits);
                    failing.extend(all.failing.iter().cloned());
                }
                Test::All(all, false) => failing.push(all),
            }
        }
        let (mut seen, mut contradictory) = (FxHashMap::default(), false);
        bits.retain(|(bit, value)| {
            seen.insert(*bit, *value).inspect(|other| contradictory |= other != value).is_none()
        });
        match (&bits[..], &failing[..]) {
            _ if contradictory => Test::Known(false),
            ([], []) => Test::Known(true),
            ([(bit, value)], []) => Test::Bit(*bit, *value),
            ([], [only]) => Test::All(only.clone(), false),
            _ => {
                let size = failing.iter().map(|part| part.size).fold(bits.len(), usize::saturating_add);
                let depth = failing.iter().map(|part| part.depth).fold(1, usize::saturating_add);
                Test::All(Rc::new(Conjunction { bits, failing, size, depth }), true)
            }
        }
    }

    pub fn any(parts: impl IntoIterator<Item = Test>) -> Test {
        Test::all(parts.into_iter().map(|part| part.negated())).negated()
    }

    pub fn differs_from(&self, other: &Test) -> Test {
        Test::any([Test::all([self.clone(), other.negated()]), Test::all([self.negated(), other.clone()])])
    }

    /// Whether two numbers, given by their digits from the lowest, are equal.
    pub fn equal(left: &[Test], right: &[Test]) -> Test {
        Test::all(digit_pairs(left, right).map(|(a, b)| a.differs_from(&b).negated()))
    }

    /// Whether `left` is the smaller number, or `None` if that takes branches deeper than `depth`.
    pub fn less(left: &[Test], right: &[Test], depth: usize) -> Option<Test> {
        digit_pairs(left, right).try_fold(Test::Known(false), |below, (a, b)| {
            let less = match (a.known(), b.known()) {
                (Some(false), _) => Test::any([b, below]),
                (_, Some(true)) => Test::any([a.negated(), below]),
                _ => Test::any([Test::all([a.negated(), b.clone()]), Test::all([Test::any([a.negated(), b]), below])]),
            };
            (less.depth() <= depth).then_some(less)
        })
    }

    /// An upper bound on the steps of [`Test::branch`], for arms of these sizes.
    pub fn branch_size(&self, then: u64, otherwise: u64) -> u64 {
        match self {
            Test::All(all, true) => all.branch_size(then, otherwise),
            Test::All(all, false) => all.branch_size(otherwise, then),
            _ => then.saturating_add(otherwise).saturating_add(1),
        }
    }

    /// Steps that run `then` where the test holds and `otherwise` elsewhere. Every bit is read before either arm runs.
    pub fn branch(&self, then: Vec<Op>, otherwise: Vec<Op>) -> Vec<Op> {
        match self {
            Test::Known(true) => then,
            Test::Known(false) => otherwise,
            Test::Bit(bit, value) => branch_on(&[(*bit, *value)], then, otherwise),
            Test::All(all, true) => all.branch(then, otherwise),
            Test::All(all, false) => all.branch(otherwise, then),
        }
    }
}

impl Conjunction {
    fn branch_size(&self, then: u64, otherwise: u64) -> u64 {
        let inner = self.failing.iter().fold(then, |rest, part| part.branch_size(otherwise, rest));
        if self.bits.is_empty() {
            inner
        } else {
            inner.saturating_add(otherwise).saturating_add(self.bits.len() as u64)
        }
    }

    fn branch(&self, then: Vec<Op>, otherwise: Vec<Op>) -> Vec<Op> {
        let inner = self.failing.iter().fold(then, |rest, part| part.branch(otherwise.clone(), rest));
        if self.bits.is_empty() { inner } else { branch_on(&self.bits, inner, otherwise) }
    }
}

fn branch_on(bits: &[(Bit, bool)], then: Vec<Op>, otherwise: Vec<Op>) -> Vec<Op> {
    if then.is_empty() && otherwise.is_empty() {
        return Vec::new();
    }
    vec![Op::If(Box::new(Branch { condition: bits.to_vec(), then, otherwise }))]
}

/// The digits of two numbers side by side, the shorter padded with zeros.
pub fn digit_pairs(left: &[Test], right: &[Test]) -> impl Iterator<Item = (Test, Test)> {
    let digit = |digits: &[Test], place: usize| digits.get(place).cloned().unwrap_or(Test::Known(false));
    (0..left.len().max(right.len())).map(move |place| (digit(left, place), digit(right, place)))
}
