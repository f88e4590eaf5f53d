//! The result of compiling.

use crate::circuit::{Angle, Bit, Circuit, Cost, Counts, Op, Qubit, depth};
use crate::qasm::{self, Header, Style};
use std::io;

/// An optimised circuit in its target's basis.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub(crate) circuit: Circuit,
    pub(crate) header: Header,
    /// Further lines for the header; `None` to write no header.
    pub(super) header_lines: Option<Vec<String>>,
    pub(super) notes: Vec<String>,
    /// How many of the notes, at their end, are warnings.
    pub(super) warnings: usize,
    pub(super) decimals: Option<usize>,
    pub(super) unoptimised: (usize, Counts),
}

/// One statement of a compiled circuit. Qubits and bits are numbered through their registers, in order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text names its fields")]
pub enum Step {
    /// The gate `name` of `stdgates.inc`. Of the `qubits`, the controls come first.
    Gate { name: &'static str, qubits: Vec<usize>, angle: Option<f64> },
    /// Measures `qubit` into `bit`.
    Measure { qubit: usize, bit: usize },
    /// Sets `qubit` to zero.
    Reset { qubit: usize },
    /// No pass moves a gate across it on these `qubits`, or assumes anything about them after it.
    Barrier { qubits: Vec<usize> },
    /// `then` if each bit of `condition` has its value, and else `otherwise`.
    If { condition: Vec<(usize, bool)>, then: Vec<Step>, otherwise: Vec<Step> },
}

impl Compiled {
    /// Streams the OpenQASM text, with a header that `verify` can read.
    pub fn write_qasm(&self, mut out: impl io::Write) -> io::Result<()> {
        qasm::write(
            &mut out,
            &self.circuit,
            &self.header,
            Style { notes: self.header_lines.as_deref(), decimals: self.decimals },
        )
    }

    /// The OpenQASM text.
    pub fn to_qasm(&self) -> String {
        let mut text = Vec::new();
        self.write_qasm(&mut text).expect("writing to memory cannot fail");
        String::from_utf8(text).expect("the writer writes text")
    }

    /// All qubits, work included.
    pub fn qubits(&self) -> usize {
        self.circuit.qubits()
    }

    /// The gates of the text, with `gate` definitions expanded.
    pub fn counts(&self) -> Counts {
        Counts::of(&self.circuit.body)
    }

    /// The longest chain of steps that share a qubit or a bit.
    pub fn depth(&self) -> u64 {
        depth(&self.circuit, Cost::STEPS)
    }

    /// The sum of all approximations, the rounding of printed angles included. The published reflection has none.
    pub fn error_bound(&self) -> Option<f64> {
        self.header.error_bound
    }

    /// Choices and warnings that the user should see, such as the sampler that was picked.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Those of the notes that say where the user may have meant something else.
    pub fn warnings(&self) -> &[String] {
        &self.notes[self.notes.len() - self.warnings..]
    }

    /// The same circuit, written with no comments. `verify` cannot check that text.
    pub fn without_header(&self) -> Self {
        Self { header_lines: None, ..self.clone() }
    }

    /// The qubits and the gates before any pass.
    pub fn unoptimised(&self) -> (usize, Counts) {
        self.unoptimised
    }

    /// The name and the length of each register of qubits, in order.
    pub fn registers(&self) -> Vec<(String, usize)> {
        qasm::qubit_registers(&self.circuit)
    }

    /// The same for bits.
    pub fn bit_registers(&self) -> Vec<(String, usize)> {
        let registers = qasm::bit_registers(&self.circuit, self.header.target.qasm);
        registers.into_iter().map(|register| (register.name, register.len)).collect()
    }

    /// The statements of the text, with `gate` definitions expanded, for building the circuit in another toolkit.
    pub fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut lister = Lister { circuit: &self.circuit, spread_place: 0 };
        lister.push(self.circuit.body.ops(), &Vec::from_iter(0..self.qubits()), &mut steps);
        steps
    }
}

struct Lister<'a> {
    circuit: &'a Circuit,
    /// The work qubit that was last measured into the circuit's spread bit, which the text has once for each.
    spread_place: usize,
}

impl Lister<'_> {
    fn bit(&self, bit: Bit) -> usize {
        bit as usize + if self.circuit.spread_bit == Some(bit) { self.spread_place } else { 0 }
    }

    fn push(&mut self, ops: &[Op], places: &[usize], steps: &mut Vec<Step>) {
        let place = |qubit: Qubit| places[qubit as usize];
        let placed = |qubits: &[Qubit]| qubits.iter().copied().map(place).collect();
        for op in ops {
            match op {
                Op::Gate(op) => {
                    let angle = op.angle.as_ref().map(Angle::value);
                    steps.push(Step::Gate { name: op.gate.name(), qubits: placed(op.qubits()), angle });
                }
                Op::Call(call) => self.push(call.block.ops(), &Vec::from_iter(call.qubits().map(place)), steps),
                Op::Zero(..) => {}
                Op::Measure { qubit, bit } => {
                    if self.circuit.spread_bit == Some(*bit) {
                        self.spread_place = place(*qubit).saturating_sub(self.circuit.body.params());
                    }
                    steps.push(Step::Measure { qubit: place(*qubit), bit: self.bit(*bit) });
                }
                Op::Reset(qubit) => steps.push(Step::Reset { qubit: place(*qubit) }),
                Op::Barrier(qubits) => steps.push(Step::Barrier { qubits: placed(qubits) }),
                Op::If(branch) => {
                    let condition = branch.condition.iter().map(|(bit, value)| (self.bit(*bit), *value)).collect();
                    let (mut then, mut otherwise) = (Vec::new(), Vec::new());
                    self.push(&branch.then, places, &mut then);
                    self.push(&branch.otherwise, places, &mut otherwise);
                    steps.push(Step::If { condition, then, otherwise });
                }
                Op::Oracle(_) => unreachable!("oracle calls are linked first"),
            }
        }
    }
}
