//! An out-of-time-order correlator under a Haar-random unitary, simulated at small n and counted at large n.
//!
//! For Pauli operators V and W, and W(U) = U†WU, the average of tr(W(U) V W(U) V)/d is −1/(d² − 1).

use haarc::{Circuit, Program, Result, Sampler, Target, UnitarySampler};

fn interferometer(n: usize) -> Result<Circuit> {
    let mut program = Program::new();
    let mut unitary = UnitarySampler::new(&program, n, Sampler::Polar)?;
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
    Ok(program.finish())
}

fn main() -> Result<()> {
    for n in 1..=3 {
        let (found, expected) =
            (2.0 * interferometer(n)?.probabilities()?["0"] - 1.0, -1.0 / (4f64.powi(n as i32) - 1.0));
        println!("n = {n}: {found:.9}, and the closed form gives {expected:.9}");
        assert!((found - expected).abs() < 2e-9);
    }
    for n in [20, 128] {
        let compiled = interferometer(n)?.compile(&Target::default())?;
        let (qubits, toffolis) = (compiled.qubits(), compiled.counts().toffoli);
        println!("n = {n}: {qubits} qubits and {toffolis} Toffolis");
        assert!(toffolis < 7 * n as u64 && compiled.error_bound() <= Some(1e-9));
    }
    Ok(())
}

#[test]
fn runs() -> Result<()> {
    main()
}
