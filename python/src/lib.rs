//! `haarc._native`: each function reads a request, makes one call of `haarc::command`, and converts the result.

mod circuit;
mod job;
mod request;

use circuit::Circuit;
use clap::{Args, ValueEnum};
use haarc::command::{self, DrawOptions, Results, RunOptions, VerifyOptions};
use haarc::options::{Parameters, Targets, parse};
use haarc::{Error, Subject};
use job::{HaarcError, in_background, raised};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use request::Request;
use std::ffi::OsString;

#[global_allocator]
static ALLOCATOR: haarc::RefusingAllocator = haarc::RefusingAllocator;

/// A command's own options, and those that say what it works on.
#[derive(Args)]
struct Options<Own: Args> {
    #[command(flatten)]
    own: Own,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    targets: Targets,
}

#[derive(Args)]
struct CompileOptions {
    #[arg(long)]
    no_header: bool,
}

#[derive(Args)]
struct ReportOptions {
    #[arg(long)]
    breakdown: bool,
}

#[pyfunction]
fn compile(py: Python, request: Request) -> PyResult<Circuit> {
    in_background(py, move |monitor| {
        let Options::<CompileOptions> { own, parameters, targets } = parse(&request.options)?;
        let (target, subject) = (targets.single()?, Subject::single(request.subjects(parameters)?)?);
        let compiled = command::compile(&subject, &target, monitor)?;
        Ok(Circuit { compiled, subject, target, has_header: !own.no_header })
    })
}

/// The results, the notes and the warnings.
#[pyfunction]
fn run(py: Python<'_>, request: Request) -> PyResult<(Bound<'_, PyAny>, Vec<String>, Vec<String>)> {
    let run = in_background(py, move |monitor| {
        let options: RunOptions = parse(&request.options)?;
        command::run(&request.source()?, &options, monitor)
    })?;
    let results = match run.results {
        Results::Probabilities(probabilities) => probabilities.into_bound_py_any(py)?,
        Results::Counts(counts) => counts.into_bound_py_any(py)?,
        Results::Amplitudes { registers, rows } => {
            let rows = rows.into_iter().map(|(values, z)| (Vec::from_iter(values.into_iter().map(String::from)), z));
            (registers, Vec::from_iter(rows)).into_bound_py_any(py)?
        }
    };
    Ok((results, run.notes, run.warnings))
}

/// The result as JSON and as text, and the notes.
#[pyfunction]
fn verify(py: Python, request: Request) -> PyResult<(String, String, Vec<String>)> {
    in_background(py, move |monitor| {
        let Options::<VerifyOptions> { own, parameters, targets } = parse(&request.options)?;
        let (target, subject) = (targets.single()?, Subject::single(request.subjects(parameters)?)?);
        let (result, notes) = command::verify(&subject, &target, &own, monitor)?;
        Ok((serde_json::json!(result).to_string(), result.to_string(), notes))
    })
}

#[pyclass(frozen, module = "haarc._native")]
struct Report(command::Report);

#[pymethods]
impl Report {
    fn render(&self, format: &str) -> PyResult<String> {
        Ok(self.0.render(choice("format", format)?))
    }

    fn plot(&self, column: Option<&str>) -> PyResult<String> {
        self.0.plot(column.map(|column| choice("column", column)).transpose()?).map_err(raised)
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes()
    }
}

fn choice<T: ValueEnum>(what: &str, name: &str) -> PyResult<T> {
    T::from_str(name, false).map_err(|_| {
        let known =
            T::value_variants().iter().filter_map(|value| Some(value.to_possible_value()?.get_name().to_owned()));
        raised(Error::new(format!("{name:?} is not a {what} ({})", Vec::from_iter(known).join(", "))))
    })
}

#[pyfunction]
fn report(py: Python, request: Request) -> PyResult<Report> {
    in_background(py, move |monitor| {
        let Options::<ReportOptions> { own, parameters, targets } = parse(&request.options)?;
        command::report(&request.subjects(parameters)?, &targets.all(), own.breakdown, monitor).map(Report)
    })
}

#[pyfunction]
fn draw(py: Python, request: Request) -> PyResult<String> {
    in_background(py, move |monitor| {
        let Options::<DrawOptions> { own, parameters, targets } = parse(&request.options)?;
        command::draw(&Subject::single(request.subjects(parameters)?)?, &targets.single()?, &own, monitor)
    })
}

/// The names of the constructions.
#[pyfunction]
fn constructions() -> Vec<&'static str> {
    haarc::options::usages().iter().map(|usage| usage.name).collect()
}

#[pyfunction]
fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| haarc::run_command(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Circuit, HaarcError, Report, compile, constructions, draw, report, run, run_command, verify};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
