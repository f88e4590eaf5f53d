//! The one table that defines every gate.

use num_complex::Complex64;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4};

/// A one-qubit matrix, by rows.
pub type Matrix2 = [[Complex64; 2]; 2];

pub const IDENTITY: Matrix2 = [[Complex64::ONE, Complex64::ZERO], [Complex64::ZERO, Complex64::ONE]];

/// `second` after `first`.
pub fn product(second: &Matrix2, first: &Matrix2) -> Matrix2 {
    let row = |[left, right]: [Complex64; 2]| {
        [left * first[0][0] + right * first[1][0], left * first[0][1] + right * first[1][1]]
    };
    [row(second[0]), row(second[1])]
}

/// What a gate does to its targets when all its controls are 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    X,
    Y,
    Z,
    H,
    S,
    Sdg,
    T,
    Tdg,
    Rx,
    Ry,
    Rz,
    /// diag(1, e^{iθ})
    P,
    /// Exchanges two targets.
    Swap,
    /// e^{iθ}, on no target. It is kept so that a control added later turns it into a relative phase.
    GlobalPhase,
}

macro_rules! gates {
    ($($(#[$doc:meta])* $gate:ident: $name:literal, $controls:literal, $action:ident, $inverse:ident;)*) => {
        /// A gate. Its operands are the controls, then the targets.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Gate { $($(#[$doc])* $gate),* }

        impl Gate {
            pub const ALL: &[Gate] = &[$(Gate::$gate),*];

            /// The name in `stdgates.inc`.
            pub const fn name(self) -> &'static str {
                match self { $(Gate::$gate => $name),* }
            }

            pub const fn controls(self) -> usize {
                match self { $(Gate::$gate => $controls),* }
            }

            #[inline]
            pub const fn arity(self) -> usize {
                match self { $(Gate::$gate => const { $controls + Action::$action.targets() }),* }
            }

            pub const fn action(self) -> Action {
                match self { $(Gate::$gate => Action::$action),* }
            }

            /// The gate that undoes this one, given the opposite angle.
            pub const fn inverse(self) -> Gate {
                match self { $(Gate::$gate => Gate::$inverse),* }
            }
        }
    };
}

gates! {
    // gate: name, controls, action, inverse
    X: "x", 0, X, X;
    Y: "y", 0, Y, Y;
    Z: "z", 0, Z, Z;
    H: "h", 0, H, H;
    S: "s", 0, S, Sdg;
    Sdg: "sdg", 0, Sdg, S;
    T: "t", 0, T, Tdg;
    Tdg: "tdg", 0, Tdg, T;
    Rx: "rx", 0, Rx, Rx;
    Ry: "ry", 0, Ry, Ry;
    Rz: "rz", 0, Rz, Rz;
    P: "p", 0, P, P;
    Swap: "swap", 0, Swap, Swap;
    GlobalPhase: "gphase", 0, GlobalPhase, GlobalPhase;
    Cx: "cx", 1, X, Cx;
    Cy: "cy", 1, Y, Cy;
    Cz: "cz", 1, Z, Cz;
    Ch: "ch", 1, H, Ch;
    Crx: "crx", 1, Rx, Crx;
    Cry: "cry", 1, Ry, Cry;
    Crz: "crz", 1, Rz, Crz;
    Cp: "cp", 1, P, Cp;
    Cswap: "cswap", 1, Swap, Cswap;
    Ccx: "ccx", 2, X, Ccx;
    /// A Toffoli whose target is zero before it, on every input.
    And: "ccx", 2, X, Unand;
    /// A Toffoli whose target is zero after it, on every input.
    Unand: "ccx", 2, X, And;
}

impl Gate {
    /// The gate with this action and number of controls, if the table has one.
    pub fn find(action: Action, controls: usize) -> Option<Gate> {
        Gate::ALL.iter().copied().find(|gate| gate.action() == action && gate.controls() == controls)
    }

    /// k, for the fixed one-qubit gates diag(1, e^{ikπ/4}).
    pub const fn eighth_turns(self) -> Option<u8> {
        match self {
            Gate::T => Some(1),
            Gate::S => Some(2),
            Gate::Z => Some(4),
            Gate::Sdg => Some(6),
            Gate::Tdg => Some(7),
            _ => None,
        }
    }

    pub fn with_eighth_turns(turns: u8) -> Option<Gate> {
        Gate::ALL.iter().copied().find(|gate| gate.eighth_turns() == Some(turns))
    }

    pub const fn takes_angle(self) -> bool {
        matches!(self.action(), Action::Rx | Action::Ry | Action::Rz | Action::P | Action::GlobalPhase)
    }
}

impl Action {
    const fn targets(self) -> usize {
        match self {
            Action::GlobalPhase => 0,
            Action::Swap => 2,
            _ => 1,
        }
    }

    /// Whether it only multiplies basis states by phases.
    pub const fn is_diagonal(self) -> bool {
        use Action::*;
        matches!(self, Z | S | Sdg | T | Tdg | Rz | P | GlobalPhase)
    }

    /// The matrix on the single target; `None` for a swap or a global phase.
    pub fn matrix(self, angle: f64) -> Option<Matrix2> {
        let real = |value: f64| Complex64::new(value, 0.0);
        let (zero, one, i) = (real(0.0), real(1.0), Complex64::I);
        let phase = |angle: f64| [[one, zero], [zero, Complex64::cis(angle)]];
        let (sin, cos) = (real((angle / 2.0).sin()), real((angle / 2.0).cos()));
        let half = real(FRAC_1_SQRT_2);
        Some(match self {
            Action::X => [[zero, one], [one, zero]],
            Action::Y => [[zero, -i], [i, zero]],
            Action::Z => [[one, zero], [zero, -one]],
            Action::H => [[half, half], [half, -half]],
            Action::S => phase(FRAC_PI_2),
            Action::Sdg => phase(-FRAC_PI_2),
            Action::T => phase(FRAC_PI_4),
            Action::Tdg => phase(-FRAC_PI_4),
            Action::Rx => [[cos, -i * sin], [-i * sin, cos]],
            Action::Ry => [[cos, -sin], [sin, cos]],
            Action::Rz => [[cos - i * sin, zero], [zero, cos + i * sin]],
            Action::P => phase(angle),
            Action::Swap | Action::GlobalPhase => return None,
        })
    }
}
