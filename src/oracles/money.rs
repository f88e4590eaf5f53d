//! Haar money (the paper's Construction 5). Mint is the state sampler's Gen.

use super::{Assembly, Role, StateMachine};
use crate::circuit::{Gate, Qubit};

/// The bank's Ver: discards what `verdict` and `note` held, and leaves a classical verdict and a fresh note or zero.
///
/// The paper mints only on acceptance, which would make the number of copies depend on a measurement. This always
/// mints, and discards the new note on rejection. Under the exact reflection nobody can tell.
///
/// An accepted note is φ already. So a planned machine mints nothing, and only discards a rejected note.
pub fn check(bank: &mut StateMachine, a: &mut Assembly, verdict: Qubit, note: &[Qubit]) {
    a.discard(&[verdict]);
    bank.verify(a, verdict, note);
    let witness = a.allocate(Role::Discarded, 1);
    a.builder.cx(verdict, witness.at(0));
    if bank.is_planned {
        let bin = a.allocate(Role::Discarded, note.len());
        return a.builder.within(
            |b| b.x(verdict),
            |b| bin.iter().zip(note).for_each(|(bin, note)| b.gate(Gate::Cswap, &[verdict, *note, bin])),
        );
    }
    a.discard(note);
    let spare: Vec<Qubit> = a.allocate(Role::Discarded, note.len()).iter().collect();
    bank.generate(a, &spare);
    spare.iter().zip(note).for_each(|(spare, note)| a.builder.gate(Gate::Cswap, &[verdict, *spare, *note]));
}
