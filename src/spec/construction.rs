//! The maps that can be built.

use super::{Matrix, SparseState, Value, choice, is_default};
use crate::circuit::Query;
use num_complex::Complex64;
use serde::{Deserialize, Serialize};
use std::fmt;

choice! {
    /// What the bank stores between queries.
    Memory {
        /// The sorted list |α⟩
        Sorted = "sorted",
        /// The symmetric state |Sym α⟩, as in the paper
        Symmetric = "symmetric",
    }
}

choice! {
    /// Which reflection the state sampler uses.
    Reflection {
        /// The cheapest that meets the error bound, with copies made in a batch where that saves
        Auto = "auto",
        /// Two lists; equal to the ideal oracle
        Exact = "exact",
        /// Construction 2 as published; cheaper, and not the ideal oracle
        Paper = "paper",
    }
}

choice! {
    /// How the random unitary is simulated.
    Sampler {
        /// The cheapest method that meets the error bound
        Auto = "auto",
        /// Exact, in the Fourier basis of the unitary group
        Schur = "schur",
        /// Exact, by a growing unitary design (Construction 4)
        Design = "design",
        /// Path recording: any n, forward queries, approximate
        Path = "path",
        /// Any n and any queries, controlled too, to within the error bound
        Polar = "polar",
    }
}

choice! {
    /// What a program's qubits hold at the start.
    Inputs {
        /// Zero, as in a whole program
        Zero = "zero",
        /// Anything, as in a subroutine
        Any = "any",
    }
}

/// How oracle calls are answered. Start from [`OracleOptions::default`] and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct OracleOptions {
    /// The reflection of the state sampler.
    pub reflect: Reflection,
    /// The method of the unitary sampler.
    pub sampler: Sampler,
    /// Whether linking may take a program's untouched qubits to be zero.
    #[serde(skip_serializing_if = "is_default")]
    pub inputs: Inputs,
}

/// The one list of constructions. It is handed to `$define`: here to make the enum, and in `catalog` to find each one's file.
macro_rules! with_constructions {
    ($define:ident) => {
        $define! {
            /// t copies of a Haar-random state: 0 → Σ_α |Sym α⟩_a |α⟩_b, normalised.
            Gen { n: usize, t: usize, memory: Memory },
            /// The step from t to t + 1 copies: |α⟩_b → Σ_x √((1 + f_x)/(d + t)) |α + x⟩_b |x⟩_out.
            Extend { n: usize, t: usize, memory: Memory },
            /// |α⟩ → |Sym α⟩.
            Sym { n: usize, t: usize },
            /// |α⟩_b → |α⟩_b Σ_x √((1 + f_x)/(d + t)) |x⟩_out.
            Psi { n: usize, t: usize },
            /// The uniform state over the values that are not in `set`.
            Complement { n: usize, set: Vec<Value> },
            /// The uniform state over the values that are not in the sorted list b1…bt, which may hold repeats.
            ComplementOfList { n: usize, t: usize },
            /// A state of small support.
            Sparse { n: usize, state: SparseState },
            /// z0·`first` + z1·`second`, for orthogonal states and `weights` (z0, z1).
            Superpose { n: usize, first: SparseState, second: SparseState, weights: [Complex64; 2] },
            /// Rz(`angle`), where the angle is an OpenQASM expression such as `0.3` or `pi/7`.
            Rotation { angle: String },
            /// The given unitary.
            Unitary { matrix: Matrix },
            /// A sequence of oracle calls. Register `q1`, `q2`, … holds the operands of each, the flag or control first.
            Oracle { n: usize, queries: Vec<Query>, options: OracleOptions },
            /// An OpenQASM program, with its oracle calls replaced by circuits.
            Program { source: String, options: OracleOptions },
        }
    };
}
pub(crate) use with_constructions;

macro_rules! construction {
    ($($variants:tt)*) => {
        /// A map with its parameters. Registers have `n` qubits, d = 2^n, α is a sorted list of `t` values, and x occurs f_x
        /// times in it.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(tag = "name", rename_all = "kebab-case")]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "each variant's formula names its fields")]
        pub enum Construction { $($variants)* }
    };
}
with_constructions!(construction);

impl Construction {
    /// Whether the error is a trace distance between the caller's views, not a 2-norm.
    pub(crate) fn is_program(&self) -> bool {
        matches!(self, Self::Oracle { .. } | Self::Program { .. })
    }
}

impl fmt::Display for OracleOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--reflect {} --sampler {}", self.reflect, self.sampler)?;
        if self.inputs != Inputs::default() {
            write!(f, " --inputs {}", self.inputs)?;
        }
        Ok(())
    }
}
