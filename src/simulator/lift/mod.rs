//! Turns H, CX and T back into Toffolis, so that a lowered circuit branches no more than the original.
//!
//! The gates so far are held back in phase-polynomial form (Amy, Maslov and Mosca). In circuit order that is: a pending H
//! on some qubits; a diagonal gate, as a polynomial in one variable per qubit, in eighths of a turn; and an affine map,
//! which makes each qubit's wire an XOR of variables. For the temporary AND of a and b in y:
//!
//! ```text
//! gates              wire of y   polynomial
//! h y                y           0                              H on y is pending
//! t y; cx b, y       y ⊕ b       y
//! tdg y; cx a, y     y ⊕ a ⊕ b   y − (y ⊕ b)
//! t y; cx b, y       y ⊕ a       y − (y ⊕ b) + (y ⊕ a ⊕ b)
//! tdg y              y ⊕ a       4yab − 2ab, with y ⊕ b = y + b − 2yb, and so on
//! ```
//!
//! The term 4yab is a CCZ, and moves back through the pending H as a Toffoli on y. The next H on y then cancels that one.
//! This holds wherever an optimiser has moved or merged the T gates, and whether or not it has cancelled H·H between
//! Toffolis.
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
struct PendingHadamard {
    /// Where the H goes if it has to be run after all: as early as possible, next to the gates that it fuses with.
    place: usize,
    /// The steps since then that passed through it.
    commuted: Vec<usize>,
    /// Whether it follows other branching gates on its qubit, as in a synthesised rotation.
    ends_rotation: bool,
    /// If it ends a rotation, a place next to that, until a step passes that does not commute with X.
    rotation_place: Option<usize>,
    has_toffoli: bool,
}

pub struct ToffoliRecovery {
    /// Steps wait here until they are needed, so that there is something to look ahead at.
    waiting: Vec<Step>,
    out: Vec<Option<Step>>,
    hadamards: Vec<Option<PendingHadamard>>,
    polynomial: Polynomial,
    wires: Vec<Wire>,
    /// The qubits whose wire may hold a variable other than their own.
    mixed: Vec<Qubit>,
    global_phase: Complex64,
}

impl ToffoliRecovery {
    pub fn new(qubits: usize) -> Self {
        Self {
            waiting: Vec::new(),
            out: Vec::new(),
            hadamards: (0..qubits).map(|_| None).collect(),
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
                    self.make_wire_plain(control);
                    self.emit_hadamard(control);
                });
                step.target().into_iter().for_each(|target| self.flush_qubit(target));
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
        for pending in self.hadamards.iter_mut().flatten() {
            (pending.place, pending.commuted, pending.rotation_place) = (self.out.len(), Vec::new(), None);
            self.out.push(None);
        }
        steps
    }

    /// Holds back nothing that involves `qubit`.
    pub fn flush_qubit(&mut self, qubit: Qubit) {
        self.lift_waiting();
        self.make_wire_independent(qubit);
        self.emit_hadamard(qubit);
        self.emit_terms(qubit);
    }

    pub fn flush_all(&mut self) {
        self.lift_waiting();
        (0..self.wires.len() as Qubit).for_each(|qubit| self.flush_qubit(qubit));
        let factor = std::mem::replace(&mut self.global_phase, Complex64::ONE)
            * eighth_root(self.polynomial.remove(Ones::default()));
        if factor != Complex64::ONE {
            self.out.push(Some(Step::Phase(Ones::default(), factor)));
        }
    }

    fn has_hadamard(&self, variable: Qubit) -> bool {
        self.hadamards[variable as usize].is_some()
    }

    fn hadamard(&mut self, qubit: Qubit, next: Frame) {
        self.make_wire_independent(qubit);
        self.leave_one_hadamard_per_term(qubit);
        let ends_rotation = self.has_hadamard(qubit);
        if let Some(pending) = &self.hadamards[qubit as usize] {
            let products = self.polynomial.products_with(qubit);
            let rotates = products.iter().any(|&product| self.polynomial.coefficient(product) != 4);
            let is_in_rotation = rotates || (pending.ends_rotation && !pending.has_toffoli);
            let has_toffoli = pending.has_toffoli || products.iter().any(|product| product.len() == 3);
            if has_toffoli || !is_in_rotation || next == Frame::Classical {
                self.emit_terms(qubit);
                self.hadamards[qubit as usize] = None;
                if !is_in_rotation || next == Frame::Classical {
                    return;
                }
                // H·H, of which the first joins the rotation and the second is held back.
                self.out.push(Some(Step::controlled(&[], qubit, HADAMARD)));
            }
            self.emit_hadamard(qubit);
        }
        self.emit_terms(qubit);
        let rotation_place = ends_rotation.then(|| self.reserve_place());
        let place = self.reserve_place();
        self.hadamards[qubit as usize] =
            Some(PendingHadamard { place, commuted: Vec::new(), ends_rotation, rotation_place, has_toffoli: false });
    }

    fn reserve_place(&mut self) -> usize {
        self.out.push(None);
        self.out.len() - 1
    }

    /// A rotation's last phase can lie after the H that it shares with a Toffoli. This moves the phase back to the
    /// rotation, ahead of the Toffolis, which then act on a qubit that is not in superposition.
    fn finish_rotation(&mut self, qubit: Qubit) {
        let has_toffoli = self.polynomial.products_with(qubit).iter().any(|product| product.len() == 3);
        let pending = self.hadamards[qubit as usize].as_mut().filter(|pending| pending.has_toffoli || has_toffoli);
        if let Some(place) = pending.and_then(|pending| pending.rotation_place.take()) {
            let eighths = self.polynomial.remove(Ones::of(&[qubit]));
            self.out[place] = Some(Step::controlled(&[], qubit, power_of_not(eighths)));
        }
    }

    fn discard(&mut self, qubit: Qubit) {
        self.make_wire_independent(qubit);
        self.leave_one_hadamard_per_term(qubit);
        // A phase on this qubit alone is a global phase of each outcome. Z stays, as part of a negated control.
        if self.polynomial.coefficient(Ones::of(&[qubit])) != 4 {
            self.polynomial.remove(Ones::of(&[qubit]));
        }
        self.emit_terms(qubit);
        let hadamard = self.hadamards[qubit as usize].take().is_some();
        self.out.push(Some(Step::Discard { qubit, hadamard }));
    }

    /// Stops holding back the H on `qubit`, if there is one.
    fn emit_hadamard(&mut self, qubit: Qubit) {
        let Some(pending) = self.hadamards[qubit as usize].take() else { return };
        self.out[pending.place] = Some(Step::controlled(&[], qubit, HADAMARD));
        for index in pending.commuted {
            self.out[index] = match self.out[index] {
                Some(Step::Flip(controls, _)) => Some(Step::Eighths(controls.with(qubit), 4)),
                Some(Step::Eighths(ones, _)) => Some(Step::Flip(ones.without(qubit), qubit)),
                _ => unreachable!("only X and Z are noted as having passed"),
            };
        }
    }

    /// Emits a step that has passed through the H on `qubit`.
    fn emit_through_hadamard(&mut self, qubit: Qubit, step: Step) {
        let commutes_with_x = !matches!(step, Step::Eighths(..));
        if !commutes_with_x {
            self.finish_rotation(qubit);
        }
        let pending = self.hadamards[qubit as usize].as_mut().expect("the qubit has a pending H");
        pending.rotation_place = pending.rotation_place.filter(|_| commutes_with_x);
        let is_toffoli = matches!(step, Step::Flip(controls, _) if controls.len() == 2);
        let pins_hadamard = is_toffoli || matches!(step, Step::Mux(_));
        pending.has_toffoli |= is_toffoli;
        pending.commuted.push(self.out.len());
        self.out.push(Some(step));
        if pins_hadamard {
            pending.commuted.clear();
            pending.place = self.out.len();
            self.out.push(None);
        }
    }

    /// Runs held-back H gates until no term of `variable` has two variables with a pending H.
    fn leave_one_hadamard_per_term(&mut self, variable: Qubit) {
        let mut index = 0;
        while let Some(&product) = self.polynomial.products_with(variable).get(index) {
            let pending = product.iter().filter_map(|&other| Some((other, self.hadamards[other as usize].as_ref()?)));
            // The one that stays is the likeliest target of a Toffoli.
            let rank = |(other, pending): &(Qubit, &PendingHadamard)| {
                (pending.has_toffoli, !pending.ends_rotation, *other == variable, pending.place)
            };
            match pending.clone().min_by_key(rank) {
                Some((control, _)) if pending.count() > 1 => self.emit_hadamard(control),
                _ => index += 1,
            }
        }
    }

    /// Emits every term that has `variable` in it.
    fn emit_terms(&mut self, variable: Qubit) {
        self.leave_one_hadamard_per_term(variable);
        self.finish_rotation(variable);
        let mut products = SmallVec::<[Ones; 8]>::from_slice(self.polynomial.products_with(variable));
        // A phase on the qubit alone goes last, next to the rotation that it starts.
        products.sort_by_key(|product| product.len() == 1);
        products.into_iter().for_each(|product| self.emit_term(product));
    }

    /// Emits a term with at most one variable with a pending H.
    fn emit_term(&mut self, ones: Ones) {
        let eighths = self.polynomial.remove(ones);
        match ones.iter().copied().find(|&variable| self.has_hadamard(variable)) {
            None => self.out.push(Some(Step::Eighths(ones, eighths))),
            Some(target) if eighths == 4 => {
                self.emit_through_hadamard(target, Step::Flip(ones.without(target), target))
            }
            Some(target) => self
                .emit_through_hadamard(target, Step::controlled(&ones.without(target), target, power_of_not(eighths))),
        }
    }
}

/// H · diag(1, e^{2πi·eighths/8}) · H
fn power_of_not(eighths: u8) -> Matrix2 {
    let phase = eighth_root(eighths);
    let (same, other) = ((1.0 + phase) / 2.0, (1.0 - phase) / 2.0);
    [[same, other], [other, same]]
}
