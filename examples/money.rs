//! Haar money: honest notes pass, and forgeries pass no more often than the optimal cloner's.

use haarc::{Bank, Circuit, Construction, Memory, Program, Qubit, Reflection, Result, Target};

/// Works on k notes, followed by two blank registers.
type Attack = fn(&mut Program, &[Vec<Qubit>]) -> Result<()>;

/// The probability that the bank accepts all of the first `handed_in` registers, after it minted `k` notes.
fn acceptance(n: usize, k: usize, handed_in: usize, attack: Attack) -> Result<f64> {
    let mut program = Program::new();
    let mut bank = Bank::new(&program, n, Reflection::Exact)?;
    let notes = (0..k + 2).map(|i| program.qubits(&format!("note{i}"), n)).collect::<Result<Vec<_>>>()?;
    let verdicts = program.qubits("ok", handed_in)?;
    notes[..k].iter().try_for_each(|note| bank.mint(&mut program, note))?;
    attack(&mut program, &notes)?;
    verdicts.iter().zip(&notes).try_for_each(|(verdict, note)| bank.check(&mut program, *verdict, note))?;
    program.measure("m", &verdicts)?;
    Ok(program.finish().probabilities()?.get(&"1".repeat(handed_in)).copied().unwrap_or(0.0))
}

fn do_nothing(_: &mut Program, _: &[Vec<Qubit>]) -> Result<()> {
    Ok(())
}

fn copy_the_bits(program: &mut Program, notes: &[Vec<Qubit>]) -> Result<()> {
    notes[0].iter().zip(&notes[1]).try_for_each(|(original, copy)| program.gate("cx", &[*original, *copy]))
}

/// The step V that the bank uses on its own memory is also the optimal cloner, when it is run on the notes.
fn clone_optimally(program: &mut Program, notes: &[Vec<Qubit>]) -> Result<()> {
    let step = Construction::Extend { n: notes[0].len(), t: notes.len() - 2, memory: Memory::Symmetric };
    program.append(&Circuit::build(&step, &Target::default())?, &notes.concat())
}

fn main() -> Result<()> {
    let cases: [(&str, usize, usize, usize, Attack, f64); 5] = [
        ("two honest notes", 2, 2, 2, do_nothing, 1.0),
        ("a note and a blank", 2, 1, 2, do_nothing, 1.0 / 4.0),
        ("a note and a copy of its bits", 2, 1, 2, copy_the_bits, 1.0 / 5.0),
        // (k + 1)/(2^n + k)
        ("the optimal cloner, 1 to 2", 2, 1, 2, clone_optimally, 2.0 / 5.0),
        ("the optimal cloner, 2 to 3", 1, 2, 3, clone_optimally, 3.0 / 4.0),
    ];
    for (name, n, k, handed_in, attack, expected) in cases {
        let found = acceptance(n, k, handed_in, attack)?;
        println!("n = {n}, {name}: all pass with probability {found:.9}");
        assert!((found - expected).abs() < 1e-9);
    }
    Ok(())
}

#[test]
fn runs() -> Result<()> {
    main()
}
