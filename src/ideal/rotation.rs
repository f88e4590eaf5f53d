//! Rz(θ), in fixed point, so that a one-qubit circuit can be checked far below the precision of floats.

use super::expression::{self, PRECISION, ROUNDING};
use crate::circuit::{Action, GateOp};
use crate::error::{Error, Result};
use astro_float::{BigFloat, Consts, Sign, WORD_BIT_SIZE};
use dashu_base::{RemEuclid, SquareRoot};
use dashu_int::{IBig, UBig};
use nalgebra::DMatrix;
use num_complex::Complex64;

/// Bits after the point.
const BITS: usize = 400;
/// Angles have more, which pay for the whole turns in any that a float can hold.
const ANGLE_BITS: usize = 1500;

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

/// The angle θ of a rotation, and 2π, times 2^ANGLE_BITS.
struct Angles {
    wanted: IBig,
    turn: IBig,
}

impl Angles {
    fn new(angle: &str) -> Result<Self> {
        let constants = &mut Consts::new().map_err(|cause| Error::new(cause.to_string()))?;
        let fixed = |value: BigFloat| {
            let (words, _, sign, exponent, _) = value.as_raw_parts().expect("the value is finite");
            let shift = exponent as isize + ANGLE_BITS as isize - (words.len() * WORD_BIT_SIZE) as isize;
            let size = IBig::from(UBig::from_words(words) << shift.max(0) as usize >> (-shift).max(0) as usize);
            if sign == Sign::Neg { -size } else { size }
        };
        let turn = fixed(constants.pi(PRECISION, ROUNDING)) << 1;
        Ok(Self { wanted: fixed(expression::evaluate(angle, constants)?), turn })
    }

    /// e^{i·angle}, by its power series.
    fn phase(&self, angle: &IBig) -> Fixed {
        let reduced = IBig::from(angle.rem_euclid(&self.turn)) >> (ANGLE_BITS - BITS);
        let mut term = [IBig::ONE << BITS, IBig::ZERO];
        let mut total = term.clone();
        for k in 1..BITS / 2 {
            term = times(&term, &[IBig::ZERO, &reduced / k]);
            total = sum(&total, 1, &term);
        }
        total
    }
}

/// Rz(`angle`) up to a global phase.
pub fn rz(angle: &str) -> Result<DMatrix<Complex64>> {
    let angles = Angles::new(angle)?;
    let phase = to_complex(&angles.phase(&angles.wanted));
    Ok(DMatrix::from_row_slice(2, 2, &[Complex64::ONE, Complex64::ZERO, Complex64::ZERO, phase]))
}

/// The operator-norm distance, up to a global phase, between Rz(`angle`) and a sequence of gates on one qubit.
pub fn distance_from_rz(word: &[&GateOp], angle: &str) -> Result<f64> {
    let angles = Angles::new(angle)?;
    let root_half = IBig::from((UBig::ONE << (2 * BITS - 1)).sqrt());
    let real = |value: IBig| [value, IBig::ZERO];
    let (half, eighth_turn) = (real(root_half.clone()), [root_half.clone(), root_half]);
    let (zero, one) = (real(IBig::ZERO), real(IBig::ONE << BITS));
    let hadamard = |[top, bottom]: &mut [Fixed; 2]| {
        (*top, *bottom) = (times(&half, &sum(top, 1, bottom)), times(&half, &sum(top, -1, bottom)))
    };
    let turn =
        |column: &mut [Fixed; 2], eighths: u8| (0..eighths).for_each(|_| column[1] = times(&column[1], &eighth_turn));
    let mut columns = [[one.clone(), zero.clone()], [zero.clone(), one]];
    for op in word {
        let (action, phase) = (op.gate.action(), op.angle.as_ref().map(|angle| angles.phase(&angle.fixed(ANGLE_BITS))));
        for column in &mut columns {
            match (action, &phase) {
                (Action::H, _) => hadamard(column),
                (Action::X, _) => column.swap(0, 1),
                (Action::Y, _) => *column = [sum(&zero, -1, &column[1]), column[0].clone()],
                (Action::Rz | Action::P, Some(phase)) => column[1] = times(&column[1], phase),
                (Action::Rx | Action::Ry, Some(phase)) => {
                    // Rx is H·Rz·H, and Ry is S·Rx·S†.
                    let quarter = if action == Action::Ry { 2 } else { 0 };
                    turn(column, (8 - quarter) % 8);
                    hadamard(column);
                    column[1] = times(&column[1], phase);
                    hadamard(column);
                    turn(column, quarter);
                }
                _ => turn(column, op.gate.eighth_turns().unwrap_or(0)),
            }
        }
    }
    // The word is Rz(θ) followed by a rotation through some angle 2λ, and the distance is 2·sin(λ/2).
    let turned = times(&columns[0][0], &angles.phase(&angles.wanted));
    let [cos, off_axis] = [1, -1].map(|sign| to_complex(&sum(&turned, sign, &columns[1][1])).norm() / 2.0);
    Ok(2.0 * (off_axis.hypot(to_complex(&columns[0][1]).norm()).atan2(cos) / 2.0).sin())
}
