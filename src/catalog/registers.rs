//! The registers that several constructions have.

use crate::circuit::{Builder, Circuit, Minimize, Reg, Register};
use crate::compile::Built;
use crate::error::Result;
use crate::spec::Memory;

/// Builds a circuit whose registers come in groups. `body` gets each group as one run of qubits.
pub fn assemble<const N: usize>(
    minimize: Minimize,
    groups: [Vec<Register>; N],
    body: impl FnOnce(&mut Builder, [Reg; N]) -> Result<()>,
) -> Result<Built> {
    let lens = groups.each_ref().map(|group| group.iter().map(|register| register.len).sum());
    Ok(Built::new(Circuit::new(
        groups.concat(),
        Vec::new(),
        Builder::minimizing(minimize).try_block("main", lens, body)?,
    )))
}

/// Registers `prefix`1 to `prefix``count`, of which the first `inputs` hold the input.
pub fn numbered(prefix: &str, n: usize, count: usize, inputs: usize, meaning: &str) -> Vec<Register> {
    let register = |i: usize| Register {
        starts_zero: i > inputs,
        ..Register::input(format!("{prefix}{i}"), n, meaning.replace('#', &i.to_string()))
    };
    (1..=count).map(register).collect()
}

pub fn bank(n: usize, count: usize, inputs: usize, memory: Memory) -> Vec<Register> {
    let meaning = if memory == Memory::Sorted { "entry # of the sorted list" } else { "part # of the symmetric state" };
    numbered("b", n, count, inputs, meaning)
}

pub fn out(n: usize, meaning: &str) -> Vec<Register> {
    vec![Register::zeroed("out", n, meaning)]
}

pub fn stored(list: &str, memory: Memory) -> String {
    if memory == Memory::Sorted { list.to_string() } else { format!("Sym({list})") }
}
