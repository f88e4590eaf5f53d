//! Assignment to bits, to variables, and to their parts.

use super::Interpreter;
use super::evaluate::{Division, mismatch};
use super::scope::Shape;
use super::select::Places;
use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::integer::Integer;
use crate::qasm::reader::logic::Test;
use crate::qasm::reader::syntax::{Binary, Expr, ExprKind};
use crate::qasm::reader::value::{Kind, Scalar, Value};
use std::rc::Rc;

impl Interpreter<'_> {
    pub(super) fn assign(&mut self, target: &Expr, operator: Option<Binary>, value: &Expr, span: Span) -> Located<()> {
        let (mut root, mut selectors) = (target, Vec::new());
        while let ExprKind::Index(base, selector) = &root.kind {
            selectors.insert(0, &**selector);
            root = base;
        }
        let whole = self.evaluate(root)?;
        let (ExprKind::Name(symbol), false) = (&root.kind, matches!(whole, Value::Qubits(_))) else {
            return Err(mismatch("bits or a variable", &whole, target.span));
        };
        // Each index is evaluated once, since it may call a subroutine.
        let (mut old, mut path) = (whole, Vec::new());
        for selector in selectors {
            let places = self.places_in(&old, selector, target.span)?;
            old = places.of(&old);
            path.push(places);
        }
        if let (Value::Bits(bits), None) = (&old, operator) {
            return self.store(value, bits);
        }
        let binding = self.scopes.get(*symbol);
        let variable = binding.filter(|binding| !binding.is_global() || self.frame.in_gate.is_none());
        let variable = variable.and_then(|binding| binding.variable);
        let division = variable.map_or(Division::Whole, |(shape, _)| Division::for_kind(shape.item.kind));
        let mut new = self.evaluate_with(value, division)?;
        if let Some(operator) = operator {
            new = self.binary(operator, &old, &new, division, span)?;
        }
        if let Value::Bits(bits) = old {
            return self.write_bits(&new, &bits, span);
        }
        let shape = match variable {
            Some((shape, branches)) if branches == self.branches => shape,
            Some(_) => {
                let hint = "variables are worked out while reading; keep run-time values in `bit` registers";
                return Err(span.error("a variable cannot change under a test of measured bits", hint));
            }
            None => return Err(target.span.error("this cannot be changed here", "declare a variable without `const`")),
        };
        // Out of its binding, an array is not shared, and changes in place.
        drop(old);
        let mut whole = self.scopes.replace(*symbol, Value::int(0));
        self.set_part(&mut whole, shape, &path, new, span)?;
        self.scopes.replace(*symbol, whole);
        Ok(())
    }

    fn set_part(&mut self, whole: &mut Value, shape: Shape, path: &[Places], new: Value, span: Span) -> Located<()> {
        let [places, rest @ ..] = path else {
            *whole = self.kept(new, shape, span)?;
            return Ok(());
        };
        let (mut part, len) = (places.of(whole), places.iter().count());
        let part_shape = match (&*whole, places) {
            (Value::Array(_), Places::One(_)) => Shape { array: None, ..shape },
            (Value::Array(_), _) => Shape { array: Some(len), ..shape },
            _ => Shape { item: Scalar::sized(Kind::Bit, len), array: None },
        };
        self.set_part(&mut part, part_shape, rest, new, span)?;
        match (whole, part) {
            (Value::Array(items), Value::Array(part)) => {
                places.iter().zip(part.iter()).for_each(|(place, item)| Rc::make_mut(items)[place] = item.clone());
            }
            (Value::Array(items), item) => places.iter().for_each(|place| Rc::make_mut(items)[place] = item.clone()),
            (whole @ Value::Word(..), Value::Word(_, part)) => {
                let (Value::Word(of, integer), Some(width)) = (&*whole, shape.item.digits()) else {
                    return Err(super::functions::needs_width("setting single bits", span));
                };
                let mut digits: Vec<Test> = integer.digits(width).collect();
                places.iter().enumerate().for_each(|(at, place)| digits[place] = part.digit(at));
                *whole = of.wrap(Integer::unsigned(digits));
            }
            _ => return Err(span.error("this part of a variable cannot be set", "set the whole variable")),
        }
        Ok(())
    }

    /// The value that a variable of this type gets from an expression.
    pub(super) fn evaluate_as(&mut self, expr: &Expr, shape: Shape) -> Located<Value> {
        let value = self.evaluate_with(expr, Division::for_kind(shape.item.kind))?;
        self.kept(value, shape, expr.span)
    }

    fn kept(&mut self, value: Value, shape: Shape, span: Span) -> Located<Value> {
        let value = self.convert(value, shape, span)?;
        self.copied(value, span)
    }

    pub(super) fn zero_of(&mut self, shape: Shape, span: Span) -> Located<Value> {
        let zero = self.cast(&Value::int(0), shape.item, span)?;
        let Some(len) = shape.array else { return Ok(zero) };
        self.budget.spend_repeatedly(len as u64, span)?;
        Ok(Value::Array(Rc::new(vec![zero; len])))
    }
}
