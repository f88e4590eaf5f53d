//! What a command works on.

use super::options::Parameters;
use crate::catalog::{names, usages};
use crate::circuit::Circuit;
use crate::error::{Result, bail};
use crate::input;
use crate::qasm::reader::{Origin, read, self_contained};
use crate::spec::{Construction, OracleOptions};
use std::path::Path;

/// OpenQASM text, and where it came from: a program, or a file that haarc emitted.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) text: String,
    pub(super) origin: Origin,
}

impl Source {
    /// Text that is not a file. It can include only the standard libraries.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), origin: Origin::named("program") }
    }

    /// A file in any common encoding; `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self { text: input::text::read(path.as_ref())?, origin: Origin::of_file(path.as_ref()) })
    }

    pub(super) fn circuit(&self) -> Result<Circuit> {
        read(&self.text, &self.origin)
    }

    /// The program with its includes pasted in, so that a header can hold all of it.
    pub(super) fn program(&self, options: OracleOptions) -> Result<Construction> {
        // Read under its own name first, so that errors point into the user's file.
        self.circuit()?;
        Ok(Construction::Program { source: self_contained(&self.text, &self.origin)?, options })
    }
}

/// A construction, or OpenQASM.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A map with its parameters.
    Construction(Construction),
    /// OpenQASM, with the way to answer its oracle calls.
    Source(Source, OracleOptions),
}

impl From<Construction> for Subject {
    fn from(construction: Construction) -> Self {
        Self::Construction(construction)
    }
}

impl From<Source> for Subject {
    fn from(source: Source) -> Self {
        Self::Source(source, OracleOptions::default())
    }
}

impl Subject {
    /// The construction that `word` names, once for each size, or else the file that it names. A name wins over a file,
    /// which can be given as `./gen`.
    pub fn named(word: &Path, parameters: &Parameters) -> Result<Vec<Self>> {
        let text = word.to_string_lossy();
        if usages().iter().any(|usage| usage.name == text) {
            return Ok(Construction::named(&text, parameters)?.into_iter().map(Self::Construction).collect());
        }
        if text != "-" && !word.exists() && !text.contains(['.', '/']) {
            bail!("{text:?} is neither a file nor a construction ({})", names());
        }
        Ok(vec![Self::of_source(Source::read(word)?, parameters)?])
    }

    /// OpenQASM, which takes only the parameters that are about oracles.
    pub fn of_source(source: Source, parameters: &Parameters) -> Result<Self> {
        parameters.allow_only("a file", &["--reflect", "--sampler", "--inputs"])?;
        Ok(Self::Source(source, parameters.oracles.options()))
    }

    /// The only one, for a command that does not sweep.
    pub fn single(subjects: Vec<Self>) -> Result<Self> {
        let Ok([subject]) = <[Self; 1]>::try_from(subjects) else {
            bail!("only `report` takes more than one value for -n or -t");
        };
        Ok(subject)
    }

    pub(super) fn construction(&self) -> Result<Construction> {
        match self {
            Self::Construction(construction) => Ok(construction.clone()),
            Self::Source(source, options) => source.program(*options),
        }
    }
}
