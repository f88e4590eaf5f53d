//! What each construction should do, from its mathematical definition. Nothing here uses a construction.

mod examples;
mod explicit;
mod expression;
mod lists;
pub mod program;
mod rotation;
mod sampling;

pub use lists::{ListMap, Probability};
pub use rotation::distance_from_rz;
pub use sampling::Draws;

use crate::error::{Result, bail};
use crate::spec::Construction;
use dashu_int::UBig;
use num_complex::Complex64;

/// One value per register.
pub type Values = Vec<UBig>;

/// An isometry between registers of equal length. Each promised input has a label, such as its sorted list.
pub trait Definition: Sync {
    /// The names of the registers. An input fills the first few, and leaves the others zero.
    fn registers(&self) -> Vec<String>;

    /// The labels of an orthonormal basis of the promised inputs, unless there are more than `most`.
    fn inputs(&self, most: f64) -> Option<Vec<Values>>;

    fn input_state(&self, input: &[UBig]) -> Vec<(Values, f64)> {
        vec![(input.to_vec(), 1.0)]
    }

    /// ⟨output|map|input⟩, which is exactly zero outside the support.
    fn amplitude(&self, input: &[UBig], output: &[UBig]) -> Complex64;

    /// The size of the support of the input's image.
    fn outputs(&self, input: &[UBig]) -> f64;

    fn for_each_output(&self, input: &[UBig], visit: &mut dyn FnMut(&[UBig]));

    /// A way to draw from the map, if its states can be too large to hold.
    fn draws(&self) -> Option<&dyn Draws> {
        None
    }
}

pub fn definition(construction: &Construction) -> Result<Box<dyn Definition>> {
    if let Some(map) = ListMap::of(construction) {
        return Ok(Box::new(map));
    }
    Ok(match construction {
        Construction::Complement { n, set } => Box::new(explicit::Complement::new(*n, set)),
        Construction::Sparse { state, .. } => Box::new(explicit::Columns::state(&[(Complex64::ONE, state)])),
        Construction::Superpose { first, second, weights, .. } => {
            Box::new(explicit::Columns::state(&[(weights[0], first), (weights[1], second)]))
        }
        Construction::Rotation { angle } => Box::new(explicit::Columns::matrix(&rotation::rz(angle)?)),
        Construction::Unitary { matrix } => Box::new(explicit::Columns::nearest_unitary(&matrix.0)?),
        _ => bail!("{} is defined by the Haar measure, not by a matrix", construction.name()),
    })
}

/// Visits 0, 1, …, 2^n − 1.
fn for_each_value(n: usize, mut visit: impl FnMut(&UBig)) {
    let (mut value, end) = (UBig::ZERO, UBig::ONE << n);
    while value < end {
        visit(&value);
        value += 1u8;
    }
}
