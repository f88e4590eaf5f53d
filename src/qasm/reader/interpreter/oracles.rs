//! Recognising and checking the `haar_` calls.

use super::Interpreter;
use super::gates::Use;
use crate::circuit::{Label, Op, OracleCall, Qubit, Query};
use crate::qasm::reader::diagnostic::{Located, Span, counted};
use crate::qasm::reader::syntax::{GateCall, GateDefinition};
use crate::qasm::reader::value::{Value, Wires};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const PREFIX: &str = "haar_";

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Oracle {
    query: Query,
    /// Named with Qiskit's `_dg`.
    inverse: bool,
    /// The number in its name, if it has one.
    number: Option<u64>,
    /// The number of operands in its declaration, if it has one.
    declared: Option<usize>,
}

/// The random states and unitaries that the program has called, by whether it is a unitary and by label.
#[derive(Default)]
pub struct Oracles(FxHashMap<(bool, Label), Called>);

struct Called {
    width: usize,
    first: Oracle,
    /// Whether calls with different numbers in their names have been noted.
    noted: bool,
}

impl Oracle {
    /// Qiskit adds `_dg` to the name of an inverse, and a number to tell apart gates of the same name.
    pub fn named(name: &str) -> Option<Oracle> {
        let mut parts = name.strip_prefix(PREFIX)?.split('_');
        let base = parts.next()?;
        let query = Query::ALL.into_iter().find(|query| query.name() == base)?;
        let mut oracle = Oracle { query, inverse: false, number: None, declared: None };
        for part in parts {
            match part {
                "dg" => oracle.inverse ^= true,
                _ if part.is_empty() || !part.bytes().all(|byte| byte.is_ascii_digit()) => return None,
                _ => oracle.number = oracle.number.or(Some(part.parse().unwrap_or(u64::MAX))),
            }
        }
        Some(oracle)
    }

    fn name(self) -> String {
        format!("{PREFIX}{}{}", self.query.name(), self.number.map(|number| format!("_{number}")).unwrap_or_default())
    }

    pub fn all_names() -> [String; Query::ALL.len()] {
        Query::ALL.map(|query| format!("{PREFIX}{}", query.name()))
    }

    /// Whether it is the name of a call, without any suffix.
    pub fn is_reserved(name: &str) -> bool {
        name.strip_prefix(PREFIX).is_some_and(|base| Query::ALL.iter().any(|query| query.name() == base))
    }

    /// How many operands a call should have, if it was written with `given`.
    pub fn operands(self, given: usize) -> usize {
        self.declared.unwrap_or(given).max(1 + usize::from(self.query.has_flag()))
    }

    /// A register operand may mean one wide call or a call for each of its qubits. The declaration decides.
    pub fn spread_registers(
        self,
        operands: &mut SmallVec<[Wires; 3]>,
        controls: usize,
        call: &GateCall,
    ) -> Located<()> {
        let total: usize = operands.iter().map(Wires::len).sum();
        match (self.declared, operands.iter().position(|wires| wires.len() > 1)) {
            (None, Some(at)) => Err(call.operands[at].span.error(
                "a whole register in an oracle call is ambiguous: one wide call, or one call for each qubit?",
                "list the qubits, as in `haar_gen q[0], q[1];`, or declare the width, as in `gate haar_gen a, b { }`",
            )),
            (Some(declared), Some(at)) if at >= controls && operands.len() < total && total == declared + controls => {
                *operands = operands.iter().flat_map(Wires::iter).map(Wires::One).collect();
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

impl Interpreter<'_> {
    /// The oracle that a gate definition declares, if it declares one.
    pub(super) fn declared_oracle(&self, definition: &GateDefinition) -> Located<Option<Oracle>> {
        let (text, span) = (self.names.text(definition.name.symbol), definition.name.span);
        let name = || self.names.quoted(definition.name.symbol);
        if let Some(first) = definition.body.as_ref().and_then(|body| body.first()) {
            if !Oracle::is_reserved(text) {
                return Ok(None);
            }
            let message = format!("{} is an oracle call, so its body must be empty", name());
            return Err(first.span.error(message, "remove the body, or give your own gate another name"));
        }
        // An empty gate does nothing, so a name that only looks like a call would silently drop it.
        let unprefixed = text.trim_start_matches(|letter: char| letter == 'c' || letter.is_ascii_digit());
        match Oracle::named(text) {
            Some(_) if definition.angles.len() > 1 => {
                Err(span
                    .error(format!("{} is an oracle call, and takes one label at most", name()), "remove the others"))
            }
            Some(oracle) => Ok(Some(Oracle { declared: Some(definition.qubits.len()), ..oracle })),
            None if text.starts_with(PREFIX) => Err(span.error(
                format!("{} has no body, but is not an oracle call", name()),
                format!("the calls are {}", Oracle::all_names().join(", ")),
            )),
            None if unprefixed.starts_with(PREFIX) => Err(span.error(
                format!("{} looks like a controlled oracle call that lost its body on export", name()),
                "write `ctrl @ haar_eval`; in Qiskit, use `gate.control(annotated=True)` and export OpenQASM 3",
            )),
            None => Ok(None),
        }
    }

    pub(super) fn call_oracle(&mut self, oracle: Oracle, usage: &Use, qubits: &[Qubit]) -> Located<()> {
        let (query, name, span) = (oracle.query, format!("`{PREFIX}{}`", oracle.query.name()), usage.span);
        if query.inverse().is_none() && self.branches > 0 {
            let hint = "the number of copies must be fixed; make the call always, and swap its register in under `if`";
            return Err(span.error(format!("{name} cannot be called under `if`"), hint));
        }
        if query.inverse().is_none() && !self.modified.controls.is_empty() {
            let hint =
                "it discards what its register held; make the call always, and swap its register in with `cswap`";
            return Err(span.error(format!("{name} cannot be controlled"), hint));
        }
        let label = usage.angles.first().map_or(Some(0), label).ok_or_else(|| {
            let hint = format!(
                "a label is one of 0, 1, 2, … up to {}; calls with different labels are independent",
                Label::MAX
            );
            span.error(format!("the label of {name} is not a whole number in range"), hint)
        })?;
        let call = OracleCall { label, ..OracleCall::new(query, qubits.to_vec()) };
        self.record_call(oracle, &call, span)?;
        let op = Op::Oracle(Box::new(call));
        match op.inverse() {
            Some(inverse) if oracle.inverse => self.emit(inverse),
            None if oracle.inverse || self.modified.inverted => {
                let hint = "it discards what its register held; remove `inv @` or the negative power";
                return Err(span.error(format!("{name} has no inverse"), hint));
            }
            _ => self.emit(op),
        }
        Ok(())
    }

    fn record_call(&mut self, oracle: Oracle, call: &OracleCall, span: Span) -> Located<()> {
        let (width, is_unitary) = (call.register().len(), call.query.is_unitary());
        let called =
            self.oracles.0.entry((is_unitary, call.label)).or_insert(Called { width, first: oracle, noted: false });
        let object = if is_unitary { "unitary" } else { "state" };
        if width != called.width {
            let labelled = if call.label > 0 { format!(" with label {}", call.label) } else { String::new() };
            let (name, width) = (call.query.name(), counted(width, "qubit"));
            return Err(span.error(
                format!("`{PREFIX}{name}` acts on {width} here, but the random {object}{labelled} has {}", called.width),
                format!("a control or flag comes first, extra; for another {object}, give another label, as in `{PREFIX}{name}(7)`"),
            ));
        }
        if oracle.number != called.first.number && !std::mem::replace(&mut called.noted, true) {
            let (first, second) = (called.first.name(), oracle.name());
            self.note(&format!(
                "{first} and {second} are taken as calls to one random {object}; for independent ones give labels, \
                 as in {PREFIX}{0}(1) and {PREFIX}{0}(2)",
                call.query.name()
            ));
        }
        Ok(())
    }
}

/// Qiskit writes a label as a real number, such as 2.0.
fn label(value: &Value) -> Option<Label> {
    let Value::Real(_, real) = value else { return None };
    Some(real.settled()).filter(|label| label.is_int())?.trunc().try_into().ok()
}
