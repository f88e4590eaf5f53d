//! Any one-qubit unitary in Clifford+T, by the Solovay–Kitaev recursion as Dawson and Nielsen give it.
//!
//! What an approximation A misses of the target U is written as a commutator, U·A† = V·W·V†·W†. V and W are
//! approximated in turn, and their errors cancel to first order. Each level takes five times the gates, and raises the
//! error to the power 3/2.

mod measure;
mod net;

use super::word::{Word, shortest_gates};
use crate::circuit::Matrix2;
use crate::error::{Result, bail};
use nalgebra::{Quaternion, UnitQuaternion, Vector3};
use net::NET;
use num_complex::Complex64;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// The smallest error that [`approximate`] accepts. The recursion works in floats.
pub const LEAST_EPSILON: f64 = 1e-12;
const MOST_LEVELS: usize = 6;
/// V and W can be turned about the commutator's axis. The best of several turns has a smaller error at the same length.
/// The last level tries this many before another level is added.
const LAST_LEVEL_TURNS: usize = 16;
/// The number of turns at levels 1, 2, … below the last. Their product is paid in time.
const INNER_TURNS: [usize; MOST_LEVELS] = [6, 3, 1, 1, 1, 1];

/// w − i(xX + yY + zZ), up to its sign.
type Rotation = UnitQuaternion<f64>;

/// A word within `epsilon` of `matrix`, up to a global phase.
pub fn approximate(matrix: &Matrix2, epsilon: f64) -> Result<Word> {
    if epsilon.is_nan() || epsilon < LEAST_EPSILON {
        bail!(
            "Solovay–Kitaev reaches an error of {LEAST_EPSILON:e} for each rotation, not {epsilon:e}; use --synthesis grid"
        );
    }
    let (target, defect) = nearest_rotation(matrix);
    if defect.is_nan() || defect >= epsilon {
        bail!("the one-qubit matrix is not within {epsilon:e} of a unitary");
    }
    let accept = |product: &Product| {
        if distance(&product.rotation, &target) + defect > epsilon {
            return None;
        }
        let gates = shortest_gates(&product.letters);
        let (rotation, rounding) = measure::rotation_of(&gates);
        let error = distance(&rotation, &target) + rounding + defect;
        (error <= epsilon).then_some(Word { gates, error })
    };
    if let Some(word) = NET.cheapest(&target, epsilon - defect).as_ref().and_then(accept) {
        return Ok(word);
    }
    let mut best = NET.nearest(&target);
    for level in 1..=MOST_LEVELS {
        let previous = best.clone();
        for turn in 0..LAST_LEVEL_TURNS {
            best = best.or_nearer(corrected(&previous, &target, level, turn), &target);
            if let Some(word) = accept(&best) {
                return Ok(word);
            }
            // No lucky turn will close a gap this wide.
            if turn + 1 >= INNER_TURNS[level - 1] && distance(&best.rotation, &target) > 8.0 * epsilon {
                break;
            }
        }
    }
    let reached = distance(&best.rotation, &target);
    bail!("Solovay–Kitaev reached an error of {reached:.1e} on a rotation, not {epsilon:e}; use --synthesis grid")
}

fn at_level(target: &Rotation, level: usize) -> Product {
    if level == 0 {
        return NET.nearest(target);
    }
    let previous = at_level(target, level - 1);
    let attempts = (0..INNER_TURNS[level - 1]).map(|turn| corrected(&previous, target, level, turn));
    attempts.fold(previous.clone(), |best, attempt| best.or_nearer(attempt, target))
}

/// `previous`, corrected by a commutator of words from the level below.
fn corrected(previous: &Product, target: &Rotation, level: usize, turn: usize) -> Product {
    let missing = positive(target * previous.rotation.inverse());
    let [v, w] = balanced_commutator(&missing, turn).map(|factor| at_level(&factor, level - 1));
    let (v_inverse, w_inverse) = (v.inverse(), w.inverse());
    v.times(&w).times(&v_inverse).times(&w_inverse).times(previous)
}

/// Rotations V and W by equal angles about perpendicular axes, with V·W·V†·W† = `goal`.
fn balanced_commutator(goal: &Rotation, turn: usize) -> [Rotation; 2] {
    let Some(axis) = goal.imag().try_normalize(0.0) else { return [Rotation::identity(); 2] };
    // For a goal of angle θ, their angle φ has sin²(φ/2) = sin(θ/4).
    let sin_squared = goal.imag().norm() / (2.0 + 2.0 * goal.w).sqrt();
    let about = |axis: Vector3<f64>| rotation((1.0 - sin_squared).sqrt(), axis * sin_squared.sqrt());
    let [mut v, mut w] = [Vector3::x(), Vector3::y()].map(about);
    let mut found = (v * w * v.inverse() * w.inverse()).imag().normalize();
    if found.dot(&axis) < 0.0 {
        (v, w, found) = (w, v, -found);
    }
    // Steps of the golden angle spread any number of turns evenly.
    let (sin, cos) = libm::sincos(turn as f64 * PI * (3.0 - 5f64.sqrt()) / 2.0);
    let frame = rotation(cos, axis * sin) * rotation(1.0 + found.dot(&axis), found.cross(&axis));
    [v, w].map(|factor| frame * factor * frame.inverse())
}

/// A matrix product of the letters H, S and T, with s and t for inverses.
#[derive(Clone)]
struct Product {
    rotation: Rotation,
    letters: String,
}

impl Product {
    fn of(letters: &str) -> Self {
        Self { rotation: letters.chars().map(letter).fold(Rotation::identity(), |a, b| a * b), letters: letters.into() }
    }

    fn times(mut self, other: &Self) -> Self {
        self.rotation = Rotation::new_normalize(*self.rotation * *other.rotation);
        self.letters += &other.letters;
        self
    }

    fn inverse(&self) -> Self {
        let swap_case = |letter: u8| if letter == b'H' { 'H' } else { char::from(letter ^ b'a' ^ b'A') };
        Self { rotation: self.rotation.inverse(), letters: self.letters.bytes().rev().map(swap_case).collect() }
    }

    fn or_nearer(self, other: Self, target: &Rotation) -> Self {
        if distance(&other.rotation, target) < distance(&self.rotation, target) { other } else { self }
    }
}

fn letter(name: char) -> Rotation {
    match name {
        'H' => rotation(0.0, Vector3::new(1.0, 0.0, 1.0)),
        'S' => rotation(1.0, Vector3::z()),
        _ => rotation(1.0 + FRAC_1_SQRT_2, Vector3::z() * FRAC_1_SQRT_2),
    }
}

fn rotation(scalar: f64, vector: Vector3<f64>) -> Rotation {
    Rotation::new_normalize(Quaternion::from_parts(scalar, vector))
}

fn positive(rotation: Rotation) -> Rotation {
    if rotation.w < 0.0 { Rotation::new_unchecked(-*rotation) } else { rotation }
}

/// The operator-norm distance up to a phase.
fn distance(a: &Rotation, b: &Rotation) -> f64 {
    if a.dot(b) < 0.0 { (a.coords + b.coords).norm() } else { (a.coords - b.coords).norm() }
}

/// The matrix without its phase, and a bound on how far it is from that rotation.
fn nearest_rotation([[a, b], [c, d]]: &Matrix2) -> (Rotation, f64) {
    let phase = Complex64::cis(-(a * d - b * c).arg() / 2.0);
    let [a, b, c, d] = [a, b, c, d].map(|entry| entry * phase);
    let (top, bottom) = ((a + d.conj()) / 2.0, (c - b.conj()) / 2.0);
    let parts = Quaternion::new(top.re, -bottom.im, bottom.re, -top.im);
    let defect = (a - top).norm().hypot((c - bottom).norm()) + (parts.norm() - 1.0).abs() + 4.0 * f64::EPSILON;
    (Rotation::new_normalize(parts), defect)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::{random_state, seeded};
    use crate::circuit::{Action, Gate};
    use crate::synthesis::word::t_count;
    use rand::Rng;

    fn random_unitary(rng: &mut impl Rng) -> Matrix2 {
        let (column, phase) = (random_state(rng, 1), Complex64::cis(rng.random_range(0.0..7.0)));
        [[column[0], -column[1].conj() * phase], [column[1], column[0].conj() * phase]]
    }

    /// Checks the word by multiplying the gate table's matrices, and returns its T count.
    fn check(matrix: &Matrix2, epsilon: f64) -> usize {
        let word = approximate(matrix, epsilon).unwrap();
        let dense = |m: &Matrix2| nalgebra::Matrix2::from_fn(|row, column| m[row][column]);
        let gate_matrix = |gate: &Gate| dense(&gate.action().matrix(0.0).unwrap());
        let product = word.gates.iter().fold(nalgebra::Matrix2::identity(), |sum, gate| gate_matrix(gate) * sum);
        let overlap = (product.adjoint() * dense(matrix)).trace();
        let scale = overlap / overlap.norm() * 2f64.sqrt() / product.norm();
        let distance = (product * scale - dense(matrix)).norm() / 2f64.sqrt();
        assert!(word.error <= epsilon);
        assert!((distance - word.error).abs() < 1e-14 + 1e-17 * word.gates.len() as f64, "{distance:e} {word:?}");
        t_count(&word.gates)
    }

    #[test]
    fn random_unitaries_reach_1e_5_in_4000_t_gates() {
        let mut rng = seeded(9);
        for _ in 0..200 {
            assert!(check(&random_unitary(&mut rng), 1e-5) <= 4000);
        }
    }

    #[test]
    fn every_accepted_error_is_reached() {
        let mut rng = seeded(10);
        for epsilon in [2.0, 0.3, 0.02, 1e-3, 1e-8, LEAST_EPSILON] {
            check(&random_unitary(&mut rng), epsilon);
        }
    }

    #[test]
    fn half_turns_and_rotations_near_the_identity_work() {
        let rotation = |action: Action, angle: f64| action.matrix(angle).unwrap();
        assert_eq!(approximate(&rotation(Action::Rz, 0.0), 1e-9).unwrap().gates, []);
        assert_eq!(approximate(&rotation(Action::Ry, PI), 1e-9).unwrap().gates, [Gate::Y]);
        assert_eq!(approximate(&rotation(Action::Tdg, 0.0), 1e-9).unwrap().gates, [Gate::Tdg]);
        for angle in [1e-9, 2.1e-5, 1e-4, 1e-3, 0.01, 0.05, PI - 1e-3, 2.0 * PI - 1e-3] {
            assert!(check(&rotation(Action::Rx, angle), 1e-5) <= 4000);
        }
        let (sin, cos) = (Complex64::from(0.3f64.sin()), Complex64::from(0.3f64.cos()));
        assert!(check(&[[cos, sin], [sin, -cos]], 1e-5) <= 4000);
    }

    #[test]
    fn what_is_out_of_reach_is_refused() {
        let identity = Action::Rz.matrix(0.0).unwrap();
        for epsilon in [1e-13, 0.0, f64::NAN] {
            assert!(approximate(&identity, epsilon).unwrap_err().to_string().contains("--synthesis grid"));
        }
        for entry in [0.0, 1.0, f64::NAN] {
            assert!(approximate(&[[entry.into(); 2]; 2], 1e-3).unwrap_err().to_string().contains("unitary"));
        }
    }
}
