//! Multiplying out a long word. In floats, rounding over 10⁵ gates could hide the error that is to be measured.

use super::Rotation;
use crate::circuit::Gate;
use nalgebra::Quaternion;

const FRACTION_BITS: u32 = 62;
const ONE: i128 = 1 << FRACTION_BITS;

/// The rotation that the gates perform, and a bound on its rounding error.
pub fn rotation_of(gates: &[Gate]) -> (Rotation, f64) {
    let root_half = (ONE * ONE / 2).isqrt();
    let (cos, sin) = (((ONE + root_half) * ONE / 2).isqrt(), ((ONE - root_half) * ONE / 2).isqrt());
    let mut product = [ONE, 0, 0, 0];
    for gate in gates {
        let [a, b, c, d] = match gate {
            Gate::H => [0, root_half, 0, root_half],
            Gate::T => [cos, 0, 0, sin],
            Gate::Tdg => [cos, 0, 0, -sin],
            Gate::S => [root_half, 0, 0, root_half],
            Gate::Sdg => [root_half, 0, 0, -root_half],
            Gate::X => [0, ONE, 0, 0],
            Gate::Y => [0, 0, ONE, 0],
            Gate::Z => [0, 0, 0, ONE],
            _ => unreachable!("{gate:?} is in no word"),
        };
        let [w, x, y, z] = product;
        product = [
            a * w - b * x - c * y - d * z,
            a * x + b * w + c * z - d * y,
            a * y - b * z + c * w + d * x,
            a * z + b * y - c * x + d * w,
        ]
        .map(|part| part >> FRACTION_BITS);
    }
    let [w, x, y, z] = product.map(|part| part as f64 / ONE as f64);
    // A gate's constants are off by less than 3 units in the last place, and its product by less than 2.
    let rounding = 5.0 * gates.len() as f64 / ONE as f64 + f64::EPSILON;
    (Rotation::new_unchecked(Quaternion::new(w, x, y, z)), rounding)
}
