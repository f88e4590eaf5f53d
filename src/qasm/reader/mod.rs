//! Reading OpenQASM 2 and 3 into a flat circuit.
//!
//! Statements are parsed and run one at a time, so memory follows the circuit and not the text. Whatever is known while
//! reading (constants, loops, gate definitions, subroutines) is worked out here; only tests of measured bits remain.

mod condition;
mod diagnostic;
mod include;
mod integer;
mod interpreter;
mod lexer;
mod limits;
mod logic;
mod names;
mod parser;
mod real;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub use include::self_contained;
pub use lexer::without_layout;

use crate::circuit::{Angle, Circuit};
use crate::error::{Error, Result, bail};
use crate::input::text;
use interpreter::Interpreter;
use std::path::{Path, PathBuf};

/// Where a program came from.
#[derive(Clone, Debug)]
pub struct Origin {
    /// What error messages call it.
    pub name: String,
    /// The folder that `include` may read from. Without one, only the standard includes are available.
    pub folder: Option<PathBuf>,
}

impl Origin {
    /// Text that is not a file.
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), folder: None }
    }

    /// The file at `path`, or standard input for `-`.
    pub fn of_file(path: &Path) -> Self {
        let folder = path.parent().filter(|_| path != Path::new("-")).map(|folder| Path::new(".").join(folder));
        Self { name: text::name(path), folder }
    }
}

/// The circuit that a program describes, with its gate definitions, loops and subroutines expanded.
pub fn read(source: &str, origin: &Origin) -> Result<Circuit> {
    Ok(read_with_notes(source, origin)?.0)
}

/// [`read`], and the places where the user may have meant something else.
pub fn read_with_notes(source: &str, origin: &Origin) -> Result<(Circuit, Vec<String>)> {
    let mut interpreter = Interpreter::new(checked(source, origin)?, origin);
    match interpreter.run_program() {
        Ok(()) => Ok(interpreter.finish()),
        Err(diagnostic) => Err(interpreter.render(&diagnostic)),
    }
}

/// The value of a constant expression such as `0.3` or `pi/7`.
pub fn parse_angle(text: &str) -> Result<Angle> {
    let origin = Origin::named("angle");
    Interpreter::new("", &origin).constant_angle(checked(text, &origin)?).map_err(|diagnostic| {
        let (text, cause) = (diagnostic::shortened(text), &diagnostic.message);
        Error::new(format!("`{text}` is not an angle: {cause}; write radians, as in 0.3 or 3*pi/7"))
    })
}

fn checked<'a>(source: &'a str, origin: &Origin) -> Result<&'a str> {
    if source.len() > text::MAX_BYTES {
        bail!("{}: the program is larger than the limit of {} MiB", origin.name, text::MAX_BYTES >> 20);
    }
    Ok(source.trim_start_matches('\u{FEFF}'))
}
