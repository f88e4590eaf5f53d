//! Tokens. Keywords are lexed as names, because most of OpenQASM 3's are ordinary names in OpenQASM 2.

use super::syntax::Binary;
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C\u{A0}\u{FEFF}]+")]
pub enum Token {
    #[regex(r"[A-Za-z_]", rest_of_name)]
    #[regex(r"[^\x00-\x7F\u{A0}\u{FEFF}]", |lexer| lexer.slice().starts_with(char::is_alphabetic) && rest_of_name(lexer))]
    Name,
    #[regex(r"\$[0-9]+")]
    Physical,
    #[regex(r"[0-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[bB][01_]+|0o[0-7_]+")]
    Integer,
    #[regex(r"([0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*)([eE][+-]?[0-9]+)?|[0-9][0-9_]*[eE][+-]?[0-9]+")]
    Decimal,
    #[regex(r#""[^"\n]*"|'[^'\n]*'"#)]
    Text,
    #[token("//", rest_of_line)]
    #[token("/*", rest_of_block)]
    Comment,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("@")]
    At,
    #[token("#")]
    Hash,
    #[token("->")]
    Arrow,
    #[token("!")]
    Bang,
    #[token("~")]
    Tilde,
    #[token("=")]
    Assign,
    #[regex(r"(\+|-|\*|/|%|\*\*|&|\||\^|<<|>>)=", |lexer| Binary::parse(lexer.slice().trim_end_matches('=')))]
    Update(Binary),
    #[regex(r"\+|-|\*|/|%|\*\*|&|\||\^|<<|>>|&&|\|\||==|!=|<|<=|>|>=|\+\+", |lexer| Binary::parse(lexer.slice()))]
    Operator(Binary),
    /// A comment of our own writer that carries meaning.
    Mark,
    Invalid,
    End,
}

pub const ZERO_MARK: &str = "// zero:";
pub const INTERNAL_MARK: &str = "// internal bits:";
const FORMAT_MARK: &str = "// haarc format";

/// Whether the text starts with a comment that carries meaning in files of our own.
pub fn starts_with_mark(text: &[u8]) -> bool {
    text.starts_with(ZERO_MARK.as_bytes()) || text.starts_with(INTERNAL_MARK.as_bytes())
}

/// Whether the leading comments say that our writer made the file. The version and includes may come before them.
pub fn is_own_format(source: &str) -> bool {
    let is_leading = |line: &&str| line.is_empty() || ["//", "OPENQASM", "include"].iter().any(|s| line.starts_with(s));
    source.lines().map(str::trim_start).take_while(is_leading).any(|line| line.starts_with(FORMAT_MARK))
}

/// The same program with no comments, and with spaces only where two tokens could run together.
pub fn without_layout(source: &str) -> String {
    use Token::*;
    let is_own = is_own_format(source);
    let mut text = if is_own { format!("{FORMAT_MARK}\n") } else { String::new() };
    let mut follows_word = false;
    for (token, span) in Token::lexer(source).spanned() {
        let slice = &source[span.clone()];
        if token == Ok(Comment) {
            if is_own
                && slice.starts_with(INTERNAL_MARK)
                && source[..span.start].trim_end_matches([' ', '\t']).ends_with('\n')
            {
                text.extend(["\n", slice, "\n"]);
            }
            continue;
        }
        let is_word = !matches!(
            token,
            Ok(Semicolon | Comma | OpenParen | CloseParen | OpenBracket | CloseBracket | OpenBrace | CloseBrace)
        );
        text.extend([if follows_word && is_word { " " } else { "" }, slice]);
        follows_word = is_word;
    }
    text
}

fn rest_of_name(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(rest.len()));
    true
}

fn rest_of_line(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
    true
}

fn rest_of_block(lexer: &mut Lexer<Token>) -> bool {
    let close = lexer.remainder().find("*/");
    lexer.bump(close.map_or(lexer.remainder().len(), |at| at + 2));
    close.is_some()
}
