//! What an expression evaluates to. Every classical value has a type and a width, whether it is known or measured.

use super::integer::Integer;
use super::logic::Test;
use super::real::Real;
use std::fmt;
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Qubit,
    Bit,
    Bool,
    Int,
    Uint,
    Float,
    Angle,
}

/// A type such as `uint[4]`. A `bit` or a `qubit` with no width is a single one, and a number with none has no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scalar {
    pub kind: Kind,
    pub width: Option<usize>,
}

impl Scalar {
    pub const BOOL: Scalar = Scalar { kind: Kind::Bool, width: None };
    pub const BIT: Scalar = Scalar { kind: Kind::Bit, width: None };
    pub const INT: Scalar = Scalar { kind: Kind::Int, width: None };
    pub const UINT: Scalar = Scalar { kind: Kind::Uint, width: None };
    pub const FLOAT: Scalar = Scalar { kind: Kind::Float, width: None };

    pub fn sized(kind: Kind, width: usize) -> Self {
        Self { kind, width: Some(width) }
    }

    /// The number of binary digits, if that is fixed.
    pub fn digits(self) -> Option<usize> {
        self.width.or(matches!(self.kind, Kind::Bit | Kind::Bool).then_some(1))
    }

    /// The value of this type with the same lowest digits.
    pub fn wrap(self, integer: Integer) -> Value {
        Value::Word(
            self,
            match self.digits() {
                Some(width) => integer.wrapped(width, self.kind == Kind::Int),
                None => integer,
            },
        )
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.width.map(|width| format!("[{width}]")).unwrap_or_default();
        write!(f, "`{}{width}`", format!("{:?}", self.kind).to_lowercase())
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    /// A pattern of bits: a `bool`, a `bit`, an `int`, a `uint`, or an `angle[n]` in units of 2π/2^n.
    Word(Scalar, Integer),
    /// A `float`, or an `angle` with no width.
    Real(Scalar, Rc<Real>),
    Array(Rc<Vec<Value>>),
    Qubits(Wires),
    /// Classical bits of the circuit, which can be measured into.
    Bits(Wires),
}

impl From<Real> for Value {
    fn from(real: Real) -> Self {
        Value::Real(Scalar::FLOAT, Rc::new(real))
    }
}

impl From<Test> for Value {
    fn from(test: Test) -> Self {
        Value::Word(Scalar::BOOL, Integer::unsigned([test]))
    }
}

impl Value {
    pub fn int(value: impl Into<Integer>) -> Self {
        Value::Word(Scalar::INT, value.into())
    }

    /// A `bit[n]`, from its lowest digit.
    pub fn bit_string(digits: Vec<Test>) -> Self {
        Value::Word(Scalar::sized(Kind::Bit, digits.len()), Integer::unsigned(digits))
    }

    pub fn scalar(&self) -> Option<Scalar> {
        match self {
            Value::Word(of, _) | Value::Real(of, _) => Some(*of),
            Value::Bits(Wires::One(_)) => Some(Scalar::BIT),
            Value::Bits(bits) => Some(Scalar::sized(Kind::Bit, bits.len())),
            Value::Array(_) | Value::Qubits(_) => None,
        }
    }

    /// Whether it refers to bits of the circuit, which a later measurement may change.
    pub fn is_measured(&self) -> bool {
        matches!(self, Value::Bits(_) | Value::Word(_, Integer::Measured(_)))
    }

    pub fn description(&self) -> String {
        match (self, self.scalar()) {
            (Value::Word(_, Integer::Measured(_)), _) => "a value that depends on measured bits".into(),
            (_, Some(of)) => format!("a value of type {of}"),
            (Value::Qubits(Wires::One(_)), _) => "a qubit".into(),
            (Value::Qubits(_), _) => "a register of qubits".into(),
            _ => "an array".into(),
        }
    }
}
