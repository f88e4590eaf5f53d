//! The classical bits of the circuit: measuring into them, setting them, and reading them as values.

use super::Interpreter;
use super::declare::FIRST_LOCAL_BIT;
use crate::circuit::{Bit, Op};
use crate::qasm::reader::condition::Assignment;
use crate::qasm::reader::diagnostic::{Located, Span, counted};
use crate::qasm::reader::integer::Integer;
use crate::qasm::reader::limits::VALUE_BITS;
use crate::qasm::reader::logic::Test;
use crate::qasm::reader::syntax::{Expr, ExprKind};
use crate::qasm::reader::value::{Kind, Scalar, Value, Wires};
use std::rc::Rc;

/// The bits that were last set to a constant. A local bit starts as 0; a global one is left to the circuit until it is set.
#[derive(Default)]
pub struct KnownBits {
    /// The global bits, and the local ones.
    values: [Vec<Option<bool>>; 2],
    /// Each bit that the current statement has set, with its value before.
    journal: Vec<(Bit, Option<bool>)>,
}

impl KnownBits {
    fn place(bit: Bit) -> (usize, usize, Option<bool>) {
        bit.checked_sub(FIRST_LOCAL_BIT).map_or((0, bit as usize, None), |local| (1, local as usize, Some(false)))
    }

    fn get(&self, bit: Bit) -> Option<bool> {
        let (list, at, initial) = Self::place(bit);
        self.values[list].get(at).copied().unwrap_or(initial)
    }

    fn replace(&mut self, bit: Bit, value: Option<bool>) -> Option<bool> {
        let (list, at, initial) = Self::place(bit);
        if self.values[list].len() <= at {
            self.values[list].resize(at + 1, initial);
        }
        std::mem::replace(&mut self.values[list][at], value)
    }

    pub fn set(&mut self, bit: Bit, value: Option<bool>) {
        let before = self.replace(bit, value);
        self.journal.push((bit, before));
    }

    pub fn checkpoint(&self) -> usize {
        self.journal.len()
    }

    /// Goes back to a checkpoint, and returns the bits that were set since.
    pub fn roll_back(&mut self, checkpoint: usize) -> Vec<Bit> {
        let changes = self.journal.split_off(checkpoint);
        changes.iter().rev().for_each(|(bit, before)| _ = self.replace(*bit, *before));
        changes.into_iter().map(|(bit, _)| bit).collect()
    }

    pub fn commit(&mut self) {
        self.journal.clear();
    }
}

impl Interpreter<'_> {
    /// Measures into the given bits, or into new local ones, and returns them.
    pub(super) fn measure(&mut self, operand: &Expr, into: Option<&Wires>, span: Span) -> Located<Wires> {
        self.refuse_in_gate("a measurement", span)?;
        let qubits = self.qubits(operand)?;
        self.budget.spend_repeatedly(qubits.len() as u64, span)?;
        let bits = match into {
            Some(bits) => bits.clone(),
            None => self.local_bits((!matches!(qubits, Wires::One(_))).then_some(qubits.len()), span)?,
        };
        if bits.len() != qubits.len() {
            let (qubits, bits) = (counted(qubits.len(), "qubit"), counted(bits.len(), "bit"));
            return Err(span.error(format!("this measures {qubits} into {bits}"), "use one bit for each qubit"));
        }
        for (qubit, bit) in qubits.iter().zip(bits.iter()) {
            self.builder.push(Op::Measure { qubit, bit });
            self.known.set(bit, None);
        }
        Ok(bits)
    }

    /// The number that the bits spell. If only some are known, all are tested, so that a register stays whole.
    pub(super) fn read_bits(&mut self, bits: &Wires, span: Span) -> Located<Integer> {
        self.check_value_bits(bits.len(), span)?;
        let known: Option<Vec<Test>> = bits.iter().map(|bit| self.known.get(bit).map(Test::Known)).collect();
        Ok(Integer::unsigned(known.unwrap_or_else(|| bits.iter().map(|bit| Test::Bit(bit, true)).collect())))
    }

    pub(super) fn check_value_bits(&mut self, bits: usize, span: Span) -> Located<()> {
        if bits > VALUE_BITS {
            let message = format!("this is past the limit of {VALUE_BITS} bits for one value");
            return Err(span.error(message, "use slices of the register"));
        }
        self.budget.spend_on_wires(bits, span)
    }

    /// Sets bits of the circuit to the value of an expression.
    pub(super) fn store(&mut self, expr: &Expr, bits: &Wires) -> Located<()> {
        let value = match &expr.kind {
            ExprKind::Measure(qubits) => return self.measure(qubits, Some(bits), expr.span).map(drop),
            ExprKind::Call(name, arguments) if self.subroutines.contains_key(name) => {
                self.call_for_value(*name, arguments, Some(bits.clone()), expr.span)?
            }
            _ => self.evaluate(expr)?,
        };
        self.write_bits(&value, bits, expr.span)
    }

    pub(super) fn write_bits(&mut self, value: &Value, bits: &Wires, span: Span) -> Located<()> {
        self.refuse_in_gate("classical bits", span)?;
        let digits = self.pattern(value, Scalar::sized(Kind::Bit, bits.len()), span)?;
        let writes = bits.iter().zip(digits.digits(bits.len()));
        self.write_tests(writes.collect(), span)
    }

    /// A circuit sets a bit only by measuring, so each new value is prepared on a scratch qubit.
    pub(super) fn write_tests(&mut self, mut writes: Vec<(Bit, Test)>, span: Span) -> Located<()> {
        writes.retain(|(bit, test)| *test != self.known.get(*bit).map_or(Test::Bit(*bit, true), Test::Known));
        let assignment = Assignment::new(&self.logic, &writes);
        self.budget.spend_repeatedly(assignment.size() as u64, span)?;
        while self.temporaries.len() < assignment.temporaries {
            let bit = self.local_bits(None, span)?.at(0);
            self.temporaries.push(bit);
        }
        assignment.write(&mut self.builder, &self.temporaries);
        writes.iter().for_each(|(bit, test)| self.known.set(*bit, test.known()));
        Ok(())
    }

    /// The same value on bits of its own, which no later measurement changes.
    pub(super) fn copied(&mut self, value: Value, span: Span) -> Located<Value> {
        if let Value::Array(items) = &value
            && items.iter().any(Value::is_measured)
        {
            let items = items.iter().map(|item| self.copied(item.clone(), span));
            return Ok(Value::Array(Rc::new(items.collect::<Located<_>>()?)));
        }
        let value = if value.is_measured() { self.number(&value, span)? } else { value };
        let Value::Word(of, Integer::Measured(digits)) = &value else { return Ok(value) };
        let (mut writes, mut copy) = (Vec::new(), digits.to_vec());
        for digit in copy.iter_mut().filter(|digit| digit.known().is_none()) {
            let bit = self.local_bits(None, span)?.at(0);
            writes.push((bit, std::mem::replace(digit, Test::Bit(bit, true))));
        }
        self.write_tests(writes, span)?;
        Ok(Value::Word(*of, Integer::Measured(copy.into())))
    }
}
