//! Evaluating expressions.

use super::Interpreter;
use super::convert::not_finite;
use super::operators::literal_beside;
use crate::qasm::reader::diagnostic::{Diagnostic, Located, Span};
use crate::qasm::reader::names::{Symbol, closest};
use crate::qasm::reader::real::Real;
use crate::qasm::reader::syntax::{Binary, Expr, ExprKind, Selector};
use crate::qasm::reader::value::{Kind, Value, Wires};
use dashu_int::{IBig, UBig};
use std::rc::Rc;

/// What `/` does with two integers that do not divide. The specification rounds towards zero, Qiskit does not, and
/// whoever writes `1/2` for a real number hardly means 0.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Division {
    /// Rounds towards zero, as in the index `n / 2`.
    #[default]
    Whole,
    /// For a `float` or an `angle`: rounds, but is ambiguous between literals.
    InFloat,
    /// Is refused, but is exact between literals, as in `rz(1/2)`. For a gate's angle or exponent.
    Ambiguous,
    /// Gives the fraction.
    Exact,
}

impl Division {
    pub fn for_kind(kind: Kind) -> Self {
        if matches!(kind, Kind::Float | Kind::Angle) { Division::InFloat } else { Division::Whole }
    }

    pub fn of_real_argument(self) -> Self {
        if self == Division::Whole { Division::InFloat } else { self }
    }

    fn between_literals(self) -> Self {
        match self {
            Division::Whole => Division::Whole,
            Division::InFloat => Division::Ambiguous,
            Division::Ambiguous | Division::Exact => Division::Exact,
        }
    }
}

pub fn mismatch(wanted: &str, found: &Value, span: Span) -> Box<Diagnostic> {
    let hint = match found {
        _ if found.is_measured() => "an index, a size or a count cannot depend on measured bits; test them with `if`",
        Value::Qubits(_) => "check the order and the size of the operands; to use a qubit's value, measure it first",
        _ => "check the type and the size of this value",
    };
    span.error(format!("expected {wanted}, found {}", found.description()), hint)
}

impl Interpreter<'_> {
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Located<Value> {
        self.evaluate_with(expr, Division::Whole)
    }

    pub(super) fn evaluate_with(&mut self, expr: &Expr, division: Division) -> Located<Value> {
        match &expr.kind {
            ExprKind::Literal(value) => Ok(value.clone()),
            ExprKind::Name(symbol) => self.look_up(*symbol, expr.span),
            _ => self.nested(expr.span, |this| this.compound(expr, division)),
        }
    }

    fn compound(&mut self, expr: &Expr, division: Division) -> Located<Value> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Name(_) => self.evaluate_with(expr, division),
            ExprKind::Physical(index) => self.physical_qubit(*index, span).map(Value::Qubits),
            ExprKind::Unary(operator, operand) => {
                let operand = self.evaluate_with(operand, division)?;
                self.unary(*operator, &operand, span)
            }
            ExprKind::Chain(first, rest) => self.chain(first, rest, division),
            ExprKind::Index(base, selector) => {
                let value = self.evaluate(base)?;
                Ok(self.places_in(&value, selector, span)?.of(&value))
            }
            ExprKind::Call(name, arguments) if self.subroutines.contains_key(name) => {
                self.call_for_value(*name, arguments, None, span)
            }
            ExprKind::Call(name, arguments) => self.function(*name, arguments, division, span),
            ExprKind::Cast(of_type, operand) => {
                let (shape, value) =
                    (self.shape(of_type)?, self.evaluate_with(operand, Division::for_kind(of_type.kind))?);
                self.convert(value, shape, span)
            }
            ExprKind::Measure(qubits) => self.measure(qubits, None, span).map(Value::Bits),
            ExprKind::List(items) => self.list(items, division, span).map(Value::Array),
        }
    }

    pub(super) fn list(&mut self, items: &[Expr], division: Division, span: Span) -> Located<Rc<Vec<Value>>> {
        self.budget.spend_on_wires(items.len(), span)?;
        let last_call = items.iter().rposition(|item| self.may_act(item, false)).unwrap_or(0);
        let item = |(at, item): (usize, &Expr)| match self.evaluate_with(item, division)? {
            nested @ Value::Array(_) => Err(mismatch("a number", &nested, item.span)),
            value if at < last_call => self.copied(value, item.span),
            value => Ok(value),
        };
        items.iter().enumerate().map(item).collect::<Located<_>>().map(Rc::new)
    }

    fn look_up(&self, symbol: Symbol, span: Span) -> Located<Value> {
        let name = || self.names.quoted(symbol);
        match self.scopes.get(symbol) {
            Some(binding)
                if binding.is_global()
                    && self.frame.in_gate.is_some()
                    && (matches!(binding.value, Value::Qubits(_)) || binding.value.is_measured()) =>
            {
                Err(span
                    .error(format!("a gate cannot use the register {}", name()), "a gate acts on its arguments only"))
            }
            Some(binding) => Ok(binding.value.clone()),
            None => {
                let constant = match self.names.text(symbol) {
                    "tau" | "τ" => Some(Real::pi(2)),
                    "euler" | "ℇ" => Real::whole(1).exp(),
                    _ => None,
                };
                constant.map(Value::from).ok_or_else(|| {
                    let known = self.scopes.visible().map(|symbol| self.names.text(symbol)).chain(["pi"]);
                    let hint = closest(self.names.text(symbol), known)
                        .map_or("declare it before this line".into(), |near| format!("did you mean `{near}`?"));
                    span.error(format!("{} is not declared", name()), hint)
                })
            }
        }
    }

    pub(super) fn chain(&mut self, first: &Expr, rest: &[(Binary, Expr)], division: Division) -> Located<Value> {
        let mut value = self.evaluate_with(first, division)?;
        let mut literal = first.is_literal();
        self.budget.spend_repeatedly(rest.len() as u64, first.span)?;
        for (operator, next) in rest {
            let span = first.span.to(next.span);
            if let Binary::And | Binary::Or = operator {
                let left = self.truth(&value, span)?;
                if left.known() == Some(*operator == Binary::Or) {
                    value = left.into();
                    continue;
                }
                if left.known().is_none() && self.may_act(next, true) {
                    let hint = "whether it runs would depend on measured bits; use nested `if`s";
                    return Err(next
                        .span
                        .error(format!("`{}` cannot guard a measurement or a call", operator.text()), hint));
                }
            }
            // A subroutine may measure into the bits that the left operand reads.
            if value.is_measured() && *operator != Binary::Join && self.may_act(next, false) {
                value = self.copied(value, span)?;
            }
            let mut operand = self.evaluate_with(next, division)?;
            match (operator, literal, next.is_literal()) {
                (Binary::BitAnd | Binary::BitOr | Binary::Xor, true, _) => value = literal_beside(value, &operand),
                (Binary::BitAnd | Binary::BitOr | Binary::Xor, _, true) => operand = literal_beside(operand, &value),
                _ => {}
            }
            literal = literal && next.is_literal();
            value = self.binary(
                *operator,
                &value,
                &operand,
                if literal { division.between_literals() } else { division },
                span,
            )?;
        }
        Ok(value)
    }

    /// Whether evaluating it may call a subroutine or, if that counts, measure.
    fn may_act(&self, expr: &Expr, measuring_counts: bool) -> bool {
        let acts = |inner: &Expr| self.may_act(inner, measuring_counts);
        match &expr.kind {
            ExprKind::Measure(_) => measuring_counts,
            ExprKind::Call(name, items) => self.subroutines.contains_key(name) || items.iter().any(acts),
            ExprKind::Unary(_, inner) | ExprKind::Cast(_, inner) => acts(inner),
            ExprKind::Index(base, selector) => {
                acts(base)
                    || match &**selector {
                        Selector::One(index) => acts(index),
                        Selector::Range { first, step, last } => [first, step, last].into_iter().flatten().any(acts),
                        Selector::Set(indices) => indices.iter().any(acts),
                    }
            }
            ExprKind::Chain(first, rest) => acts(first) || rest.iter().any(|(_, next)| acts(next)),
            ExprKind::List(items) => items.iter().any(acts),
            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Physical(_) => false,
        }
    }

    /// A gate's angle or exponent.
    pub(super) fn real(&mut self, expr: &Expr) -> Located<Rc<Real>> {
        let value = self.evaluate_with(expr, Division::Ambiguous)?;
        Some(self.real_of(&value, expr.span)?).filter(|real| real.is_precise(1.0)).ok_or_else(|| not_finite(expr.span))
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Located<IBig> {
        let value = self.evaluate(expr)?;
        self.integer_of(&value, expr.span)
    }

    /// An integer of zero or more. One too large for the machine becomes the largest, which every limit refuses.
    pub(super) fn count(&mut self, expr: &Expr, what: &str) -> Located<usize> {
        match UBig::try_from(self.integer(expr)?) {
            Ok(count) => Ok(usize::try_from(count).unwrap_or(usize::MAX)),
            Err(_) => Err(expr.span.error(format!("{what} cannot be negative"), "check this value")),
        }
    }

    pub(super) fn qubits(&mut self, expr: &Expr) -> Located<Wires> {
        match self.evaluate(expr)? {
            Value::Qubits(qubits) => Ok(qubits),
            Value::Bits(_) => Err(expr.span.error("expected qubits, found classical bits", "check the operand's name")),
            other => Err(mismatch("qubits", &other, expr.span)),
        }
    }
}
