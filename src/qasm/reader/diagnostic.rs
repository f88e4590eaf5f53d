//! Located errors, and how they are shown.

use crate::error::Error;
pub use crate::input::text::shortened;
use crate::input::text::{SHOWN, printable};
use ariadne::{CharSet, Config, Label, Report, ReportKind, Source};

/// Bytes of one source file. File 0 is the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn error(self, message: impl Into<String>, hint: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic { span: self, message: message.into(), hint: hint.into(), called_from: None })
    }
}

#[derive(Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    pub hint: String,
    /// The outermost call, for an error inside a gate or a subroutine.
    pub called_from: Option<Span>,
}

pub type Located<T> = Result<T, Box<Diagnostic>>;

/// "1 qubit", "2 qubits".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The line number, and the text of that line before `at`.
fn locate(text: &str, at: usize) -> (usize, &str) {
    let before = &text[..at];
    let line_start = memchr::memrchr(b'\n', before.as_bytes()).map_or(0, |newline| newline + 1);
    (1 + memchr::memchr_iter(b'\n', before.as_bytes()).count(), &before[line_start..])
}

fn position((name, text): (&str, &str), span: Span) -> String {
    let (line, before) = locate(text, span.start as usize);
    format!("{name}:{line}:{}", before.chars().count() + 1)
}

impl Diagnostic {
    pub fn reached_from(mut self: Box<Self>, call: Span) -> Box<Self> {
        self.called_from = Some(call);
        self
    }

    /// `file` gives the name and the text of a source file.
    pub fn render<'a>(&self, file: impl Fn(u32) -> (&'a str, &'a str)) -> Error {
        let source = file(self.span.file);
        let mut message =
            format!("{}: {}\n{}", position(source, self.span), self.message, excerpt(source.1, self.span));
        if let Some(call) = self.called_from {
            message += &format!("note: reached from the call at {}\n", position(file(call.file), call));
        }
        Error::new(message + "hint: " + &self.hint)
    }
}

/// The line with the span underlined. Only a window of it goes to ariadne, since a line may be megabytes long.
fn excerpt(text: &str, span: Span) -> String {
    let (line, before) = locate(text, span.start as usize);
    let mut window: Vec<char> = before.chars().rev().take(SHOWN + 1).map(printable).collect();
    if let Some(cut) = window.get_mut(SHOWN) {
        *cut = '…';
    }
    window.reverse();
    let start = window.len();
    window.extend(shortened(text[span.start as usize..].split('\n').next().unwrap_or("")).chars().chain([' ']));
    let marked = start..(start + text[span.range()].chars().take(SHOWN).count().max(1)).min(window.len());
    let source = Source::from(String::from_iter(window));
    let mut drawn = Vec::new();
    let written = Report::build(ReportKind::Error, marked.clone())
        .with_config(Config::new().with_color(false).with_char_set(CharSet::Ascii))
        .with_label(Label::new(marked).with_message("here"))
        .finish()
        .write(source, &mut drawn);
    // ariadne counts lines and columns within the window, so its heading and its gutter are replaced.
    let (drawn, number) = (String::from_utf8_lossy(if written.is_ok() { &drawn } else { &[] }), line.to_string());
    let rows = drawn.lines().skip(3).filter_map(|row| row.split_once('|')).zip([number.as_str(), "", ""]);
    rows.map(|((_, row), gutter)| format!(" {gutter:>0$} |{1}\n", number.len(), row.trim_end())).collect()
}
