//! The average purity of a part of a random state U|0⟩, by a swap test on two copies.
//!
//! For a part of dimension a, and a rest of dimension b, it is (a + b)/(ab + 1).

use haarc::{Program, Result, Sampler, UnitarySampler};

fn purity(n: usize, part: usize) -> Result<f64> {
    let mut program = Program::new();
    let mut unitary = UnitarySampler::new(&program, n, Sampler::Schur)?;
    let (first, second, probe) =
        (program.qubits("first", n)?, program.qubits("second", n)?, program.qubits("probe", 1)?);
    unitary.eval(&mut program, &first)?;
    unitary.eval(&mut program, &second)?;
    program.gate("h", &probe)?;
    (0..part).try_for_each(|i| program.gate("cswap", &[probe[0], first[i], second[i]]))?;
    program.gate("h", &probe)?;
    program.measure("m", &probe)?;
    Ok(2.0 * program.finish().probabilities()?["0"] - 1.0)
}

fn main() -> Result<()> {
    for (n, part) in [(2, 1), (3, 1), (3, 2)] {
        let (a, b) = (f64::from(1 << part), f64::from(1 << (n - part)));
        let (found, expected) = (purity(n, part)?, (a + b) / (a * b + 1.0));
        println!("{part} of {n} qubits: {found:.9}, and the closed form gives {expected:.9}");
        assert!((found - expected).abs() < 1e-9);
    }
    Ok(())
}

#[test]
fn runs() -> Result<()> {
    main()
}
