//! From a description to a circuit that is ready to be written.

mod lists;
mod programs;
mod states;
mod validate;

pub use programs::{link_program, no_oracle_calls, oracle_program};
pub use states::{prepare_weights, unit_weights};
pub use validate::{check_n, validate, validate_target};

use crate::circuit::{Block, Circuit, Cost, Counts, depth};
use crate::error::{Result, bail};
use crate::oracles::TraceDistance;
use crate::passes::{Lowered, lowered_size};
use crate::qasm::{self, Header, Style};
use crate::spec::{Construction, QasmVersion, Target};
use std::io;
use std::sync::Arc;

/// The most gates that are written. `report` has no such limit.
const MOST_WRITTEN_GATES: u64 = 500_000_000;

/// Hears how many of the steps of a long job are done.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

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

    fn with_map(self, map: impl Into<String>) -> Self {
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

    pub fn compile(&self, target: &Target, progress: Progress) -> Result<Compiled> {
        let size = lowered_size(&self.circuit.body, target);
        if size > MOST_WRITTEN_GATES {
            bail!(
                "the circuit has about {size} gates, and the limit for writing is {MOST_WRITTEN_GATES}; `haarc report` still counts it"
            );
        }
        self.finish(self.lower(target)?, target, progress)
    }

    pub fn finish(&self, lowered: Lowered, target: &Target, progress: Progress) -> Result<Compiled> {
        let finished = lowered.finish(target, progress)?;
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
        Ok(Compiled { circuit, header, header_lines, notes, decimals: finished.decimals })
    }
}

/// Three digits, unless they would pass ε.
fn rounded_up(bound: f64, epsilon: f64) -> f64 {
    let short = [bound, bound * 1.005].map(|value| format!("{value:.2e}").parse().unwrap_or(bound));
    let short = if short[0] >= bound { short[0] } else { short[1] };
    if short > epsilon && epsilon >= bound { epsilon } else { short }
}

/// Builds a construction, with its blocks and before any pass.
pub fn build(construction: &Construction, target: &Target) -> Result<Built> {
    validate(construction, target)?;
    let built = match construction {
        Construction::Gen { n, t, memory } => lists::generate(*n, *t, *memory, target),
        Construction::Extend { n, t, memory } => lists::extend(*n, *t, *memory, target),
        Construction::Sym { n, t } => lists::sym(*n, *t, target),
        Construction::Psi { n, t } => lists::psi(*n, *t, target),
        Construction::ComplementOfList { n, t } => lists::complement(*n, *t, target),
        Construction::Complement { n, set } => states::complement(*n, set, target),
        Construction::Sparse { n, state } => states::sparse(*n, state, target),
        Construction::Superpose { n, first, second, weights } => states::superpose(*n, first, second, *weights, target),
        Construction::Rotation { angle } => states::rotation(angle, target),
        Construction::Unitary { matrix } => states::unitary(matrix, target),
        Construction::Oracle { n, queries, options } => programs::oracle(*n, queries, *options, target),
        Construction::Program { source, options } => programs::program(source, *options, target),
    }?;
    Ok(Built { construction: Some(construction.clone()), ..built })
}

/// An optimised circuit in its target's basis.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub(crate) circuit: Circuit,
    header: Header,
    header_lines: Vec<String>,
    notes: Vec<String>,
    decimals: Option<usize>,
}

impl Compiled {
    /// Streams the OpenQASM text, with a header that `verify` can read.
    pub fn write_qasm(&self, mut out: impl io::Write) -> io::Result<()> {
        qasm::write(&mut out, &self.circuit, &self.header, Style { notes: &self.header_lines, decimals: self.decimals })
    }

    /// The OpenQASM text.
    pub fn to_qasm(&self) -> String {
        let mut text = Vec::new();
        self.write_qasm(&mut text).expect("writing to memory cannot fail");
        String::from_utf8(text).expect("the writer writes text")
    }

    /// All qubits, work included.
    pub fn qubits(&self) -> usize {
        self.circuit.qubits()
    }

    /// The gates of the text, with `gate` definitions expanded.
    pub fn counts(&self) -> Counts {
        Counts::of(&self.circuit.body)
    }

    /// The longest chain of steps that share a qubit or a bit.
    pub fn depth(&self) -> u64 {
        depth(&self.circuit, Cost::STEPS)
    }

    /// The sum of all approximations, the rounding of printed angles included. The published reflection has none.
    pub fn error_bound(&self) -> Option<f64> {
        self.header.error_bound
    }

    /// Choices and warnings that the user should see, such as the sampler that was picked.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
