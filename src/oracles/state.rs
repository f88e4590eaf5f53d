//! The state sampler: Init, Gen, CReflect and Ver (the paper's Construction 2).

use super::assembly::{Assembly, Role, operands};
use super::state_plan::{StatePlan, Steps};
use super::two_lists;
use crate::arithmetic::with_zero;
use crate::circuit::{Gate, Op, Qubit, Reg};
use crate::constructions::r#gen::{Plan, generate_uncharged};
use crate::constructions::prefix_sorted;
use crate::constructions::urn::{Shape, grow};
use crate::spec::Reflection;
use std::collections::VecDeque;

/// Stands in for one Haar-random state φ of n qubits. Its memory grows with each query.
///
/// It keeps one sorted list until the first exact reflection, and from then on the two of [`two_lists`].
pub struct StateMachine {
    n: usize,
    steps: Steps,
    /// Whether it need only look like the ideal oracle, and may leave out what the paper's machine does besides.
    pub(super) is_planned: bool,
    /// The batch that is still to be made, and for each qubit of its copies the one that asks for it, if that is idle.
    batch: Option<(Plan, Vec<Option<Qubit>>)>,
    /// Where the batch's copies wait.
    waiting: VecDeque<Qubit>,
    copies: usize,
    /// The copy that Init made, if a reflection came before the first Gen.
    held: Option<Reg>,
    /// The slots of each list, in order. A marked slot is two runs of qubits: its value and its mark.
    first: Vec<Reg>,
    second: Vec<Reg>,
    /// The exact reflections so far, which bound the length of the second list.
    reflections: usize,
}

impl StateMachine {
    /// Answers each query on its own. With no queries to go by, `Auto` is exact.
    pub fn new(n: usize, reflection: Reflection) -> Self {
        Self {
            n,
            steps: if reflection == Reflection::Paper { Steps::Published } else { Steps::Exact },
            is_planned: false,
            batch: None,
            waiting: VecDeque::new(),
            copies: 0,
            held: None,
            first: Vec::new(),
            second: Vec::new(),
            reflections: 0,
        }
    }

    /// Charges the plan's errors. `idle` has an item for each qubit that a Gen writes to, in order: that qubit, if it is
    /// zero and unused until then.
    pub fn planned(a: &mut Assembly, n: usize, plan: &StatePlan, idle: impl Iterator<Item = Option<Qubit>>) -> Self {
        a.builder.charge(plan.error);
        a.charge(plan.view_error);
        let batch = (plan.ahead > 0).then(|| (plan.batch, idle.take(plan.ahead * n).collect()));
        Self { steps: plan.steps, is_planned: true, batch, ..Self::new(n, Reflection::Exact) }
    }

    pub fn reflects_exactly(&self) -> bool {
        self.steps == Steps::Exact
    }

    /// The qubits of the lists.
    pub fn lists(&self) -> impl Iterator<Item = Qubit> {
        self.first.iter().chain(&self.second).flat_map(|reg| reg.iter())
    }

    /// A copy goes straight to idle qubits. For others it waits in those that will take what they discard.
    fn make_batch(&mut self, a: &mut Assembly) {
        let Some((plan, idle)) = self.batch.take() else { return };
        a.discard(&Vec::from_iter(idle.iter().flatten().copied()));
        self.waiting = idle.iter().map(|idle| idle.unwrap_or_else(|| a.allocate(Role::Discarded, 1).at(0))).collect();
        self.copies = idle.len() / self.n;
        self.first = (0..self.copies).map(|_| a.allocate(Role::Bank, self.n)).collect();
        let batch = a.builder.block("copies", [idle.len(); 2], |b, [copies, bank]| {
            generate_uncharged(b, plan, self.copies, copies, bank);
        });
        a.builder.call(&batch, &[operands(self.waiting.make_contiguous()), self.first.clone()].concat());
    }

    /// Gen: discards what `out` held, and puts a copy of φ there.
    pub fn generate(&mut self, a: &mut Assembly, out: &[Qubit]) {
        self.make_batch(a);
        if !self.waiting.is_empty() {
            for (copy, out) in self.waiting.drain(..self.n).zip(out).filter(|(copy, out)| copy != *out) {
                a.push(Op::gate(Gate::Swap, &[copy, *out]));
            }
            return;
        }
        a.discard(out);
        if let Some(held) = self.held.take() {
            return held.iter().zip(out).for_each(|(held, out)| a.builder.gate(Gate::Swap, &[held, *out]));
        }
        self.copies += 1;
        let (n, out) = (self.n, operands(out));
        if self.reflections > 0 {
            let bank = self.make_room(a, self.reflections);
            let step = two_lists::generate(&a.builder, bank);
            return a.builder.call(&step, &[self.first.clone(), self.second.clone(), out].concat());
        }
        self.first.push(a.allocate(Role::Bank, n));
        let step = match self.steps {
            Steps::TopBits(bits) => a.builder.block("insert_uniform", [self.copies * n, n], |b, [list, x]| {
                prefix_sorted::insert_uniform(b, bits, list, x);
            }),
            _ => grow(&a.builder, Shape::Full { n }, self.copies),
        };
        a.builder.call(&step, &[self.first.clone(), out].concat());
    }

    /// CReflect: 1 − 2|φ⟩⟨φ| on `register`, where `control` is 1.
    pub fn reflect(&mut self, a: &mut Assembly, control: Qubit, register: &[Qubit]) {
        register.iter().chain([&control]).for_each(|qubit| a.touch(*qubit));
        if self.is_planned && self.steps != Steps::Exact && self.copies == 0 {
            // Nothing is in the range of a step to the empty list.
            return;
        }
        self.make_batch(a);
        if self.copies == 0 {
            let held = a.allocate(Role::Held, self.n);
            self.generate(a, &Vec::from_iter(held.iter()));
            self.held = Some(held);
        }
        match self.steps {
            Steps::Published => self.reflect_as_published(a, control, register),
            Steps::TopBits(bits) => {
                let step = prefix_sorted::reflect(&a.builder, bits, self.n, self.copies);
                a.builder.call(&step, &[self.first.clone(), operands(register), vec![control.into()]].concat());
            }
            Steps::Exact => {
                if self.reflections == 0 {
                    self.mark_first_list(a);
                }
                self.reflections += 1;
                let bank = self.make_room(a, self.reflections);
                let step = two_lists::reflect(&a.builder, bank);
                let all = [self.first.clone(), self.second.clone(), operands(register), vec![control.into()]];
                a.builder.call(&step, &all.concat());
            }
        }
    }

    /// Ver before its measurement: flips `flag` on the φ component of `register`.
    pub fn verify(&mut self, a: &mut Assembly, flag: Qubit, register: &[Qubit]) {
        a.builder.h(flag);
        self.reflect(a, flag, register);
        a.builder.h(flag);
    }

    /// 1 − 2VV† for the last step V, in 12nt Toffolis. It is within 2/√(d + t) of the ideal reflection.
    fn reflect_as_published(&self, a: &mut Assembly, control: Qubit, register: &[Qubit]) {
        let (n, t) = (self.n, self.copies);
        let block = a.builder.shared_block("reflect_as_published", &[], [t * n, n, 1], |b, [list, x, control]| {
            let step = grow(b, Shape::Full { n }, t);
            b.flags(step.flags(), |b, flags| {
                b.within(
                    |b| b.adjoint(|b| b.call_unpromised(&step, &[list, x], flags)),
                    |b| {
                        with_zero(b, &[list.entry(t - 1, n), x, flags], |b, zero| {
                            b.gate(Gate::Cz, &[control.at(0), zero])
                        })
                    },
                );
            });
        });
        a.builder.call(&block, &[self.first.clone(), operands(register), vec![control.into()]].concat());
    }

    /// A marked list descends, so the slots are taken in reverse.
    fn mark_first_list(&mut self, a: &mut Assembly) {
        for value in std::mem::take(&mut self.first).into_iter().rev() {
            let mark = a.allocate(Role::Bank, 1);
            a.builder.x(mark.at(0));
            self.first.extend([value, mark]);
        }
    }

    fn make_room(&mut self, a: &mut Assembly, reflections: usize) -> two_lists::Bank {
        let bank = two_lists::Bank { n: self.n, copies: self.copies, reflections };
        for (list, slots) in [&mut self.first, &mut self.second].into_iter().zip(bank.slots()) {
            while list.len() < 2 * slots {
                list.extend([a.allocate(Role::Bank, self.n), a.allocate(Role::Bank, 1)]);
            }
        }
        bank
    }
}
