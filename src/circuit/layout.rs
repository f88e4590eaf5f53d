//! A whole circuit: a block, with names for its qubits and bits.

use super::Query;
use super::{Bit, Block, Op, OracleCall, Qubit, Reg};
use dashu_int::UBig;
use std::ops::Range;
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
    /// The last bit, if each of its values is used only by the branch that follows its measurement, and it is to be written
    /// as one bit per work qubit. Those measurements then need not wait for each other.
    pub spread_bit: Option<Bit>,
    /// Between linking and the passes: the steps of the body that answer each query to a random state.
    pub answers: Vec<(Query, Range<usize>)>,
}

impl Circuit {
    pub fn new(registers: Vec<Register>, bit_registers: Vec<BitRegister>, body: Arc<Block>) -> Self {
        assert_eq!(registers.iter().map(|register| register.len).sum::<usize>(), body.params());
        Self { registers, bit_registers, body, spread_bit: None, answers: Vec::new() }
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

    /// The oracle calls, which a program makes at its top level only.
    pub fn oracle_calls(&self) -> impl Iterator<Item = &OracleCall> {
        self.body.ops().iter().filter_map(|op| match op {
            Op::Oracle(call) => Some(&**call),
            _ => None,
        })
    }

    /// The same registers around other steps.
    pub fn with_ops(&self, ops: Vec<Op>) -> Circuit {
        Circuit::new(self.registers.clone(), self.bit_registers.clone(), self.body.with_ops(ops))
    }

    /// Whether it has classical bits of its own.
    pub fn has_result(&self) -> bool {
        self.bit_registers.iter().any(|register| !register.internal)
    }

    /// For each qubit, work included, whether the circuit may rely on it being zero at the start.
    pub fn starts_zero(&self) -> impl Iterator<Item = bool> {
        let named = self.registers.iter().flat_map(|register| std::iter::repeat_n(register.starts_zero, register.len));
        named.chain(std::iter::repeat(true)).take(self.qubits())
    }

    /// Each bit register with its bits.
    pub fn bit_layout(&self) -> impl Iterator<Item = (&BitRegister, Range<Bit>)> {
        self.bit_registers.iter().scan(0, |next: &mut Bit, register| {
            *next += register.len as Bit;
            Some((register, *next - register.len as Bit..*next))
        })
    }

    /// For each bit, whether it is in an internal register, and so no part of the result.
    pub fn internal_bits(&self) -> impl Iterator<Item = bool> {
        self.bit_registers.iter().flat_map(|register| std::iter::repeat_n(register.internal, register.len))
    }

    /// The bits that make up the result, in order.
    pub fn result_bits(&self) -> Vec<Bit> {
        (0..).zip(self.internal_bits()).filter(|(_, internal)| !internal).map(|(bit, _)| bit).collect()
    }

    /// The register and its value, if a condition tests each bit of one register once, and no other.
    pub fn tested_register(&self, condition: &[(Bit, bool)]) -> Option<(&BitRegister, Range<Bit>, UBig)> {
        let mut tests = condition.to_vec();
        tests.sort();
        let (register, bits) =
            self.bit_layout().find(|(_, bits)| bits.clone().eq(tests.iter().map(|(bit, _)| *bit)))?;
        let mut value = UBig::ZERO;
        tests.iter().enumerate().filter(|(_, (_, set))| *set).for_each(|(place, _)| value.set_bit(place));
        Some((register, bits, value))
    }

    /// The names of all registers, quantum and classical.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.registers
            .iter()
            .map(|register| &register.name[..])
            .chain(self.bit_registers.iter().map(|register| &register.name[..]))
    }

    /// The name of the register that holds the body's flags and scratch.
    pub fn work_name(&self) -> String {
        self.unused_name("work")
    }

    /// `wanted`, with underscores added until no register has that name.
    pub fn unused_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_string();
        while self.names().any(|taken| taken == name) {
            name.push('_');
        }
        name
    }
}
