//! States of small support (the paper's lemma on sparse states).

use crate::arithmetic::{bits_for, for_each_value, load};
use crate::circuit::{Builder, Qubit, Reg};
use crate::synthesis::prepare_state;
use dashu_int::UBig;
use num_complex::Complex64;

/// 0 → Σ_i `amplitudes`[i] |`values`[i]⟩, normalised, for s distinct values.
///
/// It prepares the amplitudes on an index register, writes value i, and erases i by the bits that tell the values
/// apart. Cost: 4s Toffolis, up to 2s rotations and O(ns) CNOTs.
pub fn sparse(b: &mut Builder, values: &[UBig], amplitudes: &[Complex64], out: Reg) {
    let block = b.block("sparse", [out.len()], |b, [out]| {
        let out_bits: Vec<Qubit> = out.iter().collect();
        b.flags(bits_for(values.len()), |b, index| {
            let index_bits: Vec<Qubit> = index.iter().collect();
            let indices: Vec<UBig> = (0..values.len()).map(UBig::from).collect();
            prepare_state(b, &index_bits, amplitudes);
            for_each_value(b, None, &index_bits, &indices, |b, i, here| load(b, here, &values[i], out));
            for_each_value(b, None, &out_bits, values, |b, i, here| load(b, here, &indices[i], index));
        });
    });
    b.call(&block, &[out]);
}
