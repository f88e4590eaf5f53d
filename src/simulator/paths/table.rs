//! The gates on one qubit since it was last read, as one matrix for each value of their controls.

use super::unfold::Rotation;
use crate::circuit::{IDENTITY, Matrix2, Qubit, product};
use crate::simulator::step::{Mux, NOT, Ones, Step, adjoint, eighth_root, nearest_eighths};
use num_complex::Complex64;
use smallvec::SmallVec;
use std::f64::consts::FRAC_PI_8;

/// What rounding leaves of an entry that cancels, as a share of the entries that were added.
const ROUNDING: f64 = 1e-13;

pub struct Table {
    pub mux: Mux,
    /// The case in which each control had the value 0 when it joined.
    reference: usize,
    /// The strongest mixing by any one gate, which scales the rounding errors.
    mixing: f64,
    /// Smaller entries count as zero.
    noise: f64,
}

fn flips(case: &Matrix2) -> bool {
    case[0][1].norm_sqr() > case[0][0].norm_sqr()
}

/// The squared size of the entries that a permutation with phases would not have.
fn squared_mixing(case: &Matrix2) -> f64 {
    case[0][0].norm_sqr().min(case[0][1].norm_sqr())
}

impl Table {
    pub fn new(target: Qubit, noise: f64) -> Self {
        Self { mux: Mux::controlled(&[], target, IDENTITY), reference: 0, mixing: 0.0, noise }
    }

    /// Follows the table by a gate.
    pub fn absorb(&mut self, gate: &Mux) {
        self.mixing = gate.cases.iter().map(|case| squared_mixing(case).sqrt()).fold(self.mixing, f64::max);
        self.mux.absorb(&gate.controls, |pattern| Some(gate.cases[pattern]).filter(|case| *case != IDENTITY));
    }

    /// Whether the matrix is a permutation with phases.
    fn is_monomial(&self, case: &Matrix2) -> bool {
        squared_mixing(case) <= (ROUNDING * self.mixing).max(self.noise).powi(2)
    }

    pub fn branches(&self) -> bool {
        !self.mux.cases.iter().all(|case| self.is_monomial(case))
    }

    /// Whether the controls do more than a classical gate before the reference case would.
    pub fn controls_branch(&self) -> bool {
        let undo = adjoint(&self.mux.cases[self.reference]);
        self.mux.cases.len() > 1 && !self.mux.cases.iter().all(|case| self.is_monomial(&product(&undo, case)))
    }

    pub fn reference_branches(&self) -> bool {
        !self.is_monomial(&self.mux.cases[self.reference])
    }

    fn with_cases(&self, cases: Vec<Matrix2>) -> Mux {
        Mux { controls: self.mux.controls.clone(), target: self.mux.target, cases }
    }

    /// Writes the table as a classical gate and then a table without this control, if it can. Returns the gate.
    pub fn eliminate(&mut self, control: Qubit) -> Option<Mux> {
        let place = self.mux.controls.iter().position(|known| *known == control)?;
        let (cases, bit) = (&self.mux.cases, 1 << place);
        let kept = |pattern: usize| pattern & !bit | self.reference & bit;
        let before = |pattern: usize| match kept(pattern) == pattern {
            true => Some(IDENTITY),
            false => {
                Some(product(&adjoint(&cases[kept(pattern)]), &cases[pattern])).filter(|case| self.is_monomial(case))
            }
        };
        let gate = self.with_cases((0..cases.len()).map(before).collect::<Option<_>>()?);
        self.mux.cases = (0..cases.len()).filter(|pattern| kept(*pattern) == *pattern).map(|at| cases[at]).collect();
        self.mux.controls.remove(place);
        self.reference = self.reference & (bit - 1) | self.reference >> 1 & !(bit - 1);
        Some(gate)
    }

    /// Writes the table as a gate that spares the reference case, and then that case alone. Returns the gate.
    pub fn eliminate_all(&mut self) -> Mux {
        let (gate, last) = (self.relative(|case, undo| product(undo, case)), self.mux.cases[self.reference]);
        (self.mux, self.reference) = (Mux::controlled(&[], gate.target, last), 0);
        gate
    }

    /// Writes the table as its reference case and then a classical table, if that explains it with a flip of higher degree
    /// than the opposite order does, and of `least_degree` or more. Returns the reference case. Thus CCZ and then H becomes
    /// H and then a Toffoli.
    pub fn take_leading_gate(&mut self, least_degree: u32) -> Option<Mux> {
        let degree = |mux: &Mux| mux.cases.iter().all(|case| self.is_monomial(case)).then(|| flip_degree(mux));
        let after = self.relative(product);
        (degree(&after) >= Some(least_degree)
            && degree(&after) > degree(&self.relative(|case, undo| product(undo, case))))
        .then(|| {
            let first = Mux::controlled(&[], after.target, self.mux.cases[self.reference]);
            self.mux = after;
            first
        })
    }

    /// Writes a classical table whose reference case flips as X and then the rest. Returns whether it has.
    pub fn take_leading_flip(&mut self) -> bool {
        let is_due = !self.branches() && flips(&self.mux.cases[self.reference]);
        self.mux.cases.iter_mut().filter(|_| is_due).for_each(|case| *case = product(case, &NOT));
        is_due
    }

    /// Each case joined with the inverse of the reference case.
    fn relative(&self, join: impl Fn(&Matrix2, &Matrix2) -> Matrix2) -> Mux {
        let undo = adjoint(&self.mux.cases[self.reference]);
        self.with_cases(self.mux.cases.iter().map(|case| join(case, &undo)).collect())
    }

    /// The ways to write the table as a classical one and then one or two rotations about X by multiples of π/4, each with
    /// the sign of a parity of the controls. Any number of such rotations is classical but for two.
    pub fn splittings(&self) -> impl Iterator<Item = (Vec<Matrix2>, Vec<Rotation>)> {
        let undone = |case: &Matrix2, eighths: i8| {
            let (sin, cos) = (f64::from(eighths) * FRAC_PI_8).sin_cos();
            let (same, other) = (Complex64::from(cos), Complex64::new(0.0, -sin));
            product(&[[same, other], [other, same]], case)
        };
        // Half a turn is classical, so an angle is known modulo 4 only.
        let angle = |case: &Matrix2| (0..4).find(|eighths| self.is_monomial(&undone(case, *eighths)));
        let angles: Option<Vec<i8>> = self.mux.cases.iter().map(angle).collect();
        let angles = angles.filter(|angles| angles.iter().any(|angle| *angle != 0)).unwrap_or_default();
        let between: usize =
            (0..self.mux.controls.len()).map(|place| 1 << place).filter(|bit| angles.get(*bit) != angles.first()).sum();
        let sizes: &[[i8; 2]] = if between == 0 {
            &[[1, 0], [-1, 0], [2, 0]]
        } else {
            &[[1, 1], [1, -1], [-1, 1], [-1, -1], [0, 1], [0, -1], [2, 1], [2, -1]]
        };
        let choices = (0..angles.len())
            .flat_map(move |parity| sizes.iter().map(move |[a, b]| [(parity, *a), (parity ^ between, *b)]));
        choices.filter_map(move |parts| {
            let signed = |pattern: usize, (parity, eighths): (usize, i8)| {
                eighths * (1 - 2 * ((pattern & parity).count_ones() % 2) as i8)
            };
            let total = |pattern: usize| signed(pattern, parts[0]) + signed(pattern, parts[1]);
            (0..angles.len()).all(|pattern| (total(pattern) - angles[pattern]) % 4 == 0).then_some(())?;
            let rotation = |(parity, eighths): (usize, i8)| {
                let controls = self.mux.controls.iter().enumerate().filter(|(place, _)| parity >> place & 1 == 1);
                Rotation::about_x(self.mux.target, controls.map(|(_, control)| *control).collect(), eighths)
            };
            let cases = self.mux.cases.iter().enumerate().map(|(pattern, case)| undone(case, total(pattern))).collect();
            Some((cases, parts.into_iter().filter(|(_, eighths)| *eighths != 0).map(rotation).collect()))
        })
    }

    /// Moves the table past a flip of one of its controls.
    pub fn substitute(&mut self, ones: Ones, flipped: Qubit) {
        self.mux.absorb(&ones, |_| None);
        let bit =
            |qubit: &Qubit| 1 << self.mux.controls.iter().position(|known| known == qubit).expect("it is a control");
        let (all, changed): (usize, usize) = (ones.iter().map(bit).sum(), bit(&flipped));
        let image = |pattern: usize| if pattern & all == all { pattern ^ changed } else { pattern };
        self.mux.cases = (0..self.mux.cases.len()).map(|pattern| self.mux.cases[image(pattern)]).collect();
        self.reference = image(self.reference);
    }

    /// A part of this table as steps: Toffolis and eighths of a turn where it can be, and else itself.
    pub fn steps(&self, mut gate: Mux) -> SmallVec<[Step; 8]> {
        let mut is_classical = true;
        for case in &mut gate.cases {
            // The float nearest to 1/√2 is too large, which adds up over a long product.
            let norm = (case[0][0].norm_sqr() + case[0][1].norm_sqr()).sqrt();
            case.as_flattened_mut().iter_mut().for_each(|entry| *entry /= norm);
            if self.is_monomial(case) {
                let kept = usize::from(flips(case));
                (case[0][1 - kept], case[1][kept]) = (Complex64::ZERO, Complex64::ZERO);
            } else {
                is_classical = false;
            }
        }
        is_classical.then(|| classical_steps(&gate)).flatten().unwrap_or_else(|| {
            let is_identity =
                |case: &Matrix2| (case[0][0] - 1.0).norm().max((case[1][1] - 1.0).norm()) <= ROUNDING * self.mixing;
            gate.cases
                .iter_mut()
                .filter(|case| case[0][1] == Complex64::ZERO && is_identity(case))
                .for_each(|case| *case = IDENTITY);
            smallvec::smallvec![Step::Mux(Box::new(gate))]
        })
    }
}

/// The coefficients, modulo 256, of the polynomial in bits that has these values.
fn polynomial(mut values: SmallVec<[u8; 32]>) -> SmallVec<[u8; 32]> {
    for bit in (0..values.len().ilog2()).map(|place| 1 << place) {
        for with in (0..values.len()).filter(|pattern| pattern & bit != 0) {
            values[with] = values[with].wrapping_sub(values[with ^ bit]);
        }
    }
    values
}

/// The products of controls whose XOR says where a classical gate flips its target.
fn flip_terms(gate: &Mux) -> impl Iterator<Item = usize> {
    let coefficients = polynomial(gate.cases.iter().map(|case| u8::from(flips(case))).collect());
    (0..gate.cases.len()).filter(move |term| coefficients[*term] % 2 == 1)
}

pub fn flip_degree(gate: &Mux) -> u32 {
    flip_terms(gate).map(usize::count_ones).max().unwrap_or(0)
}

/// Up to a global phase.
fn classical_steps(gate: &Mux) -> Option<SmallVec<[Step; 8]>> {
    let factor = |case: &Matrix2, before: usize| case[before ^ usize::from(flips(case))][before];
    let unit = factor(&gate.cases[0], 0).conj();
    let eighths = |factor: Complex64| {
        let eighths = nearest_eighths(factor);
        ((factor - eighth_root(eighths)).l1_norm() <= ROUNDING).then_some(eighths)
    };
    let phases = (0..2).flat_map(|before| gate.cases.iter().map(move |case| eighths(factor(case, before) * unit)));
    let qubits = || gate.controls.iter().chain([&gate.target]).enumerate();
    let ones = |term: usize, most: u32| {
        let members = qubits().filter(|(place, _)| term >> place & 1 == 1);
        (term.count_ones() <= most).then(|| members.fold(Ones::default(), |ones, (_, qubit)| ones.with(*qubit)))
    };
    let turns =
        polynomial(phases.collect::<Option<_>>()?).into_iter().enumerate().filter(|(_, eighths)| eighths % 8 != 0);
    let turns = turns.map(|(term, eighths)| Some(Step::Eighths(ones(term, 3)?, eighths % 8)));
    turns.chain(flip_terms(gate).map(|term| Some(Step::Flip(ones(term, 2)?, gate.target)))).collect()
}
