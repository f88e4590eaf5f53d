//! Taking back what phase folding has moved from one Toffoli to another.
//!
//! Folding merges two T gates that turn about the same Pauli operator, so the first Toffoli can be left with a rotation
//! about X that a later one undoes. Its target is then in superposition while other gates read it. Moving that rotation
//! on, through the Clifford gates between the two, makes both classical again.

use super::regroup::Placed;
use crate::circuit::Qubit;
use crate::simulator::step::{Mux, Step, eighth_root};
use num_complex::Complex64;
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::collections::BTreeMap;

/// A rotation that has spread further, or met more gates, is a real one.
const WIDEST: usize = 6;
const FURTHEST: usize = 1 << 12;

type Qubits = SmallVec<[Qubit; 8]>;

/// e^{iπ·`eighths`·P/8}, for the Pauli operator P = i^`power`·X_`xs`·Z_`zs`.
pub struct Rotation {
    eighths: i8,
    power: u8,
    xs: Qubits,
    zs: Qubits,
}

fn toggle(set: &mut Qubits, qubit: Qubit) {
    match set.iter().position(|member| *member == qubit) {
        Some(at) => drop(set.remove(at)),
        None => set.push(qubit),
    }
}

impl Rotation {
    /// About X on `target`, with the sign of the parity of `controls`.
    pub fn about_x(target: Qubit, controls: Qubits, eighths: i8) -> Self {
        Self { eighths, power: 0, xs: smallvec::smallvec![target], zs: controls }
    }

    pub fn controls(&self) -> &[Qubit] {
        &self.zs
    }

    /// Becomes the rotation that does after `step` what this one does before it; `None` if there is none.
    fn pass(&mut self, step: &Step) -> Option<()> {
        let has_x = |qubit: &Qubit| self.xs.contains(qubit);
        let (reads_x, target) = (step.controls().iter().any(has_x), step.target());
        let (x, z) = (target.as_ref().is_some_and(has_x), target.is_some_and(|target| self.zs.contains(&target)));
        match step {
            _ if !reads_x && !x && !z => {}
            Step::Flip(ones, _) if ones.is_empty() => self.power += 2 * u8::from(z),
            Step::Flip(ones, target) if ones.len() == 1 => {
                [(reads_x, &mut self.xs, *target), (z, &mut self.zs, ones[0])]
                    .into_iter()
                    .filter(|(spreads, ..)| *spreads)
                    .for_each(|(_, set, qubit)| toggle(set, qubit));
            }
            // S·X·S† = i·X·Z
            Step::Eighths(ones, eighths) if ones.len() == 1 && eighths % 2 == 0 => {
                self.power += eighths / 2;
                if eighths % 4 == 2 {
                    toggle(&mut self.zs, ones[0]);
                }
            }
            Step::Eighths(ones, 4) if ones.len() == 2 => {
                let [first, second] = [ones[0], ones[1]].map(|qubit| has_x(&qubit));
                self.power += 2 * u8::from(first && second);
                [(first, ones[1]), (second, ones[0])]
                    .into_iter()
                    .filter(|(x, _)| *x)
                    .for_each(|(_, other)| toggle(&mut self.zs, other));
            }
            Step::Mux(mux) if mux.is_hadamard() && x && z => self.power += 2,
            Step::Mux(mux) if mux.is_hadamard() => {
                [&mut self.xs, &mut self.zs].into_iter().for_each(|set| toggle(set, mux.target))
            }
            _ => return None,
        }
        self.power %= 4;
        (self.xs.len().max(self.zs.len()) <= WIDEST).then_some(())
    }

    /// The diagonal rotation as a gate on one of its qubits, up to a global phase.
    fn into_mux(self, target: Qubit) -> Mux {
        let odd = eighth_root((if self.power == 0 { -self.eighths } else { self.eighths }).rem_euclid(8) as u8);
        let controls: Qubits = self.zs.into_iter().filter(|qubit| *qubit != target).collect();
        let entry = |parity: u32| if parity % 2 == 1 { odd } else { Complex64::ONE };
        let case = |pattern: u32| {
            let parity = pattern.count_ones();
            [[entry(parity), Complex64::ZERO], [Complex64::ZERO, entry(parity + 1)]]
        };
        Mux { cases: (0..1 << controls.len()).map(case).collect(), controls, target }
    }
}

/// Rotations that have been moved on to where they are diagonal, by the step that they follow.
pub struct Moved<'a> {
    steps: &'a [Placed],
    /// For each qubit, the steps that act on it. It is made when first needed.
    uses: OnceCell<Vec<Vec<u32>>>,
    qubits: usize,
    arrived: BTreeMap<usize, Vec<Rotation>>,
}

impl<'a> Moved<'a> {
    pub fn new(steps: &'a [Placed], qubits: usize) -> Self {
        Self { steps, uses: OnceCell::new(), qubits, arrived: BTreeMap::new() }
    }

    fn next_use(&self, qubit: Qubit, after: usize) -> Option<usize> {
        let index = || {
            let mut uses = vec![Vec::new(); self.qubits];
            for (at, (step, _)) in (0..).zip(self.steps) {
                step.controls().iter().chain(&step.target()).for_each(|qubit| uses[*qubit as usize].push(at));
            }
            uses
        };
        let uses = &self.uses.get_or_init(index)[qubit as usize];
        uses.get(uses.partition_point(|at| *at as usize <= after)).map(|at| *at as usize)
    }

    /// The first place where the rotation is diagonal, unless a gate that does not commute with it comes first.
    fn landing(&self, mut rotation: Rotation, mut at: usize) -> Option<(usize, Rotation)> {
        for _ in 0..FURTHEST {
            let next = rotation.xs.iter().chain(&rotation.zs).filter_map(|qubit| self.next_use(*qubit, at)).min()?;
            let commutes =
                |other: &Rotation| other.zs.iter().filter(|qubit| rotation.xs.contains(qubit)).count() % 2 == 0;
            self.arrived.range(at..next).flat_map(|(_, others)| others).all(commutes).then_some(())?;
            rotation.pass(&self.steps[next].0)?;
            if rotation.xs.is_empty() {
                return Some((next, rotation));
            }
            at = next;
        }
        None
    }

    /// Moves all of some commuting rotations that follow step `at`, or none.
    pub fn try_move(&mut self, rotations: Vec<Rotation>, at: usize) -> bool {
        let landings: Option<Vec<_>> = rotations.into_iter().map(|rotation| self.landing(rotation, at)).collect();
        let keep = |(place, rotation)| self.arrived.entry(place).or_default().push(rotation);
        landings.map(|landings| landings.into_iter().for_each(keep)).is_some()
    }

    /// The gates that follow step `at`, which is an H on `target`.
    pub fn take(&mut self, at: usize, target: Qubit) -> impl Iterator<Item = Mux> + use<> {
        self.arrived.remove(&at).into_iter().flatten().map(move |rotation| rotation.into_mux(target))
    }
}
