//! Recognising and checking the `haar_` calls.

use super::Interpreter;
use crate::circuit::{Op, OracleCall, Qubit, Query};
use crate::qasm::reader::diagnostic::{Located, Span, counted};
use crate::qasm::reader::syntax::{GateCall, GateDefinition};
use crate::qasm::reader::value::Wires;
use smallvec::SmallVec;

const PREFIX: &str = "haar_";

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Oracle {
    query: Query,
    /// Named with Qiskit's `_dg`.
    inverse: bool,
    /// The number of operands in its declaration, if it has one.
    declared: Option<usize>,
}

/// The n of the state and of the unitary, once a call has fixed it.
#[derive(Default)]
pub struct OracleWidths([Option<usize>; 2]);

impl Oracle {
    /// Qiskit adds `_dg` to the name of an inverse, and a number to tell apart gates of the same name.
    pub fn named(name: &str) -> Option<Oracle> {
        let mut parts = name.strip_prefix(PREFIX)?.split('_');
        let base = parts.next()?;
        let query = Query::ALL.into_iter().find(|query| query.name() == base)?;
        let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let inverse = parts
            .try_fold(false, |inverse, part| (part == "dg" || is_number(part)).then_some(inverse ^ (part == "dg")))?;
        Some(Oracle { query, inverse, declared: None })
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
            Some(_) if !definition.angles.is_empty() => {
                Err(span.error(format!("{} is an oracle call, and takes no angles", name()), "remove them"))
            }
            Some(oracle) => Ok(Some(Oracle { declared: Some(definition.qubits.len()), ..oracle })),
            None if text.starts_with(PREFIX) => Err(span.error(
                format!("{} has no body, but is not an oracle call", name()),
                format!("the calls are {}", Oracle::all_names().join(", ")),
            )),
            None if unprefixed.starts_with(PREFIX) => Err(span.error(
                format!("{} looks like a controlled oracle call that lost its body on export", name()),
                "haar_reflect has a control of its own, and `ctrl @` works on haar_reflect and haar_verify",
            )),
            None => Ok(None),
        }
    }

    pub(super) fn call_oracle(&mut self, oracle: Oracle, qubits: &[Qubit], span: Span) -> Located<()> {
        let (query, name) = (oracle.query, format!("`{PREFIX}{}`", oracle.query.name()));
        if self.branches > 0 {
            let hint = "the number of queries must be fixed; make the call always, and swap its register in under `if`";
            return Err(span.error(format!("{name} cannot be called under `if`"), hint));
        }
        if !self.modified.controls.is_empty() && !matches!(query, Query::Reflect | Query::Verify) {
            let hint = "only haar_reflect and haar_verify take `ctrl @` and `negctrl @`";
            return Err(span.error(format!("{name} cannot be controlled"), hint));
        }
        let call = OracleCall::new(query, qubits.to_vec());
        let width = call.register().len();
        let first = *self.oracle_widths.0[usize::from(query.is_unitary())].get_or_insert(width);
        if width != first {
            let (object, hint) = match query.is_unitary() {
                true => ("unitary", "haar_eval and haar_invert share one unitary, so they need the same width"),
                false => ("state", "all state and money calls share one width; a control or flag comes first, extra"),
            };
            let width = counted(width, "qubit");
            return Err(span.error(format!("{name} acts on {width} here, but the random {object} has {first}"), hint));
        }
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
}
