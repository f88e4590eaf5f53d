//! Parsing expressions, operands and types.

use super::Parser;
use crate::qasm::reader::diagnostic::Located;
use crate::qasm::reader::integer::Integer;
use crate::qasm::reader::lexer::Token;
use crate::qasm::reader::limits;
use crate::qasm::reader::logic::Test;
use crate::qasm::reader::real::Real;
use crate::qasm::reader::syntax::{Binary, Expr, ExprKind, Selector, Type, Unary};
use crate::qasm::reader::value::{Kind, Value};

pub(super) fn named_literal(word: &str) -> Option<Value> {
    Some(match word {
        "pi" | "π" => Real::pi(1).into(),
        "true" | "false" => Test::Known(word == "true").into(),
        _ => return None,
    })
}

pub(super) fn kind_named(word: &str) -> Option<Kind> {
    Some(match word {
        "qubit" | "qreg" => Kind::Qubit,
        "bit" | "creg" => Kind::Bit,
        "bool" => Kind::Bool,
        "int" => Kind::Int,
        "uint" => Kind::Uint,
        "float" => Kind::Float,
        "angle" => Kind::Angle,
        _ => return None,
    })
}

impl Parser<'_> {
    /// The whole text as one expression.
    pub fn lone_expression(&mut self) -> Located<Expr> {
        let expr = self.angle()?;
        if self.at_end() { Ok(expr) } else { Err(self.unexpected("an operator")) }
    }

    pub(super) fn expression(&mut self) -> Located<Expr> {
        self.binding_at_least(0)
    }

    pub(super) fn angle(&mut self) -> Located<Expr> {
        self.caret_is_power = self.dialect.version_two;
        let expr = self.expression();
        self.caret_is_power = false;
        expr
    }

    fn operator(&self) -> Option<Binary> {
        match self.token {
            Token::Operator(Binary::Xor) if self.caret_is_power => Some(Binary::Power),
            Token::Operator(operator) => Some(operator),
            _ => None,
        }
    }

    fn binding_at_least(&mut self, precedence: u8) -> Located<Expr> {
        self.nested(|p| {
            let (start, first) = (p.span, p.unary()?);
            let mut rest = Vec::new();
            while let Some(operator) = p.operator().filter(|operator| operator.precedence() >= precedence) {
                p.advance();
                let to_the_left = operator != Binary::Power;
                rest.push((operator, p.binding_at_least(operator.precedence() + u8::from(to_the_left))?));
            }
            if p.text() == "in" && !p.dialect.version_two {
                return Err(p.span.error("`in` as a test is not supported", "compare with `==`, and join with `||`"));
            }
            if rest.is_empty() {
                return Ok(first);
            }
            Ok(Expr { span: start.to(p.previous), kind: ExprKind::Chain(Box::new(first), rest) })
        })
    }

    fn unary(&mut self) -> Located<Expr> {
        let operator = match self.token {
            Token::Operator(Binary::Add) => None,
            Token::Operator(Binary::Subtract) => Some(Unary::Minus),
            Token::Bang => Some(Unary::Not),
            Token::Tilde => Some(Unary::Complement),
            _ => return self.primary().and_then(|base| self.indexed(base)),
        };
        let start = self.advance();
        let operand = self.binding_at_least(Binary::Power.precedence())?;
        Ok(match operator {
            Some(operator) => {
                Expr { span: start.to(self.previous), kind: ExprKind::Unary(operator, Box::new(operand)) }
            }
            None => operand,
        })
    }

    /// A qubit or bit operand: a name or a physical qubit, with any indices.
    pub(super) fn operand(&mut self) -> Located<Expr> {
        let span = self.span;
        let kind = match self.token {
            Token::Name => ExprKind::Name(self.name()?.symbol),
            Token::Physical => {
                let index = self.text()[1..].parse().unwrap_or(usize::MAX);
                self.advance();
                ExprKind::Physical(index)
            }
            _ => return Err(self.unexpected("an operand such as `q[0]`")),
        };
        self.indexed(Expr { kind, span })
    }

    fn indexed(&mut self, mut base: Expr) -> Located<Expr> {
        let depth = self.depth;
        while self.eat(Token::OpenBracket) {
            self.descend()?;
            let selector = Box::new(self.selector()?);
            if self.token == Token::Comma {
                let hint = "to pick several, write a set: q[{0, 2}]";
                return Err(self.span.error("indices in several dimensions are not supported", hint));
            }
            self.expect(Token::CloseBracket, "`]`")?;
            base = Expr { span: base.span.to(self.previous), kind: ExprKind::Index(Box::new(base), selector) };
        }
        self.depth = depth;
        Ok(base)
    }

    pub(super) fn selector(&mut self) -> Located<Selector> {
        if self.token == Token::OpenBrace {
            return Ok(Selector::Set(self.braced_list()?));
        }
        let first = if self.token == Token::Colon { None } else { Some(self.expression()?) };
        let first = match (first, self.eat(Token::Colon)) {
            (Some(only), false) => return Ok(Selector::One(only)),
            (first, _) => first,
        };
        let second = self.range_part()?;
        Ok(match self.eat(Token::Colon) {
            true => Selector::Range { first, step: second, last: self.range_part()? },
            false => Selector::Range { first, step: None, last: second },
        })
    }

    fn range_part(&mut self) -> Located<Option<Expr>> {
        if matches!(self.token, Token::Colon | Token::CloseBracket) { Ok(None) } else { self.expression().map(Some) }
    }

    fn braced_list(&mut self) -> Located<Vec<Expr>> {
        self.advance();
        let items = self.separated(Token::CloseBrace, Self::expression)?;
        self.expect(Token::CloseBrace, "`,` or `}`")?;
        Ok(items)
    }

    pub(super) fn in_parentheses(&mut self) -> Located<Expr> {
        self.expect(Token::OpenParen, "`(`")?;
        let inner = self.expression()?;
        self.expect(Token::CloseParen, "`)`")?;
        Ok(inner)
    }

    fn primary(&mut self) -> Located<Expr> {
        let start = self.span;
        let kind = match self.token {
            Token::Integer | Token::Decimal | Token::Text => ExprKind::Literal(self.literal()?),
            Token::OpenParen => self.in_parentheses()?.kind,
            Token::OpenBrace => ExprKind::List(self.braced_list()?),
            Token::Physical => return self.operand(),
            Token::Name => self.named()?,
            _ => return Err(self.unexpected("a value")),
        };
        Ok(Expr { kind, span: start.to(self.previous) })
    }

    fn named(&mut self) -> Located<ExprKind> {
        if let Some(value) = named_literal(self.text()) {
            self.advance();
            return Ok(ExprKind::Literal(value));
        }
        if self.eat_word("measure") {
            return Ok(ExprKind::Measure(Box::new(self.measured()?)));
        }
        if kind_named(self.text()).is_some()
            && !self.dialect.version_two
            && matches!(self.peek(), Token::OpenParen | Token::OpenBracket)
        {
            return Ok(ExprKind::Cast(Box::new(self.of_type()?), Box::new(self.in_parentheses()?)));
        }
        if matches!(self.text(), "real" | "imag" | "complex") && self.peek() == Token::OpenParen {
            return Err(self.span.error("complex numbers are not supported", "use a `float` for each part"));
        }
        if self.text() == "durationof" {
            return Err(self.span.error("`durationof` is not supported", "circuits here have no timing; remove it"));
        }
        let symbol = self.name()?.symbol;
        Ok(match self.token {
            Token::OpenParen => ExprKind::Call(symbol, self.parenthesised(Self::expression)?),
            _ => ExprKind::Name(symbol),
        })
    }

    /// What follows `measure`.
    pub(super) fn measured(&mut self) -> Located<Expr> {
        if self.token == Token::OpenParen { self.in_parentheses() } else { self.operand() }
    }

    fn literal(&mut self) -> Located<Value> {
        let (text, span) = (self.text(), self.span);
        let value = match self.token {
            Token::Integer => Integer::parse(text).map(Value::int),
            Token::Decimal => Real::parse(text).map(Value::from),
            _ => {
                let digits = text[1..text.len() - 1].bytes().rev().filter(|digit| *digit != b'_');
                if !digits.clone().all(|digit| matches!(digit, b'0' | b'1')) {
                    return Err(span.error("a string in an expression must hold bits", "write it as in \"0110\""));
                }
                let bits = digits.map(|digit| Test::Known(digit == b'1'));
                (text.len() <= limits::VALUE_BITS).then(|| Value::bit_string(bits.collect()))
            }
        };
        self.advance();
        match (self.token, self.text()) {
            (Token::Name, "dt" | "ns" | "us" | "µs" | "ms" | "s") if self.span.start == span.end => {
                Err(span.to(self.span).error("durations are not supported", "circuits here have no timing; remove it"))
            }
            (Token::Name, "im") => {
                Err(span.to(self.span).error("complex numbers are not supported", "angles are real"))
            }
            _ => value.ok_or_else(|| {
                let hint = format!("reals reach 1.8e308, and integers have up to {} bits", limits::NUMBER_BITS);
                span.error("this number is too large or malformed", hint)
            }),
        }
    }

    pub(super) fn of_type(&mut self) -> Located<Type> {
        let _ = self.eat_word("readonly");
        if !self.eat_word("array") {
            return self.scalar_type();
        }
        self.expect(Token::OpenBracket, "`[`")?;
        let item = self.scalar_type()?;
        self.expect(Token::Comma, "`,` and the length of the array")?;
        if self.token == Token::Hash {
            return Err(self.span.error("`#dim` is not supported", "give the length of the array"));
        }
        let length = self.expression()?;
        if self.token == Token::Comma {
            return Err(self.span.error("multi-dimensional arrays are not supported", "use one flat array"));
        }
        if matches!(item.kind, Kind::Qubit | Kind::Bit) {
            return Err(self.span.error("an array cannot hold bits or qubits", "use a register, or `bool`"));
        }
        self.expect(Token::CloseBracket, "`]`")?;
        Ok(Type { array: Some(length), ..item })
    }

    fn scalar_type(&mut self) -> Located<Type> {
        self.refuse_unsupported()?;
        let kind = kind_named(self.text()).ok_or_else(|| self.unexpected("a type such as `int` or `qubit`"))?;
        self.advance();
        Ok(Type { kind, width: self.width()?, array: None })
    }

    pub(super) fn width(&mut self) -> Located<Option<Expr>> {
        if !self.eat(Token::OpenBracket) {
            return Ok(None);
        }
        let width = self.expression()?;
        self.expect(Token::CloseBracket, "`]`")?;
        Ok(Some(width))
    }
}
