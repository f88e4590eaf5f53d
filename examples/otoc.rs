//! An out-of-time-order correlator under a Haar-random unitary, in one exact simulation.
//!
//! For Pauli operators V and W, and W(U) = U†WU, the average of tr(W(U) V W(U) V)/d is −1/(d² − 1).

use haarc::{Program, Result, Sampler, UnitarySampler};

fn correlator(n: usize) -> Result<f64> {
    let mut program = Program::new();
    let mut unitary = UnitarySampler::new(&program, n, Sampler::Schur)?;
    let (system, mirror, probe) =
        (program.qubits("system", n)?, program.qubits("mirror", n)?, program.qubits("probe", 1)?);
    // Half of a maximally entangled state gives the trace.
    for (qubit, partner) in system.iter().zip(&mirror) {
        program.gate("h", &[*qubit])?;
        program.gate("cx", &[*qubit, *partner])?;
    }
    // The probe interferes W(U)·V with V·W(U).
    program.gate("h", &probe)?;
    program.gate("cz", &[probe[0], system[0]])?;
    unitary.eval(&mut program, &system)?;
    program.gate("x", &system[n - 1..])?;
    unitary.invert(&mut program, &system)?;
    program.gate("x", &probe)?;
    program.gate("cz", &[probe[0], system[0]])?;
    program.gate("h", &probe)?;
    program.measure("m", &probe)?;
    Ok(2.0 * program.finish().probabilities()?["0"] - 1.0)
}

fn main() -> Result<()> {
    for n in 1..=3 {
        let (found, expected) = (correlator(n)?, -1.0 / (4f64.powi(n as i32) - 1.0));
        println!("n = {n}: {found:.9}, and the closed form gives {expected:.9}");
        assert!((found - expected).abs() < 1e-9);
    }
    Ok(())
}

#[test]
fn runs() -> Result<()> {
    main()
}
