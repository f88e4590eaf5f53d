//! ψ_α from the three lemmas.

use super::complement_of_list;
use super::members::{Weight, members};
use crate::circuit::{Angle, Block, Builder, Gate};
use crate::constructions::complement::{for_each_count, most_distinct, with_distinct};
use crate::constructions::superpose::superpose;
use crate::error::Result;
use dashu_int::UBig;
use std::sync::Arc;

/// |α⟩|0⟩ → |α⟩ Σ_x √((1 + f_x)/(d + t)) |x⟩ to within `epsilon`, as the superposition of its part on the s values of
/// α and the uniform state on the others. The second has weight (d − s)/(d + t), which is 0 when α holds every value.
pub fn psi(b: &Builder, n: usize, t: usize, epsilon: f64) -> Result<Arc<Block>> {
    if t == 0 {
        return Ok(b.block("psi", [n], |b, [out]| out.iter().for_each(|qubit| b.h(qubit))));
    }
    let inside = members(b, Weight { per_value: 1, per_entry: 1 }, n, t);
    let outside = b.try_block("complement", [t * n, n], |b, [list, out]| complement_of_list(b, list, out, epsilon))?;
    let d = UBig::ONE << n;
    Ok(b.block("psi", [t * n, n], |b, [list, out]| {
        superpose(b, [&inside, &outside], list, out, |b, is_outside| {
            with_distinct(b, list, t, |b, first_of_run| {
                for_each_count(b, first_of_run, most_distinct(n, t, 0), |b, s, here| {
                    b.controlled_if(here, |b| {
                        b.rotate(Gate::Ry, Angle::for_probability(&d - s, &d + t), &[is_outside])
                    });
                });
            });
        });
    }))
}
