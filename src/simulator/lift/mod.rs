//! Turns H, CX and T back into Toffolis, so that a lowered circuit branches no more than the original.
//!
//! Three layers are held back. In circuit order they are: H on the *open* qubits; a diagonal gate, as a polynomial in
//! one variable per qubit; and an affine map, which makes each qubit's wire an XOR of variables. A term 4·y·a·b, with y
//! open, passes down through the H as a Toffoli on y. When the second H arrives, the two cancel. This holds wherever an
//! optimiser has moved or merged the T gates, and whether or not it has cancelled H·H between Toffolis.
//!
//! Every rewrite is an identity of operators. A wrong guess about which H to hold back costs time only.

mod frames;
mod polynomial;
mod wires;

use super::step::{HADAMARD, Ones, Step, eighth_root};
use crate::circuit::{Matrix2, Qubit};
use frames::Frame;
use num_complex::Complex64;
use polynomial::Polynomial;
use smallvec::SmallVec;
use wires::Wire;

/// An H that is held back.
struct Open {
    /// Where the H goes if it has to be run after all: as early as possible, next to the gates that it fuses with.
    place: usize,
    /// The steps since then that passed through it.
    passed: Vec<usize>,
    /// Whether it follows other branching gates on its qubit, as in a synthesised rotation.
    ends_run: bool,
    /// If it ends a run, a place next to that run, until a step passes that does not commute with X.
    run_place: Option<usize>,
    has_toffoli: bool,
}

pub struct Lifter {
    /// Steps wait here until they are needed, so that there is something to look ahead at.
    waiting: Vec<Step>,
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
            waiting: Vec::new(),
            out: Vec::new(),
            open: (0..qubits).map(|_| None).collect(),
            polynomial: Polynomial::new(qubits),
            wires: (0..qubits as Qubit).map(Wire::plain).collect(),
            mixed: Vec::new(),
            global_phase: Complex64::ONE,
        }
    }

    pub fn push(&mut self, step: Step) {
        self.waiting.push(step);
    }

    fn lift_waiting(&mut self) {
        if !self.waiting.is_empty() {
            let mut frames = frames::guess(&self.waiting, self.wires.len());
            std::mem::take(&mut self.waiting).into_iter().for_each(|step| self.lift(step, &mut frames));
        }
    }

    fn lift(&mut self, step: Step, frames: &mut Vec<Frame>) {
        match step {
            Step::Flip(controls, target) if controls.is_empty() => self.wires[target as usize].negate(),
            Step::Flip(controls, target) if controls.len() == 1 => self.cx(controls[0], target),
            Step::Eighths(ones, eighths) if Polynomial::admits(ones, eighths) => self.phase(&ones, eighths),
            Step::Phase(ones, factor) if ones.is_empty() => self.global_phase *= factor,
            Step::Mux(mux) if mux.is_hadamard() => self.hadamard(mux.target, frames.pop().expect("each H has a frame")),
            Step::Discard { qubit, hadamard: false } => self.discard(qubit),
            step => {
                step.controls().iter().for_each(|&control| {
                    self.expose(control);
                    self.run_hadamard(control);
                });
                step.target().into_iter().for_each(|target| self.settle(target));
                self.out.push(Some(step));
            }
        }
    }

    /// How many steps have come in since the last were taken, roughly.
    pub fn len(&self) -> usize {
        self.waiting.len() + self.out.len()
    }

    /// Hands over the steps that are ready. What is held back comes after them.
    pub fn take(&mut self) -> Vec<Step> {
        self.lift_waiting();
        let steps = self.out.drain(..).flatten().collect();
        for open in self.open.iter_mut().flatten() {
            (open.place, open.passed, open.run_place) = (self.out.len(), Vec::new(), None);
            self.out.push(None);
        }
        steps
    }

    /// Holds back nothing that involves `qubit`.
    pub fn settle(&mut self, qubit: Qubit) {
        self.lift_waiting();
        self.isolate(qubit);
        self.run_hadamard(qubit);
        self.release_terms(qubit);
    }

    pub fn settle_all(&mut self) {
        self.lift_waiting();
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

    fn hadamard(&mut self, qubit: Qubit, next: Frame) {
        self.isolate(qubit);
        self.untangle(qubit);
        let ends_run = self.is_open(qubit);
        if let Some(open) = &self.open[qubit as usize] {
            let products = self.polynomial.products_with(qubit);
            let rotates = products.iter().any(|&product| self.polynomial.coefficient(product) != 4);
            let is_in_run = rotates || (open.ends_run && !open.has_toffoli);
            let has_toffoli = open.has_toffoli || products.iter().any(|product| product.len() == 3);
            if has_toffoli || !is_in_run || next == Frame::Classical {
                self.release_terms(qubit);
                self.open[qubit as usize] = None;
                if !is_in_run || next == Frame::Classical {
                    return;
                }
                // H·H, of which the first joins the rotation and the second is held back.
                self.out.push(Some(Step::controlled(&[], qubit, HADAMARD)));
            }
            self.run_hadamard(qubit);
        }
        self.release_terms(qubit);
        let run_place = ends_run.then(|| self.placeholder());
        let place = self.placeholder();
        self.open[qubit as usize] = Some(Open { place, passed: Vec::new(), ends_run, run_place, has_toffoli: false });
    }

    fn placeholder(&mut self) -> usize {
        self.out.push(None);
        self.out.len() - 1
    }

    /// A rotation's last phase can lie after the H that it shares with a Toffoli. This moves the phase back to the
    /// rotation, ahead of the Toffolis, which then act on a qubit that is not in superposition.
    fn finish_run(&mut self, qubit: Qubit) {
        let has_toffoli = self.polynomial.products_with(qubit).iter().any(|product| product.len() == 3);
        let open = self.open[qubit as usize].as_mut().filter(|open| open.has_toffoli || has_toffoli);
        if let Some(place) = open.and_then(|open| open.run_place.take()) {
            let eighths = self.polynomial.remove(Ones::of(&[qubit]));
            self.out[place] = Some(Step::controlled(&[], qubit, power_of_not(eighths)));
        }
    }

    fn discard(&mut self, qubit: Qubit) {
        self.isolate(qubit);
        self.untangle(qubit);
        // A phase on this qubit alone is a global phase of each outcome. Z stays, as part of a negated control.
        if self.polynomial.coefficient(Ones::of(&[qubit])) != 4 {
            self.polynomial.remove(Ones::of(&[qubit]));
        }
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
        let commutes_with_x = !matches!(step, Step::Eighths(..));
        if !commutes_with_x {
            self.finish_run(qubit);
        }
        let open = self.open[qubit as usize].as_mut().expect("the qubit is open");
        open.run_place = open.run_place.filter(|_| commutes_with_x);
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
        self.finish_run(variable);
        let mut products = SmallVec::<[Ones; 8]>::from_slice(self.polynomial.products_with(variable));
        // A phase on the qubit alone goes last, next to the rotation that it starts.
        products.sort_by_key(|product| product.len() == 1);
        products.into_iter().for_each(|product| self.release(product));
    }

    /// Emits a term with at most one open variable.
    fn release(&mut self, ones: Ones) {
        let eighths = self.polynomial.remove(ones);
        match ones.iter().copied().find(|&variable| self.is_open(variable)) {
            None => self.out.push(Some(Step::Eighths(ones, eighths))),
            Some(target) if eighths == 4 => self.pass(target, Step::Flip(ones.without(target), target)),
            Some(target) => self.pass(target, Step::controlled(&ones.without(target), target, power_of_not(eighths))),
        }
    }
}

/// H · diag(1, e^{2πi·eighths/8}) · H
fn power_of_not(eighths: u8) -> Matrix2 {
    let phase = eighth_root(eighths);
    let (same, other) = ((1.0 + phase) / 2.0, (1.0 - phase) / 2.0);
    [[same, other], [other, same]]
}
