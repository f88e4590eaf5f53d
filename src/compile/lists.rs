//! The constructions on sorted lists, with their registers.

use super::Built;
use crate::circuit::{Builder, Circuit, Minimize, Reg, Register};
use crate::constructions::r#gen::{self, Plan};
use crate::constructions::{complement, extend, paper, psi, sym};
use crate::error::Result;
use crate::passes::construction_share;
use crate::spec::{Memory, Method, Target};

/// Builds a circuit whose registers come in groups. `body` gets each group as one run of qubits.
pub(super) fn assemble<const N: usize>(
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
fn numbered(prefix: &str, n: usize, count: usize, inputs: usize, meaning: &str) -> Vec<Register> {
    let register = |i: usize| Register {
        starts_zero: i > inputs,
        ..Register::input(format!("{prefix}{i}"), n, meaning.replace('#', &i.to_string()))
    };
    (1..=count).map(register).collect()
}

fn bank(n: usize, count: usize, inputs: usize, memory: Memory) -> Vec<Register> {
    let meaning = if memory == Memory::Sorted { "entry # of the sorted list" } else { "part # of the symmetric state" };
    numbered("b", n, count, inputs, meaning)
}

pub(super) fn out(n: usize, meaning: &str) -> Vec<Register> {
    vec![Register::zeroed("out", n, meaning)]
}

pub fn generate(n: usize, t: usize, memory: Memory, target: &Target) -> Result<Built> {
    let (method, epsilon) = (target.method, construction_share(target));
    let plan = if method == Method::Direct { Plan::choose(n, t, epsilon, target.minimize) } else { Plan::Urn };
    let mut built = assemble(
        target.minimize,
        [numbered("a", n, t, 0, "copy # of the random state"), bank(n, t, 0, memory)],
        |b, [copies, bank]| {
            if method == Method::Paper {
                return paper::extend(b, memory, n, bank, copies, epsilon);
            }
            r#gen::generate(b, plan, t, copies, bank);
            if memory == Memory::Symmetric {
                sym::sym(b, bank, t);
            }
            Ok(())
        },
    )?;
    built.notes.extend(match plan {
        Plan::Distinct { compared } => {
            Some(format!("within the error bound, the values differ in their top {compared} bits"))
        }
        Plan::Batch { most_repeats } if plan.error(n, t) > 0.0 => {
            Some(format!("within the error bound, no value occurs more than {} times", most_repeats + 1))
        }
        _ => None,
    });
    Ok(built.with_map(format!(
        "|0> -> sum over sorted lists alpha of |Sym alpha>_a |{}>_b, normalised",
        stored("alpha", memory)
    )))
}

fn stored(list: &str, memory: Memory) -> String {
    if memory == Memory::Sorted { list.to_string() } else { format!("Sym({list})") }
}

pub fn extend(n: usize, t: usize, memory: Memory, target: &Target) -> Result<Built> {
    let (method, epsilon) = (target.method, construction_share(target));
    let registers = [bank(n, t + 1, t, memory), out(n, "the new copy")];
    let built = assemble(target.minimize, registers, |b, [list, out]| {
        match method {
            Method::Direct => extend::extend(b, memory, list, out),
            Method::Paper => paper::extend(b, memory, n, list, out, epsilon)?,
        }
        Ok(())
    })?;
    let (before, after) = (stored("alpha", memory), stored("alpha + x", memory));
    Ok(built.with_map(format!("|{before}>_b -> sum over x of sqrt((1 + f_x)/(2^n + t)) |{after}>_b |x>_out")))
}

pub fn sym(n: usize, t: usize, target: &Target) -> Result<Built> {
    let built = assemble(
        target.minimize,
        [numbered("a", n, t, t, "entry # of the sorted list, then part # of the symmetric state")],
        |b, [list]| {
            match target.method {
                Method::Direct => sym::sym(b, list, t),
                Method::Paper => paper::sym(b, list, t),
            }
            Ok(())
        },
    )?;
    Ok(built.with_map("|alpha> -> |Sym alpha>"))
}

pub fn psi(n: usize, t: usize, target: &Target) -> Result<Built> {
    let (method, epsilon) = (target.method, construction_share(target));
    let built = assemble(target.minimize, [bank(n, t, t, Memory::Sorted), out(n, "psi_alpha")], |b, [list, out]| {
        match method {
            Method::Direct => psi::psi(b, list, out),
            Method::Paper => b.call(&paper::psi(b, n, t, epsilon)?, &[list, out]),
        }
        Ok(())
    })?;
    Ok(built.with_map("|alpha>_b -> |alpha>_b sum over x of sqrt((1 + f_x)/(2^n + t)) |x>_out"))
}

pub fn complement(n: usize, t: usize, target: &Target) -> Result<Built> {
    let (method, epsilon) = (target.method, construction_share(target));
    let built = assemble(
        target.minimize,
        [bank(n, t, t, Memory::Sorted), out(n, "uniform over the other values")],
        |b, [list, out]| {
            match method {
                Method::Direct => complement::complement_of_list(b, list, out),
                Method::Paper => paper::complement_of_list(b, list, out, epsilon)?,
            }
            Ok(())
        },
    )?;
    Ok(built.with_map("|alpha>_b -> |alpha>_b sum over x not in alpha of |x>_out, normalised, if there is such an x"))
}
