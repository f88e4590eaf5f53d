//! Evaluating expressions.

use super::Interpreter;
use crate::qasm::reader::condition::Test;
use crate::qasm::reader::diagnostic::{Diagnostic, Located, Span, counted};
use crate::qasm::reader::limits;
use crate::qasm::reader::names::{Symbol, closest};
use crate::qasm::reader::number::Real;
use crate::qasm::reader::syntax::{Binary, Expr, ExprKind, Kind};
use crate::qasm::reader::value::{Value, Wires};
use dashu_base::Abs;
use dashu_int::{IBig, UBig};
use std::rc::Rc;

/// What `/` does with two integers that do not divide.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Division {
    /// Rounds towards zero, as in the index `n / 2`.
    #[default]
    Whole,
    /// Gives the fraction, as in the angle `1 / 2`.
    Exact,
    /// In an angle that divides integer variables. Tools disagree on it, so it is refused.
    Ambiguous,
}

impl Division {
    pub fn for_kind(kind: Kind) -> Self {
        if matches!(kind, Kind::Float | Kind::Angle) { Division::Ambiguous } else { Division::Whole }
    }
}

pub fn mismatch(wanted: &str, found: &Value, span: Span) -> Box<Diagnostic> {
    let hint = match found {
        _ if found.is_measured() => "measured bits can only be tested, with `if`; all numbers are fixed while reading",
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
            ExprKind::Index(base, selector) => self.index(base, selector, span),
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
            ExprKind::List(items) => {
                self.budget.spend_on_wires(items.len(), span)?;
                let item = |item: &Expr| match self.evaluate_with(item, division)? {
                    nested @ Value::Array(_) => Err(mismatch("a number", &nested, item.span)),
                    value => Ok(value),
                };
                Ok(Value::Array(Rc::new(items.iter().map(item).collect::<Located<_>>()?)))
            }
        }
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
                    "euler" | "ℇ" => Real::rounded(std::f64::consts::E),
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

    fn chain(&mut self, first: &Expr, rest: &[(Binary, Expr)], division: Division) -> Located<Value> {
        let mut value = self.evaluate_with(first, division)?;
        let mut literal = division == Division::Ambiguous && first.is_literal();
        self.budget.spend_repeatedly(rest.len() as u64, first.span)?;
        for (operator, next) in rest {
            let span = first.span.to(next.span);
            if let Binary::And | Binary::Or = operator {
                let left = self.truth(&value, span)?;
                if left.known() == Some(*operator == Binary::Or) {
                    value = left.into();
                    continue;
                }
                if left.known().is_none() && self.may_act(next) {
                    let hint = "whether it runs would depend on measured bits; use nested `if`s";
                    return Err(next
                        .span
                        .error(format!("`{}` cannot guard a measurement or a call", operator.text()), hint));
                }
            }
            literal = literal && next.is_literal();
            let operand = self.evaluate_with(next, division)?;
            value = self.binary(*operator, &value, &operand, if literal { Division::Exact } else { division }, span)?;
        }
        Ok(value)
    }

    /// Whether evaluating it may write to the circuit.
    fn may_act(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Measure(_) => true,
            ExprKind::Call(name, items) => self.subroutines.contains_key(name) || items.iter().any(|e| self.may_act(e)),
            ExprKind::Unary(_, inner) | ExprKind::Cast(_, inner) | ExprKind::Index(inner, _) => self.may_act(inner),
            ExprKind::Chain(first, rest) => self.may_act(first) || rest.iter().any(|(_, next)| self.may_act(next)),
            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Physical(_) | ExprKind::List(_) => false,
        }
    }

    fn function(&mut self, name: Symbol, arguments: &[Expr], division: Division, span: Span) -> Located<Value> {
        let text = self.names.text(name);
        let of_float: fn(f64) -> f64 = match (text, arguments) {
            ("sin", [_]) => libm::sin,
            ("cos", [_]) => libm::cos,
            ("tan", [_]) => libm::tan,
            ("arcsin" | "asin", [_]) => libm::asin,
            ("arccos" | "acos", [_]) => libm::acos,
            ("arctan" | "atan", [_]) => libm::atan,
            ("exp", [_]) => libm::exp,
            ("ln" | "log", [_]) => libm::log,
            ("sqrt", [_]) => libm::sqrt,
            ("floor", [only]) => return Ok(Value::Int(self.real(only)?.fraction().floor())),
            ("ceiling", [only]) => return Ok(Value::Int(self.real(only)?.fraction().ceil())),
            ("popcount", [only]) => {
                let ones = UBig::try_from(self.integer(only)?.abs()).map_or(0, |number| number.count_ones());
                return Ok(Value::Int(ones.into()));
            }
            ("sizeof", [only]) => {
                return match self.evaluate(only)? {
                    Value::Array(items) => Ok(Value::Int(items.len().into())),
                    Value::Qubits(wires) | Value::Bits(wires) => Ok(Value::Int(wires.len().into())),
                    other => Err(mismatch("an array or a register", &other, only.span)),
                };
            }
            ("pow" | "mod", [left, right]) => {
                let operator = if text == "pow" { Binary::Power } else { Binary::Remainder };
                let (left, right) = (self.evaluate_with(left, division)?, self.evaluate_with(right, division)?);
                return self.binary(operator, &left, &right, division, span);
            }
            _ => {
                let message = format!(
                    "there is no function {} of {}",
                    self.names.quoted(name),
                    counted(arguments.len(), "argument")
                );
                let hint = "built in are sin, cos, tan, arcsin, arccos, arctan, exp, log, sqrt, floor, ceiling, \
                            popcount, sizeof, pow and mod";
                return Err(span.error(message, hint));
            }
        };
        let result = Real::rounded(of_float(self.real(&arguments[0])?.float()));
        result.map(Value::from).ok_or_else(|| span.error("this has no finite real value", "check the argument"))
    }

    pub(super) fn real(&mut self, expr: &Expr) -> Located<Rc<Real>> {
        let value = self.evaluate_with(expr, Division::Ambiguous)?;
        value.real().ok_or_else(|| match value {
            Value::Int(_) => expr.span.error("this number is too large", "reals reach 1.8e308"),
            _ => mismatch("a number", &value, expr.span),
        })
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Located<IBig> {
        let value = self.evaluate(expr)?;
        value.integer().ok_or_else(|| mismatch("an integer", &value, expr.span))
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

    pub(super) fn tests(&mut self, value: &Value, span: Span) -> Located<Rc<[Test]>> {
        let tests = value.tests().ok_or_else(|| match value {
            Value::Bits(_) => too_complex(span),
            _ => mismatch("bits or an integer of 0 or more", value, span),
        })?;
        self.budget.spend_on_wires(tests.len(), span)?;
        Ok(tests)
    }

    pub(super) fn truth(&mut self, value: &Value, span: Span) -> Located<Test> {
        match value {
            Value::Int(integer) => Ok(Test::Known(!integer.is_zero())),
            Value::Real(real) => Ok(Test::Known(!real.is_zero())),
            _ => {
                let any = Test::any(self.tests(value, span)?.iter().cloned());
                self.check_tests(std::slice::from_ref(&any), span)?;
                Ok(any)
            }
        }
    }

    /// Keeps conditions within the limits as they are built.
    pub(super) fn check_tests(&mut self, tests: &[Test], span: Span) -> Located<()> {
        let size = tests.iter().map(Test::size).fold(0, usize::saturating_add);
        if size > limits::CONDITION_TESTS || tests.iter().any(|test| test.depth() > limits::NESTING) {
            return Err(too_complex(span));
        }
        self.budget.spend_on_wires(size, span)
    }
}

pub fn too_complex(span: Span) -> Box<Diagnostic> {
    let (tests, depth) = (limits::CONDITION_TESTS, limits::NESTING);
    span.error(
        format!("this condition is past the limit of {tests} bit tests in {depth} nested branches"),
        "split it, and keep the parts in `bit` registers",
    )
}
