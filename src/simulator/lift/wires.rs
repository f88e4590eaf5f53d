//! The last layer: X and CX gates, held back as an affine map from variables to wires.

use super::ToffoliRecovery;
use crate::circuit::Qubit;
use crate::simulator::step::{Ones, Step};
use smallvec::{SmallVec, smallvec};

/// Past these sizes, holding back is unlikely to pay.
const LONGEST_WIRE: usize = 6;
const MOST_MIXED_WIRES: usize = 64;
const MOST_TERMS: usize = 24;

/// An XOR of variables.
#[derive(Clone)]
pub struct Wire {
    variables: SmallVec<[Qubit; 8]>,
    negated: bool,
}

impl Wire {
    pub fn plain(qubit: Qubit) -> Self {
        Self { variables: smallvec![qubit], negated: false }
    }

    pub fn negate(&mut self) {
        self.negated ^= true;
    }

    fn toggle(&mut self, variable: Qubit) {
        match self.variables.iter().position(|&other| other == variable) {
            Some(at) => drop(self.variables.remove(at)),
            None => self.variables.push(variable),
        }
    }
}

impl ToffoliRecovery {
    fn is_plain(&self, qubit: Qubit) -> bool {
        self.wires[qubit as usize].variables[..] == [qubit]
    }

    pub(super) fn cx(&mut self, control: Qubit, target: Qubit) {
        let source = self.wires[control as usize].clone();
        let wire = &mut self.wires[target as usize];
        source.variables.iter().for_each(|&variable| wire.toggle(variable));
        wire.negated ^= source.negated;
        self.note_mixed(target);
        let variables = &self.wires[target as usize].variables;
        let is_classical =
            variables.contains(&target) && !variables.iter().any(|&variable| self.has_hadamard(variable));
        if is_classical || variables.len() > LONGEST_WIRE {
            self.reduce_wire(target);
        }
        if self.mixed.len() > MOST_MIXED_WIRES {
            self.reduce_wire(self.mixed[0]);
        }
    }

    fn note_mixed(&mut self, qubit: Qubit) {
        self.mixed.retain(|&other| other != qubit);
        if !self.is_plain(qubit) {
            self.mixed.push(qubit);
        }
    }

    pub(super) fn phase(&mut self, qubits: &[Qubit], eighths: u8) {
        if qubits.is_empty() {
            return self.polynomial.add(Ones::default(), eighths);
        }
        // A product of d bits is the alternating sum of the XORs of its subsets, over 2^(d−1).
        let share = eighths >> (qubits.len() - 1);
        for subset in 1..1u32 << qubits.len() {
            let mut sum = Wire { variables: SmallVec::new(), negated: false };
            for (_, &qubit) in qubits.iter().enumerate().filter(|(index, _)| subset >> index & 1 == 1) {
                let wire = &self.wires[qubit as usize];
                wire.variables.iter().for_each(|&variable| sum.toggle(variable));
                sum.negated ^= wire.negated;
            }
            let eighths = if subset.count_ones() % 2 == 1 { share } else { share.wrapping_neg() };
            self.polynomial.add_parity(Ones::default(), eighths, &sum.variables, sum.negated);
        }
    }

    /// Changes variables, so that the new `target` is the old one XOR `control`.
    fn add_variable(&mut self, control: Qubit, target: Qubit) {
        self.emit_hadamard(control);
        if self.polynomial.products_with(target).len() > MOST_TERMS {
            self.emit_classical_terms(target, 1);
        }
        if self.has_hadamard(target) {
            self.emit_through_hadamard(target, Step::Eighths(Ones::of(&[control, target]), 4));
        } else {
            self.emit_classical_terms(target, 3);
            let step = Some(Step::Flip(Ones::of(&[control]), target));
            if self.out.last() == Some(&step) { drop(self.out.pop()) } else { self.out.push(step) }
        }
        self.polynomial.substitute(target, &[target, control], false);
        for qubit in self.wires_with(target) {
            self.wires[qubit as usize].toggle(control);
            self.note_mixed(qubit);
        }
    }

    /// Emits the terms of `variable` that do not branch, from the given degree up. A change of variables would
    /// multiply them.
    fn emit_classical_terms(&mut self, variable: Qubit, least_degree: usize) {
        for product in SmallVec::<[Ones; 8]>::from_slice(self.polynomial.products_with(variable)) {
            let is_classical = match product.iter().filter(|&&other| self.has_hadamard(other)).count() {
                // Phases on bits mostly cancel against those of the next Toffoli, so they go only to make room.
                0 => least_degree == 1,
                1 => self.polynomial.coefficient(product) == 4,
                _ => false,
            };
            if is_classical && product.len() >= least_degree {
                self.emit_term(product);
            }
        }
    }

    fn wires_with(&self, variable: Qubit) -> SmallVec<[Qubit; 8]> {
        let mixed =
            self.mixed.iter().copied().filter(|&qubit| self.wires[qubit as usize].variables.contains(&variable));
        mixed.chain(self.is_plain(variable).then_some(variable)).collect()
    }

    /// Changes variables until the wire of `qubit` holds its own variable only. Plain wires stay plain.
    fn reduce_wire(&mut self, qubit: Qubit) {
        let variables = &self.wires[qubit as usize].variables;
        if !variables.contains(&qubit) {
            let spare = variables.iter().copied().find(|&variable| !self.is_plain(variable));
            self.add_variable(qubit, spare.expect("the wires are linearly independent"));
        }
        while let Some(&other) = self.wires[qubit as usize].variables.iter().find(|&&other| other != qubit) {
            self.add_variable(other, qubit);
        }
    }

    /// Makes the wire of `qubit` equal to its variable.
    pub(super) fn make_wire_plain(&mut self, qubit: Qubit) {
        self.reduce_wire(qubit);
        if !self.wires[qubit as usize].negated {
            return;
        }
        if self.has_hadamard(qubit) {
            self.emit_through_hadamard(qubit, Step::Eighths(Ones::of(&[qubit]), 4));
        } else {
            self.emit_classical_terms(qubit, 3);
            self.out.push(Some(Step::Flip(Ones::default(), qubit)));
        }
        self.polynomial.substitute(qubit, &[qubit], true);
        self.wires_with(qubit).into_iter().for_each(|other| self.wires[other as usize].negated ^= true);
    }

    /// Makes the wire plain, and takes its variable out of every other wire.
    pub(super) fn make_wire_independent(&mut self, qubit: Qubit) {
        self.make_wire_plain(qubit);
        while let Some(other) = self.wires_with(qubit).into_iter().find(|&other| other != qubit) {
            self.reduce_wire(other);
        }
    }
}
