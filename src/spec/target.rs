//! The form that a circuit is compiled to.

use super::{choice, is_default};
use crate::circuit::Minimize;
use serde::{Deserialize, Serialize};

choice! {
    /// The gates that the output may use.
    Basis {
        /// Standard gates up to ccx and cswap, with rotations
        Toffoli = "toffoli",
        /// cx and one-qubit gates
        Cx = "cx",
        /// h s sdg t tdg x y z cx cz
        CliffordT = "clifford-t",
    }
}

choice! {
    /// How a rotation is approximated in Clifford+T.
    Synthesis {
        /// Ross–Selinger: about 3·log2(1/ε) T gates
        Grid = "grid",
        /// Dawson–Nielsen recursion, as the paper cites it
        SolovayKitaev = "solovay-kitaev",
    }
}

choice! {
    /// How a temporary AND is erased.
    Uncompute {
        /// By a second Toffoli
        Unitary = "unitary",
        /// By a measurement and a conditional cz
        Measure = "measure",
    }
}

choice! {
    /// Which circuit is built for a map.
    Method {
        /// The cheapest that we know
        Direct = "direct",
        /// The paper's proofs, step by step
        Paper = "paper",
    }
}

choice! {
    /// The OpenQASM version of the output.
    QasmVersion {
        /// OpenQASM 3
        Three = "3",
        /// OpenQASM 2, with the gates of the original qelib1.inc
        Two = "2",
    }
}

choice! {
    /// Whether the output keeps its blocks.
    Structure {
        /// One list of standard gates
        Flat = "flat",
        /// Blocks as gate definitions
        Nested = "nested",
    }
}

/// The target options. Start from [`Target::default`] and set fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Target {
    /// The gates that the output may use.
    pub basis: Basis,
    /// Bound on the 2-norm error of the whole circuit up to a global phase; for oracles, on the trace distance of the
    /// caller's view. 0 allows only floating-point rounding.
    pub epsilon: f64,
    /// How rotations are approximated in Clifford+T.
    pub synthesis: Synthesis,
    /// How temporary ANDs are erased.
    pub uncompute: Uncompute,
    /// Which circuit is built for the map.
    pub method: Method,
    /// The OpenQASM version.
    pub qasm: QasmVersion,
    /// Whether blocks are kept as gate definitions.
    pub structure: Structure,
    /// 0: none. 1: each block on its own. 2: the whole circuit too.
    pub optimisation: u8,
    /// What to save at the cost of the other resources.
    #[serde(skip_serializing_if = "is_default")]
    pub minimize: Minimize,
    /// Whether the text leaves out `stdgates.inc`, for Braket and PennyLane.
    #[serde(skip_serializing_if = "is_default")]
    pub no_include: bool,
}

impl Default for Target {
    fn default() -> Self {
        Self {
            basis: Basis::default(),
            epsilon: 1e-9,
            synthesis: Synthesis::default(),
            uncompute: Uncompute::default(),
            method: Method::default(),
            qasm: QasmVersion::default(),
            structure: Structure::default(),
            optimisation: 2,
            minimize: Minimize::default(),
            no_include: false,
        }
    }
}

/// The options as on the command line.
impl std::fmt::Display for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Target {
            basis,
            epsilon,
            synthesis,
            uncompute,
            method,
            qasm,
            structure,
            optimisation,
            minimize,
            no_include,
        } = self;
        write!(f, "--basis {basis} --epsilon {epsilon:e} ")?;
        if *basis == Basis::CliffordT {
            write!(f, "--synthesis {synthesis} ")?;
        }
        if !is_default(minimize) {
            write!(f, "--minimize {minimize} ")?;
        }
        if *no_include {
            write!(f, "--no-include ")?;
        }
        write!(f, "--uncompute {uncompute} --method {method} --qasm {qasm} --structure {structure} -O {optimisation}")
    }
}
