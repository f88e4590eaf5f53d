//! A whole circuit: a block, with names for its qubits and bits.

use super::{Block, Qubit, Reg};
use std::sync::Arc;

/// A named run of qubits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    pub name: String,
    pub len: usize,
    /// What it holds, for the header of an emitted file.
    pub meaning: String,
    /// Whether the circuit may rely on it being zero at the start.
    pub starts_zero: bool,
}

impl Register {
    /// A register that may hold anything at the start.
    pub fn input(name: impl Into<String>, len: usize, meaning: impl Into<String>) -> Self {
        Self { name: name.into(), len, meaning: meaning.into(), starts_zero: false }
    }

    /// A register that must be zero at the start.
    pub fn zeroed(name: impl Into<String>, len: usize, meaning: impl Into<String>) -> Self {
        Self { starts_zero: true, ..Self::input(name, len, meaning) }
    }
}

/// A named run of classical bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitRegister {
    pub name: String,
    pub len: usize,
    /// Holds the outcomes of measured uncomputation, which are no part of the result.
    pub internal: bool,
}

/// The registers cover the body's parameters, in order. The body's flags and scratch follow them, and are written as
/// one more register.
#[derive(Clone, Debug)]
pub struct Circuit {
    pub registers: Vec<Register>,
    pub bit_registers: Vec<BitRegister>,
    pub body: Arc<Block>,
}

impl Circuit {
    pub fn new(registers: Vec<Register>, bit_registers: Vec<BitRegister>, body: Arc<Block>) -> Self {
        assert_eq!(registers.iter().map(|register| register.len).sum::<usize>(), body.params());
        Self { registers, bit_registers, body }
    }

    /// All qubits, work included.
    pub fn qubits(&self) -> usize {
        self.body.width()
    }

    pub fn bits(&self) -> usize {
        self.bit_registers.iter().map(|register| register.len).sum()
    }

    /// Each named register with its qubits.
    pub fn layout(&self) -> impl Iterator<Item = (&Register, Reg)> {
        self.registers.iter().scan(0, |next: &mut Qubit, register| {
            let reg = Reg::new(*next, register.len);
            *next += register.len as Qubit;
            Some((register, reg))
        })
    }

    pub fn register(&self, name: &str) -> Option<Reg> {
        self.layout().find(|(register, _)| register.name == name).map(|(_, reg)| reg)
    }

    /// `wanted`, with underscores added until no register has that name.
    pub fn unused_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_string();
        while self.register(&name).is_some() || self.bit_registers.iter().any(|register| register.name == name) {
            name.push('_');
        }
        name
    }
}
