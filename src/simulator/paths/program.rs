//! The steps of a circuit in the compact form that paths run through.

use super::rule::{BASIS, Rule};
use super::{Endpoints, Straightened};
use crate::circuit::{IDENTITY, Matrix2, Qubit};
use crate::simulator::step::{Mux, Ones, Step};
use std::ops::Range;

/// A missing control is the word of ones that follows the qubits.
#[derive(Clone, Copy)]
pub enum Instruction {
    Flip([Qubit; 2], Qubit),
    Eighths([Qubit; 3], u8),
    /// The index of a site.
    Site(u32),
}

/// A step that needs work on each path's amplitude: a one-qubit gate chosen by controls, or a discard.
pub struct Site {
    pub controls: Vec<Qubit>,
    pub target: Qubit,
    /// Those that are not the identity.
    pub cases: Vec<Case>,
    /// The target's value before a case that has no rule yet, as a first guess.
    pub guess: bool,
}

pub struct Case {
    /// Bit i is control i.
    pub pattern: usize,
    /// `None` for a discard.
    pub gate: Option<Matrix2>,
    pub rule: Option<Rule>,
    /// Whether the gate is taken to keep basis states apart.
    pub is_classical: bool,
}

impl Site {
    pub fn branches(&self) -> bool {
        self.cases.iter().any(|case| case.gate.is_some() && !case.is_classical)
    }

    /// Those of `lanes` that take the case.
    #[inline]
    pub fn taking(&self, case: &Case, words: &[u64], lanes: u64) -> u64 {
        let wanted = |place: usize| (case.pattern as u64 >> place & 1).wrapping_neg();
        self.controls
            .iter()
            .enumerate()
            .fold(lanes, |lanes, (place, qubit)| lanes & !(words[*qubit as usize] ^ wanted(place)))
    }
}

pub struct Program {
    pub instructions: Vec<Instruction>,
    pub sites: Vec<Site>,
}

impl Program {
    /// It has the rules that need no simulation: of classical gates, and of targets that are still zero.
    pub fn new(circuit: &Straightened, endpoints: &Endpoints) -> Self {
        let mut program = Self { instructions: Vec::with_capacity(circuit.steps.len()), sites: Vec::new() };
        let mut is_zero: Vec<bool> = vec![true; circuit.qubits];
        endpoints.input_qubits.iter().for_each(|qubit| is_zero[*qubit as usize] = false);
        let control = |ones: &Ones, place: usize| ones.get(place).copied().unwrap_or(circuit.qubits as Qubit);
        for step in &circuit.steps {
            let starts_zero = step.target().is_some_and(|target| is_zero[target as usize]);
            match step {
                Step::Flip(ones, target) => {
                    program.instructions.push(Instruction::Flip([0, 1].map(|place| control(ones, place)), *target))
                }
                Step::Eighths(ones, eighths) => program
                    .instructions
                    .push(Instruction::Eighths([0, 1, 2].map(|place| control(ones, place)), *eighths)),
                Step::Phase(ones, _) => {
                    ones.last().into_iter().for_each(|last| program.add_gate(&step.clone().into_mux(*last), false))
                }
                Step::Mux(mux) => program.add_gate(mux, starts_zero),
                &Step::Discard { qubit, .. } => program.add(
                    Vec::new(),
                    qubit,
                    vec![Case { pattern: 0, gate: None, rule: None, is_classical: false }],
                ),
            }
            step.target()
                .into_iter()
                .for_each(|target| is_zero[target as usize] = matches!(step, Step::Discard { .. }));
        }
        program
    }

    /// The word of ones may be among them.
    pub fn qubits<'a>(&'a self, instruction: &'a Instruction) -> impl Iterator<Item = usize> + Clone {
        let (controls, target) = match instruction {
            Instruction::Flip(controls, target) => (&controls[..], Some(target)),
            Instruction::Eighths(controls, _) => (&controls[..], None),
            Instruction::Site(index) => {
                (&self.sites[*index as usize].controls[..], Some(&self.sites[*index as usize].target))
            }
        };
        controls.iter().chain(target).map(|qubit| *qubit as usize)
    }

    /// Moves each instruction before or after all gates that branch, unless it lies between two on its qubits. Returns the
    /// range of the rest. The circuit has `qubits` qubits.
    pub fn gather_branching(&mut self, qubits: usize) -> Range<usize> {
        // Whether each instruction, in the order given, is reached from a gate that branches.
        let cone = |instructions: &mut dyn Iterator<Item = &Instruction>| {
            let mut is_reached = vec![false; qubits];
            let reaches = |instruction: &Instruction| {
                let own = self.qubits(instruction).filter(|qubit| *qubit < qubits);
                let branches =
                    matches!(instruction, Instruction::Site(index) if self.sites[*index as usize].branches());
                let is_inside = branches || own.clone().any(|qubit| is_reached[qubit]);
                own.for_each(|qubit| is_reached[qubit] |= is_inside);
                is_inside
            };
            Vec::from_iter(instructions.map(reaches))
        };
        let (follows, precedes) = (cone(&mut self.instructions.iter()), cone(&mut self.instructions.iter().rev()));
        let mut parts: [Vec<Instruction>; 3] = Default::default();
        for ((instruction, follows), precedes) in self.instructions.iter().zip(follows).zip(precedes.into_iter().rev())
        {
            parts[if precedes { usize::from(follows) } else { 2 }].push(*instruction);
        }
        self.instructions = parts.concat();
        parts[0].len()..parts[0].len() + parts[1].len()
    }

    fn add_gate(&mut self, mux: &Mux, starts_zero: bool) {
        let case = |(pattern, gate): (usize, &Matrix2)| {
            let classical = Rule::classical(gate);
            let rule = if starts_zero { Some(Rule::projecting(Some(gate), BASIS[0])) } else { classical };
            Case { pattern, gate: Some(*gate), rule, is_classical: classical.is_some() }
        };
        let cases = mux.cases.iter().enumerate().filter(|(_, gate)| **gate != IDENTITY).map(case).collect();
        self.add(mux.controls.to_vec(), mux.target, cases);
    }

    fn add(&mut self, controls: Vec<Qubit>, target: Qubit, cases: Vec<Case>) {
        self.instructions.push(Instruction::Site(self.sites.len() as u32));
        self.sites.push(Site { controls, target, cases, guess: false });
    }
}
