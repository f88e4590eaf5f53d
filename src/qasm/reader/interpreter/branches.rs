//! `if` and `switch`, on constants and on measured bits.

use super::Interpreter;
use super::evaluate::Division;
use super::flow::Flow;
use crate::circuit::{Bit, Op};
use crate::qasm::reader::condition::{DecisionTree, branch_on, conjunction, size_and_depth};
use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::logic::Test;
use crate::qasm::reader::syntax::{Binary, Case, Expr, Statement};
use crate::qasm::reader::value::Value;
use dashu_int::IBig;
use rustc_hash::FxHashSet;
use std::mem::{replace, swap, take};

/// Around arms that nest this deep, a test takes one more level only, so that the output can be read back.
const DEEP_ARMS: usize = 24;

impl Interpreter<'_> {
    pub(super) fn run_if(&mut self, condition: &Expr, then: &[Statement], otherwise: &[Statement]) -> Located<Flow> {
        let value = self.evaluate(condition)?;
        let test = self.truth(&value, condition.span)?;
        self.choose(test, condition.span, then, |this| this.run_block(otherwise))
    }

    pub(super) fn run_switch(&mut self, subject: &Expr, cases: &[Case], default: &[Statement]) -> Located<Flow> {
        let value = self.evaluate(subject)?;
        let value = self.number(&value, subject.span)?;
        let (mut seen, mut tested) = (FxHashSet::<IBig>::default(), Vec::new());
        for case in cases {
            let mut matches = Test::FALSE;
            for label in &case.labels {
                self.budget.spend(1, label.span)?;
                let wanted = self.integer(label)?;
                if !seen.insert(wanted.clone()) {
                    return Err(label.span.error("this `case` label is given twice", "remove one of them"));
                }
                let equal = self.binary(Binary::Equal, &value, &Value::int(wanted), Division::Whole, label.span)?;
                let equal = self.truth(&equal, label.span)?;
                matches = self.logic.or(matches, equal);
            }
            tested.extend((matches != Test::FALSE).then_some((matches, &case.body[..])));
        }
        self.run_cases(&tested, subject.span, default)
    }

    fn run_cases(&mut self, cases: &[(Test, &[Statement])], span: Span, default: &[Statement]) -> Located<Flow> {
        let [(test, body), rest @ ..] = cases else { return self.run_block(default) };
        self.choose(*test, span, body, |this| this.nested(span, |this| this.run_cases(rest, span, default)))
    }

    fn choose(
        &mut self,
        test: Test,
        span: Span,
        then: &[Statement],
        otherwise: impl FnOnce(&mut Self) -> Located<Flow>,
    ) -> Located<Flow> {
        if let Some(holds) = test.known() {
            // An arm may be taken only once in many repeats.
            let repeats = replace(&mut self.budget.repeats, 1);
            let flow = if holds { self.run_block(then) } else { otherwise(self) };
            self.budget.repeats = repeats;
            return flow;
        }
        let mut written = Vec::new();
        let then = self.capture_arm(&mut written, |this| this.run_block(then))?;
        let otherwise = self.capture_arm(&mut written, otherwise)?;
        written.iter().for_each(|bit| self.known.set(*bit, None));
        let ops = match then.iter().chain(&otherwise).any(|op| matches!(op, Op::Oracle(_))) {
            true => self.around_oracles(test, [then, otherwise], &written, span)?,
            false => self.branch(test, then, otherwise, span)?,
        };
        ops.into_iter().for_each(|op| self.builder.push(op));
        Ok(Flow::Next)
    }

    /// What an arm writes. The bits that it sets are added to `written`.
    fn capture_arm(
        &mut self,
        written: &mut Vec<Bit>,
        arm: impl FnOnce(&mut Self) -> Located<Flow>,
    ) -> Located<Vec<Op>> {
        let (mut builder, checkpoint) = (take(&mut self.builder), self.known.checkpoint());
        self.branches += 1;
        let (ops, flow) = builder.capture(|builder| {
            swap(builder, &mut self.builder);
            let flow = arm(self);
            swap(builder, &mut self.builder);
            flow
        });
        self.branches -= 1;
        self.builder = builder;
        written.extend(self.known.roll_back(checkpoint));
        flow?.stay_within("a test of measured bits")?;
        Ok(ops)
    }

    fn branch(&mut self, test: Test, then: Vec<Op>, otherwise: Vec<Op>, span: Span) -> Located<Vec<Op>> {
        let is_direct = |bits: &Vec<(Bit, bool)>| bits.len() == 1 || self.registers.is_one_register(bits);
        if let Some(bits) = conjunction(&self.logic, test).filter(is_direct) {
            return Ok(branch_on(bits, then, otherwise));
        }
        if let Some(bits) = conjunction(&self.logic, !test).filter(is_direct) {
            return Ok(branch_on(bits, otherwise, then));
        }
        let [(then_size, then_depth), (otherwise_size, otherwise_depth)] =
            [&then, &otherwise].map(|arm| size_and_depth(arm));
        self.budget.spend_repeatedly(8, span)?;
        match DecisionTree::of(&self.logic, test, then_size, otherwise_size) {
            _ if then_size + otherwise_size == 0 => Ok(Vec::new()),
            Some(tree) if then_depth.max(otherwise_depth) < DEEP_ARMS => Ok(tree.branch(&then, &otherwise)),
            _ => Ok(branch_on(vec![(self.verdict(test, span)?, true)], then, otherwise)),
        }
    }

    /// A new bit that holds the test.
    fn verdict(&mut self, test: Test, span: Span) -> Located<Bit> {
        let bit = self.local_bits(None, span)?.at(0);
        self.write_tests(vec![(bit, test)], span)?;
        Ok(bit)
    }

    /// The number of queries is fixed, so an oracle call leaves its branch. Its control is a scratch qubit that only the
    /// steps around it set, and those stay under the test.
    fn around_oracles(&mut self, test: Test, arms: [Vec<Op>; 2], written: &[Bit], span: Span) -> Located<Vec<Op>> {
        let (bit, value) = match test {
            Test::Bit(bit, value) if !written.contains(&bit) => (bit, value),
            _ => (self.verdict(test, span)?, true),
        };
        let mut ops = Vec::new();
        for (arm, value) in arms.iter().zip([value, !value]) {
            for run in arm.chunk_by(|a, b| !matches!(a, Op::Oracle(_)) && !matches!(b, Op::Oracle(_))) {
                ops.extend(match run {
                    [Op::Oracle(_)] => run.to_vec(),
                    _ => branch_on(vec![(bit, value)], run.to_vec(), Vec::new()),
                });
            }
        }
        Ok(ops)
    }
}
