//! A state as a short sum of product states, with the other qubits as functions of those in superposition.
//!
//! Each qubit that a gate puts in superposition is a variable. The state is Σ_x Σ_terms ∏_i ket_i(x_i) |wires(x)⟩. A
//! phase e^{iθ} on the points of a cube, such as "x is zero", adds (e^{iθ} − 1) times each term cut down to that cube.
//! So amplitude amplification over n qubits takes a few terms, whatever n is.

use super::Amplitude;
use super::diagram::{Cube, Diagrams, FALSE, Function, TRUE};
use super::program::{Instruction, Program, Site};
use super::rule::{BASIS, Ket};
use crate::circuit::{Matrix2, Qubit};
use crate::simulator::step::{NOT, eighth_root, nearest_eighths};
use dashu_base::BitTest;
use dashu_int::UBig;
use num_complex::Complex64;
use smallvec::SmallVec;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const ROUNDING: f64 = 1e-13;
const MOST_TERMS: usize = 2048;
const MOST_CUBES: usize = 64;
/// The diagrams are kept from one input to the next until they have half this size.
const LARGEST_DIAGRAMS: usize = 1 << 23;

#[derive(Clone)]
struct Term {
    factor: Complex64,
    /// One for each variable.
    kets: Vec<Ket>,
}

/// A number of eighths of a turn at each point, by its three binary digits.
#[derive(Default)]
struct Count([Function; 3]);

impl Count {
    fn add(&mut self, diagrams: &mut Diagrams, condition: Function, eighths: u8) {
        for lowest in (0..3).filter(|digit| eighths >> digit & 1 == 1) {
            let mut carry = condition;
            for digit in &mut self.0[lowest..] {
                (*digit, carry) = (diagrams.xor(*digit, carry), diagrams.and(*digit, carry));
            }
        }
    }

    fn at(&self, diagrams: &Diagrams, point: impl Fn(Qubit) -> bool) -> u8 {
        (0..3).map(|digit| u8::from(diagrams.value(self.0[digit], &point)) << digit).sum()
    }
}

/// Its methods return `None` where the state would leave this form.
#[derive(Default)]
struct ProductSum {
    negligible: f64,
    diagrams: Diagrams,
    wires: Vec<Function>,
    /// The qubit of each variable, and the variable of each such qubit. A diagram names a variable by its qubit.
    variables: Vec<Qubit>,
    places: BTreeMap<Qubit, usize>,
    terms: Vec<Term>,
    /// The qubits whose wire may depend on a variable other than their own.
    dependent: BTreeSet<Qubit>,
    /// Phases wait until a gate needs them, since most cancel first. Each acts on the points where a function holds.
    eighths: BTreeMap<Function, u8>,
    factors: BTreeMap<Function, Complex64>,
}

/// The state after a program's last branching gate, for one input after another.
///
/// The gates from the first branching one on take the time, and often read only a few qubits, such as a count. They are run
/// again only when those have other values.
pub struct Preparation<'a> {
    program: &'a Program,
    branching: Range<usize>,
    /// For each qubit, whether those gates have it.
    is_used: Vec<bool>,
    /// The basis state before them, and the state after them.
    before: ProductSum,
    after: ProductSum,
}

impl<'a> Preparation<'a> {
    /// `branching` has all the gates that branch. Terms whose norm is below `negligible` are dropped.
    pub fn new(program: &'a Program, branching: Range<usize>, qubits: usize, negligible: f64) -> Self {
        let mut is_used = vec![false; qubits + 1];
        let used = program.instructions[branching.clone()].iter().flat_map(|instruction| program.qubits(instruction));
        used.for_each(|qubit| is_used[qubit] = true);
        Self { program, branching, is_used, before: ProductSum::new(0.0), after: ProductSum::new(negligible) }
    }

    /// `None` if the state is no short sum of product states.
    pub fn prepare(&mut self, input: &UBig) -> Option<()> {
        let previous = std::mem::take(&mut self.before.wires);
        self.before.restart((0..self.is_used.len() - 1).map(|qubit| Function::from(input.bit(qubit))).chain([TRUE]));
        self.before.run(self.program, 0..self.branching.start)?;
        let (wires, is_used) = (&self.before.wires, &self.is_used);
        let is_alike = |qubit: usize| !is_used[qubit] || previous.get(qubit) == Some(&wires[qubit]);
        if (0..wires.len()).all(is_alike) && self.after.diagrams.size() < LARGEST_DIAGRAMS {
            (0..wires.len()).filter(|qubit| !is_used[*qubit]).for_each(|qubit| self.after.wires[qubit] = wires[qubit]);
            return Some(());
        }
        self.after.restart(wires.iter().copied());
        self.after.run(self.program, self.branching.clone())
    }

    /// The amplitude of the basis state with these bits.
    pub fn amplitude(&mut self, bit: impl Fn(usize) -> bool) -> Amplitude {
        let mut amplitude = self.after.amplitude(bit);
        amplitude.multiply(self.before.terms[0].factor);
        amplitude
    }
}

impl ProductSum {
    fn new(negligible: f64) -> Self {
        Self { negligible, ..Self::default() }
    }

    /// Starts again from a basis state.
    fn restart(&mut self, wires: impl Iterator<Item = Function>) {
        let diagrams = Some(std::mem::take(&mut self.diagrams)).filter(|old| old.size() < LARGEST_DIAGRAMS / 2);
        *self = Self {
            diagrams: diagrams.unwrap_or_default(),
            wires: wires.collect(),
            terms: vec![Term { factor: Complex64::ONE, kets: Vec::new() }],
            ..Self::new(self.negligible)
        };
    }

    fn run(&mut self, program: &Program, range: Range<usize>) -> Option<()> {
        for instruction in &program.instructions[range] {
            match *instruction {
                Instruction::Flip(controls, target) => {
                    let all = self.all(&controls);
                    self.flip(all, target);
                }
                Instruction::Eighths(controls, eighths) => {
                    let all = self.all(&controls);
                    self.turn(all, eighths);
                }
                Instruction::Site(index) => self.cross(&program.sites[index as usize])?,
            }
            (self.diagrams.size() < LARGEST_DIAGRAMS).then_some(())?;
        }
        Some(())
    }

    /// The amplitude of the basis state with these bits.
    fn amplitude(&mut self, bit: impl Fn(usize) -> bool) -> Amplitude {
        let mut points = TRUE;
        for qubit in 0..self.wires.len() - 1 {
            let agrees = self.diagrams.equals(self.wires[qubit], bit(qubit));
            points = self.diagrams.and(points, agrees);
        }
        // The wires are a one-to-one function of the variables.
        let Some(point) = self.diagrams.cubes(points, true, 1).and_then(|mut cubes| cubes.pop()) else {
            return Amplitude::ZERO;
        };
        let point: BTreeMap<Qubit, bool> = point.into_iter().collect();
        let holds = |function: Function| self.diagrams.value(function, |variable| point[&variable]);
        let eighths =
            self.eighths.iter().filter(|(function, _)| holds(**function)).fold(0, |sum, (_, k)| (sum + k) % 8);
        let factors = self.factors.iter().filter(|(function, _)| holds(**function)).map(|(_, factor)| factor);
        let waiting = eighth_root(eighths) * factors.product::<Complex64>();
        let values: Vec<usize> = self.variables.iter().map(|variable| usize::from(point[variable])).collect();
        let value = |term: &Term| {
            let mut product = Amplitude { mantissa: term.factor * waiting, exponent: 0 };
            term.kets.iter().zip(&values).for_each(|(ket, value)| product.multiply(ket[*value]));
            product
        };
        Amplitude::sum(&self.terms.iter().map(value).collect::<Vec<_>>())
    }

    fn all(&mut self, controls: &[Qubit]) -> Function {
        controls.iter().fold(TRUE, |all, control| self.diagrams.and(all, self.wires[*control as usize]))
    }

    fn flip(&mut self, condition: Function, target: Qubit) {
        let wire = &mut self.wires[target as usize];
        *wire = self.diagrams.xor(*wire, condition);
        if condition > TRUE {
            match *wire <= TRUE || self.diagrams.is_literal(*wire, target) {
                true => self.dependent.remove(&target),
                false => self.dependent.insert(target),
            };
        }
    }

    fn turn(&mut self, condition: Function, eighths: u8) {
        if condition == TRUE {
            self.terms.iter_mut().for_each(|term| term.factor *= eighth_root(eighths));
        } else if condition != FALSE {
            let sum = (self.eighths.remove(&condition).unwrap_or(0) + eighths) % 8;
            self.eighths.extend((sum != 0).then_some((condition, sum)));
        }
    }

    fn multiply(&mut self, condition: Function, factor: Complex64) {
        // A function and its negation share an entry.
        let (condition, factor) = match self.diagrams.value(condition, |_| false) {
            true => {
                self.terms.iter_mut().for_each(|term| term.factor *= factor);
                (self.diagrams.not(condition), factor.inv())
            }
            false => (condition, factor),
        };
        if condition != FALSE && (factor - 1.0).l1_norm() >= ROUNDING {
            *self.factors.entry(condition).or_insert(Complex64::ONE) *= factor;
        }
    }

    fn cross(&mut self, site: &Site) -> Option<()> {
        let (target, mut phases) = (site.target, Vec::new());
        let controls: SmallVec<[Function; 8]> =
            site.controls.iter().map(|control| self.wires[*control as usize]).collect();
        for case in &site.cases {
            let condition = self.matching(controls.iter().copied(), case.pattern);
            match &case.gate {
                _ if condition == FALSE => {}
                None => self.wires[target as usize] = (self.wires[target as usize] <= TRUE).then_some(FALSE)?,
                Some(gate) if case.is_classical => {
                    let flips = gate[0][1].norm() > gate[0][0].norm();
                    self.flip(if flips { condition } else { FALSE }, target);
                    let factor = |after: usize| gate[after][after ^ usize::from(flips)];
                    for after in [0, 1] {
                        let holds = self.diagrams.equals(self.wires[target as usize], after == 1);
                        phases.push((self.diagrams.and(condition, holds), factor(after)));
                    }
                }
                Some(gate) => {
                    self.multiply_all(std::mem::take(&mut phases));
                    self.isolate(target)?;
                    self.apply(condition, target, gate)?;
                }
            }
        }
        self.multiply_all(phases);
        Some(())
    }

    /// The conditions are disjoint. Eighths of a turn go to their count, where they cancel, and equal rests are joined.
    fn multiply_all(&mut self, phases: Vec<(Function, Complex64)>) {
        let mut rests: Vec<(Function, Complex64)> = Vec::new();
        for (condition, factor) in phases.into_iter().filter(|(condition, _)| *condition != FALSE) {
            let eighths = nearest_eighths(factor);
            self.turn(condition, eighths);
            let rest = factor * eighth_root(eighths).conj();
            match rests.iter_mut().find(|(_, known)| (known - rest).l1_norm() < ROUNDING) {
                Some((joined, _)) => *joined = self.diagrams.xor(*joined, condition),
                None => rests.push((condition, rest)),
            }
        }
        rests.into_iter().for_each(|(condition, rest)| self.multiply(condition, rest));
    }

    /// Applies a gate to a variable's kets, on the points where a function of the others holds.
    fn apply(&mut self, condition: Function, target: Qubit, gate: &Matrix2) -> Option<()> {
        if condition == FALSE {
            return Some(());
        }
        let place = self.places[&target];
        let mut unchanged = Vec::new();
        if condition != TRUE {
            (!self.diagrams.depends_on(condition, target)).then_some(())?;
            unchanged = self.cut(&self.diagrams.cubes(condition, false, MOST_TERMS)?)?;
            self.terms = self.cut(&self.diagrams.cubes(condition, true, MOST_TERMS)?)?;
        }
        for term in &mut self.terms {
            let ket = term.kets[place];
            term.kets[place] = gate.map(|row| row[0] * ket[0] + row[1] * ket[1]);
        }
        self.terms.append(&mut unchanged);
        Some(())
    }

    /// Makes the qubit's wire its variable, with nothing else depending on it.
    fn isolate(&mut self, qubit: Qubit) -> Option<()> {
        if !self.places.contains_key(&qubit) {
            self.terms.iter_mut().for_each(|term| term.kets.push(BASIS[0]));
            self.places.insert(qubit, self.variables.len());
            self.variables.push(qubit);
            let own = self.diagrams.literal(qubit, true);
            self.wires[qubit as usize] = self.diagrams.xor(self.wires[qubit as usize], own);
        }
        let is_shared = |other: &Qubit| *other != qubit && self.diagrams.depends_on(self.wires[*other as usize], qubit);
        (!self.dependent.iter().any(is_shared)).then_some(())?;
        self.take_eighths(qubit);
        let due: Vec<_> =
            self.factors.extract_if(.., |function, _| self.diagrams.depends_on(*function, qubit)).collect();
        due.into_iter().try_for_each(|(function, factor)| self.apply_factor(function, factor))?;
        // The wire is the variable XOR a function of the others. The kets take that over.
        let own = self.diagrams.literal(qubit, true);
        let offset = self.diagrams.xor(self.wires[qubit as usize], own);
        self.apply(offset, qubit, &NOT)?;
        self.wires[qubit as usize] = own;
        self.dependent.remove(&qubit);
        Some(())
    }

    /// Moves the eighths that depend on a variable to its kets and to the factors.
    fn take_eighths(&mut self, variable: Qubit) {
        let mut count = Count::default();
        let due: Vec<_> =
            self.eighths.extract_if(.., |function, _| self.diagrams.depends_on(*function, variable)).collect();
        if due.is_empty() {
            return;
        }
        due.into_iter().for_each(|(function, eighths)| count.add(&mut self.diagrams, function, eighths));
        // Mostly it has a phase of its own, which is read off at a point that is in no way special.
        let [zero, one] = [false, true].map(|value| {
            count.at(&self.diagrams, |other| if other == variable { value } else { super::mix(other.into()) & 1 == 1 })
        });
        let (own, place) = (one.wrapping_sub(zero) % 8, self.places[&variable]);
        self.terms.iter_mut().for_each(|term| term.kets[place][1] *= eighth_root(own));
        let is_set = self.diagrams.literal(variable, true);
        count.add(&mut self.diagrams, is_set, 8 - own);
        // The simpler half can go on waiting.
        let halves = [false, true].map(|value| count.0.map(|digit| self.diagrams.restrict(digit, variable, value)));
        let is_second =
            halves[0] != halves[1] && self.diagrams.node_count(&halves[1]) < self.diagrams.node_count(&halves[0]);
        for (function, eighths) in halves[usize::from(is_second)].into_iter().zip([1, 2, 4]) {
            self.turn(function, eighths);
            count.add(&mut self.diagrams, function, 8 - eighths);
        }
        for eighths in (1..8).filter(|_| halves[0] != halves[1]) {
            let condition = self.matching(count.0.into_iter(), eighths.into());
            self.multiply(condition, eighth_root(eighths));
        }
    }

    /// "Function i has the value of bit i of the pattern."
    fn matching(&mut self, functions: impl Iterator<Item = Function>, pattern: usize) -> Function {
        functions.enumerate().fold(TRUE, |all, (place, function)| {
            let agrees = self.diagrams.equals(function, pattern >> place & 1 == 1);
            self.diagrams.and(all, agrees)
        })
    }

    fn apply_factor(&mut self, function: Function, factor: Complex64) -> Option<()> {
        if (factor - 1.0).norm() < ROUNDING {
            return Some(());
        }
        let covers = [true, false].map(|value| Some((self.diagrams.cubes(function, value, MOST_CUBES)?, value)));
        let (cubes, value) = covers.into_iter().flatten().min_by_key(|(cubes, _)| cubes.len())?;
        if let [cube] = &cubes[..]
            && let [(variable, side)] = cube[..]
        {
            let (place, side) = (self.places[&variable], usize::from(side == value));
            self.terms.iter_mut().for_each(|term| term.kets[place][side] *= factor);
            return Some(());
        }
        let (everywhere, on_cubes) = if value { (Complex64::ONE, factor - 1.0) } else { (factor, 1.0 - factor) };
        let mut added = self.cut(&cubes)?;
        added.iter_mut().for_each(|term| term.factor *= on_cubes);
        added.retain(|term| term.factor.norm() >= self.negligible);
        self.terms.iter_mut().for_each(|term| term.factor *= everywhere);
        self.terms.append(&mut added);
        Some(())
    }

    /// Each term on each cube, unless nothing but rounding is left of it there. Equal parts are added up.
    fn cut(&self, cubes: &[Cube]) -> Option<Vec<Term>> {
        let mut parts: Vec<Term> = Vec::new();
        for cube in cubes {
            let (first, places) =
                (parts.len(), cube.iter().map(|(variable, value)| (self.places[variable], usize::from(*value))));
            let places: Vec<(usize, usize)> = places.collect();
            let is_left =
                |term: &&Term| places.iter().all(|&(place, value)| term.kets[place][value].l1_norm() > ROUNDING);
            for mut part in self.terms.iter().filter(is_left).cloned() {
                for &(place, value) in &places {
                    part.factor *= std::mem::replace(&mut part.kets[place], BASIS[value])[value];
                }
                match parts[first..].iter_mut().find(|other| other.kets == part.kets) {
                    Some(other) => other.factor += part.factor,
                    None => parts.push(part),
                }
            }
            (parts.len() + self.terms.len() <= MOST_TERMS).then_some(())?;
        }
        Some(parts)
    }
}
