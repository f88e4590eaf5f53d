//! Defining gates and applying them.

use super::convert::not_finite;
use super::oracles::Oracle;
use super::{Frame, Interpreter, LIBRARY};
use crate::circuit::{Gate, GateOp, Op, Qubit};
use crate::qasm::reader::diagnostic::{Diagnostic, Located, Span, counted};
use crate::qasm::reader::names::{Names, Symbol, closest};
use crate::qasm::reader::syntax::{Expr, GateCall, GateDefinition, Name, Statement, StatementKind};
use crate::qasm::reader::value::{Scalar, Value, Wires};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::mem::replace;
use std::rc::Rc;

/// Other names for gates of the table.
const SYNONYMS: [(&str, Gate); 5] =
    [("CX", Gate::Cx), ("u1", Gate::P), ("phase", Gate::P), ("cu1", Gate::Cp), ("cphase", Gate::Cp)];

#[derive(Clone)]
pub enum Callee {
    Table(Gate),
    Defined(Rc<Defined>),
    Oracle(Oracle),
    Opaque,
}

pub struct Defined {
    syntax: Rc<GateDefinition>,
    /// How many gates the program had defined before this one. Only those are visible in its body.
    earlier: usize,
    /// A lower bound on the steps that one use takes.
    pub steps: u64,
}

/// A program's own definition of a standard gate replaces the standard one from there on.
pub struct Gates {
    standard: FxHashMap<Symbol, Callee>,
    own: FxHashMap<Symbol, (usize, Callee)>,
}

impl Gates {
    pub fn new(names: &mut Names) -> Self {
        let plain = Gate::ALL.iter().filter(|gate| !matches!(gate, Gate::And | Gate::Unand));
        let named = plain.map(|gate| (gate.name(), *gate)).chain(SYNONYMS);
        let standard = named.map(|(name, gate)| (names.intern(name), Callee::Table(gate))).collect();
        Self { standard, own: FxHashMap::default() }
    }

    /// What a name means when only the first `visible` of the program's gates count.
    pub fn find(&self, name: Symbol, visible: Option<usize>) -> Option<&Callee> {
        match self.own.get(&name) {
            Some((earlier, callee)) if visible.is_none_or(|visible| *earlier < visible) => Some(callee),
            _ => self.standard.get(&name),
        }
    }
}

/// One use of a gate, with everything but its qubits worked out.
pub struct Use<'a> {
    pub callee: &'a Callee,
    pub angles: &'a [Value],
    pub span: Span,
}

impl Interpreter<'_> {
    pub(super) fn define_gate(&mut self, syntax: &Rc<GateDefinition>) -> Located<()> {
        let (name, earlier) = (syntax.name, self.gates.own.len());
        let oracle = self.declared_oracle(syntax)?;
        let known = self.gates.own.get(&name.symbol).map(|(_, callee)| callee);
        if matches!((known, oracle), (Some(Callee::Oracle(first)), Some(again)) if *first == again) {
            return Ok(());
        }
        if known.is_some() || self.subroutines.contains_key(&name.symbol) {
            return Err(self.already_defined(name));
        }
        let callee = match (oracle, &syntax.body) {
            (Some(oracle), _) => Callee::Oracle(oracle),
            (None, None) if self.gates.standard.contains_key(&name.symbol) => return Ok(()),
            (None, None) => Callee::Opaque,
            (None, Some(body)) => {
                self.check_gate_body(syntax, body)?;
                let earlier = if name.span.file == LIBRARY { 0 } else { earlier };
                Callee::Defined(Rc::new(Defined { syntax: syntax.clone(), earlier, steps: self.least_steps(body) }))
            }
        };
        if name.span.file == LIBRARY {
            self.gates.standard.insert(name.symbol, callee);
        } else {
            self.gates.own.insert(name.symbol, (earlier, callee));
        }
        Ok(())
    }

    /// Finds the slips that would otherwise stay hidden in a gate that is never used.
    fn check_gate_body(&mut self, syntax: &GateDefinition, body: &[Statement]) -> Located<()> {
        let outer = self.scopes.enter_call();
        for name in syntax.angles.iter().chain(&syntax.qubits) {
            self.bind(*name, Value::Qubits(Wires::One(0)), None)?;
        }
        self.scopes.leave(outer);
        for statement in body {
            match &statement.kind {
                StatementKind::Apply(call) if self.subroutines.contains_key(&call.name.symbol) => {}
                StatementKind::Apply(call) => drop(self.callee(call.name).map_err(|mut error| {
                    if call.name.symbol == syntax.name.symbol {
                        error.hint = "a gate cannot use itself".into();
                    }
                    error
                })?),
                _ => {}
            }
        }
        Ok(())
    }

    fn already_defined(&self, name: Name) -> Box<Diagnostic> {
        name.span
            .error(format!("{} is already defined", self.names.quoted(name.symbol)), "remove or rename one of them")
    }

    pub(super) fn check_subroutine_name(&self, name: Name) -> Located<()> {
        if Oracle::is_reserved(self.names.text(name.symbol)) {
            let message = format!("{} is an oracle call, and cannot be given a body", self.names.quoted(name.symbol));
            return Err(name.span.error(message, "remove this `def`, or rename it"));
        }
        let taken = self.gates.own.contains_key(&name.symbol) || self.subroutines.contains_key(&name.symbol);
        if taken { Err(self.already_defined(name)) } else { Ok(()) }
    }

    fn callee(&self, name: Name) -> Located<Callee> {
        let text = || self.names.text(name.symbol);
        if let Some(callee) = self.gates.find(name.symbol, self.frame.in_gate) {
            return Ok(callee.clone());
        }
        Oracle::named(text()).map(Callee::Oracle).ok_or_else(|| {
            let oracles = Oracle::all_names();
            let gates = self.gates.standard.keys().chain(self.gates.own.keys()).chain(self.subroutines.keys());
            let words = ["measure", "barrier", "reset", "include", "qreg", "creg", "qubit", "OPENQASM"];
            let known = gates.map(|gate| self.names.text(*gate)).chain(oracles.iter().map(String::as_str)).chain(words);
            let hint = match closest(text(), known) {
                Some(near) if near != text() => format!("did you mean `{near}`?"),
                _ if self.dialect.version_two => {
                    "define it with `gate` first; newer syntax needs `OPENQASM 3.0;`".into()
                }
                _ => "define it with `gate` before this line".into(),
            };
            name.span.error(format!("unknown gate {}", self.names.quoted(name.symbol)), hint)
        })
    }

    pub(super) fn apply(&mut self, call: &GateCall, span: Span) -> Located<()> {
        if self.subroutines.contains_key(&call.name.symbol) && span.file != LIBRARY {
            if let Some((_, modifier)) = call.modifiers.first() {
                return Err(modifier.error("a modifier cannot apply to a subroutine", "define it with `gate` instead"));
            }
            let arguments: Vec<&Expr> = call.arguments.iter().chain(&call.operands).collect();
            return self.call_subroutine(call.name.symbol, &arguments, None, span).map(drop);
        }
        let callee = self.callee(call.name)?;
        let mut evaluated = Vec::new();
        let angles = self.angles_of(call, &mut evaluated)?;
        let modifiers = self.evaluate_modifiers(call)?;
        self.budget.spend_on_wires(call.operands.len() + angles.len(), span)?;
        let mut operands = SmallVec::<[Wires; 3]>::new();
        for operand in &call.operands {
            operands.push(self.qubits(operand)?);
        }
        let controls = modifiers.controls.len();
        if let Callee::Oracle(oracle) = &callee {
            oracle.spread_registers(&mut operands, controls, call)?;
        }
        self.check_signature(call, &callee, operands.len(), controls)?;
        let rounds = broadcast_len(&operands, call)?;
        let repeats = self.budget.repeats;
        self.budget.foresee(rounds as u64, span)?;
        self.budget.repeats = repeats.saturating_mul(rounds as u64);
        for round in 0..rounds {
            let qubits: SmallVec<[Qubit; 4]> = operands.iter().map(|wires| wires.at(round)).collect();
            if round > 0 {
                self.budget.spend(1 + qubits.len() as u64 / 8, span)?;
            }
            if let Some(at) = repeated(&qubits) {
                let message = format!("{} is given the same qubit twice", self.names.quoted(call.name.symbol));
                let operand = call.operands.get(at).filter(|_| qubits.len() == call.operands.len());
                return Err(operand.map_or(span, |operand| operand.span).error(message, "operands must be distinct"));
            }
            self.apply_modified(&modifiers, &Use { callee: &callee, angles, span }, &qubits)?;
        }
        self.budget.repeats = repeats;
        Ok(())
    }

    fn angles_of<'v>(&mut self, call: &'v GateCall, evaluated: &'v mut Vec<Value>) -> Located<&'v [Value]> {
        if let Some(angles) = call.literal_arguments.get() {
            return Ok(angles);
        }
        for argument in &call.arguments {
            evaluated.push(Value::Real(Scalar::FLOAT, self.real(argument)?));
        }
        if call.arguments.iter().all(Expr::is_literal) {
            return Ok(call.literal_arguments.get_or_init(|| std::mem::take(evaluated).into()));
        }
        Ok(evaluated)
    }

    fn check_signature(&self, call: &GateCall, callee: &Callee, operands: usize, controls: usize) -> Located<()> {
        let (name, span) = (|| self.names.quoted(call.name.symbol), call.name.span);
        let (angles, qubits) = match callee {
            Callee::Table(gate) => (usize::from(gate.takes_angle()), gate.arity()),
            Callee::Defined(defined) => (defined.syntax.angles.len(), defined.syntax.qubits.len()),
            Callee::Oracle(oracle) => (call.arguments.len().min(1), oracle.operands(operands.saturating_sub(controls))),
            Callee::Opaque => {
                let hint = "give it a body with `gate`; only the haar_ calls may be opaque";
                return Err(span.error(format!("{} is opaque, so what it does is unknown", name()), hint));
            }
        };
        if call.arguments.len() != angles && matches!(callee, Callee::Oracle(_)) {
            return Err(span.error(format!("{} takes one label at most", name()), "write it as in `haar_eval(2) q;`"));
        }
        if call.arguments.len() != angles {
            let message = format!("{} takes {}, not {}", name(), counted(angles, "angle"), call.arguments.len());
            return Err(span.error(message, "angles go in parentheses and qubits after them, as in `rz(pi/4) q[0];`"));
        }
        // A global phase may name the qubits that it applies to.
        let is_phase = matches!(callee, Callee::Table(Gate::GlobalPhase));
        if operands != qubits + controls && !(is_phase && operands > controls) {
            let with = if controls > 0 { format!(" with {}", counted(controls, "control")) } else { String::new() };
            let message = format!("{}{with} takes {}, not {operands}", name(), counted(qubits + controls, "qubit"));
            return Err(span.error(message, "list the operands with commas between them, controls first"));
        }
        Ok(())
    }

    /// Applies a gate without its modifiers.
    pub(super) fn expand(&mut self, usage: &Use, qubits: &[Qubit]) -> Located<()> {
        match usage.callee {
            Callee::Table(gate) => {
                let angle = match usage.angles.first() {
                    Some(Value::Real(_, real)) if !real.is_precise(self.modified.magnified) => {
                        return Err(not_finite(usage.span));
                    }
                    Some(Value::Real(_, real)) => Some(real.angle().clone()),
                    _ => None,
                };
                if usage.span.file != LIBRARY || !angle.as_ref().is_some_and(|angle| angle.is_zero()) {
                    self.emit(Op::Gate(GateOp::new(*gate, &qubits[..gate.arity()], angle)));
                }
                Ok(())
            }
            Callee::Defined(defined) => self.inline(defined, usage, qubits).map_err(|mut error| {
                if error.span.file == LIBRARY {
                    (error.span, error.called_from) = (usage.span, None);
                    return error;
                }
                if error.span == usage.span { error } else { error.reached_from(usage.span) }
            }),
            Callee::Oracle(oracle) => self.call_oracle(*oracle, usage, qubits),
            Callee::Opaque => Ok(()),
        }
    }

    fn inline(&mut self, defined: &Defined, usage: &Use, qubits: &[Qubit]) -> Located<()> {
        self.budget.foresee(defined.steps, usage.span)?;
        let syntax = &defined.syntax;
        if syntax.name.span.file == LIBRARY
            && usage.span.file != LIBRARY
            && !self.modified.controls.is_empty()
            && matches!(self.names.text(syntax.name.symbol), "U" | "u" | "u2" | "u3")
        {
            self.note(
                "the global phase of U, u2 and u3 shows under a control, and tools disagree on it: here it is Qiskit's, \
                 with a real top left entry",
            );
        }
        let outer = self.scopes.enter_call();
        let caller = replace(&mut self.frame, Frame { in_gate: Some(defined.earlier), ..Frame::default() });
        let values = usage.angles.iter().cloned().chain(qubits.iter().map(|qubit| Value::Qubits(Wires::One(*qubit))));
        for (name, value) in syntax.angles.iter().chain(&syntax.qubits).zip(values) {
            self.scopes.bind(name.symbol, value, None);
        }
        self.run_all(syntax.body.as_deref().unwrap_or_default())?.stay_within("a gate")?;
        self.scopes.leave(outer);
        self.frame = caller;
        Ok(())
    }
}

/// How many times a gate is applied: once for each qubit of its register operands.
fn broadcast_len(operands: &[Wires], call: &GateCall) -> Located<usize> {
    let mut registers = operands.iter().zip(&call.operands).filter(|(wires, _)| !matches!(wires, Wires::One(_)));
    let Some((first, _)) = registers.next() else { return Ok(1) };
    match registers.find(|(wires, _)| wires.len() != first.len()) {
        Some((wires, operand)) => Err(operand.span.error(
            format!("this register has {}, but an earlier one has {}", counted(wires.len(), "qubit"), first.len()),
            "a gate on registers is applied index by index, so they need the same length",
        )),
        None => Ok(first.len()),
    }
}

/// The place of a qubit that came earlier too.
pub fn repeated(qubits: &[Qubit]) -> Option<usize> {
    if qubits.len() <= 16 {
        return (1..qubits.len()).find(|at| qubits[..*at].contains(&qubits[*at]));
    }
    let mut seen = rustc_hash::FxHashSet::with_capacity_and_hasher(qubits.len(), Default::default());
    qubits.iter().position(|qubit| !seen.insert(*qubit))
}
