//! A circuit under construction, whose registers can grow in any order.

use super::TraceDistance;
use crate::circuit::{BitRegister, Builder, Circuit, Gate, Minimize, Op, Qubit, Query, Reg, Register};
use std::collections::BTreeSet;
use std::ops::Range;

/// What the oracles need new qubits for. Each role is one register of the finished circuit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Bank,
    Held,
    Memory,
    Discarded,
}

impl Role {
    fn register(self, len: usize) -> Register {
        match self {
            Role::Bank => Register::zeroed("bank", len, "the state sampler's lists"),
            Role::Held => Register::zeroed("held", len, "the first copy, until it is asked for"),
            Role::Memory => Register::zeroed("memory", len, "the unitary sampler's memory"),
            Role::Discarded => Register::zeroed("discarded", len, "what the oracle calls discard"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    Program,
    Oracle(Role),
}

/// The program's registers come first in the finished circuit, and the oracles' after them.
#[derive(Default)]
pub struct Assembly {
    pub builder: Builder,
    pub bit_registers: Vec<BitRegister>,
    pub answers: Vec<(Query, Range<usize>)>,
    registers: Vec<Register>,
    owners: Vec<Owner>,
    /// Qubits that nothing has acted on are zero, and need not be discarded.
    touched: Vec<bool>,
    taken_as_zero: Vec<Qubit>,
    view_error: TraceDistance,
}

pub struct Assembled {
    pub circuit: Circuit,
    /// Where each qubit went in the circuit.
    pub places: Vec<Qubit>,
    pub view_error: TraceDistance,
    /// The program's registers in which a call relied on a qubit starting at zero.
    pub taken_as_zero: Vec<String>,
}

impl Assembly {
    pub fn minimizing(minimize: Minimize) -> Self {
        Self { builder: Builder::minimizing(minimize), ..Self::default() }
    }

    pub fn add_register(&mut self, register: Register) -> Reg {
        let reg = self.builder.register(register.len);
        self.registers.push(register);
        self.owners.resize(self.builder.params(), Owner::Program);
        reg
    }

    pub fn has_register(&self, name: &str) -> bool {
        self.registers.iter().any(|known| known.name == name)
            || self.bit_registers.iter().any(|known| known.name == name)
    }

    pub fn charge(&mut self, error: TraceDistance) {
        self.view_error += error;
    }

    /// Gives the role all qubits that `body` adds to the circuit.
    pub fn allocating<R>(&mut self, role: Role, body: impl FnOnce(&mut Builder) -> R) -> R {
        let result = body(&mut self.builder);
        self.owners.resize(self.builder.params(), Owner::Oracle(role));
        result
    }

    /// New zeroed qubits.
    pub fn allocate(&mut self, role: Role, len: usize) -> Reg {
        self.allocating(role, |b| b.register(len))
    }

    pub fn touch(&mut self, qubit: Qubit) {
        // Work qubits have numbers far above these, and no oracle call gets them to discard.
        self.touched.resize(self.owners.len(), false);
        if let Some(touched) = self.touched.get_mut(qubit as usize) {
            *touched = true;
        }
    }

    /// Adds a step of the program.
    pub fn push(&mut self, op: Op) {
        op.for_each_qubit(&mut |qubit| self.touch(qubit));
        self.builder.push(op);
    }

    /// Leaves the qubits zero. Their content moves to new qubits, which keeps the circuit free of resets.
    pub fn discard(&mut self, qubits: &[Qubit]) {
        for &qubit in qubits {
            if self.touched.get(qubit as usize) == Some(&true) {
                let bin = self.allocate(Role::Discarded, 1).at(0);
                self.builder.gate(Gate::Swap, &[qubit, bin]);
            } else if self.owners[qubit as usize] == Owner::Program {
                self.taken_as_zero.push(qubit);
            }
            self.touch(qubit);
        }
    }

    /// Says in the program's registers which of their qubits a call took to be zero, and returns their names.
    fn note_zeros(&mut self, places: &[Qubit]) -> Vec<String> {
        let zeros: BTreeSet<Qubit> = self.taken_as_zero.iter().map(|qubit| places[*qubit as usize]).collect();
        let (mut start, mut names) = (0, Vec::new());
        for register in &mut self.registers {
            let end = start + register.len as Qubit;
            let own: Vec<String> = zeros.range(start..end).map(|qubit| (qubit - start).to_string()).collect();
            names.extend((!own.is_empty() && !register.starts_zero).then(|| register.name.clone()));
            if own.len() == register.len {
                register.starts_zero = true;
            } else if !own.is_empty() {
                register.meaning += &format!(", and must start with zero at {}", own.join(", "));
            }
            start = end;
        }
        names
    }

    pub fn finish(mut self) -> Assembled {
        let mut order: Vec<usize> = (0..self.owners.len()).collect();
        order.sort_by_key(|qubit| self.owners[*qubit]);
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(qubit, place)| places[*qubit] = place);
        self.builder.rename_params(&places);
        let taken_as_zero = self.note_zeros(&places);
        let mut circuit = Circuit {
            registers: self.registers,
            bit_registers: self.bit_registers,
            body: self.builder.finish("main"),
            spread_bit: None,
            answers: self.answers,
        };
        for role in [Role::Bank, Role::Held, Role::Memory, Role::Discarded] {
            let mut register = role.register(self.owners.iter().filter(|owner| **owner == Owner::Oracle(role)).count());
            if register.len > 0 {
                register.name = circuit.unused_name(&register.name);
                circuit.registers.push(register);
            }
        }
        Assembled { circuit, places, view_error: self.view_error, taken_as_zero }
    }
}

/// Qubits as the operands of a call.
pub(super) fn operands(qubits: &[Qubit]) -> Vec<Reg> {
    qubits.iter().copied().map(Reg::from).collect()
}
