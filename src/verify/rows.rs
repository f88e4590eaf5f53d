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
    registers.iter().zip(values).map(|((_, reg), value)| value << reg.start() as usize).sum()
}

/// Such as `b1=3 b2=5`.
pub fn describe(registers: &[(String, Reg)], values: &[UBig]) -> String {
    registers.iter().zip(values).map(|((name, _), value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
}
