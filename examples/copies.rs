//! Builds three copies of a Haar-random state, writes them as OpenQASM, and checks the text.

use haarc::{Basis, Construction, Memory, Result, Target};

fn main() -> Result<()> {
    let copies = Construction::Gen { n: 2, t: 3, memory: Memory::Sorted };
    for basis in [Basis::Toffoli, Basis::Cx] {
        let mut target = Target::default();
        target.basis = basis;
        let compiled = haarc::compile(&copies, &target)?;
        let check = haarc::verify_qasm(&compiled.to_qasm())?;
        println!(
            "{basis}: {} qubits, {} gates, off by {:.1e}",
            compiled.qubits(),
            compiled.counts().gates,
            check.error
        );
        assert!(check.passed);
    }
    Ok(())
}

#[test]
fn runs() -> Result<()> {
    main()
}
