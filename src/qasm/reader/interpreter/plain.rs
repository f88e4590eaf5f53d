//! The fast path for lines such as `ccx a[0], b[1], work[2];` and `rz(0.25) q[0];`, which make up large files.
//!
//! It builds no tokens and no tree, and reports no errors: at anything else it stops, and the parser takes over.

use super::Interpreter;
use super::gates::Callee;
use crate::circuit::{Angle, GateOp, Op, Qubit};
use crate::qasm::reader::lexer::starts_with_mark;
use crate::qasm::reader::names::Symbol;
use crate::qasm::reader::parser::Parser;
use crate::qasm::reader::value::{Value, Wires};

/// Bounds the memory of the angle cache in a file whose angles all differ.
const CACHED_ANGLES: usize = 1 << 16;

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.bytes[self.at..];
        let len = rest.iter().position(|byte| !wanted(*byte)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    fn eat(&mut self, byte: u8) -> Option<()> {
        (self.bytes.get(self.at) == Some(&byte)).then(|| self.at += 1)
    }

    fn skip_spaces(&mut self) {
        while self.eat(b' ').is_some() {}
    }

    /// Skips blank space and line comments, but not marks.
    fn skip_to_statement(&mut self, marks: bool) {
        loop {
            self.take_while(|byte| byte.is_ascii_whitespace());
            let rest = &self.bytes[self.at..];
            if !rest.starts_with(b"//") || (marks && starts_with_mark(rest)) {
                return;
            }
            self.at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        }
    }

    fn index(&mut self) -> Option<usize> {
        self.eat(b'[')?;
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        self.eat(b']')?;
        (1..10)
            .contains(&digits.len())
            .then(|| digits.iter().fold(0, |high, digit| 10 * high + usize::from(digit - b'0')))
    }
}

impl Interpreter<'_> {
    /// Writes the plain gates from byte `at` on, and returns where they end.
    pub(super) fn run_plain_gates(&mut self, text: &str, at: usize) -> usize {
        let mut cursor = Cursor { bytes: text.as_bytes(), at };
        loop {
            cursor.skip_to_statement(self.dialect.marks);
            let start = cursor.at;
            match self.plain_gate(&mut cursor) {
                Some(gate) => self.builder.push(Op::Gate(gate)),
                None => return start,
            }
        }
    }

    fn plain_name(&self, cursor: &mut Cursor) -> Option<Symbol> {
        self.names.find(cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_'))
    }

    fn plain_gate(&mut self, cursor: &mut Cursor) -> Option<GateOp> {
        let name = self.plain_name(cursor)?;
        let &Callee::Table(gate) = self.gates.find(name, None)? else { return None };
        if self.subroutines.contains_key(&name) {
            return None;
        }
        let angle = if gate.takes_angle() { Some(self.plain_angle(cursor)?) } else { None };
        let mut qubits = [0; 3];
        for place in 0..gate.arity() {
            if place > 0 {
                cursor.eat(b',')?;
            }
            cursor.skip_spaces();
            qubits[place] = self.plain_qubit(cursor).filter(|qubit| !qubits[..place].contains(qubit))?;
        }
        cursor.eat(b';')?;
        Some(GateOp::new(gate, &qubits[..gate.arity()], angle))
    }

    fn plain_qubit(&self, cursor: &mut Cursor) -> Option<Qubit> {
        match &self.scopes.get(self.plain_name(cursor)?)?.value {
            Value::Qubits(Wires::One(qubit)) => Some(*qubit),
            Value::Qubits(wires) => cursor.index().filter(|index| *index < wires.len()).map(|index| wires.at(index)),
            _ => None,
        }
    }

    fn plain_angle(&mut self, cursor: &mut Cursor) -> Option<Angle> {
        cursor.eat(b'(')?;
        let text = cursor.take_while(|byte| {
            matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'+' | b'-' | b'*' | b'/' | b'p' | b'i' | b' ')
        });
        cursor.eat(b')')?;
        if let Some(angle) = self.angles.get(text) {
            return Some(angle.clone());
        }
        let source = std::str::from_utf8(text).ok().filter(|source| !source.contains("//"))?;
        let expr = Parser::new(source, 0, 0, self.dialect, &mut self.names).lone_expression().ok()?;
        let angle = self.real(Some(&expr).filter(|expr| expr.is_literal())?).ok()?.angle().clone();
        if self.angles.len() == CACHED_ANGLES {
            self.angles.clear();
        }
        self.angles.insert(text.into(), angle.clone());
        Some(angle)
    }
}
