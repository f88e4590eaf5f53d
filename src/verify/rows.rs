//! Basis states as register values.

use crate::circuit::Reg;
use dashu_int::UBig;

/// The value of a register in a basis state, whose qubit i is bit i % 64 of word i / 64.
pub fn field(bits: &[u64], reg: Reg) -> UBig {
    let word = |at: usize| u128::from(bits.get(at).copied().unwrap_or(0));
    let chunk = |from: usize, len: usize| {
        ((word(from / 64) | word(from / 64 + 1) << 64) >> (from % 64)) as u64 & u64::MAX >> (64 - len)
    };
    let start = reg.start() as usize;
    match reg.len() {
        len @ 1..=64 => chunk(start, len).into(),
        len => (0..len).step_by(64).map(|at| UBig::from(chunk(start + at, (len - at).min(64))) << at).sum(),
    }
}

/// The basis state with these values in the first registers, and zero elsewhere.
pub fn pack(registers: &[(String, Reg)], values: &[UBig]) -> UBig {
    let end = registers.iter().map(|(_, reg)| reg.iter().end as usize).max().unwrap_or(0);
    let mut bytes = vec![0; end / 8 + 1];
    for ((_, reg), value) in registers.iter().zip(values) {
        let (first, shift) = (reg.start() as usize / 8, reg.start() as usize % 8);
        bytes[first..].iter_mut().zip((value << shift).to_le_bytes()).for_each(|(byte, ones)| *byte |= ones);
    }
    UBig::from_le_bytes(&bytes)
}

/// Such as `b1=3 b2=5`.
pub fn describe(registers: &[(String, Reg)], values: &[UBig]) -> String {
    registers.iter().zip(values).map(|((name, _), value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
}
