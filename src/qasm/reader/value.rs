//! What an expression evaluates to.

use super::condition::Test;
use super::limits::{CONDITION_TESTS, NUMBER_BITS};
use super::number::Real;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use std::rc::Rc;

/// Qubits or classical bits, by their numbers in the circuit.
#[derive(Clone, Debug)]
pub enum Wires {
    /// A single one, which is repeated when a gate is broadcast.
    One(u32),
    Run {
        start: u32,
        len: u32,
    },
    List(Rc<[u32]>),
}

impl Wires {
    pub fn len(&self) -> usize {
        match self {
            Wires::One(_) => 1,
            Wires::Run { len, .. } => *len as usize,
            Wires::List(list) => list.len(),
        }
    }

    pub fn at(&self, index: usize) -> u32 {
        match self {
            Wires::One(only) => *only,
            Wires::Run { start, .. } => start + index as u32,
            Wires::List(list) => list[index],
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..self.len()).map(|index| self.at(index))
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    Int(IBig),
    Real(Rc<Real>),
    /// A string of bits, lowest first, each known or computed from measured bits. A `bool` is one such bit.
    Tests(Rc<[Test]>),
    Array(Rc<Vec<Value>>),
    Qubits(Wires),
    /// Classical bits of the circuit, which can be measured into.
    Bits(Wires),
}

impl From<Real> for Value {
    fn from(real: Real) -> Self {
        Value::Real(Rc::new(real))
    }
}

impl From<Test> for Value {
    fn from(test: Test) -> Self {
        Value::Tests([test].into())
    }
}

impl Value {
    /// Whether it depends on measured bits.
    pub fn is_measured(&self) -> bool {
        match self {
            Value::Bits(_) => true,
            Value::Tests(tests) => tests.iter().any(|test| test.known().is_none()),
            _ => false,
        }
    }

    pub fn description(&self) -> &'static str {
        match self {
            _ if self.is_measured() => "a value that depends on measured bits",
            Value::Int(_) => "an integer",
            Value::Real(_) => "a real number",
            Value::Tests(_) | Value::Bits(_) => "a truth value or bit string",
            Value::Array(_) => "an array",
            Value::Qubits(Wires::One(_)) => "a qubit",
            Value::Qubits(_) => "a register of qubits",
        }
    }

    pub fn integer(&self) -> Option<IBig> {
        match self {
            Value::Int(integer) => Some(integer.clone()),
            Value::Real(real) => Some(real.fraction()).filter(|fraction| fraction.is_int()).map(|whole| whole.trunc()),
            Value::Tests(tests) if tests.len() <= NUMBER_BITS => {
                let append = |high: UBig, test: &Test| Some((high << 1) + u8::from(test.known()?));
                tests.iter().rev().try_fold(UBig::ZERO, append).map(IBig::from)
            }
            _ => None,
        }
    }

    pub fn real(&self) -> Option<Rc<Real>> {
        match self {
            Value::Real(real) => Some(real.clone()),
            _ => Real::ratio(self.integer()?).map(Rc::new),
        }
    }

    /// The binary digits, lowest first, of bits or of an integer that is not negative.
    pub fn tests(&self) -> Option<Rc<[Test]>> {
        match self {
            Value::Tests(tests) => Some(tests.clone()),
            Value::Bits(bits) if bits.len() <= CONDITION_TESTS => {
                Some(bits.iter().map(|bit| Test::Bit(bit, true)).collect())
            }
            _ => {
                let number = UBig::try_from(self.integer()?).ok()?;
                Some((0..number.bit_len()).map(|place| Test::Known(number.bit(place))).collect())
            }
        }
    }
}
