//! Runs statements as they are parsed, and writes the circuit.

mod assign;
mod bits;
mod branches;
mod budget;
mod convert;
mod declare;
mod evaluate;
mod flow;
mod functions;
mod gates;
mod modifiers;
mod operators;
mod oracles;
mod plain;
mod power;
mod scope;
mod select;
mod step;
mod subroutines;

use super::Origin;
use super::diagnostic::{Diagnostic, Located, Span};
use super::include::Sources;
use super::lexer::is_own_format;
use super::limits;
use super::logic::Logic;
use super::names::{Names, Symbol};
use super::parser::{Dialect, Parser, too_deep};
use super::syntax::{Expr, ExprKind, Statement, StatementKind};
use super::value::Wires;
use crate::circuit::{Angle, Bit, Builder, Circuit, Op, Reg, Work};
use crate::error::Error;
use crate::qasm::braket::is_definition;
use bits::KnownBits;
use budget::Budget;
use declare::Registers;
use evaluate::Division;
use flow::Flow;
use gates::Gates;
use modifiers::Modified;
use oracles::Oracles;
use rustc_hash::FxHashMap;
use scope::Scopes;
use std::rc::Rc;

/// The file number of the built-in gate definitions.
const LIBRARY: u32 = u32::MAX;

pub struct Interpreter<'a> {
    sources: Sources<'a>,
    dialect: Dialect,
    names: Names,
    scopes: Scopes,
    gates: Gates,
    subroutines: FxHashMap<Symbol, Rc<subroutines::Defined>>,
    registers: Registers,
    known: KnownBits,
    /// The conditions of the current statement, and the bits that hold their parts while they are worked out.
    logic: Logic,
    temporaries: Vec<Bit>,
    oracles: Oracles,
    notes: Vec<String>,
    builder: Builder,
    modified: Modified,
    budget: Budget,
    frame: Frame,
    /// The angles of plain gate lines, by their text.
    angles: FxHashMap<Box<[u8]>, Angle>,
    depth: usize,
    /// How many tests of measured bits enclose the current statement.
    branches: usize,
}

/// The gate or subroutine whose body is running.
#[derive(Clone, Default)]
struct Frame {
    /// In a gate: how many gates the program had defined before it.
    in_gate: Option<usize>,
    /// In a subroutine: the bits that its result goes to.
    destination: Option<Wires>,
    /// In a subroutine: how integers divide in its result.
    division: Division,
}

impl<'a> Interpreter<'a> {
    pub fn new(source: &'a str, origin: &'a Origin) -> Self {
        let mut names = Names::default();
        Self {
            sources: Sources::new(source, origin),
            dialect: Dialect::default(),
            gates: Gates::new(&mut names),
            names,
            scopes: Scopes::default(),
            subroutines: FxHashMap::default(),
            registers: Registers::default(),
            known: KnownBits::default(),
            logic: Logic::default(),
            temporaries: Vec::new(),
            oracles: Oracles::default(),
            notes: Vec::new(),
            builder: Builder::new(),
            modified: Modified::default(),
            budget: Budget::default(),
            frame: Frame::default(),
            angles: FxHashMap::default(),
            depth: 0,
            branches: 0,
        }
    }

    pub fn run_program(&mut self) -> Located<()> {
        self.run_file(include_str!("library.qasm"), LIBRARY)?;
        let program = self.sources.program;
        self.dialect.marks = is_own_format(program);
        if Parser::new(program, 0, 0, self.dialect, &mut self.names).at_end() {
            return Err(Span::default().error("the program is empty", "a program starts with `OPENQASM 3.0;`"));
        }
        self.run_file(program, 0)
    }

    /// The circuit, and the notes for the user.
    pub fn finish(self) -> (Circuit, Vec<String>) {
        (self.registers.into_circuit(self.builder), self.notes)
    }

    fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|earlier| earlier == note) {
            self.notes.push(note.into());
        }
    }

    pub fn render(&self, diagnostic: &Diagnostic) -> Error {
        self.sources.render(diagnostic)
    }

    /// The value of an expression that stands alone. `^` is a power in it.
    pub fn constant_angle(&mut self, text: &str) -> Located<Angle> {
        let expr =
            Parser::new(text, 0, 0, Dialect { version_two: true, marks: false }, &mut self.names).lone_expression()?;
        Ok(self.real(&expr)?.angle().clone())
    }

    fn run_file(&mut self, text: &str, file: u32) -> Located<()> {
        let (mut at, mut first) = (0, true);
        loop {
            at = self.run_plain_gates(text, at);
            let mut parser = Parser::new(text, file, at, self.dialect, &mut self.names);
            if parser.at_end() {
                return Ok(());
            }
            let statement = parser.statement()?;
            at = statement.span.end as usize;
            match &statement.kind {
                StatementKind::Version(major) if first && file == 0 => self.dialect.version_two = *major == 2,
                StatementKind::Version(_) if first => {}
                StatementKind::Include(name) => {
                    if let Some((file, text)) = self.sources.open(name, statement.span)? {
                        self.run_file(&text, file)?;
                        self.sources.close();
                    }
                }
                StatementKind::Gate(_) if is_definition(&text[statement.span.range()]) => {}
                _ => self.run(&statement)?.stay_within("the program")?,
            }
            first = false;
            // Variables hold copies of measured bits, so no condition outlives its statement.
            self.logic.clear();
            self.known.commit();
        }
    }

    fn nested<T>(&mut self, span: Span, body: impl FnOnce(&mut Self) -> Located<T>) -> Located<T> {
        if self.depth == limits::NESTING {
            return Err(too_deep(span));
        }
        self.depth += 1;
        let result = body(self);
        self.depth -= 1;
        result
    }

    fn run(&mut self, statement: &Statement) -> Located<Flow> {
        use StatementKind::*;
        let span = statement.span;
        self.budget.spend(1, span)?;
        crate::monitor::checkpoint();
        match &statement.kind {
            Version(_) => return Err(span.error("`OPENQASM` must be the first statement", "keep one, at the top")),
            Include(_) | Gate(_) | Subroutine(_) if !self.scopes.is_global() => {
                return Err(span.error("this must be at the top level of the program", "move it out of the braces"));
            }
            Include(_) => {}
            Gate(definition) => self.define_gate(definition)?,
            Subroutine(subroutine) => self.define_subroutine(subroutine)?,
            Declare(declaration) => self.declare(declaration)?,
            Alias(name, value) => self.alias(*name, value)?,
            Apply(call) => self.apply(call, span)?,
            Assign(target, operator, value) => self.assign(target, *operator, value, span)?,
            Measure(qubits) => drop(self.measure(qubits, None, span)?),
            Reset(operands) => self.reset(operands, span)?,
            Barrier(operands) => self.barrier(operands, span)?,
            ZeroMark(operands) => self.mark_zero(operands, span)?,
            InternalMark(operands) => operands.iter().try_for_each(|operand| self.mark_internal(operand))?,
            If(condition, then, otherwise) => return self.run_if(condition, then, otherwise),
            Switch(subject, cases, default) => return self.run_switch(subject, cases, default),
            For(each) => return self.run_loop(each, span),
            Block(body) => return self.run_block(body),
            Break => return Ok(Flow::Break(span)),
            Continue => return Ok(Flow::Continue(span)),
            Return(value) => return self.run_return(value.as_ref(), span),
        }
        Ok(Flow::Next)
    }

    fn refuse_in_gate(&self, what: &str, span: Span) -> Located<()> {
        match self.frame.in_gate {
            Some(_) => Err(span.error(format!("a gate cannot hold {what}"), "gates are unitary; use `def` instead")),
            None => Ok(()),
        }
    }

    fn all_qubits(&mut self, operands: &[Expr], span: Span) -> Located<Vec<u32>> {
        let mut all = Vec::new();
        for operand in operands {
            let qubits = self.qubits(operand)?;
            self.budget.spend_on_wires(qubits.len(), span)?;
            all.extend(qubits.iter());
        }
        Ok(all)
    }

    fn reset(&mut self, operands: &[Expr], span: Span) -> Located<()> {
        self.refuse_in_gate("a reset", span)?;
        let qubits = self.all_qubits(operands, span)?;
        self.budget.spend_repeatedly(qubits.len() as u64, span)?;
        qubits.into_iter().for_each(|qubit| self.emit(Op::Reset(qubit)));
        Ok(())
    }

    fn barrier(&mut self, operands: &[Expr], span: Span) -> Located<()> {
        let mut qubits = self.all_qubits(operands, span)?;
        if operands.is_empty() {
            self.budget.spend_on_wires(self.registers.qubits(), span)?;
            qubits.extend(0..self.registers.qubits() as u32);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        qubits.retain(|qubit| seen.insert(*qubit));
        if !qubits.is_empty() {
            self.emit(Op::Barrier(qubits.into()));
        }
        Ok(())
    }

    fn mark_zero(&mut self, operands: &[Expr], span: Span) -> Located<()> {
        let qubits = self.all_qubits(operands, span)?;
        for run in qubits.chunk_by(|a, b| a + 1 == *b) {
            self.budget.spend(1, span)?;
            self.emit(Op::Zero(Reg::new(run[0], run.len()), Work::Flag));
        }
        Ok(())
    }

    fn mark_internal(&mut self, operand: &Expr) -> Located<()> {
        let ExprKind::Name(symbol) = operand.kind else {
            return Err(operand.span.error("only a whole register can be internal", "give its name alone"));
        };
        self.registers.internal.insert(self.names.text(symbol).into());
        Ok(())
    }
}
