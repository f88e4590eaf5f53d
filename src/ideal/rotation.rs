//! Rz(θ), in fixed point, so that a Clifford+T word can be checked far below the precision of floats.

use crate::circuit::{Angle, Gate};
use dashu_base::{RemEuclid, SquareRoot};
use dashu_int::{IBig, UBig};
use nalgebra::DMatrix;
use num_complex::Complex64;

/// Bits after the point.
const BITS: usize = 400;

/// Real and imaginary parts, times 2^BITS.
type Fixed = [IBig; 2];

fn times([a, b]: &Fixed, [c, d]: &Fixed) -> Fixed {
    [(a * c - b * d) >> BITS, (a * d + b * c) >> BITS]
}

fn sum(first: &Fixed, sign: i8, second: &Fixed) -> Fixed {
    [0, 1].map(|part| &first[part] + &second[part] * sign)
}

fn to_complex(value: &Fixed) -> Complex64 {
    let [re, im] = value.each_ref().map(|part| libm::scalbn(part.to_f64().value(), -(BITS as i32)));
    Complex64::new(re, im)
}

/// e^{iθ}, by its power series.
fn phase(angle: &Angle) -> Fixed {
    // The extra bits pay for the whole turns in any angle that a float can hold.
    let extra = 1100;
    let reduced = IBig::from(angle.fixed(BITS + extra).rem_euclid(Angle::pi(2, 1).fixed(BITS + extra))) >> extra;
    let mut term = [IBig::ONE << BITS, IBig::ZERO];
    let mut total = term.clone();
    for k in 1..BITS {
        term = times(&term, &[IBig::ZERO, &reduced / k]);
        total = sum(&total, 1, &term);
    }
    total
}

/// Rz(θ) up to a global phase.
pub fn rz(angle: &Angle) -> DMatrix<Complex64> {
    DMatrix::from_row_slice(2, 2, &[Complex64::ONE, Complex64::ZERO, Complex64::ZERO, to_complex(&phase(angle))])
}

/// The operator-norm distance, up to a global phase, between Rz(θ) and a word; `None` if it is not in Clifford+T.
pub fn distance_from_rz(word: &[Gate], angle: &Angle) -> Option<f64> {
    let root_half = IBig::from((UBig::ONE << (2 * BITS - 1)).sqrt());
    let real = |value: IBig| [value, IBig::ZERO];
    let (half, eighth_turn) = (real(root_half.clone()), [root_half.clone(), root_half]);
    let (zero, one) = (real(IBig::ZERO), real(IBig::ONE << BITS));
    let mut columns = [[one.clone(), zero.clone()], [zero.clone(), one]];
    for gate in word {
        for [top, bottom] in &mut columns {
            match gate {
                Gate::H => (*top, *bottom) = (times(&half, &sum(top, 1, bottom)), times(&half, &sum(top, -1, bottom))),
                Gate::X => std::mem::swap(top, bottom),
                Gate::Y => (*top, *bottom) = (sum(&zero, -1, bottom), top.clone()),
                _ => (0..gate.eighth_turns()?).for_each(|_| *bottom = times(bottom, &eighth_turn)),
            }
        }
    }
    // The word is Rz(θ) followed by a rotation through some angle 2λ, and the distance is 2·sin(λ/2).
    let turned = times(&columns[0][0], &phase(angle));
    let [cos, off_axis] = [1, -1].map(|sign| to_complex(&sum(&turned, sign, &columns[1][1])).norm() / 2.0);
    Some(2.0 * (off_axis.hypot(to_complex(&columns[0][1]).norm()).atan2(cos) / 2.0).sin())
}
