//! The few kinds of step that the simulator runs, and how each gate is written in them.

use crate::circuit::{Action, GateOp, IDENTITY, Matrix2, Qubit, product};
use num_complex::Complex64;
use smallvec::SmallVec;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4};

const ZERO: Complex64 = Complex64::ZERO;
const ONE: Complex64 = Complex64::ONE;
const HALF: Complex64 = Complex64::new(FRAC_1_SQRT_2, 0.0);
pub const NOT: Matrix2 = [[ZERO, ONE], [ONE, ZERO]];
pub const HADAMARD: Matrix2 = [[HALF, HALF], [HALF, Complex64::new(-FRAC_1_SQRT_2, 0.0)]];

/// e^{2πi·k/8}, exact on the axes.
#[inline(always)]
pub fn eighth_root(k: u8) -> Complex64 {
    const R: f64 = FRAC_1_SQRT_2;
    const COS: [f64; 8] = [1.0, R, 0.0, -R, -1.0, -R, 0.0, R];
    Complex64::new(COS[usize::from(k & 7)], COS[usize::from(k.wrapping_add(6) & 7)])
}

/// The k whose [`eighth_root`] is nearest in direction.
pub fn nearest_eighths(factor: Complex64) -> u8 {
    ((factor.arg() / FRAC_PI_4).round() as i8).rem_euclid(8) as u8
}

/// The product of up to three qubits: the condition that all of them are 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ones {
    /// Ascending, then zeros.
    qubits: [Qubit; 3],
    len: u8,
}

impl Ones {
    pub fn of(qubits: &[Qubit]) -> Self {
        qubits.iter().fold(Self::default(), |ones, &qubit| ones.with(qubit))
    }

    pub fn with(mut self, qubit: Qubit) -> Self {
        if !self.contains(&qubit) {
            self.qubits[usize::from(self.len)] = qubit;
            self.len += 1;
            self.qubits[..usize::from(self.len)].sort_unstable();
        }
        self
    }

    pub fn without(self, qubit: Qubit) -> Self {
        self.iter().filter(|&&other| other != qubit).fold(Self::default(), |ones, &other| ones.with(other))
    }
}

impl std::ops::Deref for Ones {
    type Target = [Qubit];

    #[inline(always)]
    fn deref(&self) -> &[Qubit] {
        &self.qubits[..usize::from(self.len)]
    }
}

/// A one-qubit gate that is chosen by the values of other qubits.
#[derive(Clone, Debug, PartialEq)]
pub struct Mux {
    pub controls: SmallVec<[Qubit; 8]>,
    pub target: Qubit,
    /// Bit i of the index is control i.
    pub cases: Vec<Matrix2>,
}

impl Mux {
    pub fn controlled(controls: &[Qubit], target: Qubit, matrix: Matrix2) -> Self {
        let mut cases = vec![IDENTITY; (1 << controls.len()) - 1];
        cases.push(matrix);
        Self { controls: controls.into(), target, cases }
    }

    /// Follows this gate by the one that `case` gives for each pattern of `controls`.
    pub fn absorb(&mut self, controls: &[Qubit], case: impl Fn(usize) -> Option<Matrix2>) {
        let mut place = |control: &Qubit| {
            self.controls.iter().position(|known| known == control).unwrap_or_else(|| {
                self.controls.push(*control);
                self.cases.extend_from_within(..);
                self.controls.len() - 1
            })
        };
        let places: SmallVec<[usize; 8]> = controls.iter().map(&mut place).collect();
        for (pattern, matrix) in self.cases.iter_mut().enumerate() {
            let own = places.iter().enumerate().map(|(bit, place)| (pattern >> place & 1) << bit).sum();
            if let Some(next) = case(own) {
                *matrix = product(&next, matrix);
            }
        }
    }

    pub fn is_hadamard(&self) -> bool {
        self.cases == [HADAMARD]
    }

    pub fn branches(&self) -> bool {
        self.cases.iter().any(branches)
    }
}

pub fn adjoint([[a, b], [c, d]]: &Matrix2) -> Matrix2 {
    [[a.conj(), c.conj()], [b.conj(), d.conj()]]
}

/// Whether the matrix turns a basis state into a superposition.
#[inline(always)]
pub fn branches(matrix: &Matrix2) -> bool {
    (matrix[0][0] != ZERO && matrix[1][0] != ZERO) || (matrix[0][1] != ZERO && matrix[1][1] != ZERO)
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// X on the qubit, under at most two controls.
    Flip(Ones, Qubit),
    /// A phase of so many eighths of a turn.
    Eighths(Ones, u8),
    Phase(Ones, Complex64),
    Mux(Box<Mux>),
    /// Measures a qubit, after H if `hadamard`, forgets the result and sets the qubit to zero. Either way a qubit that
    /// is zero already stays as it is, and every result leaves the same state.
    Discard {
        qubit: Qubit,
        hadamard: bool,
    },
}

impl Step {
    pub fn controlled(controls: &[Qubit], target: Qubit, matrix: Matrix2) -> Self {
        Step::Mux(Box::new(Mux::controlled(controls, target, matrix)))
    }

    fn phase(ones: Ones, angle: f64) -> Self {
        let eighths = (angle / FRAC_PI_4).round();
        // The tolerance covers the rounding of a printed multiple of π/4, and no more.
        if eighths.abs() <= 32.0 && (angle - eighths * FRAC_PI_4).abs() <= 2.0 * f64::EPSILON * angle.abs() {
            Step::Eighths(ones, eighths.rem_euclid(8.0) as u8)
        } else {
            Step::Phase(ones, Complex64::cis(angle))
        }
    }

    /// Writes a gate as steps.
    pub fn of_gate(op: &GateOp, emit: &mut impl FnMut(Step)) {
        let (controls, all, targets) = (Ones::of(op.controls()), Ones::of(op.qubits()), op.targets());
        match op.gate.action() {
            Action::X => emit(Step::Flip(controls, targets[0])),
            Action::Y => {
                emit(Step::Eighths(all, 6));
                emit(Step::Flip(controls, targets[0]));
                emit(Step::Eighths(all, 2));
            }
            Action::Z => emit(Step::Eighths(all, 4)),
            Action::S => emit(Step::Eighths(all, 2)),
            Action::Sdg => emit(Step::Eighths(all, 6)),
            Action::T => emit(Step::Eighths(all, 1)),
            Action::Tdg => emit(Step::Eighths(all, 7)),
            Action::P | Action::GlobalPhase => emit(Step::phase(all, op.radians())),
            Action::Rz => {
                emit(Step::phase(controls, -op.radians() / 2.0));
                emit(Step::phase(all, op.radians()));
            }
            Action::Swap => {
                emit(Step::Flip(Ones::of(&[targets[1]]), targets[0]));
                emit(Step::Flip(controls.with(targets[0]), targets[1]));
                emit(Step::Flip(Ones::of(&[targets[1]]), targets[0]));
            }
            action @ (Action::H | Action::Rx | Action::Ry) => {
                let matrix = action.matrix(op.radians()).expect("these actions have one target");
                emit(Step::controlled(&controls, targets[0], matrix));
            }
        }
    }

    /// A unitary step as a gate on `target`, which is its own target, or any qubit of a phase.
    pub fn into_mux(self, target: Qubit) -> Mux {
        let phase = |ones: Ones, factor| Mux::controlled(&ones.without(target), target, [IDENTITY[0], [ZERO, factor]]);
        match self {
            Step::Flip(controls, _) => Mux::controlled(&controls, target, NOT),
            Step::Eighths(ones, eighths) => phase(ones, eighth_root(eighths)),
            Step::Phase(ones, factor) => phase(ones, factor),
            Step::Mux(mux) => *mux,
            Step::Discard { .. } => unreachable!("a discard is no gate"),
        }
    }

    /// The qubit whose value the step can change.
    pub fn target(&self) -> Option<Qubit> {
        match self {
            Step::Flip(_, qubit) | Step::Discard { qubit, .. } => Some(*qubit),
            Step::Mux(mux) => Some(mux.target),
            Step::Eighths(..) | Step::Phase(..) => None,
        }
    }

    /// The qubits that the step only reads.
    pub fn controls(&self) -> &[Qubit] {
        match self {
            Step::Flip(ones, _) | Step::Eighths(ones, _) | Step::Phase(ones, _) => ones,
            Step::Mux(mux) => &mux.controls,
            Step::Discard { .. } => &[],
        }
    }

    pub fn is_hadamard(&self) -> bool {
        matches!(self, Step::Mux(mux) if mux.is_hadamard())
    }

    pub fn branches(&self) -> bool {
        matches!(self, Step::Mux(mux) if mux.branches())
    }

    /// The step that undoes this one; `None` if it is not unitary.
    pub fn inverse(&self) -> Option<Step> {
        Some(match self {
            Step::Flip(..) => self.clone(),
            Step::Eighths(ones, eighths) => Step::Eighths(*ones, (8 - eighths) % 8),
            Step::Phase(ones, factor) => Step::Phase(*ones, factor.conj()),
            Step::Mux(mux) => {
                let cases = mux.cases.iter().map(adjoint).collect();
                Step::Mux(Box::new(Mux { controls: mux.controls.clone(), target: mux.target, cases }))
            }
            Step::Discard { .. } => return None,
        })
    }
}
