//! The comment at the top of an emitted file, which says what the file is.

use crate::circuit::Circuit;
use crate::error::{Error, Result, bail};
use crate::spec::{Construction, Target};
use serde::{Deserialize, Serialize};
use std::io::{self, Write};

/// Raise this with any change that an older reader would misread, and keep reading every older format.
const FORMAT: u32 = 1;
const FORMAT_PREFIX: &str = "// haarc format";
const RECORD_PREFIX: &str = "// record:";
/// A register's line is a list of clauses. These three are part of the format, and say that it starts at zero.
const ALL_ZERO: &str = "starts at zero";
const WORK: &str = "starts at zero and, on promised inputs, ends at zero";
const PARTLY_ZERO: &str = "and must start with zero at ";

/// The part of the comment that is read back. The other lines say the same for people.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Header {
    /// `None` for a circuit that was put together through the library.
    pub construction: Option<Construction>,
    pub target: Target,
    /// `None` where no bound is known.
    pub error_bound: Option<f64>,
    /// Whether nothing is approximated but the printed angles.
    pub exact: bool,
}

impl Header {
    /// `notes` are further lines for people.
    pub(super) fn write(&self, out: &mut dyn Write, circuit: &Circuit, notes: &[String]) -> io::Result<()> {
        writeln!(out, "{FORMAT_PREFIX} {FORMAT}")?;
        let mut line = |text: String| writeln!(out, "// {}", as_comment(&text));
        if let Some(construction) = &self.construction {
            line(format!("construction: {construction}"))?;
        }
        line(format!("target: {}", self.target))?;
        notes.iter().try_for_each(|note| line(note.clone()))?;
        let measure = match self.construction.as_ref().is_none_or(Construction::is_program) {
            true => "trace distance of the caller's view",
            false => "2-norm, up to a global phase",
        };
        line(match self.error_bound {
            Some(bound) => format!("error bound: {bound:?} ({measure})"),
            None => "error bound: none".to_string(),
        })?;
        for register in &circuit.registers {
            let start = if register.starts_zero { format!(", {ALL_ZERO}") } else { String::new() };
            line(format!("register {}: {}{start}", register.name, register.meaning))?;
        }
        if circuit.qubits() > circuit.body.params() {
            line(format!("register {}: {WORK}", circuit.work_name()))?;
        }
        writeln!(out, "{RECORD_PREFIX} {}", plain_json(&serde_json::to_string(self)?))
    }

    /// Whether the header of an emitted file says that all or part of this register starts at zero.
    pub fn starts_zero(text: &str, register: &str) -> bool {
        let says_so = |clause: &str| clause == ALL_ZERO || clause.starts_with(PARTLY_ZERO);
        field(text, &format!("// register {register}: "))
            .is_some_and(|line| line == WORK || line.split(", ").skip(1).any(says_so))
    }

    /// The header of an emitted file; `None` if the text has none.
    pub fn read(text: &str) -> Result<Option<Header>> {
        let field = |prefix: &str| field(text, prefix);
        let Some(format) = field(FORMAT_PREFIX).map(str::trim) else { return Ok(None) };
        if format.parse() != Ok(FORMAT) {
            bail!("the header has format {format:?}, and this version of haarc reads format {FORMAT}");
        }
        let Some(record) = field(RECORD_PREFIX) else { bail!("the header has lost its `{RECORD_PREFIX}` line") };
        serde_json::from_str(record)
            .map(Some)
            .map_err(|cause| Error::new(format!("the header's record is damaged: {cause}")))
    }
}

/// The rest of the line that starts with `prefix`, among those before the first declaration.
fn field<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let is_preamble =
        |line: &&str| line.is_empty() || ["//", "OPENQASM", "include"].iter().any(|start| line.starts_with(start));
    text.lines().map(str::trim).take_while(is_preamble).find_map(|line| line.strip_prefix(prefix))
}

/// Some readers look for `;` or `/*` before they drop line comments, and some break lines at other characters than
/// ours.
fn as_comment(text: &str) -> String {
    let plain = |c: char| {
        if c == ';' {
            ','
        } else if c.is_control() || c.is_whitespace() {
            ' '
        } else {
            c
        }
    };
    text.chars().map(plain).collect::<String>().replace("/*", "/ *").replace("*/", "* /")
}

/// The same JSON without those characters, which occur only inside its strings.
fn plain_json(json: &str) -> String {
    let mut plain = String::with_capacity(json.len());
    for c in json.chars() {
        if matches!(c, ' '..='~') && !matches!(c, ';' | '/') {
            plain.push(c);
        } else {
            c.encode_utf16(&mut [0; 2]).iter().for_each(|unit| plain.push_str(&format!("\\u{unit:04x}")));
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::OracleOptions;

    #[test]
    fn only_the_fixed_clauses_say_that_a_register_starts_at_zero() {
        let source = "OPENQASM 3.0; qubit[2] part; qubit kept; haar_gen part[0]; cx kept, part[1];".into();
        let program = Construction::Program { source, options: OracleOptions::default() };
        let text = crate::compile(&program, &Target::default()).unwrap().to_qasm();
        assert_eq!(
            ["part", "kept", "bank", "absent"].map(|name| Header::starts_zero(&text, name)),
            [true, false, true, false]
        );
        let old = include_str!("../../tests/formats/1/psi_marks.qasm");
        assert_eq!(["b1", "out", "work"].map(|name| Header::starts_zero(old, name)), [false, true, true]);
        assert!(!Header::starts_zero("// register q: a nonzero value, or zero", "q"));
    }
}
