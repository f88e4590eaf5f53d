//! Parsing statements.

use super::expression::kind_named;
use super::{Dialect, Parser};
use crate::qasm::reader::diagnostic::{Diagnostic, Located, Span, shortened};
use crate::qasm::reader::lexer::{INTERNAL_MARK, Token, ZERO_MARK};
use crate::qasm::reader::syntax::{
    Case, Declaration, Expr, ExprKind, GateCall, GateDefinition, Loop, Modifier, Name, Selector, Statement,
    StatementKind, Subroutine, Type,
};
use crate::qasm::reader::value::Kind;
use std::cell::OnceCell;
use std::rc::Rc;

/// What to do instead of using a keyword that we refuse.
fn refusal_hint(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "while" => "a circuit has a fixed length; use `for` over a constant range, with `if` inside",
        "input" => "give it a value, as in `const float theta = 0.3;`, or bind the parameters before exporting",
        "extern" => "outside functions cannot be called; compute the value beforehand, or write a `def`",
        "cal" | "defcal" | "defcalgrammar" => "pulse-level code has no meaning here; define the gate with `gate`",
        "delay" | "duration" | "stretch" | "box" | "nop" => "circuits here have no timing; remove it",
        "pragma" => "a pragma may change what a program means, so it is not skipped; remove it or make it a comment",
        "complex" => "use a `float` for each part",
        "end" => "put the rest of the program under `if` instead",
        "mutable" => "pass the array as `readonly`, and return the result",
        _ => return None,
    })
}

fn needs_version_three(word: &str, span: Span) -> Box<Diagnostic> {
    span.error(format!("`{word}` is not part of OpenQASM 2"), "start the file with `OPENQASM 3.0;`")
}

impl Parser<'_> {
    pub fn statement(&mut self) -> Located<Statement> {
        let start = self.span;
        let kind = self.nested(Self::statement_kind)?;
        Ok(Statement { kind, span: start.to(self.previous) })
    }

    fn statement_kind(&mut self) -> Located<StatementKind> {
        match self.token {
            Token::Name => {}
            Token::Mark => return self.mark(),
            Token::OpenBrace => return self.block().map(StatementKind::Block),
            Token::Semicolon => return self.end_statement().map(|()| StatementKind::Block(Vec::new())),
            Token::Hash | Token::At => {
                let what = if self.token == Token::At { "annotations are" } else { "`#pragma` is" };
                let hint = "it may change what the program means, so it is not skipped; comments start with `//`";
                return Err(self.span.error(format!("{what} not supported"), hint));
            }
            _ => return Err(self.unexpected("a statement")),
        }
        // OpenQASM 2 reserves few words: its gates and registers may be called `box` or `input`.
        let three = !self.dialect.version_two;
        match self.text() {
            "if" => self.branch(),
            "gate" | "opaque" => self.gate_definition(),
            "for" if three => self.for_loop(),
            "switch" if three => self.switch(),
            "def" if three => self.subroutine(),
            _ => {
                let kind = self.simple_statement()?;
                self.end_statement()?;
                Ok(kind)
            }
        }
    }

    pub(super) fn refuse_unsupported(&self) -> Located<()> {
        match refusal_hint(self.text()) {
            Some(hint) => Err(self.span.error(format!("`{}` is not supported", self.text()), hint)),
            None => Ok(()),
        }
    }

    /// A statement that ends in a semicolon, without it.
    fn simple_statement(&mut self) -> Located<StatementKind> {
        let (word, three) = (self.text(), !self.dialect.version_two);
        if three || matches!(word, "delay" | "while") {
            self.refuse_unsupported()?;
        }
        let declares = kind_named(word).is_some() || matches!(word, "const" | "output" | "array");
        if matches!(word, "qreg" | "creg") || (three && declares) {
            return self.declaration();
        }
        Ok(if self.eat_word("OPENQASM") {
            self.version()?
        } else if self.eat_word("include") {
            let text = self.text();
            self.expect(Token::Text, "a file name in quotes")?;
            StatementKind::Include(text[1..text.len() - 1].into())
        } else if self.eat_word("measure") {
            self.measurement()?
        } else if self.eat_word("reset") {
            StatementKind::Reset([self.operand()?].into_iter().chain(self.more_operands()?).collect())
        } else if self.eat_word("barrier") {
            StatementKind::Barrier(self.operands()?)
        } else if three && self.eat_word("let") {
            let name = self.new_name()?;
            self.expect(Token::Assign, "`=`")?;
            StatementKind::Alias(name, self.expression()?)
        } else if three && self.eat_word("break") {
            StatementKind::Break
        } else if three && self.eat_word("continue") {
            StatementKind::Continue
        } else if three && self.eat_word("return") {
            StatementKind::Return(if self.token == Token::Semicolon { None } else { Some(self.expression()?) })
        } else if word == "else" {
            return Err(self.span.error("`else` has no `if` before it", "put braces around the body of the `if`"));
        } else if matches!(self.peek(), Token::Assign | Token::Update(_))
            || (!declares && self.peek() == Token::OpenBracket)
        {
            self.assignment()?
        } else if declares && self.peek() == Token::OpenBracket {
            let start = self.span;
            self.assignment().map_err(|_| needs_version_three(word, start))?
        } else {
            let start = self.span;
            let call = self.gate_call()?;
            if self.token != Token::Semicolon && (declares || matches!(word, "for" | "def" | "let" | "switch")) {
                return Err(needs_version_three(word, start));
            }
            StatementKind::Apply(call)
        })
    }

    fn version(&mut self) -> Located<StatementKind> {
        let text = self.text();
        let major = match (self.token, text.split('.').next()) {
            (Token::Integer | Token::Decimal, Some("2")) => 2,
            (Token::Integer | Token::Decimal, Some("3")) => 3,
            _ => {
                let message = format!("OpenQASM version `{}` is not supported", shortened(text));
                return Err(self.span.error(message, "write `OPENQASM 2.0;` or `OPENQASM 3.0;`"));
            }
        };
        self.advance();
        Ok(StatementKind::Version(major))
    }

    /// The operands in a mark are parsed like any others, from the text of the comment.
    fn mark(&mut self) -> Located<StatementKind> {
        let zero = self.text().starts_with(ZERO_MARK);
        let at = self.span.start as usize + if zero { ZERO_MARK } else { INTERNAL_MARK }.len();
        let text = &self.lexer.source()[..self.span.end as usize];
        let mut inner = Parser::new(text, self.span.file, at, Dialect::default(), self.names);
        let operands = inner.separated(Token::End, Parser::operand)?;
        inner.expect(Token::End, "`,` or the end of the line")?;
        self.advance();
        Ok(if zero { StatementKind::ZeroMark(operands) } else { StatementKind::InternalMark(operands) })
    }

    fn declaration(&mut self) -> Located<StatementKind> {
        let constant = !self.eat_word("output") && self.eat_word("const");
        let (of_type, name) = self.typed_name()?;
        let value = if self.eat(Token::Assign) { Some(self.expression()?) } else { None };
        Ok(StatementKind::Declare(Box::new(Declaration { name, of_type, constant, value })))
    }

    /// `qubit[2] q`, or the older `qreg q[2]`.
    fn typed_name(&mut self) -> Located<(Type, Name)> {
        let (mut of_type, name) = (self.of_type()?, self.new_name()?);
        if of_type.width.is_none() && self.token == Token::OpenBracket {
            if !matches!(of_type.kind, Kind::Qubit | Kind::Bit) {
                return Err(self.span.error("a number has no length", "declare an array as in `array[int, 3] a`"));
            }
            of_type.width = self.width()?;
        }
        Ok((of_type, name))
    }

    fn measurement(&mut self) -> Located<StatementKind> {
        let (start, qubits) = (self.previous, self.measured()?);
        if !self.eat(Token::Arrow) {
            return Ok(StatementKind::Measure(qubits));
        }
        let value = Expr { span: start.to(qubits.span), kind: ExprKind::Measure(Box::new(qubits)) };
        Ok(StatementKind::Assign(Box::new(self.operand()?), None, Box::new(value)))
    }

    fn assignment(&mut self) -> Located<StatementKind> {
        let target = self.operand()?;
        let operator = match self.token {
            Token::Assign => None,
            Token::Update(operator) => Some(operator),
            _ => return Err(self.unexpected("`=`")),
        };
        self.advance();
        Ok(StatementKind::Assign(Box::new(target), operator, Box::new(self.expression()?)))
    }

    fn operands(&mut self) -> Located<Vec<Expr>> {
        self.separated(Token::Semicolon, Self::operand)
    }

    fn more_operands(&mut self) -> Located<Vec<Expr>> {
        if self.eat(Token::Comma) { self.operands() } else { Ok(Vec::new()) }
    }

    fn gate_call(&mut self) -> Located<GateCall> {
        let mut modifiers = Vec::new();
        loop {
            let (word, name) = (self.text(), self.name()?);
            let mut arguments = self.parenthesised(Self::angle)?;
            if !self.eat(Token::At) {
                let operands = self.operands()?;
                return Ok(GateCall { modifiers, name, arguments, literal_arguments: OnceCell::new(), operands });
            }
            if self.dialect.version_two {
                return Err(needs_version_three("@", self.previous));
            }
            let span = name.span.to(self.previous);
            let modifier = match (word, arguments.pop(), arguments.is_empty()) {
                ("inv", None, _) => Modifier::Inverse,
                ("pow", Some(exponent), true) => Modifier::Power(exponent),
                ("ctrl" | "negctrl", count, true) => Modifier::Control(word == "ctrl", count),
                _ => {
                    return Err(
                        span.error("this is not a modifier", "use `inv @`, `pow(k) @`, `ctrl(n) @` or `negctrl(n) @`")
                    );
                }
            };
            modifiers.push((modifier, span));
        }
    }

    fn block(&mut self) -> Located<Vec<Statement>> {
        let open = self.span;
        self.expect(Token::OpenBrace, "`{`")?;
        let mut statements = Vec::new();
        while !self.eat(Token::CloseBrace) {
            if self.at_end() {
                return Err(open.error("this `{` is never closed", "add the matching `}`"));
            }
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn body(&mut self) -> Located<Vec<Statement>> {
        match self.token {
            Token::OpenBrace => self.block(),
            Token::Semicolon => Err(self.span.error("expected a statement, found `;`", "remove it, or write `{ }`")),
            _ => Ok(vec![self.statement()?]),
        }
    }

    fn branch(&mut self) -> Located<StatementKind> {
        self.advance();
        let (condition, then) = (self.in_parentheses()?, self.body()?);
        let otherwise = if self.eat_word("else") { self.body()? } else { Vec::new() };
        Ok(StatementKind::If(condition, then, otherwise))
    }

    fn switch(&mut self) -> Located<StatementKind> {
        self.advance();
        let subject = self.in_parentheses()?;
        self.expect(Token::OpenBrace, "`{`")?;
        let mut cases = Vec::new();
        while self.eat_word("case") {
            cases.push(Case { labels: self.separated(Token::OpenBrace, Self::expression)?, body: self.block()? });
        }
        let default = if self.eat_word("default") { self.block()? } else { Vec::new() };
        self.expect(Token::CloseBrace, "`case`, `default` or `}`")?;
        Ok(StatementKind::Switch(subject, cases, default))
    }

    fn for_loop(&mut self) -> Located<StatementKind> {
        self.advance();
        let of_type = if kind_named(self.text()).is_some() { Some(self.of_type()?) } else { None };
        let variable = self.new_name()?;
        if !self.eat_word("in") {
            return Err(self.unexpected("`in`, as in `for int i in [0:3]`"));
        }
        let (start, bracketed) = (self.span, self.eat(Token::OpenBracket));
        let over = self.selector()?;
        if bracketed != matches!(over, Selector::Range { .. }) {
            return Err(start.error("this is not a range or a set", "write a range as [0:3], and a set as {0, 2, 5}"));
        }
        if bracketed {
            self.expect(Token::CloseBracket, "`]`")?;
        }
        Ok(StatementKind::For(Box::new(Loop { of_type, variable, over, body: self.body()? })))
    }

    fn gate_definition(&mut self) -> Located<StatementKind> {
        let opaque = self.text() == "opaque";
        self.advance();
        let (name, angles) = (self.name()?, self.parenthesised(Self::new_name)?);
        let qubits = self.separated(if opaque { Token::Semicolon } else { Token::OpenBrace }, Self::new_name)?;
        let body = if opaque { self.end_statement().map(|()| None)? } else { Some(self.block()?) };
        Ok(StatementKind::Gate(Rc::new(GateDefinition { name, angles, qubits, body })))
    }

    fn subroutine(&mut self) -> Located<StatementKind> {
        self.advance();
        let (name, parameters) = (self.new_name()?, self.parenthesised(Self::typed_name)?);
        let result = if self.eat(Token::Arrow) { Some(self.of_type()?) } else { None };
        Ok(StatementKind::Subroutine(Rc::new(Subroutine { name, parameters, result, body: self.block()? })))
    }
}
