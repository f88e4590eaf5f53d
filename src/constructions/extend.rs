//! The step from t to t + 1 copies.

use super::sym::sym;
use super::urn::{Shape, grow};
use crate::circuit::{Builder, Reg};
use crate::spec::Memory;

/// |α⟩|0⟩ → Σ_x √((1 + f_x)/(d + t)) |α + x⟩|x⟩, or with the symmetric memory the paper's V = U^Sym · grow · U^Sym†.
///
/// Registers: a `list` of t + 1 slots, the last of them zero, and the zeroed `out`.
///
/// Cost: 6nt Toffolis, and two U^Sym for the symmetric memory. It is exact.
pub fn extend(b: &mut Builder, memory: Memory, list: Reg, out: Reg) {
    let n = out.len();
    let t = list.len() / n - 1;
    if memory == Memory::Symmetric {
        b.adjoint(|b| sym(b, list.slice(0..t * n), t));
    }
    b.call(&grow(b, Shape::Full { n }, t + 1), &[list, out]);
    if memory == Memory::Symmetric {
        sym(b, list, t + 1);
    }
}
