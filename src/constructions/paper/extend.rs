//! The step from t to t + 1 copies, by the five steps of the paper's theorem on V.

use super::{psi, sym};
use crate::arithmetic::xor;
use crate::circuit::{Builder, Reg};
use crate::constructions::prefix_sorted::insert;
use crate::error::Result;
use crate::spec::Memory;

/// For each n-qubit register of `copies` in turn: |α⟩|0⟩ → Σ_x √((1 + f_x)/(d + t)) |α + x⟩|x⟩, to within `epsilon` in
/// all. The last slots of `list`, one per copy, are zero.
///
/// A step undoes U^Sym, prepares ψ_α, inserts its value and applies U^Sym; the sorted memory needs only the middle two.
pub fn extend(b: &mut Builder, memory: Memory, n: usize, list: Reg, copies: Reg, epsilon: f64) -> Result<()> {
    let lengths = (list.len() - copies.len()) / n..list.len() / n;
    // The step from the empty list is exact.
    let share = epsilon / lengths.clone().filter(|t| *t > 0).count().max(1) as f64;
    let psis = lengths.clone().map(|t| psi(b, n, t, share)).collect::<Result<Vec<_>>>()?;
    // Rejection sampling leaves its flags only nearly zero, so no later step reuses them.
    b.flags(psis.iter().map(|psi| psi.flags()).sum(), |b, mut flags| {
        for (step, (t, psi)) in lengths.zip(&psis).enumerate() {
            let (old, new, x) = (list.slice(0..t * n), list.slice(0..(t + 1) * n), copies.entry(step, n));
            if memory == Memory::Symmetric {
                b.adjoint(|b| sym(b, old, t));
            }
            b.call_unpromised(psi, &[old, x], flags);
            flags = flags.slice(psi.flags()..flags.len());
            xor(b, x, new.entry(t, n));
            insert(b, n, new, x);
            if memory == Memory::Symmetric {
                sym(b, new, t + 1);
            }
        }
    });
    Ok(())
}
