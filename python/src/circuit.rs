//! A compiled circuit, held for `haarc.Circuit`.

use crate::Report;
use crate::job::in_background;
use haarc::command::{self, DrawOptions};
use haarc::options::parse;
use haarc::{Compiled, Step, Subject, Target};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

#[pyclass(frozen, module = "haarc._native")]
pub struct Circuit {
    pub compiled: Compiled,
    pub subject: Subject,
    pub target: Target,
    pub has_header: bool,
}

#[pymethods]
impl Circuit {
    /// `with_header` overrides `no_header`.
    fn qasm(&self, py: Python, with_header: bool) -> String {
        py.detach(|| match with_header || self.has_header {
            true => self.compiled.to_qasm(),
            false => self.compiled.without_header().to_qasm(),
        })
    }

    fn report(&self, py: Python) -> Report {
        py.detach(|| Report(command::Report::of(&self.compiled)))
    }

    fn error_bound(&self) -> Option<f64> {
        self.compiled.error_bound()
    }

    fn notes(&self) -> Vec<String> {
        self.compiled.notes().to_vec()
    }

    fn warnings(&self) -> Vec<String> {
        self.compiled.warnings().to_vec()
    }

    fn registers(&self) -> Vec<(String, usize)> {
        self.compiled.registers()
    }

    fn bit_registers(&self) -> Vec<(String, usize)> {
        self.compiled.bit_registers()
    }

    fn steps<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        listed(py, py.detach(|| self.compiled.steps()))
    }

    /// A construction is drawn with its blocks, and a program as it was written.
    fn draw(&self, py: Python, options: Vec<String>) -> PyResult<String> {
        let target = match self.subject {
            Subject::Construction(_) => self.target.clone(),
            _ => Target::default(),
        };
        let subject = match self.subject.clone() {
            Subject::Source(source, _) => source.into(),
            construction => construction,
        };
        in_background(py, move |monitor| command::draw(&subject, &target, &parse::<DrawOptions>(options)?, monitor))
    }
}

/// Each step as (name, qubits, detail). The detail is an angle, a measured bit, or a branch's (condition, then, otherwise).
fn listed(py: Python<'_>, steps: Vec<Step>) -> PyResult<Bound<'_, PyList>> {
    let converted = |step| match step {
        Step::Gate { name, qubits, angle } => (PyString::intern(py, name), qubits, angle).into_bound_py_any(py),
        Step::Measure { qubit, bit } => ("measure", [qubit], bit).into_bound_py_any(py),
        Step::Reset { qubit } => ("reset", [qubit], py.None()).into_bound_py_any(py),
        Step::Barrier { qubits } => ("barrier", qubits, py.None()).into_bound_py_any(py),
        Step::If { condition, then, otherwise } => {
            ("if", PyList::empty(py), (condition, listed(py, then)?, listed(py, otherwise)?)).into_bound_py_any(py)
        }
        step => Err(crate::HaarcError::new_err(format!("{step:?} has no Python form"))),
    };
    PyList::new(py, steps.into_iter().map(converted).collect::<PyResult<Vec<_>>>()?)
}
