//! From a circuit as it was built to one that is ready to be written.

mod compiled;
mod programs;
mod validate;

pub use compiled::{Compiled, Step};
pub use programs::{link_program, link_with_inputs, no_oracle_calls, oracle_program};
pub use validate::{check_n, validate_target};

use crate::circuit::{Block, Circuit, Counts};
use crate::error::{Result, bail};
use crate::oracles::TraceDistance;
use crate::passes::{Lowered, lowered_size};
use crate::qasm::{self, Header};
use crate::spec::{Construction, QasmVersion, Target};
use std::sync::Arc;

/// The most gates that are written. `report` has no such limit.
const MOST_WRITTEN_GATES: u64 = 500_000_000;

/// A circuit as its construction wrote it: blocks that call blocks, not yet optimised.
#[derive(Clone)]
pub struct Built {
    pub circuit: Circuit,
    pub construction: Option<Construction>,
    /// The map in one formula.
    pub map: Option<String>,
    /// What the user should know about the choices made. The header repeats these.
    pub notes: Vec<String>,
    /// Where the user may have meant something else.
    pub warnings: Vec<String>,
    /// The samplers' error, which comes on top of the body's 2-norm error.
    pub view_error: TraceDistance,
    /// False if the circuit's error has no known bound.
    pub bounded: bool,
}

impl Built {
    pub fn new(circuit: Circuit) -> Self {
        Self {
            circuit,
            construction: None,
            map: None,
            notes: Vec::new(),
            warnings: Vec::new(),
            view_error: TraceDistance::default(),
            bounded: true,
        }
    }

    pub fn with_map(self, map: impl Into<String>) -> Self {
        Self { map: Some(map.into()), ..self }
    }

    /// Runs the exact passes, once the error charged so far is known to fit ε.
    pub fn lower(&self, target: &Target) -> Result<Lowered> {
        let (body, view_error) = (&self.circuit.body, self.view_error.bound());
        let error = body.error() + view_error;
        // ε = 0 refuses approximate constructions where they are built, so that only floating point is left here.
        if error > target.epsilon && (target.epsilon > 0.0 || error > 1e-9 || view_error > 0.0) {
            bail!(
                "--epsilon {:e} is below the error {error:.2e} of the circuit's numerically computed or approximate parts",
                target.epsilon
            );
        }
        if view_error == 0.0 {
            return Ok(Lowered::new(&self.circuit, target));
        }
        // No pass adds a control or takes an adjoint of the whole, so from here on the two kinds of error can be one sum.
        let body = Block::new(body.name(), [body.params(), body.flags(), body.scratch()], body.ops().to_vec(), error);
        Ok(Lowered::new(&Circuit { body: Arc::new(body), ..self.circuit.clone() }, target))
    }

    pub fn compile(&self, target: &Target) -> Result<Compiled> {
        let size = lowered_size(&self.circuit.body, target);
        if size > MOST_WRITTEN_GATES {
            bail!(
                "the circuit has about {size} gates, and the limit for writing is {MOST_WRITTEN_GATES}; `haarc report` still counts it"
            );
        }
        self.finish(self.lower(target)?, target)
    }

    pub fn finish(&self, lowered: Lowered, target: &Target) -> Result<Compiled> {
        let finished = lowered.finish(target)?;
        let (mut circuit, mut notes) = (finished.circuit, self.notes.clone());
        for (old, new) in qasm::legalise_names(&mut circuit, target.qasm) {
            notes.push(format!("register {old} is written as {new}, since OpenQASM {} forbids its name", target.qasm));
        }
        if target.qasm == QasmVersion::Two {
            qasm::check_branches(&circuit)?;
        }
        let approximation = circuit.body.error() + finished.synthesis_error;
        let total = approximation + finished.rounding_error;
        // No trace distance is above 1.
        let bound =
            if self.construction.as_ref().is_some_and(Construction::is_program) { total.min(1.0) } else { total };
        let header = Header {
            construction: self.construction.clone(),
            target: target.clone(),
            error_bound: self.bounded.then(|| rounded_up(bound, target.epsilon)),
            exact: approximation == 0.0 && self.bounded,
        };
        let map = self.map.iter().map(|map| format!("map: {map}"));
        let header_lines = map.chain(notes.iter().map(|note| format!("note: {note}"))).collect();
        notes.extend(self.warnings.iter().cloned());
        Ok(Compiled {
            circuit,
            header,
            header_lines: Some(header_lines),
            notes,
            warnings: self.warnings.len(),
            decimals: finished.decimals,
            unoptimised: (self.circuit.qubits(), Counts::of(&self.circuit.body)),
        })
    }
}

/// Three digits, unless they would pass ε.
fn rounded_up(bound: f64, epsilon: f64) -> f64 {
    let short = [bound, bound * 1.005].map(|value| format!("{value:.2e}").parse().unwrap_or(bound));
    let short = if short[0] >= bound { short[0] } else { short[1] };
    if short > epsilon && epsilon >= bound { epsilon } else { short }
}
