//! `haarc report`

use super::{Column, TableFormat, takes_no_options};
use crate::api::Subject;
use crate::compile::Compiled;
use crate::error::{Result, bail};
use crate::monitor::{Monitor, stage};
use crate::report::{self, Row};
use crate::spec::Target;

/// The costs of one circuit or more, a row for each.
pub struct Report {
    rows: Vec<Row>,
}

impl Report {
    /// The one row of a circuit that is already compiled.
    pub fn of(compiled: &Compiled) -> Self {
        Self { rows: vec![report::row_of_compiled(compiled)] }
    }

    /// The rows as text.
    pub fn render(&self, format: TableFormat) -> String {
        report::render(&self.rows, format)
    }

    /// The sweep as SVG. Without a column, it shows the basis's dearest gate.
    pub fn plot(&self, column: Option<Column>) -> Result<String> {
        report::plot(&self.rows, column)
    }

    /// What the user should know about the choices made, each once.
    pub fn notes(&self) -> Vec<String> {
        report::notes(&self.rows)
    }
}

/// Counts what [`compile`](super::compile) would write, for each subject and each target. An emitted file is counted as it
/// stands. `breakdown` adds the cost of each block.
pub fn report(subjects: &[Subject], targets: &[Target], breakdown: bool, monitor: &Monitor) -> Result<Report> {
    if subjects.is_empty() || targets.is_empty() {
        bail!("a report needs at least one circuit and one target");
    }
    monitor.watch(|| {
        stage("counting");
        if let [Subject::Source(source, oracles)] = subjects
            && let Some(row) = report::row_of_emitted(&source.text, &source.origin)?
        {
            takes_no_options("an emitted file is counted as it is", oracles, targets)?;
            if breakdown {
                bail!("an emitted file is counted as it is, so it takes no --breakdown");
            }
            return Ok(Report { rows: vec![row] });
        }
        let constructions = subjects.iter().map(Subject::construction).collect::<Result<Vec<_>>>()?;
        Ok(Report { rows: report::rows(&constructions, targets, breakdown)? })
    })
}
