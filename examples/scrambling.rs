//! Three scrambling experiments with Haar-random unitaries, each in one simulation and against its closed form.

use haarc::{Program, Qubit, Query, Result, Sampler, UnitarySampler};

/// The error allowed to the samplers.
const EPSILON: f64 = 1e-6;

fn program() -> Result<Program> {
    let mut program = Program::new();
    program.set_epsilon(EPSILON)?;
    Ok(program)
}

fn make_bell_pairs(program: &mut Program, first: &[Qubit], second: &[Qubit]) -> Result<()> {
    first
        .iter()
        .zip(second)
        .try_for_each(|(a, b)| program.gate("h", &[*a]).and_then(|()| program.gate("cx", &[*a, *b])))
}

/// The result is all zeros for Bell pairs.
fn measure_bell_pairs(program: &mut Program, name: &str, first: &[Qubit], second: &[Qubit]) -> Result<()> {
    for (a, b) in first.iter().zip(second) {
        program.gate("cx", &[*a, *b])?;
        program.gate("h", &[*a])?;
    }
    program.measure(name, &[first, second].concat())
}

fn report(what: &str, found: f64, expected: f64) {
    println!("{what}: {found:.6}, and the closed form gives {expected:.6}");
    assert!((found - expected).abs() < 4.0 * EPSILON);
}

/// The Yoshida–Kitaev decoder for the Hayden–Preskill problem. One qubit falls into a black hole of n − 1 qubits, and
/// `radiated` qubits come out. The decoder applies conj(U) to its side, and projects the radiation onto Bell pairs.
fn yoshida_kitaev(n: usize, radiated: usize) -> Result<()> {
    let mut program = program()?;
    let mut unitary = UnitarySampler::new(&program, n, Sampler::Auto)?;
    let (hole, copy) = (program.qubits("hole", n)?, program.qubits("copy", n)?);
    let (reference, decoded) = (program.qubits("reference", 1)?, program.qubits("decoded", 1)?);
    make_bell_pairs(&mut program, &reference, &hole[..1])?;
    make_bell_pairs(&mut program, &hole[1..], &copy[1..])?;
    make_bell_pairs(&mut program, &copy[..1], &decoded)?;
    unitary.eval(&mut program, &hole)?;
    unitary.conjugate(&mut program, &copy)?;
    measure_bell_pairs(&mut program, "radiation", &hole[..radiated], &copy[..radiated])?;
    measure_bell_pairs(&mut program, "message", &reference, &decoded)?;
    let results = program.finish().probabilities()?;
    let projected = results.iter().filter(|(result, _)| !result[2..].contains('1')).map(|(_, p)| p).sum();

    let [whole, old, kept] = [n, n - 1, n - radiated].map(|qubits| 4f64.powi(qubits as i32));
    report(
        &format!("decoder, n = {n}: the projection succeeds"),
        projected,
        (old + kept - kept / 4.0 - 1.0) / (whole - 1.0),
    );
    report(&format!("decoder, n = {n}: and the qubit comes out too"), results[&"0".repeat(2 * radiated + 2)], 0.25);
    Ok(())
}

/// The spectral form factor E|tr U^k|² = min(k, d). A probe chooses which of two maximally mixed registers gets U^k.
fn form_factor(n: usize, k: usize) -> Result<()> {
    let mut program = program()?;
    let mut unitary = UnitarySampler::new(&program, n, Sampler::Auto)?;
    let (systems, mirrors, probe) =
        (program.qubits("systems", 2 * n)?, program.qubits("mirrors", 2 * n)?, program.qubits("probe", 1)?);
    make_bell_pairs(&mut program, &systems, &mirrors)?;
    program.gate("h", &probe)?;
    for system in systems.chunks(n) {
        (0..k).try_for_each(|_| unitary.controlled(&mut program, Query::Eval, probe[0], system))?;
        program.gate("x", &probe)?;
    }
    program.gate("h", &probe)?;
    program.measure("m", &probe)?;
    let found = (2.0 * program.finish().probabilities()?["0"] - 1.0) * 4f64.powi(n as i32);
    println!("form factor, n = {n}, k = {k}: {found:.6}, and the closed form gives {}", k.min(1 << n));
    assert!((found - k.min(1 << n) as f64).abs() < 2.0 * EPSILON * 4f64.powi(n as i32));
    Ok(())
}

/// The purity of half a chain of four qubits after two layers of independent gates, by a swap test on two copies. Each
/// gate across a cut multiplies the purity by 4/5, and here two gates come to count.
fn brickwork() -> Result<()> {
    let mut program = program()?;
    let (first, second, probe) =
        (program.qubits("first", 4)?, program.qubits("second", 4)?, program.qubits("probe", 1)?);
    for left in [0, 2, 1] {
        let mut gate = UnitarySampler::new(&program, 2, Sampler::Schur)?;
        gate.eval(&mut program, &first[left..left + 2])?;
        gate.eval(&mut program, &second[left..left + 2])?;
    }
    program.gate("h", &probe)?;
    (0..2).try_for_each(|at| program.gate("cswap", &[probe[0], first[at], second[at]]))?;
    program.gate("h", &probe)?;
    program.measure("m", &probe)?;
    report("brickwork: the purity of one half", 2.0 * program.finish().probabilities()?["0"] - 1.0, 0.8 * 0.8);
    Ok(())
}

fn main() -> Result<()> {
    yoshida_kitaev(2, 1)?;
    yoshida_kitaev(3, 2)?;
    [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2)].into_iter().try_for_each(|(n, k)| form_factor(n, k))?;
    brickwork()
}

#[test]
fn runs() -> Result<()> {
    main()
}
