//! The unitary sampler: Eval and Invert by one of three methods, and the choice among them.

use super::design::Design;
use super::path::Path;
use super::schur::Schur;
use super::{Assembly, Role};
use crate::circuit::Qubit;
use crate::error::{Error, Result, bail};
use crate::spec::Sampler;

/// Stands in for one Haar-random unitary. Its memory grows with each query.
pub enum UnitaryMachine {
    Schur(Schur),
    Design(Design),
    Path(Path),
}

/// What a method needs for a sequence of queries.
struct Needs {
    memory_qubits: usize,
    gates: f64,
    error: f64,
}

/// `inverses` has one entry per query: whether it is an Invert.
fn needs(method: Sampler, n: usize, inverses: &[bool]) -> Result<Needs> {
    macro_rules! of {
        ($method:ty, $error:expr) => {
            <$method>::reach(n, inverses).map(|()| Needs {
                memory_qubits: <$method>::memory_qubits(n, inverses),
                gates: <$method>::estimated_gates(n, inverses),
                error: $error,
            })
        };
    }
    match method {
        Sampler::Schur => of!(Schur, 0.0),
        Sampler::Design => of!(Design, 0.0),
        Sampler::Path | Sampler::Auto => of!(Path, Path::error(n, inverses.len())),
    }
}

const METHODS: [Sampler; 3] = [Sampler::Schur, Sampler::Design, Sampler::Path];

/// A method's memory, or `None` where the queries are out of its reach.
pub fn memory_qubits(method: Sampler, n: usize, inverses: &[bool]) -> Option<usize> {
    needs(method, n, inverses).ok().map(|needs| needs.memory_qubits)
}

impl UnitaryMachine {
    /// With no queries to go by, `Auto` takes `Schur` where it answers a second query, and `Path` elsewhere.
    pub fn new(n: usize, method: Sampler) -> Self {
        match method {
            Sampler::Auto if Schur::reach(n, &[false; 2]).is_ok() => Self::Schur(Schur::new(n)),
            Sampler::Schur => Self::Schur(Schur::new(n)),
            Sampler::Design => Self::Design(Design::new(n)),
            Sampler::Path | Sampler::Auto => Self::Path(Path::new(n)),
        }
    }

    /// The method to use for these queries. `Auto` takes the one with the fewest estimated gates among those that reach
    /// them and meet `epsilon`; if there is none, the error says what stops each.
    pub fn choose(wanted: Sampler, n: usize, inverses: &[bool], epsilon: f64) -> Result<Sampler> {
        let gates = |method: Sampler| {
            let needs = needs(method, n, inverses)?;
            if needs.error > epsilon {
                bail!(
                    "{method} is within {:.3e} of a Haar-random unitary, so it needs a larger --epsilon",
                    needs.error
                );
            }
            Ok(needs.gates)
        };
        if wanted != Sampler::Auto {
            return gates(wanted).map(|_| wanted);
        }
        let tried = METHODS.map(|method| (method, gates(method)));
        let cheapest = tried.iter().filter_map(|(method, gates)| Some((*method, *gates.as_ref().ok()?)));
        cheapest.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(method, _)| method).ok_or_else(|| {
            let reasons: Vec<String> =
                tried.into_iter().filter_map(|(_, gates)| Some(gates.err()?.to_string())).collect();
            Error::new(format!(
                "no sampler answers these {} queries at n = {n}: {}",
                inverses.len(),
                reasons.join("; ")
            ))
        })
    }

    /// Eval, or Invert if `inverse`.
    pub fn query(&mut self, a: &mut Assembly, register: &[Qubit], inverse: bool) -> Result<()> {
        register.iter().for_each(|qubit| a.touch(*qubit));
        a.allocating(Role::Memory, |b| match self {
            Self::Schur(machine) => machine.query(b, register, inverse),
            Self::Design(machine) => machine.query(b, register, inverse),
            Self::Path(machine) => machine.query(b, register, inverse),
        })
    }
}
