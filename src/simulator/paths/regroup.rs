//! Regrouping gates by their target, so that a qubit has a definite value between steps wherever the circuit allows it.
//!
//! The gates on a qubit wait in a table until the qubit is read. A lowered Toffoli's table turns out classical, whatever
//! an optimiser has merged at its ends, and a rotation's word is one gate again. If a control changes first, what depends
//! on it is split off as a classical gate that acts before the rest.
//!
//! `lift` has to guess which H belongs to a Toffoli, and is quick because a wrong guess costs it only time. A path cannot
//! cross a wrong guess, so this works from the matrices.

use super::table::{Table, flip_degree};
use super::unfold::{Moved, Rotation};
use crate::circuit::{IDENTITY, Qubit};
use crate::simulator::step::{Mux, Ones, Step};
use smallvec::SmallVec;

/// A table with this many controls sheds what it can before it takes another.
const CROWDED: usize = 4;
const MOST_CONTROLS: usize = 7;

/// A step, with the qubit whose table must take it if that is not left to choose.
pub type Placed = (Step, Option<Qubit>);

/// With `joins`, all gates are regrouped, and else only H and the placed steps. A table within `noise` of a classical one
/// is cut down to that.
pub fn regroup(steps: Vec<Placed>, qubits: usize, joins: bool, noise: f64) -> Vec<Step> {
    let mut regrouper = Regrouper {
        waiting: (0..qubits).map(|_| None).collect(),
        readers: vec![SmallVec::new(); qubits],
        is_unpaired: unpaired_hadamards(&steps, qubits),
        noise,
        time: 0,
        out: Vec::new(),
    };
    let mut moved = Moved::new(&steps, qubits);
    for (at, (step, place)) in steps.iter().enumerate() {
        match (place.or_else(|| regrouper.target_of(step)), step.clone()) {
            (_, Step::Discard { qubit, .. }) => regrouper.discard(qubit),
            (Some(target), step) if step.is_hadamard() => {
                regrouper.push_onto(target, step);
                let arrived: Vec<Mux> = moved.take(at, target).collect();
                if arrived.is_empty() {
                    regrouper.unfold(target, |rotations| moved.try_move(rotations, at));
                }
                arrived.into_iter().for_each(|gate| regrouper.push_onto(target, Step::Mux(Box::new(gate))));
            }
            (Some(target), step) if joins || place.is_some() => regrouper.push_onto(target, step),
            (_, step) => {
                step.controls().iter().chain(&step.target()).for_each(|qubit| regrouper.settle(*qubit));
                regrouper.emit(step);
            }
        }
    }
    (0..qubits as Qubit).for_each(|qubit| regrouper.settle(qubit));
    regrouper.out
}

/// For each H, from the last, whether no T follows before the next H, and an even number of H before its qubit is read.
fn unpaired_hadamards(steps: &[Placed], qubits: usize) -> Vec<bool> {
    let (mut is_even, mut has_t, mut unpaired) = (vec![true; qubits], vec![false; qubits], Vec::new());
    for (step, _) in steps.iter().rev() {
        let Some(target) = step.target().map(|target| target as usize) else {
            step.controls().iter().for_each(|qubit| has_t[*qubit as usize] |= !is_clifford(step));
            continue;
        };
        step.controls()
            .iter()
            .for_each(|control| (is_even[*control as usize], has_t[*control as usize]) = (true, false));
        if step.is_hadamard() {
            unpaired.push(!std::mem::take(&mut has_t[target]) && is_even[target]);
        }
        is_even[target] = !matches!(step, Step::Discard { .. }) && is_even[target] != step.is_hadamard();
    }
    unpaired
}

/// Toffolis aside.
fn is_clifford(step: &Step) -> bool {
    matches!(step, Step::Flip(..) | Step::Eighths(_, 0 | 2 | 4 | 6)) || step.is_hadamard()
}

struct Waiting {
    table: Table,
    /// When it last grew.
    time: u64,
    /// Whether it has shed a Toffoli while inside an H, which is then that Toffoli's own.
    is_toffoli_target: bool,
    /// Whether it holds a controlled rotation, and not merely a Toffoli that is not complete yet.
    has_rotation: bool,
    since_hadamard: Since,
}

/// What a table has taken since its last H.
#[derive(Default)]
struct Since {
    is_unpaired: bool,
    has_t: bool,
    controlled_gates: usize,
    /// Those that are still in the table.
    controls: SmallVec<[Qubit; 8]>,
}

struct Regrouper {
    waiting: Vec<Option<Waiting>>,
    /// For each qubit, the targets whose tables may have it as a control.
    readers: Vec<SmallVec<[Qubit; 4]>>,
    is_unpaired: Vec<bool>,
    noise: f64,
    time: u64,
    out: Vec<Step>,
}

impl Regrouper {
    /// A phase counts the qubit that is in the middle of something as its target.
    fn target_of(&self, step: &Step) -> Option<Qubit> {
        step.target().or_else(|| {
            let busy =
                step.controls().iter().filter_map(|qubit| Some((self.waiting[*qubit as usize].as_ref()?, *qubit)));
            let busy = busy.filter(|(waiting, _)| step.controls().len() == 1 || waiting.table.branches());
            busy.max_by_key(|(waiting, _)| waiting.time).map(|(_, qubit)| qubit)
        })
    }

    fn push_onto(&mut self, target: Qubit, step: Step) {
        let is_t = !is_clifford(&step);
        let gate = step.into_mux(target);
        gate.controls.iter().for_each(|control| self.settle(*control));
        self.make_room(target, &gate.controls);
        // An X stays apart from a rotation after it, which then starts from the value that paths will guess.
        if gate.branches()
            && self.waiting[target as usize].as_mut().is_some_and(|waiting| waiting.table.take_leading_flip())
        {
            self.emit(Step::Flip(Ones::default(), target));
        }
        gate.controls.iter().for_each(|control| self.note_reader(*control, target));
        self.time += 1;
        let waiting = self.waiting[target as usize].get_or_insert_with(|| Waiting {
            table: Table::new(target, self.noise),
            time: 0,
            is_toffoli_target: false,
            has_rotation: false,
            since_hadamard: Since::default(),
        });
        waiting.table.absorb(&gate);
        let starts_rotation = !waiting.has_rotation && gate.branches() && waiting.table.controls_branch();
        waiting.has_rotation |= starts_rotation;
        waiting.time = self.time;
        if gate.is_hadamard() {
            waiting.since_hadamard = Since { is_unpaired: self.is_unpaired.pop() == Some(true), ..Since::default() };
        } else {
            let Since { controls, has_t, controlled_gates, .. } = &mut waiting.since_hadamard;
            (*has_t, *controlled_gates) = (*has_t || is_t, *controlled_gates + usize::from(!gate.controls.is_empty()));
            controls.retain(|control| waiting.table.mux.controls.contains(control));
            controls.extend(gate.controls);
        }
        // A control that is left from before the rotation would not be taken for the next gate's own when it comes again.
        if starts_rotation {
            self.controls(target).into_iter().for_each(|control| _ = self.shed(target, control));
        }
    }

    /// Makes a table classical if all else in it is a rotation that can be moved on.
    fn unfold(&mut self, target: Qubit, mut try_move: impl FnMut(Vec<Rotation>) -> bool) {
        let Some(waiting) = &self.waiting[target as usize] else { return };
        let is_current = |control: &Qubit| self.waiting[*control as usize].is_none();
        let classical = waiting.table.splittings().find_map(|(cases, rotations)| {
            (rotations.iter().flat_map(Rotation::controls).all(is_current) && try_move(rotations)).then_some(cases)
        });
        if let (Some(cases), Some(waiting)) = (classical, &mut self.waiting[target as usize]) {
            (waiting.table.mux.cases, waiting.has_rotation, waiting.is_toffoli_target) = (cases, false, false);
        }
    }

    /// Whatever acts on the qubit alone just before a discard changes nothing.
    fn discard(&mut self, qubit: Qubit) {
        for control in self.controls(qubit) {
            self.shed(qubit, control);
        }
        self.emit_controlled_part(qubit);
        self.waiting[qubit as usize] = None;
        self.emit(Step::Discard { qubit, hadamard: false });
    }

    fn controls(&self, target: Qubit) -> SmallVec<[Qubit; 8]> {
        self.waiting[target as usize].as_ref().map_or_else(SmallVec::new, |waiting| waiting.table.mux.controls.clone())
    }

    fn note_reader(&mut self, control: Qubit, target: Qubit) {
        let readers = &mut self.readers[control as usize];
        if readers.last() != Some(&target) {
            readers.push(target);
        }
    }

    fn make_room(&mut self, target: Qubit, wanted: &[Qubit]) {
        let size = |this: &Self| {
            let own = this.waiting[target as usize].as_ref().map_or(&[][..], |waiting| &waiting.table.mux.controls);
            (own.len(), wanted.iter().filter(|control| !own.contains(control)).count())
        };
        // A lowered rotation has one control, so it is complete when another comes.
        if self.has_rotation(target) && size(self).1 > 0 {
            self.emit_rotation(target);
        }
        if let (own @ CROWDED.., 1..) = size(self) {
            // The latest may belong to a Toffoli that is not complete.
            self.controls(target)[..own - 2].iter().for_each(|control| _ = self.release(target, *control));
        }
        if size(self).0 + size(self).1 > MOST_CONTROLS {
            self.emit_controlled_part(target);
        }
    }

    /// Emits all that waits on the qubit. Classical gates that come before a rotation are kept apart from it.
    fn settle(&mut self, qubit: Qubit) {
        if self.waiting[qubit as usize].as_ref().is_some_and(|waiting| waiting.table.branches()) {
            self.release_oldest(qubit);
        }
        if let Some(Waiting { table, .. }) = self.waiting[qubit as usize].take() {
            table.steps(table.mux.clone()).into_iter().for_each(|step| self.emit(step));
        }
    }

    fn has_rotation(&self, target: Qubit) -> bool {
        self.waiting[target as usize].as_ref().is_some_and(|waiting| waiting.has_rotation)
    }

    fn emit_rotation(&mut self, target: Qubit) {
        self.release_oldest(target);
        self.emit_controlled_part(target);
    }

    fn release_oldest(&mut self, target: Qubit) {
        _ = self.controls(target).into_iter().all(|control| self.release(target, control));
    }

    /// Takes a control out of a table by classical gates, or after a real superposition has been made or unmade.
    fn release(&mut self, target: Qubit, control: Qubit) -> bool {
        let Some(waiting) = &mut self.waiting[target as usize] else { return true };
        let since = &waiting.since_hadamard;
        let is_plain = since.is_unpaired && !since.has_t && since.controls.contains(&control);
        let is_inside_toffoli = waiting.is_toffoli_target || (since.has_t && since.controlled_gates > 0);
        if !is_inside_toffoli
            && waiting.table.reference_branches()
            && let Some(first) = waiting.table.take_leading_gate(if is_plain { 1 } else { 2 })
        {
            waiting.has_rotation = false;
            self.emit_part(target, first);
        }
        self.shed(target, control)
    }

    fn shed(&mut self, target: Qubit, control: Qubit) -> bool {
        let Some(waiting) = &mut self.waiting[target as usize] else { return true };
        let Some(gate) = waiting.table.eliminate(control) else {
            return !waiting.table.mux.controls.contains(&control);
        };
        waiting.is_toffoli_target = waiting.table.branches() && (waiting.is_toffoli_target || flip_degree(&gate) > 1);
        waiting.has_rotation = waiting.has_rotation && waiting.table.controls_branch();
        self.emit_part(target, gate);
        true
    }

    fn emit_controlled_part(&mut self, target: Qubit) {
        if let Some(waiting) =
            self.waiting[target as usize].as_mut().filter(|waiting| !waiting.table.mux.controls.is_empty())
        {
            let gate = waiting.table.eliminate_all();
            waiting.has_rotation = false;
            self.emit_part(target, gate);
        }
    }

    fn emit_part(&mut self, target: Qubit, gate: Mux) {
        let table = &self.waiting[target as usize].as_ref().expect("the part comes from a table").table;
        table.steps(gate).into_iter().for_each(|step| self.emit(step));
    }

    /// Frees a table of a control that `step` is about to change. False if the table must be moved past the step instead.
    fn free(&mut self, target: Qubit, control: Qubit, step: &Step) -> bool {
        if self.has_rotation(target) {
            self.emit_rotation(target);
            return true;
        }
        if self.release(target, control) {
            return true;
        }
        // No Toffoli changes a control after one CX. This is a controlled H whose last H has moved on, or has cancelled.
        if self.waiting[target as usize].as_ref().is_some_and(|waiting| waiting.since_hadamard.controlled_gates == 1) {
            self.emit_rotation(target);
            return true;
        }
        // A Toffoli whose T gates were merged with a later one's is complete only with that one.
        self.controls(target).into_iter().for_each(|other| _ = self.shed(target, other));
        let left = self.controls(target);
        let can_wait =
            left.len() + 2 <= MOST_CONTROLS && matches!(step, Step::Flip(ones, _) if !ones.contains(&target));
        if left.contains(&control) && !can_wait {
            self.emit_controlled_part(target);
        }
        !self.controls(target).contains(&control)
    }

    /// Tables that read the step's target go first, or are rewritten for its new value.
    fn emit(&mut self, step: Step) {
        let is_diagonal = |mux: &Mux| mux.cases.iter().all(|case| case[0][1] == IDENTITY[0][1]);
        let mut rewritten = SmallVec::<[Qubit; 4]>::new();
        if let Some(changed) = step.target().filter(|_| !matches!(&step, Step::Mux(mux) if is_diagonal(mux))) {
            // Freeing one table can make another a reader.
            while let Some(reader) = self.readers[changed as usize].pop() {
                let reads = self.controls(reader).contains(&changed) && !rewritten.contains(&reader);
                if reads && !self.free(reader, changed, &step) {
                    rewritten.push(reader);
                }
            }
        }
        if let Step::Flip(ones, changed) = step {
            for reader in rewritten {
                if let Some(waiting) = self.waiting[reader as usize]
                    .as_mut()
                    .filter(|waiting| waiting.table.mux.controls.contains(&changed))
                {
                    waiting.table.substitute(ones, changed);
                    ones.iter().chain([&changed]).for_each(|control| self.note_reader(*control, reader));
                }
            }
        }
        self.out.push(step);
    }
}
