//! The state sampler: Init, Gen, CReflect and Ver (the paper's Construction 2).

use super::assembly::{Assembly, Role, operands};
use super::two_lists;
use crate::arithmetic::with_zero;
use crate::circuit::{Gate, Qubit, Reg};
use crate::constructions::urn::{Shape, grow};
use crate::spec::Reflection;

/// Stands in for one Haar-random state φ of n qubits. Its memory grows with each query.
///
/// It keeps one sorted list until the first exact reflection, and from then on the two of [`two_lists`].
pub struct StateMachine {
    n: usize,
    reflection: Reflection,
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
    pub fn new(n: usize, reflection: Reflection) -> Self {
        Self { n, reflection, copies: 0, held: None, first: Vec::new(), second: Vec::new(), reflections: 0 }
    }

    /// The qubits of the lists.
    pub fn lists(&self) -> impl Iterator<Item = Qubit> {
        self.first.iter().chain(&self.second).flat_map(|reg| reg.iter())
    }

    /// Gen: discards what `out` held, and puts a copy of φ there.
    pub fn generate(&mut self, a: &mut Assembly, out: &[Qubit]) {
        a.discard(out);
        if let Some(held) = self.held.take() {
            return held.iter().zip(out).for_each(|(held, out)| a.builder.gate(Gate::Swap, &[held, *out]));
        }
        self.copies += 1;
        let out = operands(out);
        if self.reflections == 0 {
            self.first.push(a.allocate(Role::Bank, self.n));
            let step = grow(&a.builder, Shape::Full { n: self.n }, self.copies);
            a.builder.call(&step, &[self.first.clone(), out].concat());
        } else {
            let bank = self.make_room(a, self.reflections);
            let step = two_lists::generate(&a.builder, bank);
            a.builder.call(&step, &[self.first.clone(), self.second.clone(), out].concat());
        }
    }

    /// CReflect: 1 − 2|φ⟩⟨φ| on `register`, where `control` is 1.
    pub fn reflect(&mut self, a: &mut Assembly, control: Qubit, register: &[Qubit]) {
        register.iter().chain([&control]).for_each(|qubit| a.touch(*qubit));
        if self.copies == 0 {
            let held = a.allocate(Role::Held, self.n);
            self.generate(a, &Vec::from_iter(held.iter()));
            self.held = Some(held);
        }
        match self.reflection {
            Reflection::Paper => self.reflect_as_published(a, control, register),
            Reflection::Exact => {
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

    /// 1 − 2VV† for the last step V, in 12nt Toffolis. This is not the ideal reflection.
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
