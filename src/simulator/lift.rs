//! Turns H, CX and T back into Toffolis, so that a lowered circuit branches no more than the original.
//!
//! Three layers are held back. In circuit order they are: H on the *open* qubits; a diagonal gate, as a polynomial in
//! one variable per qubit; and an affine map, which makes each qubit's wire an XOR of variables. A term 4·y·a·b, with y
//! open, passes down through the H as a Toffoli on y. When the second H arrives, the two cancel. This holds wherever an
//! optimiser has moved or merged the T gates, and whether or not it has cancelled H·H between Toffolis.
//!
//! Every rewrite is an identity of operators. A wrong guess about which H to hold back costs time only.

use super::polynomial::Polynomial;
use super::step::{HADAMARD, IDENTITY, Ones, Step, eighth_root, product};
use crate::circuit::Qubit;
use num_complex::Complex64;
use smallvec::{SmallVec, smallvec};

/// Past these sizes, holding back is unlikely to pay.
const LONGEST_WIRE: usize = 6;
const MOST_MIXED_WIRES: usize = 64;
const MOST_TERMS: usize = 24;

/// An XOR of variables.
#[derive(Clone)]
struct Wire {
    variables: SmallVec<[Qubit; 8]>,
    negated: bool,
}

impl Wire {
    fn toggle(&mut self, variable: Qubit) {
        match self.variables.iter().position(|&other| other == variable) {
            Some(at) => drop(self.variables.remove(at)),
            None => self.variables.push(variable),
        }
    }
}

/// An H that is held back.
struct Open {
    /// Where the H goes if it has to be run after all: as early as possible, next to the gates that it fuses with.
    place: usize,
    /// The steps since then that passed through it.
    passed: Vec<usize>,
    /// Whether it follows other branching gates on its qubit, as in a synthesised rotation.
    ends_run: bool,
    has_toffoli: bool,
}

pub struct Lifter {
    out: Vec<Option<Step>>,
    open: Vec<Option<Open>>,
    polynomial: Polynomial,
    wires: Vec<Wire>,
    /// The qubits whose wire may hold a variable other than their own.
    mixed: Vec<Qubit>,
    global_phase: Complex64,
}

impl Lifter {
    pub fn new(qubits: usize) -> Self {
        Self {
            out: Vec::new(),
            open: (0..qubits).map(|_| None).collect(),
            polynomial: Polynomial::new(qubits),
            wires: (0..qubits as Qubit).map(|qubit| Wire { variables: smallvec![qubit], negated: false }).collect(),
            mixed: Vec::new(),
            global_phase: Complex64::ONE,
        }
    }

    pub fn push(&mut self, step: Step) {
        match step {
            Step::Flip(controls, target) if controls.is_empty() => self.wires[target as usize].negated ^= true,
            Step::Flip(controls, target) if controls.len() == 1 => self.cx(controls[0], target),
            Step::Eighths(ones, eighths) if Polynomial::admits(ones, eighths) => self.phase(&ones, eighths),
            Step::Phase(ones, factor) if ones.is_empty() => self.global_phase *= factor,
            Step::Mux(mux) if mux.cases == [HADAMARD] => self.hadamard(mux.target),
            Step::Discard { qubit, hadamard: false } => self.discard(qubit),
            step => {
                step.controls().iter().for_each(|&control| self.settle_value(control));
                step.target().into_iter().for_each(|target| self.settle(target));
                self.out.push(Some(step));
            }
        }
    }

    /// How many steps are ready.
    pub fn len(&self) -> usize {
        self.out.len()
    }

    /// Hands over the steps that are ready. What is held back comes after them.
    pub fn take(&mut self) -> Vec<Step> {
        let steps = self.out.drain(..).flatten().collect();
        for open in self.open.iter_mut().flatten() {
            (open.place, open.passed) = (self.out.len(), Vec::new());
            self.out.push(None);
        }
        steps
    }

    /// Holds back nothing that affects the value of `qubit`, so that it can be measured or used as a control.
    pub fn settle_value(&mut self, qubit: Qubit) {
        self.expose(qubit);
        self.run_hadamard(qubit);
    }

    /// Holds back nothing that involves `qubit`.
    pub fn settle(&mut self, qubit: Qubit) {
        self.isolate(qubit);
        self.run_hadamard(qubit);
        self.release_terms(qubit);
    }

    pub fn settle_all(&mut self) {
        (0..self.wires.len() as Qubit).for_each(|qubit| self.settle(qubit));
        let factor = std::mem::replace(&mut self.global_phase, Complex64::ONE)
            * eighth_root(self.polynomial.remove(Ones::default()));
        if factor != Complex64::ONE {
            self.out.push(Some(Step::Phase(Ones::default(), factor)));
        }
    }

    fn is_open(&self, variable: Qubit) -> bool {
        self.open[variable as usize].is_some()
    }

    fn is_plain(&self, qubit: Qubit) -> bool {
        self.wires[qubit as usize].variables[..] == [qubit]
    }

    fn cx(&mut self, control: Qubit, target: Qubit) {
        let source = self.wires[control as usize].clone();
        let wire = &mut self.wires[target as usize];
        source.variables.iter().for_each(|&variable| wire.toggle(variable));
        wire.negated ^= source.negated;
        self.note_mixed(target);
        let variables = &self.wires[target as usize].variables;
        let is_classical = variables.contains(&target) && !variables.iter().any(|&variable| self.is_open(variable));
        if is_classical || variables.len() > LONGEST_WIRE {
            self.unmix(target);
        }
        if self.mixed.len() > MOST_MIXED_WIRES {
            self.unmix(self.mixed[0]);
        }
    }

    fn note_mixed(&mut self, qubit: Qubit) {
        self.mixed.retain(|&other| other != qubit);
        if !self.is_plain(qubit) {
            self.mixed.push(qubit);
        }
    }

    fn phase(&mut self, qubits: &[Qubit], eighths: u8) {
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

    fn hadamard(&mut self, qubit: Qubit) {
        self.isolate(qubit);
        self.untangle(qubit);
        let alone = Ones::of(&[qubit]);
        let mut ends_run = false;
        if let Some(open) = &self.open[qubit as usize] {
            let is_rotation = !open.has_toffoli
                && self.polynomial.products_with(qubit) == [alone]
                && self.polynomial.coefficient(alone) != 4;
            if !is_rotation {
                self.release_terms(qubit);
                self.open[qubit as usize] = None;
                return;
            }
            // In H·T·H·T·…·H it is the last H that may start a Toffoli.
            self.run_hadamard(qubit);
            ends_run = true;
        }
        self.release_terms(qubit);
        self.open[qubit as usize] =
            Some(Open { place: self.out.len(), passed: Vec::new(), ends_run, has_toffoli: false });
        self.out.push(None);
    }

    fn discard(&mut self, qubit: Qubit) {
        self.isolate(qubit);
        self.untangle(qubit);
        // A phase on this qubit alone is a global phase of each outcome.
        self.polynomial.remove(Ones::of(&[qubit]));
        self.release_terms(qubit);
        let hadamard = self.open[qubit as usize].take().is_some();
        self.out.push(Some(Step::Discard { qubit, hadamard }));
    }

    /// Stops holding back the H on `qubit`, if there is one.
    fn run_hadamard(&mut self, qubit: Qubit) {
        let Some(open) = self.open[qubit as usize].take() else { return };
        self.out[open.place] = Some(Step::controlled(&[], qubit, HADAMARD));
        for index in open.passed {
            self.out[index] = match self.out[index] {
                Some(Step::Flip(controls, _)) => Some(Step::Eighths(controls.with(qubit), 4)),
                Some(Step::Eighths(ones, _)) => Some(Step::Flip(ones.without(qubit), qubit)),
                _ => unreachable!("only X and Z are noted as having passed"),
            };
        }
    }

    /// Emits a step that has passed through the H on `qubit`.
    fn pass(&mut self, qubit: Qubit, step: Step) {
        let open = self.open[qubit as usize].as_mut().expect("the qubit is open");
        let is_toffoli = matches!(step, Step::Flip(controls, _) if controls.len() == 2);
        let pins_hadamard = is_toffoli || matches!(step, Step::Mux(_));
        open.has_toffoli |= is_toffoli;
        open.passed.push(self.out.len());
        self.out.push(Some(step));
        if pins_hadamard {
            open.passed.clear();
            open.place = self.out.len();
            self.out.push(None);
        }
    }

    /// Runs held-back H gates until no term of `variable` has two open variables.
    fn untangle(&mut self, variable: Qubit) {
        let mut index = 0;
        while let Some(&product) = self.polynomial.products_with(variable).get(index) {
            let open = product.iter().filter_map(|&other| Some((other, self.open[other as usize].as_ref()?)));
            // The one that stays is the likeliest target of a Toffoli.
            let rank =
                |(other, open): &(Qubit, &Open)| (open.has_toffoli, !open.ends_run, *other == variable, open.place);
            match open.clone().min_by_key(rank) {
                Some((control, _)) if open.count() > 1 => self.run_hadamard(control),
                _ => index += 1,
            }
        }
    }

    /// Emits every term that has `variable` in it.
    fn release_terms(&mut self, variable: Qubit) {
        self.untangle(variable);
        let mut products = SmallVec::<[Ones; 8]>::from_slice(self.polynomial.products_with(variable));
        // A phase on the qubit alone goes next to the rotation that it belongs to: before a Toffoli, or after it.
        let ends_run = self.open[variable as usize].as_ref().is_some_and(|open| open.ends_run);
        products.sort_by_key(|product| (product.len() == 1) != ends_run);
        products.into_iter().for_each(|product| self.release(product));
    }

    /// Emits a term with at most one open variable.
    fn release(&mut self, ones: Ones) {
        let eighths = self.polynomial.remove(ones);
        match ones.iter().copied().find(|&variable| self.is_open(variable)) {
            None => self.out.push(Some(Step::Eighths(ones, eighths))),
            Some(target) if eighths == 4 => self.pass(target, Step::Flip(ones.without(target), target)),
            Some(target) => {
                let phase = [IDENTITY[0], [Complex64::ZERO, eighth_root(eighths)]];
                let root_of_not = product(&HADAMARD, &product(&phase, &HADAMARD));
                self.pass(target, Step::controlled(&ones.without(target), target, root_of_not));
            }
        }
    }

    /// Changes variables, so that the new `target` is the old one XOR `control`.
    fn add_variable(&mut self, control: Qubit, target: Qubit) {
        self.run_hadamard(control);
        if self.polynomial.products_with(target).len() > MOST_TERMS {
            self.release_terms(target);
        }
        if self.is_open(target) {
            self.pass(target, Step::Eighths(Ones::of(&[control, target]), 4));
        } else {
            self.release_toffolis(target);
            let step = Some(Step::Flip(Ones::of(&[control]), target));
            if self.out.last() == Some(&step) { drop(self.out.pop()) } else { self.out.push(step) }
        }
        self.polynomial.substitute(target, &[target, control], false);
        for qubit in self.wires_with(target) {
            self.wires[qubit as usize].toggle(control);
            self.note_mixed(qubit);
        }
    }

    /// Emits the finished Toffolis that `control` controls, which a change of variables would multiply.
    fn release_toffolis(&mut self, control: Qubit) {
        for product in SmallVec::<[Ones; 8]>::from_slice(self.polynomial.products_with(control)) {
            if product.len() == 3 && product.iter().filter(|&&variable| self.is_open(variable)).count() == 1 {
                self.release(product);
            }
        }
    }

    fn wires_with(&self, variable: Qubit) -> SmallVec<[Qubit; 8]> {
        let mixed =
            self.mixed.iter().copied().filter(|&qubit| self.wires[qubit as usize].variables.contains(&variable));
        mixed.chain(self.is_plain(variable).then_some(variable)).collect()
    }

    /// Changes variables until the wire of `qubit` holds its own variable only. Plain wires stay plain.
    fn unmix(&mut self, qubit: Qubit) {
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
    fn expose(&mut self, qubit: Qubit) {
        self.unmix(qubit);
        if !self.wires[qubit as usize].negated {
            return;
        }
        if self.is_open(qubit) {
            self.pass(qubit, Step::Eighths(Ones::of(&[qubit]), 4));
        } else {
            self.release_toffolis(qubit);
            self.out.push(Some(Step::Flip(Ones::default(), qubit)));
        }
        self.polynomial.substitute(qubit, &[qubit], true);
        self.wires_with(qubit).into_iter().for_each(|other| self.wires[other as usize].negated ^= true);
    }

    /// Exposes `qubit`, and takes its variable out of every other wire.
    fn isolate(&mut self, qubit: Qubit) {
        self.expose(qubit);
        while let Some(other) = self.wires_with(qubit).into_iter().find(|&other| other != qubit) {
            self.unmix(other);
        }
    }
}
