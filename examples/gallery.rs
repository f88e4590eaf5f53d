//! Writes the circuits in `qasm_out/` again: `cargo run --example gallery`. Each is verified first.

use haarc::{Basis, Construction, Memory, Method, OracleOptions, QasmVersion, Query, Structure, Target, Uncompute};
use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/qasm_out");

type Change = fn(&mut Target);

/// File names and their text.
fn gallery() -> Result<BTreeMap<String, String>, Box<dyn Error>> {
    let copies = |t: usize| Construction::Gen { n: 2, t, memory: Memory::Sorted };
    let oracle = |n: usize, queries: &[Query]| Construction::Oracle {
        n,
        queries: queries.to_vec(),
        options: OracleOptions::default(),
    };
    let circuits: [(&str, Construction, Change); 11] = [
        ("gen_n2_t3", copies(3), |_| {}),
        ("gen_n2_t3_nested", copies(3), |target| target.structure = Structure::Nested),
        ("gen_n2_t2_qasm2", copies(2), |target| target.qasm = QasmVersion::Two),
        ("gen_n2_t2_measured", copies(2), |target| target.uncompute = Uncompute::Measure),
        ("gen_n2_t2_clifford_t", copies(2), |target| (target.basis, target.epsilon) = (Basis::CliffordT, 1e-4)),
        ("extend_n1_t2_symmetric", Construction::Extend { n: 1, t: 2, memory: Memory::Symmetric }, |_| {}),
        ("sym_n2_t2_cx", Construction::Sym { n: 2, t: 2 }, |target| target.basis = Basis::Cx),
        ("psi_n2_t2", Construction::Psi { n: 2, t: 2 }, |_| {}),
        ("complement_n3_paper", Construction::Complement { n: 3, set: vec![1.into(), 6.into()] }, |target| {
            (target.method, target.epsilon) = (Method::Paper, 1e-2);
        }),
        ("oracle_n1_gen_verify", oracle(1, &[Query::Gen, Query::Verify]), |_| {}),
        ("oracle_n1_eval_invert", oracle(1, &[Query::Eval, Query::Invert]), |_| {}),
    ];
    let mut files = BTreeMap::new();
    for (name, construction, change) in circuits {
        let mut target = Target::default();
        change(&mut target);
        let text = haarc::compile(&construction, &target)?.to_qasm();
        assert!(haarc::verify_qasm(&text)?.passed, "{name}");
        files.insert(format!("{name}.qasm"), text);
    }
    Ok(files)
}

fn main() -> Result<(), Box<dyn Error>> {
    std::fs::create_dir_all(FOLDER)?;
    Ok(gallery()?.iter().try_for_each(|(name, text)| std::fs::write(Path::new(FOLDER).join(name), text))?)
}

#[test]
fn the_gallery_is_current() -> Result<(), Box<dyn Error>> {
    let mut stored = BTreeMap::new();
    for entry in std::fs::read_dir(FOLDER)? {
        let entry = entry?;
        stored.insert(entry.file_name().to_string_lossy().into_owned(), std::fs::read_to_string(entry.path())?);
    }
    assert!(stored == gallery()?, "qasm_out/ is stale: run `cargo run --example gallery`");
    Ok(())
}
