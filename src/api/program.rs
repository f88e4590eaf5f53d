//! Writing a program in Rust, step by step.

use super::Circuit;
use crate::circuit::{self, Angle, Bit, BitRegister, Gate, GateOp, Op, Reg, Register};
use crate::compile::{Built, validate_target};
use crate::error::{Result, bail};
use crate::oracles::{Assembled, Assembly, answer_unitary_queries};
use crate::passes::construction_share;
use crate::spec::{Basis, Sampler, Target};
use std::sync::atomic::{AtomicU64, Ordering};

const MOST_QUBITS: usize = 1 << 24;

/// A qubit of one [`Program`], and of the [`Circuit`] that it becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Qubit(pub(super) circuit::Qubit);

impl Qubit {
    /// The numbers of distinct qubits among the first `count`.
    pub(super) fn numbers(qubits: &[Qubit], count: usize) -> Result<Vec<circuit::Qubit>> {
        let numbers: Vec<_> = qubits.iter().map(|qubit| qubit.0).collect();
        if numbers.iter().any(|number| *number as usize >= count) {
            bail!("a qubit belongs to another program");
        }
        if std::collections::BTreeSet::from_iter(&numbers).len() < numbers.len() {
            bail!("the same qubit is given twice");
        }
        Ok(numbers)
    }
}

/// A circuit under construction. All its qubits start at zero.
///
/// ```
/// let mut program = haarc::Program::new();
/// let pair = program.qubits("pair", 2)?;
/// program.gate("h", &pair[..1])?;
/// program.gate("cx", &pair)?;
/// program.measure("m", &pair)?;
/// assert!((program.finish().probabilities()?["11"] - 0.5).abs() < 1e-12);
/// # Ok::<(), haarc::Error>(())
/// ```
pub struct Program {
    pub(super) assembly: Assembly,
    /// Lets a sampler tell its own program from others.
    pub(super) identity: u64,
    pub(super) bounded: bool,
    /// The method of each random unitary. Its place here is its label.
    pub(super) unitaries: Vec<Sampler>,
    /// The part of ε that the unitary samplers may use.
    samplers_epsilon: f64,
}

/// The share that is left to the samplers in every basis.
fn samplers_share(epsilon: f64) -> Result<f64> {
    let target = Target { epsilon, basis: Basis::CliffordT, ..Target::default() };
    if epsilon == 0.0 {
        bail!("a program's ε must be above 0; for exact answers choose `Sampler::Schur` or `Sampler::Design`");
    }
    validate_target(&target).map(|()| construction_share(&target))
}

impl Default for Program {
    fn default() -> Self {
        static PROGRAMS: AtomicU64 = AtomicU64::new(0);
        Self {
            assembly: Assembly::default(),
            identity: PROGRAMS.fetch_add(1, Ordering::Relaxed),
            bounded: true,
            unitaries: Vec::new(),
            samplers_epsilon: samplers_share(Target::default().epsilon).expect("the default ε is valid"),
        }
    }
}

impl Program {
    /// An empty program.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the ε that the circuit will be compiled with, 1e-9 by default. The unitary samplers together use up to half.
    pub fn set_epsilon(&mut self, epsilon: f64) -> Result<()> {
        self.samplers_epsilon = samplers_share(epsilon)?;
        Ok(())
    }

    /// Declares a register, and returns its qubits, the least significant first.
    pub fn qubits(&mut self, name: &str, len: usize) -> Result<Vec<Qubit>> {
        self.check_new_register(name, len)?;
        Ok(self
            .assembly
            .add_register(Register::input(name, len, "declared by the program"))
            .iter()
            .map(Qubit)
            .collect())
    }

    /// Applies one of `x y z h s sdg t tdg swap cx cy cz ch ccx cswap`. Controls come first.
    pub fn gate(&mut self, name: &str, qubits: &[Qubit]) -> Result<()> {
        self.push_gate(name, None, qubits)
    }

    /// Applies one of `rx ry rz p crx cry crz cp`.
    pub fn rotation(&mut self, name: &str, radians: f64, qubits: &[Qubit]) -> Result<()> {
        if !radians.is_finite() {
            bail!("the angle {radians} is not finite");
        }
        self.push_gate(name, Some(Angle::radians(radians)), qubits)
    }

    /// Runs a circuit that has gates only. `qubits` stand for its registers in order, and must hold a promised input.
    pub fn append(&mut self, circuit: &Circuit, qubits: &[Qubit]) -> Result<()> {
        let (block, numbers) = (&circuit.built.circuit.body, self.numbers(qubits)?);
        if !block.is_unitary() {
            bail!("a circuit that measures, resets or branches cannot be appended");
        }
        if numbers.len() != block.params() {
            bail!("the circuit's registers have {} qubits, and {} are given", block.params(), numbers.len());
        }
        numbers.iter().for_each(|qubit| self.assembly.touch(*qubit));
        self.assembly.builder.call(block, &Vec::from_iter(numbers.into_iter().map(Reg::from)));
        self.assembly.charge(circuit.built.view_error);
        self.bounded &= circuit.built.bounded;
        Ok(())
    }

    /// Measures the qubits into a new register of bits.
    pub fn measure(&mut self, name: &str, qubits: &[Qubit]) -> Result<()> {
        let numbers = self.numbers(qubits)?;
        self.check_new_register(name, qubits.len())?;
        let first: usize = self.assembly.bit_registers.iter().map(|register| register.len).sum();
        self.assembly.bit_registers.push(BitRegister { name: name.into(), len: qubits.len(), internal: false });
        numbers.into_iter().zip(first as Bit..).for_each(|(qubit, bit)| self.assembly.push(Op::Measure { qubit, bit }));
        Ok(())
    }

    /// The circuit. The samplers' memory becomes new registers after the program's own.
    pub fn finish(mut self) -> Circuit {
        let plans =
            answer_unitary_queries(&mut self.assembly, |label| self.unitaries[label as usize], self.samplers_epsilon)
                .expect("each query was checked against its method's reach, and ε is above 0");
        let notes =
            plans.iter().map(|(label, plan)| format!("unitary sampler {label} is {}{}", plan.method, plan.detail));
        let Assembled { circuit, places, view_error, .. } = self.assembly.finish();
        Circuit {
            built: Built { bounded: self.bounded, view_error, warnings: notes.collect(), ..Built::new(circuit) },
            places: Some(places),
        }
    }

    pub(super) fn numbers(&self, qubits: &[Qubit]) -> Result<Vec<circuit::Qubit>> {
        Qubit::numbers(qubits, self.assembly.builder.params())
    }

    fn push_gate(&mut self, name: &str, angle: Option<Angle>, qubits: &[Qubit]) -> Result<()> {
        let Some(&gate) = Gate::ALL.iter().find(|gate| gate.name() == name && gate.takes_angle() == angle.is_some())
        else {
            bail!("there is no gate {name:?} {} an angle", if angle.is_some() { "with" } else { "without" });
        };
        if qubits.len() != gate.arity() {
            bail!("{name} takes {} qubits, not {}", gate.arity(), qubits.len());
        }
        self.assembly.push(Op::Gate(GateOp::new(gate, &self.numbers(qubits)?, angle)));
        Ok(())
    }

    fn check_new_register(&self, name: &str, len: usize) -> Result<()> {
        let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_';
        if !name.starts_with(is_letter) || !name.chars().all(|c| is_letter(c) || c.is_ascii_digit()) {
            bail!("{name:?} is no register name: use letters, digits and underscores, and no digit first");
        }
        if self.assembly.has_register(name) {
            bail!("there is already a register {name}");
        }
        if len == 0 || len > MOST_QUBITS.saturating_sub(self.assembly.builder.params()) {
            bail!("a register has at least 1 qubit, and a program at most {MOST_QUBITS}");
        }
        Ok(())
    }
}
