//! A recursive-descent parser that yields one statement at a time.

mod expression;
mod statement;

use super::diagnostic::{Diagnostic, Located, Span, shortened};
use super::lexer::{Token, starts_with_mark};
use super::limits;
use super::names::Names;
use super::syntax::Name;
use logos::{Lexer, Logos};

/// What the text so far says about how to parse the rest.
#[derive(Clone, Copy, Default)]
pub struct Dialect {
    pub version_two: bool,
    /// Whether our writer made the file, so that its marks count.
    pub marks: bool,
}

pub struct Parser<'a> {
    lexer: Lexer<'a, Token>,
    names: &'a mut Names,
    dialect: Dialect,
    token: Token,
    span: Span,
    previous: Span,
    depth: usize,
    /// In the angles of OpenQASM 2, `^` is a power.
    caret_is_power: bool,
}

impl<'a> Parser<'a> {
    /// Starts at byte `at`, which lies between two statements.
    pub fn new(text: &'a str, file: u32, at: usize, dialect: Dialect, names: &'a mut Names) -> Self {
        let mut lexer = Token::lexer(text);
        lexer.bump(at);
        let span = Span { file, start: at as u32, end: at as u32 };
        let token = Token::Semicolon;
        let mut parser = Self { lexer, names, dialect, token, span, previous: span, depth: 0, caret_is_power: false };
        parser.advance();
        parser
    }

    pub fn at_end(&self) -> bool {
        self.token == Token::End
    }

    /// Moves to the next token, and returns the span of the one passed.
    fn advance(&mut self) -> Span {
        use Token::*;
        self.previous = self.span;
        let marks_count = self.dialect.marks && matches!(self.token, Semicolon | OpenBrace | CloseBrace | Mark);
        self.token = loop {
            match self.lexer.next() {
                Some(Ok(Comment)) if marks_count && self.is_mark() => break Mark,
                Some(Ok(Comment)) => {}
                Some(token) => break token.unwrap_or(Invalid),
                None => break End,
            }
        };
        self.span.start = if self.at_end() { self.previous.end } else { self.lexer.span().start as u32 };
        self.span.end = if self.at_end() { self.previous.end } else { self.lexer.span().end as u32 };
        self.previous
    }

    fn is_mark(&self) -> bool {
        let before = self.lexer.source()[..self.lexer.span().start].trim_end_matches([' ', '\t']);
        starts_with_mark(self.lexer.slice().as_bytes()) && before.ends_with('\n')
    }

    fn text(&self) -> &'a str {
        &self.lexer.source()[self.span.range()]
    }

    fn peek(&self) -> Token {
        let mut ahead = self.lexer.clone().map(|token| token.unwrap_or(Token::Invalid));
        ahead.find(|token| *token != Token::Comment).unwrap_or(Token::End)
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.text() == word && self.eat(Token::Name)
    }

    fn expect(&mut self, token: Token, wanted: &str) -> Located<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn end_statement(&mut self) -> Located<()> {
        if self.eat(Token::Semicolon) {
            return Ok(());
        }
        let gap = &self.lexer.source()[self.previous.end as usize..self.span.start as usize];
        if self.at_end() || self.token == Token::CloseBrace || gap.contains('\n') {
            let end = Span { start: self.previous.end, ..self.previous };
            return Err(end.error("expected `;` at the end of the statement", "add `;` here"));
        }
        Err(self.unexpected("`;`"))
    }

    fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        let text = self.text();
        let (message, hint) = match (self.token, text.chars().next()) {
            (_, None) => {
                (format!("expected {wanted}, but the text ends"), "is a bracket left open, or the file cut short?")
            }
            (Token::Invalid, Some('/')) => ("this comment is never closed".into(), "end it with `*/`"),
            (Token::Invalid, Some('"' | '\'')) => ("this string is never closed".into(), "end it on the same line"),
            (Token::Invalid, Some(character)) => (
                format!("unexpected character {character:?} (U+{:04X})", character as u32),
                "quotes, minus signs and spaces must be plain ASCII; a word processor may have changed them",
            ),
            _ => (
                format!("expected {wanted}, found `{}`", shortened(text)),
                "look for a missing comma, operator or bracket just before this",
            ),
        };
        self.span.error(message, hint)
    }

    fn name(&mut self) -> Located<Name> {
        if self.token != Token::Name {
            return Err(self.unexpected("a name"));
        }
        Ok(Name { symbol: self.names.intern(self.text()), span: self.advance() })
    }

    /// A name that is being declared.
    fn new_name(&mut self) -> Located<Name> {
        if expression::named_literal(self.text()).is_some() || self.text() == "measure" {
            return Err(self.span.error(format!("`{}` is a reserved word", self.text()), "choose another name"));
        }
        self.name()
    }

    /// Items between commas, up to but without `close`. A trailing comma is allowed.
    fn separated<T>(&mut self, close: Token, mut item: impl FnMut(&mut Self) -> Located<T>) -> Located<Vec<T>> {
        let mut items = Vec::new();
        while self.token != close {
            items.push(item(self)?);
            if !self.eat(Token::Comma) {
                break;
            }
        }
        Ok(items)
    }

    /// A list in parentheses, or no items if there is none.
    fn parenthesised<T>(&mut self, item: impl FnMut(&mut Self) -> Located<T>) -> Located<Vec<T>> {
        if !self.eat(Token::OpenParen) {
            return Ok(Vec::new());
        }
        let items = self.separated(Token::CloseParen, item)?;
        self.expect(Token::CloseParen, "`,` or `)`")?;
        Ok(items)
    }

    fn descend(&mut self) -> Located<()> {
        self.depth += 1;
        if self.depth > limits::NESTING { Err(too_deep(self.span)) } else { Ok(()) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Located<T>) -> Located<T> {
        let depth = self.depth;
        self.descend()?;
        let parsed = parse(self);
        self.depth = depth;
        parsed
    }
}

pub fn too_deep(span: Span) -> Box<Diagnostic> {
    span.error(
        format!("nesting is deeper than the limit of {} levels", limits::NESTING),
        "brackets, blocks and calls inside one another all count; flatten them, and check that recursion ends",
    )
}
