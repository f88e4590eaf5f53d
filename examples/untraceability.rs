//! The untraceability game: can the adversary tell whether its two candidate notes were exchanged before the bank
//! checked them?
//!
//! Its view is its own register, the accepted notes packed together, their number, and the bank's lists. Which
//! positions passed, and everything discarded, are traced out. The trace distance between the two views is twice its
//! advantage over guessing.

use haarc::{Bank, Program, ReducedState, Reflection, Result};

#[derive(Clone, Copy, Debug)]
enum Candidates {
    NoteAndZero,
    /// Two notes, the first with one qubit copied to the adversary's own register.
    MarkedAndPlainNote,
}

fn view(n: usize, reflection: Reflection, candidates: Candidates, exchanged: bool) -> Result<ReducedState> {
    let mut program = Program::new();
    let mut bank = Bank::new(&program, n, reflection)?;
    let mut notes = [program.qubits("first", n)?, program.qubits("second", n)?];
    let (own, passed, number) = (program.qubits("own", 1)?, program.qubits("passed", 2)?, program.qubits("number", 2)?);

    bank.mint(&mut program, &notes[0])?;
    if let Candidates::MarkedAndPlainNote = candidates {
        bank.mint(&mut program, &notes[1])?;
        program.gate("cx", &[notes[0][0], own[0]])?;
    }
    if exchanged {
        notes.reverse();
    }
    notes.iter().zip(&passed).try_for_each(|(note, verdict)| bank.check(&mut program, *verdict, note))?;

    program.gate("cx", &[passed[0], number[0]])?;
    program.gate("cx", &[passed[1], number[0]])?;
    program.gate("ccx", &[passed[0], passed[1], number[1]])?;
    // A rejected note is zero, so if the first failed, the second takes its place.
    program.gate("x", &passed[..1])?;
    notes[0]
        .iter()
        .zip(&notes[1])
        .try_for_each(|(first, second)| program.gate("cswap", &[passed[0], *first, *second]))?;
    let kept = [own, notes.concat(), number, bank.lists()].concat();
    program.finish().state_of(&kept)
}

fn main() -> Result<()> {
    for (n, candidates) in
        [(1, Candidates::NoteAndZero), (2, Candidates::NoteAndZero), (1, Candidates::MarkedAndPlainNote)]
    {
        for reflection in [Reflection::Exact, Reflection::Paper] {
            let distance =
                view(n, reflection, candidates, false)?.trace_distance(&view(n, reflection, candidates, true)?)?;
            println!("n = {n}, {candidates:?}, --reflect {reflection}: trace distance {distance:.6}");
            match (reflection, n) {
                (Reflection::Exact, _) => assert!(distance < 1e-9),
                // From a model of the published operators, with no gates.
                (_, 2) => assert!((distance - 0.165).abs() < 1e-3),
                _ => assert!(distance > 0.01),
            }
        }
    }
    Ok(())
}

#[test]
fn runs() -> Result<()> {
    main()
}
