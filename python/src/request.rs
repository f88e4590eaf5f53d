//! What `haarc/_request.py` sends.

use haarc::options::{Data, Parameters};
use haarc::{Complex64, Construction, Error, Matrix, Result, Source, Subject};
use pyo3::prelude::*;
use std::collections::HashMap;
use std::path::PathBuf;

/// One of `name`, `path` and `text` is set.
#[derive(FromPyObject)]
pub struct Request {
    name: Option<String>,
    path: Option<PathBuf>,
    text: Option<String>,
    /// As on the command line.
    pub options: Vec<String>,
    /// By option. Indices are decimal, since they may pass 64 bits.
    states: HashMap<String, Vec<(String, Complex64)>>,
    matrix: Option<Vec<Vec<Complex64>>>,
}

impl Request {
    pub fn source(self) -> Result<Source> {
        match (self.path, self.text) {
            (Some(path), _) => Source::read(path),
            (_, Some(text)) => Ok(Source::new(text)),
            _ => Err(Error::new("expected a program")),
        }
    }

    pub fn subjects(mut self, mut parameters: Parameters) -> Result<Vec<Subject>> {
        let Parameters { amplitudes, first, second, matrix, .. } = &mut parameters;
        for (option, data) in [("amplitudes", amplitudes), ("first", first), ("second", second)] {
            if let Some(state) = self.states.remove(option) {
                let state = state.into_iter().map(|(index, z)| Ok((index.parse()?, z)));
                *data = Some(Data::Given(state.collect::<Result<_>>()?));
            }
        }
        if let Some(rows) = self.matrix.take() {
            *matrix = Some(Data::Given(Matrix::from_rows(rows)?));
        }
        match &self.name {
            Some(name) => Ok(Construction::named(name, &parameters)?.into_iter().map(Subject::from).collect()),
            None => Ok(vec![Subject::of_source(self.source()?, &parameters)?]),
        }
    }
}
