//! Oracle calls that are not yet linked.

use super::{Builder, Op, Qubit};
use serde::{Deserialize, Serialize};

/// Tells independent oracles apart. State and money calls with one label share φ, and unitary calls share U.
pub type Label = u64;

/// One kind of oracle call. A program writes it with `haar_` in front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Query {
    /// Discards what the register held and puts a copy of φ there.
    Gen,
    /// 1 − 2|φ⟩⟨φ|, controlled on the first operand.
    Reflect,
    /// Flips the first operand on the φ component of the others.
    Verify,
    /// `Gen`, for the bank.
    Mint,
    /// The bank's Ver: a classical verdict in the first operand, and a fresh note or zero in the others.
    Check,
    /// Applies U.
    Eval,
    /// Applies U†.
    Invert,
    /// Applies the transpose of U.
    Transpose,
    /// Applies the complex conjugate of U.
    Conjugate,
}

impl Query {
    pub(crate) const ALL: [Query; 9] = {
        use Query::*;
        [Gen, Reflect, Verify, Mint, Check, Eval, Invert, Transpose, Conjugate]
    };

    pub(crate) fn name(self) -> &'static str {
        match self {
            Query::Gen => "gen",
            Query::Reflect => "reflect",
            Query::Verify => "verify",
            Query::Mint => "mint",
            Query::Check => "check",
            Query::Eval => "eval",
            Query::Invert => "invert",
            Query::Transpose => "transpose",
            Query::Conjugate => "conjugate",
        }
    }

    /// Whether a control or flag qubit comes before the n-qubit register.
    pub(crate) fn has_flag(self) -> bool {
        matches!(self, Query::Reflect | Query::Verify | Query::Check)
    }

    /// Whether it goes to a random unitary. All other queries go to a random state.
    pub(crate) fn is_unitary(self) -> bool {
        matches!(self, Query::Eval | Query::Invert | Query::Transpose | Query::Conjugate)
    }

    /// Whether its matrix holds the conjugates of U's entries, as those of U† and conj(U) do.
    pub(crate) fn conjugates(self) -> bool {
        matches!(self, Query::Invert | Query::Conjugate)
    }

    /// Whether its matrix has U's rows as columns, as those of U† and the transpose do.
    pub(crate) fn transposes(self) -> bool {
        matches!(self, Query::Invert | Query::Transpose)
    }

    /// The query that undoes this one; `None` for those that discard.
    pub(crate) fn inverse(self) -> Option<Query> {
        match self {
            Query::Eval => Some(Query::Invert),
            Query::Invert => Some(Query::Eval),
            Query::Transpose => Some(Query::Conjugate),
            Query::Conjugate => Some(Query::Transpose),
            Query::Reflect | Query::Verify => Some(self),
            Query::Gen | Query::Mint | Query::Check => None,
        }
    }
}

/// An oracle call that is not yet linked.
#[derive(Clone, Debug, PartialEq)]
pub struct OracleCall {
    pub query: Query,
    pub label: Label,
    /// Whether a unitary query acts only where the first of `qubits` is 1.
    pub controlled: bool,
    /// The flag or control if there is one, and then the register.
    pub qubits: Vec<Qubit>,
}

impl OracleCall {
    /// A call with label 0 and no added control.
    pub fn new(query: Query, qubits: Vec<Qubit>) -> Self {
        Self { query, label: 0, controlled: false, qubits }
    }

    /// The control of a controlled unitary query.
    pub fn control(&self) -> Option<Qubit> {
        self.controlled.then(|| self.qubits[0])
    }

    /// The n qubits that the state or unitary lives on.
    pub fn register(&self) -> &[Qubit] {
        &self.qubits[usize::from(self.query.has_flag() || self.controlled)..]
    }
}

impl Builder {
    /// The oracle calls written so far.
    pub fn oracle_calls(&self) -> impl Iterator<Item = &OracleCall> {
        self.ops.iter().filter_map(|op| if let Op::Oracle(call) = op { Some(&**call) } else { None })
    }

    /// Puts what `answer` writes in the place of each. Scratch that is in use at a call must be reserved. Returns
    /// the new position of each old step, and of the end.
    pub fn replace_oracle_calls<E>(
        &mut self,
        mut answer: impl FnMut(&mut Self, &OracleCall) -> Result<(), E>,
    ) -> Result<Vec<usize>, E> {
        let mut positions = vec![0];
        for op in std::mem::take(&mut self.ops) {
            match op {
                Op::Oracle(call) => answer(self, &call)?,
                op => self.ops.push(op),
            }
            positions.push(self.ops.len());
        }
        Ok(positions)
    }
}
